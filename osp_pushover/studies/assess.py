"""The assessment of a building: push it, as far as it takes, and judge it."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from osp_pushover import __version__
from osp_pushover.assessment.cracks import CRACK_NOTE
from osp_pushover.assessment.demand.applicability import applicability_notes, applicability_of
from osp_pushover.assessment.demand.elastic import ElasticDemand
from osp_pushover.assessment.demand.extended_n2 import ExtendedN2
from osp_pushover.assessment.demand.method_choice import TELLING_DRIFT, method_for
from osp_pushover.assessment.departures import applied_standard
from osp_pushover.assessment.hazard_levels import Level, check_secondary, levels_of
from osp_pushover.assessment.hinge_states import with_checked_states
from osp_pushover.assessment.overloaded_members import overload_warnings
from osp_pushover.assessment.performance.cautions import REACH, period_warnings
from osp_pushover.assessment.performance.point import coefficient_notes, method_notes
from osp_pushover.assessment.simulated_bars import bars_to_confirm
from osp_pushover.assessment.verdict import judge
from osp_pushover.building.fingerprint import input_hash
from osp_pushover.building.schema.assessment import AssessmentSpec
from osp_pushover.building.schema.building import Building
from osp_pushover.checks.layout import Layout
from osp_pushover.checks.notes import check_notes
from osp_pushover.engine.api import run_modal, run_pushes
from osp_pushover.engine.worker.pool import core_count, start_workers
from osp_pushover.engine.worker.supervisor import Progress
from osp_pushover.errors import GravityError, InputError
from osp_pushover.notes import Note, merged
from osp_pushover.results.assessment import AssessmentResult, CaseAssessment, LevelAssessment
from osp_pushover.results.modal import ModalResult
from osp_pushover.results.performance import METHOD_TITLES
from osp_pushover.results.pushover import PushoverCase, PushoverResult
from osp_pushover.structure.expand import expand
from osp_pushover.structure.model import DemandStop, Push, Structure
from osp_pushover.structure.pushover_cases import push_notes, pushes_of
from osp_pushover.studies.analyses import model_notes
from osp_pushover.studies.gravity_failure import collapsed_spans
from osp_pushover.studies.higher_modes import first_mode_warnings, multimodal_pushes
from osp_pushover.studies.own_axes import along_own_axes
from osp_pushover.studies.quick_checks import with_quick_checks
from osp_pushover.studies.reverse_pushover import with_reverse_pushes
from osp_pushover.studies.separate_blocks import worst_block

# A default target is doubled at most this often.
_EXTENSIONS = 2
_LARGE_MODEL = 1000
"""With more members, a case that converges badly well past its demand is soon given up."""
_STOP_PERIODS = (0.02, 10.0, 60)
"""The first and last periods, and their number, at which a push's `demand_stop` is tabulated."""
_MODES: deque[ModalResult] = deque(maxlen=4)


def assess(
    building: Building,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
    quick: bool = False,
    only: Sequence[int] | None = None,
) -> AssessmentResult:
    """Return whether a building meets its criteria at each hazard level, and why.

    `workers` pushes run at a time, and `progress` is called with the share of the work done.
    `quick` gives the same verdict and demand factor with less work: it stops each push at the
    drift limit, and leaves out the other methods' points, the damage states and the quick checks.
    `only` picks some of the building's pushes, by their places.
    """
    return _assessed(
        building, expand(building), only, workers=workers, progress=progress, quick=quick
    )


def screen(
    building: Building, structure: Structure, only: Sequence[int], enough: float | None
) -> AssessmentResult:
    """Return a quick assessment of some pushes, each stopped soon after `enough` times its demand.

    A demand factor above `enough` is then only a lower bound.
    """
    return _assessed(building, structure, only, workers=1, quick=True, enough=enough)


def _assessed(
    building: Building, structure: Structure, only: Sequence[int] | None, **options: Any
) -> AssessmentResult:
    try:
        result = assess_structure(building, structure, only=only, **options)
    except GravityError as error:
        if (failed := collapsed_spans(building, structure, error, only)) is None:
            raise
        result = failed
    return replace(result, input_hash=input_hash(building), version=__version__)


def assess_structure(
    building: Building,
    structure: Structure,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
    quick: bool = False,
    only: Sequence[int] | None = None,
    enough: float | None = None,
) -> AssessmentResult:
    """Return what `assess` does, for a structure that may differ from the building's own."""
    check_secondary(building.assessment, structure)
    one = partial(
        _assess_block, workers=workers, progress=progress, quick=quick, only=only, enough=enough
    )
    return worst_block(building, structure, partial(along_own_axes, one))


