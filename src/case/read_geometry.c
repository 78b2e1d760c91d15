/* `fluids` and `geometry`, and the layout that names the boundaries and regions. */
#include "case/reader.h"
#include "geometry/outline.h"

#include "base/text.h"

#include <string.h>

static void read_fluids(Reader *reader, const Node *fluids) {
    Problem *problem = &reader->result->problem;
    Domain *domain = &reader->result->domain;
    const int count = node_count(fluids);
    problem->fluids = NEW(reader->arena, Fluid, count);
    domain->fluid_names = NEW(reader->arena, const char *, count);
    domain->still = NEW(reader->arena, bool, count);
    if (reader->arena->failed)
        return;
    problem->fluid_count = domain->fluid_count = count;
    for (int k = 0; k < count; k++) {
        const Node *fluid = fluids->items[k];
        domain->still[k] = node_says(fluid, "still");
        problem->fluids[k] = (Fluid){fluid->name, member_expr(fluid, "density"),
                                     member_expr(fluid, "viscosity"), domain->still[k]};
        domain->fluid_names[k] = fluid->name;
    }
}

static int bind_fluid(Reader *reader, const Node *owner) {
    const Domain *domain = &reader->result->domain;
    Node *fluid = node_member(owner, "fluid");
    if (!node_text(fluid) || domain->fluid_count == 0)
        return NONE;
    const int found = reader_bind(reader, fluid->text, &fluid->source, "fluid", domain->fluid_names,
                                  domain->fluid_count);
    if (found != NONE)
        fluid->word = domain->fluid_names[found];
    return found;
}

static void read_line(Reader *reader, const Node *line, Stroke *stroke) {
    if (line->count < 2)
        COMPLAIN(reader, &line->source, "a line needs two points or more");
    stroke->count = line->count;
    stroke->vertices = NEW(reader->arena, ExprPair, line->count);
    for (int k = 0; stroke->vertices && k < line->count; k++)
        stroke->vertices[k] = node_pair(line->items[k]);
}

static Stroke read_stroke(Reader *reader, const Node *node) {
    Stroke stroke = {.name = node_text(node_member(node, "name")), .source = node->source};
    const Node *form = node_choice(node);
    if (!form)
        return stroke;
    stroke.smoothing = member_expr(node, "smoothing");
    if (stroke.smoothing && !node_is(form, "points"))
        COMPLAIN(reader, expr_source(stroke.smoothing),
                 "only a table of 'points' can be smoothed; remove this");
    if (node_is(form, "line")) {
        stroke.kind = STROKE_LINE;
        read_line(reader, form, &stroke);
    } else if (node_is(form, "curve")) {
        stroke.kind = STROKE_CURVE;
        stroke.formula = (ExprPair){member_expr(form, "x"), member_expr(form, "y")};
        member_vector(form, "s", stroke.s);
    } else {
        stroke.kind = STROKE_POINTS;
        (void)reader_load_table(reader, form, &(TableForm){0}, &stroke.points, &stroke.count);
    }
    return stroke;
}

static Shape read_shape(Reader *reader, const Node *node) {
    Shape shape = {.name = node_text(node_member(node, "name")),
                   .fluid = bind_fluid(reader, node),
                   .source = node->source};
    shape.still = domain_is_still(&reader->result->domain, shape.fluid);
    const Node *form = node_choice(node);
    if (node_is(form, "rectangle")) {
        shape.kind = SHAPE_RECTANGLE;
        member_vector(form, "x", shape.x);
        member_vector(form, "y", shape.y);
    } else if (node_is(form, "circle")) {
        shape.kind = SHAPE_CIRCLE;
        shape.center = node_pair(node_member(form, "center"));
        shape.radii.x = shape.radii.y = member_expr(form, "radius");
        shape.segments = member_expr(form, "segments");
    } else if (node_is(form, "ellipse")) {
        shape.kind = SHAPE_ELLIPSE;
        shape.center = node_pair(node_member(form, "center"));
        shape.radii = node_pair(node_member(form, "radii"));
        shape.angle = member_expr(form, "angle");
    } else {
        shape.kind = SHAPE_OUTLINE;
        shape.stroke_count = node_count(form);
        shape.strokes = NEW(reader->arena, Stroke, shape.stroke_count);
        for (int k = 0; shape.strokes && k < shape.stroke_count; k++)
            shape.strokes[k] = read_stroke(reader, form->items[k]);
    }
    return shape;
}

static void read_shapes(Reader *reader, const Node *list, Domain *domain) {
    domain->shape_count = list->count;
    domain->shapes = NEW(reader->arena, Shape, list->count);
    for (int k = 0; domain->shapes && k < list->count; k++)
        domain->shapes[k] = read_shape(reader, list->items[k]);
}

