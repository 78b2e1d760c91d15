/* The menisk program: a client of menisk.h and nothing else of the library. */
#include "commands.h"
#include "console.h"
#include "process.h"

#include <string.h>

#define SOLVING                                                                                    \
    (TAKES(OUTPUT) | TAKES(SET) | TAKES(THREADS) | TAKES(RESUME) | TAKES(FORCE) | TAKES(QUIET))

static const Command commands[] = {
    {"run", "CASE", "Solve a case",
     "DIR defaults to the case's name with .out for its extension, and must be empty\n"
     "unless --resume or --force is given. Ctrl-C saves the results and stops.\n\n"
     "  menisk run bubble.yaml --set Ca=0.05 --set run.1.transient.until=4",
     SOLVING | TAKES(PROFILE), command_run},
    {"check", "CASE", "Validate, mesh and describe a case without solving it",
     "  menisk check bubble.yaml --mesh mesh.html", TAKES(SET) | TAKES(MESH), command_check},
    {"example", "[NAME]", "List the built-in examples, or print one",
     "  menisk example bubble > bubble.yaml", 0, command_example},
    {"keys", "[WORD]", "Explain the keys of a case, or those that contain a word",
     "  menisk keys mesh.adapt", 0, command_keys},
    {"sweep", "CASE", "Run a case over lists of values; make one table and one plot",
     "VALUES are parted by commas. Each is a value, a range FROM:TO:COUNT, or a range\n"
     "of equal ratios FROM:TO:COUNT:log. Every combination is run. DIR defaults to\n"
     "the case's name with .sweep.out for its extension; --jobs to the processors.\n\n"
     "  menisk sweep bubble.yaml --vary Ca=0.01:10:7:log --vary R=0.2,0.3",
     SOLVING | TAKES(VARY) | TAKES(LIST) | TAKES(INDEX) | TAKES(JOBS), command_sweep},
    {"converge", "CASE", "Refine in space and time; give each monitor an error bar",
     "The case is run at mesh.resolution 1, 1.5, 2, 3, 4, 6... which refines the mesh\n"
     "and the time steps together. DIR defaults to the case's name with .converge.out\n"
     "for its extension; --jobs to 1.\n\n"
     "  menisk converge cylinder.yaml --coarsest 0.5 --levels 5",
     SOLVING | TAKES(LEVELS) | TAKES(COARSEST) | TAKES(JOBS), command_converge},
};
enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_overview(void) {
    say("Usage: menisk COMMAND [ARGUMENT]...\n\n"
        "Finite elements for viscous flows with free surfaces.\n\nCommands:\n");
    for (int i = 0; i < COMMAND_COUNT; i++)
        say("  %-9s %s\n", commands[i].name, commands[i].summary);
    say("\n'menisk COMMAND --help' tells more; 'menisk --version' prints the version.\n\n"
        "To begin:\n  menisk example bubble > bubble.yaml\n  menisk run bubble.yaml\n\n"
        "Exit status: 0 done, 1 out of memory, 2 bad input, 3 the solver could not go on,\n"
        "4 a file could not be written, 130 interrupted.\n");
}

static menisk_status find_command(const char *name, const Command **command) {
    for (*command = commands; *command < commands + COMMAND_COUNT; ++*command)
        if (strcmp((*command)->name, name) == 0)
            return MENISK_OK;
    if (strstr(name, ".yaml") || strstr(name, ".yml"))
        return REFUSE("a command must come first, as in 'menisk run %s'", name);
    return REFUSE("there is no command '%s'; 'menisk --help' lists them", name);
}

static menisk_status perform(int argc, char **argv) {
    const Command *command = NULL;
    TRY(find_command(argv[0], &command));
    Options options;
    menisk_status status = options_parse(command, argc, argv, &options);
    if (status == MENISK_OK && options.help)
        options_print_help(command);
    else if (status == MENISK_OK)
        status = command->perform(&options);
    options_release(&options);
    return status;
}

static menisk_status dispatch(int argc, char **argv) {
    if (argc < 2) {
        print_overview();
        return REFUSE("a command is needed");
    }
    const char *first = argv[1];
    const bool help = !strcmp(first, "--help") || !strcmp(first, "-h") || !strcmp(first, "help");
    if (help && argc > 2 && argv[2][0] != '-')
        return perform(2, (char *[]){argv[2], "--help", NULL});
    if (help)
        print_overview();
    else if (strcmp(first, "--version") == 0)
        say("menisk %s\n", menisk_version());
    else
        return perform(argc - 1, argv + 1);
    return MENISK_OK;
}

int main(int argc, char **argv) {
    process_handle_signals();
    const menisk_status status = dispatch(argc, argv);
    const menisk_status closed = console_close();
    return (int)process_leave(status != MENISK_OK ? status : closed);
}
