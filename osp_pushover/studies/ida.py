"""Incremental dynamic analysis: each record is scaled up until the building collapses."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from os import PathLike
from typing import Any

import numpy as np

from osp_pushover.assessment.fragility import capacity_of, fragility_of, percentile_curves
from osp_pushover.assessment.hazard_levels import check_secondary, criteria_of
from osp_pushover.assessment.history_verdict import breaches_of
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.history import MOST_RECORDS
from osp_pushover.engine.analyses.history import Shaking, run_histories
from osp_pushover.engine.duration import announce_histories
from osp_pushover.engine.worker.supervisor import Progress
from osp_pushover.errors import EngineTimeoutError, GravityError, InputError
from osp_pushover.hazard.records.record import Record
from osp_pushover.hazard.records.scaling import horizontal_psa
from osp_pushover.notes import Note, merged
from osp_pushover.results.assessment import Criteria
from osp_pushover.results.dynamics.ida import LIMIT_STATES, Fragility, IdaResult, IdaRun
from osp_pushover.structure.expand import expand
from osp_pushover.structure.model import Structure
from osp_pushover.studies import ground_motions
from osp_pushover.studies.history import history_model_notes
from osp_pushover.studies.history_setup import (
    integration_for,
    modes_for,
    movable_axes,
    placed,
    shaking_of,
)
from osp_pushover.studies.ida_start import first_intensity, oscillators_of
from osp_pushover.studies.jobs.job import Job
from osp_pushover.studies.jobs.runner import Outcome, Runner

_TOPIC = "IDA"
_SYNTHETIC_RECORDS = 7
_FIRST_SA = 0.2
"""Where the search starts, in g, if there is neither a guess from a pushover nor a hazard."""
_GROWTH = 2.0
_RESOLUTION = 1.1
"""The ratio of a bracket's ends at which it is narrow enough."""
_MOST_RUNS = 100


