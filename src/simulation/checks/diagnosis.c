#include "simulation/checks/diagnosis.h"

#include "fem/sample.h"
#include "mesh/quality.h"
#include "physics/scales.h"
#include "physics/walls.h"
#include "simulation/checks/multipliers.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double beside = 0.05;        /* of the domain's width: trouble this near is an end's */
static const double crowded = 0.02;       /* of that width: cells so small mark the trouble */
static const double least_growth = 1.002; /* of the speed in a step, above any noise */
static const double sudden = 1e-3;   /* of the stage so far: the time in which it grows e-fold */
static const double unresolved = 20; /* a cell's Reynolds number */
static const double often_unsteady = 1000; /* the domain's Reynolds number */

__attribute__((format(printf, 2, 3))) static void add_sentence(Error *error, const char *format,
                                                               ...) {
    const size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

static bool lacks_slip(const Model *model, const End *end) {
    const Condition *wall = model_condition(model, end->wall);
    return condition_grips(wall) && !wall->slip_length &&
           !piece_is_opening(model->problem,
                             edge_piece(model->mesh, &model->mesh->edges[end->wall]));
}

/* A cell has folded beside the end, or the mesh has been refined there in vain. */
static bool is_in_trouble(const System *system, const End *end) {
    const Model *model = &system->model;
    const Vec2 *x = newest_positions(system);
    if (system->has_trouble)
        return vec_distance(system->trouble, x[end->node]) < beside * model->length;
    const Parabola edge = parabola_of_edge(&model->mesh->edges[end->edge], x);
    return parabola_length(&edge) < crowded * model->length;
}

static void blame_end(const System *system, const End *end, Error *error) {
    const Mesh *mesh = system->mesh;
    const Vec2 at = newest_positions(system)[end->node];
    if (end->kind == END_PINNED || end->angle == system->model.problem->rolling_angles[0])
        add_sentence(error,
                     ". The likely cause is that '%s' is pinned at (%g, %g), since '%s' has no "
                     "slip; if that end should move, give the wall slip or navier_slip",
                     edge_name(mesh, end->edge), at.x, at.y, edge_name(mesh, end->wall));
    else
        add_sentence(error,
                     ". The likely cause is that the contact line at (%g, %g) moves on '%s', which "
                     "has no slip, so that the stress there has no bound; use navier_slip",
                     at.x, at.y, edge_name(mesh, end->wall));
}

static bool blame_any_end(const System *system, Error *error) {
    const Surfaces *surfaces = &system->model.surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        if (lacks_slip(&system->model, end) && is_in_trouble(system, end)) {
            blame_end(system, end, error);
            return true;
        }
    return false;
}

void diagnose_contact(const System *system, const Contact *contact, Error *error) {
    const Model *model = &system->model;
    const Mesh *mesh = model->mesh;
    const End *nearest = NULL;
    double least = INFINITY;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        const double distance = vec_distance(contact->at, newest_positions(system)[end->node]);
        if (edge_piece(mesh, &mesh->edges[end->wall])->boundary == contact->other &&
            distance < least) {
            nearest = end;
            least = distance;
        }
    }
    if (!nearest)
        return;
    const bool is_pinned = nearest->kind == END_PINNED;
    if (lacks_slip(model, nearest) && (is_pinned || least < beside * model->length))
        blame_end(system, nearest, error);
    if (contact->on_extension && is_pinned)
        add_sentence(error,
                     ". '%s' is taken to go on beyond the end of the surface; if it has an edge "
                     "there, draw the solid as a shape without fluid",
                     mesh->layout.boundary_names[contact->other]);
}

static int fastest_node(const Mesh *mesh, const double *state) {
    const Vec2 *u = state_velocity(state);
    int fastest = 0;
    for (int node = 1; node < mesh->node_count; node++)
        fastest = vec_dot(u[node], u[node]) > vec_dot(u[fastest], u[fastest]) ? node : fastest;
    return fastest;
}

