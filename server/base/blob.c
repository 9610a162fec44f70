#include "server/base/blob.h"

#include <stdlib.h>
#include <string.h>

static Blob *wrap(char *bytes, size_t size) {
    Blob *blob = malloc(sizeof *blob);
    if (!blob) {
        free(bytes);
        return NULL;
    }
    *blob = (Blob){.references = 1, .size = size, .bytes = bytes};
    return blob;
}

Blob *blob_copy(const void *bytes, size_t size) {
    char *copy = malloc(size + 1);
    if (!copy) {
        return NULL;
    }
    memcpy(copy, bytes, size);
    copy[size] = '\0';
    return wrap(copy, size);
}

Blob *blob_adopt(char *text) {
    return text ? wrap(text, strlen(text)) : NULL;
}

Blob *blob_share(Blob *blob) {
    if (blob) {
        atomic_fetch_add(&blob->references, 1);
    }
    return blob;
}

void blob_release(Blob *blob) {
    if (blob && atomic_fetch_sub(&blob->references, 1) == 1) {
        free(blob->bytes);
        free(blob);
    }
}
