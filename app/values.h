/* Numbers, lists and ranges as they are typed on the command line. */
#pragma once

#include "menisk.h"

#include <stdbool.h>

enum { MOST_VALUES = 100000 };

/* Each is true if the whole text is a finite number of that kind. */
bool read_number(const char *text, double *number);
bool read_integer(const char *text, int least, int most, int *integer);

/* A key and the values that it takes in a study, each as YAML. */
typedef struct {
    const char *key;
    char **values;
    int count;
} Axis;

/* `list` holds values and ranges, parted by commas. A range is FROM:TO:COUNT, or FROM:TO:COUNT:log
 * for equal ratios. Release the axis even after a failure. */
menisk_status axis_parse(Axis *axis, const char *list);
void axis_add_number(Axis *axis, double number);
void axis_release(Axis *axis);
