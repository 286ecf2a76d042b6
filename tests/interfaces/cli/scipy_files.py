"""SciPy and NumPy open what the command writes, and the command opens what they write."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import io

command, rig = sys.argv[1:]


def run(*arguments):
    return subprocess.run([command, *arguments], capture_output=True, text=True, cwd=folder)


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    run("tube", rig, "--frequencies", "250,1000", "--mat", "line.mat").check_returncode()
    line = io.loadmat(folder / "line.mat")
    assert np.allclose(abs(line["H"]).ravel(), [0.8962343, 0.7399804], rtol=1e-6)
    assert np.allclose(line["phase_deg"].ravel(), [-167.1317, -618.5495], rtol=1e-6)

    tone = np.sin(2 * np.pi * 250 * np.arange(5000) / 2500)
    record = np.stack([tone, 2 * tone], axis=1)
    io.savemat(folder / "in.mat", {"p": record, "fs": 2500}, do_compression=True)
    np.save(folder / "in.npy", record.astype(np.float32))
    run("correct", rig, "in.mat", "--out", "out.mat").check_returncode()
    run("correct", rig, "in.npy", "--rate", "2500", "--out", "out.npy").check_returncode()
    expected = 2 / np.sqrt(2) / 0.8962343
    assert np.isclose(io.loadmat(folder / "out.mat")["p_2"][1000:4000].std(), expected, rtol=1e-5)
    assert np.isclose(np.load(folder / "out.npy")[1000:4000, 1].std(), expected, rtol=1e-5)

    (folder / "cut.mat").write_bytes((folder / "out.mat").read_bytes()[:-800])
    assert "cut short" in run("inspect", "cut.mat").stderr
