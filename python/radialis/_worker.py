"""The one thread on which the library works.

Its precision and its warnings belong to the whole process, so calls must take turns. Meanwhile the
caller only waits, and so can show progress and take a Ctrl-C even during a factorisation.
"""

import atexit
import os
import queue
import sys
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from . import _core
from ._arguments import whole
from ._errors import Message, Wording, error_of, keyword, text_of, warn
from ._progress import ProgressLine

Result = TypeVar("Result")


class _Job(Generic[Result]):
    result: Result

    def __init__(self, work: Callable[[], Result]) -> None:
        self.work = work
        self.failure: BaseException | None = None
        self.warnings: list[Message] = []
        self.cancelled = False
        self.done = threading.Event()

    def run(self) -> None:
        try:
            self.result = self.work()
        except BaseException as failure:  # noqa: BLE001 - the caller raises it
            self.failure = failure
        self.warnings += _core.take_warnings()


class _Worker:
    def __init__(self) -> None:
        self.jobs: queue.SimpleQueue[_Job[object]] = queue.SimpleQueue()
        self.lock = threading.Lock()
        self.current: _Job[object] | None = None
        self.thread = threading.Thread(target=self._serve, name="radialis", daemon=True)
        self.started = False

    def _serve(self) -> None:
        while True:
            self._take(self.jobs.get())

    def _take(self, job: _Job[object]) -> None:
        with self.lock:
            if job.cancelled:
                return
            self.current = job
            _core.set_interrupted(False)
            _core.set_progress(-1)
        job.run()
        with self.lock:
            self.current = None
        job.done.set()

    def cancel(self, job: _Job[object]) -> None:
        """Work that has no place to stop runs to its end unseen, and later calls wait for it."""
        with self.lock:
            job.cancelled = True
            if self.current is job:
                _core.set_interrupted(True)

    def finish(self, job: _Job[object], label: str) -> None:
        if threading.get_ident() == self.thread.ident:  # A callback is calling the package.
            if self.current:
                self.current.warnings += _core.take_warnings()
            return job.run()
        if sys.is_finalizing():  # No other thread runs any more.
            if self.current:
                raise RuntimeError("the interpreter is ending, and interrupted work still goes on")
            _core.set_interrupted(False)
            return job.run()
        _core.resume_work()  # For a handler of atexit that runs after ours.
        line = ProgressLine(label)
        try:
            with self.lock:
                if not self.started:
                    self.started = True
                    self.thread.start()
            self.jobs.put(job)
            while not job.done.wait(0.1):
                line.update(_core.progress() if self.current is job else -1)
        except BaseException:
            self.cancel(job)
            raise
        finally:
            line.erase()


_worker = _Worker()


def _replace_worker() -> None:
    """A forked process has none of its parent's threads."""
    global _worker
    _worker = _Worker()


@atexit.register
def _leave_work() -> None:
    if job := _worker.current:
        _worker.cancel(job)
        if not job.done.wait(0.2):
            _core.abandon_work()


os.register_at_fork(after_in_child=_replace_worker)


def attempt(
    label: str, work: Callable[[], Result], wording: Wording = keyword
) -> tuple[Result, list[Message]]:
    """Returns the result of ``work``, and its warnings."""
    job = _Job(work)
    _worker.finish(job, label)  # type: ignore[arg-type]
    if job.failure is None:
        return job.result, job.warnings
    if not isinstance(job.failure, _core.Failure):
        raise job.failure
    error = error_of(job.failure.args[0], job.failure.args[1], wording)
    for message in job.warnings:  # They often explain it.
        error.add_note(f"Before that: {text_of(message, wording)}")
    raise error


def run(label: str, work: Callable[[], Result], wording: Wording = keyword) -> Result:
    """Returns the result of ``work``, and gives its warnings."""
    result, messages = attempt(label, work, wording)
    for message in messages:
        warn(text_of(message, wording))
    return result


def set_threads(count: int) -> None:
    """Sets how many threads the library works on. By default it takes all cores.

    >>> before = get_threads()
    >>> set_threads(1)
    >>> get_threads()
    1
    >>> set_threads(before)
    """
    count = whole(count, "count", 1)
    run("waiting", lambda: _core.set_thread_count(count))


def get_threads() -> int:
    """How many threads the library works on."""
    return run("waiting", _core.thread_count)
