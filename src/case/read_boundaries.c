/* `boundaries`: a condition for each boundary that borders fluid, and one that suits it. */
#include "case/layout_queries.h"
#include "case/reader.h"
#include "physics/contact_angle.h"

#include <string.h>

typedef struct {
    Reader *reader;
    const Layout *layout;
    Condition *conditions;
    const Node **given; /* for each boundary, the entry that covers it, or NULL */
} Binding;

static int bind_boundary(const Binding *self, const char *name, const Source *source) {
    return reader_bind(self->reader, name, source, "boundary", self->layout->boundary_names,
                       self->layout->boundary_count);
}

/* An entry under a shape's name covers those parts of its outline that have none of their own. */
static void bind_entries(Binding *self, const Node *entries) {
    const Layout *layout = self->layout;
    for (int k = 0; k < node_count(entries); k++) {
        const Node *entry = entries->items[k];
        const bool is_shape = layout_find_region(layout, entry->name) != NONE;
        const int boundary =
            is_shape ? find_name(entry->name, layout->boundary_names, layout->boundary_count)
                     : bind_boundary(self, entry->name, &entry->name_source);
        if (boundary == NONE)
            continue;
        if (!self->given[boundary])
            self->given[boundary] = entry;
        else if (strcmp(self->given[boundary]->name, entry->name) != 0)
            COMPLAIN(self->reader, &entry->name_source, "'%s' is given twice; remove one",
                     layout->boundary_names[boundary]);
    }
    for (int k = 0; k < node_count(entries); k++) {
        const int region = layout_find_region(layout, entries->items[k]->name);
        for (int p = 0; region != NONE && p < layout->piece_count + layout->hidden_count; p++) {
            const Piece *piece = &layout->pieces[p];
            if (piece->owner == region && piece->boundary != NONE && !self->given[piece->boundary])
                self->given[piece->boundary] = entries->items[k];
        }
    }
}

static const ConditionType *type_of(const Node *entry) {
    const Node *form = node_choice(entry);
    for (int k = 0; condition_type(k); k++) {
        const ConditionType *type = condition_type(k);
        if (form ? form->key == type->keys : type->word && node_says(entry, type->word))
            return type;
    }
    return NULL;
}

/* Put the expressions at and under a node where their keys say. `place` is the node's in a pair. */
static void store_inputs(Arena *arena, const Node *node, int place, Condition *condition,
                         int *capacity) {
    for (int k = 0; k < node->count; k++)
        store_inputs(arena, node->items[k], node->kind == NODE_LIST ? k : 0, condition, capacity);
    condition->free[place] |= node_says(node, "free");
    if (!node->expr || !RESERVE(arena, condition->inputs, *capacity, condition->input_count + 1))
        return;
    condition->inputs[condition->input_count++] = node->expr;
    if (node->key->store)
        ((Expr **)(void *)((char *)condition + node->key->store))[place] = node->expr;
}

static void read_condition(Reader *reader, const Node *entry, Condition *condition) {
    const ConditionType *type = type_of(entry);
    int capacity = 0;
    condition->type = type;
    condition->traits = type->traits;
    condition->fixes = type->fixes;
    condition->source = entry->name_source;
    condition->summary = entry->word ? entry->word : document_write(reader->arena, entry, true);
    condition->constrains_volume = node_member(node_member(entry, "free_surface"), "volume");
    reader->arena->failed = reader->arena->failed || !condition->summary;
    store_inputs(reader->arena, entry, 0, condition, &capacity);
    if (type->refine)
        type->refine(condition);
}

