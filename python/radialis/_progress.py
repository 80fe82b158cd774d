"""A line on standard error that shows long work, in a terminal or a notebook."""

import sys
import time

_QUIET_SECONDS = 2
_WIDTH = 30


def _has_audience() -> bool:
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return True
    try:
        return bool(sys.stderr.isatty())
    except (AttributeError, ValueError):  # There is no such stream, or it is closed.
        return False


class ProgressLine:
    def __init__(self, label: str) -> None:
        self._label = label
        self._start = time.monotonic()
        self._shown = ""

    def update(self, done: float) -> None:
        """``done`` is from 0 to 1, or negative for work that cannot be counted."""
        seconds = time.monotonic() - self._start
        if seconds < _QUIET_SECONDS or not _has_audience():
            return
        bar = f"[{'#' * int(_WIDTH * done):<{_WIDTH}}] {done:4.0%}, " if done >= 0 else ""
        self._show(f"{self._label}: {bar}{seconds:.0f} s")

    def erase(self) -> None:
        self._show("")

    def _show(self, line: str) -> None:
        if line != self._shown:
            sys.stderr.write(f"\r{line:<{len(self._shown)}}" + ("" if line else "\r"))
            sys.stderr.flush()
            self._shown = line
