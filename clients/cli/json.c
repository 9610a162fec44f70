#include "clients/cli/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/cli/exit.h"
#include "schema/schema.h"

json_t *object_parse(const char *text) {
    json_t *object = json_loads(text, JSON_DECODE_INT_AS_REAL, NULL);
    if (!json_is_object(object)) {
        fail(EXIT_UNREACHABLE, "the reply is not from a Cleave daemon: check --url");
    }
    return object;
}

json_t *problem_types(void) {
    char *text = need(catalogue_write());
    json_t *catalogue = need(json_loads(text, 0, NULL));
    json_t *types = json_incref(json_object_get(catalogue, "problems"));
    json_decref(catalogue);
    free(text);
    return types;
}

double number_at(const json_t *object, const char *key) {
    const json_t *member = json_object_get(object, key);
    return json_is_number(member) ? json_number_value(member) : NAN;
}

const char *text_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

const char *text_or(const json_t *object, const char *key, const char *otherwise) {
    const char *text = text_at(object, key);
    return text ? text : otherwise;
}

bool text_is(const json_t *object, const char *key, const char *text) {
    return strcmp(text_or(object, key, ""), text) == 0;
}

json_t *element_at(const json_t *array, const json_t *index) {
    double place = json_number_value(index);
    bool within = place >= 0 && place < (double)json_array_size(array);
    return within ? json_array_get(array, (size_t)place) : NULL;
}

Figure figure(double number) {
    Figure written = {"-"};
    if (!isnan(number)) {
        int digits = fabs(number) < 1e9 ? 15 : 16; /* enough for six decimals, or for 2^53 */
        snprintf(written.text, sizeof written.text, "%.*g", digits, number);
    }
    return written;
}

Figure figure_at(const json_t *object, const char *key) {
    return figure(number_at(object, key));
}
