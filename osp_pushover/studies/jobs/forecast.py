"""Saying beforehand about how long a study will take, which its workers cannot."""

from contextlib import suppress

from osp_pushover.building.schema.building import Building
from osp_pushover.engine.duration import announce_pushovers
from osp_pushover.errors import InputError
from osp_pushover.structure.expand import expand
from osp_pushover.structure.pushover_cases import pushes_of


def announce_assessments(building: Building, count: int, workers: int | None) -> None:
    """Log about how long the pushes of `count` variants of a building will take."""
    with suppress(InputError):  # its variants may be sound, and their jobs will say if not
        structure = expand(building)
        announce_pushovers(structure, count * len(pushes_of(building, structure)), workers)
