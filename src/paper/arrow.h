/* The published scheme's arrow system, which exists only as an action:
 *
 *     A_j W_j + C_j U = F_j     A_j = K + i alpha_j (D - D^T) + (alpha_j^2 + delta^2/12 - k^2) M -
 * T_j sum B_j W_j + U = 0       C_j = diag(conj g_j / delta) P,   B_j = -diag(g_j / delta) / N
 *
 * Surface rows of A_j are the identity. U is not periodic, so the cell's right edge has nodes of
 * its own: there A_j says W_j(right) - W_j(left), and the rows of C_j are added to the
 * left ones. */
#ifndef FW_PAPER_ARROW_H
#define FW_PAPER_ARROW_H

#include "paper/grid.h"

typedef struct fw_paper_arrow {
    fw_context *context;
    fw_paper_scene scene;
    fw_paper_grid grid;
    size_t size;          /* (N + 1) M */
    fw_csr stiffness;     /* K on the periodic cell: the right edge has no rows or columns */
    double *mass, *drift; /* M and D - D^T on the pattern of K */
    fw_csr perturbation;  /* P, on all nodes */
    fw_complex *dtn;      /* T_j, as fw_paper_mean_dtn gives it */
    fw_complex *weights;  /* g_j / delta of line i, at j (columns + 1) + i */
    fw_complex *load;     /* F_j, as fw_paper_load gives it */
    /* Left by fw_paper_arrow_prepare. */
    fw_complex *perturbed; /* P U */
    fw_complex *radiated;  /* T_j W_j at the top of line i, at j columns + i */
} fw_paper_arrow;

/* Fill in the rest once the context and the scene are set and the grid is planned. */
fw_status fw_paper_arrow_assemble(fw_pool *pool, fw_paper_arrow *arrow);

/* k^2 - delta^2 / 12, which is what the mean over an interval makes of k^2. */
double fw_paper_mean_k_squared(const fw_paper_scene *scene);

/* Entry `at` of the pattern of K in A_j + T_j, given alpha_j and the factor of M. */
static inline fw_complex fw_paper_cell_entry(const fw_paper_arrow *arrow, size_t at, double alpha,
                                             double of_mass)
{
    return fw_c(arrow->stiffness.value[at] + of_mass * arrow->mass[at], alpha * arrow->drift[at]);
}

/* In all of these, a right-hand side `b` that is NULL stands for the system's own. */

void fw_paper_arrow_rhs(const fw_paper_arrow *arrow, fw_complex *out);
fw_status fw_paper_arrow_apply(fw_paper_arrow *arrow, const fw_complex *in, fw_complex *out);
fw_status fw_paper_arrow_adjoint(fw_paper_arrow *arrow, const fw_complex *in, fw_complex *out);

/* |b - A x| / |b| for the system's own b, without a vector for either. 0 if both are 0. */
fw_status fw_paper_arrow_residual(fw_paper_arrow *arrow, const fw_complex *x, double *residual);

/* The pieces of the action. After `prepare` on x, `line_residual` gives the rows of b - A x in
 * block j on one line of the mesh. */
fw_status fw_paper_arrow_prepare(fw_paper_arrow *arrow, const fw_complex *x);
void fw_paper_arrow_line_residual(const fw_paper_arrow *arrow, const fw_complex *b,
                                  const fw_complex *x, size_t j, size_t line, fw_complex *out);

/* out = P u on the lines of the defect, which are all that P touches. Both arrays start there. */
void fw_paper_arrow_perturb(const fw_paper_arrow *arrow, const fw_complex *u, fw_complex *out);

/* out = -sum B_j W_j on `count` lines from `first`, which is where `out` starts. */
fw_status fw_paper_arrow_transform(const fw_paper_arrow *arrow, const fw_complex *x, size_t first,
                                   size_t count, fw_complex *out);

#endif
