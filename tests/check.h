/* The test harness. Each tests/AREA/test_NAME.c is a program: main calls RUN on each test and
 * returns finish(). Every comparison fails on NaN. */
#ifndef CHECK_H
#define CHECK_H

#include "furrow.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static struct {
    int passed, failed, misses;
} tally;

static inline int check_that(int holds, const char *file, int line, const char *what)
{
    if (!holds) {
        tally.misses++;
        printf("%s:%d: failed: %s\n", file, line, what);
    }
    return holds;
}

static inline int check_at_most(double value, double bound, const char *file, int line,
                                const char *what)
{
    if (!check_that(value <= bound, file, line, what))
        printf("    %.6g is not at most %.6g\n", value, bound);
    return value <= bound;
}

static inline int check_contains(const char *text, const char *part, const char *file, int line)
{
    const int found = text && strstr(text, part);
    if (!check_that(found, file, line, part))
        printf("    is not in: %s\n", text ? text : "(null)");
    return found;
}

static inline double distance(furrow_complex a, furrow_complex b)
{
    return hypot(a.re - b.re, a.im - b.im);
}

#define CHECK(holds) check_that((holds) ? 1 : 0, __FILE__, __LINE__, #holds)
#define CHECK_AT_MOST(value, bound) check_at_most(value, bound, __FILE__, __LINE__, #value)
#define CHECK_NEAR(a, b, bound)                                                                    \
    check_at_most(fabs((a) - (b)), bound, __FILE__, __LINE__, #a " = " #b)
#define CHECK_CLOSE(a, b, bound)                                                                   \
    check_at_most(distance(a, b), bound, __FILE__, __LINE__, #a " = " #b)
#define CHECK_CONTAINS(text, part) check_contains(text, part, __FILE__, __LINE__)

/* As CHECK, but a failure ends the test. */
#define REQUIRE(holds)                                                                             \
    do {                                                                                           \
        if (!(holds)) {                                                                            \
            check_that(0, __FILE__, __LINE__, #holds);                                             \
            return;                                                                                \
        }                                                                                          \
    } while (0)

static inline void run_test(void (*test)(void), const char *name)
{
    const int before = tally.misses;
    test();
    if (tally.misses == before) {
        tally.passed++;
    } else {
        tally.failed++;
        printf("FAILED %s\n", name);
    }
    fflush(stdout);
}

#define RUN(test) run_test(test, #test)

static inline int finish(void)
{
    printf("%d passed, %d failed\n", tally.passed, tally.failed);
    return tally.failed != 0;
}

/* A seeded number in [low, high), the same on every machine. */
static inline double draw(uint64_t *state, double low, double high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    uint64_t bits = (*state ^ (*state >> 32)) * 0xd6e8feb86659fd93U;
    bits ^= bits >> 32;
    return low + (high - low) * ((double)(bits >> 11) / 9007199254740992.0);
}

#endif
