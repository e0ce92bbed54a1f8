#include "adapt/level.h"

#include "base/elementary.h"

#define GAIN 25. /* in accuracy from level to level */
/* Levels gain two degrees up to the first of these, and then one degree and a finer lattice. A
 * finer lattice alone would leave small triangles and their error as they are. */
#define HIGH_DEGREE 16
#define HIGHEST_DEGREE 18
#define FINER_LATTICE 1.4
#define LOOSEST_RULE 1e-4     /* at which poles are still placed safely */
#define TIGHTEST_RULE 1e-12   /* that rounding allows */
#define FINEST_ACCURACY 1e-14 /* likewise, of a level */

/* A ripple acts like a film of pi / 2 times its roughness. This many times that is allowed for. */
#define ROUGHNESS_WEIGHT 4.

/* Roughness acts like a shift of a curve. */
double fw_roughness_error(const fw_layout *layout, const fw_discretisation *discrete)
{
    return ROUGHNESS_WEIGHT * discrete->roughness / fw_field_length(layout);
}

/* A degree for each digit, more where triangles are wide in wavelengths or the waves travel far.
 * The factors are such that the first level just meets the tolerance on most random scenes; they
 * bear on the time, and the comparison of levels on the error. */
static size_t first_degree(const fw_layout *layout)
{
    const double phase =
        fw_min(layout->k / (double)layout->margins[FW_UP].columns, FW_PHASE_PER_COLUMN);
    const size_t degree = (size_t)(0.9 + 0.4 * phase - fw_log10(layout->tolerance) +
                                   fw_max(0, fw_log10(layout->k / 60)));
    /* The errors of a faint defect's cells and of the grating's cancel, but only in part. */
    const size_t more = (size_t)(0.7 * layout->faint_digits);
    return fw_larger(degree, fw_smaller(degree + more, HIGH_DEGREE - 4));
}

size_t fw_level_count(const fw_layout *layout)
{
    size_t count = 1;
    for (size_t degree = first_degree(layout); degree < HIGHEST_DEGREE && count < FW_LEVELS;
         count++)
        degree += degree + 2 <= HIGH_DEGREE ? 2 : 1;
    return count;
}

static fw_resolution choose_elements(const fw_layout *layout, size_t level)
{
    fw_resolution chosen = {.degree = first_degree(layout),
                            .columns = layout->margins[FW_UP].columns,
                            .bottom_columns = layout->margins[FW_DOWN].columns,
                            .phase = FW_PHASE_PER_COLUMN};
    for (size_t i = 0; i < level; i++) {
        if (chosen.degree + 2 <= HIGH_DEGREE) {
            chosen.degree += 2;
            continue;
        }
        chosen.degree++;
        chosen.columns = fw_trace_parts((size_t)ceil(FINER_LATTICE * (double)chosen.columns));
        chosen.bottom_columns =
            fw_trace_parts((size_t)ceil(FINER_LATTICE * (double)chosen.bottom_columns));
        chosen.phase /= FINER_LATTICE;
    }
    return chosen;
}

static fw_resolution choose_resolution(const fw_layout *layout, const fw_survey *survey,
                                       size_t level, double accuracy)
{
    const double length = fw_field_length(layout);
    const double decade = fw_pow(10, -layout->faint_digits);
    fw_resolution chosen = choose_elements(layout, level);
    chosen.first_degree = first_degree(layout);
    chosen.first_slack = 0.5 * layout->tolerance / accuracy;
    chosen.accuracy = 0.3 * fw_max(decade * accuracy, FINEST_ACCURACY);
    chosen.roughness[0] = chosen.roughness[1] = 0.1 * accuracy * length * length;
    chosen.roughness[0] *= decade;
    chosen.roughness[1] *= fw_faintness(layout, survey);
    chosen.length = length;
    chosen.deviation = 3 * accuracy;
    chosen.details = layout->regrouped * ((size_t)150 << fw_smaller(level, FW_LAST_DETAIL)) +
                     4 * layout->margins[FW_UP].columns;
    chosen.source = layout->source_is_close ? &layout->source : NULL;
    chosen.watched_count = layout->watched_count;
    chosen.watched = layout->watched;
    chosen.watched_size = 0.5 * fw_pow(0.7, (double)level);
    return chosen;
}

fw_plan fw_level_plan(const fw_layout *layout, const fw_survey *survey, const fw_strip *strip,
                      size_t level)
{
    const double gain = fw_pow(GAIN, -(double)level);
    fw_plan plan = {.strip = *strip,
                    .accuracy = fw_max(0.5 * layout->tolerance * gain, FINEST_ACCURACY)};
    plan.resolution = choose_resolution(layout, survey, level, plan.accuracy);
    for (size_t way = 0; way < FW_WAYS; way++) {
        /* A higher mode has died out on its way from the relief or the source to the edge. */
        const fw_margin *margin = layout->margins + way;
        plan.waves[way] = fw_max(margin->k, layout->margins[FW_UP].outer_k);
        plan.limits[way] = fw_trace_limit(fw_max(plan.waves[way], margin->outer_k),
                                          margin->clearance, plan.accuracy);
    }
    plan.roughness_weight = level % 2 ? 0 : ROUGHNESS_WEIGHT;
    /* In lattice spacings, and irregular so that no edge lies just on it. */
    plan.source_radius = 1.0717 / (double)layout->margins[FW_UP].columns;
    /* Two levels must never share a rule, or its error would cancel in their difference. */
    plan.rule.accuracy =
        fw_max(fw_min(1.5 * layout->tolerance, LOOSEST_RULE) * gain, TIGHTEST_RULE);
    const bool reflects = survey->stratum_count > 0 || !survey->flat;
    plan.rule.path =
        reflects ? 2 * fw_max(strip->top - survey->grating_high, 0) : strip->top - strip->bottom;
    plan.rule.nodes =
        fw_smaller((size_t)(10 - 1.7 * fw_log10(plan.rule.accuracy)), FW_MOST_NODES - level % 2);
    return plan;
}
