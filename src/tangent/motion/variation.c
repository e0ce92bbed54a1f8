#include "tangent/motion/variation.h"

#include "base/elementary.h"

/* The inputs should change by about this in a step: its square is the error of a difference, and
 * the 1e-13 to which curves are fitted is small beside it. */
#define CHANGE 3e-6
#define MOST_PHASE 1e-3 /* radians in a step, of an incident field in closed form */
#define LEAST_CHANGE 2e-8
#define NOISE 3e-12   /* in the bend of a smooth input */
#define STRAIGHT 3e-5 /* of bend to change: up to this no kink is looked for */
#define SMOOTH 1e-3   /* and up to this the error of a smooth input's rate is below 1e-6 */
#define SHRINK 8.
#define MOST_TRIES 9

#define WATCH(kind, scale, member)                                                                 \
    kind(&own->steps, scale, own->base->member, own->varied[0].member, own->varied[1].member)

fw_dual fw_moving_stiffness(const fw_variation *variation, size_t region)
{
    return (fw_dual){variation->base->scene.media[region].a, variation->media[region].a};
}

fw_dual fw_moving_mass(const fw_variation *variation, size_t region)
{
    const fw_scene *scene = &variation->base->scene;
    return fw_dmul(fw_dreal(scene->k * scene->k, 2 * scene->k * variation->k),
                   (fw_dual){scene->media[region].b, variation->media[region].b});
}

fw_dual fw_moving_wavenumber(const fw_variation *variation, size_t region)
{
    const fw_complex k = fw_wavenumber(&variation->base->scene, region);
    if (fw_is_zero(k))
        return fw_dreal(0, 0);
    const fw_dual square =
        fw_ddiv(fw_moving_mass(variation, region), fw_moving_stiffness(variation, region));
    return (fw_dual){k, fw_cdiv(square.rate, fw_cscale(2, k))};
}

fw_dual fw_moving_wall(const fw_variation *variation, fw_dual a)
{
    const fw_dual admittance = {variation->base->scene.wall.admittance, variation->admittance};
    return fw_dmul(fw_dtimes_i(fw_moving_wavenumber(variation, 0)), fw_dmul(a, admittance));
}

double fw_stratum_rate(const fw_variation *variation, double z)
{
    const fw_survey *survey = &variation->base->survey;
    for (size_t i = 0; i < survey->stratum_count; i++)
        if (fabs(survey->strata[i].z - z) <= FW_CONTACT / 2 + 1e-14 * fabs(z))
            return variation->strata[i];
    return 0;
}

bool fw_leaves_interface(const fw_variation *variation, fw_point point, fw_point first,
                         fw_point second)
{
    const double near = fw_max(1e-4 * variation->steps.change, FW_CONTACT);
    bool on_interface = false;
    fw_region_at(&variation->base->survey, true, point, &on_interface);
    return on_interface &&
           (fw_interface_distance(&variation->varied[0].survey, first, 2 * near) > near ||
            fw_interface_distance(&variation->varied[1].survey, second, 2 * near) > near);
}

static fw_obstacle compare_structure(const fw_problem *base, const fw_strip *strip,
                                     const fw_problem *other)
{
    const fw_scene *one = &base->scene, *two = &other->scene;
    const fw_survey *survey = &other->survey;
    if (one->layer_count != two->layer_count || one->body_count != two->body_count ||
        one->wall.neumann != two->wall.neumann || base->probe_count != other->probe_count ||
        base->angle_count != other->angle_count || base->below_count != other->below_count ||
        base->detector_count != other->detector_count)
        return FW_TOPOLOGY;
    const size_t substrate = fw_substrate(one);
    if (fw_is_transparent(one->media[substrate]) != fw_is_transparent(two->media[substrate]))
        return FW_NEW_LOSS;
    for (size_t region = 0; region < fw_region_count(one); region++)
        if (base->survey.shows[region] &&
            fw_first_alike(one, region) != fw_first_alike(two, region))
            return FW_NEW_CONTRAST;
    if (survey->has_defect && (!strip->periods || survey->defect_from < strip->left ||
                               survey->defect_to > strip->left + (double)strip->periods))
        return FW_NEW_DEFECT;
    const bool has_relief = survey->has_defect || !survey->flat;
    return has_relief &&
                   (survey->relief_high > strip->top - FW_FURTHEST_MOVE ||
                    (strip->open_below && survey->relief_low < strip->bottom + FW_FURTHEST_MOVE))
               ? FW_NEW_RELIEF
               : FW_SMOOTH;
}

