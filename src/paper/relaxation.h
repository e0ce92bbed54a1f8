/* The condensed preconditioner: a solve of the whole arrow system with each A_j replaced by the
 * condensed cell. It works in place, so an iteration of relaxations needs no second vector. */
#ifndef FW_PAPER_RELAXATION_H
#define FW_PAPER_RELAXATION_H

#include "paper/condensed_cell.h"

/* Add that solve for b - A x to x. NULL stands for the system's own b. The coupling through U is
 * solved by GMRES, to `tolerance`. */
fw_status fw_paper_relaxation(const fw_paper_cell *cell, const fw_complex *b, fw_complex *x,
                              double tolerance);

#endif
