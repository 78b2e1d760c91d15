/* The census: the size, place and velocity of each body at a row of the trace. */
#pragma once

#include "menisk.h"
#include "solve/system.h"

/* In order of id, without the ambient gas. A zeroed census is empty. */
typedef struct {
    Arena arena;
    int count, capacity;
    menisk_body *bodies;
} Census;

/* Replace it by that of the newest state. */
Status census_take(Census *census, const System *system, Error *error);
