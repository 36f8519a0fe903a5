"""Fracture specimens, run as studies, against Krueger's benchmarks and beam theory."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..files.tables import read_table
from ..files.writing import write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..shipped import shipped
from ..studies import runner
from .check import Bench, Comparison, above, below, case, long_case, near, stated


def _ply(*values: float) -> dict[str, float]:
    return dict(zip(("E1", "E2", "G12", "G23", "nu12", "nu23"), values, strict=True))


# The benchmarks give no strengths. Those of all cohesive runs are the usual 60 and 90 MPa.
STRENGTHS = {"normal_strength": 60e6, "shear_strength": 90e6}
IM7 = _ply(161e9, 11.38e9, 5.2e9, 3.9e9, 0.32, 0.45)
DCB: dict[str, Any] = {  # Krueger, NASA/TM-2008-215123
    "type": "dcb",
    "geometry": {"length": 0.15, "width": 0.025, "arm": 1.5e-3, "crack": 0.03},
    "ply": _ply(139.4e9, 10.16e9, 4.6e9, 3.54e9, 0.3, 0.436),
    "interface": {"GIc": 170.3, "GIIc": 493.6, "eta": 1.62} | STRENGTHS,
}
SLB = {  # the same report
    "type": "slb",
    "geometry": {"span": 0.1778, "width": 0.0254, "arm": 2.032e-3, "crack": 0.03429},
    "ply": _ply(146.9e9, 10.6e9, 5.45e9, 3.99e9, 0.33, 0.33),
    "layup": "[±30/0/-30/0/30/0_4/30/0/-30/0/∓30/∓30/0/30/0/-30/0_4/-30/0/30/0/±30]",
    "interface": {"GIc": 340.5, "GIIc": 1285.9, "eta": 3.39},
}
ENF = {  # NASA/CR-2011-217305
    "type": "enf",
    "geometry": {"span": 0.1016, "width": 0.0254, "arm": 2.25e-3, "crack": 0.0254},
    "ply": IM7,
    "interface": {"GIc": 210, "GIIc": 780, "eta": 2.57} | STRENGTHS,
}
MMB_CASES = {0.2: (0.0929, 128.5), 0.5: (0.0413, 385.0), 0.8: (0.0273, 751.0)}  # NASA/CR-2012-217562: lever, load
BENDING = 139.4e9 * 0.025 * 1.5e-3**3 / 12  # of one of the DCB's arms


def _mmb(lever: float) -> dict[str, Any]:
    geometry = {"length": 0.1524, "span": 0.1008, "width": 0.0254, "arm": 2.25e-3, "crack": 0.0254, "lever": lever}
    interface = {"GIc": 212, "GIIc": 774, "eta": 2.1} | STRENGTHS
    return {"type": "mmb", "geometry": geometry, "ply": IM7, "interface": interface}


def _run(bench: Bench, specimen: dict[str, Any], method: str, **keys: Any) -> dict[str, Any]:
    """The summary, with the columns of the last table that the run wrote."""
    study = {"format": 1, "analysis": "specimen"} | specimen | {"method": method} | keys
    write_text(path := bench.folder / "study.yaml", to_yaml(study))
    summary = runner.run(path, bench.folder / "out")
    table = read_table(bench.folder / "out" / ("fatigue.csv" if "fatigue" in keys else "curve.csv"))
    units = {"load": "N", "displacement": "m", "crack_length": "m", "GI": "J/m^2"}
    return summary | {name: table.numbers(name, unit) for name, unit in units.items()}


def _dcb(**interface: Any) -> dict[str, Any]:
    return DCB | {"interface": DCB["interface"] | interface}


def _falling_branch(name: str, result: dict[str, Any], toughness: float, after: float) -> Iterator[Comparison]:
    """P = (b Gc)^(3/4) (E I)^(1/4) sqrt(2 / (3 d)), in which a correction of the crack length cancels."""
    growing = result["crack_length"] >= 0.03 + after
    growing[0] = False
    theory = (0.025 * toughness) ** 0.75 * BENDING**0.25 * np.sqrt(2 / (3 * result["displacement"][growing]))
    yield below(f"{name}, worst miss of beam theory", np.abs(result["load"][growing] / theory - 1).max(), 0.05)
    yield above(f"{name}, growth compared (mm)", 1e3 * np.ptp(result["crack_length"][growing]), 15)


def _bending_benchmarks(bench: Bench, method: str, tolerance: float) -> Iterator[Comparison]:
    yield near("ENF load (N)", _run(bench, ENF, method, growth=0.006)["peak_load_n"], 1526, tolerance)
    for mix, (lever, load) in MMB_CASES.items():
        result = _run(bench, _mmb(lever), method, growth=0.005)
        yield near(f"MMB {mix:g} load (N)", result["peak_load_n"], load, tolerance)
        yield Comparison(f"MMB {mix:g} mode mix", result["mode_mix"], f"{mix:g} ± 0.03", mix - 0.03, mix + 0.03)


@case
def krueger_vcct(bench: Bench) -> Iterator[Comparison]:
    """Krueger's DCB, ENF, MMB and SLB by VCCT."""
    result = _run(bench, DCB, "vcct")
    yield near("DCB opening (m)", result["peak_displacement_m"], 1.5e-3, 0.05)
    yield near("DCB opening, by G at mid-width (m)", result["mid_width_displacement_m"], 1.5e-3, 0.05)
    yield from _falling_branch("DCB", result, 170.3, 0)
    yield from _bending_benchmarks(bench, "vcct", 0.05)
    result = _run(bench, SLB, "vcct", growth=0.001, mesh={"size": 7e-4})
    yield near("SLB deflection, by G at mid-width (m)", result["mid_width_displacement_m"], 3.23e-3, 0.08)
    yield near("SLB deflection, by G over the width (m)", result["peak_displacement_m"], 3.23e-3, 0.08)


