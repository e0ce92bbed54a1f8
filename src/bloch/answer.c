#include "bloch/answer.h"

#include "base/elementary.h"

#define SAMPLES 12     /* of the field */
#define ROUNDING 2e-13 /* of a solve, relative to the field */

void fw_answer_free(void *answer)
{
    fw_answer *own = answer;
    if (own)
        fw_object_free(own->solution);
    fw_object_free(own);
}

/* Irregular points over the defect's cells, or over cell 0, from the grooves to above the top. */
static void sample_points(const fw_problem *problem, const fw_layout *layout, fw_point *points)
{
    const double spacing = 1 / (double)layout->columns;
    for (size_t i = 0; i < SAMPLES; i++) {
        const double rise = 0.7548776662466927 * (double)(i + 1);
        const double x =
            layout->left + ((double)i + 0.4142) / SAMPLES * (double)fw_larger(layout->periods, 1);
        const double low =
            fw_surface_height(&problem->scene.surface, true, x, NULL) + 0.2 * spacing;
        points[i] = (fw_point){x, low + (rise - floor(rise)) * (layout->top + 0.2 * spacing - low)};
    }
}

static fw_status read_out(const fw_problem *problem, fw_answer *own)
{
    const fw_solution *solution = own->solution;
    FW_TRY(fw_solution_orders(&own->pool, solution, own->counts + FURROW_ORDERS, &own->orders));
    own->counts[FURROW_PROBES] = problem->probe_count;
    own->counts[FURROW_FAR_FIELD] = problem->angle_count;
    const bool nothing_asked = !own->counts[FURROW_PROBES] && !own->counts[FURROW_ORDERS] &&
                               !own->counts[FURROW_FAR_FIELD];
    own->counts[FW_FIELD_SAMPLES] = problem->check_field || nothing_asked ? SAMPLES : 0;
    for (size_t group = 0; group < FW_GROUPS; group++)
        FW_NEW(&own->pool, own->values[group], own->counts[group]);
    for (size_t i = 0; i < own->counts[FURROW_ORDERS]; i++)
        own->values[FURROW_ORDERS][i] = own->orders[i].amplitude;
    fw_point points[SAMPLES];
    sample_points(problem, solution->level->layout, points);
    FW_TRY(fw_solution_field(solution, true, own->counts[FW_FIELD_SAMPLES], points,
                             own->values[FW_FIELD_SAMPLES]));
    FW_TRY(fw_solution_field(solution, true, problem->probe_count, problem->probes,
                             own->values[FURROW_PROBES]));
    for (size_t i = 0; i < problem->probe_count && !problem->scene.wall.neumann; i++)
        if (!fw_surface_clears(&problem->scene.surface, true, problem->probes[i].x,
                               problem->probes[i].z))
            own->values[FURROW_PROBES][i] = fw_c(0, 0);
    return fw_solution_far_field(solution, problem->angle_count, problem->angles,
                                 own->values[FURROW_FAR_FIELD]);
}

fw_status fw_answer_new(fw_level *level, const fw_problem *problem, fw_answer **answer)
{
    FW_GOT(*answer = fw_object_new(level->pool.context, sizeof **answer));
    FW_TRY(fw_solution_new(level, problem, &(*answer)->solution));
    return read_out(problem, *answer);
}

/* What the defect adds to a plane wave is the difference of two fields of this size. */
static double field_size(const fw_solution *solution)
{
    double size = 0;
    for (size_t i = 0;
         solution->periodic && solution->coupled && i < solution->level->coupling.size; i++)
        size = fw_max(size, fw_cnorm(solution->coupled[i]));
    return sqrt(size);
}

/* The largest change in a group, but at least `least`, relative to its largest value; infinite if
 * any is not finite. */
static double group_change(size_t count, const fw_complex *coarse, const fw_complex *fine,
                           double least, double *size)
{
    double change = least;
    *size = 0;
    for (size_t i = 0; i < count; i++) {
        const double difference = fw_cabs(fw_csub(coarse[i], fine[i]));
        if (!(difference < HUGE_VAL))
            return HUGE_VAL;
        change = fw_max(change, difference);
        *size = fw_max(*size, fw_cabs(fine[i]));
    }
    return change > least || *size > 0 ? change / *size : 0;
}

/* What two levels could agree on and both get wrong is added to their difference. */
void fw_answer_estimate(const fw_answer *coarse, fw_answer *fine)
{
    const fw_solution *solution = fine->solution;
    double worst_change = 0;
    for (size_t group = 0; group < FW_GROUPS; group++) {
        const double rounding = group == FURROW_FAR_FIELD ? ROUNDING * field_size(solution) : 0;
        double size = 0;
        const double change = group_change(fine->counts[group], coarse->values[group],
                                           fine->values[group], rounding, &size);
        if (change > worst_change) {
            fine->worst_size = size;
            worst_change = change;
            fine->worst = group;
        }
    }
    fine->estimate = worst_change + solution->level->noise + solution->level->rule.error +
                     solution->iteration.residual;
    for (size_t i = 0; i < solution->spectrum_count; i++)
        fine->estimate += solution->spectra[i].error;
    if (!(fine->estimate < HUGE_VAL))
        fine->estimate = HUGE_VAL;
}

static fw_status field(void *state, size_t count, const fw_point *points, fw_complex *values)
{
    return fw_solution_field(((const fw_answer *)state)->solution, true, count, points, values);
}

static fw_status grid(void *state, size_t nx, const double *x, size_t nz, const double *z,
                      fw_complex *values)
{
    return fw_solution_grid(((const fw_answer *)state)->solution, nx, x, nz, z, values);
}

static fw_status far_field(void *state, size_t count, const double *angles, fw_complex *values)
{
    return fw_solution_far_field(((const fw_answer *)state)->solution, count, angles, values);
}

fw_status fw_answer_publish(fw_answer *answer, fw_result *result)
{
    static const fw_result_methods methods = {field, grid, far_field, fw_answer_free};
    const fw_solution *solution = answer->solution;
    const fw_level *level = solution->level;
    result->methods = &methods;
    result->state = answer;
    result->probes = answer->values[FURROW_PROBES];
    result->far_field = answer->values[FURROW_FAR_FIELD];
    result->order_count = answer->counts[FURROW_ORDERS];
    result->orders = answer->orders;
    result->mesh = &level->stretches[level->layout->periods > 0].mesh;
    result->top = level->layout->top;
    result->error_estimate = answer->estimate;
    result->residual = solution->iteration.residual;
    result->unknowns = level->unknowns;
    result->degree = level->element.degree;
    result->iterations = solution->iteration.iterations;
    result->bloch_points = solution->periodic != NULL;
    for (size_t i = 0; i < solution->spectrum_count; i++)
        result->bloch_points = fw_larger(result->bloch_points,
                                         2 * solution->spectra[i].count * level->rule.basis.count);
    return fw_solution_balance(solution, result);
}
