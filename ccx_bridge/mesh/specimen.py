"""Solid meshes of fracture specimens, with their supports and their unit load.

x runs along the specimen from the load line or the first support, y across it, and z up from the crack plane.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal

import numpy as np

from ..arrays import Flags, Floats, midpoints
from ..materials.elasticity import Blend, blended
from ..materials.interface import InterfaceEntry, Spring
from .solid import SolidMesh, block, with_cohesive

Kind = Literal["dcb", "enf", "mmb", "slb", "lap_joint"]
GRADING = 1.35  # from one element's length to the next
TOP_FACE = 1
ADHESIVE = "adhesive"


@dataclass(frozen=True, eq=False)
class Lamina:
    """A ply, an adhesive or a core, with its stiffness in the specimen's axes. Sheets of one `part` may be blended."""

    part: str
    stiffness: Floats
    thickness: float


@dataclass(frozen=True)
class Specimen:
    """Each arm lists its sheets from the crack plane outwards. A lap joint's `crack` is at each end of its bond."""

    kind: Kind
    upper: tuple[Lamina, ...]
    lower: tuple[Lamina, ...]
    interface: InterfaceEntry
    length: float
    width: float
    crack: float
    span: float = 0.0
    lever: float = 0.0
    overlap: float = 0.0

    @property
    def arms(self) -> tuple[float, float]:
        return sum(sheet.thickness for sheet in self.upper), sum(sheet.thickness for sheet in self.lower)

    @property
    def ligament(self) -> float:
        """How far the crack can grow: to the end, to the far support, or until a lap joint's cracks meet."""
        return {"dcb": self.length, "lap_joint": self.overlap / 2}.get(self.kind, self.span) - self.crack

    def depth(self, x: Floats) -> Floats:
        """The length of the crack that has its tip at x."""
        return self.overlap / 2 - np.abs(x - self.length / 2) if self.kind == "lap_joint" else x

    def process_zone(self, spring: Spring, shear: bool = False) -> float:
        """Roughly, in mode I or II: Hillerborg's length, or that of slender arms if it is shorter (Yang and Cox)."""
        compliances = [np.diag(np.linalg.inv(arm[0].stiffness)) for arm in (self.upper, self.lower)]
        along, _, across, _, sliding, _ = 1 / np.mean(compliances, axis=0)
        energy = (spring.shear_toughness if shear else spring.GIc) / spring.strengths[shear] ** 2
        stiffest = max(1 / np.linalg.inv(sheet.stiffness)[0, 0] for sheet in (*self.upper, *self.lower))
        if shear:
            return min(np.sqrt(along * sliding) * energy, np.sqrt(stiffest * energy * min(self.arms)))
        return min(across * energy, 0.7 * (stiffest * energy) ** 0.25 * min(self.arms) ** 0.75)


@dataclass(frozen=True, eq=False)
class SpecimenModel:
    """Where the specimen is symmetric, `share` = 0.5 of its width is meshed, and `pattern` is half a unit load.

    `fronts` are the crack lengths at which a crack can stand. `depths` is the one at each cohesive element's centre.
    """

    specimen: Specimen
    mesh: SolidMesh
    held: Flags
    pattern: Floats
    share: float
    fronts: Floats
    depths: Floats

    @property
    def size(self) -> float:
        return float(np.median(np.diff(self.fronts)))

    def cracked(self, length: float | None = None) -> Flags:
        return self.depths < (self.specimen.crack if length is None else length)


