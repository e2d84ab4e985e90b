"""The plan is held against the solids. South runs along y = 0, and is blind from x = 3.3 to 4.65 and 7.5 to 9.45."""

import pytest
from checked import checked, found, open_rules
from edits import FIRST, GROUND, SHORT_CORNER, SOUTH, causes, drawn, measured, product_of, uses, with_children

from sample_models import BRICK, CONCRETE, HOUSE, TIMBER, Slab, Wall, global_id, window
from sample_models.drawing import WORLD
from sample_models.furnishing import box
from sample_models.shapes import Sideways

# Its slabs keep their size when a wall goes.
ROOFED = HOUSE.with_storey(slab=Slab(outline=((-0.15, -0.15), (9.75, -0.15), (9.75, 8.55), (-0.15, 8.55))))
WITH_TIES = {"lintels": {"depth": 0.2, "bearing": 0.25}, "bond_beams": {"depth": 0.3, "width": 0.3}}


def recessed(x, z, depth):
    return drawn(change={SOUTH: with_children(box("IfcOpeningElement", "Recess", x, (0.15 - depth, 0.2), z))})


def mismatches(report):
    return [result.title for result in found(report, "cross-check", "undetermined")]


def test_a_niche_thins_its_pier():
    assert measured(checked(recessed((7.9, 9.0), (0.4, 2.0), 0.18)), "wall-thickness") == [0.12]


@pytest.mark.parametrize(
    ("x", "z", "depth"),
    [((8.0, 8.08), (0.3, 0.38), 0.05), ((8.0, 8.5), (1.0, 1.7), 0.15), ((8.0, 8.1), (0.0, 2.5), 0.08)],
    ids=["socket", "meter box", "chase"],
)
def test_what_is_too_small_to_matter_is_let_off(x, z, depth):
    assert checked(recessed(x, z, depth)).verdict == "pass"


def test_chases_that_together_take_most_of_a_pier_are_not_let_off():
    starts = (7.6 + 0.36 * number for number in range(5))
    chases = [box("IfcOpeningElement", "Chase", (x, x + 0.28), (-0.03, 0.2), (0.0, 2.5)) for x in starts]
    assert measured(checked(drawn(change={SOUTH: with_children(*chases)})), "wall-thickness") == [0.12]


@pytest.mark.parametrize("z", [(1.0, 1.15), (0.0, 0.28)])
def test_a_long_horizontal_chase_thins_its_pier(z):
    assert measured(checked(recessed((7.6, 9.4), z, 0.16)), "wall-thickness") == [0.14]


def test_a_wall_that_tapers_upwards_is_as_thick_as_its_top():
    # East is 0.3 m thick at its foot and 0.1 m at its top. It is drawn as a section that runs along y.
    section = Sideways(((9.45, 0.0), (9.75, 0.0), (9.75, 2.5), (9.65, 2.5)), 0.15, 8.25)
    house = HOUSE.with_wall("East", GROUND, openings=())
    report = checked(
        drawn(house, change={f"{GROUND}/East": lambda wall: wall._replace(frame=WORLD, shapes=(section,))})
    )
    assert max(measured(report, "wall-thickness")) < 0.13


def test_a_recess_thins_a_slab():
    sunk = box("IfcOpeningElement", "Sunk", (1, 4), (1, 3.5), (2.71, 2.9))
    assert measured(checked(drawn(change={f"{FIRST}/Slab": with_children(sunk)})), "slab-thickness") == [0.06]


def test_a_void_through_a_bond_beam_is_a_gap():
    cut = box("IfcOpeningElement", "Cut", (8, 9), (-0.2, 0.2), (2.45, 2.85))
    report = checked(drawn(change=dict.fromkeys((f"{SOUTH}/Bond beam", f"{FIRST}/Slab"), with_children(cut))))
    assert measured(report, "bond-beam") == [1.0]


def test_a_notched_lintel_is_not_as_deep_as_it_was_measured():
    notch = box("IfcOpeningElement", "Notch", (2.4, 3.0), (-0.2, 0.2), (2.05, 2.24))
    assert checked(drawn(change={f"{SOUTH}/Lintel P1": with_children(notch)})).verdict != "pass"


def test_a_window_opens_the_wall_where_it_stands_and_not_only_where_its_void_is():
    def astray(wall):
        void, *others = wall.children
        moved = product_of(SHORT_CORNER, SOUTH).children[0].children
        return wall._replace(children=(void._replace(children=moved), *others))

    assert measured(checked(drawn(change={SOUTH: astray})), "corner-pier") == [0.6]


def test_a_window_that_reaches_into_the_uncut_wall_above_is_found():
    def taller(wall):
        void, *others = wall.children
        pane = void.children[0]._replace(shapes=(void.children[0].shapes[0]._replace(top=3.6),))
        return wall._replace(children=(void._replace(children=(pane,)), *others))

    report = checked(drawn(change={SOUTH: taller}))
    assert (mismatches(report), uses(report, "P1")) == (
        ["Doors and windows in measured openings"],
        {"filling", "unexplained"},
    )


