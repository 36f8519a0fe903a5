"""The `loads` of a study. Vectors are in the blade's axes: x flapwise, y towards the trailing edge, z along."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..arrays import Floats, midpoints
from ..blade.definition import Blade
from ..errors import InputError
from ..files.schema import Entry, at
from ..files.units import Acceleration, Angle, Force, Length, LineLoad, Moment, NotNegative, Rpm, Speed, Stress
from ..loads.nodal import GRAVITY, LoadCase, Rotation, concentrated, distributed, resultant
from ..loads.operation import steady_motion
from ..loads.rotor import NORMAL_SHEAR, RPM, Rotor, given_or
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes
from ..report.outcome import Outcome, Table, as_columns


class PointLoad(Entry):
    type: Literal["point"]
    span: Length | None = None
    force: tuple[Force, Force, Force] = (0, 0, 0)
    moment: tuple[Moment, Moment, Moment] = (0, 0, 0)
    offset: tuple[Length, Length] = (0, 0)


class DistributedLoad(Entry):
    type: Literal["line"]
    span: tuple[Length, Length] | None = None
    force: tuple[LineLoad, LineLoad, LineLoad]
    force_at_end: tuple[LineLoad, LineLoad, LineLoad] | None = None


class Pressure(Entry):
    type: Literal["pressure"]
    value: Stress
    side: Literal["both", "suction", "pressure"] = "pressure"
    span: tuple[Length, Length] | None = None


class Gravity(Entry):
    type: Literal["gravity"]
    acceleration: tuple[Acceleration, Acceleration, Acceleration] = (0, GRAVITY, 0)


class Spin(Entry):
    type: Literal["rotation"]
    rpm: Annotated[Rpm, NotNegative]


class Aerodynamic(Entry):
    type: Literal["aerodynamic"]
    wind: Annotated[Speed, NotNegative]
    rpm: Annotated[Rpm, NotNegative]
    pitch: Angle = 0
    azimuth: Angle = 90


Load = Annotated[PointLoad | DistributedLoad | Pressure | Gravity | Spin | Aerodynamic, Field(discriminator="type")]
Loads = Annotated[list[Load], Field(min_length=1)]
_UNITS = {"span": " m", "offset": " m", "force": " N", "force_at_end": " N/m", "moment": " N·m", "value": " Pa"}
_UNITS |= {"acceleration": " m/s²", "wind": " m/s", "pitch": "°", "azimuth": "°"}


def load_stations(loads: list[Load], blade: Blade) -> list[float]:
    """The positions at which the mesh needs a station."""
    spans = [
        span
        for load in loads
        if isinstance(load, PointLoad | DistributedLoad | Pressure)
        for span in np.ravel(load.span or [])
    ]
    return [float(blade.shape.position(span)) for span in spans]


def spin_of(blade: Blade, rpm: float, notes: Notes) -> Rotation:
    """About the shaft, for a blade at zero pitch."""
    cone, hub = np.radians(given_or(blade, "cone", 0, notes, "°")), given_or(blade, "hub_radius", 0, notes, " m")
    return Rotation(rpm * RPM, blade.shape.axis_point(0.0) - [0, 0, hub], np.array([np.cos(cone), 0, -np.sin(cone)]))


def load_case(loads: list[Load], mesh: BladeMesh, notes: Notes, path: Path | None, *keys: str) -> LoadCase:
    case = _sum_of(loads, mesh, notes, path, *keys)
    if not case.nodal(mesh).any():
        with at(path, *keys):
            raise InputError("the loads are all zero")
    return case


def _sum_of(loads: list[Load], mesh: BladeMesh, notes: Notes, path: Path | None, *keys: str) -> LoadCase:
    forces, pressures, gravity, spin = np.zeros_like(mesh.nodes), np.zeros(len(mesh.elements)), np.zeros(3), None
    for index, load in enumerate(loads):
        with at(path, *keys, index):
            if isinstance(load, PointLoad):
                forces += _point(load, mesh)
            elif isinstance(load, DistributedLoad):
                forces += _line(load, mesh)
            elif isinstance(load, Pressure):
                pressures += _pressure(load, mesh)
            elif isinstance(load, Gravity):
                gravity += load.acceleration
                if "acceleration" not in load.model_fields_set:
                    notes.assume("Gravity acts edgewise, towards the trailing edge.")
            elif isinstance(load, Spin):
                if spin:
                    raise InputError("a blade can have only one rotation")
                spin = spin_of(mesh.blade, load.rpm, notes)
            else:
                angles = np.radians([load.pitch, load.azimuth])
                motion = steady_motion(Rotor.of(mesh.blade, notes), load.wind, load.rpm * RPM, *angles)
                forces += motion.aerodynamic_forces(mesh, 0)
                notes.assume(
                    f"Air loads are those of the rigid rotor at sea level, with a wind shear of {NORMAL_SHEAR}."
                )
    return LoadCase(forces, pressures, gravity, spin)


def with_loads(outcome: Outcome, loads: list[Load], mesh: BladeMesh, load_factor: float) -> Outcome:
    heading = "Loads, and what each gives at the root" + f" after the load factor of {load_factor:g}" * (
        load_factor != 1
    )
    tables = outcome.tables | {"loads": _load_table(loads, mesh, load_factor)}
    return replace(outcome, tables=tables, shown={"loads": heading} | outcome.shown)


def _load_table(loads: list[Load], mesh: BladeMesh, load_factor: float) -> Table:
    rows = []
    for load in loads:
        root = resultant(mesh.nodes, load_factor * _sum_of([load], mesh, Notes(), None).nodal(mesh))
        units = _UNITS | ({"force": " N/m"} if isinstance(load, DistributedLoad) else {})
        given = [
            f"{key.replace('_', ' ')} {_as_text(value)}{units.get(key, '')}"
            for key, value in load
            if key != "type" and value not in (None, (0, 0), (0, 0, 0))
        ]
        rows.append(
            {"load": load.type, "given": "; ".join(given)}
            | dict(zip(("x_force_n", "y_force_n", "z_force_n"), root[:3].round(3) + 0.0, strict=True))
            | dict(zip(("edge_moment_nm", "flap_moment_nm", "torque_nm"), root[3:].round(3) + 0.0, strict=True))
        )
    return as_columns(rows)


def _as_text(value: float | str | tuple[float, ...]) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_as_text, value))}]"
    return value if isinstance(value, str) else f"{value:.7g}"


def _on_blade(mesh: BladeMesh, *spans: float) -> None:
    if not 0 <= spans[0] <= spans[-1] <= mesh.spans[-1] * (1 + 1e-6) or (len(spans) > 1 and spans[0] == spans[1]):
        shown = " to ".join(f"{span:g} m" for span in spans)
        raise InputError(f"the span {shown} is not a place on the blade, which runs from 0 to {mesh.spans[-1]:g} m")


def _point(load: PointLoad, mesh: BladeMesh) -> Floats:
    span = mesh.spans[-1] if load.span is None else load.span
    _on_blade(mesh, span)
    station = int(np.abs(mesh.spans - span).argmin())
    moment = load.moment + np.cross([*load.offset, span - mesh.spans[station]], load.force)
    return concentrated(mesh, station, np.concatenate([load.force, moment]))


def _covered(mesh: BladeMesh, span: tuple[float, float] | None) -> Floats:
    """The stations' spans, drawn in to the loaded stretch."""
    _on_blade(mesh, *(span or (0, mesh.spans[-1])))
    return mesh.spans.clip(*span) if span else mesh.spans


def _line(load: DistributedLoad, mesh: BladeMesh) -> Floats:
    spans = _covered(mesh, load.span)
    first, last = np.array(load.force), np.array(load.force_at_end or load.force)
    intensity = first + np.outer((spans - spans[0]) / (spans[-1] - spans[0]), last - first)
    lengths = np.diff(spans)[:, None]
    forces = midpoints(intensity) * lengths
    first_moments = (
        forces * (midpoints(spans) - midpoints(mesh.spans))[:, None] + np.diff(intensity, axis=0) * lengths**2 / 12
    )
    return distributed(mesh, np.concatenate([forces, np.cross([0, 0, 1], first_moments)], axis=1)[None])[0]


def _pressure(load: Pressure, mesh: BladeMesh) -> Floats:
    shares = np.diff(_covered(mesh, load.span)) / np.diff(mesh.spans)
    on_side = (mesh.column < mesh.leading_edge) == (load.side == "suction") if load.side != "both" else True
    return load.value * shares[mesh.row] * (on_side & (mesh.wall == 0))
