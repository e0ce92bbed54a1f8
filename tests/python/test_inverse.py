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


def test_a_fit_finds_the_values_behind_its_data(tmp_path):
    truth = solve(0.12, 12)
    data = dict(quantity="order", order=truth.orders, deviation=1e-4)
    data.update(re=truth.amplitudes.real, im=truth.amplitudes.imag, efficiency=[math.nan])
    guess = dict(GRATING, param={"depth": 0.1}, angle=10)
    found = furrow.fit(**guess, data=data, free={"depth": (0, 0.3), "angle": None})
    assert found.converged and found.misfit < 0.1 and list(found.values) == ["depth", "angle"]
    for name, value in dict(depth=0.12, angle=12).items():
        assert abs(found.values[name] - value) < found.deviations[name] < 0.01 * value
    assert_allclose(found.correlations.diagonal(), [1, 1])
    assert_allclose(found.measured, truth.amplitudes.view(float))
    assert_allclose(found.model, found.measured, atol=2e-5)
    (tmp_path / "found.case").write_text(found.case)
    assert_allclose(furrow.solve(tmp_path / "found.case").amplitudes, truth.amplitudes, atol=2e-5)


def test_a_model_that_cannot_fit_warns(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("quantity,order,efficiency,deviation\norder,0,0.9,1e-3\norder,1,0.9,1e-3\n")
    guess = dict(GRATING, param={"depth": 0.1}, angle=10, tolerance=1e-3)
    with pytest.warns((furrow.NotConverged, furrow.CaseWarning)):
        found = furrow.fit(**guess, data=path, free={"depth": (0.05, 0.15)})
    assert not found.converged and found.misfit > 100
    with pytest.raises(ValueError, match="deep"):
        furrow.fit(**guess, data=path, free="deep")
