/* A mesh that moves as an elastic solid, free of stress as it was made.
 *
 * Only the surfaces' nodes are tied to unknowns, each along its normal, and the escorts of their
 * ends, which keeps the solid out of the matrix that Newton's method factors. The others are placed
 * by `relax`, before each solve and whenever the surface has moved much. The equations hold on any
 * mesh, so no accuracy is lost. */
#include "fem/sample.h"
#include "geometry/track.h"
#include "mesh/remeshing/retrace.h"
#include "motion/elasticity.h"
#include "motion/escort.h"
#include "motion/motion.h"
#include "motion/respace.h"

typedef struct {
    Motion motion;
    const Model *model;
    double poisson_ratio;
    Support *supports;
    bool *slides; /* for each piece */
    bool slides_on_curves;
    Spacing *spacings;      /* for each chain */
    Escort *escorts;        /* for each end, then for each junction */
    Elasticity *elasticity; /* made when first needed */
} SolidMotion;

static void constrain_node(AffineConstraint *constraints, int node, int unknown, Vec2 direction) {
    AffineConstraint *constraint = &constraints[(size_t)2 * node];
    constraint[0].unknown[0] = constraint[1].unknown[0] = unknown;
    constraint[0].weight[0] = direction.x;
    constraint[1].weight[0] = direction.y;
}

/* An end moves along its wall, and so partly along its surface. The middle node beside it goes half
 * as far that way, since an edge whose middle is off centre has an error of first order. */
static void constrain_end(const Mesh *mesh, const End *end, const Vec2 *x, int unknown,
                          AffineConstraint *constraints) {
    const int *node = mesh->edges[end->edge].node;
    const Vec2 direction = vec_scale(end->side ? -1 : 1, end->tangent);
    const Vec2 along = vec_unit(vec_sub(x[node[2]], x[node[0]]));
    const double stretch = vec_dot(direction, vec_unit(sample_edge(node, x, end->side).tangent));
    AffineConstraint *middle = &constraints[(size_t)2 * node[1]];
    constrain_node(constraints, end->node, unknown, direction);
    middle[0].unknown[1] = middle[1].unknown[1] = unknown;
    middle[0].weight[1] = stretch * along.x / 2;
    middle[1].weight[1] = stretch * along.y / 2;
}

/* A node of the surface has its own unknown for the part across it. */
static void constrain_escort(const Escort *escort, const End *end, const int *unknown,
                             AffineConstraint *constraints) {
    const Vec2 direction = vec_scale(end->side ? -1 : 1, end->tangent);
    for (int i = 0; i < escort->count; i++) {
        AffineConstraint *constraint = &constraints[(size_t)2 * escort->node[i]];
        Vec2 move = vec_scale(escort->share[i], direction);
        if (unknown[escort->node[i]] == NONE) {
            constrain_node(constraints, escort->node[i], unknown[end->node], move);
            continue;
        }
        const Vec2 normal = {constraint[0].weight[0], constraint[1].weight[0]};
        move = vec_step(move, -vec_dot(move, normal), normal);
        constraint[0].unknown[1] = constraint[1].unknown[1] = unknown[end->node];
        constraint[0].weight[1] = move.x;
        constraint[1].weight[1] = move.y;
    }
}

/* Each coordinate of a node follows that of a junction, whose unknowns are x and y. */
static void follow_junction(AffineConstraint *constraints, int node, int unknown, double share) {
    for (int c = 0; c < 2; c++) {
        constraints[2 * node + c].unknown[1] = unknown + c;
        constraints[2 * node + c].weight[1] = share;
    }
}

/* The middle nodes beside it go half as far, as they do at an end. */
static void constrain_junction(const Mesh *mesh, const TripleJunction *junction,
                               const Escort *escort, int unknown, AffineConstraint *constraints) {
    constrain_node(constraints, junction->node, NONE, (Vec2){0, 0});
    follow_junction(constraints, junction->node, unknown, 1);
    for (int k = 0; k < 3; k++)
        follow_junction(constraints, mesh->edges[junction->edge[k]].node[1], unknown, 0.5);
    for (int i = 0; i < escort->count; i++)
        follow_junction(constraints, escort->node[i], unknown, escort->share[i]);
}

