"""The stress check of one blind room, worked out by hand."""

import math
from dataclasses import replace

import pytest
from checked import BOX, GROUND, checked, found, stress_of
from pytest import approx

from sample_models import CONCRETE, TIMBER, Column, Slab, Storey, Wall, ring

AREA, HEIGHT = 6.3 * 4.3, 2.65
DEAD, LIVE = 20 * 0.3 * HEIGHT * 15 + AREA * (0.15 * 25 + 1.0), AREA * 2.0
WEIGHT = DEAD + 0.3 * LIVE
# The long wall carries a trapezoid of the slab, and its own length between the axes.
TRIBUTARY, OWN_WEIGHT = (6.3 + 2.0) / 2 * 2.15, 6 * 0.3 * HEIGHT * 15
SITE = {"sds": 0.6, "sd1": 0.18}
BARS = {"tie_column_bars": 679.0, "end_bars": 452.0, "horizontal_bars": 150.0, "groove_bars": 113.0}
WHOLE = {"compressed_length": "whole"}
CONFINED = {"site": SITE, "building": {"system": "confined"}, "reinforcement": BARS}
STEEL = 420 / 1.15 / 1000
TIE_COLUMN_SHEAR = 0.8 * 0.65 * 0.35 * 5 / 1.5 * 1000 * 0.9 * 0.09
"""TS 500's V_c, in kN, of a tie-column of 0.3 by 0.3 m in C25."""


def long_wall(check):
    return check.storeys[0].piers[0].findings


def stiffness(length, elastic=750 * 5.5):
    return 0.5 * 1000 / (HEIGHT**3 / (elastic * 0.3 * length**3) + 1.2 * HEIGHT / (0.4 * elastic * 0.3 * length))


def base_shear(k, r=2.5, d=1.5, importance=1.0):
    """The period counts as at least T_A = 0.06 s, so the acceleration is S_DS."""
    period = max(math.tau * math.sqrt(WEIGHT / 9.81 / (2 * k)), 0.06)
    return WEIGHT * 0.6 / (d + (r / importance - d) * period / 0.3), period


def long_wall_forces(r=2.5, d=1.5, of_x=1.0, of_y=0.3):
    """Shear, and the least axial force at mid-height, under shares of the earthquake along it and across it."""
    along, across = stiffness(6.3), stiffness(4.3)
    (x, _), (y, _), twist = (
        base_shear(along, r, d),
        base_shear(across, r, d),
        along * 2 / (2 * along * 4 + 2 * across * 9),
    )
    shear = of_x * x * (0.5 + 0.05 * 4.3 * twist) + of_y * y * 0.05 * 6.3 * twist
    dead = TRIBUTARY * 4.75 + OWN_WEIGHT / 2
    return shear, (0.9 - 0.3 * 2 / 3 * 0.6) * dead - of_y * y * (2.8 - HEIGHT / 2) / 4


def test_2007():
    check, _ = stress_of(BOX, "dbybhy-2007")
    assert (check.weight, check.reaction, *check.base_shear) == approx((WEIGHT, WEIGHT, WEIGHT / 2, WEIGHT / 2))
    along, across = 1.2 * 1.89 / 2.8, 1.2 * 1.29 / 2.8
    shear = WEIGHT / 2 * (0.5 + 0.05 * 4.3 * along * 2 / (2 * along * 4 + 2 * across * 9))
    stress = (TRIBUTARY * 5.35 + OWN_WEIGHT) / 1890
    wall = long_wall(check)
    assert wall["shear_stress"] == approx(shear / 1890)
    assert (wall["axial_stress"], wall["allowable_shear_stress"]) == approx((stress, 0.25 + 0.5 * stress), rel=0.005)
    assert wall["allowable_axial_stress"] == approx(0.91)


