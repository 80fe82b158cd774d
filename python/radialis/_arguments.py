"""Checks of plain arguments."""

import operator
from typing import Any, TypeVar

from ._errors import InvalidInput

Choice = TypeVar("Choice")


def whole(value: Any, name: str, least: int, most: int = 2**31 - 1) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise InvalidInput(f"{name} must be from {least} to {most}, not {number}")
    return number


def choice(value: Choice, name: str, *choices: Choice) -> Choice:
    if not isinstance(value, str | None) or value not in choices:
        raise InvalidInput(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def degree_of(degree: int | None) -> int | None:
    return None if degree is None else whole(degree, "degree", -1, 200)


def neighbours_of(neighbours: int | str | None) -> int | None:
    if neighbours is None or (isinstance(neighbours, str) and neighbours == "global"):
        return None
    return whole(neighbours, "neighbours", 1)


def takes_nearest(stencils: str) -> bool:
    return choice(stencils, "stencils", "surrounding", "nearest") == "nearest"


def operator_of(given: str | tuple[int, ...], dimension: int) -> str:
    """The name of an operator, also for a tuple of orders."""
    if isinstance(given, str):
        return given
    if not isinstance(given, tuple | list):
        raise TypeError(
            f"operator must be a name such as 'dx', or a tuple of orders, not {given!r}"
        )
    if len(given) != dimension:
        raise InvalidInput(f"operator must have an order for each of {dimension} axes, not {given}")
    steps = (f"x{k}" * whole(n, "an order of operator", 0, 16) for k, n in enumerate(given, 1))
    return "d" + axes if (axes := "".join(steps)) else "value"
