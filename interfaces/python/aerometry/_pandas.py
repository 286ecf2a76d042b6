"""A type of column for pandas that holds a MeasuredArray, so that tables keep the uncertainties."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray, ExtensionDtype, register_extension_dtype, take

from aerometry._array import MeasuredArray, Positions, array, is_measured, joined
from aerometry._core import Measured

MISSING = -1


@register_extension_dtype
class MeasuredDtype(ExtensionDtype):
    name = "measured"
    type = Measured
    _is_numeric = True

    @classmethod
    def construct_array_type(cls) -> Any:
        return MeasuredColumn

    def _get_common_dtype(self, dtypes: list[Any]) -> Any:
        return self if all(each == self or each.kind in "iuf" for each in dtypes) else None


class MeasuredColumn(NDArrayOperatorsMixin, ExtensionArray):
    """Row i is element `rows[i]` of `held`, or is missing."""

    dtype: Any = MeasuredDtype()

    def __init__(self, held: MeasuredArray, rows: Positions) -> None:
        self._held, self._rows = held, rows

    @classmethod
    def _from_sequence(cls, scalars: Any, *, dtype: Any = None, copy: bool = False) -> Any:
        given = getattr(scalars, "array", scalars)
        if isinstance(given, cls):
            return given.copy()
        if isinstance(given, MeasuredArray):
            if given.ndim != 1:
                raise ValueError("a column has one dimension")
            return cls(given, given._positions())
        cells = np.asarray(given)
        return cls._spread(array(cells[~pd.isna(cells)]), ~pd.isna(cells))

    @classmethod
    def _spread(cls, held: MeasuredArray, present: NDArray[np.bool_]) -> MeasuredColumn:
        return cls(held, np.where(present, np.cumsum(present) - 1, MISSING))

    @classmethod
    def _from_factorized(cls, values: Any, original: MeasuredColumn) -> Any:
        firsts = pd.Series(original._values_for_argsort()).drop_duplicates()
        return original.take(firsts.index[pd.Index(firsts).get_indexer(values)])

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[MeasuredColumn]) -> MeasuredColumn:
        held, _ = joined([each._present() for each in to_concat])
        return cls._spread(held, ~np.concatenate([each.isna() for each in to_concat]))

    def to_measured(self) -> MeasuredArray:
        if self.isna().any():
            raise ValueError("the column has missing rows; leave them out by .dropna()")
        return self._present()

    def _present(self) -> MeasuredArray:
        return array(self._held._take(self._rows[~self.isna()]))

    @property
    def nbytes(self) -> int:
        return self._rows.nbytes + self._held.value.nbytes

    def isna(self) -> NDArray[np.bool_]:
        return np.equal(self._rows, MISSING)

    def copy(self) -> MeasuredColumn:
        return MeasuredColumn(self._held, self._rows.copy())

    def take(self, indices: Any, *, allow_fill: bool = False, fill_value: Any = None) -> Any:
        rows = take(self._rows, indices, allow_fill=allow_fill, fill_value=MISSING)
        taken = MeasuredColumn(self._held, np.asarray(rows))
        if allow_fill and not pd.isna(fill_value):
            taken[np.asarray(indices) == -1] = fill_value
        return taken

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, key: Any) -> Any:
        rows = self._rows[pd.api.indexers.check_array_indexer(self, key)]
        if np.ndim(rows) == 0:
            return np.nan if rows == MISSING else self._held[int(rows)]
        return MeasuredColumn(self._held, rows.copy())

    def __setitem__(self, key: Any, value: Any) -> None:
        single = np.ndim(value) == 0
        both = self._concat_same_type([self, self._from_sequence([value] if single else value)])
        rows, new = np.split(both._rows, [len(self)])
        rows[pd.api.indexers.check_array_indexer(self, key)] = new[0] if single else new
        self._held, self._rows = both._held, rows

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        cells = np.full(len(self), np.nan, object)
        cells[~self.isna()] = np.asarray(self._present(), dtype or object)
        return cells

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if any(isinstance(x, pd.Series | pd.DataFrame | pd.Index) for x in inputs):
            return NotImplemented
        if method != "__call__" or options:
            whole = (x.to_measured() if isinstance(x, MeasuredColumn) else x for x in inputs)
            return getattr(ufunc, method)(*whole, **options)
        operands = [x if np.ndim(x) == 0 else self._from_sequence(x) for x in inputs]
        columns = [x for x in operands if isinstance(x, MeasuredColumn)]
        present = ~np.any([each.isna() for each in columns], axis=0)
        found = ufunc(
            *(x[present].to_measured() if isinstance(x, MeasuredColumn) else x for x in operands)
        )
        if is_measured(found):
            return self._spread(found, present)
        return ufunc(
            *(x._values_for_argsort() if isinstance(x, MeasuredColumn) else x for x in operands)
        )

    __iadd__ = NDArrayOperatorsMixin.__add__
    __isub__ = NDArrayOperatorsMixin.__sub__
    __imul__ = NDArrayOperatorsMixin.__mul__
    __itruediv__ = NDArrayOperatorsMixin.__truediv__

    def _reduce(
        self, name: str, *, skipna: bool = True, keepdims: bool = False, **more: Any
    ) -> Any:
        if name not in ("sum", "mean", "min", "max", "median", "std", "var", "prod"):
            raise TypeError(f"{name} cannot keep the uncertainty")
        rows = self._present()
        options = {"ddof": more.get("ddof", 1)} if name in ("std", "var") else {}
        too_few = len(rows) < more.get("min_count", 1 + options.get("ddof", 0))
        is_missing = too_few or (not skipna and len(rows) < len(self))
        found = np.nan if is_missing else getattr(np, name)(rows, **options)
        return self._from_sequence([found]) if keepdims else found

    def _accumulate(self, name: str, *, skipna: bool = True, **more: Any) -> Any:
        if name != "cumsum" or not skipna:
            raise TypeError(f"{name} is not offered for measured values")
        return self._spread(self._present().cumsum(), ~self.isna())

    def _values_for_argsort(self) -> NDArray[np.float64]:
        return np.append(self._held.value, np.nan)[self._rows]

    def _values_for_factorize(self) -> tuple[NDArray[np.float64], float]:
        return self._values_for_argsort(), np.nan

    def _formatter(self, boxed: bool = False) -> Callable[[Any], str]:
        return str


def series_of(given: Any, index: Any, name: Any) -> pd.Series[Any]:
    return pd.Series(MeasuredColumn._from_sequence(given), index, name=name)


def of_series(ufunc: np.ufunc, inputs: Sequence[Any]) -> pd.Series[Any]:
    """A ufunc of one Series and something measured."""
    labelled = next(x for x in inputs if isinstance(x, pd.Series))
    found = ufunc(*(x if np.ndim(x) == 0 else MeasuredColumn._from_sequence(x) for x in inputs))
    return pd.Series(found, labelled.index, name=labelled.name)
