"""Derivatives and fitting through the binding. Run by .ci/checks/python.sh."""

import math

import furrow
import pytest
from numpy.testing import assert_allclose

GRATING = dict(
    period=1,
    wavelength=0.7,
    surface="depth*cos(2*pi*x)",
    substrate=1.5,
    polarisation="te",
    incident="plane",
    probe=(0.2, 0.6),
)


def solve(depth=0.1, angle=10, solver=furrow, **keys):
    return solver.solve(**{**GRATING, **keys}, param={"depth": depth}, angle=angle)


@pytest.mark.parametrize("name, value, step", [("depth", 0.1, 1e-4), ("angle", 10, 1e-2)])
def test_derivatives_are_the_limit_of_differences(name, value, step):
    with furrow.Solver() as solver:
        result = solve(solver=solver)
        slope = solver.derive(name)
    low, high = (solve(**{name: value + side * step}, tolerance=1e-9) for side in (-1, 1))
    assert slope.converged and list(slope.orders) == list(result.orders)
    for member in ("probes", "probe_magnitudes", "amplitudes", "transmitted_efficiencies"):
        expected = (getattr(high, member) - getattr(low, member)) / (2 * step)
        assert_allclose(getattr(slope, member), expected, atol=1e-4 * max(abs(expected)))
    assert slope.order(0).efficiency in slope.efficiencies


def test_a_derivative_keeps_the_case_s_function():
    with furrow.Solver() as solver:
        with pytest.raises(ValueError, match="no result"):
            solver.derive("angle")
        solve(solver=solver)
        expected = solver.derive("wavelength").efficiencies
        with pytest.raises(ValueError, match="deep"):
            solver.derive("deep")
        ripple = lambda x: 0.1 * math.cos(2 * math.pi * x)
        solver.solve(**{**GRATING, "surface": ripple}, angle=10)
        assert_allclose(solver.derive("wavelength").efficiencies, expected, atol=1e-5)
