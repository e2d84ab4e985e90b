"""A wall's foot, its top and what it carries come from what lies under and over that wall."""

import pytest
import shapely
from checked import checked, facts_of, found
from forms import beam, block, column, face, pitched_roof, ring, slab, text, values, wall
from measuring import mm, roles_of

from ifc_checker.facts.building import BuildingFacts
from ifc_checker.report.drawing.plans import PlanDrawing

OLD = "dbybhy-2007"
PLAN, ANNEX = (0, 0, 5, 5), (0, 5, 5, 9)
FLOOR, ROOF = slab("Floor", PLAN, 0.0), slab("Roof", PLAN, 2.85)
BOX = (FLOOR, ROOF, *ring("Box", PLAN, 0.0, 2.7))
TIES = {"lintels": {"depth": 0.2, "bearing": 0.25}, "bond_beams": {"depth": 0.3}, "gable_ties": False}


def check(*products, pack=OLD, **tables):
    return checked(text(*products), pack, **({"declared": TIES} | tables))


def doubts(report):
    return [one.cause for one in report.results if one.rule in ("cross-check", "ledger")]


def with_annex(height, annex_top=2.55, annex_slab=0.15):
    """A block under a concrete slab, with a lower annex whose side walls go on from its own."""
    return (
        slab("Floor", (0, 0, 5, 9), 0.0),
        slab("Roof", PLAN, height),
        slab("Annex roof", ANNEX, annex_top, annex_slab),
        *ring("Block", PLAN, 0.0, height - 0.15),
        *ring("Annex", ANNEX, 0.0, annex_top - annex_slab, sides="NWE"),
    )


def test_the_highest_wing_gives_the_storey_its_height_and_each_wall_keeps_its_own():
    report = check(*with_annex(4.4), pack="tbdy-2018")
    assert [storey.height for storey in report.buildings[0].storeys] == mm([4.4])
    # Both side walls run on as one pier, which is as slender as its taller part: 0.75 · 4.25 / 0.3.
    assert values(report, "wall-slenderness") == mm([0.75 * 2.4 / 0.3] + [0.75 * 4.25 / 0.3] * 4)
    assert not values(report, "parapet")


def test_a_door_at_the_step_parts_a_low_wall_from_a_high_one():
    door = face(5.2, 6.1, 0.0, 2.0)
    west = wall("Annex W", "y", 0.15, face(5.0, 8.7, 0.0, 2.4), voids=[door])
    report = check(*(one for one in with_annex(4.4) if one.name != "Annex W"), west, pack="tbdy-2018")
    assert values(report, "wall-slenderness") == mm([6.0] * 2 + [10.625] * 4)


def test_the_thin_roof_of_a_low_annex_is_no_landing():
    report = check(*with_annex(3.6, annex_slab=0.07), pack="tbdy-2018")
    assert [one.measured for one in found(report, "slab-thickness", "fail")] == mm([0.07])


def test_a_parapet_on_an_annex_is_measured_from_its_own_roof_and_loads_its_own_storey():
    upper = (*ring("Upper", PLAN, 3.0, 5.65), slab("Top", PLAN, 5.8))
    parapet = ring("Parapet", ANNEX, 2.55, 3.45, sides="NWE")
    assert values(check(*with_annex(3.0), *upper, *parapet), "parapet") == mm([0.9] * 3)

    def weights(*products):
        (building,) = facts_of(text(*with_annex(3.0), *upper, *products)).parts(BuildingFacts)
        return [level.weight for level in building.levels]

    added = [more - less for more, less in zip(weights(*parapet), weights(), strict=True)]
    assert added == pytest.approx([(5 + 2 * 3.7) * 0.9 * 0.3 * 15, 0.0], abs=0.01)


def test_the_parapets_of_an_annex_are_drawn_in_the_plan_that_reports_them():
    upper = (*ring("Upper", PLAN, 3.0, 5.65), slab("Top", PLAN, 5.8))
    (building,) = check(*with_annex(3.0), *upper, *ring("Parapet", ANNEX, 2.55, 3.45, sides="NWE")).buildings
    assert [len(PlanDrawing(building, storey).partitions) for storey in building.storeys] == [0, 3]


