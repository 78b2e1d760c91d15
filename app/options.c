#include "options.h"

#include "console.h"
#include "values.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 1024, FIRST_LONG_CODE = 256 };

static const struct {
    char letter;
    const char *name, *argument, *help;
} table[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {'o', "output", "DIR", "write the results to DIR"},
    [OPTION_SET] = {0, "set", "KEY=VALUE", "set a parameter or a dotted path; may be repeated"},
    [OPTION_VARY] = {0, "vary", "KEY=VALUES", "a key and its values; may be repeated"},
    [OPTION_LIST] = {0, "list", NULL, "list the members and run none"},
    [OPTION_INDEX] = {0, "index", "N", "run only member N, counted from 0"},
    [OPTION_LEVELS] = {0, "levels", "N", "run at N resolutions (default 4)"},
    [OPTION_COARSEST] = {0, "coarsest", "R", "start from mesh.resolution = R (default 1)"},
    [OPTION_MESH] = {0, "mesh", "FILE", "write the mesh to a page (.html) or a .vtu file"},
    [OPTION_JOBS] = {'j', "jobs", "N", "keep N runs going at once"},
    [OPTION_THREADS] = {0, "threads", "N", "use N threads in a run"},
    [OPTION_RESUME] = {0, "resume", NULL, "go on from where the results in DIR end"},
    [OPTION_FORCE] = {0, "force", NULL, "replace what menisk wrote to DIR before"},
    [OPTION_QUIET] = {'q', "quiet", NULL, "print no progress, events or summary"},
    [OPTION_PROFILE] = {0, "profile", NULL, "print where the time went, and what the solver did"},
    [OPTION_HELP] = {'h', "help", NULL, "print this help"},
};

static bool takes(const Command *command, Option option) {
    return option == OPTION_HELP || (command->options >> option & 1U);
}

void options_print_help(const Command *command) {
    say("Usage: menisk %s %s%s\n\n%s.\n\n%s\n\nOptions:\n", command->name, command->operand,
        command->options ? " [OPTION]..." : "", command->summary, command->details);
    for (Option option = 0; option < OPTION_COUNT; option++) {
        if (!takes(command, option))
            continue;
        const char letter[] = {'-', table[option].letter, ',', '\0'};
        const char *argument = table[option].argument ? table[option].argument : "";
        say("  %3s --%s %-*s%s\n", table[option].letter ? letter : "", table[option].name,
            17 - (int)strlen(table[option].name), argument, table[option].help);
    }
}

static menisk_status take_count(Option option, const char *text, int least, int most, int *count) {
    if (read_integer(text, least, most, count))
        return MENISK_OK;
    return REFUSE("--%s takes a whole number from %d to %d, not '%s'", table[option].name, least,
                  most, text);
}

static menisk_status take_setting(Option option, char *text, Settings *settings) {
    char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        return REFUSE("--%s takes %s, without spaces, not '%s'", table[option].name,
                      table[option].argument, text);
    *equals = '\0';
    settings->items[settings->count++] = (Setting){text, equals + 1};
    return MENISK_OK;
}

static menisk_status take_path(Option option, const char *text, const char **path) {
    *path = text;
    return *text ? MENISK_OK : REFUSE("--%s needs a name that is not empty", table[option].name);
}

static menisk_status take_mode(menisk_output_mode mode, Options *options) {
    if (options->mode != MENISK_OUTPUT_NEW && options->mode != mode)
        return REFUSE("--resume keeps the results and --force removes them; give only one");
    options->mode = mode;
    return MENISK_OK;
}

