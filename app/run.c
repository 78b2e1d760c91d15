/* menisk run and menisk check. */
#include "commands.h"
#include "console.h"
#include "progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void print_text(const char *text) {
    const size_t length = strlen(text);
    say("%s%s", text, length > 0 && text[length - 1] == '\n' ? "" : "\n");
}

static void print_last_row(const Job *job, double seconds) {
    const menisk_simulation *simulation = job->simulation;
    const double *row = menisk_row(simulation);
    const int count = menisk_column_count(simulation);
    const double remeshes = menisk_value(simulation, "remeshes");
    say("Done in %s: t = %.8g, %.0f elements, %.0f unknowns, %.0f remesh%s\n",
        duration_of(seconds).text, menisk_value(simulation, "t"),
        menisk_value(simulation, "elements"), menisk_value(simulation, "unknowns"), remeshes,
        remeshes == 1 ? "" : "es");
    int width = 0;
    for (int i = 0; i < count; i++)
        if ((int)strlen(menisk_column_name(simulation, i)) > width)
            width = (int)strlen(menisk_column_name(simulation, i));
    for (int i = 0; i < count; i++)
        if (job_column_role(job, i) != ROLE_BOOKKEEPING && !isnan(row[i]))
            say("  %-*s  % .10g\n", width, menisk_column_name(simulation, i), row[i]);
}

static void print_whereabouts(const char *directory, menisk_status status) {
    char *report = format_text("%s/report.html", directory);
    say("%s are in %s\n", status == MENISK_OK ? "The results" : "The results so far", directory);
    if (access(report, F_OK) == 0)
        say("Open %s in a browser to see them\n", report);
    if (status == MENISK_CANCELLED)
        say("The same command with --resume goes on from here\n");
    free(report);
}

static menisk_status open_job(Job *job, const Options *options) {
    process_join();
    TRY(job_load(job, options));
    return job_create(job, (Settings){0}, options->threads);
}

/* Say what is left to say of a job, whether it failed or not. */
static void conclude(Job *job, menisk_status status) {
    job_show_warnings(job, "");
    if (status != MENISK_OK)
        complain("%s", job->message);
}

static menisk_status solve(Job *job, const Options *options, const char *directory, double start) {
    Progress progress;
    job_show_warnings(job, "");
    progress_start(&progress, job, options->quiet);
    const menisk_status status = job_run(job);
    progress_stop(&progress);
    conclude(job, status);
    if (!options->quiet && status == MENISK_OK)
        print_last_row(job, process_seconds() - start);
    const char *profile = NULL;
    if (options->profile && menisk_profile(job->simulation, &profile) == MENISK_OK)
        print_text(profile);
    if (!options->quiet && status != MENISK_WRITE_FAILED)
        print_whereabouts(directory, status);
    return status;
}

menisk_status command_run(const Options *options) {
    const double start = process_seconds();
    char *directory = options_directory(options, ".out");
    Job job;
    menisk_status status = open_job(&job, options);
    if (status == MENISK_OK)
        status = job_set_output(&job, directory, options->mode);
    if (status == MENISK_OK)
        status = solve(&job, options, directory, start);
    else
        conclude(&job, status);
    job_close(&job);
    free(directory);
    return status;
}

static bool ends_with(const char *text, const char *end) {
    const size_t length = strlen(text), wanted = strlen(end);
    return length >= wanted && strcmp(text + length - wanted, end) == 0;
}

static menisk_status describe(Job *job, const char *mesh_path) {
    const char *description = NULL;
    TRY(job_note(job, menisk_describe(job->simulation, &description)));
    print_text(description);
    if (mesh_path) {
        TRY(job_note(job, menisk_write_snapshot(job->simulation, mesh_path)));
        say("The mesh is in %s\n", mesh_path);
    }
    return MENISK_OK;
}

menisk_status command_check(const Options *options) {
    if (options->mesh && !ends_with(options->mesh, ".html") && !ends_with(options->mesh, ".vtu"))
        return REFUSE("--mesh takes a name that ends in .html or .vtu, not '%s'", options->mesh);
    Job job;
    menisk_status status = open_job(&job, options);
    if (status == MENISK_OK)
        status = describe(&job, options->mesh);
    conclude(&job, status);
    job_close(&job);
    return status;
}
