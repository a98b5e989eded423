"""The search with real analyses, on the smallest frames that show each outcome."""

import csv
import json

import pytest

from osp_pushover.building.editing import with_value
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import FrpWrap
from osp_pushover.building.writing import building_data
from osp_pushover.results.storage import load_result
from osp_pushover.retrofits.apply import apply_measures
from osp_pushover.retrofits.search.cheapest import retrofit
from osp_pushover.structure.loading import load
from osp_pushover.studies.assess import assess

SHORT_COLUMNS = """\
grid: {x: [0, 4]}
storeys: {height: 2.2, weight: 700}
sections:
  C: {type: column, b: 0.3, h: 0.35, concrete: B15, rebar: A400, cover: 0.025,
      bars: 4d25, ties: d6@300, joint_ties: d10@100}
  B: {type: beam, b: 0.3, h: 0.6, concrete: B25, rebar: A400, cover: 0.025,
      top: 4d25, bottom: 4d25, ties: d12@100}
columns: {section: C}
beams: {section: B, along: all}
model: {columns: hinge}
hazard: {code: sp14, intensity: 8, soil: II}
pushover: {directions: +x, patterns: uniform, steps: 20}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("retrofit")
    (folder / "frame.yaml").write_text(SHORT_COLUMNS)
    return folder


@pytest.fixture(scope="module")
def frame(folder):
    return load(folder / "frame.yaml")


def test_a_frame_with_no_retrofit_block_goes_from_failing_to_passing(cli, folder):
    run = cli("retrofit", folder / "frame.yaml", "-o", folder, "--budget", 3, "--json", "--strict")
    answer = json.loads(run.out)
    assert (run.status, answer["passes"]) == (0, True)
    assert answer["demand_factor_before"] < 1
    assert len(answer["method_factors"]) == 4
    assert min(answer["method_factors"].values()) >= 1.1
    assert [choice["is_chosen"] for choice in answer["choices"]].count(True) == 1
    assert answer["cost"] == min(
        one["cost"] for one in answer["tried"] if one["verdict"] == "passes"
    )
    assert len(answer["tried"]) <= 4
    assert "placeholders" in run.err
    assert assess(load(folder / "retrofitted.yaml")).demand_factor == answer["demand_factor"]
    result = load_result(folder)
    assert result.before[0].cause == "column shear"
    assert result.building == load(folder / "retrofitted.yaml")
    assert list(result.to_frame()["cost"]) == [one["cost"] for one in answer["tried"]]
    assert answer["measures"][0]["description"] in (folder / "report.html").read_text("utf-8")
    with (folder / "bill.csv").open(encoding="utf-8-sig") as file:
        *items, whole = (float(row[-1]) for row in list(csv.reader(file))[1:])
    assert sum(items) == pytest.approx(whole) == answer["cost"]
    assert (folder / "figures" / "works-1.svg").exists()


def test_where_nothing_passes_it_says_so_and_gives_the_best(frame, folder):
    lighter = [{"type": "remove_mass", "weight": weight} for weight in (20, 60)]
    block = {
        "candidates": [{"one_of": lighter}, {"type": "frp_wrap", "kind": "beam", "failed": "any"}]
    }
    result = retrofit(with_value(frame, "retrofit", block), store=folder / "jobs")
    assert (result.passes, result.exhaustive, result.added_weight) == (False, True, -60)
    assert result.headline.startswith("No retrofit was found that passes.")
    assert any("did not pass" in note.text for note in result.building.notes)
    assert any("exceeded: shear (column" in note.text for note in result.notes)
    assert any("none failed" in note.text for note in result.notes)


def test_a_margin_costs_more_and_none_asks_only_for_a_pass(frame):
    """The frame just fails. The first candidate makes it just pass, and the second amply."""
    factor = assess(frame, quick=True).demand_factor
    lighter = [{"type": "remove_mass", "weight": weight} for weight in (10, 350)]
    building = with_value(frame, "retrofit", {"candidates": [{"one_of": lighter}]})
    building = with_value(building, "hazard.scale", factor * 1.002)
    bare, ample = retrofit(building, margin="none"), retrofit(building, margin=0.3)
    assert (bare.added_weight, bare.margin, bare.passes) == (-10, None, True)
    assert (ample.added_weight, ample.after.marginal) == (-350, False)
    assert ample.least_factor >= 1.3
    assert [one.verdict for one in ample.tried].count("marginal") == 1


def test_the_search_goes_on_when_time_histories_fail_its_answer(frame):
    """Pushed along x alone, a frame passes as it stands. The record also shakes it along y."""
    data = building_data(frame)
    data |= {
        "grid": {"x": [0, 4], "y": [0, 4]},
        "history": {"synthetic": {"count": 1, "duration": 5}},
    }
    data["sections"]["C"] |= {"b": 0.25, "h": 0.5}
    data["retrofit"] = {"allow": ["frp_wrap"]}
    building = Building.from_data(data)
    building = with_value(
        building, "hazard.scale", 0.8 * assess(building, quick=True).demand_factor
    )
    result = retrofit(building, budget=2, margin="none", verify=True)
    assert (result.tried[0].verdict, result.tried[0].case) == ("fails", "time histories")
    assert (result.passes, result.after.verification.passes) == (True, True)
    assert [work.type for work in result.works if work.places] == ["frp_wrap"]


def test_footings_that_carry_more_get_an_allowance_until_they_are_given(frame):
    jacket = {"type": "concrete_jacket", "bars": "4d22", "joint_ties": "d10@100"}
    building = with_value(frame, "retrofit", {"measures": jacket, "allow": ["enlarge_footing"]})
    bare = retrofit(building, margin="none")
    assert [(s.carries_more, s.ratio) for s in bare.supports] == [(True, None)] * 2
    assert bare.works[-1].quantities == {"footing_allowance": 2}
    assert bare.cost == pytest.approx(bare.works[0].cost + 2 * 1500)
    assert any(row.mode == "foundation" for row in bare.after.not_checked)

    pads = [{"size": [1.2, 1.2], "bearing": 400, "friction": 0.7, "depth": 1.5}]
    given = retrofit(with_value(building, "footings", pads), margin="none", budget=4)
    assert [work.type for work in given.works] == ["concrete_jacket", "enlarge_footing"]
    assert given.passes
    assert all(0 < support.ratio <= 1 for support in given.supports)


def test_a_building_that_passes_is_left_alone(models):
    building = load(models / "portal.yaml")
    result = retrofit(building)
    assert (result.passes, result.works, len(result.tried)) == (True, (), 1)
    assert result.building == building


def test_a_measure_goes_on_the_members_that_failed(frame):
    measures = [FrpWrap(failed="shear"), FrpWrap(failed="shear", kind="beam")]
    (work,) = apply_measures(frame, measures)[1]
    assert work.description.startswith("FRP wrap of 1 ply: column")


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ("measures: {type: frp_wrap, at: D9}", ':14: retrofit.measures[0].at: no grid point "D9"'),
        ("candidates: {one_of: {type: thicken_wall}}", "one_of[0]: the building has no wall"),
        ("measures: {type: jacket}", '"jacket" is not known'),
        ("bays: Q", ':14: retrofit.bays: no grid point "Q"'),
        ("rates: {concrete: -1}", "must be at least 0"),
        ("margin: 10", "retrofit.margin"),
        ("keep_free: {face: Q}", ':14: retrofit.keep_free[0].face: no grid point "Q"'),
        ("keep_free: {storeys: 3}", "retrofit.keep_free[0].storeys: no storeys"),
        ("keep_free: {bays: A1}", "retrofit.keep_free[0].bays: this is no bay"),
    ],
)
def test_a_faulty_block_is_refused_before_any_analysis(cli, tmp_path, block, message):
    (tmp_path / "b.yaml").write_text(f"{SHORT_COLUMNS}retrofit:\n  {block}\n")
    run = cli("retrofit", tmp_path / "b.yaml", "-o", tmp_path / "out")
    assert run.status == 2
    assert message in run.err
    assert not (tmp_path / "out").exists()


def test_a_provisional_building_that_is_strong_enough_gets_no_works(frame):
    mild = with_value(frame, "hazard.intensity", 7)
    mild = with_value(mild, "hazard.scale", 0.5)
    result = retrofit(with_value(mild, "assessment.provisional", ["The bars are guessed"]))
    assert (result.works, result.passes, result.margin) == ((), None, 0.0)
    assert result.headline.startswith("What could be checked needs no retrofit")


def test_reverse_pushes_at_one_of_two_levels_reach_the_search_s_report(cli, tmp_path):
    """Only the rare earthquake leaves the beams' few bottom bars cracked."""
    (tmp_path / "frame.yaml").write_text("""\
grid: {x: [0, 4], y: [0, 4]}
storeys: {height: 3.3, slab: 0.18, dead: 1, live: 1, repeat: 2}
sections:
  C: {type: column, b: 0.45, h: 0.45, concrete: B25, rebar: A400, cover: 0.03,
      bars: 8d22, ties: d8@100}
  B: {type: beam, b: 0.3, h: 0.5, concrete: B25, rebar: A400, cover: 0.025,
      top: 4d20, bottom: 2d12, ties: d8@100}
columns: {section: C}
beams: {section: B, along: all}
pushover: {directions: +x, patterns: mode}
assessment: {reverse: true}
hazards:
  - {name: frequent, code: sp14, intensity: 7, soil: II}
  - {name: rare, code: sp14, intensity: 9, soil: III}
""")
    run = cli("retrofit", tmp_path / "frame.yaml", "-o", tmp_path, "--budget", 3, "--json")
    assert (run.status, json.loads(run.out)["passes"]) == (0, True)
    assert [len(level.cases) for level in load_result(tmp_path).after.levels] == [1, 2]
