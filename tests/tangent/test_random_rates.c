/* The random trial of derivatives. One number of a random scene becomes a parameter, and the
 * derivatives by it are judged against central differences of tight solves.
 *
 *     test_random_rates FAMILY FIRST COUNT     with the families of test_random
 *
 * prints a line for each draw, the case files of those that fail, and the totals. */
#include "solve/trial/waves.h"
#include "tangent/differentiate.h"

#include <ctype.h>
#include <stdlib.h>

#define AGREEMENT 1e-5
#define FIRST_STEP 1e-4
#define STEPS 4 /* each a fifth of the one before, for a probe or an anomaly close by */
#define MEMORY ((size_t)1500 << 20)

typedef enum verdict {
    RIGHT,
    DECLINED,
    UNJUDGED,
    WRONG,
    VERDICTS
} verdict;

static const char *const verdict_names[VERDICTS] = {"right", "declined", "unjudged", "FAILED"};

static struct {
    bool by_hand;
    family kind;
    unsigned long first, count, verdicts[VERDICTS];
} trial;

/* The length of a real number with a point that starts here, or 0. */
static size_t number_at(const char *at)
{
    char *end = NULL;
    if (!isdigit((unsigned char)*at) || isalnum((unsigned char)at[-1]) || at[-1] == '.')
        return 0;
    (void)strtod(at, &end);
    return *end != 'i' && memchr(at, '.', (size_t)(end - at)) ? (size_t)(end - at) : 0;
}

/* Add the parameter p to one number of one line, so that a long list is no likelier than others. */
static void add_parameter(scene *s, const text *plain, text *varied)
{
    const char *chosen = NULL;
    size_t lines = 0;
    for (const char *line = plain->bytes; *line; line = strchr(line, '\n') + 1) {
        const char *own = NULL;
        size_t count = 0;
        for (const char *at = strchr(line, '='); *at != '\n'; at++)
            if (number_at(at) && choice(s, ++count) == 0)
                own = at;
        if (own && strncmp(line, "tolerance", 9) != 0 && choice(s, ++lines) == 0)
            chosen = own;
    }
    REQUIRE(chosen);
    const int length = (int)number_at(chosen);
    varied->length = 0;
    say(varied, "param p = 0\n%.*s(%.*s + %g*p)%s", (int)(chosen - plain->bytes), plain->bytes,
        length, chosen, fmax(fmin(strtod(chosen, NULL), 10), 0.01), chosen + length);
}

/* Unpolarised light has no phases. */
static furrow_complex entry_of(const outcome *result, size_t group, size_t i)
{
    const furrow_item *item = &result->items[group][i];
    if (group >= FURROW_DETECTORS)
        return (furrow_complex){isnan(item->power) && i == 1 ? 0 : item->power, 0};
    if (!isnan(item->value.re))
        return item->value;
    const bool is_order = group == FURROW_ORDERS || group == FURROW_TRANSMITTED;
    return (furrow_complex){is_order ? item->efficiency : item->magnitude, 0};
}

/* False if a side cannot be solved, or has other orders. */
static bool difference(const bench *at, const outcome *middle, double step, outcome *rates)
{
    static outcome sides[2];
    for (size_t side = 0; side < 2; side++) {
        const double value = side ? -step : step;
        if (furrow_case_set_numbers(at->description, "p", 1, &value))
            return false;
        bench_solve(at, sides + side);
        if (sides[side].status ||
            memcmp(sides[side].count, middle->count, sizeof middle->count) != 0)
            return false;
    }
    *rates = *sides;
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t i = 0; i < middle->count[group]; i++) {
            const furrow_complex a = entry_of(sides, group, i), b = entry_of(sides + 1, group, i);
            const furrow_complex rate = {(a.re - b.re) / (2 * step), (a.im - b.im) / (2 * step)};
            rates->items[group][i] = (furrow_item){.value = rate, .power = rate.re};
        }
    return true;
}

