#include "schema/files/spreadsheet/text/text.h"

#include <ctype.h>
#include <string.h>

/* A piece of a line: a quantity and a size, or with neither the heading of a section. */
typedef struct Entry {
    int line;
    const char *text;
    const char *numbers[2];
    const char *label;
    Order order;
    bool is_pair; /* whether both numbers were typed */
    bool is_tight;
    bool is_named;
    RowLook look;
} Entry;

typedef struct Typing {
    Reader *reader;
    TypedOptions options;
    SheetBuilder builder;
    VECTOR(Entry) entries;
    bool is_in_stock; /* of the rows that are being added */
} Typing;

/* Takes an entry off a line, on which `, ` or `;` may set several apart. Each of them has a sign.
 */
static Text take_entry(Text *line) {
    const char *end = line->at + line->size;
    const char *at = line->at;
    for (bool has_digit = false, has_sign = false; at < end; at++) {
        const char *next = at + 1 + (at + 1 < end && at[1] == ' ');
        if (has_sign && (*at == ';' || (*at == ',' && next > at + 1)) && next < end &&
            isdigit((unsigned char)*next)) {
            break;
        }
        has_digit |= isdigit((unsigned char)*at) != 0;
        has_sign |= has_digit && strchr("xX@*\xC3", *at);
    }
    Text taken = {line->at, (size_t)(at - line->at)};
    *line = at < end ? (Text){at + 1, (size_t)(end - at) - 1} : (Text){end, 0};
    return taken;
}

bool typed_recognises(Text text) {
    enum { MOST_LINES = 40, LEAST_NAMED = 3 };
    int named = 0;
    int lines = 0;
    for (int k = 0; k < MOST_LINES && text.size > 0; k++) {
        Text line = text_take_line(&text);
        Text first = take_entry(&line);
        char copy[MAX_PHRASE] = "";
        memcpy(copy, first.at, first.size < sizeof copy ? first.size : 0);
        TypedEntry entry = typed_entry_parse(copy);
        if (*copy != '#' && entry.count > 0 && entry.is_marked) {
            return true;
        }
        named += entry.is_named;
        lines += entry.count > 0;
    }
    return named >= LEAST_NAMED && 2 * named > lines;
}

static const char *keep(Typing *typing, const char *text) {
    return sheet_keep_trimmed(&typing->builder, (Text){text, strlen(text)});
}

static bool is_heading(const Typing *typing, const char *text, const TypedEntry *typed) {
    Meanings meanings = phrase_meanings(typed->label);
    bool is_title =
        meanings & IS(LIST) &&
        ((typing->entries.count == 0 && !strchr(typed->label, '/')) || !(meanings & IS(UNKNOWN)));
    return typed->count == 0 || *text == '#' || text[strlen(text) - 1] == ':' ||
           (!typed->is_marked && (is_title || label_as_total(text) >= TOTAL_LIKELY ||
                                  (label_as_material(text).has_section && !typed->is_named &&
                                   !label_as_material(typed->label).has_section)));
}

/* As 12OO is, with letters for digits. */
static bool is_mistyped(const char *text) {
    size_t size = strspn(text, "0123456789OolI.,");
    return isdigit((unsigned char)*text) && size > 2 && !text[size];
}

static Entry read_entry(Typing *typing, const char *text, int line) {
    Entry entry = {.line = line, .text = text};
    const char *last = text + strlen(text);
    while (typing->options.is_timed && last > text && !strchr(" \t,;=", last[-1])) {
        last--;
    }
    const char *clock = numeral_of_clock(typing->reader, last);
    text = clock == last ? text
                         : reader_format(typing->reader, "%.*s%s", (int)(last - text), text, clock);
    bool is_prose = strnlen(text, MAX_PHRASE) == MAX_PHRASE;
    TypedEntry typed = typed_entry_parse(is_prose ? "" : text);
    bool is_broken = (typed.is_halved && text[strlen(text) - 1] != ':') ||
                     (typed.count == 0 && is_mistyped(text));
    if (!is_broken &&
        (is_prose ? !strpbrk(text, "0123456789") : is_heading(typing, text, &typed))) {
        return entry;
    }
    if (is_broken || (typed.count != 1 && typed.count != 2)) {
        return (Entry){line, text, {"1", text}, "", QUANTITY_FIRST, .look = ROW_GARBLED};
    }
    entry.is_named = typed.is_named;
    entry.is_pair = typed.count == 2;
    entry.numbers[0] = entry.is_pair ? sheet_keep_trimmed(&typing->builder, typed.numbers[0]) : "1";
    entry.numbers[1] = sheet_keep_trimmed(&typing->builder, typed.numbers[entry.is_pair]);
    entry.label = keep(typing, typed.label);
    entry.order = entry.is_pair ? typed.order : QUANTITY_FIRST;
    entry.is_tight = typed.is_tight;
    return entry;
}

