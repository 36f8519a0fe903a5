"""From a blade's gauges to the loads all along it.

Each load has a usual shape along the span: that of the rotor's thrust for the flap moment, of the blade's weight for
the edge moment, of the airfoils' own moment for torsion, and of rotation for the axial force. At every instant, the
ratio of the load to its shape runs straight from gauge to gauge and holds beyond them.
"""

import numpy as np

from ...arrays import Floats, midpoints
from ...blade.shape import Shape
from ...errors import InputError
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from .entries import COMPONENTS, Axes, Gauge
from .series import Channel, Series
from .twists import Twists, apparent_twist

Tap = tuple[str, float]  # a component, and the span at which it is known
FURTHEST = 0.95  # of the span: beyond, the usual shapes are too small to be scaled
LEAST_SQUARE = 0.3  # the sine of the angle between two moments' axes
TIP_LOSS = 3 / 2 * 7 / (2 / 3)  # Prandtl's B λ / 2 (1 - a), for three blades at Betz's optimum and λ = 7


def gauge_loads(
    series: Series, gauges: list[Gauge], pitch: Channel | None, shape: Shape, notes: Notes, twists: Twists | None = None
) -> dict[Tap, Floats]:
    """In SI units and in the axes of the pitched blade."""
    loads: dict[Tap, Floats] = {}
    twists = twists or Twists(shape)
    read = [(gauge, _read(series, gauge)) for gauge in gauges]
    structural = twists.structural(_evidence(read), notes) if any(_is_structural(g) for g in gauges) else twists.chord

    def angle(gauge: Gauge, axes: Axes) -> Floats | float:
        """About the span, from these axes to the blade's."""
        if axes != "hub":
            twist = {"blade": 0.0, "section": twists.chord(gauge.span), "structural": structural(gauge.span)}[axes]
            return -float(np.radians(twist))
        if not pitch:
            raise InputError(
                f"{series.path}: {gauge.flap} and {gauge.edge} do not both turn with the pitch. "
                f"Name the pitch's channel under recorded.pitch. {series.listed()}"
            )
        return series.values(pitch, "rad")

    for gauge, here in read:
        if here.keys() >= {"flap", "edge"}:
            angles = angle(gauge, gauge.axes), angle(gauge, gauge.edge_axes or gauge.axes)
            if np.min(np.abs(np.cos(angles[0] - angles[1]))) < LEAST_SQUARE:
                raise InputError(
                    f"{series.path}: at this pitch, {gauge.flap} and {gauge.edge} lie nearly along one axis"
                )
            here |= _in_blade_axes(here["flap"], here["edge"], *angles)
        elif gauge.axes != "blade" and here.keys() & {"flap", "edge"}:
            notes.warn(
                f"The gauge at {gauge.span:.4g} m has one bending moment only, so its axes are taken as the blade's."
            )
        if repeated := [name for name in here if (name, gauge.span) in loads]:
            raise InputError(f"two gauges give the {repeated[0]} load at {gauge.span:g} m")
        loads |= {(name, gauge.span): values for name, values in here.items()}
    return loads


def _in_blade_axes(flap: Floats, edge: Floats, a: Floats | float, b: Floats | float) -> dict[str, Floats]:
    """The blade's moments F and E, from the readings flap = F cos a - E sin a and edge = E cos b + F sin b."""
    determinant = np.cos(a - b)
    return {
        "flap": (flap * np.cos(b) + edge * np.sin(a)) / determinant,
        "edge": (edge * np.cos(a) - flap * np.sin(b)) / determinant,
    }


def _is_structural(gauge: Gauge) -> bool:
    return "structural" in (gauge.axes, gauge.edge_axes) and bool(gauge.flap and gauge.edge)


def _evidence(read: list[tuple[Gauge, dict[str, Floats]]]) -> dict[float, float]:
    """By span, the twist that a structural gauge seems to have beside a pair of moments in the blade's own axes."""
    pairs = {g: here["edge"] + 1j * here["flap"] for g, here in read if g.flap and g.edge and not g.edge_axes}
    if not (plain := [gauge for gauge in pairs if gauge.axes == "blade"]):
        return {}
    return {
        gauge.span: apparent_twist(pairs[gauge], pairs[min(plain, key=lambda other: abs(other.span - gauge.span))])
        for gauge in pairs
        if gauge.axes == "structural"
    }


def _read(series: Series, gauge: Gauge) -> dict[str, Floats]:
    named = {name: channel for name in COMPONENTS if (channel := getattr(gauge, name))}
    return {name: _signed(series, channel, COMPONENTS[name][1]) for name, channel in named.items()}


def _signed(series: Series, name: str, unit: str) -> Floats:
    return (-1 if name.startswith("-") else 1) * series.values(series.channel(name.removeprefix("-")), unit)


def usual_shapes(mesh: BladeMesh, spans: Floats) -> dict[str, Floats]:
    """Of any scale, at closely spaced spans (m) from the root to the tip."""
    shape = mesh.blade.shape
    middles, steps = midpoints(spans), np.diff(spans)
    radius = middles + (mesh.blade.turbine.hub_radius or 0)
    row_masses = np.bincount(mesh.row, mesh.mass_per_area * mesh.areas)
    mass_inboard = np.interp(spans, mesh.spans, [0, *np.cumsum(row_masses)])
    mass = np.diff(mass_inboard)
    tip_loss = np.arccos(np.exp(-TIP_LOSS * (spans[-1] - middles) / radius[-1]))  # Prandtl's F, times π / 2
    thrust = steps * radius * tip_loss  # dT ~ F r dr
    pitching_moment = steps * (shape.chord(shape.position(middles)) * radius) ** 2  # dM ~ (c r)² dr
    beyond = (middles - spans[:, None]).clip(0)  # the lever of each step about each span
    return {
        "flap": beyond @ thrust,
        "edge": beyond @ mass,
        "torsion": (beyond > 0) @ pitching_moment,
        "axial": (beyond > 0) @ (mass * radius),
    }


def filled_in(mesh: BladeMesh, taps: tuple[Tap, ...], at: Floats) -> Floats:
    """taps x `at` spans x 6: the resultants when one tap reads 1 and the others 0. Shear is the moments' slope."""
    spans = np.linspace(0, mesh.spans[-1], 401)
    shapes = usual_shapes(mesh, spans)
    resultants = np.zeros((len(taps), len(at), 6))
    for own, (name, span) in zip(resultants, taps, strict=True):
        gauges = np.sort([other for component, other in taps if component == name])
        weight = np.interp(spans, gauges, 1.0 * (gauges == span))  # 1 at this gauge, and 0 at the others
        at_gauge = np.interp(span, spans, shapes[name])
        along = shapes[name] * weight / at_gauge
        own[:, COMPONENTS[name][0]] = np.interp(at, spans, along)
        slope = np.interp(at, spans, np.gradient(along, spans))
        own[:, 0] = -slope * (name == "flap")  # Fx = -dMy/dz
        own[:, 1] = slope * (name == "edge")  # Fy = dMx/dz
    return resultants
