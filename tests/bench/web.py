#!/usr/bin/env python3
"""Times krun as WebAssembly under Node.js, beside the native portable engine."""

import os
import statistics
from pathlib import Path

from measure import ROOT, in_turns, measure
from speed import ALL, KRUN, check, time_krun

KRUN_JS = str(Path(os.environ.get("KRUN_WEB_DIR", ROOT / "build-web"), "krun.js"))
SMALL_RUN = ["--def", "kminus", str(ROOT / "examples/kminus/factorial.kminus")]


def main() -> None:
    print(f"{'':18} krun.js's time over that of --engine portable")
    ratios = []
    for workload in ALL:
        web, native = in_turns(lambda: time_krun(workload, workload.size, krun=KRUN_JS),
                               lambda: time_krun(workload, workload.size, "--engine", "portable"))
        check(web, workload.twin(workload.size), "krun.js")
        ratios.append(web.seconds / native.seconds)
        print(f"{workload.file:18} {ratios[-1]:.1f}", flush=True)
    print(f"geometric mean: {statistics.geometric_mean(ratios):.1f}")
    web, native = in_turns(lambda: measure([KRUN_JS, *SMALL_RUN]), lambda: measure([KRUN, *SMALL_RUN]))
    print(f"a small run: {web.seconds / native.seconds:.0f} ({web.seconds:.2f} s)")


if __name__ == "__main__":
    main()
