"""The progressive fatigue life of a blade, as shells or as a beam, in turbulent wind or under recorded loads."""

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import replace
from pathlib import Path

import numpy as np

from ... import __version__
from ...ageing import checkpoint
from ...ageing.block_rule import BlockRule
from ...arrays import Floats
from ...beam.exports import WRITERS, BeamProperties, beamdyn
from ...beam.thin_walled import ThinWalledBeam
from ...fatigue.structure import Solver
from ...files.inputs import inputs
from ...files.schema import at
from ...files.writing import write_text
from ...fracture.debonded_blade import DebondedBlade
from ...machine import own_threads_only
from ...materials.audit import state_sudden_loss
from ...materials.card import card
from ...memory import give_back_free_memory
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report.outcome import Outcome, together
from ...report.paraview import write_series, write_vtu
from ..aeroelastic import Aeroelastic
from ..bond_lines import BondsEntry, chosen_lines
from ..checks import Check, with_raw_peaks
from ..damage_views import state_collapse
from ..dossier import resultant_fields, resultant_table
from ..folder import CHECKPOINT, ResultsFolder
from ..meshing import state_stress_length
from ..refinement import Refined, refined, with_refinement
from ..remedy import Search, remedy_beside, shown_remedy
from ..study import Run
from .assessment import NewBlade
from .bonds import interfaces_of, state_bonds
from .course import LifeCourse, block_file, flaws_of
from .crack_results import crack_checks, cracks_outcome
from .dossier import state_factors, with_fatigue_dossier
from .inspection import inspection_outcome
from .loads import Service, ultimate_forces
from .power import power_by_age, power_outcome
from .results import Assessment, life_outcome
from .scatter import first_failures
from .settings import BEAM_BLOCKS, SHELL_BLOCKS, Settings

BEAM_FILES = {"beamdyn": "BeamDyn_blade.dat", "elastodyn": "ElastoDyn_blade.dat", "hawc2": "HAWC2_blade.st"}
MOST_PEAKS = 32


@own_threads_only()
def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    service = Service.prepare(study, run)
    _check_and_state(study, service)
    rule = study.blocks.rule(study.years, BEAM_BLOCKS if study.on_beam else SHELL_BLOCKS)
    _state_blocks(rule, run.notes)
    identity = _identity(study, service)
    resumes, why_not = checkpoint.status(results.working / CHECKPOINT, identity)
    folder = results.begin(resume=resumes)
    if why_not:
        run.notes.warn(f"The run starts again, because {why_not}. Its files are kept in {results.set_aside}.")

    with ExitStack() as whole_run:
        return _lived(study, service, rule, folder, identity, whole_run)


