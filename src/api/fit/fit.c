/* The fit's public functions. */
#include "api/fit/outcome.h"
#include "api/fit/strategy.h"
#include "data/file.h"

#include <math.h>
#include <string.h>

/* Where the structs ended when they were introduced. */
#define OLDEST_RESULT (offsetof(furrow_fit_result, fitted) + sizeof(furrow_case *))
#define OLDEST_DATUM (offsetof(furrow_datum, model) + sizeof(double))

typedef struct data_file {
    fw_pool pool;
    fw_measurements read;
} data_file;

struct furrow_fit {
    fw_pool pool;
    data_file *data;
    size_t count;
    fw_free_number numbers[FW_MOST_FREE];
    bool frees_defect;
    fw_outcome *outcome;
};

static fw_status check_call(const furrow_fit *fit, const char *function, bool arguments)
{
    if (fit && arguments)
        return FURROW_OK;
    if (fit)
        fw_fail(fit->pool.context, FURROW_BAD_INPUT,
                "%s: an argument is NULL or out of range, or a struct's size is not set", function);
    return FURROW_BAD_INPUT;
}

static void drop_outcome(furrow_fit *fit)
{
    fw_outcome_free(fit->outcome);
    fit->outcome = NULL;
}

furrow_status furrow_fit_new(furrow_context *context, furrow_fit **fit)
{
    if (fit)
        *fit = NULL;
    if (!context)
        return FURROW_BAD_INPUT;
    if (!fit)
        return fw_fail(context, FURROW_BAD_INPUT, "furrow_fit_new: fit is NULL");
    FW_GOT(*fit = fw_object_new(context, sizeof **fit));
    return FURROW_OK;
}

void furrow_fit_free(furrow_fit *fit)
{
    if (!fit)
        return;
    drop_outcome(fit);
    fw_object_free(fit->data);
    fw_object_free(fit);
}

furrow_status furrow_fit_parse(furrow_fit *fit, const char *name, const void *bytes, size_t length)
{
    FW_TRY(check_call(fit, __func__, bytes != NULL));
    char *path = NULL;
    data_file *file = fw_object_new(fit->pool.context, sizeof *file);
    FW_GOT(file);
    fw_status status = fw_copy_text(&file->pool, fw_span_of(name && *name ? name : "data"), &path);
    if (status == FURROW_OK)
        status = fw_read_measurements(&file->pool, (fw_span){bytes, length}, path, &file->read);
    fw_object_free(status == FURROW_OK ? fit->data : file);
    FW_TRY(status);
    drop_outcome(fit);
    fit->data = file;
    return FURROW_OK;
}

furrow_status furrow_fit_load(furrow_fit *fit, const char *path)
{
    FW_TRY(check_call(fit, __func__, path != NULL));
    fw_pool scratch = {fit->pool.context, NULL};
    fw_span bytes = {NULL, 0};
    fw_status status = fw_read_file(&scratch, path, &bytes);
    if (status == FURROW_OK)
        status = furrow_fit_parse(fit, path, bytes.at, bytes.length);
    return fw_pool_end(&scratch, status);
}

furrow_status furrow_fit_unknown(furrow_fit *fit, const char *name, double low, double high)
{
    FW_TRY(check_call(fit, __func__, name != NULL));
    fw_context *context = fit->pool.context;
    const fw_span word = fw_trim(fw_span_of(name));
    const bool is_shape = fw_spells(word.at, word.length, "defect");
    if (!(low < high))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%.*s: the lower bound %g must be below the upper bound %g", FW_QUOTE(word),
                       low, high);
    if (is_shape && (fit->frees_defect || isfinite(low) || isfinite(high)))
        return fw_fail(context, FURROW_BAD_INPUT, "defect %s",
                       fit->frees_defect ? "is freed twice" : "takes no bounds");
    if (!is_shape && fit->count == FW_MOST_FREE)
        return fw_fail(context, FURROW_BAD_INPUT, "the limit is %d free numbers", FW_MOST_FREE);
    if (!is_shape) {
        fit->numbers[fit->count] = (fw_free_number){NULL, low, high};
        FW_TRY(fw_copy_text(&fit->pool, word, &fit->numbers[fit->count].name));
        fit->count++;
    }
    fit->frees_defect = fit->frees_defect || is_shape;
    drop_outcome(fit);
    return FURROW_OK;
}

