/* The case's public functions. */
#include "api/case.h"

#include "data/file.h"
#include "io/record.h"

#include <string.h>

struct furrow_case {
    fw_pool pool;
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

furrow_status furrow_case_new(furrow_context *context, furrow_case **description)
{
    if (description)
        *description = NULL;
    if (!context)
        return FURROW_BAD_INPUT;
    if (!description)
        return fw_fail(context, FURROW_BAD_INPUT, "furrow_case_new: description is NULL");
    fw_settings *settings = NULL;
    FW_TRY(fw_settings_new(context, NULL, &settings));
    furrow_case *made = fw_object_new(context, sizeof *made);
    if (!made) {
        fw_object_free(settings);
        return FURROW_NO_MEMORY;
    }
    made->text.pool = &made->pool;
    fw_model_start(&made->model, settings);
    *description = made;
    return FURROW_OK;
}

void furrow_case_free(furrow_case *description)
{
    if (description)
        fw_model_clear(&description->model);
    fw_object_free(description);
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

furrow_status furrow_case_set(furrow_case *description, const char *key, const char *value)
{
    REQUIRE(key);
    REQUIRE(value);
    return fw_settings_set(description->model.settings, key, fw_span_of(value));
}

furrow_status furrow_case_set_numbers(furrow_case *description, const char *key, size_t count,
                                      const double *numbers)
{
    REQUIRE(key);
    if (count > 0)
        REQUIRE(numbers);
    return fw_settings_set_numbers(description->model.settings, key, count, numbers);
}

furrow_status furrow_case_set_function(furrow_case *description, const char *key,
                                       double (*function)(void *user, double x), void *user)
{
    REQUIRE(key);
    REQUIRE(function);
    return fw_settings_set_function(description->model.settings, key, function, user);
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
    }
    return fw_fail(description->pool.context, FURROW_BAD_INPUT,
                   "furrow_case_text: there is no text number %d", (int)which);
}

furrow_status furrow_case_text(furrow_case *description, furrow_text which, const char **text)
{
    REQUIRE(text);
    *text = NULL;
    description->text.length = 0;
    FW_TRY(write_text(description, which));
    *text = description->text.text;
    return FURROW_OK;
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
