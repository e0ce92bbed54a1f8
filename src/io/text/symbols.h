/* The values of the period, the wave and the parameters, and of the keys that use them. */
#ifndef FW_SYMBOLS_H
#define FW_SYMBOLS_H

#include "io/text/settings.h"

/* Give each symbol its value, in whatever order they depend on each other. */
fw_status fw_settle_symbols(fw_settings *settings);

/* Read a key into settings->value, or a constant that belongs to no key. */
fw_status fw_evaluate_key(fw_settings *settings, size_t key);
fw_status fw_evaluate_constant(fw_settings *settings, const char *text, double *number);

/* Pass on the status of a reading, unless that used a symbol without a value. */
fw_status fw_check_known(const fw_settings *settings, fw_status status);

/* The case's unit in metres, or 0. */
double fw_unit_of(const fw_settings *settings);

/* Which of wavenumber, wavelength, frequency and energy is given; the first if none is. */
size_t fw_wave_key(const fw_settings *settings);

bool fw_symbols_overlap(const fw_symbol_set *a, const fw_symbol_set *b);

#endif
