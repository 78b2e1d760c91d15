/* Near a moving contact line the flow is that of a wedge, whose angle changes with the distance r
 * as
 *
 *     d theta / d ln r = Ca f(theta)    (Cox 1986),
 *
 * from the true angle at about the slip length. A larger slip length therefore gives the same flow
 * outside it, if the angle is that which the wedge has reached there. So the slip length is raised
 * near the line to what the cells resolve, and the angle is carried across the decades between. */
#include "physics/subgrid.h"

#include "physics/contact_angle.h"
#include "physics/edge_variables.h"

enum { STEPS = 6 };
static const double slip_per_edge = 0.5; /* the least slip length, in the wall's last edge */
static const double reach = 20;          /* of the raised slip, in its own lengths */

/* The cube of the angle changes almost evenly with ln r, also near 0. Below this angle, in radians,
 * it is continued by a line, so that the force on the end has a finite slope. */
static const double small_angle = 0.05;

static bool has_navier_wall(const Model *model, const End *end) {
    return end->kind == END_SLIDING && model_condition(model, end->wall)->slip_length;
}

static double least_slip(const Model *model, const End *end) {
    const int *node = model->mesh->edges[end->wall].node;
    return slip_per_edge * vec_distance(model->mesh->x[node[0]], model->mesh->x[node[2]]);
}

void subgrid_find_least_slips(const Model *model, double *least) {
    const Mesh *mesh = model->mesh;
    for (int e = 0; e < mesh->edge_count; e++)
        least[e] = 0;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        const double slip = least_slip(model, end);
        for (int e = 0; e < mesh->edge_count && has_navier_wall(model, end); e++) {
            const double far =
                vec_distance(mesh->x[mesh->edges[e].node[1]], mesh->x[end->node]) / (reach * slip);
            least[e] = fmax(least[e], slip * exp(-far * far));
        }
    }
}

double subgrid_extent(const Model *model, const End *end) {
    const double slip = least_slip(model, end);
    return slip > 2 * expr_value(model_condition(model, end->wall)->slip_length) ? reach * slip : 0;
}

double subgrid_slip(const Model *model, int edge) {
    return fmax(expr_value(model_condition(model, edge)->slip_length), model->least_slip[edge]);
}

static Dual cube_of(Dual angle) {
    return creal(angle) > small_angle ? angle * angle * angle : small_angle * small_angle * angle;
}

/* Within 0 and pi. */
static Dual angle_of(Dual cube) {
    const double root = cbrt(creal(cube));
    if (root > M_PI || root < 0)
        return root < 0 ? 0 : M_PI;
    return root > small_angle ? dual(root, cimag(cube) / (3 * root * root))
                              : cube / (small_angle * small_angle);
}

/* Cox's f, for a second fluid that is `ratio` times as viscous. */
static Dual cox_slope(Dual a, double ratio) {
    const Dual b = M_PI - a, sine = csin(a), product = sine * ccos(a);
    const Dual own = a * a - sine * sine, other = b * b - sine * sine;
    return 2 * sine * (ratio * ratio * own + 2 * ratio * (a * b + sine * sine) + other) *
           dual_inverse(ratio * own * (b + product) + other * (a - product));
}

/* How the angle's cube grows with the logarithm of the slip length. Slip sets in where the wedge is
 * about that thick, not that long (Hocking 1977), which in an acute wedge divides the growth by
 * 1 + Ca f cot(theta). That holds for a small correction, so it is kept within a half. */
static Dual cube_slope(Dual cube, Dual capillary, double ratio) {
    Dual angle = angle_of(cube);
    if (creal(angle) < small_angle || creal(angle) > M_PI - small_angle)
        angle = creal(angle) < 1 ? small_angle : M_PI - small_angle;
    const Dual turning = capillary * cox_slope(angle, ratio);
    const Dual opening =
        creal(angle) < M_PI / 2 ? turning * ccos(angle) * dual_inverse(csin(angle)) : 0;
    return 3 * angle * angle * turning *
           (1 - opening * dual_inverse(dual_sqrt(1 + 4 * opening * opening)));
}

static double viscosity_in(const Model *model, int cell) {
    return cell == NONE
               ? 0
               : fluid_viscosity(&model->problem->fluids[mesh_fluid(model->mesh, cell)], 0);
}

/* The logarithm of the raised slip length over the true one; not positive if it is not raised. */
static double unresolved_range(const Model *model, const End *end) {
    return has_navier_wall(model, end)
               ? log(least_slip(model, end) /
                     expr_value(model_condition(model, end->wall)->slip_length))
               : 0;
}

/* The cube of the angle at the scale of the cells, by the midpoint rule. */
static Dual carry(const Model *model, const End *end, Dual angle, Dual advance) {
    const int *cell = model->mesh->edges[end->edge].cell;
    const double viscosity = viscosity_in(model, cell[LEFT]);
    const double ratio = viscosity_in(model, cell[RIGHT]) / viscosity;
    const Dual capillary = viscosity * advance;
    const double step = unresolved_range(model, end) / STEPS;
    Dual cube = cube_of(angle);
    for (int k = 0; k < STEPS; k++)
        cube += step *
                cube_slope(cube + step / 2 * cube_slope(cube, capillary, ratio), capillary, ratio);
    return cube;
}

Dual subgrid_angle(const Model *model, const End *end, Dual angle, Dual advance) {
    return unresolved_range(model, end) > 0 ? angle_of(carry(model, end, angle, advance)) : angle;
}

bool subgrid_breaks_down(const Model *model, const End *end, const double *state, double t) {
    if (!(unresolved_range(model, end) > 0))
        return false;
    const double tension =
        end_eval(model, state, end, model_condition(model, end->edge)->tension, t, 0);
    const double advance = contact_speed(model, end, state, t) / tension;
    const double angle =
        fmin(fmax(contact_given_angle(model, end, state, t), 0), 180) * (M_PI / 180);
    const double reached = cbrt(creal(carry(model, end, angle, advance)));
    const bool has_second_fluid = edge_has_flow_beyond(model->mesh, &model->mesh->edges[end->edge]);
    return reached < -2 * small_angle || (has_second_fluid && reached > M_PI + 2 * small_angle);
}
