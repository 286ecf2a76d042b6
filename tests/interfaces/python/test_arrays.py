"""NumPy's functions on measured arrays. The reference is NumPy on plain numbers, differenced."""

import copy
import math

import numpy as np
import pytest
import scipy.integrate
import scipy.special
from pytest import approx

import aerometry as am

UFUNCS = """sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan sinh cosh
    tanh arcsinh arctanh absolute fabs negative positive square reciprocal deg2rad degrees"""
BINARY = "add subtract multiply divide power hypot arctan2 minimum fmax fmod remainder copysign"

# Each takes a 3 × 4 array of numbers from 0.1 to 0.9.
FUNCTIONS = {
    **{name: getattr(np, name) for name in UFUNCS.split()},
    **{name: lambda a, name=name: getattr(np, name)(a[:2], a[2]) for name in BINARY.split()},
    "erf": scipy.special.erf,
    "x + x": lambda a: a + a - 2 * a[::-1],
    "plain on the left": lambda a: np.arange(4.0) * a + 2 / a - 3 ** a[0, 0],
    "column and row": lambda a: a[:, :1] * a[0],
    "indices": lambda a: a[[2, 0, 0], 1:][..., ::-1],
    "mask": lambda a: a[a > 0.5],
    "reshape": lambda a: a.T.reshape(2, 6) + np.roll(a, 1).ravel()[:6],
    "sum": lambda a: a.sum() + a.sum(0) + np.sum(a, axis=1, keepdims=True),
    "sum of axes": lambda a: np.sum(a.reshape(2, 3, 2), axis=(0, -1)),
    "mean of a short axis": lambda a: a.mean(axis=0),
    "average": lambda a: np.average(a, axis=1, weights=a[0]),
    "prod": lambda a: np.prod(a, axis=0) + np.prod(a),
    "std": lambda a: np.std(a, axis=1, ddof=1) + np.var(a),
    "extremes": lambda a: a.max(0) - np.min(a) + np.ptp(a, axis=0),
    "median": lambda a: np.median(a, axis=1) + np.median(a, axis=0)[:3],
    "sort": lambda a: np.sort(a) + np.sort(a, axis=0),
    "cumsum": lambda a: np.cumsum(a, axis=0) + a.cumsum(1) + np.cumsum(a).reshape(3, 4),
    "diff": lambda a: np.diff(a, 2) + np.diff(a, axis=0).sum(),
    "gradient": lambda a: (
        np.gradient(a, [0, 1, 3, 4.5], axis=1, edge_order=2) + np.gradient(a[0], a[1, 1])
    ),
    "trapezoid": lambda a: np.trapezoid(a, np.cumsum(a[0])) + np.trapezoid(a[1], dx=0.1),
    "interp": lambda a: np.interp(a[0], [0, 0.45, 0.55, 1], a[1]),
    "concatenate": lambda a: np.concatenate([a, a[:1] ** 2, np.ones((1, 4))]),
    "stack": lambda a: np.stack([a[0], a[1] * a[0, 0]], axis=1) + np.column_stack([a[2], a[2]]),
    "append": lambda a: np.append(a[0], a[1, 1]),
    "split": lambda a: np.split(a, 2, axis=1)[1],
    "where": lambda a: np.where(a > 0.5, a[0], a[2, 2]),
    "clip": lambda a: np.clip(a, 0.3, 0.7),
    "matmul": lambda a: a @ a.T + a[0, :3] @ a[:, :3] + np.ones((3, 4)) @ a[1],
    "dot": lambda a: np.dot(a[0], a[1]) + np.outer(a[0], a[1]) + np.add.outer(a[0], a[2]),
    "polyval": lambda a: np.polyval(a[0], a[1]) + np.polyval([1, 2], a[2, 0]),
    "norm": lambda a: np.linalg.norm(a) + np.linalg.norm(a, axis=0),
    "solve": lambda a: np.linalg.solve(a[:, :3] + np.eye(3), a[:, 3]),
    "inverse": lambda a: np.linalg.inv(a[:, :3] + np.eye(3)) * np.linalg.det(a[:, 1:]),
    "on objects": lambda a: (
        np.cross(a[0, :3], a[1, :3]) + np.trace(a) + np.convolve(a[0], [1, 2], "valid")
    ),
    "of a list": lambda a: np.sqrt(np.array([a[0, 0], a[1, 1]])) * a[2, :2],
}


@pytest.mark.filterwarnings("ignore:The rows that depend on a differ")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_the_whole_covariance(name, random):
    function, readings = FUNCTIONS[name], random.uniform(0.1, 0.9, (3, 4))
    found = am.array(function(am.measure("a", readings, bias=0.02, precision=am.percent(6))))
    steps = 1e-6 * np.eye(12).reshape(12, 3, 4)
    slopes = np.array(
        [np.ravel(function(readings + h) - function(readings - h)) / 2e-6 for h in steps]
    ).T
    expected = slopes @ (0.01**2 + np.diag(0.03 * readings.ravel()) ** 2) @ slopes.T
    assert found.value == pytest.approx(function(readings), rel=1e-12)
    assert am.covariance_matrix(found) == pytest.approx(expected, abs=1e-7 * expected.max())
    assert found.u.ravel() ** 2 == pytest.approx(expected.diagonal(), abs=1e-7 * expected.max())