def test_one_element_along_both_steps_of_a_split_level_is_measured_from_each():
    floors = slab("High", PLAN, 0.0), slab("Low", ANNEX, -0.9)
    sides = [wall("Side", "y", x, face(0.3, 8.7, -0.9, 2.7)) for x in (0.15, 4.85)]
    across = [wall("Across", "x", y, face(0, 5, -0.9, 2.7)) for y in (0.15, 8.85)]
    step = wall("Step", "x", 4.85, face(0.3, 4.7, -0.9, 2.7))
    report = check(*floors, *sides, *across, step, slab("Roof", (0, 0, 5, 9), 2.85))
    (storey,) = report.buildings[0].storeys
    assert storey.height == mm(3.75)
    assert [[tier.clear_height for tier in line.tiers] for line in storey.lines if line.tiers] == [mm([2.7, 3.6])] * 2


def test_a_thin_upper_lift_thins_the_wall():
    lifts = [*ring("Lower", PLAN, 0.0, 2.0), *ring("Upper", PLAN, 2.0, 3.4, sides="NWE")]
    thin = wall("Thin", "x", 0.15, face(0, 5, 2.0, 3.4), thickness=0.12)
    report = check(FLOOR, *lifts, thin, *pitched_roof(PLAN, 3.4, 0.4))
    assert values(report, "storey-height") == mm([3.4])
    assert values(report, "wall-thickness")[0] == mm(0.12)


def test_a_canopy_along_a_wall_is_not_its_roof():
    canopy = slab("Canopy", (0, -1, 5, 0), 2.3, 0.1)
    report = check(FLOOR, *ring("Box", PLAN, 0.0, 3.3), canopy, *pitched_roof(PLAN, 3.3, 0.4))
    assert (values(report, "storey-height"), values(report, "parapet")) == (mm([3.3]), [])


def gabled(*voids, rise=2.4, more=()):
    gable = wall("Gable", "x", 0.15, face(0, 9, 0.0, 2.7, rise), voids=voids)
    plan = (0, 0, 9, 5)
    return slab("Floor", plan, 0.0), gable, *ring("Box", plan, 0.0, 2.7)[1:], *pitched_roof(plan, 2.7, rise), *more


def test_openings_in_a_gable_are_checked_and_take_nothing_from_the_piers_below():
    report = check(*gabled(face(2.8, 6.0, 2.9, 3.7), face(6.3, 6.9, 2.9, 3.4)))
    assert [one.measured for one in found(report, "opening-width", "fail")] == mm([3.2])
    assert values(report, "pier-between-openings") == mm([0.3])
    assert not values(report, "corner-pier")
    assert not doubts(report)


@pytest.mark.parametrize("suffix", ["html", "bcf", "json", "xml"])
def test_a_failing_gable_window_is_written_to_every_format(tmp_path, suffix):
    report = check(*gabled(face(2.8, 6.0, 2.9, 3.7)))
    report.write(tmp_path / f"report.{suffix}")
    assert (tmp_path / f"report.{suffix}").stat().st_size
    assert "wall G1 (Gable)" in found(report, "opening-width", "fail")[0].message


@pytest.mark.parametrize("sill", [2.75, 2.9, 3.2])
def test_an_empty_opening_in_a_gable_is_a_window_however_low_it_starts(sill):
    (storey,) = check(*gabled(face(4.0, 5.0, sill, 3.9))).buildings[0].storeys
    assert [opening.kind for line in storey.gable_lines for opening in line.openings] == ["window"]


def test_a_window_that_crosses_the_eaves_is_one_opening_with_its_lintel_in_the_gable():
    report = check(*gabled(face(4.0, 5.0, 0.9, 3.6), more=[beam("x", 0.15, 3.6, 5.4, 3.6, 3.8)]), declared={})
    assert values(report, "opening-width") == mm([1.0])
    assert values(report, "lintel-bearing") == mm([0.4])


