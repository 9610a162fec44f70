#include "clients/cli/reword.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/cli/arguments.h"

static bool take(const char **rest, const char *prefix) {
    bool found = strncmp(*rest, prefix, strlen(prefix)) == 0;
    *rest += found ? strlen(prefix) : 0;
    return found;
}

/* Takes a parameter's name off `rest`, if one of `ends` follows it. */
static const Flag *take_name(const char **rest, const char *ends) {
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        const char *after = *rest;
        if (flag->group & (FLAGS_REQUEST | FLAGS_LIST) && take(&after, flag_parameter(flag)) &&
            strchr(ends, *after) && (*after || strlen(ends) > 1)) {
            *rest = after;
            return flag;
        }
    }
    return NULL;
}

/* Takes "query parameter NAME", or the NAME of "NAME=", off `rest`. */
static const Flag *take_parameter(const char **rest) {
    const char *name = *rest;
    bool announced = take(&name, "the query parameter ") || take(&name, "query parameter ");
    const Flag *flag = take_name(&name, announced ? " =:,." : "=");
    *rest = flag ? name : *rest;
    return flag;
}

/* The flags are known here, so an unknown parameter is one that the type or the file has no use
 * for. */
static char *reword_unknown(const char *name) {
    const Flag *flag = take_name(&name, "\" ");
    char *text = NULL;
    if (!flag || asprintf(&text, "--%s does not go with this type of problem and this file",
                          flag->name) < 0) {
        return NULL;
    }
    return text;
}

char *reword(const char *detail) {
    static const char *const PHRASES[][2] = {
        {" to the query", ""},
        {"the body", "the file"},
        {"GET /v1/problems", "'cleave example TYPE'"},
        {". curl -d strips the ends of lines, and --data-binary keeps them", ""},
        {", and send all of its bytes, as curl --data-binary does", ""},
    };
    const char *unknown = detail;
    char *text = take(&unknown, "unknown query parameter \"") ? reword_unknown(unknown) : NULL;
    if (text) {
        return text;
    }
    size_t size = 0;
    FILE *stream = need(open_memstream(&text, &size));
    for (const char *rest = detail; *rest;) {
        const char *before = rest;
        for (size_t k = 0; k < sizeof PHRASES / sizeof *PHRASES; k++) {
            fputs(take(&rest, PHRASES[k][0]) ? PHRASES[k][1] : "", stream);
        }
        const Flag *flag =
            rest == detail || rest[-1] == ' ' || rest[-1] == '"' ? take_parameter(&rest) : NULL;
        if (flag) {
            fprintf(stream, "--%s", flag->name);
        } else if (rest == before) {
            fputc(*rest++, stream);
        }
    }
    fclose(stream);
    return need(text);
}
