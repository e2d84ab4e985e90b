"""What `design` writes, says and exits with, and what it must leave alone."""

import json
import math
import re
import zipfile
from dataclasses import replace

import pytest
from bcf_files import schema_errors, topics
from checked import GROUND, PROJECT, SAMPLES
from designed import designed, file_of, masonry, opened, openings, project_of, site, titles, written
from lxml import html
from running import run

import ifc_checker
from sample_models import BRICK, HOUSE, HOUSE_WITH_FAULTS, House, Storey, door, ring, window

QUIET = site(0.1)
ROOM = House((Storey(GROUND, ring(6, 5)),)).with_wall("North", openings=(door("K1", 2.5),))
NEAR_A_CORNER = ROOM.with_wall("South", openings=(window("P1", 0.5),))
FILES = ["proposal.bcf", "proposal.html", "proposal.ifc", "proposal.toml", "structure.ifc"]
GIVEN = {
    "site": site(0.9),
    "materials": masonry(fm=5.0),
    "building": {"use": "office"},
    "analysis": {"flanges": False},
    "confirmed": ["loads.live"],
    "waivers": [{"id": "tbdy-2018/gable/0123456789", "reason": "Sheet 4"}],
}


@pytest.fixture(scope="module")
def strong(tmp_path_factory):
    """The sample with faults on a hazardous site, which takes bars."""
    return designed(tmp_path_factory.mktemp("strong"), HOUSE_WITH_FAULTS, **GIVEN)


def test_the_command_writes_five_files_that_the_ordinary_check_passes(tmp_path):
    model = written(tmp_path, NEAR_A_CORNER, site=QUIET)
    drawn = model.read_bytes(), model.with_suffix(".toml").read_bytes()

    done = run("design", model, "--out", out := tmp_path / "new" / "out", "-o", tmp_path / "after.json")

    assert (done.returncode, sorted(path.name for path in out.iterdir())) == (0, FILES)
    assert done.stdout.startswith("PASS") and "An engineer must review and sign" in done.stdout
    assert "Trying it as unreinforced masonry" in done.stderr
    assert run("check", out / "proposal.ifc").returncode == 0
    assert json.loads((tmp_path / "after.json").read_text("utf-8"))["verdict"] == "pass"
    assert (model.read_bytes(), model.with_suffix(".toml").read_bytes()) == drawn


def test_the_same_input_gives_the_same_files(tmp_path):
    model = written(tmp_path, HOUSE_WITH_FAULTS, site=site(0.6))

    for out in ("first", "second"):
        assert run("design", model, "--out", tmp_path / out).returncode == 0

    for name in ("proposal.ifc", "proposal.toml", "structure.ifc", "proposal.html"):
        assert (tmp_path / "first" / name).read_bytes() == (tmp_path / "second" / name).read_bytes()


def test_a_house_that_passes_comes_back_unchanged_even_from_a_zip(tmp_path):
    with zipfile.ZipFile(zipped := tmp_path / "house.ifczip", "w") as archive:
        archive.write(SAMPLES / "house.ifc", "house.ifc")

    proposal = ifc_checker.design(zipped, tmp_path / "out", project=SAMPLES / "house.toml")

    assert (proposal.verdict, proposal.changes) == ("pass", ())
    assert file_of(proposal, "proposal.ifc").read_bytes() == (SAMPLES / "house.ifc").read_bytes()
    assert opened(proposal, "structure.ifc").by_type("IfcElement") == ()


def test_only_the_system_the_strengths_and_the_bars_change_in_the_project_file(strong):
    given, project = PROJECT | GIVEN, project_of(strong)

    assert strong.verdict == "pass"
    assert project.pop("building") == {"use": "office", "system": "reinforced"}
    brick = project.pop("materials")["types"]["perforated-brick"]
    assert (brick["voids"], brick["unit_weight"]) == (0.3, 15.0)
    assert 10 <= brick["fm"] <= 15 and 10 <= brick["fb"] <= 15
    assert project.keys() - given.keys() == {"format", "reinforcement"}
    assert all(project[key] == given[key] for key in given.keys() - {"building", "materials"})


