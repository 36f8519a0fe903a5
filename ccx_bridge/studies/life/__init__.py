"""The progressive fatigue life of a blade, as shells or as a beam, in turbulent wind or under recorded loads."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ... import __version__
from ...arrays import Floats
from ...beam.exports import WRITERS, Sheet
from ...damage import checkpoint
from ...damage.life import Ageing, BlockRule, Life
from ...damage.stages import live_under
from ...damage.structure import Solver, Structure
from ...files.schema import Entry
from ...files.units import Fraction, NotNegative, Number, Positive, PositiveNumber, Stress, Years
from ...files.writing import write_text
from ...materials.audit import fibre_of, state_sudden_loss
from ...materials.card import card
from ...materials.laws import new_states
from ...materials.material import Material
from ...materials.points import NO_THRESHOLDS, StressedPoints, Thresholds
from ...notes import Notes
from ...report.outcome import Outcome
from ...report.paraview import write_ply_values, write_series, write_vtu
from ...solver.deck import Model
from ...solver.session import open_session
from ..common import Run
from ..damage_views import COLLAPSE_STIFFNESS, CollapseStiffness, state_collapse
from ..folder import CHECKPOINT, ResultsFolder
from .loads import Aeroelastic, Service, ServiceStudy, ultimate_forces
from .power import power_by_age, power_outcome
from .results import Assessment, MinerSums, damage_fields, life_outcome

# The partial factors on mean and amplitude in NuMAD's example of the shifted Goodman rule.
USUAL_FACTORS = {"carbon": (1.71, 1.78)}
GLASS_FACTORS = (1.88, 1.96)
# The fewest blocks in a life. Stresses hold for a block, so longer ones lag behind failures that spread.
SHELL_BLOCKS, BEAM_BLOCKS = 50, 10
BEAM_FILES = {"beamdyn": "BeamDyn_blade.dat", "elastodyn": "ElastoDyn_blade.dat", "hawc2": "HAWC2_blade.st"}


class Blocks(Entry):
    longest: Annotated[Years, Positive] | None = None
    stiffness_change: Annotated[Number, Field(ge=1e-5, le=0.5)] = 0.01
    fixed: bool = False

    def rule(self, years: float, fewest: int = SHELL_BLOCKS) -> BlockRule:
        return BlockRule(self.longest or years / fewest, self.stiffness_change, self.fixed)


class Safety(Entry):
    mean: PositiveNumber | None = None
    amplitude: PositiveNumber | None = None


class ThresholdsEntry(Entry):
    amplitude: Annotated[Stress, NotNegative] = 0.0
    mean: Annotated[Stress, NotNegative] = 0.0
    share: Fraction = 0.0


class Settings(ServiceStudy):
    model: Literal["shell", "beam"] = "shell"
    blocks: Blocks = Blocks()
    thresholds: ThresholdsEntry = ThresholdsEntry()
    collapse_stiffness: CollapseStiffness = COLLAPSE_STIFFNESS
    safety: Safety = Safety()

    @property
    def on_beam(self) -> bool:
        return self.model == "beam"


def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    service = Service(study, run)
    mesh, cases, source = service.mesh, service.cases, service.source()
    state_sudden_loss(mesh.materials, run.notes)
    state_collapse(study.collapse_stiffness, run.notes)
    ultimate = ultimate_forces(study, mesh, run)
    rule = study.blocks.rule(study.years, BEAM_BLOCKS if study.on_beam else SHELL_BLOCKS)
    _state_blocks(rule, run.notes)
    identity = _identity(study, service)
    life = checkpoint.load(results.working / CHECKPOINT, identity)
    folder = results.begin(resume=life is not None)
    run.progress(f"Resuming from year {life.years:.4g}" if life else "Solving the unit load cases", 0.1)
    life = life or Life.new(mesh.point_count, rule)
    with _solver(service, folder) as solver:
        structure = Structure(mesh, solver, cases.forces, study.collapse_stiffness)
        run.progress("Counting cycles", 0.15)
        ageing = Ageing.under(structure, cases, rule, Thresholds(**study.thresholds.model_dump()))
        miner = _miner_sums(study, ageing, run.notes)
        indices = [_ultimate_indices(study, ageing, solver, new_states(mesh.point_count), ultimate)]
        for _ in live_under(source, ageing, life, study.years):
            _write_block(folder, structure, life)
            checkpoint.save(folder / CHECKPOINT, life, identity)
            flap = 100 * life.history[-1]["flap_stiffness"]
            run.progress(f"Year {life.years:.3g}, flap stiffness {flap:.2f} %", 0.2 + 0.75 * life.years / study.years)
        structure.load(cases.forces)
        peak = ageing.instants[np.abs(ageing.instants @ cases.forces[:, :, 0].sum(axis=1)).argmax()]
        shown = structure.new if life.collapse else structure.response(life.states)
        deflected = np.tensordot(peak, shown.solution.displacements[: structure.cases], 1)
        if not life.collapse:
            indices.append(_ultimate_indices(study, ageing, solver, life.states, ultimate))
    write_series(folder / "damage.pvd", {_block_file(k): row["years"] for k, row in enumerate(life.history)})
    run.progress("Finding the new and the aged rotor's power", 0.96)
    aged = None if life.collapse else life.states
    power = power_outcome(power_by_age(service, aged))
    _write_beam_files(folder / "beam", service, aged)
    return life_outcome(Assessment(service, structure, life, miner, indices, deflected), power)


def _state_blocks(rule: BlockRule, notes: Notes) -> None:
    length = f"lasts {rule.longest:.3g} years"
    if not rule.fixed:
        length += f" at the most, and aims to change no stiffness by more than {100 * rule.stiffness_change:g} %"
    notes.assume(f"Stresses hold for a block, which {length}.")


def _solver(service: Service, folder: Path) -> AbstractContextManager[Solver]:
    if service.study.on_beam:
        return nullcontext(service.beam)
    return open_session(Model.clamped(service.mesh), folder / "model.inp")


def _write_block(folder: Path, structure: Structure, life: Life) -> None:
    block, fields = folder / _block_file(len(life.history) - 1), damage_fields(structure, life)
    write_vtu(block, structure.mesh, fields)
    write_ply_values(block.with_suffix(".npz"), fields[1:])


def _write_beam_files(folder: Path, service: Service, aged: Floats | None) -> None:
    damping = (service.aeroelastic or Aeroelastic()).damping
    service.run.notes.assume(f"The files for BeamDyn and ElastoDyn have {100 * damping:g} % of critical damping.")
    for age, states in ({"new": None} | ({} if aged is None else {"aged": aged})).items():
        sheet = Sheet.of(service.beam.properties(states), age, damping)
        for program, writer in WRITERS.items():
            for name, text in writer(sheet, BEAM_FILES[program]).items():
                write_text(folder / age / name, text)


def _block_file(block: int) -> str:
    return f"damage/block-{block:04d}.vtu"


def _identity(study: Settings, service: Service) -> str:
    mesh, cases = service.mesh, service.cases
    plies = np.array([(ply.thickness, ply.angle) for ply in mesh.plies])
    arrays = mesh.nodes, plies, mesh.material_of_point, np.array([card(m) for m in mesh.materials])
    loads = np.array([np.abs(series).sum() for series in service.history.series()]), cases.repeats
    settings = study.model_dump(exclude={"title", "blade"}), mesh.blade.turbine, [m.density for m in mesh.materials]
    return checkpoint.fingerprint(__version__, settings, *(array.astype(np.float32) for array in (*arrays, *loads)))


def _miner_sums(study: Settings, ageing: Ageing, notes: Notes) -> MinerSums:
    new = ageing.structure.new.points
    spectra, factors = (
        ageing.counter.spectra(new.stress),
        _partial_factors(study.safety, ageing.structure.mesh.materials, notes),
    )
    plain, design = (study.years * new.miner_rates(spectra, given) for given in (None, factors))
    if spectra.thresholds == NO_THRESHOLDS:
        return MinerSums(plain, design, None)
    return MinerSums(plain, design, study.years * new.miner_rates(replace(spectra, thresholds=NO_THRESHOLDS)))


def _partial_factors(safety: Safety, materials: list[Material], notes: Notes) -> Floats:
    if safety.mean is None or safety.amplitude is None:
        notes.assume(
            "The design Miner sum takes the partial factors of NuMAD's example on mean and amplitude, unless 'safety' "
            "gives them: {} and {} for carbon, {} and {} for the rest.".format(*USUAL_FACTORS["carbon"], *GLASS_FACTORS)
        )
    notes.assume(
        "Miner sums use the new blade's stresses for the whole life. The progressive life has no safety factors."
    )
    usual = [USUAL_FACTORS.get(str(fibre_of(material)), GLASS_FACTORS) for material in materials]
    return np.array([(safety.mean or mean, safety.amplitude or amplitude) for mean, amplitude in usual])


def _ultimate_indices(study: Settings, ageing: Ageing, solver: Solver, states: Floats, forces: Floats | None) -> Floats:
    """points x modes"""
    structure = ageing.structure
    if forces is None:
        points, peaks = structure.response(states).points, ageing.instants
    else:
        stress = solver.solve(states, forces).stress
        points, peaks = StressedPoints(structure.cards, structure.mesh.material_of_point, stress), np.ones((1, 1))
    return points.hashin(study.ultimate.factor * peaks, points.all, states)
