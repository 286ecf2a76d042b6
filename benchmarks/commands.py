"""Synthetic inputs for every subcommand, at a usual size and at ten times that."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import peers
import wind_tunnel_peer
from scipy import special

Arguments = list[str | Path]

INPUTS = Path(__file__).resolve().parent.parent / "examples" / "inputs"
RIG = INPUTS / "hemisphere.toml"
FILL = """
    fill_pressure = { value = "62 kPa", bias = "2 %" }
    fill_temperature = { value = "297 K", bias = "2 K" }
    """
SPEED = 'shock_speed = { column = "Us", bias = "2 %" }\n'
NOZZLE = """
    supply_pressure = { value = "38 MPa", bias = "5 %" }
    pitot_pressure = { value = "560 kPa", bias = "8 %" }
    """
TRACES = """
    test_window = { start = "1 ms", end = "2.5 ms" }
    shock_speed = { trace = "shot{shot}.csv", channel = "timing", positions = [0, 2, 4] }
    supply_pressure = { trace = "shot{shot}.csv", channel = "supply", bias = "3 %" }
    [pitot_pressure]
    trace = "shot{shot}.csv"
    channel = "pitot"
    scale = { value = "200 kPa/V", bias = "3 %" }
    delay = "0.3 ms"
    """


@dataclass
class Case:
    """The arguments follow the program's name."""

    what: str
    usual: Arguments
    tenfold: Arguments


def noise(*shape: int) -> Any:
    return np.random.default_rng(1).standard_normal(shape)


