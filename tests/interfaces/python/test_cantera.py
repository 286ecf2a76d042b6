"""Frozen shocks against Cantera's properties and SciPy's roots, on the fits of GRI-Mech 3.0."""

import cantera as ct
import numpy as np
import pytest
from scipy import optimize

import aerometry as am

pytestmark = pytest.mark.filterwarnings("ignore::aerometry.AerometryWarning")


@pytest.fixture(scope="module")
def gas():
    return ct.Solution("gri30.yaml")


@pytest.fixture(scope="module")
def thermo(gas, tmp_path_factory):
    lines = ["THERMO"]
    for kind in gas.species():
        fit = kind.thermo
        middle, *numbers = fit.coeffs
        atoms = "".join(f"{name.upper():2}{count:3.0f}" for name, count in kind.composition.items())
        limits = f"{fit.min_temp:10.2f}{fit.max_temp:10.2f}{middle:8.2f}"
        lines.append(f"{kind.name:24}{atoms:20}G{limits}")
        lines += ["".join(f"{x:15.8E}" for x in numbers[k : k + 5]) for k in (0, 5, 10)]
    path = tmp_path_factory.mktemp("gas") / "therm.dat"
    path.write_text("\n".join([*lines, "END"]))
    return str(path)


def pass_shock(gas, speed_for):
    """Leaves the gas behind the shock. Its speed is a function of the density ratio."""
    p, h, density = gas.P, gas.enthalpy_mass, gas.density

    def miss(ratio):
        w = speed_for(ratio)
        gas.HP = h + w * w * (1 - ratio**2) / 2, p + density * w * w * (1 - ratio)
        return density / gas.density - ratio

    ratio = optimize.brentq(miss, 0.05, 0.6, xtol=1e-12)
    miss(ratio)
    return ratio


@pytest.mark.parametrize("seed", range(25))
def test_a_random_mixture_has_canteras_states(gas, thermo, seed):
    random = np.random.default_rng(seed)
    species = ["CH4", "C2H2", "C2H4", "C3H8", "NH3", "H2", "O2", "CO2", "H2O"]
    names = random.choice(species, 3, replace=False)
    parts = {str(name): random.uniform(0.005, 0.08) for name in names}
    parts[str(random.choice(["AR", "N2"]))] = 1 - sum(parts.values())
    gas.TPX = random.uniform(300, 330), random.uniform(1e3, 5e4), parts
    speed = random.uniform(2.3, 3) * gas.sound_speed
    ours = am.shock_states(
        gas=parts,
        thermo=thermo,
        chemistry="frozen",
        fill_pressure=gas.P,
        fill_temperature=gas.T,
        shock_speed=speed,
    )
    flow = speed * (1 - pass_shock(gas, lambda ratio: speed))
    assert ours["incident_temperature"].value == pytest.approx(gas.T, rel=2e-4)
    assert ours["incident_pressure"].value == pytest.approx(gas.P, rel=2e-4)
    pass_shock(gas, lambda ratio: flow / (1 - ratio))
    assert ours["reflected_temperature"].value == pytest.approx(gas.T, rel=2e-4)
    assert ours["reflected_pressure"].value == pytest.approx(gas.P, rel=2e-4)
