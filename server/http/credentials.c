#include "server/http/credentials.h"

#include <errno.h>
#include <gnutls/x509.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"

static char *read_pem(const char *flag, const char *path) {
    FILE *file = fopen(path, "re");
    char *text = NULL;
    size_t capacity = 0;
    bool read = file && getdelim(&text, &capacity, '\0', file) > 0;
    if (!read || !strstr(text, "-----BEGIN ")) {
        log_line("cannot read %s %s: %s", flag, path,
                 read || (file && feof(file)) ? "it is not in PEM format" : strerror(errno));
        free(text);
        text = NULL;
    }
    if (file) {
        fclose(file);
    }
    return text;
}

/* libcurl reads the file only when it connects, and every delivery would then fail. */
static bool has_authorities(const char *path) {
    char *text = read_pem("--webhook-ca-file", path);
    gnutls_x509_trust_list_t list = NULL;
    int count = 0;
    if (text && gnutls_x509_trust_list_init(&list, 0) == 0) {
        gnutls_datum_t pem = {(unsigned char *)text, (unsigned)strlen(text)};
        count = gnutls_x509_trust_list_add_trust_mem(list, &pem, NULL, GNUTLS_X509_FMT_PEM, 0, 0);
        gnutls_x509_trust_list_deinit(list, true);
    }
    if (text && count <= 0) {
        log_line("cannot read --webhook-ca-file %s: it holds no valid certificate", path);
    }
    free(text);
    return count > 0;
}

static bool load_webhooks(Webhooks *webhooks, const Settings *settings) {
    const char *secret_file = settings->webhook_secret_file;
    *webhooks = (Webhooks){&settings->webhook_origins, .ca_file = settings->webhook_ca_file};
    return (!secret_file || signing_keys_load(&webhooks->keys, secret_file)) &&
           (!webhooks->ca_file || has_authorities(webhooks->ca_file));
}

bool credentials_load(Credentials *credentials, const Settings *settings) {
    *credentials = (Credentials){0};
    if (settings->tls_cert) {
        credentials->certificate = read_pem("--tls-cert", settings->tls_cert);
        credentials->key = read_pem("--tls-key", settings->tls_key);
        if (!credentials->certificate || !credentials->key) {
            return false;
        }
    }
    if (!load_webhooks(&credentials->webhooks, settings)) {
        return false;
    }
    if (settings->token_file) {
        credentials->tokens = tokens_load(settings->token_file);
        return credentials->tokens != NULL;
    }
    return true;
}

void credentials_free(Credentials *credentials) {
    tokens_free(credentials->tokens);
    free(credentials->certificate);
    free(credentials->key);
}
