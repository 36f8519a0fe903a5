"""Writes ccx_bridge/materials/classes.yaml from the public data:  python scripts/fit_classes.py DATA_FOLDER"""

import sys
from pathlib import Path

from ccx_bridge.materials.classes import CLASS_FILE
from ccx_bridge.verification.check import Bench
from ccx_bridge.verification.laminate_classes import fitted_classes

HEADING = """\
# Written by scripts/fit_classes.py. The curves are medians of the laminates in the SNL/MSU/DOE fatigue database,
# version 29 (Mandell and Samborsky, Montana State University). `share` is the peak that lasts 1e5 cycles, over the
# static one. `softening` is fitted to glass/epoxy coupons of EPFL's CCFatigue platform (MIT licence) at R = 0.1."""

lines = [HEADING]
for name, own in fitted_classes(Bench(Path(), Path(sys.argv[1]))).items():
    lines += [f"\n{name}:", f"  laminates: {own.laminates}", f"  scatter: {own.scatter:.2f}", "  curves:"]
    lines += [f"    - {{R: {curve.R:g}, share: {curve.share:.3f}, slope: {curve.slope:.2f}}}" for curve in own.curves]
    if own.softening:
        lines += [f"  softening: {{most: {own.softening.most:.3f}, onset: {own.softening.onset:.5f}}}"]
CLASS_FILE.write_text("\n".join(lines) + "\n")
