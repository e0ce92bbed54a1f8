#include "adapt/outputs.h"

#include "base/elementary.h"
#include "scattering/far_field.h"
#include "scattering/field.h"
#include "scattering/power.h"

#define SAMPLES 12     /* of the field, */
#define MOST_TRIES 300 /* from this many points */
#define ROUNDING 2e-13 /* of a solve, relative to the field */
#define MOST_WEIGHED 8 /* probes that stand for all in their response to the rule in alpha */

void fw_outputs_free(void *outputs)
{
    fw_outputs *own = outputs;
    if (own)
        fw_object_free(own->solution);
    fw_object_free(own);
}

/* Irregular points over the defect's cells, or over cell 0, from the relief's foot to above the
 * top, and clear of interfaces. They are the same on every level. */
static size_t sample_points(const fw_problem *problem, const fw_plan *plan, fw_point *points)
{
    const fw_strip *strip = &plan->strip;
    const double margin = 0.2 * plan->source_radius;
    const double low = fw_max(strip->bottom, problem->survey.relief_low - 2 * margin);
    size_t count = 0;
    for (size_t i = 1; i <= MOST_TRIES && count < SAMPLES; i++) {
        /* The plastic number's inverse powers spread points most evenly over a square. */
        const double along = 0.5698402909980532 * (double)i;
        const double rise = 0.7548776662466927 * (double)i;
        const fw_point point = {strip->left +
                                    (along - floor(along)) * (double)fw_larger(strip->periods, 1),
                                low + (rise - floor(rise)) * (strip->top + margin - low)};
        if (!fw_is_solid(problem->scene.media[fw_region_at(&problem->survey, true, point, NULL)]) &&
            !(fw_interface_distance(&problem->survey, point, margin) < margin))
            points[count++] = point;
    }
    return count;
}

static bool is_on_dirichlet_wall(const fw_problem *problem, fw_point point)
{
    bool on_interface = false;
    bool by_solid = false;
    if (!problem->scene.wall.neumann)
        fw_region_at(&problem->survey, true, point, &on_interface);
    for (int i = 0; on_interface && i < 9; i++) {
        const int across = i % 3 - 1;
        const int up = i / 3 - 1;
        const fw_point beside = {point.x + 10 * FW_CONTACT * across,
                                 point.z + 10 * FW_CONTACT * up};
        by_solid |=
            fw_is_solid(problem->scene.media[fw_region_at(&problem->survey, true, beside, NULL)]);
    }
    return by_solid;
}

/* A group of the first `rows` points. The values at all of them are left in *values. */
static fw_status read_points(fw_outputs *own, size_t count, const fw_point *points, size_t rows,
                             size_t group, fw_complex **values)
{
    FW_NEW_RAW(&own->pool, *values, count);
    if (count)
        FW_TRY(fw_solution_field(own->solution, (fw_quantity){0}, count, points, *values));
    for (size_t i = 0; i < rows; i++)
        if (is_on_dirichlet_wall(own->solution->problem, points[i]))
            (*values)[i] = fw_c(0, 0);
    return fw_rows_of_values(&own->pool, rows, *values, own->groups + group);
}

static fw_status read_probes(fw_outputs *own)
{
    const fw_problem *problem = own->solution->problem;
    const size_t probes = problem->probe_count;
    fw_point *points = NULL;
    fw_complex *values = NULL;
    FW_NEW_RAW(&own->pool, points, probes + FW_MOST_WITNESSES);
    for (size_t i = 0; i < probes; i++)
        points[i] = problem->probes[i];
    own->witness_count =
        fw_place_witnesses(problem, &own->solution->discrete->plan, points + probes);
    FW_TRY(read_points(own, probes + own->witness_count, points, probes, FURROW_PROBES, &values));
    for (size_t i = 0; i < own->witness_count; i++)
        own->witnesses[i] = values[probes + i];
    fw_free(values);
    fw_free(points);
    return FURROW_OK;
}

static double field_at_defect(const fw_solution *solution)
{
    double size = 0;
    for (size_t i = 0; solution->defect && i < solution->discrete->defect.size; i++)
        size = fw_max(size, fw_cnorm(solution->defect[i]));
    return sqrt(size);
}

/* What the defect adds to a plane wave is the difference of two fields of this size. */
static double background_size(const fw_solution *solution)
{
    return solution->bloch_wave ? field_at_defect(solution) : 0;
}

static fw_status read_far_field(fw_outputs *own, fw_way way, size_t count, const double *angles)
{
    const size_t group = way == FW_UP ? FURROW_FAR_FIELD : FURROW_FAR_FIELD_BELOW;
    fw_complex *values = NULL;
    FW_NEW_RAW(&own->pool, values, count);
    FW_TRY(
        fw_solution_far_field(own->solution, way, count, angles, values, own->unresolved + group));
    FW_TRY(fw_rows_of_values(&own->pool, count, values, own->groups + group));
    own->rounding[group] = ROUNDING * background_size(own->solution);
    fw_free(values);
    return FURROW_OK;
}

