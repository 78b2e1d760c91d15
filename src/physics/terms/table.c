#include "physics/terms/table.h"

#define ADDRESS(row) &(row),
static const Term *const rows[] = {EACH_TERM(ADDRESS)};
_Static_assert(sizeof rows / sizeof *rows <= MAX_TERM_ROWS, "too many terms");

const TermTable term_table = {sizeof rows / sizeof *rows, rows};
