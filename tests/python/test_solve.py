"""Cases from files and mappings, with formulas, SymPy and functions."""

import csv
import functools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from support import ROOT, command

import radialis
from radialis import Domain, RadialisWarning, solve

POISSON = {
    "equation": "-div(k*grad(u)) = 1",
    "domain": "box([0, 1], [0, 1])",
    "nodes": 400,
    "parameters": {"k": "2 + sin(3*x)*y"},
    "boundary": {"all": "u = 0"},
}
x, y, t = sympy.symbols("x y t")


def test_a_cell_of_table_4_1():
    with open(ROOT / "studies/published/hunt-chapter-4.csv") as file:
        cells = csv.DictReader(line for line in file if not line.startswith("#"))
        cell = next(
            c for c in cells if (c["table"], c["nodes"], c["neighbours"]) == ("4.1", "900", "20")
        )
    error = solve(ROOT / "gallery/rotating-cone.toml", side=30).error
    assert float(f"{error:.3e}") == float(cell["error"])


def test_the_runs_are_the_commands(tmp_path):
    case = ROOT / "gallery/heat.toml"
    settings = ["--set", "nodes=300,500", "--set", "steps=10", "--no-plots"]
    command("solve", case, "--out", tmp_path, *settings)
    found = solve(str(case), nodes=[300, 500], steps=10)
    with open(tmp_path / "runs.csv") as file:
        for row, run in zip(csv.DictReader(file), found.runs, strict=True):
            for name, text in row.items():
                assert run[name] == (type(run[name])(text) if text else None), name
    table = np.loadtxt(tmp_path / "solution.csv", delimiter=",", skiprows=1)
    np.testing.assert_array_equal(table, np.column_stack([found.nodes, found.values]))


@pytest.mark.parametrize(
    "k",
    [
        2 + sympy.sin(3 * x) * y,
        lambda x, y: 2 + np.sin(3 * x) * y,
        lambda y, factor=3, *, x: 2 + np.sin(factor * x) * y,
        lambda p: 2 + np.sin(3 * p[:, 0]) * p[:, 1],
        lambda p: 2 + np.sin(3 * np.sum(p * [1, 0])) * np.sum(p * [0, 1]),
        np.vectorize(lambda x, y: 2 + math.sin(3 * x) * y),
        functools.partial(lambda x, y, u: u + np.sin(3 * x) * y, u=2),
    ],
)
def test_a_coefficient_may_be_of_any_kind(k):
    np.testing.assert_allclose(solve(POISSON, k=k).values, solve(POISSON).values, atol=1e-11)


@pytest.mark.parametrize("size", [1e-6, 1e6])
def test_a_function_is_differentiated_at_the_scale_of_the_domain(size):
    case = POISSON | {"domain": Domain.box([0, size]), "nodes": 60}
    found = solve(case, k=lambda x: 2 + np.sin(3 * x / size)).values
    np.testing.assert_allclose(
        found, solve(case, k=f"2 + sin(3*x/{size})").values, atol=1e-9 * size**2
    )


def test_the_noise_of_a_function_does_not_shrink_its_step():
    case = POISSON | {"domain": "box([0, 1])", "nodes": 100}
    found = solve(case, k=lambda x: (2 + np.sin(3 * x)).astype(np.float32)).values
    np.testing.assert_allclose(found, solve(case, k="2 + sin(3*x)").values, atol=1e-5)
    case |= {"equation": "u_xx = k_xx", "boundary": {"all": "u = k"}}
    found = solve(case, k=lambda x: np.log(1 + x**4))
    np.testing.assert_allclose(found.values, np.log1p(found.nodes[:, 0] ** 4), atol=1e-6)


def test_functions_of_time_and_of_u():
    case = {"equation": "u_t + a*u_x = u_xx/10 + r", "domain": "box([0, 1])", "end_time": 0.2}
    case |= {"nodes": 40, "steps": 10}
    formulas = solve(
        case,
        initial="x*(1 - x)",
        parameters={"a": "x + t", "r": "sin(u)"},
        boundary={"all": "u = t*x"},
    )
    functions = solve(
        case,
        initial=lambda x: x * (1 - x),
        parameters={"a": lambda points, t: points[:, 0] + t, "r": lambda u: np.sin(u)},
        boundary={"all": lambda x, t: t * x},
    )
    np.testing.assert_allclose(functions.values, formulas.values, atol=1e-10)


@pytest.mark.parametrize("kind", [radialis.Interpolant, radialis.RBFInterpolator])
def test_an_interpolant_is_a_coefficient(kind):
    corners = radialis.nodes.grid([[0, 1], [0, 1]], 3)
    k = kind(corners, 1 + corners[:, 0])
    case = POISSON | {"nodes": 100, "estimate": False}
    np.testing.assert_allclose(solve(case, k=k).values, solve(case, k="1 + x").values, atol=1e-10)