static menisk_status take(Option option, char *text, Options *options) {
    switch (option) {
    case OPTION_OUTPUT:
        return take_path(option, text, &options->output);
    case OPTION_MESH:
        return take_path(option, text, &options->mesh);
    case OPTION_SET:
        return take_setting(option, text, &options->set);
    case OPTION_VARY:
        return take_setting(option, text, &options->vary);
    case OPTION_INDEX:
        return take_count(option, text, 0, MOST_VALUES - 1, &options->index);
    case OPTION_LEVELS:
        return take_count(option, text, 3, MOST_LEVELS, &options->levels);
    case OPTION_JOBS:
        return take_count(option, text, 1, MOST_THREADS, &options->jobs);
    case OPTION_THREADS:
        return take_count(option, text, 1, MOST_THREADS, &options->threads);
    case OPTION_COARSEST:
        if (read_number(text, &options->coarsest) && options->coarsest > 0)
            return MENISK_OK;
        return REFUSE("--coarsest takes a positive number, not '%s'", text);
    case OPTION_RESUME:
        return take_mode(MENISK_OUTPUT_RESUME, options);
    case OPTION_FORCE:
        return take_mode(MENISK_OUTPUT_REPLACE, options);
    default:
        options->list |= option == OPTION_LIST;
        options->quiet |= option == OPTION_QUIET;
        options->profile |= option == OPTION_PROFILE;
        options->help |= option == OPTION_HELP;
        return MENISK_OK;
    }
}

/* The options of one command, as getopt_long wants them. */
typedef struct {
    char letters[2 * OPTION_COUNT + 3];
    struct option names[OPTION_COUNT + 1];
} Grammar;

static Grammar grammar_of(const Command *command) {
    Grammar grammar = {.letters = "-:"}; /* operands come in order, with the code 1; no messages */
    char *letter = grammar.letters + 2;
    struct option *name = grammar.names;
    for (Option option = 0; option < OPTION_COUNT; option++) {
        if (!takes(command, option))
            continue;
        *name++ = (struct option){.name = table[option].name,
                                  .has_arg = table[option].argument != NULL,
                                  .val = FIRST_LONG_CODE + (int)option};
        if (table[option].letter)
            *letter++ = table[option].letter;
        if (table[option].letter && table[option].argument)
            *letter++ = ':';
    }
    return grammar;
}

static menisk_status take_operand(const Command *command, const char *text, Options *options) {
    if (options->operand)
        return REFUSE("%s takes one %s, and '%s' is a second; see 'menisk %s --help'",
                      command->name, command->operand, text, command->name);
    options->operand = text;
    return MENISK_OK;
}

static menisk_status take_code(const Command *command, int code, const char *word,
                               Options *options) {
    for (Option option = 0; option < OPTION_COUNT; option++)
        if (code == FIRST_LONG_CODE + (int)option || code == table[option].letter)
            return take(option, optarg, options);
    if (code == 1)
        return take_operand(command, optarg, options);
    if (code == ':')
        return REFUSE("%s needs a value; see 'menisk %s --help'", word, command->name);
    return REFUSE("%s has no option %s; see 'menisk %s --help'", command->name, word,
                  command->name);
}

menisk_status options_parse(const Command *command, int argc, char **argv, Options *options) {
    *options = (Options){.index = -1, .levels = 4, .coarsest = 1};
    options->set.items = allocate((size_t)argc, sizeof(Setting));
    options->vary.items = allocate((size_t)argc, sizeof(Setting));
    const Grammar grammar = grammar_of(command);
    while (optind < argc) {
        const char *word = argv[optind];
        const int code = getopt_long(argc, argv, grammar.letters, grammar.names, NULL);
        if (code == -1)
            break;
        TRY(take_code(command, code, word, options));
    }
    for (int i = optind; i < argc; i++) /* after "--" */
        TRY(take_operand(command, argv[i], options));
    if (!options->operand && !options->help && command->operand[0] != '[')
        return REFUSE("%s needs a case file; see 'menisk %s --help'", command->name, command->name);
    return MENISK_OK;
}

void options_release(Options *options) {
    free(options->set.items);
    free(options->vary.items);
}

char *options_directory(const Options *options, const char *extension) {
    if (options->output) {
        size_t length = strlen(options->output);
        while (length > 1 && options->output[length - 1] == '/')
            length--;
        return format_text("%.*s", (int)length, options->output);
    }
    const char *path = options->operand;
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const size_t length = dot && dot > name ? (size_t)(dot - path) : strlen(path);
    return format_text("%.*s%s", (int)length, path, extension);
}
