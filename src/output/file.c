#include "output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

Path path_format(const char *format, ...) {
    Path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text)
        path.text[0] = '\0';
    va_end(arguments);
    return path;
}

Status file_failure(Error *error, Status status, const char *verb, const char *path, int code) {
    char cause[256] = "unknown error";
    strerror_r(code, cause, sizeof cause);
    error_set(error, "cannot %s %s: %s", verb, path, code == ENOMEM ? "out of memory" : cause);
    errno = code;
    return code == ENOMEM ? STATUS_NO_MEMORY : status;
}

int file_write_at(int file, const void *bytes, size_t count, off_t offset) {
    for (size_t done = 0; done < count;) {
        const ssize_t more =
            pwrite(file, (const char *)bytes + done, count - done, offset + (off_t)done);
        if (more > 0)
            done += (size_t)more;
        else if (more == 0 || errno != EINTR)
            return more == 0 ? ENOSPC : errno;
    }
    return 0;
}

int file_read_at(int file, void *bytes, size_t count, off_t offset) {
    for (size_t done = 0; done < count;) {
        const ssize_t more = pread(file, (char *)bytes + done, count - done, offset + (off_t)done);
        if (more > 0)
            done += (size_t)more;
        else if (more == 0 || errno != EINTR)
            return more == 0 ? ENODATA : errno;
    }
    return 0;
}

static int read_all(int file, Buffer *contents) {
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return errno;
    void *room = buffer_extend(contents, (size_t)facts.st_size);
    return room ? file_read_at(file, room, (size_t)facts.st_size, 0) : ENOMEM;
}

int file_read(const char *path, Buffer *contents) {
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return errno;
    const int code = read_all(file, contents);
    close(file);
    return code;
}

void draft_start(Draft *draft, const char *path) {
    *draft = (Draft){.path = path, .part = path_format("%s" DRAFT_SUFFIX, path), .file = -1};
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) { /* never replace a device */
        draft->code = S_ISDIR(facts.st_mode) ? EISDIR : ENOTSUP;
        return;
    }
    draft->file =
        open(draft->part.text, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (draft->file < 0)
        draft->code = errno;
}

void draft_add(Draft *draft, const Buffer *contents) {
    if (draft->code)
        return;
    draft->code = contents->failed
                      ? ENOMEM
                      : file_write_at(draft->file, contents->bytes, contents->size, draft->size);
    draft->size += (off_t)contents->size;
}

void draft_sync(Draft *draft) {
    if (!draft->code && fdatasync(draft->file) != 0 && errno != EINVAL)
        draft->code = errno;
}

Status draft_finish(Draft *draft, Error *error) {
    if (draft->file >= 0) {
        if (close(draft->file) != 0 && !draft->code)
            draft->code = errno;
        if (!draft->code && rename(draft->part.text, draft->path) != 0)
            draft->code = errno;
        if (draft->code)
            unlink(draft->part.text);
    }
    return draft->code ? file_failure(error, STATUS_WRITE_FAILED, "write", draft->path, draft->code)
                       : STATUS_OK;
}

Status file_write(const char *path, const Buffer *contents, Error *error) {
    Draft draft;
    draft_start(&draft, path);
    draft_add(&draft, contents);
    return draft_finish(&draft, error);
}
