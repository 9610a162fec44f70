/* What speaks for a column as that of a field: its heading, its cells, the arithmetic between the
 * columns, and whether its pieces would fit the stock. */
#include "schema/files/spreadsheet/columns/columns.h"

#include <ctype.h>
#include <math.h>

enum { SAMPLE_ROWS = 12 };

/* The numbers in the first rows of a column, with NAN where there is none. */
typedef struct Sample {
    double at[SAMPLE_ROWS];
} Sample;

static Sample sample_of(const Layout *layout, int column) {
    Sample sample;
    for (int k = 0, r = layout->first_row; k < SAMPLE_ROWS; k++, r++) {
        Numeral numeral;
        bool is_number =
            r < layout->sheet.rows.count && numeral_at(&layout->sheet.rows.at[r], column, &numeral);
        sample.at[k] = is_number ? numeral_value(&numeral, MARK_POINT) : NAN;
    }
    return sample;
}

/* Whether size times count is the total, perhaps in a larger unit. */
static bool is_product(const Sample *size, const Sample *count, const Sample *total) {
    static const double SCALES[] = {1, 12, 100, 1000};
    int agreeing = 0;
    int compared = 0;
    for (int r = 0; r < SAMPLE_ROWS; r++) {
        double scale = count->at[r] > 1 ? size->at[r] * count->at[r] / total->at[r] : NAN;
        compared += !isnan(scale);
        for (size_t k = 0; k < sizeof SCALES / sizeof *SCALES; k++) {
            agreeing += fabs(scale / SCALES[k] - 1) < 0.005;
        }
    }
    return agreeing > 1 && 4 * agreeing >= 3 * compared;
}

/* Count times length is the total length: that bears out both factors, and the total is neither. */
static void weigh_products(const Layout *layout, bool is_size, Candidate *all) {
    Sample *samples = ARENA_NEW(layout->reader->scratch, Sample, layout->width);
    for (int c = 0; c < layout->width; c++) {
        samples[c] = sample_of(layout, c);
    }
    for (int other = 0; other < layout->width; other++) {
        bool is_factor = is_size ? heading_fit(layout->headings[other], "quantity") > FIT_NUMBER
                                 : other == layout->columns->index;
        for (int c = 0; is_factor && c < layout->width; c++) {
            bool is_open = is_size ? all[c].fit && !(layout->headings[c].meanings & IS(FINISHED))
                                   : all[c].points > 0;
            for (int total = 0; is_open && total < layout->width; total++) {
                Heading heading = layout->headings[total];
                if ((!heading_is_known(heading) || heading.meanings & (IS(LENGTH) | IS(SIZE))) &&
                    total != other && total != c &&
                    is_product(&samples[is_size ? c : other], &samples[is_size ? other : c],
                               &samples[total])) {
                    int borne_out =
                        is_size ? min_int(all[c].points + SIGN, FIT_FOR_THE_SAW - HINT) : PROOF;
                    all[c].points = max_int(all[c].points, borne_out);
                    all[total].points -= is_size ? SIGN : FIT_WEAK;
                    break;
                }
            }
        }
    }
}

/* As 1, 2, 3 do, or any rising numbers in front of a longer list. */
static bool numbers_rows(const Contents *own, int index) {
    bool has_no_gap = own->largest - own->least + 1 == own->counts;
    return own->rises &&
           (index == 0 ? own->counts > (has_no_gap ? 1 : 3) : has_no_gap && own->counts > 3);
}

static bool are_angles(const Contents *own) {
    return 4 * own->angles > 3 * own->numbers;
}

static int points_of_counts(const Layout *layout, int index, Fit fit) {
    const Contents *own = &layout->contents[index];
    bool is_french = layout->headings[index].meanings & IS(AMBIGUOUS);
    if (2 * (own->counts + own->formulas) <= own->filled ||
        (numbers_rows(own, index) && !is_french)) {
        return -FIT_WEAK;
    }
    /* Different whole numbers from 1 on add up to at least this, and so may be marks. */
    bool may_differ = own->sum >= own->counts * (own->counts + 1.0) / 2;
    bool are_marks = index == 0 && may_differ && !is_french && (fit || own->least > 99);
    bool are_mostly_zero = 3 * own->zeros > own->numbers;
    return are_angles(own) ? -SIGN : are_marks || are_mostly_zero ? -HINT : 0;
}

/* The pieces should fit the stock, and not all be crumbs of it. */
static int points_of_sizes(const Layout *layout, int index, Fit fit) {
    enum { CRUMBS_PER_BAR = 50 };
    const Contents *own = &layout->contents[index];
    const ListOptions *options = layout->options;
    Unit unit = unit_of_length(layout->headings[index].unit);
    double room = options->room;
    if (!layout->has_materials || layout->is_stock || own->lengths > 0) {
        room = NAN;
    } else if (options->has_lengths_with_units) {
        room = unit == NO_UNIT ? NAN : options->room_metres / unit_in_metres(unit);
    }
    bool are_crumbs = CRUMBS_PER_BAR * own->largest < room;
    if (own->least > room) {
        return FIT_RELATED - FIT_PLAIN;
    }
    if (fit) {
        /* A heading that plainly says so is believed, and narrow strips are slit from wide rolls.
         */
        return !are_crumbs || fit >= FIT_LOOSE ? 0 : fit == FIT_RELATED ? -HINT : -SIGN;
    }
    if (2 * own->numbers <= own->filled || numbers_rows(own, index)) {
        return -PROOF;
    }
    return HINT * ((unit != NO_UNIT || own->lengths > 0) - (are_crumbs || are_angles(own)));
}

/* A heading can promise what its cells do not hold. Beside another candidate that varies, a raw
 * length that is the same in every row is the stock's, and such a total is that of the whole list.
 * So is one that most rows lack. A `Cut` that is far smaller is no length. */
