/* The random trial of the promise. Each scene is judged against itself described another way at a
 * tighter tolerance, and by reciprocity, energy and exact solutions where they apply.
 *
 *     test_random FAMILY FIRST COUNT     FAMILY is all, corners, bodies, scans or large
 *
 * prints a line for each draw, the case files of those that fail or are declined, and the totals.
 * With COUNT = 0 it prints the two case files of draw FIRST and solves nothing. */
#include "solve/trial/judge.h"

#include <stdlib.h>
#include <time.h>

/* Seconds of processor time, after which a solve of a trial counts as a hang. */
#define PATIENCE 20
#define MEMORY ((size_t)1500 << 20)
#define MOST_CAUSES 32

static const char *const group_names[GROUPS] = {"probes",      "orders",          "far_field",
                                                "transmitted", "far_field_below", "detectors",
                                                "absorbed",    "cross_section"};

static struct {
    bool by_hand;
    family kind;
    unsigned long first, count;
    unsigned long converged, failed, unjudged;
    double worst; /* share of the tolerance, with exit 0 */
    size_t cause_count;
    struct {
        char words[100];
        unsigned long count;
    } causes[MOST_CAUSES];
} trial;

static int watch(void *user, const char *stage, double fraction)
{
    (void)stage;
    (void)fraction;
    return trial.by_hand && clock() - *(clock_t *)user > PATIENCE * CLOCKS_PER_SEC;
}

/* Messages that differ only in their numbers have one cause. */
static void count_cause(const char *message)
{
    char words[sizeof trial.causes[0].words] = {0};
    for (size_t n = 0; *message && n + 1 < sizeof words; message++)
        if (*message >= '0' && *message <= '9')
            message += strspn(message, "0123456789.e+-") - 1;
        else if (*message != '-')
            words[n++] = *message;
    size_t i = 0;
    while (i < trial.cause_count && i + 1 < MOST_CAUSES &&
           strcmp(trial.causes[i].words, words) != 0)
        i++;
    if (i == trial.cause_count)
        memcpy(trial.causes[trial.cause_count++].words, words, sizeof words);
    trial.causes[i].count++;
}

typedef struct verdict {
    const char *test; /* the one that came nearest to failing */
    double share;
} verdict;

static void weigh(verdict *v, const char *test, double share)
{
    if (!isnan(v->share) && !(share <= v->share))
        *v = (verdict){test, share};
}

static bool has_answered(const answer *a)
{
    return a->status == FURROW_OK || a->status == FURROW_NOT_CONVERGED;
}

static void print_case(const char *name, unsigned long seed, const text *words)
{
    printf("# %s-%lu%s.case\n%s\n", family_names[trial.kind], seed, name, words->bytes);
}

static void run_draw(unsigned long seed)
{
    static scene s;
    static text words[3];
    static answer first, second;
    const clock_t begun = clock();
    clock_t start = begun;
    const furrow_options options = {.size = sizeof options,
                                    .threads = 1,
                                    .memory_limit = MEMORY,
                                    .progress = watch,
                                    .user = &start};
    draw_scene(seed, trial.kind, &s, &words[0]);
    if (!trial.by_hand)
        s.tolerance = fmax(s.tolerance, 1e-5); /* to keep the suite quick */
    const view plain = plain_view(&s), other = other_view(&s, trial.kind);
    describe(&words[0], &s, &plain);
    describe(&words[1], &s, &other);
    if (trial.count == 0) {
        print_case("", seed, &words[0]);
        print_case("-other", seed, &words[1]);
        return;
    }
    verdict v = {"nothing", 0};
    bench at;
    take_answer(&at, bench_open(&at, &options, words[0].bytes), &first);
    if (has_answered(&first)) {
        weigh(&v, "energy", energy(&s, &first));
        weigh(&v, "flat_stack", flat_stack(&s, &first));
        start = clock();
        weigh(&v, "reciprocity",
              first.status || seed % 2 ? 0 : reciprocity(&s, &at, &first, &words[2]));
    }
    bench_close(&at);
    second = (answer){.claim = HUGE_VAL};
    if (has_answered(&first)) {
        start = clock();
        take_answer(&at, bench_open(&at, &options, words[1].bytes), &second);
        bench_close(&at);
    }
    for (size_t group = 0; group < GROUPS && second.claim < 1 && first.claim < 1; group++)
        weigh(&v, group_names[group],
              difference(&s, &first, &other, &second, group) /
                  (first.claim + fmin(second.claim, second.summary.error_estimate)));

    const bool judged = second.claim < first.claim / 3;
    const bool passed =
        CHECK(has_answered(&first) && second.status != FURROW_BAD_INPUT && v.share <= 1);
    trial.failed += !passed;
    trial.converged += first.status == FURROW_OK;
    trial.unjudged += first.status == FURROW_OK && !judged;
    trial.worst = first.status ? trial.worst : worse(trial.worst, v.share);
    if (first.status == FURROW_NOT_CONVERGED)
        count_cause(first.message);
    if (!trial.by_hand)
        CHECK(first.status == FURROW_OK && judged);
    if (trial.by_hand || !passed)
        printf(
            "draw %lu: %s, exits %d and %d, tolerance %g, estimate %.2g, %s %.2g, %.2f s; %s; %s\n",
            seed,
            !passed        ? "FAILED"
            : first.status ? "declined"
            : judged       ? "right"
                           : "unjudged",
            (int)first.status, (int)second.status, s.tolerance, first.summary.error_estimate,
            v.test, v.share, (double)(clock() - begun) / CLOCKS_PER_SEC, first.message,
            second.message);
    if (!passed || first.status) {
        print_case("", seed, &words[0]);
        print_case("-other", seed, &words[1]);
    }
    fflush(stdout);
}

static void random_scenes_keep_the_promise(void)
{
    for (unsigned long i = 0; i < trial.count; i++)
        run_draw(trial.first + i);
    if (!trial.by_hand)
        return;
    printf("%lu draws: %lu with exit 0, of which %lu had no tighter answer; %lu failed; the worst "
           "with exit 0 took %.2g of what is allowed\n",
           trial.count, trial.converged, trial.unjudged, trial.failed, trial.worst);
    for (size_t i = 0; i < trial.cause_count; i++)
        printf("%6lu declined: %s\n", trial.causes[i].count, trial.causes[i].words);
}

int main(int argc, char **argv)
{
    trial.by_hand = argc > 1;
    if (!trial.by_hand) {
        trial.first = 1;
        trial.count = 6;
        for (trial.kind = ALL; trial.kind <= BODIES; trial.kind++)
            RUN(random_scenes_keep_the_promise);
        return finish();
    }
    trial.kind = family_named(argv[1]);
    if (argc != 4 || trial.kind == FAMILIES) {
        printf("usage: test_random all|corners|bodies|scans|large FIRST COUNT\n");
        return 2;
    }
    trial.first = strtoul(argv[2], NULL, 10);
    trial.count = strtoul(argv[3], NULL, 10);
    if (trial.count == 0) {
        run_draw(trial.first);
        return 0;
    }
    RUN(random_scenes_keep_the_promise);
    return finish();
}
