"""Solving cases."""

import contextlib
import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from . import _core
from ._case_text import CaseText
from ._display import ShownAsTable, svg_field
from ._errors import Error, InvalidInput, NumericalFailure, warn
from ._numbers import Array, from_library, number_from_library
from ._worker import run

_MATRICES = ("nodes", "modes")
_VECTORS = ("values", "probes", "eigenvalues", "imaginary_parts")
_SETTINGS = ("steps", "layout", "seed", "method", "kernel", "degree", "neighbours", "precision")
_FIGURES = ("error", "l2_error", "estimate", "minimum", "maximum", "mass_change", "failure")


@dataclass(frozen=True, repr=False, eq=False)
class Run(ShownAsTable):
    """One run of a case. What does not apply is ``None``, and so is all that a ``failure`` cost.

    ``values`` are those at the ``nodes`` at the end; of an eigenproblem, the first of the ``modes``.
    ``error`` is the largest against ``exact`` or ``final``, and ``estimate`` the solver's own
    estimate of it. The other figures are those of the command's ``runs.csv``, and like its columns
    they can also be looked up by name.
    """

    layout: str
    seed: int
    method: str
    precision: str
    nodes: Array | None = None
    values: Array | None = None
    steps: int | None = None
    kernel: str | None = None
    degree: int | None = None
    neighbours: int | None = None
    error: Any = None
    l2_error: Any = None
    estimate: Any = None
    minimum: Any = None
    maximum: Any = None
    mass_change: Any = None
    misses_tolerance: bool = False
    probes: Array | None = None
    eigenvalues: Array | None = None
    imaginary_parts: Array | None = None
    modes: Array | None = None
    failure: str | None = None

    def __getitem__(self, name: str) -> Any:
        """As in ``runs.csv``, ``run["nodes"]`` is their number."""
        if name == "nodes":
            return None if self.nodes is None else len(self.nodes)
        return vars(self)[name]

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        return ("Run", *_table_of([self]))


def _table_of(runs: Sequence[Run]) -> tuple[Sequence[str], Sequence[Sequence[Any]]]:
    names = [n for n in ("nodes", *_SETTINGS, *_FIGURES) if any(r[n] is not None for r in runs)]
    return names, [[each[name] for name in names] for each in runs]


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Solution(Run):
    """The last `Run` that succeeded, with all the ``runs`` and a ``summary`` of the method."""

    nodes: Array
    values: Array
    runs: list[Run]
    summary: str

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        return (self.summary, *_table_of(self.runs))

    def _repr_html_(self) -> str:
        return super()._repr_html_() + svg_field(self.nodes, self.values)


def _member(name: str, found: Any) -> Any:
    if name in _MATRICES:
        return from_library(found)
    if name in _VECTORS:
        return from_library(found)[:, 0]
    return found if isinstance(found, int) else number_from_library(found)


def _make_run(case: _core.Case, k: int) -> Run:
    settings, count = case.describe(k), case.run_count()
    try:
        found = run(f"run {k + 1} of {count}", lambda: case.solve(k))
    except Error as error:
        # Bad input that stops the first run would stop most others too.
        if count == 1 or (k == 0 and isinstance(error, InvalidInput)):
            raise
        warn(f"run {k + 1} of {count} failed: {error}")
        return Run(**settings, failure=str(error))
    return Run(**settings, **{name: _member(name, value) for name, value in found.items()})


def solve(case: str | os.PathLike[str] | Mapping[str, Any], /, **overrides: Any) -> Solution:
    """Solves a case, as ``radialis solve`` does, from the path of its file or a mapping of its keys.

    Each of the ``overrides`` sets a key or one of the case's parameters, or with ``None`` removes
    it; ``parameters={...}`` also adds new ones. ``nodes`` may
    be an array, and ``domain`` a `Domain`. Wherever a formula is wanted, these do too:

    - a number, or a SymPy expression or equation;
    - in double, a function of arrays. Its arguments are named as the coordinates, ``t`` and ``u``
      are, and a first one of any other name gets the points, a row each.

    Under ``boundary``, anything but an equation is the value of ``u``. If one run of a sweep fails,
    the others are kept, with a warning.

    >>> import numpy as np
    >>> s = solve(
    ...     {
    ...         "equation": "-u_xx = f",
    ...         "domain": "box([0, 1])",
    ...         "parameters": {"f": lambda x: np.pi**2 * np.sin(np.pi * x)},
    ...         "boundary": {"all": 0},
    ...         "exact": "sin(pi*x)",
    ...     },
    ...     nodes=[50, 100],
    ... )
    >>> s.values.shape, s.runs[0].error > s.error, s.error < 1e-5
    ((100,), True, True)
    """
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        writer = CaseText(Path(folder))
        stack.callback(writer.formulas.release)
        text, path = (writer.document(case), "case") if isinstance(case, Mapping) else (None, case)
        arguments = text, os.fspath(path), writer.settings(overrides), writer.formulas.callbacks
        read = run("reading the case", lambda: _core.read_case(*arguments))
        runs = [_make_run(read, k) for k in range(read.run_count())]
    done = [each for each in runs if each.failure is None]
    if not done:
        raise NumericalFailure(f"every run failed, and the last because {runs[-1].failure}")
    last = {field.name: getattr(done[-1], field.name) for field in fields(Run)}
    return Solution(**last, runs=runs, summary=run("reading the case", read.summary))
