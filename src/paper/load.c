/* On the unperturbed surface, exp(i alpha x) times the transform of u0 is the sum over n of
 *
 *     2 pi exp(2 pi i n x) L(xi) (exp(i beta a) - exp(i beta b)) / (-2 i beta),  xi = 2 pi n -
 * alpha,
 *
 * where L is the incident field's load at some level, a is the distance to that level and b that to
 * its mirror image. The defect moves the surface in one cell only, which adds one term. */
#include "paper/load.h"

#include "base/elementary.h"
#include "paper/band.h"
#include "paper/weights.h"
#include "problem/incident.h"

#define MOST_TURNS 2e5 /* of the incident field's phase over its spectrum */

typedef struct loading {
    fw_context *context;
    const fw_paper_scene *scene;
    const fw_paper_grid *grid;
    fw_paper_band band;
    double level;
    double from, to;   /* the spectrum is negligible outside */
    fw_complex *moved; /* u0 on the perturbed surface minus u0 on the unperturbed one */
    fw_complex *load;
} loading;

static double data_sign(const fw_paper_scene *scene)
{
    return scene->example ? 1 : -1;
}

/* The waves of one interval in xi. A density is smooth only piece by piece. */
static fw_status list_waves(const loading *job, double from, double to, fw_waves *waves)
{
    const fw_complex one = {1, 0};
    const fw_curve *density = &job->scene->incident.density;
    waves->count = 0;
    if (job->scene->incident.kind != FURROW_HERGLOTZ)
        return fw_paper_band_append(&job->band, fw_max(from, job->from), fw_min(to, job->to), one,
                                    waves);
    fw_paper_band band = job->band;
    for (size_t i = 0; i < density->count; i++) {
        band.detail = 4 * FW_CURVE_DEGREE / (density->breaks[i + 1] - density->breaks[i]);
        FW_TRY(fw_paper_band_append(&band, fw_max(from, band.k * fw_sin(density->breaks[i])),
                                    fw_min(to, band.k * fw_sin(density->breaks[i + 1])), one,
                                    waves));
    }
    return FURROW_OK;
}

/* exp(i beta distance), where beta is real or imaginary. */
static fw_complex travel(fw_complex beta, double distance)
{
    if (beta.im * distance > FW_BAND_DECAY)
        return fw_c(0, 0);
    return beta.im > 0 ? fw_c(fw_exp(-beta.im * distance), 0) : fw_cis(beta.re * distance);
}

static void add_mode(const loading *job, double n, fw_waves *waves, fw_complex *load)
{
    const fw_paper_scene *scene = job->scene;
    const double scale = data_sign(scene) * (double)scene->intervals / 2; /* pi / delta */
    const fw_incidence on = {scene->k, 1, {scene->centre, job->level}};
    for (size_t q = 0; q < waves->count; q++) {
        fw_wave *wave = &waves->wave[q];
        const fw_complex density = fw_incident_load(&scene->incident, &on, wave->xi, wave->beta);
        wave->amplitude =
            fw_cdiv(fw_cscale(scale * wave->amplitude.re, fw_ctimes_i(density)), wave->beta);
    }
    for (size_t i = 0; i < job->grid->columns; i++) {
        const double z = job->grid->bottom[i];
        fw_complex sum = {0, 0};
        for (size_t q = 0; q < waves->count; q++) {
            const fw_complex direct = travel(waves->wave[q].beta, fabs(z - job->level));
            const fw_complex image =
                travel(waves->wave[q].beta, z + job->level - 2 * scene->mirror);
            sum = fw_cmadd(sum, waves->wave[q].amplitude, fw_csub(direct, image));
        }
        if (sum.re != 0 || sum.im != 0)
            load[i] = fw_cmadd(load[i], sum, fw_cis(2 * FW_PI * n * job->grid->x[i]));
    }
}

