"""GL's simplified spectrum in every wall of a blade, from the mean stresses of one linear solve."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Flags, Floats, midpoints
from ...blade.definition import Blade
from ...blade.layup import lies_in
from ...errors import InputError, choices
from ...hand_methods import gl_spectrum as gl
from ...hand_methods.wall_stresses import edge_stresses
from ...loads.rotor import RPM, Rotor, operating_curve
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report import outcome as show
from ..applied_loads import Aerodynamic
from ..findings import Finding, as_rows
from ..mesh_views import thickness_field
from ..wording import duration
from .places import LaminatePlace, ServiceSpectrum, life_in_words

TOP_WIND = 30.0
SHOWN_LIVES = {"years": (1e-3, 1e6), "cycles": (1, 1e13)}


def rated_load(blade: Blade, notes: Notes) -> Aerodynamic:
    """The steady air load in production that has the largest thrust, which a pitching rotor has at rated wind."""
    rotor = Rotor.of(blade, notes)
    curve = operating_curve(rotor, blade.turbine.cut_out or TOP_WIND, notes)
    worst = int(rotor.steady(curve.wind, curve.speed, curve.pitch)["thrust_n"].argmax())
    wind, rpm, pitch = float(curve.wind[worst]), float(curve.speed[worst] / RPM), float(np.degrees(curve.pitch[worst]))
    notes.assume(
        f"No loads are given, so the mean stress is that of the air load at the largest thrust in production: "
        f"{wind:g} m/s, {rpm:.3g} rpm and {pitch:.2g}° of pitch."
    )
    return Aerodynamic(type="aerodynamic", wind=wind, rpm=rpm, pitch=pitch)


@dataclass(frozen=True)
class WallStresses:
    """Of each element: the stress at its worse edge, and its strengths, which are NaN if no ply has one."""

    mesh: BladeMesh
    stress: Floats
    tension: Floats
    compression: Floats

    @classmethod
    def of(cls, mesh: BladeMesh, point_stress: Floats) -> "WallStresses":
        strengths = np.array(
            [
                gl.laminate_strength(
                    np.array([gl.strengths_at_angle(p.material, p.angle) for p in wall.plies]), wall.thicknesses
                )
                for wall in mesh.laminates
            ]
        )
        tension, compression = np.where(strengths.all(axis=1), strengths.T, np.nan)
        edges = edge_stresses(mesh, point_stress)
        use = np.abs(edges) / np.nan_to_num(np.where(edges > 0, tension, compression), nan=1)
        return cls(mesh, np.where(use[0] > use[1], edges[0], edges[1]), tension, compression)

    def strength(self, service: ServiceSpectrum) -> Floats:
        return gl.weighted_strength(self.tension, self.compression, service.compression_share(self.stress))

    def use(self, service: ServiceSpectrum) -> Floats:
        return np.abs(self.stress) / self.strength(service)

    def facts(self, element: int) -> dict[str, Any]:
        strengths = {"tension_strength_pa": self.tension[element], "compression_strength_pa": self.compression[element]}
        known = {key: float(value) for key, value in strengths.items() if np.isfinite(value)}
        return self.mesh.place(element) | {"stress_pa": float(self.stress[element])} | known

    def at(self, place: LaminatePlace, service: ServiceSpectrum) -> dict[str, Any]:
        """The most used element that touches the place's span, with the step between it and its neighbour across."""
        mesh, span = self.mesh, place.span or 0.0
        station = int(np.abs(mesh.spans - span).argmin())
        beside = np.flatnonzero((mesh.row == station) | (mesh.row == station - 1)).tolist()
        found = [e for e in beside if mesh.side(e).startswith(place.side or "")]
        found = [e for e in found if not place.zone or lies_in(mesh.zones[e], place.zone)]
        if not found:
            hint = choices(place.zone, {mesh.zones[e] for e in beside}) if place.zone else ""
            raise InputError(f"the blade has no such wall at {span:g} m span. {hint}".strip())
        element = found[int(np.nan_to_num(self.use(service)[found]).argmax())]
        in_line = [e for e in beside if (mesh.wall[e], mesh.column[e]) == (mesh.wall[element], mesh.column[element])]
        thicknesses = [mesh.laminates[e].thickness for e in in_line]
        return self.facts(element) | {"step": {"thin": min(thicknesses), "thick": max(thicknesses)}}


