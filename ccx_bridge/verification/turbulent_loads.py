"""The default loads of IEA 15 MW against OpenFAST with BeamDyn and ROSCO, in TurbSim's wind.

One run of OpenFAST is one draw of the wind, whose DELs scatter by 10 %. So the comparison has two steps. The flexible
rotor first meets the very field that OpenFAST met. Its DELs in the default wind are then held against its DELs in
several more of TurbSim's fields. The product of the two ratios is that of the default to OpenFAST.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from ..arrays import Floats
from ..beam.aeroelastic import aeroelastic_loads
from ..beam.flexible_rotor import FlexibleRotor
from ..beam.modes import DAMPING
from ..beam.thin_walled import BeamMesh, ThinWalledBeam
from ..blade.reading import load_blade
from ..loads.cycles import Cycles
from ..loads.inflow import Weather
from ..loads.operation import operate
from ..loads.recorded.reading import read_series
from ..loads.rotor import OperatingCurve, Rotor
from ..loads.site import Given, Site, WindClass
from ..loads.unit_cases import LoadHistory, section_resultants
from ..loads.wind import REFERENCE_INTENSITY, normal_turbulence
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from .check import Bench, Comparison, long_case, near, stated
from .openfast_turbine import FIELD, RUN_IN, SHEAR, STARTS, turbsim_field, turbulent_run

IEA15 = "windio:IEA-15-240-RWT"
DURATION = 300.0  # s of OpenFAST, which take 20 minutes
FIELDS, RECORDS = 4, 24  # of TurbSim, each for three blades, and of the default wind
MID_SPAN = 0.5
LOADS = ("root edge", "root flap", "mid-span edge", "mid-span flap")


@dataclass(frozen=True, eq=False)
class TurbSimField:
    """The wind along the ground, over its mean profile, as a turning blade meets it."""

    rotor: Rotor
    wind: Any  # of time, height above the hub and distance aside
    times: Floats

    @classmethod
    def read(cls, path: Path, rotor: Rotor, samples: int) -> "TurbSimField":
        raw = path.read_bytes()
        _, nz, ny, tower, steps, dz, dy, dt, _, hub, bottom, scale, offset = struct.unpack_from("<h4i8f", raw)
        values = np.frombuffer(raw, "<i2", offset=70 + struct.unpack_from("<i", raw, 66)[0])
        along = (values.reshape(steps, nz * ny + tower, 3)[:, : nz * ny, 0].reshape(steps, nz, ny) - offset) / scale
        axes = dt * np.arange(steps + 1), bottom - hub + dz * np.arange(nz), dy * (np.arange(ny) - (ny - 1) / 2)
        wind = RegularGridInterpolator(axes, np.concatenate([along, along[:1]]))
        return cls(rotor, wind, np.arange(samples) * FIELD / samples)

    def _at(self, instants: np.ndarray, azimuth: Floats) -> Floats:
        downwind, up = self.rotor.ground_axes(azimuth)
        height, aside = up @ self.rotor.points.T, np.cross(up, downwind) @ self.rotor.points.T
        return self.wind((self.times[instants, None] + 0 * height, height, aside))

    @property
    def disc_mean(self) -> Floats:
        every, areas = np.arange(len(self.times)), self.rotor.lengths * self.rotor.points[:, 2]
        spokes = [self.sampled(every, 0.0 * every + turn, areas) for turn in np.arange(12) * np.pi / 6]
        return np.mean(spokes, axis=0) @ areas / areas.sum()

    def sampled(self, instants: np.ndarray, azimuth: Floats, radii: Floats) -> Floats:
        return self._at(instants, azimuth) / self.rotor.wind_profile(azimuth)


@dataclass(frozen=True)
class _InFields(Weather):
    """Three records for each file: one for each blade."""

    files: tuple[Path, ...] = ()

    def wind_of(self, index: int, repeat: int, samples: int) -> tuple[Floats, Any, float]:
        field = TurbSimField.read(self.files[repeat // 3], self.rotor, samples)
        return field.wind((field.times, 0, 0)), field, 2 * np.pi * repeat / 3


def _equivalent(moments: Floats, seconds: float) -> Floats:
    """The DELs, at a slope of 10 and 1 Hz, of records x instants x LOADS, pooled over the records."""
    each = [[Cycles.of(series).damage_equivalent_load(10, seconds) for series in record.T] for record in moments]
    return np.mean(np.array(each) ** 10, axis=0) ** 0.1


def _openfast_moments(output: Path, blade: Any) -> tuple[Floats, float]:
    """blades x instants x LOADS, in the untwisted axes of the deflected sections; and the position of the gauge."""
    series = read_series(output, Notes())

    def channel(name: str) -> Floats:
        return series.values(series.channel(name))

    nodes = [each.name[2:6] for each in series.channels if each.name.startswith("B1N") and "AbsZr" in each.name]
    heights = np.array([channel(f"B1{node}_AbsZr").max() for node in nodes]) / blade.shape.length
    node, position = min(zip(nodes, heights.tolist(), strict=True), key=lambda pair: abs(pair[1] - MID_SPAN))
    twist, moments = np.radians(blade.shape.twist(position)), []
    for name in ("B1", "B2", "B3"):
        x, y = channel(f"{name}{node}_MxL"), channel(f"{name}{node}_MyL")
        untwisted = np.cos(twist) * x + np.sin(twist) * y, np.cos(twist) * y - np.sin(twist) * x
        moments.append(np.column_stack([channel(f"{name}RootMxr"), channel(f"{name}RootMyr"), *untwisted]))
    return np.array(moments), position


class _Ours:
    def __init__(self) -> None:
        self.blade = load_blade(IEA15, Notes())
        self.mesh = BeamMesh.of(mesh_blade(self.blade, 2000))
        self.rotor = Rotor.of(self.blade, Notes(), shear=SHEAR)
        self.flexible = FlexibleRotor.of(self.rotor, ThinWalledBeam(self.mesh).properties())
        self.curve: OperatingCurve = self.flexible.operating_curve(32, Notes())

    def weather(self, wind: int, **site: Any) -> Weather:
        deviation = normal_turbulence(wind, REFERENCE_INTENSITY["B"])
        return Weather(self.rotor, Site(**site), Given([WindClass(mean=wind, deviation=deviation)]), Notes())

    def moments(self, history: LoadHistory, position: float) -> Floats:
        """records x instants x LOADS"""
        by_row = section_resultants(self.mesh, history.patterns(self.mesh))[:, :, 3:5]
        weights = [np.interp(position, self.mesh.positions[:-1], own) for own in np.eye(by_row.shape[1])]
        to_loads = np.hstack([by_row[:, 0], np.tensordot(by_row, weights, (1, 0))])
        return (np.concatenate([*history.series()]) @ to_loads).reshape(len(history.records), -1, len(LOADS))

    def flexing(self, weather: Weather, position: float) -> Floats:
        return self.moments(aeroelastic_loads(self.flexible, self.curve, weather, DAMPING), position)


def compared(ours: _Ours, wind: int, output: Path, files: list[Path]) -> Iterator[Comparison]:
    """`files` are TurbSim's, with OpenFAST's own first."""
    theirs, position = _openfast_moments(output, ours.blade)
    usual = ours.weather(wind, records_per_bin=RECORDS)
    site = usual.site.model_copy(update={"records_per_bin": 3 * len(files)})
    in_fields = ours.flexing(_InFields(ours.rotor, site, usual.climate, Notes(), tuple(files)), position)
    first, last = (round(in_fields.shape[1] * seconds / FIELD) for seconds in (RUN_IN, RUN_IN + DURATION))
    in_one_field = _equivalent(in_fields[:3, first:last], DURATION) / _equivalent(theirs, DURATION)
    reference = _equivalent(in_fields, FIELD) / in_one_field
    default = _equivalent(ours.flexing(usual, position), FIELD)
    other = replace(usual, site=usual.site.model_copy(update={"rotational_sampling": True}))
    others = {
        "with rotational_sampling": ours.flexing(other, position),
        "the rigid rotor": ours.moments(operate(ours.rotor, usual.site, Notes(), usual.climate), position),
    }
    for k, load in enumerate(LOADS):
        name = f"{wind} m/s, {load}"
        yield near(f"{name}: DEL (MN m)", default[k] / 1e6, reference[k] / 1e6, 0.1)
        yield near(f"{name}: in OpenFAST's own field, over its DEL", in_one_field[k], 1, 0.1)
        for how, moments in others.items():
            yield stated(f"{name}: {how}, over OpenFAST", _equivalent(moments, FIELD)[k] / reference[k])


@long_case
def openfast_loads(bench: Bench) -> Iterator[Comparison]:
    """IEA 15 MW's DELs at three winds against OpenFAST 5.0 with BeamDyn, ROSCO and TurbSim. Takes about an hour."""
    ours = _Ours()
    for wind in STARTS:
        folders = [bench.folder / f"wind-{wind}-{seed}" for seed in range(1, FIELDS + 1)]
        for folder in folders:
            folder.mkdir()
        output = turbulent_run(IEA15, folders[0], wind, 1, DURATION)
        more = [turbsim_field(folder, wind, seed) for seed, folder in enumerate(folders[1:], 2)]
        yield from compared(ours, wind, output, [next(folders[0].rglob("wind.bts")), *more])
