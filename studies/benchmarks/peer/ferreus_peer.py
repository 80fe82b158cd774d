"""Times a fit and an evaluation by ferreus_rbf, with its default solver.

Usage: ferreus_peer.py DIMENSION POWER RESIDUAL THREADS, for the polyharmonic spline of power 1 or
2 and a bound on the 2-norm of the residual. It reads `nodes`, `values` and `targets` from the current folder as raw
doubles, writes `result` and the largest `residual` at a node, and prints the seconds.
"""

import os
import sys
import time
from pathlib import Path

os.environ["RAYON_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = sys.argv[4]

import numpy as np
from ferreus_rbf import RBFInterpolator
from ferreus_rbf.interpolant_config import (
    FittingAccuracy,
    FittingAccuracyType,
    InterpolantSettings,
    RBFKernelType,
)


def main(dimension: int, power: int, residual: float) -> None:
    nodes = np.fromfile("nodes").reshape(-1, dimension)
    targets = np.fromfile("targets").reshape(-1, dimension)
    values = np.fromfile("values").reshape(-1, 1)
    settings = InterpolantSettings(
        RBFKernelType.Linear if power == 1 else RBFKernelType.ThinPlateSpline,
        fitting_accuracy=FittingAccuracy(residual, FittingAccuracyType.Absolute),
    )
    start = time.perf_counter()
    fit = RBFInterpolator(nodes, values, settings)
    result = fit.evaluate(targets)
    seconds = time.perf_counter() - start
    result.tofile("result")
    Path("residual").write_text(str(abs(fit.evaluate(nodes).ravel() - values.ravel()).max()))
    print(seconds)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]))
