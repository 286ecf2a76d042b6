"""Times aerometry beside its peers, and prints each ratio.

Usage: run.py BIN_FOLDER [WORD], where WORD picks the groups whose name holds it.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import peers
import wind_tunnel_peer

ROUNDS = 2


@dataclass
class Row:
    what: str
    figures: list[float]
    detail: str = ""


class Bench:
    def __init__(self, folder: Path, data: Path) -> None:
        self.folder = folder
        self.data = data
        programs = (folder / f"benchmarks_{each}" for each in ("native", "avx2", "default"))
        self.programs = [each for each in programs if each.exists()]

    def ours(self, program: Path, name: str) -> tuple[float, float]:
        """The least time [s] of a few runs, and the job's check value."""
        output = subprocess.run(
            [program, f"--benchmark_filter=^{name}$", "--benchmark_format=json",
             "--benchmark_min_time=0.1", "--benchmark_repetitions=3"],
            check=True, capture_output=True).stdout
        runs = [run for run in json.loads(output)["benchmarks"] if run["run_type"] == "iteration"]
        return min(run["real_time"] for run in runs) * 1e-9, runs[0].get("check", math.nan)

    def versus(self, what: str, name: str, job: peers.Job, agree: float | None,
               scale: float = 1) -> Row:
        """How many times faster ours is. The two sides take turns, and must give one answer."""
        answer = job()
        number = max(1, int(0.05 / timeit.timeit(job, number=1)))
        theirs, mine = math.inf, [math.inf] * len(self.programs)
        for _ in range(ROUNDS):
            theirs = min(theirs, scale * min(timeit.repeat(job, number=number, repeat=3)) / number)
            for i, program in enumerate(self.programs):
                seconds, check = self.ours(program, name)
                if agree is not None and not math.isclose(check, answer, rel_tol=agree):
                    raise SystemExit(f"{name}: ours gives {check}, the peer {answer}")
                mine[i] = min(mine[i], seconds)
        return Row(what, [theirs / each for each in mine], times(mine[0], theirs))

    def between(self, what: str, first: str, second: str) -> Row:
        """The time of one of our benchmarks over that of another."""
        pairs = []
        for program in self.programs:
            runs = [[self.ours(program, name)[0] for name in (first, second)]
                    for _ in range(ROUNDS)]
            pairs.append([min(each) for each in zip(*runs)])
        return Row(what, [a / b for a, b in pairs], times(*pairs[0]))

    def peak_memory(self, command: list[str | Path]) -> float:
        """In bytes. GNU time starts the command, since a child of Python inherits its peak."""
        report = self.data / "memory"
        subprocess.run(["time", "-f", "%M", "-o", report, *command], check=True,
                       capture_output=True)
        return 1024 * float(report.read_text())

    def memory_growth(self, what: str, large: str, small: str) -> Row:
        peaks = [self.peak_memory([self.programs[0], f"--benchmark_filter=^{name}$",
                                   "--benchmark_min_time=0"]) for name in (large, small)]
        return Row(what, [peaks[0] / peaks[1]],
                   f"{peaks[0] / 1e6:.0f} MB, {peaks[1] / 1e6:.0f} MB")


def times(*seconds: float) -> str:
    units = [(1e-6, 1e9, "ns"), (1e-3, 1e6, "µs"), (1, 1e3, "ms"), (math.inf, 1, "s")]
    return ", ".join(next(f"{each * scale:.3g} {unit}" for limit, scale, unit in units
                          if each < limit) for each in seconds)


def tubing(bench: Bench) -> Iterator[Row]:
    name = "tube_response/3/2048"
    yield bench.versus("Tubing: faster than SymPy's derivatives", name,
                       peers.sympy_tube(), 1e-7)
    yield bench.versus("Tubing: faster than SciPy's H alone", name,
                       peers.scipy_tube(), None)
    yield bench.between("Tubing: 30 tubes over 3", "tube_response/30/2048", name)
    yield bench.memory_growth("Tubing: memory for 10 times the frequencies",
                              "tube_response/30/204800", "tube_response/30/20480")


def engine(bench: Bench) -> Iterator[Row]:
    yield bench.versus("Drag: faster than uncertainties", "drag_first_order",
                       peers.uncertainties_drag(), 1e-12)
    for equation in ("drag", "elementary"):
        yield bench.between(f"dual over ceres::Jet, {equation}", f"dual_{equation}",
                            f"jet_{equation}")
    yield bench.versus("Monte Carlo: faster than NumPy", "drag_monte_carlo",
                       peers.numpy_monte_carlo(), 1e-3)
    yield bench.between("Sum in random order: 100,000 over 10,000",
                        "shuffled_sum/100000", "shuffled_sum/10000")


def logs(bench: Bench) -> Iterator[Row]:
    for what, name in (("Centring a log", "centre_log"), ("Cumulative sum", "sum_log"),
                       ("Line through a log", "fit_log")):
        large, small = f"{name}/1000000", f"{name}/100000"
        yield bench.between(f"{what}: 10⁶ rows over 10⁵", large, small)
        yield bench.memory_growth(f"{what}: memory for the same", large, small)
    yield bench.between("Mean and RMS of a record: 10⁷ samples over 10⁶",
                        "record_statistics/10000000", "record_statistics/1000000")


