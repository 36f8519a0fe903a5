"""Coupon reductions and hand methods, run as ordinary studies, against the papers that they come from."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..files.tables import read_table
from ..files.writing import write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..shipped import shipped
from ..studies.runner import run
from .check import Bench, Comparison, above, below, case, long_case, near, stated
from .models import beam_file
from .specimens import DCB, ENF

QQ1 = "coupons/snl_msu_doe_qq1.csv"
QQ1_LAYUPS = {"fibre": "[(±45)/(0)2]S", "transverse": "[(±45)/(90)2]S"}


def study(bench: Bench, name: str, analysis: str, **keys: Any) -> dict[str, Any]:
    write_text(path := bench.folder / f"{name}.yaml", to_yaml({"format": 1, "analysis": analysis} | keys))
    return run(path, bench.folder / name)


def _example(name: str, bench: Bench) -> dict[str, Any]:
    return run(shipped("examples") / f"{name}.yaml", bench.folder / name)


@case
def marin(bench: Bench) -> Iterator[Comparison]:
    """Marín et al. 2009: the simplified spectrum, forwards and backwards, to the digits that they print."""
    summary = _example("marin-screening", bench)
    (place,), constants = summary["places"], summary["damage_constants"]
    yield near("damage constant of the largest ranges", constants[0], 2.6368e-3, 1e-4)
    yield near("damage constant of the rest", constants[1], 4.2824e-3, 1e-4)
    yield near("their sum", sum(constants), 6.919e-3, 1e-4)
    for key, printed in (("tension_strength", 417.1), ("compression_strength", 157.4), ("strength", 411.9)):
        yield near(f"{key.replace('_', ' ')} of the laminate (MPa)", place[f"{key}_pa"] / 1e6, printed, 5e-4)
    yield near("mean stress for 0.71e8 cycles (MPa)", place["explaining_stress_pa"] / 1e6, 59.2, 1e-3)
    for index, (step, notch) in enumerate(((1.26, 3.97), (2.57, 1.95))):
        yield near("bending factor of the step", place["step_factor"][index], step, 0.005)
        yield near("notch factor that explains the failure", place["explaining_notch_factor"][index], notch, 0.005)
    test = {"type": "statistics", "key": "Xc", "mean": "250.9 MPa", "deviation": "23.7 MPa", "count": 3}
    card = study(bench, "compression", "coupon", tests=[test], basis="characteristic")["cards"]["material"]
    yield near("characteristic strength (MPa)", card["Xc"] / 1e6, 189.4, 5e-4)


@case
def screened_tube(bench: Bench) -> Iterator[Comparison]:
    """Screening along a blade: a tube under a tip force, against M r / I and Marín's eq. 4.10."""
    material = {"E": 40e9, "nu": 0.3, "density": 1900, "Xt": 600e6, "Xc": 400e6}
    write_text(bench.folder / "tube.yaml", to_yaml(beam_file(10, 0.5, "circle", material, layup="[0:5mm]")))
    loads, places = [{"type": "point", "force": [4000, 0, 0]}], [{"span": 5, "side": "suction"}]
    keys = {"blade": "tube.yaml", "mesh": {"elements": 500}, "loads": loads, "places": places}
    (place,) = study(bench, "screening", "screening", **keys)["places"]
    stress = -4000 * (10 - place["span_m"]) / (np.pi * 0.2475**2 * 0.005)
    yield near("mean stress on the compressed side (MPa)", place["stress_pa"] / 1e6, stress / 1e6, 0.02)
    life = (400e6 / -stress - 2.67) ** 9 / 6.919e-3
    yield near("log10 of the life in cycles", np.log10(place["life_cycles"][0]), np.log10(life), 0.01)


@case
def yousif(bench: Bench) -> Iterator[Comparison]:
    """Yousif et al.: Miner's sum at failure in their four block programs, beside the damages that they print."""
    rows = [row for row in _example("yousif-programs", bench)["programs"] if row["magnification"] == 1]
    rising = np.repeat([4, 4.5, 5, 5.5, 6], 75)
    tests = zip(rows, (rising, rising, rising[::-1], rising[::-1]), (1.09705, 1.0981, 1.015, 1.1335), strict=True)
    for row, moments, printed in tests:
        by_thousands = np.resize(moments, round(row["failed_after_cycles"] / 1000))
        summed = float(np.sum(1000 * (by_thousands / 20.516) ** (1 / 0.0942)))
        yield near(f"{row['program']}, against a plain sum", row["damage_at_failure"], summed, 1e-4)
        yield stated(f"{row['program']}, over the printed {printed:.4g}", row["damage_at_failure"] / printed)


