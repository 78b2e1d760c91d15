/* Domains built in code, and measures of their layouts. */
#pragma once

#include "mesh/domain.h"
#include "support/check.h"

enum { MAX_SKETCH_SHAPES = 8, MAX_SKETCH_STROKES = 8 };

typedef struct {
    Arena arena;
    Scope *scope;
    Domain domain;
    Layout layout;
    Mesh *mesh;
    Error error;
} Sketch;

/* A cmocka test whose state is an empty Sketch. */
#define SKETCH_TEST(test) cmocka_unit_test_setup_teardown(test, sketch_setup, sketch_teardown)
int sketch_setup(void **state);
int sketch_teardown(void **state);
void sketch_clear(Sketch *sketch);

Expr *sketch_formula(Sketch *sketch, const char *text); /* may use s */
Expr *sketch_number(Sketch *sketch, double value);

Shape *sketch_rectangle(Sketch *sketch, const char *name, int fluid, Vec2 low, Vec2 high);
Shape *sketch_ellipse(Sketch *sketch, const char *name, int fluid, Vec2 center, Vec2 radii);
Shape *sketch_circle(Sketch *sketch, const char *name, int fluid, Vec2 center, double radius);

/* Strokes are added to the newest outline. */
void sketch_outline(Sketch *sketch, const char *name, int fluid);
void sketch_line(Sketch *sketch, const char *name, int count, const Vec2 *vertices);
void sketch_curve(Sketch *sketch, const char *name, const char *x, const char *y, Vec2 range);
void sketch_table(Sketch *sketch, const char *name, int count, const Vec2 *points);

/* These fail the test unless the result is made and sound. */
const Layout *sketch_layout(Sketch *sketch);
const Mesh *sketch_mesh(Sketch *sketch, const MeshRules *rules);

/* The message with which the domain, or without rules its layout, is refused as bad input. */
const char *sketch_refusal(Sketch *sketch, const MeshRules *rules);

double region_area(const Layout *layout, int region);
int boundary_named(const Layout *layout, const char *name);
double boundary_length(const Layout *layout, const char *name); /* of its wet pieces */
