/* Warnings about input that is allowed, but is seldom what was meant. */
#include "case/layout_queries.h"
#include "case/reader.h"
#include "geometry/track.h"

#include "geometry/box.h"

/* Pi as it may have been rounded. */
static const double LARGEST_RADIANS = 3.15;

/* The sine of the angle between the walls of a channel, at most. */
static const double PARALLEL = 0.05;

/* A gas pressure, over the tension per length of its surface, that is ten times what that holds. */
static const double UNHELD_PRESSURE = 60;

static const Condition *condition_of(const Case *spec, const Piece *piece) {
    return piece_condition(&spec->problem, piece);
}

static bool is_free(const Case *spec, const Piece *piece) {
    return piece_is_free(&spec->problem, &spec->layout, piece);
}

/* As against an inlet, an outlet, or a line of symmetry or periodicity. */
static bool is_wall(const Case *spec, const Piece *piece) {
    return piece_is_wall(&spec->problem, piece) &&
           !condition_has(condition_of(spec, piece), TRAIT_MIRROR);
}

static const char *shape_label(Reader *reader, int shape) {
    const char *name = reader->result->domain.shapes[shape].name;
    const char *label = name ? arena_format(reader->arena, "'%s'", name) : NULL;
    return label ? label : "this shape";
}

/* ---- Shapes of the wrong size ---- */

/* A later shape of which nothing shows is an error, so only the first can be hidden. */
static void warn_of_hidden_fluid(Reader *reader) {
    const Case *spec = reader->result;
    const Layout *layout = &spec->layout;
    const int fluid = layout->regions[0].fluid;
    int cover = NONE; /* the earliest shape that reaches the domain's outline */
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (piece->region[LEFT] == 0 || piece->region[RIGHT] == 0)
            return;
        if (piece->region[RIGHT] == NONE && (cover == NONE || piece->region[LEFT] < cover))
            cover = piece->region[LEFT];
    }
    if (fluid == NONE || cover == NONE)
        return;
    bool alone = true;
    for (int k = 0; k < layout->piece_count; k++)
        alone &= layout->pieces[k].owner != cover;
    WARN(reader, &spec->domain.shapes[cover].source,
         "%s%s all the '%s' of the first shape; check the units of %s size and position",
         shape_label(reader, cover), alone ? " hides" : " and the other shapes hide",
         spec->domain.fluid_names[fluid], alone ? "its" : "their");
}

/* Where a shape's outline ends on a boundary that is no free surface. */
typedef struct {
    Vec2 at, along; /* the place, and the direction of that boundary */
    int boundary;
} Junction;

typedef struct {
    int count;
    Junction first, other; /* `other` is on a second boundary, if there is one */
    bool meets_wall, has_angle, is_free;
} Junctions;

static void add_junction(const Case *spec, const Piece *own, const Piece *met, int end,
                         Junctions *found) {
    const Junction junction = {spec->layout.corners[met->corner[end]],
                               vec_unit(curve_derivative(&met->curve, met->s[end])), met->boundary};
    if (found->count++ == 0)
        found->first = found->other = junction;
    if (found->other.boundary == found->first.boundary)
        found->other = junction;
    Expr *const *angles = condition_of(spec, own)->contact_angle;
    found->has_angle |= angles && angles[met->boundary];
    found->meets_wall |= is_wall(spec, met);
    found->is_free |= is_free(spec, own);
}

/* Solids may overlap each other, so only the domain's outline counts for them. */
static void find_junction(const Case *spec, const Piece *own, int corner, Junctions *found) {
    const Layout *layout = &spec->layout;
    for (int k = 0; k < 2 * layout->piece_count; k++) {
        const Piece *met = &layout->pieces[k / 2];
        if (met->corner[k % 2] == corner && met->owner != own->owner && met->boundary != NONE &&
            piece_has_flow(layout, met) && !is_free(spec, met) &&
            (met->owner == 0 || is_free(spec, own))) {
            add_junction(spec, own, met, k % 2, found);
            return;
        }
    }
}

static Junctions junctions_of(const Case *spec, int shape) {
    const Layout *layout = &spec->layout;
    Junctions found = {0};
    for (int k = 0; k < 2 * layout->piece_count; k++) {
        const Piece *own = &layout->pieces[k / 2];
        if (own->owner == shape && condition_of(spec, own)->type && piece_has_flow(layout, own))
            find_junction(spec, own, own->corner[k % 2], &found);
    }
    return found;
}

/* By what the case says, since the shape may hide the inlet. */
static bool has_given_flow(const Reader *reader) {
    const Node *entries = node_member(reader->root, "boundaries");
    int pressures = 0;
    for (int k = 0; k < node_count(entries); k++) {
        const ExprPair u = node_pair(node_member(entries->items[k], "velocity"));
        if (expr_uses(u.x) || expr_uses(u.y) || expr_value(u.x) != 0 || expr_value(u.y) != 0)
            return true;
        pressures += node_member(entries->items[k], "pressure") != NULL;
    }
    return pressures > 1;
}

