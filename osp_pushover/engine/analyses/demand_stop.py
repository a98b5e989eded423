"""Telling when a push is well past its demand, so that it may end, or be given up sooner."""

import math

import numpy as np

from osp_pushover.arrays import GRAVITY
from osp_pushover.codes.demand.n2 import ductility_demand
from osp_pushover.results.curve import CapacityCurve
from osp_pushover.structure.model import DemandStop

_BEYOND = 1.35
"""The other methods seldom ask for more than this multiple of N2's target displacement."""
_FEWEST_POINTS = 4


def is_past_demand(
    stop: DemandStop | None, curve: CapacityCurve, weight: float, gamma: float, alpha: float
) -> bool:
    """Return whether a curve ends well beyond its N2 target under a demand, if there is one."""
    if stop is None or min(weight, gamma, alpha) <= 0:
        return False
    sd, sa = curve.roof_displacement / gamma, curve.base_shear / (weight * alpha)
    strength, end = float(sa.max()), float(sd[-1])
    if len(sd) < _FEWEST_POINTS or strength <= 0:
        return False
    energy = float(np.sum(np.diff(sd) * (sa[1:] + sa[:-1]))) / 2
    at_yield = 2 * (end - energy / strength)
    period = 2 * math.pi * math.sqrt(at_yield / (strength * GRAVITY))
    reduction = float(np.interp(period, stop.periods, stop.accelerations)) / strength
    return end > _BEYOND * at_yield * ductility_demand(reduction, period, stop.corner_period)
