/* The nodes of each boundary in order along it. */
#pragma once

#include "output/buffer.h"
#include "output/frame.h"

/* An unbroken run of edges: vertex, middle, vertex, ... A loop ends with its first node. */
typedef struct {
    int boundary, node_count;
    int *nodes;
} Stretch;

typedef struct {
    int stretch_count;
    Stretch *stretches; /* by rising boundary */
} Outline;

/* A lack of memory is reported through the arena, and gives no stretches. */
Outline outline_trace(Arena *arena, const Mesh *mesh);

void outline_csv(Buffer *out, const Frame *frame);
