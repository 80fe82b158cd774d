"""The class that stands in for SciPy's."""

import math
from collections.abc import Sequence
from types import GenericAlias
from typing import Any

import numpy as np

from ._display import ShownAsTable
from ._errors import InvalidInput, warn
from ._numbers import Array, Precision, exact_text, fraction_of, precision_name, real_array
from ._pickles import pickled, unpickled
from ._scipy_fit import PlainFit, exponents

#: By SciPy's names: the specification up to the scale, and the least degree.
_KERNELS = {
    "linear": ("polyharmonic:power=1,", 0),
    "thin_plate_spline": ("thin-plate:", 1),
    "cubic": ("polyharmonic:power=3,", 1),
    "quintic": ("polyharmonic:power=5,", 2),
    "multiquadric": ("multiquadric:", 0),
    "inverse_multiquadric": ("inverse-multiquadric:", -1),
    "inverse_quadratic": ("inverse-multiquadric:beta=-1,", -1),
    "gaussian": ("gaussian:", -1),
}
_SPLINES = ("linear", "thin_plate_spline", "cubic", "quintic")


def _split(d: Any, precision: str) -> tuple[Array, Array | None]:
    """The real part, and the imaginary one if there is any."""
    array = np.asanyarray(d, dtype=None if precision == "double" else object)
    if array.dtype.kind == "c":
        return real_array(array.real, "d", precision), real_array(array.imag, "d", precision)
    if array.dtype == object and any(
        isinstance(v, complex) or hasattr(v, "_mpc_") for v in array.flat
    ):
        real = np.frompyfunc(lambda v: getattr(v, "real", v), 1, 1)(array)
        imaginary = np.frompyfunc(lambda v: getattr(v, "imag", 0), 1, 1)(array)
        return real_array(real, "d", precision), real_array(imaginary, "d", precision)
    return real_array(array, "d", precision), None


def _joined(real: Any, imaginary: Any) -> Any:
    import mpmath

    return mpmath.mp.make_mpc((real._mpf_, imaginary._mpf_))