def test_2007_takes_a_weak_unit_and_the_knowledge_level_into_account():
    materials = {"types": {"perforated-brick": {"fb": 5.0}}}
    check, _ = stress_of(BOX, "dbybhy-2007", materials=materials, building={"existing": True, "knowledge": "moderate"})
    assert long_wall(check)["allowable_axial_stress"] == approx(0.25 * 0.5 * 5.0 * 0.91 * 0.9)


def test_ryteie_has_no_flange_factor_no_accidental_torsion_and_no_importance():
    check, _ = stress_of(BOX, "ryteie-2013", building={"use": "school"})
    assert check.storeys[0].piers[0].stiffness == approx(1.89 / 2.8)
    assert long_wall(check)["shear_stress"] == approx((DEAD + 0.6 * LIVE) / 4 / 1890)


def test_2018_load():
    check, _ = stress_of(BOX, site=SITE)
    (x, period_x), (y, period_y) = base_shear(stiffness(6.3)), base_shear(stiffness(4.3))
    assert (*check.period, *check.base_shear) == approx((period_x, period_y, x, y))
    share = 0.5 + 0.05 * 4.3 * stiffness(6.3) * 2 / (2 * stiffness(6.3) * 4 + 2 * stiffness(4.3) * 9)
    assert check.storeys[0].findings[0]["drift_ratio"] == approx(2.5 * share * x / stiffness(6.3) / 2.8)


def test_2018_unreinforced():
    # The earthquake across the wall governs, since it all but lifts it.
    check, _ = stress_of(BOX, site=SITE, analysis={"redistribution": False})
    wall, (shear, axial) = long_wall(check), long_wall_forces(of_x=0.3, of_y=1.0)
    assert check.storeys[0].piers[0].shear_mode == "rocking"
    assert wall["shear_force"] == approx(1.5 * shear)
    # The wall gives way at the V_E for which 1.5·V_E = f_vd·t·3·(l/2 − V_E·H/2N).
    per_metre = (300 + 0.4 * axial / 1.89) / 2 * 0.3
    capacity = per_metre * 3 * 6.3 / 2 / (1.5 + per_metre * 3 * HEIGHT / 2 / axial)
    assert wall["shear_resistance"] == approx(1.5 * capacity, rel=0.02)
    # The heavy combination, with the earthquake across the wall, exceeds 1.4·G + 1.6·Q = 188 kN.
    overturning = base_shear(stiffness(4.3))[0] * (2.8 - HEIGHT / 2) / 4
    assert wall["axial_force"] == approx(
        1.12 * (TRIBUTARY * 4.75 + OWN_WEIGHT) + TRIBUTARY * 2 + overturning, rel=0.005
    )
    # 0.75 · 2.65 / 0.3 = 6.6, so λ = 0.8.
    assert wall["axial_resistance"] == approx(0.8 * 1890 * 5.5 / 2)


def test_2018_reinforced():
    tables = {"site": SITE, "building": {"system": "reinforced"}, "reinforcement": BARS, "analysis": WHOLE}
    wall = long_wall(stress_of(BOX, **tables)[0])
    shear, axial = long_wall_forces(4.0, 2.0)
    assert wall["shear_force"] == approx(2.0 * shear)
    masonry, bars = (300 + 0.4 * axial / 1.89) / 2 * 1.89, 0.9 * 150 * HEIGHT * 420 / 1.15 / 1000
    assert wall["shear_resistance"] == approx(masonry + bars, rel=0.002)
    tension = 452 * 420 / 1.15 / 1000
    block = (axial + tension) / (0.85 * 2750 * 0.3)
    assert wall["bending_moment"] == approx(shear * HEIGHT / 2)
    assert wall["bending_resistance"] == approx(tension * (6.15 - block / 2) + axial * (6.3 - block) / 2, rel=0.002)
    assert wall["balanced_depth"] == approx(0.8 * 6.15 * 0.0035 / (0.0035 + 420 / 1.15 / 200_000))


