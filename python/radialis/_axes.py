"""The arguments ``axis_scales``, ``periodic`` and ``geographic``."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._arguments import choice, whole
from ._errors import InvalidInput
from ._numbers import row_to_library

if TYPE_CHECKING:
    from ._core import Axes


def axes_of(
    dimension: int,
    scales: Any,
    periodic: Mapping[int, Any] | None,
    geographic: bool,
    precision: str,
    *words: str,
) -> Axes:
    """``words`` are the names that the scales may have."""
    named = isinstance(scales, str) and choice(scales, "axis_scales", *words)
    periods: list[Any] = []
    if periodic is not None:
        if not isinstance(periodic, Mapping):
            raise TypeError("periodic must map axes to periods, as in {0: 24}")
        periods = [0] * dimension
        for axis, period in periodic.items():
            periods[whole(axis, "an axis of periodic", 0, dimension - 1)] = period
    if geographic and (scales is not None or periods):
        raise InvalidInput("geographic coordinates take neither axis_scales nor periodic")
    return (
        row_to_library([] if named or scales is None else scales, "axis_scales", precision),
        named == "range",
        row_to_library(periods, "periodic", precision),
        bool(geographic),
    )
