#define _POSIX_C_SOURCE 200809L

#include "cli/base/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define PROGRESS_WIDTH 78

static struct {
    message_level level;
    int drawn;
    double next_draw;
} console = {SAY_ALL, 0, 1.0};

double seconds(void)
{
    static double start = -1;
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (start < 0)
        start = now;
    return now - start;
}

void restrict_messages(message_level level)
{
    if (level > console.level)
        console.level = level;
}

int is_said(message_level level)
{
    return console.level <= level;
}

int progress_is_live(void)
{
    return is_said(SAY_ALL) && isatty(STDERR_FILENO);
}

void progress_erase(void)
{
    if (console.drawn)
        fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH, "");
    console.drawn = 0;
}

void progress_show(const char *format, ...)
{
    const double now = seconds();
    if (now < console.next_draw)
        return;
    console.next_draw = now + 0.1;
    if (!progress_is_live())
        return;
    char line[PROGRESS_WIDTH + 1];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    fprintf(stderr, "\r%-*s", PROGRESS_WIDTH, line);
    console.drawn = 1;
}

static void say(message_level level, const char *prefix, const char *format, va_list values)
{
    if (!is_said(level))
        return;
    progress_erase();
    fputs(prefix, stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
}

int fail(int code, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say(code == EXIT_NOT_CONVERGED ? SAY_WARNINGS : SAY_FAILURES, "furrow: ", format, values);
    va_end(values);
    return code;
}

int fail_memory(void)
{
    return fail(EXIT_RESOURCE, "out of memory");
}

int library_outcome(const furrow_context *context, furrow_status status)
{
    if (status == FURROW_OK)
        return EXIT_OK;
    const int code = status == FURROW_BAD_INPUT       ? EXIT_BAD_INPUT
                     : status == FURROW_NOT_CONVERGED ? EXIT_NOT_CONVERGED
                                                      : EXIT_RESOURCE;
    return fail(code, "%s", furrow_message(context));
}

void warn_user(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say(SAY_WARNINGS, "furrow: warning: ", format, values);
    va_end(values);
}

void note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say(SAY_ALL, "", format, values);
    va_end(values);
}
