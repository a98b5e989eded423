"""The verdict on given pushes. Nothing here runs an analysis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from osp_pushover.assessment import damage
from osp_pushover.assessment.case_checks import (
    findings_on,
    hazard_factors_along,
    keep_findings,
    keep_ratios,
    shaking_of,
    with_worst_checks,
)
from osp_pushover.assessment.cracks import open_cracks
from osp_pushover.assessment.criteria import failures_by, limits_of, only_checked
from osp_pushover.assessment.demand.extended_n2 import Amplification, ExtendedN2
from osp_pushover.assessment.demand.method_choice import demand_on, method_for
from osp_pushover.assessment.demand.other_methods import disagreement, method_factors
from osp_pushover.assessment.mechanism import mechanism_of, wall_share
from osp_pushover.assessment.performance.adrs import (
    RECOMMENDED_FACTORS,
    CapacitySpectrum,
    capacity_spectrum,
    has_stiffness,
    value_at,
)
from osp_pushover.assessment.performance.bilinear import whole_curve_fit
from osp_pushover.assessment.performance.locus import Locus
from osp_pushover.assessment.performance.methods import STATES_BY
from osp_pushover.assessment.performance.point import solve
from osp_pushover.assessment.simplified import category_of
from osp_pushover.building.schema.assessment import AssessmentSpec
from osp_pushover.checks.coverage import NOT_RECORDED, not_checked
from osp_pushover.checks.findings import Exceedance
from osp_pushover.checks.layout import Layout
from osp_pushover.checks.modes.drift import storey_drifts
from osp_pushover.codes import hazus
from osp_pushover.errors import InputError
from osp_pushover.hazard.spectra.spectrum import Spectrum
from osp_pushover.notes import Note
from osp_pushover.results.assessment import CaseAssessment, Criteria, LevelAssessment
from osp_pushover.results.checks import why_no_pass
from osp_pushover.results.damage import Mechanism
from osp_pushover.results.performance import Adrs, Bilinear, Method, Performance, Solution
from osp_pushover.results.pushover import PushoverCase, PushoverResult
from osp_pushover.structure.model import Structure

_ENDINGS = {
    "target": "the push ends at its target",
    "drift_limit": "the push was stopped at a drift limit",
    "no_convergence": "the solver stops converging",
    "time_limit": "the push runs out of time",
}
_WITHOUT_HINGES = {
    "axial": "axial yielding",
    "joint": "joint shear",
    "infill_shear": "column shear",
    "sliding": "wall sliding",
    "punching": "punching",
}


def judge(
    pushover: PushoverResult,
    spectrum: Spectrum,
    criteria: Criteria,
    spec: AssessmentSpec,
    *,
    name: str = "design",
    strength_losses: Sequence[float] | None = None,
    quick: bool = False,
    correction: ExtendedN2 | None = None,
    keeps_findings: bool = False,
) -> LevelAssessment:
    """Return the verdict on each push at one hazard level.

    `strength_losses` are the shares of the peak at which the pushes were to end, by default 20 %.
    `quick` leaves out the other methods' points and the damage states. A `correction` raises each
    push's demands for torsion and higher modes. With `keeps_findings`, the cases have no rows of
    `checks`, and `findings_of` gives them all without checking again.
    """
    cases: list[CaseAssessment] = []
    layout = Layout(pushover.structure, criteria.secondary)
    for index, push in enumerate(pushover.cases):
        loss = strength_losses[index] if strength_losses else 0.2
        case = judge_case(
            push, pushover.structure, spectrum, criteria, spec, loss, quick,
            level=name, layout=layout, keeps_findings=keeps_findings,
            factors=correction.amplification(push) if correction else None,
        )  # fmt: skip
        cases = list(with_worst_checks([*cases, replace(case, index=index)]))
    return LevelAssessment(name, spectrum, criteria, tuple(cases))


def judge_case(
    push: PushoverCase,
    structure: Structure,
    spectrum: Spectrum,
    criteria: Criteria,
    spec: AssessmentSpec,
    strength_loss: float = 0.2,
    quick: bool = False,
    *,
    level: str = "",
    layout: Layout | None = None,
    factors: Amplification | None = None,
    keeps_findings: bool = False,
) -> CaseAssessment:
    """Return the verdict on one push.

    It passes if the performance point comes before every limit, and fails if a limit comes before
    the demand is met. A curve that merely stops short of both leaves it undetermined, and so does
    a strength that is unknown.
    """
    if min(push.weight, push.alpha, push.gamma) <= 0:
        problem = (
            f"the push {push.name} has no equivalent oscillator; the floor of the control joint "
            "needs a mass and a force along the push"
        )
        raise InputError(problem, place="pushover")
    layout = layout or Layout(structure, criteria.secondary)
    last = float(len(push.curve.base_shear) - 1)
    capacity = hazard_factors = None
    amplification, method = factors.members if factors else None, method_for(spec, spectrum)
    demand, demand_notes = demand_on(push, structure, spectrum, spec)
    if has_stiffness(push.curve):
        loss = strength_loss if push.ended == "strength_loss" else 0.0
        capacity = capacity_spectrum(push.curve, push.weight, push.alpha, push.gamma, loss)
        hazard_factors = hazard_factors_along(Locus(capacity, demand, method))
    findings, unchecked = None, not_checked(layout, criteria, push.direction[1])
    if push.response is not None:
        shaking = shaking_of(push, spectrum, hazard_factors)
        findings = findings_on(push, layout, criteria, amplification, shaking)
        behaviour = demand.behaviour
        demand, demand_notes = demand_on(push, structure, spectrum, spec, findings.exceedances)
        if capacity and demand.behaviour != behaviour:
            hazard_factors = hazard_factors_along(Locus(capacity, demand, method))
            shaking = shaking_of(push, spectrum, hazard_factors)
            if any(member.kind == "infill" for member in structure.members):  # they feel it
                findings = findings_on(push, layout, criteria, amplification, shaking)
    elif criteria.acceptance != "none":
        unchecked = (NOT_RECORDED, *unchecked)
    exceedances = findings.exceedances if findings else []
    limits = limits_of(push, criteria, exceedances, capacity.end if capacity else 0.0)
    if capacity and hazard_factors is not None:
        locus = Locus(capacity, demand, method, limits[0].step if limits else np.inf)
        performance = solve(locus, push.weight, push.alpha, push.gamma, others=not quick)
        by_method = method_factors(push, locus, criteria, exceedances, hazard_factors)
    else:
        performance, by_method = _nothing(push, method), dict.fromkeys((method, *STATES_BY), 0.0)
    point, factor = performance.performance_point, by_method[method]
    passes = True if factor >= 1 else False if limits else None
    if passes and any(row.prevents_pass for row in unchecked):
        passes = None
    until = point.step if point else last
    correction = factors.at(push, until) if factors else None
    drifts = correction.drifts if correction else np.abs(value_at(push.storey_drifts, until))
    if findings:
        drifts = np.maximum(drifts, value_at(storey_drifts(findings.context), until))
    case = CaseAssessment(
        index=0,
        name=push.name,
        level=level,
        curve=push.curve,
        performance=performance,
        passes=passes,
        reason="",
        demand_factor=factor,
        limits=limits,
        failures=() if passes else failures_by(push, criteria, exceedances, until),
        mechanism=_mechanism(push, structure, exceedances),
        damage_ranges=damage.damage_ranges(push),
        storey_drifts=drifts if point else None,
        hinge_counts=damage.hinge_counts(push, point.step) if point else None,
        recommended=RECOMMENDED_FACTORS.get(push.pattern),
        notes=(*_ending_notes(push), *performance.chosen.notes, *demand_notes),
        checks=findings.checks(until, level, push.name) if findings and not keeps_findings else (),
        not_checked=unchecked,
        amplification=amplification,
        hazard_factors=hazard_factors,
        correction=correction,
        method_factors=by_method,
    )
    notes = (*case.notes, *disagreement(case))
    case = replace(case, reason=_reason(case, push, criteria), notes=notes)
    if point and (spec.reverse or not quick):
        case = replace(case, cracks=open_cracks(structure, push.hinges, point.step))
    if findings and keeps_findings:
        keep_findings(case, findings)
    if findings and not quick:
        keep_ratios(case, findings)
    if quick or capacity is None:
        return case
    at_life_safety = exceedances
    if findings and criteria.acceptance != "LS":
        safe = replace(criteria, acceptance="LS", drift_limit=None)
        at_life_safety = findings_on(push, layout, safe, amplification, shaking).exceedances
    is_repairable = bool(point) and _is_repairable(push, until, at_life_safety, spec)
    case = _with_damage_states(case, push, capacity, structure, spec, is_repairable)
    return replace(case, notes=case.notes + _cracking_only(case, push))


def _mechanism(
    push: PushoverCase, structure: Structure, exceedances: Sequence[Exceedance]
) -> Mechanism:
    """Return the hinges' mechanism or, where no hinge yields, that of the first check to fail."""
    mechanism = mechanism_of(push, structure)
    first = next((found for found in exceedances if found.mode in _WITHOUT_HINGES), None)
    if mechanism.name != "elastic" or first is None:
        return mechanism
    text = f"No hinge yields, but {first.description}."
    return Mechanism(_WITHOUT_HINGES[first.mode], (first.member.storey,), text, mechanism.events)


