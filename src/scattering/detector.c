#include "scattering/detector.h"

#include "base/elementary.h"
#include "base/quadrature.h"
#include "problem/transect.h"
#include "scattering/field.h"

#define NODES 20         /* of the Gauss rule on a span */
#define FIRST_PHASE 5.   /* the most radians of a medium's wave in a span at the start */
#define MOST_ROUNDS 45   /* of halving, which closes in on a corner or a source */
#define MOST_HALVED 2000 /* spans in one round */

/* A part of the detector, in shares of its length. */
typedef struct span {
    double from, to;
    fw_flux flux;
    double error;
} span;

typedef struct integral {
    fw_pool *scratch;
    const fw_solution *solution;
    fw_detector detector;
    double nodes[NODES], weights[NODES];
    double last[NODES][2]; /* the two highest Legendre polynomials at the nodes */
    size_t count, capacity;
    span *spans; /* those that are not settled */
    fw_flux settled;
} integral;

static fw_point point_at(const integral *job, double share)
{
    return fw_between(job->detector.from, job->detector.to, share);
}

static fw_status add_spans(integral *job, double from, double to, size_t parts)
{
    FW_GROW(job->scratch, job->spans, job->capacity, job->count + parts);
    for (size_t i = 0; i < parts; i++)
        job->spans[job->count++] =
            (span){.from = from + (to - from) * (double)i / (double)parts,
                   .to = from + (to - from) * (double)(i + 1) / (double)parts};
    return FURROW_OK;
}

/* Cut at the interfaces, and leave out the solids. */
static fw_status first_spans(integral *job)
{
    const fw_problem *problem = job->solution->problem;
    const double length = fw_distance(job->detector.from, job->detector.to);
    size_t count = 0;
    double *shares = NULL;
    FW_TRY(fw_crossings(job->scratch, &problem->survey, job->detector.from, job->detector.to,
                        &count, &shares));
    for (size_t i = 0; i <= count; i++) {
        const double from = i ? shares[i - 1] : 0;
        const double to = i < count ? shares[i] : 1;
        const size_t region =
            fw_region_at(&problem->survey, true, point_at(job, (from + to) / 2), NULL);
        const fw_complex k = fw_wavenumber(&problem->scene, region);
        const double rate = fw_max(k.re - k.im, fw_wavenumber(&problem->scene, 0).re);
        if (!fw_is_solid(problem->scene.media[region]))
            FW_TRY(
                add_spans(job, from, to, 1 + (size_t)((to - from) * length * rate / FIRST_PHASE)));
    }
    return FURROW_OK;
}

static void sum_span(const integral *job, const fw_complex *values, const fw_complex *fluxes,
                     span *own)
{
    double tails[2] = {0, 0};
    for (size_t q = 0; q < NODES; q++) {
        const double weight = job->weights[q] * (own->to - own->from) / 2;
        const double power = weight * fw_cmul(fw_conj(values[q]), fluxes[q]).im;
        const double share = own->from + (own->to - own->from) * (1 + job->nodes[q]) / 2;
        const double s = 2 * share - 1;
        const fw_complex turn = fw_cis(2 * FW_PI * point_at(job, share).x);
        const double factors[FW_MOMENTS] = {1, s, (3 * s * s - 1) / 2, turn.re, turn.im};
        for (size_t n = 0; n < FW_MOMENTS; n++)
            own->flux.moments[n] += power * factors[n];
        own->flux.gross += weight * fw_cabs(values[q]) * fw_cabs(fluxes[q]);
        tails[0] += power * job->last[q][0];
        tails[1] += power * job->last[q][1];
    }
    own->error = fabs(tails[0]) + fabs(tails[1]);
}

static fw_status sum_spans(fw_pool *scratch, const integral *job)
{
    const fw_detector line = job->detector;
    const fw_quantity flux = {.flux = true,
                              .normal = {line.to.z - line.from.z, line.from.x - line.to.x}};
    const size_t count = job->count * NODES;
    fw_point *points = NULL;
    fw_complex *values = NULL;
    FW_NEW_RAW(scratch, points, count);
    FW_NEW_RAW(scratch, values, 2 * count);
    for (size_t i = 0; i < count; i++) {
        const span *own = job->spans + i / NODES;
        points[i] =
            point_at(job, own->from + (own->to - own->from) * (1 + job->nodes[i % NODES]) / 2);
    }
    FW_TRY(fw_solution_field(job->solution, (fw_quantity){0}, count, points, values));
    FW_TRY(fw_solution_field(job->solution, flux, count, points, values + count));
    for (size_t i = 0; i < job->count; i++)
        sum_span(job, values + i * NODES, values + count + i * NODES, job->spans + i);
    return FURROW_OK;
}

/* Settle the spans that are good, or all if this is the last round, and halve the others. */
static fw_status settle(integral *job, bool is_last)
{
    double power = job->settled.moments[0];
    double gross = job->settled.gross;
    for (size_t i = 0; i < job->count; i++) {
        power += job->spans[i].flux.moments[0];
        gross += job->spans[i].flux.gross;
    }
    const double bound =
        fw_max(0.1 * job->solution->discrete->plan.accuracy * fw_max(fabs(power), 1e-4 * gross),
               1e-14 * gross);
    span *spans = job->spans;
    const size_t count = job->count;
    job->spans = NULL;
    job->count = job->capacity = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_last && spans[i].error > bound && job->count < MOST_HALVED) {
            FW_TRY(add_spans(job, spans[i].from, spans[i].to, 2));
        } else {
            for (size_t n = 0; n < FW_MOMENTS; n++)
                job->settled.moments[n] += spans[i].flux.moments[n];
            job->settled.gross += spans[i].flux.gross;
        }
    }
    fw_free(spans);
    return FURROW_OK;
}

static fw_status integrate(integral *job)
{
    fw_gauss(NODES, job->nodes, job->weights);
    for (size_t q = 0; q < NODES; q++) {
        double legendre[NODES];
        fw_legendre(job->nodes[q], NODES, legendre);
        job->last[q][0] = legendre[NODES - 2];
        job->last[q][1] = legendre[NODES - 1];
    }
    FW_TRY(first_spans(job));
    for (size_t round = 1; job->count; round++) {
        fw_pool scratch = {job->scratch->context, NULL};
        FW_TRY(fw_pool_end(&scratch, sum_spans(&scratch, job)));
        FW_TRY(settle(job, round == MOST_ROUNDS));
    }
    return FURROW_OK;
}

fw_status fw_detector_flux(const fw_solution *solution, fw_detector detector, fw_flux *flux)
{
    const double unit = fw_unit_flux(&solution->problem->scene);
    fw_pool scratch = {solution->pool.context, NULL};
    integral job = {.scratch = &scratch, .solution = solution, .detector = detector};
    FW_TRY(fw_pool_end(&scratch, integrate(&job)));
    for (size_t n = 0; n < FW_MOMENTS; n++)
        flux->moments[n] = job.settled.moments[n] / unit;
    flux->gross = job.settled.gross / unit;
    return FURROW_OK;
}