static fw_status load_interval(fw_pool *scratch, const loading *job, size_t j)
{
    const size_t intervals = job->scene->intervals;
    const size_t columns = job->grid->columns;
    const double half = fw_paper_delta(intervals) / 2;
    fw_complex *load = job->load + j * (columns + 1);
    fw_waves waves = {.pool = scratch};
    for (size_t i = 0; i < columns; i++)
        load[i] = fw_cmul(fw_conj(fw_paper_weight(intervals, j, job->grid->x[i])), job->moved[i]);
    const long last = (long)ceil(job->to / (2 * FW_PI));
    for (long n = (long)floor(job->from / (2 * FW_PI)); n <= last; n++) {
        const double xi = 2 * FW_PI * (double)n - fw_paper_alpha(intervals, j);
        FW_TRY(list_waves(job, xi - half, xi + half, &waves));
        add_mode(job, (double)n, &waves, load);
    }
    load[columns] = load[0];
    return FURROW_OK;
}

static fw_status load_step(void *data, size_t j, size_t thread)
{
    (void)thread;
    const loading *job = data;
    fw_pool scratch = {job->context, NULL};
    return fw_pool_end(&scratch, load_interval(&scratch, job, j));
}

static fw_status plan_spectrum(loading *job)
{
    const fw_paper_scene *scene = job->scene;
    const fw_incident *incident = &scene->incident;
    const fw_point origin = incident->kind == FURROW_HERGLOTZ ? (fw_point){0, 0} : incident->origin;
    job->level = incident->kind == FURROW_POINT ? origin.z : job->grid->top;
    double gap = HUGE_VAL;
    for (size_t i = 0; i < job->grid->columns; i++)
        gap = fw_min(gap, fabs(job->grid->bottom[i] - job->level));
    job->to = incident->kind == FURROW_POINT ? fw_hypot(scene->k, FW_BAND_DECAY / gap) : scene->k;
    job->from = -job->to;
    double reach = fabs(origin.x - scene->centre) + fabs(origin.z - job->level) + job->level +
                   job->grid->top - 2 * scene->mirror;
    if (incident->kind == FURROW_BEAM) {
        const double middle = scene->k * fw_sin(incident->angle * (FW_PI / 180));
        job->from = fw_max(job->from, middle - FW_BEAM_REACH / incident->waist);
        job->to = fw_min(job->to, middle + FW_BEAM_REACH / incident->waist);
        reach += 5 * incident->waist;
    }
    fw_paper_band_new(scene->k, reach, &job->band);
    if (reach * (job->to - job->from) <= MOST_TURNS)
        return FURROW_OK;
    return fw_fail(job->context, FURROW_BAD_INPUT,
                   "incident: the paper's scheme cannot take a wave whose source lies %.3g periods "
                   "from the defect" FW_PAPER_ADVICE,
                   reach);
}

static fw_status load_all(fw_pool *scratch, loading *job)
{
    const fw_paper_grid *grid = job->grid;
    const size_t count = grid->lifted_to - grid->lifted_from;
    fw_point *points = NULL;
    FW_TRY(plan_spectrum(job));
    FW_NEW(scratch, job->moved, grid->columns);
    FW_NEW_RAW(scratch, points, count);
    for (int lifted = 0; lifted < 2; lifted++) {
        for (size_t i = grid->lifted_from; i < grid->lifted_to; i++)
            points[i - grid->lifted_from] = (fw_point){job->scene->centre + grid->x[i],
                                                       grid->bottom[i] + lifted * grid->lift[i]};
        FW_TRY(fw_paper_add_known(job->context, job->scene,
                                  (2 * lifted - 1) * data_sign(job->scene), count, points,
                                  job->moved + grid->lifted_from));
    }
    const double terms = (double)job->scene->intervals * (double)grid->columns;
    return fw_parallel(job->context, job->scene->intervals, 500 * terms * (job->to - job->from),
                       load_step, job);
}

fw_status fw_paper_load(fw_context *context, const fw_paper_scene *scene, const fw_paper_grid *grid,
                        fw_complex *load)
{
    fw_pool scratch = {context, NULL};
    loading job = {.context = context, .scene = scene, .grid = grid, .load = load};
    return fw_pool_end(&scratch, load_all(&scratch, &job));
}
