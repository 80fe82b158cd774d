"""Kernels."""

from collections.abc import Sequence
from typing import Any

from . import _core
from ._display import ShownAsTable
from ._numbers import (
    Precision,
    exact_text,
    from_library,
    precision_name,
    real_array,
    row_to_library,
)
from ._worker import run


class Kernel(ShownAsTable):
    """The kernel ``phi(r / scale)``. Wherever one is wanted, its specification will do too.

    ``name`` is that of a family of `kernels`, or a whole specification. A float among the ``keys``
    stands for its shortest decimal, as it would in one.

    ``order`` is that of conditional positive definiteness, which holds up to ``max_dimension``. The
    kernel has ``smoothness`` derivatives at the origin. Either is ``None`` if it has no limit.

    >>> wendland = Kernel("wendland", d=3, k=1, scale=2)
    >>> wendland.spec, wendland.smoothness
    ('wendland:d=3,k=1,scale=2', 2)
    >>> wendland([0, 1, 2]).tolist()
    [1.0, 0.1875, 0.0]
    """

    def __init__(self, name: str, **keys: Any) -> None:
        if not isinstance(name, str):
            raise TypeError(f"a kernel is a text such as 'gaussian:scale=2', not {name!r}")
        spec = name
        for key, value in keys.items():
            number = exact_text(str(value) if isinstance(value, float) else value, key)
            spec += f"{',' if ':' in spec else ':'}{key}={number}"
        facts = run("reading a kernel", lambda: _core.describe_kernel(spec))
        self.spec: str = facts["spec"]
        self.formula: str = facts["formula"]
        self.order: int = facts["order"]
        self.compact: bool = facts["compact"]
        self.max_dimension: int | None = facts.get("max_dimension")
        self.smoothness: int | None = facts.get("smoothness")
        self._lacks_scale: bool = facts["lacks_scale"]

    def __call__(self, r: Any, *, precision: Precision = "double") -> Any:
        """Its values at the distances ``r``, in their shape."""
        name = precision_name(precision)
        radii = real_array(r, "r", name)
        given = row_to_library(radii, "r", name)
        found = run("evaluating a kernel", lambda: _core.kernel_values(self.spec, given, name))
        return from_library(found).reshape(radii.shape)[()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Kernel) and self.spec == other.spec

    def __hash__(self) -> int:
        return hash(self.spec)

    def __repr__(self) -> str:
        return f"Kernel({self.spec!r})"

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        names = ("formula", "order", "compact", "max_dimension", "smoothness")
        facts = ((name, getattr(self, name)) for name in names)
        return self.spec, [], [(name, "unlimited" if v is None else v) for name, v in facts]


def kernel_of(kernel: str | Kernel) -> Kernel:
    return kernel if isinstance(kernel, Kernel) else Kernel(kernel)


def kernels() -> dict[str, Kernel]:
    """An example of each family, by its name.

    >>> kernels()["gaussian"].formula
    'exp(-r^2)'
    """
    return {name: Kernel(example) for name, _, example in _core.kernel_families()}
