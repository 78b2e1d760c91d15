/* Pages that open offline: the page built from page/, followed by its data as JSON. */
#pragma once

#include "output/journal.h"
#include "output/results.h"

typedef struct {
    const Journal *trace, *eigenvalues, *events, *pictures;
} ReportSources;

Status report_of_run(const char *path, const RunInfo *info, const Outcome *outcome,
                     const ReportSources *sources, Error *error);
Status report_of_frame(const char *path, const RunInfo *info, const Frame *frame, Error *error);
