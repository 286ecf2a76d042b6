"""Times aerometry beside its peers, and prints each ratio.

Usage: run.py NATIVE_FOLDER PORTABLE_FOLDER [WORD]. The folders hold the programs of the two builds,
and WORD picks the groups whose name holds it.
"""

import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import commands
import design_peer
import from_python
import numpy as np
import peers
import shock_peer
import strong_peers
import traverse_peer
import wind_tunnel_peer

ROUNDS = 5  # many short turns, since a shared machine is slow for seconds on end
ROOT = Path(__file__).parent.parent
RIG = ROOT / "examples" / "inputs" / "hemisphere.toml"

Command = Sequence[str | Path]


@dataclass
class Row:
    what: str
    figures: list[float]
    detail: str = ""


class Bench:
    def __init__(self, native: Path, portable: Path, data: Path) -> None:
        self.data = data
        self.programs = [native / "benchmarks_native", native / "benchmarks_default"]
        self.commands = [native / "aerometry", portable / "aerometry"]

    def ours(self, program: Path, name: str) -> tuple[float, float]:
        """The time [s] of one turn, and the job's check value."""
        output = subprocess.run(
            [program, f"--benchmark_filter=^{name}$", "--benchmark_format=json",
             "--benchmark_min_time=0.05"],
            check=True, capture_output=True).stdout
        run = json.loads(output)["benchmarks"][0]
        return run["real_time"] * 1e-9, run.get("check", math.nan)

    def versus(self, what: str, name: str, job: peers.Job, agree: float | None,
               scale: float = 1) -> Row:
        """How many times faster ours is. The two sides take turns, and must give one answer."""
        answer = job()
        number = max(1, int(0.05 / timeit.timeit(job, number=1)))
        theirs, mine = math.inf, [math.inf] * len(self.programs)
        for _ in range(ROUNDS):
            theirs = min(theirs, scale * timeit.timeit(job, number=number) / number)
            for i, program in enumerate(self.programs):
                seconds, check = self.ours(program, name)
                if agree is not None and not math.isclose(check, answer, rel_tol=agree):
                    raise SystemExit(f"{name}: ours gives {check}, the peer {answer}")
                mine[i] = min(mine[i], seconds)
        return Row(what, [theirs / each for each in mine], times(mine[1], theirs))

    def between(self, what: str, first: str, second: str) -> Row:
        """The time of one of our benchmarks over that of another."""
        pairs = []
        for program in self.programs:
            runs = [[self.ours(program, name)[0] for name in (first, second)]
                    for _ in range(ROUNDS)]
            pairs.append([min(each) for each in zip(*runs)])
        return Row(what, [a / b for a, b in pairs], times(*pairs[1]))

    def peak_memory(self, command: Command) -> float:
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


def process(command: Command) -> peers.Job:
    return lambda: subprocess.run(command, check=True, capture_output=True).returncode


def least_times(*jobs: peers.Job, rounds: int = 3,
                before: Callable[[], None] = lambda: None) -> list[float]:
    """The jobs take turns, forwards and backwards: one that follows a pause gets pages slowly."""
    least = [math.inf] * len(jobs)
    for turn in range(rounds):
        for k in sorted(range(len(jobs)), reverse=turn % 2 == 1):
            least[k] = min(least[k], timeit.timeit(jobs[k], before, number=1))
    return least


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


