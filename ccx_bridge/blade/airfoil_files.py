"""Airfoil coordinates and polars in text files."""

from pathlib import Path

import numpy as np

from ..errors import InputError, located
from ..files.tables import number_blocks
from ..files.text import read_text
from . import airfoil, polar


def read_airfoil(path: Path) -> airfoil.Airfoil:
    """Pairs x y once round the section (Selig), or both sides from the nose after a line of counts (Lednicer)."""
    rows = max(([row for row in block if len(row) == 2] for block in number_blocks(path)), key=len, default=[])
    with located(path):
        if len(rows) < 3:
            raise InputError("found no rows of x and y")
        if min(rows[0]) >= 2 and sum(rows[0]) == len(rows) - 1:
            upper = int(rows[0][0])
            rows = rows[upper:0:-1] + rows[upper + 1 :]
        elif len(rows) > 3 and 0.1 < rows[0][0] < 0.6 and rows[1][0] > 0.99:  # AeroDyn: a reference point comes first
            rows = rows[1:]
        return airfoil.from_points(np.array(rows))


def read_polar(path: Path) -> polar.Polar:
    """Columns of angle in degrees, cl, cd and, if it is there, cm. XFOIL's have cdp before cm."""
    rows = max(([row for row in block if len(row) >= 3] for block in number_blocks(path)), key=len, default=[])
    with located(path):
        if not rows:
            raise InputError("found no rows of angle, cl and cd")
        moment = 4 if "cdp" in read_text(path).lower() else 3
        return polar.from_table(np.array([[*row[:3], row[moment] if len(row) > moment else 0] for row in rows]))
