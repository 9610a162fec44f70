#include "server/store/sqlite/wal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "server/base/date.h"
#include "server/base/log.h"

enum { WRITE_VERSION_OFFSET = 18, WAL_WRITE_VERSION = 2 /* in SQLite's header */ };

static const char MARK_ATTRIBUTE[] = "user.cleave.database";

typedef struct Path {
    char text[PATH_MAX + 64];
} Path;

/* A new file often gets the inode of one that was just deleted, but not its time of birth. */
typedef struct Identity {
    uint64_t inode;
    int64_t birth_seconds;
    int64_t birth_nanoseconds;
} Identity;

/* A copy of the whole folder may take the mark along. It is then on another log, and void. */
typedef struct Mark {
    Identity log;
    Identity database;
} Mark;

static Path beside(const char *path, const char *suffix) {
    Path joined;
    snprintf(joined.text, sizeof joined.text, "%s%s", path, suffix);
    return joined;
}

static bool identify(const char *path, Identity *identity) {
    struct statx status;
    if (statx(AT_FDCWD, path, 0, STATX_INO | STATX_BTIME, &status) != 0 ||
        !(status.stx_mask & STATX_BTIME)) {
        return false;
    }
    *identity = (Identity){status.stx_ino, status.stx_btime.tv_sec, status.stx_btime.tv_nsec};
    return true;
}

static bool is_same(Identity a, Identity b) {
    return a.inode == b.inode && a.birth_seconds == b.birth_seconds &&
           a.birth_nanoseconds == b.birth_nanoseconds;
}

static bool make_mark(const char *path, Mark *mark) {
    return identify(beside(path, "-wal").text, &mark->log) && identify(path, &mark->database);
}

static bool is_marked_for_another(const char *path) {
    Mark then;
    Mark now;
    return getxattr(beside(path, "-wal").text, MARK_ATTRIBUTE, &then, sizeof then) == sizeof then &&
           make_mark(path, &now) && is_same(then.log, now.log) &&
           !is_same(then.database, now.database);
}

bool wal_is_off(int descriptor) {
    unsigned char version = 0;
    return pread(descriptor, &version, 1, WRITE_VERSION_OFFSET) >= 0 &&
           version != WAL_WRITE_VERSION;
}

bool wal_exists(const char *path) {
    return access(beside(path, "-wal").text, F_OK) == 0;
}

bool wal_is_stale(const char *path, int descriptor) {
    return wal_exists(path) && (wal_is_off(descriptor) || is_marked_for_another(path));
}

void wal_mark(const char *path) {
    Mark mark;
    if (make_mark(path, &mark)) {
        setxattr(beside(path, "-wal").text, MARK_ATTRIBUTE, &mark, sizeof mark, 0);
    }
}

/* A log that is not empty is kept, since it may hold the last commits of the old file. The index
 * goes too, because a daemon on the old file may still be using it. */
bool wal_set_aside(const char *path) {
    Path log = beside(path, "-wal");
    Path aside;
    snprintf(aside.text, sizeof aside.text, "%s-stale-wal-%lld", path, (long long)date_now());
    struct stat status;
    bool is_empty = stat(log.text, &status) == 0 && status.st_size == 0;
    if ((unlink(beside(path, "-shm").text) != 0 && errno != ENOENT) ||
        (is_empty ? unlink(log.text) : rename(log.text, aside.text)) != 0) {
        log_line("%s belongs to an earlier database, and cannot be set aside: %s", log.text,
                 strerror(errno));
        return false;
    }
    if (!is_empty) {
        log_line("%s belongs to an earlier database, and was set aside as %s", log.text,
                 aside.text);
    }
    return true;
}
