#include "output/results.h"

#include "output/body_tables.h"
#include "output/checkpoint.h"
#include "output/crc.h"
#include "output/directory.h"
#include "output/outline.h"
#include "output/picture.h"
#include "output/report.h"
#include "output/tecplot.h"
#include "output/vtu.h"

#include <stdlib.h>
#include <string.h>

enum { KEPT_SCRATCH = 4 << 20 };

typedef enum {
    TRACE,
    FRAME_INDEX,
    EIGENVALUES,
    PICTURES,
    BODIES,
    EVENTS,
    JOURNAL_COUNT
} JournalName;

/* Frames need distinct, rising times in their index, but a stage may start where the last one
 * ended, or count steps along a branch from 0. */
typedef struct {
    double stage, shift; /* of the last frame; time = order + shift */
    double time;
} Timeline;

struct Results {
    RunInfo info;
    Path directory;
    int lock;
    Journal journals[JOURNAL_COUNT];
    uint32_t trace_crc;
    int frame_count, mode_count;
    Timeline timeline;
    Buffer scratch;
};

/* The entry "results" of a checkpoint. Its reals hold the sizes and counts exactly. It begins with
 * the sizes of the journals before BODIES, whose own is in an optional entry. */
enum { SAVED_CRC = BODIES, SAVED_FRAMES, SAVED_MODES, SAVED_TIMELINE, SAVED_COUNT = 10 };
static const char progress_name[] = "results";
static const char header_name[] = "results.header";
static const char bodies_name[] = "results.bodies";

/* The scratch buffer, empty. Its memory is reused, but a large mesh needs it back for solving. */
static Buffer *fresh(Results *results) {
    if (results->scratch.capacity > KEPT_SCRATCH)
        buffer_release(&results->scratch);
    buffer_clear(&results->scratch);
    return &results->scratch;
}

static Buffer *trace_header(Results *results) {
    Buffer *header = fresh(results);
    for (int k = 0; k < results->info.column_count; k++) {
        buffer_text(header, k > 0 ? "," : "");
        buffer_csv_text(header, results->info.columns[k]);
    }
    buffer_text(header, "\n");
    return header;
}

static Status add_to_trace(Results *results, Buffer *line, Error *error) {
    TRY(journal_append(&results->journals[TRACE], line, error));
    results->trace_crc = crc_extend(results->trace_crc, line->bytes, line->size);
    return STATUS_OK;
}

/* Unless the journal has begun. */
static Status add_header(Results *results, JournalName name, const char *header, Error *error) {
    if (results->journals[name].size > 0)
        return STATUS_OK;
    buffer_text(fresh(results), header);
    return journal_append(&results->journals[name], &results->scratch, error);
}

static Status start_afresh(Results *results, bool replace, Error *error) {
    const char *directory = results->directory.text;
    if (replace)
        TRY(directory_clear(directory, error));
    else if (!directory_is_empty(directory))
        return FAIL(error, STATUS_BAD_INPUT,
                    "%s is not empty; use --resume to go on from its results, --force to replace "
                    "them, or -o for another directory",
                    directory);
    TRY(add_to_trace(results, trace_header(results), error));
    return add_header(results, BODIES, BODY_HEADER, error);
}

static bool is_count(double value, double limit) {
    return value >= 0 && value <= limit && value == floor(value);
}

static bool progress_is_sound(const double *saved) {
    for (int k = 0; k < SAVED_CRC; k++)
        if (!is_count(saved[k], 0x1p53))
            return false;
    return saved[TRACE] > 0 && is_count(saved[SAVED_CRC], UINT32_MAX) &&
           is_count(saved[SAVED_FRAMES], INT_MAX / 2.0) &&
           is_count(saved[SAVED_MODES], INT_MAX / 2.0);
}

static bool starts_with_crc(const Journal *journal, off_t size, uint32_t expected) {
    char chunk[16384];
    uint32_t crc = 0;
    for (off_t done = 0; done < size; done += (off_t)sizeof chunk) {
        const size_t count =
            size - done < (off_t)sizeof chunk ? (size_t)(size - done) : sizeof chunk;
        if (file_read_at(journal->file, chunk, count, done) != 0)
            return false;
        crc = crc_extend(crc, chunk, count);
    }
    return crc == expected;
}

