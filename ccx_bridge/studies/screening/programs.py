"""Lives under block programs, on an M-N curve."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from ...coupons.life_curves import PowerCurve
from ...files.schema import Entry, check_format, validate
from ...files.units import Moment, Positive, PositiveNumber
from ...files.yaml_file import read_yaml
from ...hand_methods.block_program import BlockProgram
from ...materials.entry import Slope
from ...report.outcome import Chart
from ..findings import Finding
from ..records import Data, joined
from ..wording import counted, duration

CARD_FORMAT = 1


class MNCurveEntry(Entry):
    """amplitude = moment N^(-1 / slope)"""

    moment: Annotated[Moment, Positive]
    slope: Slope
    source: str | None = None


class CurveCard(Entry):
    format: int
    curve: MNCurveEntry


class BlockTable(Data):
    reads = ("moment", "mean", "cycles")


class ProgramEntry(Entry):
    name: str | None = None
    blocks: Annotated[
        BlockTable,
        BeforeValidator(lambda v: {"rows": v} if isinstance(v, list) else {"file": v} if isinstance(v, str) else v),
    ]
    failed_after_cycles: PositiveNumber | None = None

    def build(self, folder: Path) -> BlockProgram:
        parts = self.blocks.records(folder)
        means = [np.nan_to_num(records.optional("mean", "N*m")) for records in parts]
        return BlockProgram(joined(parts, "moment", "N*m"), np.concatenate(means), joined(parts, "cycles", ""))


def read_curve(given: MNCurveEntry | str, folder: Path) -> PowerCurve:
    if isinstance(given, str):
        data = read_yaml(path := folder / given)
        check_format(data, path, CARD_FORMAT)
        given = validate(CurveCard, data, path).curve
    return PowerCurve(given.moment, given.slope)


def program_rows(
    entry: ProgramEntry,
    program: BlockProgram,
    curve: PowerCurve,
    factors: list[float],
    limit: float,
    per_year: float | None,
) -> list[dict[str, Any]]:
    rows, length = [], float(program.cycles.sum())
    for factor in factors:
        life = program.life(curve, factor, limit)
        row: dict[str, Any] = {
            "magnification": factor,
            "damage_per_program": float(program.damage(curve, length, factor)),
        }
        row |= {"life_cycles": life, "life_programs": life / length, "life_years": per_year and life / per_year}
        if observed := entry.failed_after_cycles:
            row |= {
                "failed_after_cycles": observed,
                "damage_at_failure": float(program.damage(curve, observed, factor)),
            }
            row["explaining_magnification"] = program.magnification_for(curve, observed, limit)
        rows.append(row)
    return rows


def programs_finding(
    rows: list[dict[str, Any]], programs: dict[str, BlockProgram], curve: PowerCurve, limit: float
) -> Finding:
    firsts = list({row["program"]: row for row in rows[::-1]}.values())[::-1]
    damage, lives, factors = {}, {}, np.geomspace(0.5, max(5, *(row["magnification"] for row in rows)), 40)
    for row in firsts:
        name, program = row["program"], programs[row["program"]]
        lives[name] = factors, [program.life(curve, factor, limit) for factor in factors]
        if np.isfinite(end := row.get("failed_after_cycles", row["life_cycles"])):
            cycles = np.linspace(0, end, 400)
            damage[name] = cycles, program.damage(curve, cycles, row["magnification"])
    failed = [(row["failed_after_cycles"], row["damage_at_failure"]) for row in firsts if "damage_at_failure" in row]
    dots = {"(observed failure)": tuple(np.transpose(failed))} if failed else {}
    charts = [
        Chart("Damage through the programs", "Cycles", "Miner's sum", damage | dots, dots=tuple(dots)),
        Chart("Life against magnification", "Factor on the loads", "Life (cycles)", lives, log_y=True),
    ]
    return Finding("Block programs", "\n".join(map(_in_words, firsts)), rows=rows, charts=charts)


def cycles_text(cycles: float) -> str:
    return counted(cycles, "cycle") if np.isfinite(cycles) else "without limit"


def _in_words(row: dict[str, Any]) -> str:
    magnified = f" with its loads times {row['magnification']:g}" * (row["magnification"] != 1)
    years = f" or {duration(row['life_years'])}" if 0 < (row["life_years"] or 0) < np.inf else ""
    words = f"By Miner's rule, {row['program']} lasts {cycles_text(row['life_cycles'])}{years}{magnified}"
    if "damage_at_failure" in row:
        observed = cycles_text(row["failed_after_cycles"])
        words += f". It failed after {observed}, at a sum of {row['damage_at_failure']:.4g}"
    if factor := row.get("explaining_magnification"):
        words += f", which loads times {factor:.3g} would explain"
    return words + "."
