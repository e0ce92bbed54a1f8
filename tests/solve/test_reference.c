/* The cases of tests/reference at every tolerance that their values can judge. */
#include "solve/run.h"

#include <stdlib.h>

static int read_file(const char *name, const char *extension, text *out)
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

static double number_after(const char *at, const char *key)
{
    at = strstr(at, key);
    return at ? strtod(at + strlen(key), NULL) : NAN;
}

static void read_values(const char *json, outcome *right)
{
    static const char *const names[3] = {"\"probes\"", "\"orders\"", "\"far_field\""};
    memset(right, 0, sizeof *right);
    for (size_t group = 0; group < 3; group++) {
        const char *at = strstr(json, names[group]);
        const char *end = at ? strchr(at, ']') : NULL;
        while (end && (at = strchr(at + 1, '{')) && at < end) {
            furrow_item *item = &right->items[group][right->count[group]++];
            item->value =
                (furrow_complex){number_after(at, "\"re\":"), number_after(at, "\"im\":")};
            item->efficiency = group == FURROW_ORDERS ? number_after(at, "\"efficiency\":") : 0;
            item->order = group == FURROW_ORDERS ? (long)number_after(at, "\"order\":") : 0;
        }
    }
}

static const char *case_name;

static void meets_every_tolerance(void)
{
    static const char *const tolerances[] = {"1e-3", "1e-4", "1e-5", "1e-6", "1e-7", "1e-8"};
    static text words;
    static text json;
    static outcome right;
    static outcome result;
    REQUIRE(read_file(case_name, "case", &words) && read_file(case_name, "json", &json));
    read_values(json.bytes, &right);
    const double good_to = number_after(json.bytes, "\"good_to\":");
    REQUIRE(good_to > 0 && right.count[FURROW_PROBES] + right.count[FURROW_ORDERS] > 0);
    for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++) {
        const double tolerance = strtod(tolerances[i], NULL);
        SOLVE(&result, words.bytes, "tolerance", tolerances[i]);
        REQUIRE(solved(&result));
        CHECK_AT_MOST(error_of(&result, &right), fmax(tolerance, good_to));
        CHECK_AT_MOST(result.summary.error_estimate, tolerance);
        CHECK_AT_MOST(result.summary.energy_balance, tolerance);
        for (size_t n = 0; n < right.count[FURROW_ORDERS]; n++) {
            const furrow_item *order = &result.items[FURROW_ORDERS][n];
            CHECK(order->order == right.items[FURROW_ORDERS][n].order);
            CHECK_NEAR(order->efficiency, right.items[FURROW_ORDERS][n].efficiency,
                       2 * fmax(tolerance, good_to));
        }
    }
}

int main(void)
{
    static const char *const names[] = {"beam-pit",
                                        "echelette-filled-groove",
                                        "echelette-neumann",
                                        "lamellar-missing-ridge",
                                        "neumann-point",
                                        "neumann-surface-wave",
                                        "plane-grazing-order",
                                        "plane-pit",
                                        "point-distant-probes",
                                        "point-in-groove",
                                        "point-k10",
                                        "point-k1p3",
                                        "point-near-wood",
                                        "point-wood",
                                        "sinusoid-dirichlet",
                                        "sinusoid-neumann",
                                        "wide-defect"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        case_name = names[i];
        run_test(meets_every_tolerance, case_name);
    }
    return finish();
}
