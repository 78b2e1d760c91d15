/* What a Gmsh file of format 2.2 or 4.1 says about a plane mesh. */
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "mesh/cell.h"

typedef struct {
    long long tag;
    Vec2 x;
    double z;
} GmshNode;

enum { CURVE_DIMENSION = 1, SURFACE_DIMENSION = 2 };

/* A physical group. One without a name goes by its number. */
typedef struct {
    int dimension, tag;
    const char *name;
    bool is_named;
} GmshGroup;

/* A list of the groups that an element is in. A negative tag reverses the element. */
typedef struct GmshTags {
    int tag;
    struct GmshTags *next;
} GmshTags;

/* Gmsh orders the nodes of these elements as VTK does. */
typedef struct {
    int corner_count; /* 2 for a line, 3 for a triangle, 4 for a quadrilateral */
    int node_count;
    int node[MAX_CELL_NODES]; /* places in the file's `nodes` */
    GmshTags *tags;           /* NULL if it is in no group */
} GmshElement;

typedef struct {
    int node_count, group_count, element_count;
    GmshNode *nodes;
    GmshGroup *groups;     /* by dimension, then tag */
    GmshElement *elements; /* a cell comes once; a line may come again for another group */
} GmshFile;

/* A 0 must follow the bytes. Messages do not name the file. */
Status gmsh_parse(Arena *arena, const char *bytes, size_t size, GmshFile *file, Error *error);