static Status check_trace(Results *results, const char *old_header, off_t size, Error *error) {
    const Journal *trace = &results->journals[TRACE];
    const Buffer *header = trace_header(results);
    if (header->failed)
        return FAIL_MEMORY(error);
    if (strcmp(header->bytes, old_header) != 0)
        return FAIL(error, STATUS_BAD_INPUT,
                    "cannot resume: the columns of %s differ; keep the monitors and stages of the "
                    "first run\n  before: %s  now:    %.*s",
                    trace->path.text, old_header, (int)header->size - 1, header->bytes);
    if (!starts_with_crc(trace, size, results->trace_crc))
        return FAIL(error, STATUS_BAD_INPUT,
                    "cannot resume: %s was removed or changed after the checkpoint; restore it, "
                    "or use --force to start again",
                    trace->path.text);
    return STATUS_OK;
}

/* Only the trace is needed to go on. Another journal that has been removed or has lost its end
 * starts again, the pictures from their last whole entry. */
static off_t size_to_keep(Journal *journal, JournalName name, off_t saved) {
    if (name != PICTURES)
        return journal->size >= saved ? saved : 0;
    Picture picture = {0};
    if (journal->size > saved)
        journal->size = saved;
    while (picture_next(journal, &picture))
        continue;
    return picture.start + picture.size;
}

static Status restore(Results *results, const Archive *checkpoint, Error *error) {
    const double *saved = archive_reals(checkpoint, progress_name, SAVED_COUNT);
    const char *header = archive_text(checkpoint, header_name);
    const double *bodies = archive_reals(checkpoint, bodies_name, 1);
    if (!saved || !header || !progress_is_sound(saved) || (bodies && !is_count(*bodies, 0x1p53)))
        return FAIL(error, STATUS_BAD_INPUT, "the checkpoint does not describe the results");
    results->trace_crc = (uint32_t)saved[SAVED_CRC];
    results->frame_count = (int)saved[SAVED_FRAMES];
    results->mode_count = (int)saved[SAVED_MODES];
    memcpy(&results->timeline, saved + SAVED_TIMELINE, sizeof(Timeline));
    for (int k = 0; k < JOURNAL_COUNT; k++)
        TRY(journal_open(&results->journals[k], error));
    TRY(check_trace(results, header, (off_t)saved[TRACE], error));
    TRY(checkpoint_drop_damaged(results->directory.text, error));
    double sizes[JOURNAL_COUNT] = {[BODIES] = bodies ? *bodies : 0};
    memcpy(sizes, saved, SAVED_CRC * sizeof *saved);
    for (int k = 0; k < JOURNAL_COUNT; k++) {
        Journal *journal = &results->journals[k];
        TRY(journal_cut(journal, size_to_keep(journal, (JournalName)k, (off_t)sizes[k]), error));
    }
    return directory_prune(results->directory.text, results->frame_count, results->mode_count,
                           error);
}

/* `checkpoint` is NULL for a new run. */
static Status open_results(const char *directory, const RunInfo *info, const Archive *checkpoint,
                           bool replace, Results **results, Error *error) {
    *results = NULL;
    Path path;
    TRY(directory_make(directory, &path, error));
    Results *opened = calloc(1, sizeof *opened);
    if (!opened)
        return FAIL_MEMORY(error);
    opened->info = *info;
    opened->directory = path;
    journal_init(&opened->journals[TRACE], path.text, TRACE_FILE, "");
    journal_init(&opened->journals[FRAME_INDEX], path.text, FRAME_INDEX_FILE,
                 "</Collection>\n</VTKFile>\n");
    journal_init(&opened->journals[EIGENVALUES], path.text, EIGENVALUE_FILE, "");
    journal_init(&opened->journals[PICTURES], path.text, PICTURE_FILE, "");
    journal_init(&opened->journals[BODIES], path.text, BODY_FILE, "");
    journal_init(&opened->journals[EVENTS], path.text, EVENT_FILE, "");
    Status status = STATUS_OK;
    /* The trace's own lock also reaches other machines that share the directory. */
    if (!directory_lock(path.text, &opened->lock) || journal_is_busy(&opened->journals[TRACE]))
        status = FAIL(error, STATUS_BAD_INPUT,
                      "another run is writing to %s; stop it, or use -o for another directory",
                      directory);
    else if (checkpoint)
        status = restore(opened, checkpoint, error);
    else
        status = start_afresh(opened, replace, error);
    if (status == STATUS_OK)
        *results = opened;
    else
        results_destroy(opened);
    return status;
}

