/* The rate of the power through a detector. With J = Im (conj(u) a grad u), it is the rate for a
 * line that moves with the mesh, plus what the detector's slip W against that line sweeps up: the
 * integral of (div J) W . n, and the flux of J through W at the two ends. That needs no second
 * derivative of u. */
#include "tangent/results/rates.h"

#include "base/quadrature.h"
#include "problem/transect.h"
#include "tangent/results/field.h"

#define NODES 16       /* of the Gauss rule on a span */
#define MOST_PHASE 5.  /* radians of a medium's wave in a span */
#define SHORTEST 1e-12 /* span, in periods */
#define INSET 1e-9     /* in periods, by which an end keeps to its own side of an interface */

/* A point at a share of the detector: a node of the rule, or with weight 0 the end of a stretch. */
typedef struct sample {
    double share, weight;
    double end, slide; /* -1 at a start and 1 at an end, and the rate of its share */
} sample;

typedef struct integral {
    fw_pool *scratch;
    fw_tangent *tangent;
    fw_detector line, rate;
    double length;
    double nodes[NODES], weights[NODES];
    size_t count, room;
    sample *samples;
} integral;

static fw_point point_at(const integral *job, double share)
{
    return fw_between(job->line.from, job->line.to, share);
}

static fw_status add_sample(integral *job, sample next)
{
    FW_GROW(job->scratch, job->samples, job->room, job->count + 1);
    job->samples[job->count++] = next;
    return FURROW_OK;
}

/* The velocity has a kink wherever the triangle or the part changes. */
static bool is_alongside(const integral *job, double one, double other)
{
    const fw_discretisation *discrete = job->tangent->setting.discrete;
    const fw_part part = fw_part_at(discrete, point_at(job, one));
    double cells[2];
    if (part != fw_part_at(discrete, point_at(job, other)))
        return false;
    return part != FW_IN_MESH ||
           (fw_locate_in_cells(discrete, point_at(job, one), cells).triangle ==
                fw_locate_in_cells(discrete, point_at(job, other), cells + 1).triangle &&
            cells[0] == cells[1]);
}

/* A field varies no faster than its medium's wave, and than its distance from the relief or a
 * source. */
static double longest_span(const integral *job, fw_point point)
{
    const fw_problem *problem = job->tangent->setting.solution->problem;
    const fw_survey *survey = &problem->survey;
    const fw_complex k = fw_wavenumber(&problem->scene, fw_region_at(survey, true, point, NULL));
    double longest = MOST_PHASE / fw_max(k.re - k.im, fw_wavenumber(&problem->scene, 0).re);
    if (fw_part_at(job->tangent->setting.discrete, point) != FW_IN_MESH)
        longest =
            fw_min(longest, fw_max(point.z - survey->relief_high, survey->relief_low - point.z));
    if (problem->incident.kind == FURROW_POINT)
        longest = fw_min(longest, fw_distance(point, problem->incident.origin) / 2);
    return fw_max(longest, 1e3 * SHORTEST) / job->length;
}

static fw_status add_spans(integral *job, double from, double to)
{
    const double shortest = fw_max(SHORTEST / job->length, 1e-15);
    while (to - from > 10 * shortest) {
        const double inside = from + 10 * shortest;
        double low = inside, high = fw_min(to, from + longest_span(job, point_at(job, inside)));
        if (!is_alongside(job, inside, high - shortest))
            while (high - low > shortest)
                *(is_alongside(job, inside, (low + high) / 2) ? &low : &high) = (low + high) / 2;
        for (size_t q = 0; q < NODES; q++)
            FW_TRY(add_sample(job, (sample){.share = from + (high - from) * (1 + job->nodes[q]) / 2,
                                            .weight = job->weights[q] * (high - from) / 2}));
        from = fw_max(high, inside);
    }
    return FURROW_OK;
}

/* Cut at the interfaces, and leave out the solids. shares[step] are the cuts after each step. */
static fw_status add_stretches(integral *job, size_t count, double *const shares[3])
{
    const fw_variation *variation = job->tangent->setting.variation;
    const fw_problem *problem = variation->base;
    sample start = {.end = -1};
    bool was_open = false;
    for (size_t i = 0; i <= count; i++) {
        sample end = {.share = i < count ? shares[0][i] : 1, .end = 1};
        const fw_point middle = point_at(job, (start.share + end.share) / 2);
        const bool open =
            !fw_is_solid(problem->scene.media[fw_region_at(&problem->survey, true, middle, NULL)]);
        end.slide =
            i < count ? fw_rate(&variation->steps, shares[0][i], shares[1][i], shares[2][i]) : 0;
        if (open != was_open)
            FW_TRY(add_sample(job, (sample){start.share, 0, open ? -1 : 1, start.slide}));
        if (open)
            FW_TRY(add_spans(job, start.share, end.share));
        if (open && i == count)
            FW_TRY(add_sample(job, end));
        start = end;
        was_open = open;
    }
    return FURROW_OK;
}

