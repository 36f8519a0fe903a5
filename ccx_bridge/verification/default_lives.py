"""Lives with the default laws and loads: of every public blade, and with two seeds."""

from collections.abc import Iterator
from typing import Any

from ..errors import InputError, SolverError
from .check import Bench, Comparison, below, long_case, near, stated
from .meshing import public_files
from .models import example_summary, study_summary

# NuMAD's files have no rotor. These are of the NREL 5 MW turbine, and of Sandia's SWiFT turbines.
ROTORS: dict[str, dict[str, Any]] = {
    "SNL61p5m": {"max_rpm": 12.1, "min_rpm": 6.9, "tip_speed_ratio": 7.55, "rated_power": 5e6, "hub_radius": 1.5},
    "NRT": {"max_rpm": 43.9, "min_rpm": 20, "tip_speed_ratio": 9, "rated_power": 195e3, "hub_radius": 0.5},
}


def public_life(name: str, blade: str, bench: Bench, **keys: Any) -> Iterator[Comparison]:
    keys |= {"rotor": ROTORS.get(name.partition("/")[0], {}), "doubtful_values": "replace"}
    try:
        summary = study_summary(bench, analysis="life", blade=blade, **keys)
    except (InputError, SolverError) as error:
        yield below(f"{name}: stops, because {error}", 1, 0)
        return
    yield below(f"{name}: collapses at once", summary["collapse_years"] == 0, 0)
    yield stated(f"{name}: years that it stands, of {summary['years']:g}", summary["history"][-1]["years"])
    if first := summary["first_failure"]:
        place = f"{first['mode']} in {first['material']}, {first['side']}, {first['span_m']:.3g} m"
        yield stated(
            f"{name}: years to the first failure ({place}, {first.get('detail', 'no detail')})", first["years"]
        )


@long_case
def public_lives(bench: Bench) -> Iterator[Comparison]:
    """Every public blade goes through its life as published, with doubtful_values: replace."""
    for name, blade in public_files(bench).items():
        yield from public_life(name, blade, bench)


@long_case
def two_seeds(bench: Bench) -> Iterator[Comparison]:
    """The main example's utilisations in two draws of the wind, on one mesh. The blade is aged for one block only."""
    runs = []
    for seed in (1, 2):
        site = {"mean_wind": 10, "turbulence": "B", "shear": 0.12, "seed": seed}
        keys = {"site": site, "mesh": {"elements": 1400}, "blocks": {"longest": 25, "fixed": True}}
        runs.append(example_summary("iea15-life.yaml", bench, **keys))
    first, second = ({c["name"]: c["utilisation"] for c in run["checks"] if "aged" not in c["name"]} for run in runs)
    governing = max(first, key=first.__getitem__)
    yield near(f"the governing utilisation, {governing}", second[governing], first[governing], 0.03)
    for name in sorted(first.keys() - {governing}):
        yield stated(f"{name}, over that of the first seed", second[name] / first[name])
    for name, error in runs[0]["sampling_error"].items():
        one, other = (run["root_equivalent_range_nm"][name] for run in runs)
        yield near(f"the root's {name} DEL, within three stated errors of a difference", other, one, 3 * 2**0.5 * error)
