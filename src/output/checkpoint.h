/* The two checkpoints of a directory: the newest, and the one before it.
 * results_read_checkpoint reads them. */
#pragma once

#include "output/archive.h"

/* At every moment, and after any failure, the newest completed checkpoint is on the disk. */
Status checkpoint_store(const char *directory, const Archive *archive, Error *error);

/* Remove the newest if it is damaged, or the next to be stored would put it over the sound one. */
Status checkpoint_drop_damaged(const char *directory, Error *error);
