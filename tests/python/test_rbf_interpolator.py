"""Our RBFInterpolator beside SciPy's, and where it does more."""

import pickle
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import scipy.interpolate
from numpy.linalg import LinAlgError

from radialis import RadialisWarning, RBFInterpolator

SPLINES = ["linear", "thin_plate_spline", "cubic", "quintic"]
KERNELS = [*SPLINES, "multiquadric", "inverse_multiquadric", "inverse_quadratic", "gaussian"]


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("neighbors", [None, 25])
@pytest.mark.parametrize("dimension", [1, 2, 4])
def test_agrees_with_scipy(kernel, neighbors, dimension):
    random = np.random.default_rng(dimension)
    y, x = random.random((80, dimension)), random.random((30, dimension))
    d = random.random((80, 2, 3)) + 1j * random.random((80, 2, 3))
    for smoothing in (0.01, random.choice([0.001, 0.1, 10], 80)):
        arguments = y, d, neighbors, smoothing, kernel, 3.5
        ours, theirs = RBFInterpolator(*arguments), scipy.interpolate.RBFInterpolator(*arguments)
        np.testing.assert_allclose(ours(x), theirs(x), atol=1e-8, strict=True)
    for name in ("y", "d", "d_shape", "neighbors", "smoothing", "kernel", "epsilon", "powers"):
        np.testing.assert_array_equal(getattr(ours, name), getattr(theirs, name))


@pytest.mark.parametrize("neighbors", [None, 12])
@pytest.mark.parametrize("precision", ["double", "quad", 40, 150])
def test_smooths_each_node_by_its_own_amount_in_every_precision(neighbors, precision):
    random = np.random.default_rng(1)
    y, d, x = random.random((30, 2)), random.random(30), random.random((9, 2))
    smoothing = random.choice([0, 0.5], 30)
    found = RBFInterpolator(y, d, neighbors, smoothing, precision=precision)(x)
    expected = scipy.interpolate.RBFInterpolator(y, d, neighbors, smoothing)(x)
    np.testing.assert_allclose(found.astype(float), expected, atol=1e-10)


def test_the_fast_solver_takes_smoothing_per_node():
    y = np.random.default_rng(1).random((12_000, 2))
    d, smoothing = 1 + y[:, 0], np.zeros(len(y))
    d[:5], smoothing[:5] = 9, 1e6
    np.testing.assert_allclose(
        RBFInterpolator(y, d, smoothing=smoothing)(y[:9]), 1 + y[:9, 0], atol=1e-6
    )


def test_takes_any_layout_and_real_type():
    y = np.random.default_rng(1).permutation(400).reshape(200, 2)[::5]
    d = y[:, 0] % 7
    expected = RBFInterpolator(y.astype(float), d.astype(float))(y + 0.5)
    for kind in (np.int16, np.uint64, np.float32, np.longdouble, ">f8", object, str):
        for arrange in (np.asfortranarray, np.ndarray.tolist, lambda a: a[::-1].copy()[::-1]):
            found = RBFInterpolator(arrange(y.astype(kind)), arrange(d.astype(kind)))(y + 0.5)
            np.testing.assert_array_equal(found, expected)
    assert RBFInterpolator(y, d)(np.empty((0, 2))).shape == (0,)
    assert RBFInterpolator(y, np.empty((40, 0)))(y).shape == (40, 0)


@pytest.mark.parametrize("neighbors", [None, 20])
def test_a_flat_kernel_gets_the_digits_that_it_needs(neighbors):
    random = np.random.default_rng(1)
    y, x = random.random((30, 2)), random.random((5, 2))
    arguments = y, np.sin(4 * y.sum(axis=1)), neighbors, 0, "gaussian", 0.01
    found = RBFInterpolator(*arguments)(x)
    assert found.dtype == float
    np.testing.assert_allclose(
        found, RBFInterpolator(*arguments, precision=150)(x).astype(float), atol=1e-9
    )
    with pytest.raises(LinAlgError, match=r"precision=\d+"):
        RBFInterpolator(*arguments, precision="double")(x)


@pytest.mark.parametrize(
    ("kernel", "count"), [("quintic", 4500), ("gaussian", 1100), ("multiquadric", 300)]
)
def test_a_large_system_that_leaves_no_digit_is_as_good_as_scipys(kernel, count):
    random = np.random.default_rng(1)
    y, x = random.random((count, 2)), 0.05 + 0.9 * random.random((200, 2))

    def error(kind):
        s = kind(y, np.sin(4 * y.sum(axis=1)), kernel=kernel, epsilon=2)
        return abs(s(x) - np.sin(4 * x.sum(axis=1))).max()

    # The data themselves are met only to 1e-6 of their range.
    assert error(RBFInterpolator) < 3 * error(scipy.interpolate.RBFInterpolator) + 2e-6
    with pytest.warns(RadialisWarning, match="misses the data"):
        RBFInterpolator(y, random.random(count), kernel=kernel, epsilon=2)


@pytest.mark.parametrize("neighbors", [None, 20])
@pytest.mark.parametrize(("kernel", "ratio"), [("quintic", 1e4), ("thin_plate_spline", 1e9)])
def test_takes_axes_of_very_unequal_extents(kernel, ratio, neighbors):
    y = np.random.default_rng(1).random((60, 2))
    s = RBFInterpolator(y * [ratio, 1], y.sum(axis=1), neighbors, kernel=kernel)
    np.testing.assert_allclose(s([[0.3 * ratio, 0.4]]), [0.7], atol=1e-9)
    with pytest.raises(LinAlgError):
        RBFInterpolator(y[:, :1] * [ratio, 0.3], y[:, 0], neighbors, kernel=kernel)([[0.3, 0.4]])


def test_complex_values_keep_every_digit():
    y, x = [[0], [1], [3]], [[Fraction(1, 3)]]
    found = RBFInterpolator(y, [0, 1 + 2j, mpmath.mpc(3, 6)], precision=60)(x)[0]
    with mpmath.workdps(60):
        assert abs(found - mpmath.mpc(1, 2) / 3) < 1e-55


def test_names_the_cause():
    y, d = np.arange(10.0).reshape(5, 2) ** 2, np.ones(5)
    with pytest.raises(ValueError, match=r"d\[3\] is nan"):
        RBFInterpolator(y, [1, 2, 3, np.nan, 5])
    with pytest.raises(ValueError, match=r"x\[0, 1\] is inf"):
        RBFInterpolator(y, d)([[0, np.inf]])
    with pytest.raises(ValueError, match="masked"):
        RBFInterpolator(y, np.ma.masked_equal([1, 2, 3, 4, 5], 4))
    with pytest.raises(ValueError, match="0 or positive"):
        RBFInterpolator(y, d, smoothing=[0, 0, -1, 0, 0])
    for neighbors in (None, 5):
        with pytest.raises(LinAlgError, match="rows 1 and 5"):
            RBFInterpolator([*y, y[1]], [*d, 2], neighbors)(y)
    with pytest.warns(RadialisWarning, match="degree below 2") as caught:
        RBFInterpolator(y, d, kernel="quintic", degree=1)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_stored_pickle_opens():
    """The files of stored/ never change."""
    for path in sorted((Path(__file__).parent / "stored").glob("*.pickle")):
        fit, points, values = pickle.loads(path.read_bytes())
        np.testing.assert_allclose(fit(points), values, atol=1e-10)
    assert path
