#include "study.h"

#include "console.h"
#include "files.h"
#include "pool.h"
#include "progress.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Fingerprints are 64-bit FNV-1a hashes. */
static uint64_t mix_byte(uint64_t hash, int byte) {
    return (hash ^ (unsigned char)byte) * 0x100000001B3U;
}

static uint64_t mix_text(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = mix_byte(hash, *text);
    return mix_byte(hash, 0);
}

static uint64_t basis_of(const Options *options) {
    uint64_t hash = 0xCBF29CE484222325U;
    struct stat facts;
    const bool rereadable = stat(options->operand, &facts) == 0 && S_ISREG(facts.st_mode);
    FILE *stream = rereadable ? fopen(options->operand, "rb") : NULL;
    if (stream) {
        for (int byte = getc(stream); byte != EOF; byte = getc(stream))
            hash = mix_byte(hash, byte);
        fclose(stream);
    }
    for (int i = 0; i < options->set.count; i++)
        hash = mix_text(mix_text(hash, options->set.items[i].key), options->set.items[i].value);
    return hash;
}

static uint64_t fingerprint_of(const Study *study, int member) {
    uint64_t hash = study->basis;
    for (int axis = 0; axis < study->axis_count; axis++)
        hash = mix_text(mix_text(hash, study->axes[axis].key), study_value(study, member, axis));
    return hash;
}

static menisk_status check_axes(Study *study) {
    const Settings set = study->options->set;
    for (const Axis *axis = study->axes; axis < study->axes + study->axis_count; axis++) {
        for (const Axis *before = study->axes; before < axis; before++)
            if (strcmp(before->key, axis->key) == 0)
                return REFUSE("%s is varied twice; give its values as one list", axis->key);
        for (int i = 0; i < set.count; i++)
            if (strcmp(set.items[i].key, axis->key) == 0)
                return REFUSE("%s is varied by this command, so --set cannot fix it", axis->key);
        if (axis->count > MOST_VALUES / study->member_count)
            return REFUSE("the values make more than %d combinations", MOST_VALUES);
        study->member_count *= axis->count;
    }
    return MENISK_OK;
}

menisk_status study_open(Study *study, const Options *options, const Axis *axes, int axis_count,
                         const char *extension) {
    *study = (Study){.options = options,
                     .axes = axes,
                     .axis_count = axis_count,
                     .member_count = 1,
                     .directory = options_directory(options, extension),
                     .threads = options->threads};
    TRY(check_axes(study));
    const menisk_status status = job_load(&study->job, options);
    if (status != MENISK_OK)
        complain("%s", study->job.message);
    else
        study->basis = basis_of(options);
    return status;
}

void study_close(Study *study) {
    for (int i = 0; study->records && i < study->member_count; i++)
        record_release(&study->records[i]);
    free(study->records);
    free(study->directory);
    job_close(&study->job);
}

const char *study_value(const Study *study, int member, int axis) {
    for (int later = study->axis_count - 1; later > axis; later--)
        member /= study->axes[later].count;
    return study->axes[axis].values[member % study->axes[axis].count];
}

char *study_label(const Study *study, int member) {
    char *label = format_text("%s=%s", study->axes[0].key, study_value(study, member, 0));
    for (int axis = 1; axis < study->axis_count; axis++) {
        char *longer =
            format_text("%s %s=%s", label, study->axes[axis].key, study_value(study, member, axis));
        free(label);
        label = longer;
    }
    return label;
}

static char *member_path(const Study *study, int member, const char *extension) {
    return format_text("%s/%04d%s", study->directory, member, extension);
}

static Record load_record(const Study *study, int member) {
    char *path = member_path(study, member, ".record");
    const Record record = record_read(path);
    free(path);
    return record;
}

static menisk_status store_record(const Study *study, int member, const Record *record) {
    char *path = member_path(study, member, ".record");
    const menisk_status status = process_is_first() ? record_write(record, path) : MENISK_OK;
    free(path);
    return process_agree(status, (char[MESSAGE_CAPACITY]){0});
}

/* Decide what an earlier study's record of a member is worth, and keep it if it counts. */
static menisk_status review(Study *study, int member) {
    Record *record = &study->records[member];
    *record = load_record(study, member);
    const menisk_output_mode mode = study->options->mode;
    const bool same = record->fingerprint == fingerprint_of(study, member);
    if (mode == MENISK_OUTPUT_NEW && record->fingerprint)
        return REFUSE("%s already holds member %d; give --resume or --force", study->directory,
                      member);
    if (mode == MENISK_OUTPUT_RESUME && record->status == MENISK_OK && !same)
        return REFUSE("member %d in %s was run with other values or another case file; give "
                      "--force to start again, or -o for another directory",
                      member, study->directory);
    if (mode == MENISK_OUTPUT_REPLACE || !same)
        record_release(record);
    return MENISK_OK;
}

