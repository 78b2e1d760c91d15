/* Frames and modes as the report's page reads them: JSON, with packed arrays in base 64.
 *
 * They are kept in a journal as the run goes, so the report costs no memory and covers a resumed
 * run from its start. Each entry is a label of fixed size, then the JSON. */
#pragma once

#include "output/journal.h"
#include "output/results.h"

typedef enum { PICTURE_FRAME = 'f', PICTURE_MODE = 'm' } PictureKind;

enum { PICTURE_LABEL_SIZE = 12 };

/* Each adds one entry. */
void picture_of_frame(Buffer *out, const RunInfo *info, const Frame *frame);
void picture_of_mode(Buffer *out, const RunInfo *info, int index, double growth, double frequency,
                     const Frame *real, const Frame *imaginary);

/* Where the JSON of an entry lies. A zeroed Picture comes before the first. */
typedef struct {
    PictureKind kind;
    off_t start, size;
} Picture;

/* Move on to the next entry; false, changing nothing, if no whole one follows. */
bool picture_next(const Journal *journal, Picture *picture);
