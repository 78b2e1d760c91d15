/* VTK's XML format for unstructured grids, with binary arrays in base 64. */
#pragma once

#include "output/buffer.h"
#include "output/frame.h"

void vtu_frame(Buffer *out, const Frame *frame);

/* As results_add_mode takes it. */
void vtu_mode(Buffer *out, double growth, double frequency, const Frame *real,
              const Frame *imaginary);
