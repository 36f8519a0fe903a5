"""The virtual crack closure technique on a front of any shape, between cracked and whole cohesive elements.

At each node of a front, G = F d / (2 A): F is the force that ties the node, d the jump one element behind it, and A the
node's share of the elements ahead. Where the elements ahead and behind differ in length, d is interpolated (Krueger).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints, unit
from ..materials.interface import Spring
from ..mesh.solid import SolidMesh

RATES = ("GI", "GII", "GIII")


@dataclass(frozen=True)
class Front:
    """One row for each element edge on the front. `tips` and `behind` are the pairs at its two ends, and behind them.

    `axes` holds the normal, the direction of growth and the edge's own, as rows. `ahead` is the element that it enters.
    """

    tips: Ints
    behind: Ints
    ahead: Ints
    centres: Floats
    widths: Floats
    axes: Floats
    frames: Floats
    weights: Floats

    def release_rates(self, forces: Floats, jumps: Floats) -> Floats:
        """edges x (GI, GII, GIII) in J/m², from tying forces (N) and jumps (m), each pairs x 3 in the pairs' frames."""
        force, jump = (
            np.einsum("emk,enjk,enj->enm", self.axes, self.frames[pairs], values[pairs])
            for values, pairs in ((forces, self.tips), (jumps, self.behind))
        )
        jump[..., 0] = jump[..., 0].clip(0)
        return np.einsum("en,enm->em", self.weights, force * jump).clip(0)

    def mean(self, rates: Floats) -> Floats:
        """Over the front's width, of edges x modes."""
        return np.average(rates, axis=0, weights=self.widths)


def front_of(mesh: SolidMesh, cracked: Flags) -> Front:
    """`cracked` has a flag for each cohesive element."""
    corners = mesh.pair_of_point.reshape(-1, 4)
    turned = np.stack([np.roll(corners, -k, axis=1) for k in range(4)], axis=1).reshape(-1, 4)  # each edge first
    edge = np.unique(np.sort(turned[:, :2], axis=1), axis=0, return_inverse=True)[1].ravel()
    is_open = np.repeat(cracked, 4)
    whole_side = np.full(len(turned), -1)
    whole_side[edge[~is_open]] = np.flatnonzero(~is_open)
    open_side = np.flatnonzero(is_open & (whole_side[edge] >= 0))
    tips = turned[open_side, :2]
    behind = turned[open_side][:, [3, 2]]
    ahead = whole_side[edge[open_side]] // 4
    places = mesh.nodes[mesh.pairs[:, 0]]
    areas = mesh.point_areas.reshape(-1, 4).sum(axis=1)
    along = places[tips[:, 1]] - places[tips[:, 0]]
    normal = unit(mesh.frames[tips, 2].sum(axis=1))
    growth = unit(np.cross(along, normal))
    widths = np.linalg.norm(along, axis=1)
    node_widths = np.bincount(tips.ravel(), np.repeat(widths / 2, 2), len(places))
    length_behind = areas[open_side // 4] / widths  # the length ahead cancels against the interpolation of the jump
    # G = F d / (2 A) with A = width x length, and an edge takes half of the G at each of its ends
    weights = 1 / (4 * node_widths[tips] * length_behind[:, None])
    axes = np.stack([normal, growth, np.cross(normal, growth)], axis=1)
    return Front(tips, behind, ahead, places[tips].mean(axis=1), widths, axes, mesh.frames, weights)


def shear_mix(rates: Floats) -> Floats:
    """(GII + GIII) / G along the last axis."""
    return rates[..., 1:].sum(axis=-1) / np.maximum(rates.sum(axis=-1), 1e-300)


def growth_index(interface: Spring, rates: Floats) -> Floats:
    """G / Gc at its own mix, of ... x (GI, GII, GIII). It goes with the load squared, and the crack grows at 1."""
    return rates.sum(axis=-1) / interface.toughness(shear_mix(rates))
