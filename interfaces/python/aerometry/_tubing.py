"""Pressure lines, and the correction of records for them. All numbers are in SI."""

import os
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aerometry import _core
from aerometry._array import Floats, MeasuredArray, as_measured, floats, shaped
from aerometry._core import Measured, RecordStatistics
from aerometry._diagnostics import announce
from aerometry._inputs import find_faults


@dataclass(frozen=True, kw_only=True)
class Tube:
    """A rigid, straight tube of round bore, and the volume at its end. The radius is the inner.

    `count` equal tubes make a manifold. Each of `branches` is a chain of tubes from its far end.
    A `matched` end goes on for ever. The corrections are in radii.
    """

    length: Measured | float
    radius: Measured | float
    volume: Measured | float = 0.0
    polytropic_index: Measured | float = 1.0
    diaphragm_factor: Measured | float = 0.0
    wall_area: Measured | float = 0.0
    inlet_correction: Measured | float = 0.0
    outlet_correction: Measured | float = 0.0
    count: int = 1
    branches: Sequence[Sequence["Tube"]] = ()
    matched: bool = False


def _core_tube(tube: Tube) -> _core.Tube:
    *sizes, count, branches, matched = vars(tube).values()
    if not all(isinstance(chain, Sequence) for chain in branches):
        raise TypeError("each of branches is a list of tubes: branches=[[Tube(...)]]")
    chains = [[_core_tube(each) for each in chain] for chain in branches]
    return _core.Tube([as_measured(each) for each in sizes], count, chains, matched)


@dataclass(frozen=True)
class Response:
    """H = p_transducer / p_tap. The phase is in radians, and negative for a lag."""

    frequencies: Floats
    amplitude: Any
    phase: Any

    @property
    def value(self) -> NDArray[np.complex128]:
        """H as plain complex numbers."""
        return np.asarray(self.amplitude.value * np.exp(1j * self.phase.value))


class Line:
    """Tubes in order from the tap to the transducer, by the theory of Bergh and Tijdeman.

    The gas is air, nitrogen, argon, helium or carbon_dioxide. `end_corrections` adds the usual
    one, with its error, at each end that opens into something wider.
    """

    def __init__(
        self,
        tubes: Sequence[Tube],
        *,
        pressure: Measured | float,
        temperature: Measured | float,
        gas: str = "air",
        filter_time_constant: Measured | float = 0.0,
        end_corrections: bool = False,
    ) -> None:
        ambient = as_measured(pressure), as_measured(temperature), gas
        given = (deepcopy(tubes), *ambient, as_measured(filter_time_constant), end_corrections)
        self.__setstate__((*given, []))
        if end_corrections:  # whose errors a copy must share
            self.__setstate__((*given, self._line.end_errors()))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Line":
        """The only line of a rig's file. Each call makes new inputs."""
        line = cls.__new__(cls)
        line._given = None
        line._line, warnings = _core.load_line(path)
        announce(warnings)
        return line

    def __repr__(self) -> str:
        return f"Line({self._given[0]!r})" if self._given else "<Line from a file>"

    def response(self, frequencies: ArrayLike, *, check: bool = True) -> Response:
        """H at these frequencies [Hz]. With `check`, it warns where first order fails."""
        at = floats(frequencies)
        amplitude, phase = self._line.response(at.ravel())
        announce(amplitude.warnings())
        announce(self._line.check_linearity(at.ravel()) if check and at.size else [])
        return Response(at, shaped(amplitude, at.shape), shaped(phase, at.shape))

    def settling_time(
        self, start: Measured | float, end: Measured | float, within: Measured | float
    ) -> Measured:
        """The time [s] to come within so many Pa of `end`, after a step of absolute pressure."""
        time = self._line.settling_time(as_measured(start), as_measured(end), as_measured(within))
        announce(time.warnings)
        return time

    def slow_response(self, tap: ArrayLike, rate: float) -> Floats:
        """The absolute pressures at the transducer, for slow changes of any size at the tap."""
        return self._line.slow_response(_record(tap, 1), rate)

    def slow_correction(
        self, samples: ArrayLike, rate: float, *, gauge: bool, cutoff: float | None = None
    ) -> MeasuredArray:
        """The reverse of slow_response, for pressures from the ambient one or from a vacuum."""
        given = _record(samples, 1)
        tap = self._line.slow_correction(given, rate, gauge, cutoff)
        announce(tap.warnings())
        return MeasuredArray(tap, given.shape)

    def __getstate__(self) -> Any:
        if self._given is None:
            raise TypeError("a line from a file cannot be pickled; make it of Tubes")
        return self._given

    def __setstate__(self, given: Any) -> None:
        self._given = given
        tubes, *rest, end_errors = given
        self._line = _core.Line([_core_tube(each) for each in tubes], *rest)
        self._line.set_end_errors(end_errors)


