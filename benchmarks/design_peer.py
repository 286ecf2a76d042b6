"""Seeded problems of line design, as rig files and for SciPy's differential evolution."""

import random
from dataclasses import dataclass
from typing import Any

import numpy as np
import peers
from scipy import optimize, special

STOCK = [0.15e-3, 0.2e-3, 0.25e-3, 0.3e-3, 0.4e-3, 0.5e-3, 0.685e-3, 0.75e-3, 1e-3]
AMBIENT = [101325.0, 293.15]


@dataclass
class Size:
    """A range, or stock sizes of which there may be only one. In SI."""
    values: list[float]
    is_range: bool = False

    def toml(self) -> str:
        return f"{{ {'between' if self.is_range else 'one_of'} = {self.values} }}"


@dataclass
class Problem:
    """Every length is free, from a fiftieth of the total. The volume is at the transducer."""
    flat_to: float
    total_length: float
    radii: list[Size]
    volume: Size

    def toml(self) -> str:
        length = Size([self.total_length / 50, self.total_length], True).toml()
        return (f"[design]\nflat_to = {self.flat_to}\ntotal_length = {self.total_length}\n"
                f"[ambient]\npressure = {AMBIENT[0]}\ntemperature = {AMBIENT[1]}\n"
                + "".join(f"[[tube]]\nlength = {length}\nradius = {radius.toml()}\n"
                          for radius in self.radii) + f"volume = {self.volume.toml()}\n")

    def flatness(self, lengths: list[float], radii: list[float], volume: float,
                 points: int = 4000) -> float:
        frequencies = np.linspace(0, self.flat_to, points + 1)[1:]
        response = peers.line_response(frequencies, lengths + radii + AMBIENT, np, special.jve,
                                       volume)
        return float(np.max(abs(abs(response) - 1)))

    def by_scipy(self) -> float:
        """SciPy's defaults, on 100 frequencies. Each length takes a share of what is left."""
        sizes = [*self.radii, self.volume]
        free = [each for each in sizes if len(each.values) > 1]
        shares = len(self.radii) - 1

        def flatness(genes: Any, points: int = 100) -> float:
            shortest = self.total_length / 50
            left = self.total_length - len(self.radii) * shortest
            lengths = []
            for share in [*genes[:shares], 1]:
                lengths.append(shortest + share * left)
                left *= 1 - share
            rest = iter(genes[shares:])
            *radii, volume = [each.values[0] if len(each.values) == 1 else next(rest)
                              if each.is_range else each.values[round(next(rest))]
                              for each in sizes]
            return self.flatness(lengths, radii, volume, points)

        bounds = [[0.0, 1.0]] * shares + [
            each.values if each.is_range else [0, len(each.values) - 1] for each in free]
        whole = [False] * shares + [not each.is_range for each in free]
        found = optimize.differential_evolution(flatness, bounds, integrality=whole, seed=1)
        return flatness(found.x, 4000)


def problems(count: int) -> list[Problem]:
    """A restrictor in 500 mm of tube, and then lines of 2 to 4 tubes."""
    draw = random.Random(1)

    def radius(is_restrictor: bool) -> Size:
        return draw.choice([Size([draw.choice(STOCK[1:5] if is_restrictor else STOCK[5:])]),
                            Size([0.1e-3, 1e-3], True),
                            Size(sorted(draw.sample(STOCK, draw.randint(2, 6))))])

    found = [Problem(200, 0.5, [Size([0.75e-3]), Size([0.25e-3]), Size([0.75e-3])], Size([1e-7]))]
    while len(found) < count:
        length = draw.choice([0.2, 0.3, 0.5, 0.8, 1, 1.5, 2])
        volume = draw.choice([Size([3e-9]), Size([2e-8]), Size([1e-7]), Size([1e-8, 5e-7], True)])
        found.append(Problem(round(draw.uniform(40, 250) / length), length,
                             [radius(j % 2 == 1) for j in range(draw.choice([2, 3, 3, 4]))],
                             volume))
    return found