def test_many_small_holes_are_an_opening():
    holes = tuple(
        window(f"H{x}{z}", 1.2 + 0.4 * x, 0.3, sill=0.6 + 0.4 * z, head=0.9 + 0.4 * z, lintel=None)
        for x in range(7)
        for z in range(4)
    )
    # Seven holes of 0.3 m in a span of 4.8 m.
    assert measured(checked(HOUSE.with_wall("South", GROUND, openings=holes)), "opening-ratio") == [0.438]


def test_a_gap_in_an_outer_wall_is_an_opening():
    house = HOUSE.with_wall("South", GROUND, end=(5.6, 0), openings=())
    house = house.plus_walls(Wall("Rest", (8.8, 0), (9.6, 0)), storey=GROUND)
    assert measured(checked(house, declared=WITH_TIES), "opening-width") == [3.2]


def test_a_gap_at_a_corner_leaves_piers_of_nothing():
    house = ROOFED.with_wall("South", FIRST, start=(1.0, 0), openings=())
    house = house.with_wall("West", FIRST, start=(0, 1.0), openings=())
    assert measured(checked(house, declared=WITH_TIES), "corner-pier") == [0.0]


@pytest.mark.parametrize("pack", ["tbdy-2018", "advisory"])
def test_a_glass_front_under_an_upper_storey_is_no_pass(pack):
    glass = box("IfcCurtainWall", "Front", (0.15, 9.45), (-0.02, 0.02), (0, 2.5), "Cam")
    report = checked(drawn(HOUSE.without_wall("South", GROUND), glass), pack)
    assert report.verdict != "pass"
    assert uses(report, "Front") != {"ignored"}


def test_a_missing_wall_of_the_top_storey_leaves_the_ring_open():
    report = checked(ROOFED.without_wall("South", FIRST), "advisory")
    assert report.verdict == "undetermined"
    assert "Bearing walls all round" in mismatches(report)


def test_a_wall_on_nothing_is_reported_once_and_settled_by_its_key():
    house = HOUSE.plus_walls(Wall("Loose", (1.0, 4.2), (1.0, 8.4), has_bond_beam=False), storey=FIRST)
    report = checked(house, declared=WITH_TIES)
    (result,) = found(report, "wall-continuity", "undetermined")
    assert (result.measured, mismatches(report)) == (pytest.approx(3.9, abs=0.03), [])
    assert "walls.exclude" in result.cause
    assert mismatches(checked(house, "advisory")) == ["Walls, floors and roofs supported"]
    assert checked(house, walls={"exclude": ["Loose"]}).verdict == "pass"


def test_an_export_without_the_ground_floor_is_no_pass():
    report = checked(
        drawn(without=[f"{GROUND}/{name}" for name in ("South", "North", "West", "East", "Spine", "Cross", "Part")])
    )
    assert report.verdict == "undetermined"
    assert any("Export the whole building" in cause for cause in causes(report))


def test_a_room_with_no_floor_over_it_is_no_pass():
    hole = box("IfcOpeningElement", "Hole", (0.15, 4.65), (0.15, 4.05), (2.6, 2.9))
    assert checked(drawn(change={f"{FIRST}/Slab": with_children(hole)})).verdict != "pass"


def test_a_timber_floor_over_one_room_is_no_concrete_slab():
    hole = box("IfcOpeningElement", "Hole", (0.15, 4.65), (0.15, 4.05), (2.6, 2.9))
    boards = box("IfcSlab", "Boards", (0.15, 4.65), (0.15, 4.05), (2.65, 2.8), TIMBER)
    report = checked(drawn(HOUSE, boards, change={f"{FIRST}/Slab": with_children(hole)}))
    assert open_rules(report) == {("slab-thickness", "fail")}


def test_a_slab_far_past_its_walls_needs_something_under_it():
    terrace = box("IfcSlab", "Terrace", (0, 9.6), (-4.15, -0.15), (2.65, 2.8), CONCRETE)
    assert mismatches(checked(drawn(HOUSE, terrace))) == ["Walls, floors and roofs supported"]
    posts = [box("IfcColumn", "Post", (x, x + 0.3), (-4.15, -3.85), (0, 2.65), CONCRETE) for x in (0, 9.3)]
    assert not mismatches(checked(drawn(HOUSE, terrace, *posts)))


@pytest.mark.parametrize("openings", ["elements", "baked"])
def test_two_walls_in_one_place_have_the_openings_of_both(openings):
    copy = product_of(SHORT_CORNER, SOUTH, openings=openings)
    copy = copy._replace(
        key="copy", children=tuple(void._replace(key=f"copy {void.key}", children=()) for void in copy.children)
    )
    assert measured(checked(drawn(HOUSE.with_wall("South", GROUND, openings=()), copy)), "corner-pier") == [0.6]


def test_an_exact_copy_changes_nothing_and_a_different_one_must_be_settled():
    house = HOUSE.with_wall("South", GROUND, openings=())
    assert checked(drawn(house, product_of(house, SOUTH)._replace(key="copy"))).verdict == "pass"
    thin = box("IfcWall", "Thin", (-0.15, 9.75), (-0.095, 0.095), (0, 2.5), BRICK, load_bearing=True)
    text = drawn(house, thin)
    assert checked(text).verdict != "pass"
    assert checked(text, elements={"ignore": [global_id(thin.key)]}).verdict == "pass"
