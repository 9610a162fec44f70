#include "server/store/sqlite/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "solver/support/numbers.h"

enum {
    PAGE_BYTES = 4096,
    ALLOCATION_STEP = 64 << 10,
    AMPLE_BYTES = 1 << 20,
    RESERVE_BYTES = 4 << 20, /* enough to delete a job of gigabytes */
    RESERVE_SHARE = 8,       /* of a small file system, it takes one part in so many */
    PATH_SIZE = PATH_MAX + 32,
};

struct Disk {
    sqlite3 *database;
    int descriptor;
    char reserve_path[PATH_SIZE];
    int64_t allocated; /* bytes that the database is known to have room for */
    bool lacks_reserve;
};

/* Step by step, so that a disk with less room gives what it has. */
static void fill_reserve(const Disk *disk) {
    struct statvfs system;
    if (fstatvfs(disk->descriptor, &system) != 0) {
        return;
    }
    int64_t size =
        min_i64(RESERVE_BYTES, (int64_t)(system.f_blocks * system.f_frsize) / RESERVE_SHARE);
    int file = open(disk->reserve_path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    if (file < 0) {
        return;
    }
    int64_t filled = lseek(file, 0, SEEK_END);
    while (filled < size && posix_fallocate(file, filled, ALLOCATION_STEP) == 0) {
        filled += ALLOCATION_STEP;
    }
    close(file);
}

Disk *disk_create(sqlite3 *database, int descriptor) {
    Disk *disk = calloc(1, sizeof *disk);
    if (!disk) {
        return NULL;
    }
    disk->database = database;
    disk->descriptor = descriptor;
    snprintf(disk->reserve_path, PATH_SIZE, "%s-reserve", sqlite3_db_filename(database, "main"));
    fill_reserve(disk);
    return disk;
}

bool disk_is_nearly_full(const Disk *disk) {
    struct statvfs system;
    return fstatvfs(disk->descriptor, &system) == 0 && system.f_blocks > 0 &&
           (geteuid() == 0 ? system.f_bfree : system.f_bavail) * system.f_frsize < AMPLE_BYTES;
}

bool disk_allocate(Disk *disk, int64_t pages) {
    int64_t size = pages * PAGE_BYTES;
    struct stat status;
    if (size <= disk->allocated || fstat(disk->descriptor, &status) != 0) {
        return true;
    }
    if (size > status.st_size) {
        size += ALLOCATION_STEP;
        int64_t from = max_i64(status.st_size, disk->allocated);
        if (fallocate(disk->descriptor, FALLOC_FL_KEEP_SIZE, from, size - from) != 0 &&
            (errno == ENOSPC || errno == EDQUOT)) {
            return false;
        }
    }
    disk->allocated = size;
    return true;
}

void disk_note_checkpoint(Disk *disk) {
    disk->allocated = 0;
}

bool disk_release_reserve(Disk *disk) {
    struct stat status;
    bool released = stat(disk->reserve_path, &status) == 0 && status.st_size > 0 &&
                    truncate(disk->reserve_path, 0) == 0;
    disk->lacks_reserve |= released;
    return released;
}

/* The log has grown into the reserve's room, and gives it back by being emptied. */
void disk_restore_reserve(Disk *disk) {
    if (disk->lacks_reserve) {
        sqlite3_wal_checkpoint_v2(disk->database, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
        disk_note_checkpoint(disk);
        fill_reserve(disk);
        disk->lacks_reserve = false;
    }
}
