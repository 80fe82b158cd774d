"""Times SciPy's RBFInterpolator on one thread.

Usage: scipy_peer.py NEIGHBOURS [radialis], with 0 for a global fit; the word takes our class in its
place. It reads `nodes`, `values` and `targets` from the current folder as raw doubles, writes
`result`, and prints the seconds.
"""

import os
import sys
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np

if "radialis" in sys.argv:
    from radialis import RBFInterpolator
else:
    from scipy.interpolate import RBFInterpolator


def main(neighbours: int) -> None:
    nodes = np.fromfile("nodes").reshape(-1, 2)
    targets = np.fromfile("targets").reshape(-1, 2)
    values = np.fromfile("values")
    if "openblas" not in Path("/proc/self/maps").read_text():
        sys.exit("SciPy is not running on OpenBLAS, so the comparison would be unfair")
    start = time.perf_counter()
    result = RBFInterpolator(nodes, values, neighbors=neighbours or None)(targets)
    seconds = time.perf_counter() - start
    result.tofile("result")
    print(seconds)


if __name__ == "__main__":
    main(int(sys.argv[1]))
