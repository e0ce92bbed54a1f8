/* What either method hands to the public interface. Lengths are in periods. */
#ifndef FW_RESULT_H
#define FW_RESULT_H

#include "base/complex.h"
#include "problem/problem.h"

struct fw_mesh;

#define FW_GROUPS (FURROW_CROSS_SECTION + 1)

/* The rows of a furrow_group. They hold what was solved for: the value or the power, and of an
 * order also its number, angle and efficiency. */
typedef struct fw_rows {
    size_t count;
    furrow_item *items;
} fw_rows;

/* Evaluation at further points. The problem must outlive it. */
typedef struct fw_result_methods {
    /* The total field; the caller has taken out points in a solid and on the source. */
    fw_status (*field)(void *state, size_t count, const fw_point *points, fw_complex *values);
    /* The same on a grid that lies wholly beyond one of the `faces`, values[j nx + i]. */
    fw_status (*grid)(void *state, size_t nx, const double *x, size_t nz, const double *z,
                      fw_complex *values);
    fw_status (*far_field)(void *state, fw_way way, size_t count, const double *angles,
                           fw_complex *values);
    void (*release)(void *state);
} fw_result_methods;

typedef struct fw_result {
    const fw_result_methods *methods;
    void *state; /* owns all the arrays below */
    fw_rows groups[FW_GROUPS];
    const struct fw_mesh *mesh;
    double top;
    double faces[FW_WAYS]; /* from which on the field is a sum of waves; or infinite */
    double error_estimate, energy_balance, guided_share, residual;
    size_t unknowns, degree, bloch_points, iterations, factorisations;
} fw_result;

/* Rows with these values. */
fw_status fw_rows_of_values(fw_pool *pool, size_t count, const fw_complex *values, fw_rows *rows);

/* Whether a group's rows hold powers and not values. */
static inline bool fw_holds_power(size_t group)
{
    return group == FURROW_DETECTORS || group == FURROW_ABSORBED || group == FURROW_CROSS_SECTION;
}

/* Whether they hold shares of a plane wave on the grating without its defect. */
static inline bool fw_is_of_grating(size_t group)
{
    return group == FURROW_ORDERS || group == FURROW_TRANSMITTED || group == FURROW_ABSORBED;
}

/* A perfect coating reflects nothing, so those are judged against this or more. */
#define FW_LEAST_SHARE 0.01

/* What the tolerance applies to in a row. */
static inline fw_complex fw_judged_value(const fw_rows *rows, size_t group, size_t i)
{
    return fw_holds_power(group) ? fw_c(rows->items[i].power, 0) : rows->items[i].value;
}

#endif
