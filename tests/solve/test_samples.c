/* Sampled profiles: the solver follows the polygon through them without an element for each. */
#include "solve/run.h"

#include <stdlib.h>

#define WAVE "period = 1\nwavelength = 0.3\nincident = plane\nangle = 25\n"

static text words;
static outcome one, other;

static void sample(size_t count, double noise)
{
    uint64_t seed = 7;
    words.length = 0;
    say(&words, WAVE "surface_points = ");
    for (size_t i = 0; i <= count; i++) {
        const double x = (double)i / (double)count;
        const double jitter = i % count ? draw(&seed, -noise, noise) : 0;
        say(&words, "%s%.15g, %.15g", i ? "; " : "", x,
            0.1 * sin(2 * PI * x) + 0.04 * sin(4 * PI * x) + jitter);
    }
    say(&words, "\n");
}

/* To first order, joining n samples by lines scales harmonic m by sinc^2(pi m / n). */
static void many_samples_cost_few_elements(void)
{
    sample(2000, 0);
    SOLVE(&one, words.bytes, "tolerance", "1e-7");
    SOLVE(&other,
          WAVE
          "surface = 0.1*(1 - (pi/2000)^2/3)*sin(2*pi*x) + 0.04*(1 - (pi/1000)^2/3)*sin(4*pi*x)\n",
          "tolerance", "1e-9");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
    CHECK(one.summary.unknowns < 30000);
}

/* So few samples are followed exactly at a tight tolerance, and smoothed over at a loose one. */
static void smoothing_stays_within_the_tolerance(void)
{
    static const char *const boundaries[2] = {"dirichlet", "neumann"};
    sample(100, 2e-4);
    for (size_t i = 0; i < 2; i++) {
        SOLVE(&one, words.bytes, "tolerance", "1e-3", "boundary", boundaries[i]);
        SOLVE(&other, words.bytes, "tolerance", "1e-6", "boundary", boundaries[i]);
        REQUIRE(solved(&one) && solved(&other));
        CHECK_AT_MOST(error_of(&one, &other), 1e-3);
    }
}

static void noise_names_a_tolerance_that_is_reachable(void)
{
    sample(3000, 1e-4);
    SOLVE(&one, words.bytes, "tolerance", "1e-6");
    REQUIRE(one.status == FURROW_NOT_CONVERGED && !one.summary.converged);
    const char *named = strstr(one.message, "a tolerance of ");
    REQUIRE(named);
    char tolerance[32];
    snprintf(tolerance, sizeof tolerance, "%g", strtod(named + strlen("a tolerance of "), NULL));
    SOLVE(&other, words.bytes, "tolerance", tolerance);
    REQUIRE(solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 2 * other.summary.tolerance);
}

int main(void)
{
    RUN(many_samples_cost_few_elements);
    RUN(smoothing_stays_within_the_tolerance);
    RUN(noise_names_a_tolerance_that_is_reachable);
    return finish();
}
