#define _GNU_SOURCE /* for F_OFD_SETLK */
#include "output/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Status cannot_write(const Journal *journal, int code, Error *error) {
    return file_failure(error, STATUS_WRITE_FAILED, "write", journal->path.text, code);
}

void journal_init(Journal *journal, const char *directory, const char *name, const char *footer) {
    *journal = (Journal){path_format("%s/%s", directory, name), footer, -1, 0};
}

/* A lock belongs to the open file, and not to the process, so it also keeps out a second handle and
 * outlasts a host's own use of the file. */
static int set_lock(int file, short type) {
    const struct flock lock = {.l_type = type, .l_whence = SEEK_SET};
    return fcntl(file, F_OFD_SETLK, &lock) == 0 ? 0 : errno;
}

void journal_close(Journal *journal) {
    if (journal->file >= 0) {
        set_lock(journal->file, F_UNLCK); /* or a forked child would keep it */
        close(journal->file);
    }
    journal->file = -1;
}

/* A file system that has no locks may do without. */
static bool open_and_lock(Journal *journal, int flags) {
    journal->file = open(journal->path.text, flags | O_RDWR | O_CLOEXEC, 0666);
    const int code = journal->file >= 0 ? set_lock(journal->file, F_WRLCK) : 0;
    if (code == EAGAIN || code == EACCES) {
        journal_close(journal);
        errno = EBUSY;
    }
    return journal->file >= 0;
}

bool journal_is_busy(const Journal *journal) {
    struct flock lock = {.l_type = F_RDLCK, .l_whence = SEEK_SET};
    const int file = open(journal->path.text, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return false;
    const bool busy = fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(file);
    return busy;
}

Status journal_open(Journal *journal, Error *error) {
    struct stat facts;
    if (!open_and_lock(journal, 0) || fstat(journal->file, &facts) != 0)
        return errno == ENOENT ? STATUS_OK : cannot_write(journal, errno, error);
    journal->size = facts.st_size;
    return STATUS_OK;
}

/* Needs no new space, so it also works on a full disk. */
static int cut(Journal *journal, off_t size) {
    journal->size = size;
    if (journal->file < 0)
        return 0;
    if (size == 0) {
        journal_close(journal);
        return unlink(journal->path.text) == 0 ? 0 : errno;
    }
    const size_t footer_size = strlen(journal->footer);
    if (ftruncate(journal->file, size + (off_t)footer_size) != 0)
        return errno;
    return file_write_at(journal->file, journal->footer, footer_size, size);
}

Status journal_cut(Journal *journal, off_t size, Error *error) {
    const int code = cut(journal, size);
    return code ? cannot_write(journal, code, error) : STATUS_OK;
}

Status journal_append(Journal *journal, Buffer *entry, Error *error) {
    const off_t larger = journal->size + (off_t)entry->size;
    buffer_text(entry, journal->footer);
    if (entry->failed)
        return FAIL_MEMORY(error);
    if (journal->file < 0 && !open_and_lock(journal, O_CREAT | O_EXCL))
        return cannot_write(journal, errno, error);
    const int code = file_write_at(journal->file, entry->bytes, entry->size, journal->size);
    if (code) {
        cut(journal, journal->size);
        return cannot_write(journal, code, error);
    }
    journal->size = larger;
    return STATUS_OK;
}

Status journal_sync(const Journal *journal, Error *error) {
    if (journal->file >= 0 && fdatasync(journal->file) != 0 && errno != EINVAL)
        return cannot_write(journal, errno, error);
    return STATUS_OK;
}