def test_2018_reinforced_on_its_compressed_length():
    tables = {"site": SITE, "building": {"system": "reinforced"}, "reinforcement": BARS}
    wall = long_wall(stress_of(BOX, **tables, analysis={"compressed_length": "eccentric"})[0])
    shear, axial = long_wall_forces(4.0, 2.0)
    compressed, bars = 3 * (6.3 / 2 - shear * HEIGHT / 2 / axial), 0.9 * 150 * HEIGHT * STEEL
    assert compressed < 6.3
    assert wall["shear_resistance"] == approx((300 + 0.4 * axial / 1.89) / 2 * 0.3 * compressed + bars, rel=0.01)


def test_2018_confined():
    declared = {"tie_columns": {"at": ["corners"], "depth": 0.3}}
    wall = long_wall(stress_of(BOX, **CONFINED, declared=declared, analysis=WHOLE)[0])
    shear, axial = long_wall_forces(3.0, 2.0)
    masonry = (300 + 0.4 * axial / 1.89) / 2 * 0.3 * 5.7
    assert wall["shear_force"] == approx(2.0 * shear)
    assert wall["shear_resistance"] == approx(masonry + 2 * TIE_COLUMN_SHEAR, rel=0.002)
    block = (axial + 679 * STEEL) / (0.85 * 2750 * 0.3)
    assert wall["bending_moment"] == approx(shear * HEIGHT / 2)
    assert wall["bending_resistance"] == approx(679 * STEEL * (6.15 - block / 2) + axial * (6.3 - block) / 2, rel=0.002)


def test_a_confined_pier_with_one_tie_column_has_its_bars_at_one_end_of_its_height():
    house = BOX.with_storey(columns=(Column((0, 0)),))
    wall = long_wall(stress_of(house, **CONFINED)[0])
    steps = {step.symbol: step.value for step in wall["bending_resistance"].steps}
    axial = steps["N_Ed"]
    # The column makes the wall a little heavier.
    assert axial == approx(long_wall_forces(3.0, 2.0)[1], abs=2.0)
    block, bare = ((axial + tension) / (0.85 * 2750 * 0.3) for tension in (679 * STEEL, 0))
    with_bars = 679 * STEEL * (6.15 - block / 2) + axial * (6.3 - block) / 2
    assert wall["bending_resistance"] == approx((with_bars + axial * (6.3 - bare) / 2) / 2, rel=0.002)


def test_a_confined_pier_with_no_tie_column_bends_against_its_weight_alone():
    wall, (_, axial) = long_wall(stress_of(BOX, **CONFINED)[0]), long_wall_forces(3.0, 2.0)
    assert wall["bending_resistance"] == approx(axial * (6.3 - axial / (0.85 * 2750 * 0.3)) / 2, rel=0.01)


def test_2018_panels():
    materials = {"types": {"aac": {"fb": 5.0, "mortar": "thin-layer", "unit_weight": 15.0}}}
    house, system = BOX.with_wall(material="Gazbeton"), {"system": "aac-panel"}
    check, _ = stress_of(house, site=SITE, building=system, reinforcement=BARS, materials=materials)
    assert check.storeys[0].piers[0].stiffness == approx(stiffness(6.3, 450 * 3.1))
    steps = {step.symbol: step.value for step in long_wall(check)["shear_resistance"].steps}
    # Ten panels of 0.6 m leave nine grooves. Sliding governs: 0.15·√1.77·1890 = 377 kN is more.
    assert long_wall(check)["shear_resistance"] == approx(steps["N_Ed"] + 0.5 * 9 * 113 * 420 / 1.15 / 1000, rel=1e-5)


@pytest.mark.parametrize("system", ["confined", "reinforced", "aac-panel"])
def test_without_its_bars_a_system_is_undetermined(system):
    (result,) = {
        (result.verdict, result.remedy) for result in found(checked(BOX, building={"system": system}), "shear-stress")
    }
    assert result[0] == "undetermined"
    assert "Set reinforcement." in result[1]


