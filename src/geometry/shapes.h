/* Shapes as a case gives them, and the layout that painting them makes. */
#pragma once

#include "geometry/layout.h"
#include "geometry/values.h"

typedef enum { STROKE_LINE, STROKE_CURVE, STROKE_POINTS } StrokeKind;

/* One link of an outline. */
typedef struct {
    StrokeKind kind;
    const char *name; /* NULL takes the shape's */
    Source source;
    int count;          /* of vertices or points */
    ExprPair *vertices; /* line */
    ExprPair formula;   /* curve: x(s), y(s) */
    Expr *s[2];
    Vec2 *points;    /* a spline; closed if the last repeats the first, or if it stands alone */
    Expr *smoothing; /* how far the spline may pass from its points; NULL for 0 */
} Stroke;

typedef enum { SHAPE_RECTANGLE, SHAPE_CIRCLE, SHAPE_ELLIPSE, SHAPE_OUTLINE } ShapeKind;

typedef struct {
    ShapeKind kind;
    const char *name; /* or NULL */
    int fluid;        /* NONE for a hole */
    bool still;       /* its fluid has no flow */
    Source source;
    Expr *x[2], *y[2]; /* rectangle */
    ExprPair center;   /* circle and ellipse */
    ExprPair radii;    /* a circle has its radius in both */
    Expr *angle;       /* ellipse, in degrees anticlockwise; may be NULL */
    Expr *segments;    /* circle; NULL unless it is a polygon */
    int stroke_count;
    Stroke *strokes;
    int first_sense; /* 1 or -1 if it is settled which way the first stroke is traced; or else 0 */
} Shape;

/* Paint the shapes at t = 0 and the parameters' current values. `horizon` is for track_attach.
 * Region k is what shows of shape k. The boundaries are the names that the shapes offer, whether or
 * not any of each still shows. */
Status shapes_layout(Arena *arena, const Shape *shapes, int count, double horizon, Layout *layout,
                     Error *error);
