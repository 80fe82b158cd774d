"""The fit behind SciPy's class, which must also answer where double leaves no digit."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._errors import (
    Message,
    NotUnisolvent,
    SingularMatrix,
    keyword,
    remedies_of,
    text_of,
    warn,
)
from ._kernel import Kernel
from ._numbers import Array, from_library, kept, refuse_twins, row_to_library, to_library
from ._worker import attempt

Result = TypeVar("Result")

#: Up to these sizes a global system may get more digits: at once, and if nothing else works.
_FEW_NODES = 200
_MOST_WIDE_NODES = 2000
_MOST_RETRIES = 4
#: A fit that meets its data to this share of their range is as good as SciPy's.
_TOLERANCE = 1e-6


def _wording(setting: str, value: str) -> str:
    if setting == "neighbours":
        return keyword("neighbors", value)
    if setting in ("precision", "degree") or (setting == "smoothing" and value != "auto"):
        return keyword(setting, value)
    return f"{keyword(setting, value)} in radialis.Interpolant"


def exponents(dimension: int, degree: int) -> Array:
    """Of the monomials, a row each."""
    axes = range(dimension)
    factors = (
        f for n in range(degree + 1) for f in itertools.combinations_with_replacement(axes, n)
    )
    return np.array([[f.count(a) for a in axes] for f in factors], int).reshape(-1, dimension)


def _asks_for_digits(message: Message) -> bool:
    return "precision" in remedies_of(message)


def _raised(precision: str, advised: list[str]) -> str:
    twice = str(max(40, 2 * _core.precision_digits(precision)))
    return max(filter(None, advised), key=_core.precision_digits, default=twice)


@dataclass
class PlainFit:
    """Without a ``precision`` its results are floats, however they were found."""

    y: Array
    d: Array
    smoothing: Array
    kernel: str
    degree: int
    neighbours: int | None
    precision: str | None
    _fits: dict[str, _core.Fit] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._base = self.precision or "double"
        small = len(self.y) <= _FEW_NODES
        if self.precision or self.neighbours or small:
            fit = self._with_enough_digits(self._new_fit)
        else:
            fit = self._checked_fit()
        self._fits[self._base] = fit
        self.y = kept(self.y, fit, 0)
        self.d = kept(self.d, fit, 1) if self.d.size else self.d

    def _new_fit(self, precision: str, shift: float = 0) -> tuple[_core.Fit, list[Message]]:
        smoothing = self.smoothing + shift if shift else self.smoothing
        alike = bool(np.all(smoothing == smoothing[0]))
        arguments = (
            to_library(self.y, "y"),
            to_library(self.d if self.d.size else np.zeros((len(self.y), 1)), "d"),
            row_to_library(smoothing[: 1 if alike else None], "smoothing", self._base),
            self.kernel,
            self.degree,
            self.neighbours,
            precision,
        )
        return attempt("fitting", lambda: _core.plain_fit(*arguments), _wording)

    def _refuse_twins(self) -> None:
        refuse_twins(self.y, "y", "remove one, or give a smoothing", self.smoothing == 0)

    def _has_unequal_axes(self) -> bool:
        """Whether the polynomials only seem dependent, as they are not on axes of one extent."""
        extents = np.ptp(self.y, axis=0)
        if not 0 < 100 * extents.min() < extents.max():
            return False
        x = (self.y - self.y.mean(axis=0)) / extents
        table = np.prod(x[:, None, :] ** exponents(x.shape[1], self.degree), axis=2)
        return bool(np.linalg.cond(table) < 1e8)

    def _with_enough_digits(self, work: Callable[[str], tuple[Result, list[Message]]]) -> Result:
        """Repeats ``work`` in each precision that it asks for, in a warning or in an error."""
        precision = self._base
        affordable = self.neighbours or len(self.y) <= _MOST_WIDE_NODES
        for retries in itertools.count():
            may_retry = self.precision is None and affordable and retries < _MOST_RETRIES
            try:
                result, messages = work(precision)
            except SingularMatrix as error:
                self._refuse_twins()
                if not may_retry:
                    raise
                precision = _raised(precision, [error.remedies.get("precision", "")])
            except NotUnisolvent as error:
                if self.precision is None and self._has_unequal_axes():
                    if may_retry:
                        precision = _raised(precision, [])
                        continue
                    error.add_note("The axes have very unequal extents: divide each by its own.")
                raise
            else:
                asking = [remedies_of(m)["precision"] for m in filter(_asks_for_digits, messages)]
                if not (may_retry and asking):
                    break
                precision = _raised(precision, asking)
        for message in messages:
            warn(text_of(message, _wording))
        return result

    def _residual(self, fit: _core.Fit, rows: Array) -> float:
        """Over the range of each column."""
        found, _ = attempt("checking", lambda: fit.evaluate(self.y[rows], "value", True))
        ranges = np.ptp(self.d, axis=0)
        ranges = np.where(ranges > 0, ranges, abs(self.d[0]) + np.finfo(float).tiny)
        return float((abs(from_library(found) - self.d[rows]) / ranges).max(initial=0))

    def _rounding(self) -> float:
        """About the norm of what rounding does to the kernel matrix."""
        diameter = float(np.linalg.norm(np.ptp(self.y, axis=0)))
        size = abs(Kernel(self.kernel)(np.linspace(0, diameter, 9))).max()
        return float(len(self.y) * np.finfo(float).eps * size)

    def _shifted_fit(self) -> _core.Fit:
        for factor in (1, 10):
            try:
                return self._new_fit("double", factor * self._rounding())[0]
            except SingularMatrix:
                continue
        return self._new_fit("double", 100 * self._rounding())[0]

    def _checked_fit(self) -> _core.Fit:
        """More digits would be slow here, and no more accurate on data that are rounded."""
        try:
            fit, messages = self._new_fit("double")
        except NotUnisolvent:
            return self._with_enough_digits(self._new_fit)
        except SingularMatrix:
            self._refuse_twins()
            fit = self._shifted_fit()
            messages = [[("", "the system leaves no digit: try a higher "), ("precision", "")]]
        # Only where there is next to no smoothing is the right residual known.
        if (
            any(map(_asks_for_digits, messages))
            and (rows := self.smoothing <= self._rounding()).any()
        ):
            messages = [message for message in messages if not _asks_for_digits(message)]
            if (residual := self._residual(fit, rows)) > _TOLERANCE:
                warn(
                    f"the system is too ill-conditioned for double, and the fit misses the data by "
                    f"{residual:.1e} of their range: try a smoothing, a rougher kernel, a larger "
                    "epsilon or a higher precision"
                )
        for message in messages:
            warn(text_of(message, _wording))
        return fit

    def __call__(self, x: Array) -> Array:
        points = to_library(x, "x")

        def evaluate(precision: str) -> tuple[Any, list[Message]]:
            if precision not in self._fits:
                self._fits[precision] = self._new_fit(precision)[0]
            fit, narrow = self._fits[precision], self.precision is None
            return attempt("evaluating", lambda: fit.evaluate(points, "value", narrow), _wording)

        return from_library(self._with_enough_digits(evaluate))