static menisk_status solve(Study *study, int member, const char *label, Record *record) {
    Job *job = &study->job;
    Settings settings = {allocate((size_t)study->axis_count, sizeof(Setting)), study->axis_count};
    for (int axis = 0; axis < study->axis_count; axis++)
        settings.items[axis] = (Setting){study->axes[axis].key, study_value(study, member, axis)};
    menisk_output_mode mode = study->options->mode;
    if (mode == MENISK_OUTPUT_RESUME && !study->records[member].fingerprint)
        mode = MENISK_OUTPUT_REPLACE; /* whatever is there belongs to other values */
    char *directory = member_path(study, member, "");
    menisk_status status = job_create(job, settings, study->threads);
    if (status == MENISK_OK)
        status = job_set_output(job, directory, mode);
    free(directory);
    free(settings.items);
    TRY(status);
    record->fingerprint = fingerprint_of(study, member); /* only now are the results its own */
    TRY(store_record(study, member, record));
    Progress progress;
    progress_start_member(&progress, job, study->options->quiet, label, !study->crowded);
    status = job_run(job);
    progress_stop(&progress);
    return status;
}

/* Leaves the member's record in memory, and on disk if that can be written. */
static menisk_status run_member(Study *study, int member) {
    Record record = {.fingerprint = study->records[member].fingerprint, .status = MENISK_CANCELLED};
    char *label = format_text("member %d: ", member);
    record_take(&record, &study->job, solve(study, member, label, &record));
    job_show_warnings(&study->job, label);
    free(label);
    record_release(&study->records[member]);
    study->records[member] = record;
    TRY(store_record(study, member, &record));
    return record.status;
}

/* A failure with the same cause as an earlier member's is told in one line. */
static void announce_failure(const Study *study, int member, const char *label) {
    const char *message = study->records[member].message;
    for (int other = 0; other < member; other++)
        if (study->records[other].message && strcmp(study->records[other].message, message) == 0) {
            complain("member %d (%s) failed as member %d did", member, label, other);
            return;
        }
    complain("member %d (%s) failed: %s", member, label, message);
}

static void announce(Study *study, int member, int total) {
    const Record *record = &study->records[member];
    char *label = study_label(study, member);
    study->ended_count++;
    if (record->status == MENISK_OK && !study->options->quiet)
        say("[%d/%d] member %d (%s) is done\n", study->ended_count, total, member, label);
    else if (record->status != MENISK_CANCELLED && record->message)
        announce_failure(study, member, label);
    fflush(stdout);
    free(label);
}

menisk_status study_run_alone(Study *study, int member) {
    study->records = allocate((size_t)study->member_count, sizeof(Record));
    menisk_status status = review(study, member);
    if (status == MENISK_OK)
        status = make_directory(study->directory);
    TRY(process_agree(status, study->job.message));
    if (study->records[member].status != MENISK_OK)
        status = run_member(study, member);
    announce(study, member, 1);
    return status;
}

static bool is_wanted(int member, void *data) {
    const Study *study = data;
    return study->records[member].status != MENISK_OK;
}

static int perform(int member, void *data) {
    process_join();
    return (int)process_leave(run_member(data, member));
}

static void conclude(int member, int exit_status, const char *trouble, void *data) {
    Study *study = data;
    Record *record = &study->records[member];
    record_release(record);
    *record = load_record(study, member);
    if (trouble || (int)record->status != exit_status) { /* it could not leave a record */
        record_release(record);
        record->status = trouble ? MENISK_SOLVER_FAILED : (menisk_status)exit_status;
        record->message = trouble ? format_text("its process was lost: %s", trouble)
                                  : format_text("it ended with status %d", exit_status);
    }
    announce(study, member, study->member_count);
}

static bool is_empty(const char *path) {
    DIR *directory = opendir(path);
    int entries = 0;
    while (directory && readdir(directory))
        entries++;
    if (directory)
        closedir(directory);
    return entries <= 2; /* "." and ".." */
}

static menisk_status prepare(Study *study) {
    if (process_was_launched())
        return REFUSE("a study starts its own processes: leave out mpirun, and use --jobs");
    if (study->options->mode == MENISK_OUTPUT_NEW && !is_empty(study->directory))
        return REFUSE("%s is not empty; give --resume to go on there, --force to replace the "
                      "results, or -o for another directory",
                      study->directory);
    study->records = allocate((size_t)study->member_count, sizeof(Record));
    for (int member = 0; member < study->member_count; member++)
        TRY(review(study, member));
    TRY(make_directory(study->directory));
    for (int member = 0; member < study->member_count; member++) {
        study->ended_count += !is_wanted(member, study);
        char *path = member_path(study, member, ".record");
        const bool stale = !study->records[member].fingerprint;
        const menisk_status status =
            stale && remove(path) != 0 && errno != ENOENT ? CANNOT_WRITE(path) : MENISK_OK;
        free(path);
        TRY(status);
    }
    return MENISK_OK;
}

menisk_status study_run(Study *study, int jobs, menisk_status *outcome) {
    TRY(prepare(study));
    const int left = study->member_count - study->ended_count;
    const int width = jobs < left ? jobs : left;
    if (study->threads == 0 && width > 1)
        study->threads = process_processor_count() > width ? process_processor_count() / width : 1;
    study->crowded = width > 1;
    const Pool pool = {study->member_count, width, is_wanted, perform, conclude, study};
    *outcome = pool_run(&pool) ? MENISK_OK : MENISK_CANCELLED;
    for (int member = 0; *outcome == MENISK_OK && member < study->member_count; member++)
        *outcome = study->records[member].status;
    if (*outcome == MENISK_CANCELLED)
        complain("interrupted; the same command with --resume goes on from here");
    return MENISK_OK;
}
