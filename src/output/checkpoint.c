#include "output/checkpoint.h"

#include "output/directory.h"
#include "output/results.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static Status write_to_disk(const char *path, const Archive *archive, Error *error) {
    Buffer bytes = {0};
    archive_encode(archive, &bytes);
    Draft draft;
    draft_start(&draft, path);
    draft_add(&draft, &bytes);
    draft_sync(&draft);
    buffer_release(&bytes);
    return draft_finish(&draft, error);
}

/* Make the new names outlast a power cut, where the file system can. */
static void sync_names(const char *directory) {
    const int file = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file < 0)
        return;
    fsync(file);
    close(file);
}

Status checkpoint_store(const char *directory, const Archive *archive, Error *error) {
    const Path next = path_format("%s/" NEXT_CHECKPOINT_FILE, directory);
    const Path newest = path_format("%s/" CHECKPOINT_FILE, directory);
    const Path previous = path_format("%s/" PREVIOUS_CHECKPOINT_FILE, directory);
    TRY(write_to_disk(next.text, archive, error));
    if ((rename(newest.text, previous.text) != 0 && errno != ENOENT) ||
        rename(next.text, newest.text) != 0)
        return file_failure(error, STATUS_WRITE_FAILED, "write", newest.text, errno);
    sync_names(directory);
    return STATUS_OK;
}

/* *archive is NULL if the file is absent or damaged. Only the latter sets *damaged. */
static Status load(const char *directory, const char *name, Archive **archive, bool *damaged,
                   Error *error) {
    const Path path = path_format("%s/%s", directory, name);
    Buffer bytes = {0};
    const int code = file_read(path.text, &bytes);
    Status status = STATUS_OK;
    *archive = NULL;
    if (code == 0) {
        status = archive_decode(bytes.bytes, bytes.size, archive, error);
        if (status != STATUS_OK)
            error_prefix(error, "%s", path.text);
        *damaged |= !*archive;
    } else if (code == EIO) {
        *damaged = true;
    } else if (code != ENOENT && code != ENOTDIR) {
        status = file_failure(error, STATUS_BAD_INPUT, "read", path.text, code);
    }
    buffer_release(&bytes);
    return status;
}

Status results_read_checkpoint(const char *directory, Archive **archive, bool *skipped,
                               Error *error) {
    *skipped = false;
    TRY(load(directory, CHECKPOINT_FILE, archive, skipped, error));
    if (!*archive)
        TRY(load(directory, PREVIOUS_CHECKPOINT_FILE, archive, skipped, error));
    if (!*archive && *skipped)
        return FAIL(error, STATUS_BAD_INPUT,
                    "cannot resume: every checkpoint in %s is cut short or damaged; use --force "
                    "to start again",
                    directory);
    return STATUS_OK;
}

Status checkpoint_drop_damaged(const char *directory, Error *error) {
    Archive *newest = NULL;
    bool damaged = false;
    TRY(load(directory, CHECKPOINT_FILE, &newest, &damaged, error));
    archive_destroy(newest);
    return damaged ? directory_remove(directory, CHECKPOINT_FILE, error) : STATUS_OK;
}
