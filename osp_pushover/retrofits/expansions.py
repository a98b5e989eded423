"""The structures of the last few buildings, since a search asks for each of them many times."""

from collections import OrderedDict
from threading import Lock

from osp_pushover.building.schema.building import Building
from osp_pushover.structure.expand import expand
from osp_pushover.structure.model import Structure

_MOST_KEPT = 8
_kept: OrderedDict[str, Structure] = OrderedDict()
_lock = Lock()


def expanded(building: Building) -> Structure:
    """Return what `expand` does."""
    # The key is its content, not its identity: a script can change a building's sections in place.
    key = building.model_dump_json(exclude_unset=True)
    with _lock:
        if key not in _kept:
            _kept[key] = expand(building)
        _kept.move_to_end(key)
        if len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
        return _kept[key]
