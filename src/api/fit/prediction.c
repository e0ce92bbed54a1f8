#include "api/fit/prediction.h"

#include "api/case.h"
#include "base/elementary.h"
#include "io/text/symbols.h"
#include "problem/result.h"

#define ROUNDING 1e-13 /* the least error of a solve */

typedef struct reading {
    const fw_pass *pass;
    size_t experiment;
    fw_context *context;
    furrow_solver *solver;
    furrow_case *description;
    furrow_scene scene;
    size_t *entries; /* of each member, in its group */
    fw_pool pool;
} reading;

#define REFUSE(r, ...) fw_fail((r)->context, FURROW_BAD_INPUT, __VA_ARGS__)

static double number_of(const furrow_item *item, furrow_group group, fw_measure measure)
{
    if (measure == FW_EFFICIENCY)
        return group >= FURROW_DETECTORS ? item->power : item->efficiency;
    return measure == FW_RE ? item->value.re : measure == FW_IM ? item->value.im : item->magnitude;
}

static fw_status find_order(const reading *r, const fw_measurement *member, size_t *entry)
{
    const furrow_group group = member->quantity->group;
    const size_t count = furrow_count(r->solver, group);
    furrow_item first = {.size = sizeof first};
    if (count == 0)
        return REFUSE(r, "order %g does not propagate: %s", member->order,
                      r->scene.incident != FURROW_PLANE
                          ? "only a plane wave has orders"
                          : "none is transmitted, as in a substrate that is solid or lossy");
    FW_TRY(furrow_get_item(r->solver, group, 0, &first));
    const double lowest = (double)first.order, highest = lowest + (double)(count - 1);
    if (member->order >= lowest && member->order <= highest) {
        *entry = (size_t)(member->order - lowest);
        return FURROW_OK;
    }
    return REFUSE(r,
                  "order %g does not propagate at the wavelength %.6g and the angle %.6g; the %s "
                  "orders run from %g to %g",
                  member->order, r->scene.wavelength, r->scene.angle,
                  group == FURROW_ORDERS ? "reflected" : "transmitted", lowest, highest);
}

static fw_status find_numbered(const reading *r, const fw_measurement *member, const char *what,
                               size_t count, size_t first, size_t *entry)
{
    if (member->order < 1 || member->order > (double)count)
        return REFUSE(r, "there is no %s %g; the case has %zu, counted from 1", what, member->order,
                      count);
    *entry = first + (size_t)member->order - 1;
    return FURROW_OK;
}

/* `listed` counts the members of each group so far. */
static fw_status find_entry(const reading *r, const fw_measurement *member, size_t *listed,
                            size_t *entry)
{
    const furrow_group group = member->quantity->group;
    const size_t place = member->quantity->place, count = furrow_count(r->solver, group);
    const size_t substrate = r->scene.layers + 1;
    listed[group] += member->measure != FW_IM;
    *entry = group == FURROW_CROSS_SECTION ? place : listed[group] - 1;
    if (group == FURROW_ORDERS || group == FURROW_TRANSMITTED)
        return find_order(r, member, entry);
    if (group == FURROW_DETECTORS)
        return find_numbered(r, member, "detector", count, 0, entry);
    if (count == 0)
        return REFUSE(r, "this case has no result %s", member->quantity->name);
    if (group != FURROW_ABSORBED)
        return FURROW_OK;
    if (place == FW_IN_LAYER)
        return find_numbered(r, member, "layer", r->scene.layers, 1, entry);
    if (place == FW_IN_BODY)
        return find_numbered(r, member, "body", r->scene.bodies, substrate + 1, entry);
    *entry = place == FW_IN_ALL ? 0 : place == FW_IN_SUBSTRATE ? substrate : count - 1;
    return FURROW_OK;
}

/* What the group's error estimate is relative to: its largest magnitude, and its largest power. */
static fw_status measure_group(const reading *r, furrow_group group, double sizes[2])
{
    sizes[0] = sizes[1] = fw_is_of_grating(group) ? FW_LEAST_SHARE : 0;
    for (size_t i = 0; i < furrow_count(r->solver, group); i++) {
        furrow_item item = {.size = sizeof item};
        FW_TRY(furrow_get_item(r->solver, group, i, &item));
        sizes[0] = fw_max(item.magnitude, sizes[0]);
        sizes[1] = fw_max(number_of(&item, group, FW_EFFICIENCY), sizes[1]);
    }
    return FURROW_OK;
}

static fw_status read_member(const reading *r, const fw_measurement *member, size_t *listed,
                             size_t *entry, double *value)
{
    furrow_item item = {.size = sizeof item};
    FW_TRY(find_entry(r, member, listed, entry));
    FW_TRY(furrow_get_item(r->solver, member->quantity->group, *entry, &item));
    *value = number_of(&item, member->quantity->group, member->measure);
    if (isfinite(*value))
        return FURROW_OK;
    if (r->scene.unpolarised && member->measure <= FW_IM)
        return REFUSE(r, "unpolarised light has no re and im; give the %s",
                      "efficiency or the magnitude");
    return REFUSE(r, "this case has no result %s", member->quantity->name);
}

