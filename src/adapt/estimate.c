#include "adapt/estimate.h"

#include "base/elementary.h"
#include "scattering/resonance.h"

#define SLOWEST 0.8 /* ratio of differences that is believed; a higher one is rounding */
/* A smaller group is lost in rounding; incident fields are of the order of 1. */
#define ZERO 1e-11
/* Rounding in a triangle's stiffness acts like a scatterer of this strength times its aspect, as
 * measured. Past the second, the sliver conducts too little to pass that on. */
#define SLIVER_ROUNDING 1e-15
#define WORST_ASPECT 5e7

/* The largest change in a group, relative to its largest value; infinite if any is not finite. */
static double group_change(const fw_outputs *coarse, const fw_outputs *fine, size_t group,
                           double *size)
{
    double change = fw_max(fine->rounding[group], fine->unresolved[group]);
    *size = fw_is_of_grating(group) ? FW_LEAST_SHARE : 0;
    for (size_t i = 0; i < fine->groups[group].count; i++) {
        const fw_complex value = fw_judged_value(fine->groups + group, group, i);
        const double difference =
            fw_cabs(fw_csub(fw_judged_value(coarse->groups + group, group, i), value));
        if (!(difference < HUGE_VAL))
            return HUGE_VAL;
        change = fw_max(change, difference);
        for (size_t n = 1; group == FURROW_DETECTORS && n < FW_MOMENTS; n++)
            change =
                fw_max(change, fabs(coarse->fluxes[i].moments[n] - fine->fluxes[i].moments[n]));
        *size = fw_max(*size, fw_cabs(value));
    }
    /* Beside a soft wall the error grows with the field, so a larger witness counts for less. */
    for (size_t i = 0; group == FURROW_PROBES && *size > 0 && i < fine->witness_count; i++)
        change = fw_max(change, fw_cabs(fw_csub(coarse->witnesses[i], fine->witnesses[i])) * *size /
                                    fw_max(*size, fw_cabs(fine->witnesses[i])));
    return change > fine->rounding[group] || *size > 0 ? change / *size : 0;
}

/* Add a part of the error that two levels could agree on, and name it if it is the main one. */
static void add_cause(fw_estimate *estimate, double error, fw_cause cause)
{
    if (error > estimate->error / 10 && estimate->cause != FW_ZERO)
        estimate->cause = error > estimate->error || !estimate->cause ? cause : estimate->cause;
    estimate->error += error;
}

static fw_estimate compare(double tolerance, const fw_outputs *coarse, const fw_outputs *fine)
{
    fw_estimate estimate = {0};
    for (size_t group = 0; group < FW_JUDGED_GROUPS; group++) {
        double size = 0;
        const double change = group_change(coarse, fine, group, &size);
        if (change <= estimate.error)
            continue;
        estimate.error = change;
        estimate.group = group;
        estimate.size = size;
        /* Values that are all error tell only that the true ones are smaller still. */
        if (change > 0.1 && size < fw_max(ZERO, fine->rounding[group] / tolerance))
            estimate.cause = FW_ZERO;
        else
            estimate.cause =
                change * size < fw_max(10 * fine->rounding[group], 1e-14) ? FW_FAINT : FW_ELEMENTS;
    }
    return estimate;
}

/* A corner's error is relative to the total field, but a defect may add far less to a
 * plane wave. */
static double faintest_share(const fw_outputs *outputs)
{
    const fw_solution *solution = outputs->solution;
    const double root = sqrt(fw_wavenumber(solution->discrete->scene, 0).re);
    double least = 1;
    for (size_t way = 0; solution->bloch_wave && way < FW_WAYS; way++) {
        const fw_rows *rows =
            outputs->groups + (way == FW_UP ? FURROW_FAR_FIELD : FURROW_FAR_FIELD_BELOW);
        double size = 0;
        for (size_t i = 0; i < rows->count; i++)
            size = fw_max(size, root * fw_cabs(rows->items[i].value));
        least = size > 0 ? fw_min(least, size) : least;
    }
    return least;
}

