"""The conditions under which a clause binds, on whole houses. The limits themselves are in tests/engine."""

from dataclasses import replace

import pytest
from checked import BOX, FIRST, GROUND, PROJECT, checked, found, open_rules, stress_of
from pytest import approx

from sample_models import (
    ADOBE,
    CONCRETE,
    CONFINED_HOUSE,
    HOUSE,
    TIMBER,
    BondBeam,
    Column,
    Layer,
    Lintel,
    Slab,
    Storey,
    Wall,
    ring,
    window,
)

DTS_2 = {"sds": 0.6, "sd1": 0.2}
BRICK = PROJECT["materials"]["types"]["perforated-brick"]
EXISTING = {"building": {"existing": True}, "analysis": {"existing_loads": "as-new"}}


def on_a_basement(*of_concrete):
    """Two storeys of 18 by 5 m over a basement, of which the named walls are of concrete."""
    storeys = tuple(Storey(name, ring(18, 5)) for name in ("Basement", GROUND, FIRST))
    house = replace(BOX, storeys=storeys, basements=1)
    for name in of_concrete:
        house = house.with_wall(name, "Basement", material=CONCRETE)
    return house


def heights(house, **tables):
    return {(result.verdict, result.measured) for result in found(checked(house, **tables), "building-height")}


def steps_of(house, **tables):
    check, _ = stress_of(house, **tables)
    findings = check.storeys[0].piers[0].findings
    return {step.symbol: step.value for key in ("axial_resistance", "shear_resistance") for step in findings[key].steps}


@pytest.mark.parametrize("sides", [(), ("South", "North")])
def test_a_basement_with_fewer_than_three_concrete_sides_leaves_the_height_in_doubt(sides):
    assert heights(on_a_basement(*sides), site=DTS_2) == {("undetermined", 8.4)}


def test_three_concrete_sides_raise_the_base_however_short_they_are():
    assert ("pass", 5.6) in heights(on_a_basement("South", "West", "East"), site=DTS_2)


def test_a_basement_that_lengthens_the_period_does_not_settle_the_height():
    house = on_a_basement("South", "North", "West", "East").with_storey("Basement", slab=Slab(1.0), height=3.65)
    stiff = {"types": {"perforated-brick": BRICK | {"e": 20000.0}}}
    (result,) = found(checked(house, site=DTS_2, materials=stiff), "building-height", "undetermined")
    assert result.measured > result.limit == 1.1


def test_a_plinth_that_may_be_no_foundation_leaves_the_height_in_doubt():
    house = replace(HOUSE.with_storey(height=3.45), foundation_depth=0.85)
    assert heights(house, site=DTS_2) == {("undetermined", 7.9)}


@pytest.mark.parametrize("pack", ["tbdy-2018", "en1998-1-2004"])
def test_a_thin_inner_wall_fails_only_if_it_is_marked_as_bearing(pack):
    def with_wall(load_bearing):
        wall = Wall("Thin", (7.8, 0), (7.8, 4.2), thickness=0.2, load_bearing=load_bearing, has_bond_beam=False)
        strong = {"types": {"perforated-brick": BRICK | {"fb": 15.0}}}
        return checked(HOUSE.plus_walls(wall), pack, materials=strong, site=PROJECT["site"] | {"ag_s": 0.11})

    unmarked = with_wall(None)
    assert {result.severity for result in found(unmarked, "wall-thickness", "fail")} == {"advice"}
    assert not {rule for rule, _ in open_rules(unmarked)} & {"wall-thickness", "bond-beam", "junction-pier"}
    assert ("wall-thickness", "fail") in open_rules(with_wall(True))


@pytest.mark.parametrize("load_bearing", [True, None])
def test_a_wall_that_does_not_count_supports_no_span(load_bearing):
    report = checked(HOUSE.with_wall("Cross", thickness=0.2, load_bearing=load_bearing))
    assert {result.measured for result in found(report, "unsupported-length", "fail")} == {9.6}
    assert all("TS EN 1996-1-1" in result.remedy for result in found(report, "unsupported-length", "fail"))


