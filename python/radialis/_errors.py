"""Exceptions and warnings, and the wording of their remedies."""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

from numpy.linalg import LinAlgError

#: Pairs of a setting and its value, or of an empty name and plain text.
Message = list[tuple[str, str]]
Wording = Callable[[str, str], str]


class Error(Exception):
    """The base of the package's own exceptions.

    ``remedies`` maps the arguments that the message advises to their values, as text.
    """

    def __init__(self, text: str, remedies: dict[str, str] | None = None) -> None:
        super().__init__(text)
        self.remedies = remedies or {}


class InvalidInput(Error, ValueError):
    """The request cannot be met as it stands."""


class NotUnisolvent(InvalidInput, LinAlgError):
    """The nodes do not determine the polynomials of this degree."""


class NumericalFailure(Error, RuntimeError):
    """A computation failed."""


class SingularMatrix(NumericalFailure, LinAlgError):
    """A matrix is singular, exactly or to the working precision."""


class RadialisWarning(UserWarning):
    """A result deserves doubt."""


_KINDS = {
    kind.__name__: kind
    for kind in (Error, InvalidInput, NotUnisolvent, NumericalFailure, SingularMatrix)
}


def _literal(value: str) -> str:
    try:
        float(value)
    except ValueError:
        return repr(value)
    return value


def keyword(setting: str, value: str) -> str:
    """A remedy as the keyword argument that it is."""
    name = setting.replace("-", "_")
    if not value:
        return name
    if setting == "clamp":
        return "clamp=({}, {})".format(*(end or "None" for end in value.split(",")))
    return f"{name}={_literal(value)}"


def remedies_of(message: Message) -> dict[str, str]:
    return {setting.replace("-", "_"): value for setting, value in message if setting}


def text_of(message: Message, wording: Wording) -> str:
    return "".join(wording(setting, text) if setting else text for setting, text in message)


def error_of(kind: str, message: Message, wording: Wording) -> Error:
    return _KINDS[kind](text_of(message, wording), remedies_of(message))


def warn(text: str) -> None:
    """Warns at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, RadialisWarning, stacklevel=level)
