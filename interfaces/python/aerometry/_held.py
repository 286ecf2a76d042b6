"""Hands a job its settings and data from memory, in place of files."""

import csv
import io
import json
import numbers
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerometry import _core
from aerometry._array import MeasuredArray, floats
from aerometry._core import Measured

GIVEN = "<given>"


def is_table(given: Any) -> bool:
    """Whether it is a DataFrame, of pandas or of another package."""
    return hasattr(given, "columns")


class HeldFiles:
    """Each method returns the name by which the job finds what it was given."""

    def __init__(self) -> None:
        self.run = _core.Run()
        self._tables = 0
        self._quantities: list[tuple[str, Measured, str]] = []

    def settings(self, given: Mapping[str, Any]) -> str:
        self.run.hold_bytes("<settings>", "\n".join(self._lines(given, "")).encode())
        self.run.hold_results(GIVEN, self._quantities)
        return "<settings>"

    def data(self, given: Any) -> str:
        if isinstance(given, str | os.PathLike):
            return os.fsdecode(given)
        self._tables += 1
        name = "<data>" if self._tables == 1 else f"<data {self._tables}>"
        if columns := list(_columns_of(given)):
            self._hold_table(name, [_column(_heading(key), cells) for key, cells in columns])
        else:
            np.save(stored := io.BytesIO(), floats(given))
            self.run.hold_bytes(name, stored.getvalue())
        return name

    def _hold_table(self, name: str, columns: list[tuple[str, NDArray[Any]]]) -> None:
        """A table with any text goes as a text file would, so that the same rules read it."""
        if all(cells.dtype == float and not np.isnan(cells).all() for _, cells in columns):
            return self.run.hold_columns(name, columns)
        rows = zip(*([heading, *map(_text, cells)] for heading, cells in columns), strict=True)
        csv.writer(text := io.StringIO(), delimiter="\t").writerows(rows)
        self.run.hold_bytes(name, text.getvalue().encode())

    def _lines(self, table: Mapping[str, Any], path: str) -> Iterator[str]:
        """TOML, with a section for each table that holds tables."""
        entries = {json.dumps(key, ensure_ascii=False): each for key, each in table.items()}
        sections = {key: each for key, each in entries.items() if _is_section(each)}
        for key, each in entries.items():
            if key not in sections and each is not None:
                yield f"{key} = {self._value(each)}"
        for key, each in sections.items():
            for one in [each] if isinstance(each, Mapping) else each:
                yield f"[{path}{key}]" if one is each else f"[[{path}{key}]]"
                yield from self._lines(one, f"{path}{key}.")

    def _value(self, given: Any) -> str:
        if isinstance(given, Measured):
            return self._value({"value": given})
        if isinstance(given, Mapping):
            entries = {key: each for key, each in given.items() if each is not None}
            if isinstance(entries.get("value"), Measured):
                entries |= {"results": GIVEN, "name": str(len(self._quantities))}
                self._quantities.append((entries["name"], entries.pop("value"), ""))
            pairs = (f"{self._value(key)} = {self._value(each)}" for key, each in entries.items())
            return "{ " + ", ".join(pairs) + " }"
        if isinstance(given, str | os.PathLike) or is_table(given):
            return json.dumps(self.data(given), ensure_ascii=False)
        if isinstance(given, bool | np.bool_):
            return json.dumps(bool(given))
        if isinstance(given, numbers.Real):
            return str(given) if isinstance(given, numbers.Integral) else repr(float(given))
        if isinstance(given, list | tuple | range | MeasuredArray) or np.ndim(given) > 0:
            return "[" + ", ".join(map(self._value, given)) + "]"
        raise TypeError(f"settings cannot hold {type(given).__name__}")


def _is_section(given: Any) -> bool:
    if isinstance(given, Mapping):
        return any(
            isinstance(each, Mapping | Measured) for key, each in given.items() if key != "value"
        )
    return isinstance(given, list | tuple) and bool(given) and all(map(_is_section, given))


def _columns_of(given: Any) -> Iterator[tuple[Any, Any]]:
    """Nothing, for an array with no names."""
    if hasattr(given, "iloc"):
        # An index of times, as a TDMS reader gives, is a column. One that only counts is not.
        index = given.index
        if any(index.names) or index.dtype.kind in "fmM":
            for level, name in enumerate(index.names):
                yield name or "time", index.get_level_values(level)
        yield from given.items() if is_table(given) else [(given.name or "1", given)]
    elif isinstance(given, Mapping):
        yield from given.items()
    elif is_table(given):
        yield from ((name, given[name]) for name in given.columns)
    elif isinstance(given, np.ndarray):
        yield from ((name, given[name]) for name in given.dtype.names or ())


def _column(heading: str, given: Any) -> tuple[str, NDArray[Any]]:
    cells = np.asarray(given)
    if cells.ndim != 1:
        raise ValueError(f"the column '{heading}' has the shape {cells.shape}, not one dimension")
    kind = getattr(getattr(given, "dtype", None), "kind", cells.dtype.kind)
    if kind in "mM":
        times = np.asarray(given, f"{kind}8[ns]")
        elapsed = times - times[:1] if kind == "M" else times
        return f"{heading} [s]", floats(elapsed / np.timedelta64(1, "s"))
    return heading, floats(cells) if cells.dtype.kind in "biufc" else cells


def _heading(key: Any) -> str:
    """The rows of a header of several are joined. pandas calls an empty cell 'Unnamed'."""
    parts = map(str, key if isinstance(key, tuple) else [key])
    return " ".join(each for each in parts if not each.startswith("Unnamed: "))


def _text(cell: Any) -> str:
    text = cell.decode() if isinstance(cell, bytes) else str(cell)
    return "" if text in ("nan", "None", "<NA>", "NaT") else text
