"""What is not known is never a pass."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from checked import BOX, FIRST, GROUND, PROJECT, checked, found, model_of, open_rules
from measuring import redrawn

from ifc_checker.base.options import Options
from ifc_checker.checking.run import run_check
from sample_models import (
    ADOBE,
    CONCRETE,
    HOUSE,
    HOUSE_WITH_FAULTS,
    TIMBER,
    Column,
    PitchedRoof,
    Slab,
    Wall,
    ifc_text,
    window,
)


def test_the_house_that_these_tests_change_passes():
    assert checked(HOUSE).verdict == "pass"


@pytest.mark.parametrize(("start", "verdict"), [(1.35, "pass"), (1.2, "undetermined"), (0.8, "fail")])
@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007"])
def test_with_no_site_every_zone_is_tried(pack, start, verdict):
    report = checked(BOX.with_wall("South", openings=(window("P", start),)), pack, site={})
    shortest = min(found(report, "corner-pier"), key=lambda result: result.measured)
    assert (shortest.verdict, shortest.limit) == (verdict, 1.5)
    assert verdict != "undetermined" or "site." in shortest.remedy


def test_with_no_zone_the_2007_stress_check_passes_if_all_four_do():
    report = checked(BOX, "dbybhy-2007", site={})
    assert {result.verdict for result in found(report, "shear-stress")} == {"pass"}
    # In zone 1 a short wall carries about 0.24 MPa against 0.12 + 0.5·σ; in zone 4 a quarter of that.
    weak = {"types": {"perforated-brick": {"voids": 0.4, "unit_weight": 15.0}}}
    pierced = BOX.with_wall("East", openings=(window("A", 0.5, 3.0),)).with_wall(
        "West", openings=(window("B", 0.5, 3.0),)
    )
    undecided = found(checked(pierced, "dbybhy-2007", site={}, materials=weak), "shear-stress", "undetermined")
    assert {(result.direction, "site.zone" in result.remedy) for result in undecided} == {("y", True)}


@pytest.mark.parametrize(("length", "verdict"), [(1.498, "fail"), (1.4996, "pass"), (1.5, "pass"), (1.502, "pass")])
@pytest.mark.parametrize("angle", [0, 27])
def test_lengths_are_compared_to_the_millimetre(length, verdict, angle):
    house = replace(BOX.with_wall("South", openings=(window("P", length - 0.15),)), angle=angle)
    shortest = min(found(checked(house, "dbybhy-2007"), "corner-pier"), key=lambda result: result.measured)
    assert shortest.verdict == verdict


def test_ties_that_are_not_modelled_give_one_undetermined_result_each():
    bare = HOUSE.with_storey(bond_beam=None).with_opening(lintel=None)
    report = checked(bare)
    assert [(result.rule, result.storey) for result in report.results if result.verdict == "undetermined"] == [
        ("lintel", None),
        ("bond-beam", None),
    ]
    declared = checked(bare, declared={"lintels": {"depth": 0.2, "bearing": 0.2}, "bond_beams": {"depth": 0.3}})
    assert not {rule for rule, _ in open_rules(declared)} - {"shear-stress"}
    assert all(result.declared for rule in ("lintel", "lintel-depth", "bond-beam") for result in found(declared, rule))
    assert not any(result.declared for result in found(declared, "corner-pier"))


def test_where_some_ties_are_modelled_each_missing_one_fails():
    report = checked(HOUSE.with_opening("P1", GROUND, lintel=None).with_wall("East", FIRST, has_bond_beam=False))
    assert open_rules(report) - {("shear-stress", "fail")} == {("lintel", "fail"), ("bond-beam", "fail")}


def test_a_disqualified_wall_keeps_its_weight_and_gives_no_resistance():
    house = BOX.plus_walls(Wall("Thin", (3, 0), (3, 4), thickness=0.2))
    report = checked(house)
    assert [result.measured for result in found(report, "wall-thickness", "fail")] == [0.2]
    assert len(report.analyses[0].storeys[0].piers) == 4
    assert report.analyses[0].weight - checked(BOX).analyses[0].weight == pytest.approx(3.7 * 0.2 * 2.65 * 15)
    assert len(checked(house, building={"existing": True}).analyses[0].storeys[0].piers) == 5


def test_a_direction_with_no_counted_wall_fails_with_that_cause():
    report = checked(BOX.with_wall("East", thickness=0.2).with_wall("West", thickness=0.2))
    (result,) = found(report, "shear-stress", "fail")
    assert (result.direction, "No wall that the code counts" in result.remedy) == ("y", True)


@pytest.mark.parametrize(
    "house",
    [
        HOUSE.with_wall(material=CONCRETE),
        HOUSE.with_wall(material=TIMBER),
        HOUSE.with_storey(columns=tuple(Column((x, y)) for x in (2.4, 7.2) for y in (2.1, 6.3))),
        redrawn(BOX, without=("South", "East", "North", "West")),
    ],
    ids=["concrete", "timber", "frame", "no wall"],
)
@pytest.mark.parametrize("pack", ["tbdy-2018", "advisory"])
def test_what_is_no_masonry_building_is_told_so(house, pack):
    report = checked(house, pack)
    assert (report.verdict, open_rules(report)) == ("undetermined", {("scope", "undetermined")})


def test_waiving_the_scope_gives_no_pass_on_nothing():
    house = HOUSE.with_wall(material=CONCRETE)
    waivers = {result.id: "It is masonry" for result in found(checked(house), "scope", "undetermined")}
    assert checked(house, waivers=waivers).verdict == "undetermined"


def test_no_wall_marked_load_bearing_is_no_pass():
    assert checked(HOUSE.with_wall(load_bearing=False), walls={"bearing": "flag"}).verdict == "undetermined"


def test_an_unreadable_wall_is_named_and_withholds_what_depends_on_it():
    text = ifc_text(HOUSE)
    wall = next(line for line in text.splitlines() if "IFCWALL" in line and "'Cross'" in line)
    report = checked(text.replace(wall, wall.replace(wall.split(",")[6], "#99999")))
    assert report.verdict == "undetermined"
    assert "'Cross'" in found(report, "scope", "undetermined")[0].message
    assert {result.verdict for result in found(report, "unsupported-length", storey=GROUND)} == {"undetermined"}
    assert {result.verdict for result in found(report, "unsupported-length", storey=FIRST)} == {"pass"}
    assert {result.verdict for result in found(report, "shear-stress")} == {"undetermined"}


@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007", "abyyhy-1998", "ryteie-2013", "en1998-1-2004"])
def test_an_unknown_material_is_no_pass(pack):
    report = checked(HOUSE.with_wall(material="Malzeme 7"), pack)
    assert report.verdict != "pass"
    assert any("'Malzeme 7' is not recognised" in (result.cause or "") for result in report.results)


def test_adobe_is_banned_in_2018_and_has_its_own_limits_and_no_stress_check_in_2007():
    house = BOX.with_wall(material=ADOBE, thickness=0.45).with_wall("South", openings=(window("P", 0.8, 1.0),))
    assert found(checked(house), "wall-material", "fail")
    report = checked(house, "dbybhy-2007")
    limits = {(result.rule, result.limit) for result in report.results if result.verdict == "fail"}
    assert limits == {("storey-height", 2.7), ("unsupported-length", 4.5), ("opening-width", 0.9)}
    assert ([result.verdict for result in found(report, "shear-stress")], report.analyses) == (["not-applicable"], ())


def test_tie_columns_relieve_the_2007_limits():
    opening = window("P", 1.1, 1.2)
    assert found(checked(BOX.with_wall("South", openings=(opening,)), "dbybhy-2007"), "corner-pier", "fail")
    tied = checked(BOX.with_wall("South", openings=(replace(opening, tied=True),)), "dbybhy-2007")
    assert {(result.verdict, result.limit) for result in found(tied, "corner-pier")} == {("pass", 1.2)}


def test_advice_and_manual_items_leave_the_verdict_alone():
    report = checked(HOUSE, "tbdy-2018", "advisory")
    assert report.verdict == "pass"
    assert found(report, "wall-ratio", "fail")
    assert found(report, "joints", "manual")


def failing_ids(house):
    return {
        result.id for result in checked(house).results if result.verdict == "fail" and result.rule != "shear-stress"
    }


def test_ids_outlast_a_re_export_and_an_edit_that_still_fails():
    ids = failing_ids(HOUSE_WITH_FAULTS)
    edited = HOUSE_WITH_FAULTS.with_opening("P3", GROUND, start=0.7, name="New").with_opening(
        "P9", name="Other", start=7.1
    )
    assert failing_ids(edited) == ids
    assert failing_ids(replace(HOUSE_WITH_FAULTS, origin=(100.0, 50.0, 0.0))) == ids
    assert len(ids) == 8


def test_a_waiver_carries_its_reason_and_one_that_matches_nothing_is_reported():
    house = HOUSE.with_opening("P1", GROUND, lintel=None)
    (failure,) = found(checked(house), "lintel", "fail")
    report = checked(house, waivers=[{"id": failure.id, "reason": "Steel angle"}, {"id": "old/id", "reason": "Gone"}])
    assert [(result.id, result.waiver) for result in found(report, "lintel", "waived")] == [(failure.id, "Steel angle")]
    assert (report.verdict, report.unmatched_waivers) == ("pass", ("old/id",))


def test_a_result_names_its_wall_and_its_place_in_world_coordinates():
    house = replace(BOX.with_wall("South", openings=(window("P", 0.65),)), origin=(100.0, 200.0, 10.0), angle=90)
    report = checked(house, "dbybhy-2007")
    (result,) = found(report, "corner-pier", "fail")
    assert result.location == pytest.approx((100.0, 200.25, 11.4))
    assert [wall.name for wall in report.walls if wall.global_id in result.elements] == ["South"]


def test_turkish_changes_the_words_and_nothing_else():
    english, turkish = (checked(HOUSE_WITH_FAULTS, lang=lang).results for lang in ("en", "tr"))
    assert [(result.id, result.verdict, result.measured) for result in english] == [
        (result.id, result.verdict, result.measured) for result in turkish
    ]
    assert all(result.message != other.message for result, other in zip(english, turkish, strict=True))


def test_turkish_traces_and_clauses_hold_no_english():
    bars = {"end_bars": 452.0, "horizontal_bars": 150.0}
    reports = [
        checked(house, "tbdy-2018", "dbybhy-2007", "advisory", lang="tr", method=method, **tables)
        for house, method, tables in (
            (BOX, "piers", {"building": {"system": "reinforced"}, "reinforcement": bars}),
            (BOX.with_storey(slab=Slab(0.2, TIMBER)), "piers", {}),
            (BOX, "shell", {}),
            (BOX, "equivalent-wall", {}),
        )
    ]
    steps = {step for report in reports for traced in (*report.results, *report.analyses) for step in traced.trace}
    assert len(steps) > 100
    english = re.compile(r"\b(the|table|of|with|at|on|by|fig|eq)\b", re.IGNORECASE)
    assert not {text for step in steps for text in (step.formula, step.clause) if english.search(text)}


def test_a_wall_that_freecad_hides_in_another_as_a_proxy_is_no_pass():
    text = ifc_text(HOUSE)
    host, joined = (next(line for line in text.splitlines() if f"'{name}'" in line) for name in ("South", "Cross"))
    numbers = [line.partition("=")[0] for line in (host, joined)]
    relation = f"#999999=IFCRELAGGREGATES('{'0' * 22}',$,'Addition',$,{numbers[0]},({numbers[1]}));"
    report = checked(text.replace(joined, joined.replace("IFCWALL", "IFCBUILDINGELEMENTPROXY") + "\n" + relation))
    assert report.verdict != "pass"
    assert [wall.name for wall in report.walls if "exported as a proxy" in wall.reason] == ["South"]


def test_a_missed_condition_names_what_was_found():
    assert found(checked(BOX.with_wall(material=ADOBE)), "wall-material")[0].message.endswith("(unreinforced, adobe).")


def test_a_concrete_wall_that_takes_the_shear_gives_no_pass_of_the_masonry():
    house = HOUSE.with_wall("Spine", material=CONCRETE)
    assert ("wall-material", "undetermined") in open_rules(checked(house, "ryteie-2013"))
    assert ("wall-material", "undetermined") in open_rules(checked(house, "tbdy-2018"))


def test_a_thickness_that_cannot_be_told_withholds_the_stress_check():
    model = model_of(HOUSE)
    walls = tuple(wall._replace(layers=(), materials=(*wall.materials, "Sıva")) for wall in model.walls)
    report = run_check(Path(), Options(("ryteie-2013",), None, ("site.zone=4",)), lambda: model._replace(walls=walls))
    assert "structural thickness" in found(report, "storey-risk", "undetermined")[0].remedy
    assert report.verdict == "undetermined"


def test_a_room_under_a_high_roof_is_no_pass_of_the_height_limit():
    house = replace(HOUSE, roof=PitchedRoof(rise=3.0))
    site = {"sds": 1.0, "sd1": 0.3}
    assert ("building-height", "undetermined") in open_rules(checked(house, site=site, building={"attic_area": 40.0}))
    assert ("building-height", "undetermined") not in open_rules(
        checked(house, site=site, building={"attic_area": 9.0})
    )


def test_doing_what_the_cause_says_settles_a_member_without_a_material():
    house = HOUSE.with_storey(slab=Slab(material=""))
    # As timber, the slab might hold down no wall.
    in_doubt = {"slab-thickness", "bond-beam-depth", "shear-stress"}
    assert open_rules(checked(house)) == {(rule, "undetermined") for rule in in_doubt}
    causes = {result.cause for result in found(checked(house), "slab-thickness", "undetermined")}
    names = {re.search(r"'(.*)'", cause)[1]: "concrete" for cause in causes}
    assert checked(house, materials=PROJECT["materials"] | {"names": names}).verdict == "pass"
    assert checked(house, declared={"floors": True, "roof": True}).verdict == "pass"


def test_three_storeys_on_floors_of_no_known_material_are_no_pass():
    house = replace(HOUSE, storeys=(*HOUSE.storeys, replace(HOUSE.storeys[1], name="Second floor")))
    unnamed, site = house.with_storey(slab=Slab(material="")), {"zone": 4}

    def verdicts(house, **tables):
        return {result.verdict for result in found(checked(house, "abyyhy-1998", site=site, **tables), "storey-count")}

    assert verdicts(house) == {"pass"}
    assert "undetermined" in verdicts(unnamed)
    assert verdicts(unnamed, declared={"floors": True}) == {"pass"}


def test_a_roof_of_no_known_material_may_be_of_earth():
    house = BOX.with_wall(material=ADOBE).with_storey(slab=Slab(material=""))
    assert [result.verdict for result in found(checked(house, "dbybhy-2007"), "earth-roof")] == ["undetermined"]
    (declared,) = found(checked(house, "dbybhy-2007", declared={"roof": True}), "earth-roof")
    assert (declared.verdict, declared.declared) == ("pass", True)


def test_advice_does_not_hide_a_binding_rule_that_waits_for_the_same_input(tmp_path):
    rule = '[[rule]]\nid = "ground"\npart = "{}"\nseverity = "{}"\nmeasure = "ag_s"\nmax = 0.2\n'
    other = '[[rule]]\nid = "low"\nmeasure = "storeys"\nmax = 2\n'
    (pack := tmp_path / "town.toml").write_text(rule.format("a", "advice") + rule.format("b", "error") + other)
    assert checked(BOX, pack, site={}).verdict == "undetermined"
