/* Random scenes: the tolerance against a much tighter solve, reciprocity and energy.
 * `test_random FIRST COUNT` runs other draws than the suite's and prints their statistics. */
#include "solve/run.h"

#include "api/case.h"

#include <stdlib.h>

static unsigned long first_draw = 1, draw_count = 16;

typedef struct scene {
    uint64_t seed;
    text words;
    double period, wavelength, tolerance, centre;
    furrow_incident incident;
    double source[2], probe[2], angle, far_angle;
} scene;

static double uniform(scene *s, double low, double high)
{
    return draw(&s->seed, low, high);
}

static int choice(scene *s, int count)
{
    return (int)uniform(s, 0, count);
}

/* Corners from x to x + width, a third of them with a wall. */
static void say_corners(scene *s, double x, double width, double low, double high)
{
    const int count = 2 + choice(s, 4);
    for (int i = 0; i <= count; i++) {
        const int inner = i > 0 && i < count;
        const double at = x + width * (i + (inner ? uniform(s, -0.4, 0.4) : 0)) / count;
        for (int repeat = inner && choice(s, 3) == 0; repeat >= 0; repeat--)
            say(&s->words, "%s%.17g, %.17g", i ? "; " : "", at, uniform(s, low, high));
    }
    say(&s->words, "\n");
}

static void draw_surface(scene *s, double depth)
{
    const int kind = choice(s, 6);
    const double shift = uniform(s, 0, 1);
    if (kind < 3) {
        say(&s->words, "surface = %.17g", depth * uniform(s, -2, 2));
        for (int n = 1; n <= kind + 1; n++) {
            const double size = depth * uniform(s, 0.1, 0.5) / n;
            say(&s->words, " + %.17g*sin(%d*pi*x/period + %.17g)", size, 2 * n, uniform(s, 0, 7));
        }
        say(&s->words, "\n");
    } else if (kind == 3) {
        const double size = depth * (choice(s, 2) ? 1 : -1);
        say(&s->words, "surface = %.17g*abs(sin(pi*(x/period + %.17g)))\n", size, shift);
    } else {
        say(&s->words, "surface_points = ");
        say_corners(s, shift * s->period, s->period, 0, depth);
    }
}

static void draw_defect(scene *s, double depth)
{
    const int kind = choice(s, 6);
    const double half = s->period * exp(uniform(s, log(0.05), log(2)));
    const double height = fmin(uniform(s, 0.1, 1.5) * depth, 3 * half);
    const double size = choice(s, 2) ? height : -height;
    const double c = s->centre;
    if (kind == 0)
        return;
    if (kind == 5) {
        say(&s->words, "defect_points = ");
        say_corners(s, c - half, 2 * half, -height, height);
        return;
    }
    static const char *const shapes[4] = {"cos(pi*u/2)^2", "exp(1 + 1/(u^2 - 1))", "(0.5 + u/3)",
                                          "sqrt(1 - u^2)"};
    say(&s->words, "defect_range = %.17g, %.17g\ndefect = %.17g*", c - half, c + half, size);
    for (const char *letter = shapes[kind - 1]; *letter; letter++)
        if (*letter == 'u')
            say(&s->words, "((x - %.17g)/%.17g)", c, half * (1 + 1e-15));
        else
            say(&s->words, "%c", *letter);
    say(&s->words, "\n");
}

/* From a hundredth of a period above the surface to two periods. */
static void draw_point(scene *s, const fw_surface *surface, double point[2])
{
    const double reach = choice(s, 4) ? 2 : 12;
    const double x = s->centre / s->period + uniform(s, -reach, reach);
    const double z = fw_surface_height(surface, true, x, NULL) + exp(uniform(s, log(0.01), log(2)));
    point[0] = x * s->period;
    point[1] = z * s->period;
}

static void draw_waves(scene *s, const fw_surface *surface)
{
    static const furrow_incident kinds[6] = {FURROW_PLANE, FURROW_PLANE, FURROW_POINT,
                                             FURROW_POINT, FURROW_BEAM,  FURROW_HERGLOTZ};
    s->incident = kinds[choice(s, 6)];
    s->angle = uniform(s, -85, 85);
    s->far_angle = uniform(s, -85, 85);
    draw_point(s, surface, s->source);
    if (s->incident == FURROW_PLANE)
        say(&s->words, "incident = plane\nangle = %.17g\n", s->angle);
    else if (s->incident == FURROW_POINT)
        say(&s->words, "incident = point\nsource = %.17g, %.17g\n", s->source[0], s->source[1]);
    else if (s->incident == FURROW_BEAM)
        say(&s->words, "incident = beam\nangle = %.17g\nwaist = %.17g\nfocus = %.17g, %.17g\n",
            0.8 * s->angle, s->wavelength * uniform(s, 0.5, 8), s->source[0], s->source[1]);
    else
        say(&s->words, "incident = herglotz\ndensity = 1 + cos(%.17g*t + 1)\n", uniform(s, 0, 6));
    for (int i = choice(s, 4); i >= 0; i--) {
        draw_point(s, surface, s->probe);
        say(&s->words, "probe = %.17g, %.17g\n", s->probe[0], s->probe[1]);
    }
    say(&s->words, "far_field = %.17g, %.17g, %.17g\n", s->far_angle, 0.8 * s->angle,
        uniform(s, -89, 89));
}