def test_a_thin_outer_wall_fails_though_nothing_marks_it():
    assert ("wall-thickness", "fail") in open_rules(checked(HOUSE.with_wall("West", thickness=0.2, load_bearing=None)))


@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007"])
def test_weak_concrete_fails_whether_the_project_file_or_a_name_states_it(pack):
    assert ("concrete-class", "fail") in open_rules(checked(HOUSE, pack, reinforcement={"fck": 12.0}))
    named = HOUSE.with_storey(FIRST, bond_beam=BondBeam(material="Beton C14"))
    assert [result.measured for result in found(checked(named, pack), "concrete-class", "fail")] == [14]


def test_too_few_end_bars_fail():
    bars = {"end_bars": 226.0, "horizontal_bars": 200.0, "vertical_bars": 300.0}
    assert open_rules(checked(HOUSE, building={"system": "reinforced"}, reinforcement=bars)) == {("wall-bars", "fail")}


@pytest.mark.parametrize(
    ("floor", "bars", "failing"),
    [
        ("Gazbeton", {"groove_bars": 154.0}, set()),
        (TIMBER, {"groove_bars": 154.0}, {"slab-thickness"}),
        ("Gazbeton", {"groove_bars": 50.0}, {"wall-bars"}),
        ("Gazbeton", {"groove_bars": 154.0, "fyk": 220.0}, {"wall-bars"}),
    ],
)
def test_a_panel_building_needs_its_floors_and_its_bars(floor, bars, failing):
    house = BOX.with_wall(material="Gazbeton").with_storey(slab=Slab(0.2, floor), bond_beam=BondBeam())
    materials = {"types": {"aac": {"fb": 5.0, "fm": 10.0, "mortar": "thin-layer"}}}
    report = checked(house, building={"system": "aac-panel"}, materials=materials, reinforcement=bars)
    assert {rule for rule, _ in open_rules(report)} == failing


def test_stone_in_thin_layer_mortar_fails_even_with_tested_strengths():
    materials = {"types": {"stone": {"fb": 20.0, "fk": 5.0, "fvk0": 0.1, "mortar": "thin-layer"}}}
    report = checked(BOX.with_wall(material="Kesme taş", thickness=0.5), materials=materials)
    assert ("wall-material", "fail") in open_rules(report)


@pytest.mark.parametrize(("fm", "expected"), [(2.0, 0.10), (5.0, 0.15), (10.0, 0.20)])
def test_concrete_blocks_take_their_cohesion_from_their_mortar(fm, expected):
    materials = {"default": "concrete-block", "types": {"concrete-block": {"fb": 10.0, "fm": fm}}}
    assert steps_of(BOX.with_wall(material=""), materials=materials)["f_vk0"] == expected


def test_perforated_brick_is_group_ii_until_its_voids_are_given():
    strengths = {"fb": 15.0, "fm": 10.0}
    by_voids = ({"types": {"perforated-brick": strengths | voids}} for voids in ({}, {"voids": 0.3}))
    assert [steps_of(BOX, materials=materials)["f_k"] for materials in by_voids] == [6.0, 7.3]


def test_a_wall_of_two_leaves_gets_four_fifths_of_its_strength():
    house = BOX.with_wall(thickness=0.15, left=(Layer("Düşey delikli tuğla", 0.15),))
    assert steps_of(house)["f_d"] == approx(0.8 * 5.5 / 2)


def test_soft_ground_does_not_lower_the_load_below_the_plateau():
    check, _ = stress_of(BOX, site={"sds": 0.6, "sd1": 0.54})
    # T_B = 0.9 s, so T = T_A = 0.18 s and R_a = 1.5 + 1 · 0.2.
    assert check.base_shear == approx((check.weight * 0.6 / 1.7,) * 2)


