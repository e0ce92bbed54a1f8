/* The method, on models whose answers are known. */
#include "check.h"

#include "inverse/descent.h"
#include "inverse/statistics.h"

#define ROWS 60
#define TERMS 20
#define PI 3.14159265358979323846

static furrow_context *context;
static fw_pool pool;
static double measured[ROWS];

static double normal(uint64_t *state)
{
    double sum = -6;
    for (int i = 0; i < 12; i++)
        sum += draw(state, 0, 1);
    return sum;
}

static fw_status stepped(void *user)
{
    (void)user;
    return FURROW_OK;
}

static bool begin(fw_descent *descent, size_t rows, size_t count,
                  fw_status (*evaluate)(void *, fw_iterate *, bool))
{
    fw_pool_clear(&pool);
    *descent = (fw_descent){.problem = {rows, rows, count, 0, true, NULL, NULL, NULL},
                            .evaluate = evaluate,
                            .stepped = stepped,
                            .most_trials = 100};
    if (fw_squares_allocate(&pool, &descent->problem) ||
        fw_iterate_new(&pool, &descent->problem, &descent->best) ||
        fw_iterate_new(&pool, &descent->problem, &descent->trial))
        return false;
    for (size_t j = 0; j < count; j++)
        descent->problem.unknowns[j] = (fw_unknown){-HUGE_VAL, HUGE_VAL, 1, 0};
    return true;
}

static bool descend(fw_descent *descent, fw_statistics *statistics)
{
    descent->evaluate(NULL, &descent->best, true);
    fw_summarise(&descent->problem, &descent->trial, &descent->best);
    return !fw_descend(descent) && !fw_assess(&pool, &descent->problem, &descent->best, statistics);
}

static fw_status valley(void *user, fw_iterate *point, bool with_jacobian)
{
    const double *x = point->x, jacobian[4] = {-20 * x[0], 10, -1, 0};
    (void)user;
    point->residuals[0] = 10 * (x[1] - x[0] * x[0]);
    point->residuals[1] = 1 - x[0];
    point->errors[0] = point->errors[1] = 1e-12;
    if (with_jacobian)
        memcpy(point->jacobian, jacobian, sizeof jacobian);
    return FURROW_OK;
}

static fw_status fenced_valley(void *user, fw_iterate *point, bool with_jacobian)
{
    return point->x[0] > 0.5 ? FURROW_BAD_INPUT : valley(user, point, with_jacobian);
}

static void rosenbrocks_valley_is_followed(void)
{
    for (int run = 0; run < 6; run++) {
        const int kind = run / 2;
        fw_descent descent;
        fw_statistics statistics;
        REQUIRE(begin(&descent, 2, 2, kind == 2 ? fenced_valley : valley));
        descent.is_thrifty = run % 2;
        descent.best.x[0] = -1.2;
        descent.best.x[1] = 1;
        descent.problem.unknowns[0].high = kind == 1 ? 0.5 : HUGE_VAL;
        REQUIRE(descend(&descent, &statistics));
        CHECK(descent.ending == (kind == 2 ? FW_BLOCKED : FW_SETTLED));
        CHECK_NEAR(descent.best.x[0], kind ? 0.5 : 1, kind == 0 ? 1e-10 : kind == 1 ? 0 : 0.1);
        if (kind < 2)
            CHECK_NEAR(descent.best.x[1], kind ? 0.25 : 1, kind ? 2e-3 : 1e-10);
    }
}

static fw_status line(void *user, fw_iterate *point, bool with_jacobian)
{
    (void)user;
    (void)with_jacobian;
    for (size_t i = 0; i < ROWS; i++) {
        point->residuals[i] = point->x[0] + point->x[1] * (double)i - measured[i];
        point->jacobian[2 * i] = 1;
        point->jacobian[2 * i + 1] = (double)i;
    }
    return FURROW_OK;
}

