#include "server/http/tokens.h"

#include <ctype.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/buffer.h"
#include "server/base/log.h"

enum { MAX_TOKEN_LENGTH = 512 };

static const char BLANKS[] = " \t\r\n";

/* Padded with zeros, so that every comparison covers the same bytes. */
typedef struct Token {
    char text[MAX_TOKEN_LENGTH];
    char right;
} Token;

struct Tokens {
    const char *path;
    pthread_mutex_t mutex;
    Buffer list; /* of Token */
};

static bool pad(const char *text, Token *token) {
    size_t length = strlen(text);
    if (length > MAX_TOKEN_LENGTH) {
        return false;
    }
    *token = (Token){0};
    memcpy(token->text, text, length);
    return true;
}

static Right judge(const Buffer *list, const Token *given) {
    int right = RIGHT_NONE;
    for (size_t at = 0; at < list->size; at += sizeof(Token)) {
        const Token *known = (const Token *)(list->bytes + at);
        unsigned char difference = 0;
        for (int k = 0; k < MAX_TOKEN_LENGTH; k++) {
            difference |= (unsigned char)(known->text[k] ^ given->text[k]);
        }
        /* The store keeps the compiler from leaving the loop at the first difference. */
        volatile unsigned char settled = difference;
        right |= known->right & -(settled == 0);
    }
    return (Right)right;
}

static bool is_visible(const char *text) {
    while (isgraph((unsigned char)*text)) {
        text++;
    }
    return !*text;
}

/* Returns what is wrong with the line, in words that quote none of it, or NULL. */
static const char *add_line(Buffer *list, char *line) {
    char *rest = NULL;
    const char *text = strtok_r(line, BLANKS, &rest);
    if (!text || *text == '#') {
        return NULL;
    }
    const char *right = strtok_r(NULL, BLANKS, &rest);
    bool writes = right && strcmp(right, "write") == 0;
    if (!right || (!writes && strcmp(right, "read") != 0) || strtok_r(NULL, BLANKS, &rest)) {
        return "expected a token, a space, and read or write";
    }
    Token token;
    if (!is_visible(text) || !pad(text, &token)) {
        return "a token has up to 512 visible ASCII characters";
    }
    if (judge(list, &token) != RIGHT_NONE) {
        return "this token is on an earlier line too";
    }
    token.right = writes ? RIGHT_WRITE : RIGHT_READ;
    buffer_add(list, (const char *)&token, sizeof token);
    return list->failed ? "out of memory" : NULL;
}

static bool read_list(const char *path, Buffer *list) {
    FILE *file = fopen(path, "re");
    if (!file) {
        log_line("cannot read --token-file %s: %s", path, strerror(errno));
        return false;
    }
    char *line = NULL;
    size_t capacity = 0;
    int number = 0;
    const char *mistake = NULL;
    while (!mistake && getline(&line, &capacity, file) >= 0) {
        number++;
        mistake = add_line(list, line);
    }
    bool sound = !mistake && feof(file) && list->size > 0;
    if (mistake) {
        log_line("cannot read --token-file %s: line %d: %s", path, number, mistake);
    } else if (!sound) {
        log_line("cannot read --token-file %s: %s", path,
                 feof(file) ? "it holds no token" : strerror(errno));
    }
    free(line);
    fclose(file);
    if (!sound) {
        buffer_free(list);
    }
    return sound;
}

Tokens *tokens_load(const char *path) {
    Tokens *tokens = malloc(sizeof *tokens);
    if (!tokens) {
        log_line("cannot read --token-file %s: out of memory", path);
        return NULL;
    }
    *tokens = (Tokens){.path = path, .mutex = PTHREAD_MUTEX_INITIALIZER};
    if (!read_list(path, &tokens->list)) {
        free(tokens);
        return NULL;
    }
    return tokens;
}

void tokens_reload(Tokens *tokens) {
    Buffer list = {0};
    if (!read_list(tokens->path, &list)) {
        log_line("the old tokens stay in force");
        return;
    }
    pthread_mutex_lock(&tokens->mutex);
    buffer_free(&tokens->list);
    tokens->list = list;
    pthread_mutex_unlock(&tokens->mutex);
    log_line("reloaded --token-file %s, tokens %zu", tokens->path, list.size / sizeof(Token));
}

Right tokens_judge(Tokens *tokens, const char *token) {
    Token given;
    if (!pad(token, &given)) {
        return RIGHT_NONE;
    }
    pthread_mutex_lock(&tokens->mutex);
    Right right = judge(&tokens->list, &given);
    pthread_mutex_unlock(&tokens->mutex);
    return right;
}

void tokens_free(Tokens *tokens) {
    if (tokens) {
        buffer_free(&tokens->list);
        free(tokens);
    }
}
