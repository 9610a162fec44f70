/* Finding jobs by their labels and by a part of their name.
 *
 * The stores index a job under *terms*, which are whole numbers from 1: one for each label, and one
 * for each three bytes and each five digits in a row of its name in lower case. A job that a search
 * wants has all of the search's terms. Others may too, so each is then looked at. A job that has
 * yet to get its terms has the term 0, and every search looks at it. Terms are stored, and to
 * change them is to change the format. */
#ifndef CLEAVE_SERVER_MODEL_SEARCH_H
#define CLEAVE_SERVER_MODEL_SEARCH_H

#include "server/base/buffer.h"
#include "server/model/job.h"

enum { FOLDED_NAME_SIZE = 4 * MAX_NAME_LENGTH + 4 };

/* Zeroed, it wants every job. */
typedef struct Search {
    const char *labels[MAX_LABELS]; /* each KEY=VALUE */
    int label_count;
    char name[FOLDED_NAME_SIZE]; /* as utf8_fold gives it */
} Search;

/* Both add terms as text, each followed by a space. A job's name and labels may be NULL. */
void add_job_terms(Buffer *terms, const char *name, const char *labels);
void add_search_terms(Buffer *terms, const Search *search);

/* A search wants a job if it wants both of these, which may be NULL. */
bool search_wants_name(const Search *search, const char *name);
bool search_wants_labels(const Search *search, const char *labels);

#endif
