#define _XOPEN_SOURCE 700
#define _FILE_OFFSET_BITS 64

#include "cli/base/temporary.h"

#include "cli/base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define MOST_TRIES 100

#ifdef SIGRTMAX
#define LAST_SIGNAL SIGRTMAX
#else
#define LAST_SIGNAL 64
#endif

/* For the signal handler, which may run on any thread at any time. */
static char name[PATH_SIZE + 64];
static volatile sig_atomic_t exists, is_holding, held_signal;

static void clean_up_and_end(int number)
{
    if (is_holding && held_signal != number) { /* a fault that is held comes again at once */
        held_signal = number;
        return;
    }
    if (exists)
        unlink(name);
    signal(number, SIG_DFL);
    raise(number);
}

static int ends_by_default(int number)
{
    switch (number) {
    case SIGCHLD:
    case SIGCONT:
    case SIGTSTP:
    case SIGTTIN:
    case SIGTTOU:
    case SIGURG:
#ifdef SIGWINCH
    case SIGWINCH:
#endif
#if defined(SIGINFO) && !defined(__linux__)
    case SIGINFO:
#endif
        return 0;
    default:
        return 1;
    }
}

/* Those that are ignored, as under nohup, or that a profiler handles stay as they are. */
static void catch_signals(void)
{
    static int is_done;
    struct sigaction ours = {.sa_flags = SA_RESTART}, old;
    ours.sa_handler = clean_up_and_end;
    sigfillset(&ours.sa_mask);
    for (int number = 1; !is_done && number <= LAST_SIGNAL; number++)
        if (ends_by_default(number) && sigaction(number, NULL, &old) == 0 &&
            old.sa_handler == SIG_DFL)
            sigaction(number, &ours, NULL);
    is_done = 1;
}

void signals_hold(void)
{
    catch_signals();
    is_holding = 1;
}

void signals_release(void)
{
    is_holding = 0;
    if (held_signal)
        clean_up_and_end(held_signal);
}

int temporary_create(const char *neighbour)
{
    const size_t folder = folder_length(neighbour);
    int descriptor = -1;
    signals_hold();
    errno = folder < PATH_SIZE ? EEXIST : ENAMETOOLONG;
    for (int try = 0; descriptor < 0 && errno == EEXIST && try < MOST_TRIES; try++) {
        snprintf(name, sizeof name, "%.*s.furrow-%ld-%d.tmp", (int)folder, neighbour,
                 (long)getpid(), try);
        descriptor = open(name, O_RDWR | O_CREAT | O_EXCL, 0666);
    }
    exists = descriptor >= 0;
    signals_release();
    return descriptor;
}

int temporary_rename(const char *target, int may_replace)
{
    /* Unlike rename, link fails if the name is taken. Not every file system has it. */
    if (!may_replace && link(name, target) == 0) {
        temporary_remove();
        return 1;
    }
    if ((!may_replace && errno == EEXIST) || rename(name, target) != 0)
        return 0;
    exists = 0;
    return 1;
}

void temporary_remove(void)
{
    if (exists)
        unlink(name);
    exists = 0;
}

static int create_nameless(const char *folder, size_t length, const char *slash)
{
    char pattern[PATH_SIZE + 32];
    snprintf(pattern, sizeof pattern, "%.*s%s.furrow-XXXXXX", (int)length, folder, slash);
    signals_hold();
    const int descriptor = mkstemp(pattern);
    if (descriptor >= 0)
        unlink(pattern);
    signals_release();
    return descriptor;
}

FILE *scratch_open(const char *neighbour)
{
    const char *common = getenv("TMPDIR");
    int descriptor = neighbour ? create_nameless(neighbour, folder_length(neighbour), "") : -1;
    if (descriptor < 0)
        descriptor = create_nameless(common && *common ? common : "/tmp", PATH_SIZE, "/");
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    if (!file && descriptor >= 0)
        close(descriptor);
    return file;
}