Status results_create(const char *directory, const RunInfo *info, bool replace, Results **results,
                      Error *error) {
    return open_results(directory, info, NULL, replace, results, error);
}

Status results_resume(const char *directory, const RunInfo *info, const Archive *checkpoint,
                      Results **results, Error *error) {
    return open_results(directory, info, checkpoint, false, results, error);
}

void results_destroy(Results *results) {
    if (!results)
        return;
    for (int k = 0; k < JOURNAL_COUNT; k++)
        journal_close(&results->journals[k]);
    directory_unlock(results->lock);
    buffer_release(&results->scratch);
    free(results);
}

static void add_reals(Buffer *line, const double *values, int count) {
    for (int k = 0; k < count; k++) {
        buffer_text(line, k > 0 ? "," : "");
        if (!isnan(values[k]))
            buffer_real(line, values[k]);
    }
}

Status results_add_row(Results *results, const double *values, Error *error) {
    Buffer *line = fresh(results);
    add_reals(line, values, results->info.column_count);
    buffer_text(line, "\n");
    return add_to_trace(results, line, error);
}

Status results_add_bodies(Results *results, int row, double t, const menisk_body *bodies, int count,
                          Error *error) {
    TRY(add_header(results, BODIES, BODY_HEADER, error));
    body_lines(fresh(results), row, t, bodies, count);
    return journal_append(&results->journals[BODIES], &results->scratch, error);
}

Status results_begin_events(Results *results, Error *error) {
    return add_header(results, EVENTS, EVENT_HEADER, error);
}

Status results_add_event(Results *results, const menisk_event *event, Error *error) {
    TRY(results_begin_events(results, error));
    event_line(fresh(results), event);
    return journal_append(&results->journals[EVENTS], &results->scratch, error);
}

static Timeline advance(const Results *results, const Frame *frame) {
    const Timeline last = results->timeline;
    if (results->frame_count == 0)
        return (Timeline){frame->stage, 0, frame->order};
    const double shift =
        frame->stage == last.stage ? last.shift : fmax(0, last.time - frame->order);
    const double earliest = last.time + fmax(1e-9 * fabs(last.time), 1e-20);
    return (Timeline){frame->stage, shift, fmax(frame->order + shift, earliest)};
}

