"""Materials, bodies, warnings and scenes through the binding. Run by .ci/checks/python.sh."""

import math

import furrow
import numpy as np
import pytest
from numpy.testing import assert_allclose

FLAT = dict(wavelength=1, surface=0, incident="plane", angle=30, polarisation="te")


def fresnel(index, polarisation, angle=30):
    """The amplitude that a flat interface reflects."""
    above = math.cos(math.radians(angle))
    below = np.sqrt(index**2 - math.sin(math.radians(angle)) ** 2)
    below = below / index**2 if polarisation == "tm" else below
    return (above - below) / (above + below)


def test_glass_reflects_and_transmits():
    result = furrow.solve(**FLAT, substrate=1.5, detector=[(0, -1, 2, -1), (1, -2, 0, -2)])
    r = fresnel(1.5, "te")
    order = result.transmitted_order(0)
    assert_allclose([result.order(0).amplitude, order.amplitude], [r, 1 + r], atol=1e-6)
    assert_allclose([order.efficiency, result.absorbed], [1 - r**2, 0], atol=1e-6)
    assert order.angle == pytest.approx(math.degrees(math.asin(0.5 / 1.5)))
    flux = (1 - r**2) * math.cos(math.radians(30))
    assert_allclose(result.detectors, [2 * flux, -flux], atol=2e-6)
    assert result.cross_section is None and result.warnings == []


def test_unpolarised_light_on_a_metal():
    gold = 0.22 + 6.71j
    result = furrow.solve(**{**FLAT, "polarisation": "unpolarised"}, substrate=gold, probe=(0, 0))
    r = np.array([fresnel(gold, "te"), fresnel(gold, "tm")])
    reflected = np.mean(abs(r) ** 2)
    assert_allclose([result.efficiencies[0], 1 - result.absorbed], reflected, atol=1e-6)
    assert_allclose(result.probe_magnitudes**2, [np.mean(abs(1 + r) ** 2)], atol=1e-5)
    assert np.isnan(result.probes).all() and np.isnan(result.amplitudes).all()
    with pytest.raises(KeyError, match="none does"):
        result.transmitted_order(0)


def test_each_part_absorbs_its_share():
    result = furrow.solve(
        **FLAT,
        period=0.6,
        layer=[("ink", "above - d"), "1.4, -0.3"],
        substrate=2 + 0.5j,
        body=(1.5 + 0.2j, "circle(0, 0.3, 0.1)"),
        material={"ink": "1.3 + d*i"},
        param={"d": 0.1},
        tolerance=1e-4,
    )
    parts = result.absorbed_in
    assert parts.layers.shape == (2,) and parts.bodies.shape == (1,)
    lossy = [parts.layers[0], parts.substrate, parts.bodies[0]]
    assert min(lossy) > 0.01
    assert_allclose([parts.layers[1], parts.walls], 0, atol=1e-4)
    assert_allclose([sum(lossy), 1 - sum(result.efficiencies)], result.absorbed, atol=2e-4)


def test_the_cross_section_is_the_far_field_s_power():
    nodes, weights = np.polynomial.legendre.leggauss(200)
    with furrow.Solver() as solver:
        result = solver.solve(
            **FLAT,
            substrate=1.5,
            defect_body=(2, "circle(0, 0.3, 0.2)"),
            cross_section=True,
            far_field_below=[-20, 10],
            tolerance=1e-4,
        )
        above = math.pi / 2 * weights @ abs(solver.far_field(90 * nodes)) ** 2
        assert_allclose(solver.far_field_below([-20, 10]), result.far_field_below, rtol=1e-9)
    assert list(result.far_field_below_angles) == [-20, 10]
    assert_allclose(result.far_field_below_magnitudes, abs(result.far_field_below))
    section = result.cross_section
    assert section.above == pytest.approx(above, rel=1e-3)
    assert section.below > 0.01 and abs(section.guided) < 1e-4
