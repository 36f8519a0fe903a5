"""Whole test studies with known answers: a planted stiffness loss, a planned fatigue test, and Shah's 30 m blade."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..materials.entry import library
from ..materials.material import Material
from ..shipped import shipped
from ..studies import runner
from .beams import ISOTROPIC
from .check import Bench, Comparison, below, case, long_case, near, stated
from .models import beam_file, example_summary
from .rigs import SQUARE, run_test

PLANTED, NOISE = 0.8, 0.01
SENSOR_KEYS = ("case", "sensor", "quantity", "span", "side", "chord")


def synthetic_readings(bench: Bench, elements: int) -> list[dict[str, Any]]:
    """Noise-free rows for the sensors of small-test.yaml, from a blade with weaker plies in its caps from 3 to 6 m."""
    ud = library()["glass_epoxy_ud"]
    assert isinstance(ud, Material)
    weak = {"from": "ud"} | {key: PLANTED * getattr(ud, key) for key in ("E1", "E2", "G12")}
    cap = {"span": [3, 6], "chord": [0.2, 0.44], "ply": "weak"}
    zones = [
        {"name": "cap", "layup": "[±45/0_2]s", **cap},
        {"name": "cap plies", "layup": "[0_24]", "add": True, "scale": [0.7625, 0.525], **cap},
    ]
    sensors: list[dict[str, Any]] = [
        {"sensor": f"D{k}", "quantity": "deflection", "span": span} for k, span in enumerate((3, 5, 7, 9, 11, 12), 1)
    ]
    sensors += [
        {
            "case": name,
            "sensor": f"{side[0].upper()}{k}",
            "quantity": "strain",
            "span": span,
            "side": side,
            "chord": 0.3,
        }
        for name in ("PTS", "STP")
        for side in ("suction", "pressure")
        for k, span in enumerate((2.2, 3.8, 5.2, 6.8, 8.8), 1)
    ]
    keys = {"materials": {"weak": weak}, "zones": zones, "measurements": sensors, "fit": False}
    places = {sensor["sensor"]: sensor for sensor in sensors}
    return [
        places[each["sensor"]] | {"case": each["case"], each["quantity"]: each["predicted"]}
        for each in _small_test(bench, elements, **keys)["readings"]
    ]


def with_noise(rows: list[dict[str, Any]], seed: int) -> list[dict[str, Any]]:
    factors = 1 + NOISE * np.random.default_rng(seed).standard_normal(len(rows))
    return [row | {row["quantity"]: row[row["quantity"]] * f} for row, f in zip(rows, factors.tolist(), strict=True)]


def _small_test(bench: Bench, elements: int, **changes: Any) -> dict[str, Any]:
    return example_summary("small-test.yaml", bench, mesh={"elements": elements}, **changes)


def _fitted(bench: Bench, elements: int, rows: list[dict[str, Any]]) -> dict[str, dict[str, Any]]:
    return {zone["zone"]: zone for zone in _small_test(bench, elements, measurements=rows)["fit"]["zones"]}


@case
def planted_loss(bench: Bench) -> Iterator[Comparison]:
    """A loss of 20 % planted in the caps from 3 to 6 m, found again from synthetic sensors with 1 % noise."""
    zones = _fitted(bench, 300, with_noise(synthetic_readings(bench, 300), seed=1))
    yield near("stiffness factor of the weakened zone", zones["middle caps"]["factor"], PLANTED, 0.03)
    yield stated("its standard uncertainty", zones["middle caps"]["uncertainty"])
    for name in ("inner caps", "outer caps"):
        yield near(f"factor of the sound {name}", zones[name]["factor"], 1, 0.03)
    yield below("factors given for the unloaded tip", zones["tip"]["factor"] is not None, 0)


@long_case
def planted_loss_scatter(bench: Bench) -> Iterator[Comparison]:
    """The planted loss under other noise, and from readings that a finer mesh made."""
    rows = synthetic_readings(bench, 300)
    found = [_fitted(bench, 300, with_noise(rows, seed))["middle caps"] for seed in range(2, 12)]
    errors, uncertainties = np.array([(zone["factor"] - PLANTED, zone["uncertainty"]) for zone in found]).T
    yield near("worst factor of ten seeds", PLANTED + errors[np.abs(errors).argmax()], PLANTED, 0.03)
    yield near("their scatter over the stated uncertainty", np.sqrt(np.mean((errors / uncertainties) ** 2)), 1, 0.5)
    zones = _fitted(bench, 800, with_noise(synthetic_readings(bench, 2000), seed=1))
    yield near("factor on 800 elements, from readings on 2,000", zones["middle caps"]["factor"], PLANTED, 0.03)


@case
def planned_fatigue_test(bench: Bench) -> Iterator[Comparison]:
    """The M-N equivalent of a spectrum, and a box that is cycled at it until it breaks, against Goodman's rule.

    The ultimate moment is the strength times I / c, so that the M-N curve is the plies' own. Two opposite saddles give
    an even moment. At slope 8, 5 % in life is 0.6 % in stress.
    """
    strength, slope, cycles = 200e6, 8, 1e6
    ultimate = strength * (0.5**4 - 0.496**4) / 12 / 0.25
    blocks = np.array([(0.05, 0.1, 3e8), (0.1, 0.05, 2e7), (0.15, -0.1, 1e5)])
    damage = float(blocks[:, 2] @ (blocks[:, 0] / (1 - np.abs(blocks[:, 1]))) ** slope)
    spectrum = [{"amplitude": a * ultimate, "mean": m * ultimate, "cycles": n} for a, m, n in blocks.tolist()]
    fatigue = {"R": 0.1, "cycles": cycles, "slope": slope, "spectrum": spectrum, "ultimate_moment": ultimate}
    planned = run_test(bench, "", cases=[{"direction": "PTS", "saddles": [{"span": 10}], "fatigue": fatigue}])
    force = planned["cases"][0]["saddles"][0]["force_n"]
    amplitude, mean = 10 * force * 0.45, 10 * force * 0.55
    yield near(
        "Miner's sum of the planned load over the spectrum's",
        cycles * (amplitude / (ultimate - mean)) ** slope / damage,
        1,
        1e-6,
    )

    material = ISOTROPIC | {"nu": 0, "Xt": strength, "Xc": strength, "S": strength, "fatigue": {"slope": slope}}
    blade = beam_file(20.0, 0.5, SQUARE, material, layup="[m:2mm]")
    saddles = [{"span": 10, "force": -force}, {"span": 20, "force": force}]
    cases = [
        {"name": name, "direction": "PTS", "saddles": saddles, "fatigue": {"R": 0.1, "cycles": count}}
        for name, count in (("planned", cycles), ("on to failure", 3 * cycles))
    ]
    keys = {"mesh": {"elements": 200}, "own_weight": False, "large_deflection": False}
    test = run_test(bench, blade, cases=cases, **keys)["fatigue_test"]
    yield near("the plies' Miner sum after four times the cycles", test["max_miner_damage"], 4 * damage, 0.05)
    yield near("cycles to the first failure", test["first_failure_cycles"], cycles / damage, 0.05)
    yield near("cycles to collapse", test["collapse_cycles"], cycles / damage, 0.05)


@case
def shah_static_tests(bench: Bench) -> Iterator[Comparison]:
    """Shah (2014), Appendix C: root moments from the saddle loads, and the tables that contradict them."""
    summary = runner.run(shipped("examples") / "shah-test.yaml", bench.folder / "results")
    moments = {each["name"]: each["root_moment_nm"] / 1e3 for each in summary["cases"]}
    yield near("PTS: Table C-1's loads against C-2 (kN·m)", moments["PTS"], 2138.5, 0.001)
    yield near("TTL: C-5's loads against C-6", moments["TTL"], 1315.6, 1e-6)
    yield near("STP: C-3's loads by hand, where C-4 prints 1424.7", moments["STP"], 26.1 * 25 + 26.9 * 29, 1e-6)
    yield near("LTT: C-7's loads by hand, where C-8 prints 1315.6", moments["LTT"], 17.2 * 25 + 22.5 * 29, 1e-6)
    flags = {(each["case"], each["kind"]) for each in summary["contradictions"]}
    wanted = {("STP", "target"), ("LTT", "target"), ("LTT", "copied")}
    yield below("contradictions of C-4 and C-8 that are not flagged", len(wanted - flags), 0)
    yield below("flags on the sound tables, C-2 and C-6", sum(name in ("PTS", "TTL") for name, _ in flags), 0)
