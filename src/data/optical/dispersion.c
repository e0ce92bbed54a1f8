#include "data/optical/dispersion.h"

#include "base/elementary.h"
#include "base/sort.h"

#define SAME 1e-10 /* wavelengths this close, relatively, differ only by rounding */

size_t fw_formula_size(int formula)
{
    return formula == 8 ? 4 : formula == 7 || formula == 9 ? 6 : FW_COEFFICIENTS;
}

fw_status fw_add_row(fw_pool *pool, fw_dispersion *table, double wavelength, double value)
{
    FW_GROW(pool, table->rows, table->room, 2 * table->count + 2);
    table->rows[2 * table->count] = wavelength;
    table->rows[2 * table->count++ + 1] = value;
    return FURROW_OK;
}

/* A falling table is read from its end, so that the two rows of a step keep their sides. */
fw_status fw_sort_rows(fw_pool *pool, fw_dispersion *table)
{
    const size_t count = table->count;
    if (count == 0)
        return FURROW_OK;
    double *given = table->rows, *rows = NULL;
    const bool falls = given[2 * count - 2] < given[0];
    fw_keyed *order = NULL;
    FW_NEW_RAW(pool, order, count);
    FW_NEW_RAW(pool, rows, 2 * count);
    for (size_t i = 0; i < count; i++) {
        order[i] = (fw_keyed){given[2 * (falls ? count - 1 - i : i)], i};
        table->unsorted = table->unsorted || (i > 0 && order[i].key < order[i - 1].key);
    }
    if (table->unsorted)
        fw_sort(order, count);
    for (size_t i = 0; i < count; i++) {
        rows[2 * i] = order[i].key;
        rows[2 * i + 1] = given[2 * (falls ? count - 1 - order[i].index : order[i].index) + 1];
        table->repeats += i > 0 && order[i].key == order[i - 1].key;
    }
    fw_free(order);
    fw_free(given);
    table->rows = rows;
    table->room = 2 * count;
    table->from = rows[0];
    table->to = rows[2 * count - 2];
    return FURROW_OK;
}

bool fw_covers(const fw_dispersion *constant, double wavelength)
{
    return wavelength >= constant->from * (1 - SAME) && wavelength <= constant->to * (1 + SAME);
}