static Expr **read_exprs(Reader *reader, const Node *list) {
    Expr **exprs = NEW(reader->arena, Expr *, node_count(list));
    for (int k = 0; exprs && k < node_count(list); k++)
        exprs[k] = list->items[k]->expr;
    return exprs;
}

static void read_layers(Reader *reader, const Node *list, SpineSpec *spines) {
    spines->layer_count = node_count(list);
    spines->layers = NEW(reader->arena, Layer, spines->layer_count);
    for (int k = 0; spines->layers && k < spines->layer_count; k++) {
        const Node *node = list->items[k];
        Layer *layer = &spines->layers[k];
        *layer = (Layer){bind_fluid(reader, node), node_text(node_member(node, "name")),
                         member_expr(node, "rows"), member_expr(node, "height")};
        if (!layer->name && k == spines->layer_count - 1)
            layer->name = "top";
        if (k > 0 && !list->broken && !layer[-1].name && layer[-1].fluid != layer->fluid &&
            layer[-1].fluid != NONE && layer->fluid != NONE)
            COMPLAIN(reader, &list->items[k - 1]->source,
                     "this layer borders another fluid; give it a 'name' for that surface");
    }
}

static void read_spines(Reader *reader, const Node *node, SpineSpec *spines) {
    const Node *along = node_member(node, "along");
    const Node *columns = node_member(node, "columns");
    const Node *names = node_member(node, "names");
    *spines = (SpineSpec){.stretch_count = node_count(columns),
                          .along = read_exprs(reader, along),
                          .columns = read_exprs(reader, columns),
                          .base = node_pair(node_member(node, "base")),
                          .direction = node_pair(node_member(node, "direction")),
                          .base_name = node_text(node_member(names, "base")),
                          .first_name = node_text(node_member(names, "first")),
                          .last_name = node_text(node_member(names, "last"))};
    if (along && columns && along->count != columns->count + 1)
        COMPLAIN(reader, &columns->source,
                 "has %d counts, but 'along' has %d breakpoints; give one count between each two",
                 columns->count, along->count);
    read_layers(reader, node_member(node, "layers"), spines);
}

static void list_name(Reader *reader, NameList *list, const char *name) {
    if (name && RESERVE(reader->arena, list->names, list->capacity, list->count + 1))
        list->names[list->count++] = name;
}

/* Every value under the node that is a name. */
static void list_names(Reader *reader, const Node *node, NameList *list) {
    if (!node || !node->key)
        return;
    if (node->kind == NODE_SCALAR && !node->expr &&
        (node->key->type == TYPE_NAME || (node->key->flags & KEY_OR_NAME)))
        list_name(reader, list, node->text);
    for (int k = 0; k < node->count; k++)
        list_names(reader, node->items[k], list);
}

static void read_gmsh(Reader *reader, const Node *node, Domain *domain) {
    const char *file = node_text(node->kind == NODE_MAP ? node_member(node, "file") : node);
    domain->gmsh_path = file ? reader_file_path(reader, file) : NULL;
    reader->result->gmsh_scale = member_expr(node, "scale");
    domain->gmsh_scale = member_value(node, "scale");
    const Node *entries = node_member(reader->root, "boundaries");
    for (int k = 0; k < node_count(entries); k++)
        list_name(reader, &domain->conditioned, entries->items[k]->name);
    list_names(reader, entries, &domain->conditioned); /* periodic partners */
    list_names(reader, node_member(reader->root, "monitors"), &domain->mentioned);
    list_names(reader, node_member(reader->root, "mesh"), &domain->mentioned);
}

void read_geometry(Reader *reader) {
    Case *result = reader->result;
    Domain *domain = &result->domain;
    read_fluids(reader, node_member(reader->root, "fluids"));
    const Node *geometry = node_member(reader->root, "geometry");
    const Node *form = node_choice(geometry);
    if (!form || reader_gave_up(reader))
        return;
    const int complaints_before = reader->complaint_count;
    domain->source = form->name_source;
    if (node_is(form, "shapes")) {
        domain->kind = DOMAIN_SHAPES;
        read_shapes(reader, form, domain);
    } else if (node_is(form, "spines")) {
        domain->kind = DOMAIN_SPINES;
        read_spines(reader, form, &domain->spines);
    } else {
        domain->kind = DOMAIN_GMSH;
        read_gmsh(reader, form, domain);
    }
    if (geometry->broken || reader->parameters_broken || domain->fluid_count == 0 ||
        reader->complaint_count > complaints_before || reader_gave_up(reader))
        return;
    Status status = domain_layout(reader->arena, domain, &result->layout, &reader->error);
    for (int k = 0; k < domain->shape_count && status == STATUS_OK; k++)
        status = shape_settle_sense(&domain->shapes[k], &reader->error);
    reader->has_layout = reader_accepts(reader, &domain->source, status);
}
