"""The same jobs in NumPy, SciPy, SymPy and uncertainties.

Each function sets a job up and returns it. A job returns a number that run.py compares with ours.
"""

import functools
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import sympy
from scipy import fft, optimize, special
from uncertainties import ufloat, umath

Job = Callable[[], float]

# The hemisphere line: L1, L2, L3, R1, R2, R3, p, T, and the U95 of each.
LINE = [0.02, 0.4, 0.06, 0.3e-3, 0.43e-3, 0.25e-3, 101325.0, 288.15]
BIAS = np.array([2e-5, 3e-4, 2e-5, 2.54e-5, 1e-4, 2.54e-5, 15, 0.88])
LIMITS = np.hypot(BIAS, [2.56e-5, 2e-3, 0, 0, 0, 0, 5.31, 0.0231])
FREQUENCIES = np.linspace(1250 / 2048, 1250, 2048)
SPHERE = [(0.5, 0.02, 0.032), (998.0, 1.996, 0.0), (5.0, 0.1, 0.18), (0.01, 1e-4, 5e-5)]


def line_response(frequency: Any, inputs: Sequence[Any], library: Any, bessel: Any,
                  end_volume: float = 3e-9) -> Any:
    """McCarthy and Jones 2019, Eqs. 2 and 20-30, on arrays or on symbols.

    The inputs are the lengths, the radii, the pressure and the temperature.
    """
    pressure, kelvin = inputs[-2:]
    tubes = len(inputs) // 2 - 1
    density = pressure / (287.04 * kelvin)
    viscosity = 1.458e-6 * kelvin**1.5 / (kelvin + 110.4)
    heat = [1.009950160e4, -1.968275610e2, 5.009155110, -5.761013730e-3, 1.066859930e-5,
            -7.940297970e-9, 2.185231910e-12]
    dilute = [33.9729025, -164.702679, 262.108546, -21.5346955, -443.455815, 607.339582,
              -368.790121, 111.296674, -13.4122465]
    dense = [3.12013125, -23.0762400, 1.65049430, -0.191148175]
    capacity = 287.04 * sum(w * kelvin ** (k - 2) for k, w in enumerate(heat))
    conductivity = 0.004358 * (
        sum(w * (kelvin / 132.52) ** (k / 3 - 1) for k, w in enumerate(dilute))
        + sum(w * (density / 313) ** (k + 1) for k, w in enumerate(dense)))
    root_prandtl = library.sqrt(viscosity * capacity / conductivity)
    omega = 2 * math.pi * frequency
    response, beyond = 1, 0
    for j in reversed(range(tubes)):
        length, radius = inputs[j], inputs[tubes + j]
        alpha = 1j**1.5 * radius * library.sqrt(density * omega / viscosity)
        profile = bessel(2, alpha) / bessel(0, alpha)
        thermal = bessel(2, alpha * root_prandtl) / bessel(0, alpha * root_prandtl)
        index = 1 / (1 + 0.4 / 1.4 * thermal)
        phi = omega * library.sqrt(density / (pressure * index * profile))
        cosh, sinh = library.cosh(phi * length), library.sinh(phi * length)
        conductance = radius**2 * phi * profile
        volume = end_volume / (math.pi * radius**2) * index * phi * sinh if j == tubes - 1 else 0
        ratio = 1 / (cosh + volume + beyond * sinh / conductance)
        beyond = conductance * (cosh - ratio) / sinh
        response = response * ratio
    return response


@functools.cache
def lambdified_line() -> Callable[..., Any]:
    """H and its eight derivatives, as the paper's tool derives them."""
    frequency, *inputs = sympy.symbols("f input0:8", positive=True)
    response = line_response(frequency, inputs, sympy, sympy.besselj)
    outputs = [response] + [sympy.diff(response, each) for each in inputs]
    function: Callable[..., Any] = sympy.lambdify([frequency, *inputs], outputs, "scipy", cse=True)
    return function


def sympy_tube() -> Job:
    function = lambdified_line()

    def job() -> float:
        response, *slopes = (each[-1] for each in function(FREQUENCIES, *LINE))
        relative = np.array(slopes) / response * LIMITS
        return float(abs(response) * np.linalg.norm(relative.real) + np.linalg.norm(relative.imag))

    return job


def scipy_tube() -> Job:
    return lambda: float(abs(line_response(FREQUENCIES, LINE, np, special.jv)[-1]))


def scipy_bessel_ratios(points: int) -> Job:
    """J₂/J₀ at the viscous and the thermal shear number of each tube, and nothing else."""
    omega = 2 * math.pi * np.linspace(1250 / points, 1250, points)
    shears = [1j**1.5 * radius * np.sqrt(omega / diffusivity)
              for radius in LINE[3:6] for diffusivity in (1.46e-5, 2.06e-5)]
    return lambda: float(sum(abs((special.jve(2, each) / special.jve(0, each))[-1])
                             for each in shears))


def sphere_drag(force: Any, density: Any, speed: Any, diameter: Any) -> Any:
    return 8 * force / (math.pi * density * speed**2 * diameter**2)


def uncertainties_drag() -> Job:
    inputs = [ufloat(value, math.hypot(bias, precision) / 2) for value, bias, precision in SPHERE]
    return lambda: float(sphere_drag(*inputs).std_dev)


def uncertainties_input() -> Job:
    return lambda: float(ufloat(1.0, 0.1, "x").std_dev)


def uncertainties_sum(count: int) -> Job:
    def job() -> float:
        total = ufloat(1.0, 0.1, "x")
        for _ in range(count - 1):
            total += ufloat(1.0, 0.1, "x")
        return float(total.std_dev)

    return job