/* A circle so large that it also covers an end of its channel looks like a pinned meniscus. But
 * that is seldom in a given flow, and drawn round a centre inside the domain. */
static bool plugs_an_end(const Reader *reader, const Shape *shape, const Junctions *found) {
    const Case *spec = reader->result;
    if (shape->kind != SHAPE_CIRCLE && shape->kind != SHAPE_ELLIPSE)
        return false;
    const Vec2 centre = {expr_value(shape->center.x), expr_value(shape->center.y)};
    const Vec2 across = vec_unit(vec_sub(found->other.at, found->first.at));
    Box box = box_empty();
    for (int k = 0; k < spec->layout.corner_count; k++)
        box = box_add(box, spec->layout.corners[k]);
    return centre.x >= box.low.x && centre.x <= box.high.x && centre.y >= box.low.y &&
           centre.y <= box.high.y && has_given_flow(reader) &&
           fabs(vec_cross(found->first.along, found->other.along)) < PARALLEL &&
           fabs(vec_cross(found->first.along, across)) > PARALLEL;
}

/* A shape against one wall has two junctions, and one that crosses the fluid has four. A rectangle
 * with free sides is a layer, and a contact angle shows that a surface is meant to meet a wall. */
static void warn_of_wide_shape(Reader *reader, int index) {
    const Case *spec = reader->result;
    const Shape *shape = &spec->domain.shapes[index];
    const Junctions found = junctions_of(spec, index);
    if (!found.meets_wall || found.has_angle || (found.is_free && shape->kind == SHAPE_RECTANGLE) ||
        (found.count < 4 && !plugs_an_end(reader, shape, &found)))
        return;
    const char **names = spec->layout.boundary_names;
    WARN(reader, &shape->source,
         "%s is wider than its channel: it meets '%s' at (%g, %g) and '%s' at (%g, %g), and blocks "
         "the fluid; check its size and units%s",
         shape_label(reader, index), names[found.first.boundary], found.first.at.x,
         found.first.at.y, names[found.other.boundary], found.other.at.x, found.other.at.y,
         found.is_free ? ", and draw it longer and narrower to leave a film, or give a "
                         "contact_angle if it wets the walls"
                       : "");
}

/* ---- Conditions ---- */

static void warn_of_empty_groups(Reader *reader) {
    const Layout *layout = &reader->result->layout;
    const Node *entries = node_member(reader->root, "boundaries");
    for (int k = 0; k < node_count(entries); k++) {
        const Node *entry = entries->items[k];
        const int boundary = find_name(entry->name, layout->boundary_names, layout->boundary_count);
        if (boundary != NONE && !boundary_borders(layout, boundary))
            WARN(
                reader, &entry->name_source,
                "this physical curve is empty, so its condition does nothing; put its curves in it "
                "and mesh again");
        else if (layout->guessed_edge_count > 0 && boundary == layout->guessed_boundary)
            WARN(reader, &entry->name_source,
                 "this physical curve is empty, so it takes the %d outer edges that are in no "
                 "group; put its curves in it and mesh again to be sure",
                 layout->guessed_edge_count);
    }
}

/* A bubble is closed by its surface, lines of symmetry and one flat wall at most. The air above a
 * pool is not. */
static bool is_enclosed(const Case *spec, int hole) {
    const Layout *layout = &spec->layout;
    int walls = 0;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        const Condition *condition = condition_of(spec, piece);
        const bool is_side = piece->region[LEFT] == hole || piece->region[RIGHT] == hole;
        if (!is_side || is_free(spec, piece) || condition_has(condition, TRAIT_MIRROR))
            continue;
        if (!is_wall(spec, piece) || !piece->curve.straight ||
            !(boundary_borders(layout, piece->boundary) & ~(unsigned)BORDERS_NO_FLOW))
            return false;
        walls++;
    }
    return walls <= 1;
}

static void warn_of_open_bubble(Reader *reader, int hole) {
    const Case *spec = reader->result;
    const Layout *layout = &spec->layout;
    const Piece *surface = NULL;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (piece->region[RIGHT] != hole || !is_free(spec, piece))
            continue;
        const Condition *condition = condition_of(spec, piece);
        if (condition->constrains_volume || condition->pressure || condition->gas_pressure)
            return;
        surface = piece;
    }
    if (surface && is_enclosed(spec, hole))
        WARN(reader, &condition_of(spec, surface)->source,
             "this bubble has neither 'volume' nor 'pressure', so its gas is at pressure 0 and it "
             "will shrink or swell; add 'volume: constant' or a 'gas' to its free_surface, or "
             "'pressure: 0' if that is meant");
}