def _nothing(push: PushoverCase, method: Method) -> Performance:
    """Return the performance of a push that did not take one step with a positive stiffness."""
    origin = Adrs(np.zeros(1), np.zeros(1))
    message = "The push gave no curve."
    solution = Solution(method, None, message, Bilinear(0.0, 0.0, 0.0, 0.0), origin, {})
    return Performance(push.weight, push.alpha, push.gamma, origin, origin, (solution,))


def _reason(case: CaseAssessment, push: PushoverCase, criteria: Criteria) -> str:
    point = case.performance_point
    if case.passes is None and case.demand_factor >= 1:
        return f"What could be checked meets the criteria. {why_no_pass(case.not_checked)}"
    if case.passes and point:
        drift = f" and a storey drift of {100 * case.max_drift:.3g} %" if case.max_drift else ""
        roof = f"a roof displacement of {point.roof_displacement:.3g} m"
        met = f"The criteria are met at {roof}{drift}."
        if criteria.acceptance == "none":
            met = f"{only_checked(criteria)} {met}"
        beyond = [
            f"There is a margin up to {x.roof_displacement:.3g} m: only beyond it, {x.description}."
            for x in case.limits[:1]
        ]
        return " ".join([met, *beyond])
    if case.limits:
        limit = case.limits[0]
        demand = f"the demand of {point.roof_displacement:.3g} m" if point else "the demand is met"
        if limit.step == 0:
            return f"Before any push, {limit.description}."
        roof = f"a roof displacement of {limit.roof_displacement:.3g} m"
        return f"At {roof}, before {demand}, {limit.description}."
    fix = "Push further." if push.ended in ("target", "drift_limit") else "That is not a collapse."
    return (
        f"No criterion is broken, but {_ENDINGS[push.ended]} at a roof displacement of "
        f"{push.curve.roof_displacement[-1]:.3g} m, before the demand is met. {fix}"
    )


