"""Seeded random expressions, beside GTC and uncertainties."""

import operator
from types import SimpleNamespace

import GTC
import numpy as np
import pytest
import uncertainties
from uncertainties import umath

import aerometry as am

NAMES = {
    "sqrt": "sqrt",
    "exp": "exp",
    "log": "log",
    "sin": "sin",
    "cos": "cos",
    "tanh": "tanh",
    "atan": "arctan",
    "atan2": "arctan2",
}
OURS = SimpleNamespace(**{name: getattr(np, own) for name, own in NAMES.items()})

# Each stays within its domain, and of modest size, for any operands.
STEPS = [
    lambda m, a, b: operator.add(a, b),
    lambda m, a, b: operator.sub(a, 0.7 * b),
    lambda m, a, b: m.tanh(a) * b,
    lambda m, a, b: a / (1.5 + m.sin(b)),
    lambda m, a, b: m.sqrt(1 + a * a) - m.cos(b),
    lambda m, a, b: m.log(2 + m.atan(a)) + m.exp(m.sin(b)),
    lambda m, a, b: (2 + m.sin(a)) ** m.cos(b),
    lambda m, a, b: m.atan2(a, 1 + b**2),
]


def evaluated(program, functions, inputs):
    values = list(inputs)
    for step, first, second in program:
        values.append(STEPS[step](functions, values[first], values[second]))
    return values[-1], values[-2]


def case(seed):
    random = np.random.default_rng(seed)
    given = [
        (random.uniform(-2, 2), random.uniform(0.01, 0.1), float(random.choice([3, 9, 40, np.inf])))
        for _ in range(4)
    ]
    program = [(random.integers(len(STEPS)), 3 + k, random.integers(3 + k)) for k in range(10)]
    ours = [am.measure(f"x{k}", x, standard=u, dof=dof) for k, (x, u, dof) in enumerate(given)]
    return given, program, evaluated(program, OURS, ours)


@pytest.mark.parametrize("seed", range(200))
def test_an_expression_agrees_with_gtc(seed):
    given, program, (a, b) = case(seed)
    c, d = evaluated(program, GTC, [GTC.ureal(*each) for each in given])
    assert [a.value, a.u, 1 / a.dof] == pytest.approx([c.x, c.u, 1 / c.df], rel=1e-10, abs=0)
    assert am.correlation(a, b) == pytest.approx(GTC.get_correlation(c, d), abs=1e-10)


@pytest.mark.parametrize("seed", range(200))
def test_an_expression_agrees_with_uncertainties(seed):
    given, program, (a, b) = case(seed)
    c, d = evaluated(program, umath, [uncertainties.ufloat(x, u) for x, u, _ in given])
    assert [a.value, a.u] == pytest.approx([c.n, c.s], rel=1e-10, abs=0)
    expected = uncertainties.correlation_matrix([c, d])[0, 1]
    assert am.correlation(a, b) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("seed", range(20))
def test_an_expression_of_rows_agrees_with_uncertainties(seed, random):
    _, program, _ = case(seed)
    readings = random.uniform(-2, 2, (4, 5))
    ours, _ = evaluated(
        program, OURS, [am.measure("x", x, bias=0.1, precision=0.04) for x in readings]
    )
    offsets = [uncertainties.ufloat(0, 0.05) for _ in readings]
    theirs = [
        evaluated(
            program,
            umath,
            [uncertainties.ufloat(x, 0.02) + b for x, b in zip(row, offsets, strict=True)],
        )[0]
        for row in readings.T
    ]
    assert ours.value == pytest.approx([each.n for each in theirs], rel=1e-10)
    assert ours.u == pytest.approx([each.s for each in theirs], rel=1e-10)
    assert am.correlation_matrix(ours) == pytest.approx(
        uncertainties.correlation_matrix(theirs), abs=1e-10
    )
