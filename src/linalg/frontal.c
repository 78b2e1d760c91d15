/* The multifrontal method of Duff and Reid. A column with no stable pivot among the complete rows
 * of its front is delayed: it goes to the parent with a row, and is tried again there. That is how
 * the zero diagonal of the pressure is met. A front holds its own pivots, then those delayed by its
 * children, then its border. */
#include "linalg/frontal.h"

#include "linalg/pool.h"
#include "linalg/tree.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

static const double MIN_THREADED_OPERATIONS = 1e9;
enum { BRANCHES_PER_THREAD = 8, SLOW_FRONT = 300 /* rows */ };

/* A front during and after one factorisation. */
typedef struct {
    Dense dense; /* borrowed until the parent has added it up */
    Panel *panels;
    int panel_count;
    atomic_int waiting; /* children not yet eliminated */
} Progress;

/* Where the next panel of a front goes. */
typedef struct {
    char *lower, *upper;
    int *labels;
} Room;

struct Frontal {
    Arena arena;
    const Sparse *matrix;
    const double *imaginary;
    size_t parts; /* of an entry: 2 if it is complex */
    const Scaling *scaling;
    const Kernels *kernels;
    const Watch *watch;
    pthread_t caller;
    size_t entry_size;
    int threads;
    Tree tree;
    int *branches, branch_count; /* the roots of subtrees that one thread takes whole */
    atomic_int taken;            /* branches */
    Progress *progress;
    pthread_mutex_t lock; /* of the pool and the runs */
    Pool pool;
    PoolRun lower, upper, labels;
    atomic_bool stopped; /* an allocation failed, or the watch cancelled */
    Panel *panels;       /* of all fronts, in order */
    int panel_count;
    double *work;
};

/* Analysis */

static bool is_branch(const Tree *tree, const Front *front, double limit) {
    const bool whole = front->operations <= limit || front->child < 0;
    return whole && (front->parent < 0 || tree->fronts[front->parent].operations > limit);
}

static void choose_branches(Frontal *self, int threads) {
    const Tree *tree = &self->tree;
    double total = 0;
    for (int f = 0; f < tree->count; f++)
        total += tree->fronts[f].parent < 0 ? tree->fronts[f].operations : 0;
    self->threads = threads > 1 && total > MIN_THREADED_OPERATIONS ? threads : 1;
    const double limit = self->threads > 1 ? total / self->threads / BRANCHES_PER_THREAD : total;
    for (int f = 0; f < tree->count; f++)
        if (is_branch(tree, &tree->fronts[f], limit))
            self->branches[self->branch_count++] = f;
}

/* Usually enough for the factors, their labels and the open fronts. Fresh pages are dear, and the
 * C library keeps one large block for the next solver, where it would give up many small ones. */
static size_t estimate_bytes(const Tree *tree) {
    size_t entries = 4096;
    size_t largest = 0;
    for (const Front *front = tree->fronts; front < tree->fronts + tree->count; front++) {
        const size_t size = (size_t)front->size;
        entries += 3 * size * (size_t)front->pivots;
        largest = size > largest ? size : largest;
    }
    return (entries + 12 * largest * largest) * sizeof(double);
}

Frontal *frontal_create(const Sparse *matrix, const double *imaginary, const Kernels *kernels,
                        int threads, const Watch *watch) {
    Arena arena = {0};
    Frontal *self = NEW(&arena, Frontal, 1);
    if (!self)
        return NULL;
    self->arena = arena;
    self->matrix = matrix;
    self->imaginary = imaginary;
    self->parts = imaginary ? 2 : 1;
    self->kernels = kernels;
    self->watch = watch;
    pthread_mutex_init(&self->lock, NULL);
    const bool built = tree_build(matrix, &self->arena, &self->tree);
    self->branches = NEW(&self->arena, int, self->tree.count);
    self->progress = NEW(&self->arena, Progress, self->tree.count);
    self->work = NEW(&self->arena, double, self->parts * matrix->size);
    if (!built || self->arena.failed) {
        frontal_destroy(self);
        return NULL;
    }
    choose_branches(self, threads);
    self->pool.chunk_size = self->parts * estimate_bytes(&self->tree);
    return self;
}