/* Relative to each group's largest derivative, or to its largest value. NaN if one is. */
static double misfit(const outcome *middle, const outcome *one, const outcome *other)
{
    double worst = 0;
    for (size_t group = 0; group < GROUPS; group++) {
        double size = largest(middle, group), miss = 0;
        for (size_t i = 0; i < middle->count[group]; i++) {
            const double own = distance(entry_of(one, group, i), entry_of(other, group, i));
            if (isnan(own))
                return NAN;
            miss = fmax(miss, own);
            size = fmax(size, distance(entry_of(other, group, i), (furrow_complex){0, 0}));
            size = fmax(size, distance(entry_of(middle, group, i), (furrow_complex){0, 0}));
        }
        worst = miss > 0 ? fmax(worst, miss / size) : worst;
    }
    return worst;
}

/* Derivatives are wrong if two steps agree with each other, and far better than with them. Steps
 * that straddle an anomaly grow as they shrink, and judge nothing. */
static verdict judge(const bench *at, const outcome *middle, const outcome *rates, double *miss)
{
    static outcome differences[2];
    const double allowed =
        AGREEMENT + fmax(rates->summary.error_estimate, middle->summary.tolerance);
    size_t found = 0;
    verdict so_far = UNJUDGED;
    const double tighter = fmax(1e-4 * middle->summary.tolerance, 1e-8);
    CHECK(!furrow_case_set_numbers(at->description, "tolerance", 1, &tighter));
    for (size_t i = 0; i < STEPS; i++) {
        outcome *own = differences + found % 2;
        if (!difference(at, middle, FIRST_STEP * pow(0.2, (double)i), own))
            continue;
        const double own_miss = misfit(middle, rates, own);
        *miss = found && own_miss > *miss ? *miss : own_miss;
        if (*miss <= allowed)
            return RIGHT;
        const double bar = *miss > 0.1 ? 0.1 : *miss; /* NaN if the miss is */
        if (found++ && !(10 * misfit(middle, differences, differences + 1) > bar))
            so_far = WRONG;
    }
    return so_far;
}

static void run_draw(unsigned long seed)
{
    static scene s;
    static text plain, varied;
    static outcome middle, rates;
    const furrow_options options = {.size = sizeof options, .threads = 1, .memory_limit = MEMORY};
    bench at;
    draw_scene(seed, trial.kind, &s, &plain);
    s.tolerance = fmax(s.tolerance, trial.by_hand ? 1e-6 : 1e-3);
    const view v = plain_view(&s);
    describe(&plain, &s, &v);
    add_parameter(&s, &plain, &varied);
    CHECK(!bench_open(&at, &options, varied.bytes));
    bench_solve(&at, &middle);
    rates = middle;
    if (middle.status == FURROW_OK)
        bench_derive(&at, "p", &rates);
    double miss = 0;
    const verdict own = rates.status ? DECLINED : judge(&at, &middle, &rates, &miss);
    bench_close(&at);
    trial.verdicts[own]++;
    if (trial.by_hand || own == WRONG)
        printf("draw %lu: %s, tolerance %g, estimate %.2g, miss %.2g; %s\n", seed,
               verdict_names[own], s.tolerance, rates.summary.error_estimate, miss, rates.message);
    if (!CHECK(own != WRONG) || (trial.by_hand && trial.count == 1))
        printf("# rates-%lu.case\n%s\n", seed, varied.bytes);
    fflush(stdout);
}

static void derivatives_of_random_scenes_are_right(void)
{
    for (unsigned long i = 0; i < trial.count; i++)
        run_draw(trial.first + i);
    CHECK(trial.by_hand || 2 * trial.verdicts[RIGHT] > trial.count);
    for (size_t i = 0; trial.by_hand && i < VERDICTS; i++)
        printf("%6lu %s\n", trial.verdicts[i], verdict_names[i]);
}

int main(int argc, char **argv)
{
    trial.by_hand = argc > 1;
    trial.kind = trial.by_hand ? family_named(argv[1]) : ALL;
    if (trial.by_hand && (argc != 4 || trial.kind == FAMILIES)) {
        printf("usage: test_random_rates all|corners|bodies|scans|large FIRST COUNT\n");
        return 2;
    }
    trial.first = trial.by_hand ? strtoul(argv[2], NULL, 10) : 1;
    trial.count = trial.by_hand ? strtoul(argv[3], NULL, 10) : 6;
    RUN(derivatives_of_random_scenes_are_right);
    return finish();
}