def test_an_existing_building_is_judged_by_its_performance_level():
    house = HOUSE.with_storey(bond_beam=BondBeam(0.2))
    unaided = {"existing_loads": "as-new", "redistribution": False}
    report = checked(house, site={"sds": 0.24, "sd1": 0.08}, **EXISTING | {"analysis": unaided})
    (level,) = found(report, "performance-level")
    assert (report.verdict, "Controlled Damage" in level.message) == ("pass", True)
    for rule in ("shear-stress", "bond-beam-depth"):
        assert {result.severity for result in found(report, rule, "fail")} == {"advice"}
    assert open_rules(checked(house, site={"sds": 0.5, "sd1": 0.17}, **EXISTING)) == {("performance-level", "fail")}


def test_a_level_that_rests_on_thin_walls_is_no_pass():
    house = HOUSE.with_wall(thickness=0.19).without_wall("Partition")
    report = checked(house, site={"sds": 0.1, "sd1": 0.03}, **EXISTING)
    assert open_rules(report) == {("performance-level", "undetermined")}
    assert "if the walls that miss Table 11.4 are counted" in found(report, "performance-level", "pass")[0].message


def test_a_level_that_rests_on_crushed_walls_is_no_pass():
    materials = {"types": {"perforated-brick": BRICK | {"fk": 0.5}}}
    report = checked(HOUSE, site={"sds": 0.1, "sd1": 0.03}, materials=materials, **EXISTING)
    assert open_rules(report) == {("performance-level", "undetermined")}


def test_an_idle_wall_of_a_symmetric_existing_building_shows_its_real_load_case():
    (storey,) = checked(BOX, **EXISTING).analyses[0].storeys
    assert [pier.shear for pier in storey.piers] == approx([1.5 * storey.shear.x / 2] * 4, rel=0.01)


def test_irregularities_are_advice():
    winged = BOX.plus_walls(Wall("A", (0, 4), (0, 8)), Wall("B", (0, 8), (3, 8)), Wall("C", (3, 8), (3, 4)))
    soft = HOUSE.with_storey(GROUND, height=3.9).with_wall(None, FIRST, thickness=0.6).without_wall("Partition")
    for house, rule in ((winged, "plan-projection"), (soft, "soft-storey")):
        assert {result.severity for result in found(checked(house), rule, "fail")} == {"advice"}
        assert not found(checked(HOUSE), rule, "fail")


def test_eurocode_8_holds_the_bars_against_the_tie_columns_section():
    tables = {"building": {"system": "confined"}, "reinforcement": {"tie_column_bars": 679.0}}
    failures = found(checked(CONFINED_HOUSE, "en1998-1-2004", **tables), "tie-column", "fail")
    assert {(result.measured, result.limit) for result in failures} == {(679, 900)}


@pytest.mark.parametrize("pack", ["dbybhy-2007", "ryteie-2013"])
def test_the_allowable_stresses_do_not_cover_mud_mortar(pack):
    materials = {"types": {"perforated-brick": BRICK | {"fm": 0.5}}}
    assert ("mortar-strength", "undetermined") in open_rules(checked(HOUSE, pack, materials=materials))


def test_the_risk_rules_say_what_becomes_of_adobe():
    (result,) = found(checked(BOX.with_wall(material=ADOBE), "ryteie-2013"), "wall-material", "undetermined")
    assert "reasoned report" in result.cause


@pytest.mark.parametrize(("material", "failing"), [(TIMBER, set()), (CONCRETE, {"lintel", "tie-column"})])
def test_the_adobe_proposal_asks_for_timber_lintels_and_posts(material, failing):
    house = BOX.with_wall(material=ADOBE, thickness=0.5)
    house = house.with_wall("South", openings=(window("P", 2.0, 0.9, lintel=Lintel(material=material)),))
    house = house.with_storey(columns=tuple(Column((x, 0), (0.1, 0.5), material) for x in (1.95, 2.95)))
    rules = {rule for rule, verdict in open_rules(checked(house, "adobe-proposal-2021")) if verdict == "fail"}
    assert rules & {"lintel", "tie-column"} == failing