static Numeral numeral_of(const Entry *entry, int place) {
    Numeral numeral;
    numeral_parse(entry->numbers[place], &numeral);
    return numeral;
}

static double value_of(const Entry *entry, int place) {
    Numeral numeral = numeral_of(entry, place);
    return numeral_value(&numeral, MARK_POINT);
}

/* Among entries with blanks, one such as `Oak 45x70`, `40x40` or `2x4` heads a section. */
static void find_sections(Typing *typing) {
    enum { LARGEST_LUMBER = 12, LARGEST_SIDE = 300 };
    Entry *end = typing->entries.at + typing->entries.count;
    bool has_loose = false;
    for (const Entry *entry = typing->entries.at; entry < end; entry++) {
        has_loose |= entry->is_pair && !entry->is_tight;
    }
    for (Entry *entry = typing->entries.at; has_loose && entry < end; entry++) {
        if (entry->is_tight && value_of(entry, 1) <= LARGEST_SIDE &&
            value_of(entry, 0) <= LARGEST_SIDE &&
            (label_as_material(entry->text).has_word || value_of(entry, 0) > LARGEST_LUMBER ||
             value_of(entry, 1) <= LARGEST_LUMBER)) {
            *entry = (Entry){.line = entry->line, .text = entry->text};
        }
    }
}

/* Where nearly all entries are pairs or named, one with words and a lone number is unlike them. It
 * may be a title, as `Batch no 4711` is for certain above named ones. Among those, `jamb 2:700` is
 * named too. */
static void find_outliers(Typing *typing) {
    Entry *end = typing->entries.at + typing->entries.count;
    int named = 0;
    int pairs = 0;
    int lone = 0;
    for (const Entry *entry = typing->entries.at; entry < end; entry++) {
        named += entry->is_named;
        pairs += entry->is_pair;
        lone += entry->numbers[0] && !entry->is_pair;
    }
    bool is_at_top = true;
    for (Entry *entry = typing->entries.at; entry < end; entry++) {
        bool is_lone = entry->numbers[0] && !entry->is_pair && *entry->label;
        const char *colon = strrchr(entry->text, ':');
        if (entry->is_pair && named > 2 * pairs && colon && !isdigit((unsigned char)*entry->text) &&
            numeral_is(keep(typing, colon + 1))) {
            const char *name = sheet_keep_trimmed(
                &typing->builder, (Text){entry->text, (size_t)(colon - entry->text)});
            *entry = (Entry){entry->line, entry->text,    {"1", entry->numbers[1]},
                             name,        QUANTITY_FIRST, .is_named = true};
        } else if (is_lone && is_at_top && !entry->is_named && named > 2 * (lone - named)) {
            *entry = (Entry){.line = entry->line, .text = entry->text};
        } else if (is_lone && ((is_at_top && pairs > lone) || strstr(entry->text, " x "))) {
            entry->look = ROW_UNLIKE;
        }
        is_at_top &= !entry->is_named && !entry->is_pair;
    }
}

/* The order, where the numbers leave no doubt of it. */
static Order order_by_numbers(const Entry *entry, double room) {
    Numeral numerals[] = {numeral_of(entry, 0), numeral_of(entry, 1)};
    double first = value_of(entry, 0);
    double second = value_of(entry, 1);
    if (numeral_counts(&numerals[0]) != numeral_counts(&numerals[1])) {
        return numeral_counts(&numerals[0]) ? QUANTITY_FIRST : SIZE_FIRST;
    }
    if (first > room || 5 * first <= second) {
        return QUANTITY_FIRST;
    }
    /* Or else there would be hundreds of pieces, each a hundredth of a bar. */
    return 50 * second <= first && !(100 * second > room) ? SIZE_FIRST : ORDER_OPEN;
}

static void ask_order(const Typing *typing, const Entry *entry) {
    Reader *reader = typing->reader;
    if (!questions_offer(reader, "quantity_column")) {
        Question *question =
            question_ask(reader, FAULT_UNREADABLE, entry->line,
                         "Which number of \"%.60s\" is the quantity?", entry->text);
        question_offer(reader, question, "the first", "quantity_column=1");
        question_offer(reader, question, "the second", "quantity_column=2");
    }
}

