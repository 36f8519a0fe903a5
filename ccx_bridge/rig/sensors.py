"""What a sensor on the bent blade reads. Lengths are in metres, angles in degrees, moments in N·m."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Floats, Ints, interpolate_points, unit
from ..errors import InputError, choices
from ..materials.laminate import strain_rotation
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import GAUSS, POINTS_PER_PLY, shape_functions
from .bending import Bent
from .statics import SPANWISE, Beam, across, bending_axis, bending_moments

MOTIONS = ("deflection", "slope", "twist")
UNDER_LOAD = (*MOTIONS, "strain", "moment")
OF_THE_BLADE = ("mass", "centre_of_gravity", "frequency")
SIDES = ("suction", "pressure", "leading edge", "trailing edge")


@dataclass(frozen=True)
class Spot:
    """A place round a section: on one of SIDES at a share of the chord, or at an arc of the skin or of a web."""

    side: str | None = None
    chord: float | None = None
    arc: float | None = None


@dataclass(frozen=True)
class Sensor:
    """Without a `spot` it is on the reference axis. It measures along `direction` (degrees from x towards y), or else
    along the load. A gauge's `angle` counts as a ply's does. A frequency's `mode` is a kind, or "", and its number."""

    name: str
    quantity: str
    span: float | None = None
    spot: Spot | None = None
    direction: float | None = None
    angle: float = 0.0
    inner: bool = False
    mode: tuple[str, int] | None = None

    def along(self, load_direction: Floats) -> Floats:
        return load_direction if self.direction is None else across(self.direction)


def locate(mesh: BladeMesh, span: float, spot: Spot) -> tuple[int, float, float]:
    """The element at a place, and the natural coordinates in it, round the section and along the span."""
    row = int(np.clip(np.searchsorted(mesh.spans, span) - 1, 0, len(mesh.spans) - 2))
    share = (span - mesh.spans[row]) / (mesh.spans[row + 1] - mesh.spans[row])
    walls = {name: 0 for name in (None, *SIDES)} | {web.name: wall for wall, web in enumerate(mesh.blade.webs, 1)}
    if spot.side not in walls:
        raise InputError(f"'{spot.side}' is neither a side nor a web. {choices(str(spot.side), filter(None, walls))}")
    elements = np.flatnonzero((mesh.row == row) & (mesh.wall == walls[spot.side]))
    if not len(elements):
        raise InputError(f"the sensor is off the blade: the web '{spot.side}' does not reach {span:g} m span")
    if walls[spot.side]:
        edges = np.linspace(0, 1, len(elements) + 1)
        arc = 0.5 if spot.arc is None else spot.arc
    else:
        edges = (1 - share) * mesh.arcs[row] + share * mesh.arcs[row + 1]
        arc = _skin_arc(mesh, span, spot)
    column = int(np.clip(np.searchsorted(edges, arc) - 1, 0, len(elements) - 1))
    xi = float(np.interp(arc, edges[column : column + 2], [-1, 1]))
    eta = 2 * share - 1
    return int(elements[column]), xi, eta


def _skin_arc(mesh: BladeMesh, span: float, spot: Spot) -> float:
    if spot.arc is not None:
        return spot.arc
    chord = {"leading edge": 0.0, "trailing edge": 1.0}.get(str(spot.side), spot.chord)
    if chord is None or spot.side is None:
        raise InputError("a place on the skin needs both 'side' and 'chord' (a share from the leading edge), or 'arc'")
    shape = mesh.blade.shape
    return shape.section(float(shape.position(span))).arc_at(chord, spot.side != "pressure")


