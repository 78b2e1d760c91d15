/* menisk sweep. */
#include "commands.h"
#include "console.h"
#include "study.h"

#include <stdlib.h>

static void list_members(const Study *study) {
    for (int member = 0; member < study->member_count; member++) {
        char *label = study_label(study, member);
        say("%d %s\n", member, label);
        free(label);
    }
}

static menisk_status run_all(Study *study) {
    const Options *options = study->options;
    menisk_status outcome = MENISK_OK;
    TRY(study_run(study, options->jobs ? options->jobs : process_processor_count(), &outcome));
    int done = 0;
    for (int member = 0; member < study->member_count; member++)
        done += study->records[member].status == MENISK_OK;
    if (!options->quiet)
        say("%d of %d members are done\n", done, study->member_count);
    TRY(study_write_table(study, "sweep"));
    return outcome;
}

static menisk_status perform(Study *study) {
    const Options *options = study->options;
    if (options->list) {
        list_members(study);
        return MENISK_OK;
    }
    if (options->index < 0)
        return run_all(study);
    if (options->index >= study->member_count)
        return REFUSE("--index %d is past the last member, which is %d", options->index,
                      study->member_count - 1);
    process_join();
    return study_run_alone(study, options->index);
}

static menisk_status sweep(const Options *options, Axis *axes) {
    for (int i = 0; i < options->vary.count; i++) {
        axes[i].key = options->vary.items[i].key;
        TRY(axis_parse(&axes[i], options->vary.items[i].value));
    }
    Study study;
    menisk_status status = study_open(&study, options, axes, options->vary.count, ".sweep.out");
    if (status == MENISK_OK)
        status = perform(&study);
    study_close(&study);
    return status;
}

menisk_status command_sweep(const Options *options) {
    if (options->vary.count == 0)
        return REFUSE("sweep needs values, as in --vary Ca=1,2,5; see 'menisk sweep --help'");
    Axis *axes = allocate((size_t)options->vary.count, sizeof *axes);
    const menisk_status status = sweep(options, axes);
    for (int i = 0; i < options->vary.count; i++)
        axis_release(&axes[i]);
    free(axes);
    return status;
}
