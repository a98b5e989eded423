import pytest

import osp_pushover as osp
from osp_pushover.assessment.hazard_levels import levels_of
from osp_pushover.structure.expand import expand
from osp_pushover.structure.pushover_cases import pushes_of
from tests.assessment.test_worked_example import HALL

EC8 = {"code": "ec8", "ag": 0.2, "ground": "B"}


def hall(assessment, **blocks):
    one_case = {"pushover": {"directions": ["+x"], "patterns": ["mode"]}}
    return osp.Building.from_data(HALL | one_case | {"assessment": assessment} | blocks)


@pytest.mark.parametrize(
    ("standard", "cases", "live", "fc", "fy"),
    [
        ("EN 1998-3", 16, 0.3, 18.5 / 0.7786, 1.15 * 400),
        ("ASCE 41-17", 8, 0.25, 1.5 * 18.5, 1.25 * 400),
    ],
)
def test_a_standard_sets_the_cases_the_mass_and_the_mean_strengths(
    described, standard, cases, live, fc, fy
):
    storeys = [{"height": 3, "dead": 5, "live": 4}]
    building = described(storeys=storeys, hazard=EC8, assessment={"standard": standard})
    structure = expand(building)
    pushes = pushes_of(building, structure)
    assert len(pushes) == cases and {push.eccentricity for push in pushes} == {-0.05, 0.05}
    plain = expand(described(storeys=storeys, mass_source={"live": live}))
    assert [joint.mass for joint in structure.joints] == [joint.mass for joint in plain.joints]
    column = structure.sections["C"]
    assert column.parts[0].concrete.fc == pytest.approx(1e3 * fc)
    assert column.bars[0].rebar.fy == pytest.approx(1e3 * fy)


def test_a_limit_state_takes_its_own_hazard_or_else_the_scaled_one():
    own = [{"name": "nc", **EC8, "ag": 0.5}]
    levels = levels_of(hall({"standard": "en1998-3"}, hazard=EC8, hazards=own))
    assert [(level.name, level.criteria.drift_limit) for level in levels] == [
        ("DL", None),
        ("SD", None),
        ("NC", None),
    ]
    expected = [0.2 * (225 / 475) ** (1 / 3), 0.2, 0.5]
    assert [level.spectrum.pga / 1.2 for level in levels] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("assessment", "words"),
    [
        ({"knowledge": "KL2"}, "needs a standard"),
        ({"standard": "sp14"}, "use en1998-3 or asce41"),
        ({"standard": "asce41", "knowledge": "KL2"}, "give κ"),
        ({"standard": "en1998-3", "knowledge": 0.9}, "give KL1, KL2 or KL3"),
        ({"standard": "en1998-3", "limit_states": ["LS"]}, "use DL, SD, NC"),
        ({"uncertainty": {"mass": [1.2, 0.9]}}, "lower end first"),
    ],
)
def test_a_wrong_key_is_refused_with_its_fix(assessment, words):
    with pytest.raises(osp.InputError, match=words):
        hall(assessment)


def test_limited_knowledge_permits_no_pass_by_a_pushover():
    assessment = {"standard": "en1998-3", "knowledge": "kl1", "limit_states": "SD"}
    weak = osp.assess(hall(assessment, hazard=EC8 | {"ag": 0.05}), workers=1, quick=True)
    assert weak.demand_factor > 1 and weak.verdict == "undetermined"
    assert "KL1 permits linear analyses only" in weak.reason
    assert osp.assess(hall(assessment), workers=1, quick=True).verdict == "fails"


def test_overrides_and_departures_stand_before_the_reports_contents(tmp_path):
    building = hall(
        {"standard": "asce41", "knowledge": 1, "method": "n2", "drift_limit": 0.04},
        model={"p_delta": False},
        code_values={"asce41_level": 1.1},
    )
    result = osp.assess(building, workers=1, quick=True)
    assert result.standard.overrides == (
        "model.p_delta is false, in place of true.",
        "code_values.asce41_level is 1.1, in place of 1.3.",
        "The building was not pushed in -x.",
        "assessment.method is n2, in place of asce41.",
        "A drift limit of 4 % is added; the standard has none.",
    )
    page = osp.write_assessment(result, tmp_path).read_text("utf-8")
    opening = page.partition("<nav")[0]
    assert opening != page and result.standard.overrides[0] in opening
    assert "A plane model has no torsion" in opening
    assert osp.load_result(tmp_path).standard == result.standard


def test_asce41_gives_no_pass_beyond_its_strength_ratio():
    assessment = {"standard": "asce41", "knowledge": 1, "limit_states": "CP"}
    result = osp.assess(hall(assessment), workers=1)
    (row,) = (row for row in result.applicability if row.test == "strength_ratio")
    assert row.value == pytest.approx(2.636, rel=0.01) and row.met and result.passes
    drift_only = assessment | {"acceptance": "none"}
    strong = osp.assess(hall(drift_only, hazard=HALL["hazard"] | {"scale": 1.4}), workers=1)
    (row,) = (row for row in strong.applicability if row.test == "strength_ratio")
    assert not row.met and strong.governing.passes and strong.verdict == "undetermined"


def test_a_hazard_that_the_limit_states_leave_out_is_named():
    assessment = {"standard": "en1998-3", "limit_states": "SD"}
    result = osp.assess(hall(assessment, hazards=[HALL["hazard"] | {"name": "NC"}]), workers=1)
    assert [level.name for level in result.levels] == ["SD"]
    assert any('"NC" of hazards is left out' in text for text in result.standard.overrides)
