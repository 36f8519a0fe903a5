"""A blade under the design load cases: the envelope of failure index, buckling factor and tip deflection."""

from pathlib import Path

from ...design.cases import TO_FAILURE, Situations
from ...design.envelope import demands_on
from ...files.schema import at
from ...report import outcome as show
from ...report.paraview import write_vtu
from ..common import BladeStudy, Run, study_blade, study_mesh
from ..folder import ResultsFolder
from . import solving
from .basis import Basis, checked_instants, situations_of
from .figures import Envelope
from .results import envelope_outcome


class Settings(Basis, BladeStudy):
    pass


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    blade = study_blade(study, run)
    mesh = study_mesh(study, blade, run, [], solving.slenderness_for(study))
    run.progress("Going through the load cases", 0.04)
    with at(run.path):
        situations = situations_of(study, blade, run.notes)
        instants = checked_instants(study, situations)
    folder = results.begin()
    envelope = solving.static_envelope(study, mesh, demands_on(mesh, situations.rotor, instants), folder, run)
    return finished(study, solving.with_buckling(study, envelope, folder, run), situations, folder, run)


def finished(basis: Basis, envelope: Envelope, situations: Situations, folder: Path, run: Run) -> show.Outcome:
    """The envelope as it is shown, with Shah's seventh case if that is asked for."""
    to_failure = solving.to_failure(envelope.mesh, situations, folder, run) if TO_FAILURE in basis.cases else []
    outcome = envelope_outcome(basis, envelope, situations.conditions, to_failure, run.notes)
    assert outcome.blade_map
    write_vtu(folder / "results.vtu", envelope.mesh, outcome.blade_map.fields)
    return outcome