def test_a_gable_in_three_elements_is_measured_from_its_eaves():
    whole = face(0, 9, 0.0, 2.7, 2.4)
    thirds = [wall("Gable", "x", 0.15, whole.intersection(face(x, x + 3, 0, 9))) for x in (0, 3, 6)]
    inner = [wall("Inner", "y", x, face(0.3, 4.7, 0.0, 2.7)) for x in (3, 6)]
    report = check(*(one for one in gabled() if one.name != "Gable"), *thirds, *inner)
    assert (values(report, "gable"), values(report, "storey-height")) == (mm([2.4]), mm([2.7]))


def test_a_wall_that_pokes_through_its_roof_does_not_raise_the_storey():
    untrimmed = wall("Front", "x", 0.15, face(0, 9, 0.0, 5.4))
    report = check(*(one for one in gabled() if one.name != "Gable"), untrimmed)
    assert values(report, "storey-height") == mm([2.7])
    assert [one.measured for one in found(report, "gable", "fail")] == mm([2.7])


def test_a_knee_wall_is_no_parapet_and_needs_a_bond_beam():
    knee_walls = ring("Knee", PLAN, 2.85, 3.75, sides="WE")
    ring_beams = [beam(way, at, 0, 5, 2.5, 2.7) for way in "xy" for at in (0.15, 4.85)]
    report = check(*BOX, *knee_walls, *ring_beams, *pitched_roof(PLAN, 3.75, 1.5), declared={})
    assert not values(report, "parapet")
    assert [one.subject for one in found(report, "bond-beam", "fail")] == ["wall G1 (Knee W)", "wall G2 (Knee E)"]


def test_a_parapet_with_a_coping_or_beside_a_roof_is_still_one():
    parapet = wall("Parapet", "y", 0.15, face(0, 5, 2.85, 3.95))
    coping = block("IfcSlab", "Coping", (-0.05, 0, 0.35, 5), 3.95, 4.05)
    report = check(*BOX, parapet, coping, *pitched_roof((0.3, 0, 5, 5), 2.85, 1.5))
    assert [one.measured for one in found(report, "parapet", "fail")] == mm([1.1])


@pytest.mark.parametrize("height", [1.5, 2.1])
def test_a_high_parapet_makes_no_storey(height):
    report = check(*BOX, *ring("Parapet", PLAN, 2.85, 2.85 + height))
    assert len(report.buildings[0].storeys) == 1
    assert values(report, "parapet") == mm([height] * 4)


def test_high_masonry_that_starts_overhead_is_in_doubt():
    hanging = wall("Hanging", "x", 2.5, face(0.3, 4.7, 2.4, 4.0))
    report = check(FLOOR, *ring("Box", PLAN, 0.0, 4.0), slab("Roof", PLAN, 4.15), hanging)
    assert [cause.startswith("A bearing wall stands on neither") for cause in doubts(report)] == [True]


@pytest.mark.parametrize(("has_footing", "widths"), [(True, []), (False, [2.0])])
def test_a_stepped_foot_is_solid_only_where_a_footing_fills_it(has_footing, widths):
    south = [wall("South", "x", 0.15, shapely.union(face(0, 5, 0.8, 2.7), face(0, 2.7, 0.0, 0.8)))]
    footing = [block("IfcFooting", "Step", (2.7, 0, 4.7, 0.3), 0.0, 0.8)] * has_footing
    report = check(FLOOR, ROOF, *ring("Box", PLAN, 0.0, 2.7)[1:], *south, *footing)
    assert values(report, "opening-width") == mm(widths)


def test_a_wall_on_a_high_footing_still_bears():
    south = wall("South", "x", 0.15, face(0, 5, 1.1, 2.7)), block("IfcFooting", "Step", (0, 0, 5, 0.3), 0.0, 1.1)
    report = check(FLOOR, ROOF, *ring("Box", PLAN, 0.0, 2.7)[1:], *south)
    assert report.buildings[0].storeys[0].is_enclosed
    assert not values(report, "opening-width")


