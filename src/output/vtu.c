/* VTK's fields have one value at a point, so a node becomes several points where the pressure
 * jumps. Elsewhere cells share their points, and the vorticity there is their mean.
 *
 * A velocity with a bubble term is cubic, and its triangles are written as cubic Lagrange cells.
 * VTK's seven-node triangle would do as well, but meshio cannot read it. */
#include "output/vtu.h"

#include <stddef.h>
#include <string.h>

enum { VTK_QUADRATIC_TRIANGLE = 22, VTK_BIQUADRATIC_QUAD = 28, VTK_LAGRANGE_TRIANGLE = 69 };
enum { CUBIC_POINTS = 10, MAX_PARTS = 2 };

static const double smallest_jump = 1e-12; /* of the largest pressure */

/* A frame, or the real and imaginary parts of a mode, at VTK's points. */
typedef struct {
    const Mesh *mesh;
    int part_count;
    const Frame *parts[MAX_PARTS];
    double jump[MAX_PARTS]; /* a difference of pressure up to this is rounding */
    int type, cell_size, point_count;
    Stencil stencils[CUBIC_POINTS];
    int *cell_points;
    int *origin; /* for each point, its first place in cell_points */
    Sample *samples[MAX_PARTS];
    unsigned char *array; /* room for any one array, after its size in bytes */
} Grid;

static void choose_cell(Grid *grid) {
    static const Vec2 thirds[CUBIC_POINTS] = {{0, 0}, {3, 0}, {0, 3}, {1, 0}, {2, 0},
                                              {2, 1}, {1, 2}, {0, 2}, {0, 1}, {1, 1}};
    const CellShape shape = grid->mesh->shape;
    const bool cubic = grid->parts[0]->bubble != NULL;
    const int quadratic = shape == CELL_QUAD ? VTK_BIQUADRATIC_QUAD : VTK_QUADRATIC_TRIANGLE;
    grid->type = cubic ? VTK_LAGRANGE_TRIANGLE : quadratic;
    grid->cell_size = cubic ? CUBIC_POINTS : (int)shape;
    for (int k = 0; k < grid->cell_size; k++)
        grid->stencils[k] =
            stencil_at(shape, cubic ? vec_scale(1.0 / 3, thirds[k]) : cell_node_local(shape, k));
}

static double largest_pressure(const Frame *frame) {
    double largest = 0;
    for (int k = 0; k < frame->mesh->cell_count * (int)frame->mesh->shape; k++)
        if (fabs(frame->pressure[k]) > largest)
            largest = fabs(frame->pressure[k]);
    return largest;
}

/* Whether two cells, given by their places in cell_points, agree at a node. */
static bool agree(const Grid *grid, int a, int b) {
    for (int part = 0; part < grid->part_count; part++)
        if (fabs(grid->parts[part]->pressure[a] - grid->parts[part]->pressure[b]) >
            grid->jump[part])
            return false;
    return mesh_fluid(grid->mesh, a / grid->cell_size) ==
           mesh_fluid(grid->mesh, b / grid->cell_size);
}

static void share_points(Arena *arena, Grid *grid) {
    const Mesh *mesh = grid->mesh;
    const int places = mesh->cell_count * grid->cell_size;
    int *newest = NEW(arena, int, mesh->node_count); /* heads a list of the node's points */
    int *older = NEW(arena, int, places);
    if (arena->failed)
        return;
    for (int node = 0; node < mesh->node_count; node++)
        newest[node] = NONE;
    for (int part = 0; part < grid->part_count; part++)
        grid->jump[part] = smallest_jump * largest_pressure(grid->parts[part]);
    for (int place = 0; place < places; place++) {
        const int node = mesh->cell_nodes[place];
        int point = newest[node];
        while (point != NONE && !agree(grid, grid->origin[point], place))
            point = older[point];
        if (point == NONE) {
            point = grid->point_count++;
            grid->origin[point] = place;
            older[point] = newest[node];
            newest[node] = point;
        }
        grid->cell_points[place] = point;
    }
}

