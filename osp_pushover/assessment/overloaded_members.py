"""A warning for members that fail a check before any earthquake, and what the rest would bear."""

from collections.abc import Sequence

import numpy as np

from osp_pushover.notes import Note
from osp_pushover.results.assessment import CaseAssessment
from osp_pushover.structure.model import Structure

_MOST_NAMED = 5


def overload_warnings(structure: Structure, cases: Sequence[CaseAssessment]) -> tuple[Note, ...]:
    """Return a warning if checks are exceeded under gravity alone.

    They make the demand factor 0 whatever the earthquake, which would hide how the rest does.
    """
    overloaded = {e.hinge.member: e.hinge for case in cases for e in case.failures if not e.step}
    if not overloaded or any(case.hazard_factors is None for case in cases):
        return ()
    rest = len(overloaded) - _MOST_NAMED
    names = ", ".join(list(overloaded)[:_MOST_NAMED]) + (f" and {rest} more" if rest > 0 else "")
    sentences = [
        f"Under gravity alone, a check is exceeded in {names}.",
        "If the building stands undamaged there, doubt the data or the model.",
    ]
    can_settle = any(joint.springs[2] for joint in structure.joints)
    if can_settle and any(hinge.kind == "wall" for hinge in overloaded.values()):
        sentences.append("Walls are piers, which take uneven settlement on springs crudely.")
    if (factor := min(map(_factor_without_them, cases))) < 1:
        sentences.append(f"Without those checks, the demand factor would be about {factor:.2f}.")
    else:
        sentences.append("No other limit is reached before the demand, as far as the curves go.")
    return (Note("assessment", " ".join(sentences), "warning"),)


def _factor_without_them(case: CaseAssessment) -> float:
    """Return the factor on the hazard at the first limit that the push itself reaches."""
    assert case.hazard_factors is not None
    steps = [event.step for event in case.failures] + [limit.step for limit in case.limits]
    first = min(filter(None, steps), default=None)
    if first is None:
        return np.inf
    return float(np.interp(first, np.arange(len(case.hazard_factors)), case.hazard_factors))
