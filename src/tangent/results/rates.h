/* The derivatives of all that a problem asks for. Lengths are in periods. */
#ifndef FW_RATES_H
#define FW_RATES_H

#include "problem/result.h"
#include "tangent/tangent.h"

/* A derivative may vanish by symmetry, so a group's is judged against no less than this share of
 * the group itself, times the speed of the fastest input. */
#define FW_LEAST_RATE 0.01

/* Rows like a solution's, with the rates of their values, efficiencies and powers. */
typedef struct fw_rates {
    fw_rows groups[FW_GROUPS];
    fw_obstacle obstacle; /* why some of them are NaN */
} fw_rates;

/* `rows` are the solution's own. */
fw_status fw_rates_new(fw_pool *pool, fw_tangent *tangent, const fw_rows *rows, fw_rates *rates);

/* The same if nothing changes, and if there is no tangent. */
fw_status fw_rates_zero(fw_pool *pool, const fw_rows *rows, fw_rates *rates);
fw_status fw_rates_missing(fw_pool *pool, fw_obstacle obstacle, const fw_rows *rows,
                           fw_rates *rates);

/* Count an error of a group's rates that both levels could share, relative to the largest. */
static inline void fw_add_rate_error(fw_tangent *tangent, furrow_group group, const fw_rows *rows,
                                     const fw_rows *rates, double error)
{
    const double least = FW_LEAST_RATE * fw_speed(&tangent->setting.variation->steps);
    double size = 0;
    for (size_t i = 0; i < rows->count; i++) {
        size = fw_max(fw_cabs(fw_judged_value(rates, group, i)), size);
        size = fw_max(least * fw_cabs(fw_judged_value(rows, group, i)), size);
    }
    tangent->error += size > 0 ? error / size : 0;
}

/* For fw_rates_new. Each fills a group that starts as zeros, and leaves NaN where a rate does not
 * exist. */
fw_status fw_far_field_rates(fw_pool *scratch, fw_tangent *tangent, fw_way way,
                             const fw_rows *rates);
fw_status fw_detector_rate(fw_pool *scratch, fw_tangent *tangent, size_t detector, double power,
                           double *rate);
fw_status fw_absorbed_rates(fw_pool *scratch, fw_tangent *tangent, const fw_rows *rows,
                            const fw_rows *rates);
fw_status fw_cross_section_rates(fw_pool *scratch, fw_tangent *tangent, const fw_rows *rows,
                                 const fw_rows *rates);

#endif