static void a_line_has_the_textbook_deviations(void)
{
    const double mean = (ROWS - 1) / 2., spread = (ROWS * ROWS - 1) / 12.;
    uint64_t state = 1;
    int covered = 0, excessive = 0;
    for (int trial = 0; trial < 1000; trial++) {
        fw_descent descent;
        fw_statistics statistics;
        const bool knows = trial % 2;
        for (size_t i = 0; i < ROWS; i++)
            measured[i] = 3 - 0.5 * (double)i + (knows ? 1 : 0.01) * normal(&state);
        REQUIRE(begin(&descent, ROWS, 2, line));
        descent.problem.knows_noise = knows;
        REQUIRE(descend(&descent, &statistics) && descent.ending == FW_SETTLED);
        const double deviation = fw_deviation(&descent.problem, &descent.best, &statistics, 1);
        CHECK_NEAR(deviation, sqrt(statistics.variance / (ROWS * spread)), 1e-10);
        CHECK_NEAR(fw_correlation(&descent.problem, &statistics, 0, 1),
                   -mean / sqrt(spread + mean * mean), 1e-10);
        covered += fabs(descent.best.x[1] + 0.5) <= deviation;
        excessive += statistics.excessive;
    }
    CHECK_NEAR(covered, 683., 45); /* three deviations of the count */
    CHECK(excessive <= 3);
}

/* The first two unknowns act alike, and the last not at all. */
static fw_status twins(void *user, fw_iterate *point, bool with_jacobian)
{
    (void)user;
    (void)with_jacobian;
    for (size_t i = 0; i < ROWS; i++) {
        const double row[4] = {1, 2, (double)i - (ROWS - 1) / 2., 0};
        point->residuals[i] = point->x[0] + 2 * point->x[1] + (point->x[2] - 1) * row[2] - 4;
        point->errors[i] = 1e-9;
        memcpy(point->jacobian + 4 * i, row, sizeof row);
    }
    return FURROW_OK;
}

static void open_unknowns_do_not_spoil_the_others(void)
{
    fw_descent descent;
    fw_statistics statistics;
    REQUIRE(begin(&descent, ROWS, 4, twins) && descend(&descent, &statistics));
    const double *x = descent.best.x;
    CHECK(descent.ending == FW_SETTLED && x[3] == 0);
    CHECK_NEAR(x[0] + 2 * x[1], 4, 1e-8);
    CHECK_NEAR(fw_correlation(&descent.problem, &statistics, 0, 1), -1, 1e-9);
    for (size_t j = 0; j < 4; j++)
        CHECK((fw_deviation(&descent.problem, &descent.best, &statistics, j) == HUGE_VAL) ==
              (j != 2));
    CHECK_NEAR(fw_deviation(&descent.problem, &descent.best, &statistics, 2),
               sqrt(12. / (ROWS * (ROWS * ROWS - 1))), 1e-10);
}

/* A sine series through a blur that leaves 2^-j of term j. */
static fw_status blurred(void *user, fw_iterate *point, bool with_jacobian)
{
    (void)user;
    (void)with_jacobian;
    for (size_t i = 0; i < ROWS; i++) {
        point->residuals[i] = -measured[i];
        for (size_t j = 0; j < TERMS; j++) {
            const double turn = PI * (double)((j + 1) * (i + 1)) / (ROWS + 1);
            point->jacobian[i * TERMS + j] = ldexp(100, -(int)j) * sin(turn);
            point->residuals[i] += point->jacobian[i * TERMS + j] * point->x[j];
        }
    }
    return FURROW_OK;
}

/* Without a penalty the last term alone would be off by about 1000. */
static void the_penalty_keeps_what_the_data_show_and_no_more(void)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        fw_descent descent;
        fw_statistics statistics;
        uint64_t state = seed;
        double truth[TERMS], error = 0;
        REQUIRE(begin(&descent, ROWS, TERMS, blurred));
        memset(measured, 0, sizeof measured);
        for (size_t j = 0; j < TERMS; j++)
            descent.trial.x[j] = truth[j] = cos((double)j) * exp(-(double)(j * j) / 6);
        blurred(NULL, &descent.trial, true);
        for (size_t i = 0; i < ROWS; i++)
            measured[i] = descent.trial.residuals[i] + normal(&state);
        descent.problem.terms = TERMS;
        descent.problem.knows_noise = seed % 2;
        REQUIRE(descend(&descent, &statistics) && descent.ending == FW_SETTLED);
        for (size_t j = 0; j < TERMS; j++)
            error = hypot(error, descent.best.x[j] - truth[j]);
        CHECK_AT_MOST(error, 0.1);
        CHECK_NEAR(statistics.freedom, ROWS - 6, 2.5);
    }
}

int main(void)
{
    if (furrow_context_new(NULL, &context) != FURROW_OK)
        return 1;
    pool.context = context;
    RUN(rosenbrocks_valley_is_followed);
    RUN(a_line_has_the_textbook_deviations);
    RUN(open_unknowns_do_not_spoil_the_others);
    RUN(the_penalty_keeps_what_the_data_show_and_no_more);
    fw_pool_clear(&pool);
    furrow_context_free(context);
    return finish();
}
