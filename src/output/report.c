/* page/data.js is the reader. */
#include "output/report.h"

#include "menisk.h"
#include "output/excerpt.h"
#include "output/picture.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

extern const char report_page[]; /* made by cmake/Report.cmake */

/* In bytes. Frames get what the rest leaves of the page's budget. */
enum {
    PAGE_BUDGET = 19000000,
    MODE_BUDGET = 7000000,
    TRACE_BUDGET = 2500000,
    SPECTRUM_BUDGET = 300000,
    EVENT_BUDGET = 500000,
    SWEEP_BUDGET = 8000000,
    CASE_LIMIT = 200000,
    MESSAGE_LIMIT = 4000,
    MAX_LISTED = 50
};

static const char block_end[] = "</script>\n";

static void start_block(Buffer *out, const char *kind) {
    buffer_format(out, "<script type=\"application/json\" class=\"%s\">", kind);
}

static void add_text(Buffer *out, const char *name, const char *text, size_t limit) {
    buffer_format(out, ",\"%s\":", name);
    buffer_json_text(out, text, limit);
}

static void add_texts(Buffer *out, const char *name, const char *const *texts, int count) {
    buffer_format(out, ",\"%s\":[", name);
    for (int k = 0; k < count && k < MAX_LISTED; k++) {
        buffer_text(out, k > 0 ? "," : "");
        buffer_json_text(out, texts[k], MESSAGE_LIMIT);
    }
    buffer_text(out, "]");
}

/* The page, and the start of the object that describes the run. */
static void start_page(Buffer *out, const char *title) {
    static const char title_tag[] = "<title>";
    const char *after_tag = strstr(report_page, title_tag) + strlen(title_tag);
    const char *shown = title && *title ? title : "menisk";
    buffer_add(out, report_page, (size_t)(after_tag - report_page));
    buffer_html_text(out, strlen(shown) < MESSAGE_LIMIT ? shown : "menisk");
    buffer_text(out, strchr(after_tag, '<'));
    start_block(out, "run");
    buffer_text(out, "{\"version\":\"" MENISK_VERSION "\"");
    add_text(out, "title", shown, MESSAGE_LIMIT);
}

static void end_description(Buffer *out) {
    buffer_text(out, "}");
    buffer_text(out, block_end);
}

static void add_info(Buffer *out, const RunInfo *info) {
    add_text(out, "caseText", info->case_text, CASE_LIMIT);
    add_text(out, "branchColumn", info->branch_column, MESSAGE_LIMIT);
    add_texts(out, "fluids", info->fluids, info->fluid_count);
    buffer_format(out, ",\"monitorCount\":%d", info->monitor_count);
    if (info->axisymmetric)
        add_text(out, "axis", info->axisymmetric == AXIS_X ? "x" : "y", MESSAGE_LIMIT);
}

static void add_outcome(Buffer *out, const Outcome *outcome) {
    buffer_format(out, ",\"outcome\":{\"status\":%d,\"seconds\":", outcome->status);
    buffer_json_real(out, outcome->seconds);
    add_text(out, "message", outcome->message, ERROR_CAPACITY);
    add_texts(out, "warnings", outcome->warnings, outcome->warning_count);
    if (outcome->has_place && isfinite(outcome->place.x + outcome->place.y)) {
        buffer_text(out, ",\"place\":[");
        buffer_real(out, outcome->place.x);
        buffer_text(out, ",");
        buffer_real(out, outcome->place.y);
        buffer_text(out, "]");
    }
    buffer_text(out, "}");
}

static int find_column(const RunInfo *info, const char *name) {
    for (int k = 0; k < info->column_count - info->monitor_count; k++)
        if (strcmp(info->columns[k], name) == 0)
            return k;
    return NONE;
}

static int add_tables(Buffer *out, const RunInfo *info, const ReportSources *sources) {
    const Table trace = {sources->trace->file, sources->trace->size, find_column(info, "stage"),
                         find_column(info, "fold")};
    const Table spectrum = {sources->eigenvalues->file, sources->eigenvalues->size, 0, NONE};
    const Table events = {sources->events->file, sources->events->size, NONE, NONE};
    buffer_text(out, ",\"trace\":");
    int code = excerpt_json(out, &trace, TRACE_BUDGET);
    buffer_text(out, ",\"spectrum\":");
    code = code ? code : excerpt_json(out, &spectrum, SPECTRUM_BUDGET);
    buffer_text(out, ",\"events\":");
    return code ? code : excerpt_json(out, &events, EVENT_BUDGET);
}

