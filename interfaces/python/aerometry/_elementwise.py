"""The library's equations on any mix of numbers and arrays, with NumPy's broadcasting."""

import numbers
from collections.abc import Callable
from contextvars import ContextVar
from functools import partial
from typing import Any

import numpy as np

from aerometry import _core
from aerometry._array import array, as_measured, floats, is_measured, shaped, values
from aerometry._core import Measured

# True within Monte Carlo, where a draw outside an equation's domain is only rejected.
drawing = ContextVar("drawing", default=False)


def apply(equation: _core.Equation, *operands: Any) -> Any:
    if all(isinstance(x, Measured | numbers.Real) for x in operands):
        return equation.of_numbers([as_measured(x) for x in operands])
    arrays = [array(x) for x in operands]
    shape = np.broadcast_shapes(*(x.shape for x in arrays))
    if 0 in shape:
        return array(np.empty(shape))
    rows = [
        x._flat.at(0)
        if x.size == 1
        else (x if x.shape == shape else x._take(np.broadcast_to(x._positions(), shape)))._flat
        for x in arrays
    ]
    return shaped(equation.of_rows(rows), shape)


def evaluate(equation: _core.Equation, *operands: Any) -> Any:
    """As `apply`, but plain numbers give plain numbers."""
    indices = [x.index for x in operands if hasattr(x, "iloc")]
    if not all(each.equals(indices[0]) for each in indices):
        raise ValueError("the Series have different indices; align them first")
    if is_measured(operands):
        return apply(equation, *operands)
    columns = np.broadcast_arrays(*map(floats, operands))
    found = equation.of_plain([floats(each).ravel() for each in columns], drawing.get())
    return found.reshape(columns[0].shape)[()]


UFUNCS: dict[str, Callable[..., Any]] = {
    name: partial(apply, equation) for name, equation in _core.ufuncs().items()
}
UFUNCS |= {
    "fabs": UFUNCS["absolute"],
    "fmin": UFUNCS["minimum"],
    "fmax": UFUNCS["maximum"],
    "float_power": UFUNCS["power"],
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "negative": lambda x: -1.0 * x,
    "square": lambda x: x * x,
    "reciprocal": lambda x: 1.0 / x,
    "remainder": lambda x, y: x - np.floor_divide(values(x), values(y)) * y,
    **dict.fromkeys(("deg2rad", "radians"), lambda x: np.deg2rad(1.0) * x),
    **dict.fromkeys(("rad2deg", "degrees"), lambda x: np.rad2deg(1.0) * x),
}
