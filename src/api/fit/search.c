#include "api/fit/search.h"

#include "api/case.h"
#include "base/elementary.h"
#include "io/text/names.h"
#include "io/text/symbols.h"

#include <string.h>

static bool overlap(size_t slot, const char *name, size_t other, const char *other_name)
{
    if (slot == other)
        return slot != FW_KEY_MATERIAL || !strcmp(name, other_name);
    return slot < FW_KEY_COUNT && other < FW_KEY_COUNT && fw_alternatives(slot) & FW_KEY_BIT(other);
}

static fw_status check_number(const fw_search *search, const fw_settings *settings, size_t j)
{
    char name[FW_NAME_SIZE], other_name[FW_NAME_SIZE];
    size_t slot = 0, other = 0;
    FW_TRY(fw_settings_find(settings, fw_span_of(search->names[j]), false, name, &slot));
    for (size_t i = 0; i < j; i++) {
        FW_TRY(fw_settings_find(settings, fw_span_of(search->names[i]), false, other_name, &other));
        if (overlap(slot, name, other, other_name))
            return fw_fail(search->pool.context, FURROW_BAD_INPUT, "%s is freed twice", name);
    }
    for (size_t k = 0; k < search->data->key_count; k++) {
        const fw_bound_column *column = search->campaign.columns + k;
        if (overlap(slot, name, column->slot, column->name))
            return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                           "%s:%zu: the column %s sets %s, so that cannot be free as well",
                           search->data->path, search->data->header_line, column->name, name);
    }
    return FURROW_OK;
}

static fw_status read_guesses(fw_search *search, furrow_case **first)
{
    FW_TRY(
        fw_experiment_case(&search->campaign, 0, search->description, search->pool.context, first));
    fw_settings *settings = fw_case_settings(*first);
    for (size_t j = 0; j < search->count; j++) {
        search->names[j] = search->numbers[j].name;
        FW_TRY(fw_case_number(*first, search->names[j], search->guesses + j));
        FW_TRY(check_number(search, settings, j));
    }
    FW_TRY(fw_evaluate_key(settings, FW_KEY_TOLERANCE));
    search->tolerance =
        fw_is_given(settings, FW_KEY_TOLERANCE) ? settings->value.numbers[0] : (double)NAN;
    for (size_t k = 0; k < search->data->key_count; k++) {
        const fw_bound_column *column = search->campaign.columns + k;
        search->tolerance = column->slot == FW_KEY_TOLERANCE ? 0 : search->tolerance;
        if (search->frees_defect && column->slot >= FW_KEY_DEFECT &&
            column->slot <= FW_KEY_DEFECT_RANGE)
            return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                           "%s:%zu: the column %s sets the defect, so that cannot be free as well",
                           search->data->path, search->data->header_line, column->name);
    }
    return search->frees_defect ? fw_sines_place(*first, &search->sines) : FURROW_OK;
}

static fw_status count_unknowns(fw_search *search)
{
    const fw_measurements *data = search->data;
    const size_t fewest = search->count + (search->frees_defect ? FW_FEWEST_TERMS : 0);
    if (data->count < fewest)
        return fw_fail(
            search->pool.context, FURROW_BAD_INPUT,
            "%s:%zu: there are fewer data than unknowns: the file ends after %zu measured "
            "number%s, for %zu unknowns%s",
            data->path, data->items[data->count - 1].line, data->count, data->count == 1 ? "" : "s",
            fewest, search->frees_defect ? " with the fewest that a free defect has" : "");
    if (search->frees_defect)
        search->most_terms = fw_smaller(FW_MOST_TERMS, data->count - search->count);
    for (size_t j = 0; j < search->most_terms; j++)
        search->names[search->count + j] = search->sines.names[j];
    return FURROW_OK;
}

fw_status fw_search_begin(fw_search *search, const furrow_case *description)
{
    fw_context *context = search->pool.context;
    const char *paths = NULL;
    furrow_case *first = NULL;
    FW_TRY(furrow_case_copy(description, context, &search->description));
    /* Each copy then has the files. A fault is found again, when the data have had their say. */
    fw_status status = furrow_case_text(search->description, FURROW_TEXT_FILES, &paths);
    FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
    const fw_settings *settings = fw_case_settings(search->description);
    fw_key_set given = 0;
    bool has_function = false;
    for (size_t key = 0; key < FW_KEY_COUNT; key++) {
        given |= fw_is_given(settings, key) ? FW_KEY_BIT(key) : 0;
        has_function = has_function || settings->entries[key].function;
    }
    if (search->frees_defect)
        FW_TRY(fw_sines_start(&search->pool, search->description, &search->sines));
    FW_TRY(fw_campaign_new(&search->pool, search->data, search->description, &search->campaign));
    status = read_guesses(search, &first);
    furrow_case_free(first);
    FW_TRY(status);
    FW_TRY(count_unknowns(search));
    search->shortest = HUGE_VAL;
    for (size_t e = 0; e < search->campaign.count; e++) {
        search->longest = fw_max(search->longest, search->campaign.experiments[e].wavelength);
        search->shortest = fw_min(search->shortest, search->campaign.experiments[e].wavelength);
    }
    const bool has_defect =
        given & (FW_KEYS(DEFECT, DEFECT_RANGE) | FW_KEY_BIT(FW_KEY_DEFECT_BODY));
    return fw_lanes_new(context, &search->campaign, has_defect, has_function, &search->lanes);
}

void fw_search_free(fw_search *search)
{
    if (!search)
        return;
    fw_lanes_free(search->lanes);
    furrow_case_free(search->description);
    fw_object_free(search);
}

/* The unit of a number is not known, but it is most likely that of a length, or none. */
bool fw_starts_at_zero(const fw_search *search, size_t j)
{
    return fabs(search->guesses[j]) < 1e-3 * fw_min(search->shortest, 1);
}

double fw_typical_size(const fw_search *search, size_t j)
{
    return fw_starts_at_zero(search, j) ? fw_max(search->shortest, 1) : fabs(search->guesses[j]);
}