/* What the journal of pictures holds. Costs are in bytes of the page. */
typedef struct {
    int frame_count;
    Picture first, last; /* frames */
    off_t frame_cost, mode_cost;
} Survey;

static off_t cost_of(const Picture *picture) {
    return picture->size + 64;
}

static Survey survey_pictures(const Journal *pictures) {
    Survey survey = {0};
    for (Picture picture = {0}; picture_next(pictures, &picture);) {
        if (picture.kind == PICTURE_MODE) {
            survey.mode_cost += cost_of(&picture);
            continue;
        }
        if (survey.frame_count++ == 0)
            survey.first = picture;
        survey.last = picture;
        survey.frame_cost += cost_of(&picture);
    }
    return survey;
}

static void copy_picture(Draft *draft, Buffer *out, const Journal *pictures,
                         const Picture *picture) {
    buffer_clear(out);
    start_block(out, picture->kind == PICTURE_MODE ? "mode" : "frame");
    void *room = buffer_extend(out, (size_t)picture->size);
    if (room && !draft->code)
        draft->code = file_read_at(pictures->file, room, (size_t)picture->size, picture->start);
    buffer_text(out, block_end);
    draft_add(draft, out);
}

/* The leading modes, the first and last frame, and frames spread evenly between those. */
static void copy_pictures(Draft *draft, Buffer *out, const Journal *pictures,
                          const Survey *survey) {
    off_t for_modes = survey->mode_cost < MODE_BUDGET ? survey->mode_cost : MODE_BUDGET;
    const off_t ends = cost_of(&survey->first) + cost_of(&survey->last);
    const double share = (double)(PAGE_BUDGET - draft->size - for_modes - ends) /
                         fmax((double)(survey->frame_cost - ends), 1);
    double credit = 0;
    for (Picture picture = {0}; !draft->code && picture_next(pictures, &picture);) {
        const off_t cost = cost_of(&picture);
        if (picture.kind == PICTURE_MODE) {
            for_modes -= cost;
            if (for_modes < 0)
                continue;
        } else if (picture.start != survey->first.start && picture.start != survey->last.start) {
            credit += share * (double)cost;
            if (credit < (double)cost)
                continue;
            credit -= (double)cost;
        }
        copy_picture(draft, out, pictures, &picture);
    }
}

Status report_of_run(const char *path, const RunInfo *info, const Outcome *outcome,
                     const ReportSources *sources, Error *error) {
    const Survey survey = survey_pictures(sources->pictures);
    Buffer out = {0};
    Draft draft;
    draft_start(&draft, path);
    start_page(&out, info->title);
    add_info(&out, info);
    add_outcome(&out, outcome);
    if (!draft.code)
        draft.code = add_tables(&out, info, sources);
    buffer_format(&out, ",\"frameCount\":%d", survey.frame_count);
    end_description(&out);
    draft_add(&draft, &out);
    copy_pictures(&draft, &out, sources->pictures, &survey);
    buffer_release(&out);
    return draft_finish(&draft, error);
}

Status report_of_frame(const char *path, const RunInfo *info, const Frame *frame, Error *error) {
    Buffer out = {0}, entry = {0};
    picture_of_frame(&entry, info, frame);
    start_page(&out, info->title);
    add_info(&out, info);
    end_description(&out);
    start_block(&out, "frame");
    out.failed |= entry.failed;
    if (!entry.failed)
        buffer_text(&out, entry.bytes + PICTURE_LABEL_SIZE);
    buffer_text(&out, block_end);
    const Status status = file_write(path, &out, error);
    buffer_release(&out);
    buffer_release(&entry);
    return status;
}

static int add_sweep(Buffer *out, const char *path) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno;
    struct stat facts;
    buffer_text(out, ",\"sweep\":");
    const int code =
        fstat(file, &facts) != 0
            ? errno
            : excerpt_json(out, &(Table){file, facts.st_size, NONE, NONE}, SWEEP_BUDGET);
    close(file);
    return code;
}

menisk_status menisk_plot_table(const char *csv_path, int input_count, const char *title,
                                const char *html_path) {
    if (!csv_path || !html_path || input_count < 0) {
        errno = EINVAL;
        return MENISK_BAD_INPUT;
    }
    Buffer out = {0};
    Error error;
    start_page(&out, title);
    buffer_format(&out, ",\"inputCount\":%d", input_count);
    const int code = add_sweep(&out, csv_path);
    end_description(&out);
    const Status status = code ? file_failure(&error, STATUS_BAD_INPUT, "read", csv_path, code)
                               : file_write(html_path, &out, &error);
    const int cause = errno;
    buffer_release(&out);
    errno = cause;
    return (menisk_status)status;
}