def ida(
    building: Building,
    records: Sequence[Record] = (),
    *,
    runs: int = 10,
    intensities: Sequence[float] = (),
    largest: float = 10.0,
    level: str | None = None,
    store: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> IdaResult:
    """Trace each record to collapse in at most `runs` runs, and fit fragility curves.

    Intensities are Sa(T1, 5 %) in g, up to `largest`; given `intensities` replace the search. The
    records are the given ones, or the `history` block's, or synthetic, and `settings` are keys of
    that block. `store`, `workers`, `scheduler` and `time_limit` are the `Runner`'s.
    """
    _check(records, runs, intensities, largest)
    spec, hazard = (
        ground_motions.settings_of(building, settings),
        ground_motions.level_named(building, level),
    )
    structure = expand(building)
    check_secondary(building.assessment, structure)
    criteria, stated = (
        (hazard.criteria, hazard.notes) if hazard else criteria_of(building.assessment)
    )
    records = tuple(records) or ground_motions.listed_records(spec)
    synthetic = not records
    if synthetic:
        count, spectrum = (
            spec.synthetic.count or _SYNTHETIC_RECORDS,
            hazard.spectrum if hazard else None,
        )
        components = ground_motions.synthetic_components(spec, movable_axes(structure))
        records = ground_motions.synthetic_records(spec, spectrum, count, components)
    placings = [placed(record, structure, spec.along) for record in records]
    axes = sorted({axis for rows, _ in placings for axis in rows})
    modal = modes_for(structure, axes)
    integration, choices = integration_for(modal, axes, spec)
    traces = [
        _Trace(name, shaking_of(record, rows, integration), [])
        for name, record, (rows, _) in zip(_names(records), records, placings, strict=True)
    ]
    design = float(hazard.spectrum.sa(integration.period)) if hazard else None
    with Runner(store, workers, scheduler, time_limit) as runner:
        oscillators = () if intensities else oscillators_of(modal, axes, workers)
        searches = []
        for trace in traces:
            guess = first_intensity(oscillators, trace.shaking, trace.own_intensity)
            first = min(guess or design or _FIRST_SA, largest)
            searches.append(_Search(first, largest, runs, tuple(sorted({*intensities}))))
        _trace(runner, traces, searches, modal.structure, criteria, progress)
    result = _summary(structure.name, integration.period, design, traces)
    notes = merged(
        _findings(result, len(records), synthetic),
        ground_motions.reach_warnings(spec, [integration.period]) if synthetic else (),
        *(merged(own, record.notes) for record, (_, own) in zip(records, placings, strict=True)),
        choices,
        stated,
        history_model_notes(modal.structure),
    )
    return replace(result, notes=notes)


def ida_job(structure: Structure, shaking: Shaking, scale: float, criteria: Criteria) -> IdaRun:
    """Run one record at one scale. The caller fills in the record's name and intensity."""
    (run,) = run_histories(structure, [replace(shaking, ground=scale * shaking.ground)], 1)
    if run.ended == "time_limit":
        raise EngineTimeoutError(run.message)
    period = shaking.integration.period
    at_cp = replace(criteria, drift_limit=None, acceptance="CP")
    passed = {
        "criteria": bool(breaches_of(run, structure, criteria, period)),
        "CP": bool(breaches_of(run, structure, at_cp, period)),
        "collapse": run.ended == "collapse",
    }
    return IdaRun(
        record="",
        sa=0.0,
        scale=scale,
        ended=run.ended,
        exceeded=tuple(state for state in LIMIT_STATES if passed[state]),
        max_drift=run.max_drift,
        residual_drift=run.max_residual_drift,
        roof_displacement=float(run.peak_roof_displacement.max()),
        base_shear=float(run.peak_base_shear[:2].max()),
        floor_acceleration=run.max_floor_acceleration,
        message=run.message,
    )


@dataclass(frozen=True)
class _Trace:
    """One record, and its runs so far."""

    name: str
    shaking: Shaking
    runs: list[IdaRun]

    @cached_property
    def own_intensity(self) -> float:
        """The unscaled record's intensity, g."""
        record = Record(self.name, self.shaking.time_step, self.shaking.ground)
        return float(horizontal_psa(record, [self.shaking.integration.period])[0])


@dataclass(frozen=True)
class _Search:
    """Hunting up to a collapse, then halving the brackets (after Vamvatsikos and Cornell, 2004)."""

    first: float
    largest: float
    most_runs: int
    given: tuple[float, ...]

    def next(self, runs: Sequence[IdaRun]) -> tuple[float, ...]:
        """Return the intensities that one record is to be run at next."""
        if not runs:
            return self.given or (self.first,)
        if self.given or len(runs) >= self.most_runs:
            return ()
        highest = max(run.sa for run in runs)
        if not any(run.ended == "collapse" for run in runs) and highest < self.largest:
            return (min(_GROWTH * highest, self.largest),)
        gaps = {state: self._widest_gap(runs, state) for state in LIMIT_STATES}
        ratio, middle = (
            gaps["collapse"] if gaps["collapse"][0] > _RESOLUTION else max(gaps.values())
        )
        return (float(f"{middle:.4g}"),) if ratio > _RESOLUTION else ()

    def _widest_gap(self, runs: Sequence[IdaRun], state: str) -> tuple[float, float]:
        """Return the ratio and the middle of the widest untried stretch in a capacity's bracket."""
        capacity = capacity_of(runs, state)
        if math.isinf(capacity.upper) and not capacity.stalled:
            return 1.0, 0.0
        top = capacity.stalled if math.isinf(capacity.upper) else capacity.upper
        tried = sorted(run.sa for run in runs if capacity.lower <= run.sa <= (top or 0.0))
        if not capacity.lower:
            return math.inf, tried[0] / _GROWTH
        return max((high / low, math.sqrt(low * high)) for low, high in pairwise(tried))


def _trace(
    runner: Runner,
    traces: Sequence[_Trace],
    searches: Sequence[_Search],
    structure: Structure,
    criteria: Criteria,
    progress: Progress | None,
) -> None:
    """Run rounds, each of which takes every unfinished record one intensity further."""
    rounds, number = 1 if searches[0].given else searches[0].most_runs, 0
    pairs = list(zip(traces, searches, strict=True))

    def advance(share: float) -> None:
        if progress:
            progress((number + share) / rounds)

    runs = len(searches[0].given) or rounds
    announce_histories(structure, [trace.shaking.steps for trace in traces] * runs, None)
    common = {"structure": structure, "criteria": criteria}
    while due := [(trace, sa) for trace, search in pairs for sa in search.next(trace.runs)]:
        # Rounded, so that a job's key does not hang on the last figure of a spectrum.
        scales = [float(f"{sa / trace.own_intensity:.7g}") for trace, sa in due]
        jobs = [
            Job(ida_job, common | {"shaking": trace.shaking, "scale": scale})
            for (trace, _), scale in zip(due, scales, strict=True)
        ]
        for (trace, sa), scale, outcome in zip(due, scales, runner.run(jobs, advance), strict=True):
            trace.runs.append(_run_of(outcome, trace.name, sa, scale))
        number += 1
    if progress:
        progress(1.0)


def _run_of(outcome: Outcome[IdaRun], record: str, sa: float, scale: float) -> IdaRun:
    if outcome.status == "gravity":
        raise GravityError(outcome.message)
    if outcome.value is None:
        return IdaRun(record, sa, scale, outcome.status, message=outcome.message)
    return replace(outcome.value, record=record, sa=sa)


def _summary(name: str, period: float, design: float | None, traces: Sequence[_Trace]) -> IdaResult:
    records = [sorted(trace.runs, key=lambda run: run.sa) for trace in traces]
    runs = tuple(run for own in records for run in own)
    capacities = {state: [capacity_of(own, state) for own in records] for state in LIMIT_STATES}
    furthest = max((run.max_drift or 0.0 for run in runs), default=0.0) or 0.01
    drifts = np.linspace(
        0, min(furthest, traces[0].shaking.integration.collapse_drift or np.inf), 101
    )
    return IdaResult(
        name=name,
        period=period,
        design_sa=design,
        runs=runs,
        capacities=tuple(one for own in capacities.values() for one in own),
        fragilities={state: fragility_of(own) for state, own in capacities.items()},
        drifts=drifts,
        percentiles=percentile_curves(records, drifts),
    )


def _check(records: Sequence[Record], runs: int, given: Sequence[float], largest: float) -> None:
    if not 1 <= runs <= _MOST_RUNS or len(given) > _MOST_RUNS:
        raise InputError(f"a record takes from 1 to {_MOST_RUNS} runs", place="runs")
    for place, values in (("largest", [largest]), ("intensities", given)):
        if not all(0 < value <= 100 for value in values):
            raise InputError("must be above 0 and at most 100, in g", place=place)
    if len(records) > MOST_RECORDS:
        raise InputError(f"{len(records)} records are over the limit of {MOST_RECORDS}")


def _names(records: Sequence[Record]) -> list[str]:
    """Return the records' names, numbered where several have the same."""
    uses = Counter(record.name for record in records)
    return [r.name if uses[r.name] == 1 else f"{r.name} #{n}" for n, r in enumerate(records, 1)]


def _findings(result: IdaResult, count: int, synthetic: bool) -> Iterator[Note]:
    if lost := [run for run in result.runs if run.ended not in ("finished", "collapse")]:
        text = (
            f"{len(lost)} of {len(result.runs)} runs stopped short. None is counted as a collapse, "
            f"or as a survival. The first, {lost[0].record} at {lost[0].sa:.3g} g: "
            f"{lost[0].message.strip().splitlines()[-1]}."
        )
        yield Note(_TOPIC, text, "warning")
    for fit in result.fragilities.values():
        if doubt := _doubt(fit):
            yield Note(_TOPIC, f'Limit state "{fit.limit_state}": {doubt}.', "warning")
    if synthetic:
        text = (
            "Records that all match one spectrum differ less than real ones, so the dispersion is "
            "too small for a risk estimate. Give real records, such as FEMA P695's."
        )
        yield Note(_TOPIC, text, "warning")
    elif count < _SYNTHETIC_RECORDS:
        yield Note(_TOPIC, f"A fit to {count} record(s) is rough; use 20 or more.", "warning")
    yield Note(
        _TOPIC,
        f"The intensity is the 5 % spectral acceleration at {result.period:.3g} s: the geometric "
        "mean of the horizontal components that act. Fragilities hold the variation from record to "
        "record only, with no allowance for the model's own error or for spectral shape.",
    )
    yield Note(
        _TOPIC,
        "Collapse is by sway or sinking. A column that fails in shear keeps its hold on the floors "
        'above, so for a brittle building the limit state "CP" is the safer measure of collapse.',
    )


def _doubt(fit: Fragility) -> str:
    if fit.median is None or fit.dispersion is None:
        return f"there is no curve, since {fit.message}"
    if fit.median_if_stalls_fail and fit.median_if_stalls_fail < 0.95 * fit.median:
        return (
            f"if the runs that stopped short were failures, the median would be "
            f"{fit.median_if_stalls_fail:.3g} g, not {fit.median:.3g} g"
        )
    if 2 * fit.censored > fit.records:
        return f"{fit.censored} of {fit.records} records never reached it, so the median is a guess"
    return ""
