"""The command reads what openpyxl, SciPy, NumPy and h5py write; openpyxl reads its workbooks."""

import csv
import datetime
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import h5py
import numpy as np
import openpyxl
from scipy import io
from scipy.io import wavfile

command, rig = sys.argv[1:]


def run(*arguments, **options):
    return subprocess.run([command, *arguments], text=True, cwd=folder,
                          **(options or {"capture_output": True}))


def check(name, expected, *flags):
    """`expected` lists the name, rate and last sample of each channel."""
    done = run("inspect", name, "--csv", "-", *flags)
    rows = csv.DictReader(line for line in done.stdout.splitlines() if line[0] != "#")
    found = [(row["channel"], float(row["rate_hz"] or 0), float(row["last"])) for row in rows]
    assert found == expected, (name, found, done.stderr)


def workbooks():
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Run 2")
    sheet.append(["Tunnel log"])
    sheet.append(["stamp", "p (Pa)", "=not a formula"])
    sheet["C2"].data_type = "s"
    for i in range(50):
        sheet.append([datetime.datetime(2024, 3, 1, 12) + datetime.timedelta(seconds=i / 20),
                      i / 8, -i])
    book.save(folder / "log.xlsx")
    check("log.xlsx", [("p", 20, 6.125), ("'=not a formula", 20, -49)])
    run("inspect", "log.xlsx", "--xlsx", "out.xlsx").check_returncode()
    cell = openpyxl.load_workbook(folder / "out.xlsx")["table"]["A3"]
    assert (cell.value, cell.data_type) == ("=not a formula", "s")
    run("tube", rig, "--frequencies", "250", "--monte-carlo", "1e2", "--xlsx",
        "out.xlsx").check_returncode()
    written = openpyxl.load_workbook(folder / "out.xlsx")
    assert np.isclose(written["table"]["D2"].value, 0.8962343, rtol=1e-6)
    assert written["budget 1"]["A1"].value == "input"
    with zipfile.ZipFile(folder / "log.xlsx") as source, \
            zipfile.ZipFile(folder / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as bomb:
        for part in source.namelist():
            bomb.writestr(part, b" " * 140_000_000 if "sheet1" in part else source.read(part))
    assert "more than the limit" in run("inspect", "bomb.xlsx").stderr


def arrays():
    p = np.arange(12.0).reshape(6, 2) ** 2
    both = [("p 1", 500, 100), ("p 2", 500, 121)]
    space = {"p": p, "means": p.mean(axis=0), "Freq_samp": 500, "note": "text"}
    for options in ({"format": "4"}, {"do_compression": True}):
        io.savemat(folder / "space.mat", space, **options)
        check("space.mat", both)
    io.savemat(folder / "runs.mat", {"a": {"p": p[:, 0], "fs": 1}, "b": {"p": p, "dt_ms": 2}})
    check("runs.mat", both, "--variables", "b")
    assert "different rates" in run("inspect", "runs.mat").stderr
    points = np.array([(2, 0.25), (0, 0.5), (7, 1.0)], [("alpha", "O"), ("L", "O")])
    io.savemat(folder / "points.mat", {"s": points, "dT": 2.5})
    check("points.mat", [("alpha", 0, 7), ("L", 0, 1)])
    np.savez_compressed(folder / "space.npz", **space)
    check("space.npz", both)
    with h5py.File(folder / "new.mat", "w", userblock_size=512) as file:
        file.create_group("run").attrs["MATLAB_class"] = np.bytes_("struct")
        for name, value, kind in (("run/p", p.T, "double"), ("run/fs", [[500.0]], "double"),
                                  ("label", np.ones((1, 6), "u4"), "string")):
            file.create_dataset(name, data=value).attrs["MATLAB_class"] = np.bytes_(kind)
        file.create_group("f").attrs["MATLAB_class"] = np.bytes_("function_handle")
        file.create_dataset("cells", data=[[file["label"].ref]], dtype=h5py.ref_dtype)
    with open(folder / "new.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
    check("new.mat", both)


def recordings():
    wavfile.write(folder / "mic.wav", 8000, np.array([[0, 0], [16384, -8192]] * 50, "i2"))
    check("mic.wav", [("channel 1", 8000, 0.5), ("channel 2", 8000, -0.25)])
    (folder / "cut.wav").write_bytes((folder / "mic.wav").read_bytes()[:-40])
    assert "cut short" in run("inspect", "cut.wav").stderr


def standard_output():
    (folder / "log").write_text("earlier\n")
    with open(folder / "log", "a") as log:
        run("tube", rig, "--frequencies", "250", "--csv", "/dev/stdout", stdout=log)
    text = (folder / "log").read_text()
    assert text.startswith("earlier\n# aerometry") and text.splitlines()[-1].startswith("250,")


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    workbooks()
    arrays()
    recordings()
    standard_output()
