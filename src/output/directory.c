#include "output/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *folder, *stem, *extension;
} series_forms[] = {[SERIES_VTU] = {"frames", "frame_", "vtu"},
                    [SERIES_TECPLOT] = {"frames", "frame_", "dat"},
                    [SERIES_OUTLINE] = {"frames", "outline_", "csv"},
                    [SERIES_MODE] = {"modes", "mode_", "vtu"}};

Path series_name(Series series, int number) {
    return path_format("%s/%s%05d.%s", series_forms[series].folder, series_forms[series].stem,
                       number, series_forms[series].extension);
}

static Status make_folder(const char *path, Error *error) {
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        return file_failure(error, STATUS_WRITE_FAILED, "create the directory", path, errno);
    return STATUS_OK;
}

Status series_write(const char *directory, Series series, int number, const Buffer *contents,
                    Error *error) {
    const Path folder = path_format("%s/%s", directory, series_forms[series].folder);
    const Path name = series_name(series, number);
    const Path path = path_format("%s/%s", directory, name.text);
    TRY(make_folder(folder.text, error));
    return file_write(path.text, contents, error);
}

Status directory_make(const char *directory, Path *absolute, Error *error) {
    if (!*directory)
        return FAIL(error, STATUS_BAD_INPUT, "the name of the output directory is empty");
    for (const char *slash = directory; (slash = strchr(slash + 1, '/'));) {
        const Path parent = path_format("%.*s", (int)(slash - directory), directory);
        mkdir(parent.text, 0777); /* a failure that matters shows below */
    }
    TRY(make_folder(directory, error));
    struct stat facts;
    if (!realpath(directory, absolute->text) || stat(directory, &facts) != 0)
        return file_failure(error, STATUS_WRITE_FAILED, "write to", directory, errno);
    if (!S_ISDIR(facts.st_mode))
        return file_failure(error, STATUS_WRITE_FAILED, "write to", directory, ENOTDIR);
    return STATUS_OK;
}

bool directory_is_empty(const char *directory) {
    DIR *listing = opendir(directory);
    if (!listing)
        return false;
    bool empty = true;
    for (const struct dirent *entry; empty && (entry = readdir(listing));)
        empty = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
    closedir(listing);
    return empty;
}

/* A file system that has no locks may do without. */
bool directory_lock(const char *directory, int *lock) {
    *lock = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return *lock < 0 || flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void directory_unlock(int lock) {
    if (lock < 0)
        return;
    flock(lock, LOCK_UN); /* or a forked child would keep it */
    close(lock);
}

Status directory_remove(const char *directory, const char *name, Error *error) {
    const Path path = path_format("%s/%s", directory, name);
    if (unlink(path.text) != 0 && errno != ENOENT)
        return file_failure(error, STATUS_WRITE_FAILED, "remove", path.text, errno);
    return STATUS_OK;
}

/* Whether `name` is a draft of the series, or one of its files from number `count` on. */
static bool is_surplus(Series series, const char *name, int count) {
    const char *digits = strpbrk(name, "0123456789");
    const long number = digits ? strtol(digits, NULL, 10) : -1;
    if (number < 0 || number > INT_MAX)
        return false;
    const Path own = series_name(series, (int)number);
    const size_t length = strlen(own.text);
    return strncmp(name, own.text, length) == 0 &&
           (name[length] ? strcmp(name + length, DRAFT_SUFFIX) == 0 : number >= count);
}

static Status prune_series(const char *directory, Series series, int count, Error *error) {
    const Path folder = path_format("%s/%s", directory, series_forms[series].folder);
    DIR *listing = opendir(folder.text);
    if (!listing)
        return errno == ENOENT || errno == ENOTDIR
                   ? STATUS_OK
                   : file_failure(error, STATUS_WRITE_FAILED, "list", folder.text, errno);
    Status status = STATUS_OK;
    bool removed = false;
    for (const struct dirent *entry; status == STATUS_OK && (entry = readdir(listing));) {
        const Path name = path_format("%s/%s", series_forms[series].folder, entry->d_name);
        if (!is_surplus(series, name.text, count))
            continue;
        status = directory_remove(directory, name.text, error);
        removed = true;
    }
    closedir(listing);
    if (removed)
        rmdir(folder.text); /* which fails unless it is now empty */
    return status;
}

Status directory_prune(const char *directory, int frame_count, int mode_count, Error *error) {
    TRY(directory_remove(directory, REPORT_FILE DRAFT_SUFFIX, error));
    TRY(directory_remove(directory, NEXT_CHECKPOINT_FILE DRAFT_SUFFIX, error));
    TRY(directory_remove(directory, NEXT_CHECKPOINT_FILE, error));
    TRY(prune_series(directory, SERIES_VTU, frame_count, error));
    TRY(prune_series(directory, SERIES_TECPLOT, frame_count, error));
    TRY(prune_series(directory, SERIES_OUTLINE, frame_count, error));
    return prune_series(directory, SERIES_MODE, mode_count, error);
}

Status directory_clear(const char *directory, Error *error) {
    /* Checkpoints go first, so that a kill leaves none without the results that it counts on. */
    static const char *const names[] = {
        PREVIOUS_CHECKPOINT_FILE, CHECKPOINT_FILE, TRACE_FILE,   BODY_FILE,  EVENT_FILE,
        FRAME_INDEX_FILE,         EIGENVALUE_FILE, PICTURE_FILE, REPORT_FILE};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++)
        TRY(directory_remove(directory, names[k], error));
    return directory_prune(directory, 0, 0, error);
}
