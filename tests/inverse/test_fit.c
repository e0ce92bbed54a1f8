/* Fitting through the public interface. The data of the film come from Airy's formula. */
#include "check.h"

#include <stdlib.h>

#define PI 3.14159265358979323846
#define COUNT(list) (sizeof(list) / sizeof *(list))

static const char film[] = "param d = 0.12\nsurface = 0\nlayer = 2, -d\n"
                           "substrate = 1.4\npolarisation = te\nincident = plane\nangle = 0\n";

typedef struct bench {
    furrow_context *context;
    furrow_case *description;
    furrow_fit *fit;
    furrow_fit_result result;
    size_t left, held; /* allocations until one fails, and bytes */
    int reports;       /* until one cancels */
} bench;

static void *allocate(void *user, size_t bytes)
{
    bench *b = user;
    if (b->left-- == 0)
        return NULL;
    b->held += bytes;
    return malloc(bytes);
}

static void release(void *user, void *block, size_t bytes)
{
    ((bench *)user)->held -= bytes;
    free(block);
}

static int report(void *user, const char *stage, double fraction)
{
    CHECK(*stage && fraction >= 0 && fraction <= 1);
    return --((bench *)user)->reports == 0;
}

static furrow_status begin(bench *b, size_t threads, size_t left, const char *text,
                           const char *data)
{
    const furrow_options options = {sizeof options, allocate, release, report, b, 0, threads, NULL};
    *b = (bench){.left = left, .result.size = sizeof b->result};
    furrow_status status = furrow_context_new(&options, &b->context);
    status = status ? status : furrow_case_new(b->context, &b->description);
    status = status ? status : furrow_case_parse(b->description, "c", text, strlen(text));
    status = status ? status : furrow_fit_new(b->context, &b->fit);
    return status ? status : furrow_fit_parse(b->fit, "m", data, strlen(data));
}

/* Names with spaces between them, without bounds. */
static furrow_status run(bench *b, const char *names)
{
    char name[16];
    furrow_status status = FURROW_OK;
    for (int used = 0; !status && sscanf(names, "%15s%n", name, &used) == 1; names += used)
        status = furrow_fit_unknown(b->fit, name, -HUGE_VAL, HUGE_VAL);
    status = status ? status : furrow_fit_run(b->fit, b->description, NULL, NULL);
    if (status == FURROW_OK || status == FURROW_NOT_CONVERGED)
        CHECK(furrow_fit_get_result(b->fit, &b->result) == FURROW_OK);
    return status;
}

static void end(bench *b)
{
    furrow_fit_free(b->fit);
    furrow_case_free(b->description);
    furrow_context_free(b->context);
    CHECK(b->held == 0);
}

static double reflectance(double wavelength, double thickness, double below)
{
    const double top = -1. / 3, bottom = (2 - below) / (2 + below);
    const double cross = 2 * top * bottom * cos(8 * PI * thickness / wavelength);
    return (top * top + bottom * bottom + cross) / (1 + top * top * bottom * bottom + cross);
}

static double wavelength_of(int i)
{
    return 0.5 + 0.05 * i;
}

static const char *spectrum(int count, double thickness, const char *deviation)
{
    static char text[2000];
    int used = sprintf(text, "wavelength,order,efficiency,deviation\n");
    for (int i = 0; i < count; i++)
        used +=
            snprintf(text + used, sizeof text - (size_t)used, "%.2f,0,%.15f,%s\n", wavelength_of(i),
                     reflectance(wavelength_of(i), thickness, 1.5), deviation);
    return text;
}

