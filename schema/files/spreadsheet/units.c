/* The unit of a cut list's bare numbers, where the stock or the kerf has one. */
#include "schema/files/spreadsheet/item_list.h"

#include <math.h>
#include <string.h>

#include "schema/files/spreadsheet/words/words.h"
#include "schema/wire/question.h"

/* The longest of some lengths: of the bare ones as numbers, and of the others in metres. */
typedef struct Longest {
    double bare;
    double metres;
    Unit unit; /* of the first that has one */
} Longest;

typedef enum Likelihood { ABSURD, POSSIBLE, USUAL } Likelihood;

static void measure(Longest *longest, const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    Numeral numeral;
    if (text && numeral_parse(text, &numeral)) {
        Unit unit = unit_of_length(numeral.unit);
        double *most = unit == NO_UNIT ? &longest->bare : &longest->metres;
        *most = fmax(*most, numeral_value(&numeral, MARK_POINT) *
                                (unit == NO_UNIT ? 1 : unit_in_metres(unit)));
        longest->unit = longest->unit == NO_UNIT ? unit : longest->unit;
    }
}

static Longest longest_of(const json_t *list) {
    Longest longest = {.unit = NO_UNIT};
    for (size_t k = 0; k < json_array_size(list); k++) {
        measure(&longest, json_array_get(list, k), "length");
    }
    return longest;
}

static double metres_of(Longest longest, Unit unit) {
    return fmax(longest.metres, longest.bare * unit_in_metres(unit));
}

/* The longest piece fits a bar and is no crumb of it, and a bare bar is one that a saw takes. A
 * list in a unit that is 1000 times too small has at least 1000 of its longest piece to the bar. */
static Likelihood likelihood_of(Longest pieces, Longest stock, Unit unit, Unit given) {
    const double most_per_bar = unit == given ? 500 : 100, usual_per_bar = 20;
    const double shortest_bar = 0.1, shortest_usual_bar = 0.62, longest_bar = 30;
    double per_bar = metres_of(stock, unit) / metres_of(pieces, unit);
    double bar = stock.bare > 0 ? metres_of(stock, unit) : 1;
    bool is_measured = stock.metres > 0;
    if (bar < shortest_bar || bar > longest_bar ||
        (is_measured && (per_bar < 1 || per_bar > most_per_bar))) {
        return ABSURD;
    }
    return bar >= shortest_usual_bar && (!is_measured || per_bar <= usual_per_bar) ? USUAL
                                                                                   : POSSIBLE;
}

/* The unit of the stock or the kerf holds where it is possible, but that 16 beside a kerf in inches
 * is feet. NO_UNIT leaves the choice to the codec. */
static Unit choose_unit(Reader *reader, Longest pieces, Longest stock, Unit given) {
    Likelihood likelihoods[UNIT_COUNT];
    int count = 0;
    Unit best = given;
    for (Unit unit = 0; unit < UNIT_COUNT; unit++) {
        bool is_akin = (unit >= UNIT_IN) == (given >= UNIT_IN);
        likelihoods[unit] = is_akin ? likelihood_of(pieces, stock, unit, given) : ABSURD;
        count += likelihoods[unit] != ABSURD;
        best = likelihoods[unit] > likelihood_of(pieces, stock, best, given) ? unit : best;
    }
    if (likelihoods[given] == USUAL || count == 0) {
        return NO_UNIT;
    }
    bool is_possible = likelihoods[given] == POSSIBLE;
    best = is_possible && !(best == UNIT_FT && stock.metres == 0) ? given : best;
    if (count == 1) {
        reader_warn(
            reader,
            "the pieces have no unit, and were read with unit=%s, in which they make sense beside "
            "the stock and the kerf: if they are in another, add unit=UNIT to the query",
            UNIT_NAMES[best]);
        return best;
    }
    Question *question = question_ask(reader, is_possible ? ASSUMED : FAULT_INVALID, 0,
                                      "In which unit are the lengths that have none?");
    question_offer(reader, question, UNIT_NAMES[best], "unit=%s", UNIT_NAMES[best]);
    for (Unit unit = 0; unit < UNIT_COUNT; unit++) {
        if (unit != best && likelihoods[unit] != ABSURD) {
            question_offer(reader, question, UNIT_NAMES[unit], "unit=%s", UNIT_NAMES[unit]);
        }
    }
    return best;
}

static void mark_as_feet(Reader *reader, json_t *object, const char *name) {
    json_t *value = json_object_get(object, name);
    Numeral numeral;
    if (json_is_string(value) && numeral_parse(json_string_value(value), &numeral) &&
        !numeral.unit) {
        json_string_set(value, reader_format(reader, "%s ft", json_string_value(value)));
    }
}

void item_list_settle_unit(Reader *reader, const ItemList *list) {
    static const char *const AT_THE_SAW[] = {"kerf", "trim", "min_offcut"};
    json_t *problem = list->problem;
    if (!list->is_unit_open) {
        return;
    }
    json_t *lists[] = {json_object_get(problem, "items"), json_object_get(problem, "stock")};
    Longest pieces = longest_of(lists[0]);
    Longest stock = longest_of(lists[1]);
    Longest saw = {.unit = NO_UNIT};
    for (size_t k = 0; k < sizeof AT_THE_SAW / sizeof *AT_THE_SAW; k++) {
        measure(&saw, problem, AT_THE_SAW[k]);
    }
    const char *name = json_string_value(json_object_get(problem, "unit"));
    Unit unit = name ? unit_spelt(name, strlen(name)) : NO_UNIT;
    Unit given = stock.unit == NO_UNIT ? saw.unit : stock.unit;
    if (!name && given != NO_UNIT && pieces.bare > 0) {
        unit = choose_unit(reader, pieces, stock, given);
    }
    /* An eighth of an inch has no exact decimal in feet, so such a list is planned in inches. */
    if ((unit == NO_UNIT ? given : unit) == UNIT_FT && saw.unit == UNIT_IN) {
        for (size_t k = 0; k < sizeof AT_THE_SAW / sizeof *AT_THE_SAW; k++) {
            mark_as_feet(reader, problem, AT_THE_SAW[k]);
        }
        for (size_t k = 0; k < json_array_size(lists[0]) || k < json_array_size(lists[1]); k++) {
            mark_as_feet(reader, json_array_get(lists[0], k), "length");
            mark_as_feet(reader, json_array_get(lists[1], k), "length");
        }
        unit = UNIT_IN;
    }
    if (unit != NO_UNIT) {
        json_object_set_new(problem, "unit", json_string(UNIT_NAMES[unit]));
    }
}
