"""Divides each channel of an .npy file by a response, and does no more: divide.py IN OUT."""

import sys

import numpy as np
from scipy import fft

samples = np.load(sys.argv[1])
ratio = fft.rfftfreq(samples.shape[1], 1 / 2500) / 300
spectra = fft.rfft(samples, workers=-1)
spectra /= 1 - ratio**2 + 0.4j * ratio
np.save(sys.argv[2], fft.irfft(spectra, samples.shape[1], workers=-1))