@case
def raeis_hosseiny_plies(bench: Bench) -> Iterator[Comparison]:
    """Raeis Hosseiny and Jakobsen 2016: their Table 3 by Chamis's rules, and Table 4 by laminate theory."""
    keys = ("E1_pa", "E2_pa", "G12_pa", "nu12", "G23_pa", "nu23", "density_kg_m3")
    printed = {
        0.5: {
            "lamina 1": (39.5e9, 12.1e9, 4.54e9, 0.275, 4.54e9, 0.333, 1845),
            "biax": (13.92e9, 13.92e9, 11.5e9, 0.533),
            "triax": (21.79e9, 14.67e9, 9.413e9, 0.478),
        },
        0.55: {
            "lamina 2": (43.05e9, 13.43e9, 5.05e9, 0.268, 5.05e9, 0.33, 1915),
            "uniax": (41.63e9, 14.93e9, 5.047e9, 0.241),
        },
    }
    shares = {"uniax": {0: 95, 90: 5}, "biax": {45: 50, -45: 50}, "triax": {0: 30, 45: 35, -45: 35}}
    fibre, matrix = {"E": 75e9, "nu": 0.2, "density": 2550}, {"E": 4e9, "nu": 0.35, "G": 1.48e9, "density": 1140}
    for fraction, table in printed.items():
        fabrics = {name: [{"angle": a, "share": s} for a, s in shares[name].items()] for name in list(table)[1:]}
        test = {"type": "micromechanics", "fibre": fibre, "matrix": matrix, "fibre_fraction": fraction}
        rows = study(bench, "plies", "coupon", tests=[test | {"fabrics": fabrics}])["tests"][0]["results"][2:]
        for row, (name, values) in zip(rows, table.items(), strict=True):
            errors = [abs(row[key] / value - 1) for key, value in zip(keys, values, strict=False)]
            yield below(f"{name}: largest error in {len(values)} constants", max(errors), 0.005)


@case
def shah_coupons(bench: Bench) -> Iterator[Comparison]:
    """Shah 2014: the micromechanics of Table 3-15, the DCB of Table 4-1 and the self-heating of Table 6-8."""
    _, plies, dcb, heating = _example("shah-coupons", bench)["tests"]
    # He prints no constants of the fibres, so usual ones stand in, and 2 % is allowed for them.
    printed = {"mixtures": (6.81, 3.29), "halpin_tsai": (12.45, 3.73), "chamis": (11.24, 4.24)}
    for row, (rule, (across, shear)) in zip(plies["results"], printed.items(), strict=False):
        yield near(f"{rule}: E2 (GPa)", row["E2_pa"] / 1e9, across, 0.02)
        yield near(f"{rule}: G12 (GPa)", row["G12_pa"] / 1e9, shear, 0.02)
    yield near("nu12", plies["results"][0]["nu12"], 0.28, 0.02)
    yield near(
        "DCB, beam theory at the first point (J/m²)",
        dcb["results"][0]["initiation_j_m2"],
        3 * 56 * 5.916e3 / (2 * 25 * 39),
        1e-6,
    )
    for row in dcb["results"]:
        yield stated(f"DCB in growth, {row['method']} (J/m²)", row["propagation_j_m2"])
    yield below("knees in Table 6-8", heating["knee"], 0)


@case
def qq1(bench: Bench) -> Iterator[Comparison]:
    """The QQ1 laminate: lives at a stress ratio that was left out of the fit, and its card in a life study."""
    file = str(bench.data_file(QQ1).resolve())
    tests = [{"type": "sn", "direction": d, "file": file, "where": {"layup": layup}} for d, layup in QQ1_LAYUPS.items()]
    for model in ("goodman", "harris", "curves"):
        summary = study(bench, "qq1", "coupon", tests=tests, material={"from": "glass_epoxy_ud"}, life_model=model)
        for diagram in summary["diagrams"]:
            errors = {row["R"]: row["left_out_rms_error"] for row in diagram["results"]}
            yield stated(f"{model}, {diagram['direction']}: mean of those left out", np.mean(list(errors.values())))
            for ratio, error in errors.items() if model == "curves" else ():
                yield stated(f"{diagram['direction']}, R = {ratio:g} left out: rms error in log10 life", error)
    blade = read_yaml(shipped("examples") / "small-blade.yaml")
    blade["materials"]["ud"] = {"card": "qq1/material.yaml", "thickness": "0.5 mm"}
    write_text(bench.folder / "blade.yaml", to_yaml(blade))
    site = {"mean_wind": 8.5, "duration": 60, "bin_width": 6}
    life = study(
        bench, "life", "life", blade="blade.yaml", mesh={"elements": 200}, years=1, site=site, blocks={"longest": 0.5}
    )
    yield above("years that the life study ran with the card", life["history"][-1]["years"], 1)
    used = read_table(bench.folder / "life" / "materials.csv")
    strength = used.numbers("Xt", "Pa")[used.texts("material").index("ud")]
    yield near("its Xt against the mean of the nine static tests (MPa)", strength / 1e6, 7820 / 9, 1e-5)


def _reduced(bench: Bench, method: str) -> Iterator[Comparison]:
    """The card's value must hold. That of every other method is stated, over the toughness that went in."""
    specimens: dict[str, dict[str, Any]] = {"GIc": DCB, "GIIc": ENF}
    for key, specimen in specimens.items():
        kind, toughness = specimen["type"], specimen["interface"][key]
        study(bench, kind, "specimen", method=method, **specimen)
        test = {name: specimen[name] for name in ("type", "geometry", "ply")} | {"file": f"{kind}/curve.csv"}
        summary = study(bench, "reduced", "coupon", tests=[test], interface={"GIc": specimen["interface"]["GIc"]})
        yield near(f"{kind}: {key} on the card (J/m²)", summary["cards"]["interface"][key], toughness, 0.05)
        for row in summary["tests"][0]["results"]:
            yield stated(f"{kind}: {row['method']}", row["propagation_j_m2"] / toughness)


@case
def reduced_vcct_specimens(bench: Bench) -> Iterator[Comparison]:
    """Krueger's DCB and ENF, simulated by VCCT and reduced back to their toughness."""
    yield from _reduced(bench, "vcct")


@long_case
def reduced_cohesive_specimens(bench: Bench) -> Iterator[Comparison]:
    """The same with cohesive elements, whose process zones are what a real test has."""
    yield from _reduced(bench, "cohesive")