class RBFInterpolator(ShownAsTable):
    """Interpolation by radial basis functions, with the arguments and results of SciPy's class.

    It finds ``s(x) = sum_j c_j phi(epsilon |x - y_j|) + p(x)``, where ``p`` is a polynomial, such
    that ``s(y_i) + smoothing_i c_i = d_i``.

    Parameters
    ----------
    y : array of shape (n, dimension)
        The nodes.
    d : array of shape (n, ...)
        The values, real or complex.
    neighbors : int, optional
        Makes each point use only so many nodes, the nearest.
    smoothing : float, or array of shape (n,)
        From 0, which interpolates, upwards.
    kernel : str
        ``linear``, ``thin_plate_spline``, ``cubic``, ``quintic``, ``multiquadric``,
        ``inverse_multiquadric``, ``inverse_quadratic`` or ``gaussian``.
    epsilon : float, optional
        Multiplies the distances. It must be given for the last four kernels, and is otherwise 1.
    degree : int, optional
        Of ``p``; -1 for none. By default the least that the kernel needs, and at least 0.
    precision : "double", "quad" or a number of digits, optional
        Without it the results are floats, and a system that is too ill-conditioned for those gets
        more digits if it is small, and otherwise has its residual checked.

    Raises
    ------
    ValueError
        For a wrong shape or option, and for a number that is not finite.
    numpy.linalg.LinAlgError
        If the system is singular.

    Examples
    --------
    >>> y = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
    >>> s = RBFInterpolator(y, [0, 1, 2, 3 + 4j])
    >>> s([[0.5, 0.5]]).round(12)
    array([1.5+1.j])
    """

    def __init__(
        self,
        y: Any,
        d: Any,
        neighbors: float | None = None,
        smoothing: Any = 0.0,
        kernel: str = "thin_plate_spline",
        epsilon: Any = None,
        degree: int | None = None,
        *,
        precision: Precision | None = None,
    ) -> None:
        self.precision = None if precision is None else precision_name(precision)
        self._read_data(y, d, smoothing)
        self._read_method(neighbors, kernel, epsilon, degree)
        self._refit(self._d)

    @property
    def _base(self) -> str:
        return self.precision or "double"

    def _read_data(self, y: Any, d: Any, smoothing: Any) -> None:
        self.y = real_array(y, "y", self._base)
        if self.y.ndim != 2 or self.y.size == 0:
            raise InvalidInput(f"y must have a row per node, but its shape is {self.y.shape}")
        count = len(self.y)
        real, imaginary = _split(d, self._base)
        if real.shape[:1] != (count,):
            raise InvalidInput(
                f"d must have a row for each of {count} nodes, not the shape {real.shape}"
            )
        self.d_shape = real.shape[1:]
        self.d_dtype = float if imaginary is None else complex
        # As a complex array lies in memory, the two parts of each value are neighbours.
        both = real if imaginary is None else np.stack([real, imaginary], axis=-1)
        self._d = both.reshape(count, both.size // count)
        given = real_array(smoothing, "smoothing", self._base)
        if given.shape not in ((), (count,)):
            raise InvalidInput(
                f"smoothing must be one number or {count}, not of shape {given.shape}"
            )
        self.smoothing = np.broadcast_to(given.copy(), count)

    def _read_method(
        self, neighbors: float | None, kernel: str, epsilon: Any, degree: int | None
    ) -> None:
        self.kernel = kernel.lower() if isinstance(kernel, str) else ""
        if self.kernel not in _KERNELS:
            raise InvalidInput(f"unknown kernel {kernel!r}: use {', '.join(_KERNELS)}")
        if epsilon is None and self.kernel not in _SPLINES:
            raise InvalidInput(f"the kernel {self.kernel} needs an epsilon")
        self.epsilon = real_array(1.0 if epsilon is None else epsilon, "epsilon", self._base).item()
        if fraction_of(exact_text(self.epsilon, "epsilon")) == 0:
            raise InvalidInput("epsilon must not be 0")
        least = _KERNELS[self.kernel][1]
        self.degree = max(least, 0) if degree is None else int(degree)
        if self.degree < -1:
            raise InvalidInput(f"degree must be -1 or more, not {degree}")
        if -1 < self.degree < least:
            warn(
                f"with a degree below {least}, the system of the kernel {self.kernel} may be singular"
            )
        count, dimension = self.y.shape
        self.neighbors = None if neighbors is None else int(min(neighbors, count))
        used = count if self.neighbors is None else self.neighbors
        needed = max(1, math.comb(self.degree + dimension, dimension))
        if used < needed:
            raise InvalidInput(
                f"degree {self.degree} in dimension {dimension} needs {needed} "
                f"{'nodes' if used == count else 'neighbors'}, and there are {used}"
            )

    @property
    def powers(self) -> Array:
        """The exponents of the monomials, a row each."""
        return exponents(self.y.shape[1], self.degree)

    @property
    def d(self) -> Array:
        """The values, a real column for each part. To change them, assign a new array."""
        return self._d

    @d.setter
    def d(self, values: Any) -> None:
        table = real_array(values, "d", self._base)
        if table.shape[:1] != self._d.shape[:1] or table.size != self._d.size:
            raise InvalidInput(f"d must keep its shape {self._d.shape}, and not take {table.shape}")
        self._refit(table.reshape(self._d.shape))

    def _refit(self, d: Array) -> None:
        scale = exact_text(1 / abs(fraction_of(self.epsilon)), "epsilon")
        is_local = self.neighbors is not None and self.neighbors < len(self.y)
        self._fit = PlainFit(
            self.y,
            d,
            self.smoothing,
            f"{_KERNELS[self.kernel][0]}scale={scale}",
            self.degree,
            self.neighbors if is_local else None,
            self.precision,
        )
        self.y, self._d = self._fit.y, self._fit.d

    def _chunk_evaluator(self, x: Array, memory_budget: int = 2**22) -> Array:
        """Takes so many numbers at a time, so that the library never holds a copy of a large ``x``."""
        rows = max(1, memory_budget // (x.shape[1] + self.d.shape[1]))
        found = np.empty((len(x), self.d.shape[1]), float if self._base == "double" else object)
        for first in range(0, len(x) if found.size else 0, rows):
            found[first : first + rows] = self._fit(x[first : first + rows])
        return found

    def __call__(self, x: Any) -> Array:
        """The values at ``x``, which has a row per point: an array of shape ``(len(x), ...)``."""
        points = real_array(x, "x", self._base)
        if points.ndim != 2 or points.shape[1] != self.y.shape[1]:
            raise InvalidInput(
                f"x must have a row per point and {self.y.shape[1]} columns, as y has, "
                f"but its shape is {points.shape}"
            )
        found = self._chunk_evaluator(points)
        if self.d_dtype is complex:
            wide = found.dtype == object
            found = (
                np.frompyfunc(_joined, 2, 1)(found[:, ::2], found[:, 1::2])
                if wide
                else found.view(complex)
            )
        return found.reshape(len(points), *self.d_shape)

    def __getstate__(self) -> dict[str, Any]:
        """All but the fit itself, which unpickling makes again."""
        return pickled(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(unpickled(state))
        self._refit(self._d)

    def __class_getitem__(cls, item: Any) -> GenericAlias:
        return GenericAlias(cls, item)

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        names = ("kernel", "epsilon", "degree", "neighbors", "precision")
        rows = [(name, getattr(self, name)) for name in names if getattr(self, name) is not None]
        return "RBFInterpolator on {} nodes in dimension {}".format(*self.y.shape), [], rows
