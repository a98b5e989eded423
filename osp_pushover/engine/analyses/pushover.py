"""The pushover job: one case, from the structure to its result."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from osp_pushover.arrays import GRAVITY, Floats
from osp_pushover.engine.analyses.demand_stop import is_past_demand
from osp_pushover.engine.analyses.load_patterns import (
    axis_of,
    control_joint,
    follows_mode,
    fundamental_shape,
    lateral_forces,
    shape_factors,
)
from osp_pushover.engine.analyses.modal import modes_of
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.recording.member_log import MemberLog
from osp_pushover.engine.recording.steps import HingeLog, StoreyMotion
from osp_pushover.engine.solvers.displacement_control import ControlSettings, DisplacementControl
from osp_pushover.engine.solvers.equation_solver import opensees_for
from osp_pushover.engine.solvers.gravity import LoadedModel, loaded_model, remembered_member_data
from osp_pushover.engine.worker.child_process import report_progress
from osp_pushover.engine.worker.library_state import meanwhile
from osp_pushover.errors import GravityError, InputError
from osp_pushover.results.curve import CapacityCurve
from osp_pushover.results.pushover import PushoverCase
from osp_pushover.structure.model import DemandStop, Push, Structure

_REFERENCE_LOAD = 1e9
"""OpenSees takes the reference load from the unbalanced force, so it must dwarf any residual."""
_FINER = 3
"""A case that does not converge is run again with this many times its steps."""
_FAILURES_PAST_THE_DEMAND = 30
"""Once a push has gone far enough, its algorithms may fail this many more times. In a large model
each failure takes seconds, and one drop in strength can bring hundreds."""
_ALL_ONE_WAY = 1.001
"""A pattern whose forces add up to no more than this times its base shear pushes one way only."""

_MESSAGES = {
    "target": "reached its target displacement of {end:.4g} m",
    "strength_loss": "lost {loss:.0%} of its peak strength by {end:.4g} m",
    "drift_limit": "was stopped at {end:.4g} m, past the storey drift that matters",
    "no_convergence": "the solver did not converge at {end:.4g} m; this is not a collapse",
    "time_limit": "ran out of time at {end:.4g} m; this is not a collapse",
}


def prepare_push(
    ops: Any,
    geometry: Geometry,
    push: Push,
    mode: Floats | None,
    seconds: float,
    cycles: bool = False,
) -> tuple[LoadedModel, ControlSettings, Floats]:
    """Return a model under gravity with the push's load pattern, its settings, and its forces."""
    axis, sign = axis_of(push)
    control = control_joint(geometry, push)
    if not geometry.active[axis] or (control is not None and geometry.fixed[control, axis]):
        problem = f"the control joint cannot move along {push.direction}; choose another"
        raise InputError(problem, place="pushover")
    find_mode = _mode_of(ops, geometry, push) if mode is None and follows_mode(push) else None
    try:
        loaded = loaded_model(ops, geometry, False, anchor=control, cycles=cycles)
    finally:  # a linear model that does not stand is the first thing to be told
        mode = find_mode() if find_mode else mode
    forces = lateral_forces(geometry, push, mode)
    nodes = loaded.model.nodes
    settings = ControlSettings(
        node=nodes.driver(int(geometry.floors[-1][0]) if control is None else control, axis),
        axis=axis,
        target=float(sign * push.target),
        pattern=loaded.model.new_pattern(_REFERENCE_LOAD * forces),
        resultant=tuple((_REFERENCE_LOAD * forces[:, :3].sum(axis=0)).tolist()),
        shear=_REFERENCE_LOAD,
        size=_REFERENCE_LOAD * float(np.abs(forces[:, :3]).sum()),
        supports={tag: tuple(counted.tolist()) for tag, counted in nodes.supports.items()},
        steps=push.steps,
        strength_loss=push.strength_loss,
        seconds=seconds,
        p_delta=abs(loaded.weight) / _lowest_storey(geometry),
    )
    return loaded, settings, forces


def _mode_of(ops: Any, geometry: Geometry, push: Push) -> Callable[[], Floats]:
    """Start finding a push's mode while the caller builds its own model."""
    remembered_member_data(ops, geometry)  # both models need it
    return meanwhile(
        lambda: fundamental_shape(modes_of(loaded_model(ops, geometry, linear=True)), push)
    )


def _lowest_storey(geometry: Geometry) -> float:
    heights = np.diff(geometry.levels)
    return float(heights[heights > 0].min()) if (heights > 0).any() else 1.0


