"""The advice from research agrees with itself and with its papers."""

import re
from dataclasses import replace

import pytest
from checked import BOX, FIRST, GROUND, checked, found
from pytest import approx

from ifc_checker.checking.packs import load_packs
from ifc_checker.engine.loader import shipped_packs
from sample_models import CONCRETE, HOUSE, BondBeam, Layer, PitchedRoof, Slab, Storey, Wall, ring

ZONE_1 = {"site": {"zone": 1}}
WITH_FINS = BOX.with_storey(
    walls=(
        Wall("S", (-0.7, 0), (6.7, 0)),
        Wall("N", (-0.7, 4), (6.7, 4)),
        Wall("W", (0, -0.7), (0, 4.7)),
        Wall("E", (6, -0.7), (6, 4.7)),
    )
)


def square_room(side):
    """Walls of 0.25 m and 2.1 m clear, as in Kanıt's test, which weigh 5 kN/m² and carry next to nothing."""
    house = BOX.with_storey(walls=ring(side, side, thickness=0.25), height=2.2, slab=Slab(0.1))
    weights = {"perforated-brick": {"unit_weight": 20.0, "fm": 5.0}, "concrete": {"unit_weight": 0.0}}
    report = checked(house, "advisory", materials={"types": weights}, loads={"roof_finishes": 0.0}, **ZONE_1)
    return found(report, "out-of-plane")[0]


def test_kanits_wall_resists_between_its_cracking_and_its_failure():
    # As a strip it rocks at 4·t/h·w = 2.38 kN/m², so m_v = 1.31 and m_h = 400·t²/6 = 4.17 kNm/m. By yield lines,
    # with the length shortened to 2.7·√(1.31/4.17) = 1.515 m: q = 24·1.31/1.515² / (√(3 + 0.721²) − 0.721)² = 10.3.
    resisted = square_room(2.7).limit
    assert resisted == approx(0.9 * 10.3, rel=0.01)
    assert 7.1 < resisted < 11.5


def test_a_shorter_span_resists_more():
    assert square_room(2.7).limit > 1.5 * square_room(5.4).limit


def test_fins_bring_no_miss_of_their_own():
    report = checked(WITH_FINS, "advisory", **ZONE_1)
    assert found(report, "fins", "pass")
    assert (found(report, "free-end", "fail"), len(found(report, "out-of-plane"))) == ([], 4)


def test_a_return_cures_a_free_end():
    stub = BOX.plus_walls(Wall("Stub", (3, 0), (3, 2)))
    assert found(checked(stub, "advisory"), "free-end", "fail")
    assert not found(checked(stub.plus_walls(Wall("Return", (3, 2), (3.65, 2))), "advisory"), "free-end", "fail")


def test_a_concrete_basement_does_not_sway():
    basement = Storey("Basement", ring(6, 4, material=CONCRETE), bond_beam=None)
    report = checked(replace(BOX, storeys=(basement, *BOX.storeys), basements=1), "advisory", **ZONE_1)
    # 0.4 g on 4.5 kN/m², amplified by 1 + 2.5.
    assert {result.measured for result in found(report, "out-of-plane")} == {6.3}
    assert {result.storey for result in found(report, "fins")} == {GROUND}


def test_a_gable_is_checked_and_reinforced_walls_are_not():
    house = replace(
        BOX.with_storey(slab=None, bond_beam=BondBeam(0.2)),
        roof=PitchedRoof(rise=1.5),
        roof_walls=(Wall("Gable", (0, 0), (0, 4), height=0.0, gable=1.5),),
    )
    report = checked(house, "advisory", declared={"gable_ties": False}, **ZONE_1)
    (gable,) = [result for result in found(report, "out-of-plane", "fail") if "gable" in result.title]
    assert (gable.measured, gable.limit) == approx((0.4 * 5 * 4.5, 0.3 * 4.5), rel=0.01)
    assert found(checked(house, "advisory", building={"system": "reinforced"}), "out-of-plane", "not-applicable")


def test_lomlus_rules_are_for_one_storey_and_walls_of_a_rooms_length():
    assert found(checked(HOUSE, "advisory"), "cross-walls", "not-applicable")
    closets = BOX.plus_walls(*(Wall(f"W{x}", (x, 0), (x, 0.8)) for x in (2, 4)), Wall("Front", (0, 0.8), (6, 0.8)))
    results = found(checked(closets, "advisory"), "cross-walls")
    assert [result.measured for result in results if result.direction == "y"] == [2]


def test_the_use_of_sds_beside_a_zone_is_listed():
    assert any("site.zone" in one.message for one in checked(BOX, "advisory").assumptions if one.key == "out-of-plane")


def test_bare_masonry_is_noted_where_the_model_has_layers():
    report = checked(HOUSE.with_wall("South", FIRST, left=(Layer("Sıva", 0.02),)), "advisory")
    assert [result.measured for result in found(report, "plaster", "fail")] == [1]


@pytest.mark.parametrize("pack", load_packs(list(shipped_packs())), ids=lambda pack: pack.id)
def test_a_manual_item_reads_as_a_demand_in_the_codes_terms(pack):
    for rule in pack.rules:
        words = rule.entry.remedy
        assert not re.search("kâgir|etkili yükseklik", f"{rule.entry.title.tr} {words.tr}".lower()), rule.name
        if rule.entry.manual:
            assert "must" in words.en, rule.name
            assert re.search("malıdır|melidir", words.tr), rule.name