def mesh_specimen(specimen: Specimen, size: float, fine: float, across: int) -> SpecimenModel:
    """With elements of about `size` over the length `fine` ahead of the crack, and `across` of them in the width."""
    fronts = specimen.crack + np.linspace(0, fine, max(1, round(fine / size)) + 1)
    upper, lower = (list(_layers(arm, size, sign)) for arm, sign in ((specimen.upper, 1), (specimen.lower, -1)))
    layers = [*lower[::-1], *upper]
    z = np.array([*(height for height, _ in lower[::-1]), 0, *(height for height, _ in upper)])
    coupling = max(np.abs(b.stiffness[[0, 1, 2, 4], [3, 3, 3, 5]]).max() / b.stiffness.max() for _, b in layers)
    share = 0.5 if coupling < 1e-6 and across % 2 == 0 else 1.0
    even = np.linspace(-1, 1, across + 1)[across // 2 if share < 1 else 0 :]
    x, y = _stations(specimen, fronts), specimen.width / 2 * (even + np.sin(even * np.pi / 2)) / 2
    nodes, bricks = block(x, y, z)
    layer = np.broadcast_to(np.arange(len(layers)), bricks.shape[:3])
    kept = _is_material(specimen, nodes[bricks].mean(axis=3), np.array([b.name for _, b in layers])[layer])
    used, numbers = np.unique(bricks[kept], return_inverse=True)
    axes = np.broadcast_to(np.eye(3), (kept.sum(), 3, 3))
    mesh = SolidMesh(nodes[used], numbers.reshape(-1, 8), tuple(blend for _, blend in layers), layer[kept], axes)
    under = np.flatnonzero((np.roll(kept, -1, axis=2) & (layer == len(lower) - 1))[kept])
    mesh = with_cohesive(mesh, under, np.full(len(under), TOP_FACE), (specimen.interface,), 0 * under)
    depths = specimen.depth(x)
    fronts = np.unique(depths[(depths > fronts[0] - 1e-9) & (depths < fronts[-1] + 1e-9)].round(12))
    held, pattern = _rig(specimen, mesh, x)
    held[:, 1] = mesh.nodes[:, 1] == 0 if share < 1 else held[:, 1]
    depths = specimen.depth(mesh.nodes[mesh.cohesive, 0].mean(axis=1))
    return SpecimenModel(specimen, mesh, held, share * pattern, share, fronts, depths)


def _graded(start: float, end: float, size: float, largest: float, away: tuple[float, float]) -> Floats:
    """Edges from `start` to `end`, of elements that grow from `size` with their distance from the stretch `away`."""
    places = np.linspace(start, end, 2001)
    distance = np.maximum(away[0] - midpoints(places), midpoints(places) - away[1]).clip(0)
    lengths = np.minimum(size + (GRADING - 1) * distance, max(largest, size))
    counted = np.concatenate([[0], np.cumsum(np.diff(places) / lengths)])
    return np.interp(np.linspace(0, counted[-1], max(1, round(counted[-1])) + 1), counted, places)


def _layers(arm: Sequence[Lamina], size: float, sign: int) -> Iterator[tuple[float, Blend]]:
    """The outer height and the material of each layer of bricks. The ply beside the crack is not blended."""
    start, total = 0.0, sum(sheet.thickness for sheet in arm)
    for part, group in groupby(arm, lambda sheet: sheet.part):
        sheets = list(group)
        heights = start + np.cumsum([0, *(sheet.thickness for sheet in sheets)])
        stiffnesses = np.array([sheet.stiffness for sheet in sheets])
        is_mixed = np.ptp(stiffnesses, axis=0).max() > 1e-9 * stiffnesses.max()
        for first, last in pairwise([0, 1, len(sheets)] if is_mixed and not start else [0, len(sheets)]):
            cuts = _graded(heights[first], heights[last], min(1.2 * size, total / 4), total / 3, (0, 0))
            if is_mixed and last - first <= len(cuts):
                cuts = heights[first : last + 1]
            for height, stiffness in zip(
                cuts[1:], blended(stiffnesses[first:last], heights[first : last + 1], cuts), strict=True
            ):
                yield sign * height, Blend(part, stiffness)
        start = heights[-1]


def _stations(s: Specimen, fronts: Floats) -> Floats:
    size, largest = fronts[1] - fronts[0], max(2 * min(s.arms), s.length / 40)
    if s.kind == "lap_joint":  # as crack lengths, for its left half
        grip = (s.overlap - s.length) / 2
        marks = [grip - 4 * max(s.arms), grip, 0, s.overlap / 2]
    elif s.kind == "dcb":
        marks = [0, s.length]
    else:
        marks = [0, s.span / 2, s.span, min((s.length + s.span) / 2, s.span + 2 * sum(s.arms))]
        marks += [s.crack / 2] * (s.kind == "slb")
    fine = np.concatenate([fronts[0] - size * np.array([2, 1]), fronts])
    fine = fine[(np.abs(fine[:, None] - marks).min(axis=1) > size / 3) & (fine > 0) | (fine == s.crack)]
    edges = [
        _graded(a, b, size, largest, (s.crack - 2 * size, fronts[-1])) for a, b in pairwise(np.union1d(marks, fine))
    ]
    x = np.unique(np.concatenate(edges))
    x = x[np.append(np.diff(x) > 1e-9 * s.length, True)]
    if s.kind == "lap_joint":
        return s.length / 2 + np.concatenate([x - s.overlap / 2, s.overlap / 2 - x[-2::-1]])
    return x


def _is_material(s: Specimen, centres: Floats, parts: np.ndarray) -> Flags:
    x, z = centres[..., 0], centres[..., 2]
    if s.kind == "lap_joint":
        return (s.depth(x) > 0) | ((parts != ADHESIVE) & ((z > 0) == (x < s.length / 2)))
    return (z > 0) | (x > s.crack / 2) | (s.kind != "slb")


def _rig(s: Specimen, mesh: SolidMesh, stations: Floats) -> tuple[Flags, Floats]:
    """Hinges, rollers and loads act along lines across the outer faces. An MMB's lever is its two forces."""
    x, y, z = mesh.nodes.T
    held, pattern = np.zeros(mesh.nodes.shape, bool), np.zeros(mesh.nodes.shape)

    def at(place: float) -> Flags:
        return np.abs(x - place) < 1e-8 * s.length

    def line(place: float, top: bool = False) -> Flags:
        return at(place) & (z == (z[at(place)].max() if top else z[at(place)].min()))

    def spread(nodes: Flags) -> Floats:
        """A unit force, evenly over a line or an end face."""
        shares = nodes.astype(float)
        for coordinate in (y, z):
            if len(grid := np.unique(coordinate[nodes])) > 1:
                shares *= np.interp(coordinate, grid, np.diff([grid[0], *midpoints(grid), grid[-1]]))
        return shares / shares.sum()

    if s.kind == "lap_joint":
        grips = (x < 1e-8 * s.length) | (x > (1 - 1e-8) * s.length)
        held[grips, 2], held[at(stations[0]), 0] = True, True
        pattern[:, 0], ends = spread(at(stations[-1])), stations[[0, -1]]
    else:
        ends = np.array([0, s.length if s.kind == "dcb" else s.span])
        held[line(0) | line(ends[1]), 2] = held[line(0), 0] = True
        lever = s.lever / (s.span / 2) if s.kind == "mmb" else 0.0
        opening, middle = (1.0, 0.0) if s.kind == "dcb" else (lever, 1 + lever)
        pattern[:, 2] = opening * spread(line(0, top=True)) - middle * spread(line(middle and s.span / 2, top=True))
    held[(line(ends[0]) | line(ends[1])) & (np.abs(y) == np.abs(y).min()) & (y <= 0), 1] = True
    return held, pattern
