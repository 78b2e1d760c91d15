#include "case/check_fields.h"

#include "case/layout_queries.h"
#include "geometry/outline.h"
#include "physics/scalars.h"

enum { SAMPLES = 8 }; /* along each piece */

static const Medium *medium_in(const Scalar *scalar, const Layout *layout, int region) {
    const int fluid = layout_fluid(layout, region);
    return !scalar->on_surfaces && fluid != NONE && scalar->media[fluid].diffusivity
               ? &scalar->media[fluid]
               : NULL;
}

/* The scalar's medium on a piece, or on either side of it. */
static const Medium *medium_at(const Scalar *scalar, const Layout *layout, const Piece *piece) {
    if (scalar->on_surfaces)
        return piece->boundary != NONE && scalar->media[piece->boundary].diffusivity &&
                       !piece_is_dry(layout, piece)
                   ? &scalar->media[piece->boundary]
                   : NULL;
    const Medium *left = medium_in(scalar, layout, piece->region[LEFT]);
    return left ? left : medium_in(scalar, layout, piece->region[RIGHT]);
}

/* A surface keeps its fluids, but they may come to any wall. */
static bool scalar_may_reach(const Case *spec, const Scalar *scalar, int boundary) {
    const Layout *layout = &spec->layout;
    bool has_surface = false;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (piece->boundary == boundary && medium_at(scalar, layout, piece))
            return true;
        has_surface |=
            piece_is_free(&spec->problem, layout, piece) && medium_at(scalar, layout, piece);
    }
    return has_surface && !scalar->on_surfaces &&
           !condition_has(&spec->problem.conditions[boundary], TRAIT_SURFACE);
}

static bool lies_on_axis(const Case *spec, int boundary) {
    const Layout *layout = &spec->layout;
    const Axis axis = spec->problem.axisymmetric;
    for (const Piece *piece = layout->pieces; axis && piece < layout->pieces + layout->piece_count;
         piece++)
        if (piece->boundary == boundary &&
            piece_reach(piece, axis) <= layout_rounding(layout, axis))
            return true;
    return false;
}

void check_scalar_condition(Reader *reader, const Scalar *scalar, const Node *entry,
                            const bool *boundaries) {
    const Case *spec = reader->result;
    bool acts = false;
    for (int k = 0; k < spec->layout.boundary_count; k++) {
        const Condition *condition = &spec->problem.conditions[k];
        const char *name = spec->layout.boundary_names[k];
        if (!boundaries[k])
            continue;
        acts |= scalar->on_surfaces ? !condition_has(condition, TRAIT_SURFACE)
                                    : scalar_may_reach(spec, scalar, k);
        if (condition_has(condition, TRAIT_PERIODIC))
            COMPLAIN(reader, &entry->name_source,
                     "'%s' is periodic, and so is every field there; remove this", name);
        else if (node_member(entry, "value") && lies_on_axis(spec, k))
            COMPLAIN(reader, &entry->name_source,
                     "'%s' lies on the axis, which has no area to hold a value; remove this", name);
    }
    if (!acts && scalar->on_surfaces)
        COMPLAIN(reader, &entry->name_source,
                 "a field on surfaces has its conditions where they end on a wall; for what it "
                 "gains along a surface, give it a source");
    else if (!acts)
        COMPLAIN(reader, &entry->name_source,
                 "'%s' does not border the fluids of '%s'; remove this, or add them to 'over'",
                 entry->name, scalar->name);
}

void check_fields_in_fluid(Reader *reader, const Expr *expr, int fluid) {
    const Case *spec = reader->result;
    const int *variables = NULL;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--) {
        if (variables[k] < POINT_VARIABLES)
            continue;
        const Scalar *scalar = &spec->problem.scalars[variable_field(variables[k])];
        if (scalar->on_surfaces)
            COMPLAIN(reader, expr_source(expr),
                     "'%s' lies on a surface, and has no value in a fluid; use it on that surface",
                     scalar->name);
        else if (variable_role(variables[k]) == FIELD_FLUX)
            COMPLAIN(reader, expr_source(expr),
                     "flux(%s) has a value only on a boundary; in a fluid use dx(%s) and dy(%s)",
                     scalar->name, scalar->name, scalar->name);
        else if (fluid != NONE && !scalar->media[fluid].diffusivity)
            COMPLAIN(reader, expr_source(expr),
                     "'%s' is not in '%s'; add that fluid to the field's 'over'", scalar->name,
                     spec->domain.fluid_names[fluid]);
    }
}

