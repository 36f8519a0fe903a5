"""Natural frequencies and mode shapes of a clamped blade, at rest or turning."""

from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field

from ..files.units import NotNegative, Rpm
from ..loads.nodal import LoadCase
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import mode_kind, section_motion
from ..report import outcome as show
from ..report.frd import convert_frd
from ..report.paraview import write_vtu
from ..solver.deck import Model
from ..solver.eigen import Mode, natural_modes
from .applied_loads import spin_of
from .blade_study import BladeStudy, study_blade
from .folder import ResultsFolder
from .mesh_views import material_table, model_summary, thickness_field
from .meshing import study_mesh
from .study import Run

MODE_COUNT = 10


class Settings(BladeStudy):
    modes: Annotated[int, Field(ge=1, le=100)] = MODE_COUNT
    rpm: Annotated[Rpm, NotNegative] = 0
    frd: bool = False


def mode_rows(mesh: BladeMesh, modes: list[Mode]) -> list[dict[str, float | str]]:
    return [{"frequency_hz": mode.value, "kind": mode_kind(mesh, mode.shape)} for mode in modes]


def shape_map(mesh: BladeMesh, modes: list[Mode], names: list[str], size: float, deck: Path) -> show.BladeMap:
    """Each mode as a colour and as a shape of the given size. Also writes them for ParaView, beside the deck."""
    sizes = [np.linalg.norm(mode.shape, axis=1)[mesh.elements].max(axis=1) for mode in modes]
    fields = [
        show.Field(name, values / values.max(), per="element", meaning="Motion over the largest")
        for name, values in zip(names, sizes, strict=True)
    ]
    write_vtu(deck.with_name("shapes.vtu"), mesh, [], {f"mode {k}": mode.shape for k, mode in enumerate(modes, 1)})
    shapes = {name: size * mode.shape for name, mode in zip(names, modes, strict=True)}
    return show.BladeMap(mesh, [*fields, thickness_field(mesh)], shapes)


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    mesh = study_mesh(study, study_blade(study, run), run, [])
    preload = LoadCase(0 * mesh.nodes, rotation=spin_of(mesh.blade, study.rpm, run.notes)) if study.rpm else None
    state = f"at {study.rpm:g} rpm" if preload else "at rest"
    run.notes.assume(
        f"The modes are undamped, in a vacuum, {state}" + (", without Coriolis forces." if preload else ".")
    )
    deck = results.begin() / "modes.inp"
    run.progress("Solving for the modes", 0.1)
    modes = natural_modes(Model.clamped(mesh), deck, study.modes, preload and preload.scaled(study.load_factor))
    if study.frd:
        convert_frd(deck.with_suffix(".frd"))
    rows = mode_rows(mesh, modes)
    names = [f"Mode {k}: {row['kind']}, {row['frequency_hz']:.4g} Hz" for k, row in enumerate(rows, 1)]
    firsts = {row["kind"]: f"{row['frequency_hz']:.4g} Hz" for row in rows[::-1]}
    firsts = {kind: firsts[kind] for kind in ("flap", "edge", "torsion", "local") if kind in firsts}
    table = {"mode": range(1, len(rows) + 1)} | show.as_columns(rows)
    if study.rpm:
        table["per_revolution"] = [60 * mode.value / study.rpm for mode in modes]
    motions = {name: section_motion(mesh, mode.shape) for name, mode in zip(names[:5], modes, strict=False)}
    return show.Outcome(
        summary=model_summary(mesh) | {"modes": rows},
        verdict=[
            f"Lowest frequencies {state}: " + ", ".join(f"{kind} {value}" for kind, value in firsts.items()) + "."
        ],
        figures={f"First {kind} mode": value for kind, value in firsts.items()}
        | {"Mass": f"{show.rounded(mesh.mass, 4)} kg"},
        tables={"modes": table, "materials": material_table(mesh)},
        shown={"modes": "Modes", "materials": "Materials"},
        charts=[
            show.Chart(
                f"{way} motion",
                "Span (m)",
                "Share of the largest",
                {n: (mesh.spans, m[:, k]) for n, m in motions.items()},
            )
            for k, way in enumerate(("Flapwise", "Edgewise"))
        ],
        blade_map=shape_map(mesh, modes, names, 0.06 * mesh.spans[-1], deck),
    )
