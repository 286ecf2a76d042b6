"""Makes labelled inputs, and asks how results depend on them."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from aerometry import _core
from aerometry._array import Floats, MeasuredArray, array, as_measured, floats, is_measured
from aerometry._core import Diagnostic, Measured, Ranges, RecordStatistics, Source, Tolerance
from aerometry._diagnostics import announce

Size: TypeAlias = Tolerance | Ranges | ArrayLike


def _series(readings: Any) -> Floats:
    found = floats(readings)
    if found.ndim != 1:
        raise ValueError(f"the readings must have one dimension, not the shape {found.shape}")
    return found


@overload
def measure(
    label: str, value: float, *sources: Source, dof: float = ..., **sizes: Size
) -> Measured: ...
@overload
def measure(
    label: str, value: ArrayLike, *sources: Source, dof: float = ..., **sizes: Size
) -> MeasuredArray: ...
def measure(label: str, value: Any, *sources: Source, dof: float = math.inf, **sizes: Any) -> Any:
    """A labelled input: a number, or an array of rows.

    The keywords are `bias` and `precision` (95 % limits), `standard` (with `dof`), `rectangular`,
    `triangular` and `arcsine` (half-widths), and `resolution` (a step). Each size is a number, a
    `percent`, a `by_range`, or an array with one for each row.

    Over rows, `precision`, `resolution` and `standard` with `dof` are drawn anew for each. All
    others are common to the rows, and so is any source that is `shared`.
    """
    if isinstance(value, (float, int)):
        return _core.measure(label, value, sources, sizes, dof)
    if is_measured(value):
        raise TypeError(f"{label} is measured already; add an error as + measure(name, 0, ...)")
    readings = floats(value)
    if readings.ndim == 0:
        return _core.measure(label, float(readings), sources, sizes, dof)

    def rows_of(name: str, values: Floats, given: Sequence[Source], named: dict[str, Any]) -> Any:
        # dof goes with the standard uncertainty, wherever that is.
        own_dof = dof if "standard" in named or "standard" not in sizes else math.inf
        flat = _core.measure_rows(name, values, _core.with_sizes(given, named, own_dof))
        return MeasuredArray(flat, values.shape)

    varying = {kind: floats(size) for kind, size in sizes.items() if np.ndim(size)}
    common = {kind: size for kind, size in sizes.items() if kind not in varying}
    rows = rows_of(label, readings, sources, common)
    for kind, size in varying.items():
        if not np.all(size >= 0):
            raise ValueError(f"the {kind} of {label} must not be negative or NaN")
        unit = rows_of(f"{label} {kind}", np.zeros(readings.shape), (), {kind: 1.0})
        rows = rows + np.broadcast_to(size, readings.shape) * unit
    return rows


class Instrument:
    """One specification for all readings of an instrument, with the keywords of `measure`.

    Its systematic errors are common to all its readings, also in processes that it is sent to.
    """

    def __init__(self, name: str, *sources: Source, dof: float = math.inf, **sizes: Size) -> None:
        self.name = name
        self.sources = _core.instrument_sources(name, _core.with_sizes(sources, sizes, dof))

    def read(self, label: str, value: ArrayLike) -> Any:
        """A reading or a log, as a labelled input."""
        return measure(label, value, *self.sources)


def from_readings(
    label: str,
    readings: ArrayLike,
    *sources: Source,
    one_reading: bool = False,
    student_t: bool = False,
    **sizes: Size,
) -> Measured:
    """The mean of independent readings, with their scatter as a random error (GUM 4.2).

    With `one_reading` the scatter is that of a further reading, and with `student_t` P = t s.
    """
    all_sources = _core.with_sizes(sources, sizes, math.inf)
    found = _core.from_readings(label, _series(readings), all_sources, one_reading, student_t)
    announce(found.warnings)
    return found


def from_simultaneous_readings(labels: Sequence[str], readings: ArrayLike) -> list[Measured]:
    """The correlated means of quantities that were read together, a row for each (GUM 5.2.3)."""
    return _core.from_simultaneous_readings(labels, floats(readings))


def from_record(
    label: str, samples: ArrayLike, *sources: Source, rate: float | None = None, **sizes: Size
) -> RecordStatistics:
    """The mean and RMS of evenly spaced samples that need not be independent.

    It warns of drift, of too short a record, and of what `find_faults` finds.
    """
    series = _series(samples)
    found = _core.from_record(label, series, _core.with_sizes(sources, sizes, math.inf), rate)
    announce([*find_faults(label, series), *found.warnings])
    return found


def find_faults(label: str, samples: ArrayLike) -> list[Diagnostic]:
    """Sentinels, dropouts, spikes, stuck stretches and clipping in one channel."""
    return _core.find_faults(label, _series(samples))


def from_covariance(
    labels: Sequence[str],
    values: ArrayLike,
    covariance: ArrayLike,
    *,
    dof: float = math.inf,
    random: bool = False,
) -> list[Measured]:
    """Correlated inputs. `dof` is that of the one sample that the matrix was estimated from."""
    return _core.from_covariance(labels, _series(values), floats(covariance), dof, random)


def from_samples(label: str, samples: ArrayLike, *, random: bool = False) -> Measured:
    """A quantity that is equally likely to be any of these, such as a Monte Carlo run's draws."""
    return _core.from_samples(label, _series(samples), random)


def time_average(label: str, rows: MeasuredArray) -> Measured:
    """The steady value behind a log in time order, with its scatter even if it drifts."""
    found = rows._flat.time_average(label)
    announce(found.warnings, rows.warnings)
    return found


def weighted_mean(quantities: Sequence[Measured] | MeasuredArray) -> Measured:
    """The mean of least variance. It warns if they disagree by more than their errors allow."""
    given = array(quantities)
    found = _core.weighted_mean(given._flat.elements())
    announce(found.warnings, given.warnings)
    return found


def sensitivity(result: Measured | MeasuredArray, to: Measured) -> Any:
    """∂result/∂to, for an input from `measure` or `as_input`."""
    if isinstance(result, MeasuredArray):
        return result._flat.sensitivity(to).reshape(result.shape)
    return _core.sensitivity(as_measured(result), to)


def covariance_matrix(quantities: Sequence[Measured] | MeasuredArray) -> Floats:
    """The covariance of every pair."""
    each = array(quantities)._flat.elements()
    return _core.covariance_matrix(each).reshape(len(each), len(each))


def correlation_matrix(quantities: Sequence[Measured] | MeasuredArray) -> Floats:
    """The correlation coefficient of every pair."""
    each = array(quantities)._flat.elements()
    return _core.correlation_matrix(each).reshape(len(each), len(each))
