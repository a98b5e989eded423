"""All that a check may read: the structure, what happened to it, and what it must meet."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from osp_pushover.arrays import Floats, Ints
from osp_pushover.checks.demands import Demands
from osp_pushover.checks.layout import Group, Layout
from osp_pushover.checks.series import Series
from osp_pushover.codes.values import value_of
from osp_pushover.results.assessment import Criteria
from osp_pushover.results.checks import Basis, Safety
from osp_pushover.results.hinges import MILESTONES, HingeHistory
from osp_pushover.results.member_response import MemberResponse
from osp_pushover.structure.model import Structure

LEVELS = ("IO", "LS", "CP")


@dataclass(frozen=True, eq=False)
class Shaking:
    """The peak ground acceleration, in g, that goes with each step, and the first period, in s."""

    ground_acceleration: Floats
    period: float


@dataclass(frozen=True, eq=False)
class Context:
    """One pushover case or time history, under one hazard level's criteria.

    Step 0 is gravity. The steps of a pushover lie on a `continuous` path, and those of a time
    history are instants far apart. `amplification` (steps × members, or one row) multiplies the
    earthquake's part of each member's deformations, for torsion and higher modes.
    """

    structure: Structure
    response: MemberResponse
    hinges: HingeHistory
    criteria: Criteria
    amplification: Floats | None = None
    shaking: Shaking | None = None
    continuous: bool = True
    push_axis: int | None = None
    """0 or 1, for a push along x or y. Only what deforms along it is amplified."""
    shared_layout: Layout | None = None
    """The layout, where several records of one structure share it."""

    @property
    def basis(self) -> Basis:
        """What the standard sets."""
        return self.criteria.basis

    @cached_property
    def layout(self) -> Layout:
        """The members by number, and in groups of like ones."""
        return self.shared_layout or Layout(self.structure, self.criteria.secondary)

    @cached_property
    def demands(self) -> Demands:
        """The members' forces and deformations at every step, amplified."""
        return Demands(self.layout, self.response, self.hinges, self.amplification, self.push_axis)

    @cached_property
    def shear_series(self) -> dict[Group, list[Series]]:
        """The groups' shear checks so far, which the axial check reads too."""
        return {}

    @property
    def rotation_rules(self) -> Literal["asce41", "en1998"]:
        """The code that gives deformation limits."""
        is_en1998 = self.structure.options.hinge_rules == "en1998"
        return self.basis.rotation_rules or ("en1998" if is_en1998 else "asce41")

    @property
    def shear_rules(self) -> Literal["asce41", "en1998", "sp63"]:
        """The code that gives shear strengths."""
        own = self.basis.shear_rules or self.structure.options.shear_rules
        return "asce41" if own == "asce41" else "sp63" if own == "sp63" else "en1998"

    def safety(self, is_secondary: bool) -> Safety:
        """Return the factors for a primary or a secondary member."""
        return self.basis.secondary if is_secondary else self.basis.primary

    def level(self, is_secondary: bool = False) -> int:
        """Return the index in LEVELS of the level at which a member's tabulated limits are read."""
        level = LEVELS.index(self.criteria.acceptance)
        if not is_secondary:
            return level
        if own := self.basis.secondary_acceptance:
            return LEVELS.index(own)
        return min(level + 1, len(LEVELS) - 1)

    def code_value(self, name: str) -> float:
        """Return a registered code value, or the building's own."""
        return value_of(name, self.structure.options.code_values)

    def force_controlled(self, action: Floats) -> Floats:
        """Return a signed action (steps × …) with the standard's factor on its seismic part."""
        return np.asarray(action[0] + self.basis.force_factor * (action - action[0]))

    def spring_failures(self, members: Ints, action: str, end: str = "") -> Floats:
        """Return the step at which each member's spring of some action and end gave way."""
        steps = self._yield_steps[action, end]
        return np.array([steps.get(n, np.inf) for n in members.tolist()])

    @cached_property
    def _yield_steps(self) -> dict[tuple[str, str], dict[int, float]]:
        steps: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        yields = self.hinges.reached[:, MILESTONES.index("yield")].tolist()
        for label, step in zip(self.hinges.labels, yields, strict=True):
            member, own = self.layout.number[label.member], steps[label.action, label.end]
            own[member] = min(own.get(member, np.inf), step)
        return steps