/* Stating it on both is allowed if they agree. */
static void pair_periodic(Binding *self, int boundary, const Node *name) {
    Reader *reader = self->reader;
    const char **names = self->layout->boundary_names;
    const int partner = bind_boundary(self, name->text, &name->source);
    Condition *own = &self->conditions[boundary];
    if (partner == NONE || own->partner == partner)
        return;
    Condition *other = &self->conditions[partner];
    if (partner == boundary || !boundary_borders(self->layout, partner)) {
        COMPLAIN(reader, &name->source, "name another boundary, one that borders the fluid");
    } else if (own->partner != NONE || other->partner != NONE ||
               (self->given[partner] && !condition_has(other, TRAIT_PERIODIC))) {
        COMPLAIN(reader, &name->source,
                 "'%s' and '%s' cannot repeat each other, since one has another condition; remove "
                 "that",
                 names[boundary], names[partner]);
    } else {
        own->partner = partner;
        *other = *own;
        other->partner = boundary;
        other->summary = arena_format(reader->arena, "{periodic: %s}", names[boundary]);
    }
}

static bool surface_meets(const Binding *self, int surface, int wall) {
    for (int part = 0; part < self->layout->boundary_count; part++)
        if (self->given[part] == self->given[surface] && boundaries_meet(self->layout, part, wall))
            return true;
    return false;
}

/* Whether a contact line could come to lie on a boundary. */
static bool is_solid(const Binding *self, int boundary, const Condition *condition) {
    const Layout *layout = self->layout;
    for (int p = 0; p < layout->piece_count + layout->hidden_count; p++)
        if (layout->pieces[p].boundary == boundary &&
            condition_is_solid(condition, &layout->pieces[p]))
            return true;
    return false;
}

static void check_wall_of_angle(Binding *self, int surface, int wall, const Node *angle) {
    const Condition *condition = &self->conditions[wall];
    if (self->conditions[surface].contact_angle[wall])
        COMPLAIN(self->reader, &angle->name_source, "this wall is given twice; remove one");
    else if (!self->given[wall] && !condition->type &&
             !(boundary_borders(self->layout, wall) & ~(unsigned)BORDERS_NO_FLOW))
        COMPLAIN(self->reader, &angle->name_source,
                 "'%s' has no condition; add one, such as '%s: slip', or remove the angle",
                 angle->name, angle->name);
    else if (condition_has(condition, TRAIT_SURFACE | TRAIT_PERIODIC))
        COMPLAIN(self->reader, &angle->name_source, "'%s' is no wall; remove the angle",
                 angle->name);
    else if (condition_has(condition, TRAIT_DEVELOPED_INFLOW))
        COMPLAIN(self->reader, &angle->name_source,
                 "a surface stays where it is drawn on '%s', as the developed flow there depends "
                 "on its place; remove the angle",
                 angle->name);
    else if (!surface_meets(self, surface, wall) && !is_solid(self, wall, condition))
        COMPLAIN(self->reader, &angle->name_source,
                 "the surface does not meet '%s', and can move only onto a solid wall; remove the "
                 "angle",
                 angle->name);
}

static void set_angle(Condition *surface, int wall, const Node *angle) {
    surface->contact_angle[wall] = angle->expr ? angle->expr : member_expr(angle, "advancing");
    surface->receding_angle[wall] = member_expr(angle, "receding");
}

/* Angles that change with the place or the time are compared during the run. */
static void check_order(Reader *reader, const Node *angle) {
    const Expr *advancing = member_expr(angle, "advancing");
    const Expr *receding = member_expr(angle, "receding");
    if (advancing && !((expr_uses(advancing) | expr_uses(receding)) & ~(unsigned)USES_LINE_SPEED))
        (void)reader_accepts(
            reader, &angle->source,
            contact_check_order(advancing, receding, (Vec2){0, 0}, 0, &reader->error));
}

static bool is_solid_side(const Binding *self, const Piece *piece, int region) {
    return region != NONE && piece->owner == region && piece->boundary != NONE &&
           condition_is_solid(&self->conditions[piece->boundary], piece);
}

