"""What the search for a retrofit returns."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from osp_pushover.arrays import Floats
from osp_pushover.notes import Note
from osp_pushover.results.assessment import AssessmentResult
from osp_pushover.results.curve import CapacityCurve
from osp_pushover.results.display import shown, summary_html
from osp_pushover.results.storage import Saved
from osp_pushover.results.studies.bill_of_quantities import Work

if TYPE_CHECKING:
    import pandas as pd

    from osp_pushover.building.schema.building import Building

Verdict = Literal["passes", "marginal", "fails", "undetermined", "unfinished"]
Strategy = Literal["local", "braces", "walls"]
STRATEGY_TITLES: dict[Strategy, str] = {
    "local": "Local strengthening",
    "braces": "Steel braces",
    "walls": "New shear walls",
}


def floored(factor: float) -> str:
    """Return a demand factor rounded down, so that one that fails never reads 1.00."""
    return f"{math.floor(100 * factor) / 100:.2f}"


@dataclass(frozen=True)
class Failure:
    """A member that broke the criteria, in "shear", "flexure", "axial" force or its "joint".

    A joint's `member` is its column. `mode` is the check, and `ratio` its demand over capacity.
    """

    member: str
    kind: str
    storey: int
    action: str
    mode: str = ""
    ratio: float = 1.0


@dataclass(frozen=True)
class SupportLoad:
    """The most that a column or wall puts on the ground up to the demand, in kN and kN·m."""

    member: str
    compression: float
    tension: float
    shear: float
    moment: float


@dataclass(frozen=True)
class Support:
    """A footing's loads `before` and `after` a retrofit, which may make or absorb its member.

    `ratio` is its worst check afterwards, or None if it is not checked.
    """

    member: str
    before: SupportLoad | None
    after: SupportLoad | None
    carries_more: bool
    ratio: float | None = None


@dataclass(frozen=True, eq=False)
class CaseOutline:
    """One push of a quick assessment, at the hazard level where it does worst.

    `cause` is what sets the demand factor, such as "drift" or "column shear", and `storey` where.
    `sways` says whether the building is too weak or too flexible, shear failures apart. `point`
    is the performance point's roof displacement and base shear. `storey_drifts` are there, or at
    the end of the curve if there is no point. `twist` is the roof's rotation about Z for each
    metre that it moves along +X or +Y.

    `least_factor` is the demand factor by the worst method. `reserve` is the factor that the search
    judges, over the one that it aims at, and `meets` says whether that will do, or is None if the
    push cannot tell. `utilisation` has the checks that are half used up at that aim, or more.
    """

    name: str
    direction: str
    level: str
    passes: bool | None
    demand_factor: float
    factor_is_lower_bound: bool
    reason: str
    mechanism: str
    cause: str
    storey: int
    sways: bool
    failures: tuple[Failure, ...]
    curve: CapacityCurve
    point: tuple[float, float] | None
    storey_drifts: Floats
    twist: float
    index: int = 0
    least_factor: float = 0.0
    reserve: float = 0.0
    meets: bool | None = None
    utilisation: tuple[Failure, ...] = ()
    supports: tuple[SupportLoad, ...] = ()

    @property
    def axis(self) -> str:
        """The axis of the push: "x" or "y"."""
        return self.direction[1]


@dataclass(frozen=True)
class Combination:
    """One set of measures that was analysed.

    Its pushes stop at the first that does not pass, so unless it is `complete` its demand factor
    may be lower than stated. It is "unfinished" if it was dropped because a cheaper one passed,
    and "marginal" if it passes without the margin. The cost includes the allowance for footings.
    """

    measures: tuple[str, ...]
    cost: float
    verdict: Verdict
    demand_factor: float | None
    complete: bool
    case: str
    reason: str


@dataclass(frozen=True)
class Choice:
    """The cheapest combination of one strategy that meets the margin, or else its nearest.

    `rooms` counts the floor bays that its works disturb. `least_factor` is by the worst method.
    """

    strategy: Strategy
    combination: Combination
    rooms: int
    least_factor: float
    factor_is_lower_bound: bool
    is_chosen: bool


@dataclass(frozen=True, eq=False)
class RetrofitResult(Saved):
    """The cheapest retrofit found that passes or, where none does, the one that comes nearest.

    `after` is a fresh, full assessment of it, and alone gives the verdict. `tried` starts with the
    building as it stands. `exhaustive` says that no combination of the listed candidates which
    could have been better was left untried. `description` is the retrofitted building's file,
    and `added_weight` the growth of its seismic weight, kN. `as_found` is a quick assessment of
    the building before any works, where there are works.

    `margin` is what the search asked for by every method, or None if it asked only for a pass.
    `choices` has the best of each strategy, and `supports` the footings' loads.
    """

    description: dict[str, Any]
    works: tuple[Work, ...]
    currency: str
    added_weight: float
    before: tuple[CaseOutline, ...]
    after: AssessmentResult
    tried: tuple[Combination, ...]
    exhaustive: bool = False
    notes: tuple[Note, ...] = ()
    as_found: AssessmentResult | None = None
    margin: float | None = None
    choices: tuple[Choice, ...] = ()
    supports: tuple[Support, ...] = ()

    @property
    def building(self) -> Building:
        """The retrofitted building."""
        from osp_pushover.building.schema.building import Building

        return Building.from_data(self.description)

    @property
    def passes(self) -> bool | None:
        """The verdict on the retrofitted building; None if it is undetermined."""
        return self.after.passes

    @property
    def demand_factor(self) -> float:
        """The retrofitted building's demand factor."""
        return self.after.demand_factor

    @property
    def least_factor(self) -> float:
        """The retrofitted building's demand factor by the worst method."""
        return min(self.after.method_factors.values(), default=self.demand_factor)

    @property
    def has_margin(self) -> bool:
        """Whether what could be checked meets the criteria, with the margin that was asked for."""
        factor = self.demand_factor if self.margin is None else self.least_factor
        return self.passes is not False and factor >= 1 + (self.margin or 0.0)

    @property
    def demand_factor_before(self) -> float:
        """The demand factor of the building as it stands."""
        return min(case.demand_factor for case in self.before)

    @property
    def cost(self) -> float:
        """The cost of all the works."""
        return sum(work.cost for work in self.works)

    @property
    def headline(self) -> str:
        """The answer, in a sentence."""
        factors = f"from {floored(self.demand_factor_before)} to {floored(self.demand_factor)}"
        price = f"{shown(self.cost)} {self.currency}".strip()
        if self.passes and not self.works:
            return (
                f"The building passes as it stands (demand factor {floored(self.demand_factor)})."
            )
        if self.passes:
            text = f"A retrofit that costs {price} passes: the demand factor goes {factors}"
            least = floored(self.least_factor)
            if not self.has_margin:
                return f"{text}, but is {least} by the worst method, which misses the margin."
            return (
                f"{text}."
                if self.margin is None
                else f"{text}, and is {least} or more by all methods."
            )
        if self.works and self.has_margin:
            return (
                f"A retrofit that costs {price} takes the demand factor {factors}, but the verdict "
                "is undetermined."
            )
        if self.works and (shaken := self.after.verification) and shaken.passes is False:
            return (
                f"No retrofit was found that the time histories pass. The last costs {price} and "
                f"takes the pushover's demand factor {factors}."
            )
        if not self.works and self.has_margin:
            return (
                "What could be checked needs no retrofit (demand factor "
                f"{floored(self.demand_factor)}), but the verdict is undetermined."
            )
        if not self.works:
            state = "fails" if self.passes is False else "is undetermined"
            return f"No retrofit was found that passes or helps; the building {state} as it stands."
        return (
            f"No retrofit was found that passes. The best costs {price} and takes the demand "
            f"factor {factors}."
        )

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each combination that was tried, in order."""
        import pandas as pd

        rows = [vars(one) | {"measures": "; ".join(one.measures)} for one in self.tried]
        return pd.DataFrame(rows, pd.RangeIndex(len(rows), name="run"))

    def __repr__(self) -> str:
        return f"<RetrofitResult of {self.after.structure.name!r}: {self.headline}>"

    def _repr_html_(self) -> str:
        rows = [(work.description, work.cost) for work in self.works]
        title = f"{self.after.structure.name}: retrofit"
        return summary_html(title, ("Measure", "Cost"), rows, self.headline, self.notes)
