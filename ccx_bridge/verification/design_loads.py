"""The design load cases and their envelope, against other programs and closed forms."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.integrate import quad

from ..blade.reading import load_blade
from ..blade.turbine import Turbine
from ..design.cases import GROUPS, Situations, instants_of
from ..design.envelope import Resistance, demands_on, solve_statics
from ..design.governing import Demands
from ..files.writing import write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..loads.iec import Conditions
from ..loads.nodal import GRAVITY
from ..loads.recorded.reading import read_series
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..shipped import shipped
from ..studies.envelope.basis import Basis, situations_of
from ..studies.runner import run
from .check import Bench, Comparison, case, long_case, near
from .models import beam_file


def studied(bench: Bench, name: str, study: dict[str, Any]) -> dict[str, Any]:
    write_text(path := bench.folder / f"{name}.yaml", to_yaml(study))
    return run(path, bench.folder / name)


@case
def iec_wind(bench: Bench) -> Iterator[Comparison]:
    """IEC 61400-1's conditions against the wind files of pyIECWind: class IA, 80 m across and 80 m high."""
    wind = Conditions(50, 0.16, 80, 80)  # its files have three decimals
    gust = np.asarray(wind.operating_gust(10, np.array([2.5, 4.0, 5.25])).gust)
    for time, ours, theirs in zip((2.5, 4.0, 5.25), gust, (-1.555, 1.616, 4.299), strict=True):
        yield near(f"EOG at 10 m/s, after {time} s (m/s)", ours, theirs, 5e-4)
    for time, theirs in ((2.0, 9.985), (6.0, 39.942)):
        turned = wind.direction_change(10, np.array(time), 1).direction
        yield near(f"EDC at 10 m/s, after {time} s (°)", np.degrees(turned), theirs, 5e-4)
    both = wind.coherent_gust(10, np.array(7.0), 1)
    yield near("ECD at 10 m/s, after 7 s (m/s)", both.gust, 11.908, 5e-4)
    yield near("ECD at 10 m/s, after 7 s (°)", np.degrees(both.direction), 57.160, 5e-4)
    for time, theirs in ((4.0, 0.752), (6.0, 1.002)):
        slope = wind.wind_shear(12, np.array(time), 1, vertical=True).vertical
        yield near(f"EWS at 12 m/s, after {time} s (share of the wind, across the disc)", slope * 80 / 12, theirs, 1e-3)
    yield near("ETM at 20 m/s, by the formula in NREL's WEIS (m/s)", wind.extreme_turbulence(20), 4.30592, 1e-6)
    for reference, theirs in ((50, 70), (42.5, 59.5), (37.5, 52.5)):
        ours = replace(wind, reference_wind=reference).gust_50_years
        yield near(f"50-year gust for {reference} m/s, Shah's Table 2-10", ours, theirs, 1e-9)


@case
def storm_on_a_tube(bench: Bench) -> Iterator[Comparison]:
    """The envelope of a parked tube: the flat-plate storm, EWM's profile and own weight, against beam theory."""
    length, outer, wall, modulus, strength, density, hub = 12.0, 0.5, 0.005, 30e9, 300e6, 1800, 30.0
    material = {"density": density, "E": modulus, "nu": 0, "Xt": strength, "Xc": strength, "S": strength}
    blade = beam_file(length, outer, "circle", material, layup=f"[0:{wall}]") | {"rotor": {"hub_height": hub}}
    write_text(bench.folder / "tube.yaml", to_yaml(blade))
    study = {"format": 1, "analysis": "envelope", "blade": "tube.yaml", "mesh": {"elements": 480}, "buckling": "none"}
    summary = studied(bench, "storm", study | {"cases": ["shah-5", "shah-7", "EWM50"], "wind": {"class": "IIB"}})
    plate, _, storm = summary["cases"]
    radius = (outer - wall) / 2
    inertia, weight = np.pi * radius**3 * wall, 2 * np.pi * radius * wall * density * GRAVITY
    line = 1.35 * 1.17 * 1.225 / 2 * 59.5**2 * outer
    yield near("flat plate: root moment (N·m)", plate["root_flap_nm"], line * length**2 / 2, 0.002)
    deflection = 1.1 * line * length**4 / (8 * modulus * inertia)
    yield near("flat plate: tip deflection (m)", plate["tip_deflection_m"], deflection, 0.025)
    index = 1.3 * line * length**2 / 2 * radius / inertia / strength
    yield near("flat plate: failure index", plate["failure_index"], index, 0.03)
    upright = quad(lambda z: 0.5 * 1.225 / 2 * outer * (59.5 * (1 + z / hub) ** 0.11) ** 2 * z, 0, length)[0]
    yield near("EWM50, with a cylinder's drag of 0.5: root moment (N·m)", storm["root_flap_nm"], 1.35 * upright, 0.002)
    breaking = strength * inertia / radius / (weight * length**2 / 2)
    yield near("weight at first failure (g)", summary["to_failure"][0]["first_failure_g"], breaking, 0.03)


