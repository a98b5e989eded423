"""Running every check on a record, and reading the results: when, how much, and why."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.checks.context import Context
from osp_pushover.checks.registry import CHECKS, Checks
from osp_pushover.checks.series import Series, first_steps
from osp_pushover.results.checks import Check, Mode, Ratios
from osp_pushover.structure.model import Member

_FIGURES = 6
"""The significant figures kept of a formula's inputs."""
_LEAST_CAPACITY = 1e-9
"""No capacity is taken as less, so that every ratio is a finite number."""


@dataclass(frozen=True)
class Exceedance:
    """The first step at which a check is exceeded. `name` is the member's, or a joint's on it.

    `ratio` is that at the next whole step, which ranks the checks that one step exceeds.
    """

    step: float
    mode: Mode
    name: str
    member: Member
    end: int | None
    place: str
    failure: str
    ratio: float

    @property
    def kind(self) -> Literal["drift", "member"]:
        """The kind of criterion that it breaks."""
        return "drift" if self.mode == "drift" else "member"

    @property
    def description(self) -> str:
        """What fails, how, and by which check."""
        where = f" ({self.place})" if self.place else ""
        if self.mode == "drift":
            return f"storey {self.member.storey} {self.failure} at {self.name}{where}"
        return f"{self.name}{where} {self.failure}, by the {self.mode} check"