/* The shape with solid sides that has this name, unless a boundary has it too; or NONE. */
static int find_solid_shape(const Binding *self, const char *name) {
    const Layout *layout = self->layout;
    const int region = layout_find_region(layout, name);
    if (find_name(name, layout->boundary_names, layout->boundary_count) != NONE)
        return NONE;
    for (int p = 0; p < layout->piece_count + layout->hidden_count; p++)
        if (is_solid_side(self, &layout->pieces[p], region))
            return region;
    return NONE;
}

/* An angle under a shape's name covers those of its solid sides that have none of their own. */
static void cover_shape(const Binding *self, Condition *surface, const Node *angle) {
    const Layout *layout = self->layout;
    const int region = find_solid_shape(self, angle->name);
    for (int p = 0; p < layout->piece_count + layout->hidden_count; p++)
        if (is_solid_side(self, &layout->pieces[p], region) &&
            !surface->contact_angle[layout->pieces[p].boundary])
            set_angle(surface, layout->pieces[p].boundary, angle);
}

static void read_contact_angles(Binding *self, int boundary, const Node *angles) {
    Reader *reader = self->reader;
    Condition *surface = &self->conditions[boundary];
    surface->contact_angle = NEW(reader->arena, Expr *, self->layout->boundary_count);
    surface->receding_angle = NEW(reader->arena, Expr *, self->layout->boundary_count);
    for (int k = 0; k < angles->count && !reader->arena->failed; k++) {
        const Node *angle = angles->items[k];
        check_order(reader, angle);
        if (find_solid_shape(self, angle->name) != NONE)
            continue;
        const int wall = bind_boundary(self, angle->name, &angle->name_source);
        if (wall == NONE)
            continue;
        check_wall_of_angle(self, boundary, wall, angle);
        set_angle(surface, wall, angle);
    }
    for (int k = 0; k < angles->count && !reader->arena->failed; k++)
        cover_shape(self, surface, angles->items[k]);
}

static void check_suitability(Binding *self, int boundary) {
    Reader *reader = self->reader;
    const Condition *condition = &self->conditions[boundary];
    const char *name = self->layout->boundary_names[boundary];
    const unsigned borders = boundary_borders(self->layout, boundary);
    const Source *source = &condition->source;
    if (borders & BORDERS_SAME_FLUID)
        COMPLAIN(reader, source,
                 "'%s' has the same fluid on both sides; remove the condition, or put a second "
                 "fluid or a hole on one side",
                 name);
    else if ((borders & BORDERS_NO_FLOW) && condition_has(condition, TRAIT_SURFACE))
        COMPLAIN(reader, source,
                 "'%s' has a part with no flow on either side, which cannot be a free_surface; "
                 "give that part another name, or draw a first shape round both the fluid and the "
                 "still region",
                 name);
    else if ((borders & BORDERS_OTHER_FLUID) && !condition_has(condition, TRAIT_SURFACE))
        COMPLAIN(reader, source, "'%s' lies between two fluids, and so must be a free_surface",
                 name);
    else if (condition->gas_pressure && borders != BORDERS_HOLE)
        COMPLAIN(reader, source,
                 "'gas' is for the surface of a hole, which '%s' is not; draw the gas as a shape "
                 "without a fluid",
                 name);
    else if (condition->gas_pressure && (condition->constrains_volume || condition->pressure))
        COMPLAIN(reader, source,
                 "the gas law sets both the volume and the pressure; remove '%s', or else 'gas'",
                 condition->pressure ? "pressure" : "volume");
    else if (condition->constrains_volume && borders != BORDERS_HOLE)
        COMPLAIN(reader, source,
                 "'volume' is for the surface of a hole, which '%s' is not; remove it, since a "
                 "closed body of fluid keeps its volume anyway",
                 name);
    else if (condition->constrains_volume && condition->pressure)
        COMPLAIN(reader, source, "'volume' makes the gas pressure an unknown; remove 'pressure'");
    else if ((borders & BORDERS_OTHER_FLUID) && condition->pressure)
        COMPLAIN(reader, source, "between two fluids there is no outside; remove 'pressure'");
}

