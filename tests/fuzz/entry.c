/* The functions that libFuzzer calls. The program's own name chooses the target. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/schema.h"
#include "tests/fuzz/targets.h"

/* NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter): libFuzzer's own. */
int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

static const Target *target;

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count;
    const char *name = basename(**arguments);
    target = target_named(name);
    if (!target) {
        fprintf(stderr, "no fuzz target is named %s\n", name);
        abort();
    }
    schema_init();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    target->run((const char *)data, size);
    return 0;
}

static const char *const EDGE_NUMBERS[] = {"0",
                                           "1",
                                           "2",
                                           "3",
                                           "-1",
                                           "7",
                                           "0.5",
                                           "0.000001",
                                           "97",
                                           "1000",
                                           "65536",
                                           "999983",
                                           "-1000000",
                                           "1000000000",
                                           "2147483648",
                                           "999999999999",
                                           "9007199254740992",
                                           "1e-9",
                                           "1e15",
                                           "1e-300",
                                           "1e300"};

/* Returns the new size, or 0 if there is no number from `start` on or no room. */
static size_t replace_number(uint8_t *data, size_t size, size_t room, size_t start,
                             const char *number) {
    while (start < size && !isdigit(data[start])) {
        start++;
    }
    size_t end = start;
    while (end < size && (isdigit(data[end]) || data[end] == '.')) {
        end++;
    }
    size_t length = strlen(number);
    size_t changed = size - (end - start) + length;
    if (start == end || changed > room) {
        return 0;
    }
    memmove(data + start + length, data + end, size - end);
    memcpy(data + start, number, length); /* NOLINT(bugprone-not-null-terminated-result) */
    return changed;
}

/* Changes to bytes mostly break the syntax. Changing a whole number keeps it, and so reaches the
 * solvers with extreme data. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    size_t changed = 0;
    if (size > 0 && rand_r(&seed) % 2 == 0) {
        size_t start = (size_t)rand_r(&seed) % size;
        size_t choice = (size_t)rand_r(&seed) % (sizeof EDGE_NUMBERS / sizeof *EDGE_NUMBERS);
        changed = replace_number(data, size, room, start, EDGE_NUMBERS[choice]);
    }
    return changed ? changed : LLVMFuzzerMutate(data, size, room);
}
/* NOLINTEND(readability-identifier-naming, readability-non-const-parameter) */