def test_bars_are_real_and_fit(strong):
    def areas(spacings):
        return [
            count * math.pi * size**2 / 4 * 1000 / apart
            for count in (1, 2, 4, 6)
            for size in range(8, 20, 2)
            for apart in spacings
        ]

    entries = project_of(strong)["reinforcement"]["walls"]
    for entry in entries:
        for key, spacings in (
            ("end_bars", [1000]),
            ("horizontal_bars", [200, 400, 600]),
            ("vertical_bars", [400, 600]),
        ):
            assert any(0 <= area - entry[key] < 0.1 for area in areas(spacings))
    assert len({entry["horizontal_bars"] for entry in entries}) > 1
    bearing = {wall.global_id for wall in strong.after.walls if wall.role == "bearing"}
    assert {wall for entry in entries for wall in entry["match"]} == bearing
    for row in next(table for table in strong.schedules if table.title == "Schedule of bars").rows:
        assert re.fullmatch(r"2φ8/\d00 in the bed joints|2φ1\d/\d00 in a grouted channel course", row[3])


def test_no_wall_has_heavier_bars_than_it_needs(strong):
    steps, bars = [167.5, 251.3, 502.6, 769.6, 1005.3, 1272.3], project_of(strong)["reinforcement"]["walls"]
    heavier = [
        (wall, entry["horizontal_bars"]) for entry in bars for wall in entry["match"] if entry["horizontal_bars"] > 168
    ]

    assert heavier
    for wall, area in heavier[:4]:
        lighter = [*bars, {"match": [wall], "horizontal_bars": steps[steps.index(area) - 1]}]
        entries = ", ".join(
            "{" + ", ".join(f"{key} = {json.dumps(value)}" for key, value in one.items()) + "}" for one in lighter
        )
        report = ifc_checker.check(file_of(strong, "proposal.ifc"), overrides=[f"reinforcement.walls=[{entries}]"])
        assert report.verdict != "pass"


def test_every_new_member_is_needed(strong):
    members = opened(strong, "structure.ifc").by_type("IfcElement")

    assert members
    for member in members:
        report = ifc_checker.check(
            file_of(strong, "proposal.ifc"), overrides=[f'elements.ignore=["{member.GlobalId}"]']
        )
        assert report.verdict != "pass", member.Name


def test_the_page_shows_plans_changes_schedules_and_what_is_resisted(strong):
    page = html.parse(file_of(strong, "proposal.html"))
    words = " ".join(page.getroot().body.text_content().split())

    assert len(page.xpath("//section[@id='plans']//svg")) == 4
    assert len(page.xpath("//tr[starts-with(@id, 'change-')]")) == len(strong.changes)
    before, after = map(
        float, re.search(r"Before: resists S_DS ([\d.]+);.*After: resists S_DS ([\d.]+);", words).groups()
    )
    assert before < 0.9 <= after
    for part in (
        "Schedule of bars",
        "Concrete added",
        "Steel in the walls",
        "must review and sign",
        "It cures: Solid wall",
    ):
        assert part in words


def test_every_failure_is_named_with_a_change_that_cures_it(strong):
    failures = {one.id for one in strong.before.results if (one.verdict, one.severity) == ("fail", "error")}

    assert failures <= {result.id for change in strong.changes for result in change.cures}


def test_the_bcf_has_a_topic_for_each_change_and_a_summary(strong):
    assert len(topics(file_of(strong, "proposal.bcf"))) == len(strong.changes) + 1


def test_the_bcf_meets_its_schema(strong, reference):
    assert schema_errors(file_of(strong, "proposal.bcf"), reference, "2.1") == []


