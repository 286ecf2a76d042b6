"""am.run gives what the command does, from files and from memory."""

import io
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import tomllib
from pytest import approx

import aerometry as am

pytestmark = pytest.mark.filterwarnings("ignore::aerometry.AerometryWarning")

EXAMPLES = {
    "tube": (["hemisphere.toml"], {"frequencies": [10, 200]}),
    "settle": (["long_line.toml"], {"from": "101 kPa", "to": "90 kPa"}),
    "design": (["restrictor.toml"], {}),
    "inspect": (["bench.csv"], {}),
    "correct": (["hemisphere.toml", "bench.csv"], {"cutoff": 300, "rate": 1000}),
    "response": (["bench.csv"], {"reference": 1, "channel": 2, "rate": 1000}),
    "fit": (["hemisphere.toml", "line_response.csv"], {"free": "radius:2"}),
    "reduce": (["aerofoil.toml", "aerofoil_log.csv"], {}),
    "velocity": (["velocity.toml", "velocity_log.csv"], {}),
    "shock": (["shock.toml"], {}),
    "tunnel": (["t4_shot.toml"], {}),
    "calibrate": (["shots.csv"], {"pressure_column": "pressure", "output_column": "output"}),
    "step": (["step.csv"], {}),
    "sine": (["sine.csv"], {}),
    "blast": (["blast.csv"], {}),
    "heat-flux": (["thin_film.csv"], {"thermal_product": "1700+/-85"}),
    "compensate": (["transducer.toml", "step.csv"], {}),
}


def command(*arguments):
    """The table of the command that the package brings."""
    program = Path(sys.executable).with_name("aerometry")
    done = subprocess.run(
        [program, *map(str, arguments), "--csv", "-"], check=True, capture_output=True
    )
    return read_csv(io.BytesIO(done.stdout))


def read_csv(file):
    return pd.read_csv(file, comment="#")


def in_memory(path):
    return tomllib.loads(path.read_text()) if path.suffix == ".toml" else read_csv(path)


@pytest.mark.parametrize("job", am.jobs())
@pytest.mark.parametrize("form", [Path, in_memory])
def test_a_job_gives_the_commands_table(job, form, inputs):
    names, options = EXAMPLES[job]
    flags = [
        f"--{key.replace('_', '-')}={str(x).strip('[]').replace(' ', '')}"
        for key, x in options.items()
    ]
    expected = command(job, *(inputs / name for name in names), *flags).select_dtypes("number")
    result = am.run(job, *(form(inputs / name) for name in names), **options)
    if (job, form) != ("fit", in_memory):  # whose file states the sensors' errors in its comments
        found = pd.DataFrame(result.table)[expected.columns].dropna(axis=1, how="all")
        assert found.to_numpy(float) == approx(
            expected[found.columns].to_numpy(), rel=1e-9, nan_ok=True
        )
    assert all(np.isfinite(each.u95).all() for each in result.values())
    assert "</html>" in result.report


def test_a_tests_points_share_their_bias():
    settings = {
        "inputs": {"F": {"column": "force", "bias": "0.3 N", "precision": "0.1 N"}},
        "results": {"L": "2 * F"},
        "points": {"by": ["config"]},
    }
    log = {"config": ["clean", "flap"], "force [kN]": np.array([1.0, 1.5])}
    test = am.run("reduce", settings, log)
    gain = test["L"][1] - test.at("L", 0)
    assert (gain.value, gain.bias, gain.precision) == approx((1000, 0, 0.2 * 2**0.5))
    assert list(test.table["config"]) == ["clean", "flap"]


def test_a_record_comes_from_an_array_or_an_index_of_times(inputs, random):
    rig, samples = inputs / "hemisphere.toml", random.normal(size=(4000, 2))
    plain = am.run("correct", rig, samples, rate=2000, cutoff=300)
    times = pd.date_range("2020-01-01", periods=4000, freq="500us", tz="UTC")
    frame = pd.DataFrame(samples, times, ["a [Pa]", "b [Pa]"])
    timed = am.run("correct", settings=rig, data=frame, cutoff=300)
    expected = am.Filter(am.Line.load(rig), 2000, cutoff=300).apply(samples.T)
    assert timed.record["b [Pa]"] == approx(expected.samples[1])
    assert timed["rms"].value == approx(plain["rms"].value)
    with pytest.raises(am.FileError, match="rate="):
        am.run("correct", rig, samples)


def test_saved_results_reach_the_command_with_their_correlation(tmp_path):
    k = am.measure("k", 2.0, bias=0.2)
    am.save_results(tmp_path / "first.json", {"a": 3 * k, "b": k}, {"a": "kPa", "b": "Pa"})
    assert (am.load_results(tmp_path / "first.json")["b"] - k).u95 == 0
    assert command("inspect", tmp_path / "first.json")["u95"].tolist() == approx([0.6, 0.2])
    (tmp_path / "next.toml").write_text("""
        inputs.a = { results = "first.json", name = "a" }
        inputs.b = { results = "first.json", name = "b" }
        results.ratio = "a / b" """)
    row = command("reduce", tmp_path / "next.toml").iloc[0]
    assert (row["ratio"], row["ratio_u95"]) == approx((3000, 0), abs=1e-9)


def test_errors_are_typed_and_files_are_whole(inputs, tmp_path):
    with pytest.raises(am.InputError, match="there is no job"):
        am.run("tubing")
    with pytest.raises(am.InputError, match="--cutof"):
        am.run("tube", inputs / "hemisphere.toml", cutof=3)
    with pytest.raises(am.FileError, match="'b' has 1 rows"):
        am.run("inspect", {"a": [1, 2], "b": [1]})
    with pytest.raises(am.FileError):
        am.run("tube", tmp_path / "none.toml", html=tmp_path / "report.html")
    assert list(tmp_path.iterdir()) == []
    result = am.run("tube", inputs / "hemisphere.toml", html=tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text() == result.report


def test_a_long_job_lets_threads_run_and_stops_on_ctrl_c(inputs):
    # Uninterrupted, these trials take many minutes. The timer can only fire without the GIL.
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        am.run("tunnel", inputs / "t4_shot.toml", monte_carlo=10**6)


@pytest.mark.parametrize("header", [0, [0, 1]])
def test_a_frame_with_text_is_read_as_its_file_would_be(header):
    text = "drag,day,\n(kN),,\n1,2026-01-02,\nOVER,,\n3,2026-01-03,\n4,2026-01-03,\n"
    settings = {"inputs": {"F": {"column": "drag", "bias": "1 N"}}, "results": {"load": "F"}}
    with pytest.warns(am.AerometryWarning):
        found = am.run("reduce", settings, pd.read_csv(io.StringIO(text), header=header))
    assert found["load"].value == approx([1e3, 3e3, 4e3])


def test_a_calibration_and_a_traverse_come_from_frames():
    speeds = np.linspace(2, 20, 10)
    points = pd.DataFrame({"E [V]": np.sqrt(1.6 + 0.8 * speeds**0.45), "U [m/s]": speeds})
    reference = {"column": "U", "bias": "1 %"}
    settings = {
        "inputs": {"E": {"column": "E", "bias": "1 uV"}, "y": {"column": "y"}},
        "calibrations": {"wire": {"file": points, "x": "E", "y": reference, "model": "king"}},
        "integrals": {"flux": {"of": "wire(E)", "against": "y"}},
    }
    flux = am.run("reduce", settings, points.assign(**{"y [m]": speeds / 10}))["flux"]
    assert (flux.value, flux.u95) == approx((19.8, 0.198), rel=1e-4)
