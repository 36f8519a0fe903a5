"""A debond in an ordinary life, against a closed form."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.integrate import quad

from ..files.tables import read_table
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from .check import Bench, Comparison, case, near
from .models import beam_file, study_summary

E, G, RADIUS, WALL, BOND = 30e9, 12e9, 0.05, 0.005, 0.01


def slit_tube_rate(torque: float, length: float) -> float:
    """Vlasov's open section between two ends that cannot warp: G = T² / (2 w) (tanh²(λ a / 2) / GJ_open - 1 / GJ)."""
    open_section, closed = G * 2 * np.pi * RADIUS * WALL**3 / 3, G * 2 * np.pi * RADIUS**3 * WALL
    warping = E * (2 * np.pi**3 / 3 - 4 * np.pi) * RADIUS**5 * WALL
    restraint = np.tanh(np.sqrt(open_section / warping) * length / 2) ** 2
    return float(torque**2 / (2 * BOND) * (restraint / open_section - 1 / closed))


def slit_tube_keys(bench: Bench, torque: float, cycles: float) -> dict[str, Any]:
    """A life of a tube 20 m long with a slit of 5 m. Its torque swings at R = 0.1, so many times a year."""
    wall = {"E": E, "G": G, "nu": 0.25, "density": 1900, "Xt": 1e9, "Xc": 1e9, "S": 1e9}
    write_text(bench.folder / "tube.yaml", to_yaml(beam_file(20, 2 * RADIUS + WALL, "circle", wall, layup="[m:5mm]")))
    write_text(bench.folder / "torque.csv", f"time [s],T [N m]\n0,{torque / 10}\n1,{torque}\n2,{torque / 10}\n")
    gauges = [{"span": span, "torsion": "T"} for span in range(13)]
    interface = {"GIc": 500, "GIIc": 1500, "paris": {"C": 1e-4, "m": 3}}
    return {
        "analysis": "life",
        "blade": "tube.yaml",
        "mesh": {"elements": 600},
        "recorded": {"files": [{"path": "torque.csv", "repeats": cycles}], "gauges": gauges},
        "ultimate": {"factor": 1},
        "bonds": {"width": BOND, "interface": interface, "debonds": [{"line": "trailing edge", "span": [3, 8]}]},
    }


@case
def slit_tube(bench: Bench) -> Iterator[Comparison]:
    """An ordinary life of a slit tube in torsion: G against Vlasov's, and its growth against the Paris integral."""
    torque, cycles, length = 45.0, 2e4, 6.5
    study_summary(bench, **slit_tube_keys(bench, torque, cycles), years=7, blocks={"longest": 2})
    growth = read_table(bench.folder / "results/crack_growth.csv")
    years, lengths, rates = (np.array(growth.texts(name), float) for name in ("years", "length_m", "GII_j_m2"))
    for row in (0, -1):
        yield near(f"G at {lengths[row]:.3g} m (J/m²)", rates[row], slit_tube_rate(torque, lengths[row]), 0.05)
    expected = quad(lambda a: 1 / (2 * cycles * 1e-4 * (slit_tube_rate(torque, a) / 1500) ** 3), 5, length)[0]
    yield near(f"years to {length:g} m", np.interp(length, lengths, years, right=np.inf), expected, 0.2)
