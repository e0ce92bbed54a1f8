#include "api/fit/campaign.h"

#include "api/case.h"
#include "base/elementary.h"
#include "base/format.h"
#include "data/hash.h"
#include "data/words.h"
#include "io/text/edit.h"
#include "io/text/names.h"
#include "io/text/symbols.h"

#include <string.h>

fw_status fw_blame_data(fw_context *context, const fw_measurements *data, size_t line,
                        fw_status status)
{
    if (status != FURROW_BAD_INPUT)
        return status;
    return fw_fail(context, status, "%s:%zu: %s", data->path, line, context->message);
}

static fw_status refuse_column(const fw_settings *settings, const char *name)
{
    static const char *const own[] = {"efficiency", "magnitude", "deviation",
                                      "quantity",   "order",     "direction"};
    fw_guess guess = {.text = name, .length = strlen(name)};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        fw_guess_offer(&guess, own[i]);
    for (size_t slot = FW_KEY_COUNT; slot < fw_slot_count(settings); slot++)
        fw_guess_offer(&guess, fw_slot_name(settings, slot));
    fw_guess_key(&guess);
    if (fw_is_among(fw_span_of(name), "sigma std stdev sd error uncertainty noise"))
        guess.best = "deviation";
    if (guess.best)
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                       "unknown column '%.*s'; did you mean '%s'?", FW_QUOTE(fw_span_of(name)),
                       guess.best);
    return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                   "unknown column '%.*s'; it is no key or parameter of the case, and no column of "
                   "a sweep",
                   FW_QUOTE(fw_span_of(name)));
}

/* Lengths are converted if the case has a unit, and are otherwise taken as they stand. */
static double length_scale(const fw_settings *settings, double metres)
{
    return metres > 0 && fw_unit_of(settings) > 0 ? metres / fw_unit_of(settings) : 1;
}

static fw_status read_unit(const fw_settings *settings, fw_span unit, fw_bound_column *column)
{
    const double metres = fw_length_unit(unit, fw_span_of(")")).metres;
    const char *own = column->slot == FW_KEY_ENERGY      ? "ev"
                      : column->slot == FW_KEY_FREQUENCY ? "hz"
                      : column->slot == FW_KEY_ANGLE || column->slot >= FW_KEY_COUNT
                          ? "deg degree \xc2\xb0"
                          : NULL;
    column->scale = length_scale(settings, metres);
    if (unit.length == 0 || (own && fw_is_among(unit, own)) ||
        (metres > 0 && (!own || column->slot >= FW_KEY_COUNT)))
        return FURROW_OK;
    return fw_fail(settings->pool.context, FURROW_BAD_INPUT, "%s cannot be given in '%.*s'",
                   column->name, FW_QUOTE(unit));
}

static fw_status bind_column(const fw_settings *settings, const fw_campaign *campaign, size_t k)
{
    fw_context *context = settings->pool.context;
    const fw_key_column *given = campaign->data->keys + k;
    fw_bound_column *column = campaign->columns + k;
    const char *name = given->name + (strncmp(given->name, "param.", 6) ? 0 : 6);
    if (fw_settings_find(settings, fw_span_of(name), false, column->name, &column->slot) ||
        column->slot == fw_slot_count(settings))
        return refuse_column(settings, given->name);
    if (column->slot >= FW_KEY_PROBE && column->slot <= FW_KEY_FAR_FIELD_BELOW)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s is a quantity and not a column; give its x and z, or its direction",
                       column->name);
    for (const fw_bound_column *other = campaign->columns; other < column; other++)
        if (other->slot == column->slot &&
            (column->slot != FW_KEY_MATERIAL || !strcmp(other->name, column->name)))
            return fw_fail(context, FURROW_BAD_INPUT, "there are two columns '%s'", column->name);
    return read_unit(settings, fw_span_of(given->unit), column);
}

static const fw_setting *settings_of(const fw_campaign *campaign, size_t experiment)
{
    return campaign->data->settings + fw_member(campaign, experiment, 0)->settings;
}

static fw_status apply(fw_settings *settings, const fw_bound_column *column,
                       const fw_setting *setting)
{
    char digits[FW_NUMBER_SIZE];
    const bool scaled = column->scale != 1 && !isnan(setting->number);
    if (!*setting->text)
        return FURROW_OK;
    if (scaled) /* without the rounding of the scale, which would move a Wood anomaly */
        fw_format(digits, sizeof digits, "%.15g", setting->number * column->scale);
    return fw_settings_set_slot(settings, column->slot, column->name,
                                fw_span_of(scaled ? digits : setting->text));
}

