#include "tangent/derive.h"

#include "adapt/outputs.h"

#define NOISE 1e-8 /* of the inputs' rates */
/* The estimate is the coarse level's error, and a slope converges later than a value. So
 * derivatives count as accurate up to this many times the tolerance, but never beyond the next. */
#define SLACK 1000.
#define WORST 0.03

#define FLOPS_AN_UNKNOWN 1e4    /* take about as long as a tangent does for each */
#define MOST_SIDE_BY_SIDE 50000 /* unknowns, from which a level's own loops keep threads busy */

struct fw_derivation {
    fw_pool pool;
    fw_outputs *coarse;
    fw_tangent_memo memos[2]; /* of the coarse level and of the fine */
};

void fw_derivation_free(fw_derivation *derivation)
{
    if (derivation)
        fw_outputs_free(derivation->coarse);
    fw_object_free(derivation);
}

/* The level has its factors still, unless memory is short. */
static fw_status solve_coarse(fw_hierarchy *hierarchy, size_t level, const fw_outputs *fine,
                              fw_derivation *own)
{
    const fw_problem *problem = fine->solution->problem;
    FW_TRY(fw_hierarchy_mesh(hierarchy, level, problem));
    fw_discretisation *discrete = hierarchy->levels[level];
    if (!discrete->cells)
        FW_TRY(fw_discretisation_factorise(discrete, hierarchy->frugal));
    FW_TRY(fw_outputs_new(discrete, problem, fine->dimness, &own->coarse));
    return fw_tangent_memo_new(&own->pool, own->coarse->solution, own->memos);
}

static fw_status prepare(fw_hierarchy *hierarchy, const fw_outputs *fine,
                         fw_derivation **derivation)
{
    size_t level = 0;
    while (hierarchy->levels[level + 1] != fine->solution->discrete)
        level++;
    fw_derivation *own = NULL;
    FW_GOT(own = fw_object_new(hierarchy->pool.context, sizeof *own));
    fw_status status = fw_tangent_memo_new(&own->pool, fine->solution, own->memos + 1);
    if (status == FURROW_OK)
        status = solve_coarse(hierarchy, level, fine, own);
    if (status == FURROW_OK) {
        *derivation = own;
        return status;
    }
    fw_derivation_free(own);
    fw_hierarchy_drop(hierarchy, level); /* it may be half built */
    return status;
}

/* Far fields go as the root of the unit of length, and powers as that unit. */
static void add_period(const fw_variation *variation, const fw_rows *rows, const fw_rates *rates)
{
    const double growth = variation->period / variation->base->period;
    for (size_t group = 0; growth != 0 && group < FW_GROUPS; group++)
        for (size_t i = 0; i < rates->groups[group].count; i++) {
            furrow_item *item = rates->groups[group].items + i;
            if (group == FURROW_FAR_FIELD || group == FURROW_FAR_FIELD_BELOW)
                item->value = fw_caxpy(item->value, growth / 2, rows[group].items[i].value);
            if (group != FURROW_ABSORBED)
                item->power += growth * rows[group].items[i].power;
        }
}

/* The coarse level and the fine, which share nothing that they change. */
typedef struct level_pair {
    const fw_variation *variation;
    const fw_outputs *outputs[2];
    const fw_tangent_memo *memos;
    fw_pool *pools[2];
    fw_derivatives *derivatives[2];
} level_pair;

static fw_status derive_level(fw_pool *scratch, const level_pair *job, size_t level)
{
    const fw_rows *rows = job->outputs[level]->groups;
    fw_derivatives *own = job->derivatives[level];
    fw_tangent *tangent = NULL;
    FW_TRY(fw_progress(scratch->context, "derivative", level ? 0 : 0.6));
    FW_NEW_RAW(scratch, tangent, 1);
    FW_TRY(fw_tangent_new(scratch, job->variation, job->memos + level, tangent));
    FW_TRY(fw_rates_new(job->pools[level], tangent, rows, &own->rates));
    add_period(job->variation, rows, &own->rates);
    own->error = tangent->error;
    return FURROW_OK;
}

static fw_status level_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const level_pair *job = data;
    fw_pool scratch = {job->pools[0]->context, NULL};
    return fw_pool_end(&scratch, derive_level(&scratch, job, 1 - index));
}

/* Threads take a level each, unless one level has work to share or memory is short. */
static fw_status derive_levels(level_pair *job)
{
    const fw_discretisation *discrete = job->outputs[1]->solution->discrete;
    const bool apart = discrete->frugal || discrete->unknowns > MOST_SIDE_BY_SIDE;
    return fw_parallel(job->pools[0]->context, 2,
                       apart ? 0 : FLOPS_AN_UNKNOWN * (double)discrete->unknowns, level_step, job);
}

