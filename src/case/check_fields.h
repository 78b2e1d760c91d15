/* Whether the fields are where a case uses them, and what they are like at the start. Each check
 * complains to the reader. */
#pragma once

#include "case/reader.h"

/* An entry of a field's `boundaries`, which covers those that are marked. */
void check_scalar_condition(Reader *reader, const Scalar *scalar, const Node *entry,
                            const bool *boundaries);

/* An expression that is evaluated in a fluid or on a boundary; with NONE, in any. */
void check_fields_in_fluid(Reader *reader, const Expr *expr, int fluid);
void check_fields_on_boundary(Reader *reader, const Expr *expr, int boundary);

/* A monitor over a boundary. */
void warn_of_cancelled_flux(Reader *reader, const Expr *expr, int boundary);

/* All those of the problem. This also notes in it what they read. */
void check_uses_of_fields(Reader *reader);

void find_typical_values(Reader *reader);
