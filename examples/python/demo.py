"""A surface given as a Python function, a field map, and the block action under SciPy's GMRES."""

import math

import furrow
import numpy as np
from scipy.sparse.linalg import gmres

PERIOD = 1.5


def ripple(x: float) -> float:
    return 0.15 * math.cos(2 * math.pi * x / PERIOD)


def dented_grating() -> None:
    with furrow.Solver() as solver:
        result = solver.solve(
            period=PERIOD,
            wavelength=0.64,
            surface=ripple,
            defect="-0.3 * cos(pi*x/1.2)^4",
            defect_range=(-0.6, 0.6),
            incident="plane",
            angle=26,
            far_field=np.linspace(-80, 80, 161),
        )
        field = solver.field_grid(np.linspace(-5, 5, 200), np.linspace(-0.2, 3, 64), "defect")
    for order, efficiency in zip(result.orders, result.efficiencies):
        print(f"order {order:2d}: efficiency {efficiency:.6f}")
    brightest = result.far_field_angles[np.argmax(abs(result.far_field))]
    print(f"the dent scatters most toward {brightest:.0f} degrees")
    print(f"its field reaches {np.nanmax(abs(field)):.3f}")


def published_system() -> None:
    with furrow.System(example=1, bloch_points=20, mesh_size=0.32) as system:
        solution, status = gmres(system.operator(), system.rhs(), M=system.preconditioner(), atol=0)
        if status != 0:
            raise SystemExit("GMRES did not converge")
        print(f"{system.size} unknowns, relative error {system.error(solution):.2e}")


if __name__ == "__main__":
    dented_grating()
    published_system()
