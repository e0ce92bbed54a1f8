/* Solving a case that is written out in a test, and comparing what comes back. */
#ifndef RUN_H
#define RUN_H

#include "check.h"

#include <stdarg.h>

#define PI 3.14159265358979323846
#define MOST_ITEMS 320
#define GROUPS (FURROW_CROSS_SECTION + 1)

typedef struct outcome {
    furrow_status status;
    char message[1024];
    furrow_summary summary;
    size_t count[GROUPS];
    furrow_item items[GROUPS][MOST_ITEMS]; /* by furrow_group */
} outcome;

typedef struct text {
    char bytes[200000];
    size_t length;
} text;

#if defined(__GNUC__)
__attribute__((format(printf, 2, 3)))
#endif
static inline void
say(text *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length =
        vsnprintf(out->bytes + out->length, sizeof out->bytes - out->length, format, arguments);
    va_end(arguments);
    if (CHECK(length >= 0 && (size_t)length < sizeof out->bytes - out->length))
        out->length += (size_t)length;
}

typedef struct bench {
    furrow_context *context;
    furrow_case *description;
    furrow_solver *solver;
} bench;

static inline furrow_status bench_open(bench *at, const furrow_options *options, const char *words)
{
    memset(at, 0, sizeof *at);
    furrow_status status = furrow_context_new(options, &at->context);
    if (!status)
        status = furrow_case_new(at->context, &at->description);
    if (!status)
        status = furrow_solver_new(at->context, &at->solver);
    return status ? status : furrow_case_parse(at->description, "test.case", words, strlen(words));
}

static inline void bench_close(bench *at)
{
    furrow_solver_free(at->solver);
    furrow_case_free(at->description);
    furrow_context_free(at->context);
}

static inline void bench_solve(const bench *at, outcome *result)
{
    memset(result, 0, sizeof *result);
    result->status = furrow_solve(at->solver, at->description);
    if (result->status)
        snprintf(result->message, sizeof result->message, "%s", furrow_message(at->context));
    result->summary.size = sizeof result->summary;
    if (furrow_get_summary(at->solver, &result->summary))
        return;
    for (size_t group = 0; group < GROUPS; group++)
        for (; result->count[group] < furrow_count(at->solver, (furrow_group)group) &&
               result->count[group] < MOST_ITEMS;
             result->count[group]++) {
            furrow_item *item = &result->items[group][result->count[group]];
            item->size = sizeof *item;
            CHECK(furrow_get_item(at->solver, (furrow_group)group, result->count[group], item) ==
                  FURROW_OK);
        }
}

/* Solve a case after setting keys, given as key and value in turn up to a NULL. One thread, since
 * tests run side by side. */
static inline void solve_with(outcome *result, const char *words, const char *const *settings)
{
    const furrow_options options = {.size = sizeof options, .threads = 1};
    bench at;
    furrow_status status = bench_open(&at, &options, words);
    for (; !status && *settings; settings += 2)
        status = furrow_case_set(at.description, settings[0], settings[1]);
    if (status) {
        memset(result, 0, sizeof *result);
        result->status = status;
        snprintf(result->message, sizeof result->message, "%s", furrow_message(at.context));
    } else {
        bench_solve(&at, result);
    }
    bench_close(&at);
}

#define SOLVE(result, words, ...)                                                                  \
    solve_with(result, words, (const char *const[]){__VA_ARGS__, NULL})

static inline int solved(const outcome *result)
{
    if (result->status)
        printf("    %s\n", result->message);
    return result->status == FURROW_OK;
}

static inline furrow_complex value_of(const outcome *result, furrow_group group, size_t index)
{
    return result->items[group][index].value;
}

static inline furrow_complex polar(double size, double phase)
{
    return (furrow_complex){size * cos(phase), size * sin(phase)};
}

static inline furrow_complex times(furrow_complex a, furrow_complex b)
{
    return (furrow_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline double power_of(const outcome *result, furrow_group group, size_t index)
{
    return result->items[group][index].power;
}

/* A row holds a value or a power, and zeros for the other. */
static inline furrow_complex judged(const furrow_item *item)
{
    return (furrow_complex){item->value.re + item->power, item->value.im};
}

/* What the tolerance of a group is relative to. */
static inline double largest(const outcome *result, size_t group)
{
    const int is_share =
        group == FURROW_ORDERS || group == FURROW_TRANSMITTED || group == FURROW_ABSORBED;
    double size = is_share ? 0.01 : 0;
    for (size_t i = 0; i < result->count[group]; i++)
        size = fmax(size, distance(judged(&result->items[group][i]), (furrow_complex){0, 0}));
    return size;
}

/* The worst error in any group that `right` has, as `tolerance` measures it. NaN if one is. */
static inline double error_of(const outcome *result, const outcome *right)
{
    double worst = 0;
    for (size_t group = 0; group < GROUPS; group++) {
        if (right->count[group] && result->count[group] != right->count[group])
            return NAN;
        for (size_t i = 0; i < right->count[group]; i++) {
            const double miss =
                distance(judged(&result->items[group][i]), judged(&right->items[group][i]));
            if (isnan(miss))
                return NAN;
            worst = miss > 0 ? fmax(worst, miss / largest(right, group)) : worst;
        }
    }
    return worst;
}

/* The row of an order, or one of NaN. */
static inline furrow_item order_of(const outcome *result, furrow_group group, long order)
{
    for (size_t i = 0; i < result->count[group]; i++)
        if (result->items[group][i].order == order)
            return result->items[group][i];
    return (furrow_item){.value = {NAN, NAN}, .efficiency = NAN};
}

#endif
