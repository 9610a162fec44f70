/* Reading the JSON of the API. What is absent or null reads as NULL or NAN. */
#ifndef CLEAVE_CLI_JSON_H
#define CLEAVE_CLI_JSON_H

#include <jansson.h>
#include <stdbool.h>

/* Fails unless the text is an object. Numbers become doubles, since totals may pass 2^63. */
json_t *object_parse(const char *text);

/* The entries of /v1/problems. */
json_t *problem_types(void);

double number_at(const json_t *object, const char *key);
const char *text_at(const json_t *object, const char *key);
const char *text_or(const json_t *object, const char *key, const char *otherwise);
bool text_is(const json_t *object, const char *key, const char *text);

/* The element that a JSON number is the index of. */
json_t *element_at(const json_t *array, const json_t *index);

/* A number for people, and "-" for NAN. Returned by value, for use within one expression. */
typedef struct Figure {
    char text[40];
} Figure;

Figure figure(double number);
Figure figure_at(const json_t *object, const char *key);

#endif
