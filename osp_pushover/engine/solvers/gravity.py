"""Building a model and bringing it under its gravity load."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.engine.model.builder import Model
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.model.hinge_monitor import HingeMonitor
from osp_pushover.engine.solvers.convergence_fallbacks import (
    TANGENT_ALGORITHMS,
    FallbackSolver,
    reaction,
)
from osp_pushover.engine.solvers.equation_solver import system_for
from osp_pushover.errors import AnalysisError, GravityError
from osp_pushover.members.concrete import member_properties
from osp_pushover.members.properties import GravityState, MemberProperties, Shear
from osp_pushover.members.span_hinges import SpanHinge, span_hinges
from osp_pushover.structure.model import Loads, Structure
from osp_pushover.structure.sections.properties import ConcreteSection
from osp_pushover.structure.spans import spans_of

_FIX = "Check the loads, the sections and their units."
_TOLERANCE, _LEAST_TOLERANCE = 1e-7, 1e-6
"""The unbalanced force allowed under gravity, as a share of the load and at the least in kN. It
is tight because every later result is measured from this state."""
_ON_THE_WAY = 1000
"""The tolerance is this much looser at the steps before the last, which corrects their errors."""
_LOOSENING = 100
"""Before giving up, the tolerance is loosened this much, as round-off in very stiff parts can
pass it. The supports must still balance the load."""
_MOMENT_TOLERANCE = 0.03
"""The unbalanced moment allowed at a joint, as a share of a weak flexural hinge's yield moment."""
_WEAK_HINGES = 0.1
"""The quantile of the yield moments that stands for a weak hinge, so that no oddity sets it."""
_STEP_WITH_SPAN_HINGES = 1 / 4
"""An element first takes a step's load as if simply supported, which must not yield its span: from
there it can swing to a false mechanism that its own test of convergence does not see."""
_SHORTEST_LOAD_STEP = 1 / 64
"""A share of the gravity load: if no algorithm can add this much, there is no equilibrium."""
_WORST_IMBALANCE = 1e-4
"""The share of the gravity load by which the supports may miss it."""
_LARGEST_SAG = 0.1
"""A joint that moves by this share of the building's size is held by token stiffness alone."""
_NEAR_CRUSHING = 0.6
"""From this share of its squash load, a member is named as a likely cause of no equilibrium."""
_NO_FORCE = 1e-3
"""A force below this, in kN, is round-off."""
_NAMED = 6


@dataclass(frozen=True)
class LoadedModel:
    """A model that stands under its gravity load, whose vertical reaction is `weight`."""

    model: Model
    solver: FallbackSolver
    monitor: HingeMonitor
    weight: float

    def fallen_beam(self) -> str:
        """Return the name of a beam that is left too weak for its gravity load, if there is one."""
        return next((self.model.labels[hinge].member for hinge in self.monitor.fallen()), "")


class _MemberData(NamedTuple):
    states: dict[str, GravityState]
    properties: dict[str, MemberProperties]
    span_hinges: dict[str, tuple[SpanHinge, ...]]


_latest: list[tuple[Structure, _MemberData]] = []


def loaded_model(
    ops: Any,
    geometry: Geometry,
    linear: bool,
    anchor: int | None = None,
    cases: Sequence[Loads] = (),
    cycles: bool = False,
) -> LoadedModel:
    """Build a model, apply and hold its gravity load, and put in its struts.

    `cases` are the load cases that will follow, and `cycles` says that they will reverse.
    """
    data = remembered_member_data(ops, geometry)
    states = data.states
    model = Model(
        ops, geometry, states, data.properties, linear, anchor, data.span_hinges, cases, cycles
    )
    if not linear:
        _check_spans(model)
    solver, weight = _apply_gravity(model)
    solver.moment_tolerance = _moment_tolerance(model)
    model.add_struts()
    solver.reset()
    monitor = HingeMonitor(ops, model.hinges)
    monitor.read()
    usage = monitor.usage()
    failed = [
        label.name
        for label, used in zip(model.labels, usage, strict=True)
        if used[-1] >= 1 or (used[0] >= 1 and label.member in states and "shear" in label.action)
    ]
    if failed:
        raise GravityError(_refusal(f"these fail under it: {_some(failed)}"))
    return LoadedModel(model, solver, monitor, weight)


