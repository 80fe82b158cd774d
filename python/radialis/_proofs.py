"""Positive definiteness."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _core
from ._arguments import whole
from ._display import ShownAsTable
from ._errors import InvalidInput
from ._kernel import Kernel, kernel_of
from ._numbers import exact_text
from ._worker import run


@dataclass(frozen=True, repr=False)
class Finding(ShownAsTable):
    """A ``verdict``, which is ``"proved"``, ``"refuted"`` or ``"undecided"``, and its ``evidence``.

    It is true only if it is proved. ``certificate`` is JSON, for an independent checker.
    """

    kernel: str
    dimension: int
    verdict: str
    evidence: str
    certificate: str

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        title = f"Is {self.kernel} positive definite in dimension {self.dimension}?"
        return title, [], [("verdict", self.verdict), ("evidence", self.evidence)]


def positive_definite(
    kernel: str | Kernel | Sequence[Any], dimension: int, *, power: Any = 0
) -> Finding:
    """Decides rigorously whether a kernel is strictly positive definite.

    In place of a kernel it takes the exact coefficients of a polynomial ``p``, from the constant
    up, for ``(1 - r)^power p(r)`` on ``[0, 1]`` and 0 beyond.

    >>> positive_definite("wendland:d=3,k=1", 3).verdict
    'proved'
    >>> positive_definite([1, -1], 2).verdict
    'refuted'
    """
    dimension, exponent = whole(dimension, "dimension", 1), exact_text(power, "power")
    spec, polynomial = None, []
    if isinstance(kernel, str | Kernel):
        spec = kernel_of(kernel).spec
        if exponent != "0":
            raise InvalidInput("power goes with the coefficients of a polynomial")
    else:
        polynomial = [exact_text(coefficient, "the polynomial") for coefficient in kernel]
    found = run("proving", lambda: _core.positive_definite(spec, polynomial, exponent, dimension))
    return Finding(dimension=dimension, **found)
