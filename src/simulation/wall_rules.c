#include "simulation/wall_rules.h"

#include "simulation/adaptation.h"

/* A boundary layer thinner than this share of the domain's width gets layers of thin cells. */
static const double thin_layer = 0.02;

/* The edges at a contact line, in slip lengths. Below a share of the domain's smallest feature they
 * would cost many short steps, and physics/subgrid.c takes over. */
static const double line_edge = 2, least_line_edge = 0.02;

static const double rounding = 1e-9;

/* Whether fluid sticks to a straight piece, and none goes through it. */
static bool has_boundary_layer(const Problem *problem, const Piece *piece) {
    const Condition *condition = piece_condition(problem, piece);
    if (!piece->curve.straight || !condition_grips(condition))
        return false;
    const Vec2 along = vec_unit(curve_derivative(&piece->curve, piece->s[0]));
    const Vec2 velocity = {expr_value(condition->vector[0]), expr_value(condition->vector[1])};
    for (int c = 0; c < 2; c++)
        if (expr_uses(condition->vector[c]) && fabs(c ? along.x : along.y) > rounding)
            return false;
    return !(fabs(vec_cross(along, velocity)) > rounding * vec_length(velocity));
}

/* Stokes's thickness, sqrt(2 nu T). Infinite without inertia. */
static double layer_thickness(const Simulation *self, const Piece *piece, double time) {
    const Problem *problem = &self->spec->problem;
    const Fluid *fluid =
        &problem->fluids[layout_fluid(&self->system->mesh->layout, piece->region[LEFT])];
    const double inertia = expr_value(fluid->density) * expr_value(problem->strouhal) / time;
    return sqrt(2 * fluid_viscosity(fluid, 1 / time) / inertia) / self->spec->rules.resolution;
}

static bool add_layers(const Simulation *self, BoundaryRule *boundaries) {
    const Layout *layout = &self->system->mesh->layout;
    const double time = self->course.errors.memory;
    bool added = false;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (time == 0 || piece_is_dry(layout, piece) ||
            !has_boundary_layer(&self->spec->problem, piece))
            continue;
        const double thickness = layer_thickness(self, piece, time);
        double *layer = &boundaries[piece->boundary].layer;
        if (thickness < thin_layer * current_model(self)->length)
            *layer = *layer > 0 ? fmin(*layer, thickness) : thickness;
        added |= *layer > 0;
    }
    return added;
}

static int boundary_of(const Mesh *mesh, int edge) {
    return edge_piece(mesh, &mesh->edges[edge])->boundary;
}

/* In a steady state a line moves only if its wall does. */
static int add_contact_lines(const Simulation *self, SizeCorner *corners) {
    const Model *model = current_model(self);
    int count = 0;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        const Condition *wall = model_condition(model, end->wall);
        if (wall->kind == CONDITION_NAVIER_SLIP &&
            (current_stage(self)->kind == STAGE_TRANSIENT || !condition_is_at_rest(wall)))
            corners[count++] = (SizeCorner){
                {boundary_of(model->mesh, end->edge), boundary_of(model->mesh, end->wall)},
                fmax(line_edge * expr_value(wall->slip_length), least_line_edge * model->feature)};
    }
    return count;
}

bool wall_rules_add(Arena *arena, const Simulation *self, MeshRules *rules) {
    const MeshRules *own = &self->spec->rules;
    *rules = *own;
    if (!adaptation_is_automatic(self))
        return false;
    BoundaryRule *boundaries =
        COPY(arena, BoundaryRule, own->boundaries, self->spec->layout.boundary_count);
    SizeCorner *corners =
        NEW(arena, SizeCorner, own->corner_count + current_model(self)->surfaces.end_count);
    if (arena->failed)
        return false;
    for (int k = 0; k < own->corner_count; k++)
        corners[k] = own->corners[k];
    rules->boundaries = boundaries;
    rules->corners = corners;
    rules->corner_count += add_contact_lines(self, corners + own->corner_count);
    return add_layers(self, boundaries) || rules->corner_count > own->corner_count;
}