def test_it_speaks_turkish_and_keeps_names_as_text(tmp_path):
    house = ROOM.with_wall("South", openings=(window("<b>{P}", 0.5, lintel=None),))

    proposal = designed(tmp_path, house, lang="tr", site=QUIET)

    page = html.parse(file_of(proposal, "proposal.html"))
    assert titles(proposal, "opening") == ["Değiştirin: pencere '<b>{P}'; doğu yönünde 0.35 m kaydırın"]
    assert "mühendis inceleyip imzalamalıdır" in page.getroot().text_content()
    assert page.xpath("//td/b") == []
    assert [beam.Name for beam in opened(proposal, "structure.ifc").by_type("IfcBeam")] == ["Lento"]


@pytest.mark.parametrize(
    ("house", "rules", "named"),
    [
        (
            replace(HOUSE, storeys=(*HOUSE.storeys, replace(HOUSE.storeys[1], name="Third"))),
            "dbybhy-2007",
            "Number of storeys: 3",
        ),
        (ROOM.with_wall(material="Kerpiç", thickness=0.5), "tbdy-2018", "adobe"),
    ],
    ids=["a third storey", "adobe"],
)
def test_what_no_move_cures_exits_1_and_is_named(tmp_path, house, rules, named):
    done = run("design", written(tmp_path, house), "--out", tmp_path / "out", "--rules", rules)

    page = (tmp_path / "out" / "proposal.html").read_text("utf-8")
    assert done.returncode == 1
    assert all("FAILS: do not build it" in text and named in text for text in (done.stdout, page))


def test_a_missing_strength_is_asked_for_and_not_made_up(tmp_path):
    model = written(tmp_path, NEAR_A_CORNER, site=QUIET, materials={})

    done = run("design", model, "--out", tmp_path / "out")

    assert done.returncode == 3
    assert "Set fb and fm" in done.stdout
    assert "fb" not in (tmp_path / "out" / "proposal.toml").read_text("utf-8")


def test_a_pass_under_one_reading_only_says_which(tmp_path):
    """With the lightest bars, no other move, and a rising site, the stricter reading gives way first."""
    given = {
        "building": {"system": "reinforced"},
        "design": {"forbid": ["shift", "narrow", "masonry", "thicken", "close", "add-wall", "bars"]},
    }
    bars = {"end_bars": 452.0, "horizontal_bars": 168.0, "vertical_bars": 283.0}
    resisted = (
        ifc_checker.check(written(tmp_path, HOUSE, site=site(1.5), reinforcement=bars, **given)).analyses[0].resisted
    )
    between = round((resisted[0].sds + resisted[-1].sds) / 2, 3)

    proposal = designed(tmp_path, HOUSE, site=site(between), reinforcement=bars, **given)

    assert proposal.verdict == "undetermined"
    assert 'one reading only: if analysis.compressed_length = "whole"' in proposal.obstacles[0]
    assert "analysis" not in project_of(proposal)


def test_a_brick_that_may_not_bear_is_not_relabelled(tmp_path):
    proposal = designed(
        tmp_path, NEAR_A_CORNER.with_wall(material="Tuğla"), site=QUIET, materials=masonry("solid-brick")
    )

    assert proposal.verdict == "undetermined"
    assert "if the brick is one that is made to bear" in proposal.obstacles[0]
    assert "names" not in project_of(proposal)["materials"]


def test_it_passes_under_both_readings_of_a_wall_that_may_include_its_plaster(tmp_path):
    """Without 0.05 m of plaster the wall has 0.22 m, and its corner pier is 0.025 m shorter."""
    house = NEAR_A_CORNER.with_wall(material=f"Sıvalı {BRICK}", thickness=0.27)

    proposal = designed(tmp_path, house, site=site(0.09))

    assert proposal.verdict == "pass", proposal.obstacles
    assert openings(proposal.after, "South")[0][0] >= 1.025
    assert len(titles(proposal, "thickening")) == 4


def test_a_locked_window_stays_and_its_neighbour_moves(tmp_path):
    house = ROOM.with_wall("South", openings=(window("P1", 1.5), window("P2", 3.0)))

    for locked, expected in (("P1", [(1.65, 2.85), (3.65, 4.85)]), ("P2", [(1.15, 2.35), (3.15, 4.35)])):
        (folder := tmp_path / locked).mkdir()
        assert openings(designed(folder, house, site=QUIET, design={"lock": [locked]}).after, "South") == expected