def _check_spans(model: Model) -> None:
    """Refuse beams whose gravity load is more than hinges at their ends and in their span carry."""
    carried = {
        name: min(hinge.carries + sum(hinge.ends_carry) for hinge in hinges)
        for name, hinges in model.span_hinges.items()
    }
    falling = [
        f"{name} (at {carried[name]:.0%} of its load)"
        for name in sorted(carried, key=carried.__getitem__)
        if carried[name] < 1
    ]
    if falling:
        reason = f"hinges at the ends and in the span make a mechanism of {_some(falling)}"
        raise GravityError(_refusal(reason))


def _moment_tolerance(model: Model) -> float:
    moments = [
        min(side[0][1] for side in hinge.backbones)
        for hinge, label in zip(model.hinges, model.labels, strict=True)
        if label.action == "moment_major"
    ]
    if not moments:
        return np.inf
    return _MOMENT_TOLERANCE * sorted(moments)[int(_WEAK_HINGES * (len(moments) - 1))]


def remembered_member_data(ops: Any, geometry: Geometry) -> _MemberData:
    """Return `_member_data`, which a worker finds once for all the cases of a structure."""
    if not _latest or _latest[0][0] != geometry.structure:
        _latest[:] = [(geometry.structure, _member_data(ops, geometry))]
    return _latest[0][1]


def _member_data(ops: Any, geometry: Geometry) -> _MemberData:
    """Return the concrete members' gravity forces, from a linear analysis, and their hinges."""
    structure = geometry.structure
    states = _unloaded_states(geometry)
    properties = _properties(structure, states) if states else {}
    if not states or structure.gravity == Loads():
        return _MemberData(states, properties, {})
    first_order = Geometry(replace(structure, options=replace(structure.options, p_delta=False)))
    model = Model(ops, first_order, states, properties, linear=True)
    _apply_gravity(model)
    spans = spans_of(structure)
    rows = model.end_forces(model.uniform_loads(structure.gravity))
    end_forces: dict[str, Floats] = dict(zip(spans, rows, strict=True))
    shears = {}
    for name, state in states.items():
        ends = end_forces[name]
        least, most = (float(load[1]) for load in spans[name].load_range())
        shears[name] = max(abs(ends[0, 1] + least), abs(ends[0, 1] + most))
        # The shear spring carries the middle of the range itself, and only the rest comes off it.
        states[name] = replace(
            state, compression=_tidy((ends[0, 0] - ends[1, 0]) / 2), shear=_tidy((most - least) / 2)
        )
    crushed = [
        f"{name} ({state.compression:.0f} kN, squash load {properties[name].squash_load:.0f})"
        for name, state in sorted(states.items(), key=lambda item: -item[1].compression)
        if state.compression >= properties[name].squash_load
    ]
    if crushed:
        raise GravityError(_refusal(f"it crushes {_some(crushed)}"))
    properties = _properties(structure, states)
    sheared = [
        f"{name} ({shear:.0f} kN, strength {properties[name].shear[0].strength:.0f})"
        for name, shear in shears.items()
        if shear > properties[name].shear[0].strength
    ]
    if sheared:
        raise GravityError(_refusal(f"these fail in shear: {_some(sheared)}"))
    hinges = span_hinges(structure, spans, states, properties, end_forces)
    return _MemberData(states, properties, hinges)


def _properties(
    structure: Structure, states: dict[str, GravityState]
) -> dict[str, MemberProperties]:
    """Return the members' properties. A slab's strips have no shear hinge: a slab punches."""
    properties = member_properties(structure, states)
    without_shear: dict[int, MemberProperties] = {}
    for member in structure.members:
        if getattr(structure.sections[member.section], "slab_strip", False):
            own = properties[member.name]
            major, minor = (Shear(None, shear.rigidity) for shear in own.shear)
            twin = without_shear.setdefault(id(own.bending[0]), replace(own, shear=(major, minor)))
            properties[member.name] = twin
    return properties


def _tidy(force: float) -> float:
    """Round to three figures, so that members that are nearly twins share one section analysis."""
    return float(f"{force:.3g}") if abs(force) > _NO_FORCE else 0.0


