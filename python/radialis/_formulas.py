"""Python's numbers, SymPy's expressions and functions, as the formulas of a case."""

from __future__ import annotations

import functools
import inspect
import re
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InvalidInput
from ._numbers import Array, exact_text

if TYPE_CHECKING:
    from ._core import Callback

_VARIABLE = re.compile(r"[xyztu]|x\d+|lon|lat")


def is_sympy(value: Any) -> bool:
    """SymPy is not imported for this, as whoever has an expression has done that."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def _arguments_of(function: Callable[..., Any], role: str) -> tuple[list[str], list[str]]:
    """The variables that it takes, and the last of them again that it takes only by name."""
    if any(kind.__name__ == "RBFInterpolator" for kind in type(function).__mro__):
        return ["points"], []  # It calls them x.
    try:
        parameters = inspect.signature(getattr(function, "pyfunc", function)).parameters.values()
    except (TypeError, ValueError):
        return ["points"], []
    bound = function.keywords if isinstance(function, functools.partial) else {}
    names: list[str] = []
    keywords: list[str] = []
    skipped = False
    for k, p in enumerate(parameters):
        if _VARIABLE.fullmatch(p.name) and p.name not in bound:
            names.append(p.name)
            keywords += [p.name] * (skipped or p.kind == p.KEYWORD_ONLY)
        elif p.default is not p.empty:
            skipped = True
        elif k == 0 and p.kind <= p.VAR_POSITIONAL and p.name not in ("time", "T"):
            names.append("points")
        elif p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            raise TypeError(f"{role} takes {p.name}, which is no coordinate, nor t or u")
    if not names:
        raise TypeError(f"{role} must take the points, or coordinates by their names")
    return names, keywords


class _Function:
    """A function of the caller's, as the library calls it: on a table with a row per point."""

    def __init__(self, function: Callable[..., Any], role: str) -> None:
        self.names, self._keywords = _arguments_of(function, role)
        self._function, self._role = function, role
        self._may_want_points = self.names == ["x"]

    def release(self) -> None:
        """The library's hold on it is hidden from the collector of cycles."""
        del self._function

    def _values(self, table: Array) -> Array:
        arguments = list(table.T.copy())
        if self.names[0] == "points":
            dimension = table.shape[1] - len(self.names) + 1
            arguments[:dimension] = [table[:, :dimension].copy()]
        split = len(arguments) - len(self._keywords)
        named = dict(zip(self._keywords, arguments[split:], strict=True))
        try:
            result = self._function(*arguments[:split], **named)
        except Exception as error:
            error.add_note(f"It was raised by {self._role}, on arrays for {', '.join(self.names)}.")
            raise
        values, count = np.asarray(result), len(table)
        if values.dtype.kind not in "biuf" or values.shape not in ((), (count,), (count, 1)):
            raise InvalidInput(
                f"{self._role} must return a real number for each of {count} points, "
                f"not {values.dtype} of shape {values.shape}"
            )
        if isinstance(result, np.ma.MaskedArray):
            return np.asarray(np.ma.filled(result.astype(float), np.nan))
        return values

    def __call__(self, table: Array) -> list[float]:
        values = self._values(table)
        if values.ndim:
            return values.ravel().tolist()
        # It is a constant, or it sums over its arguments and so is only right for one point.
        each = (
            [self._values(row[None]).item() for row in table] if len(table) > 1 else [values.item()]
        )
        if self._may_want_points and abs(self._values(table[[0, 0]]).item() - each[0]) > 0:
            raise InvalidInput(
                f"{self._role} sums over x, which is only the first coordinate: "
                "for whole points, give its argument another name"
            )
        return each


class Formulas:
    """Writes formulas, and gathers the functions that they name."""

    def __init__(self) -> None:
        self._functions: dict[str, _Function] = {}

    @property
    def callbacks(self) -> dict[str, Callback]:
        return {name: (f.names, f) for name, f in self._functions.items()}

    def release(self) -> None:
        for function in self._functions.values():
            function.release()

    def text(self, value: Any, key: str) -> str:
        if isinstance(value, str):
            return value
        if is_sympy(value):
            from ._sympy import formula_of

            return formula_of(value)
        if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
            return f"[{', '.join(self.text(item, key) for item in value)}]"
        if callable(value) and hasattr(value, "_mpf_"):
            raise InvalidInput(f"{key} is a constant of mpmath's: write it as text, as in 'pi'")
        if callable(value):
            name = re.sub(r"\W", "_", key, flags=re.ASCII).lstrip("_") + "_function"
            name += str(len(self._functions)) * (name in self._functions)
            self._functions[name] = _Function(value, f"the function for {key}")
            return name
        number = value.item() if isinstance(value, np.ndarray) else value
        exact = exact_text(number, key)
        return repr(float(number)) if isinstance(number, float) else exact
