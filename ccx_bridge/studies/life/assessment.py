"""The design checks of a life: fatigue with partial factors, and the ultimate load on the new and the aged blade."""

from dataclasses import replace

import numpy as np

from ...ageing.state import Life
from ...arrays import Flags, Floats
from ...fatigue.counting import CycleCounter
from ...fatigue.equal_damage import EquivalentProgram, equal_damage
from ...fatigue.miner import MinerSums, miner_sums, unfiltered_sums
from ...fatigue.structure import Solver
from ...files.spool import parked
from ...fracture.fronts import Duty
from ...loads.unit_cases import UnitCases
from ...materials.card import card
from ...materials.defaults import for_design
from ...materials.laws import failed_modes, new_states
from ...materials.material import Goodman, LifeModel, Material, SNCurves
from ...materials.points import StressedPoints
from ...mesh.blade_mesh import BladeMesh
from ...strength.bond_stresses import Joints, joints_of
from ...strength.resultants import shell_resultants
from ...strength.stresses import assessed_stress, with_core_shear
from ...strength.utilisation import PARTS, fatigue_by_ply, fatigue_utilisation, parts_of, static_utilisation
from ..checks import Check, part_checks
from ..local_checks import BOND_DIRECTIONS, BOND_MODES, joint_check, with_joint_check
from .places import HotSpot
from .settings import Settings

TIE_BREAK = 1e-9  # of all that has failed, the point that was worst when new names the place


