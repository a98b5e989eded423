"""The whole path, on a portal of 400 kN that sways at 4·Mp/h = 200 kN, and on one concrete bay."""

import json
import math
from dataclasses import replace

import pytest

from osp_pushover.building.schema.assessment import SimplifiedSpec
from osp_pushover.building.schema.building import Building
from osp_pushover.errors import InputError
from osp_pushover.results.storage import load_result
from osp_pushover.studies.assess import assess
from osp_pushover.studies.quick_checks import simplified, wall_length

G = 9.80665
PORTAL = {
    "grid": {"x": [0, 6]},
    "storeys": [{"height": 3, "weight": 400}],
    "materials": {"concrete": {"type": "elastic", "E": 30000}},
    "hinges": {"plastic": {"moment": [[0, 150], [0.5, 150]]}},
    "sections": {
        "column": {
            "type": "elastic",
            "material": "concrete",
            "b": 0.4,
            "h": 0.4,
            "hinge": "plastic",
        },
        "beam": {"type": "elastic", "material": "concrete", "b": 0.4, "h": 0.8},
    },
    "columns": [{"section": "column", "at": "all"}],
    "beams": [{"section": "beam", "along": "all"}],
    "model": {"p_delta": False, "rigid_joints": False},
    "hazard": {"code": "atc40", "ca": 0.3, "cv": 0.45},
    "pushover": {"directions": ["+x"], "patterns": ["uniform"]},
}
RC = {"concrete": "B25", "rebar": "A400", "cover": "30 mm"}
BEAM_BARS = {"top": "3d18", "bottom": "3d18"}
BAY = PORTAL | {
    "storeys": [{"height": 3, "weight": 700}],
    "sections": {
        "column": RC | {"type": "column", "b": 0.45, "h": 0.45, "bars": "8d22", "ties": "d10@100"},
        "beam": RC | {"type": "beam", "b": 0.3, "h": 0.45, "ties": "d10@100"} | BEAM_BARS,
        "wall": RC | {"type": "wall", "t": 0.16, "vertical": "d10@200", "horizontal": "d10@200"},
    },
    "model": {},
    "hazard": {"code": "sp14", "intensity": 9, "soil": "II"},
}  # fmt: skip
STRONG = {"code": "atc40", "ca": 0.6, "cv": 1.3}
STRONG_DEMAND = (0.56 * 1.3 / 2 / math.pi) ** 2 * G / 0.5  # at type B's least SRV


def building(base=PORTAL, **blocks):
    return Building.from_data(base | blocks)


@pytest.fixture(scope="module")
def portal():
    return assess(building())


def test_the_portal_passes_until_the_lowest_plateau_tops_its_strength(portal):
    assert portal.passes is True
    assert portal.weight == pytest.approx(400)
    assert portal.demand_factor == pytest.approx(0.5 / (0.44 * 0.75), rel=0.002)
    assert portal.governing.limits[0].roof_displacement == pytest.approx(0.06, rel=0.002)
    assert portal.governing.performance_point.base_shear == pytest.approx(200, rel=0.002)
    assert portal.governing.mechanism.name == "column sway"
    assert list(portal.governing.curve.to_frame()) == ["roof_displacement", "base_shear"]


def test_the_default_criteria_are_flagged_as_defaults(portal):
    defaults = " ".join(note.text for note in portal.notes if note.standing == "default")
    for phrase in (
        "drift limit is 2 %",
        "life safety (LS)",
        "behaviour type B",
        "roof drift of 3%",
    ):
        assert phrase in defaults


def test_an_assessment_is_saved_and_read_back(portal, tmp_path):
    back = load_result(portal.save(tmp_path))
    assert back.governing.performance_point == portal.governing.performance_point
    assert (repr(back), back.notes) == (repr(portal), portal.notes)
    assert back.levels[0].simplified.category == portal.levels[0].simplified.category


