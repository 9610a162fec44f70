#include "schema/files/pairwise/billionnet.h"

#include "schema/files/pairwise/tuples.h"

static void skip_line(Words *words) {
    do {
        words_advance(words);
    } while (!words_start_line(words));
}

/* A row may be wrapped, but ends with a line. So a number too many or too few shows at once, and
 * does not shift all that follow. */
static void end_row(const Words *words, int first_line, int count, const char *what) {
    if (!words_start_line(words)) {
        reader_refuse(words->reader, FAULT_UNREADABLE, first_line,
                      "expected a row of %d number%s, %s, as in a Billionnet-Soutif file", count,
                      count == 1 ? "" : "s", what);
    }
}

static json_t *read_profits(Words *words, int count, Scale *scale) {
    json_t *items = reader_from_line(words->reader, json_array(), words->line);
    int first_line = words->line;
    for (int i = 0; i < count; i++) {
        json_t *profit = amount_json(words_amount(words, "an item's profit", scale));
        json_array_append_new(items, json_pack("{so}", "profit", profit));
    }
    end_row(words, first_line, count, "the items' profits");
    return items;
}

static json_t *read_triangle(Words *words, int count, Scale *scale) {
    Tuples pairs = {.width = 3};
    int triangle_line = words->line;
    for (int i = 0; i + 1 < count; i++) {
        int first_line = words->line;
        for (int j = i + 1; j < count; j++) {
            int64_t profit = words_amount(words, "a pair's profit", scale);
            if (profit != 0) {
                tuples_add(&pairs, words, i, j, profit);
            }
        }
        end_row(words, first_line, count - i - 1, "an item's profits with those after it");
    }
    return tuples_finish(&pairs, words->reader, triangle_line);
}

static void read_weights(Words *words, json_t *items) {
    int first_line = words->line;
    for (size_t i = 0; i < json_array_size(items); i++) {
        json_object_set_new_nocheck(json_array_get(items, i), "weight",
                                    words_json(words, "a weight"));
    }
    end_row(words, first_line, (int)json_array_size(items), "the weights");
}

static void skip_comments(Words *words) {
    for (Decimal unused; !words_ended(words); skip_line(words)) {
        if (decimal_parse(words->word.at, words->word.size, &unused)) {
            words_refuse(words, "only comments after the weights");
        }
    }
}

json_t *billionnet_read(Reader *reader, Text text, int most_items) {
    Words words = words_start(reader, text, "");
    skip_line(&words);
    int count = words_count(&words, "the number of items after the name", most_items);
    end_row(&words, words.previous_line, 1, "the number of items after the name");
    Scale scale = scale_start();
    json_t *items = read_profits(&words, count, &scale);
    json_t *pairs = read_triangle(&words, count, &scale);
    if (!words_accept(&words, "0")) {
        words_refuse(&words, "the 0 that makes the capacity an upper limit");
    }
    json_t *capacity = words_json(&words, "the capacity");
    end_row(&words, words.previous_line, 1, "the capacity");
    read_weights(&words, items);
    skip_comments(&words);
    return json_pack("{sososo}", "capacity", capacity, "items", items, "pairs", pairs);
}
