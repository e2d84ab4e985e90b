"""Bars that are given wall by wall."""

import pytest
from checked import BOX, checked, found, stress_of

from sample_models import HOUSE, Column, Habits, ifc_text

REINFORCED = {"system": "reinforced"}
BARS = {"end_bars": 452.0, "horizontal_bars": 251.0, "vertical_bars": 283.0}


def with_entries(*entries, house=BOX, **tables):
    return checked(house, building=REINFORCED, reinforcement=BARS | {"walls": list(entries)}, **tables)


def finding(name, wall, *entries, house=BOX):
    check, _ = stress_of(house, building=REINFORCED, reinforcement=BARS | {"walls": list(entries)})
    return next(one.findings[name].number for one in check.storeys[0].piers if one.pier.part.wall.name == wall)


def test_an_entry_changes_its_own_walls_only():
    """0.05 % of a 0.3 m wall is 150 mm²/m."""
    report = with_entries({"match": ["sou*"], "horizontal_bars": 100.0})

    assert [(one.subject, one.measured) for one in found(report, "wall-bars", "fail")] == [
        ("wall X1 (South)", 0.033333)
    ]


def test_more_bars_resist_more_shear():
    """0.9·A·H·f_yd, with 249 mm²/m more over 2.65 m at 420/1.15 MPa, is 216.9 kN."""
    entry = {"match": ["South"], "horizontal_bars": 500.0}

    gains = [
        finding("shear_resistance", wall, entry) - finding("shear_resistance", wall) for wall in ("South", "North")
    ]

    assert gains == pytest.approx([0.9 * 249 * 2.65 * 420 / 1.15 / 1000, 0.0], abs=0.1)


def test_of_two_entries_the_lighter_resists_and_the_heavier_must_yield():
    light, heavy = ({"match": "South", "end_bars": area} for area in (500.0, 1200.0))

    assert finding("bending_resistance", "South", heavy, light) == finding("bending_resistance", "South", light)
    assert finding("compression_depth", "South", light, heavy) == finding("compression_depth", "South", heavy)
    assert finding("compression_depth", "South", heavy) > finding("compression_depth", "South", light)


def test_a_pier_of_several_elements_has_the_bars_of_its_weakest():
    text = ifc_text(HOUSE, Habits(split=True))
    some = next(wall.global_id for wall in checked(text).walls if wall.name == "South")

    report = with_entries({"match": [some], "end_bars": 100.0}, house=text)

    assert [result.measured for result in found(report, "wall-bars", "fail")] == [100.0] * 2


def test_a_wall_that_no_entry_matches_has_no_bars_of_its_own():
    entries = [{"match": ["South", "North", "East"], **BARS}]

    report = checked(BOX, building=REINFORCED, reinforcement={"walls": entries})

    west = next(wall.global_id for wall in report.walls if wall.name == "West")
    assert {one.elements for one in found(report, "wall-bars", "undetermined")} == {(west,)}
    assert found(report, "shear-stress", "undetermined")


def test_a_pattern_that_matches_nothing_is_reported():
    report = with_entries({"match": ["Soth"], "end_bars": 100.0})

    assert [one.value for one in report.assumptions if one.key == "reinforcement.walls"] == ["Soth"]


def test_an_odd_value_must_be_confirmed():
    entry = {"match": ["South"], "horizontal_bars": 2510.0}

    doubted, confirmed = with_entries(entry), with_entries(entry, confirmed=["reinforcement.walls.horizontal_bars"])

    assert any("reinforcement.walls.horizontal_bars = 2510 is unusual" in (one.cause or "") for one in doubted.results)
    assert not any("unusual" in (one.cause or "") for one in confirmed.results)


def test_a_tie_column_that_is_drawn_twice_counts_once():
    def resisted(*columns):
        house = BOX.with_storey(columns=columns)
        check, _ = stress_of(house, building={"system": "confined"}, reinforcement={"tie_column_bars": 679.0})
        return check.storeys[0].piers[0].findings["shear_resistance"].number

    ends = Column((0, 0)), Column((6, 0))

    assert resisted(*ends, Column((3, 0)), Column((3.0001, 0))) == pytest.approx(
        resisted(*ends, Column((3, 0))), rel=1e-3
    )


def test_a_remedy_says_that_it_replaces_the_bars_of_single_walls():
    report = with_entries(
        {"match": ["*"], "horizontal_bars": 168.0},
        house=HOUSE,
        site={"sds": 0.75, "sd1": 0.22},
        analysis={"compressed_length": "eccentric"},
    )

    assert "It passes" in report.analyses[0].remedy
    assert "reinforcement.walls = []" in report.analyses[0].remedy
