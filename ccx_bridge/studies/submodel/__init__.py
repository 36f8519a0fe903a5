"""Solid models of one place of a blade, in tiers: shells, their sections, a solid one, and a joint or a ply drop."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats, midpoints
from ...blade.details import BESIDE
from ...errors import InputError
from ...files.schema import at
from ...materials.drop_energy import between_plies
from ...materials.interface import named_material, read_interface
from ...report.outcome import Outcome
from ...submodel.driving import section_boundary
from ...submodel.joints import Joint
from ...submodel.loft import lofted, section_levels
from ...submodel.refined_joint import refine_joint
from ...submodel.section import SKINS, SolidSection
from ...submodel.sweep import drive
from ...submodel.worn import worn_section
from ..applied_loads import load_stations
from ..folder import ResultsFolder
from ..mesh_views import material_table, model_summary
from ..study import Run
from .drop_geometry import study_drop
from .flaw_tier import assess_flaw
from .joint_tier import Interfaces, joint_outcome
from .keys import Settings
from .parent import Parent, ParentLoads, first_loading, remeshed, solve_parent
from .place import Wish, chosen_element, counterpart, extent_round_end, joint_at, section_extent, web_end_near, wish_of
from .ply_drop_tier import assess_ply_drop
from .ranking import ranking
from .section_tier import section_outcome, study_section
from .views import joined

__all__ = ["Settings", "analyse"]
ROWS = 3  # of the shells, along the solid section


@dataclass(frozen=True)
class ShellPlace:
    """The shell at the place. `levels` are the positions of the solid section's start, its middle and its end.

    If a web ends in the middle, it lies towards the tip (1) or the root (-1) as `inwards` says."""

    parent: Parent
    element: int
    levels: Floats
    side_given: bool
    inwards: int = 0


def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    loading = first_loading(study, run)
    interfaces = _interfaces(study, loading, run)
    with at(run.path, "place"):
        wish = wish_of(study.place, loading.mesh.blade, run.path.parent, run.notes)
    folder = results.begin()
    run.progress("Ranking the shells' sections", 0.1)
    usual = solve_parent(study, loading, folder / "model.inp")
    try:
        site = _site(study, loading, usual, wish, folder / "model.inp", run)
        detail, parts = (_ply_drop if study.kind == "ply_drop" else _section_tiers)(
            study, site, interfaces, folder, run
        )
    except InputError:  # only the solved shells tell where the solid is, and so whether it can be built
        shutil.rmtree(folder)
        raise
    mesh = site.parent.mesh
    place = mesh.place(site.element) | {"span_m": float(mesh.blade.shape.span(site.levels[1]))}
    summary = model_summary(mesh) | {"detail": detail, "place": place, "age_years": study.age}
    heading = Outcome(summary, [], {"Span": f"{place['span_m']:.4g} m"}, {"materials": material_table(mesh)})
    return joined([heading, *parts, ranking(usual)])


def _interfaces(study: Settings, loading: ParentLoads, run: Run) -> Interfaces:
    found = []
    for key in ("interface", "ply_interface"):
        with at(run.path, key):
            given = getattr(study, key) and named_material(getattr(study, key), loading.mesh.blade.materials)
            found.append(read_interface(given, run.path.parent, run.notes, key) if given else None)
    return Interfaces(*found)


def _site(study: Settings, loading: ParentLoads, usual: Parent, wish: Wish, path: Path, run: Run) -> ShellPlace:
    """Chooses on the `usual` mesh, as a static or life run would, and solves again with rows that fit the solid."""
    with at(run.path, "place"):
        chosen = chosen_element(usual, wish, study.kind)
        position = midpoints(usual.mesh.positions)[usual.mesh.row[chosen]] if wish.position is None else wish.position
        blade, web_end, inwards = usual.mesh.blade, None, 0
        if study.kind == "web_end" or not (study.kind or study.flaw):
            web_end = web_end_near(usual.mesh, chosen, position, anywhere=bool(study.kind))
        if web_end is None:
            middle, half = section_extent(study, blade, position, wish.position is not None, run.notes)
        else:
            middle, half = web_end, extent_round_end(study, blade, web_end)
            inwards = 1 if blade.has_web(blade.webs[usual.mesh.wall[chosen] - 1], web_end + BESIDE) else -1
    if wish.position is None:
        run.notes.assume("The place is the shells' worst one that has this detail, judged by their fibre plies.")
    run.progress("Solving the shells round the place", 0.25)
    stations = middle + half * np.linspace(-1, 1, ROWS + 1)
    parent = solve_parent(study, remeshed(study, loading, stations.tolist(), run), path, usual.extremes, run)
    start, end = parent.mesh.positions[np.abs(parent.mesh.positions[:, None] - stations[[0, -1]]).argmin(axis=0)]
    with at(run.path, "place"):
        row = parent.shells.row_at(middle + inwards * BESIDE)
        element = counterpart(usual.mesh, chosen, parent.mesh, row, wish, study.kind)
    return ShellPlace(parent, element, np.array([start, middle, end]), wish.side in ("suction", "pressure"), inwards)


def _ply_drop(
    study: Settings, site: ShellPlace, interfaces: Interfaces, folder: Path, run: Run
) -> tuple[str, list[Outcome]]:
    run.progress("Solving the ply drop", 0.5)
    with at(run.path, "ply_drop"):
        drop = study_drop(study, site.parent.mesh, site.element, run.notes)
    between, path = interfaces.between_plies, folder / "ply-drop.inp"
    toughness = interfaces.plies or between_plies(drop.dropped.material, run.notes)
    if study.age:
        run.notes.assume("The drop has the aged blade's strains. Its own plies start new, and its life from there.")
    return "ply_drop", [assess_ply_drop(study, site.parent, site.element, drop, between, toughness, path, run.notes)]


def _section_tiers(
    study: Settings, site: ShellPlace, interfaces: Interfaces, folder: Path, run: Run
) -> tuple[str, list[Outcome]]:
    """The detail's name, and the tiers from the finest on."""
    parent, blade, (start, middle, end), notes = site.parent, site.parent.mesh.blade, site.levels.tolist(), run.notes
    joint = None if study.kind == "section" else joint_at(parent.mesh, site.element)
    if any(start < station < end for station in load_stations(study.loads or study.ultimate.loads or [], blade)):
        notes.warn("A load acts, starts or stops within the solid section, which does not model how it is brought in.")
    run.progress("Solving the solid section", 0.35)
    with at(run.path):
        section = study_section(study, blade, middle, joint, notes, site.inwards)
        if (states := parent.shells.states) is not None:
            section = worn_section(section, parent.mesh, states, parent.mesh.row[site.element])
            notes.assume(
                "The solid's plies have the moduli and strengths of the shells beside them. Its bonds are new."
            )
        sweep = lofted(section, section_levels(section.plan, start, end))
    driven = drive(sweep, section_boundary(parent.shells, section, sweep), folder / "section.inp")
    parts = [section_outcome(parent, section, driven, interfaces.between_plies, folder / "section.inp", notes)]
    if not joint:
        return "section", parts
    run.progress("Refining the joint", 0.42)
    refined = refine_joint(section, driven, study.solid.refinement, folder / "joint.inp")
    parts.append(joint_outcome(parent, section.plan, refined, interfaces, folder / "joint.inp", notes))
    if study.flaw and interfaces.bond:
        if not joint.web and not site.side_given:
            section = _on_weaker_skin(section, parts[-1].summary["interfaces"])
        parts.append(assess_flaw(study, parent, section, site.levels[::2], interfaces.bond, folder / "flaw.inp", run))
    return "web_end" if site.inwards else "web_joint" if joint.web else "trailing_edge", parts[::-1]


def _on_weaker_skin(section: SolidSection, interfaces: list[dict[str, Any]]) -> SolidSection:
    """With its trailing edge's focus on the skin at which the adhesive is nearer to onset."""
    sides = {f"adhesive / {skin}": suction for suction, skin in SKINS.items()}
    suction = next(sides[row["interface"]] for row in interfaces if row["interface"] in sides)
    return replace(section, plan=replace(section.plan, focus=Joint(None, suction)))