static void constrain_surfaces(const Motion *motion, const Vec2 *x, const int *unknown,
                               AffineConstraint *constraints) {
    const SolidMotion *self = (const SolidMotion *)motion;
    const Model *model = self->model;
    const Surfaces *surfaces = &model->surfaces;
    for (const Chain *chain = surfaces->chains; chain < surfaces->chains + surfaces->chain_count;
         chain++)
        for (int i = 0; i < chain->node_count; i++)
            constrain_node(constraints, chain->nodes[i], unknown[chain->nodes[i]],
                           chain_normal(chain, x, i));
    for (int i = 0; i < surfaces->junction_count; i++)
        constrain_junction(model->mesh, &surfaces->junctions[i],
                           &self->escorts[surfaces->end_count + i],
                           unknown[surfaces->junctions[i].node], constraints);
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        constrain_end(model->mesh, end, x, unknown[end->node], constraints);
    for (int i = 0; i < surfaces->end_count; i++)
        constrain_escort(&self->escorts[i], &surfaces->ends[i], unknown, constraints);
}

static bool is_wall(const Model *model, int p) {
    const Layout *layout = &model->mesh->layout;
    return !piece_is_dry(layout, &layout->pieces[p]) &&
           !piece_is_free(model->problem, layout, &layout->pieces[p]);
}

static bool is_straight(const Mesh *mesh, int p) {
    const Edge *first = &mesh->edges[mesh->first_edge[p]];
    const Edge *end = &mesh->edges[mesh->first_edge[p + 1]];
    const Vec2 start = mesh->x[first->node[0]], chord = vec_sub(mesh->x[end[-1].node[2]], start);
    for (const Edge *edge = first; edge < end; edge++)
        if (fabs(vec_cross(chord, vec_sub(mesh->x[edge->node[1]], start))) >=
            1e-10 * vec_dot(chord, chord))
            return false;
    return true;
}

/* A curved wall of
 * quadrilaterals may have kinks, which its nodes must stay on, and one that bends in time takes its
 * nodes with it. */
static bool may_slide(const Model *model, int p) {
    const Mesh *mesh = model->mesh;
    const Condition *condition = piece_condition(model->problem, &mesh->layout.pieces[p]);
    const Track *track = mesh->layout.pieces[p].track;
    return is_wall(model, p) && (!track || track->is_line) &&
           condition_lets_nodes_slide(condition) &&
           (mesh->shape == CELL_TRIANGLE || is_straight(mesh, p));
}

static void find_supports(SolidMotion *self) {
    const Mesh *mesh = self->model->mesh;
    for (int node = 0; node < mesh->node_count; node++)
        self->supports[node].freedom = 2;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        self->slides[p] = may_slide(self->model, p);
        self->slides_on_curves |=
            self->slides[p] && (!is_straight(mesh, p) || mesh->layout.pieces[p].track);
        for (int e = mesh->first_edge[p]; e < mesh->first_edge[p + 1]; e++)
            for (int k = 0; k < 3; k++)
                self->supports[mesh->edges[e].node[k]] =
                    (Support){self->slides[p],
                              vec_unit(sample_edge(mesh->edges[e].node, mesh->x, k / 2.0).tangent)};
    }
    for (int corner = 0; corner < mesh->layout.corner_count; corner++)
        if (mesh->corner_node[corner] != NONE)
            self->supports[mesh->corner_node[corner]].freedom = 0;
}

/* Supports are straight, so a node that slides on a curved wall leaves it. */
static void return_to_wall(const Mesh *mesh, int p, Vec2 *x) {
    const Curve *curve = &mesh->layout.pieces[p].curve;
    for (int e = mesh->first_edge[p]; e < mesh->first_edge[p + 1]; e++)
        for (int k = e == mesh->first_edge[p]; k < 2; k++) {
            Vec2 *at = &x[mesh->edges[e].node[k]];
            *at = curve_point(curve, curve_project(curve, *at, mesh->edges[e].s[k]));
        }
}

/* The two images of a surface's end share their moves, but no equation holds them together. Steps
 * that grow by decades would extrapolate the rounding between them until they no longer matched. */