static fw_status make_rows(fw_outputs *own, size_t group, size_t count, furrow_item **items)
{
    FW_NEW(&own->pool, *items, count);
    own->groups[group] = (fw_rows){count, *items};
    return FURROW_OK;
}

static fw_status read_detectors(fw_outputs *own)
{
    const fw_problem *problem = own->solution->problem;
    furrow_item *items = NULL;
    FW_TRY(make_rows(own, FURROW_DETECTORS, problem->detector_count, &items));
    FW_NEW_RAW(&own->pool, own->fluxes, problem->detector_count);
    for (size_t i = 0; i < problem->detector_count; i++) {
        FW_TRY(fw_detector_flux(own->solution, problem->detectors[i], own->fluxes + i));
        items[i].power = own->fluxes[i].moments[0];
        own->rounding[FURROW_DETECTORS] =
            fw_max(own->rounding[FURROW_DETECTORS], ROUNDING * own->fluxes[i].gross);
    }
    return FURROW_OK;
}

/* The sum, each region of the grating but the cover, and the walls. */
static fw_status read_absorbed(fw_outputs *own)
{
    const fw_scene *scene = &own->solution->problem->scene;
    const size_t walls = fw_region_count(scene);
    size_t regions = fw_substrate(scene) + 1;
    double *shares = NULL;
    furrow_item *items = NULL;
    for (size_t i = 0; i < scene->body_count; i++)
        regions += scene->bodies[i].repeats;
    FW_NEW_RAW(&own->pool, shares, walls + 1);
    FW_TRY(make_rows(own, FURROW_ABSORBED, regions + 1, &items));
    FW_TRY(fw_absorbed_shares(own->solution, shares));
    for (size_t i = 1; i <= regions; i++) {
        items[i].power = shares[i < regions ? i : walls];
        items[0].power += items[i].power;
    }
    return FURROW_OK;
}

static fw_status read_cross_section(fw_outputs *own)
{
    const double unit = fw_unit_flux(&own->solution->problem->scene);
    const double faintest = ROUNDING * background_size(own->solution);
    furrow_item *items = NULL;
    fw_powers powers;
    FW_TRY(make_rows(own, FURROW_CROSS_SECTION, 3, &items));
    FW_TRY(fw_spectral_powers(own->solution, false, &powers));
    items[0].power = powers.radiated[FW_UP] / unit;
    items[1].power = powers.radiated[FW_DOWN] / unit;
    items[2].power = powers.guided / unit;
    if (powers.leaking > 0)
        own->leaking =
            powers.leaking / fw_max(fw_max(powers.radiated[FW_UP], powers.radiated[FW_DOWN]),
                                    fw_max(powers.guided, powers.leaking));
    own->rounding[FURROW_CROSS_SECTION] =
        2 * faintest * sqrt(fabs(items[0].power + items[1].power + items[2].power));
    return FURROW_OK;
}

static fw_status read_out(const fw_problem *problem, fw_outputs *own)
{
    for (size_t way = 0; way < FW_WAYS; way++) {
        fw_rows *rows = own->groups + (way == FW_UP ? FURROW_ORDERS : FURROW_TRANSMITTED);
        FW_TRY(
            fw_solution_orders(&own->pool, own->solution, (fw_way)way, &rows->count, &rows->items));
    }
    FW_TRY(read_probes(own));
    FW_TRY(read_far_field(own, FW_UP, problem->angle_count, problem->angles));
    FW_TRY(read_far_field(own, FW_DOWN, problem->below_count, problem->angles_below));
    FW_TRY(read_detectors(own));
    if (problem->has_materials && problem->incident.kind == FURROW_PLANE)
        FW_TRY(read_absorbed(own));
    if (problem->cross_section)
        FW_TRY(read_cross_section(own));
    size_t asked = 0;
    for (size_t group = 0; group < FW_GROUPS; group++)
        asked += own->groups[group].count;
    fw_point points[SAMPLES];
    const size_t samples = problem->check_field || !asked
                               ? sample_points(problem, &own->solution->discrete->plan, points)
                               : 0;
    fw_complex *values = NULL;
    return read_points(own, samples, points, samples, FW_FIELD_SAMPLES, &values);
}

/* About the error of the field that would change a group by its own size. */
static double amplitude_of(const fw_outputs *own, size_t group)
{
    double size = 0;
    double gross = 0;
    for (size_t i = 0; i < own->groups[group].count; i++) {
        size = fw_max(size, fw_cabs(fw_judged_value(own->groups + group, group, i)));
        gross = group == FURROW_DETECTORS ? fw_max(gross, own->fluxes[i].gross) : size;
    }
    return fw_holds_power(group) && size > 0 ? size / sqrt(gross) : size;
}

/* The residual of GMRES is relative to the brightest place. Behind a metal, say, two levels could
 * stop after the same step with the same large error. */