class NewBlade:
    """The new blade on one mesh, solved for the unit cases and then for the `ultimate` forces, if those are given."""

    def __init__(
        self, study: Settings, mesh: BladeMesh, solver: Solver, cases: UnitCases, ultimate: Floats | None
    ) -> None:
        self.study, self.mesh, self.solver, self.cases = study, mesh, solver, cases
        self._forces = cases.forces if ultimate is None else np.concatenate([cases.forces, ultimate])
        self._cards = np.array([card(material) for material in mesh.materials])
        self._design_cards = np.array([card(for_design(material)) for material in mesh.materials])
        self._factors = study.fatigue_factors(mesh.materials)
        self.counter = CycleCounter(cases, mesh.point_strengths, study.thresholds.as_given())
        _ = mesh.averaging, mesh.shear_averaging  # they are made while the solver starts
        solution = solver.solve(new_states(mesh.point_count), self._forces)
        self.raw, self._moved = solution.stress, solution.displacements
        self.stress = assessed_stress(mesh, self.raw)
        self.instants = cases.at(self.counter.extreme_instants(self.stress))
        peaks = self.instants if ultimate is None else np.eye(len(self._forces))[-1:]
        self._peaks = study.ultimate.factor * peaks

    def set_aside(self) -> None:
        """Frees the memory of its stresses for the ageing. The raw ones have served, and the others wait on disk."""
        del self.raw
        self.stress = parked(self.stress)

    @property
    def duty(self) -> Duty:
        service = np.pad(self.instants, ((0, 0), (0, len(self._forces) - len(self.cases.forces))))
        factor = None if self.study.ultimate.loads else self.study.ultimate.factor
        return Duty(self.cases, self._forces, service, self._peaks, factor)

    def joints(self, stress: Floats, cases: int | None = None) -> Joints | None:
        """A beam has none."""
        return None if self.study.on_beam else joints_of(self.mesh, stress, cases, self._moved)

    def _points(self, stress: Floats, cases: int | None = None) -> StressedPoints:
        return StressedPoints(self._cards, self.mesh.material_of_point, stress, cases)

    def _design_points(self, stress: Floats) -> StressedPoints:
        return StressedPoints(self._design_cards, self.mesh.material_of_point, stress, len(self.cases.forces))

    def checks(self, raw: bool = False) -> list[Check]:
        stress = with_core_shear(self.mesh, self.raw) if raw else self.stress
        return [*self._fatigue_checks(stress), *self._ultimate_checks(stress)]

    def _fatigue_checks(self, stress: Floats) -> list[Check]:
        mesh, years, count = self.mesh, self.study.years, len(self.cases.forces)
        parts, spectra = parts_of(mesh.materials)[mesh.material_of_point], self.counter.spectra(stress)
        points = self._design_points(stress)
        in_plies = fatigue_utilisation(points, spectra, self._factors, years, parts, mesh.point_strengths)
        checks = part_checks(fatigue_by_ply(mesh, in_plies), "fatigue")
        if not (joints := self.joints(stress, count)):
            return checks
        spectra = CycleCounter(self.cases, joints.strengths, self.counter.thresholds).spectra(joints.points.stress)
        factors = self.study.fatigue_factors(joints.adhesives)
        parts = np.full((len(joints.piece), 3), PARTS.index("bond"))
        in_bonds = fatigue_utilisation(joints.for_design(), spectra, factors, years, parts, joints.strengths)
        return with_joint_check(checks, joint_check(mesh, joints, in_bonds, BOND_DIRECTIONS, "fatigue"))

    def _ultimate_checks(self, stress: Floats) -> list[Check]:
        joints = self.joints(stress)
        return self._checks_of(None, joints, self._bond_indices(joints) if joints else None, stress, "ultimate")

    def _checks_of(
        self, indices: Floats | None, joints: Joints | None, in_bonds: Floats | None, stress: Floats, load: str
    ) -> list[Check]:
        """The bond of the two sides counts among the joints, and not as a ply."""
        factors = [self.study.factors[part].value for part in PARTS]
        found = static_utilisation(self.mesh, self._points(stress), self._peaks, indices).scaled(factors)
        if joints is None or in_bonds is None:
            return part_checks(found, load)
        found.values[self.mesh.bond_plies] = np.nan
        in_bonds = np.where(joints.strengths > 0, factors[PARTS.index("bond")] * in_bonds, np.nan)
        return with_joint_check(part_checks(found, load), joint_check(self.mesh, joints, in_bonds, BOND_MODES, load))

    def _bond_indices(self, joints: Joints, states: Floats | None = None) -> Floats:
        states = new_states(len(joints.piece)) if states is None else states
        return joints.points.hashin(self._peaks, joints.points.all, states)

    def new_indices(self) -> Floats:
        """points x modes: Hashin's indices under the ultimate load."""
        points = self._points(self.stress)
        return points.hashin(self._peaks, points.all, new_states(self.mesh.point_count))

    def aged(self, life: Life, near_debonds: Flags | None) -> tuple[Floats, list[Check]]:
        """The aged blade's indices and checks under the ultimate load. A collapsed one has the new stresses.

        What has failed carries nothing, and so has no index of its own. But it failed under the loads in service, so
        it counts as the factor on those. Nothing counts as less than it did when new, even if it has shed stress.
        The pieces of the bond lines that are `near_debonds` are judged by those.
        """
        stress, moved = self.stress, self._moved
        if not life.collapse and (life.states.any() or life.flaws):
            solution = self.solver.solve(life.states, self._forces)
            stress, moved = assessed_stress(self.mesh, solution.stress, life.states), solution.displacements
        indices, in_bonds = self._aged_indices(stress, life.states, bool(life.collapse)), None
        if (joints := self.joints(self.stress)) and life.bonds and near_debonds is not None:
            when_new = self._bond_indices(joints)
            now = self._bond_indices(joints_of(self.mesh, stress, None, moved), life.bonds.states)
            now[near_debonds[joints.piece]] = 0
            failed_at = index_at_failure(self.study) + TIE_BREAK * (1 + when_new)
            in_bonds = np.max([when_new, now, failed_modes(life.bonds.states) * failed_at], axis=0)
        return indices, self._checks_of(indices, joints, in_bonds, stress, "ultimate_aged")

    def _aged_indices(self, stress: Floats, states: Floats, collapsed: bool) -> Floats:
        points = self._points(stress)
        indices = points.hashin(self._peaks, points.all, states)
        when_new = self.new_indices()
        if collapsed and not self.study.ultimate.loads:  # no intact ply is weaker than its peak in service
            indices = np.minimum(indices, np.maximum(when_new, index_at_failure(self.study)))
        failed_at = index_at_failure(self.study) + TIE_BREAK * (1 + when_new)
        return np.maximum(indices, np.maximum(when_new, failed_modes(states) * failed_at))

    def spot(self, check: Check, design: Floats) -> HotSpot | None:
        """The stress that governs a fatigue check. `design` is the points' design Miner sums."""
        if not (check.name.endswith("_fatigue") and check.spot and check.place):
            return None
        (number, direction), count = check.spot, len(self.cases.forces)
        if "line" in check.place and (joints := self.joints(self.stress, count)):
            stress, material = joints.points.stress[number], joints.adhesives[joints.points.card_of[number]]
        else:
            point = number * self.mesh.points_per_ply + int(self.mesh.by_ply(design)[number, :, direction].argmax())
            stress, material = self.stress[point], self.mesh.plies[number].material
        factors = self.study.fatigue_factors([material])[0]
        return HotSpot(stress[direction, :count].astype(float), for_design(material), direction, factors)

    def resultants(self) -> dict[str, Floats]:
        """The least and the largest under the ultimate load, as elements x shell resultants."""
        of_cases = np.array([shell_resultants(self.mesh, self.raw[:, :, k]) for k in range(self._peaks.shape[1])])
        at_peaks = np.tensordot(self._peaks.astype(np.float32), of_cases.astype(np.float32), 1)
        return {"least": at_peaks.min(axis=0), "largest": at_peaks.max(axis=0)}

    def equal_damage(self) -> EquivalentProgram | None:
        points = self._points(self.stress, len(self.cases.forces))
        return equal_damage(points, self.counter.spectra(self.stress), self.mesh.point_strengths)

    def miner_sums(self) -> MinerSums:
        years, count = self.study.years, len(self.cases.forces)
        raw = miner_sums(self._points(self.raw, count), self.counter.spectra(self.raw), years)
        points, spectra = self._points(self.stress, count), self.counter.spectra(self.stress)
        plain = miner_sums(points, spectra, years)
        design = miner_sums(self._design_points(self.stress), spectra, years, self._factors)
        return MinerSums(plain, design, unfiltered_sums(points, spectra, years), raw)


