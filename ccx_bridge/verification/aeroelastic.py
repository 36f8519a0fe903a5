"""The wind, and the flexible rotor in it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.signal import csd

from ..arrays import Floats
from ..beam.aeroelastic import aeroelastic_loads
from ..beam.flexible_rotor import FlexibleRotor
from ..beam.thin_walled import BeamMesh, ThinWalledBeam
from ..beam.vibration import vibration
from ..blade.definition import Blade
from ..blade.reading import load_blade
from ..loads import wind as winds
from ..loads.cycles import Cycles
from ..loads.inflow import Weather
from ..loads.operation import body_channels, operate
from ..loads.recorded.reading import read_series
from ..loads.rotor import RPM, Rotor
from ..loads.site import Given, Site, WindClass
from ..loads.unit_cases import LoadHistory, section_resultants
from ..loads.wind_field import WindField
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..shipped import shipped
from .check import Bench, Comparison, case, long_case, near, stated
from .models import beam, example_summary


def _flexible(blade: Blade, elements: int, shear: float = 0.2) -> tuple[FlexibleRotor, BladeMesh]:
    mesh = BeamMesh.of(mesh_blade(blade, elements))
    return FlexibleRotor.of(Rotor.of(blade, Notes(), shear=shear), ThinWalledBeam(mesh).properties()), mesh


@case
def generated_wind(bench: Bench) -> Iterator[Comparison]:
    """Wind that is held to a gust and a lull, and the field over the disc, against Kaimal and IEC's coherence."""
    mean, deviation, length, duration, samples = 14.0, 2.0, 175.0, 600.0, 2400
    random, frequencies = np.random.default_rng(1), np.fft.rfftfreq(samples, duration / samples)
    kaimal = (1 + 6 * frequencies * length / mean) ** (-5 / 3) * (frequencies > 0)
    for gust, lull in ((21.5, 8.0), (19.0, 9.5)):
        free = [winds.kaimal_series(mean, deviation, length, duration, samples, random) for _ in range(20)]
        series = np.array([winds.constrained(each, gust, lull) for each in free])
        for name, asked in (("mean", mean), ("std", deviation), ("max", gust), ("min", lull)):
            found = getattr(series, name)(axis=1)
            yield near(f"gust {gust}: {name}, worst of 20", found[np.abs(found - asked).argmax()], asked, 1e-4)
        power = (np.abs(np.fft.rfft(series - mean)) ** 2).mean(axis=0)
        for low, high in ((0, 0.02), (0.02, 0.2), (0.2, 2)):
            band = (frequencies > low) & (frequencies <= high)
            share, asked = power[band].sum() / power.sum(), kaimal[band].sum() / kaimal.sum()
            yield near(f"gust {gust}: share of the variance from {low} to {high} Hz", share, asked, 0.01)

    radius, turning, instants, found = 40.0, 2 * np.pi * 0.25, np.arange(samples), []
    for hub in free:
        field = WindField.around(hub, duration, radius, length, random)
        azimuths = 0.0 * instants, 0.0 * instants + np.pi / 3, turning * instants * duration / samples
        found.append([field.sampled(instants, azimuth, np.array([radius]))[:, 0] - mean for azimuth in azimuths])
    fixed, beside, sampled = np.swapaxes(found, 0, 1)
    yield near("at the rim: deviation", fixed.std(), deviation, 0.05)
    slow = (frequencies > 0.005) & (frequencies < 0.02)
    shared, own = (
        csd(fixed, other, window="boxcar", nperseg=samples)[1][:, slow].real.sum() for other in (beside, fixed)
    )
    expected = np.exp(-12 * np.hypot(frequencies * radius / mean, 0.12 * radius / length))
    yield near(
        "at the rim: coherence over one radius", shared / own, np.average(expected[slow], weights=kaimal[slow]), 0.15
    )
    for name, lag in (("half a turn", 8), ("one turn", 16)):  # Σ S(f) Coh(f, distance) cos 2π f τ
        seconds = lag * duration / samples
        distance = 2 * radius * abs(np.sin(turning * seconds / 2))
        terms = kaimal * expected ** (distance / radius) * np.cos(2 * np.pi * frequencies * seconds)
        ours = (sampled * np.roll(sampled, lag, axis=1)).mean() / deviation**2
        yield near(f"at a turning tip: 1 - correlation after {name}", 1 - ours, 1 - terms.sum() / kaimal.sum(), 0.1)


@case
def rotating_beam(bench: Bench) -> Iterator[Comparison]:
    """A uniform beam that turns at Ω = 3 √(EI / m L⁴), against the frequencies of Wright et al. (1982)."""
    rotor, mesh = _flexible(beam(100.0, 1.0, "circle", {"E": 70e9, "G": 28e9, "density": 2700}, layup="[0:4mm]"), 100)
    properties = ThinWalledBeam(mesh).properties()
    scale = 1 / np.sqrt(properties.compliance[0, 4, 4] * properties.inertia[0, 0, 0]) / 100**2
    body = body_channels(rotor.rotor, np.array([3 * scale]), np.zeros(1), np.zeros(1))[0] * (np.arange(12) >= 3)
    model = vibration(rotor, rotor.rod.rest, np.concatenate([np.zeros(3 * len(rotor.rotor.lengths)), body]), 6)
    in_plane, out_of_plane, _, second = np.sqrt(np.sort(np.linalg.eigvals(model.stiffness).real))[:4] / scale
    yield near("first frequency out of the plane", out_of_plane, 4.7973, 0.005)
    yield near("first frequency in the plane", in_plane, np.sqrt(4.7973**2 - 9), 0.005)
    yield near("second frequency out of the plane", second, 23.3203, 0.01)


