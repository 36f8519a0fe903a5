"""A flaw in the joint: its energy release rates at several sizes, and the time that it takes to become critical."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...fracture.vcct import RATES, growth_index
from ...materials.interface import InterfaceEntry
from ...notes import Notes
from ...report import outcome as show
from ...submodel.flaw import Debond, critical_length, debonded, growth_curve
from ...submodel.section import SKINS, SolidSection
from ..study import Run
from .keys import CRITICAL_GROWTH, Settings
from .parent import Parent
from .views import figure, finite, write_solid

WITH_CONTACT = 24  # of the ultimate load's instants, those that are worst without contact are solved with it


@dataclass(frozen=True)
class Size:
    """`rates` and `index` (G / Gc) are the worse front's under the ultimate load, and `along_front` those of its
    edges, of `widths`. `growth` and `cycles` belong to one period of the loads, and are NaN without a Paris law."""

    length: float
    rates: Floats
    index: float
    widths: Floats
    along_front: Floats
    growth: float
    cycles: float


@dataclass(frozen=True)
class FlawGrowth:
    """The flaw at rising sizes, from the given one on."""

    sizes: list[Size]

    def of(self, key: str) -> Floats:
        return np.array([getattr(size, key) for size in self.sizes])

    @cached_property
    def runs_at(self) -> float | None:
        return critical_length(self.of("length"), self.of("index"))

    @property
    def critical(self) -> float:
        return self.runs_at or self.sizes[-1].length

    @cached_property
    def curve(self) -> tuple[Floats, Floats]:
        """Lengths, and the periods in which they are reached."""
        first = self.sizes[0]
        if first.index >= 1 or np.isnan(first.growth):
            return np.array([first.length]), np.array([0.0 if first.index >= 1 else np.nan])
        return growth_curve(self.of("length"), self.of("growth"), self.critical)

    @property
    def periods(self) -> float:
        return float(self.curve[1][-1])

    @property
    def cycles(self) -> float:
        return self.periods and self.periods * self.sizes[0].cycles


def assess_flaw(
    study: Settings, parent: Parent, section: SolidSection, ends: Floats, bond: InterfaceEntry, path: Path, run: Run
) -> show.Outcome:
    assert study.flaw and section.plan.focus
    sizes: list[Size] = []
    for length in np.geomspace(study.flaw.length, study.flaw.longest, study.flaw.sizes).tolist():
        run.progress(
            f"Opening a flaw of {show.rounded(1e3 * length, 4)} mm", 0.5 + 0.45 * len(sizes) / study.flaw.sizes
        )
        with debonded(parent.shells, section, ends, length, study.solid.refinement, bond, path) as debond:
            size, instant = _size(debond, length, parent, bond)
            if not sizes:
                given = debond.sweep.mesh, debond.session.held, debond.displacements(instant), debond.cracked
        sizes.append(size)
        if size.index >= 1:
            break
    write_solid(path, *given)
    _state_growth(study, SKINS[section.plan.focus.on_suction_side], bond, run.notes)
    return _outcome(FlawGrowth(sizes), parent)


def _size(debond: Debond, length: float, parent: Parent, interface: InterfaceEntry) -> tuple[Size, Floats]:
    """With the instant of the ultimate load that is worst for it."""
    free = [growth_index(interface, debond.rates(instant, contact=False)).max() for instant in parent.instants]
    instants = parent.instants[np.argsort(free)[-WITH_CONTACT:]]
    rates = np.array([debond.rates(instant) for instant in instants])
    indices = growth_index(interface, rates)
    worst, front = np.unravel_index(indices.argmax(), indices.shape)
    edges = debond.at_tip == bool(front)
    widths, along = debond.front.widths[edges], debond.along_front(instants[worst])[edges]
    growth = debond.growth(interface, parent.cycles, parent.instants) if interface.paris else (np.nan, np.nan)
    size = Size(length, rates[worst, front], float(indices.max()), widths, along, *growth)
    return size, instants[worst]


def _state_growth(study: Settings, skin: str, interface: InterfaceEntry, notes: Notes) -> None:
    notes.assume(
        f"The flaw parts the adhesive from the {skin} over the bond's whole width. It grows both ways along the span "
        "with straight fronts, by the mean G across each. Its faces touch without friction, and do not buckle."
    )
    if study.flaw and not study.flaw.critical_length:
        notes.assume(f"The flaw has no critical_length, so it is followed to {CRITICAL_GROWTH} times its length.")
    if interface.paris and study.loads:
        notes.assume(f"The flaw grows under cycles between {study.stress_ratio:g} times the given load and that load.")


def _outcome(course: FlawGrowth, parent: Parent) -> show.Outcome:
    first = course.sizes[0]
    total, peak = float(first.rates.sum()), float(first.along_front.sum(axis=1).max())
    factor, endless = 1 / np.sqrt(max(first.index, 1e-300)), "not assessed" if np.isnan(course.periods) else "never"
    summary: dict[str, Any] = {
        "length_m": first.length,
        "width_m": float(first.widths.sum()),
        "G_j_m2": total,
        **{f"{name}_j_m2": float(rate) for name, rate in zip(RATES, first.rates, strict=True)},
        "peak_G_j_m2": peak,
        "growth_load_factor": finite(factor),
        "grows": None if np.isnan(course.periods) else bool(first.index >= 1 or first.growth),
        "critical_length_m": course.critical,
        "critical_by": "toughness" if course.runs_at else "length",
        "cycles_to_critical": finite(course.cycles),
        "years_to_critical": finite(course.periods) if parent.years else None,
    }
    table = {
        "length_m": course.of("length"),
        **{f"{name}_j_m2": values for name, values in zip(RATES, course.of("rates").T, strict=True)},
        "G_over_Gc": course.of("index"),
        f"growth_m_per_{parent.clock.removesuffix('s')}": course.of("growth"),
    }
    return show.Outcome(
        summary={"flaw": summary},
        verdict=[
            _fate(course, parent),
            f"Under {parent.load_name} it has G = {figure(total)} J/m², and it runs at {figure(factor)} times that "
            f"load. G peaks at {figure(peak)} J/m² along the front, which would advance there first.",
        ],
        figures={
            "G of the flaw": figure(total, " J/m²"),
            f"{parent.clock.capitalize()} to {show.rounded(1e3 * course.critical, 4)} mm": figure(
                course.periods, "", endless
            ),
        },
        tables={"flaw": table},
        shown={"flaw": "The flaw at each size, at its worse front and the worst instant for it"},
        charts=_charts(course, parent),
    )


def _charts(course: FlawGrowth, parent: Parent) -> list[show.Chart]:
    def by_mode(title: str, label: str, places: Floats, rates: Floats) -> show.Chart:
        series = {name: (1e3 * places, values) for name, values in zip(RATES, rates.T, strict=True)}
        return show.Chart(
            title,
            label,
            "Energy release rate (J/m²)",
            series | {"G": (1e3 * places, rates.sum(axis=1))},
            style="lines+markers",
        )

    first, (reached, when) = course.sizes[0], course.curve
    across = np.cumsum(first.widths) - first.widths / 2
    charts = [
        by_mode(
            f"Energy release under {parent.load_name}", "Flaw length (mm)", course.of("length"), course.of("rates")
        ),
        by_mode("Along the front of the given flaw", "Across the bond (mm)", across, first.along_front),
    ]
    growth = show.Chart(
        "Growth of the flaw", parent.clock.capitalize(), "Flaw length (mm)", {"": (when, 1e3 * reached)}
    )
    return [growth, *charts] if np.isfinite(when).sum() > 1 else charts


def _fate(course: FlawGrowth, parent: Parent) -> str:
    first, load, periods = course.sizes[0], parent.load_name, course.periods
    flaw, critical = (
        f"A flaw of {show.rounded(1e3 * first.length, 4)} mm",
        f"{show.rounded(1e3 * course.critical, 4)} mm",
    )
    if first.index >= 1:
        return f"{flaw} is critical already: it runs under {load}."
    if np.isnan(periods):
        return f"{flaw} holds under {load}. Its growth by fatigue is not assessed: the interface has no 'paris'."
    if not first.growth:
        return f"{flaw} does not grow: every cycle is below the threshold."
    if finite(periods) is None:
        return f"{flaw} grows, but stops before it reaches {critical}."
    grows = f"{flaw} grows to {critical}" + f", where it runs under {load}," * bool(course.runs_at)
    if not parent.years:
        return f"{grows} in {figure(course.cycles)} cycles."
    service = f"{'within' if periods < parent.years else 'beyond'} the {parent.years:g} years of service"
    return f"{grows} in {figure(periods)} years ({figure(course.cycles)} cycles), {service}."
