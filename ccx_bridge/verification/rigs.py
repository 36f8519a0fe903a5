"""The test study's mechanics against beam theory, the elastica and CalculiX's own Newton steps."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..blade.reading import load_blade
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..loads.nodal import GRAVITY, LoadCase, concentrated
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import mesh_blade
from ..mesh.motion import section_motion
from ..notes import Notes
from ..rig.bending import BendingModel, Bent
from ..rig.sensors import Instruments, Sensor, Spot
from ..rig.statics import Loading, Saddle, across
from ..shipped import shipped
from ..solver.deck import Model, deck, newton_step
from ..solver.job import run_deck
from ..solver.results import increments
from ..solver.session import open_session
from .beams import DENSITY, ISOTROPIC, NU, E, G
from .check import Bench, Comparison, below, case, long_case, near, stated
from .models import beam, beam_file, study_summary

SQUARE = [[1, 0.5], [0, 0.5], [0, -0.5], [1, -0.5]]


def run_test(bench: Bench, blade: str | dict[str, Any], **keys: Any) -> dict[str, Any]:
    """The summary of a test study of a blade file, given by its path or its content."""
    if isinstance(blade, dict):
        write_text(bench.folder / "blade.yaml", to_yaml(blade))
    return study_summary(bench, analysis="test", blade=blade if isinstance(blade, str) else "blade.yaml", **keys)


def _predicted(summary: dict[str, Any]) -> dict[tuple[str, str], float]:
    return {(reading["case"], reading["sensor"]): reading["predicted"] for reading in summary["readings"]}


def _elastica(tip_force: Callable[[float, float], Floats], weight: float) -> tuple[float, float, float]:
    """The tip's deflection and angle, and the root's moment, of a cantilever with L = EI = 1, by shooting.

    `tip_force` gives the force across and along for the tip's place; `weight` acts across, per length.
    """
    from scipy.integrate import solve_ivp
    from scipy.optimize import fsolve

    def tip(guess: Floats) -> Floats:
        force = tip_force(*guess[1:])

        def slopes(s: float, y: Floats) -> list[float]:
            shear = (force[0] + weight * (1 - s)) * np.cos(y[2]) - force[1] * np.sin(y[2])
            return [np.sin(y[2]), np.cos(y[2]), y[3], -shear]

        return solve_ivp(slopes, (0, 1), [0, 0, 0, guess[0]], rtol=1e-9, atol=1e-11).y[:, -1]

    found = fsolve(lambda guess: tip(guess)[[3, 0, 1]] - [0, *guess[1:]], [tip_force(0, 1)[0], 0.3, 0.9])
    return found[1], np.degrees(tip(found)[2]), found[0]


@case
def rig_elastica(bench: Bench) -> Iterator[Comparison]:
    """A test study against the elastica: fixed loads (Mattiasson 1981), and a cable over a tared own weight."""
    length, stiffness, area = 40.0, E * (0.5**4 - 0.42**4) / 12, 0.5**2 - 0.42**2
    force, weight = stiffness / length**2, DENSITY * area * GRAVITY * length**3 / stiffness
    sensors = [{"sensor": name, "quantity": name, "span": length} for name in ("deflection", "slope")]
    sensors.append({"sensor": "moment", "quantity": "moment", "span": 0})
    blade, keys = beam_file(length, 0.5, SQUARE, ISOTROPIC, layup="[m:40mm]"), {"measurements": sensors}
    cases: list[dict[str, Any]] = [
        {"name": n, "direction": "STP", "saddles": [{"span": length, "force": n * force}]} for n in (1, 3, 10)
    ]
    found = _predicted(run_test(bench, blade, mesh={"elements": 300}, own_weight=False, cases=cases, **keys))
    for load, deflection, angle in ((1, 0.30172, 0.46135), (3, 0.60325, 0.98602), (10, 0.81061, 1.43029)):
        yield near(f"P L² / EI = {load}: deflection / L", found[str(load), "deflection"] / length, deflection, 0.01)
        yield near(f"P L² / EI = {load}: tip angle (°)", found[str(load), "slope"], np.degrees(angle), 0.01)

    def cable(across: float, along: float) -> Floats:
        return 1.5 * np.array([0.9 - across, 0.7 - along]) / np.hypot(0.9 - across, 0.7 - along)

    pulley = {"distance": 0.9 * length, "along": -0.3 * length}
    saddle = {"span": length, "force": 1.5 * force, "pulley": pulley}
    cases = [{"direction": "LTT", "saddles": [saddle]}]
    found = _predicted(run_test(bench, blade, mesh={"elements": 300}, cases=cases, **keys))
    expected = np.subtract(_elastica(cable, weight), _elastica(lambda *_: np.zeros(2), weight)) * [
        length,
        1,
        force * length,
    ]
    for name, value in zip(("deflection", "slope", "moment"), expected, strict=True):
        yield near(f"cable, tared: {name}", found["LTT", name], value, 0.01)


@case
def rig_sensors(bench: Bench) -> Iterator[Comparison]:
    """Gauges, inclinometers and deflection sensors on a tube, between its nodes, against beam theory."""
    length, outer, inner, force, torque, span = 20.0, 0.5, 0.48, 1e3, 2e3, 7.3
    inertia, area = np.pi * (outer**4 - inner**4) / 4, np.pi * (outer**2 - inner**2)
    strain, shear = force * (length - span) * outer / (E * inertia), torque * outer / (2 * G * inertia)
    bent = force * span**2 * (3 * length - span) / (6 * E * inertia) + 2 * force * span / (G * area)
    top = {"quantity": "strain", "side": "suction", "chord": 0.5}
    expected: dict[tuple[str, str], tuple[dict[str, Any], float]] = {
        ("PTS", "gauge on the suction side"): (top, -strain),
        ("PTS", "gauge inside"): (top | {"surface": "inner"}, -strain * inner / outer),
        ("PTS", "gauge across"): (top | {"angle": 90}, NU * strain),
        ("PTS", "gauge at 25 % chord, pressure side"): (top | {"side": "pressure", "chord": 0.25}, strain * 0.75**0.5),
        ("PTS", "deflection"): ({"quantity": "deflection"}, bent),
        ("PTS", "slope"): (
            {"quantity": "slope"},
            np.degrees(force * span * (2 * length - span) / (2 * E * inertia) + 2 * force / (G * area)),
        ),
        ("TTL", "gauge on the leading edge"): ({"quantity": "strain", "side": "leading edge"}, -strain),
        ("torque", "twist"): ({"quantity": "twist"}, np.degrees(shear * span / outer)),
        ("torque", "gauge at 45°, suction side"): (top | {"angle": 45}, shear / 2),
        ("torque", "gauge at 45°, pressure side"): (top | {"angle": 45, "side": "pressure"}, -shear / 2),
        ("torque", "deflection of the leading edge"): (
            {"quantity": "deflection", "side": "leading edge"},
            -shear * span * 0.98,
        ),
    }
    cases: list[dict[str, Any]] = [
        {"direction": way, "saddles": [{"span": length, "force": force}]} for way in ("PTS", "TTL")
    ]
    cases.append({"name": "torque", "direction": "PTS", "saddles": [{"span": length, "torque": torque}]})
    sensors = [{"case": load, "sensor": name, "span": span, **keys} for (load, name), (keys, _) in expected.items()]
    blade = beam_file(length, 2 * outer, "circle", ISOTROPIC, layup="[m:20mm]")
    keys = {"mesh": {"elements": 700}, "large_deflection": False, "cases": cases, "measurements": sensors}
    found = _predicted(run_test(bench, blade, **keys))
    for name, (_, value) in expected.items():
        yield near(": ".join(name), found[name], value, 0.02)


def _against_newton(mesh: BladeMesh, loading: Loading, bench: Bench) -> tuple[Floats, Bent, Bent, Floats]:
    """The tip's motion by NLGEOM, our large and small deflection, and NLGEOM's stresses."""
    stations = [int(np.abs(mesh.spans - saddle.span).argmin()) for saddle in loading.saddles]
    loads = zip(stations, np.outer(loading.forces, [*loading.direction, 0, 0, 0]), strict=True)
    forces = np.sum([concentrated(mesh, station, load) for station, load in loads], axis=0)
    path, model = bench.folder / "newton.inp", Model.clamped(mesh)
    run_deck(path, deck(model, [newton_step(LoadCase(forces), 4, large=True)], user=True))
    newton = list(increments(path, mesh))[-1]
    with open_session(model, bench.folder / "session.inp") as session:
        large, small = (BendingModel(mesh, session, flag).bend([loading])[0] for flag in (True, False))
    return section_motion(mesh, newton.displacements)[-1], large, small, newton.stress


@long_case
def rig_skew_bending(bench: Bench) -> Iterator[Comparison]:
    """A stout, flat box bent far by a skew force, which twists it at second order, against CalculiX's NLGEOM."""
    outline = [[1, 0.25], [0, 0.25], [0, -0.25], [1, -0.25]]
    mesh = mesh_blade(beam(30.0, 0.8, outline, ISOTROPIC, layup="[m:60mm]"), 240)
    tip, large, small, _ = _against_newton(mesh, Loading(across(45), (Saddle("tip", 30.0, 80e3),)), bench)
    ours, linear = (section_motion(mesh, bent.displacements)[-1] for bent in (large, small))
    for axis, name in enumerate(("flapwise (m)", "edgewise (m)", "spanwise (m)", "twist (°)")):
        yield near(f"the tip's motion, {name}", ours[axis], tip[axis], 0.02)
        yield stated("the same by a linear solve", linear[axis])


