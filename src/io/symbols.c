#include "io/symbols.h"

#include "base/elementary.h"

#include <string.h>

#define WORDS (FW_SYMBOLS / 32)

bool fw_symbols_overlap(const fw_symbol_set *a, const fw_symbol_set *b)
{
    uint32_t common = 0;
    for (size_t i = 0; i < WORDS; i++)
        common |= a->bits[i] & b->bits[i];
    return common != 0;
}

static size_t slot_of(size_t symbol)
{
    return symbol < FW_KEY_SYMBOLS ? symbol : symbol - FW_KEY_SYMBOLS + FW_KEY_COUNT;
}

/* The wavenumber for the wavelength, and the reverse. */
static size_t partner(size_t symbol)
{
    return FW_KEY_WAVENUMBER + FW_KEY_WAVELENGTH - symbol;
}

static fw_status read_slot(fw_settings *settings, size_t slot, bool settled)
{
    return fw_blame(settings, slot,
                    fw_read_value(&settings->value, fw_smaller(slot, FW_KEY_COUNT),
                                  fw_text_of(settings, slot), &settings->symbols, settled));
}

/* What each symbol needs. A missing key needs nothing and is unknown. */
static fw_status find_needs(fw_settings *settings, fw_symbol_set *needs)
{
    settings->unknown = (fw_symbol_set){{0}};
    for (size_t i = 0; i < settings->symbols.count; i++) {
        if (fw_is_given(settings, slot_of(i))) {
            FW_TRY(read_slot(settings, slot_of(i), false));
            needs[i] = settings->value.expression.uses;
        } else if (i != FW_KEY_PERIOD && fw_is_given(settings, partner(i))) {
            fw_symbol_add(&needs[i], partner(i));
        } else {
            fw_symbol_add(&settings->unknown, i);
        }
    }
    return FURROW_OK;
}

static fw_status settle(fw_settings *settings, size_t symbol, const fw_symbol_set *needs)
{
    double value = 0;
    if (fw_symbol_in(&settings->unknown, symbol) || fw_symbols_overlap(needs, &settings->unknown)) {
        fw_symbol_add(&settings->unknown, symbol);
        fw_symbol_add(&settings->changed_symbols, symbol);
    } else if (fw_is_given(settings, slot_of(symbol))) {
        FW_TRY(read_slot(settings, slot_of(symbol), true));
        value = settings->value.numbers[0];
    } else {
        value = 2 * FW_PI / settings->symbols.values[partner(symbol)];
    }
    double *old = &settings->symbols.values[symbol];
    if (*old != value || !signbit(*old) != !signbit(value))
        fw_symbol_add(&settings->changed_symbols, symbol);
    *old = value;
    return FURROW_OK;
}

/* Following what open symbols need for long enough ends inside a circle. */
static fw_status refuse_circle(fw_settings *settings, const fw_symbol_set *needs,
                               const fw_symbol_set *open)
{
    const size_t count = settings->symbols.count;
    size_t symbol = 0;
    while (!fw_symbol_in(open, symbol))
        symbol++;
    for (size_t step = 0; step < count || !fw_is_given(settings, slot_of(symbol)); step++) {
        size_t next = 0;
        while (!fw_symbol_in(open, next) || !fw_symbol_in(&needs[symbol], next))
            next++;
        symbol = next;
    }
    return FW_REFUSE(settings, slot_of(symbol), "is defined in terms of itself");
}

static fw_status settle_all(fw_settings *settings, fw_symbol_set *needs)
{
    const size_t count = settings->symbols.count;
    fw_symbol_set open = {{0}};
    FW_TRY(find_needs(settings, needs));
    for (size_t i = 0; i < count; i++)
        fw_symbol_add(&open, i);
    for (size_t left = count; left > 0;) {
        const size_t before = left;
        for (size_t i = 0; i < count; i++)
            if (fw_symbol_in(&open, i) && !fw_symbols_overlap(&needs[i], &open)) {
                FW_TRY(settle(settings, i, &needs[i]));
                open.bits[i / 32] ^= (uint32_t)1 << i % 32;
                left--;
            }
        if (left == before)
            return refuse_circle(settings, needs, &open);
    }
    return FURROW_OK;
}

fw_status fw_settle_symbols(fw_settings *settings)
{
    if (settings->symbols_settled)
        return FURROW_OK;
    fw_symbol_set *needs = NULL;
    FW_NEW(&settings->pool, needs, settings->symbols.count);
    const fw_status status = settle_all(settings, needs);
    fw_free(needs);
    settings->symbols_settled = status == FURROW_OK;
    return status;
}

static fw_status evaluate(fw_settings *settings, size_t key, fw_span text)
{
    const fw_status status = fw_read_value(&settings->value, key, text, &settings->symbols, true);
    if (fw_symbols_overlap(&settings->value.expression.uses, &settings->unknown))
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                       "depends on the period or the wavelength, which is not given");
    return status;
}

fw_status fw_evaluate_key(fw_settings *settings, size_t key)
{
    FW_TRY(fw_settle_symbols(settings));
    return fw_blame(settings, key, evaluate(settings, key, fw_text_of(settings, key)));
}

fw_status fw_evaluate_constant(fw_settings *settings, const char *text, double *number)
{
    fw_entry entry;
    FW_TRY(fw_settle_symbols(settings));
    FW_TRY(fw_settings_tidy(settings, FW_KEY_COUNT, fw_span_of(text), &entry));
    const fw_status status = evaluate(settings, FW_KEY_COUNT, (fw_span){entry.text, entry.length});
    fw_free(entry.text);
    if (status == FURROW_OK)
        *number = settings->value.numbers[0];
    return status;
}
