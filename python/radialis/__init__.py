"""Radial basis functions and meshfree transport, at any precision.

Arrays have a row per point. Wherever there is a ``precision``, it is ``"double"``, ``"quad"`` or a
number of decimal digits. Beyond ``"double"``, numbers may also be given as strings, ``Fraction``,
``Decimal`` or ``mpmath.mpf``, and results are arrays of ``mpf``.

>>> import radialis
>>> s = radialis.Interpolant([0, 1, 2], [0, 1, 4], kernel="polyharmonic:power=3", degree=2)
>>> round(float(s(1.5)), 12)
2.25
"""

from . import _core, nodes
from ._cases import Run, Solution, solve
from ._domain import Domain, DomainNodes
from ._errors import (
    Error,
    InvalidInput,
    NotUnisolvent,
    NumericalFailure,
    RadialisWarning,
    SingularMatrix,
)
from ._interpolant import Interpolant
from ._kernel import Kernel, kernels
from ._operators import Diagnosis, diagnose, weights
from ._proofs import Finding, positive_definite
from ._scipy import RBFInterpolator
from ._worker import get_threads, set_threads

__version__: str = _core.version

__all__ = [
    "Diagnosis",
    "Domain",
    "DomainNodes",
    "Error",
    "Finding",
    "Interpolant",
    "InvalidInput",
    "Kernel",
    "NotUnisolvent",
    "NumericalFailure",
    "RBFInterpolator",
    "RadialisWarning",
    "Run",
    "SingularMatrix",
    "Solution",
    "diagnose",
    "get_threads",
    "kernels",
    "nodes",
    "positive_definite",
    "set_threads",
    "solve",
    "weights",
]
