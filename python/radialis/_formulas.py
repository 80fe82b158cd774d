"""Python's numbers, SymPy's expressions and functions, as the formulas of a case."""

from __future__ import annotations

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
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        raise TypeError(f"{role} has no named arguments: wrap it, as in lambda x, y: ...") from None
    names: list[str] = []
    keywords: list[str] = []
    skipped = False
    for k, p in enumerate(parameters):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            continue
        if _VARIABLE.fullmatch(p.name):
            names.append(p.name)
            keywords += [p.name] * (skipped or p.kind == p.KEYWORD_ONLY)
        elif p.default is not p.empty:
            skipped = True
        elif k == 0 and p.kind != p.KEYWORD_ONLY:
            names.append("points")
        else:
            raise TypeError(f"{role} takes {p.name}, which is no coordinate, nor t or u")
    if not names:
        raise TypeError(f"{role} must take the points, or coordinates by their names")
    return names, keywords


def _callback(function: Callable[..., Any], role: str) -> Callback:
    names, keywords = _arguments_of(function, role)

    def call(table: Array) -> list[float]:
        count, width = table.shape
        arguments = list(table.T)
        if names[0] == "points":
            dimension = width - len(names) + 1
            arguments[:dimension] = [table[:, :dimension]]
        split = len(arguments) - len(keywords)
        try:
            result = function(
                *arguments[:split], **dict(zip(keywords, arguments[split:], strict=True))
            )
        except Exception as error:
            error.add_note(f"It was raised by {role}.")
            raise
        values = np.asarray(result)
        if values.dtype.kind not in "biuf" or values.shape not in ((), (count,), (count, 1)):
            raise InvalidInput(
                f"{role} must return a real number for each of {count} points, "
                f"not {values.dtype} of shape {values.shape}"
            )
        return values.ravel().tolist() * (count // values.size)  # type: ignore[no-any-return]

    return names, call


class Formulas:
    """Writes formulas, and gathers the functions that they name."""

    def __init__(self) -> None:
        self.callbacks: dict[str, Callback] = {}

    def text(self, value: Any, key: str) -> str:
        if isinstance(value, str):
            return value
        if is_sympy(value):
            from ._sympy import formula_of

            return formula_of(value)
        if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
            return f"[{', '.join(self.text(item, key) for item in value)}]"
        if callable(value):
            name = re.sub(r"\W", "_", key, flags=re.ASCII).lstrip("_") + "_function"
            name += str(len(self.callbacks)) * (name in self.callbacks)
            self.callbacks[name] = _callback(value, f"the function for {key}")
            return name
        number = value.item() if isinstance(value, np.ndarray) else value
        exact = exact_text(number, key)
        return repr(float(number)) if isinstance(number, float) else exact