static void a_film_is_found_with_its_deviations(void)
{
    bench b;
    double normal[3] = {0};
    REQUIRE(!begin(&b, 1, SIZE_MAX, film, spectrum(8, 0.1, "0.001")) && !run(&b, "d substrate"));
    CHECK(b.result.converged && b.result.data == 8 && !*b.result.warnings && isnan(b.result.noise));
    CHECK_NEAR(b.result.values[0], 0.1, 1e-5);
    CHECK_NEAR(b.result.values[1], 1.5, 1e-4);
    for (int i = 0; i < 8; i++) {
        const double w = wavelength_of(i), middle = reflectance(w, 0.1, 1.5);
        const double by_d = (reflectance(w, 0.1 + 1e-8, 1.5) - middle) / 1e-11;
        const double by_n = (reflectance(w, 0.1, 1.5 + 1e-8) - middle) / 1e-11;
        normal[0] += by_d * by_d;
        normal[1] += by_d * by_n;
        normal[2] += by_n * by_n;
    }
    const double determinant = normal[0] * normal[2] - normal[1] * normal[1];
    CHECK_NEAR(b.result.deviations[0] / sqrt(normal[2] / determinant), 1, 0.01);
    CHECK_NEAR(b.result.deviations[1] / sqrt(normal[0] / determinant), 1, 0.01);
    CHECK_NEAR(b.result.correlations[1], -normal[1] / sqrt(normal[0] * normal[2]), 0.01);
    furrow_datum datum = {.size = sizeof datum};
    REQUIRE(!furrow_fit_get_datum(b.fit, 2, &datum));
    CHECK(datum.line == 4 && !strcmp(datum.settings[0], "0.6") && datum.deviation == 0.001);
    CHECK_NEAR(datum.model, reflectance(0.6, 0.1, 1.5), 1e-5);
    CHECK(furrow_fit_get_datum(b.fit, 8, &datum) == FURROW_BAD_INPUT);
    double fitted = 0, given = 0;
    CHECK(!furrow_case_check(b.result.fitted) &&
          !furrow_case_evaluate(b.result.fitted, "d", &fitted));
    CHECK(!furrow_case_evaluate(b.description, "d", &given));
    CHECK(fitted == b.result.values[0] && given == 0.12);
    CHECK(furrow_fit_run(b.fit, b.result.fitted, NULL, NULL) == FURROW_OK);
    end(&b);
}

static void threads_change_no_bit(void)
{
    bench one, many;
    REQUIRE(!begin(&one, 1, SIZE_MAX, film, spectrum(24, 0.1, "")) && !run(&one, "d"));
    REQUIRE(!begin(&many, 3, SIZE_MAX, film, spectrum(24, 0.1, "")) && !run(&many, "d"));
    CHECK(one.result.values[0] == many.result.values[0] && one.result.noise == many.result.noise);
    CHECK(one.result.deviations[0] == many.result.deviations[0]);
    CHECK_CONTAINS(many.result.warnings, "the model may not fit");
    end(&one);
    end(&many);
}

static void a_false_minimum_is_left_if_there_are_bounds(void)
{
    for (int bounded = 0; bounded < 2; bounded++) {
        bench b;
        REQUIRE(!begin(&b, 1, SIZE_MAX, film, spectrum(6, 0.41, "0.001")));
        REQUIRE(!furrow_case_set(b.description, "substrate", "1.5"));
        REQUIRE(!furrow_fit_unknown(b.fit, "d", 0.05, bounded ? 0.6 : HUGE_VAL));
        REQUIRE(run(&b, "") == (bounded ? FURROW_OK : FURROW_NOT_CONVERGED));
        if (bounded)
            CHECK_NEAR(b.result.values[0], 0.41, 1e-5);
        else
            CHECK_CONTAINS(furrow_message(b.context), "the model does not fit");
        end(&b);
    }
}

/* Bare glass reflects 0.04, and no film of this index makes that 0.039. */
static void a_layer_grows_from_nothing_and_shrinks_to_it(void)
{
    for (int grows = 0; grows < 2; grows++) {
        bench b;
        REQUIRE(!begin(&b, 1, SIZE_MAX, film,
                       grows ? spectrum(4, 0.03, "0.001")
                             : "wavelength,order,efficiency,deviation\n1,0,0.039,0.001\n"));
        REQUIRE(!furrow_case_set(b.description, "substrate", "1.5"));
        REQUIRE(!furrow_case_set(b.description, "d", grows ? "0" : "0.03"));
        REQUIRE(!furrow_fit_unknown(b.fit, "d", 0, HUGE_VAL) && !run(&b, ""));
        CHECK_NEAR(b.result.values[0], grows ? 0.03 : 0, grows ? 1e-5 : 1e-3);
        end(&b);
    }
}