@long_case
def rig_against_newton(bench: Bench) -> Iterator[Comparison]:
    """The 12 m blade bent by 12 % of its span, against CalculiX's NLGEOM, in which its thin sections also distort."""
    blade = load_blade(str(shipped("examples") / "small-blade.yaml"), Notes())
    mesh = mesh_blade(blade, 400, stations=[7 / 12, 11 / 12])
    loading = Loading(across(20), (Saddle("inner", 7.0, 5e3), Saddle("outer", 11.0, 8e3)))
    tip, large, small, stress = _against_newton(mesh, loading, bench)
    ours, linear = (section_motion(mesh, bent.displacements)[-1] - tip for bent in (large, small))
    size = np.linalg.norm(tip[:3])
    yield below("the tip's distance from NLGEOM's, over its deflection (%)", 100 * np.linalg.norm(ours[:3]) / size, 1)
    yield stated("the same for a linear solve", 100 * np.linalg.norm(linear[:3]) / size)
    yield stated("error in the tip's twist (°)", ours[3])
    instruments = Instruments(mesh)
    gauges = [Sensor("", "strain", span, Spot(side, 0.3)) for span in (2, 4, 6, 8) for side in ("suction", "pressure")]
    ratios = [instruments.read(g, large) / instruments.read(g, replace(large, stress=stress)) for g in gauges]
    yield below("largest error of eight gauges on the caps (%)", 100 * np.abs(np.subtract(ratios, 1)).max(), 3)
