"""The Python binding in examples/python. Run by .ci/checks/python.sh."""

import copy
import gc
import json
import math
import os
import subprocess

import furrow
import numpy as np
import pytest

MIRROR = dict(period=1, wavelength=2, surface=0, incident="plane", angle=0)


def test_results_are_the_program_s():
    command = [os.environ["FURROW"], "solve", "examples/scratch.case", "--set=angle=5", "--json"]
    expected = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    result = furrow.solve("examples/scratch.case", angle=5)
    assert result.converged and result.error_estimate == expected["error_estimate"]
    groups = {"probes": result.probes, "orders": result.amplitudes, "far_field": result.far_field}
    for name, values in groups.items():
        assert list(values) == [complex(item["re"], item["im"]) for item in expected[name]]
    assert list(result.orders) == [item["order"] for item in expected["orders"]]
    assert list(result.efficiencies) == [item["efficiency"] for item in expected["orders"]]


def test_a_function_as_surface():
    given = furrow.solve("examples/scratch.case")
    with furrow.Solver(threads=1) as solver:
        ripple = lambda x: 0.12 * math.cos(2 * math.pi * x / 1.6)
        result = solver.solve("examples/scratch.case", surface=ripple)
        np.testing.assert_allclose(result.probes, given.probes, atol=5e-6)
        np.testing.assert_allclose(
            solver.far_field(result.far_field_angles), given.far_field, atol=5e-6
        )
        np.testing.assert_allclose(
            solver.surface([0, 0.8], with_defect=False), [0.12, -0.12], atol=1e-6
        )


def test_fields_have_the_shape_of_their_points():
    x, z = np.linspace(0, 3, 8)[::2], np.array([-1, 0.25, 0.5])
    solver = furrow.Solver()
    solver.solve(**MIRROR, probe=[(0, 1.5)])
    expected = np.where(z > 0, -2j * np.sin(np.pi * z), np.nan)[:, None] * np.ones(4)
    np.testing.assert_allclose(solver.field_grid(x, z), expected, atol=1e-5)
    np.testing.assert_allclose(solver.field(x, z[:, None]), expected, atol=1e-5)
    assert abs(solver.field(0, 0.5, "scattered") + 1j) < 1e-5


def test_mistakes_raise():
    with pytest.raises(ValueError, match="did you mean 'angle'"):
        furrow.solve(**MIRROR, angel=3)
    with pytest.raises(ValueError, match="shape"):
        furrow.solve(**MIRROR, probe=[(0, 1, 2), (1, 1, 1)])
    with pytest.raises(ValueError, match="complex"):
        furrow.solve(**MIRROR, probe=(0, 1j))
    with pytest.raises(ZeroDivisionError):
        furrow.solve(**{**MIRROR, "surface": lambda x: 1 / 0})
    with pytest.raises(MemoryError):
        furrow.Solver(memory_limit=100_000).solve("examples/scratch.case")
    with furrow.Solver() as solver:
        with pytest.raises(ValueError):
            solver.field(0, 1)
        with pytest.raises(TypeError):
            copy.copy(solver)
    with pytest.raises(ValueError, match="closed"):
        solver.solve(**MIRROR)


def test_the_operator_and_its_adjoint():
    system = furrow.System(example=1, bloch_points=4, mesh_size=0.64)
    size, operator = system.size, system.operator()
    with pytest.raises(ValueError):
        system.error(np.zeros(size - 1))
    del system
    gc.collect()
    u, v = np.random.default_rng(1).normal(size=(2, size, 2)) @ [1, 1j]
    assert np.vdot(v, operator @ u) == pytest.approx(np.vdot(operator.H @ v, u), rel=1e-10)


def test_a_case_s_system_gives_the_solver_s_field():
    from scipy.sparse.linalg import gmres

    case = dict(period=2, wavenumber=1, surface="0.1*cos(pi*x)", incident="point", source=(0, 3))
    grid = dict(bloch_points=8, mesh_size=0.2)
    expected = furrow.solve(**case, **grid, method="paper", probe=(0.3, 0.4)).probes[0]
    with furrow.System(**case, **grid) as system:
        solution, status = gmres(system.operator(), system.rhs(), M=system.preconditioner(), atol=0)
        assert status == 0
        assert abs(system.field(solution, 0.3, 0.4) - expected) < 1e-3 * abs(expected)


def test_an_order_is_found_by_its_number():
    result = furrow.solve("examples/scratch.case")
    order = result.order(-1)
    index = list(result.orders).index(-1)
    sine = math.sin(math.radians(20)) - 0.633 / 1.6
    assert order.number == -1 and order.angle == pytest.approx(math.degrees(math.asin(sine)))
    assert order.amplitude == result.amplitudes[index]
    assert order.efficiency == result.efficiencies[index] != result.efficiencies[-1]
    with pytest.raises(KeyError, match="order 2 does not propagate.* -3 to 1"):
        result.order(2)


def test_a_doubtful_case_warns_at_the_caller_s_line(tmp_path):
    scan = tmp_path / "scan.csv"
    scan.write_text("x,depth\n0,0\n0.5,0.1\n1,0\n")
    with pytest.warns(furrow.CaseWarning, match="depth") as given:
        result = furrow.solve(**MIRROR, surface_file=scan, tolerance=1e-2)
    assert "scan.csv: 3 rows" in result.notes[0]
    assert [str(each.message) for each in given] == result.warnings
    assert given[0].filename == __file__


def test_a_failed_solve_leaves_no_older_result():
    with furrow.Solver() as solver:
        solver.solve(**MIRROR)
        with pytest.raises(ValueError):
            solver.solve(**MIRROR, angel=3)
        with pytest.raises(ValueError, match="no result"):
            solver.field(0, 1)


def test_a_scene_is_drawn_without_a_solve():
    rod = (0.2 + 3e-5j, "circle(0, 1, 0.25)")
    keys = dict(layer=[(1.5, -0.5)], defect_body=rod, polarisation="te")
    with furrow.Scene(**MIRROR, **keys) as scene:
        z = [2, -0.2, -1, 1]
        assert list(scene.indices[scene.regions(0, z)]) == [1, 1.5, 0, rod[0]]
        assert list(scene.regions(0, z, with_defect=False)) == [0, 1, 2, 0]
        x, z = scene.interfaces(-2, 2).T
        assert np.isnan(z).sum() >= 3 and (z > 0.5).sum() > 20
        np.testing.assert_allclose(np.hypot(x, z - 1)[z > 0.5], 0.25, atol=1e-3)
        assert np.nanmax(scene.interfaces(-2, 2, with_defect=False)[:, 1]) == 0
    assert (scene.period, scene.wavelength) == (1, pytest.approx(2))
    assert scene.z_range == pytest.approx((-0.5, 1.25)) and "layer = 1.5" in scene.record