def design(bench: Bench) -> Iterator[Row]:
    """SciPy runs once for each problem, and its model judges the designs of both."""
    rig = bench.data / "design.toml"
    quality, speed, seconds = [], [], []
    for problem in design_peer.problems(20):
        rig.write_text(problem.toml())
        start = timeit.default_timer()
        theirs = problem.by_scipy()
        their_time = timeit.default_timer() - start
        command: Command = [bench.commands[1], "design", rig, "--csv", "-"]
        mine = min(bench.ours(bench.programs[1], "design_line")[0] for _ in range(3))
        rows = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        lengths, radii, volumes = (
            [float(row.split(",")[1]) for row in rows.splitlines() if row.startswith(name)]
            for name in ("length_", "radius_", "volume_"))
        quality.append(problem.flatness(lengths, radii, volumes[0]) / theirs)
        speed.append(their_time / mine)
        seconds.append([mine, their_time])
    order = np.argsort(speed)
    for what, k in (("faster than SciPy's differential evolution", order[len(order) // 2]),
                    ("the same, at the least", order[0])):
        yield Row(f"Design: {what}", [math.nan, speed[k]], times(*seconds[k]))
    yield Row("Design: departure from flat over SciPy's, at worst", [math.nan, max(quality)],
              f"over 2 % flatter in {sum(each < 0.98 for each in quality)} of {len(quality)}")


def engine(bench: Bench) -> Iterator[Row]:
    yield bench.versus("Drag: faster than uncertainties", "drag_first_order",
                       peers.uncertainties_drag(), 1e-12)
    for equation in ("drag", "elementary"):
        yield bench.between(f"dual over ceres::Jet, {equation}", f"dual_{equation}",
                            f"jet_{equation}")
    yield bench.versus("Monte Carlo: faster than NumPy", "drag_monte_carlo",
                       peers.numpy_monte_carlo(), 1e-3)
    yield bench.versus("Monte Carlo: faster than Numba", "drag_monte_carlo",
                       strong_peers.numba_monte_carlo(), 2e-3)
    yield bench.versus("Making an input: faster than uncertainties", "make_input",
                       peers.uncertainties_input(), None)
    added, copied = "sum_new_inputs/100000/0", "sum_new_inputs/100000/1"
    yield bench.versus("Making and summing 100,000: faster than uncertainties", added,
                       peers.uncertainties_sum(100_000), 1e-9)
    yield bench.between("`total = total + x` over `total += x`", copied, added)
    yield bench.between("`total = total + x`: 100,000 over 10,000", copied,
                        "sum_new_inputs/10000/1")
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
    yield bench.versus("Correction: faster than FFTW", name,
                       strong_peers.fftw_correct(bench.data / "channels_150000.npy"), 5e-3)
    yield bench.between("Correction: a prime length", "correct_channels/149993", name)
    yield bench.between("Correction: 10 times the samples", name,
                        "correct_channels/15000")
    table = bench.data / "table.csv"
    np.savetxt(table, noise.T, "%.6f", ",", header=",".join(f"p{k}" for k in range(64)),
               comments="")
    yield bench.versus("CSV: faster than numpy.loadtxt", "read_csv",
                       peers.numpy_loadtxt(table), 0)
    yield bench.versus("CSV: faster than Polars reads", "read_csv",
                       strong_peers.polars_read(table), 0)
    rows = np.random.default_rng(1).normal(100, 20, (1_000_000, 4))
    np.save(bench.data / "rows.npy", rows)
    yield bench.versus("CSV: faster than numpy.savetxt", "write_csv",
                       peers.numpy_savetxt(bench.data / "theirs.csv", rows), None)
    yield bench.versus("CSV: faster than Polars writes, on both cores", "write_csv",
                       strong_peers.polars_write(bench.data / "theirs.csv",
                                                 bench.data / "rows.npy"), None)
    if not np.array_equal(np.loadtxt(bench.data / "ours.csv", delimiter=",", skiprows=1), rows):
        raise SystemExit("our CSV does not read back as it was")


def long_records(bench: Bench) -> Iterator[Row]:
    """Whole processes, on both cores. The longer record takes 10 GB of disk."""
    given, out = bench.data / "long.npy", bench.data / "long_out.npy"
    ours: Command = [bench.commands[1], "correct", RIG, given, "--rate", "2500", "--out", out]
    noise = np.random.default_rng(1).normal(100, 20, (64, 1_000_000))
    np.save(given, noise)
    script = process([sys.executable, Path(__file__).with_name("divide.py"), given, out])
    for what, before in (("to a new file", lambda: out.unlink(missing_ok=True)),
                         ("over an old file", lambda: None)):
        mine, theirs = least_times(process(ours), script, rounds=5, before=before)
        yield Row(f"`correct`, 64 million samples {what}: faster than a SciPy script",
                  [math.nan, theirs / mine], times(mine, theirs))
    peaks = [bench.peak_memory(ours)]
    longer = np.lib.format.open_memmap(given, "w+", float, (64, 10_000_000))
    longer.reshape(64, 10, -1)[:] = noise[:, None]
    del longer
    peaks.append(bench.peak_memory(ours))
    given.unlink()
    out.unlink()
    yield Row("`correct`: memory for 10 times those samples", [math.nan, peaks[1] / peaks[0]],
              f"{peaks[1] / 1e6:.0f} MB, {peaks[0] / 1e6:.0f} MB")


def workbook(bench: Bench) -> Iterator[Row]:
    """Ours is the whole command."""
    numbers = np.random.default_rng(1).normal(100, 20, (100_000, 10)).round(6)
    large, small = bench.data / "large.xlsx", bench.data / "small.xlsx"
    peers.write_workbook(large, numbers)
    peers.write_workbook(small, numbers[:10])
    inspect: list[str | Path] = [bench.commands[0], "inspect", "--csv", "-"]

    def ours() -> float:
        output = subprocess.run([*inspect, large], check=True, capture_output=True).stdout
        return float(output.splitlines()[-1].split(b",")[5])

    for name, job in (("openpyxl, read-only", peers.openpyxl_read(large)),
                      ("python-calamine", strong_peers.calamine_read(large))):
        if ours() != job():
            raise SystemExit("the workbook reads differently")
        mine, theirs = least_times(ours, job)
        yield Row(f"xlsx: faster than {name}", [theirs / mine], times(mine, theirs))
    growth = bench.peak_memory([*inspect, large]) - bench.peak_memory([*inspect, small])
    yield Row("xlsx: added memory over the numbers", [growth / numbers.nbytes],
              f"{growth / 1e6:.0f} MB")


def python(bench: Bench) -> Iterator[Row]:
    def compared(what: str, ours: peers.Job, peer: peers.Job, calls: int) -> Row:
        if not math.isclose(ours(), peer(), rel_tol=1e-10):
            raise SystemExit(f"{what}: the answers differ")
        mine, theirs = (each / calls for each in least_times(
            *(partial(timeit.timeit, job, number=calls) for job in (ours, peer)), rounds=ROUNDS))
        return Row(f"From Python, {what}", [math.nan, theirs / mine], times(mine, theirs))

    for what, makes_inputs in (("drag", False), ("drag and its inputs", True)):
        for package in ("uncertainties", "GTC"):
            yield compared(f"{what}: faster than {package}",
                           from_python.drag("aerometry", makes_inputs),
                           from_python.drag(package, makes_inputs), 2000)
    yield compared("10⁵ rows: faster than unumpy", from_python.log(100_000),
                   from_python.unumpy_log(100_000), 1)
    large, small = least_times(from_python.log(1_000_000), from_python.log(100_000), rounds=10)
    yield Row("From Python, 10⁶ rows over 10⁵", [math.nan, large / small], times(large, small))
    most, less, bare = (bench.peak_memory([sys.executable, from_python.__file__, str(rows)])
                        for rows in (10_000_000, 1_000_000, 10))
    yield Row("From Python, added memory for 10⁷ rows over 10⁶",
              [math.nan, (most - bare) / (less - bare)],
              f"{(most - bare) / 1e6:.0f} MB, {(less - bare) / 1e6:.0f} MB")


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
    yield bench.versus("Wind-tunnel test of 1,000 points: faster than uncertainties",
                       "reduce_test/1000/1",
                       wind_tunnel_peer.uncertainties_reduction(bench.data / "test_1000_1.csv"),
                       1e-9)
    for what, large, small in (("points", "10000/1", "1000/1"), ("rows", "10/20000", "10/2000")):
        names = f"reduce_test/{large}", f"reduce_test/{small}"
        yield bench.between(f"Wind-tunnel test: 10 times the {what}", *names)
        yield bench.memory_growth(f"Wind-tunnel test: memory for 10 times the {what}", *names)


def traverse(bench: Bench) -> Iterator[Row]:
    logs = traverse_peer.write_logs(bench.data, 60, 1_000_000)
    for what, count in (("mean and RMS", 2), ("four moments", 4)):
        command: Command = [bench.commands[1], "reduce", traverse_peer.settings(bench.data, count),
                            *logs, "--csv", "-"]

        def ours(command: Command = command) -> float:
            output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
            rows = csv.DictReader(each for each in output.splitlines() if not each.startswith("#"))
            return float(list(rows)[-1][f"m{count}"])

        peer = traverse_peer.moments(logs, count)
        if not math.isclose(ours(), peer(), rel_tol=1e-6):
            raise SystemExit("the traverse reduces differently")
        mine, theirs = least_times(ours, peer)
        yield Row(f"Traverse, {what}: time over NumPy's", [math.nan, mine / theirs],
                  times(mine, theirs))
    peak = bench.peak_memory(command)
    yield Row("Traverse: peak memory over one record",
              [math.nan, peak / logs[0].stat().st_size], f"{peak / 1e6:.0f} MB")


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


def fuel_campaign(bench: Bench) -> Iterator[Row]:
    shots = shock_peer.shots(1000)
    lean, usual = (shock_peer.cantera_campaign(shots, each) for each in (True, False))
    yield bench.versus("1,000 frozen shots: faster than Cantera on GRI-Mech", "fuel_campaign",
                       usual, 0.01)
    yield bench.versus("1,000 frozen shots: faster than Cantera on three species", "fuel_campaign",
                       lean, 0.01)
    mine, theirs = least_times(
        process([bench.commands[1], "shock", *shock_peer.write_inputs(bench.data, shots), "--wide",
                 "--threads", "1", "--csv", "-"]), lean)
    yield Row("`shock` on those, with its linearity check: faster than the latter",
              [math.nan, theirs / mine], times(mine, theirs))


def whole_command(bench: Bench) -> Iterator[Row]:
    sweep: Command = ["tube", RIG, "--points", "500000"]
    *mine, theirs = least_times(*(process([each, *sweep]) for each in bench.commands),
                                peers.scipy_bessel_ratios(500_000), rounds=ROUNDS)
    peak = bench.peak_memory([bench.commands[1], *sweep])
    yield Row("`tube --points 500000`: faster than SciPy's Bessel ratios alone",
              [theirs / each for each in mine], f"{times(mine[1], theirs)}; {peak / 1e6:.0f} MB")
    record = bench.data / "record.npy"
    np.save(record, np.random.default_rng(1).normal(100, 20, (64, 150_000)))
    jobs: dict[str, Command] = {
        "tube --monte-carlo": ["tube", RIG, "--monte-carlo", "10000"],
        "correct": ["correct", RIG, record, "--rate", "2500"]}
    for what, job in jobs.items():
        native, portable = least_times(
            *(process([each, *job, "--threads", "1"]) for each in bench.commands), rounds=ROUNDS)
        yield Row(f"`{what}`: speed over that of the native command", [1, native / portable],
                  times(portable, native))


def compiling(bench: Bench) -> Iterator[Row]:
    def compiling_of(source: Path, *flags: str) -> Command:
        return ["g++", "-std=c++20", "-O2", *flags, "-I", ROOT / "include", "-c", source, "-o",
                bench.data / "compiled.o"]

    def compiler(source: Path, *flags: str) -> peers.Job:
        return process(compiling_of(source, *flags))

    def including(name: str, *headers: str) -> Path:
        source = bench.data / f"{name}.cpp"
        source.write_text("".join(f"#include <{each}>\n" for each in headers))
        return source

    for what, ours, floor in (
        ("`first_steps.cpp`: time over its standard headers", ROOT / "examples/first_steps.cpp",
         including("standard", "algorithm", "atomic", "charconv", "cmath", "iostream", "optional",
                   "span", "variant", "vector")),
        ("`uncertainty.hpp`: time over xtensor's header",
         including("engine", "aerometry/uncertainty.hpp"),
         including("xtensor", "xtensor/xtensor.hpp"))):
        seconds = least_times(compiler(ours), compiler(floor))
        yield Row(f"Compiling {what}", [math.nan, seconds[0] / seconds[1]], times(*seconds))

    program, mode = ROOT / "tests/consumer/correct.cpp", "-DAEROMETRY_COMPILED"
    seconds = least_times(compiler(program, mode), compiler(program), rounds=1)
    memory = bench.peak_memory(compiling_of(program, mode))
    yield Row("Compiling a program of `lab`: `aerometry::compiled` faster than header-only",
              [math.nan, seconds[1] / seconds[0]], f"{times(*seconds)}; {memory / 1e6:.0f} MB")


def print_ratios(bench: Bench, wanted: str) -> None:
    print("| Ratio | Native | Default | Figures |")
    print("|---|--:|--:|---|")
    for group in (tubing, design, engine, logs, records, long_records, workbook, python, velocity,
                  wind_tunnel, traverse, shock_tube, shock_tunnel, fuel_campaign, whole_command,
                  compiling):
        for row in group(bench) if wanted in group.__name__ else []:
            figures = ["" if math.isnan(each) else f"{each:.0f}" if each >= 100 else f"{each:.3g}"
                       for each in row.figures]
            cells = [row.what, *(figures + [""])[:2], row.detail]
            print("| " + " | ".join(cells) + " |", flush=True)


def print_subcommands(bench: Bench) -> None:
    print("\n| Usual size | Time | At ten times | Peak memory at both |")
    print("|---|--:|--:|--:|")
    for case in commands.cases(bench.data):
        both = [[bench.commands[1], *each] for each in (case.usual, case.tenfold)]
        usual, tenfold = least_times(*map(process, both), rounds=4)
        peaks = ", ".join(f"{bench.peak_memory(each) / 1e6:.0f}" for each in both)
        print(f"| {case.what} | {times(usual)} | {times(tenfold)} | {peaks} MB |", flush=True)


def main() -> None:
    wanted = sys.argv[3] if len(sys.argv) > 3 else ""
    with tempfile.TemporaryDirectory() as data:
        os.environ["AEROMETRY_BENCHMARK_DATA"] = data
        bench = Bench(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(data))
        print_ratios(bench, wanted)
        if wanted in "subcommands":
            print_subcommands(bench)


if __name__ == "__main__":
    main()
