#include "server/webhooks/signature.h"

#include <errno.h>
#include <gnutls/crypto.h>
#include <gnutls/gnutls.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"

/* Standard Webhooks asks for 24 bytes. Shorter keys still sign, since receivers may have them. */
enum { LEAST_KEY_BYTES = 16, ADVISED_KEY_BYTES = 24 };
enum { SHA256_BYTES = 32, LINE_SIZE = 256 };

static const char KEY_PREFIX[] = "whsec_";

static bool add_key(SigningKeys *keys, char *line) {
    if (keys->count == MAX_SIGNING_KEYS || strncmp(line, KEY_PREFIX, strlen(KEY_PREFIX)) != 0) {
        return false;
    }
    char *base64 = line + strlen(KEY_PREFIX);
    gnutls_datum_t key = {0};
    bool is_valid =
        gnutls_base64_decode2(&(gnutls_datum_t){(unsigned char *)base64, (unsigned)strlen(base64)},
                              &key) == 0 &&
        key.size >= LEAST_KEY_BYTES && key.size <= MAX_KEY_BYTES;
    if (is_valid) {
        memcpy(keys->bytes[keys->count], key.data, key.size);
        keys->sizes[keys->count++] = key.size;
    }
    gnutls_free(key.data);
    return is_valid;
}

bool signing_keys_load(SigningKeys *keys, const char *path) {
    *keys = (SigningKeys){0};
    FILE *file = fopen(path, "re");
    if (!file) {
        log_line("cannot read --webhook-secret-file %s: %s", path, strerror(errno));
        return false;
    }
    bool is_valid = true;
    int number = 0;
    for (char line[LINE_SIZE]; is_valid && fgets(line, sizeof line, file); number++) {
        line[strcspn(line, "\r\n")] = '\0';
        is_valid = !*line || add_key(keys, line);
        if (is_valid && *line && keys->sizes[keys->count - 1] < ADVISED_KEY_BYTES) {
            log_line("warning: --webhook-secret-file %s, line %d: the key has %zu bytes, and "
                     "should have at least %d",
                     path, number + 1, keys->sizes[keys->count - 1], ADVISED_KEY_BYTES);
        }
    }
    fclose(file);
    if (!is_valid || keys->count == 0) {
        log_line("--webhook-secret-file %s, line %d: expected up to %d keys, each whsec_ and then "
                 "%d to %d bytes in base64",
                 path, number + (number == 0), MAX_SIGNING_KEYS, LEAST_KEY_BYTES, MAX_KEY_BYTES);
    }
    return is_valid && keys->count > 0;
}

static bool add_signature(const unsigned char *key, size_t size, const char *content,
                          char signatures[SIGNATURES_SIZE]) {
    unsigned char code[SHA256_BYTES];
    gnutls_datum_t base64 = {0};
    if (gnutls_hmac_fast(GNUTLS_MAC_SHA256, key, size, content, strlen(content), code) < 0 ||
        gnutls_base64_encode2(&(gnutls_datum_t){code, sizeof code}, &base64) < 0) {
        return false;
    }
    size_t used = strlen(signatures);
    snprintf(signatures + used, SIGNATURES_SIZE - used, "%sv1,%.*s", used > 0 ? " " : "",
             (int)base64.size, (const char *)base64.data);
    gnutls_free(base64.data);
    return true;
}

bool sign_message(const SigningKeys *keys, const char *id, int64_t seconds, const char *body,
                  char signatures[SIGNATURES_SIZE]) {
    char *content = NULL;
    if (asprintf(&content, "%s.%" PRId64 ".%s", id, seconds, body) < 0) {
        return false;
    }
    bool is_signed = true;
    signatures[0] = '\0';
    for (int k = 0; k < keys->count && is_signed; k++) {
        is_signed = add_signature(keys->bytes[k], keys->sizes[k], content, signatures);
    }
    free(content);
    return is_signed;
}
