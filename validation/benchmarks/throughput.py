"""How many more jobs two workers finish than one: `python -m validation.benchmarks.throughput`.

The jobs are a sweep's assessments of the two-storey example. They are about the shortest real jobs
there are, and so have the largest share of work in the one interpreter that hands them out.
"""

import time
from pathlib import Path

from osp_pushover.structure.loading import load
from osp_pushover.studies.sweep import sweep

JOBS, ROUNDS = 8, 3
_MODEL = Path(__file__).parents[2] / "models" / "two-storey.yaml"


def timed(workers: int, jobs: int = JOBS) -> tuple[float, float]:
    """Return the seconds that a sweep takes, and the processor seconds of this process alone."""
    building = load(_MODEL)
    start, own = time.perf_counter(), time.process_time()
    loads = [2.0 + 0.1 * n for n in range(jobs)]
    result = sweep(building, {"storeys[0].dead": loads}, workers=workers)
    assert all(row["status"] == "done" for row in result.rows)
    return time.perf_counter() - start, time.process_time() - own


def main() -> None:
    """Print the best of several rounds, taken in turn after one job to warm up."""
    timed(1, jobs=1)
    rounds = [(timed(1), timed(2)) for _ in range(ROUNDS)]
    (one, shared), (two, _) = (min(times) for times in zip(*rounds, strict=True))
    print(f"{JOBS} jobs: {one:.1f} s with one worker, {two:.1f} s with two")
    print(f"Throughput of two workers over one: {one / two:.2f}")
    print(f"Share of a job in the shared interpreter: {shared / one:.0%}")


if __name__ == "__main__":
    main()
