"""Interpolant, weights, diagnose and the rest, against the command and closed forms."""

import doctest
import importlib
import json
import pickle
import pkgutil
import re
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest
import scipy.sparse
from support import ROOT, command, write_table

import radialis
from radialis import Domain, Interpolant, Kernel, RadialisWarning, diagnose, weights

SQUARE = [[0, 1], [0, 1]]
NODES, POINTS = radialis.nodes.halton(SQUARE, 150), radialis.nodes.random(SQUARE, 20) / 2 + 0.25
VALUES = np.sin(2 * np.pi * NODES[:, 0]) * NODES[:, 1]


def flags_of(options):
    words = {"periodic": "x=1", "clamp": "0,", "geographic": None}
    pairs = ((f"--{k.replace('_', '-')}", words.get(k, v)) for k, v in options.items())
    return [word for pair in pairs for word in pair if word is not None]


@pytest.mark.parametrize("name", [m.name for m in pkgutil.iter_modules(radialis.__path__)] + [""])
def test_the_examples_in_the_docstrings(name):
    assert doctest.testmod(importlib.import_module(f"radialis.{name}".rstrip("."))).failed == 0


def test_the_examples_in_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```\n", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert failed == 0 and tried > 20


def test_the_tutorials_flat_gaussian_has_its_thirty_digits():
    tutorial = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    printed = re.findall(r"^([\d.]+),([\d.]+),([\d.]{31})$", tutorial, re.MULTILINE)
    survey = np.loadtxt(next(ROOT.glob("docs/**/survey.csv")), str, delimiter=",", skiprows=1)
    for kind in (str, Decimal, Fraction):
        table = np.frompyfunc(kind, 1, 1)(survey)
        s = Interpolant(table[:, :2], table[:, 2], "gaussian:scale=2000", precision=80)
        found = s([row[:2] for row in printed])
        assert all(isinstance(value, mpmath.mpf) for value in found) and len(found) == 3
        assert [mpmath.nstr(value, 30, strip_zeros=False) for value in found] == [
            r[2] for r in printed
        ]
    assert mpmath.mp.dps == 15


def test_thousands_of_digits_come_and_go():
    with mpmath.workdps(5100):
        third = mpmath.mpf(1) / 3
        found = Interpolant([0, 1, 2], [0, 1, 2], precision=5000, check=False)(third)
        assert abs(found - third) < mpmath.mpf(10) ** -4990


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"kernel": "multiquadric", "smoothing": "auto"},
        {"kernel": "polyharmonic:power=5", "degree": 3, "neighbours": 30, "stencils": "nearest"},
        {"method": "partition", "neighbours": 40, "axis_scales": "range"},
        {"solver": "fast", "tolerance": 1e-4, "clamp": (0, None)},
        {"periodic": {0: 1}, "axis_scales": "auto"},
        {"geographic": True},
    ],
)
def test_an_interpolant_is_the_commands(options, tmp_path):
    data = write_table(tmp_path / "data.csv", np.column_stack([NODES, VALUES]))
    points = write_table(tmp_path / "points.csv", POINTS)
    rows = command("interpolate", data, "--at", points, "--std", *flags_of(options))
    s = pickle.loads(pickle.dumps(Interpolant(NODES, VALUES, **options)))
    np.testing.assert_array_equal(np.array(rows, float)[:, 2:].T, [s(POINTS), s.std(POINTS)])


def test_results_take_the_shape_of_the_points_and_values():
    s = Interpolant(NODES, np.ones((150, 2, 3)) * NODES[:, :1, None])
    assert s(POINTS.reshape(4, 5, 2)).shape == (4, 5, 2, 3)
    assert s(np.empty((0, 2))).shape == (0, 2, 3)
    np.testing.assert_allclose(s([0.5, 0.25], (1, 0)), np.ones((2, 3)))
    line = Interpolant([0, 1, 3], [0, 2, 6])
    assert isinstance(line(2), float) and line([2]).shape == line([[2]]).shape == (1,)


def test_warnings_and_errors_name_the_arguments():
    stretched = NODES * [1e4, 1]
    with pytest.warns(RadialisWarning, match="axis_scales='(range|auto)'") as caught:
        Interpolant(stretched, VALUES + NODES[:, 1])(stretched[:3])
    assert all("--" not in str(w.message) and w.filename == __file__ for w in caught)
    with pytest.raises(radialis.SingularMatrix, match="precision=") as failure:
        Interpolant(NODES[:20], VALUES[:20], "gaussian:scale=100")
    Interpolant(NODES[:20], VALUES[:20], "gaussian:scale=100", precision=100, check=False)
    assert pickle.loads(pickle.dumps(failure.value)).remedies == failure.value.remedies != {}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Interpolant(NODES, VALUES[1:]), "row for each of 150"),
        (lambda: Interpolant(NODES[None], VALUES), "row per point"),
        (lambda: Interpolant([], []), "row per point"),
        (lambda: Interpolant([[0, 1], [2]], [1, 2]), "differ in length"),
        (lambda: Interpolant([0, 1, None], [1, 2, 3]), "None"),
        (lambda: Interpolant([0, 1, "x"], [1, 2, 3], precision=30), "'x'"),
        (lambda: Interpolant([0, 1, 2], [1, 2, mpmath.nan], precision=30), "finite"),
        (lambda: Interpolant([0, 1, 2], [1, 2, 3j]), "real numbers"),
        (lambda: Interpolant([0, 1, 10**400], [1, 2, 3]), "range of double"),
        (lambda: Interpolant(NODES, VALUES, "gauss"), "gaussian"),
        (lambda: Interpolant(NODES, VALUES, precision=5), "digits"),
        (lambda: Interpolant(NODES, VALUES, neighbours=2), "3"),
        (lambda: Interpolant(NODES, VALUES, method="local"), "neighbours"),
        (lambda: Interpolant(NODES, VALUES, smoothing=[1, 2]), "one number"),
        (lambda: Interpolant(NODES, VALUES, axis_scales=[1, 2, 3]), "3"),
        (lambda: Interpolant(NODES, VALUES, periodic={2: 1}), "axis"),
        (lambda: Interpolant(NODES, VALUES)(np.ones((4, 3))), "2 coordinates"),
        (lambda: Interpolant(NODES, VALUES)(POINTS, "dz"), "^operator dz"),
        (lambda: weights(NODES, np.ones((4, 3))), "2 columns"),
        (lambda: weights([*NODES, NODES[3]], POINTS), "rows 3 and 150"),
        (lambda: diagnose([0, "1/2", 1, "0.5"], precision=30), "rows 1 and 3"),
        (lambda: weights(NODES, method="fd"), "'gfdm'"),
        (lambda: diagnose(NODES, certify=True, neighbours=9), "leave out"),
        (lambda: Kernel("gaussian")(-1), "-1"),
        (lambda: radialis.nodes.grid(SQUARE, [3, 3, 3]), "3"),
        (lambda: radialis.nodes.halton([0, 1, 2], 5), "pair"),
        (lambda: Domain.ball([0, 0], -1).fill(100), "radius"),
        (lambda: Domain.box(SQUARE).contains([[1, 2, 3]]), "3"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("method", ["rbf-fd", "mls", "gfdm"])
@pytest.mark.parametrize("precision", ["double", 40])
def test_weights_are_exact_on_polynomials(method, precision):
    kernel = "polyharmonic:power=3" if method == "rbf-fd" else None
    w = weights(NODES, POINTS, "laplacian", kernel, 2, 20, method, precision=precision)
    assert scipy.sparse.issparse(w) == (precision == "double") and w.shape == (20, 150)
    with mpmath.workdps(40):
        x = NODES if precision == "double" else np.frompyfunc(mpmath.mpf, 1, 1)(NODES)
        error = abs(w @ (x[:, 0] ** 2 + 3 * x[:, 1] ** 2) - 8).max()
    assert error < (1e-9 if precision == "double" else 1e-33)


def test_global_weights_give_the_interpolant():
    expected = Interpolant(NODES, VALUES)(POINTS, "dx")
    np.testing.assert_allclose(weights(NODES, POINTS, "dx") @ VALUES, expected, atol=1e-10)


@pytest.mark.parametrize("options", [{}, {"neighbours": 12, "domain": "box"}, {"periodic": {0: 1}}])
def test_a_diagnosis_is_the_commands(options, tmp_path):
    rows = command("diagnose", write_table(tmp_path / "nodes.csv", NODES[:40]), *flags_of(options))
    assert list(diagnose(NODES[:40], **options).items()) == [(k, float(v)) for k, v in rows]


def test_certified_bounds_hold_the_values_of_fifty_digits():
    proved, wide = diagnose(NODES[:12], certify=True), diagnose(NODES[:12], precision=50)
    assert len(proved.bounds) == 4
    for name, (lower, upper) in proved.bounds.items():
        assert lower <= Decimal(mpmath.nstr(wide[name], 50)) <= upper < lower * Decimal("1.00001")
    assert proved["lebesgue_constant"] == pytest.approx(float(wide["lebesgue-constant"]))


def test_askeys_kernel_is_definite_only_up_to_its_dimension():
    found = [radialis.positive_definite(Kernel("askey", power=2), d) for d in (3, 4)]
    assert [(f.verdict, bool(f)) for f in found] == [("proved", True), ("refuted", False)]
    assert json.loads(found[0].certificate)["dimension"] == 3 and found[1].evidence
    assert radialis.positive_definite([1], 2, power="1.4").verdict == "refuted"


def test_kernels_have_their_closed_forms():
    with mpmath.workdps(60):
        found = Kernel("gaussian", scale=0.1)([["1/30"]], precision=60)
        assert abs(found[0, 0] - mpmath.exp(mpmath.mpf(-1) / 9)) < 1e-58
    found = Kernel("polyharmonic:power=1")([mpmath.pi], precision=50)[0]
    assert mpmath.nstr(found, 45) == "-3.1415926535897932384626433832795028841971694"
    assert all(np.isfinite(kernel(0.5)) for kernel in radialis.kernels().values())


def test_a_domain_has_its_nodes_on_its_boundary():
    ring = Domain.ball([0, 0], 1, "outer") - Domain.ball([0, 0], Fraction(1, 3), "inner")
    assert len(ring.fill(20)) == 20
    nodes = ring.fill(300, "halton", precision=40)
    with mpmath.workdps(40):
        for x, normal, label in zip(nodes.boundary, nodes.normals, nodes.labels, strict=True):
            assert abs(x @ normal - (1 if label == "outer" else mpmath.mpf(-1) / 3)) < 1e-37
    assert set(nodes.labels) == {"inner", "outer"} and ring.contains(nodes).all()
    assert Domain.polygon([[0, 0], [2, 0], [0, 3]]).bounds.tolist() == [[0, 2], [0, 3]]
    for unit in (Domain.sphere().fill(50), radialis.nodes.fibonacci(50)):
        np.testing.assert_allclose(np.linalg.norm(unit, axis=1), 1)


def test_results_show_themselves():
    case = {"equation": "-laplacian(u) = 1", "boundary": {"all": 0}, "nodes": 200}
    for result, word in [
        (Interpolant(NODES, VALUES), "thin-plate"),
        (radialis.RBFInterpolator(NODES, VALUES), "thin_plate_spline"),
        (diagnose(NODES[:9], precision=30), "mesh-ratio"),
        (radialis.positive_definite("gaussian", 2), "proved"),
        (Kernel("askey", power=2), "power=2"),
        (Domain.box(SQUARE).fill(50), "left"),
        (radialis.solve(case, domain=Domain.box([0, 1])), "estimate"),
        (radialis.solve(case, domain=Domain.ball([0, 0], 1)), "estimate"),
    ]:
        page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
        assert word in repr(result) and word in "".join(page.itertext())
