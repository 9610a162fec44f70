/* How far the charset that a body is labelled with can be believed. Many clients add their default
 * to whatever they send, so the label only decides what the bytes leave open. */
#include <strings.h>

#include "schema/schema.h"
#include "schema/wire/text.h"

/* A label that says nothing about bytes that are not UTF-8 has no encoding. The others are given to
 * text in the wider code page that Windows uses in their place, and browsers read them so too. */
static const struct {
    const char *label;
    const char *encoding;
} LABELS[] = {
    {"", NULL},
    {"utf-8", NULL},
    {"utf8", NULL},
    {"us-ascii", NULL},
    {"ascii", NULL},
    {"binary", NULL},
    {"unknown-8bit", NULL},
    {"iso-8859-1", "Windows-1252"},
    {"iso8859-1", "Windows-1252"},
    {"iso_8859-1", "Windows-1252"},
    {"latin1", "Windows-1252"},
    {"latin-1", "Windows-1252"},
    {"iso-8859-9", "Windows-1254"},
    {"shift_jis", "CP932"},
    {"shift-jis", "CP932"},
    {"sjis", "CP932"},
    {"x-sjis", "CP932"},
    {"gb2312", "GBK"},
};

const char *body_encoding(const char *body, size_t size, const char *charset) {
    Text bytes = {body, size};
    if (text_is_json(bytes) || text_shows_encoding(bytes)) {
        return NULL;
    }
    for (size_t k = 0; k < sizeof LABELS / sizeof *LABELS; k++) {
        if (strcasecmp(charset, LABELS[k].label) == 0) {
            return LABELS[k].encoding;
        }
    }
    return charset;
}
