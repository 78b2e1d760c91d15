/* The columns of the trace, `monitors` among them, and the expressions that use columns. */
#include "case/check_fields.h"
#include "case/layout_queries.h"
#include "case/reader.h"

#include <string.h>

static int find_column(const Case *result, const char *name) {
    for (int k = 0; k < result->column_count; k++)
        if (strcmp(result->columns[k].name, name) == 0)
            return k;
    return NONE;
}

/* A column that only shows a parameter has no name in the scope, where the parameter serves. */
static void add_column(Reader *reader, Column column) {
    Case *result = reader->result;
    if (!column.name || reader_gave_up(reader))
        return;
    if (find_column(result, column.name) != NONE) {
        COMPLAIN(reader, &column.source, "the trace already has a column '%s'; choose another name",
                 column.name);
        return;
    }
    const bool shows_parameter =
        column.measure == MEASURE_PARAMETER ||
        (column.measure == MEASURE_FORMULA && strcmp(expr_text(column.expr), column.name) == 0);
    column.variable = result->column_count;
    const Status status =
        scope_add_column(result->scope, shows_parameter ? "" : column.name, &reader->error);
    if (reader_accepts(reader, &column.source, status) &&
        RESERVE(reader->arena, result->columns, reader->column_capacity, result->column_count + 1))
        result->columns[result->column_count++] = column;
}

static void add_measure(Reader *reader, const char *name, Measure measure, int subject,
                        Source source) {
    add_column(reader,
               (Column){.name = name, .measure = measure, .subject = subject, .source = source});
}

static bool is_gas_bubble(const Case *result, int region) {
    const Layout *layout = &result->layout;
    for (int k = 0; !region_flows(layout, region) && k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        if (piece->region[RIGHT] == region && piece->boundary != NONE &&
            condition_has(&result->problem.conditions[piece->boundary], TRAIT_SURFACE))
            return true;
    }
    return false;
}

/* A shape named after a fluid that fills nothing else shares the fluid's column for its volume. */
static bool is_whole_fluid(const Case *result, int region) {
    const Layout *layout = &result->layout;
    const Region *own = &layout->regions[region];
    if (own->fluid == NONE || strcmp(own->name, result->problem.fluids[own->fluid].name) != 0)
        return false;
    for (int k = 0; k < layout->region_count; k++)
        if (k != region && layout->regions[k].fluid == own->fluid)
            return false;
    return true;
}

static void add_region_columns(Reader *reader, int region) {
    static const char *const suffixes[] = {"volume", "x",    "y",    "surface", "xmin",
                                           "xmax",   "ymin", "ymax", "pressure"};
    const Case *result = reader->result;
    const Domain *domain = &result->domain;
    const char *name = result->layout.regions[region].name;
    const Source source =
        domain->kind == DOMAIN_SHAPES ? domain->shapes[region].source : domain->source;
    if (layout_find_region(&result->layout, name) != region) {
        COMPLAIN(reader, &source, "an earlier shape is named '%s' too; choose another name", name);
        return;
    }
    const int first = is_whole_fluid(result, region) ? MEASURE_X : MEASURE_VOLUME;
    const int last = is_gas_bubble(result, region) ? MEASURE_GAS_PRESSURE : MEASURE_YMAX;
    for (int measure = first; measure <= last; measure++)
        add_measure(reader,
                    arena_format(reader->arena, "%s.%s", name, suffixes[measure - MEASURE_VOLUME]),
                    (Measure)measure, region, source);
}