static Sample *sample_points(Arena *arena, const Grid *grid, const Frame *frame) {
    Sample *samples = NEW(arena, Sample, grid->point_count);
    int *sharers = NEW(arena, int, grid->point_count);
    if (arena->failed)
        return NULL;
    for (int cell = 0, place = 0; cell < grid->mesh->cell_count; cell++)
        for (int k = 0; k < grid->cell_size; k++, place++) {
            const int point = grid->cell_points[place];
            Sample *sample = &samples[point];
            if (++sharers[point] == 1)
                *sample = frame_sample(frame, cell, &grid->stencils[k]);
            else
                sample->vorticity += (frame->vorticity[place] - sample->vorticity) / sharers[point];
        }
    return samples;
}

static bool make_grid(Arena *arena, Grid *grid) {
    choose_cell(grid);
    const int places = grid->mesh->cell_count * grid->cell_size;
    grid->cell_points = NEW(arena, int, places);
    grid->origin = NEW(arena, int, places);
    if (arena->failed)
        return false;
    if (grid->type == VTK_LAGRANGE_TRIANGLE)
        for (; grid->point_count < places; grid->point_count++)
            grid->cell_points[grid->point_count] = grid->point_count;
    else
        share_points(arena, grid);
    for (int part = 0; part < grid->part_count; part++)
        grid->samples[part] = sample_points(arena, grid, grid->parts[part]);
    const size_t vectors = 3 * sizeof(double) * (size_t)grid->point_count;
    const size_t connectivity = sizeof(int) * (size_t)places;
    grid->array = NEW(arena, unsigned char,
                      sizeof(uint64_t) + (vectors > connectivity ? vectors : connectivity));
    return !arena->failed;
}

static void *array_items(const Grid *grid) {
    return grid->array + sizeof(uint64_t);
}

/* Write the first `size` bytes of array_items. */
static void add_array(Buffer *out, const Grid *grid, const char *attributes, const char *name,
                      const char *suffix, size_t size) {
    memcpy(grid->array, &(uint64_t){size}, sizeof(uint64_t));
    buffer_format(out, "<DataArray Name=\"%s%s\" %s format=\"binary\">\n", name, suffix,
                  attributes);
    buffer_base64(out, grid->array, sizeof(uint64_t) + size);
    buffer_text(out, "\n</DataArray>\n");
}

static void add_vectors(Buffer *out, const Grid *grid, int part, const char *name, size_t member) {
    double *items = array_items(grid);
    for (int k = 0; k < grid->point_count; k++, items += 3) {
        memcpy(items, (const char *)&grid->samples[part][k] + member, sizeof(Vec2));
        items[2] = 0;
    }
    add_array(out, grid, "type=\"Float64\" NumberOfComponents=\"3\"", name,
              part ? "_imaginary" : "", 3 * sizeof(double) * (size_t)grid->point_count);
}

static void add_scalars(Buffer *out, const Grid *grid, int part, const char *name, size_t member) {
    double *items = array_items(grid);
    for (int k = 0; k < grid->point_count; k++)
        memcpy(&items[k], (const char *)&grid->samples[part][k] + member, sizeof(double));
    add_array(out, grid, "type=\"Float64\"", name, part ? "_imaginary" : "",
              sizeof(double) * (size_t)grid->point_count);
}

static void add_frame_array(Buffer *out, const Grid *grid, int part, const FrameArray *array) {
    double *items = array_items(grid);
    for (int k = 0; k < grid->point_count; k++) {
        const int place = grid->type == VTK_LAGRANGE_TRIANGLE ? k : grid->origin[k];
        items[k] = frame_array_at(grid->parts[part], array, place / grid->cell_size,
                                  &grid->stencils[place % grid->cell_size]);
    }
    add_array(out, grid, "type=\"Float64\"", array->name, part ? "_imaginary" : "",
              sizeof(double) * (size_t)grid->point_count);
}

static void add_cell_reals(Buffer *out, const Grid *grid, const char *name, const double *values) {
    const size_t size = sizeof(double) * (size_t)grid->mesh->cell_count;
    memcpy(array_items(grid), values, size);
    add_array(out, grid, "type=\"Float64\"", name, "", size);
}

