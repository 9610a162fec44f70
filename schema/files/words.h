/* Files that are read word by word, since their lines are too long or too free for rows.h. */
#ifndef CLEAVE_SCHEMA_FILES_WORDS_H
#define CLEAVE_SCHEMA_FILES_WORDS_H

#include "schema/wire/text.h"
#include "schema/wire/value.h"

typedef struct Words {
    Reader *reader;
    Text rest;
    const char *marks; /* characters that end a word, and are words themselves */
    int rest_line;

    /* The current word, which is the next to be read. */
    Text word; /* empty at the end of the file */
    int line;
    int previous_line; /* of the word before it */
} Words;

Words words_start(Reader *reader, Text text, const char *marks);

/* Moves on by one word, past blanks and comments from `#` on. */
void words_advance(Words *words);

static inline bool words_ended(const Words *words) {
    return words->word.size == 0;
}

static inline bool words_start_line(const Words *words) {
    return words_ended(words) || words->line > words->previous_line;
}

/* Moves past the current word if it is `word`, in either case. */
bool words_accept(Words *words, const char *word);

/* Refuses the file for having the current word where it should have `what`. */
_Noreturn void words_refuse(const Words *words, const char *what);

/* These read the current word as `what`, and move past it. */
int64_t words_whole(Words *words, const char *what);
int words_count(Words *words, const char *what, int most);
json_t *words_json(Words *words, const char *what); /* with its line, for a codec to validate */
int64_t words_amount(Words *words, const char *what, Scale *scale); /* in millionths */

/* What words_amount gave, for a codec. */
json_t *amount_json(int64_t millionths);

static inline bool number_is_whole(Decimal number) {
    return !number.rounded && number.millionths % MILLION == 0;
}

/* Refuses a number that is not whole, or is past MAX_VALUE. */
int64_t number_whole(Reader *reader, int line, Decimal number, const char *what);

/* Refuses a word for being no number. */
_Noreturn void word_refuse(Reader *reader, int line, Text word);

#endif
