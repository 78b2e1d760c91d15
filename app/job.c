#include "job.h"

#include "console.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static menisk_status apply(menisk_case *keys, Settings settings) {
    for (int i = 0; i < settings.count; i++)
        TRY(menisk_case_set(keys, settings.items[i].key, settings.items[i].value));
    return MENISK_OK;
}

static menisk_status note_case(Job *job, menisk_status status) {
    if (status != MENISK_OK)
        snprintf(job->message, sizeof job->message, "%s", menisk_case_message(job->keys));
    return process_agree(status, job->message);
}

menisk_status job_load(Job *job, const Options *options) {
    *job = (Job){.keys = checked(menisk_case_create())};
    const char *path = options->operand;
    const menisk_status status = note_case(job, menisk_case_load(job->keys, path));
    if (status == MENISK_OK)
        return note_case(job, apply(job->keys, options->set));
    if (menisk_example_text(path) && access(path, F_OK) != 0)
        snprintf(job->message, sizeof job->message,
                 "there is no file %s; 'menisk example %s > %s.yaml' writes that example", path,
                 path, path);
    return status;
}

menisk_status job_create(Job *job, Settings further, int threads) {
    TRY(note_case(job, apply(job->keys, further)));
    TRY(note_case(job, menisk_create(job->keys, &job->simulation)));
    menisk_set_threads(job->simulation, threads);
    return MENISK_OK;
}

void job_close(Job *job) {
    process_watch(NULL);
    if (job->simulation)
        menisk_destroy(job->simulation);
    if (job->keys)
        menisk_case_destroy(job->keys);
    *job = (Job){0};
}

menisk_status job_note(Job *job, menisk_status status) {
    if (status != MENISK_OK)
        snprintf(job->message, sizeof job->message, "%s", menisk_message(job->simulation));
    return process_agree(status, job->message);
}

menisk_status job_set_output(Job *job, const char *directory, menisk_output_mode mode) {
    process_watch(job->simulation);
    return job_note(job, menisk_set_output(job->simulation, directory, mode));
}

menisk_status job_run(Job *job) {
    return job_note(job, menisk_run(job->simulation));
}

bool job_has_new_warnings(const Job *job) {
    return job->simulation && menisk_warning(job->simulation, job->warnings_shown);
}

void job_show_warnings(Job *job, const char *label) {
    while (job_has_new_warnings(job))
        complain("%swarning: %s", label, menisk_warning(job->simulation, job->warnings_shown++));
}

Role job_column_role(const Job *job, int column) {
    const menisk_simulation *simulation = job->simulation;
    if (column >= menisk_column_count(simulation) - menisk_monitor_count(simulation))
        return ROLE_MONITOR;
    if (strcmp(menisk_column_name(simulation, column), "fold") == 0)
        return ROLE_BOOKKEEPING;
    /* The columns that every trace starts with end at velocity_norm. */
    for (int before = 0; before < column; before++)
        if (strcmp(menisk_column_name(simulation, before), "velocity_norm") == 0)
            return ROLE_MEASURE;
    return ROLE_BOOKKEEPING;
}
