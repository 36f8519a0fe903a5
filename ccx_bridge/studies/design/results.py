"""A design as figures, tables and charts, on top of its envelope's."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...design.layouts import AXIAL, BAYS, WallPlan
from ...design.sizing import Sized
from ...report import outcome as show
from ..envelope.basis import LimitsEntry
from ..wording import counted
from .candidates import Candidates
from .rotor import OuterShape

BLADE_FILE = "blade.yaml"


def _comparison(candidates: Candidates) -> list[dict[str, Any]]:
    """A figure is None where the walls do not fit into the section."""
    return [
        {
            "section": section,
            "material": material,
            "mass_by_stress_kg": strong.mass if strong.fits else None,
            "deflection_by_stress_m": strong.tip_deflection if strong.fits else None,
            "mass_kg": stiff.mass if stiff.fits else None,
            "tip_deflection_m": stiff.tip_deflection if stiff.fits else None,
        }
        for (section, material), (strong, stiff) in candidates.items()
    ]


def _stages(sized: tuple[Sized, Sized], walls: WallPlan) -> dict[str, WallPlan]:
    return {"by_stress": sized[0].walls, "by_deflection": sized[1].walls, "final": walls}


def _wall_rows(stages: dict[str, WallPlan], spans: Floats) -> list[dict[str, Any]]:
    final = stages["final"]
    return [
        {"zone": zone, "from_m": spans[bay], "to_m": spans[bay + 1]}
        | {f"{stage}_m": walls.thickness[bay, wall].sum() for stage, walls in stages.items()}
        | dict(zip(("bias_m", "axial_m", "core_m"), final.thickness[bay, wall], strict=True))
        | {"layup": final.layup(bay, wall)}
        for zone, (bay, wall) in final.places.items()
    ]


def _charts(outer: OuterShape, stages: dict[str, WallPlan], spans: Floats) -> list[show.Chart]:
    planform, spar = outer.planform, stages["final"].layout.flags("spar").argmax()
    chords = {"optimum": (planform.span, planform.ideal_chord), "as built": (planform.span, planform.chord)}
    steps = {
        stage.replace("_", " "): (
            np.repeat(spans, 2)[1:-1],
            1e3 * np.repeat([walls.thickness[0, 0, AXIAL], *walls.thickness[1:, spar, AXIAL]], 2),
        )
        for stage, walls in stages.items()
    }
    return [
        show.Chart("Chord", "Span (m)", "Chord (m)", chords, style="lines+markers"),
        show.Chart(
            "Twist", "Span (m)", "Twist (°)", {"as built": (planform.span, planform.twist)}, style="lines+markers"
        ),
        show.Chart("The spar's 0° plies", "Span (m)", "Thickness (mm)", steps),
    ]


def design_outcome(
    checks: show.Outcome,
    limits: LimitsEntry,
    outer: OuterShape,
    candidates: Candidates,
    chosen: tuple[str, str],
    walls: WallPlan,
    rounds: list[dict[str, Any]],
) -> show.Outcome:
    planform, length, rpm = outer.planform, outer.length, outer.entries["rotor"]["max_rpm"]
    stages, comparison, passes = _stages(candidates[chosen], walls), _comparison(candidates), checks.summary["passes"]
    summary = {
        "blade_file": BLADE_FILE,
        "length_m": length,
        "radius_m": outer.radius,
        "rated_wind_m_s": outer.rated_wind,
    }
    summary |= {"max_rpm": rpm, "power_coefficient": outer.power_coefficient, "section": chosen[0]}
    summary |= {"material": chosen[1], "design_points": [vars(point) for point in outer.points]}
    summary |= {"tip_deflection_limit_m": limits.tip_deflection, "comparison": comparison, "rounds": rounds}
    mass = show.rounded(checks.summary["mass_kg"], 4)
    verdict = [
        f"A blade of {length:.4g} m and {mass} kg gives the rated power in {outer.rated_wind:.3g} m/s of wind."
        + " It is not finished: allow more rounds, or choose another structure." * (not passes),
        f"It has the section type '{chosen[0]}' in {chosen[1]}, took {counted(len(rounds) - 1, 'round')} of "
        f"reinforcement, and is written to {BLADE_FILE}.",
    ]
    shape = {"span_m": planform.span, "chord_m": planform.chord, "twist_deg": planform.twist}
    shape |= {"relative_thickness": planform.thickness, "optimum_chord_m": planform.ideal_chord}
    figures = {"Length": f"{length:.4g} m", "Top speed": f"{rpm:.3g} rpm"}
    figures["Power coefficient"] = f"{outer.power_coefficient:.3f}"
    return replace(
        checks,
        summary=checks.summary | summary,
        verdict=verdict + checks.verdict,
        figures=figures | checks.figures,
        tables=checks.tables
        | {"comparison": show.as_columns(comparison), "rounds": show.as_columns(rounds)}
        | {"walls": show.as_columns(_wall_rows(stages, BAYS * length))}
        | {"planform": shape},
        shown={"planform": "Planform", "comparison": "Section types and materials, sized on the beam"}
        | {"rounds": "Reinforcement on the shell"}
        | checks.shown,
        charts=_charts(outer, stages, BAYS * length) + checks.charts,
    )
