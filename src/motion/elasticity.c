/* Each triangle's modulus is 1/area, so small cells, which lie where the flow needs them, move
 * almost rigidly and large ones take the strain (Stein, Tezduyar and Benney 2003).
 *
 * A mesh of triangles is solved on its vertices, and the middles of its edges follow. One of
 * quadrilaterals, which cannot be remade and may be thin, is solved on all its nodes. */
#include "motion/elasticity.h"

#include "fem/pattern.h"
#include "linalg/direct.h"

#include <stdlib.h>

struct Elasticity {
    Arena arena;
    const Mesh *mesh;
    const Support *supports;
    double lame_ratio; /* lambda/mu */
    int triangle_count, loaded_count;
    int (*triangles)[3];
    int *loaded; /* the triangles with a node that is not free */
    AffineConstraint *constraints;
    Pattern pattern;
    Direct *direct;
    Vec2 *force;
    double *change;
};

/* The four quarters of a quadrilateral, each of which gives the four triangles at its corners. */
static const int quarters[4][4] = {{0, 4, 8, 7}, {4, 1, 5, 8}, {8, 5, 2, 6}, {7, 8, 6, 3}};

static void list_triangles(Elasticity *self) {
    const Mesh *mesh = self->mesh;
    const bool whole = mesh->shape == CELL_TRIANGLE;
    for (int t = 0; t < self->triangle_count; t++) {
        bool loaded = false;
        for (int k = 0; k < 3; k++) {
            const int node = whole ? mesh_cell(mesh, t)[k]
                                   : mesh_cell(mesh, t / 16)[quarters[t / 4 % 4][(t + k) % 4]];
            self->triangles[t][k] = node;
            loaded |= self->supports[node].freedom < 2;
        }
        if (loaded)
            self->loaded[self->loaded_count++] = t;
    }
}

static int number_unknowns(Elasticity *self) {
    int count = 0;
    for (int dof = 0; dof < 2 * self->mesh->node_count; dof++)
        self->constraints[dof] = affine_constraint(NONE, 0);
    for (int i = 0; i < 3 * self->triangle_count; i++) {
        const int node = self->triangles[i / 3][i % 3];
        const Support *support = &self->supports[node];
        AffineConstraint *constraint = &self->constraints[(size_t)2 * node];
        if (support->freedom == 0 || constraint->equation != NONE)
            continue;
        const bool slides = support->freedom == 1;
        constraint[0] = affine_constraint(count, slides ? support->direction.x : 1);
        constraint[1] = affine_constraint(count + !slides, slides ? support->direction.y : 1);
        count += support->freedom;
    }
    return count;
}

static int triangle_dofs(const void *data, int t, int *dofs) {
    const Elasticity *self = data;
    for (int i = 0; i < 6; i++)
        dofs[i] = 2 * self->triangles[t][i / 2] + i % 2;
    return 6;
}

/* The forces on a triangle's nodes when they are displaced. */
static void triangle_forces(const Elasticity *self, int t, const Vec2 shift[3], Vec2 force[3]) {
    const int *node = self->triangles[t];
    const Vec2 *x = self->mesh->x;
    const double twice_area =
        vec_cross(vec_sub(x[node[1]], x[node[0]]), vec_sub(x[node[2]], x[node[0]]));
    Vec2 slope[3];
    double xx = 0, yy = 0, shear = 0;
    for (int k = 0; k < 3; k++) {
        slope[k] = vec_scale(1 / twice_area,
                             vec_right(vec_sub(x[node[(k + 1) % 3]], x[node[(k + 2) % 3]])));
        xx += slope[k].x * shift[k].x;
        yy += slope[k].y * shift[k].y;
        shear += slope[k].y * shift[k].x + slope[k].x * shift[k].y;
    }
    const double pressure = self->lame_ratio * (xx + yy);
    for (int k = 0; k < 3; k++)
        force[k] = (Vec2){(pressure + 2 * xx) * slope[k].x + shear * slope[k].y,
                          (pressure + 2 * yy) * slope[k].y + shear * slope[k].x};
}

