"""Chandra and Chopra's measured box beams, as test studies on the shells and as sections of the thin-walled beam."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..files.tables import read_table
from ..files.yaml_file import read_yaml
from ..materials.laminate import Laminate, Ply, strain_rotation
from ..materials.material import Material
from ..shipped import shipped
from .check import Bench, Comparison, case, long_case, near, stated
from .rigs import run_test
from .thin_walled import polygon_section

INCH, POUND = 0.0254, 4.448222
UNIT_LOADS = {"tip_force": {"force": "1 lbf"}, "tip_torque": {"torque": "1 lbf*in"}, "tip_axial": {"axial": "1 lbf"}}
QUANTITIES = {"bending_slope": "slope", "twist": "twist"}


class _Point(NamedTuple):
    """A measured slope or twist in radians, `span` inches from the root."""

    layup: str
    slenderness: str
    figure: str
    load: str
    quantity: str
    span: float
    value: float


def _published(bench: Bench) -> tuple[dict[str, Any], list[_Point]]:
    """The beams' design, in inches and Msi, and the measurements."""
    design = read_yaml(bench.data_file("benchmarks/box_beam_design.yaml"))
    table = read_table(bench.data_file("benchmarks/box_beam_measured.csv"))
    columns = ("layup", "L_over_d", "figure", "unit_load", "quantity", "x_in", "magnitude_rad")
    rows = zip(*map(table.texts, columns), strict=True)
    return design, [_Point(row[0], row[1], row[2], row[3], QUANTITIES[row[4]], *map(float, row[5:])) for row in rows]


def _angles(design: dict[str, Any], layup: str, wall: str) -> list[float]:
    """Those that the wall repeats, from a code such as (15/-15)3."""
    return [float(angle) for angle in design["layups"][layup][wall][1:-2].split("/")]


def _mid_line(design: dict[str, Any], slenderness: str) -> tuple[float, float, float]:
    """The wall's thickness, and the width and depth between the walls' middles."""
    wall, section = design["ply_thickness"] * design["plies_per_wall"], design["sections"][f"L_over_d_{slenderness}"]
    return wall, section["width_c"] - wall, section["depth_d"] - wall


def _box_file(design: dict[str, Any], layup: str, slenderness: str) -> dict[str, Any]:
    """The example's blade file, with another section and layup. Antisymmetric plies wind round the box."""
    section, walls = design["sections"][f"L_over_d_{slenderness}"], design["layups"][layup]
    width, half = section["width_c"], section["depth_d"] / 2
    corners = np.cumsum([half, width, 2 * half, width]) / (2 * width + 4 * half)
    sides, flanges = (f"[{walls[key].replace(')', ')_')}]" for key in ("sides", "top_bottom"))
    zones: list[dict[str, Any]] = [{"name": "sides", "layup": sides, "helical": True}]
    for name, arc in zip(("top", "bottom"), corners.reshape(2, 2).tolist(), strict=True):
        zones.append({"name": name, "arc": arc, "layup": flanges, "helical": layup.startswith("anti")})
    return read_yaml(shipped("examples") / "box-beam.yaml") | {
        "airfoils": {"box": {"shape": [[width, half], [0, half], [0, -half], [width, -half]]}},
        "stations": [
            {"span": f"{span} in", "chord": f"{width} in", "airfoil": "box", "pitch_axis": 0.5}
            for span in (0, design["length"])
        ],
        "zones": zones,
    }


def _thin_walled(design: dict[str, Any], layup: str, slenderness: str) -> dict[tuple[str, str], float]:
    """Radians per inch under the unit torque and pull, for membrane walls that are free to contract and warp.

    A wall carries N = A ε + c q along the span and shears by γ = q / C - c ε. The twist is ∮ γ ds over twice the area.
    """
    m, (wall, width, depth) = design["material"], _mid_line(design, slenderness)
    ply = 1e6 * np.linalg.inv(
        [[1 / m["EL"], -m["nuLT"] / m["EL"], 0], [-m["nuLT"] / m["EL"], 1 / m["ET"], 0], [0, 0, 1 / m["GLT"]]]
    )
    constants = []
    for key in ("top_bottom", "sides"):
        turns = [strain_rotation(angle) for angle in _angles(design, layup, key)]
        s = np.linalg.inv(wall * np.mean([turn.T @ ply @ turn for turn in turns], axis=0))
        constants.append((1 / s[0, 0], -s[0, 2] / s[0, 0], s[2, 2] - s[0, 2] ** 2 / s[0, 0]))
    axial, coupling, shear = np.transpose(constants)
    lengths, flow = 2 * np.array([width, depth]), 1 / (2 * width * depth)
    if layup.startswith("anti"):
        work, stiffness = lengths @ coupling, lengths @ axial
    else:
        work, stiffness = width * depth * coupling[0], axial @ [width * depth**2 / 2, depth**3 / 6]
    coupled = abs(flow * work / stiffness)
    twist = flow**2 * (lengths @ shear + work**2 / stiffness)
    return {("tip_torque", "twist"): twist, ("tip_torque", "slope"): coupled, ("tip_axial", "twist"): coupled}