def numpy_monte_carlo() -> Job:
    def job() -> float:
        random = np.random.default_rng(1)
        drag = sphere_drag(*(random.normal(value, math.hypot(bias, precision) / 2, 1_000_000)
                             for value, bias, precision in SPHERE))
        return float([drag.mean(), drag.std(), *np.quantile(drag, [0.025, 0.975])][-1])

    return job


def inverse_and_slopes(size: int) -> tuple[Any, Any]:
    """1 / H for a transform of this size at 2500 Hz, and the relative slopes of its amplitude."""
    frequencies = np.maximum(fft.rfftfreq(size, 1 / 2500), 1e-3)
    response, *slopes = lambdified_line()(frequencies, *LINE)
    return 1 / response, -(np.array(slopes) / response).real.T


def scipy_correct(path: Path) -> Job:
    """H and its derivatives are evaluated beforehand, and not counted."""
    record = np.load(path)
    count = record.shape[1]
    size = fft.next_fast_len(count + 1000, real=True)
    inverse, by_input = inverse_and_slopes(size)

    def job() -> float:
        mean = record.mean(axis=1, keepdims=True)
        spectrum = fft.rfft(record - mean, size)
        spectrum *= inverse
        changes = (spectrum.real**2 + spectrum.imag**2) @ by_input * 2 / (size * count)
        corrected = fft.irfft(spectrum, size)[:, :count] + mean
        limits = np.linalg.norm(changes * LIMITS, axis=1) / corrected.std(axis=1)
        return float(limits[0])

    return job


def numpy_loadtxt(path: Path) -> Job:
    return lambda: float(np.loadtxt(path, delimiter=",", skiprows=1)[77, 1])


def numpy_savetxt(path: Path, rows: Any) -> Job:
    """With 17 digits, which is quicker than its default of 19."""
    def job() -> float:
        np.savetxt(path, rows, "%.17g", ",")
        return float(path.stat().st_size)

    return job


def write_workbook(path: Path, rows: Any) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append([f"p{k}" for k in range(rows.shape[1])])
    for row in rows.tolist():
        sheet.append(row)
    book.save(path)


def openpyxl_read(path: Path) -> Job:
    def job() -> float:
        sheet = openpyxl.load_workbook(path, read_only=True, data_only=True).worksheets[0]
        return float(list(sheet.iter_rows(min_row=2, values_only=True))[-1][-1])

    return job


def velocity(dp: Any, pressure: Any, kelvin: Any, humidity: Any, field_factor: Any) -> Any:
    """Babin et al. 2018, Eq. 1, with the density of CIPM-2007."""
    t = kelvin - 273.15
    saturation = umath.exp((1.2378847e-5 * kelvin - 1.9121316e-2) * kelvin + 33.93711047
                           - 6.3431645e3 / kelvin)
    vapour = humidity * (1.00062 + 3.14e-8 * pressure + 5.6e-7 * t * t) * saturation / pressure
    ratio = pressure / kelvin
    first = (1.58123e-6 + (-2.9331e-8 + 1.1043e-10 * t) * t + (5.707e-6 - 2.051e-8 * t) * vapour
             + (1.9898e-4 - 2.376e-6 * t) * vapour * vapour)
    real = 1 - ratio * first + ratio * ratio * (1.83e-11 - 0.765e-8 * vapour * vapour)
    density = ratio * (28.96546e-3 - vapour * (28.96546e-3 - 18.01528e-3)) / (real * 8.314472)
    return umath.sqrt(2 * field_factor * dp * (1 - dp / (2.8 * pressure)) / density)


def uncertainties_velocity(rows: int) -> Job:
    common = [ufloat(102200, 150), ufloat(0.4, 0.01), ufloat(1, 0.001)]
    dp_bias, t_bias = ufloat(0, 0.25), ufloat(0, 0.1)

    def job() -> float:
        limits = [2 * velocity(ufloat(dp, 0.1) + dp_bias, common[0], ufloat(t, 0.025) + t_bias,
                               common[1], common[2]).std_dev
                  for dp, t in zip(np.linspace(10, 2000, rows), np.linspace(293, 295, rows))]
        return float(limits[-1])

    return job


def step_response(time: Any, base: float, arrival: float, height: float, natural: float,
                  damping: float) -> Any:
    angle = 2 * math.pi * natural * np.maximum(time - arrival, 0)
    root = math.sqrt(1 - damping**2)
    ringing = np.cos(root * angle) + damping / root * np.sin(root * angle)
    return base + height * (1 - np.exp(-damping * angle) * ringing)


def scipy_step(path: Path) -> Job:
    """The fit is given a near first guess and its window. Times are in samples."""
    trace = np.load(path)

    def job() -> float:
        edge = int(np.argmax(trace > 0.3 * trace.max()))
        window = np.arange(edge - 2000, edge + 1100)
        fitted, covariance = optimize.curve_fit(step_response, window, trace[window],
                                                [0, edge - 5, 1, 0.029, 0.06])
        natural, damping = fitted[3:]
        size = fft.next_fast_len(trace.size + 200, real=True)
        r = fft.rfftfreq(size) / natural
        spectrum = fft.rfft(np.pad(trace, (0, size - trace.size), "edge")) * np.exp2(-r * r / 8)
        compensated = fft.irfft(spectrum * (1 - r * r + 2j * damping * r), size)
        slopes = [fft.irfft(spectrum * (2 * r * r - 2j * damping * r) / natural, size),
                  fft.irfft(spectrum * 2j * r, size)]
        variance = sum(covariance[3 + i, 3 + j] * slopes[i] * slopes[j]
                       for i in (0, 1) for j in (0, 1))
        band = 2 * np.sqrt(variance + compensated[200:edge // 2].var())
        return float([band[compensated.argmax()], natural * 1e6][-1])

    return job
