"""The design checks of a life: fatigue with partial factors, and the ultimate load on the new and the aged blade."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...damage.counting import CycleCounter
from ...damage.joint import tail_joint
from ...damage.stresses import assessed_stress, with_core_shear
from ...damage.structure import Solver
from ...damage.utilisation import PARTS, by_ply_with_joint, fatigue_utilisation, parts_of, static_utilisation
from ...loads.unit_cases import UnitCases
from ...materials.card import card
from ...materials.classes import fibre_of
from ...materials.defaults import for_design
from ...materials.laws import failed_modes, new_states
from ...materials.material import Goodman, LifeModel, Material, SNCurves
from ...materials.points import NO_THRESHOLDS, StressedPoints
from ...mesh.blade_mesh import BladeMesh
from ..checks import Check, part_checks
from .settings import GLASS_FACTORS, USUAL_FACTORS, Safety, Settings

TIE_BREAK = 1e-9  # of all that has failed, the point that was worst when new names the place


@dataclass(frozen=True)
class MinerSums:
    """Each is points x directions, for the new blade. `unfiltered` is without the thresholds, if there are any, and
    `raw` is without the averaging."""

    plain: Floats
    design: Floats
    unfiltered: Floats | None
    raw: Floats


class NewBlade:
    """The new blade on one mesh, solved for the unit cases and then for the `ultimate` forces, if those are given."""

    def __init__(
        self, study: Settings, mesh: BladeMesh, solver: Solver, cases: UnitCases, ultimate: Floats | None
    ) -> None:
        self.study, self.mesh, self.solver, self.cases = study, mesh, solver, cases
        self._forces = cases.forces if ultimate is None else np.concatenate([cases.forces, ultimate])
        self._cards = np.array([card(material) for material in mesh.materials])
        self._design_cards = np.array([card(for_design(material)) for material in mesh.materials])
        self._factors = partial_factors(study.safety, mesh.materials)
        self.raw = solver.solve(new_states(mesh.point_count), self._forces).stress
        self.stress = assessed_stress(mesh, self.raw)
        self.counter = CycleCounter(cases, mesh.point_strengths, study.thresholds.as_given())
        self.instants = cases.at(self.counter.extreme_instants(self.stress))
        peaks = self.instants if ultimate is None else np.eye(len(self._forces))[-1:]
        self._peaks = study.ultimate.factor * peaks

    def _points(self, stress: Floats, cases: int | None = None) -> StressedPoints:
        return StressedPoints(self._cards, self.mesh.material_of_point, stress, cases)

    def _design_points(self, stress: Floats) -> StressedPoints:
        return StressedPoints(self._design_cards, self.mesh.material_of_point, stress, len(self.cases.forces))

    def checks(self, raw: bool = False) -> list[Check]:
        stress = with_core_shear(self.mesh, self.raw) if raw else self.stress
        return [*self._fatigue_checks(stress), *self.ultimate_checks(stress, None, "ultimate")]

    def _fatigue_checks(self, stress: Floats) -> list[Check]:
        mesh, years, count = self.mesh, self.study.years, len(self.cases.forces)
        parts, spectra = parts_of(mesh.materials)[mesh.material_of_point], self.counter.spectra(stress)
        points = self._design_points(stress)
        in_plies = fatigue_utilisation(points, spectra, self._factors, years, parts, mesh.point_strengths)
        in_bond: Floats = np.empty(0)
        if joint := tail_joint(mesh, stress, count):
            spectra = CycleCounter(self.cases, joint.strengths, self.counter.thresholds).spectra(joint.points.stress)
            factors = partial_factors(self.study.safety, [joint.adhesive])
            parts = np.full((len(joint.plies), 3), PARTS.index("bond"))
            in_bond = fatigue_utilisation(joint.points, spectra, factors, years, parts, joint.strengths)
        return part_checks(by_ply_with_joint(mesh, in_plies, joint, in_bond), "fatigue")

    def ultimate_checks(self, stress: Floats, indices: Floats | None, load: str) -> list[Check]:
        found = static_utilisation(self.mesh, self._points(stress), self._peaks, indices)
        return part_checks(found.scaled(self.study.safety.strength), load)

    def new_indices(self) -> Floats:
        """points x modes: Hashin's indices under the ultimate load."""
        points = self._points(self.stress)
        return points.hashin(self._peaks, points.all, new_states(self.mesh.point_count))

    def aged(self, states: Floats, collapsed: bool) -> tuple[Floats, Floats]:
        """The aged blade's stresses and its indices under the ultimate load. A collapsed one has the new stresses.

        What has failed carries nothing, and so has no index of its own. But it failed under the loads in service, so
        it counts as the factor on those. No ply counts as less than it did when new, even if it has shed stress.
        """
        stress = self.stress
        if not collapsed and states.any():
            stress = assessed_stress(self.mesh, self.solver.solve(states, self._forces).stress, states)
        points = self._points(stress)
        indices = points.hashin(self._peaks, points.all, states)
        when_new = self.new_indices()
        if collapsed and not self.study.ultimate.loads:  # no intact ply is weaker than its peak in service
            indices = np.minimum(indices, np.maximum(when_new, index_at_failure(self.study)))
        failed_at = index_at_failure(self.study) + TIE_BREAK * (1 + when_new)
        return stress, np.maximum(indices, np.maximum(when_new, failed_modes(states) * failed_at))

    def miner_sums(self) -> MinerSums:
        years, count = self.study.years, len(self.cases.forces)
        raw = years * self._points(self.raw, count).miner_rates(self.counter.spectra(self.raw))
        points, spectra = self._points(self.stress, count), self.counter.spectra(self.stress)
        plain = years * points.miner_rates(spectra)
        design = years * self._design_points(self.stress).miner_rates(spectra, self._factors)
        if spectra.thresholds == NO_THRESHOLDS:
            return MinerSums(plain, design, None, raw)
        return MinerSums(plain, design, years * points.miner_rates(replace(spectra, thresholds=NO_THRESHOLDS)), raw)


