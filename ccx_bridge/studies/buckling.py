"""Linear buckling of a clamped blade under given loads."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field

from ..loads.nodal import LoadCase
from ..materials.laws import new_states
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import element_motion
from ..notes import Notes
from ..report import outcome as show
from ..report.frd import convert_frd
from ..solver.deck import Model
from ..solver.eigen import Mode, buckling_modes
from ..solver.session import open_session
from ..strength.crimping import CRIMPING, crimping_mode
from ..strength.stresses import assessed_stress
from .applied_loads import Loads, load_case, load_stations, with_loads
from .blade_study import BladeStudy, study_blade
from .checks import Check, with_checks
from .dossier import with_dossier
from .findings import for_json
from .folder import ResultsFolder
from .imperfection import SwitchedImperfection, postbuckling, with_postbuckling
from .mesh_views import material_table, model_summary
from .meshing import Mesher, state_stress_length
from .modes import shape_map
from .partial_factors import NamedSet, on_loads, under_given_loads, with_factors
from .refinement import refined, with_refinement
from .remedy import with_remedy
from .study import Run

SLENDERNESS = 2.0  # a buckle is about as long as its panel is wide
MOVING = 0.3  # of the largest motion: elements that move more belong to the buckle
FEWEST_MOVING = 12
SUBJECT = "Under this load, the blade"
LINEAR_BUCKLING = (
    "Buckling is linear and the shape is perfect. Its factor is the lower of the first eigenvalue and that of shear "
    "crimping, which takes the forces at the stress length."
)


class Settings(BladeStudy):
    loads: Loads
    modes: Annotated[int, Field(ge=1, le=100)] = 5
    frd: bool = False
    imperfection: SwitchedImperfection = None
    partial_factors: NamedSet = None
    remedy: bool = True


def check_buckle(mesh: BladeMesh, mode: Mode, notes: Notes) -> None:
    """A panel's half-waves are about as long as the buckle is wide, so longer elements cannot follow them."""
    sizes = element_motion(mesh, mode.shape)
    row = mesh.row[sizes.argmax()]
    length = mesh.spans[row + 1] - mesh.spans[row]
    moving = sizes[mesh.row == row] > MOVING * sizes.max()
    width = mesh.areas[mesh.row == row][moving].sum() / length
    if length > width and not moving.all():  # a whole section moves as a column does, in one long wave
        notes.warn(
            f"The first buckle is {width:.2g} m wide, but its elements are {length:.2g} m long, so its factor may be "
            "too high: refine the mesh."
        )
    elif (count := int((sizes > MOVING * sizes.max()).sum())) < FEWEST_MOVING:
        notes.warn(f"The first buckle covers only {count} elements, so its factor may be too high: refine the mesh.")


def how(mode: Mode) -> str:
    return f", by {CRIMPING} of its core" * (mode.kind == CRIMPING)


def buckling_check(mesh: BladeMesh, modes: list[Mode]) -> Check:
    """By the lowest mode. Elements that are too long for a buckle stiffen it, so the eigenvalue is followed from mesh
    to mesh even while crimping comes first."""
    eigenmodes = [mode for mode in modes if mode.kind != CRIMPING]
    return replace(_by_lowest(mesh, modes), rising=_by_lowest(mesh, eigenmodes) if eigenmodes else None)


