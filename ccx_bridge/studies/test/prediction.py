"""What the model predicts for every reading, and how far the rig's own motion has falsified each."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...loads.nodal import body_forces
from ...mesh.blade_mesh import BladeMesh
from ...mesh.motion import mode_kind
from ...rig.bending import BendingModel, Bent, scaled_states
from ...rig.readings import Reading, grouped
from ...rig.sensors import MOTIONS, UNDER_LOAD, Instruments
from ...rig.statics import Loading, bending_axis, section_loads
from ...solver.deck import Model
from ...solver.eigen import Mode, natural_modes
from .settings import Settings

Step = tuple[str, float]  # a case, and a share of its loads
MOST_MODES = 40


def measured_modes(mesh: BladeMesh, readings: list[Reading], deck: Path) -> dict[tuple[str, int], Mode]:
    """By kind and number, as far as they are found among the lowest."""
    wanted = {reading.sensor.mode for reading in readings if reading.sensor.mode}
    found: dict[tuple[str, int], Mode] = {}
    for count in (10, MOST_MODES):
        if wanted <= found.keys():
            break
        modes = natural_modes(Model.clamped(mesh), deck, count)
        kinds = [mode_kind(mesh, mode.shape) for mode in modes]
        for number, (mode, kind) in enumerate(zip(modes, kinds, strict=True), 1):
            found["", number] = found[kind, kinds[:number].count(kind)] = mode
    return {name: mode for name, mode in found.items() if name in wanted}


@dataclass(frozen=True)
class State:
    """The blade at every step, and its natural frequencies, for one set of stiffness factors."""

    bent: dict[Step, Bent]
    frequencies: dict[tuple[str, int], float]


class Predictor:
    def __init__(
        self,
        study: Settings,
        model: BendingModel,
        loadings: dict[str, Loading],
        readings: list[Reading],
        modes: dict[tuple[str, int], Mode],
    ) -> None:
        self.study, self.model, self.instruments, self._modes = study, model, Instruments(model.mesh), modes
        steps = [(case, level) for case in loadings for level in (1.0, 0.0)]
        steps += [(case.label, case.fatigue.R) for case in study.cases if case.fatigue and case.saddles]
        self._steps = list(dict.fromkeys([*steps, *((r.case, r.level) for r in readings if r.case)]))
        self._loadings = [loadings[case].at_level(level) for case, level in self._steps]
        self._inertia = np.array([body_forces(model.mesh, mode.shape) for mode in modes.values()])
        self._new_work = self._modal_work(np.ones(model.mesh.point_count))

    def solve(self, factors: Floats | None = None, start: State | None = None) -> State:
        begun = list(start.bent.values()) if start else []
        return self._state(self.model.bend(self._loadings, factors, begun) if self._steps else [], factors)

    def solve_near(self, factors: Floats, state: State) -> State:
        """With the loads acting on the shapes of `state`."""
        motions = [bent.motion for bent in state.bent.values()]
        return self._state(self.model.bend_once(self._loadings, motions, factors) if self._steps else [], factors)

    def _state(self, bent: Sequence[Bent], factors: Floats | None) -> State:
        """Rayleigh's quotient: a frequency squared goes inversely with the work of its mode's inertia forces."""
        ratios = np.sqrt(self._new_work / (self._new_work if factors is None else self._modal_work(factors)))
        frequencies = {
            name: mode.value * ratio for (name, mode), ratio in zip(self._modes.items(), ratios, strict=True)
        }
        return State(dict(zip(self._steps, bent, strict=True)), frequencies)

    def _modal_work(self, factors: Floats) -> Floats:
        if not self._modes:
            return np.ones(0)
        moved = self.model.session.solve(scaled_states(factors), self._inertia).displacements
        return np.einsum("cni,cni->c", moved, self._inertia)

    def predict(self, reading: Reading, state: State) -> float:
        """NaN for a mode that was not found."""
        sensor, mesh = reading.sensor, self.model.mesh
        if sensor.quantity in UNDER_LOAD:
            loaded, zero = (state.bent[str(reading.case), level] for level in (reading.level, 0.0))
            value = self.instruments.read(sensor, loaded) - (self.study.tare and self.instruments.read(sensor, zero))
            return abs(value) if self.study.magnitudes else value
        if sensor.mode:
            return state.frequencies.get(sensor.mode, np.nan)
        centre = np.average(mesh.centres[:, 2], weights=mesh.mass_per_area * mesh.areas) - self.model.beam.points[0, 2]
        return mesh.mass if sensor.quantity == "mass" else float(centre)

    def curve(self, quantity: str, spans: Floats, case: str, level: float, state: State) -> Floats:
        """What sensors on the reference axis would read."""
        loaded, zero = (
            self.instruments.along_span(quantity, spans, bent.loading.direction, bent)
            for bent in (state.bent[case, level], state.bent[case, 0.0])
        )
        return loaded - self.study.tare * zero

    def root_corrections(self, readings: list[Reading], state: State) -> dict[Reading, float]:
        """The part of each reading that is the whole blade moving with its root."""
        corrections: dict[Reading, float] = {}
        moving = [r for r in readings if r.sensor.quantity in MOTIONS and r.measured]
        for (case, level), group in grouped(moving, lambda r: (str(r.case), r.level)).items():
            responses = np.array([self.instruments.rigid_response(r.sensor, state.bent[case, level]) for r in group])
            at_root = np.array([reading.of_the_rig for reading in group])
            motion = self._stated_root_motion(case, level, state)
            left = np.array([reading.value for reading in group]) - responses @ motion
            motion += np.linalg.lstsq(responses[at_root], left[at_root], rcond=1e-6)[0]
            corrections |= dict(zip(group, (responses @ motion).tolist(), strict=True))
        return corrections

    def _stated_root_motion(self, case: str, level: float, state: State) -> Floats:
        rotation = next(entry.root_rotation for entry in self.study.cases if entry.label == case)
        loaded, zero = state.bent[case, level], state.bent[case, 0.0]
        if rotation is not None:
            return np.concatenate([np.zeros(3), level * np.radians(rotation) * bending_axis(loaded.loading.direction)])
        first, second = (section_loads(self.model.beam, b.pose, b.loading, np.zeros(1))[1][0] for b in (loaded, zero))
        moment = (first - self.study.tare * second) * [1, 1, 0]
        return np.concatenate([np.zeros(3), moment / (self.study.root_stiffness or np.inf)])