def index_at_failure(study: Settings) -> float:
    """Under the ultimate load, of a ply whose strength has fallen to its peak in service."""
    return 1.0 if study.ultimate.loads else max(study.ultimate.factor, 1.0)


def partial_factors(safety: Safety, materials: list[Material]) -> Floats:
    """materials x (on the mean, on the amplitude)"""
    usual = [USUAL_FACTORS.get(str(fibre_of(material)), GLASS_FACTORS) for material in materials]
    return np.array([(safety.mean or mean, safety.amplitude or amplitude) for mean, amplitude in usual])


def steepest_slope(material: Material) -> float:
    """The power of the stress that its life goes with. Harris's law, which has none, takes that of carbon."""
    return max((slope_of(life) for life in material.life if life), default=10.0)


def slope_of(life: LifeModel) -> float:
    if isinstance(life, SNCurves):
        return float(np.median([curve.slope for curve in life.curves]))
    return life.slope if isinstance(life, Goodman) else 14.0


def aged_errors(aged: list[Check], new: list[Check], slope: float, at_failure: float) -> list[Check]:
    """An aged check has the error of the new one, and that of what ageing added, which goes with Miner's sum.

    Ageing adds no more than up to failure, after which the check stands still at `at_failure`.
    """
    known, estimated = {check.name: check for check in new}, []
    for check in aged:
        part = check.name.partition("_")[0]
        before, fatigue = known.get(f"{part}_ultimate"), known.get(f"{part}_fatigue")
        if not (check.utilisation and before and before.utilisation):
            estimated.append(replace(check, error=None if check.utilisation is None else 0.0))
            continue
        if check.utilisation < before.utilisation:  # the new blade must bear the load too
            check = replace(check, utilisation=before.utilisation, place=before.place)
        assert check.utilisation
        has_failed = abs(check.utilisation / at_failure - 1) < 1e-6
        added = 0 if has_failed else abs(1 - before.utilisation / check.utilisation)
        in_damage = (1 + ((fatigue.error or 0) if fatigue else 0)) ** slope - 1
        estimated.append(replace(check, error=float(np.hypot(before.error or 0, added * min(in_damage, 1)))))
    return estimated