class Instruments:
    """Reads sensors on one mesh."""

    def __init__(self, mesh: BladeMesh) -> None:
        self.mesh, self.beam = mesh, Beam.of(mesh)
        self._located = cache(lambda sensor: locate(mesh, sensor.span, sensor.spot))
        self._gauges = cache(self._gauge)
        self._moduli = np.stack([mesh.at_points(key) for key in ("E1", "E2", "G12")], axis=1)
        self._coupling = mesh.at_points("nu12") / self._moduli[:, 0]

    def read(self, sensor: Sensor, bent: Bent) -> float:
        if sensor.quantity == "strain":
            points, weights = self._gauges(sensor)
            stress = bent.stress[points, :3]
            # ε1 = σ1 / E1 - ν12 σ2 / E1,  ε2 = σ2 / E2 - ν12 σ1 / E1,  γ12 = τ12 / G12
            strain = stress / (self._moduli[points] * bent.factors[points, None])
            strain[:, :2] -= self._coupling[points, None] * stress[:, 1::-1]
            return float((weights * strain).sum())
        direction = sensor.along(bent.loading.direction)
        if sensor.quantity == "deflection" and sensor.spot:
            return float(self._on_surface(sensor, bent.displacements) @ direction)
        return float(self.along_span(sensor.quantity, np.array([sensor.span]), direction, bent)[0])

    def along_span(self, quantity: str, spans: Floats, direction: Floats, bent: Bent) -> Floats:
        """Of the reference axis. Its slope includes shear. Twist is positive nose to the wind."""
        from scipy.interpolate import CubicSpline

        if quantity == "moment":
            return bending_moments(self.beam, bent.pose, bent.loading, spans, direction)
        axis = CubicSpline(self.beam.spans, np.concatenate([self.beam.points, bent.motion[:, :3]], axis=1))
        if quantity == "deflection":
            return axis(spans)[:, 3:] @ direction
        tangents, changes = np.split(axis(spans, 1), 2, axis=1)
        if quantity == "twist":
            turns = interpolate_points(spans, self.beam.spans, bent.motion[:, 3:])
            return -np.degrees((turns * unit(tangents)).sum(axis=1))
        # In the plane of bending, as complex numbers: the tangent t turns by arg(1 + Δt / t), or Im(Δt / t) if little.
        plane = np.array([1j * np.cross(bending_axis(direction), SPANWISE) + SPANWISE]).T
        ratios = (changes @ plane / (tangents @ plane))[:, 0]
        return np.degrees(np.angle(1 + ratios) if bent.model.large else ratios.imag)

    def rigid_response(self, sensor: Sensor, bent: Bent) -> Floats:
        """What the sensor reads per small translation (3) and rotation (3, in radians) of the root."""
        direction, span = sensor.along(bent.loading.direction), np.array([sensor.span])
        points = bent.pose.points - self.beam.points[0]
        if sensor.quantity == "deflection":
            arm = interpolate_points(span, self.beam.spans, points)[0]
            if sensor.spot:
                on_surface = self._on_surface(sensor, self.mesh.nodes)
                on_axis = interpolate_points(span, self.beam.spans, self.beam.points)[0]
                arm += on_surface - on_axis
            return np.concatenate([direction, np.cross(arm, direction)])  # (u + θ × r) · e = u · e + θ · (r × e)
        tangent = unit(np.diff(points, axis=0)[self.beam.row_at(span)[0]])
        axis = {"slope": bending_axis(direction), "twist": -tangent}.get(sensor.quantity, np.zeros(3))
        return np.concatenate([np.zeros(3), np.degrees(axis)])

    def _on_surface(self, sensor: Sensor, at_nodes: Floats) -> Floats:
        element, xi, eta = self._located(sensor)
        return shape_functions(xi, eta) @ at_nodes[self.mesh.elements[element]]

    def _gauge(self, sensor: Sensor) -> tuple[Ints, Floats]:
        """Integration points, and the weights on their three ply strains that give the strain on the surface.

        A row has one thickness all along, so strain jumps between rows. Within a zone, the nearer neighbour is blended
        in as by interpolation between the rows' middles.
        """
        mesh = self.mesh
        element, xi, eta = self._located(sensor)
        row = mesh.row[element] + (1 if eta > 0 else -1)
        beside = np.flatnonzero(
            (mesh.row == row) & (mesh.wall == mesh.wall[element]) & (mesh.column == mesh.column[element])
        )
        if not len(beside) or mesh.zones[beside[0]] != mesh.zones[element]:
            return self._extrapolation(sensor, element, xi, eta)
        own, other = np.diff(mesh.spans)[[mesh.row[element], row]]
        share = abs(eta) * own / (own + other)
        points, weights = self._extrapolation(sensor, element, xi, eta)
        far_eta = -np.sign(eta) * (1 + (1 - abs(eta)) * own / other)  # the same place, seen from the neighbour
        far_points, far_weights = self._extrapolation(sensor, int(beside[0]), xi, float(far_eta.clip(-2, 2)))
        return np.concatenate([points, far_points]), np.concatenate([(1 - share) * weights, share * far_weights])

    def _extrapolation(self, sensor: Sensor, element: int, xi: float, eta: float) -> tuple[Ints, Floats]:
        mesh = self.mesh
        ply = int(np.flatnonzero(mesh.element_of_ply == element)[-1 if sensor.inner else 0])
        # Straight lines through the Gauss points at g = ±1 / √3: the weight of each at ξ is (1 + 3 g ξ) / 2.
        in_plane = (1 + 3 * GAUSS * [xi, eta]).prod(axis=1) / 4
        zeta = 1 if sensor.inner else -1
        through = (1 + np.sqrt(3) * np.array([-1, 1]) * zeta) / 2
        mirrored = not mesh.wall[element] and mesh.column[element] < mesh.leading_edge
        from_fibres = sensor.angle * (-1 if mirrored else 1) - mesh.plies[ply].angle
        turned = strain_rotation(from_fibres)[0]
        points = ply * POINTS_PER_PLY + np.arange(POINTS_PER_PLY)
        return points, np.outer(np.outer(through, in_plane), turned)
