"""Copies, threads, interrupts and progress."""

import copy
import io
import multiprocessing
import os
import pickle
import signal
import subprocess
import threading
import time
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from support import python

import radialis
from radialis import Interpolant, RBFInterpolator, _progress

NODES = radialis.nodes.halton([[0, 1], [0, 1]], 40)
VALUES = np.sin(3 * NODES.sum(axis=1))
PLAIN = {"equation": "-u_xx = f", "domain": "box([0, 1])", "boundary": {"all": 0}}


def test_a_contiguous_array_is_not_copied():
    points = np.random.default_rng(1).random((200_000, 2))
    values = points.sum(axis=1)
    tracemalloc.start()
    Interpolant(points, values, neighbours=6, check=False)(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < points.nbytes / 20


@pytest.mark.parametrize(
    "fit",
    [
        Interpolant,
        RBFInterpolator,
        partial(RBFInterpolator, neighbors=20, kernel="gaussian", epsilon=0.05),
        partial(Interpolant, precision=30),
    ],
)
def test_a_fit_does_not_change_with_its_arrays(fit):
    nodes, values = NODES.copy(), VALUES.copy()
    s = fit(nodes, values)
    nodes *= 2
    values[:] = 0
    for each in (s, copy.deepcopy(s), pickle.loads(pickle.dumps(s))):
        np.testing.assert_allclose(each(NODES).astype(float), VALUES, atol=1e-10)


def test_new_values_are_fitted():
    s = RBFInterpolator(NODES, VALUES, 10)
    s.d = 2 * VALUES
    np.testing.assert_allclose(s(NODES), 2 * VALUES, atol=1e-10)
    with pytest.raises(ValueError, match="keep its shape"):
        s.d = [VALUES]
    with pytest.raises(ValueError, match="read-only"):
        s.d[:] = 0


def test_the_package_works_while_the_interpreter_ends():
    program = """
import atexit, signal
atexit.register(lambda: print(s(1)))
import numpy, radialis
s = radialis.Interpolant([0, 1, 2], [0, 2, 4])
class Saver:
    def __del__(self, s=s, points=numpy.ones(1)):
        print(round(s(points).item()))
saver = Saver()
x = numpy.random.default_rng(1).random((7000, 2))
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.4)
try:
    radialis.Interpolant(x, x[:, 0])
except KeyboardInterrupt:
    pass
"""
    child = python(program, stdout=subprocess.PIPE)
    assert [round(float(word)) for word in child.communicate(timeout=120)[0].split()] == [2, 2]
    assert child.returncode == 0


def test_a_nested_call_leaves_the_outer_warnings():
    def quietly(x):
        with warnings.catch_warnings(action="ignore"):
            return radialis.Kernel("gaussian")(x)

    with pytest.warns(radialis.RadialisWarning, match="nothing uses the parameter spare"):
        radialis.solve(PLAIN, nodes=20, parameters={"f": quietly, "spare": 1})


def digits_at(precision):
    return Interpolant(NODES, VALUES, precision=precision)([["1/3", "1/7"]])[0]


def test_threads_keep_their_own_precisions():
    precisions = ["double", "quad", 25, 60, 140] * 6
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(digits_at, precisions)) == list(map(digits_at, precisions))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_can_work():
    expected = digits_at(30)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(digits_at, [30]).get(60) == expected


def test_other_threads_run_during_the_work():
    nodes = radialis.nodes.halton([[0, 1], [0, 1]], 2000)
    s = Interpolant(nodes, nodes[:, 0], check=False)
    points = np.random.default_rng(1).random((200_000, 2))
    worker = threading.Thread(target=s, args=[points])
    worker.start()
    seen = set()
    while worker.is_alive():
        seen.add(radialis._core.progress())
    assert len({done for done in seen if 0 < done < 1}) > 1


ENDLESS = {
    "stencils": "radialis.Interpolant(x, x[:, 0], neighbours=200, precision=300, check=False)(x)",
    "a factorisation": "radialis.Interpolant(x, x[:, 0], solver='dense')",
    "a run in time": "radialis.solve('gallery/heat.toml', steps=10**7)",
    "placing nodes": "radialis.Domain.ball([0, 0, 0], 1).fill(20_000_000)",
    "a proof": "radialis.diagnose(x[:200], certify=True, tolerance=1e-12)",
}


@pytest.mark.parametrize("work", ENDLESS)
def test_ctrl_c_stops_the_work(work):
    program = f"""
import numpy, radialis
x = numpy.random.default_rng(1).random((12_000, 2))
print(flush=True)
try:
    {ENDLESS[work]}
except KeyboardInterrupt:
    print("stopped", flush=True)
if {work != "a factorisation"}:  # This waits for the work to stop.
    print(radialis.Interpolant([0, 1, 2], [0, 2, 4], precision=30)(1))
"""
    root = os.path.join(os.path.dirname(__file__), "../..")
    child = python(program, stdout=subprocess.PIPE, cwd=root)
    child.stdout.readline()
    time.sleep(1.5)
    child.send_signal(signal.SIGINT)
    out = child.communicate(timeout=60)[0].split()
    assert child.returncode == 0 and out in (["stopped"], ["stopped", "2.0"])


def test_an_interrupt_in_a_callback_comes_through():
    def interrupted(x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        radialis.solve(PLAIN, parameters={"f": interrupted})


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_in_a_terminal(terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)

    def slow(x):
        time.sleep(0.002)
        return 1

    radialis.solve(PLAIN, parameters={"f": slow})
    assert ("run 1 of 1" in stream.getvalue()) == terminal
    assert stream.getvalue().rstrip("\r").rpartition("\r")[2].strip() == ""