def push_job(structure: Structure, push: Push, mode: Floats | None, seconds: float) -> PushoverCase:
    """Run one push, for at most `seconds`. `mode` is the fundamental shape, if known."""
    start = time.monotonic()
    case = _push(structure, push, mode, seconds)
    oscillator = case.weight, case.gamma, case.alpha
    if case.ended != "no_convergence" or is_past_demand(push.far_enough, case.curve, *oscillator):
        return case
    # OpenSees cannot take back a step, so the last remedy is to start again on another path.
    finer = replace(push, steps=_FINER * push.steps)
    again = _push(structure, finer, mode, seconds - (time.monotonic() - start))
    further = again.curve.roof_displacement[-1] > case.curve.roof_displacement[-1]
    if not (further or again.ended == "strength_loss"):
        return case
    log = (f"{case.message}; pushed again in steps a third as long", *again.solver_log)
    return replace(again, solver_log=log)


def _push(structure: Structure, push: Push, mode: Floats | None, seconds: float) -> PushoverCase:
    geometry = Geometry(structure)
    ops = opensees_for(geometry)
    loaded, settings, forces = prepare_push(ops, geometry, push, mode, seconds)
    model, axis = loaded.model, settings.axis
    storey_motion = StoreyMotion(model)
    hinges, members = HingeLog(model, loaded.monitor), MemberLog(model)
    at_rest, walls_at_rest = model.nodes.at_joints(ops.nodeDisp), storey_motion.wall_shears()
    along = axis_of(push)[1] * np.eye(3)[axis, :2]
    rows: list[tuple[Any, ...]] = []
    mass, gamma, alpha = shape_factors(geometry, push, forces)

    def is_past(demand: DemandStop | None) -> bool:
        curve = CapacityCurve(*np.array([row[:2] for row in rows]).T)
        return is_past_demand(demand, curve, mass * GRAVITY, gamma, alpha)

    def observe(displacement: float, shear: float) -> str | None:
        motion = members.add() - at_rest
        drifts = np.abs(storey_motion.storey_drifts(motion) @ along)
        walls = (storey_motion.wall_shears() - walls_at_rest) @ along
        rows.append((displacement, shear, storey_motion.floors(motion), drifts, walls))
        hinges.add()
        report_progress(displacement / abs(push.target))
        if is_past(push.far_enough):
            control.failures_left = min(control.failures_left, _FAILURES_PAST_THE_DEMAND)
        if is_past(push.demand_stop):
            return "drift_limit"
        return "drift_limit" if drifts.max(initial=0) > (push.drift_stop or np.inf) else None

    control = DisplacementControl(ops, loaded.solver, loaded.monitor, settings, observe)
    ended: Any = control.run()
    roof, shear, floors, drifts, walls = (np.array(column) for column in zip(*rows, strict=True))
    if len(shear) > 1 and shear[1] <= 0 < push.target:
        is_one_way = settings.size < _ALL_ONE_WAY * settings.shear
        if structure.options.p_delta and loaded.weight and is_one_way:
            raise GravityError(_unstable(loaded, push))
        problem = f'the control joint moves against the forces of "{push.pattern}"; choose another'
        raise InputError(problem, place="pushover")
    loss = 1 - max(shear[-1], 0) / shear.max() if shear.max() > 0 else 0.0
    message = _MESSAGES[ended].format(end=roof[-1], loss=loss)
    if ended == "strength_loss" and (beam := loaded.fallen_beam()):
        message = f"ended at {roof[-1]:.4g} m, where {beam} can no longer carry its gravity load"
    return PushoverCase(
        direction=push.direction,
        pattern=push.pattern,
        eccentricity=push.eccentricity,
        ended=ended,
        message=message,
        curve=CapacityCurve(roof, shear),
        weight=mass * GRAVITY,
        gamma=gamma,
        alpha=alpha,
        floor_displacements=floors,
        storey_drifts=drifts,
        storey_shears=np.outer(shear, geometry.storey_shears(forces) @ along),
        wall_shears=walls,
        hinges=hinges.history(),
        imbalance=control.imbalance,
        solver_log=tuple(control.log),
        response=members.response(),
    )


def _unstable(loaded: LoadedModel, push: Push) -> str:
    model = loaded.model
    usage = {n: s.compression / model.properties[n].squash_load for n, s in model.states.items()}
    names = sorted(usage, key=usage.__getitem__, reverse=True) or [
        member.name for member in model.structure.members if member.kind == "column"
    ]
    return (
        f"the building cannot carry its gravity load: it buckles along {push.direction}, having no "
        f"sway stiffness left under it. Check the loads, and the size of {', '.join(names[:4])}."
    )
