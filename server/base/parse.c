#include "server/base/parse.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Returns the text after the digits, or NULL if there are none or too many. */
static const char *read_digits(const char *text, int64_t *value) {
    char *rest = NULL;
    errno = 0;
    *value = strtoll(text, &rest, 10);
    return isdigit((unsigned char)*text) && errno == 0 ? rest : NULL;
}

bool parse_count(const char *text, int64_t least, int64_t most, int64_t *count) {
    const char *rest = read_digits(text, count);
    return rest && !*rest && least <= *count && *count <= most;
}

bool parse_seconds(const char *text, double most, double *seconds) {
    char *rest = NULL;
    *seconds = strtod(text, &rest);
    bool decimal = strspn(text, "0123456789.") > 0 && !strpbrk(text, "xX");
    return decimal && !*rest && *seconds <= most;
}

bool parse_duration(const char *text, double *seconds) {
    static const char units[] = "smhd";
    static const double lengths[] = {1, 60, 3600, 86400};
    static const double century = 36525 * 86400.0;
    char *rest = NULL;
    *seconds = strtod(text, &rest);
    const char *unit = *rest ? strchr(units, *rest) : units;
    if (rest != text + strspn(text, "0123456789.") || !unit || (*rest && rest[1])) {
        return false;
    }
    *seconds *= lengths[unit - units];
    return *seconds > 0 && *seconds <= century;
}

bool parse_size(const char *text, size_t *size) {
    static const char units[] = "KMGT";
    int64_t count = 0;
    const char *rest = read_digits(text, &count);
    if (!rest) {
        return false;
    }
    int shift = 0;
    if (*rest) {
        const char *unit = strchr(units, toupper((unsigned char)*rest));
        if (!unit || rest[1]) {
            return false;
        }
        shift = 10 * (int)(unit - units + 1);
    }
    *size = (size_t)count << shift;
    return count > 0 && (uint64_t)count <= (SIZE_MAX / 2) >> shift;
}
