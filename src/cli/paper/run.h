/* One run of one of the paper's examples. */
#ifndef CLI_PAPER_RUN_H
#define CLI_PAPER_RUN_H

#include "cli/base/session.h"
#include "cli/formats/json.h"

typedef struct paper_run {
    size_t example, bloch_points;
    double mesh_size;
    size_t preconditioner; /* a furrow_preconditioner */
    double tolerance;      /* 0 for the default */
    /* Filled in by paper_solve. */
    int solved, converged;
    size_t unknowns, nodes, iterations;
    double error, residual, seconds;
} paper_run;

/* In the order of furrow_preconditioner, and then NULL. */
extern const char *const preconditioner_names[];

/* Returns an exit code. With EXIT_OK or EXIT_NOT_CONVERGED the run is solved. */
int paper_solve(session *work, paper_run *run);

/* The published error of the same example, N and h; NaN if there is none. */
double paper_published_error(const paper_run *run);

/* The members of a run's JSON object. They leave out its time, which differs between runs. */
void paper_run_json(json *out, const paper_run *run);

#endif
