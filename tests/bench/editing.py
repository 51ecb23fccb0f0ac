#!/usr/bin/env python3
"""Times `krun lsp` from an edit to its diagnostics, beside a load, and watches its memory over 1,000 edits.

editing.py [KRUN [DEFINITION]...]
"""

import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import ROOT, krun_from_arguments

sys.path[:0] = [str(ROOT / "tests/runner"), str(ROOT / "tests/properties")]
from lsp_client import Client  # noqa: E402
from slips import make_slip  # noqa: E402

EDITS = 1000
DEFINITIONS = ["kdefs/imp1.kdef", "kdefs/kminus.kdef", "kdefs/m-types.kdef", "kdefs/kchallenge.kdef"]


def seconds_of(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def time_editing(krun: str, path: Path) -> None:
    """Every other edit makes a slip, and the next takes it back. The load is that of a run which has no program."""
    original = path.read_text()
    load = partial(subprocess.run, [krun, "--def", path, "--depth", "0", "-o", "none"], capture_output=True)
    chance = random.Random(0)
    client = Client(krun)
    client.open(path, original)
    edits, loads, resident = [], [], []
    for number in range(EDITS):
        text = original if number % 2 else make_slip(original, chance).text
        edits.append(seconds_of(partial(client.change, path, text)))
        loads.append(seconds_of(load))
        resident.append(client.resident_kib())
    client.end()
    a_load = statistics.median(loads)
    slipped, mended = (sorted(edits[first::2]) for first in (0, 1))
    print(f"{path.name:16} a load {1000 * a_load:5.1f} ms; times that: {statistics.median(mended) / a_load:.2f} for an "
          f"edit that loads, {statistics.median(slipped) / a_load:.2f} for a slip, "
          f"{slipped[len(slipped) * 9 // 10] / a_load:.2f} for nine slips in ten, "
          f"{sorted(loads)[EDITS * 9 // 10] / a_load:.2f} for nine loads in ten; "
          f"{resident[EDITS // 10] / 1024:.1f} MiB after {EDITS // 10} edits, {resident[-1] / 1024:.1f} after {EDITS}")


def main() -> None:
    for definition in sys.argv[2:] or [str(ROOT / name) for name in DEFINITIONS]:
        time_editing(krun_from_arguments(), Path(definition).resolve())


if __name__ == "__main__":
    main()
