/* `formulas` and `fields`. Their names are declared before any expression is compiled. */
#include "case/reader.h"

#include "base/text.h"
#include "case/check_fields.h"
#include "case/layout_queries.h"
#include "physics/field.h"

#include <string.h>

/* Members that are not checked yet. */
static const Node *raw_section(const Reader *reader, const char *name) {
    for (int k = 0; reader->root->kind == NODE_MAP && k < reader->root->count; k++)
        if (same_keyword(reader->root->items[k]->name, name) &&
            reader->root->items[k]->kind == NODE_MAP)
            return reader->root->items[k];
    return NULL;
}

static void blame_name(Reader *reader, const Node *node, const char *section, Status status) {
    Source source = node->name_source;
    source.key = section;
    const Error cause = reader->error;
    if (status == STATUS_BAD_INPUT)
        COMPLAIN(reader, &source, "%s", cause.message);
    else
        (void)reader_accepts(reader, &source, status);
}

/* Expressions or the output have a use for these. */
static bool is_reserved(const char *name) {
    static const char *const names[] = {"speed",         "line_speed",  "velocity", "pressure",
                                        "vorticity",     "error",       "fluid",    "size",
                                        "mesh_velocity", "displacement"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++)
        if (strcmp(name, names[k]) == 0)
            return true;
    return false;
}

static void declare_scalar(Reader *reader, const Node *node) {
    Problem *problem = &reader->result->problem;
    const Status status =
        is_reserved(node->name)
            ? FAIL(&reader->error, STATUS_BAD_INPUT,
                   "'%s' has a meaning of its own in the results; choose another name", node->name)
            : scope_add_field(reader->result->scope, node->name, &reader->error);
    blame_name(reader, node, "fields", status);
    if (status == STATUS_OK)
        problem->scalars[problem->scalar_count++] = (Scalar){.name = node->name};
}

void declare_names(Reader *reader) {
    const Node *fields = raw_section(reader, "fields"), *formulas = raw_section(reader, "formulas");
    reader->result->problem.scope = reader->result->scope;
    reader->result->problem.scalars = NEW(reader->arena, Scalar, fields ? fields->count : 0);
    for (int k = 0; fields && k < fields->count && !reader_gave_up(reader); k++)
        declare_scalar(reader, fields->items[k]);
    for (int k = 0; formulas && k < formulas->count && !reader_gave_up(reader); k++) {
        const Node *node = formulas->items[k];
        blame_name(reader, node, "formulas",
                   scope_add_formula(reader->result->scope, node->name,
                                     node->kind == NODE_SCALAR ? node->text : "0", &node->source,
                                     &reader->error));
    }
}

/* A formula that nothing uses is judged all the same. */
void check_formulas(Reader *reader) {
    const Node *formulas = node_member(reader->root, "formulas");
    for (int k = 0; k < node_count(formulas) && reader->complaint_count == 0; k++) {
        Node *node = formulas->items[k];
        if (node->function)
            COMPLAIN(reader, &node->source,
                     "a formula is a text; give the function to the keys that use it");
        else
            (void)reader_accepts(reader, &node->source,
                                 expr_compile(reader->result->scope, node->name,
                                              ~0U & ~(unsigned)USES_COLUMNS, &node->source,
                                              &(Expr *){NULL}, &reader->error));
    }
}

typedef struct {
    Reader *reader;
    const Layout *layout;
    const Node *node;
    Scalar *scalar;
    int count;   /* of its media */
    bool *is_in; /* for each */
} Entry;

/* Mark the boundary of that name, or else those of the shape's outline. Returns whether any is. */
static bool mark_boundaries(const Entry *self, const char *name, bool *marks) {
    const Layout *layout = self->layout;
    const int boundary = find_name(name, layout->boundary_names, layout->boundary_count);
    const int region = layout_find_region(layout, name);
    if (boundary != NONE)
        marks[boundary] = true;
    for (int p = 0; region != NONE && p < layout->piece_count + layout->hidden_count; p++)
        if (layout->pieces[p].owner == region && layout->pieces[p].boundary != NONE)
            marks[layout->pieces[p].boundary] = true;
    return boundary != NONE || region != NONE;
}

static bool is_surface(const Entry *self, int boundary) {
    return condition_has(&self->reader->result->problem.conditions[boundary], TRAIT_SURFACE);
}

