"""Section types, and a blade's walls as thicknesses in each bay."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Flags, Floats
from ..materials.material import Material
from .planform import POSITIONS

BAYS = np.delete(POSITIONS, -2)  # their ends, along the span
NOSE, TAIL = 0.04, 0.92  # shares of the chord: before and behind these there is no room for a core
BIAS, AXIAL, CORE = range(3)  # the parts of a wall: its ±45° plies, its 0° plies and its core
THICKEST_CORE, THICKEST_WALL = 0.12, 0.35  # over the section's depth


@dataclass(frozen=True)
class SectionWall:
    """A strip of both skins between two shares of the chord, or a web at one. The `spar` carries flapwise bending."""

    name: str
    start: float
    end: float
    spar: bool = False
    cored: bool = True

    @property
    def is_web(self) -> bool:
        return self.start == self.end


@dataclass(frozen=True)
class SectionLayout:
    """Webs and the spar's extent are in shares of the chord. A `solid` spar has no core."""

    webs: tuple[float, ...]
    spar: tuple[float, float] = (0.0, 1.0)
    solid: bool = False

    @cached_property
    def walls(self) -> tuple[SectionWall, ...]:
        """The skin from the nose to the tail, then the webs."""
        walls = []
        for number, (start, end) in enumerate(pairwise([0.0, NOSE, *self.webs, TAIL, 1.0])):
            spar = self.spar[0] <= start and end <= self.spar[1]
            edge = {0.0: "nose", TAIL: "tail"}.get(start)
            is_cap = spar and self.solid
            name = edge or ("cap" if is_cap else f"panel {number}")
            walls.append(SectionWall(name, start, end, spar, cored=not edge and not is_cap))
        return (*walls, *(SectionWall(f"web {number}", at, at) for number, at in enumerate(self.webs, 1)))

    def flags(self, key: str) -> Flags:
        return np.array([getattr(wall, key) for wall in self.walls])


LAYOUTS = {
    "shell": SectionLayout(()),
    "one_web": SectionLayout((0.3,)),
    "two_webs": SectionLayout((0.2, 0.5)),
    "three_webs": SectionLayout((0.15, 0.35, 0.6)),
    "box": SectionLayout((0.2, 0.45), (0.2, 0.45), solid=True),
    "d_spar": SectionLayout((0.4,), (0.0, 0.4)),
}
ROOT = SectionWall("root", 0.0, 1.0, spar=True, cored=False)


@dataclass(frozen=True)
class Stock:
    """The material of each part of a wall, and the thickness of one ply."""

    bias: Material
    axial: Material
    core: Material
    ply: float

    @property
    def steps(self) -> Floats:
        """What each part grows by, for the laminate to stay balanced and symmetric."""
        return np.array([4 * self.ply, 2 * self.ply, min(4 * self.ply, 1e-3)])

    def whole(self, thickness: Floats) -> Floats:
        """Thicknesses that end in parts, in m, rounded up to whole steps."""
        return np.ceil((thickness / self.steps - 1e-6).clip(0)) * self.steps


@dataclass(frozen=True)
class WallPlan:
    """`thickness` is bays x walls x parts. The first bay is the root: one laminate all round, its first wall's."""

    layout: SectionLayout
    stock: Stock
    thickness: Floats

    def of_bay(self, bay: int) -> tuple[SectionWall, ...]:
        return self.layout.walls if bay else (ROOT,)

    @cached_property
    def places(self) -> dict[str, tuple[int, int]]:
        """The bay and the wall of each zone, by its name."""
        return {
            f"bay {bay} {wall.name}" if bay else wall.name: (bay, index)
            for bay in range(len(BAYS) - 1)
            for index, wall in enumerate(self.of_bay(bay))
        }

    def entries(self, length: float) -> dict[str, Any]:
        """The zones and webs of a blade file."""
        spans, zones = np.round(BAYS * length, 6).tolist(), []
        for name, (bay, index) in self.places.items():
            wall = self.of_bay(bay)[index]
            where = {"web": wall.name} if wall.is_web else {"chord": [wall.start, wall.end]}
            zones.append({"name": name, "span": spans[bay : bay + 2], **where, "layup": self.layup(bay, index)})
        webs = [{"name": wall.name, "chord": wall.start} for wall in self.layout.walls if wall.is_web]
        return {"ply": self.stock.bias.name, "zones": zones} | ({"webs": webs} if webs else {})

    def layup(self, bay: int, wall: int) -> str:
        bias, axial, core = 1e3 * self.thickness[bay, wall]
        half = [f"±45:{bias / 4:.5g}mm"]
        if axial:
            half.append(f"{self.stock.axial.name}:{axial / 2:.5g}mm")
        if core:
            half.append(f"{self.stock.core.name}:{core / 2:.5g}mm")
        return f"[{'/'.join(half)}]s"
