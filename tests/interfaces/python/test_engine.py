"""Inputs, budgets, checks, Monte Carlo, roots and fits."""

import math

import numpy as np
import pytest
import scipy.optimize
import scipy.special
import scipy.stats
from pytest import approx

import aerometry as am


def test_the_sphere_of_hwang_2019():
    force = am.measure("F", 0.5, bias=0.02, precision=0.032)
    density = am.measure("rho", 998.0, bias=am.percent(0.2))
    speed = am.measure("V", 5.0, bias=0.1, precision=0.18)
    diameter = am.measure("D", 0.01, bias=1e-4, precision=5e-5)
    drag = am.drag_coefficient(force, density, speed, am.circle_area(diameter))
    assert str(drag) == "0.510 ± 0.058"
    account = am.budget(drag)
    assert [row.label for row in account.rows] == ["V", "F", "D", "rho"]
    assert [row.relative_sensitivity for row in account.rows] == approx([-2, 1, -2, -1])
    assert am.sensitivity(drag, force) == approx(drag.value / 0.5)


def test_each_kind_of_source_has_the_deviation_of_the_gum():
    expected = {
        "standard": 1,
        "rectangular": 3**-0.5,
        "triangular": 6**-0.5,
        "arcsine": 2**-0.5,
        "resolution": 12**-0.5,
    }
    assert {name: am.measure("x", 0, **{name: 1}).u for name in expected} == approx(expected)
    ranges = am.by_range([(10, 0.1), (100, 0.2 + am.percent(1))])
    assert am.measure("x", [5, 50], bias=ranges).bias == approx([0.1, 0.7])
    assert am.from_limits("x", 1, below=0, above=2).value == 2
    assert am.parse("x", "1.23(4)").u == approx(0.04)
    with pytest.raises(TypeError, match="bais"):
        am.measure("x", 1, bais=1)


def test_an_instruments_bias_cancels_in_a_difference():
    gauge = am.Instrument("gauge", bias=3, precision=1)
    drop = gauge.read("a", 100) - gauge.read("b", [90, 80])
    assert drop.bias == approx([0, 0]) and drop.precision == approx([2**0.5] * 2)


def test_readings_and_covariances_agree_with_numpy(random):
    readings = random.normal(size=(2, 8))
    x = am.from_readings("x", readings[0])
    assert (x.u, x.dof) == approx((scipy.stats.sem(readings[0]), 7))
    assert x.expanded() == approx(scipy.stats.t.ppf(0.975, 7) * x.u)
    both = am.from_simultaneous_readings(["x", "y"], readings)
    assert am.covariance_matrix(both) == approx(np.cov(readings) / 8)
    again = am.from_covariance(["x", "y"], [1, 2], np.cov(readings))
    assert am.correlation(*again) == approx(np.corrcoef(readings)[0, 1])


def test_a_records_faults_are_warnings_with_codes(random):
    samples = random.normal(size=2000)
    assert am.from_record("p", samples).rms.value == approx(samples.std())
    samples[700] = -9999
    with pytest.warns(am.AerometryWarning) as caught:
        am.from_record("p", samples)
    assert (caught[0].message.code, caught[0].filename) == ("sentinel", __file__)


def test_monte_carlo_gives_chi_squared_for_a_square():
    shapes = set()

    def squared(x):
        shapes.add(np.ndim(x))
        return {"square": x * x, "twice": 2 * x}

    found = am.monte_carlo(squared, am.measure("x", 0, standard=1), trials=4e5, digits=1)
    assert found["square"].interval == approx(scipy.stats.chi2.ppf([0.025, 0.975], 1), rel=0.05)
    assert (found["square"].first_order_holds, found["twice"].first_order_holds) == (False, True)
    assert np.allclose(found["square"].samples, found["twice"].samples ** 2 / 4) and 1 in shapes


def test_monte_carlo_rejects_draws_outside_the_domain():
    with pytest.warns(am.AerometryWarning, match="left the equation's domain"):
        found = am.monte_carlo(am.circle_area, am.measure("D", 1, standard=1), trials=1e5)
    assert found.rejected / found.trials == approx(scipy.stats.norm.cdf(-1), rel=0.05)