/* Sets the order that the query, the marks or the numbers give. */
static void weigh_order(const Typing *typing, Entry *entry) {
    const char *place = typing->options.quantity_place;
    Order weighed = order_by_numbers(entry, typing->options.room);
    if (place) {
        entry->order = *place == '1' ? QUANTITY_FIRST : SIZE_FIRST;
    } else if (entry->order == ORDER_OPEN) {
        entry->order = weighed;
    } else if (entry->order == QUANTITY_FIRST && weighed == SIZE_FIRST) {
        Numeral first = numeral_of(entry, 0);
        if (!numeral_counts(&first)) {
            entry->order = SIZE_FIRST;
        } else if (!first.unit) {
            ask_order(typing, entry);
        }
    }
}

/* An entry that is open follows the others, if they agree. */
static void settle_orders(Typing *typing) {
    Entry *end = typing->entries.at + typing->entries.count;
    bool shown[SIZE_FIRST + 1] = {0};
    for (Entry *entry = typing->entries.at; entry < end; entry++) {
        if (entry->is_pair) {
            weigh_order(typing, entry);
            shown[entry->order] = true;
        }
    }
    for (Entry *entry = typing->entries.at; entry < end; entry++) {
        if (!entry->is_pair || entry->order != ORDER_OPEN) {
            continue;
        }
        if (shown[QUANTITY_FIRST] == shown[SIZE_FIRST] &&
            (shown[SIZE_FIRST] || value_of(entry, 0) > value_of(entry, 1))) {
            ask_order(typing, entry);
        }
        entry->order = shown[SIZE_FIRST] ? SIZE_FIRST : QUANTITY_FIRST;
    }
    if (shown[SIZE_FIRST] && !typing->options.quantity_place) {
        reader_warn(typing->reader,
                    "the %s was read as standing before the quantity, as in 1200 x 4: "
                    "if it does not, add quantity_column=1 to the query",
                    typing->options.size_name);
    }
}

static void add_row(Typing *typing, int line, const char *quantity, const char *size,
                    const char *label) {
    typing->builder.row.line = line;
    sheet_set_cell(&typing->builder, 0, quantity, false);
    sheet_set_cell(&typing->builder, 1, size, false);
    sheet_set_cell(&typing->builder, 2, label, false);
    sheet_end_row(&typing->builder);
}

static void add_entry(Typing *typing, const Entry *entry) {
    if (entry->numbers[0]) {
        bool swaps = entry->order == SIZE_FIRST;
        /* Stock without a quantity has no limit. */
        const char *quantity = !entry->is_pair && typing->is_in_stock ? "" : entry->numbers[swaps];
        typing->builder.row.look = entry->look;
        add_row(typing, entry->line, quantity, entry->numbers[!swaps], entry->label);
        return;
    }
    size_t size = strlen(entry->text);
    const char *heading = sheet_keep_trimmed(
        &typing->builder, (Text){entry->text, size - (entry->text[size - 1] == ':')});
    typing->is_in_stock =
        label_is_stock(heading) || (typing->is_in_stock && !label_is_parts(heading));
    add_row(typing, entry->line, "", "", heading);
}

/* Entries such as `Stock: 3 x 6000` go to a block of their own at the foot. */
static void add_entries(Typing *typing) {
    add_row(typing, 1, "quantity", typing->options.size_name, "label");
    for (int pass = 0; pass < 2; pass++) {
        for (const Entry *entry = typing->entries.at;
             entry < typing->entries.at + typing->entries.count; entry++) {
            bool is_stock = entry->numbers[0] && label_is_stock(entry->label);
            if (is_stock && pass == 1 && !typing->is_in_stock) {
                add_entry(typing, &(Entry){.line = entry->line, .text = "Stock"});
            }
            if (is_stock == pass) {
                add_entry(typing, entry);
            }
        }
    }
}

Sheet typed_read(Reader *reader, Text text, TypedOptions options) {
    Typing typing = {reader, options, .builder.arena = reader->scratch};
    for (int number = 1; text.size > 0; number++) {
        for (Text line = text_take_line(&text); line.size > 0;) {
            const char *entry = sheet_keep_trimmed(&typing.builder, take_entry(&line));
            if (*entry) {
                sheet_require_room(reader, typing.entries.count + 1, number);
                Entry read = read_entry(&typing, entry, number);
                VECTOR_PUSH(reader->scratch, typing.entries, read);
            }
        }
    }
    if (typing.entries.count > 0) {
        find_sections(&typing);
        find_outliers(&typing);
        settle_orders(&typing);
        add_entries(&typing);
    }
    return typing.builder.sheet;
}