def _ending_notes(push: PushoverCase) -> tuple[Note, ...]:
    if push.ended not in ("no_convergence", "time_limit"):
        return ()
    return (Note("solver", f"{push.message}.", "warning"),)


def _cracking_only(case: CaseAssessment, push: PushoverCase) -> tuple[Note, ...]:
    """Return a warning if the method takes the cracking of concrete for yielding."""
    point = case.performance_point
    if point is None or point.ductility < 2 or push.hinges.states(point.step).any():
        return ()
    damping = f" and the damping of {point.damping:.0%}" if point.damping > 0.06 else ""
    text = (
        f"No hinge has yielded at the performance point: the ductility of {point.ductility:.2g}"
        f"{damping} can come from cracking alone. Other methods may ask for more."
    )
    return (Note("performance point", text, "warning"),)


def _is_repairable(
    push: PushoverCase, step: float, at_life_safety: Sequence[Exceedance], spec: AssessmentSpec
) -> bool:
    """Return whether a push is within Khokhlin's allowed limit at a step.

    That is life safety of the structure, whatever the verdict's criteria: to miss a limit that
    protects the partitions is not to be near collapse.
    """
    drift = spec.simplified.drift_limit or Criteria().drift_limit
    structural = [x for x in at_life_safety if x.mode != "drift" and x.member.kind != "infill"]
    return all(step <= limit.step for limit in limits_of(push, Criteria(drift), structural, step))


def _with_damage_states(
    case: CaseAssessment,
    push: PushoverCase,
    capacity: CapacitySpectrum,
    structure: Structure,
    spec: AssessmentSpec,
    is_repairable: bool,
) -> CaseAssessment:
    point, collapses = case.performance_point, push.ended == "strength_loss"
    if point is None:
        return replace(case, category="4" if collapses else None)
    yield_sd, end = whole_curve_fit(capacity).yield_sd, capacity.sd_at(capacity.end)
    category = category_of(point.sd / yield_sd, is_repairable, True, spec.simplified.margin)
    states, notes = [], list(case.notes)
    if structure.floors:
        kind = spec.hazus_type or hazus.building_type(len(structure.floors), wall_share(push) > 0.5)
        height = (structure.floors[-1].elevation - structure.ground_level) / push.gamma
        states.append(damage.hazus_damage(point.sd, kind, spec.hazus_code_level, height))
    if collapses or yield_sd < end:
        states.append(damage.risk_ue_damage(point.sd, yield_sd, max(end, yield_sd)))
        if not collapses:
            text = (
                "The curve ends before the strength is lost, and Risk-UE takes that end as the "
                "ultimate displacement, which overstates the heavier damage."
            )
            notes.append(Note("damage", text))
    return replace(case, damage=tuple(states), category=category, notes=tuple(notes))
