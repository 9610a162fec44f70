/* The text of a cell, which may come in runs of different fonts. */
#include <ctype.h>
#include <string.h>

#include "schema/files/workbook/workbook.h"
#include "schema/wire/utf8.h"

/* A run begins with RUN and its font: OWN_FONT with the font's bits, or else that of the cell,
 * which a shared string cannot know. */
enum { RUN = 0x7F, OWN_FONT = '@', CELL_FONT = 'H' };

/* Blanks and struck runs must not hide a cut, so a cut text ends in a plain run of its own. */
void cell_text_add(CellText *text, Text more) {
    for (size_t k = 0; k < more.size && text->is_open && !text->is_phonetic; k++) {
        bool is_blank = isspace((unsigned char)more.at[k]);
        if (text->size == MAX_CELL_BYTES && !is_blank) {
            memcpy(text->bytes + MAX_CELL_BYTES - 3, (char[]){RUN, OWN_FONT, '#'}, 3);
        } else if (text->size < MAX_CELL_BYTES && (text->size > 0 || !is_blank)) {
            text->bytes[text->size++] = more.at[k];
        }
    }
}

void cell_text_follow(CellText *text, const char *name, const char **attributes) {
    if (strcmp(name, "t") == 0 || (strcmp(name, "v") == 0 && !text->is_inline)) {
        text->is_open = attributes;
        text->is_saved = true;
        cell_text_add(text, (Text){(char[]){RUN, text->run}, text->run ? 2 : 0});
    } else if (strcmp(name, "r") == 0) {
        text->run = attributes ? CELL_FONT : 0;
    } else if (strcmp(name, "rPh") == 0) {
        text->is_phonetic = attributes;
    } else if (attributes && (!strcmp(name, "c") || !strcmp(name, "si") || !strcmp(name, "is"))) {
        text->is_inline = text->is_saved = *name == 'i';
        text->size = 0;
    } else if (attributes && text->run) {
        text->run =
            (char)((text->run == CELL_FONT ? OWN_FONT : text->run) | font_effect(name, attributes));
    }
}

/* A control character is written as _x000D_, and an underscore that looks so as _x005F_. */
const char *cell_text_finish(CellText *text) {
    text->bytes[utf8_valid_size(text->bytes, text->size)] = '\0';
    const size_t size = strlen("_x000D_");
    for (char *at = text->bytes; (at = strstr(at, "_x00")); at++) {
        bool is_control = (at[4] == '0' || at[4] == '1') && at[5] && at[6] == '_';
        if (is_control || strncmp(at, "_x005F_", size) == 0) {
            *at = is_control ? ' ' : '_';
            memmove(at + 1, at + size, strlen(at + size) + 1);
        }
    }
    return text->bytes;
}

/* What keeps raised or lowered digits from joining a number, unless they make a fraction. */
static const char *separator(const char *text, const char *end, const char *run, int font) {
    const char *next = run + strspn(run, "0123456789");
    bool follows_digit = end > text && isdigit((unsigned char)end[-1]);
    bool follows_slash =
        (end > text && end[-1] == '/') || (end - text > 2 && !strcmp(end - 3, "⁄"));
    if (next == run || follows_slash || !(font & FONT_RAISED)) {
        return next > run && follows_digit && font & FONT_LOWERED ? "_" : "";
    }
    next += *next == RUN && next[1] ? 2 : 0;
    return *next != '/' && strncmp(next, "⁄", 3) != 0 ? "^" : follows_digit ? " " : "";
}

bool runs_join(const char *runs, int cell_font, int unwanted, char text[MAX_CELL_BYTES + 1]) {
    char *end = stpcpy(text, "");
    for (const char *at = runs; *at;) {
        bool is_run = *at == RUN && at[1] >= OWN_FONT && at[1] <= CELL_FONT;
        int font = !is_run || at[1] == CELL_FONT ? cell_font : at[1] - OWN_FONT;
        at += (*at == RUN) + is_run;
        size_t size = (size_t)(strchrnul(at, RUN) - at);
        if (!(font & unwanted)) {
            end = mempcpy(stpcpy(end, is_run ? separator(text, end, at, font) : ""), at, size);
            *end = '\0';
        }
        at += size;
    }
    return text[strspn(text, " \t\r\n")];
}