def _assess_block(
    building: Building,
    structure: Structure,
    workers: int | None,
    progress: Progress | None,
    quick: bool,
    only: Sequence[int] | None,
    enough: float | None,
) -> AssessmentResult:
    spec, levels = building.assessment, levels_of(building)
    pushes, pattern_notes = multimodal_pushes(building, structure, pushes_of(building, structure))
    pushes = _stopped(pushes, levels if quick and not spec.reverse else (), spec)
    if enough and not spec.reverse:
        pushes = tuple(replace(push, demand_stop=_demand_stop(levels, enough)) for push in pushes)
    if len(structure.members) > _LARGE_MODEL:
        pushes = tuple(replace(push, far_enough=_demand_stop(levels, REACH)) for push in pushes)
    every_push = pushes
    may_extend = _has_default_target(building, structure)
    if only is not None:
        pushes, may_extend = tuple(pushes[n] for n in only), [may_extend[n] for n in only]
    start_workers(min(workers or core_count(), len(pushes)))
    modal = run_modal(structure) if only is None else _recent_modes(structure)
    study = _Study(modal, spec, levels, quick, workers, progress, is_screening=bool(enough))
    result, pushes = study.run(pushes, may_extend)
    if spec.reverse:
        result = with_reverse_pushes(result, pushes, study.judge, progress)
    if not quick:
        result = with_quick_checks(result, modal, spec)
    applicability = applicability_of(result, spec)
    notes = merged(
        bars_to_confirm(building, structure, result.checks),
        overload_warnings(structure, [case for one in result.levels for case in one.cases]),
        applicability_notes(applicability, result, spec.correction),
        _case_notes(result),
        _modal_warnings(modal, levels, pushes),
        _method_notes(spec, levels, quick),
        [_correction_note(spec)] if structure.floors else (),
        *(level.notes for level in levels),
        check_notes(structure, result.checks),
        push_notes(building, structure),
        pattern_notes,
        result.notes,
        [CRACK_NOTE] if any(c.cracks for level in result.levels for c in level.cases) else (),
        result.pushover.notes,
    )
    standard = applied_standard(building, structure, levels, every_push, result.checks)
    return replace(result, notes=notes, applicability=applicability, standard=standard)


@dataclass(frozen=True)
class _Study:
    """What stays the same while a building is pushed, judged and pushed again."""

    modal: ModalResult
    spec: AssessmentSpec
    levels: Sequence[Level]
    quick: bool
    workers: int | None
    progress: Progress | None
    is_screening: bool

    def run(
        self, pushes: Sequence[Push], may_extend: Sequence[bool]
    ) -> tuple[AssessmentResult, tuple[Push, ...]]:
        """Push and judge, and push again to twice the target wherever that was too short.

        The pushes are returned as they were last run.
        """
        structure, pushes = self.modal.structure, list(pushes)
        cases: dict[int, PushoverCase] = {}
        notes: dict[int, Note] = {}
        due, layout = list(range(len(pushes))), Layout(structure)
        for extension in range(_EXTENSIONS + 1):
            for n in due if extension else ():
                # The step stays the same, so the longer curve passes through the shorter one.
                pushes[n] = replace(
                    pushes[n], target=2 * pushes[n].target, steps=2 * pushes[n].steps
                )
                text = f"{cases[n].name}: the default target was too short, and was raised to "
                notes[n] = Note("pushover", f"{text}{pushes[n].target:.3g} m.", "default")
            some = [pushes[n] for n in due]
            done = run_pushes(structure, some, self.workers, self.progress, self.modal)
            cases.update(zip(due, (with_checked_states(x, layout) for x in done), strict=True))
            pushover = PushoverResult(structure, tuple(cases.values()))
            judged = tuple(self.judge(pushover, pushes, n) for n in range(len(self.levels)))
            due = [
                n
                for n in due
                if may_extend[n]
                and cases[n].ended == "target"
                and any(self._is_short(level.cases[n]) for level in judged)
            ]
            if not due:
                break
        pushover = replace(pushover, notes=model_notes(structure))
        result = AssessmentResult(pushover, judged, self.modal, notes=tuple(notes.values()))
        return result, tuple(pushes)

    def judge(
        self, pushover: PushoverResult, pushes: Sequence[Push], number: int
    ) -> LevelAssessment:
        """Return the verdict on some pushes at the level of some index."""
        level = self.levels[number]
        elastic = ElasticDemand(self.modal, level.spectrum)
        both_directions = self.spec.standard is not None
        return judge(
            pushover,
            level.spectrum,
            level.criteria,
            self.spec,
            name=level.name,
            strength_losses=[push.strength_loss for push in pushes],
            quick=self.quick,
            keeps_findings=self.is_screening,
            correction=ExtendedN2(elastic, both_directions) if self.spec.correction else None,
        )

    def _is_short(self, case: CaseAssessment) -> bool:
        """Return whether a longer curve would tell more."""
        if self.quick and not self.spec.reverse:
            return case.factor_is_lower_bound
        point, end = case.performance_point, case.curve.roof_displacement[-1]
        return case.factor_is_lower_bound or point is None or end < REACH * point.roof_displacement


