/* The request that a file and the flags make together. */
#ifndef CLEAVE_CLI_INPUT_H
#define CLEAVE_CLI_INPUT_H

#include "clients/cli/arguments.h"
#include "clients/cli/json.h"

typedef struct Input {
    const char *source; /* the file's name, for messages */
    bool is_piped;      /* whether it came by standard input */
    char *body;
    size_t size;
    char *content; /* the body, or what it unpacks to */
    size_t content_size;
    Parameter *parameters; /* with the type, if it was inferred */
    int count;
    char *inferred_type;
    json_t *answers; /* the parameters that were chosen at the terminal */
    Request *request;
} Input;

/* On a terminal it asks the questions of the reading. Fails with the place, the cause and the open
 * questions if the file is no valid request. */
Input input_read(const Arguments *arguments, const char *path);
void input_free(Input *input);

/* Reads the first operand and hands it to `use`, or with --dry-run prints it as understood. */
Exit input_run(const Arguments *arguments, Exit (*use)(const Arguments *, const Input *));

/* All of a file, or of standard input for "-", from malloc and followed by a NUL. */
char *file_read(const char *path, size_t *size);

#endif
