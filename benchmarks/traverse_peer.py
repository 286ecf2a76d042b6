"""A synthetic hot-wire traverse across a wake, and its moments by NumPy."""

from pathlib import Path

import numpy as np
import peers
from scipy import signal

A, B, N = 1.6, 0.8, 0.45  # of King's law
STATISTICS = ["mean", "rms", "skewness", "flatness"]


def write_logs(folder: Path, count: int, samples: int) -> list[Path]:
    speeds = np.linspace(1, 25, 15)
    np.savetxt(folder / "wire.csv", np.c_[np.sqrt(A + B * speeds**N), speeds], delimiter=",",
               header="E,U [m/s]", comments="")
    random = np.random.default_rng(1)
    logs = [folder / f"y{k}.npy" for k in range(count)]
    for k, log in enumerate(logs):
        eddies = signal.lfilter([0.35], [1, -0.9], random.standard_normal(samples))
        np.save(log, np.sqrt(A + B * (15 - 3 * np.exp(-(8 * k / count - 4)**2) + eddies)**N))
    return logs


def settings(folder: Path, count: int) -> Path:
    """For the first `count` statistics, as m1, m2 and so on."""
    results = "".join(f'results.m{k + 1} = "{name}(wire(E))"\n'
                      for k, name in enumerate(STATISTICS[:count]))
    (folder / "traverse.toml").write_text(results + """
        points.file_names = "y{y [mm]}"
        inputs.E = { column = "1", bias = 0.0005 }
        [calibrations.wire]
        file = "wire.csv"
        x = "E"
        y = { column = "U", bias = "1 %" }
        model = "king"
        """)
    return folder / "traverse.toml"


def moments(logs: list[Path], count: int) -> peers.Job:
    """The job returns the last statistic of the last log."""
    def job() -> float:
        for log in logs:
            speeds = ((np.load(log)**2 - A) / B)**(1 / N)
            found = [speeds.mean(), speeds.std()]
            if count > 2:
                z = (speeds - found[0]) / found[1]
                squares = z * z
                found += [(squares * z).mean(), (squares * squares).mean()]
        return float(found[-1])

    return job
