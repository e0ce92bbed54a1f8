/* The solver's state, for the files that implement it. */
#ifndef FW_API_SOLVER_H
#define FW_API_SOLVER_H

#include "bloch/adapt.h"

/* A problem with its result. */
typedef struct fw_run {
    fw_problem problem;
    fw_ladder *ladder;
    fw_result result; /* there is none while its methods are NULL */
    bool converged;
} fw_run;

struct furrow_solver {
    fw_pool pool; /* the arrays of the problem */
    fw_run run;
    fw_run
        perfect; /* the same without the defect, solved when its part of the field is asked for */
};

/* Solve the run's problem by its method. */
fw_status fw_run_solve(fw_context *context, fw_run *run);

/* FURROW_OK if the solver exists and holds a result, and `arguments` is true. */
fw_status fw_solver_ready(const furrow_solver *solver, const char *function, bool arguments);

#endif
