/* Values of a function for the fitter: scaled, counted, finite, and fitted one piece at a time. */
#ifndef FW_SAMPLER_H
#define FW_SAMPLER_H

#include "curve/function.h"
#include "curve/piece.h"

/* Stands for f(x_unit x) / z_unit. After a failure `status` is set and every value is 0. */
typedef struct fw_sampler {
    fw_context *context;
    const fw_function *f;
    double x_unit, z_unit;
    double accuracy;        /* wanted, before rounding noise */
    double loudest;         /* larger errors are never put down to rounding */
    double anchor, spacing; /* of the dense sample */
    size_t missed_count;
    const double *missed; /* further points to compare, rising */
    size_t calls, most_calls;
    fw_status status;
    double cosines[4 * FW_PIECE_TERMS]; /* cos(2 pi n / their number) */
} fw_sampler;

typedef struct fw_trial {
    fw_piece piece;
    double tolerance; /* the accuracy wanted here, noise included */
    double tail;      /* the size of the last terms */
    double error;     /* the largest seen, the tail included */
    bool noisy;       /* the tolerance is set by noise */
    bool full;        /* a much longer piece would need a higher degree */
} fw_trial;

static inline double fw_trial_width(const fw_trial *trial)
{
    return trial->piece.to - trial->piece.from;
}

/* The step at an end that may come from fitting this piece and a neighbour no worse. */
static inline double fw_trial_slack(const fw_trial *trial)
{
    return 6 * trial->tolerance;
}

void fw_sampler_start(fw_sampler *sampler, fw_context *context, const fw_function *f, double x_unit,
                      double z_unit);

/* Set the limit on calls for a fit that has covered this share of its span. */
void fw_sampler_allow(fw_sampler *sampler, double share_done);

/* How far inside its ends a piece is tested: a step closer than this lies on the end. */
double fw_sampler_inset(double x);

/* The width of the shortest piece near x. */
double fw_grain(double x);

/* The value at x. Where that is 0/0, the value an inset or so toward `inward`. */
double fw_sample(fw_sampler *sampler, double x, double inward);

/* Fail because the function cannot be followed near x. */
void fw_sampler_give_up(fw_sampler *sampler, double x);

/* The size of the function's own rounding errors between `from` and `to`. */
double fw_sampler_noise(fw_sampler *sampler, double from, double to);

/* Fit one piece and tell whether it is good. The dense sample is compared from `checked` on. */
bool fw_sampler_try(fw_sampler *sampler, double from, double checked, double to, fw_trial *trial);

#endif
