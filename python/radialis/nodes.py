"""Sets of nodes, as arrays with a row per node. ``bounds`` has a pair of ends per axis.

The same seed gives the same nodes on every platform, and in every precision. `Domain.fill` has the
nodes of other shapes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _core
from ._arguments import whole
from ._errors import InvalidInput
from ._numbers import Array, Precision, from_library, precision_name, real_array, to_library
from ._worker import run

__all__ = ["fibonacci", "grid", "halton", "icosahedral", "jittered", "random"]


def _node_set(layout: str, bounds: Any, sizes: Any, seed: int, precision: Precision) -> Array:
    name = precision_name(precision)
    box = np.atleast_2d(real_array(bounds, "bounds", name))
    if box.ndim != 2 or box.shape[1] != 2 or box.size == 0:
        raise InvalidInput(f"bounds must have a pair of ends per axis, not the shape {box.shape}")
    if layout in ("halton", "random") and (box[:, 0] == box[:, 1]).any():
        raise InvalidInput(f"bounds must have two different ends for each axis, not {box.tolist()}")
    if layout in ("grid", "jittered"):
        sides = [sizes] * len(box) if np.ndim(sizes) == 0 else sizes
        counts = [whole(side, "a side", 1) for side in sides]
    else:
        counts = [whole(sizes, "count", 1)]
    table, seed = to_library(box, "bounds"), whole(seed, "seed", 0, 2**64 - 1)
    found = run("placing nodes", lambda: _core.node_set(layout, table, counts, seed, name))
    return np.ascontiguousarray(from_library(found))


def grid(bounds: Any, sides: int | Sequence[int], *, precision: Precision = "double") -> Array:
    """The grid with so many nodes along each axis, ends included. The last axis runs fastest.

    >>> grid([[0, 1], [0, 4]], [2, 3])[:4].tolist()
    [[0.0, 0.0], [0.0, 2.0], [0.0, 4.0], [1.0, 0.0]]
    """
    return _node_set("grid", bounds, sides, 1, precision)


def jittered(
    bounds: Any, sides: int | Sequence[int], seed: int = 1, *, precision: Precision = "double"
) -> Array:
    """That grid, with each coordinate off a face moved at random by up to a quarter spacing."""
    return _node_set("jittered", bounds, sides, seed, precision)


def halton(bounds: Any, count: int, *, precision: Precision = "double") -> Array:
    """Points 1 to ``count`` of Halton's sequence.

    >>> halton([0, 1], 3).ravel().tolist()
    [0.5, 0.25, 0.75]
    """
    return _node_set("halton", bounds, count, 1, precision)


def random(bounds: Any, count: int, seed: int = 1, *, precision: Precision = "double") -> Array:
    """Independent uniform points."""
    return _node_set("random", bounds, count, seed, precision)


def fibonacci(count: int, *, precision: Precision = "double") -> Array:
    """Unit vectors along a golden spiral."""
    return _node_set("fibonacci", [0, 1], count, 1, precision)


def icosahedral(parts: int, *, precision: Precision = "double") -> Array:
    """The ``10 parts^2 + 2`` unit vectors of an icosahedron whose edges are cut into ``parts``.

    >>> icosahedral(2).shape
    (42, 3)
    """
    return _node_set("icosahedral", [0, 1], whole(parts, "parts", 1), 1, precision)
