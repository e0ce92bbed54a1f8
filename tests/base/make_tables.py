"""Derive the constants of the elementary and Bessel functions.

    python3 tests/base/make_tables.py | clang-format > src/base/tables.c

Polynomials interpolate at Chebyshev points. Their errors go to standard error.
"""
import sys

import mpmath as mp

mp.mp.dps = 80
HANKEL_TERMS = 16


def fit(name, function, low, high, terms):
    """Ascending coefficients of a polynomial that is close to `function` on [low, high]."""
    descending = mp.chebyfit(function, [low, high], terms)
    points = [low + (high - low) * mp.mpf(2 * i + 1) / 200 for i in range(100)]
    error = max(abs(mp.polyval(descending, x) - function(x)) for x in points)
    print(f"{name}: {mp.nstr(error, 2)}", file=sys.stderr)
    return descending[::-1]


def pieces(value, *widths):
    """Split a number into doubles with these numbers of significant bits."""
    parts = []
    for width in widths:
        with mp.workprec(width):
            part = +value
        parts.append(part)
        value -= part
    return parts


def literal(value):
    if isinstance(value, list):
        return "{" + ", ".join(map(literal, value)) + "}"
    return value if isinstance(value, str) else repr(float(value))


def define(declaration, value):
    print(f"const {declaration} = {literal(value)};\n")


def define_series(name, function, low, high, terms):
    define(f"double {name}[{terms}]", fit(name, function, low, high, terms))


def of_square(function):
    return lambda z: function(mp.sqrt(z))


def hankel_near(order):
    """J / x^order, and Y without its logarithm and pole over x^order, as functions of x^2."""

    def regular(x):
        singular = mp.log(x) * mp.besselj(order, x) - order / x
        return (mp.bessely(order, x) - 2 / mp.pi * singular) / x**order

    parts = (lambda x: mp.besselj(order, x) / x**order, regular)
    return [fit("hankel near", of_square(part), 0, 4, HANKEL_TERMS) for part in parts]


def hankel_far(order, centre, radius):
    """The two parts of H(x) sqrt(x) exp(-ix), as functions of 1/x - centre."""

    def envelope(t):
        x = 1 / (t + centre)
        return mp.hankel1(order, x) * mp.sqrt(x) * mp.expj(-x)

    parts = (lambda t: envelope(t).real, lambda t: envelope(t).imag)
    return [fit("hankel far", part, -radius, radius, HANKEL_TERMS) for part in parts]


def hankel_table():
    table = [hankel_near(0) + hankel_near(1)]
    for centre in (7, 5, 3, 1):
        span = (mp.mpf(centre) / 16, mp.mpf(1) / 16)
        table.insert(1, hankel_far(0, *span) + hankel_far(1, *span))
    return [[list(row) for row in zip(*piece)] for piece in table]


def two_over_pi_words():
    with mp.workprec(1400):
        bits = int(mp.floor(mp.ldexp(2 / mp.pi, 32 * 38)))
    return [f"0x{bits >> 32 * (39 - i) & 0xFFFFFFFF:08x}" for i in range(40)]


def main():
    print("/* Written by tests/base/make_tables.py. */")
    print('#include "base/tables.h"\n')
    define("fw_twofold fw_half_pi", pieces(mp.pi / 2, 53, 53))
    define("fw_twofold fw_log10_e", pieces(1 / mp.log(10), 53, 53))
    define("fw_twofold fw_two_thirds", pieces(mp.mpf(2) / 3, 53, 53))
    define("double fw_half_pi_parts[3]", pieces(mp.pi / 2, 33, 33, 53))
    define("double fw_log_2_parts[2]", pieces(mp.log(2), 42, 53))
    define("uint32_t fw_two_over_pi_bits[40]", two_over_pi_words())
    eighths = [pieces(mp.atan(mp.mpf(j) / 8), 53, 53) for j in range(9)]
    define("fw_twofold fw_atan_eighths[9]", eighths)
    define_series("fw_sin_series", of_square(lambda x: (mp.sin(x) - x) / x**3), 0, 0.62, 7)
    define_series(
        "fw_cos_series", of_square(lambda x: (mp.cos(x) - 1 + x * x / 2) / x**4), 0, 0.62, 6
    )
    define_series("fw_atan_series", of_square(lambda x: (mp.atan(x) - x) / x**3), 0, 1 / 64, 7)
    define_series("fw_exp_series", lambda x: mp.hyp1f1(1, 3, x) / 2, -0.35, 0.35, 12)
    define_series(
        "fw_log_series", of_square(lambda x: 2 * (mp.atanh(x) - x - x**3 / 3) / x**5), 0, 0.0295, 9
    )
    define("double fw_hankel_series[5][FW_HANKEL_TERMS][4]", hankel_table())


main()