def index_at_failure(study: Settings) -> float:
    """Under the ultimate load, of a ply whose strength has fallen to its peak in service."""
    return 1.0 if study.ultimate.loads else max(study.ultimate.factor, 1.0)


def steepest_slope(material: Material) -> float:
    """The power of the stress that its life goes with. Harris's law, which has none, takes that of carbon."""
    return max((slope_of(life) for life in material.life if life), default=10.0)


def slope_of(life: LifeModel) -> float:
    if isinstance(life, SNCurves):
        return float(np.median([curve.slope for curve in life.curves]))
    return life.slope if isinstance(life, Goodman) else 14.0


def aged_errors(
    aged: list[Check], new: list[Check], slope: float, study: Settings, failed_at: dict[str, float]
) -> list[Check]:
    """An aged check has the error of the new one, and that of what ageing added, which goes with Miner's sum.

    Ageing adds no more than up to failure, after which the check stands still. But a failure so late that its own error
    could put it beyond the life leaves all that it added in doubt. `failed_at` is each part's, as a share of the life.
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
        at_failure = study.factors[part].value * index_at_failure(study)
        has_failed = abs(check.utilisation / at_failure - 1) < 1e-6
        added = abs(1 - before.utilisation / check.utilisation)
        in_damage = (1 + ((fatigue.error or 0) if fatigue else 0)) ** slope - 1  # Miner's sum goes with stress^slope
        fails_late = failed_at.get(part, 0) * (1 + in_damage) > 1
        in_doubt = float(fails_late) if has_failed else min(in_damage, 1)
        estimated.append(replace(check, error=float(np.hypot(before.error or 0, added * in_doubt))))
    return estimated
