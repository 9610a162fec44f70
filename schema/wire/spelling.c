#include "schema/wire/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "solver/support/numbers.h"

enum { MAX_NAME = 48 }; /* longer names are compared and shown by their start */

int name_index(const char *name, const char *const *known) {
    for (int k = 0; known[k]; k++) {
        if (strcmp(name, known[k]) == 0) {
            return k;
        }
    }
    return -1;
}

/* The insertions, deletions, changes and swaps of neighbours that turn one name into the other,
 * as a share of the longer one, so that short names are not near to everything. */
static double distance(const char *typed, const char *known) {
    int rows = (int)strnlen(typed, MAX_NAME);
    int columns = (int)strnlen(known, MAX_NAME);
    int edits[MAX_NAME + 1][MAX_NAME + 1] = {{0}};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            int change = tolower((unsigned char)typed[i - 1]) != known[j - 1];
            edits[i][j] = min_int(edits[i - 1][j - 1] + change,
                                  min_int(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && typed[i - 1] == known[j - 2] && typed[i - 2] == known[j - 1]) {
                edits[i][j] = min_int(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
    }
    return (double)edits[rows][columns] / max_int(1, max_int(rows, columns));
}

bool name_resembles(const char *typed, const char *known) {
    return distance(typed, known) < 1.0 / 3;
}

void explain_unknown(char *text, size_t size, const char *kind, const char *name,
                     const char *const *known) {
    if (!known[0]) {
        snprintf(text, size, "unknown %s \"%.*s\": none is known here", kind, MAX_NAME, name);
        return;
    }
    const char *nearest = known[0];
    for (int k = 1; known[k]; k++) {
        if (distance(name, known[k]) < distance(name, nearest)) {
            nearest = known[k];
        }
    }
    snprintf(text, size, "unknown %s \"%.*s\": did you mean \"%s\"? Known:", kind, MAX_NAME, name,
             nearest);
    for (int k = 0; known[k]; k++) {
        size_t used = strlen(text);
        snprintf(text + used, size - used, "%s %s", k > 0 ? "," : "", known[k]);
    }
}