/* Infinite if an entry is not finite without a known cause. */
static double group_error(const fw_outputs *outputs, double speed, const fw_rates *coarse,
                          const fw_rates *fine, size_t group)
{
    double size = fw_is_of_grating(group) ? FW_LEAST_SHARE : 0, largest = 0, change = 0;
    for (size_t i = 0; i < fw_smaller(coarse->groups[group].count, fine->groups[group].count);
         i++) {
        const fw_complex rate = fw_judged_value(fine->groups + group, group, i);
        if (fine->obstacle && isnan(rate.re))
            continue;
        const double difference =
            fw_cabs(fw_csub(fw_judged_value(coarse->groups + group, group, i), rate));
        if (!(difference < HUGE_VAL))
            return HUGE_VAL;
        change = fw_max(change, difference);
        largest = fw_max(largest, fw_cabs(rate));
        size = fw_max(size, fw_cabs(fw_judged_value(outputs->groups + group, group, i)));
    }
    return change > 0 ? change / fw_max(largest, FW_LEAST_RATE * speed * size) : 0;
}

static fw_status derive(fw_pool *pool, fw_pool *inputs, const fw_outputs *outputs,
                        const fw_parameter *parameter, const fw_derivation *derivation,
                        fw_derivatives *fine)
{
    const fw_solution *solution = outputs->solution;
    fw_variation variation;
    fw_derivatives coarse = {0};
    FW_TRY(fw_variation_new(inputs, solution->problem, &solution->discrete->plan.strip, parameter,
                            &variation));
    if (variation.obstacle)
        return fw_rates_missing(pool, variation.obstacle, outputs->groups, &fine->rates);
    if (variation.steps.change == 0)
        return fw_rates_zero(pool, outputs->groups, &fine->rates);
    FW_TRY(fw_progress(pool->context, "derivative", 0));
    FW_TRY(derive_levels(&(level_pair){&variation,
                                       {derivation->coarse, outputs},
                                       derivation->memos,
                                       {inputs, pool},
                                       {&coarse, fine}}));
    double worst = 0;
    fine->speed = fw_speed(&variation.steps);
    for (size_t group = 0; group < FW_GROUPS; group++)
        worst =
            fw_max(worst, group_error(outputs, fine->speed, &coarse.rates, &fine->rates, group));
    fine->error = fine->error + worst < HUGE_VAL ? fine->error + worst + NOISE : HUGE_VAL;
    return FURROW_OK;
}

fw_status fw_derive(fw_pool *pool, fw_hierarchy *hierarchy, const fw_result *result,
                    const fw_parameter *parameter, fw_derivation **derivation,
                    fw_derivatives *derivatives)
{
    const fw_outputs *outputs = result->state;
    fw_pool inputs = {pool->context, NULL};
    *derivatives = (fw_derivatives){0};
    if (!*derivation)
        FW_TRY(prepare(hierarchy, outputs, derivation));
    FW_TRY(
        fw_pool_end(&inputs, derive(pool, &inputs, outputs, parameter, *derivation, derivatives)));
    /* What both levels miss of the result, they miss of its derivatives. */
    derivatives->error = fw_max(derivatives->error, result->error_estimate);
    return FURROW_OK;
}

fw_status fw_derivatives_verdict(fw_context *context, const char *name, double tolerance,
                                 fw_obstacle obstacle, double error)
{
    static const char *const causes[] = {
        [FW_TOPOLOGY] = "the scene's topology changes with it: an interface or a corner appears, "
                        "vanishes or parts from another",
        [FW_NEW_DEFECT] = "it makes a defect where there is none to mesh; start from one that is "
                          "small but not zero",
        [FW_NEW_RELIEF] = "it bends a flat interface that is not meshed; start from a relief that "
                          "is small but not zero",
        [FW_NEW_CONTRAST] = "it parts two regions that now have the same material; make them "
                            "differ slightly",
        [FW_NEW_LOSS] = "it brings loss to a substrate that has none",
        [FW_GUIDED_LOSS] = "it brings loss to a guided wave that has none",
        [FW_KINK] = "the case has a kink or a jump at this value, in an expression, a material's "
                    "table or a shape",
        [FW_DENSITY_JUMP] = "it moves a jump of the Herglotz density; make the density continuous",
        [FW_SOURCE_CROSSES] = "the source lies on an interface, and they part",
        [FW_WOOD] = "the plane wave lies on a Wood anomaly, where an order grazes the surface",
        [FW_ZONE_WOOD] = "the wavelength lies on a Wood anomaly, where two orders graze at once; "
                         "change it or the period slightly",
        [FW_POINT_CROSSES] = "a probe or a detector's end lies on an interface, and they part",
        [FW_DIRECTION_WOOD] = "a direction of the far field lies on a Wood anomaly"};
    if (obstacle)
        return fw_fail(context, FURROW_NOT_CONVERGED, "%s by '%s': %s",
                       obstacle >= FW_POINT_CROSSES ? "some results have no derivative"
                                                    : "there is no derivative",
                       name, causes[obstacle]);
    if (error <= fw_min(SLACK * fw_max(tolerance, NOISE), WORST))
        return FURROW_OK;
    return fw_fail(context, FURROW_NOT_CONVERGED,
                   "the derivatives by '%s' are inaccurate: their estimated error is %.2g of the "
                   "largest, against a tolerance of %g for the results; a smaller one may help",
                   name, error, tolerance);
}
