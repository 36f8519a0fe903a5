"""A blade under the design load cases: the envelope of failure index, buckling factor and tip deflection."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import model_validator

from ...beam.flexible_rotor import FlexibleRotor
from ...beam.thin_walled import ThinWalledBeam
from ...design.cases import RUNNING, TO_FAILURE, Situations
from ...design.envelope import demands_on, masses_on
from ...design.flexing import Flexing
from ...design.instants import Instants, load_cases
from ...errors import SolverError
from ...files.schema import at
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report import outcome as show
from ...report.paraview import write_vtu
from ...strength.utilisation import PARTS
from ..aeroelastic import Aeroelastic, Switched, rigid_instead
from ..blade_study import BladeStudy, study_blade
from ..checks import Check, with_checks
from ..dossier import resultant_fields, with_dossier
from ..folder import ResultsFolder
from ..imperfection import Postbuckling, SwitchedImperfection, postbuckling, with_postbuckling
from ..local_checks import state_local_checks
from ..meshing import Mesher
from ..partial_factors import with_factors
from ..refinement import refined, with_last_checks, with_refinement
from ..remedy import with_remedy
from ..study import Run, silent
from . import solving
from .basis import Basis, checked_instants, situations_of
from .figures import Envelope
from .results import envelope_outcome, resultant_bounds

PATCHED_MODES = 4


class Settings(Basis, BladeStudy):
    aeroelastic: Switched = None
    imperfection: SwitchedImperfection = None
    remedy: bool = True

    @model_validator(mode="after")
    def _has_a_buckle(self) -> Self:
        if self.imperfection and self.buckling == "none":
            raise ValueError("an 'imperfection' has the shape of the first buckle: leave out 'buckling: none'")
        return self


def analyse(study: Settings, run: Run, results: ResultsFolder) -> show.Outcome:
    blade = study_blade(study, run)
    mesher = Mesher(study, blade, run, [], solving.slenderness_for(study))
    usual = mesher.usual
    run.progress("Going through the load cases", 0.04)
    with at(run.path):
        situations, instants = _loads(study, usual, run.notes)
    folder = results.begin()
    demands, suspects = demands_on(usual, situations.rotor, instants), list[int]()

    def solved(mesh: BladeMesh, folder: Path, _: ExitStack) -> tuple[Envelope, list[Check]]:
        """The first mesh finds the instant that buckles first, and the others follow that one."""
        envelope = solving.static_envelope(study, mesh, demands, folder, run)
        if suspects:
            envelope = solving.with_one_buckle(study, envelope, suspects[0], folder, run)
        elif (envelope := solving.with_buckling(study, envelope, folder, run)).buckles:
            suspects.append(min(envelope.buckles, key=lambda buckle: buckle.mode.value).instant)
        return envelope, envelope.checks(study.limits)

    def patched(mesh: BladeMesh, folder: Path, _: ExitStack) -> list[Check]:
        """Another instant may buckle first, once the worst is mended."""
        quiet = replace(run, progress=silent)
        statics = solving.static_envelope(study, mesh, demands, folder, quiet)
        return solving.with_buckling(study, statics, folder, quiet, PATCHED_MODES, suspects).checks(study.limits)

    with ExitStack() as stack:
        last = refined(mesher, lambda mesh, own: solved(mesh, folder, own), stack)
    envelope = solving.with_buckling(study, last.found, folder, run)
    outcome = finished(study, envelope, situations, folder, run)
    outcome = replace(outcome, verdict=outcome.verdict[1:])  # its first sentence knows nothing of the errors
    state_local_checks(mesh := envelope.mesh, run.notes)
    last = with_last_checks(last, envelope.checks(study.limits))
    checks = last.checks
    factors, used = study.resistance.factors, [*PARTS, "sandwich", *["buckling"] * bool(envelope.buckles)]
    if found := _imperfect(study, envelope, folder, run):
        error = next(check.error for check in checks if check.name == "buckling")
        outcome, used = with_postbuckling(outcome, found), [*used, "imperfect_buckling"]
        checks = [*checks, found.check(factors["imperfect_buckling"].value, error)]
    outcome = with_refinement(with_checks(outcome, checks, "The blade"), last.levels)
    outcome = with_factors(with_dossier(outcome, checks), factors, used, study.on_loads)
    if not study.remedy:
        return outcome
    cases = load_cases(demands.rotor, demands.instants[envelope.statics.solved], mesh)
    return with_remedy(outcome, mesher, last, np.array([case.nodal(mesh) for case in cases]), patched, folder)


def _imperfect(study: Settings, envelope: Envelope, folder: Path, run: Run) -> Postbuckling | None:
    """At the instant that buckles first."""
    if not (study.imperfection and envelope.buckles):
        return None
    first, demands = min(envelope.buckles, key=lambda buckle: buckle.mode.value), envelope.demands
    (case,) = load_cases(demands.rotor, demands.instants[first.instant : first.instant + 1], envelope.mesh)
    mode = replace(first.mode, value=first.mode.value * study.resistance.buckling)
    return postbuckling(study.imperfection, envelope.mesh, case, mode, study.criterion, folder / "imperfect.inp", run)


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
    fields = [*outcome.blade_map.fields, *resultant_fields(resultant_bounds(envelope))]
    write_vtu(folder / "results.vtu", envelope.mesh, fields)
    return outcome