static void watch_media(fw_variation *own)
{
    const fw_scene *scene = &own->base->scene;
    own->k = WATCH(fw_watch, scene->k, scene.k);
    own->admittance =
        WATCH(fw_watch_complex, 1 + fw_cabs(scene->wall.admittance), scene.wall.admittance);
    own->grating_changes = own->k != 0 || !fw_is_zero(own->admittance);
    own->loss_changes = own->admittance.re != 0;
    for (size_t i = 0; i < fw_region_count(scene); i++) {
        fw_medium *rate = own->media + i;
        rate->a = WATCH(fw_watch_complex, fw_cabs(scene->media[i].a), scene.media[i].a);
        rate->b = WATCH(fw_watch_complex, fw_cabs(scene->media[i].b), scene.media[i].b);
        if (i <= fw_substrate(scene) || scene->bodies[i - fw_substrate(scene) - 1].repeats) {
            own->grating_changes |= !fw_is_zero(rate->a) || !fw_is_zero(rate->b);
            own->loss_changes |= fw_is_lossy(*rate);
        }
    }
}

/* The height of the nearest stratum between the same regions. */
static double counterpart(const fw_survey *survey, const fw_stratum *stratum)
{
    double z = HUGE_VAL;
    for (const fw_stratum *s = survey->strata; s < survey->strata + survey->stratum_count; s++)
        if (s->above == stratum->above && s->below == stratum->below &&
            fabs(s->z - stratum->z) < fabs(z - stratum->z))
            z = s->z;
    return z;
}

static bool watch_strata(fw_variation *own)
{
    const fw_survey *survey = &own->base->survey;
    for (size_t i = 0; i < survey->stratum_count; i++) {
        const double z = survey->strata[i].z;
        if (z < own->strip->top - FW_CONTACT && z > own->strip->bottom + FW_CONTACT)
            continue;
        const double first = counterpart(&own->varied[0].survey, survey->strata + i);
        const double second = counterpart(&own->varied[1].survey, survey->strata + i);
        if (fabs(first - z) + fabs(second - z) > FW_FURTHEST_MOVE * (1 + fabs(z)))
            return false;
        own->strata[i] = fw_watch(&own->steps, 1 + fabs(z), z, first, second);
    }
    return true;
}

static double size_of(fw_point point)
{
    return 1 + fabs(point.x) + fabs(point.z);
}

/* Returns how far from the origin the incident field is wanted. */
static double watch_requests(fw_variation *own)
{
    const fw_problem *base = own->base;
    double reach = 1 + fabs(base->survey.lowest) + fabs(base->survey.highest);
    own->period = WATCH(fw_watch, base->period, period);
    for (size_t i = 0; i < base->probe_count; i++) {
        WATCH(fw_watch_point, size_of(base->probes[i]), probes[i]);
        reach = fw_max(reach, size_of(base->probes[i]));
    }
    for (size_t i = 0; i < base->detector_count; i++) {
        const double size = size_of(base->detectors[i].from) + size_of(base->detectors[i].to);
        WATCH(fw_watch_point, size, detectors[i].from);
        WATCH(fw_watch_point, size, detectors[i].to);
        reach = fw_max(reach, size);
    }
    for (size_t i = 0; i < base->angle_count; i++)
        WATCH(fw_watch, 180 / FW_PI, angles[i]);
    for (size_t i = 0; i < base->below_count; i++)
        WATCH(fw_watch, 180 / FW_PI, angles_below[i]);
    return reach + size_of(base->incident.origin) + base->incident.waist;
}

/* Returns whether the density has a jump that moves in xi. */
static bool watch_density(fw_variation *own)
{
    const fw_curve *density = &own->base->incident.density;
    const fw_curve *others[2] = {&own->varied[0].incident.density,
                                 &own->varied[1].incident.density};
    double low = 0, high = 0;
    fw_curve_range(density, &low, &high);
    const double scale = fw_max(high, -low);
    bool jumps = false;
    own->incident_changes |= !fw_curve_equal(density, others[0]);
    for (size_t i = 0; i < density->count; i++) {
        const double start = density->breaks[i];
        const double x = start + 0.381966 * (density->breaks[i + 1] - start);
        fw_watch(&own->steps, scale, fw_curve_value(density, x, NULL),
                 fw_curve_value(others[0], x, NULL), fw_curve_value(others[1], x, NULL));
        if (i == 0 || fabs(fw_curve_piece(density, i - 1, 1, NULL) -
                           fw_curve_piece(density, i, -1, NULL)) < 1e-9 * scale)
            continue;
        const size_t piece = fw_curve_find(others[0], start + 1e-12);
        jumps |= fabs(others[0]->breaks[piece] - start) > 1e-12 || own->k != 0 ||
                 !fw_is_zero(fw_moving_wavenumber(own, 0).rate) ||
                 !fw_is_zero(fw_moving_wavenumber(own, fw_substrate(&own->base->scene)).rate);
    }
    return jumps;
}

static fw_obstacle watch_incident(fw_variation *own)
{
    const fw_incident *incident = &own->base->incident;
    own->angle = WATCH(fw_watch, 180 / FW_PI, incident.angle);
    own->origin = WATCH(fw_watch_point, size_of(incident->origin), incident.origin);
    own->incident_changes = WATCH(fw_watch, incident->waist, incident.waist) != 0 ||
                            own->angle != 0 || own->origin.x != 0 || own->origin.z != 0;
    if (incident->kind == FURROW_HERGLOTZ && watch_density(own))
        return FW_DENSITY_JUMP;
    return incident->kind == FURROW_POINT &&
                   fw_leaves_interface(own, incident->origin, own->varied[0].incident.origin,
                                       own->varied[1].incident.origin)
               ? FW_SOURCE_CROSSES
               : FW_SMOOTH;
}

