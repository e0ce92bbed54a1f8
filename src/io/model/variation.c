#include "io/model/variation.h"

#include "base/elementary.h"
#include "base/format.h"
#include "io/model/build.h"
#include "io/text/edit.h"
#include "io/text/names.h"
#include "problem/variant.h"

typedef struct variable {
    size_t slot;
    fw_complex value; /* only the real part varies */
    bool is_permittivity;
} variable;

static fw_status refuse(const fw_settings *settings, size_t slot, const char *cause)
{
    return FW_REFUSE(settings, slot,
                     "%s; name a parameter, or a key that holds one number (declare 'param NAME = "
                     "VALUE' and use it in the key)",
                     cause);
}

static fw_status read_material(fw_settings *settings, const char *name, variable *v)
{
    const fw_reading reading = fw_reading_of(settings, true);
    const fw_span text =
        v->slot == FW_KEY_MATERIAL ? fw_span_of(name) : fw_text_of(settings, v->slot);
    fw_material material;
    FW_TRY(fw_blame(settings, v->slot, fw_read_material_text(&reading, text, &material)));
    if (material.form > FW_MATERIAL_PERMITTIVITY)
        return refuse(settings, v->slot, "is not typed as an index or a permittivity");
    v->value = material.number;
    v->is_permittivity = material.form == FW_MATERIAL_PERMITTIVITY;
    return FURROW_OK;
}

static fw_status read_key(fw_settings *settings, variable *v)
{
    const fw_key_rules *rules = fw_rules(v->slot);
    const fw_value *value = &settings->value;
    if (v->slot >= FW_KEY_TOLERANCE || rules->rule == FW_RULE_COUNT)
        return refuse(settings, v->slot, "is no size or property of the scene or the wave");
    if (rules->kind != FW_VALUE_NUMBER && rules->kind != FW_VALUE_COMPLEX &&
        rules->kind != FW_VALUE_FACTORS && rules->kind != FW_VALUE_FUNCTION)
        return refuse(settings, v->slot, "does not hold one number");
    if (settings->entries[v->slot].function)
        return refuse(settings, v->slot, "is a function");
    if (!fw_text_of(settings, v->slot).at)
        return FW_REFUSE(settings, v->slot, "is not given in the case, so it has no value");
    FW_TRY(fw_evaluate_key(settings, v->slot));
    if (rules->kind == FW_VALUE_FUNCTION ? value->expression.has_variable
                                         : rules->kind == FW_VALUE_FACTORS && value->count > 1)
        return refuse(settings, v->slot, "does not hold one number");
    v->value.re = rules->kind == FW_VALUE_FUNCTION ? fw_expression_value(&value->expression, 0)
                                                   : value->numbers[0];
    v->value.im = rules->kind == FW_VALUE_COMPLEX ? value->numbers[1] : 0;
    return FURROW_OK;
}

static fw_status find(fw_settings *settings, const char *text, variable *v)
{
    char name[FW_NAME_SIZE];
    *v = (variable){0};
    FW_TRY(fw_blame_line(settings, 0, NULL,
                         fw_settings_find(settings, fw_span_of(text), false, name, &v->slot)));
    if (v->slot == fw_slot_count(settings))
        return fw_blame_line(
            settings, 0, name,
            fw_fail(settings->pool.context, FURROW_BAD_INPUT, "there is no such parameter"));
    const fw_value_kind kind = fw_kind_of(v->slot);
    if (kind == FW_VALUE_MATERIAL || kind == FW_VALUE_DECLARATIONS)
        return read_material(settings, name, v);
    if (v->slot >= FW_KEY_SYMBOLS && v->slot < FW_KEY_COUNT)
        return read_key(settings, v);
    const size_t symbol =
        v->slot < FW_KEY_COUNT ? v->slot : v->slot - FW_KEY_COUNT + FW_KEY_SYMBOLS;
    if (fw_symbol_in(&settings->unknown, symbol))
        return FW_REFUSE(settings, v->slot, "is not given in the case, so it has no value");
    v->value.re = settings->symbols.values[symbol];
    return FURROW_OK;
}

fw_status fw_model_number(const fw_model *model, const char *name, double *value)
{
    variable v;
    FW_TRY(find(model->settings, name, &v));
    *value = v.value.re;
    return FURROW_OK;
}

/* A wave that is given by its frequency stays so, since expressions may use that. */
static fw_status change(fw_settings *settings, const char *name, variable v, double value)
{
    char number[FW_COMPLEX_SIZE], text[FW_COMPLEX_SIZE + 16];
    if (!isfinite(value))
        return FW_REFUSE(settings, v.slot, "cannot be given a value that is not finite");
    if ((v.slot == FW_KEY_WAVELENGTH || v.slot == FW_KEY_WAVENUMBER) &&
        fw_is_given(settings, FW_KEY_FREQUENCY)) {
        const double ratio = v.slot == FW_KEY_WAVELENGTH ? v.value.re / value : value / v.value.re;
        fw_format_number(number, settings->symbols.values[FW_KEY_FREQUENCY] * ratio);
        return fw_settings_set_slot(settings, FW_KEY_FREQUENCY, "frequency", fw_span_of(number));
    }
    fw_format_complex(number, fw_c(value, v.value.im), true);
    fw_format(text, sizeof text, v.is_permittivity ? "permittivity(%s)" : "%s", number);
    return fw_settings_set(settings, name, fw_span_of(text));
}

fw_status fw_set_number(fw_settings *settings, const char *name, double value)
{
    variable v;
    FW_TRY(fw_settle_symbols(settings));
    FW_TRY(find(settings, name, &v));
    return change(settings, name, v, value);
}

/* The other model borrows every file and memo, and remakes in its own pools what the change
 * outdates. */
static fw_status vary(fw_model *other, const fw_model *model, const char *name, double value,
                      fw_pool *pool, fw_problem *problem)
{
    FW_TRY(fw_settings_copy(model->settings, other->settings));
    other->settings->changed_keys = 0;
    FW_TRY(fw_set_number(other->settings, name, value));
    FW_TRY(fw_model_check(other));
    return fw_problem_copy(pool, &other->problem, problem);
}

fw_status fw_model_vary(const fw_model *model, const char *name, double value, fw_pool *pool,
                        fw_problem *problem)
{
    fw_context *context = model->settings->pool.context;
    fw_model other = *model;
    other.files.borrowed = other.files.count;
    other.original = model;
    for (size_t i = 0; i < FW_MEMO_COUNT; i++)
        other.memos[i].pool = (fw_pool){context, NULL};
    FW_TRY(fw_settings_new(context, model->settings->name, &other.settings));
    const fw_status status = vary(&other, model, name, value, pool, problem);
    fw_model_clear(&other);
    return status;
}
