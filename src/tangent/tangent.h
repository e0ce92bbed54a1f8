/* The derivative of a solution at points that move with the mesh and the layers. It solves the same
 * equations with other loads, so it takes no factorisation of its own. */
#ifndef FW_TANGENT_H
#define FW_TANGENT_H

#include "tangent/cell.h"
#include "tangent/drift.h"

/* On the grating it is a sum of terms, each of which reads out like a solution without an incident
 * field. The rate of exp(i xi x + i beta z) brings in the factors of the last two. */
typedef enum fw_term {
    FW_RESPONSE, /* to the rates of the loads that a source and the defect put on the traces */
    FW_DRIFT,    /* of the Bloch wave, and of the spectra with those loads held constant */
    FW_ALONG,    /* to be taken times the distance from the middle of cell 0 */
    FW_ACROSS,   /* only modes; to be taken times the distance from their face */
    FW_TERMS
} fw_term;

typedef struct fw_tangent {
    fw_setting setting;
    fw_obstacle obstacle;  /* if there is one, nothing else is set */
    fw_moving_state bloch; /* of a plane wave */
    fw_solution terms[FW_TERMS];
    const fw_spectrum *drifting[2]; /* the solution's spectra that those of FW_DRIFT belong to */
    fw_complex *defect;             /* the rate of z */
    double error;                   /* what GMRES and the spectra missed */
    fw_obstacle gap;                /* why a result that was read out has no rate */
} fw_tangent;

fw_status fw_tangent_new(fw_pool *pool, const fw_variation *variation, const fw_tangent_memo *memo,
                         fw_tangent *tangent);

/* The rate of fw_solution_cells. */
fw_status fw_tangent_cells(const fw_tangent *tangent, double first, size_t count,
                           fw_complex *vectors);

/* The field and its rate throughout a cell. The second is for the Bloch wave alone, in cell 0. */
fw_status fw_tangent_in_cell(fw_pool *pool, fw_tangent *tangent, double cell, fw_cell_tangent *own);
fw_status fw_bloch_in_cell(fw_pool *pool, fw_tangent *tangent, fw_cell_tangent *own);

/* Note why a result has no rate, and return NaN. */
double fw_no_rate(fw_tangent *tangent, fw_obstacle cause);

#endif
