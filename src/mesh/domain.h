/* The three ways to describe a domain, and the first mesh of each. */
#pragma once

#include "geometry/shapes.h"
#include "mesh/mesh.h"
#include "mesh/rules.h"

typedef struct {
    int fluid;
    const char *name; /* of its far side; NULL only between layers of one fluid */
    Expr *rows;
    Expr *height; /* of s, from the base */
} Layer;

typedef struct {
    int stretch_count;
    Expr **along;             /* stretch_count + 1 */
    Expr **columns;           /* stretch_count */
    ExprPair base, direction; /* of s */
    int layer_count;
    Layer *layers;
    const char *base_name, *first_name, *last_name;
} SpineSpec;

typedef enum { DOMAIN_SHAPES, DOMAIN_SPINES, DOMAIN_GMSH } DomainKind;

typedef struct {
    int count;
    const char **names;
    int capacity;
} NameList;

typedef struct {
    DomainKind kind;
    Source source;
    double horizon; /* the time at which the run ends, once that is known; else 0 */
    int shape_count;
    Shape *shapes;
    SpineSpec spines;
    const char *gmsh_path;
    double gmsh_scale; /* multiplies the file's coordinates, unless it is 0 */
    /* These decide between physical groups that overlap. */
    NameList conditioned; /* the boundaries that have conditions */
    NameList mentioned;   /* the names in monitors and in rules for the mesh */
    int fluid_count;      /* the names that an imported mesh may use */
    const char **fluid_names;
    bool *still; /* for each fluid, whether it has no flow; NULL if all have */
} Domain;

static inline bool domain_is_still(const Domain *domain, int fluid) {
    return domain->still && fluid != NONE && domain->still[fluid];
}

/* Both are for t = 0 and the parameters' current values, and agree on how pieces, regions and
 * boundaries are numbered. domain_layout needs no rules, and so can name the boundaries that rules
 * are for. */
Status domain_layout(Arena *arena, const Domain *domain, Layout *layout, Error *error);
Status domain_mesh(const Domain *domain, const MeshRules *rules, Mesh **mesh, Error *error);
