"""Made-up blades that are hard to mesh: borders that converge, thick laminates, and sharp tips."""

from typing import Any

import numpy as np


def seeded_blade(seed: int) -> dict[str, Any]:
    """The blade file of a blade 2 to 100 m long. The seed's last three bits choose among the three troubles."""
    random = np.random.default_rng(seed)

    def draw(low: float, high: float) -> float:
        return float(random.uniform(low, high))

    converging, thick, sharp = (bool(seed >> bit & 1) for bit in range(3))
    length = 2 * 50 ** draw(0, 1)
    widest = length * draw(0.06, 0.12)
    tip = widest * (draw(0.02, 0.08) if sharp else draw(0.2, 0.4))

    def naca(thinnest: int, thickest: int) -> str:
        return f"NACA {random.integers(0, 7)}4{random.integers(thinnest, thickest + 1):02d}"

    stations = [
        {"span": 0, "chord": widest * draw(0.5, 0.8), "airfoil": "circle" if seed % 5 else naca(35, 45)},
        {"span": length * draw(0.15, 0.3), "chord": widest, "airfoil": naca(25, 40)},
        {"span": length * draw(0.85, 0.97), "chord": widest * draw(0.3, 0.5), "airfoil": naca(12, 21)},
        {"span": length, "chord": tip, "airfoil": naca(9, 18), "prebend": length * draw(0, 0.05)},
    ]
    for station, twist in zip(stations, np.sort(random.uniform(-2, 20, 4))[::-1].tolist(), strict=True):
        station["twist"] = twist
    wall = widest * (draw(0.012, 0.022) if thick else draw(0.003, 0.008))  # the thickness of the sandwich

    def along(first: float, last: float) -> dict[str, list[float]]:
        return {"span": [0, length], "values": [first, last]}

    cap_end = length * min(draw(0.7, 1.2), 1)
    zones: list[dict[str, Any]] = [
        {"name": "skin", "layup": "[±45/0/core]s", "scale": [1, draw(0.3, 1)]},
        {"name": "root", "span": [0, length * draw(0.03, 0.15)], "layup": "[±45/0_8]s"},
        {"name": "cap", "add": True, "chord": [draw(0.1, 0.22), draw(0.4, 0.55)], "layup": "[0_16]"}
        | {"span": [length * draw(0, 0.1), cap_end], "scale": [1, draw(0.05, 0.5)]},
    ]
    for number in range(int(random.integers(1, 4)) if converging else 0):
        start, meeting = draw(0.02, 0.85), float(random.choice([0.5, draw(0.05, 0.95)]))
        edges = [along(start, meeting), along(start + draw(0.02, 0.12), meeting + float(random.choice([1e-4, 0.01])))]
        zones.append({"name": f"strip {number}", "add": bool(random.random() < 0.7), "arc": edges, "layup": "[0_8]"})
    webs = [
        {"name": f"web {number}", "chord": chord, "layup": "[±45/core]s"}
        | {"span": [length * draw(0, 0.12), length * min(draw(0.7, 1.2), 1)]}
        for number, chord in enumerate(([], [draw(0.25, 0.38)], [draw(0.2, 0.28), draw(0.4, 0.5)])[seed % 3])
    ]
    return {
        "format": 1,
        "name": f"seeded blade {seed}",
        "smooth": bool(random.random() < 0.6),
        "materials": {"ud": {"from": "glass_epoxy_ud", "thickness": wall / 24}},
        "ply": "ud",
        "core": {"material": "pvc_foam_h80", "thickness": 3 * wall / 8},
        "stations": stations,
        "zones": zones,
        "webs": webs,
    }