void frontal_destroy(Frontal *frontal) {
    if (!frontal)
        return;
    pthread_mutex_destroy(&frontal->lock);
    pool_free(&frontal->pool);
    Arena arena = frontal->arena;
    arena_release(&arena);
}

/* Memory */

static void *borrow(Frontal *self, size_t bytes) {
    pthread_mutex_lock(&self->lock);
    void *block = pool_take(&self->pool, bytes);
    pthread_mutex_unlock(&self->lock);
    return block;
}

static void give_back(Frontal *self, void *block, size_t bytes) {
    pthread_mutex_lock(&self->lock);
    pool_return(&self->pool, block, bytes);
    pthread_mutex_unlock(&self->lock);
}

static size_t bytes_per_entry(const Frontal *self) {
    return self->parts * self->entry_size;
}

static size_t value_count(const Dense *dense) {
    return dense->stride * (size_t)(dense->size + TILE_COLUMNS - 1);
}

/* The block of a front holds the multipliers, the values, and then three lists: the labels of rows
 * and columns, and the places of a child's rows. This is its size from a column of values on. */
static size_t bytes_from(const Dense *dense, int column) {
    return (value_count(dense) - column * dense->stride) * sizeof(double) +
           3 * dense->stride * sizeof(int);
}

/* The columns of the pivots are given back as soon as they are stored, and the rest when the parent
 * has added them up. */
static void close_pivots(Frontal *self, const Dense *dense) {
    give_back(self, dense->multipliers,
              (size_t)(dense->panel_width + dense->done) * dense->stride * sizeof(double));
}

static void close_rest(Frontal *self, const Dense *dense) {
    give_back(self, dense->value + dense->done * dense->stride, bytes_from(dense, dense->done));
}

static bool open_dense(Frontal *self, const Front *front, Dense *dense) {
    int delayed = 0;
    for (int c = front->child; c >= 0; c = self->tree.fronts[c].sibling)
        delayed += self->progress[c].dense.summed - self->progress[c].dense.done;
    const int size = front->size + delayed;
    /* A stride of a power of two would put a row in few sets of the cache. */
    const size_t lines = (size_t)(size + MAX_LANES - 1) / MAX_LANES;
    *dense = (Dense){.stride = self->parts * (lines + (lines % 16 == 0)) * MAX_LANES,
                     .size = size,
                     .panel_width = size < 200 ? MAX_PANEL / 2 : MAX_PANEL,
                     .summed = front->pivots + delayed,
                     .untried = front->pivots + delayed,
                     .shared = self->threads > 1,
                     .entry_size = self->entry_size};
    const size_t multipliers = dense->panel_width * dense->stride;
    dense->multipliers = borrow(self, multipliers * sizeof(double) + bytes_from(dense, 0));
    if (!dense->multipliers)
        return false;
    dense->value = dense->multipliers + multipliers;
    memset(dense->value, 0, value_count(dense) * sizeof(double));
    dense->row = (int *)(dense->value + value_count(dense));
    dense->column = dense->row + size;
    return true;
}

/* Room for the factors if no pivot is delayed, which is the most that they can need. */
static bool reserve_factors(Frontal *self, Progress *progress, Room *room) {
    const Dense *dense = &progress->dense;
    size_t lower = MAX_LANES;
    size_t upper = MAX_LANES;
    size_t labels = 0;
    size_t count = 0;
    for (int done = 0; done < dense->summed; done += dense->panel_width, count++) {
        const int left = dense->summed - done;
        const int pivots = left < dense->panel_width ? left : dense->panel_width;
        const size_t rows = (size_t)(dense->size - done);
        lower += 2 * (size_t)pivots < rows ? pivots * (rows - pivots) : rows * rows / 4;
        upper += pivots * (rows + pivots);
        labels += 2 * rows;
    }
    pthread_mutex_lock(&self->lock);
    room->lower = pool_extend(&self->pool, &self->lower, lower * bytes_per_entry(self));
    room->upper = pool_extend(&self->pool, &self->upper, upper * bytes_per_entry(self));
    room->labels = pool_extend(&self->pool, &self->labels, labels * sizeof(int));
    progress->panels = pool_extend(&self->pool, &self->labels, count * sizeof(Panel));
    pthread_mutex_unlock(&self->lock);
    return room->lower && room->upper && room->labels && progress->panels;
}