static fw_status read_values(const reading *r)
{
    const fw_campaign *campaign = r->pass->campaign;
    const fw_experiment *experiment = campaign->experiments + r->experiment;
    furrow_summary summary = {.size = sizeof summary};
    size_t listed[FW_GROUPS] = {0};
    double sizes[FW_GROUPS][2];
    FW_TRY(furrow_get_summary(r->solver, &summary));
    for (int group = 0; group < FW_GROUPS; group++)
        FW_TRY(measure_group(r, (furrow_group)group, sizes[group]));
    const double error = fw_min(fw_max(summary.error_estimate, ROUNDING), 1);
    for (size_t i = 0; i < experiment->count; i++) {
        const size_t row = experiment->members[i].index;
        const fw_measurement *member = campaign->data->items + row;
        double value = 0;
        FW_TRY(fw_blame_data(r->context, campaign->data, member->line,
                             read_member(r, member, listed, r->entries + i, &value)));
        r->pass->point->residuals[row] = (value - member->value) / member->deviation;
        r->pass->point->errors[row] =
            error * sizes[member->quantity->group][member->measure == FW_EFFICIENCY] /
            member->deviation;
    }
    return FURROW_OK;
}

static fw_status read_derivatives(const reading *r, size_t unknown, bool *exist)
{
    const fw_campaign *campaign = r->pass->campaign;
    const fw_experiment *experiment = campaign->experiments + r->experiment;
    const fw_status status =
        furrow_derive(r->solver, r->description, r->pass->names[unknown], NULL);
    FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
    *exist = true;
    for (size_t i = 0; i < experiment->count; i++) {
        const size_t row = experiment->members[i].index;
        const fw_measurement *member = campaign->data->items + row;
        furrow_item item = {.size = sizeof item};
        FW_TRY(furrow_get_derivative(r->solver, member->quantity->group, r->entries[i], &item));
        const double slope = number_of(&item, member->quantity->group, member->measure);
        r->pass->point->jacobian[row * r->pass->count + unknown] = slope / member->deviation;
        *exist = *exist && (isfinite(slope) || status == FURROW_OK);
    }
    return FURROW_OK;
}

static fw_status loosen(const reading *r)
{
    fw_settings *settings = fw_case_settings(r->description);
    if (r->pass->tolerance == 0)
        return FURROW_OK;
    FW_TRY(fw_evaluate_key(settings, FW_KEY_TOLERANCE));
    const double tolerance = fw_max(settings->value.numbers[0], r->pass->tolerance);
    return furrow_case_set_numbers(r->description, "tolerance", 1, &tolerance);
}

/* A solve that misses its tolerance is used, with its error estimate. */
static fw_status solve(reading *r)
{
    const fw_pass *pass = r->pass;
    FW_TRY(fw_experiment_case(pass->campaign, r->experiment, pass->description, r->context,
                              &r->description));
    for (size_t j = 0; j < pass->count; j++)
        FW_TRY(fw_case_set_number(r->description, pass->names[j], pass->point->x[j]));
    FW_TRY(loosen(r));
    FW_TRY(furrow_case_scene(r->description, &r->scene));
    const fw_status status = furrow_solve(r->solver, r->description);
    return status == FURROW_NOT_CONVERGED ? FURROW_OK : status;
}

static fw_status predict(reading *r)
{
    const fw_campaign *campaign = r->pass->campaign;
    const size_t line = fw_member(campaign, r->experiment, 0)->line;
    fw_writer cause = {.pool = &r->pool};
    FW_NEW(&r->pool, r->entries, campaign->experiments[r->experiment].count);
    FW_TRY(fw_blame_data(r->context, campaign->data, line, solve(r)));
    FW_TRY(read_values(r));
    for (size_t j = 0; r->pass->with_derivatives && j < r->pass->count; j++) {
        bool exist = true;
        FW_TRY(fw_blame_data(r->context, campaign->data, line, read_derivatives(r, j, &exist)));
        if (!exist && !cause.text)
            FW_TRY(fw_write(&cause, fw_span_of(r->context->message)));
    }
    return cause.text ? fw_fail(r->context, FURROW_NOT_CONVERGED, "%s:%zu: %s",
                                campaign->data->path, line, cause.text)
                      : FURROW_OK;
}

fw_status fw_predict(const fw_pass *pass, size_t experiment, fw_context *context,
                     furrow_solver *solver)
{
    reading r = {.pass = pass,
                 .experiment = experiment,
                 .context = context,
                 .solver = solver,
                 .scene.size = sizeof r.scene,
                 .pool = {context, NULL}};
    const fw_status status = predict(&r);
    furrow_case_free(r.description);
    return fw_pool_end(&r.pool, status);
}
