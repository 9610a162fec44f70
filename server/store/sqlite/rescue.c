#include "server/store/sqlite/rescue.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/date.h"
#include "server/base/log.h"
#include "server/store/sqlite/wal.h"
#include "solver/support/clock.h"

enum { PATH_SIZE = PATH_MAX + 32, CAUSE_SIZE = 128 };

/* A try may write gigabytes before it fails, so the rest after it grows with its length. */
static const double MIN_REST_SECONDS = 1;
static const double REST_FACTOR = 10;

enum { DATABASE_FILE, LOG_FILE, INDEX_FILE, FILE_COUNT };

typedef struct File {
    char path[PATH_SIZE];
    ino_t inode; /* 0 if it never existed, as the index does not on a full disk */
} File;

typedef enum Saved { NOT_SAVED, SAVED_IN_DATABASE, SAVED_IN_COPY } Saved;

struct Rescue {
    sqlite3 *database;
    int descriptor;
    File files[FILE_COUNT];
    bool is_overwritten; /* which leaves nothing to save */
    bool has_lost_files;

    /* Since the loss. */
    Saved saved;
    double due;
    char cause[CAUSE_SIZE]; /* of the last failure in the log */
};

static ino_t inode_at(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? status.st_ino : 0;
}

static bool is_in_place(const File *file) {
    return file->inode == 0 || inode_at(file->path) == file->inode;
}

Rescue *rescue_create(sqlite3 *database, int descriptor) {
    static const char *const suffixes[FILE_COUNT] = {"", "-wal", "-shm"};
    Rescue *rescue = malloc(sizeof *rescue);
    if (!rescue) {
        return NULL;
    }
    *rescue = (Rescue){.database = database, .descriptor = descriptor};
    for (int k = 0; k < FILE_COUNT; k++) {
        File *file = &rescue->files[k];
        snprintf(file->path, PATH_SIZE, "%s%s", sqlite3_db_filename(database, "main"), suffixes[k]);
        file->inode = inode_at(file->path);
    }
    return rescue;
}

/* As by `cp`. From then on, a checkpoint would corrupt what the file holds. */
static bool is_overwritten(Rescue *rescue) {
    if (!rescue->is_overwritten && wal_is_off(rescue->descriptor)) {
        rescue->is_overwritten = true;
        sqlite3_db_config(rescue->database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
        log_line("%s was overwritten: nothing is stored until the daemon is started again",
                 rescue->files[DATABASE_FILE].path);
    }
    return rescue->is_overwritten;
}

bool rescue_check_files(Rescue *rescue) {
    const File *file = rescue->files;
    while (file < rescue->files + FILE_COUNT && is_in_place(file)) {
        file++;
    }
    bool is_lost = file < rescue->files + FILE_COUNT;
    if (is_lost && !rescue->has_lost_files) {
        log_line("%s was deleted, moved or replaced: nothing is stored until it is back or the "
                 "daemon is started again",
                 file->path);
        rescue->saved = NOT_SAVED;
        rescue->due = 0;
        rescue->cause[0] = '\0';
    }
    rescue->has_lost_files = is_lost;
    return !is_overwritten(rescue) && !is_lost;
}

/* The database file may be lost in its turn, after the jobs were saved in it. */
static bool is_needed(const Rescue *rescue) {
    return rescue->has_lost_files && !rescue->is_overwritten && rescue->saved != SAVED_IN_COPY &&
           (rescue->saved == NOT_SAVED || !is_in_place(&rescue->files[DATABASE_FILE]));
}

static void sync_folder_of(char *path) {
    int folder = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

/* The next three return NULL, or the cause of their failure. */
static const char *vacuum_into(sqlite3 *database, const char *path) {
    char *sql = sqlite3_mprintf("VACUUM INTO %Q", path);
    int code = sql ? sqlite3_exec(database, sql, NULL, NULL, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return code == SQLITE_OK ? NULL : sqlite3_errstr(code);
}

/* A copy gets its name only once it is whole and on disk. */
static const char *copy_beside(sqlite3 *database, const char *path) {
    char partial[PATH_SIZE + 32];
    char whole[PATH_SIZE + 32];
    snprintf(partial, sizeof partial, "%s-partial-XXXXXX", path);
    snprintf(whole, sizeof whole, "%s-rescued-%lld", path, (long long)date_now() / 1000);
    int file = mkostemp(partial, O_CLOEXEC);
    if (file < 0) {
        return strerror(errno);
    }
    const char *cause = vacuum_into(database, partial);
    if (!cause && (fsync(file) != 0 || rename(partial, whole) != 0)) {
        cause = strerror(errno);
    }
    close(file);
    if (cause) {
        unlink(partial);
        return cause;
    }
    sync_folder_of(partial);
    log_line("all jobs were copied to %s: restore it as a backup", whole);
    return NULL;
}

/* The last resort, since the folder for temporary files is often on another disk. */
static const char *copy_elsewhere(sqlite3 *database) {
    const char *temporary = getenv("TMPDIR");
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/cleave-XXXXXX", temporary ? temporary : P_tmpdir);
    if (!mkdtemp(folder)) {
        return strerror(errno);
    }
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/cleave.db", folder);
    const char *cause = copy_beside(database, path);
    if (cause) {
        rmdir(folder);
    }
    return cause;
}

/* The checkpoint also completes a file that was moved away, and leaves no page in the log that
 * could be laid over a file which took its place. */
static void save(Rescue *rescue) {
    const File *file = &rescue->files[DATABASE_FILE];
    int code =
        sqlite3_wal_checkpoint_v2(rescue->database, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    if (code == SQLITE_OK && is_in_place(file)) {
        log_line("all jobs were written to %s", file->path);
        rescue->saved = SAVED_IN_DATABASE;
        return;
    }
    const char *cause = copy_beside(rescue->database, file->path);
    rescue->saved = cause ? NOT_SAVED : SAVED_IN_COPY;
    if (cause && strcmp(cause, rescue->cause) != 0) {
        snprintf(rescue->cause, sizeof rescue->cause, "%s", cause);
        log_line("the jobs cannot be saved beside %s: %s; do not stop the daemon, which has the "
                 "only copy and keeps trying",
                 file->path, cause);
    }
}

double rescue_try(Rescue *rescue) {
    double start = clock_now();
    if (is_needed(rescue) && start >= rescue->due) {
        save(rescue);
        double rest = fmax(MIN_REST_SECONDS, REST_FACTOR * (clock_now() - start));
        rescue->due = rescue->saved == NOT_SAVED ? clock_now() + rest : 0;
    }
    return is_needed(rescue) ? rescue->due : INFINITY;
}

bool rescue_finish(Rescue *rescue) {
    rescue_check_files(rescue);
    rescue->due = 0;
    if (isinf(rescue_try(rescue))) {
        return !rescue->is_overwritten;
    }
    const char *cause = copy_elsewhere(rescue->database);
    if (cause) {
        log_line("the jobs of %s are lost, since TMPDIR cannot take them either: %s",
                 rescue->files[DATABASE_FILE].path, cause);
    }
    return false;
}
