"""What a predicted coupon is made of, and how it is loaded."""

from dataclasses import replace
from math import isnan
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from ...coupons.stress_ratios import mean_and_amplitude
from ...errors import InputError
from ...fatigue.coupon import CycleBlock
from ...files.schema import Entry, Listed
from ...files.units import Number, PositiveNumber, Strength
from ...loads.cycles import Cycles, closed
from ...loads.recorded.reading import read_series
from ...materials.audit import elastic_only
from ...materials.defaults import with_fatigue_defaults
from ...materials.entry import find
from ...materials.laminate import Laminate, Ply
from ...materials.material import Material
from ...materials.stacking import parse_stack
from ...notes import Notes


class StressBlockEntry(Entry):
    """`stress` is the size of the larger peak. Without `cycles`, the block lasts until the coupon breaks."""

    stress: Strength
    R: Number
    cycles: PositiveNumber | None = None


class SequenceEntry(Entry):
    """Peaks and valleys in any unit, of which `zero` is no stress."""

    file: str
    sheet: str | None = None
    channel: str | None = None
    zero: Number = 0


class CouponLoadEntry(Entry):
    """`stress` is the largest size that the load reaches. Each of several gives a prediction."""

    layup: str = "[0]"
    stress: Annotated[list[Strength], Listed, Field(max_length=50)] = Field(default_factory=list)
    R: Number | None = None
    blocks: Annotated[list[StressBlockEntry], Field(max_length=1000)] = Field(default_factory=list)
    sequence: SequenceEntry | None = None

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        if (self.R is not None) + bool(self.blocks) + bool(self.sequence) != 1:
            raise ValueError("give one of 'R' (for a constant amplitude), 'blocks' or 'sequence'")
        if 1 in (self.R, *(block.R for block in self.blocks)):
            raise ValueError("R = 1 is no cycle")
        if any(block.cycles is None for block in self.blocks[:-1]):
            raise ValueError("only the last block may leave out its 'cycles'")
        return self

    @property
    def stresses(self) -> list[float]:
        """Blocks stand for themselves, unless `stress` scales them."""
        return self.stress or sorted(block.stress for block in self.blocks)[-1:]

    def unit_program(self, folder: Path, notes: Notes) -> list[CycleBlock]:
        """Scaled so that its largest stress has the size 1."""
        if self.sequence:
            program = [_counted(self.sequence, folder, notes)]
        else:
            given = [(b.stress, b.R, b.cycles or np.inf) for b in self.blocks] or [(1.0, self.R or 0.0, np.inf)]
            program = [
                CycleBlock(*mean_and_amplitude(np.array([stress]), np.array([ratio])), shares=np.ones(1), cycles=cycles)
                for stress, ratio, cycles in given
            ]
        largest = max(np.abs(block.extremes).max() for block in program)
        return [block.scaled(1 / largest) for block in program]

    def laminate(self, own: Material, notes: Notes) -> Laminate:
        """A bare angle is a ply of the study's material, and a name is one of the library."""
        items = parse_stack(self.layup)
        is_one_ply = all(item.material is None and item.angle % 180 == 0 for item in items)
        materials: dict[Any, Material] = {}
        for name in dict.fromkeys(item.material for item in items):
            if not isinstance(found := find(name, {}) if name else own, Material):
                raise InputError(f"'{name}' is a fabric: write its plies into the layup")
            if is_one_ply:
                materials[name] = _along_its_fibres(with_fatigue_defaults(found, notes))
            else:
                materials[name] = with_fatigue_defaults(elastic_only(found, notes), notes)
        thicknesses = [item.thickness or materials[item.material].thickness for item in items]
        if None in thicknesses and (len(materials) > 1 or any(thicknesses)):
            raise InputError("give every ply a thickness, as in '0:0.5mm'")
        pairs = zip(items, thicknesses, strict=True)
        return Laminate(tuple(Ply(materials[item.material], size or 1.0, item.angle) for item, size in pairs))


def _along_its_fibres(ply: Material) -> Material:
    """With stand-ins for the constants that have no effect under a stress along the fibres."""
    if isnan(ply.E1) and any(loss and loss.failure_strain for loss in ply.stiffness_loss):
        raise InputError("the material needs its E1, since its stiffness_loss has a failure_strain")
    modulus = 1e10 if isnan(ply.E1) else ply.E1
    return replace(ply, E1=modulus, E2=modulus, E3=modulus, G12=modulus, G13=modulus, G23=modulus, nu12=0.0)


def _counted(entry: SequenceEntry, folder: Path, notes: Notes) -> CycleBlock:
    """By rainflow, as one round of a sequence that repeats."""
    series = read_series(folder / entry.file, notes, entry.sheet)
    levels = series.values(series.chosen(entry.channel, "say which channel is the sequence with 'channel'"))
    if not np.ptp(levels):
        raise InputError(f"{entry.file}: the sequence has no cycles")
    return CycleBlock.of(Cycles.of(closed(levels - entry.zero)))
