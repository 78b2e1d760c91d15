#include "support/folder.h"

#include "output/crc.h"
#include "support/check.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int folder_create(void **state) {
    const char *parent = getenv("TMPDIR");
    Path path = path_format("%s/menisk-test-XXXXXX", parent ? parent : "/tmp");
    *state = mkdtemp(path.text) ? strdup(path.text) : NULL;
    return *state ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

int folder_remove(void **state) {
    const int result = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}

bool folder_has(const char *folder, const char *name) {
    const Path path = path_format("%s/%s", folder, name);
    return access(path.text, F_OK) == 0;
}

void folder_write(const char *folder, const char *name, const char *text) {
    const Path path = path_format("%s/%s", folder, name);
    Buffer contents = {0};
    Error error;
    buffer_text(&contents, text);
    assert_ok(file_write(path.text, &contents, &error), &error);
    buffer_release(&contents);
}

Buffer folder_read(const char *folder, const char *name) {
    const Path path = path_format("%s/%s", folder, name);
    Buffer contents = {0};
    assert_int_equal(file_read(path.text, &contents), 0);
    return contents;
}

int folder_count(const char *folder, const char *name, const char *text) {
    Buffer contents = folder_read(folder, name);
    const size_t length = strlen(text);
    int count = 0;
    for (size_t k = 0; k + length <= contents.size; k++)
        count += contents.bytes[k] == *text && memcmp(contents.bytes + k, text, length) == 0;
    buffer_release(&contents);
    return count;
}

uint32_t folder_digest(const char *folder) {
    DIR *listing = opendir(folder);
    uint32_t digest = 0;
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        if (entry->d_name[0] == '.' || strncmp(entry->d_name, "checkpoint", 10) == 0)
            continue;
        const Path path = path_format("%s/%s", folder, entry->d_name);
        Buffer contents = {0};
        buffer_text(&contents, entry->d_name);
        const bool is_file = file_read(path.text, &contents) == 0;
        digest += is_file ? crc_extend(0, contents.bytes, contents.size) : folder_digest(path.text);
        buffer_release(&contents);
    }
    if (listing)
        closedir(listing);
    return digest;
}