def _box_readings(bench: Bench, elements: int) -> Iterator[tuple[str, list[dict[str, Any]], float]]:
    """Each figure's readings, from the root outwards, as the test study of its beam reports them; and for one under
    a torque or a pull, the last reading by thin-walled theory."""
    design, points = _published(bench)
    for beam in dict.fromkeys(point[:2] for point in points):
        cases: dict[str, dict[str, Any]] = {}
        for figure, load, quantity, span, value in (point[2:] for point in points if point[:2] == beam):
            saddles = [{"span": f"{design['length']} in", **UNIT_LOADS[load]}]
            entry = cases.setdefault(load, {"name": load, "direction": "PTS", "saddles": saddles, "measurements": []})
            entry["measurements"].append({"sensor": figure, "span": f"{span} in", quantity: f"{value} rad"})
        keys = {"mesh": {"elements": elements}, "magnitudes": True, "tolerance": 0.15, "cases": list(cases.values())}
        readings = run_test(bench, _box_file(design, *beam), **keys)["readings"]
        for figure in dict.fromkeys(reading["sensor"] for reading in readings):
            own = [reading for reading in readings if reading["sensor"] == figure]
            kind = own[0]["case"], own[0]["quantity"]
            theory = np.degrees(_thin_walled(design, *beam).get(kind, np.nan) * own[-1]["span_m"] / INCH)
            yield f"{figure}, {beam[0]} L/d {beam[1]}, {kind[0]}: {kind[1]}".replace("_", " "), own, theory


def _error(name: str, reading: dict[str, Any]) -> Comparison:
    return stated(
        f"{name} at {reading['span_m'] / INCH:.3g} in, error (%)",
        100 * (reading["predicted"] / reading["measured"] - 1),
    )


@case
def box_beams(bench: Bench) -> Iterator[Comparison]:
    """Chandra and Chopra's measured slopes and twists (Smith and Chopra, AIAA-90-0962): 15 % at the outermost station.

    Where a figure shows the root's own slope, it is taken out. The errors at the inner stations are stated. The six
    figures that give mid-span alone are also held against thin-walled theory, which tells the shells' error from the
    tests'.
    """
    for name, readings, theory in _box_readings(bench, 300):
        *inner, last = readings
        yield from (_error(name, reading) for reading in inner)
        outermost = near(f"{name} at {last['span_m'] / INCH:.3g} in (°)", last["predicted"], last["measured"], 0.15)
        groups = ["inner station"] * len(inner) + ["outermost station"]
        measured = [reading["measured"] for reading in readings]
        predicted = [reading["predicted"] for reading in readings]
        yield outermost.of_tests(groups, measured, predicted)
        if not inner:
            yield near(f"{name} against thin-walled theory (°)", last["predicted"], theory, 0.02)


@long_case
def box_beam_meshes(bench: Bench) -> Iterator[Comparison]:
    """The box beams' outermost slopes and twists on four times as many elements."""
    for (name, coarse, _), (_, fine, _) in zip(_box_readings(bench, 300), _box_readings(bench, 1200), strict=True):
        yield near(f"{name}, against 300 elements", fine[-1]["predicted"], coarse[-1]["predicted"], 0.02)
        yield _error(name, fine[-1])


def _compliance(design: dict[str, Any], layup: str, slenderness: str) -> Floats:
    """Of the beam's section, in SI units. A symmetric box has its last flange mirrored."""
    m, (_, width, depth) = design["material"], _mid_line(design, slenderness)
    along, across, shear = (m[key] * 1e6 * POUND / INCH**2 for key in ("EL", "ET", "GLT"))
    ply = Material("ply", E1=along, E2=across, G12=shear, nu12=m["nuLT"])
    sides = []
    for k, wall in enumerate(("top_bottom", "sides") * 2):
        angles = np.resize(_angles(design, layup, wall), design["plies_per_wall"])
        angles *= -1 if k == 2 and layup.startswith("sym") else 1
        plies = tuple(Ply(ply, design["ply_thickness"] * INCH, angle) for angle in angles.tolist())
        sides.append((k, (k + 1) % 4, Laminate(plies)))
    corners = np.array([depth, width]) * INCH / 2 * [(1, -1), (1, 1), (-1, 1), (-1, -1)]
    return polygon_section(corners, sides).compliance[0]


@case
def box_beam_sections(bench: Bench) -> Iterator[Comparison]:
    """Chandra and Chopra's measured box beams on the thin-walled beam, with bending and stretch coupled to twist."""
    design, points = _published(bench)
    figures: dict[tuple[str, str, str, str], list[tuple[float, float]]] = {}
    for p in points:
        figures.setdefault((p.layup, p.slenderness, p.load, p.quantity), []).append((p.span * INCH, p.value))
    for (layup, size, load, quantity), readings in figures.items():
        row, (x, measured) = _compliance(design, layup, size)[5 if quantity == "twist" else 4], np.transpose(readings)
        summed = {
            "tip_force": row[4] * (design["length"] * INCH * x - x**2 / 2),
            "tip_torque": row[5] * INCH * x,
            "tip_axial": row[2] * x,
        }
        ours = POUND * np.abs(summed[load])
        ratio = np.polyfit(measured, ours, 1)[0] if len(x) > 1 else ours[0] / measured[0]
        yield near(f"{layup}, L/d {size}: {quantity} by {load}, over the measured".replace("_", " "), ratio, 1, 0.2)
