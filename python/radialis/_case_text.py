"""Writes the keys of a case as TOML."""

import numbers
from collections.abc import Mapping
from decimal import Context
from pathlib import Path
from typing import Any

import numpy as np

from ._domain import Domain, DomainNodes, toml_text
from ._formulas import Formulas, is_sympy
from ._kernel import Kernel
from ._numbers import Array, fraction_of, point_array

_TABLES = ("parameters", "boundary")
_LISTS = (
    *("nodes", "steps", "layout", "seed", "method", "kernel", "degree", "neighbours"),
    *("precision", "periodic", "probes"),
)


def _decimal(number: Any) -> str:
    if isinstance(number, float):
        return repr(float(number))
    exact = fraction_of(number)
    digits = 20 + exact.denominator.bit_length() + exact.numerator.bit_length()
    return str(Context(prec=max(digits, 1000)).divide(exact.numerator, exact.denominator))


class CaseText:
    """Nodes that are given as an array go into a file in the ``folder``."""

    def __init__(self, folder: Path) -> None:
        self.formulas = Formulas()
        self._folder = folder

    def document(self, case: Mapping[str, Any]) -> str:
        given = {key: value for key, value in case.items() if value is not None}
        lines = [self._line("", key, value) for key, value in given.items() if key not in _TABLES]
        for table in _TABLES:
            if table in given:
                entries = self._entries(table, given[table]).items()
                lines += [f"[{table}]", *(self._line(table, *entry) for entry in entries)]
        return "\n".join(lines) + "\n"

    def settings(self, overrides: Mapping[str, Any]) -> list[str]:
        """``None`` removes a key."""
        settings = []
        for key, value in overrides.items():
            table = key if key in _TABLES else ""
            for name, entry in (self._entries(key, value) if table else {key: value}).items():
                text = "" if entry is None else self._value(table, name, entry)
                settings.append(f"{table}{'.' * bool(table)}{name}={text}")
        return settings

    @staticmethod
    def _entries(table: str, given: Any) -> dict[str, Any]:
        if not isinstance(given, Mapping):
            raise TypeError(f"{table} must be a mapping, not {type(given).__name__}")
        return {str(key): value for key, value in given.items()}

    def _line(self, table: str, key: str, value: Any) -> str:
        name = key if key.isascii() and key.isidentifier() else toml_text(key)
        return f"{name} = {self._value(table, key, value)}"

    def _node_file(self, nodes: Array) -> Path:
        path = self._folder / f"nodes-{len(list(self._folder.iterdir()))}.csv"
        rows = (",".join(map(_decimal, row)) for row in nodes)
        path.write_text("\n".join(rows) + "\n", encoding="ascii")
        return path

    def _value(self, table: str, key: str, value: Any) -> str:
        if not table and key == "nodes" and _is_table(value):
            value = self._node_file(point_array(value, "nodes", "quad"))
        if isinstance(value, Path):
            return toml_text(str(value.absolute()))
        if isinstance(value, Domain | Kernel):
            return toml_text(value.text if isinstance(value, Domain) else value.spec)
        if isinstance(value, bool | np.bool_):
            return "true" if value else "false"
        if not table and key in _LISTS and isinstance(value, list | tuple | range | np.ndarray):
            return f"[{', '.join(self._value('', key, item) for item in value)}]"
        text = self.formulas.text(value, key)
        is_equation = isinstance(value, str) or (is_sympy(value) and " = " in text)
        if table == "boundary" and not is_equation:
            return toml_text(f"u = {text}")
        if not table and key == "equation" and not is_equation:
            return toml_text(f"{text} = 0")
        return text if isinstance(value, numbers.Integral) and len(text) < 18 else toml_text(text)


def _is_table(value: Any) -> bool:
    """Whether it holds coordinates, and not counts or tables."""
    if isinstance(value, np.ndarray):
        return value.ndim == 2 or value.dtype.kind == "f"
    rows = isinstance(value, list | tuple) and len(value) > 0
    return isinstance(value, DomainNodes) or (
        rows and all(isinstance(row, list | tuple) for row in value)
    )
