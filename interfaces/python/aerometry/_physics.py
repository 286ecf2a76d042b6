"""The library's equations, in SI. Each takes numbers, arrays or measured values, and broadcasts."""

from typing import Any, Literal

import numpy as np

from aerometry import _core
from aerometry._array import array
from aerometry._diagnostics import announce
from aerometry._elementwise import drawing, evaluate

_EQUATIONS = _core.physics()
_GAMMA: float = _core.air_heat_capacity_ratio
_MOLAR_MASS: float = _core.air_molar_mass


def _of(name: str, *operands: Any) -> Any:
    return evaluate(_EQUATIONS[name], *operands)


def air_density(pressure: Any, temperature: Any, relative_humidity: Any) -> Any:
    """Of moist air [kg/m³], by CIPM-2007. The humidity runs from 0 to 1."""
    return _of("air_density", pressure, temperature, relative_humidity)


def air_viscosity(temperature: Any) -> Any:
    """The dynamic viscosity [Pa s], by Sutherland's law."""
    return _of("air_viscosity", temperature)


def air_velocity(
    dynamic_pressure: Any,
    atmospheric_pressure: Any,
    temperature: Any,
    relative_humidity: Any,
    *,
    field_factor: Any = 1.0,
    static_depression: Any = 0.0,
    compressibility: Literal["first_order", "isentropic"] = "first_order",
) -> Any:
    """By the pneumometric method (Babin et al. 2018). For a log with wind-off rows, run the job."""
    if (name := f"air_velocity {compressibility}") not in _EQUATIONS:
        raise ValueError("the compressibility is 'first_order' or 'isentropic'")
    ambient = atmospheric_pressure, temperature, relative_humidity
    readings = dynamic_pressure, *ambient, field_factor, static_depression
    found = _of(name, *readings)
    if not drawing.get() and np.size(found):
        rows = [np.broadcast_to(array(x), np.shape(found)) for x in readings]
        flat = [array(each)._flat for each in rows]
        announce(_core.velocity_warnings(flat, compressibility == "isentropic"))
    return found


def dynamic_pressure(density: Any, speed: Any) -> Any:
    """q = ρ V² / 2."""
    return _of("dynamic_pressure", density, speed)


def circle_area(diameter: Any) -> Any:
    """The frontal area of a sphere, or the section of a pipe."""
    return _of("circle_area", diameter)


def force_coefficient(force: Any, dynamic_pressure: Any, area: Any) -> Any:
    """F / (q A): the coefficient of drag, lift or side force."""
    return _of("force_coefficient", force, dynamic_pressure, area)


def moment_coefficient(moment: Any, dynamic_pressure: Any, area: Any, length: Any) -> Any:
    """M / (q A l)."""
    return _of("moment_coefficient", moment, dynamic_pressure, area, length)


def drag_coefficient(drag: Any, density: Any, speed: Any, area: Any) -> Any:
    """F / (ρ V² A / 2)."""
    return _of("drag_coefficient", drag, density, speed, area)


def pressure_coefficient(pressure: Any, free_stream_pressure: Any, dynamic_pressure: Any) -> Any:
    """(p − p∞) / q."""
    return _of("pressure_coefficient", pressure, free_stream_pressure, dynamic_pressure)


def reynolds_number(density: Any, speed: Any, length: Any, viscosity: Any) -> Any:
    """ρ V l / μ."""
    return _of("reynolds_number", density, speed, length, viscosity)


def mach_number(total_pressure: Any, static_pressure: Any) -> Any:
    """Of air that expands isentropically. Both pressures are absolute."""
    return _of("mach_number", total_pressure, static_pressure)


def pitot_mach_number(pitot_pressure: Any, static_pressure: Any) -> Any:
    """Of air at a Pitot tube, below or above Mach 1."""
    return _of("pitot_mach_number", pitot_pressure, static_pressure)


def static_temperature(total_temperature: Any, mach: Any) -> Any:
    """Of air [K]."""
    return _of("static_temperature", total_temperature, mach)


def flow_speed(mach: Any, temperature: Any) -> Any:
    """Of air, from its static temperature."""
    return _of("flow_speed", mach, temperature)


def shock_mach_number(
    spacing: Any, time: Any, temperature: Any, *, gamma: Any = _GAMMA, molar_mass: Any = _MOLAR_MASS
) -> Any:
    """From the shock's transit between two stations, in a perfect gas: by default air."""
    return _of("shock_mach_number", spacing, time, temperature, gamma, molar_mass)


def incident_step(
    mach: Any,
    pressure: Any,
    temperature: Any,
    *,
    gamma: Any = _GAMMA,
    molar_mass: Any = _MOLAR_MASS,
) -> Any:
    """The rise above the fill's pressure behind the incident shock, in a perfect gas."""
    return _of("incident_step", mach, pressure, temperature, gamma, molar_mass)


def reflected_step(
    mach: Any,
    pressure: Any,
    temperature: Any,
    *,
    gamma: Any = _GAMMA,
    molar_mass: Any = _MOLAR_MASS,
) -> Any:
    """The rise above the fill's pressure behind the reflected shock, in a perfect gas."""
    return _of("reflected_step", mach, pressure, temperature, gamma, molar_mass)