def records(bench: Bench) -> Iterator[Row]:
    noise = np.random.default_rng(1).normal(100, 20, (64, 150_000))
    for count in (15_000, 150_000, 149_993):
        np.save(bench.data / f"channels_{count}.npy", noise[:, :count])
    name = "correct_channels/150000"
    yield bench.versus("Correction: faster than SciPy", name,
                       peers.scipy_correct(bench.data / "channels_150000.npy"), 5e-3)
    yield bench.between("Correction: a prime length", "correct_channels/149993", name)
    yield bench.between("Correction: 10 times the samples", name,
                        "correct_channels/15000")
    table = bench.data / "table.csv"
    np.savetxt(table, noise.T, "%.6f", ",", header=",".join(f"p{k}" for k in range(64)),
               comments="")
    yield bench.versus("CSV: faster than numpy.loadtxt", "read_csv",
                       peers.numpy_loadtxt(table), 0)
    rig = Path(__file__).parent.parent / "examples" / "inputs" / "hemisphere.toml"
    peak = bench.peak_memory([bench.folder / "aerometry", "correct", rig, table, "--rate", "2500",
                              "--out", bench.data / "out.csv", "--html", bench.data / "out.html"])
    yield Row("Command: peak memory over the samples", [peak / noise.nbytes],
              f"{peak / 1e6:.0f} MB")


def workbook(bench: Bench) -> Iterator[Row]:
    """Ours is the whole command."""
    numbers = np.random.default_rng(1).normal(100, 20, (100_000, 10)).round(6)
    large, small = bench.data / "large.xlsx", bench.data / "small.xlsx"
    peers.write_workbook(large, numbers)
    peers.write_workbook(small, numbers[:10])
    inspect: list[str | Path] = [bench.folder / "aerometry", "inspect", "--csv", "-"]

    def ours() -> float:
        output = subprocess.run([*inspect, large], check=True, capture_output=True).stdout
        return float(output.splitlines()[-1].split(b",")[5])

    jobs = (ours, peers.openpyxl_read(large))
    if ours() != jobs[1]():
        raise SystemExit("the workbook reads differently")
    runs = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(3)]
    mine, theirs = (min(each) for each in zip(*runs))
    yield Row("xlsx: faster than openpyxl, read-only", [theirs / mine], times(mine, theirs))
    growth = bench.peak_memory([*inspect, large]) - bench.peak_memory([*inspect, small])
    yield Row("xlsx: added memory over the numbers", [growth / numbers.nbytes],
              f"{growth / 1e6:.0f} MB")


def velocity(bench: Bench) -> Iterator[Row]:
    large, small = "velocity_log/1000000", "velocity_log/100000"
    yield bench.versus("Velocity log: faster than uncertainties, by row", large,
                       peers.uncertainties_velocity(500), 1e-9, 1_000_000 / 500)
    yield bench.between("Velocity log: 10 times the rows", large, small)
    yield bench.memory_growth("Velocity log: memory for 10 times the rows", large, small)


def wind_tunnel(bench: Bench) -> Iterator[Row]:
    wind_tunnel_peer.write_settings(bench.data / "test.toml")
    for points, rows in ((1000, 1), (10_000, 1), (10, 2000), (10, 20_000)):
        wind_tunnel_peer.write_log(bench.data / f"test_{points}_{rows}.csv", points, rows)
    yield bench.versus("Test of 1,000 points: faster than uncertainties", "reduce_test/1000/1",
                       wind_tunnel_peer.uncertainties_reduction(bench.data / "test_1000_1.csv"),
                       1e-9)
    for what, large, small in (("points", "10000/1", "1000/1"), ("rows", "10/20000", "10/2000")):
        names = f"reduce_test/{large}", f"reduce_test/{small}"
        yield bench.between(f"Test: 10 times the {what}", *names)
        yield bench.memory_growth(f"Test: memory for 10 times the {what}", *names)


def shock_tube(bench: Bench) -> Iterator[Row]:
    for count in (100_000, 1_000_000):
        trace = peers.step_response(np.arange(count), 0, 0.3 * count + 0.4, 1, 0.03, 0.05)
        np.save(bench.data / f"step_{count}.npy",
                trace + np.random.default_rng(1).normal(0, 0.01, count))
    large, small = "step_and_compensate/1000000", "step_and_compensate/100000"
    yield bench.versus("Step and compensation: faster than SciPy", large,
                       peers.scipy_step(bench.data / "step_1000000.npy"), 1e-4)
    yield bench.between("Step and compensation: 10 times the samples", large, small)
    yield bench.memory_growth("Step and compensation: memory for 10 times the samples",
                              large, small)


def shock_tunnel(bench: Bench) -> Iterator[Row]:
    for index, model in enumerate(("equilibrium", "frozen", "finite rate", "two temperatures")):
        yield bench.between(f"Tunnel, {model}: with sensitivities over values",
                            f"tunnel_sensitivities/{index}", f"tunnel_values/{index}")
    yield bench.between("Tunnel: two temperatures over finite rate",
                        "tunnel_values/3", "tunnel_values/2")
    yield bench.between("Ionised, dense shocks: with sensitivities over values",
                        "shock_sensitivities", "shock_values")


def main() -> None:
    wanted = sys.argv[2] if len(sys.argv) > 2 else ""
    with tempfile.TemporaryDirectory() as data:
        os.environ["AEROMETRY_BENCHMARK_DATA"] = data
        bench = Bench(Path(sys.argv[1]).resolve(), Path(data))
        print("| Ratio | Native | AVX2 | Default | Native figures |")
        print("|---|--:|--:|--:|---|")
        for group in (tubing, engine, logs, records, workbook, velocity, wind_tunnel, shock_tube,
                      shock_tunnel):
            for row in group(bench) if wanted in group.__name__ else []:
                figures = [f"{each:.0f}" if each >= 100 else f"{each:.3g}" for each in row.figures]
                cells = [row.what, *(figures + ["", ""])[:3], row.detail]
                print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