def test_forbidden_moves_are_not_made(tmp_path):
    narrowed = designed(tmp_path, NEAR_A_CORNER, site=QUIET, design={"forbid": ["shift"]})
    assert openings(narrowed.after, "South") == [(1.0, 1.85)]

    stuck = designed(tmp_path, NEAR_A_CORNER, site=QUIET, design={"forbid": ["shift", "narrow", "close"]})
    assert (stuck.verdict, stuck.changes) == ("fail", ())
    assert "locks elements or forbids moves" in stuck.obstacles[-1]


def test_what_is_waived_is_left_as_it_is(tmp_path):
    house = NEAR_A_CORNER.with_opening("K1", lintel=None)
    results = ifc_checker.check(written(tmp_path, house, site=QUIET)).results
    waiver = next(
        {"id": one.id, "reason": "Sheet 4"} for one in results if (one.rule, one.verdict) == ("corner-pier", "fail")
    )

    proposal = designed(tmp_path, house, site=QUIET, waivers=[waiver])

    assert (proposal.verdict, [change.kind for change in proposal.changes]) == ("pass", ["lintel"])


def test_a_catalogue_of_ones_own_is_used(tmp_path):
    (tmp_path / "ours.toml").write_text("lintel_depth = 0.25\nmortars = [7.5]\n")
    house = ROOM.with_opening("K1", lintel=None)

    proposal = designed(tmp_path, house, site=QUIET, materials=masonry(fm=2.5), design={"catalogue": "ours.toml"})

    assert "0.30 × 0.25 m" in titles(proposal, "lintel")[0]
    assert project_of(proposal)["materials"] == masonry(fm=7.5)
    assert project_of(proposal)["design"]["catalogue"] == "../ours.toml"


@pytest.mark.parametrize(
    ("tables", "catalogue", "cause"),
    [
        ({"design": {"lock": ["Soth"]}}, "", "'Soth' matches no element"),
        ({"design": {"forbid": ["shfit"]}}, "", "shift"),
        ({"design": {"catalogue": "none.toml"}}, "", "none.toml: cannot be read"),
        (
            {"design": {"catalogue": "ours.toml"}},
            "[bars]\nhorizontal_bars = [{count = 2, diameter = 8}]",
            "needs a spacing",
        ),
        ({"building": {"existing": True}, "site": site(1.5)}, "", "design is for new ones"),
    ],
)
def test_bad_input_is_refused_with_its_cause_and_nothing_is_written(tmp_path, tables, catalogue, cause):
    (tmp_path / "ours.toml").write_text(catalogue)

    with pytest.raises(ValueError, match=re.escape(cause)):
        designed(tmp_path, NEAR_A_CORNER, **tables)

    assert not (tmp_path / "out").exists()


def test_the_input_is_never_overwritten(tmp_path):
    model = written(tmp_path, NEAR_A_CORNER, name="structure", site=QUIET)
    drawn = model.read_bytes()

    done = run("design", model, "--out", tmp_path)

    assert (done.returncode, model.read_bytes()) == (2, drawn)
    assert "Choose another --out" in done.stderr


def test_the_quantities_are_those_of_a_hand_calculation(tmp_path):
    """The lintel is 0.30 by 0.15 by 1.30 m. It has 6φ12, and φ8/150 that are 0.70 m round: 9.3 kg.

    The walls have 2·(6.3 + 5.3)·2.5 − 0.9·2.1 = 56.11 m² with 167.5 + 256.5 mm²/m, and five piers with 452.3 mm² at
    each end over 2.8 m: 286.2 kg.
    """
    house = ROOM.with_opening("K1", lintel=None)

    proposal = designed(tmp_path, house, site=QUIET, building={"system": "reinforced"})

    assert proposal.schedules[-1].rows == [
        ["Concrete added", "0.06 m³"],
        ["Steel in the new members", "9 kg"],
        ["Steel in the walls", "286 kg"],
    ]
