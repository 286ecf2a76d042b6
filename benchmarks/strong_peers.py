"""The quickest that Python has for a job: Polars, python-calamine, Numba and FFTW, on one thread.

Each function sets a job up and returns it, as those of peers.py do.
"""

import math
import functools
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any
from unittest import mock

import numba
import numpy as np
import peers
import polars
import pyfftw
from python_calamine import CalamineWorkbook
from scipy import fft


def polars_read(path: Path) -> peers.Job:
    return lambda: float(polars.read_csv(path)[77, 1])


@functools.cache
def frame_in(array: Path) -> Any:
    return polars.DataFrame(np.load(array))


def write_frame(array: Path, path: Path) -> float:
    frame_in(array).write_csv(path)
    return float(path.stat().st_size)


def polars_write(path: Path, array: Path) -> peers.Job:
    """On every core, and so in a process of its own."""
    worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    with mock.patch.dict(os.environ, POLARS_MAX_THREADS=str(os.cpu_count())):
        worker.submit(write_frame, array, path).result()
    return lambda: worker.submit(write_frame, array, path).result()


def calamine_read(path: Path) -> peers.Job:
    def job() -> float:
        rows: Any = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
        return float(rows[-1][-1])

    return job


def numba_monte_carlo() -> peers.Job:
    """Compiled beforehand. One loop draws and evaluates, by NumPy's quickest generator."""
    means = np.array([value for value, _, _ in peers.SPHERE])
    deviations = np.array([math.hypot(bias, precision) / 2 for _, bias, precision in peers.SPHERE])
    equation = numba.njit(peers.sphere_drag, fastmath=True)

    def trials(random: Any) -> Any:
        drag = np.empty(1_000_000)
        for i in range(drag.size):
            drag[i] = equation(means[0] + deviations[0] * random.standard_normal(),
                               means[1] + deviations[1] * random.standard_normal(),
                               means[2] + deviations[2] * random.standard_normal(),
                               means[3] + deviations[3] * random.standard_normal())
        return drag

    compiled = numba.njit(trials, fastmath=True)

    def job() -> float:
        drag = compiled(np.random.Generator(np.random.SFC64(1)))
        return float([drag.mean(), drag.std(), *np.quantile(drag, [0.025, 0.975])][-1])

    return job


def fftw_correct(path: Path) -> peers.Job:
    """One channel at a time, which stays in the cache. The plans and H are made beforehand."""
    record = np.load(path)
    count = record.shape[1]
    size = fft.next_fast_len(count + 1000, real=True)
    inverse, by_input = peers.inverse_and_slopes(size)
    padded = pyfftw.zeros_aligned(size)
    spectrum = pyfftw.empty_aligned(size // 2 + 1, complex)
    restored = pyfftw.empty_aligned(size)
    forward = pyfftw.FFTW(padded, spectrum)
    backward = pyfftw.FFTW(spectrum, restored, direction="FFTW_BACKWARD")
    padded[:] = 0
    inverse = inverse / size

    def job() -> float:
        corrected, limits = np.empty_like(record), []
        for channel, out in zip(record, corrected):
            mean = channel.mean()
            np.subtract(channel, mean, out=padded[:count])
            forward.execute()
            np.multiply(spectrum, inverse, out=spectrum)
            changes = (spectrum.real**2 + spectrum.imag**2) @ by_input * 2 * size / count
            backward.execute()
            np.add(restored[:count], mean, out=out)
            limits.append(np.linalg.norm(changes * peers.LIMITS) / out.std())
        return float(limits[0])

    return job
