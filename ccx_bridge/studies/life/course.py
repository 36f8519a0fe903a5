"""The course of a life study through its blocks, with the files that each leaves, from which a killed run resumes."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...ageing import checkpoint
from ...ageing.block_rule import BlockRule
from ...ageing.life import Ageing
from ...ageing.stages import LoadSource, live_under
from ...ageing.state import Life
from ...fatigue.structure import Structure
from ...fracture.debonded_blade import DebondedBlade
from ...fracture.flaws import Flaw
from ...mesh.blade_mesh import BladeMesh
from ...report.paraview import write_ply_values, write_vtu
from ..folder import CHECKPOINT
from ..study import Run
from .assessment import NewBlade
from .bonds import cracking_of, debonds_of, with_debonds
from .crack_results import bond_fields, end_of_life
from .findings import Findings, findings_on
from .inspection import Inspected
from .loads import Service
from .results import damage_fields
from .settings import Settings

AT_INSPECTION = ".inspected.npz"


def block_file(block: int) -> str:
    return f"damage/block-{block:04d}.vtu"


def flaws_of(study: Settings, mesh: BladeMesh, run: Run) -> tuple[list[Flaw], Findings | None]:
    """The debonds of the new blade, and what an inspection finds."""
    given = debonds_of(study.bonds.debonds if study.bonds else [], mesh, run, ("bonds", "debonds"), "given")
    if not (inspection := study.inspection):
        return given, None
    found = debonds_of(inspection.debonds, mesh, run, ("inspection", "debonds"), "found", inspection.age)
    return given, findings_on(mesh, inspection, found, run)


@dataclass(frozen=True)
class LifeCourse:
    """`identity` holds the fingerprints of the run and of its mesh."""

    study: Settings
    run: Run
    source: LoadSource
    ageing: Ageing
    given: list[Flaw]
    findings: Findings | None
    folder: Path
    identity: tuple[str, str]

    @classmethod
    def of(
        cls, study: Settings, service: Service, new: NewBlade, rule: BlockRule, folder: Path, identity: str
    ) -> "LifeCourse":
        mesh, run = new.mesh, service.run
        debonds, findings, cracking = None, None, None
        if isinstance(new.solver, DebondedBlade):
            given, findings = flaws_of(study, mesh, run)
            debonds = with_debonds(study, new.solver, new.duty, given, run)
        structure = Structure(mesh, new.solver, new.cases.forces, study.collapse_stiffness)
        if debonds:
            cracking = cracking_of(study, structure, debonds, run)
            cracking.delaminations.known.update(findings.delaminations if findings else {})
        ageing = Ageing(structure, new.counter, new.instants, rule, cracking)
        of_mesh = checkpoint.fingerprint(mesh.nodes.astype(np.float32))
        return cls(
            study,
            run,
            service.source(),
            ageing,
            debonds.flaws if debonds else [],
            findings,
            folder,
            (identity, of_mesh),
        )

    def lived(self) -> Life:
        """From the checkpoint in the folder, if there is one of this mesh. After an inspection it stops at its end."""
        if life := checkpoint.load(self.folder / CHECKPOINT, *self.identity):
            self.run.progress(f"Resuming from year {life.years:.4g}", 0.2)
        else:
            life = Life.new(self.ageing.structure.mesh.point_count, self.ageing.rule)
            life.flaws = self.given
        if self.study.inspection and not life.inspected:
            self._live(life, self.study.inspection.age)
            if not life.collapse:
                checkpoint.save(self.folder / AT_INSPECTION, life, *self.identity)
                inspected = self.inspected()
                assert inspected
                inspected.damage(life)
                self._keep(life)
        self._live(life, self.study.years)
        return life

    def inspected(self) -> Inspected | None:
        """None unless the life has reached an inspection."""
        entry, before = self.study.inspection, checkpoint.load(self.folder / AT_INSPECTION, *self.identity)
        if not (entry and before and self.findings):
            return None
        return Inspected(entry, self.findings, self.source, self.ageing, before, self.study.years)

    def _live(self, life: Life, until: float) -> None:
        if life.inspected and end_of_life(life):
            until = life.years
        for _ in live_under(self.source, self.ageing, life, until):
            self._keep(life)
            if life.inspected and end_of_life(life):
                return

    def _keep(self, life: Life) -> None:
        structure, block = self.ageing.structure, self.folder / block_file(len(life.history) - 1)
        fields = damage_fields(structure, life)
        write_vtu(block, structure.mesh, [*fields, *bond_fields(structure.mesh, life)])
        write_ply_values(block.with_suffix(".npz"), fields[1:])
        checkpoint.save(self.folder / CHECKPOINT, life, *self.identity)
        flap = 100 * life.history[-1]["flap_stiffness"]
        self.run.progress(
            f"Year {life.years:.3g}, flap stiffness {flap:.2f} %", 0.2 + 0.75 * life.years / self.study.years
        )
