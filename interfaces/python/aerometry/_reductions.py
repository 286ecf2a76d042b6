"""NumPy's sums and statistics along an axis, and its calculus, on measured arrays."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from aerometry import _core
from aerometry._array import (
    MeasuredArray,
    Positions,
    array,
    floats,
    is_measured,
    joined,
    shaped,
    values,
    warnings_of,
)
from aerometry._core import Measured
from aerometry._diagnostics import announce

# Fewer elements along an axis are more likely several sensors than a log.
FEWEST_ROWS = 10


def _lanes(a: MeasuredArray, axis: Any, keepdims: bool) -> tuple[Positions, tuple[int, ...]]:
    """The positions that each result takes in, a row for each, and the results' shape."""
    axes = tuple(range(a.ndim)) if axis is None else tuple(np.atleast_1d(axis))
    shape = np.broadcast_to(False, a.shape).any(axes, keepdims=keepdims).shape
    last = np.moveaxis(a._positions(), axes, range(-len(axes), 0))
    return last.reshape(math.prod(shape), math.prod(a.shape[k] for k in axes)), shape


def _of_each(
    a: MeasuredArray,
    lanes: Positions,
    shape: tuple[int, ...],
    of: Callable[[_core.Array], Measured],
) -> Any:
    return shaped(_core.Array.of([of(a._take(lane)._flat) for lane in lanes]), shape)


def _across(a: MeasuredArray, lanes: Positions, shape: tuple[int, ...], operation: Any) -> Any:
    return reduce(operation, (a._take(each.reshape(shape)) for each in lanes.T))


