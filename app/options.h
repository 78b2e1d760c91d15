/* The command line: one table of options drives parsing and help. */
#pragma once

#include "menisk.h"

#include <stdbool.h>

typedef enum {
    OPTION_OUTPUT,
    OPTION_SET,
    OPTION_VARY,
    OPTION_LIST,
    OPTION_INDEX,
    OPTION_LEVELS,
    OPTION_COARSEST,
    OPTION_MESH,
    OPTION_JOBS,
    OPTION_THREADS,
    OPTION_RESUME,
    OPTION_FORCE,
    OPTION_QUIET,
    OPTION_PROFILE,
    OPTION_HELP,
    OPTION_COUNT
} Option;

enum { MOST_LEVELS = 12 };

#define TAKES(option) (1U << (unsigned)OPTION_##option)

/* KEY=VALUE, cut in two. */
typedef struct {
    const char *key, *value;
} Setting;

typedef struct {
    Setting *items;
    int count;
} Settings;

/* Texts point into argv. */
typedef struct {
    const char *operand, *output, *mesh;
    Settings set, vary;
    int threads, jobs; /* 0 if not given */
    int index;         /* -1 if not given */
    int levels;
    double coarsest;
    menisk_output_mode mode;
    bool list, quiet, profile, help;
} Options;

typedef struct {
    const char *name;
    const char *operand; /* as help shows it: in brackets if it may be left out */
    const char *summary, *details;
    unsigned options; /* TAKES(...) | TAKES(...) */
    menisk_status (*perform)(const Options *options);
} Command;

/* argv[0] is the command's name. Release the options even after a failure. */
menisk_status options_parse(const Command *command, int argc, char **argv, Options *options);
void options_release(Options *options);
void options_print_help(const Command *command);

/* The directory for results, to be freed: the one given, or the case's name with this extension. */
char *options_directory(const Options *options, const char *extension);
