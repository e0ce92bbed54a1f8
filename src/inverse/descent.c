#include "inverse/descent.h"

#include "base/elementary.h"
#include "inverse/cholesky.h"
#include "inverse/smoothness.h"
#include "inverse/step.h"

#include <string.h>

/* A step that gains g variances of one residual moves the unknowns by sqrt(g) deviations. */
#define NEGLIGIBLE 1e-3
#define TOLERABLE 0.1 /* once a step has failed */

/* Of the gain that came about to the one that was promised. */
#define POOR 0.25
#define GOOD 0.7
#define NEARLY_ALL 0.9

#define CORRECTIONS 2

/* A Jacobian holds within this many reaches, if it foretells the residuals' change to
 * this share. */
#define MOST_DRIFT 0.2
#define MOST_BEND 0.02

static bool still_holds(const fw_descent *descent)
{
    const fw_iterate *best = &descent->best, *trial = &descent->trial;
    const size_t n = descent->problem.count;
    double *step = descent->problem.vectors, change = 0, miss = 0;
    for (size_t j = 0; j < n; j++)
        step[j] = trial->x[j] - best->x[j];
    for (size_t i = 0; i < descent->problem.rows; i++) {
        const double foretold = fw_dot(n, best->jacobian + i * n, step);
        const double rest = trial->residuals[i] - best->residuals[i] - foretold;
        change += foretold * foretold;
        miss += rest * rest;
    }
    return miss <= MOST_BEND * MOST_BEND * change && !best->missing;
}

/* The fall of the cost from the best point to the trial, without a new Jacobian. */
static double fall_to_trial(fw_descent *descent)
{
    const fw_squares *problem = &descent->problem;
    fw_iterate *trial = &descent->trial;
    trial->squares = fw_dot(problem->rows, trial->residuals, trial->residuals);
    return fw_cost(problem, &descent->best) - fw_cost(problem, trial);
}

static void lend_jacobian(fw_descent *descent)
{
    memcpy(descent->trial.jacobian, descent->best.jacobian,
           descent->problem.rows * descent->problem.count * sizeof(double));
}

/* A straight step leaves a curved valley. A short one from its end, with the same Jacobian, leads
 * back down (a second-order correction). If that fails, only the trial's x is restored. */
static fw_status correct(fw_descent *descent, double radius, double *fall)
{
    const fw_squares *problem = &descent->problem;
    fw_iterate *trial = &descent->trial;
    double *other = problem->vectors + 2 * problem->count;
    lend_jacobian(descent);
    fw_summarise(problem, &descent->best, trial);
    fw_damped_step(problem, trial, radius, other);
    for (size_t j = 0; j < problem->count; j++) {
        const double old = trial->x[j];
        trial->x[j] = other[j];
        other[j] = old;
    }
    const fw_status status = descent->evaluate(descent->user, trial, false);
    FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
    if (status == FURROW_OK && fall_to_trial(descent) > *fall)
        *fall = fall_to_trial(descent);
    else
        memcpy(trial->x, other, problem->count * sizeof *other);
    return FURROW_OK;
}

/* Evaluate the trial and give the fall of the cost. If there is one, summarise the trial too. */
static fw_status try_step(fw_descent *descent, fw_stride stride, double *gain)
{
    FW_TRY(descent->evaluate(descent->user, &descent->trial, !descent->is_thrifty));
    double fall = fall_to_trial(descent), before = -HUGE_VAL;
    bool keeps =
        descent->is_thrifty && descent->drift + stride.length <= MOST_DRIFT && still_holds(descent);
    for (int i = 0;
         descent->is_thrifty && i < CORRECTIONS && fall > before && fall < NEARLY_ALL * stride.gain;
         i++) {
        before = fall;
        keeps = false;
        FW_TRY(correct(descent, stride.length / 3, &fall));
    }
    if (fall > 0) {
        if (keeps)
            lend_jacobian(descent);
        else if (descent->is_thrifty)
            FW_TRY(descent->evaluate(descent->user, &descent->trial, true));
        descent->is_stale = keeps;
        descent->drift = keeps ? descent->drift + stride.length : 0;
        fw_summarise(&descent->problem, &descent->best, &descent->trial);
    }
    *gain = fall;
    return FURROW_OK;
}

static fw_status refresh(fw_descent *descent)
{
    FW_TRY(descent->evaluate(descent->user, &descent->best, true));
    fw_summarise(&descent->problem, &descent->trial, &descent->best);
    descent->is_stale = false;
    descent->drift = 0;
    return FURROW_OK;
}

/* An unknown that took a good step at its full reach may go twice as far next time. */
static void extend_reach(const fw_descent *descent)
{
    const fw_squares *problem = &descent->problem;
    for (size_t j = 0; j < problem->count - problem->terms; j++) {
        fw_unknown *unknown = problem->unknowns + j;
        unknown->reach = fw_max(unknown->reach, 2 * fabs(descent->trial.x[j] - descent->best.x[j]));
    }
}

static fw_status accept(fw_descent *descent)
{
    const fw_iterate old = descent->best;
    descent->best = descent->trial;
    descent->trial = old;
    if (descent->problem.terms)
        fw_choose_smoothness(&descent->problem, &descent->best);
    return descent->stepped(descent->user);
}

fw_status fw_descend(fw_descent *descent)
{
    const fw_squares *problem = &descent->problem;
    const fw_iterate *best = &descent->best;
    fw_iterate *trial = &descent->trial;
    double radius = 1;
    if (problem->terms)
        fw_choose_smoothness(problem, best);
    for (size_t trials = 0;; trials++) {
        const double cost = fw_cost(problem, best);
        const double variance = (cost + best->error_squares) / (double)problem->used_rows;
        const double hope = fw_damped_step(problem, best, 1, trial->x).gain;
        const bool settled = !(hope > fw_max(NEGLIGIBLE * variance, descent->enough * cost));
        descent->ending = settled ? FW_SETTLED : FW_OUT_OF_STEPS;
        if (settled || trials == descent->most_trials)
            return FURROW_OK;
        const fw_stride stride = fw_damped_step(problem, best, radius, trial->x);
        double gain = 0;
        const fw_status status = try_step(descent, stride, &gain);
        FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
        if (!(gain > POOR * stride.gain))
            radius = stride.length / 3;
        else if (gain > GOOD * stride.gain)
            radius = fw_min(fw_max(radius, 2 * stride.length), 1);
        if (gain > 0) {
            if (gain > GOOD * stride.gain)
                extend_reach(descent);
            FW_TRY(accept(descent));
        } else if (hope <= TOLERABLE * variance + (status == FURROW_OK ? best->doubt : 0)) {
            descent->ending = FW_SETTLED;
            return FURROW_OK;
        } else if (descent->is_stale) {
            FW_TRY(refresh(descent));
        } else if (!(stride.gain > TOLERABLE * variance)) {
            descent->ending = status == FURROW_OK ? FW_STALLED : FW_BLOCKED;
            return FURROW_OK;
        }
    }
}