static void tie_periodic_ends(const Model *model, Vec2 *x) {
    const Mesh *mesh = model->mesh;
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        const int node = end->node, twin = mesh->twin[node];
        const Vec2 lag = vec_sub(vec_sub(x[twin], mesh->x[twin]), vec_sub(x[node], mesh->x[node]));
        if (end->kind == END_PERIODIC && !model->walls)
            x[node] = vec_step(x[node], vec_dot(lag, end->tangent), end->tangent);
    }
}

static Status relax_solid(Motion *motion, Vec2 *x, Error *error) {
    SolidMotion *self = (SolidMotion *)motion;
    const Model *model = self->model;
    const Mesh *mesh = model->mesh;
    if (!self->elasticity)
        TRY(elasticity_create(mesh, self->supports, self->poisson_ratio, &self->elasticity, error));
    if (model->walls)
        moving_walls_place_corners(model->walls, &model->surfaces, x);
    tie_periodic_ends(model, x);
    for (int p = 0; p < mesh->layout.piece_count; p++)
        if (is_wall(model, p))
            respace_wall(mesh, &model->surfaces, p, x);
    for (int c = 0; c < model->surfaces.chain_count; c++)
        respace_chain(&self->spacings[c], x);
    for (int pass = 0; pass < (self->slides_on_curves ? 3 : 1); pass++) {
        TRY(elasticity_solve(self->elasticity, x, error));
        for (int p = 0; p < mesh->layout.piece_count; p++)
            if (self->slides[p])
                return_to_wall(mesh, p, x);
    }
    model_fit_walls(model, x);
    return STATUS_OK;
}

/* A curved wall that runs through a corner, as a roller does, may leave the cells as they are. But
 * its nodes are sought from where they were on it, and that must stay near. */
static bool has_run_past(const Mesh *mesh, const Vec2 *x, const Piece *piece) {
    const double farthest = 0.1 * curve_range(&piece->curve);
    bool past = false;
    for (int end = 0; end < 2 && piece->track && !piece->track->is_line; end++)
        past |= fabs(piece_slid_end(mesh, x, piece, end) - piece->s[end]) > farthest;
    return past;
}

static bool is_distorted(const Motion *motion, const Vec2 *x) {
    const SolidMotion *self = (const SolidMotion *)motion;
    const Mesh *mesh = self->model->mesh;
    for (int p = 0; p < mesh->layout.piece_count; p++)
        if (has_run_past(mesh, x, &mesh->layout.pieces[p]))
            return true;
    for (int c = 0; c < self->model->surfaces.chain_count; c++)
        if (spacing_is_distorted(&self->spacings[c], x))
            return true;
    return false;
}

static void release_solid(Motion *self) {
    elasticity_destroy(((SolidMotion *)self)->elasticity);
}

Motion *solid_motion_make(Arena *arena, const Model *model, double poisson_ratio) {
    const Mesh *mesh = model->mesh;
    SolidMotion *self = NEW(arena, SolidMotion, 1);
    if (!self)
        return NULL;
    *self = (SolidMotion){
        .motion = {constrain_surfaces, relax_solid, is_distorted, release_solid},
        .model = model,
        .poisson_ratio = poisson_ratio,
        .supports = NEW(arena, Support, mesh->node_count),
        .slides = NEW(arena, bool, mesh->layout.piece_count),
        .escorts = NEW(arena, Escort, model->surfaces.end_count + model->surfaces.junction_count),
        .spacings = NEW(arena, Spacing, model->surfaces.chain_count)};
    for (int c = 0; c < model->surfaces.chain_count && !arena->failed; c++)
        self->spacings[c] = spacing_make(arena, &model->surfaces.chains[c], model);
    if (arena->failed)
        return NULL;
    find_supports(self);
    for (int i = 0; i < model->surfaces.end_count; i++)
        self->escorts[i] = escort_make(arena, model, &model->surfaces.ends[i], self->slides);
    for (int i = 0; i < model->surfaces.junction_count; i++)
        self->escorts[model->surfaces.end_count + i] =
            escort_of_junction(arena, model, &model->surfaces.junctions[i]);
    return arena->failed ? NULL : &self->motion;
}
