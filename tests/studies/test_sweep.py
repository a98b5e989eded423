import json

import numpy as np
import pytest

from osp_pushover.building.editing import with_value
from osp_pushover.cli.commands.assessment.sweep import _parameter
from osp_pushover.errors import InputError
from osp_pushover.report.pages.sweep import plot_sweep
from osp_pushover.results.storage import load_result
from osp_pushover.structure.loading import load
from osp_pushover.structure.sections.user_hinges import law_for
from osp_pushover.studies.sweep import sweep


@pytest.fixture(scope="module")
def portal(models):
    return load(models / "portal.yaml")


def test_every_combination_has_a_row_and_an_impossible_one_says_why(portal, tmp_path):
    parameters = {
        "storeys[0].height": np.array([2.5, 4.0]),
        ("sections.column.b", "sections.column.h"): ["400 mm", -1],
    }
    result = sweep(portal, parameters, analysis="pushover")
    table = result.to_frame()
    assert list(table["status"]) == ["done", "refused"] * 2
    assert "sections.column.b" in table["message"][1]
    moment = law_for(portal.hinges["plastic"], "moment_major").positive.points[0][1]
    mechanism = [4 * moment / 2.5, 4 * moment / 4]
    assert list(table["peak_base_shear"].dropna()) == pytest.approx(mechanism, rel=0.005)
    assert list(plot_sweep(result).lines[0].get_ydata()) == pytest.approx(mechanism, rel=0.005)
    assert any(n.standing == "warning" and "= -1" in n.text for n in result.notes)
    assert load_result(result.save(tmp_path)) == result


def test_the_demand_factor_is_inverse_to_the_hazard(cli, models, tmp_path):
    run = cli(
        "sweep", models / "portal.yaml", "--vary", "hazard.scale=1,4", "--json", "-o", tmp_path
    )
    low, high = json.loads(run.out)["rows"]
    assert low["demand_factor"] == pytest.approx(4 * high["demand_factor"], rel=1e-3)
    assert (low["verdict"], high["verdict"]) == ("passes", "fails")
    assert {"report.html", "sweep.csv", "jobs"} <= {path.name for path in tmp_path.iterdir()}


def test_the_period_goes_with_the_root_of_the_weight_that_a_measure_leaves(portal):
    portal = with_value(portal, "storeys[0].weight", 500)
    portal = with_value(portal, "retrofit.measures", [{"type": "remove_mass", "weight": 1}])
    table = sweep(portal, {"retrofit.measures[0].weight": [400, 100]}, analysis="modal").to_frame()
    light, heavy = table.query("mode == 1")["period"]
    assert heavy == pytest.approx(2 * light)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a.b=0.4, 0.5", (("a.b",), [0.4, 0.5])),
        ("a, b=0,4;0,5", (("a", "b"), [0.4, 0.5])),
        ("a=0.1:0.3:0.1", (("a",), [0.1, 0.2, 0.3])),
        ("a=9:7:-1", (("a",), [9, 8, 7])),
        ("a=d8@100,B25,true,30 mm", (("a",), ["d8@100", "B25", True, "30 mm"])),
    ],
)
def test_values_on_the_command_line(text, expected):
    assert _parameter(text) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--vary", "sections.colum.b=1,2"], 'did you mean "column"'),
        (["--vary", "hazard.scale"], "cannot read"),
        (["--vary", "hazard.scale=1:2:0"], "do not lead"),
        (["--vary", "hazard.scale=1", "--vary", "Hazard.scale=2"], "varied twice"),
        (["--vary", "hazard.ca=1:200:1", "--vary", "hazard.cv=1:200:1"], "more than 10000"),
        (["--vary", "hazard.scale=1", "--analysis", "modes"], "is not known"),
    ],
)
def test_bad_sweeps_are_refused(cli, models, options, message):
    run = cli("sweep", models / "portal.yaml", *options)
    assert run.status == 2
    assert message in run.err


def test_a_sweep_needs_values(portal):
    for parameters in ({}, {"hazard.scale": []}):
        with pytest.raises(InputError):
            sweep(portal, parameters)


def test_a_sweep_announces_all_its_pushes_beforehand(models, caplog):
    building = load(models / "two-storey.yaml")
    with caplog.at_level("INFO", logger="osp_pushover.engine.duration"):
        sweep(building, {"storeys[0].dead": [2.0, 2.1]})
    assert caplog.messages[0].startswith("4 pushover case(s)")