static fw_status run(fw_search *search, const furrow_case *description, fw_stage **last,
                     fw_outcome **outcome)
{
    FW_TRY(fw_search_begin(search, description));
    FW_TRY(fw_search_run(search, last));
    FW_GOT(*outcome = fw_object_new(search->pool.context, sizeof **outcome));
    return fw_outcome_fill(*outcome, *last, description);
}

/* The last result goes only afterwards, since the case may be its own. */
furrow_status furrow_fit_run(furrow_fit *fit, const furrow_case *description,
                             int (*watch)(void *user, size_t step, double misfit), void *user)
{
    FW_TRY(check_call(fit, __func__, description != NULL));
    if (!fit->data || (fit->count == 0 && !fit->frees_defect))
        return fw_fail(fit->pool.context, FURROW_BAD_INPUT, "furrow_fit_run: the fit has no %s",
                       fit->data ? "unknowns" : "data");
    fw_outcome *outcome = NULL;
    fw_stage *last = NULL;
    fw_search *search = fw_object_new(fit->pool.context, sizeof *search);
    fw_status status = FURROW_NO_MEMORY;
    if (search) {
        search->data = &fit->data->read;
        search->count = fit->count;
        search->numbers = fit->numbers;
        search->frees_defect = fit->frees_defect;
        search->watch = watch;
        search->user = user;
        status = run(search, description, &last, &outcome);
    }
    fw_object_free(last);
    fw_search_free(search);
    drop_outcome(fit);
    fit->outcome = outcome;
    if (status != FURROW_OK && status != FURROW_NOT_CONVERGED)
        drop_outcome(fit);
    return status;
}

static fw_status check_outcome(const furrow_fit *fit, const char *function, bool arguments)
{
    FW_TRY(check_call(fit, function, arguments));
    if (fit->outcome)
        return FURROW_OK;
    fw_fail(fit->pool.context, FURROW_BAD_INPUT, "%s: the fit holds no result", function);
    return FURROW_BAD_INPUT;
}

furrow_status furrow_fit_get_result(const furrow_fit *fit, furrow_fit_result *result)
{
    FW_TRY(check_outcome(
        fit, __func__, result && result->size >= OLDEST_RESULT && result->size <= sizeof *result));
    furrow_fit_result full = fit->outcome->result;
    full.size = result->size;
    memcpy(result, &full, full.size);
    return FURROW_OK;
}

furrow_status furrow_fit_get_datum(const furrow_fit *fit, size_t index, furrow_datum *datum)
{
    FW_TRY(check_outcome(fit, __func__,
                         datum && datum->size >= OLDEST_DATUM && datum->size <= sizeof *datum));
    const fw_measurements *data = &fit->data->read;
    FW_TRY(check_call(fit, __func__, index < data->count));
    const fw_measurement *item = data->items + index;
    const furrow_datum full = {.size = datum->size,
                               .line = item->line,
                               .quantity = item->quantity->name,
                               .measure = fw_measure_name(item->measure),
                               .settings = fit->outcome->settings + item->settings,
                               .order = item->order,
                               .direction = item->direction,
                               .x = item->x,
                               .z = item->z,
                               .measured = item->value,
                               .deviation = data->has_deviations ? item->deviation
                                                                 : fit->outcome->result.noise,
                               .model = fit->outcome->models[index]};
    memcpy(datum, &full, full.size);
    return FURROW_OK;
}
