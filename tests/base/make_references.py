"""Print COUNT seeded high-precision values of each of our functions, for test_accuracy.c.

    python3 tests/base/make_references.py 24 > tests/base/references.txt

A line holds the name, two arguments, the nearest double to the value, what that leaves in units,
and the unit as a power of two: the last place of the value, or of its envelope if it oscillates.
"""
import math
import random
import sys

import mpmath as mp

mp.mp.dps = 50
rng = random.Random(1)


def between(low, high):
    return lambda: rng.uniform(low, high)


def decades(low, high):
    return lambda: 10 ** rng.uniform(low, high)


def signed(draw):
    return lambda: rng.choice((-1, 1)) * draw()


def near_quarter_turn():
    return float(mp.pi / 2 * int(decades(0, 9)()))


def near_one():
    return 1 - decades(-16, 0)()


def large_power():
    x = rng.choice((between(0.5, 2), decades(-300, 300), near_one))()
    return x, rng.uniform(-740, 705) / math.log(x)


def plain(function):
    return lambda x, y: (function(x),) * 2


def binary(function):
    return lambda x, y: (function(x, y),) * 2


def hankel(function):
    return lambda x, n: (function(n, x), abs(mp.hankel1(n, x)))


def spherical(x, n):
    size = abs(x)
    value = mp.sqrt(mp.pi / 2 / size) * mp.besselj(n + 0.5, size) * mp.sign(x) ** n
    return value, value if n >= size else max(abs(value), 1 / size)


def gauss_root(n, index):
    x = -mp.cos(mp.pi * (index + 0.75) / (n + 0.5))
    for _ in range(7):
        value = mp.legendre(n, x)
        slope = n * (mp.legendre(n - 1, x) - x * value) / (1 - x * x)
        x -= value / slope
    return x, 2 / ((1 - x * x) * slope**2)


def gauss_place():
    n = 2 * rng.randint(1, 32)
    return n, rng.randrange(n)


def alone(*draws):
    return [lambda draw=draw: (draw(), 0) for draw in draws]


def with_order(most, *draws):
    return [lambda draw=draw: (draw(), rng.randint(0, most)) for draw in draws]


def twice(*draws):
    return [lambda draw=draw: (draw(), draw()) for draw in draws]


SMALL = signed(decades(-20, 0))
ANY = signed(decades(-320, 308))
ANGLES = alone(between(-7, 7), signed(decades(-9, 8)), signed(decades(6, 308)), near_quarter_turn)
SINES = alone(between(-1, 1), SMALL, signed(near_one))
EXPONENTS = alone(between(-2, 2), between(-45, 45), between(-709, 709), SMALL)
POSITIVE = alone(between(0.5, 2), decades(-320, 308), near_one)
PLANE = twice(between(-2, 2), ANY, signed(decades(150, 160)), signed(decades(-165, -155)))
RADII = with_order(1, between(0, 4), between(2, 20), decades(-12, 12))
POWERS = [large_power, lambda: (rng.uniform(-9, 9), rng.randint(-30, 30))] + twice(between(0, 9))

FUNCTIONS = {
    "sin": (plain(mp.sin), ANGLES),
    "cos": (plain(mp.cos), ANGLES),
    "tan": (plain(mp.tan), ANGLES),
    "asin": (plain(mp.asin), SINES),
    "acos": (plain(mp.acos), SINES),
    "atan": (plain(mp.atan), alone(between(-1, 1), between(-9, 9), ANY)),
    "atan2": (binary(mp.atan2), PLANE),
    "hypot": (binary(mp.hypot), PLANE),
    "exp": (plain(mp.exp), EXPONENTS + alone(between(-746, -700))),
    "expm1": (plain(mp.expm1), EXPONENTS),
    "sinh": (plain(mp.sinh), EXPONENTS + alone(between(709, 710.4))),
    "cosh": (plain(mp.cosh), EXPONENTS + alone(between(709, 710.4))),
    "tanh": (plain(mp.tanh), EXPONENTS),
    "log": (plain(mp.log), POSITIVE),
    "log10": (plain(mp.log10), POSITIVE),
    "pow": (binary(mp.power), POWERS),
    "bessel_j": (hankel(mp.besselj), RADII),
    "bessel_y": (hankel(mp.bessely), RADII),
    "spherical": (spherical, with_order(15, between(-20, 20), decades(-12, 0), decades(1, 6))),
    "gauss_node": (lambda n, i: (gauss_root(n, i)[0], 0.5), [gauss_place]),
    "gauss_weight": (lambda n, i: (gauss_root(n, i)[1], 0.5), [gauss_place]),
}


def main():
    for name, (function, draws) in FUNCTIONS.items():
        for i in range(int(sys.argv[1])):
            x, y = draws[i % len(draws)]()
            value, size = function(mp.mpf(x), mp.mpf(y))
            unit = max(mp.frexp(size)[1] - 53, -1074)
            rest = float(mp.ldexp(value - float(value), -unit))
            print(f"{name} {x!r} {y!r} {float(value)!r} {rest:.3f} {unit}")


main()
