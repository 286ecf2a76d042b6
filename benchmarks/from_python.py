"""The package aerometry beside uncertainties and GTC, on the same text of an equation.

Run by itself, with a number of rows, it reduces such a log once, for its peak memory.
"""

import math
import sys
from collections.abc import Callable
from typing import Any

import GTC
import numpy as np
from uncertainties import ufloat, unumpy

import aerometry as am

Job = Callable[[], float]

SPHERE = [(0.5, 0.0189), (998.0, 0.998), (5.0, 0.103), (0.01, 5.59e-5)]
PACKAGES: dict[str, tuple[Callable[[float, float], Any], Callable[[Any], float]]] = {
    "aerometry": (lambda x, u: am.measure("x", x, standard=u), lambda y: float(y.u)),
    "uncertainties": (lambda x, u: ufloat(x, u, "x"), lambda y: float(y.std_dev)),
    "GTC": (lambda x, u: GTC.ureal(x, u, label="x"), lambda y: float(y.u))}


def drag(package: str, makes_inputs: bool) -> Job:
    make, uncertainty_of = PACKAGES[package]
    made = [make(*each) for each in SPHERE]

    def job() -> float:
        force, density, speed, diameter = [make(*each) for each in SPHERE] if makes_inputs else made
        return uncertainty_of(8 * force / (math.pi * density * speed**2 * diameter**2))

    return job


def log(rows: int) -> Job:
    readings = np.linspace(50, 100, rows)

    def job() -> float:
        dp = am.measure("dp", readings, bias=0.5, precision=1.0)
        speed: Any = np.sqrt(2 * dp / am.measure("rho", 1.2, bias=0.006))
        return float(speed.u95[-1])

    return job


def unumpy_log(rows: int) -> Job:
    readings = np.linspace(50, 100, rows)

    def job() -> float:
        dp = unumpy.uarray(readings, 0.5) + ufloat(0, 0.25)
        return float((2 * unumpy.std_devs(unumpy.sqrt(2 * dp / ufloat(1.2, 0.003))))[-1])

    return job


if __name__ == "__main__":
    log(int(sys.argv[1]))()
