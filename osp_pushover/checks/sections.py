"""A concrete section as the checks see it: one sense of one plane, on a standard's strengths."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeVarTuple

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.codes import aci440
from osp_pushover.members.mechanics import shapes
from osp_pushover.members.mechanics.details import details_of
from osp_pushover.members.mechanics.flexure import Capacity, Flexure, flexure_of
from osp_pushover.structure.sections.properties import Concrete, ConcreteSection, Rebar

Arguments = TypeVarTuple("Arguments")
Divisors = tuple[float, float]
AS_MODELLED = (1.0, 1.0)
_MOST_SIDES = 2048
"""The planes of sections that are remembered: enough for a tower with a section for each span."""
_AXIAL_STEP = 0.01
"""Capacities are worked out at multiples of this share of Ag·fc, and are linear between them.

The codes' formulas bend at such multiples, and the error between is under 0.1 %.
"""
_AXIAL_RANGE = 2.0
"""Beyond this multiple of Ag·fc, either way, no capacity changes any more."""


class Side:
    """A section bent in one plane and one sense, with ACI 440.2R's ψf on any FRP wrap."""

    def __init__(self, oriented: ConcreteSection, minor: bool) -> None:
        self.details = details_of(oriented, minor)
        if (wrap := oriented.wrap) and wrap.material == "frp":
            share = aci440.CLOSED_WRAP if wrap.slab is None else aci440.OPEN_WRAP
            self.details = dataclasses.replace(self.details, wrap=share * self.details.wrap)
        self._capacities: dict[float, Capacity] = {}
        self._tables: dict[tuple[Any, Any], dict[int, Sequence[float]]] = {}

    @cached_property
    def flexure(self) -> Flexure:
        """Its limit states under any axial load."""
        return flexure_of(self.details.section)

    def capacity(self, compression: float) -> Capacity:
        """Return its bilinear law under an axial load."""
        if compression not in self._capacities:
            (self._capacities[compression],) = self.flexure.capacities(np.array([compression]))
        return self._capacities[compression]

    def moment(self, compression: Floats) -> Floats:
        """Return its nominal moment under each axial load."""
        return self.at_loads(compression, _moment)[0]

    def at_loads(
        self,
        compression: Floats,
        formula: Callable[["Side", float, *Arguments], Sequence[float]],
        *arguments: *Arguments,
    ) -> list[Floats]:
        """Return each value of `formula(side, load, *arguments)`, in the shape of `compression`.

        The formula is called for a few loads, however many steps and members there are. Its values
        are kept, so it must depend on its arguments alone.
        """
        step = _AXIAL_STEP * self.details.area * self.details.fc
        reach = _AXIAL_RANGE / _AXIAL_STEP
        low, high = (
            min(max(x / step, -reach), reach) for x in (compression.min(), compression.max())
        )
        multiples = range(math.floor(low), math.ceil(high) + 1)
        rows = self._tables.setdefault((formula, arguments), {})
        for multiple in multiples:
            if multiple not in rows:
                rows[multiple] = formula(self, step * multiple, *arguments)
        loads, table = step * np.array(multiples), np.array([rows[n] for n in multiples])
        return [np.interp(compression, loads, values) for values in table.T]


def _moment(side: Side, load: float) -> list[float]:
    return [side.capacity(load).moment]


_by_identity: dict[tuple[int, bool, Divisors], tuple[ConcreteSection, tuple[Side, Side]]] = {}
"""Hashing a section with all its bars takes longer than most checks. Each is held, with its id."""


def sides_of(
    section: ConcreteSection, minor: bool, divisors: Divisors = AS_MODELLED
) -> tuple[Side, Side]:
    """Return a plane's positive and negative sides, which are one if the section is symmetric.

    `divisors` divide the strengths of its concrete and its steel.
    """
    key = id(section), minor, divisors
    if (kept := _by_identity.get(key)) is None:
        if len(_by_identity) > _MOST_SIDES:
            _by_identity.clear()
        kept = _by_identity[key] = section, _sides_of(section, minor, divisors)
    return kept[1]


@lru_cache(maxsize=_MOST_SIDES)
def _sides_of(section: ConcreteSection, minor: bool, divisors: Divisors) -> tuple[Side, Side]:
    section = weakened(section, divisors)
    ahead, behind = (shapes.oriented(section, minor, negative) for negative in (False, True))
    positive = Side(ahead, minor)
    return positive, positive if shapes.same_layers(ahead, behind) else Side(behind, minor)


def by_sense(
    sign: Floats, sides: tuple[Side, Side], values: Callable[[Side], dict[str, Any]]
) -> dict[str, Any]:
    """Return the `values` of the positive side where `sign` is not negative, else the other's."""
    positive = values(sides[0])
    if sides[1] is sides[0]:
        return positive
    negative = values(sides[1])
    return {name: np.where(sign >= 0, positive[name], negative[name]) for name in positive}


def weakened(value: Any, divisors: Divisors) -> Any:
    """Return a section, or any part of one, with its (concrete, steel) strengths divided."""
    concrete, steel = divisors
    if divisors == AS_MODELLED:
        return value
    if isinstance(value, Concrete):
        return dataclasses.replace(value, fc=value.fc / concrete, ft=value.ft / concrete)
    if isinstance(value, Rebar):
        return dataclasses.replace(value, fy=value.fy / steel, fu=value.fu and value.fu / steel)
    if isinstance(value, tuple):
        return tuple(weakened(item, divisors) for item in value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        parts = {name: weakened(part, divisors) for name, part in vars(value).items()}
        return dataclasses.replace(value, **parts)
    return value
