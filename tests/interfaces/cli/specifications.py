"""The command follows the specifications of HDF5, netCDF, MAT 7.3, xlsx, WAV and LabVIEW.

The files are synthetic, and written by h5py, netCDF4, openpyxl and SciPy where those can.
"""

import csv
import datetime
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import openpyxl
from scipy.io import wavfile

command = sys.argv[1]


def run(*arguments):
    return subprocess.run([command, *arguments], text=True, cwd=folder, capture_output=True)


def check(name, expected, *flags, warning=""):
    """`expected` lists the name, unit, rate and last sample of each channel."""
    done = run("inspect", name, "--csv", "-", *flags)
    rows = csv.DictReader(line for line in done.stdout.splitlines() if line[0] != "#")
    found = [(row["channel"], row["unit"], round(float(row["rate_hz"] or 0), 1), float(row["last"]))
             for row in rows]
    assert found == expected and warning in done.stderr, (name, found, done.stderr)


def hdf5():
    with h5py.File(folder / "run.h5", "w") as file:
        file.attrs["sample_rate"] = "2 kHz"
        for name, values, unit in (("run/p", np.arange(9.0) ** 2, "kPa"),
                                   ("run/e", np.arange(9, dtype=">i2") % 5, np.bytes_("mV"))):
            file.create_dataset(name, data=values, compression="gzip").attrs["units"] = unit
        file["note"] = "text"
    check("run.h5", [("e", "mV", 2000, 3), ("p", "kPa", 2000, 64)])
    check("run.h5", [("p", "kPa", 2000, 64)], "--variables", "/run/p")
    with h5py.File(folder / "rows.h5", "w") as file:
        file["log"] = np.array([(0, 1), (0.5, 4), (1, 9)], [("time", "f8"), ("q", "i4")])
    check("rows.h5", [("q", "", 2, 9)])
    (folder / "cut.h5").write_bytes((folder / "run.h5").read_bytes()[:-500])
    assert run("inspect", "cut.h5").returncode == 1


def netcdf():
    with netCDF4.Dataset(folder / "mast.nc", "w") as file:
        file.createDimension("time", None)
        time = file.createVariable("time", "f8", "time")
        time.units = "milliseconds since 2024-03-01"
        time[:] = 50 * np.arange(6)
        speed = file.createVariable("u", "i2", "time", fill_value=-99)
        speed.setncatts({"units": "m s-1", "scale_factor": 0.25, "add_offset": 10.0})
        speed[:] = np.ma.masked_equal([10, 11, 0, 12, 13, 12.25], 0)
    with netCDF4.Dataset(folder / "valid.nc", "w") as file:
        file.createDimension("sample", 4)
        counts = file.createVariable("n", "i2", "sample")
        counts[:] = [5, 7, -25536, -2]
        counts.setncatts({"_Unsigned": "true", "valid_range": np.array([0, -100], "i2")})
    check("valid.nc", [("n", "", 0, 40000)], "--missing", "interpolate")
    assert "--missing" in run("inspect", "mast.nc").stderr
    check("mast.nc", [("u", "m s-1", 20, 12.25)], "--missing", "interpolate")


def matlab():
    with h5py.File(folder / "order.mat", "w", userblock_size=512) as file:
        struct = file.create_group("s")
        struct.attrs["MATLAB_class"] = np.bytes_("struct")
        fields = np.empty(2, h5py.vlen_dtype("S1"))
        fields[:] = [np.frombuffer(name, "S1") for name in (b"lift", b"alpha")]
        struct.attrs["MATLAB_fields"] = fields
        for name, values in (("lift", [[1.0, 5, 2]]), ("alpha", [[4.0, 0, 8]])):
            struct.create_dataset(name, data=values).attrs["MATLAB_class"] = np.bytes_("double")
    with open(folder / "order.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
    check("order.mat", [("lift", "", 0, 2), ("alpha", "", 0, 8)])


def workbooks():
    book = openpyxl.Workbook()
    for row in (["error", "p_x000A_total"], [0.002, 1.5], [0.003, 3.5], [0.004, 2.5]):
        book.active.append(row)
    for cell in book.active["A"][1:]:
        cell.number_format = "0.0%"
    book.active.row_dimensions[3].hidden = True
    book.save(folder / "shown.xlsx")
    check("shown.xlsx", [("error", "%", 0, 0.4), ("p total", "", 0, 2.5)], warning="hidden")
    book = openpyxl.Workbook()
    book.active.append(["stamp", "p"])
    for i in range(5000):
        book.active.append([0.25 + i / 51200 / datetime.timedelta(1).total_seconds(), i % 7])
        book.active.cell(i + 2, 1).number_format = "hh:mm:ss.000"
    book.save(folder / "fast.xlsx")
    check("fast.xlsx", [("p", "", 51200, 1)])


def recordings():
    wavfile.write(folder / "open.wav", 8000, np.arange(8000, dtype="i2"))
    content = bytearray((folder / "open.wav").read_bytes())
    content[4:8], content[40:44] = (size.to_bytes(4, "little") for size in (2084, 2048))
    (folder / "open.wav").write_bytes(content)
    assert "never closed" in run("inspect", "open.wav").stderr


def labview():
    def write(dimension="Time", starts="0\t0", step="0.001000"):
        (folder / "a.lvm").write_text("\r\n".join([
            "LabVIEW Measurement\t", "Separator\tTab", "X_Columns\tNo", "***End_of_Header***", "",
            "Channels\t2", "Samples\t3\t3", "Y_Unit_Label\tPa\tPa",
            f"X_Dimension\t{dimension}\t{dimension}", f"X0\t{starts}", f"Delta_X\t{step}\t{step}",
            "***End_of_Header***", "X_Value\tp\\2C left\tq\tComment",
            "\t1.5\t2.5", "\t3.5\t1.5", "\t2.5\t4.5", ""]))

    def channels(rate):
        return [("p, left", "Pa", rate, 2.5), ("q", "Pa", rate, 4.5)]

    write()
    check("a.lvm", channels(1000))
    write(step="0.000167")
    check("a.lvm", channels(5988.0), warning="--rate")
    write(dimension="Frequency")
    check("a.lvm", channels(0))
    write(starts="0\t0.5")
    check("a.lvm", channels(1000), warning="X0")


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    for each in (hdf5, netcdf, matlab, workbooks, recordings, labview):
        each()
