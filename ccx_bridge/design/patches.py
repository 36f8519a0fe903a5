"""Patches that would bring a blade's failing places within their limits. These are estimates, for a solve to confirm.

Most of a skin's strain is forced on it by the bending of its section, so plies go where they lower that strain most for
their mass. Webs, cores and places that do not answer to that get more of their own plies.
"""

import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Any, Literal

import numpy as np

from ..arrays import Floats, Ints, midpoints
from ..materials.laminate import Laminate, Ply
from ..mesh.blade_mesh import BladeMesh

Kind = Literal["spanwise", "own", "sandwich"]
STEP, MOST_STEPS = 0.1, 200  # of a wall's stiffness, in the search for where plies help most
TAPER = 2  # stress lengths, over which a patch runs out
THICKNESS_STEP = 5e-4  # m, of a material that has no thickness of its own
COVER = 0.1  # of a sandwich's inner face: what covers added core. More would draw load to the panel.
NEW_PATCH = 2  # times the gain of the patches in use, which a further one must bring
LARGEST_RATIO = 4.0  # by which one round sets out to lower a utilisation


@dataclass
class Patch:
    """A stack of `plies` over some `columns` of a wall, within some `rows`. `needed` is its thickness in each row."""

    kind: Kind
    wall: int
    columns: range
    rows: range
    plies: tuple[Ply, ...]
    zone: str
    side: str
    needed: Floats

    @property
    def laminate(self) -> Laminate:
        return Laminate(self.plies)

    def covers(self, mesh: BladeMesh, elements: Ints) -> Any:
        is_within = np.isin(mesh.column[elements], self.columns) & np.isin(mesh.row[elements], self.rows)
        return (mesh.wall[elements] == self.wall) & is_within

    def thickness(self, mesh: BladeMesh) -> Floats:
        """In m, at the stations. It reaches half a stress length beyond each row that needs it, and then tapers."""
        beyond = np.abs(mesh.spans[:, None] - midpoints(mesh.spans)) - np.diff(mesh.spans) / 2  # stations x rows
        shares = (1 - (beyond / mesh.stress_lengths - 0.5) / TAPER).clip(0, 1)
        return np.asarray((self.needed * shares).max(axis=1))


