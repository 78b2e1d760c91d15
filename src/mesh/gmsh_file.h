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

/* A physical group with a name. */
typedef struct {
    int dimension, tag;
    const char *name;
} GmshGroup;

/* Gmsh orders the nodes of these elements as VTK does. */
typedef struct {
    int corner_count; /* 2 for a line, 3 for a triangle, 4 for a quadrilateral */
    int node_count;
    int node[MAX_CELL_NODES]; /* places in the file's `nodes` */
    int group[2];             /* the tags of its first two physical groups, or 0 */
} GmshElement;

typedef struct {
    int node_count, group_count, element_count;
    GmshNode *nodes;
    GmshGroup *groups; /* by dimension, then tag */
    GmshElement *elements;
} GmshFile;

/* A 0 must follow the bytes. Messages do not name the file. */
Status gmsh_parse(Arena *arena, const char *bytes, size_t size, GmshFile *file, Error *error);

/* NULL if the group has no name. */
const GmshGroup *gmsh_find_group(const GmshFile *file, int dimension, int tag);
