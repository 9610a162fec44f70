#include "server/http/routes/charset.h"

#include <string.h>

#include "server/http/query.h"
#include "server/http/routes/submission.h"

/* Where the value of the parameter begins, past any quote. NULL if the media type has none. */
static const char *find_charset(const char *media_type) {
    static const char NAME[] = "charset=";
    for (const char *rest = media_type; rest && (rest = strchr(rest, ';'));) {
        rest += strspn(rest, "; \t");
        if (strncasecmp(rest, NAME, strlen(NAME)) == 0) {
            rest += strlen(NAME);
            return rest + (*rest == '"');
        }
    }
    return NULL;
}

bool heed_charset(Exchange *exchange) {
    const char *value = find_charset(exchange_header(exchange, "Content-Type"));
    if (!value) {
        return true;
    }
    snprintf(exchange->charset, sizeof exchange->charset, "%.*s", (int)strcspn(value, "\";, \t"),
             value);
    const char *encoding = body_encoding(body_of(exchange), exchange->body.size, exchange->charset);
    return !encoding || query_supply(exchange, (Parameter){"encoding", encoding});
}