static void mark_surfaces(const Entry *self, const char *name, const Source *source, bool *marks) {
    const Layout *layout = self->layout;
    bool *named = NEW(self->reader->arena, bool, layout->boundary_count), any = false;
    if (!named)
        return;
    if (!mark_boundaries(self, name, named)) {
        reader_bind(self->reader, name, source, "fluid or surface", layout->boundary_names,
                    layout->boundary_count);
        return;
    }
    for (int k = 0; k < layout->boundary_count; k++) {
        marks[k] |= named[k] && is_surface(self, k);
        any |= named[k] && is_surface(self, k);
    }
    if (!any)
        COMPLAIN(self->reader, source,
                 "'%s' is no free surface; a field lies in fluids, or on free surfaces", name);
}

static int find_fluid(const Entry *self, const char *name) {
    const Domain *domain = &self->reader->result->domain;
    return find_name(name, domain->fluid_names, domain->fluid_count);
}

static void mark(const Entry *self, const char *name, const Source *source, bool *marks) {
    const Domain *domain = &self->reader->result->domain;
    const int fluid = find_fluid(self, name);
    const int boundary =
        find_name(name, self->layout->boundary_names, self->layout->boundary_count);
    if (fluid != NONE && boundary != NONE && is_surface(self, boundary))
        COMPLAIN(self->reader, source, "'%s' is both a fluid and a surface; rename one", name);
    else if (self->scalar->on_surfaces ? fluid != NONE : fluid == NONE && boundary != NONE)
        COMPLAIN(self->reader, source,
                 "a field lies either in fluids or on surfaces; make two fields, and join them by "
                 "a flux and a source");
    else if (self->scalar->on_surfaces)
        mark_surfaces(self, name, source, marks);
    else if (reader_bind(self->reader, name, source, "fluid", domain->fluid_names,
                         domain->fluid_count) != NONE)
        marks[fluid] = true;
}

static bool names_outline(const Entry *self, const char *name) {
    return find_name(name, self->layout->boundary_names, self->layout->boundary_count) != NONE ||
           layout_find_region(self->layout, name) != NONE;
}

static void read_over(Entry *self) {
    Reader *reader = self->reader;
    const Node *over = node_member(self->node, "over");
    const int count = !over ? 0 : over->kind == NODE_LIST ? over->count : 1;
    const Node *first = count == 0 ? NULL : over->kind == NODE_LIST ? over->items[0] : over;
    self->scalar->on_surfaces =
        first && find_fluid(self, first->text) == NONE && names_outline(self, first->text);
    self->count = self->scalar->on_surfaces ? self->layout->boundary_count
                                            : reader->result->problem.fluid_count;
    self->is_in = NEW(reader->arena, bool, self->count);
    if (over && count == 0)
        COMPLAIN(reader, &over->source, "the list is empty; name a fluid or a surface");
    for (int k = 0; k < self->count && self->is_in; k++)
        self->is_in[k] = !over;
    for (int k = 0; k < count && self->is_in; k++) {
        const Node *name = over->kind == NODE_LIST ? over->items[k] : over;
        mark(self, name->text, &name->source, self->is_in);
    }
}

static const char *medium_name(const Entry *self, int k) {
    return self->scalar->on_surfaces ? self->layout->boundary_names[k]
                                     : self->reader->result->domain.fluid_names[k];
}

/* For each medium, the expression under a key, or NULL. */
static Expr **read_coefficient(const Entry *self, const char *key) {
    const Node *node = node_member(self->node, key);
    Expr **exprs = NEW(self->reader->arena, Expr *, self->count);
    for (int k = 0; k < self->count && exprs; k++)
        exprs[k] = self->is_in[k] ? node_expr(node) : NULL;
    for (int i = 0; i < node_count(node) && !reader_gave_up(self->reader); i++) {
        const Node *item = node->items[i];
        bool *marks = NEW(self->reader->arena, bool, self->count);
        if (marks)
            mark(self, item->name, &item->name_source, marks);
        for (int k = 0; k < self->count && marks; k++) {
            exprs[k] = marks[k] && self->is_in[k] ? item->expr : exprs[k];
            if (marks[k] && !self->is_in[k])
                COMPLAIN(self->reader, &item->name_source,
                         "'%s' is not in '%s'; add that to 'over', or remove this",
                         self->scalar->name, medium_name(self, k));
        }
    }
    return exprs;
}

