#define _GNU_SOURCE /* for sched_getaffinity */
#include "process.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* As it is loaded, before main, OpenBLAS starts a spinning thread on every processor, unless this
 * function of its own says otherwise. It still adds threads later if the library asks for some. */
int openblas_num_threads_env(void) {
    return 1;
}

/* The same for its build on OpenMP, which takes 128 MB for each thread as it is loaded. */
int openblas_omp_num_threads_env(void) {
    return 1;
}

/* Globals, since a signal handler can reach nothing else. */
static _Atomic(menisk_simulation *) watched;
static atomic_llong first_interrupt_ms;

/* The first interrupt lets the run save its results; a later one does not wait. Tools such as
 * timeout send each signal twice, so those within a second of the first count as one. */
static void interrupt(int number) {
    (void)number;
    menisk_simulation *simulation = watched;
    const long long now_ms = (long long)(1000 * process_seconds());
    if (first_interrupt_ms == 0)
        first_interrupt_ms = now_ms;
    if (!simulation || now_ms - first_interrupt_ms > 1000)
        _exit(MENISK_CANCELLED);
    menisk_cancel(simulation);
}

void process_interrupts(sigset_t *signals) {
    sigemptyset(signals);
    sigaddset(signals, SIGINT);
    sigaddset(signals, SIGTERM);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* not nohup */
        sigaddset(signals, SIGHUP);
}

void process_handle_signals(void) {
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    process_interrupts(&action.sa_mask);
    for (int number = 1; number < NSIG; number++)
        if (sigismember(&action.sa_mask, number) == 1)
            sigaction(number, &action, NULL);
    /* A file-size limit or a closed pipe then makes a write fail, and does not kill the run. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* if it was inherited as ignored, children cannot be waited for */
}

void process_watch(menisk_simulation *simulation) {
    watched = simulation;
}

int process_processor_count(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

double process_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#ifdef MENISK_MPI
#include <mpi.h>

static bool joined(void) {
    int initialised = 0, finalised = 0;
    MPI_Initialized(&initialised);
    MPI_Finalized(&finalised);
    return initialised && !finalised;
}

/* What Open MPI's or a PMI launcher says of the job, for use before MPI is initialised. */
static long launcher_number(const char *open_mpi_name, const char *pmi_name) {
    const char *text = getenv(open_mpi_name);
    text = text ? text : getenv(pmi_name);
    return text ? strtol(text, NULL, 10) : 0;
}

static int own_rank(void) {
    int rank = (int)launcher_number("OMPI_COMM_WORLD_RANK", "PMI_RANK");
    if (joined())
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

void process_join(void) {
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
}

bool process_was_launched(void) {
    return launcher_number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE") > 0;
}

bool process_is_first(void) {
    return own_rank() == 0;
}

menisk_status process_agree(menisk_status status, char message[MESSAGE_CAPACITY]) {
    if (!joined())
        return status;
    struct {
        int succeeded, rank;
    } first = {status == MENISK_OK, own_rank()};
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_2INT, MPI_MINLOC, MPI_COMM_WORLD);
    if (first.succeeded)
        return MENISK_OK;
    int shared = (int)status;
    MPI_Bcast(&shared, 1, MPI_INT, first.rank, MPI_COMM_WORLD);
    MPI_Bcast(message, MESSAGE_CAPACITY, MPI_CHAR, first.rank, MPI_COMM_WORLD);
    return (menisk_status)shared;
}

menisk_status process_leave(menisk_status status) {
    status = process_agree(status, (char[MESSAGE_CAPACITY]){0});
    if (joined())
        MPI_Finalize();
    return status;
}

#else

void process_join(void) {
}

bool process_was_launched(void) {
    return false;
}

bool process_is_first(void) {
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it is written with MPI */
menisk_status process_agree(menisk_status status, char message[MESSAGE_CAPACITY]) {
    (void)message;
    return status;
}

menisk_status process_leave(menisk_status status) {
    return status;
}
#endif