static void add_standard_columns(Reader *reader) {
    static const char *const names[FIXED_COLUMN_COUNT] = {
        "t",        "stage",    "step",     "newton",    "elements",  "unknowns",
        "remeshes", "min_area", "max_area", "min_error", "max_error", "velocity_norm"};
    const Case *result = reader->result;
    for (int k = 0; k < FIXED_COLUMN_COUNT; k++)
        add_measure(reader, names[k], MEASURE_FIXED, k, (Source){0});
    for (int k = 0; k < result->problem.fluid_count; k++)
        add_measure(reader, arena_format(reader->arena, "%s.volume", result->domain.fluid_names[k]),
                    MEASURE_FLUID_VOLUME, k, node_member(reader->root, "fluids")->source);
    for (int k = 0; k < result->layout.region_count && !reader_gave_up(reader); k++)
        if (result->layout.regions[k].name)
            add_region_columns(reader, k);
}

static void add_stage_columns(Reader *reader) {
    Case *result = reader->result;
    const Stage *continuation = NULL;
    const Stage *stability = NULL;
    for (int k = 0; k < result->stage_count; k++) {
        const Stage *stage = &result->stages[k];
        stability = stage->kind == STAGE_STABILITY ? stage : stability;
        continuation = stage->kind == STAGE_CONTINUATION ? stage : continuation;
        if (stage->kind != STAGE_CONTINUATION || stage->parameter == NONE)
            continue;
        const char *name = scope_parameter_name(result->scope, stage->parameter);
        const int column = find_column(result, name);
        if (column == NONE || result->columns[column].measure != MEASURE_PARAMETER)
            add_measure(reader, name, MEASURE_PARAMETER, stage->parameter, stage->source);
    }
    if (continuation)
        add_measure(reader, "fold", MEASURE_FOLD, NONE, continuation->source);
    if (stability) {
        add_measure(reader, "growth_rate", MEASURE_GROWTH_RATE, NONE, stability->source);
        add_measure(reader, "frequency", MEASURE_FREQUENCY, NONE, stability->source);
    }
}

/* A case may have its own use for the name. */
static void add_correction(Reader *reader, const char *name, Measure measure, int subject) {
    const Node *monitors = node_member(reader->root, "monitors");
    bool wanted = name && scope_find_parameter(reader->result->scope, name) < 0 &&
                  find_column(reader->result, name) == NONE;
    for (int k = 0; k < node_count(monitors) && wanted; k++)
        wanted = strcmp(monitors->items[k]->name, name) != 0;
    if (wanted)
        add_measure(reader, name, measure, subject, (Source){0});
}

static void add_corrections(Reader *reader) {
    const Case *result = reader->result;
    bool has_surface = false;
    for (int k = 0; reader->has_layout && k < result->layout.piece_count; k++)
        has_surface |= piece_is_free(&result->problem, &result->layout, &result->layout.pieces[k]);
    if (has_surface)
        add_correction(reader, "volume_correction", MEASURE_VOLUME_CORRECTION, NONE);
    for (int s = 0; s < result->problem.scalar_count; s++)
        add_correction(
            reader, arena_format(reader->arena, "%s_correction", result->problem.scalars[s].name),
            MEASURE_FIELD_CORRECTION, s);
}

/* Whether fluid borders it, or the case expects a contact line on it. */
static bool is_meant_wet(const Case *spec, int boundary) {
    for (int k = 0; k < spec->layout.boundary_count && spec->problem.conditions; k++)
        if (spec->problem.conditions[k].contact_angle &&
            spec->problem.conditions[k].contact_angle[boundary])
            return true;
    return boundary_borders(&spec->layout, boundary);
}

/* A surface may come to any wall that has a condition. */
static bool may_be_wet(const Case *spec, int boundary) {
    return is_meant_wet(spec, boundary) ||
           (spec->problem.conditions && spec->problem.conditions[boundary].type);
}

static bool is_part(const Layout *layout, int region, int boundary) {
    for (int p = 0; p < layout->piece_count + layout->hidden_count; p++)
        if (layout->pieces[p].owner == region && layout->pieces[p].boundary == boundary)
            return true;
    return false;
}

