"""Times the RBF-FD weights of the Laplacian by treverhines-rbf, on one thread.

Usage: weights_peer.py NEIGHBOURS [radialis]; the word takes our function in its place. It reads
`nodes` and `values` from the current folder as raw doubles, writes the Laplacian of the values as
`result`, and prints the seconds that the matrix took.
"""

import os
import sys
import time
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
import scipy.sparse  # noqa: F401 - neither side is charged for this import


def main(neighbours: int) -> None:
    nodes = np.fromfile("nodes").reshape(-1, 2)
    if "radialis" in sys.argv:
        from radialis import weights

        laplacian = partial(
            weights,
            operator="laplacian",
            kernel="polyharmonic:power=3",
            degree=2,
            neighbours=neighbours,
            stencils="nearest",
        )
    else:
        from rbf.pde.fd import weight_matrix

        laplacian = partial(
            weight_matrix, n=neighbours, diffs=[[2, 0], [0, 2]], phi="phs3", order=2
        )
    laplacian(nodes[:200], nodes[:200])  # The peer compiles its kernel at the first call.
    start = time.perf_counter()
    matrix = laplacian(nodes, nodes)
    seconds = time.perf_counter() - start
    (matrix @ np.fromfile("values")).tofile("result")
    print(seconds)


if __name__ == "__main__":
    main(int(sys.argv[1]))
