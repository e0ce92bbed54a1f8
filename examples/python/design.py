"""Design a grating with SciPy, on Furrow's exact derivatives.

Ridges of glass are to send as much unpolarised light as they can into the transmitted order -1.
"""

import furrow
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

NAMES = ("width", "depth")


def loss(sizes: NDArray[np.float64], solver: furrow.Solver) -> tuple[float, list[float]]:
    """The light that goes elsewhere, and its gradient."""
    result = solver.solve(
        param=dict(zip(NAMES, sizes.tolist())),
        period=0.9,
        wavelength=1.064,
        surface=0,
        substrate=1.45,
        body=(1.45, "rectangle(-width/2, 0, width/2, depth)"),
        polarisation="unpolarised",
        incident="plane",
        angle="asin(wavelength/(2*period))*180/pi",
        tolerance=1e-4,
    )
    slopes = [-solver.derive(name).transmitted_order(-1).efficiency for name in NAMES]
    return 1 - result.transmitted_order(-1).efficiency, slopes


def main() -> None:
    start = np.array([0.45, 1.0])
    with furrow.Solver() as solver:
        print(f"At first {1 - loss(start, solver)[0]:.1%} goes into order -1.")
        best = minimize(
            loss,
            start,
            args=(solver,),
            jac=True,
            method="L-BFGS-B",
            bounds=[(0.2, 0.7), (0.5, 2.5)],
            options={"ftol": 1e-5},
        )
    sizes = ", ".join(f"{name} {size:.3f}" for name, size in zip(NAMES, best.x))
    print(f"After {best.nfev} solves it is {1 - best.fun:.1%}, with {sizes}.")


if __name__ == "__main__":
    main()
