"""Beams on a wall's arms, as offsets from the pier's joint and as elements of their own."""

from dataclasses import replace

import numpy as np
import pytest

from osp_pushover.engine.api import run_modal, run_static
from osp_pushover.engine.model.arms import carried_joints
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.structure.expand import expand
from osp_pushover.structure.model import JointLoad, Loads


@pytest.fixture(scope="module")
def both(changed):
    """The four-storey frame, and the same with arms that must be elements, as they may twist."""
    structure = expand(changed("frame-4"))
    return structure, replace(
        structure, arms=tuple(replace(a, torsion=1e12) for a in structure.arms)
    )


def test_only_the_bare_edges_of_walls_lose_their_nodes(both):
    carried, kept = (carried_joints(Geometry(one), ()) for one in both)
    assert len(carried) == 2 * 2 * 4
    assert not kept
    assert len(carried_joints(Geometry(both[0]), {next(iter(carried))})) == len(carried) - 1


def test_offsets_give_the_periods_of_stiff_elements(both):
    """The elements are 300 times as stiff as their walls, which bounds the difference."""
    offsets, elements = (run_modal(one).periods[:3] for one in both)
    assert offsets == pytest.approx(elements, rel=0.01)


def test_a_load_on_a_wall_s_edge_moves_it_and_loads_the_wall_as_through_an_element(both):
    edge = both[0].arms[-1].j
    load = Loads((JointLoad(edge, (0.0, 300.0, -2000.0, 50.0, 20.0, 0.0)),))
    offsets, elements = (run_static(one, [load]) for one in both)
    for name in ("joint_displacements", "member_forces"):
        found, expected = getattr(offsets, name), getattr(elements, name)
        assert found == pytest.approx(expected, abs=0.02 * np.abs(expected).max())