/* Assembly. `position` gives the row and column of each of the front's own unknowns. */

static void place_unknowns(const Front *front, Dense *dense, int *position) {
    const int delayed = dense->summed - front->pivots;
    for (int i = 0; i < front->size; i++) {
        const int place = i < front->pivots ? i : i + delayed;
        position[front->unknown[i]] = place;
        dense->row[place] = dense->column[place] = front->unknown[i];
    }
}

static void copy_entries(const Frontal *self, const Front *front, const int *position,
                         const double *value, const Dense *dense) {
    const double *row_scale = self->scaling->row;
    const double *column_scale = self->scaling->column;
    for (int p = 0; p < front->pivots; p++) {
        const int i = front->unknown[p];
        const PairRange range = self->tree.pairs_of[i];
        const int length = self->matrix->row_start[i + 1] - self->matrix->row_start[i];
        const double *in_row = value + (size_t)range.offset * length;
        const double *in_column = value + range.offset;
        double *row = dense->value + p;
        double *column = dense->value + p * dense->stride;
        for (int k = range.begin; k < range.end; k++) {
            const EntryPair pair = self->tree.pairs[k];
            const int j = self->matrix->column[pair.in_row];
            row[position[j] * dense->stride] = row_scale[i] * in_row[pair.in_row] * column_scale[j];
            column[position[j]] = row_scale[j] * in_column[pair.in_column] * column_scale[i];
        }
    }
}

static void add_children(Frontal *self, const Front *front, const int *position, Dense *dense) {
    int *place = dense->column + dense->size;
    int next_delayed = front->pivots;
    for (int c = front->child; c >= 0; c = self->tree.fronts[c].sibling) {
        const Dense *child = &self->progress[c].dense;
        for (int i = child->done; i < child->summed; i++) {
            dense->row[next_delayed] = child->row[i];
            dense->column[next_delayed] = child->column[i];
            place[i - child->done] = next_delayed++;
        }
        for (int i = child->summed; i < child->size; i++)
            place[i - child->done] = position[child->row[i]];
        self->kernels->extend_add(child, place, dense);
        if (self->imaginary) {
            const Dense from = dense_imaginary(child);
            Dense to = dense_imaginary(dense);
            self->kernels->extend_add(&from, place, &to);
        }
        close_rest(self, child);
    }
}

/* Factorisation. A function that returns false has run out of memory, or is cancelled. */

static bool eliminate_pivots(Frontal *self, Progress *progress) {
    Dense *dense = &progress->dense;
    Room room;
    if (!reserve_factors(self, progress, &room))
        return false;
    progress->panel_count = 0;
    while (dense->done < dense->untried) {
        if (watch_cancelled(self->watch))
            return false;
        const size_t rows = (size_t)(dense->size - dense->done);
        Panel *panel = &progress->panels[progress->panel_count];
        *panel = (Panel){.row = room.labels,
                         .column = room.labels + rows,
                         .lower = room.lower,
                         .upper = room.upper};
        (self->imaginary ? self->kernels->eliminate_complex : self->kernels->eliminate)(dense,
                                                                                        panel);
        room.labels += 2 * rows;
        room.lower += panel_lower_size(panel) * bytes_per_entry(self);
        room.upper += panel_upper_size(panel) * bytes_per_entry(self);
        progress->panel_count += panel->pivots > 0;
    }
    return true;
}

static bool factor_front(Frontal *self, int f, int *position) {
    const Front *front = &self->tree.fronts[f];
    Dense *dense = &self->progress[f].dense;
    if (front->size >= SLOW_FRONT && pthread_equal(pthread_self(), self->caller))
        watch_repeat(self->watch);
    if (!open_dense(self, front, dense))
        return false;
    place_unknowns(front, dense, position);
    copy_entries(self, front, position, self->matrix->value, dense);
    if (self->imaginary) {
        const Dense imaginary = dense_imaginary(dense);
        copy_entries(self, front, position, self->imaginary, &imaginary);
    }
    add_children(self, front, position, dense);
    if (!eliminate_pivots(self, &self->progress[f]))
        return false;
    close_pivots(self, dense);
    if (front->parent < 0)
        close_rest(self, dense);
    return true;
}