def test_a_quick_assessment_stops_early_with_the_same_answer(portal):
    quick = assess(building(), quick=True)
    assert quick.pushover.cases[0].ended == "drift_limit"
    assert (quick.passes, quick.demand_factor) == (True, pytest.approx(portal.demand_factor))
    assert len(quick.governing.performance.solutions) == 1


def test_a_default_target_is_extended_but_the_users_is_not():
    cases = [{"direction": "-x", "pattern": "uniform", "target_drift": 0.03}]
    pushover = PORTAL["pushover"] | {"cases": cases}
    hazard, assessment = STRONG, {"drift_limit": "10 %"}
    result = assess(building(hazard=hazard, pushover=pushover, assessment=assessment), quick=True)
    extended, kept = result.cases
    assert extended.passes is True
    assert extended.performance_point.sd == pytest.approx(STRONG_DEMAND, rel=0.002)
    assert (kept.passes, kept.curve.roof_displacement[-1]) == (None, pytest.approx(0.09))
    assert (result.verdict, result.governing) == ("undetermined", kept)


def test_each_hazard_level_has_its_own_criteria():
    frequent = {"name": "frequent", "code": "atc40", "ca": 0.1, "cv": 0.15, "drift_limit": "1/5000"}
    result = assess(building(hazards=[frequent]), quick=True)
    assert [(level.name, level.passes) for level in result.levels] == [
        ("design", True),
        ("frequent", False),
    ]
    elastic = 0.25 * G * (result.modal.periods[0] / 2 / math.pi) ** 2
    assert result.demand_factor == pytest.approx(3 / 5000 / elastic, rel=0.01)


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ({"hazard": None}, "hazard: an assessment needs one"),
        ({"hazards": [STRONG | {"name": "design"}]}, 'two levels are named "design"'),
        ({"assessment": {"secondary": ["colum"]}}, r"secondary\[0\].*column"),
        ({"assessment": {"drift_limit": 2}}, "drift_limit: 2 is not a storey drift ratio"),
    ],
)
def test_what_cannot_be_assessed_is_refused(blocks, cause):
    with pytest.raises(InputError, match=cause):
        assess(building(**blocks))


def test_a_period_that_makes_no_sense_is_flagged():
    soft = {"concrete": {"type": "elastic", "E": 300}}
    result = assess(building(materials=soft), quick=True)
    assert any("too long for a concrete building 3 m high" in note.text for note in result.notes)


def test_open_cracks_weaken_the_push_back(tmp_path):
    result = assess(building(BAY, assessment={"reverse": True, "behaviour": "B"}))
    forward, back = result.cases
    assert back.name == "-x uniform after +x"
    assert any(crack.hinge.kind == "beam" for crack in forward.cracks)
    # The bay is symmetric, so intact it would be as strong both ways.
    assert back.curve.base_shear.max() < 0.999 * forward.curve.base_shear.max()
    assert load_result(result.save(tmp_path)).cases[0].cracks == forward.cracks


def test_the_simplified_method_yields_at_k1_times_the_design_spectrum():
    spec = SimplifiedSpec(k1=0.25, design_hazard={"code": "sp14", "intensity": 8, "soil": "II"})
    result = simplified(building(BAY), spec=spec)
    (case,) = result.cases
    beta = 2.5 * math.sqrt(0.4 / max(case.period, 0.4))
    assert case.bilinear.yield_sa == pytest.approx(0.25 * 2 * beta / G)
    assert (case.reduction_factor, result.category) == (pytest.approx(8), "4")


def test_the_quick_checks_flag_the_unchecked_values_that_they_use():
    walls = [{"section": "wall", "from": "A1", "to": "A2"}]
    walled = building(BAY, walls=walls, hazard={"code": "dbn", "intensity": 8, "soil": "II"})
    for result, value in ((simplified(walled), "wall_stiffness"), (wall_length(walled), "k_gr")):
        assert any(value in note.text for note in result.notes if note.standing == "unchecked")