def test_monte_carlo_refuses_what_would_be_too_narrow():
    x, held = am.measure("x", 1, bias=0.1), am.measure("k", 2, bias=1)
    with pytest.raises(TypeError, match="make it an argument"):
        am.monte_carlo(lambda x: held * x, x)
    with pytest.raises(TypeError, match="each draw"):
        am.monte_carlo(np.sum, x)
    with pytest.raises(TypeError, match="black_box"):
        am.monte_carlo(math.exp, x)


def test_a_skewed_input_conforms_as_scipy_says():
    found = am.conformance_probability(am.from_gamma("x", 4, 2), (0, 6))
    assert found == approx(scipy.stats.gamma.cdf(6, 4), abs=2e-3)


def test_the_linearity_check_names_a_curve_and_a_lost_slope():
    def bisected(a):
        low, high = 0.0, 3.0
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (low, middle) if middle * middle > a else (middle, high)
        return low

    assert am.check_linearity(np.exp, am.measure("x", 1, bias=0.01)) == []
    with pytest.warns(am.AerometryWarning):
        curved = am.check_linearity(math.exp, am.measure("x", 1, bias=1))
        lost = am.check_linearity(bisected, am.measure("a", 2, bias=0.1))
    assert [(each.code, each.subject) for each in curved + lost] == [
        ("not_linear", "x"),
        ("lost_slope", "a"),
    ]


def test_a_black_box_carries_the_slope():
    x = am.measure("x", [1.0, 2.0], bias=0.01)
    assert am.black_box(scipy.special.j0)(x).bias == approx(
        0.01 * scipy.special.j1(x.value), rel=1e-6
    )


def test_roots_carry_the_slopes_of_their_closed_forms():
    a = am.measure("a", 2, bias=0.1)
    assert (am.find_root(lambda x: x * x - a, (0, 3)) - np.sqrt(a)).u95 == approx(0, abs=1e-12)
    rows = am.measure("a", [2, 3], precision=0.1)
    assert (am.find_root(lambda x, a: x * x - a, (0, 3), rows) - np.sqrt(rows)).u95 == approx(
        [0, 0], abs=1e-9
    )
    x, y = am.solve_system(lambda v: [v[0] * v[1] - a, v[0] - v[1]], [1, 2])
    assert (y.value, (x - np.sqrt(a)).u95) == approx((2**0.5, 0), abs=1e-12)
    with pytest.raises(am.Error):
        am.find_root(lambda x: x * x + a, (0, 3))


def test_fits_agree_with_scipy(random):
    x = np.linspace(1, 5, 20)
    y = 2 * np.sqrt(x) + random.normal(0, 0.05, 20)
    fit = am.fit_curve(lambda x, a, n: a * x**n, x, y, [1, 1])
    best, covariance = scipy.optimize.curve_fit(lambda x, a, n: a * x**n, x, y, [1, 1])
    assert am.array(fit.parameters).value == approx(best, rel=1e-6)
    assert am.covariance_matrix(fit.parameters) == approx(covariance, rel=1e-4)
    a, n = fit.parameters
    places = am.measure("x", [2, 3], bias=0.1, precision=0.1)
    assert (fit.predict(places) - a * places**n).u95 == approx([0, 0], abs=1e-12)
    assert (fit.inverse(fit.predict(places)) - places).u95 == approx([0, 0], abs=1e-9)
    y = 1 + 2 * x + random.normal(0, 0.05, 20)
    line, reference = am.fit_line(x, y), scipy.stats.linregress(x, y)
    assert (line.parameters[1].value, line.parameters[1].u) == approx(
        (reference.slope, reference.stderr)
    )
    assert am.array(am.fit_polynomial(x, y, 2).parameters).value == approx(
        np.polyfit(x, y, 2)[::-1]
    )
    with pytest.warns(am.AerometryWarning, match="extrapolated"):
        line.predict(9)


def test_a_function_that_mixes_draws_or_rounds_is_caught():
    a, b = am.measure("a", 10.003, bias=1), am.measure("b", 12, bias=1)
    with pytest.raises(TypeError, match="mixes the draws"):
        am.monte_carlo(lambda a, b: np.mean([a, b]) * b, a, b, trials=1000)
    with pytest.warns(am.AerometryWarning, match="slope is lost"):
        am.black_box(lambda x: round(x, 2))(a)