void check_fields_on_boundary(Reader *reader, const Expr *expr, int boundary) {
    const Case *spec = reader->result;
    const int *variables = NULL;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--) {
        if (variables[k] < POINT_VARIABLES)
            continue;
        const Scalar *scalar = &spec->problem.scalars[variable_field(variables[k])];
        if (scalar->on_surfaces && variable_role(variables[k]) == FIELD_FLUX)
            COMPLAIN(
                reader, expr_source(expr),
                "flux() is for a field in the fluids, and '%s' lies on a surface; use its source",
                scalar->name);
        else if (boundary != NONE && !scalar_may_reach(spec, scalar, boundary))
            COMPLAIN(reader, expr_source(expr), "'%s' does not reach '%s'; see that field's 'over'",
                     scalar->name, spec->layout.boundary_names[boundary]);
    }
}

static bool reads(const Expr *expr, int variable) {
    const int *variables = NULL;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--)
        if (variables[k] == variable)
            return true;
    return false;
}

static void check_on_edges(Reader *reader, const Expr *expr, int boundary) {
    check_fields_on_boundary(reader, expr, boundary);
    reader->result->problem.reads_gradients_on_edges |= (expr_uses(expr) & USES_GRADIENTS) != 0;
}

/* An expression in the equation of a scalar, on a boundary. */
static void check_scalar_on_edges(Reader *reader, const Expr *expr, int boundary) {
    Problem *problem = &reader->result->problem;
    check_on_edges(reader, expr, boundary);
    if (expr_uses(expr) && expr_is_thread_safe(expr) &&
        (reads(expr, VARIABLE_P) || reads(expr, VARIABLE_SHEAR_RATE)))
        COMPLAIN(reader, expr_source(expr),
                 "p and shear_rate cannot be used on a boundary or a surface, only in a fluid");
    for (int s = 0; s < problem->scalar_count; s++)
        problem->scalars[s].flux_is_read |= reads(expr, field_variable(s, FIELD_FLUX));
}

static void check_scalar_in_fluid(Reader *reader, const Expr *expr, int fluid) {
    check_fields_in_fluid(reader, expr, fluid);
    reader->result->problem.scalars_read_shear |= (expr_uses(expr) & USES_SHEAR) != 0;
    if (expr_is_thread_safe(expr) && (expr_uses(expr) & USES_NORMAL))
        COMPLAIN(reader, expr_source(expr),
                 "nx and ny have values only on a surface, and this field is in a fluid");
}

static void check_media(Reader *reader, const Scalar *scalar) {
    const Case *spec = reader->result;
    for (int k = 0;
         k < (scalar->on_surfaces ? spec->layout.boundary_count : spec->problem.fluid_count); k++) {
        const Medium *medium = &scalar->media[k];
        const Expr *exprs[] = {medium->capacity, medium->diffusivity, medium->source};
        for (int i = 0; i < 3; i++)
            (scalar->on_surfaces ? check_scalar_on_edges : check_scalar_in_fluid)(reader, exprs[i],
                                                                                  k);
        if (scalar->on_surfaces && expr_uses(medium->capacity))
            COMPLAIN(reader, expr_source(medium->capacity),
                     "on a surface the capacity is a constant; use only parameters");
    }
}

/* Whether the flux of scalar s on a boundary depends on flux(target). */
static bool flux_leads_to(const Problem *problem, int boundary, int s, int target) {
    uint64_t reached = 0;
    for (int pass = 0; pass < problem->scalar_count; pass++)
        for (int from = 0; from < problem->scalar_count; from++)
            for (int to = 0; to < problem->scalar_count && (from == s || (reached >> from & 1U));
                 to++)
                if (!problem->scalars[from].on_surfaces &&
                    reads(problem->scalars[from].conditions[boundary].flux,
                          field_variable(to, FIELD_FLUX)))
                    reached |= (uint64_t)1 << to;
    return reached >> target & 1U;
}