static fw_status ask_for(const fw_campaign *campaign, size_t experiment, fw_writer *list,
                         furrow_group group, size_t key, fw_settings *settings)
{
    list->length = 0;
    FW_TRY(fw_write(list, fw_span_of("")));
    for (size_t i = 0; i < campaign->experiments[experiment].count; i++) {
        const fw_measurement *item = fw_member(campaign, experiment, i);
        const double *scales = campaign->probe_scales;
        const double place[2] = {item->x * scales[0], item->z * scales[1]};
        const bool is_probe = group == FURROW_PROBES;
        if (item->quantity->group != group || item->measure == FW_IM)
            continue;
        if (group == FURROW_DETECTORS)
            return FURROW_OK; /* they stay as the case has them */
        if (group == FURROW_CROSS_SECTION)
            return fw_settings_set_slot(settings, key, fw_rules(key)->name, fw_span_of("yes"));
        FW_TRY(fw_write(list, fw_span_of(!list->length ? "" : is_probe ? "; " : ", ")));
        FW_TRY(fw_write_numbers(list, is_probe ? 2 : 1, is_probe ? place : &item->direction, true));
    }
    return fw_settings_set_slot(settings, key, fw_rules(key)->name, fw_span_of(list->text));
}

fw_status fw_experiment_case(const fw_campaign *campaign, size_t experiment,
                             const furrow_case *description, fw_context *context,
                             furrow_case **copy)
{
    static const furrow_group groups[] = {FURROW_PROBES, FURROW_FAR_FIELD, FURROW_FAR_FIELD_BELOW,
                                          FURROW_DETECTORS, FURROW_CROSS_SECTION};
    FW_TRY(furrow_case_copy(description, context, copy));
    fw_settings *settings = fw_case_settings(*copy);
    fw_writer list = {.pool = &settings->pool};
    for (size_t k = 0; k < campaign->data->key_count; k++)
        FW_TRY(apply(settings, campaign->columns + k, settings_of(campaign, experiment) + k));
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        FW_TRY(ask_for(campaign, experiment, &list, groups[i], FW_KEY_PROBE + i, settings));
    return FURROW_OK;
}

fw_status fw_complete_case(const fw_campaign *campaign, furrow_case *description)
{
    fw_settings *settings = fw_case_settings(description);
    for (size_t k = 0; k < campaign->data->key_count; k++) {
        const size_t slot = campaign->columns[k].slot;
        const size_t key =
            slot < FW_KEY_COUNT && fw_alternatives(slot) & FW_KEYS(WAVENUMBER, ENERGY)
                ? fw_wave_key(settings)
                : slot;
        if (!fw_is_given(settings, key))
            FW_TRY(apply(settings, campaign->columns + k, settings_of(campaign, 0) + k));
    }
    return FURROW_OK;
}

/* Of all the settings, or of those that change the scene. It has the 53 bits of a double. */
static double hash_of(const fw_campaign *campaign, const fw_setting *settings, bool of_all)
{
    uint64_t hash = 1;
    for (size_t k = 0; k < campaign->data->key_count; k++) {
        for (const char *c = settings[k].text;
             *c && (of_all || campaign->columns[k].changes_scene);)
            hash = fw_hash_byte(hash, (unsigned char)*c++);
        hash = fw_hash_byte(hash, 0xff);
    }
    return (double)((hash ^ hash >> 53) & (((uint64_t)1 << 53) - 1));
}

/* Bring items with equal keys together, in the order of their first indices. */
static void gather(fw_keyed *items, size_t count)
{
    fw_sort(items, count);
    for (size_t first = 0, end = 0; first < count; first = end)
        for (const double key = items[first].key; end < count && items[end].key == key; end++)
            items[end].key = (double)items[first].index;
    fw_sort(items, count);
}

static bool are_alike(const fw_measurements *data, size_t one, size_t other)
{
    const fw_setting *a = data->settings + data->items[one].settings;
    const fw_setting *b = data->settings + data->items[other].settings;
    for (size_t k = 0; k < data->key_count; k++)
        if (strcmp(a[k].text, b[k].text) != 0)
            return false;
    return true;
}

