"""The version of what interpolants store."""

from typing import Any

from ._errors import InvalidInput

_FORMAT = 1


def pickled(interpolant: object) -> dict[str, Any]:
    """Its attributes, without the fit."""
    return {k: v for k, v in vars(interpolant).items() if k != "_fit"} | {"_format": _FORMAT}


def unpickled(state: dict[str, Any]) -> dict[str, Any]:
    """The ``state`` without its format."""
    if state["_format"] > _FORMAT:
        raise InvalidInput("this pickle comes from a later release of radialis")
    return {name: value for name, value in state.items() if name != "_format"}