@case
def turbulent_extremes(bench: Bench) -> Iterator[Comparison]:
    """NREL 5 MW: the largest root moment in turbulence against OpenFAST's, at each record's mean and deviation."""
    blade = load_blade(str(bench.data_file("blades/v2/nrel5mw.yaml")), Notes())
    mesh = mesh_blade(blade, 200)
    for name in ("Test1.outb", "Test3.outb"):
        series = read_series(bench.data_file(f"loads/{name}"), Notes())
        wind, edge, flap = (
            series.values(series.channel(key), unit)
            for key, unit in (("WindVxi", "m/s"), ("RootMxc1", "N*m"), ("RootMyc1", "N*m"))
        )
        one_mean = Turbine(cut_in=wind.mean() - 0.01, cut_out=wind.mean() + 0.01)
        situations = situations_of(Basis(), replace(blade, turbine=blade.turbine.overridden(one_mean)), Notes())
        (instants,) = situations.turbulence(lambda _: float(wind.std()))  # noqa: B023
        ours = np.linalg.norm(demands_on(mesh, situations.rotor, instants).forces[:, 0, 3:5], axis=1).max()
        # One record of a flexible, floating turbine against the worst of twelve of a rigid one: ours should lie above.
        ratio = float(ours / np.hypot(edge, flap).max())
        yield Comparison(f"root moment at {wind.mean():.0f} m/s, over OpenFAST's", ratio, "0.9 to 1.35", 0.9, 1.35)


def _small_rotor() -> Situations:
    return situations_of(Basis(), load_blade(str(shipped("examples") / "small-blade.yaml"), Notes()), Notes())


@long_case
def governing_instants(bench: Bench) -> Iterator[Comparison]:
    """The chosen instants against all of them, and the steps in time, azimuth and direction against half of them."""
    situations = _small_rotor()
    rotor, mesh = situations.rotor, mesh_blade(situations.rotor.blade, 250)
    demands = demands_on(mesh, rotor, instants_of(situations, ["ECD", "EWM50-grid-loss"], 1.35, 1.1))
    every = np.arange(len(demands.instants))
    chosen = demands.for_strength(every)
    whole = solve_statics(mesh, demands, every, Resistance(), bench.folder / "all.inp")
    name = f"{len(chosen)} instants against all {len(every)}"
    yield near(f"failure index, {name}", np.nanmax(whole.index[chosen]), float(np.nanmax(whole.index)), 0.01)
    yield near(f"tip deflection, {name}", whole.tip[chosen].max(), whole.tip.max(), 0.01)
    yield near(f"towards the tower, {name}", np.nanmax(whole.tower[chosen]), float(np.nanmax(whole.tower)), 0.01)
    worst = int(np.abs(whole.root[:, 4]).argmax())
    yield near("root moment of the shell against the beam's", whole.root[worst, 4], demands.forces[worst, 0, 4], 0.01)
    for group in (GROUPS["iec"][:7], GROUPS["EWM"]):
        both = [instants_of(each, group, 1, 1) for each in (situations, replace(situations, fineness=2))]
        usual, fine = (np.abs(Demands.of(rotor, each, 0 * rotor.lengths).forces[:, 0, 4]).max() for each in both)
        yield near(f"root moment, {group[0]} to {group[-1]}, against half the steps", usual, fine, 0.02)


@long_case
def governing_buckles(bench: Bench) -> Iterator[Comparison]:
    """The buckling factor from the governing instants against that from every case's."""
    study = read_yaml(shipped("examples") / "small-envelope.yaml")
    study |= {"blade": str(shipped("examples") / study["blade"]), "mesh": {"elements": 250}}
    study |= {"cases": ["ETM", "ECD", "EDC", "EWM50-grid-loss", "shah-3"]}
    few, many = (studied(bench, way, study | {"buckling": way}) for way in ("governing", "every_case"))
    yield near("buckling factor", few["buckling_factor"], many["buckling_factor"], 0.05)