/* Factor a subtree, and go on towards the root for as long as it is the last child to finish. */
static bool factor_branch(Frontal *self, int root) {
    const Front *fronts = self->tree.fronts;
    const size_t bytes = (size_t)self->matrix->size * sizeof(int);
    int *position = borrow(self, bytes);
    if (!position)
        return false;
    for (int f = fronts[root].first; f <= root; f++)
        if (!factor_front(self, f, position))
            return false;
    for (int f = fronts[root].parent; f >= 0 && --self->progress[f].waiting == 0;
         f = fronts[f].parent)
        if (!factor_front(self, f, position))
            return false;
    give_back(self, position, bytes);
    return true;
}

/* Each thread takes the next branch that no other has. */
static void factor_branches(Frontal *self) {
    for (int k = self->taken++; k < self->branch_count && !self->stopped; k = self->taken++)
        if (!factor_branch(self, self->branches[k]))
            self->stopped = true;
}

static void start_afresh(Frontal *self) {
    pool_reset(&self->pool);
    self->lower = self->upper = self->labels = (PoolRun){0};
    self->stopped = false;
    self->taken = 0;
    for (int f = 0; f < self->tree.count; f++) {
        int children = 0;
        for (int c = self->tree.fronts[f].child; c >= 0; c = self->tree.fronts[c].sibling)
            children++;
        atomic_init(&self->progress[f].waiting, children);
    }
}

static bool gather_panels(Frontal *self) {
    self->panel_count = 0;
    for (int f = 0; f < self->tree.count; f++)
        self->panel_count += self->progress[f].panel_count;
    self->panels = pool_take(&self->pool, (size_t)(self->panel_count + 1) * sizeof(Panel));
    Panel *next = self->panels;
    for (int f = 0; next && f < self->tree.count; f++)
        for (int k = 0; k < self->progress[f].panel_count; k++)
            *next++ = self->progress[f].panels[k];
    return self->panels;
}

/* Returns the number of pivots. */
static int count_cost(const Frontal *self, DirectCost *cost) {
    int total = 0;
    *cost = (DirectCost){0};
    for (const Panel *panel = self->panels; panel < self->panels + self->panel_count; panel++) {
        const double pivots = panel->pivots;
        const double rest = panel->rest;
        cost->operations += 2 * pivots * (rest * (rest + pivots) + pivots * pivots / 3);
        cost->entries += pivots * (2 * rest + pivots);
        total += panel->pivots;
    }
    return total;
}

Status frontal_factor(Frontal *frontal, const Scaling *scaling, size_t entry_size, DirectCost *cost,
                      Error *error) {
    frontal->entry_size = entry_size;
    frontal->scaling = scaling;
    frontal->caller = pthread_self();
    start_afresh(frontal);
    if (frontal->threads > 1) {
#pragma omp parallel num_threads(frontal->threads)
        factor_branches(frontal);
    } else {
        factor_branches(frontal);
    }
    TRY(watch_check(frontal->watch, error));
    if (frontal->stopped || !gather_panels(frontal))
        return FAIL_MEMORY(error);
    if (count_cost(frontal, cost) < frontal->matrix->size)
        return FAIL(error, STATUS_RETRY, "the matrix is singular");
    return STATUS_OK;
}

void frontal_solve(Frontal *frontal, double *b, double *x) {
    if (frontal->imaginary)
        frontal->kernels->solve_complex(frontal->panels, frontal->panel_count, b, x, frontal->work);
    else
        frontal->kernels->solve(frontal->panels, frontal->panel_count, frontal->entry_size, b, x,
                                frontal->work);
}

void frontal_solve_transposed(Frontal *frontal, double *b, double *x) {
    frontal->kernels->solve_transposed(frontal->panels, frontal->panel_count, b, x);
}
