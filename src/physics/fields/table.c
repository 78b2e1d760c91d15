#include "physics/fields/table.h"

#define ADDRESS(row) &(row),
static const Field *const rows[] = {EACH_FIELD(ADDRESS)};

const FieldTable field_table = {sizeof rows / sizeof *rows, rows};