static void check_conditions(Reader *reader, int s) {
    const Case *spec = reader->result;
    const Scalar *scalar = &spec->problem.scalars[s];
    for (int k = 0; k < spec->layout.boundary_count; k++) {
        const ScalarCondition *condition = &scalar->conditions[k];
        const bool is_placed = !scalar->on_surfaces && scalar_may_reach(spec, scalar, k) &&
                               boundary_borders(&spec->layout, k);
        check_scalar_on_edges(reader, condition->value ? condition->value : condition->flux,
                              is_placed ? k : NONE);
        if (reads(condition->value, field_variable(s, FIELD_VALUE)))
            COMPLAIN(reader, expr_source(condition->value),
                     "this value of '%s' depends on itself; for a condition that does, give a flux",
                     scalar->name);
        if ((expr_uses(condition->flux) & USES_FLUXES) && flux_leads_to(&spec->problem, k, s, s))
            COMPLAIN(reader, expr_source(condition->flux),
                     "this flux depends on flux(%s), which is itself; give one of the fields a "
                     "value here",
                     scalar->name);
    }
}

void warn_of_cancelled_flux(Reader *reader, const Expr *expr, int boundary) {
    const Layout *layout = &reader->result->layout;
    const Problem *problem = &reader->result->problem;
    for (int s = 0; s < problem->scalar_count && boundary != NONE; s++) {
        const Scalar *scalar = &problem->scalars[s];
        if (!reads(expr, field_variable(s, FIELD_FLUX)) || scalar->conditions[boundary].value ||
            scalar->conditions[boundary].flux)
            continue;
        for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
             piece++)
            if (piece->boundary == boundary && medium_in(scalar, layout, piece->region[LEFT]) &&
                medium_in(scalar, layout, piece->region[RIGHT])) {
                WARN(reader, expr_source(expr),
                     "flux(%s) is the sum over both sides of '%s', and so is 0; what leaves '%s' "
                     "there is its diffusivity times -(dx(%s)*nx + dy(%s)*ny)",
                     scalar->name, layout->boundary_names[boundary],
                     problem->fluids[layout_fluid(layout, piece->region[LEFT])].name, scalar->name,
                     scalar->name);
                break;
            }
    }
}

static bool sets_evaporation(const Case *spec, int s) {
    bool sets = false;
    for (int k = 0; k < spec->layout.boundary_count; k++)
        for (int role = FIELD_DX; role <= FIELD_FLUX; role++)
            sets |= reads(spec->problem.conditions[k].evaporation,
                          field_variable(s, (FieldVariable)role));
    return sets;
}

/* Heat does go with the vapour, but few solutes do. */
static void warn_of_loss_by_evaporation(Reader *reader, const Scalar *scalar) {
    const Case *spec = reader->result;
    for (int k = 0; k < spec->layout.boundary_count && !scalar->on_surfaces; k++) {
        const Expr *speed = spec->problem.conditions[k].evaporation;
        bool flows_there = false;
        for (const Piece *piece = spec->layout.pieces;
             piece < spec->layout.pieces + spec->layout.piece_count; piece++)
            flows_there |= piece->boundary == k &&
                           medium_in(scalar, &spec->layout, piece->region[LEFT]) &&
                           !medium_in(scalar, &spec->layout, piece->region[RIGHT]);
        if (speed && flows_there && !scalar->conditions[k].value && !scalar->conditions[k].flux)
            WARN(reader, &scalar->source,
                 "'%s' has no condition on '%s', so it leaves with what evaporates; give a solute "
                 "{flux: -%s*(%s)} there to keep it in the liquid, a temperature the flux of "
                 "latent heat, or else {flux: 0}",
                 scalar->name, spec->layout.boundary_names[k], scalar->name, expr_text(speed));
    }
}

