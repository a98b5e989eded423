"""The last word on a plan: a fresh, full assessment of its file, and if asked, time histories."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from osp_pushover.building.schema.building import Building
from osp_pushover.building.writing import building_data
from osp_pushover.checks.layout import Layout
from osp_pushover.hazard.records.record import Record
from osp_pushover.results.assessment import AssessmentResult
from osp_pushover.results.studies.retrofit import CaseOutline
from osp_pushover.retrofits.case_outline import failures_of, outlines_of
from osp_pushover.retrofits.measures.strengthening import TOPIC
from osp_pushover.retrofits.search.trials import Trial
from osp_pushover.studies.assess import assess
from osp_pushover.studies.verify import verify

_NEAR_MISS = 0.9
"""The reserve that stands for a failure in time histories, which give no demand factor."""


def finished(trial: Trial, passes: bool = True) -> Building:
    """Return a building as its file will be read: of the `retrofit` block, only the rates stay."""
    data = building_data(trial.building)
    data["name"] += ", retrofitted" if trial.works else ""
    notes = [{"topic": TOPIC, "text": f"{work.description}."} for work in trial.works]
    if not passes:
        text = "This is the best that a search for a retrofit found, and it did not pass."
        notes.append({"topic": TOPIC, "text": text, "standing": "warning"})
    data |= {"notes": [*notes, *data.get("notes", ())]} if notes else {}
    rates = data.pop("retrofit", {}).get("rates")
    return Building.from_data(data | ({"retrofit": {"rates": rates}} if rates else {}))


@dataclass(frozen=True)
class Confirmation:
    """How a plan is confirmed. With `records` of None, no time history is run."""

    margin: float | None
    records: Sequence[Record] | None
    workers: int | None

    def of(self, trial: Trial) -> AssessmentResult:
        """Return a trial's assessment. If that overturns a pass, the trial gets its rejections."""
        building = finished(trial)
        after = assess(building, workers=self.workers)
        if trial.verdict != "passes":
            return after
        outlines = outlines_of(after, self.margin)
        trial.rejections = [
            replace(case, reason=f"In the full assessment: {case.reason}")
            for case in outlines
            if not case.meets
        ]
        if self.records is not None and not trial.rejections:
            after = verify(building, after, self.records, workers=self.workers)
            trial.rejections = list(_shaken(after, outlines))
        return after


def _shaken(after: AssessmentResult, outlines: Sequence[CaseOutline]) -> Iterator[CaseOutline]:
    """Yield a failure in time histories as one push along each axis, which the search can mend."""
    shaken = after.verification
    if shaken is None or shaken.passes is not False:
        return
    used = tuple(failures_of(shaken.checks, Layout(after.structure)))
    exceeded = {one.mode for one in used if one.ratio > 1}
    for along in shaken.axes:
        yield replace(
            next(case for case in outlines if case.axis == along.axis),
            name="time histories",
            passes=False,
            meets=False,
            reserve=_NEAR_MISS,
            reason=shaken.reason,
            utilisation=used,
            sways=not exceeded or "drift" in exceeded or not along.is_whole,
            storey=int(along.mean_drifts.argmax()) + 1,
            storey_drifts=along.mean_drifts,
        )