/* A shape's name stands for the only part of its outline that is meant to border fluid. */
static int bind_shape(Reader *reader, const Node *name, int region) {
    const Layout *layout = &reader->result->layout;
    const char *parts = "";
    int count = 0, part = NONE;
    for (int k = 0; k < layout->boundary_count && parts; k++)
        if (is_part(layout, region, k) && is_meant_wet(reader->result, k)) {
            parts = arena_format(reader->arena, "%s%s'%s'", parts, count++ ? ", " : ": ",
                                 layout->boundary_names[k]);
            part = k;
        }
    if (count == 1)
        return part;
    COMPLAIN(reader, &name->source,
             "no edge of the fluid is named '%s'; name one part of that shape's outline%s",
             name->text, parts ? parts : "");
    return NONE;
}

static int bind_wet_boundary(Reader *reader, const Node *name, const char *what) {
    const Layout *layout = &reader->result->layout;
    const int region = layout_find_region(layout, name->text);
    const int boundary = region != NONE
                             ? find_name(name->text, layout->boundary_names, layout->boundary_count)
                             : reader_bind(reader, name->text, &name->source, what,
                                           layout->boundary_names, layout->boundary_count);
    if (boundary != NONE && may_be_wet(reader->result, boundary))
        return boundary;
    if (boundary != NONE && reader->result->domain.kind == DOMAIN_GMSH)
        reader_refuse_empty_group(reader, name);
    else if (region != NONE)
        return bind_shape(reader, name, region);
    else if (boundary != NONE)
        COMPLAIN(reader, &name->source,
                 "no edge of the fluid is named '%s'; name a boundary that shows", name->text);
    return NONE;
}

static void read_corner(Reader *reader, const Node *corner, Column *column) {
    column->measure = MEASURE_CORNER;
    column->subject = bind_wet_boundary(reader, corner->items[0], "boundary");
    column->other = bind_wet_boundary(reader, corner->items[1], "boundary");
    if (column->subject != NONE && column->other != NONE &&
        !boundaries_meet(&reader->result->layout, column->subject, column->other))
        COMPLAIN(reader, &corner->source, "'%s' and '%s' do not meet; name two boundaries that do",
                 corner->items[0]->text, corner->items[1]->text);
}

/* A force or a normal settles whether a name means a fluid or a boundary. */
static void read_over(Reader *reader, const Node *over, const Node *form, Column *column) {
    const Domain *domain = &reader->result->domain;
    const Layout *layout = &reader->result->layout;
    const int fluid = find_name(over->text, domain->fluid_names, domain->fluid_count);
    const int boundary = find_name(over->text, layout->boundary_names, layout->boundary_count);
    const bool is_boundary = boundary != NONE && boundary_borders(layout, boundary);
    const bool needs_boundary =
        column->measure == MEASURE_FORCE ||
        (!form->function && expr_uses(form->expr) & (USES_NORMAL | USES_FLUXES));
    column->over_boundary = fluid == NONE || needs_boundary;
    column->subject = fluid;
    if (fluid != NONE && needs_boundary && !is_boundary)
        COMPLAIN(reader, &over->source, "'%s' is a fluid, but %s a boundary", over->text,
                 column->measure == MEASURE_FORCE ? "a force acts on" : "nx, ny and flux() need");
    else if (column->over_boundary)
        column->subject = bind_wet_boundary(reader, over, "fluid or boundary");
    else if (is_boundary)
        COMPLAIN(reader, &over->source, "'%s' is both a fluid and a boundary; rename one",
                 over->text);
}

static Measure measure_of(const Node *form) {
    static const char *const names[] = {"integral", "mean", "min", "max", "force"};
    for (int measure = MEASURE_INTEGRAL; measure <= MEASURE_FORCE; measure++)
        if (node_is(form, names[measure - MEASURE_INTEGRAL]))
            return (Measure)measure;
    return MEASURE_POINT;
}

/* Without a layout the columns are not all known, so expressions of them cannot be judged. */
static Expr *compile_on_columns(Reader *reader, Node *node) {
    return node && reader->has_layout ? reader_compile(reader, node, USES_COLUMNS) : NULL;
}

