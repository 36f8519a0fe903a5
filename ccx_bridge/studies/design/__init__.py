"""A blade from a rating: its planform, its walls sized on a beam, and then reinforced until the shell model passes."""

from ...blade.checking import checked
from ...design.sizing import SizingLoads
from ...files.schema import at
from ...files.writing import write_text
from ...files.yaml_file import to_yaml
from ...materials.entry import with_card
from ...notes import Notes
from ...report import outcome as show
from ..envelope import finished
from ..envelope.basis import LimitsEntry, checked_instants, situations_of
from ..folder import ResultsFolder
from ..meshing import state_mesh
from ..study import Run
from .candidates import chosen_of, sized_candidates, stocks_of
from .results import BLADE_FILE, design_outcome
from .rotor import outer_shape
from .rounds import reinforce
from .settings import Settings

USUAL_DEFLECTION = 0.1  # of the length, without partial factors (Shah 2014, 2.19)


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    run.progress("Shaping the rotor", 0.0)
    outer = outer_shape(study.airfoil, study.planform, study.rotor, study.wind, run.path, run.notes)
    length = outer.length
    study = study.model_copy(update={"limits": _limits(study, length, run.notes)})
    stocks = stocks_of(study, length, run)
    with at(run.path):
        situations = situations_of(study, outer.blade, run.notes)
        instants = checked_instants(study, situations)
    if study.rotor.control == "stall":
        run.notes.warn("The planform is made for the most power: nothing in it makes the rotor stall at its rating.")
    sizings, candidates = sized_candidates(study, SizingLoads.of(situations.rotor, instants), stocks, run)
    with at(run.path, "structure"):
        chosen = chosen_of(study.structure, candidates)
    given = {name: with_card(entry, run.path).written() for name, entry in study.materials.items()}
    entries = {"format": outer.entries["format"], "name": study.title or f"{length:.3g} m design"} | outer.entries
    entries |= {"materials": given} if given else {}
    folder = results.begin()
    walls, envelope, rounds = reinforce(
        study, entries, candidates[chosen][1].walls, sizings[chosen[0]], situations.rotor, instants, folder, run
    )
    write_text(folder / BLADE_FILE, to_yaml(entries | walls.entries(length)))
    checked(envelope.mesh.blade, run.notes)
    run.notes.assume(
        f"The blade is checked as {len(envelope.mesh.elements)} layered shells, held at the root. Bond lines, ply "
        "drops and bolts are not assessed."
    )
    state_mesh(envelope.mesh, run.notes)
    checks = finished(study, envelope, situations, folder, run)
    return design_outcome(checks, study.limits, outer, candidates, chosen, walls, rounds)


def _limits(study: Settings, length: float, notes: Notes) -> LimitsEntry:
    if study.limits.tip_deflection or study.limits.tower_clearance:
        return study.limits
    limit = USUAL_DEFLECTION * length * study.safety.normal * study.safety.deflection
    notes.assume(
        f"No limit on deflection is given: the tip may move {100 * USUAL_DEFLECTION:g} % of the length without partial "
        f"factors, which is {limit:.3g} m with them."
    )
    return LimitsEntry(tip_deflection=limit)