static void assemble(Elasticity *self) {
    for (int t = 0; t < self->triangle_count; t++) {
        Vec2 local[6][3];
        for (int j = 0; j < 6; j++) {
            Vec2 shift[3] = {0};
            shift[j / 2] = (Vec2){j % 2 == 0, j % 2 == 1};
            triangle_forces(self, t, shift, local[j]);
        }
        pattern_add(&self->pattern, t, &(LocalMatrix){6, 0, 6, (const double *)local, 1});
    }
}

static Status build(Elasticity *self, Error *error) {
    const Mesh *mesh = self->mesh;
    Arena *arena = &self->arena;
    self->triangle_count = mesh->cell_count * (mesh->shape == CELL_TRIANGLE ? 1 : 16);
    self->triangles = arena_alloc(arena, (size_t)self->triangle_count, sizeof(int[3]));
    self->loaded = NEW(arena, int, self->triangle_count);
    self->constraints = NEW(arena, AffineConstraint, 2 * mesh->node_count);
    self->force = NEW(arena, Vec2, mesh->node_count);
    self->change = NEW(arena, double, 2 * mesh->node_count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    list_triangles(self);
    const int count = number_unknowns(self);
    if (count == 0)
        return STATUS_OK;
    TRY(pattern_make(arena, self->constraints, count,
                     &(Blocks){self->triangle_count, 6, triangle_dofs, self}, &self->pattern,
                     error));
    assemble(self);
    TRY(direct_create(&self->pattern.matrix, 1, &self->direct, error));
    return direct_factor(self->direct, error);
}

Status elasticity_create(const Mesh *mesh, const Support *supports, double poisson_ratio,
                         Elasticity **elasticity, Error *error) {
    Elasticity *self = malloc(sizeof *self);
    if (!self)
        return FAIL_MEMORY(error);
    *self = (Elasticity){.mesh = mesh,
                         .supports = supports,
                         .lame_ratio = 2 * poisson_ratio / (1 - 2 * poisson_ratio)};
    const Status status = build(self, error);
    if (status == STATUS_OK)
        *elasticity = self;
    else
        elasticity_destroy(self);
    return status;
}

void elasticity_destroy(Elasticity *elasticity) {
    if (!elasticity)
        return;
    if (elasticity->direct)
        direct_destroy(elasticity->direct);
    arena_release(&elasticity->arena);
    free(elasticity);
}

static Vec2 shift_of(const Elasticity *self, const Vec2 *x, int node) {
    return vec_sub(x[node], self->mesh->x[node]);
}

static void follow_vertices(const Elasticity *self, Vec2 *x) {
    const Mesh *mesh = self->mesh;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *node = mesh_cell(mesh, cell);
        for (int k = 0; k < 3; k++)
            if (self->supports[node[k + 3]].freedom > 0)
                x[node[k + 3]] = vec_step(
                    mesh->x[node[k + 3]], 0.5,
                    vec_add(shift_of(self, x, node[k]), shift_of(self, x, node[(k + 1) % 3])));
    }
}

Status elasticity_solve(Elasticity *self, Vec2 *x, Error *error) {
    const Mesh *mesh = self->mesh;
    for (int node = 0; node < mesh->node_count; node++) {
        self->force[node] = (Vec2){0, 0};
        x[node] = self->supports[node].freedom == 2 ? mesh->x[node] : x[node];
    }
    for (int i = 0; i < self->loaded_count; i++) {
        const int *node = self->triangles[self->loaded[i]];
        Vec2 shift[3], force[3];
        for (int k = 0; k < 3; k++)
            shift[k] = shift_of(self, x, node[k]);
        triangle_forces(self, self->loaded[i], shift, force);
        for (int k = 0; k < 3; k++)
            self->force[node[k]] = vec_add(self->force[node[k]], force[k]);
    }
    if (self->direct) {
        constraints_condense(self->constraints, 2 * mesh->node_count, (const double *)self->force,
                             self->pattern.matrix.size, self->change);
        TRY(direct_solve(self->direct, self->change, error));
        constraints_distribute(self->constraints, 2 * mesh->node_count, -1, self->change,
                               (double *)x);
    }
    if (mesh->shape == CELL_TRIANGLE)
        follow_vertices(self, x);
    return STATUS_OK;
}
