/* What a resumed run must share with its checkpoint, as lines of "KEY = VALUE".
 *
 * Checkpoints store this text, so its keys, digits and samples must never change. A function or a
 * table is stood for by a weighted mean of its values. */
#include "case/layout_queries.h"
#include "case/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 257 };

typedef struct {
    Reader *reader;
    char *text;
    int length, capacity;
} Identity;

static void add_line(Identity *self, const char *key, const char *value) {
    const int size = (int)(strlen(key) + strlen(value) + sizeof " = \n");
    if (RESERVE(self->reader->arena, self->text, self->capacity, self->length + size))
        self->length += snprintf(self->text + self->length, (size_t)size, "%s = %s\n", key, value);
}

/* Twelve digits, so that `0.3` and `0.1*3` agree, and so do two machines. */
static void add_number(Identity *self, const char *key, const char *label, double value) {
    char text[80];
    (void)snprintf(text, sizeof text, "%.11e", value == 0 ? 0 : value);
    (void)snprintf(text, sizeof text, "%s%s", label, write_decimal(strtod(text, NULL)).text);
    add_line(self, key, text);
}

/* From 1 to 2 without a pattern, so that no symmetry hides a change. */
static double weight(int k) {
    return 1 + fmod(0.6180339887498949 * k, 1);
}

/* Over a span of s; for a viscosity, its logarithm over shear rates from 1e-6 to 1e8. */
static double fingerprint(const Expr *expr, const double span[2]) {
    double sum = 0;
    for (int k = 0; k < SAMPLES; k++) {
        const double z = (k + 0.5) / SAMPLES;
        const double value = expr_eval(expr, &(ExprPoint){.s = span[0] + z * (span[1] - span[0]),
                                                          .shear_rate = pow(10, 14 * z - 6)});
        const double term = expr_uses(expr) & USES_SHEAR ? log(value) : value;
        sum += isfinite(term) ? weight(k) * term : 0;
    }
    return sum / SAMPLES;
}

static void add_node(Identity *self, const Node *node, const double span[2]);

/* Members come in the table's order, however the case has them. */
static void add_map(Identity *self, const Node *map, const double outer_span[2]) {
    const Node *s = node_member(map, node_is(map, "spines") ? "along" : "s");
    const double span[2] = {s ? expr_value(s->items[0]->expr) : outer_span[0],
                            s ? expr_value(s->items[s->count - 1]->expr) : outer_span[1]};
    for (const Key *key = key_next(map->key, NULL); key; key = key_next(map->key, key))
        for (int k = 0; k < map->count; k++)
            if (map->items[k]->key == key)
                add_node(self, map->items[k], span);
}

static void add_node(Identity *self, const Node *node, const double span[2]) {
    const char *key = node->source.key;
    if (node->kind == NODE_MAP)
        add_map(self, node, span);
    else if (node->kind == NODE_LIST)
        for (int k = 0; k < node->count; k++)
            add_node(self, node->items[k], span);
    else if (expr_uses(node->expr) & ~(unsigned)USES_TIME) /* a motion counts as at t = 0 */
        add_number(self, key, "a function with the checksum ", fingerprint(node->expr, span));
    else if (node->expr)
        add_number(self, key, "", expr_value(node->expr));
    else if (node->key->type != TYPE_TEXT && !(node->key->flags & KEY_OR_FILE))
        add_line(self, key, node->word ? node->word : node->text);
}

static void add_table(Identity *self, const Stroke *stroke) {
    int count = stroke->count;
    if (vec_distance(stroke->points[0], stroke->points[count - 1]) == 0)
        count--;
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += weight(2 * k) * stroke->points[k].x + weight(2 * k + 1) * stroke->points[k].y;
    add_number(self, stroke->source.key, "points with the checksum ", sum);
}

/* Files count by what they hold, not by their names. */
static void add_files(Identity *self, const Case *result) {
    const Domain *domain = &result->domain;
    for (int k = 0; k < domain->shape_count; k++)
        for (int j = 0; j < domain->shapes[k].stroke_count; j++)
            if (domain->shapes[k].strokes[j].kind == STROKE_POINTS)
                add_table(self, &domain->shapes[k].strokes[j]);
    if (domain->kind != DOMAIN_GMSH)
        return;
    double length = 0;
    for (int k = 0; k < result->layout.piece_count; k++) {
        const Piece *piece = &result->layout.pieces[k];
        length += fabs(curve_length(&piece->curve, piece->s[0], piece->s[1]));
    }
    add_number(self, "geometry.gmsh", "outlines of length ", length);
}

static void add_boundaries(Identity *self, const Case *result) {
    Arena *arena = self->reader->arena;
    for (int k = 0; k < result->layout.boundary_count; k++) {
        const Condition *condition = &result->problem.conditions[k];
        if (!condition->type || !boundary_borders(&result->layout, k))
            continue;
        const char *key = arena_format(arena, "boundaries.%s", result->layout.boundary_names[k]);
        const char *kind =
            arena_format(arena, "%s%s%s%s%s", condition->type->name,
                         condition->free[0] ? ", u free" : "", condition->free[1] ? ", v free" : "",
                         condition->constrains_volume ? ", volume held"
                         : condition->gas_pressure    ? ", gas"
                                                      : "",
                         condition->evaporating_fluid != NONE ? ", evaporating" : "");
        if (key && kind)
            add_line(self, key, kind);
    }
}

/* A checkpoint has values wherever a field lies, and fluxes wherever it is given. */
static void add_scalar(Identity *self, const Case *result, const Scalar *scalar) {
    Arena *arena = self->reader->arena;
    const Layout *layout = &result->layout;
    const char *key = arena_format(arena, "fields.%s", scalar->name), *text = "over";
    for (int k = 0;
         k < (scalar->on_surfaces ? layout->boundary_count : result->problem.fluid_count) && text;
         k++)
        if (scalar->media[k].diffusivity)
            text = arena_format(arena, "%s %s", text,
                                scalar->on_surfaces ? layout->boundary_names[k]
                                                    : result->problem.fluids[k].name);
    for (int k = 0; k < layout->boundary_count && text; k++)
        if (scalar->conditions[k].value)
            text = arena_format(arena, "%s, given on %s", text, layout->boundary_names[k]);
    if (key && text)
        add_line(self, key, text);
}

void write_identity(Reader *reader) {
    if (reader->complaint_count > 0)
        return;
    Identity self = {.reader = reader};
    const Node *root = reader->root;
    const double span[2] = {0, 0};
    add_node(&self, node_member(root, "coordinates"), span);
    if (reader->result->problem.axisymmetric == AXIS_X)
        add_line(&self, "axis", "x");
    add_node(&self, node_member(node_member(root, "mesh"), "element"), span);
    add_node(&self, node_member(root, "fluids"), span);
    add_node(&self, node_member(root, "geometry"), span);
    add_files(&self, reader->result);
    add_boundaries(&self, reader->result);
    for (int s = 0; s < reader->result->problem.scalar_count; s++)
        add_scalar(&self, reader->result, &reader->result->problem.scalars[s]);
    reader->result->identity = self.text;
}
