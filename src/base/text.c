#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { UTF8_PER_BYTE = 3, DOS_END_OF_FILE = 0x1A };

/* First bytes of sequences that iconv passes as UTF-8, but that no character has. */
static const char beyond_unicode[] = "\xF5\xF6\xF7\xF8\xF9\xFA\xFB\xFC\xFD";

/* A byte-order mark names a wide encoding. So do the zero bytes of an ASCII first character. */
static const char *wide_encoding(const char *bytes, size_t size) {
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || !bytes[1]))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(bytes, "\xFE\xFF", 2) == 0 || !bytes[0]))
        return "UTF-16BE";
    return NULL;
}

static bool is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

/* Bytes that are not of the encoding are taken one by one in the fallback, if there is one. False
 * if that fails too, or if they hold a zero character. */
static bool convert(const char *encoding, const char *fallback, const char *bytes, size_t size,
                    char *text) {
    iconv_t first = iconv_open("UTF-8", encoding);
    iconv_t second = iconv_open("UTF-8", fallback ? fallback : encoding);
    char *in = (char *)bytes;
    char *out = text;
    size_t room = UTF8_PER_BYTE * size;
    bool sound = is_open(first) && is_open(second);
    while (sound && iconv(first, &in, &size, &out, &room) == (size_t)-1) {
        size_t one = 1;
        sound = fallback && iconv(second, &in, &one, &out, &room) != (size_t)-1;
        size--;
    }
    if (is_open(first))
        (void)iconv_close(first);
    if (is_open(second))
        (void)iconv_close(second);
    return sound && strlen(text) == (size_t)(out - text) && !strpbrk(text, beyond_unicode);
}

static bool copy_ascii(const char *bytes, size_t size, char *text) {
    for (size_t k = 0; k < size; k++)
        if (!bytes[k] || (unsigned char)bytes[k] >= 0x80)
            return false;
    memcpy(text, bytes, size);
    return true;
}

static void tidy(char *text) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\xEF' && strncmp(in, "\uFEFF", 3) == 0)
            in += 2;
        else if (*in == '\r' && in[1] != '\n')
            *out++ = '\n';
        else if (*in != '\r' && (*in != DOS_END_OF_FILE || in[1]))
            *out++ = *in;
    }
    *out = '\0';
}

Status text_decode(Arena *arena, const char *name, const char *bytes, size_t size, char **text,
                   Error *error) {
    *text = arena_alloc(arena, size + 1, UTF8_PER_BYTE);
    if (!*text)
        return FAIL_MEMORY(error);
    const char *wide = wide_encoding(bytes, size);
    const bool decoded = wide ? convert(wide, NULL, bytes, size, *text)
                              : copy_ascii(bytes, size, *text) ||
                                    convert("UTF-8", "WINDOWS-1252", bytes, size, *text);
    if (!decoded)
        return FAIL(error, STATUS_BAD_INPUT,
                    "%s: this is not a text file in a known encoding; save it as UTF-8 text", name);
    tidy(*text);
    return STATUS_OK;
}

static Status refuse_file(const char *path, int cause, Error *error) {
    if (cause == ENOMEM)
        return FAIL_MEMORY(error);
    char reason[128] = "";
    (void)strerror_r(cause, reason, sizeof reason);
    return FAIL(error, STATUS_BAD_INPUT, "cannot read %s: %s", path, reason);
}

/* The file may be a pipe, so its size is not asked for. */
static Status read_bytes(const char *path, char *bytes, size_t *size, Error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return refuse_file(path, errno, error);
    *size = fread(bytes, 1, *size, file);
    const Status status = ferror(file) ? refuse_file(path, errno, error) : STATUS_OK;
    (void)fclose(file);
    return status;
}

Status text_load(Arena *arena, const char *path, int megabytes, char **text, Error *error) {
    const size_t limit = (size_t)megabytes * MEGABYTE;
    size_t size = limit + 1;
    char *bytes = malloc(size);
    if (!bytes)
        return FAIL_MEMORY(error);
    Status status = read_bytes(path, bytes, &size, error);
    if (status == STATUS_OK && size > limit)
        status = FAIL(error, STATUS_BAD_INPUT, "%s: the file is larger than the limit of %d MB",
                      path, megabytes);
    if (status == STATUS_OK)
        status = text_decode(arena, path, bytes, size, text, error);
    free(bytes);
    return status;
}

char *text_next_line(char **rest) {
    char *line = *rest;
    if (!line)
        return NULL;
    *rest = strchr(line, '\n');
    if (*rest)
        *(*rest)++ = '\0';
    return line;
}
