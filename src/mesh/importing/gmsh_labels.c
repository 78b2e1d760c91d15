/* Groups may overlap, but a side has one boundary. So the groups claim their sides in the order of
 * how much the case asks of them. One that finds a side taken withdraws from all, lest a monitor
 * measure a part of it as the whole. */
#include "mesh/importing/gmsh_labels.h"

#include "base/spelling.h"
#include "mesh/importing/gmsh_groups.h"

#include <string.h>

typedef enum { RANK_NUMBERED, RANK_NAMED, RANK_MENTIONED, RANK_CONDITIONED } Rank;

typedef struct {
    Rank rank;
    bool has_sides, withdrawn, is_boundary;
    int boundary;
} Claimant;

typedef struct {
    const GmshLines *lines;
    const GmshFile *file;
    Error *error;
    Claimant *claimants; /* for each group */
    int *owner;          /* for each middle node, a group or NONE */
    SideLabel *sides;
} Labeller;

static bool names_a_curve(const GmshFile *file, const char *name) {
    for (int k = 0; k < file->group_count; k++)
        if (file->groups[k].dimension == CURVE_DIMENSION && strcmp(file->groups[k].name, name) == 0)
            return true;
    return false;
}

/* As in the case's reader, a name may differ in letter case unless it is another group's. */
static void rank_listed(const Labeller *self, NameList list, Rank rank) {
    for (int j = 0; j < list.count; j++) {
        const bool exact = names_a_curve(self->file, list.names[j]);
        for (int k = 0; k < self->file->group_count; k++) {
            const char *name = self->file->groups[k].name;
            if (exact ? strcmp(name, list.names[j]) == 0 : same_keyword(name, list.names[j]))
                self->claimants[k].rank = rank;
        }
    }
}

static void rank_groups(const Labeller *self, const Domain *domain) {
    for (int k = 0; k < self->file->group_count; k++)
        self->claimants[k].rank = self->file->groups[k].is_named ? RANK_NAMED : RANK_NUMBERED;
    rank_listed(self, domain->mentioned, RANK_MENTIONED);
    rank_listed(self, domain->conditioned, RANK_CONDITIONED);
    for (int k = 0; k < self->file->group_count; k++)
        self->claimants[k].is_boundary = self->file->groups[k].dimension == CURVE_DIMENSION &&
                                         self->claimants[k].rank > RANK_NUMBERED;
}

static int group_of(const Labeller *self, const GmshLine *line, int tag) {
    return (int)(gmsh_group_of(self->file, line->element, tag) - self->file->groups);
}

static void take(const Labeller *self, const GmshLine *line, int tag) {
    self->owner[line->middle] = group_of(self, line, tag);
    self->claimants[self->owner[line->middle]].has_sides = true;
    self->sides[line->middle].start = line->end[tag < 0];
}

static Status claim(const Labeller *self, const GmshLine *line, int tag) {
    const GmshGroup *groups = self->file->groups;
    const int group = group_of(self, line, tag);
    Claimant *claimant = &self->claimants[group];
    const Vec2 at = self->file->nodes[line->element->node[0]].x;
    if (line->middle == NONE && claimant->rank >= RANK_MENTIONED)
        return FAIL(self->error, STATUS_BAD_INPUT,
                    "the curve '%s' is not the side of any element at (%g, %g); see that the "
                    "surfaces beside it are in a Physical Surface",
                    groups[group].name, at.x, at.y);
    if (line->middle == NONE || claimant->withdrawn)
        return STATUS_OK;
    const int owner = self->owner[line->middle];
    if (owner == NONE || strcmp(groups[owner].name, groups[group].name) == 0)
        take(self, line, tag);
    else if (claimant->rank == RANK_CONDITIONED)
        return FAIL(self->error, STATUS_BAD_INPUT,
                    "the curve at (%g, %g) is in both '%s' and '%s', and both have conditions; "
                    "take it out of one",
                    at.x, at.y, groups[owner].name, groups[group].name);
    else
        claimant->withdrawn = true;
    return STATUS_OK;
}

static Status claim_by_rank(const Labeller *self, Rank rank) {
    const GmshLine *end = self->lines->lines + self->lines->count;
    for (const GmshLine *line = self->lines->lines; line < end; line++)
        for (const GmshTags *tags = line->element->tags; tags; tags = tags->next)
            if (self->claimants[group_of(self, line, tags->tag)].rank == rank)
                TRY(claim(self, line, tags->tag));
    for (const GmshLine *line = self->lines->lines; line < end; line++) {
        const int owner = line->middle == NONE ? NONE : self->owner[line->middle];
        if (owner != NONE && self->claimants[owner].withdrawn)
            self->owner[line->middle] = NONE;
    }
    return STATUS_OK;
}

/* Any group will do for a side that must have a name, so that the case can be asked for its
 * condition. */
static void claim_the_rest(const Labeller *self) {
    for (const GmshLine *line = self->lines->lines; line < self->lines->lines + self->lines->count;
         line++) {
        if (!line->needs_name || !line->element->tags || self->owner[line->middle] != NONE)
            continue;
        take(self, line, line->element->tags->tag);
        self->claimants[self->owner[line->middle]].is_boundary = true;
    }
}

/* A selection that finds no curves leaves its group empty, and those curves in no group. If just
 * one group with a condition is empty, they can only be meant for it. */
static int find_spare(const Labeller *self) {
    int spare = NONE;
    int count = 0;
    for (int k = 0; k < self->file->group_count; k++) {
        const Claimant *claimant = &self->claimants[k];
        if (claimant->is_boundary && claimant->rank == RANK_CONDITIONED && !claimant->has_sides) {
            spare = claimant->boundary;
            count++;
        }
    }
    return count == 1 ? spare : NONE;
}

Status gmsh_label_sides(Arena *scratch, const GmshLines *lines, const Domain *domain, Mesh *mesh,
                        MeshLabels *labels, Error *error) {
    const GmshFile *file = lines->file;
    const Labeller self = {.lines = lines,
                           .file = file,
                           .error = error,
                           .claimants = NEW(scratch, Claimant, file->group_count),
                           .owner = new_indices(scratch, mesh->node_count),
                           .sides = NEW(scratch, SideLabel, mesh->node_count)};
    labels->sides = self.sides;
    mesh->layout.boundary_names = NEW(&mesh->arena, const char *, file->group_count);
    if (scratch->failed || mesh->arena.failed)
        return FAIL_MEMORY(error);
    rank_groups(&self, domain);
    for (Rank rank = RANK_CONDITIONED; rank > RANK_NUMBERED; rank--)
        TRY(claim_by_rank(&self, rank));
    claim_the_rest(&self);
    for (int k = 0; k < file->group_count; k++)
        if (self.claimants[k].is_boundary)
            self.claimants[k].boundary =
                layout_name_boundary(&mesh->arena, &mesh->layout, file->groups[k].name);
    labels->spare = find_spare(&self);
    for (int node = 0; node < mesh->node_count; node++)
        self.sides[node].boundary =
            self.owner[node] == NONE ? NONE : self.claimants[self.owner[node]].boundary;
    return mesh->arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
}
