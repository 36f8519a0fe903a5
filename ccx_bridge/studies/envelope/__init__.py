"""A blade under the design load cases: the envelope of failure index, buckling factor and tip deflection."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from ...beam.flexible_rotor import FlexibleRotor
from ...beam.thin_walled import ThinWalledBeam
from ...design.cases import RUNNING, TO_FAILURE, Situations
from ...design.envelope import demands_on, masses_on
from ...design.flexing import Flexing
from ...design.instants import Instants
from ...errors import SolverError
from ...files.schema import at
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report import outcome as show
from ...report.paraview import write_vtu
from ..aeroelastic import Aeroelastic, Switched, rigid_instead
from ..checks import Check, with_checks, with_errors
from ..common import BladeStudy, Run, study_blade
from ..folder import ResultsFolder
from ..meshing import Mesher
from ..refinement import refined, with_refinement
from . import solving
from .basis import Basis, checked_instants, situations_of
from .figures import Envelope
from .results import envelope_outcome


class Settings(Basis, BladeStudy):
    aeroelastic: Switched = None


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    blade = study_blade(study, run)
    mesher = Mesher(study, blade, run, [], solving.slenderness_for(study))
    usual = mesher.usual
    run.progress("Going through the load cases", 0.04)
    with at(run.path):
        situations, instants = _loads(study, usual, run.notes)
    folder = results.begin()
    demands, suspects = demands_on(usual, situations.rotor, instants), list[int]()

    def assess(mesh: BladeMesh, _: ExitStack) -> tuple[Envelope, list[Check]]:
        """The first mesh finds the instant that buckles first, and the others follow that one."""
        envelope = solving.static_envelope(study, mesh, demands, folder, run)
        if suspects:
            envelope = solving.with_one_buckle(study, envelope, suspects[0], folder, run)
        elif (envelope := solving.with_buckling(study, envelope, folder, run)).buckles:
            suspects.append(min(envelope.buckles, key=lambda buckle: buckle.mode.value).instant)
        return envelope, envelope.checks(study.limits)

    with ExitStack() as stack:
        last = refined(mesher, assess, stack)
    envelope = solving.with_buckling(study, last.found, folder, run)
    outcome = finished(study, envelope, situations, folder, run)
    outcome = replace(outcome, verdict=outcome.verdict[1:])  # its first sentence knows nothing of the errors
    checks = with_errors(envelope.checks(study.limits), last.checks)
    return with_refinement(with_checks(outcome, checks, "The blade"), last.levels)


def _loads(study: Settings, mesh: BladeMesh, notes: Notes) -> tuple[Situations, Instants]:
    """On the flexible rotor, unless the study asks for the rigid one, or that default has no answer."""
    rigid, wanted = situations_of(study, mesh.blade, notes), study.aeroelastic or Aeroelastic()
    if wanted.enabled and set(study.cases) & set(RUNNING):
        rotor = FlexibleRotor.of(rigid.rotor, ThinWalledBeam(mesh).properties())
        masses = masses_on(mesh, rigid.rotor)
        flexible = replace(rigid, flexing=Flexing(rotor, masses, wanted.damping), notes=Notes())
        try:
            instants = checked_instants(study, flexible)
        except SolverError as error:
            if study.aeroelastic:
                raise
            notes.warn(rigid_instead(error))
        else:
            notes.take(flexible.notes)
            return flexible, instants
    return rigid, checked_instants(study, rigid)


def finished(basis: Basis, envelope: Envelope, situations: Situations, folder: Path, run: Run) -> show.Outcome:
    """The envelope as it is shown, with Shah's seventh case if that is asked for."""
    to_failure = solving.to_failure(envelope.mesh, situations, folder, run) if TO_FAILURE in basis.cases else []
    outcome = envelope_outcome(basis, envelope, situations, to_failure, run.notes)
    assert outcome.blade_map
    write_vtu(folder / "results.vtu", envelope.mesh, outcome.blade_map.fields)
    return outcome