@long_case
def krueger_cohesive(bench: Bench) -> Iterator[Comparison]:
    """Krueger's DCB, ENF and MMB by cohesive elements."""
    result = _run(bench, DCB, "cohesive")
    yield near("DCB opening (m)", result["peak_displacement_m"], 1.5e-3, 0.08)
    yield from _falling_branch("DCB", result, 170.3, 0.002)
    yield near(
        "DCB energy per area (J/m²)",
        result["dissipated_energy_j"] / 0.025 / np.ptp(result["crack_length"]),
        170.3,
        0.01,
    )
    yield from _bending_benchmarks(bench, "cohesive", 0.08)
    for name, specimen in (("DCB", DCB), ("ENF", ENF)):
        usual = _run(bench, specimen, "cohesive", growth=0.005)
        finer = _run(bench, specimen, "cohesive", growth=0.005, mesh={"size": usual["element_size_m"] / 2})
        yield near(f"{name} load with half the element size (N)", finer["peak_load_n"], usual["peak_load_n"], 0.02)


@case
def vcct_compliance(bench: Bench) -> Iterator[Comparison]:
    """G by VCCT against P² / (2 b) dC/da, and with half the element size."""
    for name, specimen, width in (("DCB", DCB, 0.025), ("MMB", _mmb(0.0413), 0.0254)):
        result = _run(bench, specimen, "vcct", growth=0.002, mesh={"size": 5e-4})
        load, stroke, crack = (result[key][1:] for key in ("load", "displacement", "crack_length"))
        slope = np.gradient(stroke / load, crack)[2]
        total = sum(read_table(bench.folder / "out/curve.csv").numbers(g, "J/m^2")[3] for g in ("GI", "GII", "GIII"))
        yield near(f"{name} G (J/m²)", total, load[2] ** 2 / (2 * width) * slope, 0.02)
        finer = _run(bench, specimen, "vcct", growth=2.5e-4, mesh={"size": 2.5e-4})
        yield near(f"{name} load with half the element size (N)", finer["peak_load_n"], load[0], 0.01)


@case
def paris_growth(bench: Bench) -> Iterator[Comparison]:
    """A DCB under cycles of constant load, against the Paris integral with Williams's corrected beam theory."""
    gamma = 1.18 * np.sqrt(139.4 * 10.16) / 4.6
    start = 0.03 + 1.5e-3 * np.sqrt(139.4 / (11 * 4.6) * (3 - 2 * (gamma / (1 + gamma)) ** 2))

    def cycles(load: float, first: float, last: float) -> float:
        return (first**-11 - last**-11) / (11 * 1e-5 * (load**2 / (0.025 * BENDING * 170.3)) ** 6)

    before, specimen = cycles(35, start, start + 0.002), _dcb(paris={"C": 1e-5, "m": 6, "threshold": 40})
    blocks = [{"load": 20, "cycles": 1e9}, {"load": 35, "cycles": float(before)}, {"load": 40, "cycles": 1e9}]
    result = _run(bench, specimen, "vcct", growth=0.008, fatigue=blocks)
    life = before + cycles(40, start + 0.002, start + 0.008)
    yield near("cycles after a block below the threshold", result["cycles_to_failure"] - 1e9, life, 0.05)


@long_case
def cohesive_laws(bench: Bench) -> Iterator[Comparison]:
    """DCBs with the exponential law, with bridging, torn to the end, and under cycles."""
    plane = {"mesh": {"across": 1}}
    result = _run(bench, _dcb(law="exponential"), "cohesive", **plane)
    yield from _falling_branch("exponential", result, 170.3, 0.002)
    result = _run(bench, _dcb(bridging={"GIc": 200, "normal_strength": 2e6}), "cohesive", growth=0.04, **plane)
    yield from _falling_branch("bridging", result, 370.3, 0.02)
    yield near("bridging, plateau of the R-curve (J/m²)", np.median(result["GI"][-40:]), 370.3, 0.03)
    result = _run(bench, _dcb(normal_strength=3e7), "cohesive", growth=0.115, **plane)
    yield near("torn to the end, energy per area (J/m²)", result["dissipated_energy_j"] / 0.025 / 0.115, 170.3, 0.01)
    yield below(
        "torn to the end, share in stabilisation",
        result["stabilisation_energy_j"] / result["dissipated_energy_j"],
        0.01,
    )
    blocks = [{"displacement": 1.1e-3, "cycles": 1e9}]
    lives = [
        _run(bench, DCB, "cohesive", growth=0.003, fatigue=blocks, mesh={"across": 1, "size": size})[
            "cycles_to_failure"
        ]
        for size in (1e-4, 5e-5)
    ]
    yield near("CF20, cycles for 3 mm with half the element size", lives[1], lives[0], 0.1)


@long_case
def shah_dcbs(bench: Bench) -> Iterator[Comparison]:
    """Shah's monolithic, bonded and sandwich DCBs: each ends on the toughness that it was given."""
    for name, toughness in (("monolithic", 966), ("bonded", 535), ("sandwich", 484)):
        result = _run(bench, read_yaml(shipped("examples") / f"shah-dcb-{name}.yaml"), "cohesive")
        load, stroke, crack = (result[key][-15:] for key in ("load", "displacement", "crack_length"))
        slope = np.polyfit(crack, stroke / load, 1)[0]
        yield near(f"{name}, P² / (2 b) dC/da (J/m²)", (load**2).mean() / 0.05 * slope, toughness, 0.05)
        yield stated(f"{name}, peak load (N)", result["peak_load_n"])
