#include "io/text/value.h"

#include "base/elementary.h"
#include "data/words.h"
#include "io/text/material.h"
#include "io/text/range.h"
#include "io/text/shape.h"

#include <string.h>

#define MOST_COUNT 1000000

static fw_status read_numbers(const fw_reading *r, const fw_key_rules *rules, fw_span text,
                              size_t least, size_t most)
{
    const size_t count = fw_count_items(text, ',');
    if (count > most && most == 1)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes one number, not '%.*s'; write decimals with a point, not a comma",
                       FW_QUOTE(text));
    if (count < least || count > most)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes two numbers with a comma between them, as in '%s', not '%.*s'%s",
                       rules->form, FW_QUOTE(text),
                       count > most ? "; write decimals with a point" : "");
    while (text.at)
        FW_TRY(fw_read_number(r, fw_take_item(&text, ',')));
    return FURROW_OK;
}

static fw_status read_detector(const fw_reading *r, fw_span text)
{
    if (fw_count_items(text, ',') != 4)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes four numbers, as in 'x0, z0, x1, z1', not '%.*s'", FW_QUOTE(text));
    while (text.at)
        FW_TRY(fw_read_number(r, fw_take_item(&text, ',')));
    return FURROW_OK;
}

fw_span fw_take_material(size_t key, fw_span *item)
{
    const fw_span none = {NULL, 0};
    if (key == FW_KEY_MATERIAL)
        fw_declared_name(item);
    if (key == FW_KEY_MATERIAL || !fw_is_repeated(key)) {
        const fw_span whole = *item;
        *item = none;
        return whole;
    }
    const fw_span material = fw_take_item(item, ',');
    *item = item->at ? fw_trim(*item) : none;
    return material;
}

static fw_status check_material_item(const fw_reading *r, size_t key, fw_span item)
{
    const fw_span whole = item, text = fw_take_material(key, &item);
    const bool is_layer = key == FW_KEY_LAYER, is_body = fw_rules(key)->kind == FW_VALUE_BODIES;
    fw_material material;
    bool is_round = false;
    if ((is_layer || is_body) && fw_count_items(whole, ',') != 2)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes a material and %s, as in '%s', not '%.*s'%s",
                       is_layer ? "the height of its lower face" : "a shape", fw_rules(key)->form,
                       FW_QUOTE(whole), item.at ? "; write decimals with a point" : "");
    r->value->expression.uses = (fw_symbol_set){{0}};
    FW_TRY(fw_read_material_text(r, text, &material));
    if (is_layer)
        return fw_compile_face(&r->value->expression, item.at, item.length, r->symbols);
    return is_body ? fw_read_shape(r, item, &is_round) : FURROW_OK;
}

/* A list with ';' between its items. */
static fw_status read_items(const fw_reading *r, size_t key, fw_span text)
{
    const fw_key_rules *rules = fw_rules(key);
    const bool points = rules->kind == FW_VALUE_POINTS;
    text = fw_list_of(text, ';');
    const size_t count = fw_count_items(text, ';'), most = fw_most_items(key);
    if (count > most) {
        r->value->item = fw_is_repeated(key) ? most : FW_NONE;
        return fw_is_repeated(key) ? fw_fail(r->context, FURROW_BAD_INPUT,
                                             "there are more %s than the limit of %zu",
                                             points ? "probes" : "of these", most)
                                   : fw_fail(r->context, FURROW_BAD_INPUT,
                                             "has %zu points; the limit is %zu", count, most);
    }
    for (r->value->item = 0; text.at; r->value->item++) {
        const fw_span item = fw_take_item(&text, ';');
        FW_TRY(points                   ? read_numbers(r, rules, item, 2, 2)
               : key == FW_KEY_DETECTOR ? read_detector(r, item)
                                        : check_material_item(r, key, item));
    }
    r->value->item = FW_NONE;
    if (count < 2 && !fw_is_repeated(key))
        return fw_fail(r->context, FURROW_BAD_INPUT, "needs at least two points, as in '%s'",
                       rules->form);
    return FURROW_OK;
}

static fw_status read_word(const fw_reading *r, size_t key, fw_span text)
{
    char names[8][16] = {{0}};
    fw_guess guess = {.text = text.at, .length = text.length};
    for (size_t i = 0; fw_key_word(key, i).at; i++) {
        const fw_span word = fw_key_word(key, i);
        memcpy(names[i], word.at, word.length);
        if (fw_spells(text.at, text.length, names[i]))
            return fw_keep_number(r, (double)i);
    }
    for (size_t i = 0; fw_key_word(key, i).at; i++)
        fw_guess_offer(&guess, names[i]);
    const bool is_te = fw_is_among(text, "te s e ey"), is_tm = fw_is_among(text, "tm p h hy");
    if ((key == FW_KEY_BOUNDARY || key == FW_KEY_POLARISATION) && (is_te || is_tm))
        guess.best = names[is_tm];
    return fw_fail(r->context, FURROW_BAD_INPUT, "'%.*s' is not one of: %s%s%s%s", FW_QUOTE(text),
                   fw_rules(key)->form, guess.best ? "; did you mean '" : "",
                   guess.best ? guess.best : "", guess.best ? "'?" : "");
}

