"""The weights of operators, and the diagnosis of nodes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from . import _core
from ._arguments import choice, degree_of, neighbours_of, operator_of, takes_nearest
from ._axes import axes_of
from ._display import ShownAsTable
from ._errors import InvalidInput, SingularMatrix, warn
from ._kernel import Kernel, kernel_of
from ._numbers import (
    Array,
    Precision,
    exact_text,
    from_library,
    number_from_library,
    point_array,
    precision_name,
    real_array,
    refuse_twins,
    to_library,
)
from ._worker import Result, run

_QUANTITIES = (
    "nodes",
    "dimension",
    "separation",
    "fill-distance",
    "mesh-ratio",
    "lebesgue-constant",
    "condition-number",
    "solver-condition",
)


def _scaled_spec(given: str | Kernel) -> str:
    kernel = kernel_of(given)
    if kernel._lacks_scale:
        warn(f"the kernel {kernel.spec} has no scale, and no values to choose one by, so it is 1")
    return kernel.spec


def _run_on(nodes: Array, label: str, work: Callable[[], Result]) -> Result:
    try:
        return run(label, work)
    except SingularMatrix:
        refuse_twins(nodes, "nodes", "remove one")
        raise


def weights(
    nodes: Any,
    at: Any = None,
    operator: str | tuple[int, ...] = "value",
    kernel: str | Kernel | None = None,
    degree: int | None = None,
    neighbours: int | str | None = None,
    method: str = "rbf-fd",
    *,
    precision: Precision = "double",
    stencils: str = "surrounding",
    axis_scales: Any = None,
    periodic: Mapping[int, Any] | None = None,
    geographic: bool = False,
) -> Any:
    """The matrix that turns values at the ``nodes`` into a value or derivative ``at`` some points.

    Those are by default the nodes. ``method`` is ``"rbf-fd"``, whose kernel is by default the
    thin-plate spline, and which takes all nodes unless ``neighbours`` is given; or ``"mls"`` or
    ``"gfdm"``, which are always local, and take a compact kernel as their window. The other
    arguments are those of `Interpolant`.

    The result has a row per point and a column per node. It is a SciPy sparse matrix, or beyond
    double a dense array of ``mpf``.

    >>> w = weights([0, 1, 2], [1], "dxx", kernel="polyharmonic:power=3", degree=2)
    >>> w.toarray().round(12).tolist()
    [[1.0, -2.0, 1.0]]
    """
    name = precision_name(precision)
    sources = point_array(nodes, "nodes", name)
    count, dimension = sources.shape
    targets = sources if at is None else real_array(at, "at", name)
    if targets.ndim > 2 or (
        targets.shape[-1:] != (dimension,) and (dimension > 1 or targets.ndim > 1)
    ):
        raise InvalidInput(f"at must have {dimension} columns, but its shape is {targets.shape}")
    targets = targets.reshape(-1, dimension)
    spec_of = _scaled_spec if method == "rbf-fd" else lambda given: kernel_of(given).spec
    arguments = (
        to_library(sources, "nodes"),
        to_library(targets, "at"),
        operator_of(operator, dimension),
        choice(method, "method", "rbf-fd", "mls", "gfdm"),
        None if kernel is None else spec_of(kernel),
        degree_of(degree),
        neighbours_of(neighbours),
        takes_nearest(stencils),
        axes_of(dimension, axis_scales, periodic, geographic, name, "range"),
        name,
    )
    starts, columns, found = _run_on(sources, "finding weights", lambda: _core.weights(*arguments))
    entries = from_library(found)[:, 0]
    if name != "double":
        import mpmath

        dense = np.full((len(targets), count), mpmath.mpf(0), dtype=object)
        dense[np.repeat(np.arange(len(targets)), np.diff(starts)), columns] = entries
        return dense
    from scipy.sparse import csr_matrix

    return csr_matrix((entries, columns, starts), shape=(len(targets), count))


class Diagnosis(ShownAsTable, Mapping[str, Any]):
    """The quantities of `diagnose`, by the command's names, in which ``_`` may stand for ``-``.

    ``bounds`` has a pair of ``Decimal`` for each quantity that is proved to lie between them.
    """

    def __init__(self, values: dict[str, Any], bounds: dict[str, tuple[Decimal, Decimal]]) -> None:
        self._values = {name: values[name] for name in _QUANTITIES if name in values}
        self.bounds = bounds

    def __getitem__(self, name: str) -> Any:
        return self._values[name.replace("_", "-") if isinstance(name, str) else name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        width = 4 if self.bounds else 2
        rows = [(k, v, *self.bounds.get(k, (None, None)))[:width] for k, v in self.items()]
        return "Diagnosis", ["quantity", "value", "lower", "upper"][:width], rows


def _certified(nodes: Array, name: str, *options: Any) -> Diagnosis:
    texts = [[exact_text(x, "nodes") for x in row] for row in nodes]
    proved = run("proving", lambda: _core.certify_nodes(texts, *options))
    values: dict[str, Any] = {"nodes": nodes.shape[0], "dimension": nodes.shape[1]}
    bits = 4 * _core.precision_digits(name)
    for quantity, (_, middle, _) in proved.items():
        exact = ((1, 1), [middle], bits)
        values[quantity] = float(middle) if name == "double" else number_from_library(exact)
    return Diagnosis(values, {k: (Decimal(v[0]), Decimal(v[2])) for k, v in proved.items()})


def diagnose(
    nodes: Any,
    kernel: str | Kernel = "thin-plate",
    degree: int | None = None,
    neighbours: int | str | None = None,
    *,
    domain: str = "hull",
    certify: bool = False,
    tolerance: float = 1e-6,
    precision: Precision = "double",
    stencils: str = "surrounding",
    axis_scales: Any = None,
    periodic: Mapping[int, Any] | None = None,
    geographic: bool = False,
) -> Diagnosis:
    """The spacing, Lebesgue constant and condition number of some nodes, as ``radialis diagnose``.

    Maxima are taken over the ``domain``: the nodes' ``"hull"`` or their ``"box"``. With ``certify``,
    each value is the middle of rigorous bounds for exactly the numbers given, and those on a
    maximum have the relative width ``tolerance``. The other arguments are those of `Interpolant`.

    >>> square = [[0, 0], [1, 0], [0, 1], [1, 1]]
    >>> round(diagnose(square)["fill-distance"], 6)
    0.707107
    >>> lower, upper = diagnose(square, certify=True).bounds["separation"]
    >>> lower <= 0.5 <= upper
    True
    """
    name = precision_name(precision)
    # A proof is of the numbers as given, and not as double rounds them.
    points = point_array(nodes, "nodes", "quad" if certify else name)
    over_box = choice(domain, "domain", "hull", "box") == "box" or periodic is not None
    spec, size = _scaled_spec(kernel), neighbours_of(neighbours)
    if certify:
        if size or geographic or axis_scales is not None or periodic is not None:
            raise InvalidInput(
                "certify bounds the global interpolant on the nodes as they stand: "
                "leave out neighbours, axis_scales, periodic and geographic"
            )
        return _certified(points, name, spec, degree_of(degree), over_box, float(tolerance))
    arguments = (
        to_library(points, "nodes"),
        spec,
        degree_of(degree),
        size,
        takes_nearest(stencils),
        over_box,
        axes_of(points.shape[1], axis_scales, periodic, geographic, name, "range"),
        name,
    )
    found = _run_on(points, "diagnosing", lambda: _core.diagnose(*arguments))
    values = {k: v if isinstance(v, int) else number_from_library(v) for k, v in found.items()}
    return Diagnosis(values, {})
