"""NumPy's protocols, for Measured and MeasuredArray alike.

Each function keeps the uncertainty, or gives a result that has none by nature, or raises.
"""

import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from aerometry import _core, _reductions
from aerometry._array import MeasuredArray, array, is_measured, joined, values
from aerometry._core import Measured
from aerometry._elementwise import UFUNCS


def _in_numpy(names: str) -> set[Any]:
    return {getattr(np, name) for name in names.split()}


# These give truth values, counts, positions or shapes, so they see the values alone.
OF_VALUES = _in_numpy(
    """equal not_equal less less_equal greater greater_equal isnan isinf isfinite signbit sign
    logical_and logical_or logical_not logical_xor isclose allclose array_equal any all argmin
    argmax argsort argwhere nonzero flatnonzero count_nonzero searchsorted digitize shape ndim size
    zeros_like ones_like empty_like isreal isrealobj iscomplex iscomplexobj"""
)
# These only move the elements of their first argument.
REARRANGING = _in_numpy(
    """reshape ravel transpose swapaxes moveaxis squeeze expand_dims flip fliplr flipud roll rot90
    repeat tile take take_along_axis compress delete diagonal broadcast_to split array_split hsplit
    vsplit copy real"""
) | {np.lib.stride_tricks.sliding_window_view}
JOINING = _in_numpy("concatenate stack hstack vstack dstack column_stack")
IN_PLACE = _in_numpy("copyto put put_along_axis putmask place fill_diagonal")
# Any other function gets an array of objects, if that is not too slow.
MOST_OBJECTS = 10_000

REDUCING: dict[tuple[str, str], Callable[..., Any]] = {
    ("add", "reduce"): _reductions.total,
    ("add", "accumulate"): _reductions.cumulative_sum,
    ("multiply", "reduce"): _reductions.product,
    ("minimum", "reduce"): _reductions.least,
    ("maximum", "reduce"): _reductions.greatest,
}


def _refusal(name: str) -> TypeError:
    return TypeError(f"{name} cannot keep the uncertainty; for the values alone, take .value")


def operate(name: str, *operands: Any) -> Any:
    """An operator of Measured whose other operand is no Python number."""
    if not all(is_measured(x) or np.asarray(x).dtype.kind in "biuf" for x in operands):
        return NotImplemented
    return array_ufunc(getattr(np, name), "__call__", *operands)


def array_ufunc(ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
    name = ufunc.__name__
    if "out" in options:
        raise TypeError("a plain array cannot take a measured result; write a = a + b for a += b")
    pandas = sys.modules.get("pandas")
    if pandas and method == "__call__" and any(isinstance(x, pandas.Series) for x in inputs):
        from aerometry._pandas import of_series

        return of_series(ufunc, inputs)
    if ufunc in OF_VALUES:
        return getattr(ufunc, method)(*map(values, inputs), **options)
    if (name, method) in REDUCING:
        return REDUCING[name, method](*inputs, **{"axis": 0, **options})
    if options:
        raise TypeError(f"{name} of measured values takes no {', '.join(options)}")
    if name == "matmul":
        return _reductions.matrix_product(*inputs)
    if name in UFUNCS and method == "outer":
        first, second = map(array, inputs)
        return UFUNCS[name](first[(..., *[None] * second.ndim)], second)
    if name in UFUNCS and method == "__call__":
        return UFUNCS[name](*inputs)
    raise _refusal(name if method == "__call__" else f"{name}.{method}")


def array_function(
    function: Any, types: Any, args: Sequence[Any], kwargs: Mapping[str, Any]
) -> Any:
    if function in IN_PLACE or kwargs.get("out") is not None:
        raise TypeError(f"{function.__name__} cannot write measured values into an array")
    if function in OF_VALUES:
        return function(*map(values, args), **{key: values(x) for key, x in kwargs.items()})
    if function in REARRANGING and args:
        whole = array(args[0])
        found = function(whole._positions(), *args[1:], **kwargs)
        return list(map(whole._take, found)) if isinstance(found, list) else whole._take(found)
    if function in JOINING and args:
        whole, positions = joined(args[0])
        return whole._take(function(positions, *args[1:], **kwargs))
    own = OWN.get(function)
    return own(*args, **kwargs) if own else _on_objects(function, args, kwargs)


def _where(condition: Any, *choices: Any) -> Any:
    if not is_measured(choices):
        return np.where(values(condition), *choices)
    whole, (first, second) = joined(choices)
    return whole._take(np.where(values(condition), first, second))


def _append(arr: Any, values: Any, axis: int | None = None) -> Any:
    whole, (first, second) = joined([arr, values])
    return whole._take(np.append(first, second, axis))


def _clip(a: Any, a_min: Any = None, a_max: Any = None, **named: Any) -> Any:
    a_min, a_max = named.get("min", a_min), named.get("max", a_max)
    a = a if a_min is None else np.maximum(a, a_min)
    return a if a_max is None else np.minimum(a, a_max)


OWN: dict[Any, Callable[..., Any]] = {
    **_reductions.FUNCTIONS,
    np.where: _where,
    np.append: _append,
    np.clip: _clip,
}


def _on_objects(function: Any, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
    def unpacked(x: Any) -> Any:
        if type(x) in (list, tuple):
            return type(x)(map(unpacked, x))
        if not isinstance(x, Measured | MeasuredArray):
            return x
        if array(x).size > MOST_OBJECTS:
            raise TypeError(f"{function.__name__} takes at most {MOST_OBJECTS} measured values")
        return np.asarray(array(x), object)

    def packed(x: Any) -> Any:
        if type(x) in (list, tuple):
            return type(x)(map(packed, x))
        return array(x)[...] if isinstance(x, np.ndarray) and is_measured(x) else x

    arguments = unpacked(args), {key: unpacked(x) for key, x in kwargs.items()}
    try:
        return packed(function(*arguments[0], **arguments[1]))
    except (TypeError, AttributeError) as error:
        raise _refusal(function.__name__) from error


def formatted(x: Measured, spec: str) -> str:
    """'.3u' gives three digits of the uncertainty, and a float's format applies to both numbers."""
    if digits := re.fullmatch(r"\.(\d+)u", spec):
        return _core.to_text(x, int(digits[1]))
    if re.search(r"[eEfFgG%]$|\.\d+$", spec):
        return f"{x.value:{spec}} ± {x.u95:{spec.replace('+', '')}}"
    return format(str(x), spec)
