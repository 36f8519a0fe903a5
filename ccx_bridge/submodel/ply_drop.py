"""A flat patch of a laminate in which some plies end, with the resin pocket behind them.

x runs from the thick side to the thin one and is 0 where the plies end, y across the patch, and z from the mould face
through the wall. The thin side is the blade's own laminate.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..arrays import Flags, Floats, midpoints
from ..materials.laminate import Laminate, Ply
from ..materials.material import Material
from .driving import laminate_strains
from .profile import Builder, Profile, ThicknessLine
from .stacks import Stack, graded, heights, spaced, thickness
from .sweep import Boundary, Driven, Sweep, drive

MARGIN = 8  # of even laminate on either side of the pocket, in thicknesses of the thick side
SLICES = 5
GROWTH = 0.45
CONTINUOUS, DROPPED, POCKET = "laminate", "dropped plies", "resin pocket"


@dataclass(frozen=True)
class PlyDrop:
    """`dropped` lies between the plies `under` and `over`, and ends in a pocket `taper` times as long as it is thick.

    Stresses are averaged over cells that are `size` long at the pocket's corners, and half as thick. `width` is the
    patch's, over its length.
    """

    under: Stack
    dropped: Ply
    over: Stack
    resin: Material
    taper: float
    size: float
    width: float = 1.0

    @property
    def pocket(self) -> float:
        return self.taper * self.dropped.thickness

    @property
    def margin(self) -> float:
        return MARGIN * thickness((*self.under, self.dropped, *self.over))

    def left_at(self, x: Floats) -> Floats:
        """The share of the dropped thickness that the plies, or the resin, still fill."""
        return np.interp(x, [0, self.pocket], [1, 0])


@dataclass(frozen=True)
class DropPatch:
    """Each cell of `coarse` is `refinement`² cells of the sweep. `clear` says which lie away from the patch's ends."""

    coarse: Profile
    clear: Flags
    refinement: int
    driven: Driven

    @cached_property
    def stresses(self) -> Floats:
        """cases x coarse cells x 6, in the middle of the width."""
        return self.driven.sweep.middle_mean(self.driven.stresses, self.refinement**2)


def solve_patch(drop: PlyDrop, strains: Floats, refinement: int, path: Path, tapered: bool = True) -> DropPatch:
    """`strains` is cases x (3 membrane strains, 3 curvatures) of the blade's shell. Without `tapered`, nothing ends."""
    coarse = _profile(drop, tapered)
    profile, _ = coarse.divided(refinement)
    across = drop.width * (2 * drop.margin + drop.pocket) * np.linspace(-0.5, 0.5, SLICES + 1)
    x, y, z = np.broadcast_arrays(profile.points[:, 0], across[:, None], -profile.points[:, 1])
    sweep = Sweep(profile, across, np.stack([x, y, z], axis=2), np.array([1.0, 0, 0]))
    at_ends = np.isclose(x[0], x.min()) | np.isclose(x[0], x.max())
    held = sweep.held_at(np.flatnonzero(at_ends))
    held[..., 2] &= z == 0  # the wall is free to get thinner
    motion = _plate_motion(strains, x, y, z - thickness((*drop.under, *drop.over)) / 2)
    if tapered:
        motion[..., 0] += strains[:, 0, None, None] * _shortening(drop, x)
    from_pocket = np.abs(coarse.corners[..., 0].mean(axis=1) - drop.pocket / 2)
    clear = from_pocket < (drop.pocket + drop.margin) / 2
    return DropPatch(coarse, clear, refinement, drive(sweep, Boundary(held, motion), path))


def strain_mismatch(plain: DropPatch, drop: PlyDrop, instants: Floats, strains: Floats) -> float:
    """How far the plies of an untapered patch are from the shell's strains: the root mean square, over the shell's.

    `instants` is instants x cases, and `strains` is as for `solve_patch`."""
    profile = plain.driven.sweep.profile
    heights = -profile.corners[..., 1].mean(axis=1) - thickness((*drop.under, *drop.over)) / 2
    at_cells = strains[:, None, :3] + heights[:, None] * strains[:, None, 3:]  # ε = ε0 + z κ
    shell = np.tensordot(instants, at_cells, 1)
    solid = np.tensordot(instants, laminate_strains(plain.driven)[:, SLICES // 2], 1)
    clear = np.repeat(plain.clear, plain.refinement**2)
    return float(np.linalg.norm((solid - shell)[:, clear]) / np.maximum(np.linalg.norm(shell[:, clear]), 1e-300))


def _plate_motion(strains: Floats, x: Floats, y: Floats, z: Floats) -> Floats:
    """Kirchhoff's displacements for even strains and curvatures. They hold no rigid motion."""
    ex, ey, shear, kx, ky, twist = strains.T[:, :, None, None]
    half_shear = (shear + z * twist) / 2
    u = (ex + z * kx) * x + half_shear * y
    v = (ey + z * ky) * y + half_shear * x
    w = -(kx * x**2 + ky * y**2 + twist * x * y) / 2
    return np.stack([u, v, w], axis=3)


def _shortening(drop: PlyDrop, x: Floats) -> Floats:
    """What the thick side stretches less than the thin one, per unit of strain, when both carry the same force."""
    thin, extra = (Laminate(plies).abd[0, 0] for plies in ((*drop.under, *drop.over), (drop.dropped,)))
    return -np.minimum(x, 0) * extra / (thin + extra)


def _profile(drop: PlyDrop, tapered: bool) -> Profile:
    builder, corners = Builder(), np.array([0, drop.pocket])
    fixed = np.array([-drop.margin, *corners, drop.pocket + drop.margin])
    places = spaced(fixed, corners if tapered else np.empty(0), drop.size, drop.margin / (6 if tapered else 2), GROWTH)
    half = min(drop.size, drop.dropped.thickness) / 2  # the shear on the dropped plies' two faces must not cancel
    under = graded(drop.under, half, [thickness(drop.under)])
    over = graded(drop.over, half, [0])
    dropped = graded((drop.dropped,), half, [0, drop.dropped.thickness])
    resin = tuple(Ply(drop.resin, ply.thickness, label=f"{POCKET} ({drop.resin.name})") for ply in dropped)
    left = drop.left_at(places) * tapered
    sloping = np.convolve(np.diff(left) != 0, [0.5, 0.5])  # 1 on the ramp, and 1/2 at its two ends
    thickening = 1 + sloping * (np.hypot(1, 1 / drop.taper) - 1)  # a sloping ply is t / cos(slope) high
    lines = []
    for x, share, steeper in zip(places, left, thickening, strict=True):
        between = [replace(ply, thickness=ply.thickness * share) for ply in dropped if share]
        depths = heights([*under, *between, *(replace(ply, thickness=ply.thickness * steeper) for ply in over)])
        nodes = builder.nodes(np.column_stack([np.full(len(depths), x), -depths]))
        lines.append((nodes[: len(under) + 1], nodes[len(under) : len(nodes) - len(over)], nodes[-len(over) - 1 :]))
    for x, (first, second) in zip(midpoints(places), pairwise(lines), strict=True):
        filling, body = (dropped, DROPPED) if x < 0 else (resin, POCKET)
        builder.column(ThicknessLine(first[0], under), ThicknessLine(second[0], under), CONTINUOUS)
        start, end = (ThicknessLine(line[1], filling[: len(line[1]) - 1]) for line in (first, second))
        builder.column(start, end, body)
        builder.column(ThicknessLine(first[2], over), ThicknessLine(second[2], over), CONTINUOUS)
    return builder.profile()
