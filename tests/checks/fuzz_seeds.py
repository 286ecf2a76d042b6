"""Writes a small file of each kind that fuzz_reader.cpp parses. Usage: fuzz_seeds.py FOLDER"""

import datetime
import io
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
from scipy.io import savemat

corpus = Path(sys.argv[1])
inputs = Path(__file__).parents[2] / "examples" / "inputs"


def unpacked(archive: io.BytesIO) -> bytes:
    with zipfile.ZipFile(archive) as parts:
        return b"ZIP\n" + b"".join(
            name.encode() + b"\n" + parts.read(name) + b"\f" for name in parts.namelist()
            if not any(word in name for word in ("theme", "docProps", "Content")))


def workbook() -> bytes:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for row in (["rate", 20, "Hz"], [], ["when", "p (Pa)"], [None, "a", "b"],
                *([datetime.datetime(2024, 3, 1, 12, 0, i), i / 8, "1,5"] for i in range(3)),
                [], ["=1+1"]):
        sheet.append(row)
    sheet.merge_cells("B3:C3")
    saved = io.BytesIO()
    book.save(saved)
    return unpacked(saved)


arrays = {"p": np.eye(3, 2), "t": np.arange(3), "fs": 5, "note": "x"}
for packing in (False, True):
    savemat(corpus / f"{packing}.mat", {"run": arrays, "cells": np.array([[1, 2], "a"], object)},
            do_compression=packing)
savemat(corpus / "4.mat", arrays, format="4")
np.save(corpus / "array.npy", arrays["p"])
npz = io.BytesIO()
np.savez(npz, **arrays)
segment = ("Channels\t1\nY_Unit_Label\tV\nX0\t0\nDelta_X\t1\n***End_of_Header***\nX_Value\ta\n"
           "\t1\n\t2\n")
seeds = {
    "npz": unpacked(npz),
    "xlsx": workbook(),
    "labview": f"LabVIEW Measurement\n{segment}{segment}".encode(),
    "labelled": b"Name,a,b\nVUnit,V,V\nSampleRate,5,5\n,1,2\n,3,4\n",
    "grouped": b"time,L,,D\n,m,s,m\ns,N,N,/\n0,1 N,2,3,V\n1,2 kN,3,4,mV\n",
    "quantity": b"@q1.234(5)e-3",
    "results": b'@j{"format":"aerometry results","version":1,"results":{},"checksum":0}',
    "response": b"@hf (Hz),gain (dB),phase_deg,u95\n1,0,0,1\n2,-1,-9,1\n3,-3,-40,1\n",
    "expression": "@emax(-α^2, 3 [mm] / sqrt(b)) * mach_number(p, q) - atan2(1e-3, pi)".encode(),
    "sphere": b"@t" + (inputs / "sphere.toml").read_bytes(),
    "test": b"""@tpoints = { by = "a", tolerance = "1 deg" }
inputs = { a = { column = "a" }, q = { column = "q", bias = "1 %" } }
surface = { columns = "p*", x = [1, 0.4, 0, 0.4, 0.9], y = [0, 0.1, 0, -0.1, 0], \
dynamic_pressure = "q", angle_of_attack = "a" }
wake = { columns = "p1..p5", y = [1, 2, 3, 4, 5], dynamic_pressure = "q", chord = 1 }
balance = { columns = ["p1", "p2"], loads = ["A", "B"], axes = ["X", "-Z"], pitch = "a", \
zero = { point = 1 }, calibration = { form = "iterative", matrix = [[1, 0], [0, 1]] } }
walls = { height = 4, chord = 1, shape_factor = 0.2 }
differences.d = { of = "cl", baseline = { point = 2 } }
slopes.s = { of = "A", against = "a" }
\fa (deg),q (Pa),p1,p2,p3,p4,p5
0,9,9,9,5,9,9\n2,9,9,9,4,9,9\n2,8,9,9,5,9,9\n4,9,8,8,5,8,8\n6,9,7,7,5,7,7\n""",
    "chemkin": b"@s" + (inputs / "therm.dat").read_bytes(),
    "cea": b"@s" + (inputs.parent.parent / "tests" / "data" / "thermo.inp").read_bytes(),
    "rig": b"@r" + (inputs / "hemisphere.toml").read_bytes(),
}
for name, content in seeds.items():
    (corpus / name).write_bytes(content)