def _remedy(study: Settings, service: Service, last: Refined[NewBlade]) -> AbstractContextManager[Callable[[], Search]]:
    """It needs the new blade alone, so it is searched for beside the ageing."""
    new, quiet = last.found, replace(service.run, notes=Notes())
    instants = new.instants[:: -(-len(new.instants) // MOST_PEAKS)]
    peaks = np.tensordot(instants, service.cases.forces, 1)

    def patched(mesh: BladeMesh, folder: Path, stack: ExitStack) -> list[Check]:
        cases = service.cases_of_another(mesh)  # before the solver starts, so that their memory does not add up
        give_back_free_memory()
        solver = stack.enter_context(_solver(study, mesh, folder))
        return NewBlade(study, mesh, solver, cases, ultimate_forces(study, mesh, quiet)).checks()

    return remedy_beside(service.mesher, last, peaks, patched)


def _lived(
    study: Settings, service: Service, rule: BlockRule, folder: Path, identity: str, whole_run: ExitStack
) -> Outcome:
    run = service.run

    def assess(mesh: BladeMesh, stack: ExitStack) -> tuple[NewBlade, list[Check]]:
        solver = stack.enter_context(_solver(study, mesh, folder))
        service.take(mesh)
        new = NewBlade(study, mesh, solver, service.cases, ultimate_forces(study, mesh, run))
        return new, new.checks()

    with ExitStack() as stack:
        last = refined(service.mesher, assess, stack)
        mesh, new, cases = last.mesh, last.found, service.cases
        service.state_cases()
        state_stress_length(mesh, run.notes)
        checks, miner = with_raw_peaks(last.checks, new.checks(raw=True)), new.miner_sums()
        resultants = None if study.on_beam else new.resultants()
        new.set_aside()
        remedy = whole_run.enter_context(_remedy(study, service, last)) if study.remedy else None
        course = LifeCourse.of(study, service, new, rule, folder, identity)
        structure, cracking, life = course.ageing.structure, course.ageing.cracking, course.lived()
        structure.load(cases.forces)
        peak = new.instants[np.abs(new.instants @ cases.forces[:, :, 0].sum(axis=1)).argmax()]
        shown = structure.new if life.collapse else structure.response(life.states)
        deflected = np.tensordot(peak, shown.solution.displacements[: structure.cases], 1)
        onsets = first_failures(mesh, life, None if life.collapse else course.ageing.counted(shown), miner.plain)
        aged_indices, aged_checks = new.aged(life, cracking.bonds.debonded(reach=1) if cracking else None)
        of_cracks = crack_checks(life, cracking) if cracking else []
        cracks = cracks_outcome(life, cracking, new.joints(new.stress), run.notes)
        if inspected := course.inspected():
            cracks = together(inspection_outcome(inspected, life, run.progress), cracks)
        elif study.inspection:
            run.notes.warn("The life ends before the inspection, so what was found is not assessed.")
    write_series(folder / "damage.pvd", {block_file(k): row["years"] for k, row in enumerate(life.history)})
    run.progress("Finding the new and the aged rotor's power", 0.98)
    aged = None if life.collapse else life.states
    power = power_outcome(power_by_age(service, aged))
    _write_beam_files(folder / "beam", service, aged)
    indices = [new.new_indices(), *([] if life.collapse else [aged_indices])]
    found = Assessment(
        study, service, structure, life, miner, indices, deflected, checks, aged_checks, of_cracks, onsets
    )
    outcome = with_fatigue_dossier(with_refinement(life_outcome(found, power, cracks), last.levels), found, new)
    if resultants:
        outcome = replace(outcome, tables=outcome.tables | {"resultants": resultant_table(mesh, resultants)})
        write_vtu(folder / "resultants.vtu", mesh, resultant_fields(resultants))
    if not remedy:
        return outcome
    run.progress("Trying more plies", 0.98)
    return shown_remedy(outcome, last, remedy(), run.notes, folder)


def _check_and_state(study: Settings, service: Service) -> None:
    """Refuses bad input before anything is written."""
    mesh, run = service.mesh, service.run
    state_sudden_loss(mesh.materials, run.notes)
    state_collapse(study.collapse_stiffness, run.notes)
    ultimate_forces(study, mesh, run)
    state_factors(study, run.notes)
    if not study.on_beam:
        state_bonds(mesh.blade, run.notes)
        with at(run.path, "bonds"):
            chosen_lines(study.bonds or BondsEntry(), mesh.blade)
        given, findings = flaws_of(study, mesh, run)
        interfaces_of(study, mesh.blade, run if given or findings else replace(run, notes=Notes()))


def _state_blocks(rule: BlockRule, notes: Notes) -> None:
    length = f"lasts {rule.longest:.3g} years"
    if not rule.fixed:
        length += f" at the most, and aims to change no stiffness by more than {100 * rule.stiffness_change:g} %"
    notes.assume(f"Stresses are predicted and corrected for each block, which {length}.")


def _solver(study: Settings, mesh: BladeMesh, folder: Path) -> AbstractContextManager[Solver]:
    if study.on_beam:
        return nullcontext(ThinWalledBeam(mesh))
    return DebondedBlade(mesh, folder, (study.bonds or BondsEntry()).refinement)


def _write_beam_files(folder: Path, service: Service, aged: Floats | None) -> None:
    damping = (service.simulation.aeroelastic or Aeroelastic()).damping
    service.run.notes.assume(f"The files for BeamDyn and ElastoDyn have {100 * damping:g} % of critical damping.")
    for age, states in ({"new": None} | ({} if aged is None else {"aged": aged})).items():
        sheet = BeamProperties.of(service.simulation.beam.properties(states), age, damping)
        for program, writer in WRITERS.items():
            for name, text in writer(sheet, BEAM_FILES[program]).items():
                write_text(folder / age / name, text)
        for name, text in beamdyn(replace(sheet, version=5), "BeamDyn_v5_blade.dat").items():
            write_text(folder / age / name, text)


def _identity(study: Settings, service: Service) -> str:
    mesh, cases = service.mesh, service.cases
    plies = np.array([(ply.thickness, ply.angle) for ply in mesh.plies])
    arrays = mesh.nodes, mesh.added_per_area, plies, mesh.material_of_point, np.array([card(m) for m in mesh.materials])
    files = inputs().checksums(without=service.run.path)  # the study counts by its settings
    settings = (
        study.model_dump(exclude={"title", "blade", "remedy"}),
        mesh.blade.turbine,
        [m.density for m in mesh.materials],
    )
    return checkpoint.fingerprint(
        __version__, settings, files, *(a.astype(np.float32) for a in (*arrays, cases.repeats))
    )
