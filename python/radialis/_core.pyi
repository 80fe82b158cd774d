from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Given: TypeAlias = NDArray[np.float64] | tuple[int, int, list[str]]
Found: TypeAlias = NDArray[np.float64] | tuple[tuple[int, int], list[str], int]
Axes: TypeAlias = tuple[Given, bool, Given, bool]
Callback: TypeAlias = tuple[list[str], Callable[[NDArray[np.float64]], list[float]]]

version: str

class Failure(Exception): ...

class Fit:
    def evaluate(self, points: Given, operator: str, flag: bool, /) -> Found: ...
    def data(self) -> list[NDArray[np.float64] | None]: ...
    def choices(self) -> dict[str, Any]: ...

class Case:
    def title(self) -> str: ...
    def summary(self) -> str: ...
    def run_count(self) -> int: ...
    def describe(self, run: int, /) -> dict[str, Any]: ...
    def solve(self, run: int, /) -> dict[str, Any]: ...

def take_warnings() -> list[list[tuple[str, str]]]: ...
def progress() -> float: ...
def set_progress(done: float, /) -> None: ...
def set_interrupted(on: bool, /) -> None: ...
def abandon_work() -> None: ...
def resume_work() -> None: ...
def set_thread_count(count: int, /) -> None: ...
def thread_count() -> int: ...
def precision_digits(name: str, /) -> int: ...
def plain_fit(
    nodes: Given,
    values: Given,
    smoothing: Given,
    kernel: str,
    degree: int,
    neighbours: int | None,
    precision: str,
    /,
) -> Fit: ...
def data_fit(
    nodes: Given,
    values: Given,
    kernel: str,
    degree: int | None,
    neighbours: int | None,
    smoothing: Given | None,
    axes: Axes,
    choose_axes: bool,
    least: Given | None,
    greatest: Given | None,
    nearest: bool,
    partition: bool,
    solver: str,
    tolerance: float,
    check: bool,
    precision: str,
    /,
) -> Fit: ...
def weights(
    nodes: Given,
    at: Given,
    operator: str,
    method: str,
    kernel: str | None,
    degree: int | None,
    neighbours: int | None,
    nearest: bool,
    axes: Axes,
    precision: str,
    /,
) -> tuple[NDArray[np.int64], NDArray[np.int32], Found]: ...
def diagnose(
    nodes: Given,
    kernel: str,
    degree: int | None,
    neighbours: int | None,
    nearest: bool,
    over_box: bool,
    axes: Axes,
    precision: str,
    /,
) -> dict[str, Any]: ...
def kernel_families() -> list[tuple[str, str, str]]: ...
def describe_kernel(spec: str, /) -> dict[str, Any]: ...
def kernel_values(spec: str, radii: Given, precision: str, /) -> Found: ...
def node_set(
    layout: str, bounds: Given, sizes: Sequence[int], seed: int, precision: str, /
) -> Found: ...
def read_case(
    text: str | None, path: str, settings: Sequence[str], callbacks: Mapping[str, Callback], /
) -> Case: ...
def fill_domain(
    settings: Sequence[str], count: int, precision: str, /
) -> tuple[Found, Found, list[str]]: ...
def domain_bounds(settings: Sequence[str], /) -> Found: ...
def domain_contains(settings: Sequence[str], points: Given, /) -> list[bool]: ...
def certify_nodes(
    nodes: Sequence[Sequence[str]],
    kernel: str,
    degree: int | None,
    over_box: bool,
    tolerance: float,
    /,
) -> dict[str, tuple[str, str, str]]: ...
def positive_definite(
    kernel: str | None, polynomial: Sequence[str], power: str, dimension: int, /
) -> dict[str, Any]: ...