def _unloaded_states(geometry: Geometry) -> dict[str, GravityState]:
    structure = geometry.structure
    held = Counter(name for arm in structure.arms for name in (arm.i, arm.j))
    held.update(name for member in structure.members for name in (member.i, member.j))
    held.update(name for shell in structure.shells for name in shell.joints)
    held.update(structure.mat.joints if structure.mat else ())
    held.update(j.name for j in structure.joints if len(j.fixed) > 3 or any(j.springs[3:]))
    states = {}
    for member in structure.members:
        if isinstance(structure.sections[member.section], ConcreteSection):
            free = held[member.i] == 1 or held[member.j] == 1
            major, minor = (
                free or any(release.startswith(plane) for release in member.releases)
                for plane in ("major", "minor")
            )
            length = geometry.axes(member)[0] - sum(member.rigid_ends)
            states[member.name] = GravityState(round(length, 9), 0.0, 0.0, (major, minor))
    return states


def _apply_gravity(model: Model) -> tuple[FallbackSolver, float]:
    ops, loads = model.ops, model.structure.gravity
    _, forces = model.apply(loads)
    total = float(np.abs(forces[:, :3]).sum())
    tolerance = max(_TOLERANCE * total, _LEAST_TOLERANCE)
    solver = FallbackSolver(ops, system_for(model.geometry), tolerance)
    step = _STEP_WITH_SPAN_HINGES if model.span_hinges and not model.linear else 1.0
    carried = _load_from(0.0, step, solver) if total else 1.0
    if carried < 1:
        solver.tolerance *= _LOOSENING
        carried = _load_from(carried, step, solver)
    if carried < 1:
        raise _stalled(model, carried)
    ops.loadConst("-time", 0.0)
    weight = float(reaction(ops, model.nodes.supports)[2])
    balances = abs(weight + forces[:, 2].sum()) <= _WORST_IMBALANCE * total + _LEAST_TOLERANCE
    if model.geometry.active[2] and not balances:
        raise AnalysisError(
            f"the supports carry {weight:.6g} kN of a load of {-forces[:, 2].sum():.6g} kN; "
            "look for a load on a joint that no member holds up"
        )
    _check_sag(model)
    return solver, weight


def _load_from(carried: float, step: float, solver: FallbackSolver) -> float:
    """Add gravity load to the share that is `carried`, and return the share that is reached."""
    tolerance = solver.tolerance
    while carried < 1 and step >= _SHORTEST_LOAD_STEP:
        step = min(step, 1 - carried)
        solver.tolerance = tolerance * (1 if carried + step == 1 else _ON_THE_WAY)
        if solver.step(("LoadControl", step), TANGENT_ALGORITHMS):
            carried += step
        else:
            step /= 4
    solver.tolerance = tolerance
    return carried


def _check_sag(model: Model) -> None:
    """Refuse a shape that only the hinges' token hardening, or a pin's token stiffness, holds."""
    geometry = model.geometry
    moved = np.abs(model.nodes.at_joints(model.ops.nodeDisp)[:, :3]).max(axis=1)
    too_far = moved > _LARGEST_SAG * np.ptp(geometry.positions, axis=0).max()
    far = {name for name, row in geometry.index.items() if too_far[row]}
    if far:
        names = [m.name for m in model.structure.members if m.i in far or m.j in far]
        names = names or [f"joint {name}" for name in sorted(far)]  # those of shells alone
        raise GravityError(_refusal(f"these form a mechanism: {_some(names)}"))


def _stalled(model: Model, carried: float) -> AnalysisError:
    if model.linear:
        return GravityError(
            _refusal("it is unstable even when elastic, from a missing support or by buckling")
        )
    monitor = HingeMonitor(model.ops, model.hinges)
    monitor.read()
    usage = {
        f"{name} (at {share:.0%} of its squash load)": share
        for name, state in model.states.items()
        if (share := state.compression / model.properties[name].squash_load) > _NEAR_CRUSHING
    }
    for label, used in zip(model.labels, monitor.usage(), strict=True):
        if used[0] >= 1:
            usage[f"{label.name}, which yields"] = _NEAR_CRUSHING
    if not usage:
        return AnalysisError(f"the solver did not converge at {carried:.0%} of the gravity load")
    names = sorted(usage, key=usage.__getitem__, reverse=True)
    return GravityError(_refusal(f"no equilibrium past {carried:.0%} of it; see {_some(names)}"))


def _refusal(reason: str) -> str:
    return f"the building cannot carry its gravity load: {reason}. {_FIX}"


def _some(names: list[str]) -> str:
    rest = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + rest
