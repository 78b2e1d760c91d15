#include "support/exact.h"

#include "fem/sample.h"

#include <stdio.h>

static FlowValue planar_at(double x, double y) {
    return (FlowValue){sin(2 * x) * cos(2 * y), -cos(2 * x) * sin(2 * y), cos(x) * exp(y)};
}

static FlowValue ring_at(double x, double y) {
    return (FlowValue){x * cos(2 * y), cos(2 * x) - sin(2 * y), cos(x) * exp(y)};
}

const ExactFlow planar_eddies = {planar_at, false, 5}, ring_eddies = {ring_at, true, 5};

const char curved_triangles[] =
    "shapes: [{fluid: liquid, outline: ["
    "{name: bottom, curve: {x: s, y: 0.1*sin(pi*s), s: [0, 1]}},"
    "{name: right, curve: {x: 1 + 0.15*sin(pi*s), y: s, s: [0, 1]}},"
    "{name: top, line: [[1, 1], [0, 1]]}, {name: left, line: [[0, 1], [0, 0]]}]}]";

const char curved_quadrilaterals[] =
    "spines: {along: [0, 1], columns: [4], base: [s, 0.1*sin(pi*s)], direction: [0.3*s, 1],"
    " layers: [{fluid: liquid, rows: 4, height: 1 + 0.1*cos(3*s)}]}";

typedef struct {
    FlowValue slope, bend;
} Derivatives;

/* Along (dx, dy), by differences of fourth order. */
static Derivatives differentiate(const ExactFlow *exact, Vec2 at, double dx, double dy) {
    static const double h = 1e-3, first[] = {1, -8, 0, 8, -1}, second[] = {-1, 16, -30, 16, -1};
    Derivatives sum = {0};
    for (int k = 0; k < 5; k++) {
        const FlowValue f = exact->at(at.x + (k - 2) * h * dx, at.y + (k - 2) * h * dy);
        const double a = first[k] / (12 * h), b = second[k] / (12 * h * h);
        sum = (Derivatives){{sum.slope.u + a * f.u, sum.slope.v + a * f.v, sum.slope.p + a * f.p},
                            {sum.bend.u + b * f.u, sum.bend.v + b * f.v, 0}};
    }
    return sum;
}

/* rho u.grad u + grad p - Laplacian u */
static Vec2 force(const ExactFlow *exact, const menisk_point *point) {
    const Vec2 at = {point->x, point->y};
    const FlowValue f = exact->at(at.x, at.y);
    const Derivatives x = differentiate(exact, at, 1, 0), y = differentiate(exact, at, 0, 1);
    const double turn = exact->axisymmetric ? 1 / at.x : 0;
    return (Vec2){exact->density * (f.u * x.slope.u + f.v * y.slope.u) + x.slope.p - x.bend.u -
                      y.bend.u - turn * (x.slope.u - turn * f.u),
                  exact->density * (f.u * x.slope.v + f.v * y.slope.v) + y.slope.p - x.bend.v -
                      y.bend.v - turn * x.slope.v};
}

static double force_x(const menisk_point *at, void *exact) {
    return force(exact, at).x;
}

static double force_y(const menisk_point *at, void *exact) {
    return force(exact, at).y;
}

static double velocity_x(const menisk_point *at, void *exact) {
    return ((const ExactFlow *)exact)->at(at->x, at->y).u;
}

static double velocity_y(const menisk_point *at, void *exact) {
    return ((const ExactFlow *)exact)->at(at->x, at->y).v;
}

Simulation *exact_solved(const ExactFlow *exact, const char *geometry, const char *settings) {
    char text[1024];
    snprintf(text, sizeof text,
             "coordinates: %s\nfluids: {liquid: {density: %g, viscosity: 1}}\ngeometry: {%s}\n"
             "body_force: [0, 0]\nrun: [steady]\n"
             "boundaries: {left: %s, right: {velocity: [0, 0]},\n"
             "  bottom: {velocity: [0, 0]}, top: {velocity: [0, 0]}}\n",
             exact->axisymmetric ? "axisymmetric" : "planar", exact->density, geometry,
             exact->axisymmetric ? "symmetry" : "{velocity: [0, 0]}");
    menisk_case *keys = keys_of(text, settings);
    const char *walls[] = {"left", "right", "bottom", "top"};
    for (int k = exact->axisymmetric ? 2 : 0; k < 8; k++) {
        snprintf(text, sizeof text, "boundaries.%s.velocity.%d", walls[k / 2], k % 2);
        keys_bind(keys, text, k % 2 ? velocity_y : velocity_x, exact);
    }
    if (exact->density > 0) {
        keys_bind(keys, "body_force.0", force_x, exact);
        keys_bind(keys, "body_force.1", force_y, exact);
    }
    Simulation *flow = flow_from(keys);
    assert_done(flow, menisk_run(flow));
    return flow;
}

static double strain_square(Vec2 du_dx, Vec2 du_dy) {
    return du_dx.x * du_dx.x + du_dy.y * du_dy.y + pow(du_dx.y + du_dy.x, 2) / 2;
}

/* The pressure's error is taken about its mean. */
FlowErrors exact_errors(const ExactFlow *exact, const Simulation *flow) {
    const Space *space = &current_model(flow)->space;
    FlowErrors squares = {0};
    double volume = 0, offset = 0, strain = 0;
    for (int cell = 0; cell < space->mesh->cell_count; cell++) {
        CellSample samples[MAX_CELL_POINTS];
        sample_points(space, current_state(flow), cell, samples);
        for (int q = 0; q < space->element.point_count; q++) {
            const CellSample *at = &samples[q];
            const double share =
                space->element.weight[q] * at->jacobian * space_girth(space, at->x);
            const FlowValue f = exact->at(at->x.x, at->x.y);
            const FlowValue dx = differentiate(exact, at->x, 1, 0).slope;
            const FlowValue dy = differentiate(exact, at->x, 0, 1).slope;
            const Vec2 du_dx = {dx.u, dx.v}, du_dy = {dy.u, dy.v};
            squares.velocity += share * pow(vec_distance(at->u, (Vec2){f.u, f.v}), 2);
            squares.pressure += share * pow(at->p - f.p, 2);
            squares.strain +=
                share * strain_square(vec_sub(at->du_dx, du_dx), vec_sub(at->du_dy, du_dy));
            strain += share * strain_square(du_dx, du_dy);
            offset += share * (at->p - f.p);
            volume += share;
        }
    }
    return (FlowErrors){sqrt(squares.velocity), sqrt(squares.pressure - offset * offset / volume),
                        sqrt(squares.strain / strain)};
}