def _recent_modes(structure: Structure) -> ModalResult:
    """Return the modes of a structure whose pushes are assessed one by one, found only once."""
    modal = next((one for one in tuple(_MODES) if one.structure == structure), None)
    if modal is None:
        _MODES.append(modal := run_modal(structure))
    return modal


def _demand_stop(levels: Sequence[Level], factor: float) -> DemandStop:
    """Return the envelope of the levels' spectra, times a factor."""
    periods = np.geomspace(*_STOP_PERIODS)
    envelope = factor * np.max([level.spectrum.sa(periods) for level in levels], axis=0)
    corner = max(level.spectrum.corner_period for level in levels)
    return DemandStop(tuple(periods.tolist()), tuple(envelope.tolist()), corner)


def _stopped(
    pushes: tuple[Push, ...], stop_at: Sequence[Level], spec: AssessmentSpec
) -> tuple[Push, ...]:
    """Return horizontal pushes, stopped at the largest drift limit of the levels `stop_at`.

    They go further where ATC-40's type is still to be read from them.
    """
    if vertical := next((push for push in pushes if push.direction.endswith("z")), None):
        problem = f"an assessment needs horizontal pushes, not {vertical.direction}"
        raise InputError(problem, place="pushover")
    limits = [level.criteria.drift_limit or 0.0 for level in stop_at]
    if not limits or not all(limits):
        return pushes
    stop = max(*limits, 0.0 if "behaviour" in spec.model_fields_set else TELLING_DRIFT)
    return tuple(replace(push, drift_stop=min(push.drift_stop or stop, stop)) for push in pushes)


def _has_default_target(building: Building, structure: Structure) -> list[bool]:
    """Return, for each push, whether the user left its target to the program."""
    block, own = building.pushover, pushes_of(building, structure)
    if block.target_drift or block.target_displacement:
        return [False] * len(own)
    # The pushes that follow the block's own target are those that move when it is set.
    moved = block.model_copy(update={"target_displacement": min(p.target for p in own) / 2})
    other = pushes_of(building.model_copy(update={"pushover": moved}), structure)
    return [push.target != changed.target for push, changed in zip(own, other, strict=True)]


def _case_notes(result: AssessmentResult) -> Iterator[Note]:
    """Yield the cases' notes, each once, after the names of the cases that have it."""
    names: dict[Note, list[str]] = {}
    for level in result.levels:
        for case in level.cases:
            name = f"{case.name} ({level.name})" if len(result.levels) > 1 else case.name
            for note in case.notes:
                names.setdefault(note, []).append(name)
    for note, cases in names.items():
        yield replace(note, text=f"{', '.join(cases)}: {note.text}")


def _modal_warnings(
    modal: ModalResult, levels: Sequence[Level], pushes: Sequence[Push]
) -> tuple[Note, ...]:
    axes = sorted({"xy".index(push.direction[1]) for push in pushes})
    periods = [float(modal.periods[modal.dominant_mode(axis)]) for axis in axes]
    return merged(
        *(period_warnings(period, modal.structure.height) for period in periods),
        *(first_mode_warnings(modal, level.spectrum) for level in levels),
    )


def _correction_note(spec: AssessmentSpec) -> Note:
    if not spec.correction:
        text = "Drifts and member demands are the pushover's own (assessment.correction)."
        return Note("assessment", text, "given")
    text = (
        "Drifts and member demands are corrected for torsion and higher modes by the extended N2 "
        "method (assessment.correction). Moments stop at the members' strengths, so the shear that "
        "higher modes put on a wall after it yields is not covered."
    )
    return Note("assessment", text, "given" if "correction" in spec.model_fields_set else "default")


def _method_notes(spec: AssessmentSpec, levels: Sequence[Level], quick: bool) -> tuple[Note, ...]:
    given = spec.model_fields_set
    notes = []
    for level in levels:
        text = f"The verdict is by {METHOD_TITLES[method_for(spec, level.spectrum)]}"
        if "method" in given or spec.standard:
            notes.append(Note("assessment", f"{text}.", "given"))
        else:
            text += ", which goes with the hazard's code (assessment.method)."
            notes.append(Note("assessment", text, "default"))
        if "behaviour" in given:
            notes += method_notes(level.spectrum, spec.behaviour, spec.site_class, spec.cm)
        else:
            notes += coefficient_notes(level.spectrum, spec.site_class, spec.cm)
    if quick:
        text = "This is a quick assessment: each push stops at the drift limit."
        return (*notes, Note("assessment", text, "given"))
    text = (
        f"Hazus damage is for its {spec.hazus_code_level} code level, with the drift thresholds "
        "applied to this building's height. Set it with assessment.hazus_code_level."
    )
    return (*notes, Note("damage", text, "given" if "hazus_code_level" in given else "default"))