class Commands:
    """Each method writes the inputs for a size, and returns the arguments."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.csv: Arguments = ["--csv", folder / "out.csv"]
        self.html: Arguments = ["--html", folder / "out.html"]

    def text(self, name: str, content: str) -> Path:
        (self.folder / name).write_text(content)
        return self.folder / name

    def table(self, name: str, columns: dict[str, Any]) -> Path:
        rows = np.column_stack(list(columns.values()))
        lines = (",".join(["%.7g"] * len(columns)) + "\n") * len(rows)
        return self.text(name, ",".join(columns) + "\n" + lines % tuple(rows.ravel().tolist()))

    def array(self, name: str, samples: Any, rate: str) -> Arguments:
        np.save(self.folder / name, samples)
        return [self.folder / name, "--rate", rate]

    def response_table(self, name: str, frequencies: Any, response: Any) -> Path:
        errors = 0.002 * noise(2, len(frequencies))
        return self.table(name, {"frequency_hz": frequencies,
                                 "amplitude": abs(response) * (1 + errors[0]),
                                 "phase_deg": np.degrees(np.angle(response) + errors[1])})

    def step_record(self, samples: int) -> Arguments:
        trace = peers.step_response(np.arange(samples), 0, 0.3 * samples + 0.4, 1, 0.03, 0.05)
        return self.array(f"step_{samples}.npy", trace + 0.01 * noise(samples), "1e6")

    def speeds(self, shots: int) -> Path:
        return self.table(f"speeds_{shots}.csv", {"Us (m/s)": np.linspace(2400, 3200, shots)})

    def tube(self, frequencies: int) -> Arguments:
        return ["tube", RIG, "--points", str(frequencies), *self.csv, *self.html]

    def long_line(self, tubes: int) -> Arguments:
        gas = '[ambient]\npressure = "101325 Pa"\ntemperature = { value = "293 K", bias = "1 K" }\n'
        tube = ('[[tube]]\nlength = { value = "20 mm", bias = "1 %" }\n'
                'radius = { value = "0.75 mm", bias = "1 %" }\n')
        return ["tube", self.text(f"tubes_{tubes}.toml", gas + tubes * tube), *self.csv]

    def design(self, hertz: int) -> Arguments:
        problem = (INPUTS / "restrictor.toml").read_text().replace('"200 Hz"', f'"{hertz} Hz"')
        return ["design", self.text(f"design_{hertz}.toml", problem), *self.html]

    def inspect(self, rows: int) -> Arguments:
        columns = {f"p{k} (Pa)": each for k, each in enumerate(noise(8, rows))}
        return ["inspect", self.table(f"record_{rows}.csv", columns), *self.html]

    def correct(self, samples: int) -> Arguments:
        record = self.array(f"run_{samples}.npy", 100 + 20 * noise(8, samples), "2500")
        return ["correct", RIG, *record, "--out", self.folder / "out.npy", *self.html]

    def minimum_phase(self, rows: int) -> Arguments:
        frequencies = np.linspace(1, 1250, rows)
        table = self.table(f"amplitudes_{rows}.csv", {
            "frequency_hz": frequencies, "amplitude": 1 / np.hypot(1, frequencies / 400)})
        record = self.array("short_run.npy", noise(1, 15_000), "2500")
        return ["correct", *record, "--response", table, "--minimum-phase"]

    def response(self, samples: int) -> Arguments:
        reference, scatter = noise(2, samples)
        ringing = np.diff(peers.step_response(np.arange(200), 0, 0, 1, 0.1, 0.2))
        through = np.convolve(reference, ringing)[:samples] + 0.01 * scatter
        record = self.array(f"bench_{samples}.npy", [reference, through], "2500")
        return ["response", *record, "--reference", "1", "--channel", "2", *self.csv, *self.html]

    def fit(self, rows: int) -> Arguments:
        frequencies = np.linspace(5, 1000, rows)
        line = [*peers.LINE[:4], 0.45e-3, *peers.LINE[5:]]
        response = peers.line_response(frequencies, line, np, special.jv)
        table = self.response_table(f"line_{rows}.csv", frequencies, response)
        return ["fit", RIG, table, "--free", "radius:2,length:2", *self.html]

    def reduce(self, points: int, rows: int) -> Arguments:
        settings, log = self.folder / "test.toml", self.folder / f"test_{points}_{rows}.csv"
        wind_tunnel_peer.write_settings(settings)
        wind_tunnel_peer.write_log(log, points, rows)
        return ["reduce", settings, log, *self.csv, *self.html]

    def velocity(self, rows: int) -> Arguments:
        dp = np.linspace(10, 2000, rows)
        log = self.table(f"velocity_{rows}.csv", {
            "dp (Pa)": dp, "static (Pa)": 1.02 * dp, "total (Pa)": 0.02 * dp,
            "anemometer (m/s)": 1.27 * np.sqrt(dp)})
        return ["velocity", INPUTS / "velocity.toml", log, *self.csv, *self.html]

    def shock(self, shots: int) -> Arguments:
        return ["shock", self.text("shock.toml", FILL + SPEED), self.speeds(shots), *self.csv]

    def tunnel(self, shots: int) -> Arguments:
        settings = self.text("tunnel.toml", FILL + SPEED + NOZZLE)
        return ["tunnel", settings, self.speeds(shots), *self.csv, *self.html]

    def traced(self, shots: int) -> Arguments:
        for shot in range(shots):
            shutil.copy(INPUTS / "shot_traces.csv", self.folder / f"shot{shot}.csv")
        campaign = self.table(f"traced_{shots}.csv", {"shot": np.arange(shots)})
        return ["tunnel", self.text("traced.toml", FILL + TRACES), campaign, *self.csv, *self.html]

    def calibrate(self, shots: int) -> Arguments:
        pressure = np.linspace(0.1, 0.5, shots)
        table = self.table(f"shots_{shots}.csv", {
            "pressure (MPa)": pressure, "output (V)": 5 * pressure * (1 + 0.02 * noise(shots))})
        return ["calibrate", table, "--pressure-column", "pressure", "--output-column", "output",
                *self.html]

    def step(self, samples: int) -> Arguments:
        return ["step", *self.step_record(samples), *self.html]

    def sine(self, rows: int) -> Arguments:
        r = np.linspace(0.01, 2, rows)
        table = self.response_table(f"sine_{rows}.csv", 800 * r, 1 / (1 - r * r + 0.2j * r))
        return ["sine", table, *self.html]

    def compensate(self, samples: int) -> Arguments:
        transducer = self.text("transducer.toml", """
            natural_frequency = { value = "30 kHz", bias = "1 %" }
            damping_ratio = { value = 0.05, bias = 0.005 }
            """)
        return ["compensate", transducer, *self.step_record(samples),
                "--out", self.folder / "out.npy", *self.html]


def cases(folder: Path) -> Iterator[Case]:
    """Writes each case's inputs into `folder` as it is reached. Its outputs go there too."""
    make = Commands(folder)
    jobs: list[tuple[str, Callable[[int], Arguments], int]] = [
        ("`tube`, {} frequencies", make.tube, 2048),
        ("`tube`, {} tubes", make.long_line, 100),
        ("`design`, flat to {} Hz", make.design, 200),
        ("`inspect`, a CSV of 8 columns and {} rows", make.inspect, 100_000),
        ("`correct`, 8 channels of {} samples", make.correct, 150_000),
        ("`correct --minimum-phase`, a table of {} rows", make.minimum_phase, 2000),
        ("`response`, {} samples", make.response, 150_000),
        ("`fit`, {} frequencies", make.fit, 500),
        ("`reduce`, 100 taps at {} points", lambda points: make.reduce(points, 1), 300),
        ("`reduce`, 100 taps at 10 points of {} rows", lambda rows: make.reduce(10, rows), 1000),
        ("`velocity`, {} rows", make.velocity, 50_000),
        ("`shock`, {} shots", make.shock, 100),
        ("`tunnel`, {} shots", make.tunnel, 30),
        ("`tunnel`, {} shots from traces", make.traced, 12),
        ("`calibrate`, {} shots", make.calibrate, 100),
        ("`step`, {} samples", make.step, 200_000),
        ("`sine`, {} frequencies", make.sine, 500),
        ("`compensate`, {} samples", make.compensate, 200_000),
    ]
    for what, arguments, size in jobs:
        yield Case(what.format(f"{size:,}"), arguments(size), arguments(10 * size))
