"""`python -m validation.benchmarks.releases EARLIER`: this checkout against an earlier one.

`EARLIER` is a folder with the other release, as `git archive COMMIT | tar -x -C EARLIER` makes it.
Each release runs its own examples with its own defaults, in turn, on an idle machine.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import osp_pushover as osp
from validation.benchmarks.timing import COMMAND, MODELS, ROOT, ratio, timed

_PLANS, _RECORDS = 12, 6
_RETROFIT = """
import sys, time, osp_pushover as osp
building, start = osp.load(sys.argv[1] + "/models/deficient-frame.yaml"), time.perf_counter()
result = osp.retrofit(building, budget={budget})
print((time.perf_counter() - start) / len(result.tried))
"""
_VERIFY = f"""
import sys, time, osp_pushover as osp
building, records = osp.load(sys.argv[1] + "/models/two-storey.yaml"), osp.p695_records()
assessment, start = osp.assess(building), time.perf_counter()
osp.verify(building, assessment, records[:{_RECORDS}])
print((time.perf_counter() - start) / {_RECORDS})
"""


def assess_time(source: Path) -> float:
    """Return the time of the whole `assess` command on the four-storey frame."""
    with tempfile.TemporaryDirectory() as out:
        building = source / "models" / "frame-4.yaml"
        return timed(*COMMAND, "assess", building, "--out", out, source=source)[0]


def printed_time(script: str) -> Callable[[Path], float]:
    """Return what runs a script on a release, and gives the time that it prints."""
    return lambda source: float(timed(sys.executable, "-P", "-c", script, source, source=source)[1])


def trimming_error() -> float:
    """Return the largest share by which trimming a record changes its peak drift."""
    building, records = osp.load(MODELS / "two-storey.yaml"), osp.p695_records()[:_RECORDS]
    assessment, drifts = osp.assess(building), []
    for trim in (True, False):
        found = osp.verify(building, assessment, records, trim=trim).verification
        assert found is not None
        drifts.append([one.max_drift for axis in found.axes for one in axis.records])
    return max(abs(short / whole - 1) for short, whole in zip(*drifts, strict=True))


JOBS: dict[str, tuple[str, Callable[[Path], float]]] = {
    "assess": ("assess frame-4", assess_time),
    "retrofit": ("a plan of a short search", printed_time(_RETROFIT.format(budget=_PLANS))),
    "search": ("a plan of the default search", printed_time(_RETROFIT.format(budget=None))),
    "verify": ("a record of FEMA P695 in a verification", printed_time(_VERIFY)),
}


def main() -> None:
    """Print each job's time now against its time in the earlier release."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=JOBS)
    arguments = parser.parse_args()
    earlier = arguments.earlier.resolve()
    if not (earlier / "osp_pushover").is_dir():
        parser.error(f"{earlier} holds no osp_pushover")
    for name in [arguments.only] if arguments.only else JOBS:
        title, job = JOBS[name]
        pairs = [(job(ROOT), job(earlier)) for _ in range(arguments.repeats)]
        print(f"{title}: {ratio(pairs)}", flush=True)
        if name == "verify":
            print(f"  trimming changes a record's drift by at most {trimming_error():.1%}")


if __name__ == "__main__":
    main()
