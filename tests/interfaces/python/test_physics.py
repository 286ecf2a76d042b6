"""The physics as functions, against closed forms."""

import copy

import numpy as np
import pytest
from pytest import approx

import aerometry as am


@pytest.fixture
def line():
    tube = am.Tube(length=1.0, radius=am.measure("R", 0.5e-3, bias=am.percent(1)))
    return am.Line([tube], pressure=101325, temperature=288.15)


def test_a_line_lags_as_poiseuille_says(line):
    phase = line.response([0.05]).phase[0]
    assert phase.value == approx(-2 * np.pi * 0.05 * 4 * 1.7894e-5 / (0.25e-6 * 101325), rel=1e-3)
    assert phase.u95 == approx(-0.02 * phase.value, rel=1e-3)


def test_a_tone_is_restored_whole_and_streamed(line):
    turn = np.exp(2j * np.pi * 60 * np.arange(20_000) / 2000)
    response = line.response(60)
    through = np.ascontiguousarray((turn * response.value).imag)
    design, out = am.Filter(line, 2000, cutoff=200), np.empty(20_000)
    whole = design.apply(through, out)
    assert whole.samples is out and out[5000:6000] == approx(turn.imag[5000:6000], abs=1e-4)
    assert whole.rms.bias / whole.rms.value == approx(
        response.amplitude.u95 / response.amplitude.value, rel=0.02
    )
    stream = design.stream()
    parts = [stream.push(block) for block in np.split(through, 40)]
    assert np.concatenate([*parts, stream.finish()]) == approx(out, abs=1e-12)
    assert design.apply(np.stack([through, 2 * through])).samples[1] == approx(2 * out)
    with pytest.raises(am.InputError, match="overlap"):
        design.apply(through, through)
    with pytest.raises(ValueError, match="channels × samples"):
        design.apply(np.ones((100, 2)))


def test_velocity_follows_bernoulli():
    # Dry air at 20 °C has 1.2046 kg/m³ (CIPM-2007).
    speed = am.air_velocity(am.measure("dp", [20, 50], bias=am.percent(2)), 101325, 293.15, 0)
    assert speed.value == approx(np.sqrt(np.array([40, 100]) / 1.2046), rel=2e-4)
    assert speed.u95 == approx(0.01 * speed.value, rel=1e-3)
    assert am.air_density(101325, 293.15, 0) == approx(1.2046, rel=1e-4)
    with pytest.raises(am.InputError, match="°C"):
        am.air_density(101325, 20, 0)


def test_shocks_follow_naca_1135():
    # At Mach 2, p2 / p1 is 4.5, p5 / p1 is 15, and a Pitot tube reads 5.640 p1.
    assert am.incident_step(2, 1e4, 295) == approx(3.5e4)
    assert am.reflected_step(2, 1e4, 295) == approx(14e4)
    assert am.pitot_mach_number(5.640, 1) == approx(2, rel=1e-4)


def test_a_shock_in_argon_stays_correlated_with_its_inputs():
    fill = am.measure("p1", 1e4, bias=100)
    speed = am.measure("Us", 2 * (5 / 3 * 8.314462 * 300 / 0.039948) ** 0.5, bias=5)
    states = am.shock_states(
        gas="argon", fill_pressure=fill, fill_temperature=300, shock_speed=speed
    )
    # For γ = 5/3, p2 / p1 = (5 M² − 1) / 4, which does not depend on the fill.
    ratio = states["incident_pressure"] / fill
    assert ratio.value == approx(4.75, rel=1e-4)
    assert am.sensitivity(ratio, fill) == approx(0, abs=1e-9)
    assert am.sensitivity(ratio, speed) == approx(10 / speed.value, rel=1e-4)


def test_the_velocity_warns_beyond_its_equation():
    with pytest.warns(am.AerometryWarning):
        am.air_velocity(am.measure("dp", 5e4, bias=1), 101325, 293, 0.4)


def test_a_network_meets_a_separate_computation_and_survives_a_pickle():
    side = [am.Tube(length=0.2, radius=5e-4)]
    tubes = [
        am.Tube(length=0.3, radius=5e-4, branches=[side]),
        am.Tube(length=0.4, radius=5e-4, volume=5e-8),
    ]
    line = am.Line(tubes, pressure=101325, temperature=293.15)
    assert line.response([400]).value[0] == approx(0.2315627483925989 + 0.1188981389043343j)
    ended = am.Line(tubes, pressure=101325, temperature=293.15, end_corrections=True)
    first, second = (x.response([100]).amplitude[0] for x in (ended, copy.deepcopy(ended)))
    assert first.u95 > 0
    assert (first - second).u95 == approx(0, abs=1e-15)


def test_a_dive_is_restored_by_the_slow_correction_alone():
    tube = am.Tube(length=10, radius=5e-4, volume=2e-6)
    line = am.Line([tube], pressure=101325, temperature=293.15)
    assert line.settling_time(101325, 101225, 1).value == approx(1.73604, rel=1e-3)
    tap = 101325 - 2250 * np.clip(np.arange(3000) / 50 - 5, 0, 40)
    read = line.slow_response(tap, 50)
    assert line.slow_correction(read, 50, gauge=False).value[2150] == approx(15825, rel=0.005)
    with pytest.warns(am.AerometryWarning) as doubts:
        am.correct(line, read, 50)
    assert any("lag goes as" in str(each.message) for each in doubts)
