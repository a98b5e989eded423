"""States that OpenSees accepts although they are no equilibrium, and round-off that it refuses."""

from types import SimpleNamespace

import numpy as np
import pytest

import osp_pushover as osp
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.solvers.equation_solver import opensees_for
from osp_pushover.engine.solvers.gravity import loaded_model
from osp_pushover.engine.worker.supervisor import run_job
from osp_pushover.structure.expand import expand
from validation.generator import random_building


@pytest.mark.parametrize(("seed", "case"), [(1012, 1), (1006, 0)])
def test_an_infilled_frame_s_curve_is_that_of_much_shorter_steps(seed, case):
    """Long steps once left a column with one end crushed and the other stretched by 20 %.

    That lowered the first curve by 12 %, and ended the second at two thirds of its length.
    """
    building = random_building(seed, 6)
    building = osp.with_value(building, "pushover.directions", [building.pushover.directions[case]])
    usual, fine = (
        osp.pushover(osp.with_value(building, "pushover.steps", steps)).cases[0].curve
        for steps in (50, 200)
    )
    rising = usual.roof_displacement < fine.roof_displacement[fine.base_shear.argmax()]
    expected = np.interp(usual.roof_displacement[rising], fine.roof_displacement, fine.base_shear)
    assert usual.base_shear[rising] == pytest.approx(expected, abs=0.03 * fine.base_shear.max())
    assert usual.roof_displacement[-1] == pytest.approx(fine.roof_displacement[-1], rel=0.1)


def test_fibre_sections_that_spring_apart_are_noticed(changed):
    """The axial forces and strains are those of a step that OpenSees once accepted."""
    structure = expand(changed("two-storey"))
    assert run_job(is_refused, structure, (1127.0, -1519.3), (0.204, -0.187))
    assert not run_job(is_refused, structure, (-1.3, -4.5), (0.002, 0.001))
    assert not run_job(is_refused, structure, (-196.0, -199.0), (0.03, 0.0))


def is_refused(structure, forces, strains):
    geometry = Geometry(structure)
    ops = opensees_for(geometry)
    monitor = loaded_model(ops, geometry, linear=False).monitor
    column = next(n for n, m in enumerate(structure.members, 1) if m.kind == "column")

    def response(tag, *what):
        values = ops.eleResponse(tag, *what)
        if tag == column:
            values[0], values[8], values[4], values[12] = *strains, *forces
        return values

    monitor.readings.ops = SimpleNamespace(eleResponse=response)
    monitor.read()
    return monitor.parted and monitor.jumped


def test_a_short_arm_on_a_long_wall_that_settles_still_carries_gravity():
    """By statics the springs take the whole load. Round-off in the arm once hid that balance."""
    wall = {"type": "wall", "t": 0.8, "vertical": "d16@200", "horizontal": "d16@200"}
    held = ["ux", "uy", "rx", "ry", "rz"]
    data = {
        "sections": {"W": wall | {"concrete": "B30", "rebar": "A400", "cover": 0.04}},
        "joints": {
            "foot": {"at": [0, 0, 0], "fixed": held, "springs": {"uz": 1e3}},
            "head": {"at": [0, 0, 3]},
            "beside": {"at": [0.025, 0, 3], "mass": 10},
        },
        "members": {"pier": {"from": "foot", "to": "head", "section": "W", "wall_length": 48}},
        "arms": [{"from": "head", "to": "beside", "torsion": 1e6}],
        "load_cases": {"dead": {"gravity": 1, "joints": {"beside": {"fz": -100}}}},
        "model": {"self_weight": False},
    }
    assert osp.modal(osp.Building.from_data(data)).gravity_reaction == pytest.approx(100, rel=1e-5)
