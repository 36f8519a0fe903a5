"""Linear buckling of a clamped blade under given loads."""

from typing import Annotated

from pydantic import Field

from ..arrays import Floats
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import element_motion
from ..notes import Notes
from ..report import outcome as show
from ..report.paraview import convert_frd
from ..solver.deck import Model
from ..solver.eigen import buckling_modes
from .applied_loads import Loads, load_case, load_stations, with_loads
from .common import BladeStudy, Run, material_table, model_summary, study_blade, study_mesh
from .folder import ResultsFolder
from .modes import shape_map

SLENDERNESS = 2.0  # a buckle is about as long as its panel is wide
MOVING = 0.3  # of the largest motion: elements that move more belong to the buckle
FEWEST_MOVING = 12
LINEAR_BUCKLING = "Buckling is linear and the shape is perfect. Wrinkling of sandwich faces is not assessed."


class Settings(BladeStudy):
    loads: Loads
    modes: Annotated[int, Field(ge=1, le=100)] = 5
    frd: bool = False


def check_buckle(mesh: BladeMesh, shape: Floats, notes: Notes) -> None:
    """A panel's half-waves are about as long as the buckle is wide, so longer elements cannot follow them."""
    sizes = element_motion(mesh, shape)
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


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    blade = study_blade(study, run)
    mesh = study_mesh(study, blade, run, load_stations(study.loads, blade), SLENDERNESS)
    case = load_case(study.loads, mesh, run.notes, run.path, "loads").scaled(study.load_factor)
    run.notes.assume(LINEAR_BUCKLING)
    deck = results.begin() / "buckling.inp"
    run.progress("Solving for the buckling modes", 0.1)
    modes = buckling_modes(Model.clamped(mesh), deck, case, study.modes)
    if study.frd:
        convert_frd(deck.with_suffix(".frd"))
    rows = [{"factor": mode.value, **mesh.place(int(element_motion(mesh, mode.shape).argmax()))} for mode in modes]
    check_buckle(mesh, modes[0].shape, run.notes)
    names = [f"Mode {k}: factor {mode.value:.4g}" for k, mode in enumerate(modes, 1)]
    factor = modes[0].value
    outcome = show.Outcome(
        summary=model_summary(mesh) | {"buckling_factor": factor, "modes": rows},
        verdict=[f"The blade buckles at {factor:.3g} times the load, {show.in_words(rows[0])}."],
        figures={"Buckling factor": f"{factor:.3g}", "Elements": f"{len(mesh.elements):,}"},
        tables={"modes": {"mode": range(1, len(rows) + 1)} | show.as_columns(rows), "materials": material_table(mesh)},
        shown={"modes": "Buckling modes", "materials": "Materials"},
        blade_map=shape_map(mesh, modes, names, 0.05 * float(blade.shape.chord.values.max()), deck),
    )
    return with_loads(outcome, study.loads, mesh, study.load_factor)