static int points_beside(const Layout *layout, bool is_size, Candidate one, Candidate other) {
    const Contents *own = &layout->contents[one.index];
    const Contents *rival = &layout->contents[other.index];
    Meanings meanings = layout->headings[one.index].meanings;
    bool is_for_saw = one.fit == FIT_FOR_THE_SAW && own->formulas == 0;
    if (is_for_saw && (is_size ? !(meanings & IS(LENGTH)) && own->sum < rival->sum &&
                                     (other.fit == FIT_PLAIN || other.fit == FIT_RELATED)
                               : 2 * own->numbers <= rival->numbers)) {
        return -FIT_FOR_THE_SAW;
    }
    bool may_be_whole = is_for_saw || (is_size && meanings & IS(BAR) && other.fit > FIT_RELATED);
    bool is_constant = may_be_whole && !own->varies && own->numbers > 1 && rival->varies;
    return !is_constant               ? 0
           : other.fit == FIT_RELATED ? -SIGN
                                      : min_int(0, (int)other.fit - HINT - (int)one.fit);
}

static Fit fit_of(const Layout *layout, const Column *column, int index) {
    Heading heading = layout->headings[index];
    const Contents *own = &layout->contents[index];
    /* A parts list may measure a bar's quantity in its length, as `Unit qty` of 1100 mm. */
    if (heading_fit(heading, "quantity") == FIT_PER_UNIT && 2 * own->lengths > own->filled) {
        return column == layout->columns && layout->has_unit ? FIT_PER_UNIT : FIT_NONE;
    }
    if (column == layout->columns && layout->has_unit && heading.meanings == IS(UNKNOWN) &&
        unit_of_length(heading.unit) != NO_UNIT && unit_named(sheet_cell(layout->header, index))) {
        return FIT_VAGUE; /* a heading such as `inches` */
    }
    /* A price by the metre or by weight is not that of a bar, and `Units` may hold mm. */
    bool is_rate =
        heading.meanings & IS(PRICE) && heading.unit && isalpha((unsigned char)*heading.unit);
    bool holds_units = column == layout->quantity && own->units > 0;
    return is_rate || holds_units ? FIT_NONE : heading_fit(heading, column->field->name);
}

/* For a column whose heading does not name the field. */
static int points_unnamed(const Layout *layout, const Column *column, int index) {
    Heading heading = layout->headings[index];
    if (column == layout->quantity) {
        if (heading_is_known(heading) || heading_property(heading) ||
            layout_is_material(layout, index)) {
            return 0;
        }
        /* A `Total` that is less than the sizes is not their sum, and so may count the pieces. */
        bool counts = heading.meanings == IS(TOTAL) &&
                      layout->contents[index].sum < layout->contents[layout->columns->index].sum;
        return !layout->has_quantities ? 0 : counts ? FIT_WEAK : UNNAMED;
    }
    if (!column->field->required || heading_fit(heading, "quantity") > FIT_NUMBER) {
        return 0;
    }
    heading.unit = NULL;
    return heading_is_known(heading) || heading.meanings & IS(TOTAL) ? LAST_RESORT : UNNAMED;
}

static Candidate candidate_at(const Layout *layout, const Column *column, int index) {
    Fit fit = fit_of(layout, column, index);
    const Contents *own = &layout->contents[index];
    int points = fit ? (int)fit : own->filled > 0 ? points_unnamed(layout, column, index) : 0;
    if (layout->roles[index] || points == 0) {
        return (Candidate){index, FIT_NONE, 0};
    }
    if (column_holds_numbers(column) && own->numbers + own->formulas == 0) {
        points -= own->filled > 0 || fit <= FIT_NUMBER || column != layout->quantity ? points : 0;
    } else if (column == layout->columns) {
        points += points_of_sizes(layout, index, fit);
    } else if (column == layout->quantity && fit <= FIT_NUMBER) {
        points += points_of_counts(layout, index, fit);
    }
    /* Its author does not look at a hidden column. */
    return (Candidate){index, fit, points - (layout->sheet.is_hidden[index] && fit ? 2 * HINT : 0)};
}

static void insert(Ranking *ranking, Candidate candidate) {
    int k = ranking->count++;
    for (; k > 0 && ranking->at[k - 1].points < candidate.points; k--) {
        ranking->at[k] = ranking->at[k - 1];
    }
    ranking->at[k] = candidate;
}

Ranking evidence_rank(const Layout *layout, const Column *column) {
    Candidate all[MAX_COLUMNS] = {0};
    bool is_size = column == layout->columns;
    bool is_quantity = column == layout->quantity;
    int width = max_int(layout->width, layout_top_row(layout)->fields);
    for (int c = 0; c < width; c++) {
        all[c] = candidate_at(layout, column, c);
    }
    if (is_size || is_quantity) {
        weigh_products(layout, is_size, all);
    }
    Ranking ranking = {.count = 0};
    for (int c = 0; c < width; c++) {
        int loss = 0;
        for (int k = 0; k < width && (is_size || is_quantity) && all[c].fit; k++) {
            bool is_rival = k != c && all[k].fit >= FIT_RELATED && all[k].fit <= FIT_PLAIN;
            loss = min_int(loss, is_rival ? points_beside(layout, is_size, all[c], all[k]) : 0);
        }
        /* The only column that is named as the size is read, so that its faults are shown. */
        int points =
            max_int(all[c].points + loss, all[c].fit > FIT_NUMBER && column->field->required);
        if (points > 0) {
            insert(&ranking, (Candidate){c, all[c].fit, points});
        }
    }
    if (is_quantity) {
        insert(&ranking, (Candidate){NO_COLUMN, FIT_NONE, NO_QUANTITY});
    }
    return ranking;
}
