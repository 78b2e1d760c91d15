/* The words and numbers of a Gmsh file, which holds them as text or as bytes.
 *
 * A read that fails gives 0 and sets `failed`, so a run of reads needs one check. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start, *at, *end; /* a 0 follows the end */
    bool binary;
    bool swapped;   /* the bytes of numbers are in the reverse of our order */
    int size_bytes; /* of the writer's size_t: 4 or 8 */
    bool failed;
} Scanner;

typedef struct {
    const char *start;
    int length;
} Word;

bool word_is(Word word, const char *text);

/* These read text in either kind of file. At the end of the file a word is empty. */
Word scan_word(Scanner *scanner);
Word scan_quoted(Scanner *scanner);
long long scan_decimal(Scanner *scanner);
void scan_line_end(Scanner *scanner);

/* Move past the word that ends a section: "$EndNodes" for "$Nodes". */
void scan_past_section(Scanner *scanner, Word section);

int scan_int(Scanner *scanner);
long long scan_size(Scanner *scanner);
double scan_real(Scanner *scanner); /* finite; the thread's locale must be "C" */

/* A count of items that are still to come; it fails if the file is too short to hold them. */
int scan_check_count(Scanner *scanner, long long count, int least_item_bytes);

int scan_line_number(const Scanner *scanner);