@dataclass
class Patches:
    """`moments` is load cases x rows x (Mx, My): the bending that the checks are under."""

    mesh: BladeMesh
    moments: Floats
    all: list[Patch] = field(default_factory=list)

    def add_own(self, ratios: Floats, kind: Kind) -> None:
        """Makes each element's own plies, or its core, so many times as thick."""
        mesh, before = self.mesh, {id(patch): patch.needed.copy() for patch in self.all}
        for element in np.argsort(-ratios)[: np.count_nonzero(ratios > 1)].tolist():
            if not (plies := _stack_for(mesh.laminates[element], kind)):
                continue
            patch, row = self._patch(element, kind, plies), mesh.row[element]
            added = before[id(patch)][row] if id(patch) in before else 0.0
            whole = (Laminate(plies).thickness + added) * min(ratios[element], LARGEST_RATIO)
            patch.needed[row] = max(patch.needed[row], whole - Laminate(plies).thickness)
            self._keep(patch)

    def add_spanwise(self, ratios: Floats) -> None:
        """Lowers each element's spanwise strain by its ratio."""
        worst = np.zeros(len(self.mesh.spans) - 1)
        np.maximum.at(worst, self.mesh.row, ratios)
        for row in np.argsort(-worst)[: np.count_nonzero(worst > 1)].tolist():
            self._stiffen(row, ratios.clip(max=LARGEST_RATIO))

    def strains(self, row: int) -> tuple[Ints, Floats]:
        """A row's elements, and the root mean square of their spanwise strains under the moments."""
        section = _PlaneSection.of(self.mesh, row, self.moments[:, row])
        return section.elements, section.strains(section.stiffness)

    def _stiffen(self, row: int, ratios: Floats) -> None:
        """Step by step, with whichever patch takes most from the excess strains for its mass."""
        mesh = self.mesh
        section = _PlaneSection.of(self.mesh, row, self.moments[:, row])
        choices = self._choices(section.elements)
        if not choices:
            return
        widths = np.array([patch.covers(mesh, section.elements) * section.widths for patch in choices])
        moduli = np.array([_spanwise_modulus(patch.laminate) for patch in choices])
        per_thickness = section.matrices(moduli[:, None] * widths)
        masses = widths.sum(axis=1) * [patch.plies[0].material.density for patch in choices]
        thickness = np.array([patch.needed[row] for patch in choices])
        stiffness = section.stiffness + np.tensordot(thickness, per_thickness, 1)
        allowed = np.where(ratios[section.elements] > 1, section.strains(stiffness) + 1e-300, np.inf)
        allowed /= ratios[section.elements].clip(1)
        walls = widths @ section.axial_per_width / widths.sum(axis=1) / moduli  # as thicknesses of the patches' plies
        steps = STEP * walls
        for _ in range(MOST_STEPS):
            # Σ max(ε / ε_allowed - 1, 0)², over the row's elements
            excess = ((section.strains(stiffness) / allowed - 1).clip(0) ** 2).sum()
            tried = section.strains(stiffness + steps[:, None, None] * per_thickness)
            # A patch that is thick beside its wall would bring peaks of its own, so it counts as heavier.
            costs = steps * masses * (1 + ((thickness + steps) / walls) ** 2)
            costs *= [1 if patch.needed.any() else NEW_PATCH for patch in choices]
            excess_after = ((tried / allowed - 1).clip(0) ** 2).sum(axis=1)
            gains = (excess - excess_after) / costs
            if excess < 1e-6 or gains.max() <= 0:
                break
            best = int(gains.argmax())
            choices[best].needed[row] = thickness[best] = thickness[best] + steps[best]
            stiffness = stiffness + steps[best] * per_thickness[best]
            self._keep(choices[best])

    @cached_property
    def _stiffest(self) -> Ply:
        """Of the blade's own materials, for its mass. Heavier plies would add to the load that they are to lessen."""
        plies = [ply for ply in self.mesh.plies if ply.material.kind == "ply"]
        best = max(plies, key=lambda ply: ply.material.E1 / ply.material.density)
        return Ply(best.material, best.thickness, 0.0)

    def _choices(self, elements: Ints) -> list[Patch]:
        """One for each stretch of the skin that has one best ply along the span."""
        mesh, found = self.mesh, list[Patch]()
        stacks = {e: _stack_for(mesh.laminates[e], "spanwise") for e in elements[mesh.wall[elements] == 0].tolist()}
        for (plies, _), run in groupby(stacks, lambda e: (tuple(ply.label for ply in stacks[e]), _side(mesh, e))):
            if plies:
                own = list(run)
                columns = range(mesh.column[own[0]], mesh.column[own[-1]] + 1)
                patch = self._patch(own[len(own) // 2], "spanwise", (self._stiffest,), columns)
                if all(patch is not other for other in found):
                    found.append(patch)
        return found

    def _patch(self, element: int, kind: Kind, plies: tuple[Ply, ...], columns: range | None = None) -> Patch:
        """The one of that kind and material that covers the element. Or a new one, by default across its zone."""
        mesh = self.mesh
        for patch in self.all:
            is_alike = patch.kind == kind and _plain_name(patch.plies[0]) == _plain_name(plies[0])
            if is_alike and patch.covers(mesh, np.array(element)):
                return patch
        columns = columns or _across_zone(mesh, element)
        needed = np.zeros(len(mesh.spans) - 1)
        wall = int(mesh.wall[element])
        rows = _along_host(mesh, element, kind)
        return Patch(kind, wall, columns, rows, plies, mesh.zones[element], _side(mesh, element), needed)

    def _keep(self, patch: Patch) -> None:
        if all(patch is not other for other in self.all):
            self.all.append(patch)


@dataclass(frozen=True)
class _PlaneSection:
    """Plane sections: ε = s · (ε0, κx, κy) with s = (1, y, -x), and K = Σ EA s sᵀ."""

    elements: Ints
    widths: Floats
    levers: Floats
    axial: Floats
    loads: Floats

    @classmethod
    def of(cls, mesh: BladeMesh, row: int, moments: Floats) -> "_PlaneSection":
        elements = np.flatnonzero(mesh.row == row)
        widths = mesh.areas[elements] / (mesh.spans[row + 1] - mesh.spans[row])
        axial = widths * [_spanwise_modulus(mesh.laminates[e]) * mesh.laminates[e].thickness for e in elements]
        elastic_centre = np.average(mesh.centres[elements], axis=0, weights=axial)
        x, y, _ = (mesh.centres[elements] - elastic_centre).T
        levers = np.column_stack([1 + 0 * x, y, -x])
        loads = np.pad(moments, ((0, 0), (1, 0)))  # (N, Mx, My), with N = 0
        return cls(elements, widths, levers, axial, loads)

    @property
    def axial_per_width(self) -> Floats:
        return self.axial / self.widths

    @property
    def stiffness(self) -> Floats:
        return self.matrices(self.axial)

    def matrices(self, axial: Floats) -> Floats:
        return np.asarray(np.einsum("...e,ei,ej->...ij", axial, self.levers, self.levers))

    def strains(self, stiffness: Floats) -> Floats:
        by_case = self.levers @ np.linalg.inv(stiffness) @ self.loads.T  # ε = s · K⁻¹ (N, Mx, My)
        return np.asarray(np.sqrt((by_case**2).mean(axis=-1)))


def _spanwise_modulus(laminate: Laminate) -> float:
    return float(laminate.in_plane_constants()["Ex"])


def _stack_for(laminate: Laminate, kind: Kind) -> tuple[Ply, ...]:
    """What a patch of that kind repeats. Empty if the laminate has nothing for it."""
    plies = laminate.plies
    of_fibres = [ply for ply in plies if ply.material.kind == "ply"]
    cores = [number for number, ply in enumerate(plies) if ply.material.kind == "core"]
    if kind == "sandwich":
        face = [replace(ply, thickness=COVER * ply.thickness) for ply in plies[cores[-1] + 1 :]] if cores else []
        return _gathered([plies[cores[-1]], *face]) if cores else ()
    if kind == "own" or not of_fibres:
        return _gathered(of_fibres)
    stiffness = {ply: laminate.ply_stiffnesses[plies.index(ply), 0, 0] / ply.material.density for ply in of_fibres}
    best = [ply for ply in of_fibres if stiffness[ply] > 0.99 * max(stiffness.values())]
    thickest = max(best, key=lambda ply: ply.thickness)
    return (Ply(thickest.material, thickest.thickness, 0.0, thickest.label),)


def _gathered(plies: Any) -> tuple[Ply, ...]:
    """Those of one material and angle as one."""
    sums: dict[tuple[str, float], Ply] = {}
    for ply in plies:
        known = sums.get(key := (ply.material.name, ply.angle))
        sums[key] = Ply(ply.material, ply.thickness + (known.thickness if known else 0), ply.angle)
    return tuple(sums.values())


def _across_zone(mesh: BladeMesh, element: int) -> range:
    """The columns beside an element that have its zone and its side."""
    in_row = np.flatnonzero((mesh.row == mesh.row[element]) & (mesh.wall == mesh.wall[element])).tolist()
    runs = (list(run) for _, run in groupby(in_row, lambda other: (mesh.zones[other], _side(mesh, other))))
    own = next(run for run in runs if element in run)
    return range(mesh.column[own[0]], mesh.column[own[-1]] + 1)


def _along_host(mesh: BladeMesh, element: int, kind: Kind) -> range:
    """The rows in which the element's wall runs on, and for a sandwich's patch its core."""
    in_column = np.flatnonzero((mesh.column == mesh.column[element]) & (mesh.wall == mesh.wall[element])).tolist()
    rows = {
        int(mesh.row[other]) for other in in_column if kind != "sandwich" or _stack_for(mesh.laminates[other], kind)
    }
    gaps = [row for row in range(-1, len(mesh.spans)) if row not in rows]
    gap_inboard = max(row for row in gaps if row < mesh.row[element])
    gap_outboard = min(row for row in gaps if row > mesh.row[element])
    return range(gap_inboard + 1, gap_outboard)


def _side(mesh: BladeMesh, element: int) -> str:
    """Each half of a blunt trailing edge goes with its side."""
    if mesh.tail[element]:
        return "suction side" if mesh.column[element] < mesh.leading_edge else "pressure side"
    return mesh.side(element)


def _plain_name(ply: Ply) -> str:
    """Without the factors of a knock-down."""
    return re.sub(r" x [\d.]+, [\d.]+$", "", ply.material.name)


def laid_plies(patch: Patch, mesh: BladeMesh) -> list[tuple[str, float, float]]:
    """Each ply's material, its angle as a layup gives it, and its largest thickness, in whole plies."""
    sign = -1 if not patch.wall and patch.columns[0] < mesh.leading_edge else 1
    laid = []
    for ply in patch.plies:
        step = ply.material.thickness or THICKNESS_STEP
        size = ply.thickness * patch.needed.max() / patch.laminate.thickness
        laid.append((_plain_name(ply), round(sign * ply.angle, 1) + 0.0, math.ceil(size / step) * step))
    return laid


def as_zone(patch: Patch, mesh: BladeMesh, name: str) -> dict[str, Any]:
    """The keys of a zone that lays it."""
    thickness = patch.thickness(mesh)
    present = np.flatnonzero(thickness > 0)
    stations = slice(max(present[0] - 1, patch.rows.start), min(present[-1] + 1, patch.rows.stop) + 1)
    spans = mesh.spans[stations].round(9)

    def along_span(values: Floats, digits: int) -> dict[str, list[float]]:
        return {"span": spans.tolist(), "values": values[stations].round(digits).tolist()}

    plies = [f"{material}@{angle:g}:{1e3 * size:.4g}mm" for material, angle, size in laid_plies(patch, mesh)]
    zone = {"name": name, "add": True, "layup": f"[{'/'.join(plies)}]", "span": spans[[0, -1]].tolist()}
    zone["scale"] = along_span(thickness / thickness.max(), 3)
    if patch.wall:
        return zone | {"web": mesh.blade.webs[patch.wall - 1].name}
    return zone | {"arc": [along_span(mesh.arcs[:, line], 6) for line in (patch.columns.start, patch.columns.stop)]}