def _by_lowest(mesh: BladeMesh, modes: list[Mode]) -> Check:
    """Each element has the utilisation of the lowest mode that it takes part in."""
    mode, by_element = min(modes, key=lambda mode: mode.value), np.full(len(mesh.elements), np.nan)
    for own in modes:
        sizes = element_motion(mesh, own.shape)
        by_element = np.fmax(by_element, np.where(sizes > MOVING * sizes.max(), 1 / own.value, np.nan))
    sizes, by_row = element_motion(mesh, mode.shape), np.zeros(len(mesh.spans) - 1)
    np.maximum.at(by_row, mesh.row, np.minimum(sizes / sizes.max() / MOVING, 1))
    place = {key: value for key, value in mesh.place(int(sizes.argmax())).items() if key != "detail"}
    return Check("buckling", 1 / mode.value, place | {"kind": mode.kind}, by_row, is_local=False, by_element=by_element)


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    blade = study_blade(study, run)
    mesher = Mesher(study, blade, run, load_stations(study.loads, blade), SLENDERNESS)
    load_case(study.loads, mesher.usual, run.notes, run.path, "loads")
    run.notes.assume(f"{LINEAR_BUCKLING} Wrinkling of sandwich faces is not assessed: a static study checks it.")
    factors = under_given_loads(study.partial_factors, run.notes)
    deck = results.begin() / "buckling.inp"

    def case_on(mesh: BladeMesh) -> LoadCase:
        return load_case(study.loads, mesh, run.notes, run.path, "loads").scaled(study.load_factor)

    def solved(mesh: BladeMesh, folder: Path, count: int) -> tuple[list[Mode], list[Check]]:
        case = case_on(mesh)
        with open_session(Model.clamped(mesh), folder / "model.inp") as session:
            stress = session.solve(new_states(mesh.point_count), case.nodal(mesh)[None]).stress[:, :, 0]
        crimping = crimping_mode(mesh, assessed_stress(mesh, stress))
        found = [crimping, *buckling_modes(Model.clamped(mesh), folder / deck.name, case, count, crimping.value)]
        factored = [replace(mode, value=mode.value / factors["buckling"].value) for mode in found]
        return found, [buckling_check(mesh, factored)]

    with ExitStack() as stack:
        last = refined(mesher, lambda mesh, _: solved(mesh, deck.parent, study.modes), stack)
    mesh, (crimping, *eigenmodes) = last.mesh, last.found
    modes = [crimping, *eigenmodes][: study.modes] if crimping.value < eigenmodes[0].value else eigenmodes
    state_stress_length(mesh, run.notes)
    if study.frd:
        convert_frd(deck.with_suffix(".frd"))
    rows = [
        {"factor": mode.value, "kind": mode.kind, **mesh.place(int(element_motion(mesh, mode.shape).argmax()))}
        for mode in modes
    ]
    if modes[0].kind != CRIMPING or (last.checks[0].error or 0) > study.mesh.accuracy:
        check_buckle(mesh, eigenmodes[0], run.notes)
    names = [f"Mode {k}: factor {mode.value:.4g}" for k, mode in enumerate(modes, 1)]
    factor = modes[0].value
    outcome = show.Outcome(
        summary=model_summary(mesh)
        | {"buckling_factor": factor, "modes": rows}
        | {"eigenvalue_factor": eigenmodes[0].value, "crimping_factor": for_json(crimping.value)},
        verdict=[f"The blade buckles at {factor:.3g} times the load{how(modes[0])}, {show.in_words(rows[0])}."],
        figures={"Buckling factor": f"{factor:.3g}", "Elements": f"{len(mesh.elements):,}"},
        tables={"modes": {"mode": range(1, len(rows) + 1)} | show.as_columns(rows), "materials": material_table(mesh)},
        shown={"modes": "Buckling modes", "materials": "Materials"},
        blade_map=shape_map(mesh, modes, names, 0.05 * float(blade.shape.chord.values.max()), deck),
    )
    checks, used = last.checks, ["buckling"]
    if study.imperfection:
        path = deck.with_name("imperfect.inp")
        if found := postbuckling(study.imperfection, mesh, case_on(mesh), eigenmodes[0], "hashin", path, run):
            outcome, used = with_postbuckling(outcome, found), [*used, "imperfect_buckling"]
            checks = [*checks, found.check(factors["imperfect_buckling"].value, checks[0].error)]
    outcome = with_checks(with_loads(outcome, study.loads, mesh, study.load_factor), checks, SUBJECT)
    outcome = with_dossier(with_refinement(outcome, last.levels), checks)
    outcome = with_factors(outcome, factors, used, on_loads(study.load_factor))
    if not study.remedy:
        return outcome
    forces = case_on(mesh).nodal(mesh)[None]
    return with_remedy(outcome, mesher, last, forces, lambda on, at, _: solved(on, at, study.modes)[1], deck.parent)