static void a_case_is_refused_with_the_line_of_the_data(void)
{
    static const char *const mistakes[][3] = {
        {"wavelength,order,efficiency\n1,0,1\n2,1,1\n3,-1,1\n", "d", "m:3: order 1 does not prop"},
        {"wavelength,order,efficiency\n1,0,1\n", "d substrate", "m:2: there are fewer data than"},
        {"\nwavelenght,order,efficiency\n1,0,1\n", "d", "m:2: unknown column 'wavelenght'; did"},
        {"wavelength,order,efficiency,sigma\n1,0,1,1\n", "d", "did you mean 'deviation'?"},
        {"wavelength,order,efficiency\n1,0,1\n-1,0,1\n", "d", "m:3: c: wavelength: "},
        {"wavelength (GHz),order,efficiency\n1,0,1\n", "d", "m:1: wavelength cannot be given in"},
        {"wavelength,D,order,efficiency\n1,1,0,1\n", "d", "m:1: the column d sets d"},
        {"wavelength,order,efficiency\n1,0,1\n", "wavenumber", "sets wavenumber"},
        {"wavelength,order,efficiency\n1,0,1\n", "d D", "d is freed twice"},
        {"wavelength,order,efficiency\n1,0,1\n", "depth", "unknown key 'depth'"},
        {"wavelength,order,efficiency\n1,0,1\n", "defect", "defect_range: is missing"},
        {"wavelength,quantity,order,efficiency\n1,absorbed_layer,2,1\n", "d",
         "m:2: there is no la"},
        {"wavelength,polarisation,order,re,im\n1,unpolarised,0,1,1\n", "d", "m:2: unpolarised"}};
    for (size_t i = 0; i < COUNT(mistakes); i++) {
        bench b;
        REQUIRE(!begin(&b, 2, SIZE_MAX, film, mistakes[i][0]));
        CHECK(run(&b, mistakes[i][1]) == FURROW_BAD_INPUT);
        CHECK_CONTAINS(furrow_message(b.context), mistakes[i][2]);
        CHECK(furrow_fit_get_result(b.fit, &b.result) == FURROW_BAD_INPUT);
        end(&b);
    }
}

static int watch(void *user, size_t step, double misfit)
{
    CHECK(misfit > 0 && !user);
    return step == 1;
}

static void either_callback_cancels(void)
{
    for (int reports = 0; reports < 6; reports++) {
        bench b;
        REQUIRE(!begin(&b, 1 + (size_t)reports % 2, SIZE_MAX, film, spectrum(3, 0.1, "")));
        REQUIRE(!furrow_fit_unknown(b.fit, "d", 0, 1));
        b.reports = reports;
        CHECK(furrow_fit_run(b.fit, b.description, reports ? NULL : watch, NULL) ==
              FURROW_CANCELLED);
        CHECK_CONTAINS(furrow_message(b.context), "cancelled");
        end(&b);
    }
}

/* The fit's own allocations come first and last, and the solves' between them are sampled. Solvers
 * that ran side by side may go on one at a time, to the same result. */
static void any_allocation_may_fail(void)
{
    static const char mirror[] = "param h = 0.1\nperiod = 1\nsurface = h\nincident = plane\n"
                                 "angle = 0\ntolerance = 1e-2\n";
    static const char data[] = "wavelength,order,re,im,deviation\n4,0,-0.95,0.31,0.1\n"
                               "5,0,-0.97,0.25,0.1\n";
    for (size_t threads = 1; threads <= 2; threads++) {
        bench b;
        REQUIRE(!begin(&b, threads, SIZE_MAX, mirror, data) && !run(&b, "h"));
        const size_t all = SIZE_MAX - b.left;
        const double value = b.result.values[0];
        end(&b);
        for (size_t left = 0; left < all; left += left < 200 || left + 120 > all ? threads : 53) {
            furrow_status status = begin(&b, threads, left, mirror, data);
            status = status ? status : run(&b, "h");
            CHECK(status == FURROW_NO_MEMORY ||
                  (status == FURROW_OK && threads > 1 && b.result.values[0] == value));
            end(&b);
        }
    }
}

int main(void)
{
    RUN(a_film_is_found_with_its_deviations);
    RUN(threads_change_no_bit);
    RUN(a_false_minimum_is_left_if_there_are_bounds);
    RUN(a_layer_grows_from_nothing_and_shrinks_to_it);
    RUN(a_case_is_refused_with_the_line_of_the_data);
    RUN(either_callback_cancels);
    RUN(any_allocation_may_fail);
    return finish();
}
