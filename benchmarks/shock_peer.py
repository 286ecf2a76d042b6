"""A synthetic campaign of frozen shocks in methane, oxygen and argon, by Cantera's properties."""

from pathlib import Path
from typing import Any

import cantera as ct
import numpy as np
import peers

LIMITS = np.array([30, 1, 4, 2e-4, 2e-4])  # of p1, T1, the speed, and the two fractions


def shots(count: int) -> Any:
    return np.linspace([4e3, 300, 950, 0.005, 0.01], [9e3, 305, 750, 0.02, 0.05], count)


def write_inputs(folder: Path, rows: Any) -> list[Path]:
    np.savetxt(folder / "fuel.csv", rows, delimiter=",", comments="",
               header="p1 [Pa],T1 [K],Us [m/s],CH4,O2")
    (folder / "fuel.toml").write_text("""
        chemistry = "frozen"
        fill_pressure = { column = "p1", bias = "30 Pa" }
        fill_temperature = { column = "T1", bias = "1 K" }
        shock_speed = { column = "Us", bias = "4 m/s" }
        gas.CH4 = { column = "CH4", bias = 2e-4 }
        gas.O2 = { column = "O2", bias = 2e-4 }
        gas.Ar = "balance"
        """)
    return [folder / "fuel.toml", folder / "fuel.csv"]


def reflected_state(gas: Any, shot: Any) -> Any:
    """T5 and p5, by iterating on the density ratio of each shock."""
    p1, t1, speed, methane, oxygen = shot
    gas.TPX = t1, p1, {"CH4": methane, "O2": oxygen, "AR": 1 - methane - oxygen}
    flow = 0.0
    for reflects in (False, True):
        p, h, density = gas.P, gas.enthalpy_mass, gas.density
        ratio, last = 0.3, 0.0
        while abs(ratio - last) > 1e-9:
            w = flow / (1 - ratio) if reflects else speed
            gas.HP = h + w * w * (1 - ratio**2) / 2, p + density * w * w * (1 - ratio)
            ratio, last = density / gas.density, ratio
        flow = speed * (1 - ratio)
    return np.array([gas.T, gas.P])


def cantera_campaign(rows: Any, lean: bool) -> peers.Job:
    """One further solve for each input. The job returns the last shot's U95 of T5."""
    gas = ct.Solution("gri30.yaml")
    if lean:
        gas = ct.Solution(thermo="ideal-gas", species=[gas.species(k) for k in ("CH4", "O2", "AR")])

    def job() -> float:
        for shot in rows:
            centre = reflected_state(gas, shot)
            changes = [10 * (reflected_state(gas, shot + step / 10) - centre)
                       for step in np.diag(LIMITS)]
            limits = np.linalg.norm(changes, axis=0)
        return float(limits[0])

    return job
