/* `mesh`: the element, the rules for sizes, the motion and adaptation. */
#include "case/layout_queries.h"
#include "case/reader.h"

static void refuse_on_spines(Reader *reader, const Node *mesh) {
    static const char *const names[] = {"size", "refine", "outline", "adapt"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const Node *node = node_member(mesh, names[k]);
        if (node && !node->implied && !node_says(node, "false"))
            COMPLAIN(reader, &node->name_source,
                     "is for triangles, and spines are never remeshed; change their columns and "
                     "rows or mesh.resolution, or use geometry.shapes");
    }
}

static void check_order(Reader *reader, const Node *adapt, const char *low, const char *high) {
    const Node *node = node_member(adapt, low);
    if (node_expr(node) && member_expr(adapt, high) && !reader->parameters_broken &&
        member_value(adapt, low) >= member_value(adapt, high))
        COMPLAIN(reader, &node->source, "must be below %s", high);
}

static AdaptKeys read_adapt(Reader *reader, const Node *adapt) {
    check_order(reader, adapt, "min_error", "max_error");
    check_order(reader, adapt, "min_area", "max_area");
    return (AdaptKeys){.enabled = adapt && !node_says(adapt, "false"),
                       .max_error = member_value(adapt, "max_error"),
                       .min_error = member_value(adapt, "min_error"),
                       .min_area = member_value(adapt, "min_area"),
                       .max_area = member_value(adapt, "max_area"),
                       .every = (int)lround(member_value(adapt, "every")),
                       .max_elements = (int)lround(member_value(adapt, "max_elements"))};
}

static void limit_size(BoundaryRule *rule, double size) {
    rule->size = rule->size > 0 ? fmin(rule->size, size) : size;
}

/* A shape's name stands for all parts of its outline. */
static void refine_boundary(Reader *reader, const Node *near, double size, BoundaryRule *rules) {
    const Layout *layout = &reader->result->layout;
    const int region = layout_find_region(layout, near->text);
    for (int k = 0; region != NONE && k < layout->piece_count; k++)
        if (layout->pieces[k].owner == region && layout->pieces[k].boundary != NONE)
            limit_size(&rules[layout->pieces[k].boundary], size);
    const int boundary = region != NONE
                             ? find_name(near->text, layout->boundary_names, layout->boundary_count)
                             : reader_bind(reader, near->text, &near->source, "boundary",
                                           layout->boundary_names, layout->boundary_count);
    if (boundary == NONE)
        return;
    limit_size(&rules[boundary], size);
    if (reader->result->domain.kind == DOMAIN_GMSH && !boundary_borders(layout, boundary))
        reader_refuse_empty_group(reader, near);
}

static SizeCorner read_corner(Reader *reader, const Node *names, double size) {
    const Layout *layout = &reader->result->layout;
    SizeCorner corner = {.size = size};
    for (int k = 0; k < 2; k++)
        corner.boundary[k] =
            reader_bind(reader, names->items[k]->text, &names->items[k]->source, "boundary",
                        layout->boundary_names, layout->boundary_count);
    if (corner.boundary[0] != NONE && corner.boundary[1] != NONE &&
        !boundaries_meet(layout, corner.boundary[0], corner.boundary[1]))
        COMPLAIN(reader, &names->source, "'%s' and '%s' do not meet; name two boundaries that do",
                 names->items[0]->text, names->items[1]->text);
    return corner;
}

static void read_local_rules(Reader *reader, const Node *refine) {
    Case *result = reader->result;
    const int count = result->layout.boundary_count;
    BoundaryRule *boundaries = NEW(reader->arena, BoundaryRule, count);
    SizePoint *points = NEW(reader->arena, SizePoint, node_count(refine));
    SizeCorner *corners = NEW(reader->arena, SizeCorner, node_count(refine));
    if (reader->arena->failed)
        return;
    result->rules.drawn_width = layout_width(&result->layout);
    result->rules.corners = corners;
    result->rules.boundaries = boundaries;
    result->rules.points = points;
    for (int k = 0; k < count; k++) {
        const Condition *condition = &result->problem.conditions[k];
        boundaries[k].free = condition_has(condition, TRAIT_SURFACE);
        boundaries[k].partner = condition->partner;
    }
    for (int k = 0; k < node_count(refine); k++) {
        const Node *near = node_member(refine->items[k], "near");
        const double size = member_value(refine->items[k], "size");
        const Node *corner = node_member(near, "corner");
        const ExprPair at = node_pair(near);
        if (node_text(near))
            refine_boundary(reader, near, size, boundaries);
        else if (corner)
            corners[result->rules.corner_count++] = read_corner(reader, corner, size);
        else
            points[result->rules.point_count++] =
                (SizePoint){{expr_value(at.x), expr_value(at.y)}, size};
    }
}

/* What to blame for too many cells: the smallest size that the case gives. */
static Source finest_source(const Node *mesh, Source fallback) {
    const Node *finest = node_member(mesh, "size");
    const Node *refine = node_member(mesh, "refine");
    for (int k = 0; k < node_count(refine); k++) {
        const Node *size = node_member(refine->items[k], "size");
        if (size && (!finest || expr_value(size->expr) < expr_value(finest->expr)))
            finest = size;
    }
    const Node *resolution = node_member(mesh, "resolution");
    if (!finest && resolution && !resolution->implied)
        finest = resolution;
    return finest ? finest->source : fallback;
}

void read_mesh(Reader *reader) {
    Case *result = reader->result;
    const Node *mesh = node_member(reader->root, "mesh");
    const Node *outline = node_member(mesh, "outline");
    const Node *motion = node_member(mesh, "motion");
    const Node *geometry = node_choice(node_member(reader->root, "geometry"));
    const bool on_spines = node_is(geometry, "spines");
    if (on_spines)
        refuse_on_spines(reader, mesh);
    else if (geometry && node_says(motion, "spines"))
        COMPLAIN(reader, &motion->source, "needs geometry.spines; use pseudo-solid");
    result->element = node_says(node_member(mesh, "element"), "crouzeix-raviart")
                          ? ELEMENT_CROUZEIX_RAVIART
                          : ELEMENT_TAYLOR_HOOD;
    result->problem.stabilised = !node_says(node_member(mesh, "stabilisation"), "off");
    result->rounds_cusps = !node_says(node_member(mesh, "cusps"), "resolve");
    result->moves_on_spines = on_spines && !node_says(motion, "pseudo-solid");
    result->poisson_ratio = member_value(mesh, "poisson_ratio");
    result->adapt = read_adapt(reader, node_member(mesh, "adapt"));
    result->adapt.enabled |= node_is(geometry, "shapes") && !node_member(mesh, "adapt") &&
                             !node_member(mesh, "size") && !node_member(mesh, "refine");
    result->rules =
        (MeshRules){.size = member_value(mesh, "size"),
                    .resolution = member_value(mesh, "resolution"),
                    .refine = member_value(outline, "refine"),
                    .coarsen = member_value(outline, "coarsen"),
                    .redistribute = node_says(node_member(outline, "redistribute"), "true"),
                    .coarsens = adapt_limits_errors(&result->adapt),
                    .axisymmetric = result->problem.axisymmetric,
                    .source = finest_source(mesh, result->domain.source)};
    if (reader->has_layout)
        read_local_rules(reader, node_member(mesh, "refine"));
}