static void check_axis(Binding *self, Axis axis) {
    const Layout *layout = self->layout;
    const double rounding = layout_rounding(layout, axis);
    const int radial = axis_radial(axis);
    for (int k = 0; k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        if (piece->boundary == NONE || !piece_has_flow(layout, piece) ||
            piece_reach(piece, axis) > rounding)
            continue;
        const Condition *condition = &self->conditions[piece->boundary];
        if (condition->type && !condition_is_frictionless(condition) &&
            !(condition->fixes == FIXES_COMPONENT && !condition->free[radial]))
            COMPLAIN(
                self->reader, &condition->source,
                "'%s' lies on the axis; its condition must be symmetry, unless 'axis: %c' is meant",
                layout->boundary_names[piece->boundary], axis == AXIS_X ? 'y' : 'x');
    }
}

static bool same_volume(const Condition *a, const Condition *b) {
    return a->constrains_volume && !a->volume == !b->volume &&
           (expr_uses(a->volume) || expr_uses(b->volume)
                ? strcmp(expr_text(a->volume), expr_text(b->volume)) == 0
                : expr_value(a->volume) == expr_value(b->volume));
}

/* The free surface, if any, that a piece makes round the hole. */
static Condition *surface_of_hole(const Binding *self, const Piece *piece, int hole) {
    if (piece->region[RIGHT] != hole || piece->boundary == NONE)
        return NULL;
    Condition *condition = &self->conditions[piece->boundary];
    return condition_has(condition, TRAIT_SURFACE) ? condition : NULL;
}

/* A hole has one gas pressure, so a volume stated on a part of its surface holds for all parts. */
static void share_volume(Binding *self, int hole) {
    const Layout *layout = self->layout;
    const Condition *volume_condition = NULL;
    for (int k = 0; k < layout->piece_count && !volume_condition; k++) {
        const Condition *surface = surface_of_hole(self, &layout->pieces[k], hole);
        volume_condition = surface && surface->constrains_volume ? surface : NULL;
    }
    for (int k = 0; volume_condition && k < layout->piece_count; k++) {
        Condition *surface = surface_of_hole(self, &layout->pieces[k], hole);
        if (surface && !surface->constrains_volume && !surface->pressure) {
            surface->constrains_volume = true;
            surface->volume = volume_condition->volume;
        } else if (surface && !same_volume(surface, volume_condition)) {
            COMPLAIN(self->reader, &surface->source,
                     "%s fixes the volume of the same hole; give the same 'volume' here, and no "
                     "'pressure'",
                     volume_condition->source.key);
        }
    }
}

static bool same_gas(const Condition *a, const Condition *b) {
    return strcmp(expr_text(a->gas_pressure), expr_text(b->gas_pressure)) == 0 &&
           strcmp(expr_text(a->gas_exponent), expr_text(b->gas_exponent)) == 0;
}

/* Likewise a gas fills the whole hole. */
static void share_gas(Binding *self, int hole) {
    const Layout *layout = self->layout;
    const Condition *gas = NULL;
    for (int k = 0; k < layout->piece_count && !gas; k++) {
        const Condition *surface = surface_of_hole(self, &layout->pieces[k], hole);
        gas = surface && surface->gas_pressure ? surface : NULL;
    }
    for (int k = 0; gas && k < layout->piece_count; k++) {
        Condition *surface = surface_of_hole(self, &layout->pieces[k], hole);
        if (surface && !surface->gas_pressure && !surface->constrains_volume &&
            !surface->pressure) {
            surface->gas_pressure = gas->gas_pressure;
            surface->gas_exponent = gas->gas_exponent;
        } else if (surface && !same_gas(surface, gas)) {
            COMPLAIN(self->reader, &surface->source,
                     "%s fills the same hole with a gas; give the same 'gas' here, and no 'volume' "
                     "or 'pressure'",
                     gas->source.key);
        }
    }
}

