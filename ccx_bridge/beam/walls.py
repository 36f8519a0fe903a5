"""Laminates as the walls of a beam: their stiffness, and their ply stresses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, midpoints
from ..materials.card import card
from ..materials.laminate import Laminate, strain_rotation
from ..materials.laws import new_states, plane_stiffnesses
from .section import BENDING, SHEAR, SLOPE, STRETCH, TWIST, ThinWalledSection


@dataclass(frozen=True)
class Solved:
    """`compliance` is sections x 6 x 6. `unit_stress` is points x (s11, s22, s12) x 6 unit resultants."""

    compliance: Floats
    unit_stress: Floats


class Walls:
    """The walls of some sections, in order, each with its laminate.

    Every ply has two layers of points, at Gauss's heights. `across` places the points of a layer, as shares of the
    wall's width from its middle.
    """

    def __init__(
        self,
        sections: Sequence[ThinWalledSection],
        laminates: Sequence[Laminate],
        across: Sequence[float] | Floats = (0.0,),
    ) -> None:
        plies, count = [ply for laminate in laminates for ply in laminate.plies], 2 * len(across)
        self._sections, self._widths = sections, np.concatenate([section.widths for section in sections])
        self.wall_of_point = np.repeat(np.arange(len(laminates)), [count * len(each.plies) for each in laminates])
        materials = {id(ply.material): ply.material for ply in plies}
        numbers = {key: number for number, key in enumerate(materials)}
        self._cards = np.array([card(material) for material in materials.values()])
        self._card_of = np.repeat([numbers[id(ply.material)] for ply in plies], count)
        turns = {angle: strain_rotation(angle) for angle in {ply.angle for ply in plies}}
        self._turns = np.repeat([turns[ply.angle] for ply in plies], count, axis=0)
        thickness = np.array([ply.thickness for ply in plies])[:, None]
        middles = np.concatenate([midpoints(laminate.interfaces) for laminate in laminates])[:, None]
        self._heights = (middles + thickness * np.repeat([-1, 1], len(across)) / np.sqrt(12)).reshape(-1, 1)
        self._across = (self._widths[self.wall_of_point] * np.tile(across, 2 * len(plies)))[:, None]
        points = np.arange(len(self._card_of))
        self._through = csr_array((np.repeat(thickness / count, count), (self.wall_of_point, points)))

    def solved(self, states: Floats | None = None) -> Solved:
        """When new, or with the damage in `states`."""
        states = new_states(len(self._card_of)) if states is None else states
        to_stress = plane_stiffnesses(self._cards, self._card_of, states) @ self._turns
        walls, hoop = self._free_of_hoop_force(self._turns.swapaxes(1, 2) @ to_stress)
        own = np.split(walls, np.cumsum([len(section.ends) for section in self._sections[:-1]], dtype=int))
        solved = [section.solved(part) for section, part in zip(self._sections, own, strict=True)]
        strains = np.concatenate([strains for _, strains in solved])
        e = strains[self.wall_of_point]
        in_plane = self._across * e[:, SLOPE]
        at_points = [
            e[:, STRETCH] + in_plane + self._heights * e[:, BENDING],
            (hoop[:, None] @ strains)[self.wall_of_point, 0] + hoop[self.wall_of_point, :1] * in_plane,
            e[:, SHEAR] + self._heights * e[:, TWIST],
        ]
        return Solved(np.array([compliance for compliance, _ in solved]), to_stress @ np.stack(at_points, axis=1))

    def _free_of_hoop_force(self, stiffness: Floats) -> tuple[Floats, Floats]:
        """Each wall's 5 x 5 stiffness, and the hoop strain that goes with each of its five strains."""
        flat = stiffness.reshape(-1, 9)
        a, b, d = ((self._through @ (flat * self._heights**n)).reshape(-1, 3, 3) for n in range(3))
        abd, kept = np.block([[a, b], [b, d]]), [0, 2, 3, 5]
        walls, hoop = np.zeros((len(a), 5, 5)), np.zeros((len(a), 5))
        hoop[:, :4] = -abd[:, 1, kept] / abd[:, 1, 1:2]
        walls[:, :4, :4] = abd[:, kept][:, :, kept] + abd[:, kept, 1:2] * hoop[:, None, :4]
        free_to_shear = walls[:, STRETCH, STRETCH] - walls[:, STRETCH, SHEAR] ** 2 / walls[:, SHEAR, SHEAR]
        walls[:, SLOPE, SLOPE] = free_to_shear * self._widths**2 / 12
        return walls, hoop
