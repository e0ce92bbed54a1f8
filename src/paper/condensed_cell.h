/* The condensed cell: one real factorisation that nearly inverts every A_j.
 *
 * With S = K - (k^2 - delta^2 / 12) M on the cell cut open at its seam, the matrix with entries
 * S[l, m] exp(-i alpha_j (x_m - x_l)) - T_j differs from A_j by as much as the elements' own error.
 * The phases only scale rows and columns, so the interior of S is eliminated once, and each j is
 * left with a dense system on the seam and the top. Opposite intervals share it, transposed. */
#ifndef FW_PAPER_CONDENSED_CELL_H
#define FW_PAPER_CONDENSED_CELL_H

#include "linalg/sparse/condense.h"
#include "paper/arrow.h"

typedef struct fw_paper_cell {
    fw_pool pool;
    fw_paper_arrow *arrow;
    size_t size;     /* unknowns: the nodes that are not on the surface */
    size_t *unknown; /* of each node */
    bool *perturbed; /* of each unknown: whether P touches it */
    fw_condensed condensed;
    /* Of each unknown that remains: its line, and its row in the dense systems. */
    size_t *line, *row;
    size_t rows;
    size_t pairs, kept;   /* of opposite intervals: j and N - 1 - j, for j < pairs */
    fw_complex *inverses; /* of the kept pairs, and then room for one in each thread if needed */
    fw_complex *mean;     /* over all j, of the map from loads on the remaining unknowns to them */
} fw_paper_cell;

/* Free it with fw_object_free, also after a failure. */
fw_status fw_paper_cell_new(fw_paper_arrow *arrow, fw_paper_cell **result);

/* exp(-i alpha_j x) on a line: from W_j to the quasi-periodic field that S acts on. */
fw_complex fw_paper_cell_phase(const fw_paper_cell *cell, size_t j, size_t line);

/* Between the forward and the backward substitution: solve for the remaining unknowns of a pair.
 * The vector of j = `pair` is x[unknown * stride], and that of the opposite interval follows it. */
fw_status fw_paper_cell_solve_pair(const fw_paper_cell *cell, size_t pair, size_t thread,
                                   fw_complex *x, size_t stride);

/* x = the mean over j of the quasi-periodic solutions for the load x, on the perturbed unknowns. */
fw_status fw_paper_cell_solve_mean(const fw_paper_cell *cell, fw_complex *x);

#endif