def test_a_collapse_that_only_the_assumed_design_forces_predict_is_flagged():
    """The first level makes the assumed strength 0.35 × 2.5 × 0.05 g; the portal has 0.5 g."""
    levels = [
        {"name": name, "code": "atc40", "ca": ca, "cv": 1.5 * ca}
        for name, ca in (("frequent", 0.05), ("rare", 0.3))
    ]
    result = assess(building(hazard=None, hazards=levels))
    assert (result.passes, result.levels[1].simplified.category) == (True, "4")
    (text,) = (note.text for note in result.notes if "but the pushover gives" in note.text)
    assert '"rare" level' in text and "strength of 0.044 g" in text


def test_wall_length_is_measured_between_the_axes():
    walled = building(BAY, walls=[{"section": "wall", "from": "A1", "to": "A2"}])
    (case,) = wall_length(walled).cases
    assert (case.provided, case.needed) == pytest.approx((6, 700 * 0.4 / 400))


def test_the_command_writes_to_a_default_folder_and_is_strict_on_request(
    cli, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "weak.json").write_text(json.dumps(PORTAL | {"hazard": STRONG}))
    run = cli("assess", "weak.json", "--json", "--strict")
    data = json.loads(run.out)
    assert (run.status, data["passes"], data["weight"]) == (1, False, pytest.approx(400))
    (case,) = data["cases"]
    assert {"direction", "pattern", "ended", "peak_base_shear", "curve"} <= set(case)
    assert case["performance_point"]["roof_displacement"] == pytest.approx(STRONG_DEMAND, rel=0.002)
    assert data["demand_factor"] == pytest.approx(0.5 / (0.44 * 1.5), rel=0.002)
    assert (tmp_path / "out" / "weak" / "report.html").is_file()


def test_the_summary_leads_with_the_verdict(cli, portal, models, tmp_path, monkeypatch):
    stalled = replace(portal.governing, passes=None, limits=(), demand_factor=0.999)
    result = replace(portal, levels=(replace(portal.levels[0], cases=(stalled,)),))
    monkeypatch.setattr("osp_pushover.studies.assess.assess", lambda *_, **__: result)
    monkeypatch.setattr("osp_pushover.report.pages.output.write_assessment", lambda *_, **__: 0)
    run = cli("assess", models / "portal.yaml", "--out", tmp_path)
    assert run.status == 0
    assert run.out.startswith("UNDETERMINED: Building. Governing case: +x uniform.")
    assert "Demand factor at least 0.99" in run.out


def test_the_command_takes_a_hazard_in_place_of_the_files(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("osp_pushover.report.pages.output.write_assessment", lambda *_, **__: 0)
    (tmp_path / "portal.json").write_text(json.dumps(PORTAL))
    (tmp_path / "site.csv").write_text("period,Sa (g)\n0,0.1\n4,0.1\n")
    flags = "--hazard", tmp_path / "site.csv", "--quick", "--json", "--out", tmp_path / "out"
    data = json.loads(cli("assess", tmp_path / "portal.json", *flags).out)
    assert data["cases"][0]["performance_point"]["base_shear"] == pytest.approx(40, rel=0.002)
    assert any("own hazard was replaced" in note["text"] for note in data["notes"])


def test_members_that_fail_under_gravity_alone_are_named_beside_what_the_rest_would_bear():
    """A footing on soil too weak for its load fails at once, but changes no force in the frame."""
    sound, overloaded = (
        assess(building(BAY, footings=[{"at": "all", "size": [3, 3], "bearing": bearing}]))
        for bearing in ("5000 kPa", "20 kPa")
    )
    (warning,) = (note.text for note in overloaded.notes if "gravity alone" in note.text)
    assert overloaded.demand_factor == 0
    assert "column A1/1, column A2/1" in warning
    assert f"would be about {sound.demand_factor:.2f}." in warning
    assert not any("gravity alone" in note.text for note in sound.notes)
