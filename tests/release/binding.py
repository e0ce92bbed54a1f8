"""A program written against furrow.py of release 1.0.0 that uses all of it."""

import json
import math
import warnings
from pathlib import Path

import furrow
import numpy as np
from numpy.testing import assert_allclose
from scipy.sparse.linalg import gmres

HERE = Path(__file__).parent
PLANE = HERE / "cases/plane.case"


def stored(name, group, member=None):
    rows = json.loads((HERE / f"stored/{name}.json").read_text())[group]
    return np.array([row[member] if member else complex(row["re"], row["im"]) for row in rows])


def assert_agree(values, expected, tolerance=1e-5):
    assert np.shape(values) == np.shape(expected)
    assert np.all(abs(values - expected) <= 2 * tolerance * np.max(abs(expected)))


def results():
    result = furrow.solve(PLANE, surface=lambda x: 0.1 * math.cos(2 * math.pi * x))
    assert isinstance(result, furrow.Result) and result.converged
    assert result.error_estimate <= 1e-5 and result.energy_balance <= 1e-5
    assert result.guided_share == 0
    assert_agree(result.probes, stored("plane", "probes"))
    assert_agree(result.amplitudes, stored("plane", "orders"))
    assert_agree(result.efficiencies, stored("plane", "orders", "efficiency"), 2e-5)
    assert_agree(result.order_angles, stored("plane", "orders", "angle"), 1e-12)
    assert_agree(result.far_field, stored("plane", "far_field"))
    assert list(result.orders) == [-1, 0] and list(result.far_field_angles) == [-60, -30, 0, 35]

    words = dict(speed=300, layer="0.02", i=2, probe=[(0.3, 1)], defect=None)
    result = furrow.solve(str(HERE / "cases/words.case"), **words)
    assert_agree(result.probes, stored("set", "probes"))


def fields():
    with furrow.Solver(threads=2, memory_limit=1 << 30) as solver:
        solver.solve(PLANE)
        probes = stored("plane", "probes")
        assert_agree(solver.field([0.25, -3, 0], [0.5, 2, 0.1]), probes)
        grid = solver.field_grid([0.25, -3, 0], [0.5, 2, 0.1, -1], part="total")
        assert_agree(np.diag(grid), probes)
        assert np.isnan(grid[3]).all()
        assert abs(abs(solver.field(0.25, 0.5, "scattered") - probes[0]) - 1) < 1e-4
        perfect = furrow.solve(PLANE, defect=None, far_field=None).probes[0]
        assert abs(solver.field(0.25, 0.5, "defect") + perfect - probes[0]) < 1e-4
        assert_agree(solver.far_field([-60, -30, 0, 35]), stored("plane", "far_field"))
        assert_allclose(solver.surface([0, 0.5]), [0, -0.1], atol=1e-9)
        assert_allclose(solver.surface([0], with_defect=False), [0.1], atol=1e-9)


def systems():
    with furrow.System(example=3, bloch_points=4, mesh_size=0.6) as system:
        operator, rhs = system.operator(), system.rhs()
        solution, status = gmres(operator, rhs, M=system.preconditioner(), atol=0)
        assert status == 0 and system.size == 720
        assert abs(system.error(solution) - 0.0480731) < 1e-4
        assert abs(np.vdot(operator.H @ rhs, solution) / np.vdot(rhs, rhs) - 1) < 1e-4
    system = furrow.System(HERE / "cases/paper.case", bloch_points=6, mesh_size=0.4)
    inverse = system.preconditioner("ilu0")
    solution, status = gmres(system.operator(), system.rhs(), M=inverse, atol=0)
    assert status == 0
    assert_agree(system.field(solution, [5], [1]), stored("paper", "probes"), 1e-3)
    system.close()


def mistakes():
    assert issubclass(furrow.NotConverged, RuntimeWarning)
    with np.testing.assert_raises(ValueError):
        furrow.solve(PLANE, angel=3)
    with np.testing.assert_raises(MemoryError):
        furrow.Solver(memory_limit=100_000).solve(PLANE)
    with np.testing.assert_raises(ZeroDivisionError):
        furrow.solve(PLANE, surface=lambda x: 1 / 0)


warnings.simplefilter("ignore", UserWarning)
warnings.simplefilter("error", furrow.NotConverged)
results()
fields()
systems()
mistakes()
