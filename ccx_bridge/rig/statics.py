"""The statics of a blade in a test rig: saddles, cables and weight, on the blade as it stands bent."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Floats, interpolate_points, midpoints, unit
from ..mesh.blade_mesh import BladeMesh

SPANWISE = np.array([0.0, 0, 1])
# Degrees from x towards y: pressure to suction side, leading to trailing edge, and their opposites.
LOAD_DIRECTIONS = {"PTS": 0.0, "LTT": 90.0, "STP": 180.0, "TTL": 270.0}


def across(angle: float) -> Floats:
    """The unit vector across the blade, `angle` degrees from x towards y."""
    return np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0]).round(15)


def bending_axis(direction: Floats) -> Floats:
    """The axis about which a force along `direction` turns the blade."""
    return unit(np.cross(SPANWISE, direction))


@dataclass(frozen=True)
class RigPose:
    """Where each station's point of the reference axis is, and how its section is turned (stations x 3 x 3)."""

    points: Floats
    turns: Floats


@dataclass(frozen=True)
class Beam:
    """The unloaded reference axis at its stations. Each has a mass, and that mass times its arm from the axis."""

    spans: Floats
    points: Floats
    masses: Floats
    mass_moments: Floats

    @classmethod
    def straight(cls, spans: Floats) -> "Beam":
        return cls(spans, np.outer(spans, SPANWISE), np.zeros(len(spans)), np.zeros((len(spans), 3)))

    @classmethod
    def of(cls, mesh: BladeMesh) -> "Beam":
        """Each row's mass goes to its two stations in halves."""
        points = mesh.blade.shape.axis_point(mesh.positions)
        masses = mesh.mass_per_area * mesh.areas
        arms = mesh.centres - midpoints(points)[mesh.row]
        shares = masses[:, None] / 2 * np.column_stack([np.ones(len(masses)), arms])  # (m, m r) / 2
        lumps = np.zeros((len(points), 4))
        for stations in (mesh.row, mesh.row + 1):
            np.add.at(lumps, stations, shares)
        return cls(mesh.spans, points, lumps[:, 0], lumps[:, 1:])

    @property
    def at_rest(self) -> RigPose:
        return RigPose(self.points, np.tile(np.eye(3), (len(self.spans), 1, 1)))

    def row_at(self, spans: Floats) -> np.ndarray:
        return (np.searchsorted(self.spans, spans, "right") - 1).clip(0, len(self.spans) - 2)


@dataclass(frozen=True)
class Saddle:
    """`force` pulls along the loading's direction, or towards `pulley`, which is measured from the unloaded saddle.
    It acts at `offset` (x, y) from the reference axis. `torque` is positive nose to the wind, as twist is."""

    name: str
    span: float
    force: float = 0.0
    axial: float = 0.0
    torque: float = 0.0
    offset: tuple[float, float] = (0.0, 0.0)
    mass: float = 0.0
    pulley: tuple[float, float, float] | None = None


@dataclass(frozen=True)
class Loading:
    """Vectors are in the axes of the blade's root."""

    direction: Floats
    saddles: tuple[Saddle, ...]
    gravity: Floats = field(default_factory=lambda: np.zeros(3))
    name: str = "the load"

    @property
    def forces(self) -> Floats:
        return np.array([saddle.force for saddle in self.saddles])

    @property
    def weightless(self) -> "Loading":
        return replace(self, gravity=np.zeros(3))

    def with_forces(self, forces: Floats) -> "Loading":
        return replace(
            self, saddles=tuple(replace(s, force=float(f)) for s, f in zip(self.saddles, forces, strict=True))
        )

    def at_level(self, level: float) -> "Loading":
        """With that share of the saddles' loads. Weights stay."""
        scaled = (
            replace(s, force=level * s.force, axial=level * s.axial, torque=level * s.torque) for s in self.saddles
        )
        return replace(self, saddles=tuple(scaled))


def _held(beam: Beam, saddle: Saddle) -> tuple[int, Floats]:
    """The station that carries a saddle, and the arm from there to where its force acts."""
    station = int(np.abs(beam.spans - saddle.span).argmin())
    return station, np.array([*saddle.offset, saddle.span - beam.spans[station]])


def saddle_travel(beam: Beam, pose: RigPose, saddle: Saddle) -> Floats:
    """(x, y, z) in m, of the point where the saddle's force acts: u + (R - I) r."""
    station, arm = _held(beam, saddle)
    return pose.points[station] - beam.points[station] + pose.turns[station] @ arm - arm


def pull_direction(beam: Beam, pose: RigPose, loading: Loading, saddle: Saddle) -> Floats:
    return unit(saddle.pulley - saddle_travel(beam, pose, saddle)) if saddle.pulley else loading.direction


def _carried(beam: Beam, pose: RigPose, loading: Loading) -> tuple[Floats, Floats]:
    """For each row, the force of all loads beyond its first station, and their moment about the origin."""
    forces = np.outer(beam.masses, loading.gravity)
    turned_mass_moments = np.einsum("sij,sj->si", pose.turns, beam.mass_moments)
    moments = np.cross(turned_mass_moments, loading.gravity)  # (R m r) × g
    for saddle in loading.saddles:
        station, arm = _held(beam, saddle)
        turn = pose.turns[station]
        tangent = unit(np.gradient(beam.points, axis=0)[station])
        force = saddle.force * pull_direction(beam, pose, loading, saddle)
        force = force + saddle.axial * SPANWISE + saddle.mass * loading.gravity
        forces[station] += force
        moments[station] += np.cross(turn @ arm, force) - saddle.torque * turn @ tangent
    moments += np.cross(pose.points, forces)
    # Summed from the tip inwards.
    return np.cumsum(forces[:0:-1], axis=0)[::-1], np.cumsum(moments[:0:-1], axis=0)[::-1]


def section_loads(beam: Beam, pose: RigPose, loading: Loading, spans: Floats) -> tuple[Floats, Floats]:
    """The force (N) and the moment (N·m) that the sections carry, each spans x 3, in their own turned axes."""
    from scipy.spatial.transform import Rotation, Slerp

    rows = beam.row_at(spans)
    forces, moments = (values[rows] for values in _carried(beam, pose, loading))
    moments = moments - np.cross(interpolate_points(spans, beam.spans, pose.points), forces)  # M = M0 - p × F
    turns = Slerp(beam.spans, Rotation.from_matrix(pose.turns))(np.clip(spans, 0, beam.spans[-1]))
    return turns.apply(forces, inverse=True), turns.apply(moments, inverse=True)


def bending_moments(
    beam: Beam, pose: RigPose, loading: Loading, spans: Floats, direction: Floats | None = None
) -> Floats:
    """In N·m, and positive where they bend the blade along `direction`, which is the loading's unless given."""
    axis = bending_axis(loading.direction if direction is None else direction)
    return section_loads(beam, pose, loading, spans)[1] @ axis


def equivalent_loads(beam: Beam, pose: RigPose, loading: Loading) -> Floats:
    """stations x 6: the loads under which every row of the unbent blade carries what it carries when bent."""
    forces, moments = section_loads(beam, pose, loading, midpoints(beam.spans))
    about_origin = moments + np.cross(midpoints(beam.points), forces)
    carried = np.concatenate([forces, about_origin], axis=1)
    loads = -np.diff(np.pad(carried, ((1, 1), (0, 0))), axis=0)  # the step in what is carried, at each station
    loads[:, 3:] -= np.cross(beam.points, loads[:, :3])  # about the station
    loads[0] = 0
    return loads
