"""Domains, and the nodes that fill them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._arguments import whole
from ._display import ShownAsTable
from ._errors import InvalidInput
from ._formulas import Formulas
from ._numbers import Array, Precision, from_library, point_array, precision_name
from ._worker import run


def toml_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


@dataclass(frozen=True, repr=False, eq=False)
class DomainNodes(ShownAsTable):
    """``points`` ends with the boundary's, each of which has an outward normal and a label.

    As an array it is the ``points``.
    """

    points: Array
    normals: Array
    labels: list[str]

    @property
    def interior(self) -> Array:
        return self.points[: len(self) - len(self.labels)]

    @property
    def boundary(self) -> Array:
        return self.points[len(self) - len(self.labels) :]

    def __len__(self) -> int:
        return len(self.points)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.points, dtype) if copy else np.asarray(self.points, dtype)

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        rows = [(label, self.labels.count(label)) for label in dict.fromkeys(self.labels)]
        return f"{len(self)} nodes", [], [("interior", len(self.interior)), *rows]


@dataclass(frozen=True)
class Domain:
    """A region, by its ``text`` in the language of cases. Domains combine by ``+`` and ``-``.

    >>> plate = Domain.box([[0, 2], [0, 1]], "rim") - Domain.ball([1, 0.5], 0.25, "hole")
    >>> plate.contains([[0.1, 0.1], [1, 0.5]]).tolist()
    [True, False]
    >>> nodes = plate.fill(500)
    >>> nodes.points.shape, sorted(set(nodes.labels))
    ((500, 2), ['hole', 'rim'])
    """

    text: str

    @staticmethod
    def _shape(name: str, numbers: Sequence[Any], labels: Sequence[str]) -> Domain:
        if not all(isinstance(label, str) and "'" not in label for label in labels):
            raise InvalidInput(f"labels must be texts without a quote, not {labels!r}")
        arguments = [Formulas().text(part, name) for part in numbers]
        arguments += [f"'{label}'" for label in labels]
        return Domain(f"{name}({', '.join(arguments)})")

    @staticmethod
    def box(bounds: Any, *labels: str) -> Domain:
        """From a pair of ends per axis, with one label for all faces or one each."""
        return Domain._shape("box", [bounds] if np.ndim(bounds) == 1 else bounds, labels)

    @staticmethod
    def ball(centre: Any, radius: Any, label: str = "sphere") -> Domain:
        return Domain._shape("ball", [centre, radius], [label])

    @staticmethod
    def polygon(vertices: Any, *labels: str) -> Domain:
        """With one label for all edges, or one each."""
        return Domain._shape("polygon", [vertices], labels)

    @staticmethod
    def sphere() -> Domain:
        """The surface of the unit sphere."""
        return Domain("sphere()")

    def __add__(self, other: Domain) -> Domain:
        return (
            Domain(f"{self.text} + ({other.text})") if isinstance(other, Domain) else NotImplemented
        )

    def __sub__(self, other: Domain) -> Domain:
        return (
            Domain(f"{self.text} - ({other.text})") if isinstance(other, Domain) else NotImplemented
        )

    @property
    def _settings(self) -> list[str]:
        return [f"domain={toml_text(self.text)}"]

    @property
    def bounds(self) -> Array:
        """Of a box that holds it: a pair of ends per axis."""
        return from_library(run("reading a domain", lambda: _core.domain_bounds(self._settings)))

    def contains(self, points: Any) -> Array:
        """Whether each point lies inside, or on the boundary."""
        table = point_array(points, "points", "double")
        return np.array(run("testing points", lambda: _core.domain_contains(self._settings, table)))

    def fill(
        self, count: int, layout: str = "fill", seed: int = 1, *, precision: Precision = "double"
    ) -> DomainNodes:
        """The nodes that a case would take, with these ``nodes``, ``layout`` and ``seed``."""
        name = precision_name(precision)
        count, seed = whole(count, "count", 1), whole(seed, "seed", 0)
        settings = [
            *self._settings,
            f"layout={toml_text(layout)}",
            f"seed={seed}",
        ]
        points, normals, labels = run(
            "placing nodes", lambda: _core.fill_domain(settings, count, name)
        )
        return DomainNodes(
            np.ascontiguousarray(from_library(points)), from_library(normals), labels
        )
