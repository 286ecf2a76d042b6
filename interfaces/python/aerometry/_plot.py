"""Draws results with Matplotlib, which is needed only here."""

from typing import Any

import numpy as np

from aerometry._array import array


def plot(x: Any, y: Any = None, *, ax: Any = None, **style: Any) -> Any:
    """Plots y against x, or x against its index, with its 95 % band. Returns the axes.

    If x is uncertain too, both get error bars. The keywords go to Matplotlib.
    """
    import matplotlib.pyplot as plt

    along = array(x if y is None else y)
    across = array(np.arange(along.size) if y is None else x)
    if along.ndim != 1 or along.shape != across.shape:
        raise ValueError("x and y must have one dimension, and be equally long")
    ax = plt.gca() if ax is None else ax
    centre, limit = along.value, along.u95
    if across.u95.any():
        ax.errorbar(across.value, centre, limit, across.u95, **{"fmt": "o", "ms": 3, **style})
    else:
        (line,) = ax.plot(across.value, centre, **style)
        band = {"color": line.get_color(), "alpha": 0.25, "linewidth": 0}
        ax.fill_between(across.value, centre - limit, centre + limit, **band)
    return ax
