"""The performance-point method that belongs to a hazard, and ATC-40's type for a building."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from osp_pushover.assessment.mechanism import mechanism_of
from osp_pushover.assessment.performance.methods import Demand
from osp_pushover.assessment.performance.point import demand_of
from osp_pushover.building.schema.assessment import AssessmentSpec
from osp_pushover.checks.findings import Exceedance
from osp_pushover.codes.demand.atc40 import Behaviour
from osp_pushover.codes.standards import STANDARDS
from osp_pushover.hazard.spectra.spectrum import Spectrum
from osp_pushover.notes import Note
from osp_pushover.results.curve import CapacityCurve
from osp_pushover.results.performance import Method
from osp_pushover.results.pushover import PushoverCase
from osp_pushover.structure.model import Structure
from osp_pushover.structure.sections.along_member import has_plain_bars
from osp_pushover.structure.sections.properties import ConcreteSection

_METHOD_BY_CODE: dict[str, Method] = {"ec8": "n2", "asce7": "asce41"}
_STABLE_MECHANISMS = (
    "elastic", "beam sway", "mixed sway", "column sway", "wall flexure", "brace yielding",
)  # fmt: skip
_BRITTLE_MODES = ("shear", "joint", "splice", "infill_shear", "sliding", "punching", "axial")
TELLING_DRIFT = 0.02
"""The type is read from the push up to this storey drift. The drift limit has no say in it, or a
stricter one could hide a failure, and so turn a fail into a pass."""
_FULL_LAP = 40
"""Bar diameters from which a lap costs no rotation capacity (Circolare 7/2019, C8.7.2.3.2)."""


def method_for(spec: AssessmentSpec, spectrum: Spectrum) -> Method:
    """Return the file's method, or else its standard's, or else that of the hazard's code.

    SP 14, DBN and a table have none of their own, and take ATC-40.
    """
    if "method" in spec.model_fields_set:
        return spec.method
    if spec.standard:
        return STANDARDS[spec.standard].method
    return _METHOD_BY_CODE.get(spectrum.code, "atc40")


def demand_on(
    push: PushoverCase,
    structure: Structure,
    spectrum: Spectrum,
    spec: AssessmentSpec,
    exceedances: Sequence[Exceedance] = (),
) -> tuple[Demand, tuple[Note, ...]]:
    """Return the demand on one push, and a note on ATC-40's type if the file gives none."""
    behaviour, notes = spec.behaviour, []
    if "behaviour" not in spec.model_fields_set:
        behaviour, reason = behaviour_of(push, structure, exceedances)
        text = f"ATC-40 takes behaviour type {behaviour}: {reason} (assessment.behaviour)."
        notes.append(Note("assessment", text, "default"))
    demand = demand_of(spectrum, push.alpha, behaviour, spec.site_class, spec.cm)
    return replace(demand, holds_c2=spec.standard != "asce41"), tuple(notes)


def behaviour_of(
    push: PushoverCase, structure: Structure, exceedances: Sequence[Exceedance] = ()
) -> tuple[Behaviour, str]:
    """Return ATC-40's type for a building, and the reason.

    Type C is for loops that pinch or degrade, and B for the rest. Type A needs short shaking as
    well as a new building, and the program does not know the duration.
    """
    so_far = _until(push, TELLING_DRIFT)
    mechanism = mechanism_of(so_far, structure).name
    if mechanism not in _STABLE_MECHANISMS:
        return "C", f"the mechanism is {mechanism}"
    hinges = so_far.hinges
    yielded = {hinges.labels[n].member for n in np.flatnonzero(np.isfinite(hinges.reached[:, 0]))}
    uprights = [member for member in structure.members if member.kind in ("column", "wall")]
    telling = [member for member in uprights if member.name in yielded] or uprights
    for name in dict.fromkeys(member.section for member in telling):
        section = structure.sections[name]
        if isinstance(section, ConcreteSection) and (flaw := _poor_detail(section)):
            return "C", f"section {name} has {flaw}"
    first = next((found for found in exceedances if found.step and found.mode != "drift"), None)
    last = len(so_far.storey_drifts) - 1
    if first and first.mode in _BRITTLE_MODES and first.step <= last:
        return "C", "its first failure is brittle"
    if push.ended == "target" and np.abs(push.storey_drifts).max(initial=0.0) < TELLING_DRIFT:
        return "B", "nothing is known to be poor, but the push ends before a storey drift of 2 %"
    return "B", "neither the detailing nor the mechanism is known to be poor"


def _poor_detail(section: ConcreteSection) -> str:
    if has_plain_bars(section):
        return "plain bars"
    if section.kind != "column" or section.wrap:
        return ""
    if section.lap and section.lap.length < _FULL_LAP * max(b.diameter for b in section.bars):
        return "short laps"
    if not section.ties.seismic_hooks:
        return "ties that can open"
    if section.ties.spacing > min(section.depth, section.width) / 2:
        return "ties further apart than half its side"
    return ""


def _until(push: PushoverCase, drift: float) -> PushoverCase:
    """Return a push cut off at a storey drift, so that it does not matter how far it went."""
    beyond = np.flatnonzero((np.abs(push.storey_drifts) > drift).any(axis=1))
    if not beyond.size:
        return push
    step = int(beyond[0])
    rows = slice(step + 1)
    reached = np.where(push.hinges.reached <= step, push.hinges.reached, np.inf)
    return replace(
        push,
        curve=CapacityCurve(push.curve.roof_displacement[rows], push.curve.base_shear[rows]),
        storey_drifts=push.storey_drifts[rows],
        storey_shears=push.storey_shears[rows],
        wall_shears=push.wall_shears[rows],
        hinges=replace(push.hinges, deformation=push.hinges.deformation[rows], reached=reached),
    )
