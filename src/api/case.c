/* The case's public functions. */
#include "api/case.h"

#include "data/file.h"
#include "io/model/build.h"
#include "io/model/variation.h"
#include "io/report/fingerprint.h"
#include "io/report/notes.h"
#include "io/report/record.h"
#include "io/report/warnings.h"
#include "io/text/edit.h"
#include "io/text/parse.h"

#include <string.h>

struct furrow_case {
    fw_pool pool;
    fw_pool answer; /* what the last call returned */
    fw_model model;
    fw_writer text; /* the last one asked for */
};

static fw_status refuse_null(const furrow_case *description, const char *function, const char *what)
{
    if (!description)
        return FURROW_BAD_INPUT;
    return fw_fail(description->pool.context, FURROW_BAD_INPUT, "%s: %s is NULL", function, what);
}

#define REQUIRE(pointer)                                                                           \
    do {                                                                                           \
        if (!description || !(pointer))                                                            \
            return refuse_null(description, __func__, #pointer);                                   \
    } while (0)

static fw_status new_case(fw_context *context, const char *name, furrow_case **description)
{
    fw_settings *settings = NULL;
    FW_TRY(fw_settings_new(context, name, &settings));
    furrow_case *made = fw_object_new(context, sizeof *made);
    if (!made) {
        fw_object_free(settings);
        return FURROW_NO_MEMORY;
    }
    made->answer.context = context;
    made->text.pool = &made->pool;
    fw_model_start(&made->model, settings);
    *description = made;
    return FURROW_OK;
}

furrow_status furrow_case_new(furrow_context *context, furrow_case **description)
{
    if (description)
        *description = NULL;
    if (!context)
        return FURROW_BAD_INPUT;
    if (!description)
        return fw_fail(context, FURROW_BAD_INPUT, "furrow_case_new: description is NULL");
    return new_case(context, NULL, description);
}

void furrow_case_free(furrow_case *description)
{
    if (!description)
        return;
    fw_pool_clear(&description->answer);
    fw_model_clear(&description->model);
    fw_object_free(description);
}

furrow_status furrow_case_copy(const furrow_case *description, furrow_context *context,
                               furrow_case **copy)
{
    if (copy)
        *copy = NULL;
    if (!context)
        return FURROW_BAD_INPUT;
    if (!description || !copy)
        return fw_fail(context, FURROW_BAD_INPUT, "furrow_case_copy: %s is NULL",
                       copy ? "description" : "copy");
    furrow_case *made = NULL;
    FW_TRY(new_case(context, description->model.settings->name, &made));
    fw_status status = fw_settings_copy(description->model.settings, made->model.settings);
    if (status == FURROW_OK)
        status = fw_copy_case_files(context, &description->model.files, &made->model.files);
    if (status == FURROW_OK)
        *copy = made;
    else
        furrow_case_free(made);
    return status;
}

furrow_status furrow_case_parse(furrow_case *description, const char *name, const void *bytes,
                                size_t length)
{
    REQUIRE(bytes);
    fw_settings *settings = NULL;
    FW_TRY(fw_settings_new(description->pool.context, name, &settings));
    const fw_status status = fw_settings_parse(settings, (fw_span){bytes, length});
    if (status != FURROW_OK) {
        fw_object_free(settings);
        return status;
    }
    fw_model_clear(&description->model);
    fw_model_start(&description->model, settings);
    return FURROW_OK;
}

furrow_status furrow_case_load(furrow_case *description, const char *path)
{
    REQUIRE(path);
    fw_pool scratch = {description->pool.context, NULL};
    fw_span bytes = {NULL, 0};
    fw_status status = fw_read_file(&scratch, path, &bytes);
    if (status == FURROW_OK)
        status = furrow_case_parse(description, path, bytes.at, bytes.length);
    return fw_pool_end(&scratch, status);
}

/* A file that is named again later is read again. */
static fw_status edited(furrow_case *description, fw_status status)
{
    const fw_key_set naming = FW_KEY_BIT(FW_KEY_SURFACE_FILE) | FW_KEY_BIT(FW_KEY_DEFECT_FILE) |
                              FW_KEYS(MATERIAL, DEFECT_BODY);
    if (description->model.settings->changed_keys & naming)
        fw_close_case_files(&description->model.files, description->model.settings);
    return status;
}

furrow_status furrow_case_set(furrow_case *description, const char *key, const char *value)
{
    REQUIRE(key);
    REQUIRE(value);
    return edited(description,
                  fw_settings_set(description->model.settings, key, fw_span_of(value)));
}

furrow_status furrow_case_set_numbers(furrow_case *description, const char *key, size_t count,
                                      const double *numbers)
{
    REQUIRE(key);
    if (count > 0)
        REQUIRE(numbers);
    return edited(description,
                  fw_settings_set_numbers(description->model.settings, key, count, numbers));
}

furrow_status furrow_case_set_function(furrow_case *description, const char *key,
                                       double (*function)(void *user, double x), void *user)
{
    REQUIRE(key);
    REQUIRE(function);
    return edited(description,
                  fw_settings_set_function(description->model.settings, key, function, user));
}

furrow_status furrow_case_evaluate(furrow_case *description, const char *expression, double *value)
{
    REQUIRE(expression);
    REQUIRE(value);
    return fw_evaluate_constant(description->model.settings, expression, value);
}

furrow_status furrow_case_check(furrow_case *description)
{
    return description ? fw_model_check(&description->model) : FURROW_BAD_INPUT;
}

static fw_status write_text(furrow_case *description, furrow_text which)
{
    fw_model *model = &description->model;
    switch (which) {
    case FURROW_TEXT_RECORD:
        FW_TRY(fw_model_check(model));
        return fw_write_record(model, &description->text);
    case FURROW_TEXT_NOTES:
        FW_TRY(fw_model_check(model));
        return fw_write_notes(model, &description->text);
    case FURROW_TEXT_FINGERPRINT:
        FW_TRY(fw_model_read_files(model));
        return fw_write_fingerprint(model, &description->text);
    case FURROW_TEXT_WARNINGS:
        FW_TRY(fw_model_check(model));
        return fw_write_warnings(model, &description->text);
    case FURROW_TEXT_FILES:
        FW_TRY(fw_model_read_files(model));
        return fw_write_paths(model, &description->text);
    }
    return fw_fail(description->pool.context, FURROW_BAD_INPUT,
                   "furrow_case_text: there is no text number %d", (int)which);
}

furrow_status furrow_case_text(furrow_case *description, furrow_text which, const char **text)
{
    REQUIRE(text);
    *text = NULL;
    description->text.length = 0;
    FW_TRY(fw_write(&description->text, fw_span_of("")));
    FW_TRY(write_text(description, which));
    *text = description->text.text;
    return FURROW_OK;
}

fw_pool *fw_case_answer_pool(furrow_case *description)
{
    fw_pool_clear(&description->answer);
    return &description->answer;
}

void fw_case_scan(const furrow_case *description, bool defect, size_t *count, const double **xz)
{
    const fw_measured *measured = &description->model.measured[defect];
    *count = measured->path ? measured->profile.scan.count : 0;
    *xz = measured->path ? measured->profile.scan.xz : NULL;
}

fw_context *fw_case_context(const furrow_case *description)
{
    return description->pool.context;
}

fw_status fw_case_problem(furrow_case *description, const fw_problem **problem)
{
    FW_TRY(furrow_case_check(description));
    *problem = &description->model.problem;
    return FURROW_OK;
}

fw_status fw_case_number(furrow_case *description, const char *name, double *value)
{
    FW_TRY(furrow_case_check(description));
    return fw_model_number(&description->model, name, value);
}

fw_status fw_case_vary(furrow_case *description, const char *name, double value, fw_pool *pool,
                       fw_problem *problem)
{
    FW_TRY(furrow_case_check(description));
    return fw_model_vary(&description->model, name, value, pool, problem);
}

fw_status fw_case_set_number(furrow_case *description, const char *name, double value)
{
    return edited(description, fw_set_number(description->model.settings, name, value));
}

fw_settings *fw_case_settings(furrow_case *description)
{
    return description->model.settings;
}

/* A key that is absent stands for the alternative that was given. */
fw_status fw_case_blame(furrow_case *description, const char *key, fw_status status)
{
    const fw_settings *settings = description->model.settings;
    const size_t named = fw_find_key(key);
    if (named == FW_KEY_COUNT)
        return fw_blame_line(settings, 0, key, status);
    for (size_t other = 0; other < FW_KEY_COUNT; other++)
        if (fw_alternatives(named) & FW_KEY_BIT(other) && fw_is_given(settings, other))
            return fw_blame(settings, other, status);
    return fw_blame(settings, named, status);
}
