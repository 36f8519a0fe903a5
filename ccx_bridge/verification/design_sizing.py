"""The optimum rotor and the sizing of walls against closed forms, and Shah's blade against his tables."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from ..arrays import Floats, midpoints
from ..blade.blade_file import read_blade_file
from ..blade.checking import checked
from ..blade.definition import Blade
from ..blade.polar import ANGLES
from ..blade.sections import mass_properties
from ..design.cases import instants_of
from ..design.cross_section import buckling_flow
from ..design.envelope import Resistance
from ..design.governing import Demands
from ..design.instants import strip_masses
from ..design.layouts import BAYS, LAYOUTS, Stock
from ..design.partial_factors import NO_FACTORS, Factor
from ..design.planform import optimum
from ..design.sizing import Allowed, Sizing, SizingLoads
from ..files.yaml_file import read_yaml
from ..loads.bem import Annuli, solve_flow
from ..materials.material import Material
from ..notes import Notes
from ..shipped import shipped
from ..studies.envelope.basis import Basis, situations_of
from .check import Bench, Comparison, above, below, case, long_case, near, stated
from .design_loads import studied
from .models import beam

SHAH_BAYS = (1.5, 5.5, 8.25, 11, 16.5, 22, 27.5, 33, 38.5, 44, 49.5, 55)  # where each ends
SHAH_MASSES = np.array([1410, 3340, 2220, 1630, 2410, 2070, 1810, 1520, 1130, 770, 442, 194])  # Table A-10
SHAH_CARBON_MASSES = np.array([1410, 3290, 2210, 1620, 2400, 2060, 1800, 1510, 1120, 767, 440, 194])


@case
def optimum_rotor(bench: Bench) -> Iterator[Comparison]:
    """The optimum planforms in our BEM, without drag, against Betz's limit and Glauert's integral."""
    radius, ratio, attack = midpoints(np.linspace(0, 1, 201)), 7.0, np.radians(8)
    lift = 2 * np.pi * np.sin(np.radians(ANGLES))
    polars = np.broadcast_to(np.column_stack([lift, 0 * lift, 0 * lift]), (len(radius), len(ANGLES), 3))

    def solved(theory: Any, ratio: float, blades: int) -> tuple[float, Floats]:
        """Cp, and the lift that the blade has over the lift that it was made for."""
        loading, inflow = optimum(radius, ratio, blades, theory)
        annuli = Annuli(radius, loading / (2 * np.pi * np.sin(attack)), inflow - attack, polars, blades, 0, 1)
        flow = solve_flow(annuli, np.ones((1, len(radius))), ratio * radius[None], np.zeros(1))
        power = blades * ratio * (flow.tangential[0] * radius).mean() / (np.pi / 2)
        return float(power), np.arctan2(flow.tangential[0], flow.normal[0]) / inflow

    last = brentq(lambda a: (1 - a) * (4 * a - 1) ** 2 / (1 - 3 * a) - ratio**2, 0.25, 1 / 3 - 1e-9)
    glauert = 24 / ratio**2 * quad(lambda a: ((1 - a) * (1 - 2 * a) * (1 - 4 * a) / (1 - 3 * a)) ** 2, 0.25, last)[0]
    yield near("Cp of Glauert's blade at λ = 7, with 2000 blades", solved("glauert", ratio, 2000)[0], glauert, 0.001)
    yield near("Cp of Betz's blade at λ = 50, with 2000 blades", solved("betz", 50, 2000)[0], 16 / 27, 0.002)
    missed = np.abs(solved("glauert", ratio, 3)[1][radius < 0.98] - 1).max()
    yield below("three blades with tip loss: the inflow angle off the design's, worst", missed, 0.001)


def _isotropic(modulus: float, poisson: float, kind: Any = "ply") -> Material:
    shear = modulus / (2 + 2 * poisson)
    moduli = {"E1": modulus, "E2": modulus, "G12": shear, "G13": shear, "nu12": poisson}
    return Material(kind, kind, True, None, 1e-6, **moduli, **dict.fromkeys(("Xt", "Xc", "Yt", "Yc", "S"), 1e11))  # type: ignore[arg-type]


@case
def sized_tube(bench: Bench) -> Iterator[Comparison]:
    """A tube under an even load, sized by stress and by deflection; and the panels' buckling formula."""
    length, radius, modulus, stress, limit = 20.0, 1.0, 30e9, 60e6, 0.3
    tube = beam(length, 2 * radius, "circle", {"density": 1, "E": modulus}, layup="[0:1mm]")
    situations = situations_of(Basis(), tube, Notes())
    duty = SizingLoads.of(situations.rotor, instants_of(situations, ["shah-5"], 1, 1))
    stock = Stock(_isotropic(modulus, 0.3), _isotropic(modulus, 0.3), _isotropic(1e6, 0.3, "core"), 1e-6)
    allowed = Allowed(Resistance(factors=NO_FACTORS | {"buckling": Factor({"no buckling": 1e-9}, "")}), stress, limit)
    strong, stiff = (
        sized.walls.thickness[:, 0, :2].sum(axis=1) for sized in Sizing(duty, LAYOUTS["shell"], allowed).sized(stock)
    )
    line, beyond = 1.17 * 1.225 / 2 * 70**2 * 2 * radius, length * (1 - BAYS)
    for bay in (0, 6):
        wanted = line * beyond[bay] ** 2 / 2 / (np.pi * radius**2 * stress)
        yield near(f"wall by stress, {beyond[bay]:g} m from the tip (m)", strong[bay], wanted, 0.015)
    bending = modulus * np.pi * (radius - stiff / 2) ** 3 * stiff
    shearing = modulus / 2.6 * np.pi * radius * stiff
    deflection = -line * (np.diff(beyond**4) / (8 * bending) + np.diff(beyond**2) / (2 * shearing)).sum()
    yield near("deflection of the walls sized for it (m)", deflection, limit, 0.02)
    # With s from the tip, the least volume has t in proportion to the root of the work that a unit wall takes.
    root = quad(lambda s: np.sqrt(line * s**3 / (2 * radius**2) + 2.6 * line * s), 0, length)[0]
    least = root**2 / (np.pi * radius * modulus * limit)
    yield near("their area against the least possible (m²)", -stiff @ np.diff(beyond), least, 0.04)
    faces, none, rigidity = np.array([0.002, 0.003, 0]), np.array(0.0), modulus * 0.005**3 / (12 * (1 - 0.3**2))
    flat = buckling_flow(stock, faces, none, np.array(0.5), none)
    yield near("buckling of a long plate, k = 4 (N/m)", flat, 4 * np.pi**2 * rigidity / 0.5**2, 1e-6)
    curved = buckling_flow(stock, faces, none, np.array(3.0), np.array(1.0))
    yield near("half the buckling load of a cylinder (N/m)", curved, 0.5 * 0.605 * modulus * 0.005**2, 0.002)


