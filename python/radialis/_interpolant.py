"""Fits to measured data."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._arguments import choice, degree_of, neighbours_of, operator_of, takes_nearest
from ._axes import axes_of
from ._display import ShownAsTable
from ._errors import InvalidInput
from ._kernel import Kernel, kernel_of
from ._numbers import (
    Array,
    Precision,
    from_library,
    kept,
    number_from_library,
    point_array,
    precision_name,
    real_array,
    row_to_library,
    to_library,
)
from ._pickles import pickled, unpickled
from ._worker import run

#: The library copies the points that it works on, so it gets no more at a time.
_MOST_POINTS = 2**20


class Interpolant(ShownAsTable):
    """The fit of ``radialis interpolate``. It warns if it is of no use, and names what would help.

    Parameters
    ----------
    nodes : array of shape (n, dimension), or (n,) on a line
    values : array of shape (n, ...)
    kernel : str or Kernel
        If it needs a scale and has none, that is chosen by leave-one-out errors.
    degree : int, optional
        Of the polynomials; -1 for none. By default the least that the kernel needs.
    neighbours : int, optional
        The size of a local stencil, or of a patch. By default the fit is global.
    smoothing : number or "auto"
        Added to the diagonal of the kernel matrix.
    precision : "double", "quad" or a number of digits
    method : "global", "local" or "partition", optional
        A partition of unity is local and smooth.
    solver : "auto", "dense" or "fast"
        Of a global fit. By default it is fast beyond 10,000 nodes.
    tolerance : float
        Of the fast solver: the largest residual at a node, over the range of the values.
    stencils : "surrounding" or "nearest"
    axis_scales : "range", "auto" or a number per axis, optional
        Divides the coordinates.
    periodic : mapping from axes to periods, optional
    geographic : bool
        Whether the coordinates are longitude and latitude, in degrees.
    clamp : (low, high), optional
        Bounds the results. Either may be ``None``.
    check : bool
        Whether to warn of a fit or a result that is useless.

    The attributes ``kernel``, ``degree``, ``smoothing`` and ``axis_scales`` hold what was chosen.

    Examples
    --------
    >>> nodes = [[0, 0], [1, 0], [0, 1], [1, 1], ["1/2", "1/3"]]
    >>> s = Interpolant(nodes, [0, 2, 3, 5, 2], precision=40)
    >>> import mpmath
    >>> mpmath.nstr(s(["1/3", "1/7"]), 30)
    '1.09523809523809523809523809524'
    >>> [float(slope) for slope in s([[0.1, 0.2], [0.7, 0.9]], operator="dy")]
    [3.0, 3.0]
    """

    def __init__(
        self,
        nodes: Any,
        values: Any,
        kernel: str | Kernel = "thin-plate",
        degree: int | None = None,
        neighbours: int | str | None = None,
        smoothing: Any = 0,
        precision: Precision = "double",
        *,
        method: str | None = None,
        solver: str = "auto",
        tolerance: float = 1e-8,
        stencils: str = "surrounding",
        axis_scales: Any = None,
        periodic: Mapping[int, Any] | None = None,
        geographic: bool = False,
        clamp: tuple[Any, Any] | None = None,
        check: bool = True,
    ) -> None:
        given = {k: v for k, v in locals().items() if k not in ("self", "nodes", "values")}
        self._given: dict[str, Any] = copy.deepcopy(given | {"kernel": kernel_of(kernel).spec})
        self.precision = name = precision_name(precision)
        self.nodes = point_array(nodes, "nodes", name)
        self.values = real_array(values, "values", name)
        count, dimension = self.nodes.shape
        if self.values.shape[:1] != (count,) or self.values.size == 0:
            raise InvalidInput(
                f"values must have a row for each of {count} nodes, not the shape {self.values.shape}"
            )
        self.neighbours = neighbours_of(neighbours)
        self.method = self._method_of(method, choice(solver, "solver", "auto", "dense", "fast"))
        if clamp is not None and (not isinstance(clamp, tuple | list) or len(clamp) != 2):
            raise InvalidInput(f"clamp must be a pair (low, high), not {clamp!r}")

        def number(given: Any, what: str) -> Any:
            if np.ndim(given) != 0:
                raise InvalidInput(f"{what} must be one number, not {np.size(given)}")
            return None if given is None else row_to_library(given, what, name)

        arguments = (
            to_library(self.nodes, "nodes"),
            to_library(self.values.reshape(count, -1), "values"),
            self._given["kernel"],
            degree_of(degree),
            self.neighbours,
            None
            if _is_auto(smoothing)
            else number(0 if smoothing is None else smoothing, "smoothing"),
            axes_of(dimension, axis_scales, periodic, geographic, name, "range", "auto"),
            _is_auto(axis_scales),
            number(clamp and clamp[0], "an end of clamp"),
            number(clamp and clamp[1], "an end of clamp"),
            takes_nearest(stencils),
            self.method == "partition",
            solver,
            float(tolerance),
            bool(check),
            name,
        )
        self._fit = run("fitting", lambda: _core.data_fit(*arguments))
        self.nodes, self.values = kept(self.nodes, self._fit, 0), kept(self.values, self._fit, 1)
        chosen = self._fit.choices()
        self.kernel = Kernel(chosen["kernel"])
        self.degree: int = chosen["degree"]
        self.smoothing = number_from_library(chosen["smoothing"])
        scales = from_library(chosen["axis_scales"])
        self.axis_scales = scales[:, 0] if scales.size else None

    def _method_of(self, method: str | None, solver: str) -> str:
        implied = "global" if self.neighbours is None else "local"
        method = choice(method, "method", None, "global", "local", "partition") or implied
        if method not in ("partition", implied):
            raise InvalidInput("method='local' needs neighbours, and method='global' takes none")
        if method != "global" and solver != "auto":
            raise InvalidInput(f"solver is for the global method, and this one is {method}")
        return method

    def _at(self, points: Any, operator: str | tuple[int, ...], deviations: bool) -> Any:
        given = real_array(points, "points", self.precision)
        dimension = self.nodes.shape[1]
        name = operator_of(operator, dimension)
        if dimension == 1 and (given.ndim < 2 or given.shape[-1] != 1):
            given = given[..., None]
        if given.shape[-1:] != (dimension,):
            raise InvalidInput(
                f"points must have {dimension} coordinates each, but their shape is {given.shape}"
            )
        rows = given.reshape(-1, dimension)

        def evaluate(block: Array) -> Array:
            table = to_library(block, "points")
            return from_library(
                run("evaluating", lambda: self._fit.evaluate(table, name, deviations))
            )

        blocks = [evaluate(rows[k : k + _MOST_POINTS]) for k in range(0, len(rows), _MOST_POINTS)]
        found = blocks[0] if len(blocks) == 1 else np.concatenate(blocks or [np.empty(0)])
        return found.reshape(given.shape[:-1] + self.values.shape[1:])[()]

    def __call__(self, points: Any, operator: str | tuple[int, ...] = "value") -> Any:
        """The values at ``points``, whose last axis holds the coordinates.

        ``operator`` is ``"value"``, ``"laplacian"``, a derivative such as ``"dx"``, ``"dxy"`` or
        ``"dx1x4"``, or a tuple with the order along each axis.
        """
        return self._at(points, operator, False)

    def std(self, points: Any, operator: str | tuple[int, ...] = "value") -> Any:
        """Kriging's standard deviation of a new measurement at ``points``."""
        return self._at(points, operator, True)

    def __getstate__(self) -> dict[str, Any]:
        """All but the fit itself, which unpickling makes again."""
        return pickled(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(unpickled(state))
        Interpolant.__init__(self, self.nodes, self.values, **self._given)

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        names = ("degree", "method", "neighbours", "smoothing", "axis_scales", "precision")
        rows = [(name, getattr(self, name)) for name in names if getattr(self, name) is not None]
        title = "Interpolant on {} nodes in dimension {}".format(*self.nodes.shape)
        return title, [], [("kernel", self.kernel.spec), *rows]


def _is_auto(given: Any) -> bool:
    return isinstance(given, str) and given == "auto"
