"""How long the workbench takes to recompute IEA 15 MW, after `scripts/bladelife workbench`.

freecadcmd benchmarks/recompute.py
"""

import statistics
import time

from freecad.bladelife import api, bridge, objects

blade = api.new_blade("windio:IEA-15-240-RWT", elements=2000)
recomputes, starts = [], []
for _ in range(5):
    objects.built.cache_clear()
    blade.touch()
    start = time.perf_counter()
    blade.Document.recompute()
    recomputes.append(time.perf_counter() - start)
    start = time.perf_counter()
    bridge.ask("load", source=None)
    starts.append(time.perf_counter() - start)
recompute, bare = statistics.median(recomputes), statistics.median(starts)
print(f"\n{len(blade.Shape.Faces)} faces: {recompute:.2f} s, {recompute / bare:.1f} times reading the template")