def blade_finding(walls: WallStresses, service: ServiceSpectrum, notes: Notes) -> tuple[Finding, show.BladeMap]:
    mesh, use, strength = walls.mesh, walls.use(service), walls.strength(service)
    if np.isnan(use).all():
        raise InputError("no laminate of the blade has strengths along its span")
    if np.isnan(use).any():
        notes.warn(f"{np.isnan(use).sum()} elements have no strengths along the span, and are not assessed.")
    notes.assume(
        "A wall's stress is its spanwise force over its thickness. Its strength is its plies' mean by thickness, "
        "each as one of a balanced pair; a ply without strengths adds none. Shear is not assessed."
    )
    cycles = service.spectrum.cycles_to_failure(walls.stress, strength)
    allowed = service.spectrum.stress_at_failure(service.years * (service.cycles_per_year or np.nan), 1.0)
    columns = {"stress_pa": walls.stress, "strength_pa": strength, "life_cycles": cycles}
    columns |= {"life_years": service.in_years(cycles), "allowable_factor": allowed / np.maximum(use, 1e-12)}
    elements = as_rows(element=np.arange(len(use)) + 1, **columns)

    def worst_of(among: Flags) -> dict[str, Any]:
        element = int(np.where(among, np.nan_to_num(use), -1).argmax())
        return mesh.place(element) | elements[element]

    worst = worst_of(np.isfinite(use))
    verdict = f"Without steps or notches, the blade {_in_words(worst, service)}"
    if worst["side"].startswith("web"):
        verdict += f"\nIts skin {_in_words(worst_of(mesh.wall == 0), service)}"
    rows = [worst_of(mesh.row == row) for row in range(len(mesh.spans) - 1)]
    unit = "years" if service.cycles_per_year else "cycles"
    lives = columns[f"life_{unit}"].clip(*SHOWN_LIVES[unit])
    fields = [
        show.Field(
            f"Life ({unit})",
            lives,
            per="element",
            worst="min",
            log=True,
            limit=service.years if service.cycles_per_year else None,
        ),
        show.Field("Mean stress magnitude (MPa)", np.abs(walls.stress) / 1e6, per="element"),
        show.Field("Strength (MPa)", strength / 1e6, per="element"),
        thickness_field(mesh),
    ]
    finding = Finding("Along the blade", verdict, worst, rows, elements, _charts(walls, lives, unit))
    return finding, show.BladeMap(mesh, fields)


def _in_words(place: dict[str, Any], service: ServiceSpectrum) -> str:
    words, share = f"{life_in_words(place['life_cycles'], service)}, {show.in_words(place)}.", place["allowable_factor"]
    if not service.cycles_per_year:
        return words
    change = "may rise" if share >= 1 else "must fall"
    return f"{words} For {duration(service.years)}, the stress there {change} to {show.rounded(100 * share)} %."


def _charts(walls: WallStresses, lives: Floats, unit: str) -> list[show.Chart]:
    mesh = walls.mesh

    def by_row(values: Floats, pick: np.ufunc) -> tuple[Floats, Floats]:
        found = np.full(len(mesh.spans) - 1, np.nan)
        pick.at(found, mesh.row, values)
        return midpoints(mesh.spans), found

    parts = {"skin": mesh.wall == 0, "webs": mesh.wall > 0}
    shortest = {name: by_row(np.where(part, lives, np.nan), np.fmin) for name, part in parts.items() if part.any()}
    largest = {"tension": by_row(walls.stress / 1e6, np.fmax), "compression": by_row(walls.stress / 1e6, np.fmin)}
    return [
        show.Chart(
            f"Shortest life, up to {show.rounded(SHOWN_LIVES[unit][1])} {unit}",
            "Span (m)",
            f"Life ({unit})",
            shortest,
            log_y=True,
        ),
        show.Chart("Largest mean stress", "Span (m)", "Stress along the span (MPa)", largest),
    ]
