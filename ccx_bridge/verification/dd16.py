"""The tests of the laminate DD16 in the SNL/MSU/DOE database (Mandell and Samborsky), in Pa.

They are of two batches: Wahl's (2001), with blocks and spectra, and Nijssen's (2006), with blocks and strengths left.
"""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..coupons.class_curves import Tested
from ..coupons.stress_ratios import mean_and_amplitude
from ..fatigue.coupon import CycleBlock
from ..loads.cycles import Cycles, closed
from .check import Bench

WAHL, NIJSSEN = "coupons/snl_dd_blocks_wisperx_residual.csv", "coupons/snl_dd16_residual_and_two_block.csv"
LEVELS = "loads/wisperx_levels.csv"
HIGH, LOW = "High Block Max. Stress, MPa", "High Block Min. Stress , MPa"
ZERO = 25  # the level of WISPERX that is no stress
Row = dict[str, str]
Step = tuple[float, float, float]  # the size of the larger peak, R, and cycles


@dataclass(frozen=True)
class BrokenCoupon:
    """A coupon that broke after `cycles` of a program that repeats. Those of one `group` are replicates."""

    group: str
    program: list[CycleBlock]
    cycles: float


@dataclass(frozen=True)
class Residual:
    """The `strength`, negative in compression, that was left after one block."""

    block: CycleBlock
    strength: float


def _rows(bench: Bench, name: str) -> list[Row]:
    with bench.data_file(name).open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if "DD16" in row["material"]]


def _size(row: Row, *columns: str) -> float:
    return 1e6 * max(abs(float(row[column] or 0)) for column in columns)


def _program(steps: Iterable[Step]) -> list[CycleBlock]:
    return [
        CycleBlock(*mean_and_amplitude(np.array([peak]), np.array([ratio])), shares=np.ones(1), cycles=cycles)
        for peak, ratio, cycles in steps
    ]


def _trial(kind: str, steps: list[Step], cycles: float) -> BrokenCoupon:
    levels = " ".join(f"{round(peak / 1e7)}/{ratio:g}/{count:g}" for peak, ratio, count in steps)
    return BrokenCoupon(f"{kind}: {levels}", _program(steps), cycles)


def wahl_laminate(bench: Bench) -> Tested:
    """Its static and constant-amplitude tests. A coupon that was stopped for its residual strength is no failure."""
    rows = _rows(bench, WAHL)
    new = [row for row in rows if row["R-value"] == "static" and "resid" not in row["Comments"].lower()]
    stopped = {row["Coupon"].rstrip("r") for row in rows if "resid" in row["Comments"].lower()}
    tests = [
        (float(row["R-value"]), _size(row, HIGH, LOW), float(row["Total Cycles"]), bool(row["Runout"]))
        for row in rows
        if row["Comments"] == "constant amplitude" and row[HIGH] and row[LOW] and row["Coupon"] not in stopped
    ]
    tension, compression = (float(np.mean([_size(row, side) for row in new if row[side]])) for side in (HIGH, LOW))
    return Tested("DD16", "glass_triaxial", tension, compression, np.array(tests))


def spectra(bench: Bench) -> dict[str, Floats]:
    """As the database's notes define them. The modified ones keep each peak, and give it a valley of its own."""
    levels = np.loadtxt(bench.data_file(LEVELS), skiprows=1) - ZERO
    peaks, valleys = np.roll(levels, -int(levels.argmax()))[: len(levels) // 2 * 2].reshape(-1, 2).T
    pulls = valleys > 0
    nearest = np.where(valleys[pulls] / peaks[pulls] < 0.3, 0.1, 0.5)
    modified = {"Wispk": (peaks, 0.1 + 0 * peaks), "Wisxmix": (peaks[pulls], nearest)}
    modified |= {"WisxR01": (peaks[pulls], 0.1 + 0 * nearest), "WisxR05": (peaks[pulls], 0.5 + 0 * nearest)}
    return {"Wisperx": levels} | {
        name: np.column_stack([own, ratio * own]).ravel() for name, (own, ratio) in modified.items()
    }


def spectrum_trials(bench: Bench) -> list[BrokenCoupon]:
    trials, rows = [], _rows(bench, WAHL)
    for name, levels in spectra(bench).items():
        unit = CycleBlock.of(Cycles.of(closed(levels / levels.max())))
        for row in (row for row in rows if row["Fatigue Program"] == name and not row["Runout"]):
            peak = _size(row, HIGH)
            trials.append(BrokenCoupon(f"{name}: {round(peak / 1e7)}", [unit.scaled(peak)], float(row["Total Cycles"])))
    return trials


def wahl_blocks(bench: Bench) -> list[BrokenCoupon]:
    """Two blocks of one R that repeat, the higher first. In compression it stands in either pair of columns."""
    trials = []
    for row in _rows(bench, WAHL):
        counts = re.fullmatch(r"2 block, ([1-9]\d*)H/([1-9]\d*)L", row["Comments"])
        if counts and not row["Runout"]:
            peaks = _size(row, HIGH, LOW), _size(row, "Low Block Max. Stress, MPa", "Low Block Min. Stress, MPa")
            ratio, high, low = float(row["R-value"]), float(counts[1]), float(counts[2])
            steps = [(max(peaks), ratio, high), (min(peaks), ratio, low)]
            trials.append(_trial("repeated blocks", steps, float(row["Total Cycles"])))
    return trials


def _step(row: Row, block: int) -> Step:
    cycles = row["Cycles to Failure or in Block 1" if block == 1 else "Cycles in Block 2"]
    return _size(row, f"Max. Stress Block {block}, MPa"), float(row[f"R-value Block {block}"]), float(cycles)


def nijssen_laminate(bench: Bench) -> Tested:
    rows = _rows(bench, NIJSSEN)
    tension, compression = (
        float(np.mean([_size(row, "Max. Stress Block 1, MPa") for row in rows if row["Test Type"] == kind]))
        for kind in ("Static tensile", "Static compression")
    )
    steps = [(_step(row, 1), "run" in row["Notes"].lower()) for row in rows if row["Test Type"] == "Constant amplitude"]
    tests = [(ratio, peak, cycles, run_out) for (peak, ratio, cycles), run_out in steps]
    return Tested("DD16", "glass_triaxial", tension, compression, np.array(tests))


def nijssen_blocks(bench: Bench) -> list[BrokenCoupon]:
    """One block, and then another until the coupon breaks. Those that broke in the first are left out."""
    kinds = ("High-low", "Low-high", "Tension-compression", "Compression-tension", "TN", "NT")
    trials = []
    for row in _rows(bench, NIJSSEN):
        if row["Test Type"] in kinds and row["Cycles in Block 2"].isdigit():
            first, (peak, ratio, cycles) = _step(row, 1), _step(row, 2)
            trials.append(_trial(row["Test Type"], [first, (peak, ratio, np.inf)], first[2] + cycles))
    return trials


def residual_strengths(bench: Bench) -> list[Residual]:
    """Nijssen's."""
    signs = {"Residual strength tensile": 1, "Residual strength compression": -1}
    return [
        Residual(_program([_step(row, 1)])[0], signs[row["Test Type"]] * _size(row, "Max. Stress Block 2, MPa"))
        for row in _rows(bench, NIJSSEN)
        if row["Test Type"] in signs
    ]
