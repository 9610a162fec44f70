/* The tokens of --token-file. Any thread may use them. */
#ifndef CLEAVE_SERVER_HTTP_TOKENS_H
#define CLEAVE_SERVER_HTTP_TOKENS_H

typedef enum Right { RIGHT_NONE = 0, RIGHT_READ = 1, RIGHT_WRITE = 2 } Right;

typedef struct Tokens Tokens;

/* Logs the cause and returns NULL if the file is broken. `path` must outlive the tokens. */
Tokens *tokens_load(const char *path);

/* Reads the file again. If it is broken, the tokens stay as they were. */
void tokens_reload(Tokens *tokens);

/* Takes a time that does not depend on the contents or lengths of the known tokens. */
Right tokens_judge(Tokens *tokens, const char *token);

/* Takes NULL. */
void tokens_free(Tokens *tokens);

#endif
