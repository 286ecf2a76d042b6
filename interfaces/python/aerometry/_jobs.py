"""Runs any job of the command by its name, and saves and loads results."""

import html
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerometry import _core
from aerometry._array import MeasuredArray, as_measured, is_measured
from aerometry._core import Diagnostic, Measured
from aerometry._diagnostics import Error, announce
from aerometry._held import HeldFiles, is_table

_JOBS = {name: (usage, takes_settings) for name, usage, takes_settings in _core.jobs()}


class Report(str):
    """A self-contained HTML page, which Jupyter shows."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it to a file."""
        with open(path, "w", encoding="utf-8") as file:
            file.write(self)

    def _repr_html_(self) -> str:
        frame = 'sandbox style="width: 100%; height: 80vh; border: 0; background: white"'
        # Without a base of its own, the report's links to its parts would load Jupyter's page.
        page = html.escape(self.replace("<title>", '<base href="about:srcdoc"><title>', 1))
        return f'<iframe {frame} srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"<Report of {len(self)} characters>"


class Result(Mapping[str, Any]):
    """What a job finds. As a mapping it has a Measured for each single result, and a MeasuredArray
    for each that runs over frequencies, rows, channels, points or shots. All are correlated.

    Single results are in their `units`. Arrays are in SI, or in a record's own unit.
    """

    def __init__(self, found: _core.Findings) -> None:
        self._found: Any = found
        self._values: dict[str, Any] = {name: x for name, x, _ in found.quantities()}
        self._series = {name: k for k, name in reversed(list(enumerate(found.series_names())))}
        self._names = list(dict.fromkeys([*self._values, *found.series_names()]))
        self.units: dict[str, str] = {name: unit for name, _, unit in found.quantities()}
        self.warnings: list[Diagnostic] = found.warnings()
        self.summary: str = found.summary()

    def __getitem__(self, name: str) -> Any:
        if name not in self._names:
            raise KeyError(f"the job has no '{name}'; it has {', '.join(self._names)}")
        if name not in self._values:
            flat = self._found.series(self._series[name])
            self._values[name] = MeasuredArray(flat, (len(flat),))
        return self._values[name]

    def at(self, name: str, index: int) -> Measured:
        """self[name][index], for a test with too many points and inputs to make that array."""
        if self._found is None or name not in self._series:
            return as_measured(self[name][index])
        return as_measured(self._found.series_element(self._series[name], index))

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    @cached_property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns of the command's CSV, for pandas.DataFrame."""
        return dict(self._found.table())

    @cached_property
    def record(self) -> dict[str, NDArray[np.float64]] | None:
        """The corrected or compensated channels by their headings, for a job that gives any."""
        channels = self._found.record()
        return None if channels is None else dict(channels)

    @cached_property
    def report(self) -> Report:
        """The job's report."""
        return Report(self._found.report())

    def __getstate__(self) -> dict[str, Any]:
        whole = {"table": self.table, "record": self.record, "report": self.report}
        return {**vars(self), **whole, "_values": dict(self), "_found": None}

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        # A notebook that is not trusted drops the report's frame, and keeps this.
        text = (
            f"<details><summary>As text</summary><pre>{html.escape(self.summary)}</pre></details>"
        )
        return self.report._repr_html_() + text


def jobs() -> dict[str, str]:
    """The name of each job, with the command's help on its files and options."""
    return {name: usage for name, (usage, _) in _JOBS.items()}


def run(
    job: str,
    *inputs: Any,
    settings: Any = None,
    data: Any = None,
    plots: bool = True,
    **options: Any,
) -> Result:
    """Does what `aerometry JOB SETTINGS DATA --OPTION` does.

    Settings are a file or a dict. A Measured in it is in SI, or is {"value": x, "unit": "kPa"}.
    Data are a file, a DataFrame, a dict of columns or an array. Headings hold units, as "dp [Pa]".
    Each keyword is a flag: `cutoff=300`, `channels=["a", "b"]`, `predict=True`, `html="r.html"`.
    `plots=False` leaves the plots out of the report, which saves their time.
    """
    held = HeldFiles()
    given = [each for each in (settings, *inputs, data) if each is not None]
    takes_settings = job in _JOBS and _JOBS[job][1] and (settings is not None or bool(inputs))
    files = [
        held.settings(each)
        if k == 0 and takes_settings and isinstance(each, Mapping)
        else held.data(each)
        for k, each in enumerate(given)
    ]
    flags = [
        (name, _option(held, name, each))
        for name, each in options.items()
        if each is not None and each is not False
    ]
    try:
        result = Result(held.run.start(job, files, flags, plots))
    except Error:
        announce(held.run.warnings())
        raise
    announce(result.warnings)
    return result


def _option(held: HeldFiles, name: str, given: Any) -> str | None:
    if is_measured(given):
        raise TypeError(f"{name} takes its uncertainty as text, such as '1.002 +/- 0.3 %'")
    if isinstance(given, Mapping | os.PathLike) or is_table(given):
        return held.data(given)
    return None if given is True else ",".join(map(str, np.ravel(np.asarray(given, object))))


def shock_states(**settings: Any) -> Result:
    """The states behind a shock tube's shocks, in a real gas, by the keys of the job `shock`.

    For example `gas`, `fill_pressure`, `fill_temperature` and `shock_speed`, measured or plain.
    """
    return run("shock", settings, plots=False)


def tunnel_conditions(**settings: Any) -> Result:
    """A shock tunnel's test conditions, by the keys of the job `tunnel`.

    They are those of `shock_states`, with `supply_pressure`, and `pitot_pressure` or `area_ratio`.
    """
    return run("tunnel", settings, plots=False)


def save_results(
    path: str | os.PathLike[str], results: Mapping[str, Any], units: Mapping[str, str] | None = None
) -> None:
    """Writes JSON that keeps every correlation, for `load_results`, C++ and a job's settings.

    An array's elements are saved as "name[1]", "name[2]" and so on.
    """
    units = getattr(results, "units", {}) if units is None else units
    saved = []
    for name, each in results.items():
        named = (
            [(f"{name}[{number}]", x) for number, x in enumerate(each.ravel(), 1)]
            if isinstance(each, MeasuredArray)
            else [(name, as_measured(each))]
        )
        saved += [(key, x, units.get(name, "")) for key, x in named]
    _core.save_results(path, saved)


class SavedResults(dict[str, Measured]):
    """Results by their names, with their `units`."""

    units: dict[str, str]


def load_results(path: str | os.PathLike[str]) -> SavedResults:
    """The results in a file of `save_results`, correlated as they were."""
    found = _core.load_results(path)
    results = SavedResults((name, x) for name, x, _ in found)
    results.units = {name: unit for name, _, unit in found}
    announce(warning for x in results.values() for warning in x.warnings)
    return results
