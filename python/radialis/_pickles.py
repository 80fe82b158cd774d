"""The version of what interpolants store."""

from typing import Any

from ._errors import InvalidInput

_FORMAT = 1


def pickled(state: dict[str, Any]) -> dict[str, Any]:
    return state | {"format": _FORMAT}


def unpickled(state: dict[str, Any]) -> dict[str, Any]:
    """The ``state`` without its format."""
    if state["format"] > _FORMAT:
        raise InvalidInput("this pickle comes from a later release of radialis")
    return {name: value for name, value in state.items() if name != "format"}