@dataclass(frozen=True)
class Filtered:
    """A record after a Filter. The uncertainties come from the line and the record's length."""

    samples: Floats
    mean: Any
    rms: Any


class Filter:
    """Removes a line from records of one rate [Hz], or with `predict` applies it.

    By default the cut-off is Nyquist, or where the amplitude falls to 0.4. `low_pass` is steep,
    gaussian, critically_damped, butterworth or bessel, and `regularisation` is Wiener's.
    """

    def __init__(
        self,
        line: Line,
        rate: float,
        *,
        cutoff: float | None = None,
        predict: bool = False,
        low_pass: str = "steep",
        order: int = 2,
        regularisation: float = 0.0,
    ) -> None:
        self._filter = _core.Filter(
            line._line, rate, cutoff, predict, low_pass, order, regularisation
        )
        self._line = line._line
        self.cutoff: float = self._filter.cutoff
        self.edge_samples: int = self._filter.edge_samples
        self.latency: int = self._filter.latency
        announce(self._filter.warnings)

    def apply(self, samples: ArrayLike, out: Floats | None = None) -> Filtered:
        """Filters one channel, or channels × samples. Contiguous float64 is not copied.

        For the warnings of too large a change, the samples are taken to be in Pa.
        """
        given = _record(samples)
        out = _buffer(out, given.shape)
        if out.shape != given.shape:
            raise ValueError(f"out has the shape {out.shape}, and the samples {given.shape}")
        levels = self._filter.apply(self._line, len(np.atleast_2d(given)), given, out)
        mean, rms = (
            shaped(_core.Array.of(each), given.shape[:-1]) for each in zip(*levels, strict=True)
        )
        announce([*rms.warnings, *mean.warnings], self._filter.warnings)
        return Filtered(out, mean, rms)

    def trace(self, samples: ArrayLike) -> MeasuredArray:
        """One filtered channel, with the uncertainty that the line gives each sample."""
        given = _record(samples, 1)
        return MeasuredArray(self._filter.trace(given), given.shape)

    def stream(self) -> "Stream":
        """For one channel that arrives in blocks."""
        return Stream(self)


class Stream:
    """A Filter under way. Its outputs, joined, are those of the whole record."""

    def __init__(self, design: Filter) -> None:
        self._stream = _core.Stream(design._filter)

    def push(self, samples: ArrayLike, out: Floats | None = None) -> Floats:
        """The output so far, which trails by the filter's latency. It is the start of any `out`."""
        given = _record(samples, 1)
        out = _buffer(out, given.shape)
        if np.may_share_memory(given, out):
            raise ValueError("out must not overlap the samples")
        return out[: self._stream.push(given, out)]

    def finish(self) -> Floats:
        """Ends the record, and gives the rest of the output."""
        return self._stream.finish()

    def statistics(self) -> RecordStatistics:
        """The mean and RMS of the whole output, once it is finished."""
        found = self._stream.statistics()
        announce(found.warnings)
        return found


def correct(line: Line, samples: ArrayLike, rate: float, **options: Any) -> Filtered:
    """Screens a record for faults, and removes the line from it. The options are a Filter's."""
    given = _record(samples)
    for number, channel in enumerate(np.atleast_2d(given), 1):
        announce(find_faults(f"channel {number}", channel))
    return Filter(line, rate, **options).apply(given)


def _record(samples: Any, most_dimensions: int = 2) -> Floats:
    found = floats(samples)
    if not 1 <= found.ndim <= most_dimensions or len(found) > found.shape[-1]:
        layout = "one channel" if most_dimensions == 1 else "one channel, or channels × samples"
        raise ValueError(f"the samples have the shape {found.shape}; they must be {layout}")
    return found


def _buffer(out: Floats | None, shape: tuple[int, ...]) -> Floats:
    if out is not None and not (out.dtype == np.float64 and out.flags.carray):
        raise TypeError("out must be a writable, contiguous array of float64")
    return np.empty(shape) if out is None else out