static fw_status find_experiments(fw_pool *pool, fw_campaign *campaign)
{
    const fw_measurements *data = campaign->data;
    fw_keyed *members = NULL;
    size_t room = 0;
    FW_NEW(pool, members, data->count);
    for (size_t i = 0; i < data->count; i++)
        members[i] =
            (fw_keyed){hash_of(campaign, data->settings + data->items[i].settings, true), i};
    gather(members, data->count);
    for (size_t i = 0; i < data->count; i++) {
        if (i == 0 || !are_alike(data, members[i - 1].index, members[i].index)) {
            FW_GROW(pool, campaign->experiments, room, campaign->count + 1);
            campaign->experiments[campaign->count++].members = members + i;
        }
        campaign->experiments[campaign->count - 1].count++;
    }
    return FURROW_OK;
}

static fw_status check_experiment(fw_campaign *campaign, size_t experiment,
                                  furrow_case *description, furrow_case **copy)
{
    furrow_scene scene = {.size = sizeof scene};
    furrow_complex index;
    FW_TRY(
        fw_experiment_case(campaign, experiment, description, fw_case_context(description), copy));
    FW_TRY(furrow_case_scene(*copy, &scene));
    FW_TRY(furrow_case_index(*copy, 0, &index));
    campaign->experiments[experiment].wavelength = scene.wavelength / index.re;
    return FURROW_OK;
}

/* Give the first experiment another value of one column, and see whether the scene is the same. */
static fw_status try_column(fw_campaign *campaign, size_t k, furrow_case *first, furrow_case **copy)
{
    const fw_problem *one = NULL, *other = NULL;
    size_t e = 0;
    while (e < campaign->count &&
           (!*settings_of(campaign, e)[k].text ||
            !strcmp(settings_of(campaign, e)[k].text, settings_of(campaign, 0)[k].text)))
        e++;
    campaign->columns[k].changes_scene = true;
    if (e == campaign->count)
        return FURROW_OK;
    FW_TRY(furrow_case_copy(first, fw_case_context(first), copy));
    FW_TRY(apply(fw_case_settings(*copy), campaign->columns + k, settings_of(campaign, e) + k));
    FW_TRY(fw_case_problem(first, &one));
    FW_TRY(fw_case_problem(*copy, &other));
    campaign->columns[k].changes_scene =
        one->unpolarised != other->unpolarised || !fw_scene_equal(&one->scene, &other->scene);
    return FURROW_OK;
}

static fw_status survey(fw_campaign *campaign, furrow_case *description)
{
    fw_status status = FURROW_OK;
    for (size_t e = 0; status == FURROW_OK && e < campaign->count; e++) {
        furrow_case *own = NULL;
        status = fw_blame_data(fw_case_context(description), campaign->data,
                               fw_member(campaign, e, 0)->line,
                               check_experiment(campaign, e, description, &own));
        for (size_t k = 0; status == FURROW_OK && e == 0 && k < campaign->data->key_count; k++) {
            furrow_case *varied = NULL;
            status = try_column(campaign, k, own, &varied);
            status = status == FURROW_BAD_INPUT ? FURROW_OK : status; /* no row has that mix */
            furrow_case_free(varied);
        }
        furrow_case_free(own);
    }
    return status;
}

fw_status fw_campaign_new(fw_pool *pool, const fw_measurements *data, furrow_case *description,
                          fw_campaign *campaign)
{
    const fw_settings *settings = fw_case_settings(description);
    *campaign = (fw_campaign){.data = data,
                              .probe_scales = {length_scale(settings, data->probe_units[0]),
                                               length_scale(settings, data->probe_units[1])}};
    FW_NEW(pool, campaign->columns, data->key_count);
    for (size_t k = 0; k < data->key_count; k++)
        FW_TRY(fw_blame_data(pool->context, data, data->header_line,
                             bind_column(settings, campaign, k)));
    FW_TRY(find_experiments(pool, campaign));
    FW_TRY(survey(campaign, description));
    FW_NEW(pool, campaign->sequence, campaign->count);
    FW_NEW(pool, campaign->starts, campaign->count + 1);
    for (size_t e = 0; e < campaign->count; e++)
        campaign->sequence[e] = (fw_keyed){hash_of(campaign, settings_of(campaign, e), false), e};
    gather(campaign->sequence, campaign->count);
    for (size_t i = 1; i <= campaign->count; i++)
        if (i == campaign->count || campaign->sequence[i].key != campaign->sequence[i - 1].key)
            campaign->starts[++campaign->series_count] = i;
    return FURROW_OK;
}
