/* menisk: finite elements for viscous flows with free surfaces.
 *
 * A menisk_case holds the keys of a case. A menisk_simulation solves one. The library never
 * prints or exits: a call that can fail returns a status and leaves a message on its handle.
 * Use a handle from one thread at a time; different handles are independent. */
#ifndef MENISK_H
#define MENISK_H

#ifdef __cplusplus
extern "C" {
#endif

#define MENISK_API __attribute__((visibility("default")))

/* The values are also the program's exit statuses. */
typedef enum {
    MENISK_OK = 0,
    MENISK_NO_MEMORY = 1,
    MENISK_BAD_INPUT = 2,
    MENISK_SOLVER_FAILED = 3,
    MENISK_WRITE_FAILED = 4,
    MENISK_CANCELLED = 130
} menisk_status;

MENISK_API const char *menisk_version(void);

/* ---- Cases ---- */

typedef struct menisk_case menisk_case;

/* What an expression may depend on. Members that a key does not offer are 0. */
typedef struct {
    double x, y, t, s, u, v, p, shear_rate, nx, ny;
} menisk_point;

/* Stands in for an expression. A simulation never calls it from two threads at once. */
typedef double (*menisk_function)(const menisk_point *at, void *data);

/* An empty case, or NULL without memory. */
MENISK_API menisk_case *menisk_case_create(void);
MENISK_API void menisk_case_destroy(menisk_case *self);

/* Replace the case by a YAML file or text. File names in a text are relative to the working
 * directory. Only the syntax is checked here; menisk_create checks the keys. */
MENISK_API menisk_status menisk_case_load(menisk_case *self, const char *path);
MENISK_API menisk_status menisk_case_parse(menisk_case *self, const char *yaml);

/* Set a parameter ("Ca") or a dotted path ("run.1.transient.until") to a YAML value. */
MENISK_API menisk_status menisk_case_set(menisk_case *self, const char *key, const char *yaml);

/* Put a function where the dotted path takes an expression. `data` must outlive every
 * simulation made from the case. */
MENISK_API menisk_status menisk_case_set_function(menisk_case *self, const char *key,
                                                  menisk_function function, void *data);

/* Why the last call on the case failed. Valid until the next call. */
MENISK_API const char *menisk_case_message(const menisk_case *self);

/* The built-in examples, counted from 0; NULL past the last, or for an unknown name. */
MENISK_API const char *menisk_example_name(int index);
MENISK_API const char *menisk_example_text(const char *name);

/* The keys of a case, counted from 0: a dotted path and what it means; NULL past the last. */
MENISK_API const char *menisk_key_name(int index);
MENISK_API const char *menisk_key_help(int index);

/* ---- Simulations ---- */

typedef struct menisk_simulation menisk_simulation;

/* Check the case and mesh it. On failure *simulation is NULL and the message is on the case.
 * The simulation keeps no reference to the case. */
MENISK_API menisk_status menisk_create(menisk_case *from, menisk_simulation **simulation);
MENISK_API void menisk_destroy(menisk_simulation *self);

/* Why the last call on the simulation failed. Valid until the next call. */
MENISK_API const char *menisk_message(const menisk_simulation *self);

typedef enum {
    MENISK_OUTPUT_NEW,     /* refuse a directory that is not empty */
    MENISK_OUTPUT_REPLACE, /* remove what menisk wrote there before */
    MENISK_OUTPUT_RESUME   /* go on from its last checkpoint, or from the start without one */
} menisk_output_mode;

/* Write results to a directory. Call it before the first step; without it nothing is written. */
MENISK_API menisk_status menisk_set_output(menisk_simulation *self, const char *directory,
                                           menisk_output_mode mode);

/* 0, the default, takes the count that OpenMP offers. Call it before menisk_set_output and the
 * first step. */
MENISK_API void menisk_set_threads(menisk_simulation *self, int threads);

/* Called after each row of the trace, with the share of the current stage that is done, or NaN
 * where that is unknown. It may read the simulation and cancel it. */
typedef void (*menisk_progress_handler)(menisk_simulation *self, double done, void *data);
MENISK_API void menisk_on_progress(menisk_simulation *self, menisk_progress_handler handler,
                                   void *data);

/* Called often while a row is computed, with a few words for people on what the solver is doing.
 * It may only cancel the simulation. */
typedef void (*menisk_activity_handler)(menisk_simulation *self, const char *activity, void *data);
MENISK_API void menisk_on_activity(menisk_simulation *self, menisk_activity_handler handler,
                                   void *data);

/* Warnings so far, counted from 0; NULL past the last. */
MENISK_API const char *menisk_warning(const menisk_simulation *self, int index);

/* menisk_step computes the next row of the trace, and menisk_run all that are left. When the run
 * ends, fails or is cancelled, the report and a checkpoint are written. */
MENISK_API menisk_status menisk_step(menisk_simulation *self);
MENISK_API menisk_status menisk_run(menisk_simulation *self);
MENISK_API int menisk_finished(const menisk_simulation *self);

/* Make the running or next step return MENISK_CANCELLED; a later one goes on from there. Safe in
 * a signal handler and from another thread. */
MENISK_API void menisk_cancel(menisk_simulation *self);

/* Between steps: give a parameter a new value, or regenerate the mesh. */
MENISK_API menisk_status menisk_set_parameter(menisk_simulation *self, const char *name,
                                              double value);
MENISK_API menisk_status menisk_remesh(menisk_simulation *self);

/* ---- Reading a simulation. Arrays and texts are valid until it steps or is changed. ---- */

/* The columns of the trace, monitors last. Values are of the latest row, NaN where empty. */
MENISK_API int menisk_column_count(const menisk_simulation *self);
MENISK_API int menisk_monitor_count(const menisk_simulation *self);
MENISK_API const char *menisk_column_name(const menisk_simulation *self, int index);
MENISK_API const double *menisk_row(const menisk_simulation *self);
MENISK_API double menisk_value(const menisk_simulation *self, const char *column);

/* Fill in x, y, t, u, v, p and shear_rate at a point of the fluid. */
MENISK_API menisk_status menisk_probe(menisk_simulation *self, double x, double y,
                                      menisk_point *result);

/* Cells have 6 or 9 nodes in VTK's order: corners anticlockwise, mid-sides, centre. */
typedef struct {
    int node_count, cell_count, nodes_per_cell;
    const double *positions; /* x, y of each node */
    const int *cells;        /* nodes_per_cell nodes for each cell */
} menisk_mesh;
MENISK_API void menisk_get_mesh(const menisk_simulation *self, menisk_mesh *mesh);

typedef enum {
    MENISK_VELOCITY,      /* u, v for each node */
    MENISK_MESH_VELOCITY, /* likewise */
    MENISK_PRESSURE,      /* for each node of each cell, since it may jump */
    MENISK_VORTICITY,     /* likewise */
    MENISK_ERROR,         /* for each cell */
    MENISK_FLUID          /* for each cell, the fluid's place in the case */
} menisk_field;
MENISK_API menisk_status menisk_get_field(menisk_simulation *self, menisk_field field,
                                          const double **values, int *count);

/* The case's own `fields`, counted from 0; NULL past the last. */
MENISK_API const char *menisk_scalar_name(const menisk_simulation *self, int index);

/* One of those, for each node of each cell. It is NaN where the field is not, so a field on
 * surfaces has values only at their nodes. */
MENISK_API menisk_status menisk_get_scalar(menisk_simulation *self, const char *name,
                                           const double **values, int *count);

/* Likewise at a point of a fluid that has it. */
MENISK_API menisk_status menisk_probe_scalar(menisk_simulation *self, const char *name, double x,
                                             double y, double *value);

/* The boundaries, counted from 0; NULL past the last. */
MENISK_API const char *menisk_boundary_name(const menisk_simulation *self, int index);

/* x, y of a boundary's nodes in order along it. A pair of NaNs parts separate stretches. */
MENISK_API menisk_status menisk_get_outline(menisk_simulation *self, const char *boundary,
                                            const double **points, int *point_count);

/* A connected mass of fluid, or a gas bubble: a line of bodies.csv. */
typedef struct {
    int id;            /* from 1; never given to another body */
    const char *fluid; /* NULL for a bubble that is a hole in the mesh */
    double volume;
    double x, y; /* the centroid */
    double u, v; /* the mean velocity */
} menisk_body;

/* The bodies of the latest row, counted from 0 in order of id. menisk_get_body returns 1, or 0 if
 * there is no such index. */
MENISK_API int menisk_body_count(const menisk_simulation *self);
MENISK_API int menisk_get_body(const menisk_simulation *self, int index, menisk_body *body);

/* A change of topology: a line of events.csv. */
typedef struct {
    const char *kind; /* "break", "merge", "touch", "detach", "leave" or "remove" */
    double t, x, y;
    double volume; /* of all the parents */
    int parent_count, child_count;
    const int *parents, *children; /* the ids of the bodies before and after */
} menisk_event;

/* Likewise for all events since the run began, in order. */
MENISK_API int menisk_event_count(const menisk_simulation *self);
MENISK_API int menisk_get_event(const menisk_simulation *self, int index, menisk_event *event);

/* A text for people: the mesh, the boundaries with their conditions, and the unknowns. */
MENISK_API menisk_status menisk_describe(menisk_simulation *self, const char **text);

/* A text for people: where the time has gone, by phase, and counts of what the solver did. */
MENISK_API menisk_status menisk_profile(menisk_simulation *self, const char **text);

/* Write the current mesh and fields to a file: a page if it ends in .html, else VTU. */
MENISK_API menisk_status menisk_write_snapshot(menisk_simulation *self, const char *path);

/* Write a page that plots the columns of a CSV table. Its first `input_count` columns are what
 * was varied. On failure errno says why. */
MENISK_API menisk_status menisk_plot_table(const char *csv_path, int input_count, const char *title,
                                           const char *html_path);

#ifdef __cplusplus
}
#endif
#endif
