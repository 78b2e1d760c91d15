/* The nodes of each boundary in order along it. */
#pragma once

#include "output/buffer.h"
#include "output/frame.h"

/* An unbroken run of edges: vertex, middle, vertex, ... A loop ends with its first node. */
typedef struct {
    int boundary, node_count;
    int *nodes;
} NodeRun;

typedef struct {
    int stretch_count;
    NodeRun *stretches; /* by rising boundary */
} MeshOutline;

/* A lack of memory is reported through the arena, and gives no stretches. */
MeshOutline outline_trace(Arena *arena, const Mesh *mesh);

void outline_csv(Buffer *out, const Frame *frame);
