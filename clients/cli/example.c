/* `cleave example`: the requests of the catalogue, laid out for editing. */
#include <stdlib.h>

#include "clients/cli/commands.h"
#include "clients/cli/json.h"

enum { LINE_WIDTH = 72, FORM = JSON_ENCODE_ANY | JSON_REAL_PRECISION(15) };

/* What fits on a line stays on one, so that each item is a line to copy. */
static void print_value(json_t *value, int indent) {
    bool object = json_is_object(value);
    size_t count = object ? json_object_size(value) : json_array_size(value);
    if (count == 0 || json_dumpb(value, NULL, 0, FORM) <= LINE_WIDTH) {
        json_dumpf(value, stdout, FORM);
        return;
    }
    void *member = json_object_iter(value);
    putchar(object ? '{' : '[');
    for (size_t k = 0; k < count; k++, member = json_object_iter_next(value, member)) {
        printf("%s\n%*s", k ? "," : "", indent + 2, "");
        if (object) {
            printf("\"%s\": ", json_object_iter_key(member));
        }
        print_value(object ? json_object_iter_value(member) : json_array_get(value, k), indent + 2);
    }
    printf("\n%*s%c", indent, "", object ? '}' : ']');
}

Exit command_example(const Arguments *arguments) {
    const char *type = arguments->operands[0];
    Fault fault;
    if (type && !catalogue_has_type(type, &fault)) {
        fail(EXIT_BAD_INPUT, "%s", fault.detail);
    }
    json_t *types = problem_types();
    for (size_t k = 0; k < json_array_size(types); k++) {
        const json_t *entry = json_array_get(types, k);
        if (!type) {
            printf("%s\n    %s\n", text_or(entry, "type", ""), text_or(entry, "description", ""));
        } else if (text_is(entry, "type", type)) {
            print_value(json_object_get(entry, "example"), 0);
            putchar('\n');
        }
    }
    json_decref(types);
    return EXIT_DONE;
}
