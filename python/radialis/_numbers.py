"""Numbers on their way to the library and back."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InvalidInput, SingularMatrix, error_of, keyword

if TYPE_CHECKING:
    from ._core import Found, Given

Array = NDArray[Any]
Precision = str | int


def precision_name(precision: Precision) -> str:
    if isinstance(precision, bool) or not isinstance(precision, str | numbers.Integral):
        raise TypeError(f"precision must be 'double', 'quad' or a number of digits: {precision!r}")
    try:
        _core.precision_digits(str(precision))
    except _core.Failure as failure:
        raise error_of(failure.args[0], failure.args[1], keyword) from None
    return str(precision)


def fraction_of(number: Any) -> Fraction:
    """The exact value of a real number of any type, or of its text."""
    if hasattr(number, "_mpf_") and not isinstance(number, numbers.Rational):
        sign, mantissa, exponent, _ = number._mpf_
        if not mantissa and exponent:
            raise ValueError("it is not finite")
        return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)  # type: ignore[no-any-return]
    if isinstance(number, str):
        return Fraction(number) if "/" in number else Fraction(Decimal(number))
    if isinstance(number, numbers.Rational | np.bool_):
        exact = int(number) if isinstance(number, np.generic) else number
        return Fraction(int(exact.numerator), int(exact.denominator))
    return Fraction(*number.as_integer_ratio())


def _exact(number: Any, name: str) -> Fraction:
    try:
        return fraction_of(number)
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        number = number.item() if isinstance(number, np.generic) else number
        raise InvalidInput(f"{name} holds {number!r}, which is no finite real number") from None


def _rounded(number: Any, name: str) -> float:
    try:
        return float(_exact(number, name))
    except OverflowError:
        raise InvalidInput(f"{name} holds a number beyond the range of double") from None


def exact_text(number: Any, name: str) -> str:
    value = _exact(number, name)
    # Unlike an integer, a decimal is printed at any length.
    return f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}".removesuffix("/1")


def real_array(given: Any, name: str, precision: str) -> Array:
    """An array of finite numbers: in double a contiguous one, which is ``given`` itself if it can be."""
    if hasattr(given, "mask") and np.ma.is_masked(given):  # NumPy imports ma at its first use.
        raise InvalidInput(f"{name} has masked entries: leave out their rows")
    try:
        array = np.asarray(given)
        # A list that mixes floats with text or with long integers would be rounded.
        if precision != "double" and isinstance(given, list | tuple):
            array = np.asarray(given, dtype=object)
    except ValueError:
        raise InvalidInput(f"the rows of {name} differ in length") from None
    if array.dtype.kind in "mM":
        raise InvalidInput(
            f"{name} holds times: give numbers, as (t - t0) / np.timedelta64(1, 'h')"
        )
    if array.dtype.kind not in "biufOU":
        raise InvalidInput(f"{name} must hold real numbers, not {array.dtype}")
    if precision != "double" and array.dtype != np.float64:
        digits = _core.precision_digits(precision) + 10
        for k in range(array.size if array.dtype == object else 0):
            if callable(constant := array.flat[k]) and hasattr(constant, "_mpf_"):  # As mpmath.pi.
                array = array.copy()
                array.flat[k] = constant(dps=digits)
        return array
    if array.dtype.kind in "OU":
        array = np.array([_rounded(number, name) for number in array.flat]).reshape(array.shape)
    array = np.asarray(array, dtype=np.float64, order="C")
    if array.size and not (np.isfinite(array.min()) and np.isfinite(array.max())):
        place = tuple(map(int, np.argwhere(~np.isfinite(array))[0]))
        at = f"[{', '.join(map(str, place))}]" if place else ""
        raise InvalidInput(f"{name}{at} is {array[place]}, and must be finite, not NaN or infinite")
    return array


def point_array(given: Any, name: str, precision: str) -> Array:
    """A row per point. A plain list of numbers lies on a line."""
    array = real_array(given, name, precision)
    if array.ndim not in (1, 2) or array.size == 0:
        raise InvalidInput(f"{name} must have a row per point, but its shape is {array.shape}")
    return array.reshape(len(array), -1)


def to_library(table: Array, name: str) -> Given:
    if table.dtype == np.float64:
        return table
    return table.shape[0], table.shape[1], [exact_text(number, name) for number in table.flat]


def row_to_library(given: Any, name: str, precision: str) -> Given:
    array = real_array(given, name, precision)
    return to_library(array.reshape(1, array.size), name)


def kept(array: Array, fit: _core.Fit, k: int) -> Array:
    """The same numbers, which no caller can change: the library's own copy, if it has one."""
    own = fit.data()[k]
    same = array.copy() if own is None else own.T.reshape(array.shape)
    same.flags.writeable = False
    return same


def refuse_twins(nodes: Array, name: str, remedy: str, among: Array | None = None) -> None:
    """For a singular system, since no precision helps against them."""
    rows = np.arange(len(nodes)) if among is None else np.flatnonzero(among)
    exact = (
        nodes[rows] if nodes.dtype == np.float64 else np.frompyfunc(fraction_of, 1, 1)(nodes[rows])
    )
    first: dict[tuple[Any, ...], int] = {}
    for row, node in zip(rows.tolist(), exact.tolist(), strict=True):
        if (twin := first.setdefault(tuple(node), row)) != row:
            raise SingularMatrix(
                f"rows {twin} and {row} of {name} are the same node: {remedy}"
            ) from None


def from_library(found: Found) -> Array:
    if isinstance(found, np.ndarray):
        return found
    import mpmath

    def number(text: str) -> Any:
        if not Decimal(text).is_finite():
            return mpmath.mpf(text)
        # mpmath's own constructor would round to its current precision.
        ratio = Decimal(text).as_integer_ratio()
        return mpmath.mp.make_mpf(mpmath.libmp.from_rational(*ratio, bits, "n"))

    shape, texts, bits = found
    return np.array([number(text) for text in texts], dtype=object).reshape(shape)


def number_from_library(found: Found) -> Any:
    return from_library(found).item()
