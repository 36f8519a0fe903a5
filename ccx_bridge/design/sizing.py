"""First sizing on a thin-walled beam: every wall by its stress and its buckling, then the spar by the deflection."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from ..arrays import Floats
from ..loads.rotor import Rotor
from .cross_section import CrossSection, SectionResponse, ply_index
from .envelope import Resistance, towards_tower
from .governing import Demands
from .instants import Instants, section_forces, strip_masses
from .layouts import AXIAL, BAYS, BIAS, CORE, NOSE, ROOT, THICKEST_CORE, THICKEST_WALL, SectionLayout, Stock, WallPlan

AIM = 0.9  # the failure index that the beam is sized to, since it knows no local stresses
SHEAR_SHARE = 0.5  # of that index, what shear alone may take
LEAST_BIAS = 0.15  # ±45° plies over 0° plies
EDGEWISE_FROM = 0.7  # the share of the chord behind which strain is relieved by the tail, not by the spar
CORE_CHOICES = np.concatenate([[0], np.geomspace(0.02, 1, 40)])
MOST_STEPS, SETTLED = 60, 0.004


@dataclass(frozen=True)
class Allowed:
    """Infinite where there is no limit. `stress` is the mean over a wall's plies, along the span."""

    resistance: Resistance
    stress: float = np.inf
    tip_deflection: float = np.inf
    tower_clearance: float = np.inf


@dataclass(frozen=True, eq=False)
class SizingLoads:
    """The governing instants at the ends of the bays: `air` is instants x ends x 6, and `inertia` has the same for
    one kilogram in each bay."""

    rotor: Rotor
    instants: Instants
    air: Floats
    inertia: Floats

    @classmethod
    def of(cls, rotor: Rotor, instants: Instants) -> "SizingLoads":
        """They are chosen for a blade whose walls are 0.4 % of the chord thick, as glass blades roughly are."""
        guess = 16 * rotor.annuli.chord**2 * rotor.lengths
        chosen = instants[Demands.of(rotor, instants, guess).for_strength(np.arange(len(instants)))]
        air = section_forces(rotor, chosen, 0 * guess, BAYS)
        bays = [section_forces(rotor, chosen, strip_masses(rotor, BAYS, one), BAYS) for one in np.eye(len(BAYS) - 1)]
        return cls(rotor, chosen, air, np.array(bays) - air)


@dataclass(frozen=True)
class Sized:
    """`tip_deflection` has its partial factors. Unless it `fits`, some wall would have to be thicker than it can."""

    walls: WallPlan
    mass: float
    tip_deflection: float
    fits: bool