def test_2018_existing_without_reductions():
    tables = {"building": {"existing": True}, "analysis": {"existing_loads": "unreduced"}}
    report = checked(BOX, site={"sds": 0.3, "sd1": 0.09}, **tables)
    # R_a = 1 and no D: each long wall takes half of W·S_DS. No material factor divides f_k.
    assert report.analyses[0].storeys[0].piers[0].shear == approx(WEIGHT * 0.3 / 2)
    assert found(report, "axial-stress")[0].limit == approx(0.75 * 0.8 * 1890 * 5.5)


def test_2018_existing():
    tables = {"building": {"existing": True, "use": "office"}, "analysis": {"existing_loads": "as-new"}}
    report = checked(BOX, site={"sds": 0.3, "sd1": 0.09}, **tables)
    # Half the ground motion, no accidental torsion and no share of the other direction.
    assert report.analyses[0].storeys[0].piers[0].shear == approx(1.5 * base_shear(stiffness(6.3))[0] / 2 / 2)
    assert found(report, "axial-stress")[0].limit == approx(0.75 * 0.8 * 1890 * 5.5 / 2)
    assert "Limited Damage" in found(report, "performance-level", "pass")[0].message
    assert any(assumption.key == "building.existing" for assumption in report.assumptions)


@pytest.mark.parametrize("pack", ["dbybhy-2007", "tbdy-2018"])
def test_a_heavy_existing_building_collapses(pack):
    loads, site = {"roof_finishes": 30.0, "roof_live": 30.0}, {"zone": 1, "sds": 2.0, "sd1": 0.6}
    house = BOX.with_wall(material="Kesme taş")
    materials = {"types": {"stone": {"fb": 10.0, "fm": 2.0}}}
    report = checked(house, pack, loads=loads, site=site, materials=materials, building={"existing": True})
    (result,) = found(report, "performance-level", "fail")
    assert (result.measured, "Collapse" in result.message) == (1.0, True)


def test_equivalent_wall():
    check, _ = stress_of(BOX, method="equivalent-wall", site=SITE)
    x, y = check.storeys[0].piers
    assert (x.pier.length, y.pier.length) == approx((12.6, 8.6))
    assert x.stiffness == approx(1650_000 * 12.6 * 0.3 / (1.2 * 2.8))
    assert x.shear == approx(1.5 * base_shear(x.stiffness / 2)[0])


def test_a_timber_floor_loads_walls_by_their_nearest_mass():
    house = BOX.plus_walls(Wall("Cross", (2, 0), (2, 4))).with_storey(slab=Slab(0.15, TIMBER))
    weightless = {"types": {"perforated-brick": {"unit_weight": 0.0}, "timber": {"unit_weight": 0.0}}}
    report = checked(house, "dbybhy-2007", materials=weightless)
    (storey,) = report.analyses[0].storeys
    strips = [pier.shear / (0.5 * 1.6 * 4.3) for pier in storey.piers if pier.direction == "y"]
    assert strips == approx([1.15, 3.0, 2.15], abs=0.07)
    assert storey.diaphragm == "flexible"
    assert any(assumption.value == "flexible" for assumption in report.assumptions)


def test_storey_forces_grow_with_height():
    house = replace(BOX, storeys=(BOX.storeys[0], replace(BOX.storeys[0], name="Upper")))
    check, _ = stress_of(house, "dbybhy-2007")
    lower = WEIGHT + 0.5 * AREA
    base = (lower + WEIGHT) / 2
    assert check.storeys[1].shear[0] == approx(0.015 * base + 0.985 * base * 2 * WEIGHT / (lower + 2 * WEIGHT))


