/* measure OUTPUT COMMAND...: run a command several times with its standard output in a file, and
 * print its best time in seconds and its peak resident memory in MB. If the command fails, exit
 * with its status. */
#define _XOPEN_SOURCE 700

#include "clock.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum {
    CANNOT_RUN = 127
};

/* Three runs: more if they are short, and fewer if they take over four seconds in all. */
static bool needs_another(int runs, double seconds)
{
    return runs < 3 ? seconds < 4 : runs < 50 && seconds < 0.4;
}

static double clock_of_children(void)
{
    struct rusage usage;
    if (!counts_cpu_time())
        return now();
    if (getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return NAN;
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

/* The exit status, as a shell would give it. */
static int run(const char *output, char **command, double *seconds)
{
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int status = 0;
    const int file = open(output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (file < 0 || posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, file, STDOUT_FILENO) != 0) {
        perror(output);
        return CANNOT_RUN;
    }
    const double start = clock_of_children();
    const int error = posix_spawnp(&child, command[0], &actions, NULL, command, environ);
    const int ended = error == 0 && waitpid(child, &status, 0) == child;
    *seconds = clock_of_children() - start;
    posix_spawn_file_actions_destroy(&actions);
    close(file);
    if (!ended) {
        fprintf(stderr, "cannot run %s: %s\n", command[0], strerror(error));
        return CANNOT_RUN;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static double peak_megabytes(void)
{
    struct rusage usage;
    if (getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return NAN;
#ifdef __APPLE__
    return (double)usage.ru_maxrss / 1e6;
#else
    return (double)usage.ru_maxrss * 1024 / 1e6;
#endif
}

int main(int argc, char **argv)
{
    double best = INFINITY, total = 0;
    if (argc < 3) {
        fputs("usage: measure OUTPUT COMMAND...\n", stderr);
        return 2;
    }
    for (int runs = 0; needs_another(runs, total); runs++) {
        double seconds = 0;
        const int status = run(argv[1], argv + 2, &seconds);
        if (status != 0)
            return status;
        best = fmin(best, seconds);
        total += seconds;
    }
    printf("%.6f %.2f\n", best, peak_megabytes());
    return 0;
}