def test_notches_that_are_open_at_the_top_are_openings_though_the_wall_ends_low():
    sill_and_pier = shapely.union(face(0, 5, 0.0, 0.9), face(2.0, 3.0, 0.0, 2.7))
    report = check(FLOOR, ROOF, *ring("Box", PLAN, 0.0, 2.7)[1:], wall("South", "x", 0.15, sill_and_pier))
    # The notches take the corner blocks too, which the side walls lack.
    assert values(report, "opening-width") == mm([0.3, 0.3, 2.0, 2.0])


def test_a_slot_that_leaves_air_under_the_slab_is_no_trim():
    south = wall("South", "x", 0.15, face(0, 5, 0.0, 2.7), voids=[face(0.8, 4.2, 1.9, 2.9)])
    assert values(check(FLOOR, ROOF, *ring("Box", PLAN, 0.0, 2.7)[1:], south), "opening-width") == mm([3.4])


def test_slenderness_waits_for_a_floor_that_is_not_modelled():
    walls = ring("Box", PLAN, 0.0, 2.95, thickness=0.24)

    def verdicts(**declared):
        return {one.verdict for one in found(check(*walls, pack="tbdy-2018", declared=declared), "wall-slenderness")}

    # 2.95 / 0.24 is 12.3, and 9.2 under a concrete slab.
    assert verdicts() == {"undetermined"}
    assert verdicts(roof={"material": "concrete", "thickness": 0.15}) == {"pass"}
    assert verdicts(roof={"material": "timber", "weight": 1.0}) == {"fail"}


def test_a_roof_belongs_to_an_attic_room_that_is_not_under_its_middle():
    plan = (0, 0, 12, 8)
    room = ring("Room", (7, 0, 12, 3), 2.85, 5.1)
    house = slab("Floor", plan, 0.0), slab("Ceiling", plan, 2.85), *ring("Box", plan, 0.0, 2.7), *room
    roof = wall("Roof", "x", 4, shapely.Polygon([(0, 3), (12, 6), (12, 6.1), (0, 3.1)]), 8, material="Ahşap")
    report = check(*house, roof._replace(ifc_class="IfcSlab"))
    assert len(report.buildings[0].storeys) == 2
    assert not found(report, "shear-stress", "undetermined")


def test_a_basement_by_itself_is_no_house_to_check():
    cellar = slab("Floor", PLAN, -2.8), slab("Lid", PLAN, 0.0), *ring("Cellar", PLAN, -2.8, -0.15)
    report = check(*cellar, site={"zone": 1, "ground_level": 0.0})
    assert {one.rule for one in report.results if one.verdict not in ("pass", "not-applicable")} == {"scope"}


def test_the_foundations_beside_a_partial_basement_are_no_partitions():
    cellar = slab("Cellar floor", PLAN, -2.6), *ring("Cellar", PLAN, -2.6, -0.15)
    whole = (0, 0, 5, 9)
    house = slab("Floor", whole, 0.0), slab("Roof", whole, 2.85), *ring("Box", whole, 0.0, 2.7)
    strips = ring("Strip", ANNEX, -1.1, -0.15, sides="N", material="Beton")
    assert roles_of(text(*cellar, *house, *strips), site={"ground_level": 0.0})["Strip N"] == "foundation"


def test_a_thin_partition_that_rises_into_the_loft_is_no_gable():
    annex = ring("Annex", (2.35, 5, 5, 8), 0.0, 2.7, sides="NWE")
    spine = wall("Spine", "y", 2.5, face(0.3, 5.0, 0.0, 2.7, 0.9), thickness=0.12)
    assert roles_of(text(*ring("Box", PLAN, 0.0, 2.7), *annex, spine))["Spine"] == "partition"


