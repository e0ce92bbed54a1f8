/* The solver's state, for the files that implement it. */
#ifndef FW_API_SOLVER_H
#define FW_API_SOLVER_H

#include "adapt/adapt.h"
#include "tangent/derive.h"

#define FW_POLARISATIONS 2

/* A problem in one polarisation, with its result. */
typedef struct fw_run {
    fw_problem problem;
    fw_hierarchy *hierarchy;
    fw_result result; /* there is none while its methods are NULL */
    bool converged;
    fw_derivation *derivation; /* NULL until the result is differentiated */
    fw_derivatives derivatives;
} fw_run;

struct furrow_solver {
    fw_pool pool;       /* the arrays of the problems, and the rows */
    fw_problem problem; /* as the case gave it */
    size_t regrouped;   /* so many of its periods are one in the runs */
    size_t run_count;   /* 2 in unpolarised light, and 0 while there is no result */
    fw_run runs[FW_POLARISATIONS];
    /* The same without the defect, solved when that part of the field is asked for. */
    fw_run perfect[FW_POLARISATIONS];
    fw_rows groups[FW_GROUPS]; /* as furrow_get_item gives them */
    fw_pool derived;           /* the last derivatives, of the runs and as rows */
    bool has_derivatives;
    fw_rows rates[FW_GROUPS];
};

/* Solve the run's problem by its method. */
fw_status fw_run_solve(fw_context *context, fw_run *run);

/* FURROW_OK if the solver exists and holds a result, and `arguments` is true. */
fw_status fw_solver_ready(const furrow_solver *solver, const char *function, bool arguments);

/* Make the solver's rows from those of its runs, or their derivatives. */
fw_status fw_gather_rows(furrow_solver *solver);
fw_status fw_gather_rates(furrow_solver *solver);

void fw_drop_derivatives(furrow_solver *solver);

#endif
