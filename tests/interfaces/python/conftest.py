from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def inputs():
    return ROOT / "examples" / "inputs"


@pytest.fixture
def random():
    return np.random.default_rng(7)