def total(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    a = array(a)
    lanes, shape = _lanes(a, axis, keepdims)
    # Either way is right. This one keeps the fewer inputs.
    if 0 < lanes.shape[1] < len(lanes):
        return _across(a, lanes, shape, operator.add)
    return _of_each(a, lanes, shape, lambda lane: lane.weighted_sum(np.ones(len(lane))))


def product(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    a = array(a)
    return _across(a, *_lanes(a, axis, keepdims), operator.mul)


def mean(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    a = array(a)
    lanes, shape = _lanes(a, axis, keepdims)
    if len(lanes) == 1:
        found = _of_each(a, lanes, shape, _core.Array.mean)
    elif lanes.shape[1] < FEWEST_ROWS:
        typical = a._take(lanes[a.value.ravel()[lanes].std(1).argsort()[len(lanes) // 2]])
        announce(typical._flat.mean().warnings, a.warnings)
        return total(a, axis, keepdims=keepdims) / lanes.shape[1]
    else:
        channels = [a._take(lane)._flat for lane in lanes]
        found = shaped(_core.Array.of(_core.simultaneous_means(channels)), shape)
    announce(found.warnings, a.warnings)
    return found


def average(a: Any, axis: Any = None, weights: Any = None) -> Any:
    if weights is None:
        return mean(a, axis)
    a, weights = array(a), array(weights)
    if weights.shape != a.shape:
        if axis is None or weights.shape != (a.shape[axis],):
            raise ValueError("the weights must have the array's shape, or that of its axis")
        weights = weights.reshape(-1, *[1] * (a.ndim - 1 - axis % a.ndim))
    return total(a * weights, axis) / total(weights * np.ones(a.shape), axis)


def variance(a: Any, axis: Any = None, *, ddof: float = 0, keepdims: bool = False) -> Any:
    a = array(a)
    count = _lanes(a, axis, False)[0].shape[1]
    centred = a - total(a, axis, keepdims=True) / count
    return total(centred * centred, axis, keepdims=keepdims) / (count - ddof)


def ranked(a: Any, axis: Any, keepdims: bool, pick: Callable[[Any], Any]) -> Any:
    """The element of each lane at the index that `pick` finds among its values."""
    a = array(a)
    lanes, shape = _lanes(a, axis, keepdims)
    chosen = lanes[np.arange(len(lanes)), pick(a.value.ravel()[lanes])]
    return a._take(chosen.reshape(shape))


def least(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return ranked(a, axis, keepdims, lambda rows: rows.argmin(1))


def greatest(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return ranked(a, axis, keepdims, lambda rows: rows.argmax(1))


def median(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    low = ranked(a, axis, keepdims, lambda rows: rows.argsort(1)[:, (rows.shape[1] - 1) // 2])
    high = ranked(a, axis, keepdims, lambda rows: rows.argsort(1)[:, rows.shape[1] // 2])
    return (low + high) / 2


def quantile(a: Any, q: Any, axis: int | None = None) -> Any:
    ordered = np.moveaxis(sort(a, axis), axis or 0, 0)
    place = np.quantile(np.arange(len(ordered)), q)
    low, high = np.floor(place).astype(int), np.ceil(place).astype(int)
    weight = np.reshape(place - low, np.shape(place) + (1,) * (ordered.ndim - 1))
    return ordered[low] * (1 - weight) + ordered[high] * weight


def sort(a: Any, axis: int | None = -1) -> Any:
    a = array(a) if axis is not None else array(a).ravel()
    order = a.value.argsort(axis or 0, kind="stable")
    return a._take(np.take_along_axis(a._positions(), order, axis or 0))


def cumulative_sum(a: Any, axis: int | None = None) -> Any:
    a = array(a) if axis is not None else array(a).ravel()
    lanes = np.moveaxis(a._positions(), axis or 0, -1)
    whole, _ = joined(
        [
            MeasuredArray(a._take(lane)._flat.cumulative_sum(), lane.shape)
            for lane in lanes.reshape(math.prod(lanes.shape[:-1]), -1)
        ]
    )
    return whole._take(np.moveaxis(whole._positions().reshape(lanes.shape), -1, axis or 0))


def difference(a: Any, n: int = 1, axis: int = -1) -> Any:
    a = array(a)
    for _ in range(n):
        at = a._positions()
        a = a._take(np.delete(at, 0, axis)) - a._take(np.delete(at, -1, axis))
    return a


def gradient(f: Any, spacing: Any = 1.0, *, axis: int | None = None, edge_order: Any = 1) -> Any:
    f = array(f)
    if axis is None and f.ndim != 1:
        raise TypeError("the gradient of a measured array needs one axis")
    if isinstance(spacing, Measured):
        return gradient(f, axis=axis, edge_order=edge_order) / spacing
    # NumPy's own stencils take three neighbours, so every third point shows one of their weights.
    axis = (axis or 0) % f.ndim
    place = np.arange(f.shape[axis])
    first = np.clip(place - 1, 0, max(len(place) - 3, 0))
    return sum(
        np.gradient(1.0 * (place % 3 == k), floats(spacing)[()], edge_order=edge_order).reshape(
            -1, *[1] * (f.ndim - 1 - axis)
        )
        * f._take(f._positions().take(first + (k - first) % 3, axis))
        for k in range(min(3, len(place)))
    )


def trapezoid(y: Any, x: Any = None, dx: Any = 1.0, axis: int = -1) -> Any:
    y = array(y)
    lanes, shape = _lanes(y, axis, False)
    places = array(np.arange(y.shape[axis]) * dx if x is None else x)
    if places.ndim != 1:
        raise TypeError("the x of a measured array's integral must have one dimension")
    return _of_each(y, lanes, shape, lambda lane: _core.trapezoid(places._flat, lane))


def interpolate(x: Any, xp: Any, fp: Any) -> Any:
    """Beyond the table NumPy holds the last value. Here the last line runs on, with a warning."""
    x = array(x)
    found = shaped(_core.interpolate(array(xp)._flat, array(fp)._flat, x._flat), x.shape)
    announce(found.warnings, warnings_of(x, xp, fp))
    return found


def matrix_product(a: Any, b: Any) -> Any:
    a, b = array(a), array(b)
    if a.ndim == 0 or b.ndim == 0 or a.shape[-1] != b.shape[-min(b.ndim, 2)]:
        raise ValueError(f"matrices of shapes {a.shape} and {b.shape} cannot be multiplied")
    if b.ndim == 1:
        return total(a * b, -1)
    return total(a[..., None] * (b if a.ndim == 1 else b[..., None, :, :]), -2)


def dot(a: Any, b: Any) -> Any:
    dimensions = [np.ndim(values(x)) for x in (a, b)]
    if max(dimensions) > 2:
        raise TypeError("beyond two dimensions, use the operator @")
    return np.multiply(a, b) if 0 in dimensions else matrix_product(a, b)


def polynomial(p: Any, x: Any) -> Any:
    x = array(x) if np.ndim(values(x)) else x
    return reduce(lambda y, c: y * x + c, array(p) if is_measured(p) else floats(p), 0.0)


def norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    if ord is not None and not (ord == 2 and (np.ndim(values(x)) == 1 or isinstance(axis, int))):
        raise TypeError("measured values have only the Euclidean norm")
    return np.sqrt(total(array(x) ** 2, axis, keepdims=keepdims))


def _square_matrix(a: Any) -> tuple[list[Measured], int]:
    a = array(a)
    if a.ndim != 2 or a.shape[0] != a.shape[1]:
        raise ValueError(f"one square matrix is needed, not the shape {a.shape}")
    return a._flat.elements(), len(a)


def solve(a: Any, b: Any) -> Any:
    elements, size = _square_matrix(a)
    b = array(b)
    if b.shape[:1] != (size,):
        raise ValueError(f"a matrix of {size} rows needs a right-hand side of as many")
    found = shaped(_core.Array.of(_core.solve(elements, b._flat.elements(), size)), b.shape)
    announce(found.warnings, warnings_of(a, b))
    return found


def determinant(a: Any) -> Measured:
    return _core.determinant(*_square_matrix(a))


FUNCTIONS: dict[Any, Callable[..., Any]] = {
    **dict.fromkeys((np.sum, np.nansum), total),
    **dict.fromkeys((np.mean, np.nanmean), mean),
    **dict.fromkeys((np.min, np.amin, np.nanmin), least),
    **dict.fromkeys((np.max, np.amax, np.nanmax), greatest),
    **{getattr(np, name): trapezoid for name in ("trapezoid", "trapz") if hasattr(np, name)},
    np.prod: product,
    np.average: average,
    np.var: variance,
    np.std: lambda a, axis=None, **options: np.sqrt(variance(a, axis, **options)),
    np.ptp: lambda a, axis=None: greatest(a, axis) - least(a, axis),
    np.median: median,
    np.quantile: quantile,
    np.percentile: lambda a, q, axis=None: quantile(a, np.divide(q, 100), axis),
    np.sort: sort,
    np.cumsum: cumulative_sum,
    np.diff: difference,
    np.gradient: gradient,
    np.interp: interpolate,
    np.dot: dot,
    np.outer: lambda a, b: array(a).reshape(-1, 1) * array(b).ravel(),
    np.polyval: polynomial,
    np.linalg.norm: norm,
    np.linalg.solve: solve,
    np.linalg.inv: lambda a: solve(a, np.eye(len(a))),
    np.linalg.det: determinant,
}