static void read_media(const Entry *self, Expr *one) {
    Expr **capacity = read_coefficient(self, "capacity"),
         **diffusivity = read_coefficient(self, "diffusivity");
    Expr **source = read_coefficient(self, "source"), **initial = read_coefficient(self, "initial");
    self->scalar->media = NEW(self->reader->arena, Medium, self->count);
    for (int k = 0; k < self->count && !self->reader->arena->failed; k++) {
        if (!self->is_in[k])
            continue;
        self->scalar->media[k] =
            (Medium){capacity[k] ? capacity[k] : one, source[k], initial[k], diffusivity[k]};
        if (!diffusivity[k])
            COMPLAIN(self->reader, &node_member(self->node, "diffusivity")->name_source,
                     "'%s' is missing; give it a diffusivity, or leave it out of 'over'",
                     medium_name(self, k));
    }
}

/* An entry under a shape's name covers those parts of its outline that have none of their own. */
static void read_conditions(const Entry *self) {
    const Layout *layout = self->layout;
    const Node *entries = node_member(self->node, "boundaries");
    ScalarCondition *conditions = self->scalar->conditions =
        NEW(self->reader->arena, ScalarCondition, layout->boundary_count);
    for (int i = 0; i < node_count(entries) && !reader_gave_up(self->reader); i++) {
        const Node *entry = entries->items[i];
        const int own = find_name(entry->name, layout->boundary_names, layout->boundary_count);
        bool *marks = NEW(self->reader->arena, bool, layout->boundary_count);
        const bool is_known = marks && mark_boundaries(self, entry->name, marks);
        if (marks && !is_known)

            reader_bind(self->reader, entry->name, &entry->name_source, "boundary",
                        layout->boundary_names, layout->boundary_count);
        for (int k = 0; k < layout->boundary_count && marks; k++)
            if (marks[k] && (k == own || !(conditions[k].value || conditions[k].flux)))
                conditions[k] =
                    (ScalarCondition){member_expr(entry, "value"), member_expr(entry, "flux")};
        if (is_known)
            check_scalar_condition(self->reader, self->scalar, entry, marks);
    }
}

static void read_evaporation(Reader *reader, const Node *node, int boundary) {
    Condition *condition = &reader->result->problem.conditions[boundary];
    const Domain *domain = &reader->result->domain;
    const Layout *layout = &reader->result->layout;
    const Node *of = node_member(node, "of");
    const int fluid = of ? reader_bind(reader, of->text, &of->source, "fluid", domain->fluid_names,
                                       domain->fluid_count)
                         : NONE;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (piece->boundary != boundary || !piece_has_flow(layout, piece))
            continue;
        const bool has_two = region_flows(layout, piece->region[RIGHT]);
        condition->evaporating_fluid = has_two ? fluid : condition->evaporating_fluid;
        if (has_two && !of)
            COMPLAIN(reader, &node->source,
                     "two fluids flow here; say which one evaporates, as in {of: %s, speed: ...}",
                     domain->fluid_names[layout_fluid(layout, piece->region[LEFT])]);
        else if (fluid != NONE && fluid != layout_fluid(layout, piece->region[LEFT]) &&
                 !(has_two && fluid == layout_fluid(layout, piece->region[RIGHT])))
            COMPLAIN(reader, &of->source, "'%s' does not flow beside '%s'; name a fluid that does",
                     of->text, layout->boundary_names[boundary]);
    }
}

void read_fields(Reader *reader) {
    Case *result = reader->result;
    Problem *problem = &result->problem;
    const Node *fields = node_member(reader->root, "fields");
    if (!reader->has_layout || reader->complaint_count > 0)
        return;
    Expr *one = NULL;
    (void)reader_accepts(reader, &reader->root->source,
                         expr_compile(result->scope, "1", 0, NULL, &one, &reader->error));
    for (int s = 0; s < problem->scalar_count && !reader_gave_up(reader); s++) {
        Entry entry = {reader, &result->layout, fields->items[s], &problem->scalars[s], 0, NULL};
        entry.scalar->source = entry.node->name_source;
        read_over(&entry);
        if (reader->complaint_count > 0 || reader->arena->failed)
            continue;
        read_media(&entry, one);
        read_conditions(&entry);
        result->rules.carries_fields |= entry.scalar->on_surfaces;
    }
    for (int k = 0; k < result->layout.boundary_count && !reader_gave_up(reader); k++)
        if (problem->conditions[k].evaporation)
            read_evaporation(
                reader, node_member(node_choice(reader->boundary_entries[k]), "evaporation"), k);
    if (reader->complaint_count > 0 || reader->arena->failed)
        return;
    check_uses_of_fields(reader);
    find_typical_values(reader);
    for (int k = 0; k < result->stage_count; k++)
        problem->seeks_steady_states |= result->stages[k].kind != STAGE_TRANSIENT;
    reader->has_fields = true;
    fields_declare(reader->arena, problem, result->layout.boundary_count);
}