def _shah_blade(**changes: Any) -> Blade:
    data = read_yaml(shipped("examples") / "shah-blade.yaml")
    data["materials"] |= changes.get("materials", {})
    for station in data["stations"][:2]:
        station["chord"] = changes.get("root", station["chord"])
    return checked(read_blade_file(data, Path("shah-blade.yaml")), Notes())


def _bay_masses(blade: Blade) -> Floats:
    zones = mass_properties(blade).zones.values()
    bays = np.searchsorted(SHAH_BAYS, [(zone.first_span + zone.last_span) / 2 for zone in zones])
    return np.bincount(bays, [zone.mass for zone in zones]).astype(float)


@case
def shah_blade(bench: Bench) -> Iterator[Comparison]:
    """Shah's 55 m blade and its carbon spar against his Tables A-10 and A-11. docs/shah-blade.md explains the gaps."""
    blade = _shah_blade()
    carbon = _shah_blade(materials=read_yaml(shipped("examples") / "shah-carbon-spar.yaml")["materials"])
    for name, ours, theirs in (
        ("glass", _bay_masses(blade), SHAH_MASSES),
        ("carbon", _bay_masses(carbon), SHAH_CARBON_MASSES),
    ):
        yield near(f"{name} spar: whole mass (kg)", ours.sum(), theirs.sum(), 0.05)
        yield near(f"{name} spar: mass beyond 5.5 m (kg)", ours[2:].sum(), theirs[2:].sum(), 0.05)
        yield stated(f"{name} spar: the first 5.5 m over Shah's", ours[:2].sum() / theirs[:2].sum())
    yield near("the root, if it were 2.5 m across (kg)", _bay_masses(_shah_blade(root=2.5))[0], SHAH_MASSES[0], 0.05)
    situations = situations_of(Basis(), blade, Notes())
    rotor, instants = situations.rotor, instants_of(situations, ["shah-1"], 1, 1)[:1]
    his = strip_masses(rotor, np.array([0, *SHAH_BAYS]) / 55, SHAH_MASSES)
    flap, _, axial = Demands.of(rotor, instants, his).forces[0, 0, :3]
    yield near("case 1 with his masses: axial force (N)", axial, 1_152_510, 0.03)
    yield near("case 1 with his masses: flapwise force (N)", flap, 910_550, 0.03)


@long_case
def designed_blade(bench: Bench) -> Iterator[Comparison]:
    """The example design: its beam against its shell, and its blade file checked afresh on twice the elements."""
    study = read_yaml(shipped("examples") / "small-design.yaml")
    study["compare"] = {"sections": [], "materials": []}
    design = studied(bench, "design", study)
    (sized,), first = design["comparison"], design["rounds"][0]
    yield near("first sizing: the beam's mass against the shell's (kg)", sized["mass_kg"], first["mass_kg"], 0.03)
    yield near("first sizing: tip deflection (m)", sized["tip_deflection_m"], first["tip_deflection_m"], 0.05)
    yield below("failure index", design["failure_index"], 1)
    yield above("buckling factor", design["buckling_factor"], 1)
    yield below("tip deflection (m)", design["tip_deflection_m"], design["tip_deflection_limit_m"])
    kept = {key: study[key] for key in ("format", "wind", "cases", "limits")}
    kept |= {"analysis": "envelope", "blade": "design/blade.yaml", "mesh": {"elements": 2 * study["mesh"]["elements"]}}
    finer = studied(bench, "finer", kept)
    yield near("tip deflection on the finer mesh (m)", finer["tip_deflection_m"], design["tip_deflection_m"], 0.02)
    yield stated("failure index on the finer mesh", finer["failure_index"])
    yield stated("buckling factor on the finer mesh", finer["buckling_factor"])