@dataclass(frozen=True, eq=False)
class Sizing:
    duty: SizingLoads
    layout: SectionLayout
    allowed: Allowed

    @cached_property
    def cuts(self) -> list[list[CrossSection]]:
        """Both ends of each bay."""
        shape = self.duty.rotor.blade.shape
        return [
            [CrossSection.of(shape, at, self.layout.walls if bay else (ROOT,)) for at in BAYS[bay : bay + 2]]
            for bay in range(len(BAYS) - 1)
        ]

    @cached_property
    def depths(self) -> Floats:
        return np.array([(inner.depth + outer.depth) / 2 for inner, outer in self.cuts])

    @cached_property
    def spans(self) -> Floats:
        return np.asarray(self.duty.rotor.blade.shape.span(BAYS))

    @cached_property
    def spar(self) -> Floats:
        """bays x walls"""
        return np.array([np.arange(len(self.layout.walls)) == 0, *[self.layout.flags("spar")] * (len(BAYS) - 2)])

    def sized(self, stock: Stock) -> tuple[Sized, Sized]:
        """For stress and buckling; and for the deflection too."""
        thickness = np.tile(self._least(stock), (len(BAYS) - 1, 1, 1))
        strong = self._settled(WallPlan(self.layout, stock, thickness), stiffen=False)
        first, utilisation = self._rounded(strong)
        if utilisation <= 1:
            return first, first
        second, utilisation = self._rounded(self._settled(strong, stiffen=True))
        return first, replace(second, fits=second.fits and utilisation < 1.02)

    def _least(self, stock: Stock) -> Floats:
        return stock.steps * np.array([(1, not wall.is_web, 0) for wall in self.layout.walls])

    def _settled(self, walls: WallPlan, stiffen: bool) -> WallPlan:
        """Each thickness is scaled by how much of it is used, until nothing changes."""
        masses: Floats = np.zeros(len(BAYS) - 1)
        for _ in range(MOST_STEPS):
            forces, responses = self._solved(walls, masses)
            areas = self._areas(responses)
            wanted = np.array([self._resized(walls, bay, ends) for bay, ends in enumerate(responses)])
            if stiffen:
                wanted = self._stiffened(walls, wanted, areas, self._deflections(forces, responses)[0])
            wanted = self._bounded(wanted, walls.stock)
            of_plies = wanted[..., :CORE]
            change = np.abs(of_plies - walls.thickness[..., :CORE]) / of_plies.sum(axis=2)[..., None]
            walls = replace(walls, thickness=wanted)
            masses = _masses(walls, areas)
            if change.max() < SETTLED:
                break
        return walls

    def _bounded(self, thickness: Floats, stock: Stock) -> Floats:
        thickness = np.maximum(thickness, self._least(stock))
        thickness[..., AXIAL] = np.minimum(thickness[..., AXIAL], THICKEST_WALL * self.depths[:, None])
        thickness[..., BIAS] = np.clip(
            thickness[..., BIAS], LEAST_BIAS * thickness[..., AXIAL], THICKEST_WALL * self.depths[:, None]
        )
        return thickness

    def _rounded(self, walls: WallPlan) -> tuple[Sized, float]:
        """In whole plies, and its deflection over the limit."""
        walls = replace(walls, thickness=walls.stock.whole(walls.thickness))
        masses = _masses(walls, self._areas(self._solved(walls, np.zeros(len(BAYS) - 1))[1]))
        utilisation, tip = self._deflections(*self._solved(walls, masses))
        fits = (walls.thickness.sum(axis=2) <= THICKEST_WALL * self.depths[:, None]).all()
        return Sized(walls, float(masses.sum()), tip, bool(fits)), float(utilisation.sum())

    def _solved(self, walls: WallPlan, masses: Floats) -> tuple[Floats, list[list[SectionResponse]]]:
        forces = self.duty.air + np.tensordot(masses, self.duty.inertia, 1)
        return forces, [
            [cut.response(walls.stock, walls.thickness[bay], forces[:, bay + end]) for end, cut in enumerate(ends)]
            for bay, ends in enumerate(self.cuts)
        ]

    def _areas(self, responses: list[list[SectionResponse]]) -> Floats:
        """bays x walls"""
        widths = [
            [np.bincount(cut.wall, each.widths, len(self.layout.walls)) for cut, each in zip(*ends, strict=True)]
            for ends in zip(self.cuts, responses, strict=True)
        ]
        return np.mean(widths, axis=1) * np.diff(self.spans)[:, None]

    def _resized(self, walls: WallPlan, bay: int, responses: list[SectionResponse]) -> Floats:
        """walls x parts. Shear sizes the ±45° plies, stretch the 0° plies, and buckling the core or else the plies."""
        stock = walls.stock
        thickness = walls.thickness[bay]
        ends = list(zip(self.cuts[bay], responses, strict=True))
        cores = THICKEST_CORE * self.depths[bay] * CORE_CHOICES
        buckling = np.max([cut.buckling_usage(stock, thickness, each, cores) for cut, each in ends], axis=0)
        buckling *= self.allowed.resistance.buckling / AIM
        takes_core = self.layout.flags("cored") & (bay > 0)
        buckling[~takes_core, 1:] = np.inf
        # The thinnest core that holds, or else the best.
        holds = buckling <= 1
        choice = np.where(holds.any(axis=1), holds.argmax(axis=1), buckling.argmin(axis=1))
        utilisation = np.max([self._usage(walls, bay, cut, each) for cut, each in ends], axis=0)
        faces = np.arange(len(utilisation)), np.where(self.layout.flags("is_web"), BIAS, AXIAL)
        utilisation[faces] = np.maximum(utilisation[faces], np.sqrt(buckling.min(axis=1)))
        utilisation[self.spar[bay], AXIAL] = utilisation[self.spar[bay], AXIAL].max()
        growth = utilisation.clip(0.5, 3) ** 0.8  # damped
        return np.column_stack([thickness[:, :CORE] * growth, cores[choice]])

    def _usage(self, walls: WallPlan, bay: int, cut: CrossSection, response: SectionResponse) -> Floats:
        """walls x (BIAS, AXIAL): the need for each kind of ply, over what there is."""
        own = walls.thickness[bay, cut.wall]
        factor = self.allowed.resistance.strength / AIM
        sheared = np.abs(response.strain).max(axis=0, keepdims=True) * [0, 0, 1]
        shear = factor / SHEAR_SHARE * ply_index(walls.stock, sheared, own[:, AXIAL])
        whole = factor * ply_index(walls.stock, response.strain, own[:, AXIAL])
        stress = np.abs(response.flow[..., 0]).max(axis=0) / own[:, :CORE].sum(axis=1)
        tail = cut.wall[0]
        relieved_by = np.select(
            [cut.chordwise < NOSE, cut.chordwise > EDGEWISE_FROM], [0, tail], self.spar[bay].argmax()
        )
        utilisation = np.zeros((len(self.layout.walls), 2))
        np.maximum.at(utilisation[:, BIAS], cut.wall, shear)
        np.maximum.at(utilisation[:, AXIAL], relieved_by, np.maximum(whole, stress / self.allowed.stress))
        return utilisation

    def _deflections(self, forces: Floats, responses: list[list[SectionResponse]]) -> tuple[Floats, float]:
        """What each bay adds to the deflection over its limit, at the worst instant; and the largest deflection.

        By virtual work, with strains linear in each bay: a unit force at the tip has the moments (L - z) (-Fy, Fx).
        """
        moved = np.zeros((len(responses), len(forces), 3))
        for bay, ends in enumerate(responses):
            thirds = np.array([[2, 1], [1, 2]]) @ self.spans[bay : bay + 2] / 3  # the centroids of both ends' shares
            levers = self.spans[-1] - thirds
            for at, response, lever in zip((bay, bay + 1), ends, levers, strict=True):
                strains = forces[:, at] @ response.compliance
                # (γx + (L - z) κy, γy - (L - z) κx)
                moved[bay, :, :2] += strains[:, :2] + lever * strains[:, [4, 3]] * [1, -1]
        moved *= self.allowed.resistance.deflection * np.diff(self.spans)[:, None, None] / 2
        tip = moved.sum(axis=0)
        sizes = np.linalg.norm(tip, axis=1)
        along_tip = (moved * tip).sum(axis=2) / np.maximum(sizes, 1e-300)
        free = along_tip / self.allowed.tip_deflection
        tower = np.nan_to_num(towards_tower(self.duty.rotor, self.duty.instants, moved)) / self.allowed.tower_clearance
        utilisation = np.hstack([free, tower])
        worst = utilisation.sum(axis=0).argmax()
        return utilisation[:, worst], float(sizes.max())

    def _stiffened(self, walls: WallPlan, wanted: Floats, areas: Floats, usage: Floats) -> Floats:
        """The lightest spar that is stiff enough has, wherever stress does not size it, one deflection per mass."""
        bays = np.arange(len(wanted))
        first = self.spar.argmax(axis=1)
        now = walls.thickness[bays, first, AXIAL]
        least = wanted[bays, first, AXIAL]
        # The least Σ A t with Σ u t_now / t = 1 has t ∝ √(u t_now / A), for each bay's share u of the deflection.
        spar_areas = (areas * self.spar).sum(axis=1)
        gain = np.sqrt(usage.clip(0) * now / spar_areas)
        most = np.maximum(least, np.minimum(3 * now, THICKEST_WALL * self.depths))

        def spar(level: float) -> Floats:
            return np.clip(np.exp(level) * gain, least, most)

        def excess(level: float) -> float:
            return float(usage @ (now / spar(level))) - 1

        level = -30 if excess(-30) <= 0 else 30 if excess(30) >= 0 else brentq(excess, -30, 30)
        wanted[..., AXIAL] = np.where(self.spar, spar(level)[:, None], wanted[..., AXIAL])
        return wanted


def _masses(walls: WallPlan, areas: Floats) -> Floats:
    densities = [material.density for material in (walls.stock.bias, walls.stock.axial, walls.stock.core)]
    return (walls.thickness @ densities * areas).sum(axis=1)