class Findings:
    """The demand and capacity of every member in every mode, at every step of one record."""

    def __init__(self, context: Context, checks: Checks = CHECKS) -> None:
        self.context = context
        is_drift_only = context.criteria.acceptance == "none"
        self.series: list[tuple[Mode, Series]] = [
            (mode, self._known_as_well_as(mode, one))
            for mode, check in checks.items()
            if mode == "drift" or not is_drift_only
            for one in check(context)
            if one.members.size
        ]

    @cached_property
    def exceedances(self) -> list[Exceedance]:
        """The first exceedance of each member in each mode, in order."""
        first: dict[tuple[str, Mode], Exceedance] = {}
        for mode, one in self.series:
            steps = first_steps(one, self.context.continuous)
            for column in np.flatnonzero(np.isfinite(steps)).tolist():
                member, name, place = self._label(one, column)
                step, earlier = float(steps[column]), first.get((name, mode))
                if earlier is None or step < earlier.step:
                    at = math.ceil(step), column
                    ratio = float(one.demand[at] / one.capacity[at])
                    first[name, mode] = Exceedance(
                        step, mode, name, member, one.end, place, one.failure, ratio
                    )
        return sorted(first.values(), key=lambda found: (found.step, -found.ratio))

    def checks(
        self, until: float = math.inf, level: str = "", case: str = "", least: float = -math.inf
    ) -> tuple[Check, ...]:
        """Return each member's worst check in each mode up to a step, the largest ratio first.

        Those with a ratio below `least` are left out.
        """
        until = min(until, self.context.demands.steps - 1)
        worst: dict[tuple[str, Mode], tuple[float, int, int]] = {}
        steps = []
        for number, (mode, one) in enumerate(self.series):
            steps.append(_worst_steps(one, until))
            ratios = _at(one.demand, steps[-1]) / _at(one.capacity, steps[-1])
            for column, (name, ratio) in enumerate(
                zip(self._names(one), ratios.tolist(), strict=True)
            ):
                if (name, mode) not in worst or ratio > worst[name, mode][0]:
                    worst[name, mode] = ratio, number, column
        columns: dict[int, list[int]] = {}
        for ratio, number, column in worst.values():
            if ratio >= least:
                columns.setdefault(number, []).append(column)
        checks = [
            check
            for number, kept in columns.items()
            for check in self._rows(*self.series[number], steps[number], kept, level, case)
        ]
        return tuple(sorted(checks, key=lambda check: -check.ratio))

    def ratios(self) -> Ratios:
        """Return the ratio of each member in each mode at every step."""
        places: dict[tuple[str, Mode], int] = {}
        columns = [
            [places.setdefault((name, mode), len(places)) for name in self._names(one)]
            for mode, one in self.series
        ]
        values = np.zeros((len(places), self.context.demands.steps))
        for (_, one), own in zip(self.series, columns, strict=True):
            np.maximum.at(values, own, (one.demand / one.capacity).T)
        names, modes = tuple(name for name, _ in places), tuple(mode for _, mode in places)
        return Ratios(names, modes, values.T)

    def _known_as_well_as(self, mode: Mode, one: Series) -> Series:
        """Return a series with the knowledge factor on its capacity."""
        factor = self.context.basis.knowledge_factor if one.is_factored else 1.0
        if factor != 1:
            formula, inputs = f"{one.formula}; capacity × κ", {**one.inputs, "κ": factor}
            one = replace(one, capacity=factor * one.capacity, formula=formula, inputs=inputs)
        if not (np.isfinite(one.demand).all() and np.isfinite(one.capacity).all()):
            raise FloatingPointError(f"the {mode} check gave no number, by {one.clause}")
        if (one.capacity < _LEAST_CAPACITY).any():
            one = replace(one, capacity=np.maximum(one.capacity, _LEAST_CAPACITY))
        return one

    def _names(self, one: Series) -> list[str]:
        members = self.context.layout.members
        return list(one.names) or [members[n].name for n in one.members.tolist()]

    def _label(self, one: Series, column: int) -> tuple[Member, str, str]:
        """Return a column's member, the name of what is checked, and the place in words."""
        number = int(one.members[column])
        member = self.context.layout.members[number]
        if one.names:
            return member, one.names[column], one.place
        end = ""
        if one.end is not None and self.context.layout.is_upright(number):
            rises = self.context.layout.axes[number, 0, 2] > 0
            end = "top" if rises == bool(one.end) else "bottom"
        elif one.end is not None:
            end = f"end at {(member.i, member.j)[one.end]}"
        return member, member.name, ", ".join(filter(None, (end, one.place)))

    def _rows(
        self, mode: Mode, one: Series, steps: Floats, columns: list[int], level: str, case: str
    ) -> Iterator[Check]:
        shape = one.demand.shape
        demands, capacities = _at(one.demand, steps).tolist(), _at(one.capacity, steps).tolist()
        values = np.empty((len(one.inputs), *shape))
        for row, value in zip(values, one.inputs.values(), strict=True):
            row[:] = value
        inputs = _rounded(_at(values, steps)).T.tolist()
        for column in columns:
            member, name, place = self._label(one, column)
            demand, capacity = demands[column], capacities[column]
            yield Check(
                name, mode, level, case, demand, capacity, demand / capacity, one.clause,
                one.formula, dict(zip(one.inputs, inputs[column], strict=True)),
                one.unit, place, "joint" if one.names else member.kind, member.storey,
                round(float(steps[column]), 6),
            )  # fmt: skip


def _worst_steps(one: Series, until: float) -> Floats:
    """Return the step, up to a fractional one, at which each member's ratio is largest.

    Of equal ratios it is the last, so that a member with no demand shows its final capacity.
    """
    whole = int(until) + 1
    last = np.full(one.demand.shape[1], until)
    ratios = np.vstack(
        [one.demand[:whole] / one.capacity[:whole], _at(one.demand, last) / _at(one.capacity, last)]
    )
    return np.minimum(whole - ratios[::-1].argmax(axis=0), until).astype(float)


def _at(values: Floats, steps: Floats) -> Floats:
    """Return each column of an array (… × steps × columns) at its own fractional step."""
    columns, before = np.arange(values.shape[-1]), steps.astype(int)
    after = np.minimum(before + 1, values.shape[-2] - 1)
    low, high = values[..., before, columns], values[..., after, columns]
    return np.asarray(low + (steps - before) * (high - low))


def _rounded(values: Floats) -> Floats:
    size = np.floor(np.log10(np.abs(values), out=np.zeros(values.shape), where=values != 0))
    scale = 10.0 ** np.clip(_FIGURES - 1 - size, 0, 15)
    return np.asarray(np.round(values * scale) / scale + 0.0)
