"""Laminates as the walls of a beam: their stiffness, and their ply stresses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, midpoints
from ..materials.card import card
from ..materials.laminate import Laminate, strain_rotation
from ..materials.laws import new_states, plane_stiffnesses
from ..mesh.thin_walled_section import BENDING, SHEAR, SLOPE, STRETCH, TWIST, ThinWalledSection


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
        plies = [ply for laminate in laminates for ply in laminate.plies]
        count = 2 * len(across)  # points in a ply
        self._sections = sections
        self._widths = np.concatenate([section.widths for section in sections])
        self.wall_of_point = np.repeat(np.arange(len(laminates)), [count * len(each.plies) for each in laminates])
        materials = {id(ply.material): ply.material for ply in plies}
        numbers = {key: number for number, key in enumerate(materials)}
        self._cards = np.array([card(material) for material in materials.values()])
        self._card_of = np.repeat([numbers[id(ply.material)] for ply in plies], count)
        turns = {angle: strain_rotation(angle) for angle in {ply.angle for ply in plies}}
        self._turns = np.repeat([turns[ply.angle] for ply in plies], count, axis=0)
        thickness = np.array([ply.thickness for ply in plies])[:, None]
        middles = np.concatenate([midpoints(laminate.interfaces) for laminate in laminates])[:, None]
        sides = np.repeat([-1, 1], len(across))
        self._heights = (middles + thickness * sides / np.sqrt(12)).reshape(-1, 1)  # z = middle ± t / √12
        self._across = (self._widths[self.wall_of_point] * np.tile(across, 2 * len(plies)))[:, None]
        points = np.arange(len(self._card_of))
        # walls x points: ∫ dz through each wall
        self._through = csr_array((np.repeat(thickness / count, count), (self.wall_of_point, points)))

    def solved(self, states: Floats | None = None) -> Solved:
        """When new, or with the damage in `states`."""
        states = new_states(len(self._card_of)) if states is None else states
        to_stress = plane_stiffnesses(self._cards, self._card_of, states) @ self._turns
        walls, hoop = self._free_of_hoop_force(self._turns.swapaxes(1, 2) @ to_stress)
        own = np.split(walls, np.cumsum([len(section.ends) for section in self._sections[:-1]], dtype=int))
        solved = [section.solved(part) for section, part in zip(self._sections, own, strict=True)]
        strains = np.concatenate([strains for _, strains in solved])
        of_wall = strains[self.wall_of_point]
        in_plane = self._across * of_wall[:, SLOPE]
        along_span = of_wall[:, STRETCH] + in_plane + self._heights * of_wall[:, BENDING]  # ε + s dε/ds + z dε/dn
        round_hoop = (hoop[:, None] @ strains)[self.wall_of_point, 0] + hoop[self.wall_of_point, :1] * in_plane
        shear = of_wall[:, SHEAR] + self._heights * of_wall[:, TWIST]  # γ + z dγ/dn
        at_points = [along_span, round_hoop, shear]
        return Solved(np.array([compliance for compliance, _ in solved]), to_stress @ np.stack(at_points, axis=1))

    def _free_of_hoop_force(self, stiffness: Floats) -> tuple[Floats, Floats]:
        """Each wall's 5 x 5 stiffness, and the hoop strain that goes with each of its five strains."""
        flat = stiffness.reshape(-1, 9)
        # (A, B, D) = ∫ Q (1, z, z²) dz
        a, b, d = ((self._through @ (flat * self._heights**n)).reshape(-1, 3, 3) for n in range(3))
        abd = np.block([[a, b], [b, d]])
        kept = [0, 2, 3, 5]  # εx, γxy, κx and κxy
        walls = np.zeros((len(a), 5, 5))
        hoop = np.zeros((len(a), 5))
        # Ny = 0 and κy = 0 give εy = -Σ K_yj ε_j / K_yy, and so the stiffness K_ij - K_iy K_yj / K_yy.
        hoop[:, :4] = -abd[:, 1, kept] / abd[:, 1, 1:2]
        walls[:, :4, :4] = abd[:, kept][:, :, kept] + abd[:, kept, 1:2] * hoop[:, None, :4]
        free_to_shear = walls[:, STRETCH, STRETCH] - walls[:, STRETCH, SHEAR] ** 2 / walls[:, SHEAR, SHEAR]
        walls[:, SLOPE, SLOPE] = free_to_shear * self._widths**2 / 12
        return walls, hoop
