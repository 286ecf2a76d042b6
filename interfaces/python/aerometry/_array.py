"""MeasuredArray: the library's flat array, with a shape.

NumPy itself rearranges an array of the elements' positions, and the library takes those elements.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from aerometry import _core
from aerometry._core import Diagnostic, Measured

Floats: TypeAlias = NDArray[np.float64]
Positions: TypeAlias = NDArray[np.intp]


class MeasuredArray(NDArrayOperatorsMixin):
    """Many measured values with one Jacobian, from `measure`, `array` or arithmetic.

    It takes NumPy's ufuncs and usual functions, indexing and broadcasting. It is immutable, and
    comparisons see the values alone.
    """

    __pandas_priority__ = Measured.__pandas_priority__

    def __init__(self, flat: _core.Array, shape: tuple[int, ...]) -> None:
        self._flat = flat
        self.shape = shape

    @property
    def size(self) -> int:
        return len(self._flat)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def value(self) -> Floats:
        """The best estimates, as a view that cannot be changed."""
        return self._shaped(self._flat.values())

    @property
    def u95(self) -> Floats:
        """The expanded uncertainties, at K = 2."""
        return self._shaped(self._flat.u95())

    @property
    def u(self) -> Floats:
        """The combined standard uncertainties."""
        return self.u95 / _core.coverage_factor

    @property
    def bias(self) -> Floats:
        """B, the 95 % limits of the systematic errors."""
        return self._shaped(self._flat.bias())

    @property
    def precision(self) -> Floats:
        """P, the 95 % limits of the random errors."""
        return self._shaped(self._flat.precision())

    @property
    def dof(self) -> Floats:
        """Effective degrees of freedom. It visits each element, so it is slow on a long log."""
        return self._shaped(np.array([self._flat.at(i).dof for i in range(self.size)]))

    @property
    def contributions(self) -> list[tuple[str, Floats]]:
        """Each input's label, and its part in the U95 of each element."""
        return [(label, self._shaped(part)) for label, part in self._flat.contributions()]

    @property
    def warnings(self) -> list[Diagnostic]:
        """Those of the array and of all behind it."""
        return self._flat.warnings()

    @property
    def T(self) -> Any:
        return self._take(self._positions().T)

    def reshape(self, *shape: Any) -> Any:
        return self._take(self._positions().reshape(*shape))

    def ravel(self) -> Any:
        return self.reshape(-1)

    flatten = ravel

    def sum(self, axis: Any = None, **options: Any) -> Any:
        """Common errors add linearly, and those of single rows by root sum square."""
        return np.sum(self, axis, **options)

    def mean(self, axis: Any = None, **options: Any) -> Any:
        """The mean, in which only the random errors shrink.

        Steady rows that scatter by more than their stated errors get that scatter as an error too.
        Rows that drift get a warning. The scatters of one call's means are correlated. Along an
        axis of under ten, it is the sum over the count.
        """
        return np.mean(self, axis, **options)

    def std(self, axis: Any = None, **options: Any) -> Any:
        """That of these very values. For the RMS of the flow behind them, see `from_record`."""
        return np.std(self, axis, **options)

    def min(self, axis: Any = None, **options: Any) -> Any:
        return np.min(self, axis, **options)

    def max(self, axis: Any = None, **options: Any) -> Any:
        return np.max(self, axis, **options)

    def var(self, axis: Any = None, **options: Any) -> Any:
        return np.var(self, axis, **options)

    def argmin(self, axis: int | None = None) -> Any:
        return self.value.argmin(axis)

    def argmax(self, axis: int | None = None) -> Any:
        return self.value.argmax(axis)

    def dot(self, other: Any) -> Any:
        return np.dot(self, other)

    def clip(self, min: Any = None, max: Any = None) -> Any:
        return np.clip(self, min, max)

    def squeeze(self, axis: Any = None) -> Any:
        return self._take(self._positions().squeeze(axis))

    def transpose(self, *axes: Any) -> Any:
        return self._take(self._positions().transpose(*axes))

    def cumsum(self, axis: int | None = None) -> Any:
        return np.cumsum(self, axis)

    def copy(self) -> MeasuredArray:
        return self

    def tolist(self) -> Any:
        return self.__array__(object).tolist()

    def to_series(self, index: Any, name: Any = None) -> Any:
        """A pandas Series that keeps the uncertainties. For a column, pass its frame's index."""
        from aerometry._pandas import series_of

        return series_of(self, index, name)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[i] for i in range(len(self)))

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, int) and not isinstance(key, bool) and self.ndim == 1:
            return self._flat.at(range(self.size)[key])
        return self._take(self._positions()[key])

    def __setitem__(self, key: Any, content: Any) -> NoReturn:
        raise TypeError("a MeasuredArray is immutable; make another by np.where or np.concatenate")

    def __bool__(self) -> bool:
        return bool(self.value)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[np.object_]:
        if dtype is None or np.dtype(dtype) != object:
            raise TypeError(
                "a plain array would lose the uncertainties. Take .value, join arrays by np.stack, "
                "or for pandas call .to_series(frame.index)"
            )
        return np.fromiter(self._flat.elements(), object, self.size).reshape(self.shape)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        from aerometry._dispatch import array_ufunc

        return array_ufunc(ufunc, method, *inputs, **options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        from aerometry._dispatch import array_function

        return array_function(function, types, args, kwargs)

    # As for a tuple, `a += b` makes another array.
    __iadd__ = NDArrayOperatorsMixin.__add__
    __isub__ = NDArrayOperatorsMixin.__sub__
    __imul__ = NDArrayOperatorsMixin.__mul__
    __itruediv__ = NDArrayOperatorsMixin.__truediv__
    __ipow__ = NDArrayOperatorsMixin.__pow__

    def __copy__(self) -> MeasuredArray:
        return self

    def __deepcopy__(self, memo: Any) -> MeasuredArray:
        return self

    def __repr__(self) -> str:
        return np.array2string(
            self._positions(),
            separator=", ",
            threshold=100,
            formatter={"int": lambda i: _core.to_text(self._flat.at(int(i)), 2)},
        )

    def _shaped(self, flat: Floats) -> Floats:
        return flat.reshape(self.shape)

    def _positions(self) -> Positions:
        return np.arange(self.size).reshape(self.shape)

    def _take(self, positions: Any) -> Any:
        """The elements at these flat positions, in their shape."""
        order = np.ravel(positions)
        whole = order.size == self.size and np.array_equal(order, np.arange(self.size))
        flat = self._flat if whole else self._flat.take(order.astype(np.uintp))
        return shaped(flat, np.shape(positions))


def shaped(flat: _core.Array, shape: tuple[int, ...]) -> Any:
    """A MeasuredArray, or with no dimensions a Measured."""
    return MeasuredArray(flat, shape) if shape else flat.at(0)


def floats(given: Any) -> Floats:
    """Plain real numbers, contiguous, and not copied if they are so already."""
    if np.ma.is_masked(given):
        raise TypeError("a masked array has gaps; leave them out by .compressed()")
    found = np.asarray(given)
    if found.dtype.kind not in "biufO":
        raise TypeError(f"real numbers are needed, not {found.dtype}")
    return np.asarray(found, np.float64, order="C")


def as_measured(given: Any) -> Measured:
    if isinstance(given, Measured):
        return given
    if isinstance(given, numbers.Real | np.bool_) or (
        isinstance(given, np.ndarray) and given.ndim == 0
    ):
        return Measured(float(floats(given)))
    raise TypeError(f"a single number is needed, not {type(given).__name__}")


def array(given: Any) -> MeasuredArray:
    """A MeasuredArray of measured values or plain numbers, in lists, arrays or a Series."""
    if isinstance(given, MeasuredArray):
        return given
    if hasattr(column := getattr(given, "array", given), "to_measured"):
        return array(column.to_measured())
    if isinstance(given, list | tuple) and any(isinstance(x, MeasuredArray) for x in given):
        whole, positions = joined(given)
        return array(whole._take(np.stack(positions)))
    found = np.asanyarray(given)
    if found.dtype == object:
        return MeasuredArray(_core.Array.of([as_measured(x) for x in found.flat]), found.shape)
    return MeasuredArray(_core.Array(floats(found).ravel()), found.shape)


def joined(parts: Sequence[Any]) -> tuple[MeasuredArray, list[Positions]]:
    """All elements in one flat array, and where those of each part are."""
    arrays = [array(each) for each in parts]
    if any(each._flat.is_plain() and np.isnan(each.value).any() for each in arrays):
        raise ValueError("a measured array cannot hold NaN; leave such rows out by a mask")
    flat = _core.concatenate([each._flat for each in arrays])
    ends = np.cumsum([math.prod(each.shape) for each in arrays])
    return MeasuredArray(flat, (len(flat),)), [
        each._positions() + (end - each.size) for each, end in zip(arrays, ends, strict=True)
    ]


def is_measured(given: Any) -> bool:
    """Whether it is, or holds, anything with an uncertainty."""
    if isinstance(given, Measured | MeasuredArray):
        return True
    if isinstance(given, list | tuple):
        return any(map(is_measured, given))
    if getattr(given, "dtype", None) == np.dtype(object):
        return any(isinstance(x, Measured) for x in np.asarray(given).flat)
    return hasattr(getattr(given, "array", given), "to_measured")


def values(given: Any) -> Any:
    """The values of anything measured, and all else as it is."""
    if isinstance(given, Measured):
        return given.value
    return array(given).value if is_measured(given) else given


def warnings_of(*quantities: Any) -> list[Diagnostic]:
    return [
        each
        for x in quantities
        if is_measured(x)
        for each in (x if isinstance(x, Measured) else array(x)).warnings
    ]
