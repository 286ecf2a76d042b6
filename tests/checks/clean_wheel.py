"""The installed wheel corrects a record with NumPy alone, and brings its own libraries."""

from importlib.metadata import distributions
from pathlib import Path

import numpy as np

import aerometry as am

line = am.Line.load("examples/inputs/hemisphere.toml")
tone = np.exp(2j * np.pi * 100 * np.arange(20_000) / 2000)
logged = (tone * line.response(100, check=False).value).real
restored = am.correct(line, logged, 2000, cutoff=300).samples
assert np.abs(restored - tone.real)[5000:6000].max() < 1e-4
assert {each.name for each in distributions()} <= {"aerometry", "numpy", "pip", "setuptools"}
loaded = [each for each in Path("/proc/self/maps").read_text().split() if "libhdf5" in each]
assert loaded and all("site-packages" in each for each in loaded), loaded