def test_a_concrete_basement_raises_the_base():
    basement = Storey("Basement", ring(6, 4, material=CONCRETE), bond_beam=None)
    check, _ = stress_of(replace(BOX, storeys=(basement, *BOX.storeys), basements=1), site=SITE)
    own = 20 * 0.3 * HEIGHT * 25 + AREA * (3.75 + 1.5 + 0.6)
    assert check.weight == approx(WEIGHT + own)
    assert {step.symbol: step.value for step in check.trace}["W"] == approx(WEIGHT, rel=1e-5)
    assert check.storeys[0].shear[0] - check.storeys[1].shear[0] == approx(own * 0.4 * 0.6 / 1.5)
    assert "shear_resistance" not in check.storeys[0].piers[0].findings


def test_a_wall_that_does_not_stack_loads_the_walls_nearest_under_it():
    upper = replace(BOX.storeys[0], name="Upper")
    plain = replace(BOX, storeys=(BOX.storeys[0], upper))
    house = plain.plus_walls(Wall("Loose", (0, 1), (6, 1)), storey="Upper")
    before, after = (
        [pier.axial for pier in stress_of(variant, "dbybhy-2007")[0].storeys[0].piers] for variant in (plain, house)
    )
    assert sum(after) - sum(before) == approx(5.7 * 0.3 * HEIGHT * 15)
    assert after[0] - before[0] > 5.7 * 0.3 * HEIGHT * 15 * 2 / 3
    (result,) = found(checked(house, "dbybhy-2007"), "wall-continuity", "fail")
    assert (result.storey, result.measured) == ("Upper", approx(5.7, abs=0.021))


def test_torsion_amplifies_the_accidental_eccentricity():
    house = BOX.plus_walls(Wall("A", (0.6, 0), (0.6, 4)), Wall("B", (1.2, 0), (1.2, 4)))
    check, task = stress_of(house, site=SITE)
    along, across, places = stiffness(6.3), stiffness(4.3), (0, 0.6, 1.2, 6)
    centre = sum(places) / 4
    twist = (task.levels[0].centre[0] + 3 - centre + 0.05 * 6.3) / (
        2 * along * 4 + across * sum((x - centre) ** 2 for x in places)
    )
    east, west = (1 / (4 * across) + twist * (edge - centre) for edge in (6.15, -0.15))
    ratio = east / ((east + west) / 2)
    assert check.storeys[0].findings[1]["torsion_ratio"] == approx(ratio)
    assert ratio > 1.2
    assert check.trace[-1].value == approx(0.05 * (ratio / 1.2) ** 2, rel=1e-5)


def test_a_missing_roof_makes_the_check_undetermined_until_it_is_declared():
    house = BOX.with_storey(slab=None)
    (result,) = found(checked(house, "dbybhy-2007"), "shear-stress")
    assert (result.verdict, "declared.roof" in result.remedy) == ("undetermined", True)
    report = checked(house, "dbybhy-2007", declared={"roof": {"material": "timber", "weight": 0.8}})
    assert report.analyses[0].weight == approx(20 * 0.3 * 2.8 * 15 + AREA * (0.8 + 1.0 + 0.6))
    assert len(found(report, "shear-stress", "pass", GROUND)) == 4


def test_a_trace_gives_formula_clause_numbers_and_their_origin():
    result = found(checked(BOX, site=SITE), "axial-stress")[0]
    steps = {step.symbol: step for step in result.trace}
    assert (steps["N_Rd"].formula, steps["N_Rd"].clause) == ("1000·lambda_·l·t·f_d", "TBDY Eq. 11.3")
    assert [tuple(given) for given in steps["N_Rd"].inputs] == [
        ("lambda_", 0.8, "", "calculated"),
        ("l", 6.3, "m", "model"),
        ("t", 0.3, "m", "model"),
        ("f_d", 2.75, "MPa", "calculated"),
    ]
    assert [given.origin for given in steps["f_k"].inputs] == ["project", "project"]
    loads = {step.symbol: step for step in checked(BOX, loads={"snow": 1.0}).analyses[0].trace}
    assert (loads["S"].inputs[0].origin, loads["Q"].inputs[0].origin) == ("project", "default")