def test_a_function_that_jumps_under_a_derivative_draws_a_warning():
    with pytest.warns(RadialisWarning) as caught:
        solve(POISSON, k=lambda x: np.where(x < 0.47, 1, 10))
    assert any("faster than the nodes can follow" in str(w.message) for w in caught)


def fails_late(x, calls=[]):  # noqa: B006
    calls.append(x)
    return 1 / (len(calls) < 50)


@pytest.mark.parametrize(
    ("k", "kind", "cause"),
    [
        (fails_late, ZeroDivisionError, "function for k"),
        (lambda x: np.ones(len(x) + 1), ValueError, "function for k must return"),
        (lambda x: None, ValueError, "real number"),
        (lambda x: x + 1j, ValueError, "complex"),
        (lambda x: np.where(x > 0.5, np.nan, 1), ValueError, "is not finite at x = "),
        (lambda x: 1 + np.linalg.norm(x, axis=-1), ValueError, "only the first coordinate"),
        (lambda x: np.ma.masked_greater(1 + x, 1.5), ValueError, "not finite"),
        (lambda time: time, TypeError, "time"),
        (sympy.Function("g")(y, x), ValueError, "in their order"),
        (lambda x, z: x, ValueError, "argument z"),
        (lambda x, speed: x, TypeError, "speed"),
        (float("nan"), ValueError, "k holds nan"),
        (sympy.gamma(x), ValueError, "unknown function 'gamma'"),
    ],
)
def test_a_bad_coefficient_is_named(k, kind, cause):
    with pytest.raises(kind, match=cause):
        solve(POISSON, k=k)
    assert solve(POISSON).estimate < 1e-3


def test_a_function_is_refused_beyond_double():
    with pytest.raises(ValueError, match="double precision alone"):
        solve(POISSON, k=lambda x: 1 + x, precision=30)


def test_sympys_equations_keep_every_digit():
    u = sympy.Function("u")(x)
    exact = x**3 / 3 - sympy.E * x + sympy.Rational(1, 7)
    case = {"equation": sympy.Eq(u.diff(x, 2), 2 * x), "boundary": {"all": exact}, "exact": exact}
    found = solve(case, domain=Domain.box([0, Fraction(1, 3)]), nodes=20, precision=50)
    assert isinstance(found.values[0], mpmath.mpf) and found.error < 1e-42


@pytest.mark.parametrize(
    "f",
    [
        sympy.Piecewise((x, (x < 0.3) | (x > 0.8)), (-(x**2), ~((x > 0.4) & (x < 0.5))), (2, True)),
        sympy.Max(x, 1 - x, 0.6) * sympy.Abs(x - 0.2) + sympy.Heaviside(x - 0.55),
        sympy.besselj(2, x) / sympy.sqrt(x + 1) - 2 ** (-x) * 1e-3 + sympy.ceiling(3.3 * x),
    ],
)
def test_sympys_functions_mean_the_same(f):
    case = {"equation": "u_t = 0", "domain": "box([0, 1])", "end_time": 1, "steps": 1}
    found = solve(case, initial=f, nodes=30, estimate=False)
    expected = [float(f.subs(x, value)) for value in found.nodes[:, 0]]
    np.testing.assert_allclose(found.values, expected, atol=1e-13)


def test_nodes_may_be_an_array():
    for precision in ("double", 30):
        nodes = Domain.ball([0, 0], 1).fill(150, seed=4, precision=precision)
        found = solve(POISSON, domain="ball([0, 0], 1)", nodes=nodes, precision=precision, k=1)
        assert abs(np.sort(found.nodes, axis=0) - np.sort(nodes.points, axis=0)).max() < 1e-15
        assert abs(found.values - (1 - (found.nodes**2).sum(axis=1)) / 4).max() < 1e-10


def test_eigenvalues_and_probes():
    case = {"equation": "-u_xx = lambda*u", "domain": "box([0, pi])", "boundary": {"all": 0}}
    found = solve(case, eigenvalues=3, probes=[["pi/2"], [1]])
    np.testing.assert_allclose(found.eigenvalues, [1, 4, 9], rtol=1e-5)
    np.testing.assert_allclose(found.probes, [1, np.sin(1)], atol=1e-3)
    assert found.modes.shape == (200, 3)


def test_a_sweep_keeps_the_runs_that_succeed():
    with pytest.warns(RadialisWarning, match="run 2 of 2 failed"):
        found = solve(POISSON, kernel=["polyharmonic:power=5", "gaussian:scale=1000"])
    assert found.values is found.runs[0].values and "digits" in found.runs[1].failure


def test_faults_of_the_case_are_shown_in_place():
    with pytest.raises(ValueError, match="Did you mean 'laplacian'"):
        solve(POISSON, equation="laplacain(u) = k")
    with pytest.raises(ValueError, match="nodse"):
        solve(POISSON, nodse=5)
    with pytest.raises(ValueError, match="cannot read"):
        solve("no-such-case.toml")
