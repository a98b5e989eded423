"""The search's job: one push of a quick assessment, cut down to what the search needs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from osp_pushover.assessment.case_checks import findings_of
from osp_pushover.building.schema.building import Building
from osp_pushover.checks.connections import connections_of
from osp_pushover.checks.layout import Layout
from osp_pushover.engine.analyses.symmetry import mirrored_pairs
from osp_pushover.results.assessment import AssessmentResult, CaseAssessment
from osp_pushover.results.checks import Check
from osp_pushover.results.damage import Event
from osp_pushover.results.pushover import PushoverCase
from osp_pushover.results.studies.retrofit import CaseOutline, Failure
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.supports import support_loads
from osp_pushover.structure.pushover_cases import pushes_of
from osp_pushover.studies.assess import screen
from osp_pushover.studies.jobs.runner import refuse_cut_short

_ACTIONS = {"moment": "flexure", "shear": "shear", "axial": "axial", "joint": "joint"}
_FURTHER = 2.5
"""A push that stopped too soon for a method, as a stiff building's may, goes this much further."""
_WORTH_KEEPING = 0.5
"""A check with a smaller ratio tells the search nothing."""


def push_job(
    building: Building, push: int, margin: float | None, stops_early: bool
) -> tuple[CaseOutline, ...]:
    """Return the outline of a building's push of that index, and of those that mirror it.

    A push that `stops_early` ends soon after the demand, unless that leaves its verdict open.
    """
    structure = expanded(building)
    images = mirrored_pairs(structure, list(pushes_of(building, structure)))
    source = images[push][0] if push in images else push
    only = [source, *(number for number in images if images[number][0] == source)]
    aim = 1 + (margin or 0.0)
    for enough in (aim, _FURTHER * aim, None) if stops_early else (None,):
        result = screen(building, structure, only, enough)
        refuse_cut_short(result.pushover)
        outlines = [replace(outline_of(result, n, margin), index=own) for n, own in enumerate(only)]
        is_stopped = result.pushover.cases[0].ended == "drift_limit"
        if not (is_stopped and any(outline.meets is None for outline in outlines)):
            break
    return tuple(outlines)


def reserve_of(judged: AssessmentResult | CaseAssessment, margin: float | None) -> float:
    """Return the worst method's demand factor over 1 + margin, or with none, the chosen one's."""
    if margin is None:
        return judged.demand_factor
    return min(judged.method_factors.values(), default=judged.demand_factor) / (1 + margin)


def outlines_of(result: AssessmentResult, margin: float | None = None) -> list[CaseOutline]:
    """Return the outline of every push of an assessment, with any reverse pushes last."""
    return [outline_of(result, n, margin) for n in range(len(result.pushover.cases))]


def outline_of(result: AssessmentResult, index: int, margin: float | None = None) -> CaseOutline:
    """Return the outline of one push of an assessment."""
    cases = [case for level in result.levels for case in level.cases if case.index == index]
    case = min(cases, key=lambda one: (one.passes is not False, reserve_of(one, margin)))
    push, point = result.push_of(case), case.performance_point
    drifts = np.abs(push.storey_drifts[-1]) if case.storey_drifts is None else case.storey_drifts
    worst_storey = int(drifts.argmax()) + 1 if drifts.size else 0
    first = case.limits[0] if case.limits else None
    reserve = reserve_of(case, margin)
    meets = True if reserve >= 1 else False if case.limits else None
    if any(row.bars_pass and row.test == "strength_ratio" for row in result.applicability):
        meets = False
    used: dict[tuple[str, str], Failure] = {}
    for found in (found for one in cases for found in _utilisation(result, one, margin)):
        if found.ratio > used.setdefault((found.member, found.mode), found).ratio:
            used[found.member, found.mode] = found
    exceeded = {found.mode for found in used.values() if found.ratio > 1}
    return CaseOutline(
        name=case.name,
        direction=push.direction,
        level=case.level,
        passes=case.passes,
        demand_factor=min(one.demand_factor for one in cases),
        factor_is_lower_bound=case.factor_is_lower_bound,
        reason=case.reason,
        mechanism=case.mechanism.name,
        cause=_cause(case),
        storey=first.storey if first and first.storey else worst_storey,
        sways=not meets and (not exceeded or first is None or first.kind != "member"),
        failures=failures_in(cases),
        curve=case.curve,
        point=(point.roof_displacement, point.base_shear) if point else None,
        storey_drifts=drifts,
        twist=_twist(push),
        index=index,
        least_factor=min(reserve_of(one, 0.0) for one in cases),
        reserve=reserve,
        meets=meets,
        utilisation=tuple(sorted(used.values(), key=lambda found: -found.ratio)),
        supports=support_loads(result, cases),
    )


def _utilisation(
    result: AssessmentResult, case: CaseAssessment, margin: float | None
) -> Iterator[Failure]:
    """Yield the checks' largest ratios up to the step that the worst method's demand reaches."""
    if result.push_of(case).response is None or case.hazard_factors is None:
        yield from failures_of(case.checks, Layout(result.structure))
        return
    reserve = reserve_of(case, margin)
    aim = case.demand_factor / reserve if reserve > 0 else 1 + (margin or 0.0)
    steps = np.arange(len(case.hazard_factors))
    until = float(np.interp(aim, case.hazard_factors, steps))
    if reserve < 1 and case.limits:  # the first limit counts, however near the aim it lies
        until = max(until, np.floor(case.limits[0].step) + 1)
    findings = findings_of(result, case)
    yield from failures_of(findings.checks(until, least=_WORTH_KEEPING), findings.context.layout)


def failures_of(checks: Sequence[Check], layout: Layout) -> Iterator[Failure]:
    """Yield the checks that are half used up or more, with each joint named by its column."""
    members = {member.name: member for member in layout.members}
    members |= {one.name: layout.members[one.column[0]] for one in connections_of(layout)}
    for check in checks:
        if check.ratio >= _WORTH_KEEPING and (member := members.get(check.member)):
            ratio = round(check.ratio, 6)
            yield Failure(member.name, member.kind, member.storey, "", check.mode, ratio)


def failures_in(cases: list[CaseAssessment]) -> tuple[Failure, ...]:
    """Return each member and action that broke the criteria in some cases, the first first."""
    return tuple(dict.fromkeys(_failure(event) for case in cases for event in case.failures))


def _failure(event: Event) -> Failure:
    hinge = event.hinge
    action = "joint" if event.mode in ("joint", "punching") else hinge.action.partition("_")[0]
    return Failure(hinge.member, hinge.kind, hinge.storey, _ACTIONS[action], event.mode)


def _cause(case: CaseAssessment) -> str:
    if not case.limits:
        return "drift"
    first = case.limits[0]
    if first.kind == "drift":
        return "drift"
    if first.kind == "strength":
        sheared = case.mechanism.name.endswith(" shear")
        return case.mechanism.name if sheared else "drift"
    if not case.failures:
        return first.mode
    failure = _failure(case.failures[0])
    return f"{failure.kind} {failure.action}"


def _twist(push: PushoverCase) -> float:
    if not push.floor_displacements.size:
        return 0.0
    roof = push.floor_displacements[int(push.curve.base_shear.argmax()), -1]
    along = float(roof["xy".index(push.direction[1])])
    return float(roof[2]) / along if along else 0.0
