"""From a building that fails to the cheapest retrofit that passes, confirmed afresh."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from typing import Any, Literal

from osp_pushover.assessment.hazard_levels import levels_of
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import Measure
from osp_pushover.building.schema.retrofit import OneOf, RetrofitSpec
from osp_pushover.building.writing import building_data
from osp_pushover.engine.worker.supervisor import Progress
from osp_pushover.errors import AnalysisError, GravityError, InputError
from osp_pushover.hazard.records.record import Record
from osp_pushover.notes import merged
from osp_pushover.results.assessment import AssessmentResult
from osp_pushover.results.studies.bill_of_quantities import Work
from osp_pushover.results.studies.retrofit import Failure, RetrofitResult, Support
from osp_pushover.retrofits.apply import carry_out_listed, inside, on_failures
from osp_pushover.retrofits.case_outline import outline_of
from osp_pushover.retrofits.construction.keep_free import KeptFree
from osp_pushover.retrofits.costs import cost_notes
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.carry_out import added_weight, carry_out
from osp_pushover.retrofits.search.combinations import Space
from osp_pushover.retrofits.search.confirmation import Confirmation, finished
from osp_pushover.retrofits.search.findings import alternatives, choices_of, nearness, search_notes
from osp_pushover.retrofits.search.proposals import Proposals
from osp_pushover.retrofits.search.refinement import Refiner
from osp_pushover.retrofits.search.slots import proposed_slots
from osp_pushover.retrofits.search.strategies import Proposer
from osp_pushover.retrofits.search.trials import Judge, Trial, Trials
from osp_pushover.retrofits.search.wall_and_brace_sites import allowed_spans
from osp_pushover.retrofits.supports import compared, footing_allowance
from osp_pushover.structure.blocks import blocks_of
from osp_pushover.structure.plan_axes import frame_angles
from osp_pushover.structure.pushover_cases import pushes_of
from osp_pushover.studies.assess import assess
from osp_pushover.studies.jobs.runner import Runner, refuse_cut_short

DEFAULT_BUDGET = 30
_LEAST_BUDGET = 12
_CONFIRMATIONS = 5
"""The most plans that are assessed in full, or shaken."""
_FURTHER_TRIALS = 4
"""What is added to the budget after each plan that is not confirmed."""


def retrofit(
    building: Building,
    *,
    budget: int | None = None,
    margin: float | Literal["none"] | None = None,
    verify: bool = False,
    records: Sequence[Record] = (),
    store: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> RetrofitResult:
    """Return the cheapest retrofit found that meets the criteria in every push, or else the best.

    The building's `retrofit` block says what must and may be done; without one, measures are
    proposed from the failures. `budget`, the most combinations to analyse, and `margin` replace
    the block's. With `verify` or `records`, time histories must pass the answer too, or the search
    goes on. With a `store` folder, a search that was interrupted resumes.
    """
    building = _with_keys(building, budget=budget, margin=margin)
    _check(building)
    spec = building.retrofit
    most = DEFAULT_BUDGET if spec.budget is None else spec.budget

    def on_trial(spent: int) -> None:
        if progress:
            progress(min(spent + 2, most + 3) / (most + 4))

    with Runner(store, workers, scheduler, time_limit) as runner:
        judge = Judge(runner, None if spec.margin == "none" else spec.margin)
        as_found = assess(building, workers=workers, quick=True)
        before = _as_found(judge, building, as_found)
        judge = replace(judge, extras=partial(_allowance, before))
        failures = [failure for case in before.cases.values() for failure in case.failures]
        changed, works = carry_out_listed(
            building, spec.measures, failures, ("retrofit", "measures")
        )
        start = _assessed(judge, changed, works) if works else before
        if _needs_nothing(start):
            judge = replace(judge, margin=0.0)
            start.cases = {
                n: replace(case, meets=True, reserve=case.least_factor)
                for n, case in start.cases.items()
            }
        on_trial(0)
        search = _Search(replace(judge, stops_early=True), start, failures, on_trial)
        shaking = records if verify or records else None
        chosen, after = search.confirmed(most, Confirmation(judge.margin, shaking, workers))
    trials = search.trials.by_plan.values()
    result = RetrofitResult(
        building_data(finished(chosen, chosen.verdict == "passes" or bool(after.passes))),
        chosen.works + chosen.extras,
        spec.rates.currency,
        added_weight(building, chosen.building),
        tuple(before.cases[push] for push in sorted(before.cases)),
        after,
        tuple(trial.summary() for trial in dict.fromkeys([before, *trials])),
        search.is_exhausted(),
        as_found=as_found if chosen.works else None,
        margin=judge.margin,
        choices=tuple(choices_of(building, trials, chosen)),
        supports=_with_checks(_supports(before, chosen), after),
    )
    own = search_notes(result, building, trials, chosen, failures)
    prices = cost_notes(result.works, spec.rates)
    return replace(result, notes=merged(own, prices, *(w.notes for w in result.works), after.notes))


def _with_keys(building: Building, **keys: Any) -> Building:
    given = {key: value for key, value in keys.items() if value is not None}
    checked = RetrofitSpec(**given)
    block = building.retrofit.model_copy(update={key: getattr(checked, key) for key in given})
    return building.model_copy(update={"retrofit": block}) if given else building


def _check(building: Building) -> None:
    """Raise the errors of the input that can be seen before any analysis."""
    levels_of(building)
    allowed_spans(building)
    KeptFree(building)
    certain = [m for m in building.retrofit.measures if not getattr(m, "failed", None)]
    if len(certain) == len(building.retrofit.measures):
        changed = carry_out_listed(building, certain, (), ("retrofit", "measures"))[0]
        listed_slots(changed, ())


def _as_found(judge: Judge, building: Building, result: AssessmentResult) -> Trial:
    """Return the trial of a building as it stands, from its assessment if that has all of it."""
    structure = expanded(building)
    if len(blocks_of(structure)) > 1 or frame_angles(structure) != [0.0]:
        return _assessed(judge, building, ())  # the result is of the worst block or axes alone
    refuse_cut_short(result.pushover)
    count = len(pushes_of(building, structure))  # a search has no reverse pushes
    outlines = {n: outline_of(result, n, judge.margin) for n in range(count)}
    return Trial(building, (), count, outlines)


def _assessed(judge: Judge, building: Building, works: tuple[Work, ...]) -> Trial:
    """Return a trial with all its pushes run, or raise the error that stopped one."""
    pushes = pushes_of(building, expanded(building))
    trial = Trial(building, works, len(pushes))
    for sense in "+-":  # a push in the second sense may be known as the mirror image of one
        unrun = [n for n, push in enumerate(pushes) if n not in trial.cases]
        judge.run([(trial, n) for n in unrun if pushes[n].direction[0] == sense])
    if trial.fault:
        errors = {"refused": InputError, "gravity": GravityError}
        raise errors.get(trial.fault.status, AnalysisError)(trial.fault.message)
    return trial


def _needs_nothing(start: Trial) -> bool:
    """Return whether a building is enough by every method, and only the default asks for more."""
    is_asked = start.works or "margin" in start.building.retrofit.model_fields_set
    cases = start.cases.values()
    return not is_asked and all(case.least_factor >= 1 for case in cases)


def _supports(before: Trial, after: Trial) -> list[Support]:
    return compared(*([s for c in t.cases.values() for s in c.supports] for t in (before, after)))


def _allowance(before: Trial, trial: Trial) -> tuple[Work, ...]:
    if not (trial.works and any(case.supports for case in before.cases.values())):
        return ()
    rates = trial.building.retrofit.rates
    return footing_allowance(_supports(before, trial), expanded(trial.building), rates)


def _with_checks(supports: Sequence[Support], after: AssessmentResult) -> tuple[Support, ...]:
    ratios = {c.member: c.ratio for c in reversed(after.checks) if c.mode == "foundation"}
    return tuple(replace(one, ratio=ratios.get(one.member)) for one in supports)


class _Search:
    """The search among the listed candidates, or else among proposals."""

    def __init__(
        self,
        judge: Judge,
        start: Trial,
        failures: Collection[Failure],
        on_trial: Callable[[int], None],
    ) -> None:
        building, self._spec = start.building, start.building.retrofit
        self.trials: Trials[Any]
        self._seeker: Refiner | Proposer
        if self._spec.candidates:
            listed = Space(building, start.works, listed_slots(building, failures))
            self.trials = Trials(listed, judge, start, on_trial)
            self._seeker = Refiner(self.trials)
        else:
            slots = proposed_slots(building, start.cases.values())
            self.trials = Trials(Proposals(building, start.works, slots), judge, start, on_trial)
            self._seeker = Proposer(self.trials)

    def confirmed(self, budget: int, confirmation: Confirmation) -> tuple[Trial, AssessmentResult]:
        """Return the cheapest plan that is confirmed, or else the last rejected, or the best."""
        rejected = None
        for _ in range(_CONFIRMATIONS):
            self._run(budget)
            trial = self._best()
            if rejected and trial.verdict != "passes":
                break
            after = confirmation.of(trial)
            if not trial.rejections:
                return trial, after
            rejected = trial, after
            budget = self.trials.spent + _FURTHER_TRIALS if budget else 0
        assert rejected is not None
        return rejected

    def is_exhausted(self) -> bool:
        """Return whether no better combination of the listed candidates is left untried."""
        seeker = self._seeker
        return isinstance(seeker, Refiner) and self.trials.spent > 0 and seeker.is_exhausted()

    def _run(self, budget: int) -> None:
        if self.trials.cheapest_pass == self.trials.space.nothing:
            return
        if isinstance(self._seeker, Proposer):
            self._seeker.run(budget, self._spec.batch)
            return
        # The start is one of the third.
        third = math.prod(len(slot) + 1 for slot in self.trials.space.slots) // 3 - 1
        enough = max(third, _LEAST_BUDGET) if self._spec.budget is None else budget
        self._seeker.run(budget, enough, self._spec.batch)

    def _best(self) -> Trial:
        """Return the cheapest trial that passes, or else the one with the largest reserve."""
        every = self.trials.by_plan.values()
        for _ in range(_CONFIRMATIONS):
            best = max((trial for trial in every if not trial.fault), key=nearness)
            if best.is_complete:
                break
            self.trials.complete(best)  # until then, its reserve is only an upper bound
        return max((trial for trial in every if trial.is_complete), key=nearness)


def listed_slots(building: Building, failures: Collection[Failure]) -> list[list[Measure]]:
    """Return the candidates as slots, having seen that each can be carried out alone."""
    slots = []
    for index, candidate in enumerate(building.retrofit.candidates):
        slot = []
        for number, written in enumerate(alternatives(candidate)):
            if measure := on_failures(written, failures):
                within = ("one_of", number) if isinstance(candidate, OneOf) else ()
                with inside("retrofit", "candidates", index, *within):
                    carry_out(building, [measure])
                slot.append(measure)
        slots += [slot] if slot else []
    return slots
