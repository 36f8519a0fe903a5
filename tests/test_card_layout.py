"""Python's layouts of the cards and the states, against the C structs as the compiler lays them out."""

import os
import shlex
import subprocess

import numpy as np
from conftest import ROOT

from ccx_bridge.materials import card, cohesive, laws


def places(layout, name="", offset=0):
    """Each double's designator in C, with its offset in bytes."""
    if layout.subdtype:
        element, (count, *inner) = layout.subdtype
        row = np.dtype((element, tuple(inner)))
        for index in range(count):
            yield from places(row, f"{name}[{index}]", offset + index * row.itemsize)
    elif layout.fields:
        for member, (own, start) in layout.fields.items():
            yield from places(own, f"{name}.{member}".lstrip("."), offset + start)
    else:
        yield name, offset


def test_layouts_are_those_of_the_c_structs(tmp_path):
    claims = {name: getattr(card, name) for name in ("UPDATE_STATE", "GOODMAN", "HARRIS", "SN_CURVES")}
    for struct, layout in (("Card", card.CARD), ("CohesiveCard", cohesive.COHESIVE_CARD)):
        claims[f"sizeof({struct})"] = layout.itemsize
        claims |= {f"offsetof({struct}, {name})": offset for name, offset in places(layout)}
    claims |= {
        "sizeof(State)": 8 * laws.STATE_SIZE,
        "offsetof(State, strength_loss)": 8 * laws.STRENGTH_LOSS.start,
        "offsetof(State, stiffness_loss)": 8 * laws.STIFFNESS_LOSS.start,
        "offsetof(State, failed)": 8 * laws.FAILED,
        "sizeof(CohesiveState)": 8 * cohesive.STATE_SIZE,
        "offsetof(CohesiveState, damage)": 8 * cohesive.DAMAGE,
    }
    lines = ["#include <stddef.h>", '#include "laws.h"', '#include "cohesive.h"']
    lines += [f'_Static_assert({claim} == {value}, "{claim}");' for claim, value in claims.items()]
    (source := tmp_path / "layout.c").write_text("\n".join(lines) + "\n")
    compiler = shlex.split(os.environ.get("CC") or "gcc")
    done = subprocess.run(
        [*compiler, "-fsyntax-only", "-I", ROOT / "umat/laws", source], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