static void draw_scene(unsigned long number, scene *s)
{
    s->seed = number;
    s->words.length = 0;
    s->period = exp(uniform(s, -7, 7));
    s->wavelength = s->period / exp(uniform(s, log(0.1), log(6)));
    s->tolerance = pow(10, -3 - choice(s, 5));
    s->centre = s->period * uniform(s, -2, 2);
    const double depth = s->period * exp(uniform(s, log(0.05), log(1)));
    say(&s->words, "period = %.17g\nwavelength = %.17g\ntolerance = %g\nboundary = %s\n", s->period,
        s->wavelength, s->tolerance, choice(s, 2) ? "neumann" : "dirichlet");
    draw_surface(s, depth);
    draw_defect(s, depth);
    bench at;
    const fw_problem *problem = NULL;
    if (!bench_open(&at, NULL, s->words.bytes) &&
        !furrow_case_set(at.description, "incident", "plane") &&
        !furrow_case_set(at.description, "angle", "0") &&
        !fw_case_problem(at.description, &problem))
        draw_waves(s, &problem->scene.surface);
    else
        printf("    %s\n", furrow_message(at.context));
    bench_close(&at);
}

/* The misfit of reciprocity, in units of what the two tolerances allow; 0 where it says nothing. */
static double reciprocity(const scene *s, const outcome *direct)
{
    static outcome back;
    char one[64];
    char other[64];
    furrow_group group = FURROW_PROBES;
    size_t index = 0;
    if (s->incident == FURROW_POINT) {
        snprintf(one, sizeof one, "%.17g, %.17g", s->probe[0], s->probe[1]);
        snprintf(other, sizeof other, "%.17g, %.17g", s->source[0], s->source[1]);
        SOLVE(&back, s->words.bytes, "source", one, "probe", other, "far_field", "");
        index = direct->count[group] - 1;
    } else if (s->incident == FURROW_PLANE && direct->summary.has_defect) {
        snprintf(one, sizeof one, "%.17g", -s->far_angle);
        snprintf(other, sizeof other, "%.17g", -s->angle);
        SOLVE(&back, s->words.bytes, "angle", one, "far_field", other, "probe", "");
        group = FURROW_FAR_FIELD;
    } else {
        return 0;
    }
    const double allowed = s->tolerance * largest(direct, group) +
                           fmax(s->tolerance, back.summary.error_estimate) * largest(&back, group);
    return back.count[group]
               ? distance(value_of(direct, group, index), value_of(&back, group, 0)) / allowed
               : NAN;
}

static void random_scenes_keep_the_promise(void)
{
    static scene s;
    static outcome result;
    static outcome tight;
    double worst[3] = {0, 0, 0};
    unsigned long gave_up = 0;
    for (unsigned long number = first_draw; number < first_draw + draw_count; number++) {
        const int misses = tally.misses;
        draw_scene(number, &s);
        if (getenv("PRINT_SCENES")) {
            printf("# %lu\n%s", number, s.words.bytes);
            continue;
        }
        char tighter[32];
        snprintf(tighter, sizeof tighter, "%g", fmax(s.tolerance / 1000, 1e-9));
        SOLVE(&result, s.words.bytes, "check_field", "no");
        SOLVE(&tight, s.words.bytes, "tolerance", tighter);
        gave_up += !CHECK(solved(&result));
        CHECK(tight.count[FURROW_PROBES] > 0);
        CHECK_AT_MOST(tight.summary.error_estimate, s.tolerance / 10);
        const double shares[3] = {error_of(&result, &tight) / s.tolerance, reciprocity(&s, &result),
                                  result.summary.energy_balance / s.tolerance};
        CHECK_AT_MOST(shares[0], 1);
        CHECK_AT_MOST(shares[1], 1);
        CHECK_AT_MOST(shares[2], 1);
        for (size_t i = 0; i < 3; i++)
            worst[i] = fmax(worst[i], shares[i]);
        if (tally.misses > misses)
            printf("in draw %lu\n", number);
        fflush(stdout);
    }
    printf(
        "%lu draws, %lu not converged; worst share of the tolerance: error %.2g, reciprocity %.2g, "
        "energy %.2g\n",
        draw_count, gave_up, worst[0], worst[1], worst[2]);
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        first_draw = strtoul(argv[1], NULL, 10);
        draw_count = strtoul(argv[2], NULL, 10);
    }
    RUN(random_scenes_keep_the_promise);
    return finish();
}
