"""A life's `ply_drops`: knock-down factors from the drops of the layup itself, judged by their energy."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from ..blade.definition import Blade, Course, Layer
from ..blade.details import BESIDE, mean_radius
from ..blade.layup import plies_of, segments
from ..files.schema import Entry
from ..files.units import PositiveLength
from ..materials.card import card
from ..materials.drop_energy import ONSET_RATIO, Drop, between_plies
from ..materials.interface import Spring
from ..materials.laminate import Laminate, Ply
from ..materials.laws import cycles_to_failure
from ..materials.material import Material
from ..notes import Notes

USUAL_PLY = 0.001  # m
CYCLES = 1e7  # at which a drop is held against the plain plies in fatigue
STEP = 0.05  # to which factors are rounded down, so that few materials are made
SLIGHT = 0.02  # of a ply's thickness


class PlyDrops(Entry):
    thickest: PositiveLength | None = None


def _switch(value: Any) -> Any:
    return ({} if value else None) if isinstance(value, bool) else value


SwitchedDrops = Annotated[PlyDrops | None, BeforeValidator(_switch)]


@dataclass(frozen=True)
class _Dropping:
    """Between two positions, plies of this thickness end at a time. The wall is thinnest at `thin_at`."""

    first: float
    last: float
    thickness: float
    thin_at: float
    thick_at: float


def with_ply_drops(blade: Blade, entry: PlyDrops, notes: Notes) -> Blade:
    """With a layer of knock-down factors wherever fibre plies end."""
    added = []
    for layer in (layer for layer in blade.layers if layer.courses):
        found = [(own, _factor(blade, layer, own, notes)) for own in _droppings(blade, layer, entry, notes)]
        for factor, group in groupby(found, key=lambda pair: pair[1]):
            for first, last in _joined([own for own, _ in group]) if factor < 1 else []:
                name, marks = f"drops of {layer.name}", (first, last)
                added.append(Layer(name, (), layer.start, layer.end, layer.web, marks=marks, knock_down=(factor, 1.0)))
                spans = " to ".join(f"{float(blade.shape.span(end)):.3g}" for end in marks)
                notes.assume(
                    f"The ply drops of '{layer.name}' from {spans} m knock the fibres' strength down to {factor:g}."
                )
    notes.assume(
        f"A ply drop delaminates by its energy, at once or within {CYCLES:.0e} cycles, under plies that cover it. "
        "In a taper, plies end one by one; at the end of a layer they end together, up to 'ply_drops.thickest'."
    )
    return replace(blade, layers=(*blade.layers, *added))


def _joined(droppings: list[_Dropping]) -> list[tuple[float, float]]:
    stretches: list[tuple[float, float]] = []
    for own in droppings:
        if stretches and own.first <= stretches[-1][1]:
            stretches[-1] = stretches[-1][0], max(own.last, stretches[-1][1])
        else:
            stretches.append((own.first, own.last))
    return stretches


def _fibre_plies(blade: Blade, layer: Layer, position: float) -> list[Ply]:
    return [
        ply
        for ply in plies_of(blade, layer, [position], True)
        if ply.material.kind == "ply" and not ply.material.isotropic
    ]


def _ply_thickness(blade: Blade, courses: tuple[Course, ...], notes: Notes) -> float:
    materials = [blade.materials[course.material] for course in courses]
    fibrous = [m for m in materials if not isinstance(m, Material) or (m.kind == "ply" and not m.isotropic)]
    for material in (m for m in fibrous if not m.thickness):
        notes.assume(
            f"{material.name}: its 'thickness' is not given, so its drops are of {1e3 * USUAL_PLY:g} mm plies."
        )
    return max((material.thickness or USUAL_PLY for material in fibrous), default=0.0)


def _droppings(blade: Blade, layer: Layer, entry: PlyDrops, notes: Notes) -> Iterator[_Dropping]:
    """In order along the span. The end of a layer reaches half a mean radius either way."""

    def thickness(position: float) -> float:
        return sum(ply.thickness for ply in _fibre_plies(blade, layer, position))

    ply = min(_ply_thickness(blade, layer.courses, notes), entry.thickest or np.inf)
    grid = np.unique(np.concatenate([course.thickness.grid for course in layer.courses])).tolist()
    found = []
    for end in (end for end in layer.span_ends if BESIDE < end < 1 - BESIDE):
        thin, thick = sorted((end - BESIDE, end + BESIDE), key=thickness)
        reach = float(mean_radius(blade, np.array([end]))[0]) / blade.shape.length / 2
        step = min(thickness(thick) - thickness(thin), entry.thickest or np.inf)
        found.append(_Dropping(max(end - reach, 0), min(end + reach, 1), step, thin, thick))
    for first, last in pairwise(grid):
        thin, thick = sorted((first + BESIDE, last - BESIDE), key=thickness)
        if thickness(thick) - thickness(thin) > SLIGHT * ply:
            found.append(_Dropping(first, last, min(ply, thickness(thick)), thin, thick))
    yield from sorted((own for own in found if ply and own.thickness > SLIGHT * ply), key=lambda own: own.first)


def _wall_stiffness(blade: Blade, web: str | None, position: float, arc: float) -> float:
    segment = next(own for own in segments(blade, position, web) if own.start <= arc <= own.end)
    plies = [ply for layer in segment.layers for ply in plies_of(blade, layer, [position], True)]
    return float(Laminate(tuple(plies)).abd[0, 0]) if plies else 0.0


def _factor(blade: Blade, layer: Layer, dropping: _Dropping, notes: Notes) -> float:
    """The strain that the drop bears over that of the plies' fibres, when new or in fatigue, whichever is less."""
    dropped = Laminate(tuple(_fibre_plies(blade, layer, dropping.thick_at)))
    start, width = layer.extent(dropping.thick_at)
    walls = [
        _wall_stiffness(blade, layer.web, at, (start + width / 2) % 1) for at in (dropping.thin_at, dropping.thick_at)
    ]
    host = dropped.plies[int(dropped.ply_stiffnesses[:, 0, 0].argmax())].material
    ending = dropped.abd[0, 0] * dropping.thickness / dropped.thickness
    if layer.replaces and abs(dropping.thick_at - dropping.thin_at) < 3 * BESIDE:  # what it hides goes on
        ending = min(ending, abs(walls[1] - walls[0]))
    if not (min(walls) and ending and host.has_strengths(0)):
        return 1.0
    drop = Drop(min(walls), ending)
    factor = min(energy_knock_downs(drop, host, between_plies(host, notes)))
    return round(max(STEP * np.floor(min(factor, 1) / STEP + 1e-9), STEP), 2)


def energy_knock_downs(drop: Drop, host: Material, toughness: Spring) -> tuple[float, float]:
    """The drop's critical strain over that of the host's fibres: when new, and for CYCLES of R = 0.1."""
    static = drop.critical_strain(toughness) * host.E1 / max(host.strengths[:2])
    low, high = 0.0, host.strengths[0]
    for _ in range(30):
        peak = (low + high) / 2
        life = cycles_to_failure(card(host), 0, peak * (1 + ONSET_RATIO) / 2, peak * (1 - ONSET_RATIO) / 2)
        low, high = (peak, high) if life > CYCLES else (low, peak)
    return static, drop.critical_strain(toughness, CYCLES) * host.E1 / high