static void check_all_given(Binding *self, const Node *entries) {
    const Layout *layout = self->layout;
    const Source unwritten = {.file = entries->source.file, .key = entries->source.key};
    const Source *source = entries->implied ? &unwritten : &entries->name_source;
    for (int k = 0; k < layout->boundary_count && !reader_gave_up(self->reader); k++) {
        if (self->given[k] || self->conditions[k].type)
            continue;
        const unsigned borders = boundary_borders(layout, k);
        const char *name = layout->boundary_names[k];
        if (borders & ~(unsigned)(BORDERS_SAME_FLUID | BORDERS_NO_FLOW))
            COMPLAIN(self->reader, source, "'%s' has no condition; add one, such as '%s: %s'", name,
                     name,
                     borders & BORDERS_OTHER_FLUID ? "{free_surface: {tension: 1}}" : "no-slip");
    }
}

/* What refers from one boundary to another. */
static void link_boundaries(Binding *self) {
    const int count = self->layout->boundary_count;
    for (int k = 0; k < count; k++) {
        const Node *partner = node_member(self->given[k], "periodic");
        if (partner && condition_has(&self->conditions[k], TRAIT_PERIODIC) &&
            !self->given[k]->broken)
            pair_periodic(self, k, partner);
    }
    for (int k = 0; k < count && !reader_gave_up(self->reader); k++) {
        const Node *angles = node_member(node_choice(self->given[k]), "contact_angle");
        if (angles && condition_has(&self->conditions[k], TRAIT_SURFACE))
            read_contact_angles(self, k, angles);
        if (self->conditions[k].type)
            check_suitability(self, k);
        if (condition_has(&self->conditions[k], TRAIT_DEVELOPED_INFLOW | TRAIT_DEVELOPED_OUTFLOW))
            self->conditions[k].has_parallel_sides = boundary_has_parallel_sides(self->layout, k);
    }
    for (int k = 0; k < self->layout->region_count; k++)
        if (!region_flows(self->layout, k)) {
            share_gas(self, k);
            share_volume(self, k);
        }
}

/* A boundary that borders no fluid counts only if a surface may come to meet it. */
static void read_dry_walls(Binding *self) {
    bool has_surface = false;
    for (int k = 0; k < self->layout->boundary_count; k++)
        has_surface |= condition_has(&self->conditions[k], TRAIT_SURFACE);
    for (int k = 0; k < self->layout->boundary_count && has_surface; k++) {
        const Node *entry = self->given[k];
        if (!entry || !entry->key || entry->broken || boundary_borders(self->layout, k))
            continue;
        Condition condition = self->conditions[k];
        read_condition(self->reader, entry, &condition);
        if (is_solid(self, k, &condition) || condition_has(&condition, TRAIT_MIRROR | TRAIT_OPEN))
            self->conditions[k] = condition;
    }
}

void read_boundaries(Reader *reader) {
    if (!reader->has_layout)
        return;
    const Layout *layout = &reader->result->layout;
    const Node *entries = node_member(reader->root, "boundaries");
    Binding self = {reader, layout, NEW(reader->arena, Condition, layout->boundary_count),
                    NEW(reader->arena, const Node *, layout->boundary_count)};
    reader->result->problem.conditions = self.conditions;
    reader->boundary_entries = self.given;
    if (reader->arena->failed)
        return;
    bind_entries(&self, entries);
    for (int k = 0; k < layout->boundary_count; k++) {
        self.conditions[k] =
            (Condition){.summary = "none", .partner = NONE, .evaporating_fluid = NONE};
        const Node *entry = self.given[k];
        if (entry && entry->key && !entry->broken && boundary_borders(layout, k))
            read_condition(reader, entry, &self.conditions[k]);
    }
    read_dry_walls(&self);
    link_boundaries(&self);
    if (reader->result->problem.axisymmetric)
        check_axis(&self, reader->result->problem.axisymmetric);
    if (entries)
        check_all_given(&self, entries);
}