def add_in_place(a):
    plain = np.zeros(a.shape)
    plain += a


STRIPPING = [
    np.asarray,
    np.array,
    np.round,
    np.floor,
    np.rint,
    np.fft.fft,
    scipy.special.j0,
    scipy.integrate.simpson,
    add_in_place,
    lambda a: np.asarray(a, float),
    lambda a: np.array([a, a]),
    lambda a: np.array([a[0], a[1]], float),
    lambda a: float(a[0]),
    lambda a: int(a[0]),
    lambda a: math.sqrt(a[0]),
    lambda a: a // 2,
    lambda a: a * 1j,
    lambda a: np.polyfit([1, 2, 3], a, 1),
    lambda a: np.copyto(a, 0),
    lambda a: a.__setitem__(0, 1),
    lambda a: am.measure("again", a, bias=1),
    lambda a: am.run("inspect", {"p": a}),
]


@pytest.mark.parametrize("function", STRIPPING)
def test_nothing_strips_the_uncertainty_in_silence(function):
    with pytest.raises(TypeError):
        function(am.measure("a", [1.2, 2.5, 3.1], bias=0.1))


def test_a_mean_keeps_the_bias_and_shrinks_the_precision():
    found = am.measure("p", np.full(100, 5.0), bias=0.3, precision=1.0).mean()
    assert (found.value, found.bias, found.precision) == pytest.approx((5, 0.3, 0.1))


def test_a_mean_takes_in_scatter_that_was_not_stated(random):
    means = am.measure("p", random.normal(0, 1, (3, 10_000)), bias=0.3).mean(axis=1)
    assert means.precision == pytest.approx([2 / 100] * 3, rel=0.3)


def test_sizes_may_differ_from_row_to_row():
    rows = am.measure("p", [1.0, 2.0], precision=[0.3, 0.4], bias=[0.1, 0.2])
    assert (rows.sum().precision, rows.sum().bias) == pytest.approx((0.5, 0.3))


def test_repeated_differences_keep_few_inputs():
    # The variance of the nth difference of white noise is the central binomial coefficient.
    found = np.diff(am.measure("p", np.zeros(200), precision=2.0), 24)
    assert found.u[0] ** 2 == pytest.approx(math.comb(48, 24))


def test_comparisons_and_hashes_see_the_value():
    x = am.measure("x", 2.0, bias=0.1)
    assert x == 2 and x < 3 and x != "2" and x != None and hash(x) == hash(2.0)  # noqa: E711
    assert not np.isnan(x) and np.isfinite(x * np.ones(2)).all()
    assert (copy.deepcopy(x) - x).u == 0


def test_numbers_are_printed_at_any_size():
    assert str(am.measure("x", 2.0, bias=0.125)) == "2.00 ± 0.12"
    assert f"{am.measure('x', 2.0, bias=0.125):.3u}" == "2.000 ± 0.125"
    assert f"{am.measure('x', 2.0, bias=0.5):.1f}" == "2.0 ± 0.5"
    assert "e-300" in str(am.measure("x", 3e-300, bias=1e-301))
    assert str(am.measure("x", [1, 2], bias=0.5)) == "[1.00 ± 0.50, 2.00 ± 0.50]"


def test_an_exact_zero_and_an_empty_array_are_no_errors():
    assert np.sqrt(am.measure("x", [0.0, 4.0])).u95.tolist() == [0, 0]
    none = am.measure("x", [1.0, 2.0], bias=1)[:0]
    assert (2 * none).u95.shape == (0,) and none.sum().value == 0


def test_a_value_outside_the_domain_names_its_row():
    with pytest.raises(am.DomainError, match="row 2"):
        np.log(am.measure("x", [1.0, -1.0], bias=0.1))
    with pytest.raises(am.InputError, match="element 1 of x"):
        am.measure("x", [1.0, np.nan], bias=0.1)


def test_channels_that_fluctuate_together_have_correlated_means(random):
    gust = random.normal(size=(4000, 1))
    taps = am.measure("p", gust + 0.05 * random.normal(size=(4000, 16)), bias=1e-6)
    # The channels correlate by 1 / (1 + 0.05²), so their errors add linearly.
    means = taps.mean(0)
    assert means.sum().u95 == approx(means.u95.sum(), rel=0.01)
    assert am.correlation(means[0], means[1]) == approx(1, abs=0.01)
    with pytest.warns(am.AerometryWarning, match="leaves that scatter out"):
        taps[:9, :3].mean(0)


def test_a_path_may_turn_back_but_no_gap_gets_in():
    heights = am.measure("y", [1.0, 1.0, 0.0, 0.0], precision=0.1)
    assert np.trapezoid(heights, [0, 2, 2, 0]).value == approx(2)
    assert np.percentile(heights, [25, 50]).value == approx(np.percentile(heights.value, [25, 50]))
    with pytest.raises(ValueError, match="NaN"):
        np.where(heights > 0.5, heights, np.nan)
