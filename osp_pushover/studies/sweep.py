"""One analysis for every combination of some values of a building file."""

import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any

from osp_pushover.assessment.hazard_levels import levels_of
from osp_pushover.assessment.mechanism import mechanism_of
from osp_pushover.building.editing import with_value
from osp_pushover.building.name_matching import suggestion
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import with_measures
from osp_pushover.engine.worker.supervisor import Progress
from osp_pushover.errors import InputError
from osp_pushover.notes import Note, merged
from osp_pushover.results.studies.sweep import COLUMNS, Analysis, Cell, Row, SweepResult
from osp_pushover.studies.analyses import modal, pushover
from osp_pushover.studies.assess import assess
from osp_pushover.studies.jobs.forecast import announce_assessments
from osp_pushover.studies.jobs.job import Job
from osp_pushover.studies.jobs.runner import Outcome, Runner, refuse_cut_short

MOST_COMBINATIONS = 10_000
_MODES = 6
_NAMED_RUNS = 3

Places = str | tuple[str, ...]


@dataclass(frozen=True)
class _Rows:
    rows: tuple[Row, ...]
    notes: tuple[Note, ...]


def sweep(
    building: Building,
    parameters: Mapping[Any, Iterable[Any]],
    *,
    analysis: Analysis | None = None,
    store: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> SweepResult:
    """Analyse a building with every combination of values, as in `{"sections.C40.b": [0.4, 0.5]}`.

    A key is a place in the building file, or a tuple of places that take the same value. Values
    are read as in the file. `analysis` is "assess", or "pushover" for a building with no hazard,
    unless it is given. With a `store` folder, a sweep that was interrupted resumes.
    """
    values = _values_of(parameters)
    analysis = analysis or _default_analysis(building, values)
    if analysis not in _JOBS:
        raise InputError(
            f'"{analysis}" is not known; {suggestion(analysis, _JOBS)}', place="analysis"
        )
    combinations = list(itertools.product(*values.values()))
    variants = [_variant(building, list(values), chosen, analysis) for chosen in combinations]
    jobs = [Job(_JOBS[analysis], {"building": v}) for v in variants if isinstance(v, Building)]
    if not jobs and isinstance(variants[0], InputError):
        raise variants[0]
    if analysis in ("assess", "pushover") and not scheduler:
        announce_assessments(building, len(jobs), workers)
    with Runner(store, workers, scheduler, time_limit) as runner:
        ran = iter(runner.run(jobs, progress))
    outcomes = [
        next(ran) if isinstance(v, Building) else Outcome("refused", None, str(v), 0.0, False)
        for v in variants
    ]
    if all(outcome.status == "refused" for outcome in outcomes):
        raise InputError(outcomes[0].message)
    names = tuple(" = ".join(places) for places in values)
    settings = [dict(zip(names, map(_cell, chosen), strict=True)) for chosen in combinations]
    rows = [
        row
        for setting, outcome in zip(settings, outcomes, strict=True)
        for row in _rows_of(setting, outcome, analysis)
    ]
    return SweepResult(building.name, analysis, names, tuple(rows), _notes(settings, outcomes))


def _values_of(parameters: Mapping[Places, Iterable[Any]]) -> dict[tuple[str, ...], list[Any]]:
    if not parameters:
        raise InputError("name a place and its values, such as sections.C40.b", place="sweep")
    values = {}
    for key, given in parameters.items():
        places = (key,) if isinstance(key, str) else tuple(key)
        several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
        values[places] = (
            list(itertools.islice(given, MOST_COMBINATIONS + 1)) if several else [given]
        )
        if not values[places]:
            raise InputError("there are no values; give at least one", place=places[0])
    every = [place.strip().lower() for places in values for place in places]
    if twice := next((place for place in every if every.count(place) > 1), None):
        raise InputError("this is varied twice; give all its values at once", place=twice)
    if math.prod(map(len, values.values())) > MOST_COMBINATIONS:
        problem = f"more than {MOST_COMBINATIONS} combinations; give fewer values"
        raise InputError(problem, place="sweep")
    return values


def _default_analysis(building: Building, values: Iterable[tuple[str, ...]]) -> Analysis:
    varied = any(place.lower().startswith("hazard") for places in values for place in places)
    return "assess" if building.hazard or building.hazards or varied else "pushover"


def _variant(
    building: Building, keys: Sequence[tuple[str, ...]], values: Sequence[Any], analysis: Analysis
) -> Building | InputError:
    """Return the building with one combination of values, or why there can be none."""
    try:
        for places, value in zip(keys, values, strict=True):
            for place in places:
                building = with_value(building, place, value)
        if any(place.lower().startswith("retrofit") for places in keys for place in places):
            building = with_measures(building, building.retrofit.measures)
        if analysis == "assess":
            levels_of(building)
    except InputError as error:
        return error
    return building


def _cell(value: Any) -> Cell:
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or isinstance(value, str | int | float):
        return value
    return json.dumps(value, default=str, ensure_ascii=False)


def _rows_of(setting: Row, outcome: Outcome[_Rows], analysis: Analysis) -> Iterator[Row]:
    empty: Row = dict.fromkeys(COLUMNS[analysis])
    for row in outcome.value.rows if outcome.value else (empty,):
        yield {**setting, "status": outcome.status, **row, "message": outcome.message}


def _notes(settings: Sequence[Row], outcomes: Sequence[Outcome[_Rows]]) -> tuple[Note, ...]:
    """Return every run's notes; one that only some runs have says which."""
    runs: dict[Note, list[Row]] = {}
    for setting, outcome in zip(settings, outcomes, strict=True):
        failed = Note("sweep", f"No result ({outcome.status}): {outcome.message}", "warning")
        for note in merged(outcome.value.notes) if outcome.value else (failed,):
            runs.setdefault(note, []).append(setting)
    done = sum(outcome.status == "done" for outcome in outcomes)
    return tuple(
        note
        if len(some) == done and note.topic != "sweep"
        else Note(note.topic, f"At {_in_words(some)}: {note.text}", note.standing)
        for note, some in runs.items()
    )


def _in_words(settings: Sequence[Row]) -> str:
    named = [", ".join(f"{k} = {v}" for k, v in one.items()) for one in settings[:_NAMED_RUNS]]
    more = len(settings) - _NAMED_RUNS
    return "; ".join(named) + (f" and {more} more" if more > 0 else "")


def assess_job(building: Building) -> _Rows:
    """Return a row for each push at each hazard level, with figures at the performance point."""
    result = assess(building, workers=1)
    refuse_cut_short(result.pushover)
    rows = []
    for case in (case for level in result.levels for case in level.cases):
        push, point, modes = result.push_of(case), case.performance_point, result.modal
        cells = (
            case.level,
            case.name,
            case.verdict,
            case.demand_factor,
            case.factor_is_lower_bound,
            modes.periods[modes.dominant_mode("xy".index(push.direction[1]))] if modes else None,
            point.roof_displacement if point else None,
            point.base_shear if point else None,
            case.max_drift,
            case.mechanism.name,
            push.ended,
        )
        rows.append(dict(zip(COLUMNS["assess"], cells, strict=True)))
    return _Rows(tuple(rows), result.notes)


def pushover_job(building: Building) -> _Rows:
    """Return a row for each push."""
    result = pushover(building, workers=1)
    refuse_cut_short(result)
    rows: list[dict[str, Any]] = []
    for push in result.cases:
        at_peak = push.curve.roof_displacement[push.curve.base_shear.argmax()]
        mechanism = mechanism_of(push, result.structure).name
        cells = (push.name, push.peak_base_shear, at_peak, mechanism, push.ended)
        rows.append(dict(zip(COLUMNS["pushover"], cells, strict=True)))
    return _Rows(tuple(rows), result.notes)


def modal_job(building: Building) -> _Rows:
    """Return a row for each of the first modes."""
    result = modal(building)
    rows = [
        dict(zip(COLUMNS["modal"], (n + 1, period, *result.mass_ratios[n, [0, 1, 5]]), strict=True))
        for n, period in enumerate(result.periods[:_MODES])
    ]
    return _Rows(tuple(rows), result.notes)


_JOBS = {"assess": assess_job, "pushover": pushover_job, "modal": modal_job}
