/* A(alpha) factorised at one quasi-momentum, also where a grazing order makes it singular. */
#ifndef FW_FLOQUET_FACTORS_H
#define FW_FLOQUET_FACTORS_H

#include "floquet/null_mode.h"
#include "floquet/operator.h"

/* The gratings that let an order graze undisturbed. */
typedef struct fw_grazing {
    fw_null_mode null_mode;
    bool flat;
    fw_half_space across[FW_WAYS]; /* if it is flat: all of it, seen from each edge */
} fw_grazing;

fw_status fw_grazing_new(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                         const fw_floquet *floquet, fw_grazing *grazing);

/* Whether A(alpha) is nearly singular because this order of a flat grating nearly grazes. */
bool fw_is_near_null(const fw_floquet *floquet, const fw_grazing *grazing, fw_way way,
                     fw_momentum alpha, double order);

/* What is added to the symbol of such an order. */
fw_complex fw_damping(const fw_open_edge *edge);

/* Start as {floquet, grazing}. It may be factorised again. */
typedef struct fw_floquet_factors {
    const fw_floquet *floquet;
    const fw_grazing *grazing;
    fw_dense *dense;
    fw_complex *lu, *table, *work;
    size_t *pivots;
    fw_complex gain; /* undoes the damping of the wanted order; 1 if there was none */
} fw_floquet_factors;

/* Nearly grazing orders of a flat grating are damped. That couples no orders, and the one that is
 * wanted comes out exact: all of it if it is the load on that edge, and else its value there. */
fw_status fw_floquet_factorise(fw_pool *pool, fw_momentum alpha, fw_way way, double order,
                               fw_floquet_factors *factors);

/* From a load, which gains the effect of its loads on the faces, to a state. */
void fw_floquet_solve(const fw_floquet_factors *factors, fw_complex *load, fw_complex *state);

#endif
