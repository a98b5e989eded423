"""How pushovers end on seeded buildings of 1 to 15 storeys, with default settings.

The buildings are regular, torsional, soft-storey, shear-critical, infilled and walled in turn
(`validation/generator.py`, seeds from 0). About a third have plain bars, half have laps at their
columns' feet, a quarter have short embedment, and three quarters have no hoops in their joints.
Each is pushed along x and along y towards 3 % roof drift. A case counts if it ends at its target,
after losing 20 % of its strength, or where a beam falls; both cases of a building that is refused,
crashes or times out count against the rate.

The whole set takes about half an hour of one core. With the environment variable
`OSP_SEEDED_STORE` set to a folder, each building's outcome is kept there, and an interrupted run
resumes. Empty the folder when the product changes.
"""

import json
import os
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from osp_pushover.engine.worker.supervisor import core_count
from osp_pushover.errors import AnalysisError, EngineCrashError, EngineTimeoutError
from osp_pushover.studies.analyses import pushover
from validation.check import Check
from validation.generator import random_building

GROUP, TITLE, QUICK = "Robustness", "Seeded buildings", False
GOOD_ENDS = ("target", "strength_loss")
BUILDINGS = 200
Ending = tuple[str, float]
"""How a case ended, and its worst base imbalance."""


def endings(
    seeds: Iterable[int], most_storeys: int = 15, store: Path | None = None
) -> list[Ending]:
    """Return the ending of each case of these seeds' buildings, from a `store` if it has them."""

    def run(seed: int) -> list[Ending]:
        kept = store and store / f"seed-{seed}-of-{most_storeys}.json"
        if kept and kept.exists():
            return [(end, imbalance) for end, imbalance in json.loads(kept.read_text("utf-8"))]
        ends = _pushed(seed, most_storeys)
        if kept:
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_text(json.dumps(ends), "utf-8")
        return ends

    with ThreadPoolExecutor(core_count()) as pool:
        return [end for ends in pool.map(run, seeds) for end in ends]


def _pushed(seed: int, most_storeys: int) -> list[Ending]:
    try:
        cases = pushover(random_building(seed, most_storeys), workers=1).cases
        ends: list[Ending] = [(case.ended, case.imbalance) for case in cases]
    except AnalysisError as error:
        ends = [(type(error).__name__, 0.0)] * 2
    if any(end not in GOOD_ENDS for end, _ in ends):
        print(f"  seed {seed}: {', '.join(end for end, _ in ends)}", flush=True)
    return ends


def checks(data: Path | None, figures: Path | None) -> Iterator[Check]:
    """Yield the rate, the crashes and the worst imbalance."""
    folder = os.environ.get("OSP_SEEDED_STORE")
    found = endings(range(BUILDINGS), store=Path(folder) if folder else None)
    ends, imbalances = zip(*found, strict=True)
    good = sum(end in GOOD_ENDS for end in ends)
    title = f"Cases of {BUILDINGS} buildings that end at the target or on strength loss"
    yield Check(title, "all", len(ends), good, 0.01 + 1e-9)  # so that 4 of 400 are within it
    lost = sum(end in (EngineCrashError.__name__, EngineTimeoutError.__name__) for end in ends)
    yield Check("Cases that crash or hang", "none", 0, lost + ends.count("time_limit"), 0)
    yield Check(
        "Worst base imbalance, as a share of the peak", "statics", 0, max(imbalances), 0.005
    )
