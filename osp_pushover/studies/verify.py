"""Time histories under scaled records: the pushover's error, and a second verdict."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from osp_pushover.assessment.history_verdict import HistoryVerdict, judge_history
from osp_pushover.assessment.record_set import critical_checks, judge_records
from osp_pushover.building.schema.building import Building
from osp_pushover.building.standard_choices import standard_of
from osp_pushover.codes.standards import STANDARDS
from osp_pushover.codes.values import note_on, value_of
from osp_pushover.engine.analyses.history import run_histories
from osp_pushover.engine.worker.supervisor import Progress, run_jobs
from osp_pushover.hazard.records.record import Record
from osp_pushover.hazard.records.scaling import LARGEST_USUAL_FACTOR, period_range, scaled_to
from osp_pushover.hazard.records.trimming import trimmed
from osp_pushover.hazard.spectra.spectrum import Spectrum
from osp_pushover.notes import Note, merged
from osp_pushover.results.assessment import AssessmentResult
from osp_pushover.results.dynamics.response import AXES, Response
from osp_pushover.results.verification import AxisVerification, Peaks, Verification
from osp_pushover.studies import ground_motions
from osp_pushover.studies.assess import assess
from osp_pushover.studies.history_setup import (
    integration_for,
    modes_for,
    movable_axes,
    shaking_of,
)

_TOPIC = "verification"
_SYNTHETIC_RECORDS = 3
_UNSAFE = -0.2


@dataclass(frozen=True)
class _Run:
    """The record of some `number`, times `scale`, with the component that acts along each axis."""

    number: int
    record: Record
    rows: dict[str, int]
    scale: float


def verify(
    building: Building,
    assessment: AssessmentResult | None = None,
    records: Sequence[Record] = (),
    *,
    workers: int | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> AssessmentResult:
    """Return a building's assessment with its `verification`, and the worse of the two verdicts.

    The records are the given ones, or the `history` block's, or synthetic. They shake both axes
    together, at the governing level. `settings` are keys of the block.
    """
    spec = ground_motions.settings_of(building, settings)
    given_scales = [1.0] * len(records) or [own.scale for own in spec.records]
    records = tuple(records) or ground_motions.listed_records(spec)
    assessment = assessment or assess(building, workers=workers, progress=progress)
    if assessment.modal is None:
        note = Note(_TOPIC, "No time history was run: the building does not stand.", "warning")
        return replace(assessment, notes=merged([note], assessment.notes))
    level, structure = assessment.governing_level, assessment.structure
    pushed = sorted({assessment.push_of(case).direction[1] for case in level.cases})
    shaken = movable_axes(structure).replace("z", "")
    modal = modes_for(structure, shaken)
    integration, choices = integration_for(modal, shaken, spec, peaks_only=spec.trim)
    synthetic = not records
    if synthetic:
        count = spec.synthetic.count or _SYNTHETIC_RECORDS
        records = ground_motions.synthetic_records(spec, level.spectrum, count, len(shaken))
    periods = {axis: float(modal.periods[modal.dominant_mode(AXES.index(axis))]) for axis in shaken}
    runs = [
        run if synthetic else _fitted(run, level.spectrum, periods)
        for number, record in enumerate(records)
        for run in _runs_of(number, record, shaken, pushed)
    ]
    if spec.trim and not synthetic:
        shorter = run_jobs(trimmed, [(run.record, integration.period) for run in runs], workers)
        runs = [replace(run, record=record) for run, record in zip(runs, shorter, strict=True)]
    shakings = [shaking_of(run.record, run.rows, integration) for run in runs]
    responses = run_histories(structure, shakings, workers, progress)
    verdicts = [
        judge_history(response, structure, level.criteria, integration.period)
        for response in responses
    ]
    done = list(zip(runs, responses, verdicts, strict=True))
    axes = tuple(
        AxisVerification(
            axis,
            periods[axis],
            tuple(_of_record(*each, axis) for each in done if axis in each[0].rows),
            _of_pushes(assessment, axis),
        )
        for axis in pushed
    )
    rule = (standard_of(building) or STANDARDS["en1998-3"]).records_for_mean
    for_mean = math.ceil(value_of(rule, building.code_values))
    by_record = [[one for run, _, one in done if run.number == n] for n in range(len(records))]
    judged = judge_records(by_record, for_mean, all(one.ended == "finished" for one in responses))
    verification = Verification(level.name, axes, *judged, critical_checks(by_record, judged.rule))
    notes = merged(
        (note for one in axes for note in _findings(one, assessment)),
        _record_warnings(runs, given_scales, shaken),
        assessment.notes,
        [_set_note(len(records), for_mean, assessment), note_on(rule, building.code_values)],
        choices,
        *(run.record.notes for run in runs),
        ground_motions.reach_warnings(spec, [integration.period]) if synthetic else (),
    )
    return replace(assessment, verification=verification, notes=notes)


def _runs_of(number: int, record: Record, shaken: str, pushed: Sequence[str]) -> Iterator[_Run]:
    """Yield one run along both axes, or for a single component, one along each pushed axis."""
    moving = [row for row, peak in enumerate(record.pga[:2]) if peak] or [0]
    if len(moving) == len(shaken) == 2:
        yield _Run(number, record, {"x": 0, "y": 1}, 1.0)
        return
    row = moving[0]
    name = f"{record.name}, {record.components[row]}" if len(moving) > 1 else record.name
    alone = Record(name, record.time_step, record.accelerations[row], notes=record.notes)
    for axis in pushed:
        yield _Run(number, alone, {axis: 0}, 1.0)


def _fitted(run: _Run, spectrum: Spectrum, periods: dict[str, float]) -> _Run:
    """Return a run with one factor on its components, fitted round the longest first period."""
    scaled = scaled_to(run.record, spectrum, period_range(max(periods[a] for a in run.rows)))
    return replace(run, record=scaled, scale=float(scaled.pga[0] / run.record.pga[0]))


def _of_record(run: _Run, response: Response, verdict: HistoryVerdict, axis: str) -> Peaks:
    along, name = AXES.index(axis), run.record.name
    return Peaks(
        f"{name}, {run.record.components[along]}" if len(run.rows) > 1 else name,
        float(response.peak_roof_displacement[along]),
        float(response.peak_base_shear[along]),
        response.peak_drifts[:, along],
        verdict.passes,
        response.ended,
        run.scale,
    )


def _record_warnings(
    runs: Sequence[_Run], given_scales: Sequence[float], shaken: str
) -> Iterator[Note]:
    for run in runs:
        if len(run.rows) < len(shaken):
            text = (
                f"{run.record.name} has one horizontal component, so it shakes one axis at a time, "
                "which asks too little of corner columns and of twist. Give both components."
            )
            yield Note(_TOPIC, text, "warning")
        # The fit warns of its own factor, but does not see one that the file put on before it.
        whole = run.scale * given_scales[run.number] if given_scales else run.scale
        if whole > LARGEST_USUAL_FACTOR >= run.scale:
            text = (
                f"{run.record.name} is multiplied by {whole:.3g} in all, and may not suit the site."
            )
            yield Note("records", text, "warning")


def _set_note(count: int, for_mean: int, assessment: AssessmentResult) -> Note:
    text = f"The verdict is the worse of the pushover's and that of {count} record(s)"
    if len(assessment.levels) > 1:
        text += f', which were run at the "{assessment.governing.level}" level alone'
    text += (
        f". The worst record counts, or from {for_mean} on, their mean (history.synthetic.count)."
    )
    return Note(_TOPIC, text)


def _of_pushes(assessment: AssessmentResult, axis: str) -> tuple[Peaks, ...]:
    """Return each push's state at its point, with the largest base shear on the way there."""
    pushes = []
    for case in assessment.cases:
        point, curve = case.performance_point, case.curve
        if (
            assessment.push_of(case).direction[1] == axis
            and point
            and case.storey_drifts is not None
        ):
            before = curve.base_shear[curve.roof_displacement <= point.roof_displacement]
            shear = float(before.max(initial=point.base_shear))
            pushes.append(
                Peaks(case.name, point.roof_displacement, shear, case.storey_drifts, case.passes)
            )
    return tuple(pushes)


