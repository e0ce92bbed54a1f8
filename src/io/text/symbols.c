#include "io/text/symbols.h"

#include "base/elementary.h"
#include "io/text/names.h"

#include <string.h>

#define PHOTON_VOLT_METRES 1.2398419843320026e-6 /* h c / e, exact in the SI */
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

double fw_unit_of(const fw_settings *settings)
{
    static const double metres[] = {1e-9, 1e-6, 1e-3, 1e-2, 1};
    const size_t word = fw_word_of(settings, FW_KEY_UNIT);
    return word == FW_NONE ? 0 : metres[word];
}

size_t fw_wave_key(const fw_settings *settings)
{
    size_t key = FW_KEY_ENERGY;
    while (key > FW_KEY_WAVENUMBER && !fw_is_given(settings, key))
        key--;
    return key;
}

/* What a symbol whose key is absent follows from, or false if it does not. */
static bool find_sources(const fw_settings *settings, size_t symbol, fw_symbol_set *needs)
{
    const size_t given = fw_wave_key(settings);
    const bool has_unit = fw_is_given(settings, FW_KEY_UNIT);
    if (!fw_is_given(settings, given) || (given > FW_KEY_WAVELENGTH && !has_unit))
        return false;
    if (symbol == FW_KEY_WAVELENGTH) {
        fw_symbol_add(needs, given);
        fw_symbol_add(needs, given == FW_KEY_FREQUENCY ? FW_KEY_SPEED : given);
    } else if (symbol == FW_KEY_WAVENUMBER ||
               (symbol == FW_KEY_ENERGY && has_unit && given != FW_KEY_FREQUENCY)) {
        fw_symbol_add(needs, FW_KEY_WAVELENGTH);
    } else {
        return false;
    }
    return true;
}

static double derive(const fw_settings *settings, size_t symbol)
{
    const double *values = settings->symbols.values;
    const size_t from = symbol == FW_KEY_WAVELENGTH ? fw_wave_key(settings) : FW_KEY_WAVELENGTH;
    if (from == FW_KEY_FREQUENCY)
        return values[FW_KEY_SPEED] / values[from] / fw_unit_of(settings);
    if (from == FW_KEY_ENERGY || symbol == FW_KEY_ENERGY)
        return PHOTON_VOLT_METRES / fw_unit_of(settings) / values[from];
    return 2 * FW_PI / values[from];
}

/* What each symbol needs. A missing key needs nothing and is unknown. */
static fw_status find_needs(fw_settings *settings, fw_symbol_set *needs)
{
    settings->unknown = (fw_symbol_set){{0}};
    for (size_t i = 0; i < settings->symbols.count; i++) {
        if (fw_is_given(settings, slot_of(i))) {
            FW_TRY(fw_read_slot(settings, slot_of(i), false));
            needs[i] = settings->value.expression.uses;
        } else if (!find_sources(settings, i, &needs[i])) {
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
        value = NAN;
    } else if (fw_is_given(settings, slot_of(symbol))) {
        FW_TRY(fw_read_slot(settings, slot_of(symbol), true));
        value = settings->value.numbers[0];
    } else {
        value = derive(settings, symbol);
    }
    double *old = &settings->symbols.values[symbol];
    if (isnan(value) ? !isnan(*old) : *old != value || !signbit(*old) != !signbit(value))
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

fw_status fw_check_known(const fw_settings *settings, fw_status status)
{
    const fw_symbol_set *uses = &settings->value.expression.uses;
    if (status == FURROW_NO_MEMORY || !fw_symbols_overlap(uses, &settings->unknown))
        return status;
    size_t symbol = 0;
    while (!fw_symbol_in(uses, symbol) || !fw_symbol_in(&settings->unknown, symbol))
        symbol++;
    if (symbol > FW_KEY_WAVELENGTH && symbol < FW_KEY_SYMBOLS)
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                       "depends on the %s, which is not given", fw_rules(symbol)->name);
    return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                   "depends on the period or the wavelength, which is not given");
}

static fw_status evaluate(fw_settings *settings, size_t key, fw_span text)
{
    const fw_reading reading = fw_reading_of(settings, true);
    return fw_check_known(settings, fw_read_value(&reading, key, text));
}

fw_status fw_evaluate_key(fw_settings *settings, size_t key)
{
    FW_TRY(fw_settle_symbols(settings));
    const fw_status status = evaluate(settings, key, fw_text_of(settings, key));
    return fw_blame_item(settings, key, settings->value.item, status);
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
