"""Thins a spar cap with scipy.optimize until the blade just meets its fatigue checks.

    python lighter-cap.py             the search, on the beam
    python lighter-cap.py --confirm   the search, and then its answer on the default shells, which takes minutes

The beam misses local peaks of stress, bond lines and buckling. Its answer is a first guess, not a design.
"""

import argparse
import math
from pathlib import Path

from scipy.optimize import brentq

from ccx_bridge import BladeModel, CheckResult, StudyPlan, StudyResults

HERE, OUT = Path(__file__).parent, Path("lighter-cap-results")
THINNEST = 0.25  # of the cap plies as they are
TOLERANCE = 0.01

blade = BladeModel(HERE / "small-blade.yaml")
study = StudyPlan(HERE / "lighter-cap.yaml")
trials: dict[float, StudyResults] = {}


def with_cap(share: float) -> BladeModel:
    """The blade with a share of its cap plies' thickness. They taper to a twentieth at the tip, as before."""
    return blade.changed({"zones.cap plies.scale": [share, 0.05 * share]})


def worst_fatigue(results: StudyResults) -> CheckResult:
    in_fatigue = [check for check in results.checks if check.name.endswith("_fatigue")]
    assessed = [check for check in in_fatigue if not math.isnan(check.utilisation)]
    return max(assessed, key=lambda check: check.utilisation)


def margin(share: float) -> float:
    """1 / utilisation - 1. Stress goes as 1 / stiffness, so this is nearly a straight line, and few trials do."""
    if share not in trials:
        trial = study.changed({"blade": with_cap(share)})
        trials[share] = trial.run(OUT / f"trial-{len(trials) + 1}")
        check = worst_fatigue(trials[share])
        print(f"cap x {share:.3f}: {check.name} {check.utilisation:.3f}", flush=True)
    return 1 / worst_fatigue(trials[share]).utilisation - 1


def lightest_share() -> float:
    """The mass rises with the share, so the lightest cap is where the margin runs out."""
    if margin(1.0) < 0:
        raise SystemExit("The blade fails in fatigue as it is, so there is nothing to take off.")
    if margin(THINNEST) < 0:
        brentq(margin, THINNEST, 1.0, xtol=TOLERANCE)
    return min(share for share in trials if margin(share) >= 0)  # the root itself may lie just on the failing side


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--confirm", action="store_true", help="run the answer on the default shells")
    confirms = parser.parse_args().confirm

    share = lightest_share()
    lighter, results = with_cap(share), trials[share]
    check = worst_fatigue(results)
    print(*(f"warning: {text}" for text in results.warnings), sep="\n")
    print(f"The cap plies keep {100 * share:.1f} % of their thickness.")
    print(f"The blade weighs {lighter.mass_kg:.1f} kg in place of {blade.mass_kg:.1f} kg.")
    print(f"{check.name} is then {check.utilisation:.3f} ± {100 * check.error:.0f} % from the mesh.")
    print(f"The blade, its study and its report are in {results.folder}")
    if not confirms:
        print("The beam is not on the safe side. Confirm this on the default shells: python lighter-cap.py --confirm")
        return
    on_shells = study.changed({"blade": lighter, "model": None, "mesh": None, "blocks": None})
    print(*on_shells.run(OUT / "shells", progress=True).verdict, sep="\n")


if __name__ == "__main__":
    main()