void check_uses_of_fields(Reader *reader) {
    const Case *spec = reader->result;
    const Problem *problem = &spec->problem;
    for (int k = 0; k < problem->fluid_count; k++) {
        check_fields_in_fluid(reader, problem->fluids[k].density, k);
        check_fields_in_fluid(reader, problem->fluids[k].viscosity, k);
    }
    for (int c = 0; c < 2; c++)
        check_fields_in_fluid(reader, problem->body_force[c], NONE);
    for (int k = 0; k < spec->layout.boundary_count; k++)
        for (int i = 0; i < problem->conditions[k].input_count; i++)
            check_on_edges(reader, problem->conditions[k].inputs[i],
                           boundary_borders(&spec->layout, k) ? k : NONE);
    for (int s = 0; s < problem->scalar_count; s++) {
        check_media(reader, &problem->scalars[s]);
        check_conditions(reader, s);
        warn_of_loss_by_evaporation(reader, &problem->scalars[s]);
        problem->scalars[s].sets_evaporation = sets_evaporation(spec, s);
    }
}

typedef struct {
    double sum, least, most;
    int count;
} Samples;

static void add_samples(Samples *samples, const Expr *expr, const Piece *piece) {
    for (int k = 0; k < SAMPLES && !(expr_uses(expr) & (USES_ANY_FIELD | USES_FLOW)); k++) {
        const Vec2 x = curve_point(&piece->curve,
                                   piece->s[0] + (k + 0.5) / SAMPLES * (piece->s[1] - piece->s[0]));
        const double value = expr_eval(expr, &(ExprPoint){.x = x.x, .y = x.y});
        if (!isfinite(value))
            continue;
        samples->least = fmin(samples->least, value);
        samples->most = fmax(samples->most, value);
        samples->sum += value;
        samples->count++;
    }
}

/* The mean along the outlines: of the initial value if there is one, or else of the given ones. */
static void find_typical_value(const Layout *layout, Scalar *scalar) {
    Samples initial = {.least = INFINITY, .most = -INFINITY}, given = initial;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        const Medium *media[] = {medium_at(scalar, layout, piece),
                                 medium_in(scalar, layout, piece->region[RIGHT])};
        for (int k = 0; k < 2; k++)
            if (media[k] && media[k]->initial)
                add_samples(&initial, media[k]->initial, piece);
        if ((media[0] || scalar->on_surfaces) && piece->boundary != NONE &&
            scalar->conditions[piece->boundary].value)
            add_samples(&given, scalar->conditions[piece->boundary].value, piece);
    }
    scalar->begins_uniform = !(initial.most > initial.least);
    const Samples *first = initial.count > 0 ? &initial : &given;
    if (first->count == 0)
        return;
    scalar->typical = first->least == first->most ? first->least : first->sum / first->count;
    scalar->least = fmin(initial.least, given.least);
    scalar->most = fmax(initial.most, given.most);
}

static void check_typical(Reader *reader, const Expr *law, const char *what, double value,
                          bool is_usable) {
    if ((expr_uses(law) & USES_ANY_FIELD) && !(is_usable && isfinite(value)))
        COMPLAIN(reader, expr_source(law),
                 "the %s is %g where the fields have their first values; see their 'initial', "
                 "which is 0 if left out",
                 what, value);
}

void find_typical_values(Reader *reader) {
    Case *spec = reader->result;
    for (int s = 0; s < spec->problem.scalar_count; s++) {
        find_typical_value(&spec->layout, &spec->problem.scalars[s]);
        scope_set_typical(spec->scope, s, spec->problem.scalars[s].typical);
    }
    for (const Fluid *fluid = spec->problem.fluids;
         fluid < spec->problem.fluids + spec->problem.fluid_count; fluid++) {
        const double density = expr_value(fluid->density), viscosity = fluid_viscosity(fluid, 0);
        check_typical(reader, fluid->density, "density", density, density >= 0);
        check_typical(reader, fluid->viscosity, "viscosity", viscosity, viscosity > 0);
    }
}
