/* The penalty stands for a prior: term j is normal, with a variance that falls as
 * (1 + (j / knee)^2)^-power, the spectrum of a Matern process. Its size, knee and power are those
 * under which the data are most likely in the linearised model (empirical Bayes). */
#include "inverse/smoothness.h"

#include "base/elementary.h"
#include "inverse/cholesky.h"

#define SIZES 26   /* half decades of variance, up from a series that is as weak as the noise */
#define CLEARLY 2. /* a fall of the score, which is a factor e of the likelihood */

typedef struct prior {
    double weight, knee;
    int power;
} prior;

static void impose(const fw_squares *problem, prior chosen)
{
    fw_unknown *terms = problem->unknowns + problem->count - problem->terms;
    for (size_t j = 0; j < problem->terms; j++) {
        const double ratio = (double)(j + 1) / chosen.knee;
        terms[j].penalty = chosen.weight;
        for (int i = 0; i < chosen.power; i++)
            terms[j].penalty *= 1 + ratio * ratio;
    }
}

/* Minus twice the logarithm of the marginal likelihood. `squares` and `descent` are |r|^2 and -J'r
 * of the linearised model with all terms zero. What it cannot explain counts as noise, so that the
 * series stays smooth while the model is still far from the data. */
static double score(const fw_squares *problem, const fw_iterate *point, double squares,
                    const double *descent)
{
    const size_t n = problem->count;
    const double rows = (double)problem->used_rows;
    double *best = problem->vectors + n;
    fw_factor_normal(problem, point);
    for (size_t j = 0; j < n; j++)
        best[j] = descent[j];
    fw_cholesky_solve(n, problem->matrix, best);
    const double cost = fw_max(squares - fw_dot(n, descent, best), 0);
    const double least = problem->knows_noise ? 1 : point->error_squares / rows;
    const double variance = fw_max(cost / rows, least);
    double sum = rows * fw_log(variance) + cost / variance;
    for (size_t j = n - problem->terms; j < n; j++)
        sum -= fw_log(problem->unknowns[j].penalty);
    return sum + fw_cholesky_log_determinant(n, problem->matrix);
}

void fw_choose_smoothness(const fw_squares *problem, const fw_iterate *point)
{
    const size_t n = problem->count, terms = problem->terms, first = n - terms;
    double *descent = problem->vectors, *kept = descent + 2 * n;
    double squares = point->squares, strength = 0;
    for (size_t j = 0; j < n; j++) {
        descent[j] =
            fw_dot(terms, point->normal + j * n + first, point->x + first) - point->gradient[j];
        kept[j] = problem->unknowns[j].penalty;
    }
    for (size_t j = first; j < n; j++) {
        squares += point->x[j] * (descent[j] - point->gradient[j]);
        strength = fw_max(strength, point->normal[j * n + j]);
    }
    if (!(strength > 0))
        return;
    double lowest = kept[first] > 0 ? score(problem, point, squares, descent) - CLEARLY : HUGE_VAL;
    for (int power = 2; power <= 8; power *= 2)
        for (size_t knee = 1; knee <= terms; knee += (knee + 1) / 2) {
            prior tried = {strength, (double)knee, power};
            for (int size = 0; size < SIZES; size++) {
                impose(problem, tried);
                const double found = score(problem, point, squares, descent);
                for (size_t j = first; found < lowest && j < n; j++)
                    kept[j] = problem->unknowns[j].penalty;
                lowest = fw_min(found, lowest);
                tried.weight /= sqrt(10.);
            }
        }
    for (size_t j = first; j < n; j++)
        problem->unknowns[j].penalty = kept[j];
}