/* *wanted gets the change that a step should make. */
static fw_status compare(fw_pool *pool, fw_variation *own, double *wanted)
{
    const fw_scene *const scenes[3] = {&own->base->scene, &own->varied[0].scene,
                                       &own->varied[1].scene};
    for (size_t i = 0; i < 2 && !own->obstacle; i++)
        own->obstacle = compare_structure(own->base, own->strip, own->varied + i);
    if (own->obstacle)
        return FURROW_OK;
    FW_NEW(pool, own->media, fw_region_count(scenes[0]));
    FW_NEW(pool, own->strata, own->base->survey.stratum_count);
    watch_media(own);
    for (size_t i = 0; i < (own->strip->periods ? 2U : 1U); i++)
        FW_TRY(fw_curve_motion_new(pool, scenes, own->strip, i, &own->steps, own->curves + i));
    own->grating_changes |= own->curves[0].moves;
    const double reach = watch_requests(own);
    own->obstacle = own->curves[0].torn || own->curves[1].torn || !watch_strata(own)
                        ? FW_TOPOLOGY
                        : watch_incident(own);
    const fw_dual k = fw_moving_wavenumber(own, 0);
    const double phase = k.value.re * (own->incident_changes || k.rate.re != 0 ? reach : 1);
    *wanted = fw_min(CHANGE, fw_max(MOST_PHASE / phase, LEAST_CHANGE));
    return FURROW_OK;
}

/* Where the case refuses one side, both steps go to the other. */
static fw_status take_steps(fw_pool *pool, const fw_parameter *parameter, double h,
                            fw_variation *own)
{
    static const double factors[] = {1, -1, 2, -2};
    size_t count = 0;
    fw_status status = FURROW_OK;
    for (size_t i = 0; i < 4 && count < 2; i++) {
        const double value = parameter->value + factors[i] * h;
        own->steps.step[count] = value - parameter->value;
        status = parameter->vary(parameter->user, value, pool, own->varied + count);
        FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
        count += status == FURROW_OK;
    }
    return status;
}

/* What the earlier tries have shown. */
typedef struct search {
    size_t growths, shrinks;
    fw_obstacle met; /* by a longer step */
    double bend;     /* of the last try, if that was too much; else 0 */
} search;

/* The factor for the next step, or 1 to stop. A smooth input's bend falls as the step's square,
 * and a kink's as the step. */
static double next_factor(search *state, fw_variation *own, double wanted)
{
    const fw_steps *steps = &own->steps;
    const double before = state->bend;
    state->bend = 0;
    /* So short a step hides a new gap or sliver within the distance at which curves count as
     * touching. */
    if (state->met && !own->obstacle && steps->change < LEAST_CHANGE) {
        own->obstacle = state->met;
        return 1;
    }
    state->met = own->obstacle ? own->obstacle : state->met;
    if (own->obstacle)
        return state->shrinks++ < (state->growths ? 3U : 2U) ? 1 / (2 * SHRINK) : 1;
    if (steps->change > 4 * wanted) {
        state->shrinks++;
        return wanted / steps->change;
    }
    if (steps->change < wanted / 100 && !state->shrinks && state->growths < 3) {
        state->growths++;
        return wanted / fw_max(steps->change, wanted / 300);
    }
    if (steps->bend <= STRAIGHT * steps->change + NOISE)
        return 1;
    if (before > 0 && steps->bend > before / (2 * SHRINK)) {
        own->obstacle = FW_KINK;
        return 1;
    }
    if (before > 0 && steps->bend <= SMOOTH * steps->change)
        return 1;
    state->bend = steps->bend;
    state->shrinks++;
    return 1 / SHRINK;
}

fw_status fw_variation_new(fw_pool *pool, const fw_problem *problem, const fw_strip *strip,
                           const fw_parameter *parameter, fw_variation *variation)
{
    double h =
        CHANGE * (parameter->value != 0 ? fabs(parameter->value) : fw_min(problem->period, 1));
    search state = {0};
    for (size_t i = 0; i < MOST_TRIES; i++) {
        double wanted = CHANGE;
        fw_pool_clear(pool);
        *variation = (fw_variation){.base = problem, .strip = strip};
        const fw_status status = take_steps(pool, parameter, h, variation);
        if (status == FURROW_BAD_INPUT && state.growths && state.shrinks++ < 3) {
            h /= 300;
            continue;
        }
        FW_TRY(status);
        FW_TRY(compare(pool, variation, &wanted));
        const double factor = next_factor(&state, variation, wanted);
        if (factor == 1)
            return FURROW_OK;
        h *= factor;
    }
    variation->obstacle = variation->obstacle ? variation->obstacle : FW_KINK;
    return FURROW_OK;
}
