#include "mesh/importing/gmsh_scan.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WORD = 1000 };

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static bool require(Scanner *scanner, bool condition) {
    scanner->failed |= !condition;
    return !scanner->failed;
}

static void skip_blanks(Scanner *scanner) {
    while (!scanner->failed && is_blank(*scanner->at))
        scanner->at++;
}

bool word_is(Word word, const char *text) {
    return (size_t)word.length == strlen(text) && memcmp(word.start, text, strlen(text)) == 0;
}

Word scan_word(Scanner *scanner) {
    skip_blanks(scanner);
    Word word = {scanner->at, 0};
    for (; scanner->at < scanner->end && !is_blank(*scanner->at); scanner->at++, word.length++)
        if (!require(scanner, word.length < MAX_WORD))
            break;
    return word;
}

Word scan_quoted(Scanner *scanner) {
    skip_blanks(scanner);
    if (!require(scanner, *scanner->at == '"'))
        return (Word){scanner->at, 0};
    const char *start = scanner->at + 1;
    const size_t length = strcspn(start, "\"\r\n");
    if (!require(scanner, start[length] == '"' && length < MAX_WORD))
        return (Word){start, 0};
    scanner->at = start + length + 1;
    return (Word){start, (int)length};
}

long long scan_decimal(Scanner *scanner) {
    const Word word = scan_word(scanner);
    char *end = NULL;
    const long long value = scanner->failed ? 0 : strtoll(word.start, &end, 10);
    const bool is_sound = word.length > 0 && end == scanner->at && value > LLONG_MIN;
    return require(scanner, is_sound) ? value : 0;
}

void scan_line_end(Scanner *scanner) {
    scanner->at += strspn(scanner->at, " \t\r");
    if (require(scanner, *scanner->at == '\n'))
        scanner->at++;
}

void scan_past_section(Scanner *scanner, Word section) {
    const size_t length = (size_t)section.length - 1;
    for (const char *at = scanner->at; (at = memchr(at, '$', (size_t)(scanner->end - at))); at++)
        if (strncmp(at, "$End", 4) == 0 && (size_t)(scanner->end - at) >= 4 + length &&
            memcmp(at + 4, section.start + 1, length) == 0) {
            scanner->at = at + 4 + length;
            return;
        }
    scanner->failed = true;
}

static void scan_bytes(Scanner *scanner, void *value, int count) {
    if (!require(scanner, scanner->end - scanner->at >= count))
        return;
    char *bytes = value;
    for (int k = 0; k < count; k++)
        bytes[scanner->swapped ? count - 1 - k : k] = *scanner->at++;
}

int scan_int(Scanner *scanner) {
    int32_t bytes = 0;
    if (scanner->binary)
        scan_bytes(scanner, &bytes, sizeof bytes);
    const long long value = scanner->binary ? bytes : scan_decimal(scanner);
    return require(scanner, llabs(value) <= INT_MAX) ? (int)value : 0;
}

long long scan_size(Scanner *scanner) {
    int64_t value = 0;
    if (!scanner->binary)
        value = scan_decimal(scanner);
    else if (scanner->size_bytes == sizeof value)
        scan_bytes(scanner, &value, sizeof value);
    else
        value = scan_int(scanner);
    return require(scanner, value >= 0) ? value : 0;
}

double scan_real(Scanner *scanner) {
    double value = 0;
    if (scanner->binary) {
        scan_bytes(scanner, &value, sizeof value);
    } else {
        const Word word = scan_word(scanner);
        char *end = NULL;
        value = scanner->failed ? 0 : strtod(word.start, &end);
        (void)require(scanner, word.length > 0 && end == scanner->at);
    }
    return require(scanner, isfinite(value)) ? value : 0;
}

int scan_check_count(Scanner *scanner, long long count, int least_item_bytes) {
    const long long room = (scanner->end - scanner->at) / least_item_bytes;
    return require(scanner, count >= 0 && count <= room && count <= INT_MAX) ? (int)count : 0;
}

int scan_line_number(const Scanner *scanner) {
    int line = 1;
    for (const char *at = scanner->start; at < scanner->at; at++)
        line += *at == '\n';
    return line;
}