static Status index_frame(Results *results, double time, Error *error) {
    Journal *index = &results->journals[FRAME_INDEX];
    const Path name = series_name(SERIES_VTU, results->frame_count);
    Buffer *entry = fresh(results);
    if (index->size == 0)
        buffer_text(entry, "<?xml version=\"1.0\"?>\n"
                           "<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
    buffer_text(entry, "<DataSet timestep=\"");
    buffer_real(entry, time);
    buffer_format(entry, "\" part=\"0\" file=\"%s\"/>\n", name.text);
    return journal_append(index, entry, error);
}

static Status write_as(Results *results, Series series, void (*format)(Buffer *, const Frame *),
                       const Frame *frame, Error *error) {
    format(fresh(results), frame);
    return series_write(results->directory.text, series, results->frame_count, &results->scratch,
                        error);
}

static Status write_frame(Results *results, const Frame *frame, double time, Error *error) {
    const RunInfo *info = &results->info;
    if (info->vtu)
        TRY(write_as(results, SERIES_VTU, vtu_frame, frame, error));
    if (info->tecplot)
        TRY(write_as(results, SERIES_TECPLOT, tecplot_frame, frame, error));
    if (info->vtu || info->tecplot)
        TRY(write_as(results, SERIES_OUTLINE, outline_csv, frame, error));
    if (info->report) {
        picture_of_frame(fresh(results), info, frame);
        TRY(journal_append(&results->journals[PICTURES], &results->scratch, error));
    }
    return info->vtu ? index_frame(results, time, error) : STATUS_OK;
}

/* Take back the files and the picture of a frame or mode that could not be completed. */
static Status retract(Results *results, off_t picture_size, Status status) {
    Error secondary;
    journal_cut(&results->journals[PICTURES], picture_size, &secondary);
    directory_prune(results->directory.text, results->frame_count, results->mode_count, &secondary);
    return status;
}

Status results_add_frame(Results *results, const Frame *frame, Error *error) {
    const off_t picture_size = results->journals[PICTURES].size;
    const Timeline timeline = advance(results, frame);
    const Status status = write_frame(results, frame, timeline.time, error);
    if (status != STATUS_OK)
        return retract(results, picture_size, status);
    results->timeline = timeline;
    results->frame_count++;
    return STATUS_OK;
}

static Status write_mode(Results *results, int index, double growth, double frequency,
                         const Frame *real, const Frame *imaginary, Error *error) {
    const RunInfo *info = &results->info;
    if (info->vtu) {
        vtu_mode(fresh(results), growth, frequency, real, imaginary);
        TRY(series_write(results->directory.text, SERIES_MODE, results->mode_count,
                         &results->scratch, error));
    }
    if (info->report) {
        picture_of_mode(fresh(results), info, index, growth, frequency, real, imaginary);
        TRY(journal_append(&results->journals[PICTURES], &results->scratch, error));
    }
    const Path name = series_name(SERIES_MODE, results->mode_count);
    Buffer *line = fresh(results);
    if (results->journals[EIGENVALUES].size == 0)
        buffer_text(line, "stage,mode,growth_rate,frequency,file\n");
    add_reals(line, (const double[]){real->stage, index, growth, frequency}, 4);
    buffer_format(line, ",%s\n", info->vtu ? name.text : "");
    return journal_append(&results->journals[EIGENVALUES], line, error);
}

Status results_add_mode(Results *results, int index, double growth, double frequency,
                        const Frame *real, const Frame *imaginary, Error *error) {
    const off_t picture_size = results->journals[PICTURES].size;
    const Status status = write_mode(results, index, growth, frequency, real, imaginary, error);
    if (status != STATUS_OK)
        return retract(results, picture_size, status);
    results->mode_count++;
    return STATUS_OK;
}

Status results_checkpoint(Results *results, Archive *state, Error *error) {
    double saved[SAVED_COUNT] = {[SAVED_CRC] = results->trace_crc,
                                 [SAVED_FRAMES] = results->frame_count,
                                 [SAVED_MODES] = results->mode_count};
    memcpy(saved + SAVED_TIMELINE, &results->timeline, sizeof(Timeline));
    for (int k = 0; k < SAVED_CRC; k++)
        saved[k] = (double)results->journals[k].size;
    /* Pictures are large, and not worth the wait. Events are in the checkpoint itself. */
    for (int k = 0; k < JOURNAL_COUNT; k++)
        if (k != PICTURES && k != EVENTS)
            TRY(journal_sync(&results->journals[k], error));
    const Buffer *header = trace_header(results);
    if (header->failed)
        return FAIL_MEMORY(error);
    archive_put_text(state, header_name, header->bytes);
    archive_put_reals(state, progress_name, saved, SAVED_COUNT);
    archive_put_reals(state, bodies_name, &(double){(double)results->journals[BODIES].size}, 1);
    return checkpoint_store(results->directory.text, state, error);
}

Status results_report(Results *results, const Outcome *outcome, Error *error) {
    if (!results->info.report)
        return STATUS_OK;
    const Path path = path_format("%s/" REPORT_FILE, results->directory.text);
    const ReportSources sources = {&results->journals[TRACE], &results->journals[EIGENVALUES],
                                   &results->journals[EVENTS], &results->journals[PICTURES]};
    return report_of_run(path.text, &results->info, outcome, &sources, error);
}

Status results_snapshot(const char *path, const RunInfo *info, const Frame *frame, Error *error) {
    const char *extension = strrchr(path, '.');
    if (extension && (strcmp(extension, ".html") == 0 || strcmp(extension, ".HTML") == 0))
        return report_of_frame(path, info, frame, error);
    Buffer out = {0};
    vtu_frame(&out, frame);
    const Status status = file_write(path, &out, error);
    buffer_release(&out);
    return status;
}
