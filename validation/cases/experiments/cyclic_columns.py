"""The work done on columns of the PEER database, each followed through its own measured reversals.

A test is followed up to three quarters of its measured drift capacity, with default settings and
then with `columns: hinge`, whose loops are those of beams too. `validation/cyclic_tests.py` has the
rules for leaving a test out, which were settled before any was run. The work is the integral of the
force along the displacement.

The shapes of the loops were chosen on these tests. The rows "programme left out" scale each
programme's work by the factor that the others ask for in its failure mode; the shapes themselves
are not chosen again.

**The median is near 1, but a single column may be out by a factor of two.** The model dissipates
nothing before it yields, so tests that stayed near yield come out low. Its bars have no Bauschinger
effect, so loops at a large ductility are too full. Where it loses its strength before the specimen
did, it does no more work. The last figure has the columns at the 5th, 25th, 40th, 60th, 75th and
95th percentiles of computed over measured work, which their titles give.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from osp_pushover.engine.worker.supervisor import run_job
from osp_pushover.results.cyclic import CyclicResult
from validation import programmes, scatter
from validation.check import Check
from validation.cyclic_tests import CyclicTest, cyclic_tests, followed
from validation.tested_columns import tested_columns

GROUP = "Experiments"
TITLE = "Columns under cycles"
QUICK = False
FITTED = "the shapes of the loops, and the rotation capacity"
_SOURCE = "PEER"
_AIM = (0.8, 1.2)
_MODELS: dict[str, dict[str, str]] = {"Fibres": {}, "Lumped hinges": {"columns": "hinge"}}
_MODES = ("flexure", "flexure-shear", "shear")
_DUCTILE_DRIFT = 0.02
"""About twice the drift at which these columns yield."""
_DRAWN = (5, 25, 40, 60, 75, 95)
"""The percentiles of the error in work whose loops are drawn."""


def checks(data: Path | None, figures: Path | None) -> Iterator[Check]:
    """Yield the statistics of the work done, for each model of a column."""
    if data is None:
        return
    tests, panels = list(cyclic_tests(tested_columns(data))), {}
    for name, choices in _MODELS.items():
        results = run_job(followed, tests, choices)
        pairs = [(t.curve.work, r.curve.work) for t, r in zip(tests, results, strict=True)]
        yield from scatter.statistics(f"{name}, work", _SOURCE, pairs, _AIM)
        stopped = sum(result.ended != "target" for result in results)
        yield Check(f"{name}: tests that end before their last peak", "none", 0, stopped, 0)
        modes = [test.column.mode for test in tests]
        left_out = programmes.left_out(pairs, [test.column.programme for test in tests], modes)
        yield from scatter.statistics(f"{name}, work, programme left out", _SOURCE, left_out)
        by_mode = {mode: _where(pairs, [own == mode for own in modes]) for mode in _MODES}
        far = [_largest_drift(test) > _DUCTILE_DRIFT for test in tests]
        by_drift = {
            f"up to {100 * _DUCTILE_DRIFT:g} % drift": _where(pairs, [not own for own in far]),
            f"beyond {100 * _DUCTILE_DRIFT:g} % drift": _where(pairs, far),
        }
        for group, own in (by_mode | by_drift).items():
            yield next(scatter.statistics(f"{name}, work, {group}", _SOURCE, own))
        panels[f"{name}: work, kN·m"] = by_mode
        if figures and not choices:
            _save_loops(tests, results, pairs, figures / "cyclic_columns_loops.png")
    if figures:
        scatter.save_scatter(panels, figures / "cyclic_columns.png")


def _where(pairs: scatter.Pairs, wanted: Sequence[bool]) -> scatter.Pairs:
    return [pair for pair, is_wanted in zip(pairs, wanted, strict=True) if is_wanted]


def _largest_drift(test: CyclicTest) -> float:
    return float(np.abs(test.peaks).max() / test.column.building.storeys[0].height)


def _save_loops(
    tests: Sequence[CyclicTest], results: Sequence[CyclicResult], pairs: scatter.Pairs, path: Path
) -> None:
    from osp_pushover.report.pages.cyclic import plot_cyclic
    from osp_pushover.report.plots import style

    ratios = scatter.ratios(pairs)
    axes = style.new_panels(len(_DRAWN) // 2, 2, width=style.WIDTH, height=1.4 * len(_DRAWN))
    for ax, percentile in zip(axes, _DRAWN, strict=True):
        number = ratios.argsort()[percentile * len(ratios) // 100]
        plot_cyclic(results[number], tests[number].curve, ax)
        title = f"{style.label(tests[number].column.name, 36)}: {ratios[number]:.2f}"
        style.titles(ax, "Displacement, mm", "Force, kN", title)
    axes[0].figure.figure.savefig(path, dpi=110)