/* An outer boundary that sets the pressure to 0 by default, in a case that gives no pressure. */
static const Piece *find_vacuum(const Case *spec) {
    const Layout *layout = &spec->layout;
    const Piece *vacuum = NULL;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        const Condition *condition = condition_of(spec, piece);
        if (!piece_has_flow(layout, piece) || piece->region[RIGHT] != NONE)
            continue;
        if (condition->pressure)
            return NULL;
        if (is_free(spec, piece) || (piece_is_open(&spec->problem, piece) &&
                                     condition_has(condition, TRAIT_GUARDS_BACKFLOW)))
            vacuum = piece;
    }
    return vacuum;
}

static void warn_of_vacuum(Reader *reader) {
    const Case *spec = reader->result;
    const Layout *layout = &spec->layout;
    const Piece *vacuum = find_vacuum(spec);
    for (int k = 0; vacuum && k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        const Condition *surface = condition_of(spec, piece);
        if (!surface->gas_pressure)
            continue;
        const Vec2 at = layout->corners[piece->corner[0]];
        const double tension = expr_eval(surface->tension, &(ExprPoint){.x = at.x, .y = at.y});
        const double length = fabs(curve_length(&piece->curve, piece->s[0], piece->s[1]));
        if (expr_value(surface->gas_pressure) * length > UNHELD_PRESSURE * tension) {
            WARN(reader, expr_source(surface->gas_pressure),
                 "this pressure is absolute, and '%s' is at 0, so the gas will burst out; give "
                 "that boundary the 'pressure' of the surroundings, or 'pressure: 0' if that is "
                 "meant",
                 layout->boundary_names[vacuum->boundary]);
            return;
        }
    }
}

/* Whole numbers are taken at their word. */
static void warn_of_radians(Reader *reader, const Expr *angle, Vec2 at) {
    const double value = expr_eval(angle, &(ExprPoint){.x = at.x, .y = at.y});
    if (value > 0 && value < LARGEST_RADIANS && value != round(value))
        WARN(
            reader, expr_source(angle),
            "the angle is %.4g degrees, which looks like radians; if so, write it in degrees: %.4g",
            value, fmin(value * 180 / M_PI, 180));
}

static void warn_of_angle_on_axis(Reader *reader, const Piece *wall, const Expr *angle) {
    const Case *spec = reader->result;
    const Axis axis = spec->problem.axisymmetric;
    if (axis && piece_reach(wall, axis) <= layout_rounding(&spec->layout, axis) &&
        (expr_uses(angle) || expr_value(angle) != 90))
        WARN(reader, expr_source(angle),
             "'%s' is the axis, where an angle has no effect; name the wall instead",
             spec->layout.boundary_names[wall->boundary]);
}

static void check_angles(Reader *reader, const Piece *surface) {
    const Layout *layout = &reader->result->layout;
    Expr *const *angles = condition_of(reader->result, surface)->contact_angle;
    for (int k = 0; angles && k < 2 * layout->piece_count; k++) {
        const Piece *wall = &layout->pieces[k / 2];
        const int corner = wall->corner[k % 2];
        if (wall->boundary == NONE || !angles[wall->boundary] ||
            (corner != surface->corner[0] && corner != surface->corner[1]))
            continue;
        warn_of_radians(reader, angles[wall->boundary], layout->corners[corner]);
        warn_of_angle_on_axis(reader, wall, angles[wall->boundary]);
    }
}

/* A surface may share its t with a wall, as the sides of one rectangle do. */
static void warn_of_idle_motion(Reader *reader) {
    const Layout *layout = &reader->result->layout;
    const Track *idle = NULL;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (piece->track && !is_free(reader->result, piece))
            return;
        idle = piece->track ? piece->track : idle;
    }
    if (idle)
        WARN(reader, idle->source,
             "t moves no wall here, since a free surface is drawn at t = 0 and then goes with the "
             "flow; remove t, or give a bubble a 'volume' that uses it");
}

void warn_of_slips(Reader *reader) {
    const Case *spec = reader->result;
    const Layout *layout = &spec->layout;
    if (!reader->has_layout)
        return;
    if (spec->domain.kind == DOMAIN_SHAPES)
        warn_of_hidden_fluid(reader);
    if (spec->domain.kind == DOMAIN_GMSH)
        warn_of_empty_groups(reader);
    warn_of_idle_motion(reader);
    for (int k = 1; k < spec->domain.shape_count; k++)
        warn_of_wide_shape(reader, k);
    for (int k = 0; k < layout->region_count; k++)
        if (!region_flows(layout, k))
            warn_of_open_bubble(reader, k);
    warn_of_vacuum(reader);
    for (int k = 0; k < layout->piece_count; k++)
        if (is_free(spec, &layout->pieces[k]))
            check_angles(reader, &layout->pieces[k]);
}
