"""Remedies are applied to the house, which is then drawn and checked again."""

import re
from dataclasses import replace
from random import Random

import pytest
from checked import BOX, FIRST, GROUND, checked, found
from pytest import approx

from sample_models import HOUSE_WITH_FAULTS, Wall, door, window

OPENING_RULES = {"corner-pier", "pier-between-openings", "junction-pier", "opening-width", "opening-ratio"}


def failures(report, rules=OPENING_RULES):
    return [result for result in report.results if result.verdict == "fail" and result.rule in rules]


def applied(house, result):
    """For walls that start at coordinate zero and run towards +x or +y."""
    edit = result.edit
    axis = int(abs(edit.jambs[0][0] - edit.jambs[1][0]) < 1e-6)
    if edit.new_jambs is None:
        storey = next(storey for storey in house.storeys if storey.name == result.storey)
        wall = next(wall for wall in storey.walls if any(opening.name == edit.opening for opening in wall.openings))
        return house.with_wall(
            wall.name,
            result.storey,
            openings=tuple(opening for opening in wall.openings if opening.name != edit.opening),
        )
    start, end = sorted(round(jamb[axis], 4) for jamb in edit.new_jambs)
    return house.with_opening(edit.opening, result.storey, start=start, width=round(end - start, 4))


@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007"])
def test_each_remedy_of_the_faulty_sample_cures_its_failure_and_breaks_nothing(pack):
    before = failures(checked(HOUSE_WITH_FAULTS, pack))
    assert {failure.rule for failure in before} == OPENING_RULES
    for result in before:
        after = {failure.id for failure in failures(checked(applied(HOUSE_WITH_FAULTS, result), pack))}
        assert result.edit.breaks == ()
        assert after <= {failure.id for failure in before} - {result.id}, result.remedy


def test_following_the_remedies_one_by_one_mends_all_openings():
    house = HOUSE_WITH_FAULTS
    for _ in range(5):
        house = applied(house, failures(checked(house))[0])
    assert not failures(checked(house))


@pytest.mark.parametrize("seed", range(8))
def test_on_random_walls_a_remedy_cures_and_breaks_only_what_it_says(seed):
    random, openings, reached = Random(seed), [], 0.2
    while (start := round(reached + random.uniform(0.2, 1.3), 2)) < 4.6:
        openings.append(window(f"P{len(openings)}", start, round(random.uniform(0.6, 1.1), 2), lintel=None))
        reached = openings[-1].end
    house = BOX.with_wall("South", openings=tuple(openings))
    before = failures(checked(house, "dbybhy-2007"))
    assert any(failure.edit for failure in before)
    for result in (failure for failure in before if failure.edit):
        after = failures(checked(applied(house, result), "dbybhy-2007"))
        for rule in OPENING_RULES - set(result.edit.breaks):
            counts = [sum(failure.rule == rule for failure in results) for results in (before, after)]
            assert counts[1] <= counts[0] - (rule == result.rule), result.remedy


def test_the_words_give_opening_distance_and_compass_direction():
    house = BOX.with_wall("South", openings=(window("P3", 1.05),))
    (result,) = found(checked(house, "dbybhy-2007"), "corner-pier", "fail")
    assert result.remedy == "Move window P3 0.30 m east, or narrow it by 0.30 m on its west side."
    (turned,) = found(checked(replace(house, angle=90), "dbybhy-2007", lang="tr"), "corner-pier", "fail")
    assert turned.remedy.startswith("Pencere P3 boşluğunu kuzey yönünde 0.30 m kaydırın")


def test_a_move_that_would_break_another_rule_is_not_offered():
    house = BOX.with_wall("South", openings=(window("P", 1.05, 1.0), door("K", 3.05)))
    (result,) = found(checked(house, "dbybhy-2007"), "corner-pier", "fail")
    assert result.remedy == "Narrow window P by 0.30 m on its west side."


def test_a_cross_wall_is_placed_clear_of_the_openings():
    long = (
        Wall("South", (0, 0), (9.7, 0)),
        Wall("East", (9.7, 0), (9.7, 4)),
        Wall("North", (0, 4), (9.7, 4), (window("P", 2.6),)),
        Wall("West", (0, 0), (0, 4)),
    )
    house = BOX.with_storey(walls=long)
    south, north = found(checked(house, "dbybhy-2007"), "unsupported-length", "fail")
    assert south.remedy == "Add a bearing cross wall between 4.20 m and 5.50 m from the span's west end."
    first, last = map(float, re.findall(r"\d\.\d+", north.remedy))
    assert (first, last) == approx((3.8 + 0.5 + 0.15, 5.5))
    for at in (first, last):
        mended = checked(house.plus_walls(Wall("New", (at, 0), (at, 4))), "dbybhy-2007")
        assert not failures(mended, {"unsupported-length", "junction-pier"})


def test_too_little_wall_is_given_in_metres():
    house = BOX.with_wall("West", openings=(window("A", 1.0, 2.0),)).with_wall(
        "East", openings=(window("B", 1.0, 2.0),)
    )
    (result,) = found(checked(house, "dbybhy-2007"), "wall-ratio", "fail")
    # 0.2 · 27.09 m² less 4.6 m.
    assert result.remedy.startswith("Add 0.82 m of bearing wall in direction y")


def test_a_pier_that_fails_in_shear_says_how_much_of_the_load_it_resists():
    site = {"sds": 0.6, "sd1": 0.18}
    results = found(checked(BOX, site=site), "shear-stress", "fail", GROUND)
    share = min(int(re.search(r"resists (\d+) %", result.remedy)[1]) for result in results) / 100
    # A weaker earthquake lifts less too, so the share errs on the safe side.
    assert 0.3 < share < 1
    assert not found(checked(BOX, site={key: share * value for key, value in site.items()}), "shear-stress", "fail")


def test_every_failure_has_a_remedy_with_a_number():
    report = checked(
        HOUSE_WITH_FAULTS.with_wall("West", FIRST, thickness=0.2), "tbdy-2018", "dbybhy-2007", "abyyhy-1998"
    )
    remedies = [result.remedy for result in report.results if result.verdict == "fail"]
    assert len(remedies) > 20
    assert all(re.search(r"\d", remedy) and "{" not in remedy for remedy in remedies)