def test_a_column_that_stops_short_of_the_roof_carries_none_of_it():
    def projection(top):
        posts = [column(7.35, y, 0.0, top) for y in (0.15, 4.85)]
        return values(
            check(FLOOR, *ring("Box", PLAN, 0.0, 2.7), slab("Roof", (0, 0, 7.5, 5), 2.85), *posts), "cantilever"
        )

    assert projection(2.7) == mm([0.0])
    assert projection(1.7) == mm([2.5])


@pytest.mark.parametrize(("foot", "projection"), [(0.0, 0.0), (3.5, 2.5)])
def test_a_column_that_hangs_from_the_roof_carries_none_of_it(foot, projection):
    upper = (*ring("Upper", PLAN, 2.85, 5.55), slab("Top", (0, 0, 7.5, 5), 5.7))
    posts = [column(7.35, y, foot, 5.55) for y in (0.15, 4.85)]
    assert values(check(*BOX, *upper, *posts), "cantilever") == mm([projection])


@pytest.mark.parametrize(("roof", "height", "is_in_doubt"), [(4.2, 4.2, False), (4.6, 2.7, True)])
def test_a_slab_over_walls_that_stop_short_raises_the_storey_or_is_in_doubt(roof, height, is_in_doubt):
    report = check(FLOOR, *ring("Box", PLAN, 0.0, 2.7), slab("Roof", PLAN, roof))
    assert [storey.height for storey in report.buildings[0].storeys] == mm([height])
    assert any("could carry it" in cause for cause in doubts(report)) == is_in_doubt


@pytest.mark.parametrize(("knee", "verdict"), [(0.3, "pass"), (1.4, "undetermined")])
def test_a_second_concrete_slab_on_knee_walls_may_be_a_third_storey(knee, verdict):
    upper = (*ring("Upper", PLAN, 2.85, 5.55), slab("Top", PLAN, 5.7))
    loft = (*ring("Knee", PLAN, 5.7, 5.7 + knee), slab("Lid", PLAN, 5.85 + knee))
    assert [one.verdict for one in found(check(*BOX, *upper, *loft), "storey-count")] == [verdict]


def test_a_free_column_takes_the_floor_that_is_nearer_to_it_than_to_a_wall():
    def takedown(*posts):
        (building,) = facts_of(text(*BOX, *posts)).parts(BuildingFacts)
        return building.loading.takedown

    bare, propped = takedown(), takedown(column(2.5, 2.5, 0.0, 2.7))
    # Four parabolas bound what is nearer to the middle of a square than to its sides: (4√2 - 5) / 3 of its area.
    live = 2.0 * (4 * 2**0.5 - 5) / 3 * 4.7**2
    assert propped.beside_walls[1] == pytest.approx(live, rel=0.03)
    assert propped.reaction[1] == pytest.approx(bare.reaction[1])


@pytest.mark.parametrize(("depth", "is_enclosed"), [(0.9, True), (2.2, True), (3.5, False)])
def test_side_walls_make_a_porch_up_to_its_depth_and_then_a_room_that_lacks_a_wall(depth, is_enclosed):
    fins = [wall("Fin", "x", y, face(-depth, 0, 0.0, 2.7)) for y in (0.15, 3.65)]
    report = check(FLOOR, *ring("Box", PLAN, 0.0, 2.7), slab("Roof", (-depth, 0, 5, 5), 2.85), *fins)
    assert [(storey.is_enclosed, not doubts(report)) for storey in report.buildings[0].storeys] == [(is_enclosed,) * 2]
    assert not found(report, "cantilever", "fail")


@pytest.mark.parametrize(("depth", "role"), [(2.0, "bearing"), (3.0, "partition")])
def test_a_glazed_balcony_does_not_hide_a_thin_outer_wall_but_a_room_does(depth, role):
    glass = ring("Glass", (0, -depth, 5, 0), 0.0, 2.7, thickness=0.02, sides="SWE", material="Cam")
    house = ring("Box", (0, 0, 5, 8), 0.0, 2.7, thickness=0.17)
    assert roles_of(text(*house, *glass))["Box S"] == role
