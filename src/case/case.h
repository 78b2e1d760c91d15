/* A case whose keys have been checked and whose names are bound to numbers. */
#pragma once

#include "fem/element.h"
#include "mesh/domain.h"
#include "physics/problem.h"

/* Limits that the case leaves out are 0, and then follow the problem's scale. */
typedef struct {
    bool enabled;
    double max_error, min_error, min_area, max_area;
    int every, max_elements;
} AdaptKeys;

static inline bool adapt_limits_errors(const AdaptKeys *keys) {
    return keys->max_error > 0 || keys->min_error > 0;
}

typedef enum { STAGE_STEADY, STAGE_TRANSIENT, STAGE_CONTINUATION, STAGE_STABILITY } StageKind;

typedef struct {
    int parameter;
    Expr *value;
} Setting;

/* Expressions are of parameters, and NULL where the case leaves them out. */
typedef struct {
    StageKind kind;
    Source source;
    int setting_count;
    Setting *settings;
    Expr *until, *tolerance; /* transient */
    Expr *step;              /* transient: fixed; continuation: the parameter's first */
    Expr *stop_when;         /* of columns */
    int parameter;           /* continuation */
    Expr *to;
    int modes; /* stability */
} Stage;

/* The columns that every trace starts with. */
typedef enum {
    COLUMN_T,
    COLUMN_STAGE,
    COLUMN_STEP,
    COLUMN_NEWTON,
    COLUMN_ELEMENTS,
    COLUMN_UNKNOWNS,
    COLUMN_REMESHES,
    COLUMN_MIN_AREA,
    COLUMN_MAX_AREA,
    COLUMN_MIN_ERROR,
    COLUMN_MAX_ERROR,
    COLUMN_VELOCITY_NORM,
    FIXED_COLUMN_COUNT
} FixedColumn;

typedef enum {
    MEASURE_FIXED,        /* one of FixedColumn */
    MEASURE_FLUID_VOLUME, /* subject: a fluid */
    MEASURE_VOLUME,       /* subject: a region, from here to MEASURE_GAS_PRESSURE */
    MEASURE_X,
    MEASURE_Y,
    MEASURE_SURFACE,
    MEASURE_XMIN,
    MEASURE_XMAX,
    MEASURE_YMIN,
    MEASURE_YMAX,
    MEASURE_GAS_PRESSURE,
    MEASURE_PARAMETER, /* subject: a continued parameter */
    MEASURE_FOLD,      /* 1 in the row of a fold, 0 in a continuation's other rows */
    MEASURE_GROWTH_RATE,
    MEASURE_FREQUENCY,
    MEASURE_VOLUME_CORRECTION,
    MEASURE_FIELD_CORRECTION, /* subject: a scalar */
    MEASURE_POINT,            /* monitors from here on: expr at `at` */
    MEASURE_CORNER,           /* expr where the boundaries `subject` and `other` meet */
    MEASURE_INTEGRAL,
    MEASURE_MEAN,
    MEASURE_MIN,
    MEASURE_MAX,   /* these four: expr over time, or the fluid or boundary `subject` */
    MEASURE_FORCE, /* on the boundary `subject`; `other` is 0 for x and 1 for y */
    MEASURE_FORMULA
} Measure;

typedef struct {
    const char *name;
    Measure measure;
    int subject, other;
    int variable; /* its place among the columns of the scope */
    bool over_boundary;
    bool over_time; /* expr is then of columns, and there is no subject */
    Expr *expr;
    ExprPair at;
    Source source;
} Column;

typedef struct {
    Expr *every; /* NULL for about 50 frames */
    bool vtu, report, tecplot;
    double checkpoint_seconds; /* of wall time between checkpoints */
} OutputKeys;

/* An expression, and the key whose range it must stay in. */
typedef struct {
    const Expr *expr;
    const struct Key *key;
} Bound;

/* Few, so that those of the run still have room. */
enum { MAX_CASE_WARNINGS = 8 };

typedef struct {
    Arena arena;
    Scope *scope; /* its columns are those below, in order */
    const char *title;
    const char *text; /* the case as YAML, with what was set afterwards */
    Problem problem;
    Domain domain;
    const Expr *gmsh_scale; /* or NULL */
    Layout layout;          /* at the parameters' own values */
    MeshRules rules;
    ElementFamily element;
    bool moves_on_spines, rounds_cusps;
    double poisson_ratio;
    AdaptKeys adapt;
    int stage_count, column_count, monitor_count;
    Stage *stages;
    Column *columns; /* monitors last */
    OutputKeys output;
    /* Lines of "KEY = VALUE" for all that a resumed run must share with its checkpoint:
     * coordinates, element, fluids, geometry, and the kind of each boundary. They hold values and
     * not spellings, and stay the same from release to release. */
    const char *identity;
    int bound_count;
    Bound *bounds;
    int warning_count;
    const char *warnings[MAX_CASE_WARNINGS]; /* of what is allowed but is likely a slip */
} Case;

/* Check every key and report all errors at once, on the handle. The result stands alone. */
Status case_build(menisk_case *from, Case **result);
void case_destroy(Case *self);

/* Add the warnings to the message of a failure, whose cause they may be. */
void case_append_warnings(const Case *self, Error *error);

/* Where a failure that concerns the handle is to be described. */
Error *case_error(menisk_case *self);

/* Check the values that depend on parameters, such as a positive viscosity, after a change. */
Status case_check_values(const Case *self, Error *error);