static double top_speed(const Mesh *mesh, const double *state) {
    return vec_length(state_velocity(state)[fastest_node(mesh, state)]);
}

static bool cell_has_node(const Mesh *mesh, int cell, int node) {
    for (int k = 0; k < (int)mesh->shape; k++)
        if (mesh_cell(mesh, cell)[k] == node)
            return true;
    return false;
}

/* An edge beside the node through which fluid enters at no given speed, or NONE. */
static int free_inlet_near(const System *system, int node) {
    const Model *model = &system->model;
    const Vec2 *x = newest_positions(system), *u = state_velocity(newest_state(system));
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const Edge *edge = &model->mesh->edges[e];
        const Vec2 chord = vec_sub(x[edge->node[2]], x[edge->node[0]]);
        if (vec_distance(x[node], x[edge->node[1]]) < 2 * vec_length(chord) &&
            edge_has_flow(model->mesh, edge) &&
            piece_is_opening(model->problem, edge_piece(model->mesh, edge)) &&
            node_freedom(&model->dirichlet, edge->node[1]) > 0 &&
            vec_dot(u[edge->node[1]], vec_right(chord)) < 0)
            return e;
    }
    return NONE;
}

static double reynolds_number(const System *system, double speed, double length) {
    const Scales scales = newest_scales(system);
    return scales.density * speed * length / scales.viscosity;
}

static void suggest_for_speed(const System *system, int node, Error *error) {
    const Model *model = &system->model;
    const int inlet = free_inlet_near(system, node);
    int cell = 0;
    while (cell < model->mesh->cell_count - 1 && !cell_has_node(model->mesh, cell, node))
        cell++;
    const double reynolds =
        reynolds_number(system, top_speed(model->mesh, newest_state(system)),
                        cell_longest_edge(model->mesh, newest_positions(system), cell));
    add_sentence(error, "; see that no given velocity, pressure or force grows without bound");
    if (node_freedom(&model->dirichlet, node) == 0 || !(reynolds > unresolved))
        return;
    if (inlet != NONE)
        add_sentence(error,
                     ". Fluid enters there through '%s', where nothing limits its speed; give the "
                     "velocity there, or move that boundary further off",
                     edge_name(model->mesh, inlet));
    else
        add_sentence(error, ". The cells there have a Reynolds number of %.2g, so refine the mesh",
                     reynolds);
}

/* Over each of the latest steps, the highest speed has grown on a time far shorter than the run. */
static bool blows_up(const System *system, double stage_start) {
    const History *history = &system->history;
    const double elapsed = newest_time(system) - stage_start;
    for (int k = 1; k < history->count; k++) {
        const double growth = top_speed(system->mesh, history->level[k - 1]) /
                              top_speed(system->mesh, history->level[k]);
        if (!(growth > least_growth &&
              history->t[k - 1] - history->t[k] < sudden * elapsed * log(growth)))
            return false;
    }
    return history->count > 1;
}

void diagnose_failed_step(System *system, double stage_start, Error *error) {
    if (!blows_up(system, stage_start)) {
        blame_any_end(system, error);
        return;
    }
    const int node = fastest_node(system->mesh, newest_state(system));
    system->trouble = newest_positions(system)[node];
    system->has_trouble = true;
    add_sentence(error, ". The flow blows up at (%g, %g), where its speed has reached %.3g",
                 system->trouble.x, system->trouble.y,
                 top_speed(system->mesh, newest_state(system)));
    suggest_for_speed(system, node, error);
}

void diagnose_failed_steady_solve(const System *system, Error *error) {
    if (blame_any_end(system, error))
        return;
    /* What a failed solve has left may be far faster than anything that drives it. */
    const Model *model = &system->model;
    const double reynolds =
        reynolds_number(system, given_speed(model, newest_state(system)), model->length);
    if (reynolds > often_unsteady)
        add_sentence(error,
                     ". At a Reynolds number of about %.2g the flow may well be unsteady, or need "
                     "a finer mesh",
                     reynolds);
}
