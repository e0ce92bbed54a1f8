/* The tangent in one cell. Where K u = f, the rate of u at the moving nodes obeys K u' = f' - K' u,
 * which is the cell's own equation with another load. */
#ifndef FW_TANGENT_CELL_H
#define FW_TANGENT_CELL_H

#include "tangent/setting.h"

/* Start as {schur, form, source, kept}. */
typedef struct fw_cell_tangent {
    const fw_schur *schur;
    fw_moving_form *form;
    const fw_cell_source *source; /* or NULL */
    fw_complex **kept;            /* where the memo keeps the next, or NULL */
    const fw_complex *field;      /* u in each element */
    fw_complex *skeleton;         /* the load after fw_condensed_forward, and later u' */
    fw_complex *loads;            /* of each element, as fw_cell_spread leaves them */
    fw_complex *interpolants;     /* the rate of the source's */
    fw_complex *work;
} fw_cell_tangent;

/* The same for a cell of the solution, with its source. */
fw_cell_tangent fw_cell_tangent_of(fw_setting *setting, double cell);

/* Whether its load may be other than 0. */
bool fw_cell_changes(const fw_cell_tangent *own);

/* Find the load, where u has values[index[i]] on unknown i of S. */
fw_status fw_cell_tangent_load(fw_pool *pool, const fw_setting *setting, const fw_complex *values,
                               const size_t *index, fw_cell_tangent *own);

/* That, and add it to load[index[i]]. It keeps nothing. */
fw_status fw_add_cell_load(const fw_setting *setting, fw_cell_tangent own, const fw_complex *values,
                           const size_t *index, fw_complex *load);

/* Once `skeleton` holds u': an element's coefficients and then their rates, without the source's
 * own field. */
void fw_cell_tangent_gather(const fw_cell_tangent *own, size_t element, fw_complex *field);

/* S' of the grating's cell as a dense matrix, or NULL if it is 0. */
fw_status fw_schur_rate(fw_pool *pool, const fw_schur *schur, fw_moving_form *form,
                        fw_complex **rate);

#endif
