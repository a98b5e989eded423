import json

import pytest

import osp_pushover as osp
from osp_pushover.assessment.demand.method_choice import method_for
from osp_pushover.building.schema.assessment import AssessmentSpec
from tests.described_buildings import SECTIONS
from validation.cases.programs.asce41_iteration import (
    iterated_target,
    products_target,
    seeded_curve,
)

SP14 = "code=sp14,intensity=8,soil=II"
EC8 = "code=ec8,ag=0.2,ground=B"


@pytest.mark.parametrize(
    ("hazard", "given", "method"),
    [
        (EC8, {}, "n2"),
        ("code=asce7,sds=1,sd1=0.5", {}, "asce41"),
        (SP14, {}, "atc40"),
        ("code=dbn,intensity=8,soil=II", {}, "atc40"),
        (EC8, {"method": "atc40"}, "atc40"),
        (SP14, {"standard": "en1998-3"}, "n2"),
        (EC8, {"standard": "asce41"}, "asce41"),
        (EC8, {"standard": "asce41", "method": "fema440"}, "fema440"),
    ],
)
def test_the_method_is_the_files_the_standards_or_the_hazards(hazard, given, method):
    assert method_for(AssessmentSpec(**given), osp.parse_hazard(hazard)) == method


@pytest.mark.parametrize(
    ("details", "given", "words", "least_srv"),
    [
        ({}, {}, "type B", 0.56),
        ({"hooks": 90}, {}, "type C: section C has ties that can open", 0.67),
        ({"lap": "30d"}, {}, "type C", 0.67),
        ({"hooks": 90}, {"behaviour": "B"}, "type B", 0.56),
    ],
)
def test_atc40s_type_follows_the_detailing(described, details, given, words, least_srv):
    """The loops are full enough for the reduction to stop at the floor of ATC-40's table 8-2."""
    building = described(
        {"C": SECTIONS["C"] | {"bars": "8d14"} | details},
        grid={"x": [0, 6]},
        storeys=[{"height": 3, "weight": 300}],
        beams=[],
        model={"columns": "hinge"},
        hazard={"code": "sp14", "intensity": 9, "soil": "III"},
        pushover={"directions": ["+x"], "patterns": ["uniform"], "target_drift": 0.03},
        assessment=given,
    )
    result = osp.assess(building, workers=1, quick=True)
    assert any(words in note.text for note in result.notes)
    srv = result.governing.performance.chosen.coefficients["SRV"]
    assert least_srv <= srv < least_srv + 0.11


def test_a_pass_that_another_method_fails_is_marginal(cli, models, tmp_path):
    portal = osp.load(models / "portal.yaml")
    factors = osp.assess(portal, workers=1, quick=True).method_factors
    best, worst = max(factors, key=factors.get), min(factors, key=factors.get)
    portal = osp.with_value(portal, "assessment.method", best)

    clear = osp.with_value(portal, "hazard.scale", 0.99 * factors[worst])
    assert not osp.assess(clear, workers=1, quick=True).marginal
    file = tmp_path / "portal.yaml"
    osp.save(osp.with_value(portal, "hazard.scale", 0.99 * factors[best]), file)
    done = cli("assess", file, "--quick", "--json", "--strict", "-o", tmp_path)
    data = json.loads(done.out)
    assert (done.status, data["verdict"], data["marginal"]) == (0, "passes", True)
    assert data["method_factors"][worst] == pytest.approx(factors[worst] / factors[best] / 0.99)
    assert "higher_modes" in [row["test"] for row in data["applicability"]]
    assert "passes, but marginally" in (tmp_path / "report.html").read_text("utf-8")
    assert osp.load_result(tmp_path).marginal


@pytest.mark.parametrize("holds_c2", [True, False])
def test_asce41s_target_at_a_ductility_above_40_is_that_of_the_standards_iteration(holds_c2):
    curve = seeded_curve(55)
    target, ductility = iterated_target(*curve, holds_c2)
    assert ductility > 40
    assert products_target(*curve, holds_c2) == pytest.approx(target, rel=2e-3)


def test_a_first_failure_in_a_joint_gives_type_c_whatever_the_drift_limit(models):
    """ATC-40's type C is for loops that pinch or degrade, as those of a joint with no hoops do."""
    building = osp.load(models / "two-storey.yaml")
    column = {"b": 0.4, "h": 0.4, "bars": "8d20", "ties": "d6@175"}
    for key, value in column.items():
        building = osp.with_value(building, f"sections.C35.{key}", value)
    building = osp.with_value(building, "pushover.directions", ["+x"])

    def assessed(**block):
        return osp.assess(osp.with_value(building, "assessment", block), workers=1, quick=True)

    as_c = assessed(behaviour="C")
    assert as_c.governing.limits[0].mode == "joint"
    assert as_c.demand_factor < 0.95 * assessed(behaviour="B").demand_factor
    for drift_limit in (0.015, 0.02, 0.03):
        assert assessed(drift_limit=drift_limit).demand_factor == pytest.approx(as_c.demand_factor)
