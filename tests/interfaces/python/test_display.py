"""pandas, Jupyter and Matplotlib, and the Python of the manual."""

import re
import shutil

import matplotlib
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from pytest import approx

import aerometry as am

matplotlib.use("agg")


@pytest.fixture
def frame():
    rows = am.measure("p", [1.0, 1.0, 3.0, 3.0], bias=0.3, precision=0.2)
    return pd.DataFrame({"point": [1, 1, 2, 2], "p": rows.to_series(None)})


def test_a_column_is_summed_averaged_and_grouped(frame):
    assert (frame["p"].sum().bias, frame["p"].sum().precision) == approx((1.2, 0.4))
    assert frame["p"][:2].mean().precision == approx(0.2 / 2**0.5)
    means = frame.groupby("point")["p"].mean()
    assert (means[2] - means[1]).u95 == approx(0.2)
    assert frame.groupby("p")["point"].sum().tolist() == [2, 4]
    assert "3.00 ± 0.36" in str(frame)


def test_arithmetic_keeps_the_index_and_the_gaps(frame):
    gain = am.measure("gain", 2.0, bias=0.2)
    frame["q"] = frame["point"] * gain / np.sqrt(frame["p"]) / gain
    assert am.sensitivity(am.array(frame["q"]), gain) == approx(0, abs=1e-15)
    change = frame["p"] - frame["p"].shift()
    assert change.isna().tolist() == [True, False, False, False]
    assert am.array(change.dropna()).u95 == approx(0.2 * 2**0.5)
    assert len(pd.concat([frame, frame]).query("p > 2")) == 4
    with pytest.raises(TypeError):
        frame["p"].astype(float)


def test_a_users_text_stays_text_in_jupyter():
    markup = "<img src=x onerror=alert(1)>"
    page = am.budget(am.measure(markup, 1, bias=1))._repr_html_()
    assert "<svg" in page and "<img" not in page and "&lt;img" in page
    assert "<img" not in am.run("inspect", {markup: [1.0, 2.0, 4.0]})._repr_html_()


def test_a_plot_has_its_band():
    axes = am.plot([0, 1], am.measure("y", [1, 2], bias=0.5))
    heights = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert (heights.min(), heights.max()) == (0.5, 2.5)


@pytest.mark.filterwarnings("ignore::aerometry.AerometryWarning")
@pytest.mark.parametrize(
    "page", ["README.md", "docs/library/python.md", "docs/tutorials/budget-python.md"]
)
def test_the_manuals_code_runs_and_prints_what_it_says(page, inputs, tmp_path, monkeypatch, capsys):
    shutil.copytree(inputs, tmp_path / "examples" / "inputs")
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    exec(code, {})
    printed = capsys.readouterr().out
    claims = re.findall(r"^print\(.*# (.* ± .*)$", code, re.MULTILINE)
    for shown in re.findall(r"```text\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
        claims += shown.splitlines()
    assert claims and all(each in printed for each in claims), printed


def test_a_report_keeps_its_links_in_its_frame_and_its_summary_outside():
    frame, outside = am.run("inspect", {"lift": [1.0, 2.0, 4.0]})._repr_html_().split("</iframe>")
    assert "&lt;base href=&quot;about:srcdoc&quot;&gt;" in frame
    assert "lift" in outside