/* A fluid or a boundary of that name comes first. */
static bool means_time(const Reader *reader, const Node *over) {
    const Domain *domain = &reader->result->domain;
    const Layout *layout = &reader->result->layout;
    if (!over || !same_keyword(over->text, "time"))
        return false;
    const int boundary = find_name(over->text, layout->boundary_names, layout->boundary_count);
    return find_name(over->text, domain->fluid_names, domain->fluid_count) == NONE &&
           (boundary == NONE || !boundary_borders(layout, boundary));
}

static void read_over_time(Reader *reader, const Node *over, Node *form, Column *column) {
    column->over_time = true;
    if (column->measure == MEASURE_FORCE)
        COMPLAIN(reader, &over->source,
                 "a force acts on a boundary; measure it in one monitor, and take that over time "
                 "in the next");
    else
        column->expr = reader_compile(reader, form, USES_COLUMNS | USES_TIME);
}

static void read_measurement(Reader *reader, const Node *monitor, Column *column) {
    Node *form = node_choice(monitor);
    const Node *at = node_member(monitor, "at");
    const Node *corner = node_member(monitor, "corner");
    const Node *over = node_member(monitor, "over");
    const bool over_time = means_time(reader, over);
    if ((form->key->uses & USES_COLUMNS) && !over_time)
        form->expr = reader_compile(reader, form, form->key->uses & ~(unsigned)USES_COLUMNS);
    column->measure = measure_of(form);
    column->expr = form->expr;
    column->at = node_pair(at);
    column->other = node_says(form, "y");
    if (column->measure == MEASURE_POINT && (over || !at == !corner))
        COMPLAIN(reader, &column->source, "'value' takes either 'at' or 'corner', and no 'over'");
    else if (column->measure != MEASURE_POINT && (!over || at || corner))
        COMPLAIN(reader, &column->source, "'%s' takes 'over', and no 'at' or 'corner'",
                 key_name(form->key));
    else if (corner && reader->has_layout)
        read_corner(reader, corner, column);
    else if (over_time && reader->has_layout)
        read_over_time(reader, over, form, column);
    else if (over && reader->has_layout)
        read_over(reader, over, form, column);
    if (reader->has_fields && !over_time && (column->over_boundary || corner))
        check_fields_on_boundary(reader, column->expr, corner ? NONE : column->subject);
    else if (reader->has_fields && !over_time)
        check_fields_in_fluid(reader, column->expr, column->subject);
    if (reader->has_fields && column->over_boundary)
        warn_of_cancelled_flux(reader, column->expr, column->subject);
}

static void add_monitors(Reader *reader, const Node *monitors) {
    for (int k = 0; k < node_count(monitors); k++) {
        Node *monitor = monitors->items[k];
        Column column = {.name = monitor->name,
                         .measure = MEASURE_FORMULA,
                         .subject = NONE,
                         .source = monitor->name_source};
        if (!monitor->key && find_column(reader->result, monitor->name) != NONE)
            continue; /* given twice */
        if (monitor->key && !monitor->broken && monitor->kind == NODE_MAP)
            read_measurement(reader, monitor, &column);
        else if (monitor->key && !monitor->broken)
            column.expr = compile_on_columns(reader, monitor);
        add_column(reader, column);
    }
    reader->result->monitor_count = node_count(monitors);
}

void read_columns(Reader *reader) {
    Case *result = reader->result;
    add_standard_columns(reader);
    add_stage_columns(reader);
    add_corrections(reader);
    add_monitors(reader, node_member(reader->root, "monitors"));
    const Node *run = node_member(reader->root, "run");
    for (int k = 0; k < result->stage_count; k++)
        result->stages[k].stop_when =
            compile_on_columns(reader, node_member(node_choice(run->items[k]), "stop_when"));
}