@case
def iea22_flexible(bench: Bench) -> Iterator[Comparison]:
    """IEA 22 MW at 8 m/s without tilt or gravity, against the published steady states of HAWC2 and OpenFAST."""
    flexible, _ = _flexible(load_blade("windio:IEA-22-280-RWT", Notes()), 1000)
    flexible = replace(flexible, rotor=replace(flexible.rotor, tilt=0.0))
    published = {
        "HAWC2": (4.9243, -0.98, 2024.3e3, 9890e3, 16.43, 3.875),
        "OpenFAST": (5.0628, -1.059, 2072.2e3, 9830e3, 16.69, 3.562),
    }
    for name, (rpm, degrees, thrust, power, deflection, twist) in published.items():
        pitch = np.radians([degrees])
        steady = flexible.stable(np.array([8.0]), np.array([rpm * RPM]), pitch)
        yield near(f"{name}: thrust (N)", steady.thrust[0], thrust, 0.05)
        yield near(
            f"{name}: tip deflection (m)", (steady.pose.points - flexible.rod.rest.points)[0, -1, 0], deflection, 0.05
        )
        yield near(f"{name}: power (W)", steady.power[0], power, 0.05)
        twists = np.degrees(flexible.stations(steady.pose, pitch).pitch - pitch)
        yield near(f"{name}: tip twist (°)", twists[0, -1], twist, 0.05)


def _root(mesh: BladeMesh, history: LoadHistory) -> Floats:
    """instants x (edge, flap) moments"""
    return np.concatenate([*history.series()]) @ section_resultants(mesh, history.patterns(mesh))[:, 0, 3:5]


def _weather(flexible: FlexibleRotor, mean: float, deviation: float, **keys: float) -> Weather:
    return Weather(
        flexible.rotor, Site.model_validate(keys), Given([WindClass(mean=mean, deviation=deviation)]), Notes()
    )


def _simulated(flexible: FlexibleRotor, weather: Weather, step: float | None = None) -> LoadHistory:
    return aeroelastic_loads(flexible, flexible.operating_curve(weather.top_wind, Notes()), weather, 0.01, step)


@case
def stiff_blade(bench: Bench) -> Iterator[Comparison]:
    """A blade made 1,000 times as stiff has the rigid rotor's loads, in steady wind with gravity, tilt and pitch."""
    flexible, mesh = _flexible(load_blade(str(shipped("examples") / "small-blade.yaml"), Notes()), 300, shear=0)
    flexible = replace(flexible, rod=replace(flexible.rod, compliance=flexible.rod.compliance / 1000))
    weather = _weather(flexible, 15, 0, duration=10)
    ours, rigid = (
        _root(mesh, _simulated(flexible, weather)),
        _root(mesh, operate(flexible.rotor, weather.site, Notes(), weather.climate)),
    )
    for k, name in enumerate(("edge", "flap")):
        yield near(f"root {name} moment: mean", ours[:, k].mean(), rigid[:, k].mean(), 0.02)
    yield near("root edge moment: range", np.ptp(ours[:, 0]), np.ptp(rigid[:, 0]).item(), 0.03)


@long_case
def aeroelastic_series(bench: Bench) -> Iterator[Comparison]:
    """NREL 5 MW in 8 m/s: a halved time step, and the root moments of FAST's Test1.outb, whose wind is another draw."""
    flexible, mesh = _flexible(load_blade(str(bench.data_file("blades/v2/nrel5mw.yaml")), Notes()), 1000, shear=0.14)
    recorded = read_series(bench.data_file("loads/Test1.outb"), Notes())
    wind = recorded.values(recorded.channel("WindVxi"))
    weather = _weather(flexible, wind.mean(), wind.std(), rotational_sampling=True, records_per_bin=6)
    ours = _root(mesh, _simulated(flexible, weather)).reshape(6, -1, 2)
    for k, name in enumerate(("RootMxc1", "RootMyc1")):
        theirs = recorded.values(recorded.channel(name), "N*m")
        ranges = [Cycles.of(series).damage_equivalent_load(10, 600) for series in ours[:, :, k]]
        yield stated(f"{name}: mean, over FAST's", ours[:, :, k].mean() / theirs.mean())
        yield near(
            f"{name}: equivalent range, mean of 6 records",
            np.mean(ranges),
            Cycles.of(theirs).damage_equivalent_load(10, 600),
            0.2,
        )
    weather = _weather(flexible, 12, 2, duration=200)
    history = _simulated(flexible, weather)
    usual, halved = _root(mesh, history), _root(mesh, _simulated(flexible, weather, 100 / history.records[0].instants))
    for k, name in enumerate(("edge", "flap")):
        first, second = (Cycles.of(each[:, k]).damage_equivalent_load(10, 200) for each in (usual, halved))
        yield near(f"halved step: equivalent {name} range", second, first, 0.03)


@long_case
def cardenas_blade(bench: Bench) -> Iterator[Comparison]:
    """The example after Cárdenas et al., also at the paper's stresses. Its shape is assumed, so it has no target."""
    for factor in (1, 3):
        summary = example_summary("cardenas-life.yaml", bench, load_factor=factor)
        energy, last = summary["annual_energy_kwh"], summary["history"][-1]
        for key in ("years", "flap_stiffness", "edge_stiffness", "torsion_stiffness", "failed_fraction"):
            yield stated(f"load x {factor}: {key.replace('_', ' ')} at the end", last[key])
        yield stated(f"load x {factor}: updates of the loads", summary["load_updates"])
        if energy["aged"]:
            yield stated(f"load x {factor}: annual energy, aged over new", energy["aged"] / energy["new"])