/* u, and a times its derivatives by x and z. */
static double rate_at(const integral *job, const sample *at, fw_medium medium,
                      const fw_complex u[3], const fw_moving_point *moving)
{
    const double k = job->tangent->setting.discrete->scene->k;
    const fw_point along = {job->line.to.x - job->line.from.x, job->line.to.z - job->line.from.z};
    const fw_point own = fw_between(job->rate.from, job->rate.to, at->share);
    const fw_point slip = {own.x + at->slide * along.x - moving->velocity.x,
                           own.z + at->slide * along.z - moving->velocity.z};
    const fw_point flow = {fw_cmul(fw_conj(u[0]), u[1]).im, fw_cmul(fw_conj(u[0]), u[2]).im};
    if (at->weight == 0)
        return at->end * (flow.x * slip.z - flow.z * slip.x);
    const fw_point turning = {along.x * moving->by_x.x + along.z * moving->by_z.x,
                              along.x * moving->by_x.z + along.z * moving->by_z.z};
    const fw_dual flux = {fw_caxpy(fw_cscale(along.z, u[1]), -along.x, u[2]), moving->flux};
    const double divergence = medium.a.im * (fw_cnorm(u[1]) + fw_cnorm(u[2])) / fw_cnorm(medium.a) -
                              k * k * medium.b.im * fw_cnorm(u[0]);
    return at->weight *
           (fw_dmul(fw_dconj((fw_dual){u[0], moving->value}), flux).rate.im + flow.x * turning.z -
            flow.z * turning.x + divergence * (slip.x * along.z - slip.z * along.x));
}

static fw_status integrate(const integral *job, size_t detector, double *rate)
{
    const fw_setting *setting = &job->tangent->setting;
    const size_t count = job->count;
    const fw_point normal = {job->line.to.z - job->line.from.z, job->line.from.x - job->line.to.x};
    fw_point *points = NULL;
    const fw_complex *field = NULL;
    FW_NEW_RAW(job->scratch, points, count);
    for (size_t i = 0; i < count; i++)
        points[i] =
            point_at(job, job->samples[i].share - job->samples[i].end * INSET / job->length);
    fw_point_set set = {.count = count, .points = points, .normal = &normal};
    FW_NEW_RAW(job->scratch, set.moving, count);
    FW_TRY(fw_tangent_field(job->tangent, &set));
    FW_TRY(fw_field_and_fluxes(setting->memo, 1 + detector, count, points, &field));
    for (size_t i = 0; i < count; i++) {
        const fw_complex u[3] = {field[i], field[count + i], field[2 * count + i]};
        const fw_medium medium = fw_medium_read_at(setting->discrete, points[i]);
        if (!fw_is_solid(medium))
            *rate += rate_at(job, job->samples + i, medium, u, set.moving + i);
    }
    return FURROW_OK;
}

fw_status fw_detector_rate(fw_pool *scratch, fw_tangent *tangent, size_t detector, double power,
                           double *rate)
{
    const fw_variation *variation = tangent->setting.variation;
    const fw_problem *const problems[3] = {variation->base, variation->varied,
                                           variation->varied + 1};
    integral job = {.scratch = scratch,
                    .tangent = tangent,
                    .line = problems[0]->detectors[detector],
                    .rate = {FW_RATE_OF(fw_point_rate, variation, detectors[detector].from),
                             FW_RATE_OF(fw_point_rate, variation, detectors[detector].to)}};
    size_t counts[3];
    double *shares[3];
    for (size_t i = 0; i < 3; i++) {
        const fw_detector line = problems[i]->detectors[detector];
        FW_TRY(fw_crossings(scratch, &problems[i]->survey, line.from, line.to, counts + i,
                            shares + i));
    }
    const fw_detector first = problems[1]->detectors[detector],
                      second = problems[2]->detectors[detector];
    if (counts[1] != counts[0] || counts[2] != counts[0] ||
        fw_leaves_interface(variation, job.line.from, first.from, second.from) ||
        fw_leaves_interface(variation, job.line.to, first.to, second.to)) {
        *rate = fw_no_rate(tangent, FW_POINT_CROSSES);
        return FURROW_OK;
    }
    const fw_dual unit =
        fw_dmul(fw_moving_stiffness(variation, 0), fw_moving_wavenumber(variation, 0));
    job.length = fw_distance(job.line.from, job.line.to);
    fw_gauss(NODES, job.nodes, job.weights);
    *rate = -power * unit.rate.re;
    FW_TRY(add_stretches(&job, counts[0], shares));
    FW_TRY(integrate(&job, detector, rate));
    *rate /= unit.value.re;
    return FURROW_OK;
}
