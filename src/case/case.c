#include "case/case.h"

#include "case/handle.h"
#include "case/layout_queries.h"
#include "case/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Axis read_axis(Reader *reader) {
    const Node *coordinates = node_member(reader->root, "coordinates");
    const Node *axis = node_member(reader->root, "axis");
    if (node_says(coordinates, "axisymmetric"))
        return node_says(axis, "x") ? AXIS_X : AXIS_Y;
    if (axis && node_says(coordinates, "planar"))
        COMPLAIN(reader, &axis->name_source,
                 "a planar case has no axis; write 'coordinates: axisymmetric', or remove this");
    return AXIS_NONE;
}

static void read_problem(Reader *reader) {
    const Node *root = reader->root;
    Problem *problem = &reader->result->problem;
    const char *title = node_text(node_member(root, "title"));
    reader->result->title = title ? title : "";
    problem->axisymmetric = read_axis(reader);
    member_vector(root, "gravity", problem->gravity);
    member_vector(root, "body_force", problem->body_force);
    problem->strouhal = member_expr(root, "strouhal");
    member_vector(node_member(root, "initial"), "velocity", problem->initial_velocity);
    const Node *fixed = node_member(root, "fix_pressure");
    if (fixed) {
        problem->fixes_pressure = true;
        problem->fixed_at = node_pair(node_member(fixed, "at"));
        problem->fixed_pressure = member_expr(fixed, "value");
        problem->fixed_source = fixed->name_source;
    }
}

/* A line that rolls is one with the widest hysteresis. One that evaporates has no solution while
 * pinned at a small angle, and real drops let go at 2 to 4 degrees (Hu and Larson 2002). */
static void read_rolling_angles(Reader *reader) {
    Case *result = reader->result;
    Problem *problem = &result->problem;
    static const char *const degrees[] = {"180", "0", "3"};
    Expr **angles[] = {&problem->rolling_angles[0], &problem->rolling_angles[1],
                       &problem->drying_angle};
    for (int k = 0; k < 2 + result->rules.thresholds.changes; k++)
        (void)reader_accepts(
            reader, &reader->root->source,
            expr_compile(result->scope, degrees[k], 0, NULL, angles[k], &reader->error));
}

static void read_topology(Reader *reader) {
    const Node *node = node_member(reader->root, "topology");
    const Node *neck = node_member(node, "neck");
    MeshRules *rules = &reader->result->rules;
    if (neck && !rules->axisymmetric)
        COMPLAIN(reader, &neck->name_source,
                 "a planar case has sheets and no threads; set topology.film instead");
    const Case *result = reader->result;
    bool in_time = false;
    for (int i = 0; i < result->stage_count; i++)
        in_time |= result->stages[i].kind == STAGE_TRANSIENT;
    const double scale =
        reader->has_layout && rules->boundaries ? layout_surface_scale(&result->layout, rules) : 0;
    rules->thresholds =
        (Thresholds){.changes = in_time && !node_says(node_member(node, "on_contact"), "stop"),
                     .scale = scale,
                     .neck = member_value(node, "neck") / rules->resolution,
                     .film = member_value(node, "film") / rules->resolution,
                     .smallest = member_value(node, "smallest") /
                                 pow(rules->resolution, rules->axisymmetric ? 3 : 2)};
    read_rolling_angles(reader);
}

static void read_output(Reader *reader) {
    const Node *node = node_member(reader->root, "output");
    const Node *formats = node_member(node, "formats");
    OutputKeys *output = &reader->result->output;
    output->every = member_expr(node, "every");
    output->checkpoint_seconds = member_value(node, "checkpoint");
    for (int k = 0; k < node_count(formats); k++) {
        output->vtu |= node_says(formats->items[k], "vtu");
        output->report |= node_says(formats->items[k], "report");
        output->tecplot |= node_says(formats->items[k], "tecplot");
    }
}

static Status read_case(menisk_case *from, Case *self) {
    static void (*const steps[])(Reader *) = {
        declare_names,   check_keys,  check_formulas, read_problem,  read_geometry,
        read_boundaries, read_mesh,   read_stages,    read_fields,   read_topology,
        read_columns,    read_output, warn_of_slips,  write_identity};
    Reader reader = {
        .result = self, .arena = &self->arena, .directory = from->directory ? from->directory : ""};
    TRY(handle_document(from, &self->arena, &reader.root));
    self->scope = scope_create();
    self->text = from->change_count > 0 ? document_write(&self->arena, reader.root, false)
                                        : arena_text(&self->arena, from->text ? from->text : "");
    if (!self->scope || !self->text)
        return FAIL_MEMORY(&from->error);
    for (size_t k = 0; k < sizeof steps / sizeof *steps && !reader_gave_up(&reader); k++)
        steps[k](&reader);
    return reader_verdict(&reader, &from->error);
}

Status case_build(menisk_case *from, Case **result) {
    *result = NULL;
    Case *self = calloc(1, sizeof *self);
    if (!self)
        return FAIL_MEMORY(&from->error);
    const Status status = read_case(from, self);
    if (status == STATUS_BAD_INPUT)
        case_append_warnings(self, &from->error);
    if (status == STATUS_OK)
        *result = self;
    else
        case_destroy(self);
    return status;
}

void case_destroy(Case *self) {
    if (!self)
        return;
    scope_destroy(self->scope);
    arena_release(&self->arena);
    free(self);
}

void case_append_warnings(const Case *self, Error *error) {
    for (int k = 0; k < self->warning_count; k++) {
        const size_t used = strlen(error->message);
        (void)snprintf(error->message + used, sizeof error->message - used, "\nwarning: %s",
                       self->warnings[k]);
    }
}

Status case_check_values(const Case *self, Error *error) {
    for (int k = 0; k < self->bound_count; k++)
        TRY(range_check(self->bounds[k].key->range, self->bounds[k].expr, error));
    if (expr_value(self->gmsh_scale) != self->domain.gmsh_scale)
        return FAIL_AT(error, expr_source(self->gmsh_scale),
                       "an imported mesh cannot change its scale during a run; vary it with "
                       "`menisk sweep`, or draw the domain with shapes");
    return STATUS_OK;
}
