/* The square of the norm is the integral of
 *
 *     2 mu D:D + share pace rho |u - mean u|^2,
 *
 * the dissipation, and a little of the power that changes the flow. Viscosity that takes less than
 * that hardly matters, so its errors are not chased. */
#include "adapt/energy_norm.h"

#include "adapt/singularities.h"
#include "mesh/quality.h"

static const double inertia_share = 2e-3;

/* Where inertia rules, the error that counts is the velocity's, about a fifth of the strain's times
 * the root of the area. This weight makes 0.25% of it count as 5% in the norm. */
static const double velocity_weight = 16;

/* Parabolas cannot hold a curved surface quite still. Within two cells of it, an error of velocity
 * below this share of the capillary speed may be that current, which a new mesh would only stir. */
static const double spurious_current = 3e-4;
static const double flux_ripple = 0.03; /* likewise of the speed of evaporation */
enum { SURFACE_RINGS = 2 };

static bool *find_cells_near_surfaces(Arena *arena, const Model *model) {
    const Mesh *mesh = model->mesh;
    const int corners = cell_corners(mesh->shape);
    bool *near = NEW(arena, bool, mesh->cell_count), *marked = NEW(arena, bool, mesh->node_count);
    for (int ring = 0; ring < SURFACE_RINGS && !arena->failed; ring++) {
        for (int i = 0; i < corners * mesh->cell_count; i++) {
            const int node = mesh_cell(mesh, i / corners)[i % corners];
            near[i / corners] |= marked[node] || model->surfaces.role[node] != NODE_OFF_SURFACE;
        }
        for (int i = 0; i < corners * mesh->cell_count; i++)
            marked[mesh_cell(mesh, i / corners)[i % corners]] |= near[i / corners];
    }
    return near;
}

EnergyNorm energy_norm_make(Arena *arena, const Model *model) {
    return (EnergyNorm){.error = NEW(arena, double, model->mesh->cell_count),
                        .weight = singularity_weights(arena, model),
                        .slice = mesh_slices(arena, model->mesh),
                        .near_surface = find_cells_near_surfaces(arena, model)};
}

/* The properties of the fluid in the latest cell, which the next mostly shares. */
typedef struct {
    const Fluid *fluid;
    double density, viscosity;
    bool thins;
} Material;

static void enter_cell(Material *material, const Model *model, int cell, double shear_square) {
    const Fluid *fluid = &model->problem->fluids[mesh_fluid(model->mesh, cell)];
    if (fluid != material->fluid || material->thins)
        *material = (Material){fluid, expr_value(fluid->density),
                               fluid_viscosity(fluid, sqrt(shear_square)),
                               expr_uses(fluid->viscosity) & USES_SHEAR};
}

/* A drop's flight is no measure of the flow within it, so the mean velocity is taken off. */
static double agitation(const Model *model, double mass, Vec2 momentum, double square) {
    const Axis axis = model->problem->axisymmetric;
    const double radial = axis ? axis_radius(axis, momentum) : 0;
    return mass > 0 ? fmax(0, square - (vec_dot(momentum, momentum) - radial * radial) / mass) : 0;
}

double energy_norm_measure(const EnergyNorm *self, const Model *model, const Scales *scales,
                           const CellIntegrals *cells, double noise, double pace) {
    const double current = spurious_current * scales->capillary + flux_ripple * scales->evaporation,
                 rate = inertia_share * pace;
    double dissipation = 0, mass = 0, square = 0;
    Vec2 momentum = {0, 0};
    Material material = {0};
    for (int k = 0; k < model->mesh->cell_count; k++) {
        const CellIntegrals *cell = &cells[k];
        const double strain = cell->strain + noise * cell->volume;
        enter_cell(&material, model, k, 2 * strain / cell->volume);
        const double excused =
            self->near_surface[k] ? current * current * cell->volume / (2 * cell->area) : 0;
        const double inertia =
            velocity_weight * rate * material.density * cell->area * self->slice[k];
        self->error[k] = self->weight[k] * (2 * material.viscosity + inertia) *
                         (cell->error > excused ? cell->error - excused : 0);
        dissipation += self->weight[k] * 2 * material.viscosity * strain;
        mass += material.density * cell->volume;
        momentum = vec_step(momentum, material.density, cell->flow);
        square += material.density * cell->speed;
    }
    return dissipation + rate * agitation(model, mass, momentum, square);
}
