#include "adapt/edge_transfer.h"

#include "base/partition.h"
#include "fem/sample.h"
#include "physics/field.h"
#include "physics/scalars.h"

/* Its middle node belongs to no other edge. */
static bool has_field(const Model *model, int f, int e) {
    const Field *field = model->problem->fields[f];
    return field->unknown_count(field, model, model->mesh->edges[e].node[1]) > 0;
}

/* A surface that lacked a scalar still lacks it when it has merged with one that has it. */
static bool may_give(const Model *old, int f, int e) {
    const Scalar *scalar = old->problem->fields[f]->scalar;
    return scalar && scalar->field == f ? model_edge_is_free(old, e) : has_field(old, f, e);
}

/* By the two chords of each edge, among those that face the same way. A film has two sides. */
static EdgePoint find_nearest(const EdgeTransfer *self, int f, Vec2 at, Vec2 tangent) {
    const Mesh *mesh = self->old->mesh;
    const Vec2 *x = model_position(self->old, self->from);
    EdgePoint best = {.edge = NONE};
    double least = INFINITY;
    for (int i = 0; i < 2 * mesh->edge_count; i++) {
        const int *node = mesh->edges[i / 2].node + i % 2;
        if (!may_give(self->old, f, i / 2))
            continue;
        const Vec2 chord = vec_sub(x[node[1]], x[node[0]]), way = vec_sub(at, x[node[0]]);
        const double share = fmin(1, fmax(0, vec_dot(way, chord) / vec_dot(chord, chord)));
        const double distance = vec_length(vec_step(way, -share, chord)) +
                                (vec_dot(chord, tangent) < 0 ? vec_length(chord) : 0);
        if (distance < least) {
            least = distance;
            best = (EdgePoint){.edge = i / 2, .z = (i % 2 + share) / 2};
        }
    }
    return best;
}

static void copy_values(const EdgeTransfer *self, int f, int node, EdgePoint source) {
    const int *old_node = self->old->mesh->edges[source.edge].node;
    double weight[3], slope[3];
    edge_basis(source.z, weight, slope);
    for (int c = 0; c < self->old->space.field[f].shape.components; c++) {
        double sum = 0;
        for (int k = 0; k < 3; k++)
            sum += weight[k] * self->from[space_dof(&self->old->space, f, old_node[k]) + c];
        self->to[space_dof(&self->fresh->space, f, node) + c] = sum;
    }
    const Scalar *scalar = self->old->problem->fields[f]->scalar;
    if (scalar && scalar->field == f && has_field(self->old, f, source.edge))

        partition_join(self->kin, scalar_part(self->fresh, scalar, node),
                       self->fresh->parts.count + scalar_part(self->old, scalar, old_node[1]));
}

void edge_transfer(const EdgeTransfer *self, int field) {
    const Mesh *mesh = self->fresh->mesh;
    const Vec2 *x = model_position(self->fresh, self->to);
    for (int e = 0; e < mesh->edge_count; e++)
        for (int k = 0; k < 3 && has_field(self->fresh, field, e); k++) {
            const int *node = mesh->edges[e].node;
            EdgePoint source = self->origin[node[k]];
            if (source.edge == NONE || !may_give(self->old, field, source.edge))
                source = find_nearest(self, field, window_wrap(self->window, x[node[k]]),
                                      vec_sub(x[node[2]], x[node[0]]));
            if (source.edge != NONE)
                copy_values(self, field, node[k], source);
        }
}
