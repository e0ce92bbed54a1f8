/* What either method hands to the public interface. Lengths are in periods. */
#ifndef FW_RESULT_H
#define FW_RESULT_H

#include "base/complex.h"
#include "problem/problem.h"

struct fw_mesh;

typedef struct fw_order {
    long order;
    double angle, efficiency;
    fw_complex amplitude;
} fw_order;

/* Evaluation at further points. The problem must outlive it. */
typedef struct fw_result_methods {
    /* The total field; the caller has taken out points in the solid and on the source. */
    fw_status (*field)(void *state, size_t count, const fw_point *points, fw_complex *values);
    /* The same on a grid that lies wholly above `top`, values[j nx + i]. May be NULL. */
    fw_status (*grid)(void *state, size_t nx, const double *x, size_t nz, const double *z,
                      fw_complex *values);
    fw_status (*far_field)(void *state, size_t count, const double *angles, fw_complex *values);
    void (*release)(void *state);
} fw_result_methods;

typedef struct fw_result {
    const fw_result_methods *methods;
    void *state; /* owns all the arrays below */
    fw_complex *probes, *far_field;
    size_t order_count;
    fw_order *orders;
    const struct fw_mesh *mesh;
    double top;
    double error_estimate, energy_balance, guided_share, residual;
    size_t unknowns, degree, bloch_points, iterations, factorisations;
} fw_result;

#endif