/* What a number must be if it breaks the rule, or NULL. */
static const char *demand(fw_value_rule rule, double number)
{
    switch (rule) {
    case FW_RULE_POSITIVE:
        return number <= 0                         ? "positive"
               : number < 1e-100 || number > 1e100 ? "from 1e-100 to 1e100"
                                                   : NULL;
    case FW_RULE_NOT_NEGATIVE:
        return number < 0 ? "positive or 0" : NULL;
    case FW_RULE_NONZERO:
        return number == 0 ? "a factor" : NULL;
    case FW_RULE_INCOMING:
        return fabs(number) < 90 ? NULL : "strictly between -90 and 90 degrees from the normal";
    case FW_RULE_OUTGOING:
        return fabs(number) <= 90 ? NULL : "from -90 to 90 degrees from the normal";
    case FW_RULE_TOLERANCE: /* 10^-10 may be a last bit off */
        return number > 0.999999999e-10 && number < 1.000000001e-2 ? NULL : "from 1e-10 to 1e-2";
    case FW_RULE_COUNT:
        return number >= 1 && number <= MOST_COUNT && number == floor(number)
                   ? NULL
                   : "a whole number from 1 to 1000000";
    default:
        return NULL;
    }
}

static fw_status check_rule(const fw_reading *r, const fw_key_rules *rules)
{
    const double *numbers = r->value->numbers;
    for (size_t i = 0; i < r->value->count; i++) {
        const char *wanted = demand(rules->rule, numbers[i]);
        if (wanted)
            return fw_fail(r->context, FURROW_BAD_INPUT, "must be %s, not %.12g", wanted,
                           numbers[i]);
    }
    if (rules->rule == FW_RULE_RISING && numbers[0] >= numbers[1])
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "the first number must be less than the second, not %.12g, %.12g",
                       numbers[0], numbers[1]);
    return FURROW_OK;
}

static fw_status read_complex(const fw_reading *r, fw_span text)
{
    fw_complex number = {0, 0};
    FW_TRY(fw_read_complex(r, text, &number));
    FW_TRY(fw_keep_number(r, number.re));
    return fw_keep_number(r, number.im);
}

static fw_status read_kind(const fw_reading *r, size_t key, const fw_key_rules *rules, fw_span text)
{
    switch (rules->kind) {
    case FW_VALUE_NUMBER:
    case FW_VALUE_ROW:
        return read_numbers(r, rules, text, 1, 1);
    case FW_VALUE_PAIR:
        return read_numbers(r, rules, text, 2, 2);
    case FW_VALUE_FACTORS:
        return read_numbers(r, rules, text, 1, 2);
    case FW_VALUE_ANGLES:
        return fw_read_angles(r, text);
    case FW_VALUE_FUNCTION:
        return fw_expression_compile(&r->value->expression, text.at, text.length, rules->form,
                                     r->symbols);
    case FW_VALUE_WORD:
        return read_word(r, key, text);
    case FW_VALUE_PATH:
        return FURROW_OK;
    case FW_VALUE_COMPLEX:
        return read_complex(r, text);
    case FW_VALUE_MATERIAL:
        return fw_count_items(text, ';') == 1
                   ? check_material_item(r, key, text)
                   : fw_fail(r->context, FURROW_BAD_INPUT, "takes one material");
    default:
        return read_items(r, key, text);
    }
}

fw_status fw_read_value(const fw_reading *r, size_t key, fw_span text)
{
    static const fw_key_rules parameter = {.kind = FW_VALUE_NUMBER, .rule = FW_RULE_FINITE};
    const fw_key_rules *rules = key < FW_KEY_COUNT ? fw_rules(key) : &parameter;
    r->value->count = 0;
    r->value->item = FW_NONE;
    r->value->expression.uses = (fw_symbol_set){{0}};
    if (rules->kind == FW_VALUE_ROW && fw_spells(text.at, text.length, "mean") &&
        fw_find_symbol(r->symbols, text.at, text.length) == FW_NONE)
        return fw_keep_number(r, 0);
    FW_TRY(read_kind(r, key, rules, text));
    return fw_is_known(r) ? check_rule(r, rules) : FURROW_OK;
}
