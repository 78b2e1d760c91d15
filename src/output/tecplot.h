/* Tecplot's text format as oomph-lib writes it: no header, and for each cell a zone of x y u v p
 * at five points a side. */
#pragma once

#include "output/buffer.h"
#include "output/frame.h"

void tecplot_frame(Buffer *out, const Frame *frame);