static size_t rows_below(const fw_dispersion *table, double wavelength)
{
    size_t low = 0, high = table->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (table->rows[2 * middle] < wavelength)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double slope_before(const fw_dispersion *table, size_t row)
{
    const double *at = table->rows + 2 * row;
    return (at[1] - at[-1]) / (at[0] - at[-2]);
}

/* Rows that share a wavelength make a step, with their mean at the wavelength itself. */
static fw_sloped interpolate(const fw_dispersion *table, double wavelength, bool *kink)
{
    wavelength = fw_min(fw_max(wavelength, table->from), table->to);
    const size_t first = rows_below(table, wavelength * (1 - SAME));
    const size_t end = rows_below(table, wavelength * (1 + SAME));
    if (first == end) {
        const double *before = table->rows + 2 * first - 2, slope = slope_before(table, first);
        return (fw_sloped){before[1] + slope * (wavelength - before[0]), slope};
    }
    double sum = 0;
    for (size_t i = first; i < end; i++)
        sum += table->rows[2 * i + 1];
    const bool has_left = first > 0, has_right = end < table->count;
    const double left = has_left ? slope_before(table, first) : 0;
    const double right = has_right ? slope_before(table, end) : 0;
    if (has_left && has_right ? left != right || end > first + 1 : table->from == table->to)
        *kink = true;
    return (fw_sloped){sum / (double)(end - first),
                       (left + right) / (has_left && has_right ? 2 : 1)};
}

/* factor L^exponent */
static fw_sloped power(double factor, double wavelength, double exponent)
{
    const double value = factor == 0 ? 0 : factor * fw_pow(wavelength, exponent);
    return (fw_sloped){value, value * exponent / wavelength};
}

static fw_sloped plus(fw_sloped a, fw_sloped b)
{
    return (fw_sloped){a.value + b.value, a.slope + b.slope};
}

/* A term whose factor is 0 is absent, even at its pole. */
static fw_sloped over(fw_sloped a, fw_sloped b)
{
    if (a.value == 0 && a.slope == 0)
        return a;
    const double value = a.value / b.value;
    return (fw_sloped){value, (a.slope - value * b.slope) / b.value};
}

/* factor L^exponent / (L^2 - pole) */
static fw_sloped resonance(double factor, double wavelength, double exponent, double pole)
{
    return over(power(factor, wavelength, exponent),
                (fw_sloped){wavelength * wavelength - pole, 2 * wavelength});
}

/* The terms after C1 of formulas 1 to 6, which come in pairs from c[first] on. */
static fw_sloped series(int formula, const double *c, size_t first, double wavelength)
{
    fw_sloped sum = {0, 0};
    for (size_t i = first; i + 1 < FW_COEFFICIENTS; i += 2) {
        if (formula <= 2)
            sum = plus(
                sum, resonance(c[i], wavelength, 2, formula == 1 ? c[i + 1] * c[i + 1] : c[i + 1]));
        else if (formula <= 5)
            sum = plus(sum, power(c[i], wavelength, c[i + 1]));
        else
            sum = plus(sum, over((fw_sloped){c[i], 0},
                                 plus((fw_sloped){c[i + 1], 0}, power(-1, wavelength, -2))));
    }
    return sum;
}

static fw_sloped herzberger(const double *c, double wavelength)
{
    const fw_sloped gap = {wavelength * wavelength - 0.028, 2 * wavelength}; /* his fixed pole */
    fw_sloped sum = over(plus((fw_sloped){c[1], 0}, over((fw_sloped){c[2], 0}, gap)), gap);
    for (size_t i = 1; i <= 3; i++)
        sum = plus(sum, power(c[2 + i], wavelength, 2 * (double)i));
    return sum;
}

/* The right side of a formula, less C1. */
static fw_sloped terms(int formula, const double *c, double wavelength)
{
    const double detuning = wavelength - c[4];
    switch (formula) {
    case 4:
        return plus(plus(resonance(c[1], wavelength, c[2], fw_pow(c[3], c[4])),
                         resonance(c[5], wavelength, c[6], fw_pow(c[7], c[8]))),
                    series(formula, c, 9, wavelength));
    case 7:
        return herzberger(c, wavelength);
    case 8:
        return plus(resonance(c[1], wavelength, 2, c[2]), power(c[3], wavelength, 2));
    case 9:
        return plus(resonance(c[1], wavelength, 0, c[2]),
                    over((fw_sloped){c[3] * detuning, c[3]},
                         (fw_sloped){detuning * detuning + c[5], 2 * detuning}));
    default:
        return series(formula, c, 1, wavelength);
    }
}

/* The left side is n^2 - 1 in 1 and 2 (Sellmeier), n^2 in 3, 4 and 9, n in 5 (Cauchy) and 7
 * (Herzberger), n - 1 in 6 (gases), and (n^2 - 1)/(n^2 + 2) in 8 (Lorentz-Lorenz). */
static fw_sloped evaluate(int formula, const double *c, double wavelength)
{
    fw_sloped sum = terms(formula, c, wavelength);
    sum.value += c[0];
    if (formula <= 2 || formula == 6)
        sum.value += 1;
    if (formula >= 5 && formula <= 7)
        return sum;
    if (formula == 8)
        sum = over((fw_sloped){1 + 2 * sum.value, 2 * sum.slope},
                   (fw_sloped){1 - sum.value, -sum.slope});
    if (!(sum.value > 0))
        return (fw_sloped){NAN, NAN};
    const double n = sqrt(sum.value);
    return (fw_sloped){n, sum.slope / (2 * n)};
}

fw_sloped fw_dispersion_at(const fw_dispersion *constant, double wavelength, bool *kink)
{
    return constant->formula ? evaluate(constant->formula, constant->coefficients, wavelength)
                             : interpolate(constant, wavelength, kink);
}
