#include "physics/given_flow.h"

#include "mesh/extension.h"
#include "mesh/remeshing/retrace.h"
#include "physics/inlets.h"

enum { FEWEST_PANELS = 64, MAX_HALVINGS = 40, MAX_EVALUATIONS = 100000 };

/* Shares of the integral of speed. A velocity along a wall crosses it by the wall's own error: that
 * of rounding, or much more if the wall is known only by the edges of an imported mesh. */
static const double exact_noise = 1e-9, faceted_noise = 1e-3;

typedef struct {
    const Model *model;
    const Piece *piece;
    double t;
    double tolerance; /* of each panel */
    int evaluations;
    double out, gross, doubt;
} Quadrature;

/* Per unit of the curve's parameter. */
typedef struct {
    double s, out, speed;
} Flux;

static Flux flux_at(Quadrature *work, double s) {
    const Piece *piece = work->piece;
    const Condition *condition = piece_condition(work->model->problem, piece);
    const Vec2 at = curve_point(&piece->curve, s);
    const Vec2 area = vec_scale(extension_sense(piece, 1) * space_girth(&work->model->space, at),
                                vec_right(curve_derivative(&piece->curve, s)));
    double u[2] = {0, 0};
    for (int c = 0; c < 2; c++)
        if (!condition->free[c])
            u[c] =
                expr_eval(condition->velocity[c], &(ExprPoint){.x = at.x, .y = at.y, .t = work->t});
    work->evaluations++;
    const Vec2 velocity = condition_moves_with_wall(condition)
                              ? model_piece_velocity(work->model, piece, s)
                              : (Vec2){u[0], u[1]};
    /* Rounding may put the end of a profile such as sqrt(1 - x^2) outside its domain. */
    if (!isfinite(vec_length(velocity)))
        return (Flux){s, 0, 0};
    return (Flux){s, vec_dot(velocity, area), vec_length(velocity) * vec_length(area)};
}

static double simpson(Flux a, Flux middle, Flux b) {
    return fabs(b.s - a.s) * (a.out + 4 * middle.out + b.out) / 6;
}

/* Simpson's rule takes in the ends of a panel, so halving finds any jump. */
static void add_panel(Quadrature *work, Flux a, Flux middle, Flux b, int halvings) {
    const Flux left = flux_at(work, (a.s + middle.s) / 2);
    const Flux right = flux_at(work, (middle.s + b.s) / 2);
    const double halves = simpson(a, left, middle) + simpson(middle, right, b);
    const double change = halves - simpson(a, middle, b);
    if (fabs(change) > work->tolerance && halvings < MAX_HALVINGS &&
        work->evaluations < MAX_EVALUATIONS) {
        add_panel(work, a, left, middle, halvings + 1);
        add_panel(work, middle, right, b, halvings + 1);
        return;
    }
    work->out += halves + change / 15;
    work->gross += fabs(halves);
    work->doubt += fabs(change);
}

/* Returns the integral of speed. */
static double integrate(Quadrature *work, const double s[2], int panels) {
    const double width = (s[1] - s[0]) / panels;
    double speed = 0;
    for (int k = 0; k < panels; k++)
        speed += fabs(width) * flux_at(work, s[0] + (k + 0.5) * width).speed;
    work->tolerance = exact_noise * speed / panels;
    for (int k = 0; k < panels; k++)
        add_panel(work, flux_at(work, s[0] + k * width), flux_at(work, s[0] + (k + 0.5) * width),
                  flux_at(work, s[0] + (k + 1) * width), 0);
    return speed;
}

static bool is_faceted(const Curve *curve) {
    return !curve->straight && vec_length(curve->spans[0].term[3]) == 0 && curve->span_count > 1;
}

static bool end_slides(const Model *model, const Piece *piece, int end) {
    return model->surfaces.role[model->mesh->corner_node[piece->corner[end]]] == NODE_MOVES;
}

static void add_piece(const Model *model, const Vec2 *x, double t, int p, GivenFlow *flow) {
    const Mesh *mesh = model->mesh;
    const Piece *piece = &mesh->layout.pieces[p];
    Quadrature work = {.model = model, .piece = piece, .t = t};
    double s[2];
    for (int end = 0; end < 2; end++)
        s[end] = end_slides(model, piece, end) || mesh->layout.moves
                     ? piece_slid_end(mesh, x, piece, end)
                     : piece->s[end];
    const double speed =
        integrate(&work, s, FEWEST_PANELS + mesh->first_edge[p + 1] - mesh->first_edge[p]);
    const double noise =
        work.doubt + speed * (is_faceted(&piece->curve) ? faceted_noise : exact_noise);
    flow->out += work.out;
    flow->gross += work.gross;
    flow->noise += noise;
    for (int end = 0; end < 2; end++)
        if (end_slides(model, piece, end) && work.gross > noise) {
            const double slope =
                flux_at(&work, s[end]).out / vec_length(curve_derivative(&piece->curve, s[end]));
            flow->is_adjustable = true;
            flow->slope += slope;
            flow->swing += fabs(slope);
        }
}

static bool gives_velocity(const Problem *problem, const Piece *piece) {
    const Condition *condition = piece_condition(problem, piece);
    if (condition_moves_with_wall(condition))
        return piece->track;
    return condition_has(condition, TRAIT_GIVES_VELOCITY) &&
           (condition->velocity[0] || condition->velocity[1]);
}

/* The nodes of an inlet carry its flow rate exactly. */
static void add_inlet(const Model *model, const Vec2 *x, int p, GivenFlow *flow) {
    const double out = inlet_outflow(model, x, p);
    flow->out += out;
    flow->gross += fabs(out);
}

void given_flow_add(const Model *model, const Vec2 *x, double t, int body, GivenFlow *flow) {
    const Layout *layout = &model->mesh->layout;
    for (int p = 0; p < layout->piece_count; p++) {
        const Piece *piece = &layout->pieces[p];
        if (model->bodies.of_piece[p][LEFT] != body || !piece_has_flow(layout, piece))
            continue;
        if (gives_velocity(model->problem, piece))
            add_piece(model, x, t, p, flow);
        if (condition_has(piece_condition(model->problem, piece), TRAIT_DEVELOPED_INFLOW))
            add_inlet(model, x, p, flow);
    }
}
