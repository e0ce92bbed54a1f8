#include "io/value.h"

#include "base/elementary.h"

#include <string.h>

#define MOST_COUNT 1000000

typedef struct reading {
    fw_value *value;
    fw_context *context;
    const fw_key_rules *rules;
    const fw_symbols *symbols;
    bool settled;
} reading;

static bool is_known(const reading *r)
{
    const fw_symbol_set none = {{0}};
    return r->settled || !memcmp(&r->value->expression.uses, &none, sizeof none);
}

/* As fw_take, but a separator inside brackets does not count. */
static fw_span take_outside_brackets(fw_span *rest, char separator)
{
    size_t length = 0;
    for (long depth = 0; length < rest->length && (depth > 0 || rest->at[length] != separator);
         length++)
        depth += (rest->at[length] == '(') - (rest->at[length] == ')');
    const fw_span part = {rest->at, length};
    *rest = length < rest->length ? (fw_span){rest->at + length + 1, rest->length - length - 1}
                                  : (fw_span){NULL, 0};
    return fw_trim(part);
}

static size_t count_parts(fw_span text, char separator)
{
    size_t count = 0;
    for (; text.at; count++)
        take_outside_brackets(&text, separator);
    return count;
}

/* A list may end with its separator. */
static fw_span without_last(fw_span text, char separator)
{
    text = fw_trim(text);
    text.length -= text.length > 0 && text.at[text.length - 1] == separator;
    return text;
}

static fw_status keep(const reading *r, double number)
{
    fw_value *value = r->value;
    FW_GROW(value->expression.pool, value->numbers, value->room, value->count + 1);
    value->numbers[value->count++] = number;
    return FURROW_OK;
}

static fw_status read_number(const reading *r, fw_span text)
{
    fw_expression *expression = &r->value->expression;
    FW_TRY(fw_expression_compile(expression, text.at, text.length, NULL, r->symbols));
    const double number = fw_expression_value(expression, 0);
    if (!isfinite(number) && is_known(r))
        return fw_fail(r->context, FURROW_BAD_INPUT, "'%.*s' is not a finite number",
                       FW_QUOTE(text));
    return keep(r, number);
}

static fw_status read_numbers(const reading *r, fw_span text, size_t least, size_t most)
{
    const size_t count = count_parts(text, ',');
    if (count > most && most == 1)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes one number, not '%.*s'; write decimals with a point, not a comma",
                       FW_QUOTE(text));
    if (count < least || count > most)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes two numbers with a comma between them, as in '%s', not '%.*s'%s",
                       r->rules->form, FW_QUOTE(text),
                       count > most ? "; write decimals with a point" : "");
    while (text.at)
        FW_TRY(read_number(r, take_outside_brackets(&text, ',')));
    return FURROW_OK;
}

static fw_status read_points(const reading *r, fw_span text, bool probes)
{
    text = without_last(text, ';');
    const size_t count = count_parts(text, ';'), most = probes ? FW_MOST_PROBES : FW_MOST_POINTS;
    if (count > most)
        return fw_fail(r->context, FURROW_BAD_INPUT, "has %zu points; the limit is %zu", count,
                       most);
    for (size_t i = 1; text.at; i++) {
        const fw_status status = read_numbers(r, take_outside_brackets(&text, ';'), 2, 2);
        if (status == FURROW_BAD_INPUT && count > 1)
            return fw_fail(r->context, status, "point %zu: %s", i, r->context->message);
        FW_TRY(status);
    }
    if (count < 2 && !probes)
        return fw_fail(r->context, FURROW_BAD_INPUT, "needs at least two points, as in '%s'",
                       r->rules->form);
    return FURROW_OK;
}

static fw_status too_many_angles(const reading *r)
{
    return fw_fail(r->context, FURROW_BAD_INPUT, "has more angles than the limit of %d",
                   FW_MOST_ANGLES);
}