def _findings(checked: AxisVerification, assessment: AssessmentResult) -> Iterator[Note]:
    def warning(text: str) -> Note:
        return Note(_TOPIC, f"Along {checked.axis}, {text}.", "warning")

    count, ends = len(checked.records), [record.ended for record in checked.records]
    if collapses := ends.count("collapse"):
        yield warning(f"the building collapses under {collapses} of {count} record(s)")
    if stalls := count - collapses - ends.count("finished"):
        yield warning(f"{stalls} of {count} time histories stopped short, which is not a collapse")
    cases = [c for c in assessment.cases if assessment.push_of(c).direction[1] == checked.axis]
    if checked.pushes and (short := [c.name for c in cases if c.performance_point is None]):
        yield warning(
            f"the pushover's error leaves out {', '.join(short)}, which may be the worst: the "
            "curve ends before the demand"
        )
    failures = sum(record.passes is False for record in checked.records)
    if failures and all(case.passes for case in cases):
        yield warning(
            f"the pushover passes, but {failures} of {count} record(s) break the criteria"
        )
    for quantity, words in (("max_drift", "largest storey drift"), ("base_shear", "base shear")):
        if (error := checked.error(quantity)) is not None and error < _UNSAFE:
            yield warning(f"the pushover's {words} is {-error:.0%} below the records' mean")