fw_estimate fw_estimate_error(const fw_layout *layout, const fw_outputs *coarse,
                              const fw_outputs *fine)
{
    const fw_solution *solution = fine->solution;
    const fw_discretisation *discrete = solution->discrete;
    fw_estimate estimate = compare(layout->tolerance, coarse, fine);
    estimate.change = estimate.error;
    estimate.degree = discrete->element.degree;
    /* One of the two levels has felt the roughness, so it is in their difference already. */
    estimate.roughness = fw_roughness_error(layout, discrete);
    const double amplified = estimate.roughness / fw_min(fine->detuning, 1);
    if (amplified > estimate.error / 10 && estimate.cause == FW_ELEMENTS)
        estimate.cause = FW_ROUGHNESS;
    estimate.error = fw_max(estimate.error, estimate.roughness);
    double rule = discrete->rule.error + (solution->spectrum_count ? discrete->rule.band_edge : 0);
    for (size_t i = 0; i < solution->spectrum_count; i++)
        rule += solution->spectra[i].error;
    estimate.corner = discrete->meshes.worst_corner;
    const double share = faintest_share(fine);
    const double sliver = SLIVER_ROUNDING * fw_min(discrete->aspect, WORST_ASPECT) / share;
    const double corner = discrete->meshes.corner_error / share;
    estimate.lasting = corner + sliver;
    add_cause(&estimate, corner, FW_CORNER);
    if (estimate.lasting > layout->tolerance && estimate.cause == FW_ELEMENTS)
        estimate.cause = corner > sliver ? FW_CORNER : FW_SLIVER;
    add_cause(&estimate, sliver, FW_SLIVER);
    add_cause(&estimate, rule, FW_ZONE_RULE);
    const furrow_iteration *iteration = &solution->iteration;
    add_cause(&estimate, iteration->residual / fine->dimness,
              iteration->residual > 100 * iteration->tolerance ? FW_ITERATION : FW_FAINT);
    add_cause(&estimate, fine->leaking, FW_LEAK);
    estimate.group = estimate.cause == FW_LEAK ? FURROW_CROSS_SECTION : estimate.group;
    if (fw_is_unsettled(coarse->detuning, fine->detuning))
        add_cause(&estimate, 2, FW_RESONANCE);
    else if (fw_is_resonant(fine->detuning) && estimate.cause == FW_ELEMENTS)
        estimate.cause = FW_RESONANCE;
    if (estimate.cause == FW_ZERO) /* as its message says */
        estimate.error = fw_max(estimate.error, 2);
    if (!(estimate.error < HUGE_VAL))
        estimate.error = HUGE_VAL;
    return estimate;
}

/* Differences that fall by a ratio r leave r / (1 - r) times the last one. A step of one degree
 * gains so little that the change of mesh can cancel it, so there the trend counts too. */
void fw_extrapolate(const fw_estimate *coarse, fw_estimate *fine)
{
    if (!(coarse->change > 0) || (fine->cause != FW_ELEMENTS && fine->cause != FW_CORNER))
        return;
    fine->ratio = fw_min(fine->change / coarse->change, SLOWEST);
    if (fine->ratio > 0.5)
        fine->error += fine->change * (fine->ratio / (1 - fine->ratio) - 1);
    if (fine->degree == coarse->degree + 1)
        fine->error = fw_max(fine->error, coarse->ratio * coarse->change);
}

static fw_status blame_roughness(fw_context *context, double tolerance, double error)
{
    const double reachable = fw_pow(10, ceil(fw_log10(1.3 * error)));
    if (reachable > 0.05)
        return fw_fail(context, FURROW_NOT_CONVERGED,
                       "no tolerance is reachable: the surface is so rough or noisy that the "
                       "estimated error is %.2g of the largest value; smooth the profile or use "
                       "fewer samples",
                       error);
    return fw_fail(context, FURROW_NOT_CONVERGED,
                   "the tolerance %g was not reached because the surface is too rough or noisy; "
                   "a tolerance of %g is reachable",
                   tolerance, reachable);
}

fw_status fw_verdict(fw_context *context, const fw_problem *problem, const fw_estimate *estimate)
{
    static const char *const names[FW_JUDGED_GROUPS] = {"probes",
                                                        "orders",
                                                        "far field",
                                                        "transmitted orders",
                                                        "far field below",
                                                        "detectors",
                                                        "absorption",
                                                        "cross section",
                                                        "field"};
    static const char *const reasons[] = {
        [FW_ELEMENTS] = ", because finer elements gain too little",
        [FW_FAINT] = ", which is so small that rounding matters",
        [FW_SLIVER] = ", because of rounding in a gap or layer that is all but closed",
        [FW_RESONANCE] = ", because the case lies on a resonance that is too sharp to resolve",
        [FW_LEAK] = ", because a guided wave leaks too slowly to tell where its power goes",
        [FW_ZONE_RULE] = ", because of a band edge or crowded guided waves in the Bloch integral",
        [FW_ITERATION] = ", because the defect's equation is nearly singular, as on a resonance"};
    const double tolerance = problem->tolerance;
    if (estimate->error <= tolerance)
        return FURROW_OK;
    if (estimate->cause == FW_ZERO)
        return fw_fail(context, FURROW_NOT_CONVERGED,
                       "every value of the %s is zero to within rounding: below about %.1g, a "
                       "tolerance of %g relative to the largest of them cannot be met",
                       names[estimate->group], 2 * estimate->size, tolerance);
    if (estimate->cause == FW_ROUGHNESS)
        return blame_roughness(context, tolerance, estimate->error);
    if (estimate->cause == FW_CORNER)
        return fw_fail(context, FURROW_NOT_CONVERGED,
                       "the tolerance %g was not reached: the field at the corner (%.6g, %.6g) is "
                       "too singular for any mesh, and the estimated error is %.2g; round it with "
                       "`corner_radius`, or leave a gap if two bodies touch there",
                       tolerance, estimate->corner.x * problem->period,
                       estimate->corner.z * problem->period, estimate->error);
    return fw_fail(context, FURROW_NOT_CONVERGED,
                   "the tolerance %g was not reached: the estimated error of the %s is %.2g of the "
                   "largest value%s",
                   tolerance, names[estimate->group], estimate->error, reasons[estimate->cause]);
}