/* Replace the last three numbers, from:to:count, by the angles they stand for. */
static fw_status spread(const reading *r)
{
    fw_value *value = r->value;
    value->count -= 3;
    const double *range = value->numbers + value->count;
    const double from = range[0], to = range[1], count = range[2];
    if (!is_known(r))
        return FURROW_OK;
    if (count != floor(count) || count < (from == to ? 1 : 2))
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "in from:to:count the count must be a whole number of at least 2, not %g",
                       count);
    if (count + (double)value->count > FW_MOST_ANGLES)
        return too_many_angles(r);
    const size_t last = (size_t)count - 1;
    for (size_t i = 0; i < last; i++)
        FW_TRY(keep(r, from + (to - from) * (double)i / (double)last));
    return keep(r, to);
}

static fw_status read_angles(const reading *r, fw_span text)
{
    for (text = without_last(text, ','); text.at;) {
        fw_span item = take_outside_brackets(&text, ',');
        const size_t parts = count_parts(item, ':');
        if (parts != 1 && parts != 3)
            return fw_fail(r->context, FURROW_BAD_INPUT,
                           "a range is written as from:to:count, not '%.*s'", FW_QUOTE(item));
        while (item.at)
            FW_TRY(read_number(r, take_outside_brackets(&item, ':')));
        if (parts == 3)
            FW_TRY(spread(r));
        if (r->value->count > FW_MOST_ANGLES)
            return too_many_angles(r);
    }
    return FURROW_OK;
}

static fw_status read_word(const reading *r, size_t key, fw_span text)
{
    char names[4][16] = {{0}};
    fw_guess guess = {.text = text.at, .length = text.length};
    for (size_t i = 0; fw_key_word(key, i).at; i++) {
        const fw_span word = fw_key_word(key, i);
        memcpy(names[i], word.at, word.length);
        if (fw_spells(text.at, text.length, names[i]))
            return keep(r, (double)i);
    }
    for (size_t i = 0; fw_key_word(key, i).at; i++)
        fw_guess_offer(&guess, names[i]);
    if (key == FW_KEY_BOUNDARY && fw_spells(text.at, text.length, "te"))
        guess.best = names[0];
    if (key == FW_KEY_BOUNDARY && fw_spells(text.at, text.length, "tm"))
        guess.best = names[1];
    return fw_fail(r->context, FURROW_BAD_INPUT, "'%.*s' is not one of: %s%s%s%s", FW_QUOTE(text),
                   r->rules->form, guess.best ? "; did you mean '" : "",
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

static fw_status check_rule(const reading *r)
{
    const double *numbers = r->value->numbers;
    for (size_t i = 0; i < r->value->count; i++) {
        const char *wanted = demand(r->rules->rule, numbers[i]);
        if (wanted)
            return fw_fail(r->context, FURROW_BAD_INPUT, "must be %s, not %.12g", wanted,
                           numbers[i]);
    }
    if (r->rules->rule == FW_RULE_RISING && numbers[0] >= numbers[1])
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "the first number must be less than the second, not %.12g, %.12g",
                       numbers[0], numbers[1]);
    return FURROW_OK;
}

static fw_status read_kind(const reading *r, size_t key, fw_span text)
{
    switch (r->rules->kind) {
    case FW_VALUE_NUMBER:
        return read_numbers(r, text, 1, 1);
    case FW_VALUE_PAIR:
        return read_numbers(r, text, 2, 2);
    case FW_VALUE_FACTORS:
        return read_numbers(r, text, 1, 2);
    case FW_VALUE_POINTS:
        return read_points(r, text, key == FW_KEY_PROBE);
    case FW_VALUE_ANGLES:
        return read_angles(r, text);
    case FW_VALUE_FUNCTION:
        return fw_expression_compile(&r->value->expression, text.at, text.length, r->rules->form,
                                     r->symbols);
    case FW_VALUE_WORD:
        return read_word(r, key, text);
    default:
        return FURROW_OK;
    }
}

fw_status fw_read_value(fw_value *value, size_t key, fw_span text, const fw_symbols *symbols,
                        bool settled)
{
    static const fw_key_rules parameter = {.kind = FW_VALUE_NUMBER, .rule = FW_RULE_FINITE};
    const reading r = {value, value->expression.pool->context,
                       key < FW_KEY_COUNT ? fw_rules(key) : &parameter, symbols, settled};
    value->count = 0;
    value->expression.uses = (fw_symbol_set){{0}};
    FW_TRY(read_kind(&r, key, text));
    return is_known(&r) ? check_rule(&r) : FURROW_OK;
}
