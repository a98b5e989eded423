"""What the last few buildings expand to, since a search asks for each of them many times."""

from collections import OrderedDict
from collections.abc import Callable
from threading import Lock
from typing import TypeVar

from osp_pushover.building.schema.building import Building
from osp_pushover.structure.expand import expand, member_weights
from osp_pushover.structure.plan.placing.entries import layout_of

Result = TypeVar("Result")
_MOST_KEPT = 8


def _remembering(function: Callable[[Building], Result]) -> Callable[[Building], Result]:
    kept: OrderedDict[str, Result] = OrderedDict()
    lock = Lock()

    def remembered(building: Building) -> Result:
        # The key is its content, as a script can change a building's sections in place.
        key = building.model_dump_json(exclude_unset=True)
        with lock:
            if key not in kept:
                kept[key] = function(building)
            kept.move_to_end(key)
            if len(kept) > _MOST_KEPT:
                kept.popitem(last=False)
            return kept[key]

    return remembered


expanded = _remembering(expand)
"""`expand`, which is not run again for an equal building."""
self_weights = _remembering(member_weights)
"""`member_weights`, likewise."""
laid_out = _remembering(layout_of)
"""`layout_of`, likewise. Its result is shared, so it must not be changed."""
