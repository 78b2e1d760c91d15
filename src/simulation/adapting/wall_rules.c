#include "simulation/adapting/wall_rules.h"

#include "physics/corners.h"

/* A boundary layer thinner than this share of the domain's width gets layers of thin cells. */
static const double thin_layer = 0.02;

/* The edges at a contact line, in slip lengths. Below a share of the domain's smallest feature they
 * would cost many short steps, and physics/subgrid.c takes over. */
static const double line_edge = 2, least_line_edge = 0.02, least_steady_line_edge = 0.002;

static const double oversize = 3; /* an edge this many times too long needs a new mesh */
static const double rounding = 1e-9;

/* Whether fluid sticks to a straight wall. */
static bool has_boundary_layer(const Problem *problem, const Piece *piece) {
    return piece->curve.straight && condition_grips(piece_condition(problem, piece)) &&
           piece_is_wall(problem, piece);
}

/* Stokes's thickness, sqrt(2 nu T). Infinite without inertia. */
static double layer_thickness(const Adaptation *self, const Piece *piece, double time) {
    const Problem *problem = &self->spec->problem;
    const Fluid *fluid =
        &problem->fluids[layout_fluid(&self->system->mesh->layout, piece->region[LEFT])];
    const double inertia = expr_value(fluid->density) * expr_value(problem->strouhal) / time;
    return sqrt(2 * fluid_viscosity(fluid, 1 / time) / inertia) / self->spec->rules.resolution;
}

static bool add_layers(const Adaptation *self, BoundaryRule *boundaries) {
    const Layout *layout = &self->system->mesh->layout;
    const double time = self->time_scale;
    bool added = false;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (time == 0 || !piece_has_flow(layout, piece) ||
            !has_boundary_layer(&self->spec->problem, piece))
            continue;
        const double thickness = layer_thickness(self, piece, time);
        double *layer = &boundaries[piece->boundary].layer;
        if (thickness < thin_layer * self->system->model.length)
            *layer = *layer > 0 ? fmin(*layer, thickness) : thickness;
        added |= *layer > 0;
    }
    return added;
}

static int boundary_of(const Mesh *mesh, int edge) {
    return edge_piece(mesh, &mesh->edges[edge])->boundary;
}

/* In a steady state a line moves only if its wall does. */
bool wall_rules_line_moves(const Adaptation *self, const End *end) {
    const Condition *wall = model_condition(&self->system->model, end->wall);
    return wall->slip_length &&
           (self->purpose != MESH_FOR_STEADY_STATE || !condition_is_at_rest(wall));
}

/* The raised slip must also be small beside a boundary layer, whose friction it would take away. */
static double line_size(const Adaptation *self, const End *end) {
    const Model *model = &self->system->model;
    const double time = self->time_scale;
    double least = (time > 0 ? least_line_edge : least_steady_line_edge) * model->feature;
    if (time > 0)
        least = fmin(least,
                     line_edge * self->spec->rules.resolution *
                         layer_thickness(
                             self, edge_piece(model->mesh, &model->mesh->edges[end->wall]), time));
    return fmax(line_edge * expr_value(model_condition(model, end->wall)->slip_length), least);
}

static int add_contact_lines(const Adaptation *self, SizeCorner *corners) {
    const Model *model = &self->system->model;
    int count = 0;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (wall_rules_line_moves(self, end))
            corners[count++] = (SizeCorner){
                {boundary_of(model->mesh, end->edge), boundary_of(model->mesh, end->wall)},
                line_size(self, end)};
    return count;
}

/* Each decade of distance from such a corner adds as much force, down to the slip length. */
static int add_scraped_corners(const Adaptation *self, SizeCorner *corners) {
    const Model *model = &self->system->model;
    const Layout *layout = &model->mesh->layout;
    int count = 0;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const Piece *piece = &layout->pieces[i / 2];
        const Condition *wall = piece_condition(model->problem, piece);
        if (!wall->slip_length || !corner_is_scraped(model, newest_state(self->system),
                                                     newest_time(self->system), i / 2, i % 2))
            continue;
        const int other = layout_neighbours(&model->mesh->layout, i / 2, i % 2).next;
        const double least =
            rounding * (model->length + vec_length(layout->corners[piece->corner[i % 2]]));
        if (other != NONE)
            corners[count++] = (SizeCorner){{piece->boundary, layout->pieces[other].boundary},
                                            fmax(expr_value(wall->slip_length), least)};
    }
    return count;
}

bool wall_rules_add(Arena *arena, const Adaptation *self, MeshRules *rules) {
    const MeshRules *own = &self->spec->rules;
    *rules = *own;
    if (!adaptation_is_automatic(self))
        return false;
    BoundaryRule *boundaries =
        COPY(arena, BoundaryRule, own->boundaries, self->spec->layout.boundary_count);
    SizeCorner *corners = NEW(arena, SizeCorner,
                              own->corner_count + self->system->model.surfaces.end_count +
                                  2 * self->system->mesh->layout.piece_count);
    if (arena->failed)
        return false;
    for (int k = 0; k < own->corner_count; k++)
        corners[k] = own->corners[k];
    rules->boundaries = boundaries;
    rules->corners = corners;
    rules->corner_count += add_contact_lines(self, corners + own->corner_count);
    rules->corner_count += add_scraped_corners(self, corners + rules->corner_count);
    return add_layers(self, boundaries) || rules->corner_count > own->corner_count;
}

static bool corner_is_coarse(const Mesh *mesh, const SizeCorner *rule, double longest) {
    for (int i = 0; i < 2 * mesh->layout.piece_count; i++) {
        const int p = i / 2, end = i % 2, other = layout_neighbours(&mesh->layout, p, end).next;
        if (mesh->layout.pieces[p].boundary != rule->boundary[0] || other == NONE ||
            mesh->layout.pieces[other].boundary != rule->boundary[1] ||
            mesh->first_edge[p] == mesh->first_edge[p + 1])
            continue;
        const int *node = mesh->edges[mesh->first_edge[p + end] - end].node;
        if (vec_distance(mesh->x[node[0]], mesh->x[node[2]]) > longest)
            return true;
    }
    return false;
}

Status wall_rules_are_unmet(const Adaptation *self, bool *unmet, Error *error) {
    Arena arena = {0};
    MeshRules rules;
    wall_rules_add(&arena, self, &rules);
    *unmet = false;
    for (int k = self->spec->rules.corner_count; k < rules.corner_count; k++)
        *unmet |= corner_is_coarse(self->system->mesh, &rules.corners[k],
                                   oversize * rules.corners[k].size / rules.resolution);
    const Status status = arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
    arena_release(&arena);
    return status;
}