static void add_cells(Buffer *out, const Grid *grid) {
    const size_t cells = (size_t)grid->mesh->cell_count;
    const size_t places = cells * (size_t)grid->cell_size;
    int *items = array_items(grid);
    buffer_text(out, "<Points>\n");
    add_vectors(out, grid, 0, "position", offsetof(Sample, x));
    buffer_text(out, "</Points>\n<Cells>\n");
    memcpy(items, grid->cell_points, sizeof(int) * places);
    add_array(out, grid, "type=\"Int32\"", "connectivity", "", sizeof(int) * places);
    for (int cell = 0; cell < grid->mesh->cell_count; cell++)
        items[cell] = (cell + 1) * grid->cell_size;
    add_array(out, grid, "type=\"Int32\"", "offsets", "", sizeof(int) * cells);
    memset(items, grid->type, cells);
    add_array(out, grid, "type=\"UInt8\"", "types", "", cells);
    buffer_text(out, "</Cells>\n");
}

static void add_fields(Buffer *out, const Grid *grid, bool is_mode) {
    buffer_text(out, "<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n");
    for (int part = 0; part < grid->part_count; part++) {
        add_vectors(out, grid, part, "velocity", offsetof(Sample, velocity));
        add_scalars(out, grid, part, "pressure", offsetof(Sample, pressure));
        add_scalars(out, grid, part, "vorticity", offsetof(Sample, vorticity));
        add_vectors(out, grid, part, is_mode ? "displacement" : "mesh_velocity",
                    offsetof(Sample, mesh_velocity));
        for (int k = 0; k < grid->parts[part]->array_count; k++)
            add_frame_array(out, grid, part, &grid->parts[part]->arrays[k]);
    }
    buffer_text(out, "</PointData>\n<CellData>\n");
    int *fluids = array_items(grid);
    for (int cell = 0; cell < grid->mesh->cell_count; cell++)
        fluids[cell] = mesh_fluid(grid->mesh, cell);
    add_array(out, grid, "type=\"Int32\"", "fluid", "",
              sizeof(int) * (size_t)grid->mesh->cell_count);
    if (!is_mode) {
        add_cell_reals(out, grid, "error", grid->parts[0]->error);
        add_cell_reals(out, grid, "size", grid->parts[0]->size);
    }
    buffer_text(out, "</CellData>\n");
}

static void add_number(Buffer *out, const char *name, double value) {
    buffer_format(out,
                  "<DataArray Name=\"%s\" type=\"Float64\" NumberOfTuples=\"1\" format=\"ascii\">",
                  name);
    buffer_real(out, value);
    buffer_text(out, "</DataArray>\n");
}

/* `eigenvalue` is NULL for a frame. */
static void add_file(Buffer *out, const Frame *real, const Frame *imaginary,
                     const double *eigenvalue) {
    Arena arena = {0};
    Grid grid = {.mesh = real->mesh, .part_count = imaginary ? 2 : 1, .parts = {real, imaginary}};
    if (!make_grid(&arena, &grid)) {
        out->failed = true;
        arena_release(&arena);
        return;
    }
    buffer_format(out,
                  "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                  "byte_order=\"%sEndian\" header_type=\"UInt64\">\n"
                  "<UnstructuredGrid>\n<FieldData>\n",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "Little" : "Big");
    add_number(out, "t", real->t);
    add_number(out, "stage", real->stage);
    add_number(out, "row", real->row);
    if (eigenvalue) {
        add_number(out, "growth_rate", eigenvalue[0]);
        add_number(out, "frequency", eigenvalue[1]);
    }
    buffer_format(out, "</FieldData>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n",
                  grid.point_count, grid.mesh->cell_count);
    add_cells(out, &grid);
    add_fields(out, &grid, eigenvalue != NULL);
    buffer_text(out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    arena_release(&arena);
}

void vtu_frame(Buffer *out, const Frame *frame) {
    add_file(out, frame, NULL, NULL);
}

void vtu_mode(Buffer *out, double growth, double frequency, const Frame *real,
              const Frame *imaginary) {
    add_file(out, real, imaginary, (const double[]){growth, frequency});
}
