/* The cases of tests/reference, with their right values. */
#ifndef STORED_H
#define STORED_H

#include "solve/run.h"

#include <stdlib.h>

typedef struct stored {
    text words, json;
    outcome right;
} stored;

static inline int read_file(const char *name, const char *extension, text *out)
{
    char path[200];
    snprintf(path, sizeof path, "tests/reference/%s.%s", name, extension);
    FILE *file = fopen(path, "rb");
    if (!file)
        return 0;
    out->length = fread(out->bytes, 1, sizeof out->bytes - 1, file);
    out->bytes[out->length] = 0;
    return fclose(file) == 0;
}

static inline double number_after(const char *at, const char *key)
{
    at = strstr(at, key);
    return at ? strtod(at + strlen(key), NULL) : NAN;
}

static inline int has_orders(size_t group)
{
    return group == FURROW_ORDERS || group == FURROW_TRANSMITTED;
}

static inline int read_stored(const char *name, stored *own)
{
    static const char *const names[] = {"\"probes\"", "\"orders\"", "\"far_field\"",
                                        "\"transmitted\"", "\"far_field_below\""};
    outcome *right = &own->right;
    if (!read_file(name, "case", &own->words) || !read_file(name, "json", &own->json))
        return 0;
    memset(right, 0, sizeof *right);
    for (size_t group = 0; group < sizeof names / sizeof *names; group++) {
        const char *at = strstr(own->json.bytes, names[group]);
        const char *end = at ? strchr(at, ']') : NULL;
        while (end && (at = strchr(at + 1, '{')) && at < end) {
            furrow_item *item = &right->items[group][right->count[group]++];
            item->value =
                (furrow_complex){number_after(at, "\"re\":"), number_after(at, "\"im\":")};
            item->efficiency = has_orders(group) ? number_after(at, "\"efficiency\":") : 0;
            item->order = has_orders(group) ? (long)number_after(at, "\"order\":") : 0;
        }
    }
    return 1;
}

static inline void check_efficiencies(const outcome *result, const outcome *right, double bound)
{
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t n = 0; has_orders(group) && n < right->count[group]; n++) {
            CHECK(result->items[group][n].order == right->items[group][n].order);
            CHECK_NEAR(result->items[group][n].efficiency, right->items[group][n].efficiency,
                       bound);
        }
}

static const char *case_name;

/* For run_test: the case at every tolerance that its values can judge. */
static inline void meets_every_tolerance(void)
{
    static const char *const tolerances[] = {"1e-3", "1e-4", "1e-5", "1e-6", "1e-7", "1e-8"};
    static stored own;
    static outcome result;
    REQUIRE(read_stored(case_name, &own));
    const double good_to = number_after(own.json.bytes, "\"good_to\":");
    REQUIRE(good_to > 0 && own.right.count[FURROW_PROBES] + own.right.count[FURROW_ORDERS] > 0);
    for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++) {
        const double tolerance = strtod(tolerances[i], NULL);
        SOLVE(&result, own.words.bytes, "tolerance", tolerances[i]);
        REQUIRE(solved(&result));
        CHECK_AT_MOST(error_of(&result, &own.right), fmax(tolerance, good_to));
        CHECK_AT_MOST(result.summary.error_estimate, tolerance);
        CHECK_AT_MOST(result.summary.energy_balance, tolerance);
        check_efficiencies(&result, &own.right, 2 * fmax(tolerance, good_to));
    }
}

static inline void run_stored(void (*test)(void), size_t count, const char *const *names)
{
    for (size_t i = 0; i < count; i++) {
        case_name = names[i];
        run_test(test, case_name);
    }
}

#define RUN_STORED(test, names) run_stored(test, sizeof(names) / sizeof *(names), names)

#endif