static double dimness_of(const fw_outputs *own)
{
    const double field = field_at_defect(own->solution);
    double least = 1;
    for (size_t group = 0; group < FW_JUDGED_GROUPS; group++) {
        const double amplitude = fw_is_of_grating(group) ? 0 : amplitude_of(own, group);
        least = amplitude > 0 && amplitude < least * field ? amplitude / field : least;
    }
    return least;
}

fw_status fw_outputs_new(fw_discretisation *discrete, const fw_problem *problem, double dimness,
                         fw_outputs **outputs)
{
    FW_GOT(*outputs = fw_object_new(discrete->pool.context, sizeof **outputs));
    FW_TRY(fw_solution_new(discrete, problem, dimness, &(*outputs)->solution));
    FW_TRY(read_out(problem, *outputs));
    (*outputs)->dimness = dimness_of(*outputs);
    return FURROW_OK;
}

static fw_status weigh_rule(fw_pool *scratch, fw_outputs *own)
{
    const fw_problem *problem = own->solution->problem;
    const size_t stride = problem->probe_count / MOST_WEIGHED + 1;
    fw_point points[MOST_WEIGHED];
    fw_complex values[MOST_WEIGHED];
    fw_solution *tail = NULL;
    size_t count = 0;
    for (size_t i = 0; i < problem->probe_count; i += stride) {
        const fw_part part = fw_part_at(own->solution->discrete, problem->probes[i]);
        if (part == FW_IN_MESH || part >= FW_OUTSIDE)
            points[count++] = problem->probes[i];
    }
    if (count == 0 || own->solution->spectrum_count == 0)
        return FURROW_OK;
    FW_TRY(fw_solution_tail(scratch, own->solution, &tail));
    FW_TRY(fw_solution_field(tail, (fw_quantity){0}, count, points, values));
    for (size_t i = 0; i < count; i++)
        own->unresolved[FURROW_PROBES] =
            fw_max(own->unresolved[FURROW_PROBES], FW_REST_OF_SERIES * fw_cabs(values[i]));
    return FURROW_OK;
}

fw_status fw_outputs_weigh_rule(fw_outputs *outputs)
{
    fw_pool scratch = {outputs->pool.context, NULL};
    return fw_pool_end(&scratch, weigh_rule(&scratch, outputs));
}

static fw_status field(void *state, size_t count, const fw_point *points, fw_complex *values)
{
    return fw_solution_field(((const fw_outputs *)state)->solution, (fw_quantity){0}, count, points,
                             values);
}

static fw_status grid(void *state, size_t nx, const double *x, size_t nz, const double *z,
                      fw_complex *values)
{
    return fw_solution_grid(((const fw_outputs *)state)->solution, nx, x, nz, z, values);
}

static fw_status far_field(void *state, fw_way way, size_t count, const double *angles,
                           fw_complex *values)
{
    return fw_solution_far_field(((const fw_outputs *)state)->solution, way, count, angles, values,
                                 NULL);
}

/* The shares of a plane wave that leave in its orders or are absorbed. */
static double accounted(const fw_outputs *outputs)
{
    const fw_rows *absorbed = outputs->groups + FURROW_ABSORBED;
    double sum = absorbed->count ? absorbed->items->power : 0;
    for (size_t group = 0; group < FW_GROUPS; group++)
        for (size_t i = 0; i < outputs->groups[group].count; i++)
            sum += outputs->groups[group].items[i].efficiency;
    return sum;
}

fw_status fw_outputs_publish(fw_outputs *outputs, fw_result *result)
{
    static const fw_result_methods methods = {field, grid, far_field, fw_outputs_free};
    const fw_solution *solution = outputs->solution;
    const fw_discretisation *discrete = solution->discrete;
    const fw_half_space *below = discrete->halves + FW_DOWN;
    result->methods = &methods;
    result->state = outputs;
    for (size_t group = 0; group < FW_GROUPS; group++)
        result->groups[group] = outputs->groups[group];
    result->mesh = discrete->spaces[fw_defect_cells(discrete) > 0].mesh;
    result->top = discrete->plan.strip.top;
    result->faces[FW_UP] = discrete->halves[FW_UP].face;
    result->faces[FW_DOWN] =
        discrete->plan.strip.open_below && !below->closed ? below->face : -HUGE_VAL;
    result->residual = solution->iteration.residual;
    result->unknowns = discrete->unknowns;
    result->degree = discrete->element.degree;
    result->iterations = solution->iteration.iterations;
    result->bloch_points = solution->bloch_wave != NULL;
    for (size_t i = 0; i < solution->spectrum_count; i++)
        result->bloch_points = fw_larger(result->bloch_points, 2 * solution->spectra[i].count *
                                                                   discrete->rule.basis.count);
    return fw_energy_balance(solution, accounted(outputs), &result->energy_balance,
                             &result->guided_share);
}
