"""The sensitivity study: one quick assessment for each end of each uncertain range."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike

from osp_pushover.building.schema.building import Building
from osp_pushover.engine.worker.supervisor import Progress
from osp_pushover.errors import GravityError
from osp_pushover.notes import Note, merged
from osp_pushover.results.assessment import AssessmentResult
from osp_pushover.results.performance import SHORT_TITLES
from osp_pushover.results.sensitivity import Influence, Sensitivity, Variant, range_in_words
from osp_pushover.structure.expand import expand
from osp_pushover.studies.assess import assess, assess_structure
from osp_pushover.studies.jobs.forecast import announce_assessments
from osp_pushover.studies.jobs.job import Job
from osp_pushover.studies.jobs.runner import Runner, refuse_cut_short
from osp_pushover.studies.sensitivity.uncertainties import UNCERTAINTIES, values_to_try

_TOPIC = "sensitivity"


def sensitivity(
    building: Building,
    assessment: AssessmentResult | None = None,
    *,
    store: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> AssessmentResult:
    """Return a building's assessment with its `sensitivity`. The verdict does not change.

    The ranges are those of `assessment.uncertainty`. With a `store` folder, a study that was
    interrupted resumes.
    """
    assessment = assessment or assess(building, workers=workers, quick=True)
    trials = list(values_to_try(expand(building), building.assessment.uncertainty))
    jobs = [
        Job(variant_job, {"building": building, "name": name, "value": value})
        for name, value in trials
    ]
    if not scheduler:
        announce_assessments(building, len(jobs), workers)
    with Runner(store, workers, scheduler, time_limit) as runner:
        outcomes = runner.run(jobs, progress)
    variants: dict[str, list[Variant]] = {}
    for (name, value), outcome in zip(trials, outcomes, strict=True):
        lost = Variant(UNCERTAINTIES[name].label.format(value), None, None, outcome.message)
        variants.setdefault(name, []).append(outcome.value or lost)
    factor = assessment.demand_factor
    influences = [_influence(name, own, factor) for name, own in variants.items()]
    influences.append(_of_methods(assessment))
    influences.sort(key=lambda one: one.low - one.high)
    survey, advice = _advice(influences, factor)
    if assessment.passes is not (factor >= 1):
        advice += " But the verdict rests on more than the pushover's factor: see its reason."
    found = Sensitivity(factor, tuple(influences), survey, advice)
    notes = merged(_warnings(found, assessment), assessment.notes, _range_notes(building))
    return replace(assessment, sensitivity=found, notes=notes)


def variant_job(building: Building, name: str, value: float) -> Variant:
    """Return the quick verdict on a building with one uncertain quantity changed."""
    uncertainty = UNCERTAINTIES[name]
    structure, label = uncertainty.vary(expand(building), value), uncertainty.label.format(value)
    try:
        result = assess_structure(building, structure, workers=1, quick=True)
    except GravityError as error:
        return Variant(label, 0.0, False, str(error))
    refuse_cut_short(result.pushover)
    return Variant(
        label, result.demand_factor, result.passes, result.reason, result.factor_is_lower_bound
    )


def _influence(name: str, variants: Sequence[Variant], factor: float) -> Influence:
    own = UNCERTAINTIES[name]
    key = name.removeprefix("unstated_")
    return Influence(key, own.title, own.survey, tuple(variants), *_span(variants, factor))


def _span(variants: Sequence[Variant], factor: float) -> tuple[float, float]:
    """Return the least and the largest factor. A lower bound tells nothing about the least."""
    known = [
        (v.demand_factor, v.factor_is_lower_bound) for v in variants if v.demand_factor is not None
    ]
    low = min([factor, *(value for value, is_bound in known if not is_bound)])
    return low, max([factor, *(value for value, _ in known)])


def _of_methods(assessment: AssessmentResult) -> Influence:
    is_bound = assessment.factor_is_lower_bound
    variants = tuple(
        Variant(
            SHORT_TITLES[method], factor, factor >= 1 or (None if is_bound else False), "", is_bound
        )
        for method, factor in assessment.method_factors.items()
    )
    return Influence("method", "Method", "", variants, *_span(variants, assessment.demand_factor))


def _advice(influences: Sequence[Influence], factor: float) -> tuple[str, str]:
    """Return the survey that could take the demand factor furthest across 1, and the advice."""
    deciding = [one for one in influences if one.changes_verdict]
    deciding.sort(key=lambda one: one.low if factor >= 1 else -one.high)
    surveys = [one for one in deciding if one.survey]
    sentences = ["No one survey could change the verdict, within these ranges."]
    if surveys:
        first, others = surveys[0], "; ".join(one.survey for one in surveys[1:])
        sentences = [
            f"The one survey most worth making is {first.survey}: with the {first.title.lower()}, "
            f"the demand factor runs from {range_in_words(first.low, first.high)}.",
            *([f"These could change the verdict too: {others}."] if others else []),
        ]
    if rest := [one.name for one in deciding if not one.survey]:
        text = f"The verdict depends on the {' and the '.join(rest)}, which no survey settles."
        sentences.append(text + " Time histories (--verify) test the method." * ("method" in rest))
    return surveys[0].name if surveys else "", " ".join(sentences)


def _warnings(found: Sensitivity, assessment: AssessmentResult) -> Iterator[Note]:
    low, high = found.demand_factor_range
    if assessment.passes and low < 1:
        text = f"Within what is uncertain, the demand factor runs from {range_in_words(low, high)}."
        yield Note(_TOPIC, f"{text} {found.advice}", "warning")
    for one in found.influences:
        for variant in one.variants:
            is_untold = variant.demand_factor is None or (
                variant.factor_is_lower_bound and variant.demand_factor < 1
            )
            if is_untold and variant.reason:
                text = f"{one.title} {variant.label} gave no verdict, so the range may be wider"
                yield Note(_TOPIC, f"{text}: {variant.reason}", "warning")


def _range_notes(building: Building) -> Iterator[Note]:
    yield Note(
        _TOPIC,
        "Each quantity is varied alone, and throughout the building. Two adverse findings together "
        "can give less than the range.",
    )
    text = "Ranges that the file does not give are judgements, not data (assessment.uncertainty)."
    ranges = building.assessment.uncertainty
    if ranges.model_fields_set != set(type(ranges).model_fields):
        yield Note(_TOPIC, text, "default")
