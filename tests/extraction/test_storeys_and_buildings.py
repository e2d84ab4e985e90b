from dataclasses import replace
from itertools import pairwise

import pytest
from measuring import line_of, measures, mm, plan_of, product_of, redrawn, roles_of, room, shifted, storeys_of

from sample_models import (
    CONCRETE,
    HOUSE,
    Column,
    Habits,
    House,
    Layer,
    PitchedRoof,
    Slab,
    Storey,
    Wall,
    ifc_text,
    partition,
    ring,
    window,
)  # fmt: skip
from sample_models.drawing import Drawing, draw
from sample_models.ifc_file import text_of
from sample_models.shapes import Sideways


def stack(*names, **more):
    return House(tuple(Storey(name, ring(6, 4), bond_beam=None) for name in names), **more)


def together(first, second, lift=0.0):
    """Two houses in one file, the second raised."""

    def raised(product):
        shapes = tuple(
            shape._replace(bottom=shape.bottom + lift, top=shape.top + lift) if lift else shape
            for shape in product.shapes
        )
        return product._replace(
            key=f"second {product.key}", shapes=shapes, children=tuple(map(raised, product.children))
        )

    lower, upper = draw(first, Habits()), draw(second, Habits())
    return text_of(Drawing(upper.levels | lower.levels, [*lower.products, *map(raised, upper.products)]), first)


def moved(house, dx, dy):
    storeys = tuple(replace(storey, walls=shifted(storey.walls, dx, dy, "Other ")) for storey in house.storeys)
    return replace(house, storeys=storeys)


@pytest.mark.parametrize("depth", [0.6, 1.5])
def test_foundations_drawn_as_walls_are_no_storey(depth):
    house = replace(room(), foundation_depth=depth)
    assert [storey.name for storey in storeys_of(house)] == ["Ground"]
    assert {role for name, role in roles_of(house).items() if name.startswith("Under")} == {"foundation"}


@pytest.mark.parametrize("names", [("A", "B", "C"), ("BODRUM KAT", "1", "2"), ("-1", "Erdgeschoss", "1")])
def test_a_basement_is_told_by_its_name_or_its_height(names):
    storeys = storeys_of(stack(*names, basements=int(names[0] == "A"), origin=(0, 0, 850)))
    assert [storey.is_basement for storey in storeys] == [True, False, False]


def test_the_project_files_ground_level_decides_what_is_a_basement():
    storeys = storeys_of(stack("Bodrum", "Zemin"), site={"ground_level": 0.5})
    assert [storey.is_basement for storey in storeys] == [False, False]


def test_knee_walls_and_gables_make_an_attic():
    knee_walls = tuple(replace(wall, gable=2.0 * (wall.name in ("East", "West"))) for wall in ring(6, 4))
    house = House((*room().storeys, Storey("Attic", knee_walls, 0.9, None, None)), roof=PitchedRoof())
    storeys = storeys_of(house)
    assert [(storey.name, storey.is_pitched, len(storey.lines)) for storey in storeys] == [
        ("Ground", False, 4), ("Attic", True, 4),
    ]  # fmt: skip
    assert storeys[1].height == mm(0.9)


def test_a_parapet_is_no_storey():
    house = replace(room(), roof_walls=shifted(ring(6, 4, height=1.1), 0, 0, "Parapet "))
    assert [storey.height for storey in storeys_of(house)] == mm([2.8])
    assert {role for name, role in roles_of(house).items() if name.startswith("Parapet")} == {"parapet"}


def test_a_split_level_is_one_storey_whose_walls_keep_their_own_floors():
    wing = moved(stack("Ground", "First").with_wall("South", openings=(window("P1", 2.0),)), 6, 0)
    storeys = storeys_of(together(stack("Ground", "First"), wing.without_wall("Other West"), lift=1.2))
    assert len(storeys) == 2
    for storey, floor in zip(storeys, (0.0, 2.8), strict=True):
        assert [line_of(storey, name).floor for name in ("West", "Other East")] == mm([floor, floor + 1.2])
        assert [line_of(storey, name).clear_height for name in ("West", "Other East")] == mm([2.65, 2.65])
        assert measures(storey)["opening-width"] == mm([1.2])
        assert storey.height == mm(2.8)


def test_reference_levels_are_no_storeys():
    drawing = draw(HOUSE, Habits())
    levels = drawing.levels | {"Sill": 0.9, "Head": 2.1, "Ridge": 8.0, "Sea": -40.0}
    storeys = storeys_of(text_of(drawing._replace(levels=levels), HOUSE))
    assert [storey.name for storey in storeys] == ["Ground floor", "First floor"]


def test_storeys_are_found_when_everything_is_filed_under_one_level():
    products = [product._replace(level="All") for product in draw(HOUSE, Habits()).products]
    storeys = storeys_of(text_of(Drawing({"All": 0.0}, products), HOUSE))
    assert [storey.elevation for storey in storeys] == mm([0.0, 2.8])


@pytest.mark.parametrize("tall", [False, True])
def test_storeys_are_found_without_slabs(tall):
    house = replace(stack("Ground", "First"), ground_slab=None).with_storey(slab=None)
    assert [storey.height for storey in storeys_of(house, Habits(tall=tall))] == mm([2.8, 2.8])


@pytest.mark.parametrize("finish", [Layer("Seramik", 0.02), Layer("Şap", 0.08), Layer("Parke 7", 0.03)], ids=str)
def test_a_finish_drawn_as_a_slab_does_not_move_the_floor(finish):
    house = replace(HOUSE, ground_slab=Slab(covering=finish)).with_storey("Ground floor", slab=Slab(covering=finish))
    storeys = storeys_of(house)
    assert [storey.elevation for storey in storeys] == mm([0.0, 2.8])
    assert [slab.thickness for slab in storeys[1].floor_slabs] == mm([0.15])


def test_a_balcony_and_a_courtyard_are_not_gross_area():
    assert storeys_of(room(slab=Slab(overhang=1.2)))[0].gross_area == pytest.approx(6.3 * 4.3, abs=0.01)
    walls = ring(12, 12) + shifted(ring(4, 4), 4, 4, "Yard ")
    seam = ((-0.15, -0.15), (12.15, -0.15), (12.15, 12.15), (-0.15, 12.15), (-0.15, 6.001), (4.15, 6.001))
    yard = ((4.15, 7.85), (7.85, 7.85), (7.85, 4.15), (4.15, 4.15), (4.15, 6.0), (-0.15, 6.0))
    (storey,) = storeys_of(room(walls=walls, slab=Slab(outline=seam + yard)))
    assert storey.gross_area == pytest.approx(12.3**2 - 3.7**2, abs=0.01)


def test_walls_that_enclose_only_one_room_do_not_shrink_the_gross_area_to_it():
    # No floor or roof is modelled, and the large room is open at two corners, more widely than any corner window.
    hall = (
        Wall("A", (6, 0), (12, 0)),
        Wall("B", (16, 2), (16, 10)),
        Wall("C", (16, 10), (4, 10)),
        Wall("D", (0, 8), (0, 4)),
    )
    house = replace(room(slab=None).plus_walls(*hall), ground_slab=None)
    (storey,) = storeys_of(house)
    assert not storey.is_enclosed
    assert 16 * 10 - 4 * 2 <= storey.gross_area <= 16.3 * 10.3


def test_detached_houses_are_checked_apart():
    plan = plan_of(together(stack("Ground", "First"), moved(room().with_wall(thickness=0.2), 8, 0)))
    assert [len(building.storeys) for building in plan.buildings] == [2, 1]
    assert [building.storeys[0].gross_area for building in plan.buildings] == pytest.approx(
        [6.3 * 4.3, 6.2 * 4.2], abs=0.01
    )
    assert len({building.name for building in plan.buildings}) == 2


@pytest.mark.parametrize("start", [(6.15, 0), (6, 2), (9, 0)], ids=["in line", "square", "detached"])
def test_a_garden_wall_does_not_bear(start):
    over_the_room = Slab(outline=((-0.15, -0.15), (6.15, -0.15), (6.15, 4.15), (-0.15, 4.15)))
    garden = Wall("Garden", start, (16, start[1]), height=2.2)
    house = replace(room(slab=over_the_room).plus_walls(garden), ground_slab=over_the_room)
    assert roles_of(house)["Garden"] == "partition"
    assert measures(storeys_of(house)[0])["pier-length"] == mm([4.3, 4.3, 6.3, 6.3])


def test_a_fin_and_a_wall_under_a_porch_roof_bear():
    house = room(slab=Slab(outline=((-0.15, -0.15), (9, -0.15), (9, 4.15), (-0.15, 4.15))))
    house = house.plus_walls(Wall("Porch", (6, 2), (9, 2)), Wall("Fin", (0, 2), (-1.0, 2)))
    assert set(roles_of(house).values()) == {"bearing"}


@pytest.mark.parametrize(("height", "role"), [(1.2, "partition"), (2.2, "partition"), (3.2, "bearing")])
def test_an_inner_wall_bears_only_if_it_is_about_storey_high(height, role):
    house = room(height=3.5).plus_walls(Wall("Cross", (3, 0), (3, 4), height=height))
    assert roles_of(house)["Cross"] == role


def test_partitions_give_no_support():
    (storey,) = storeys_of(room().plus_walls(partition("Light", (3, 0), (3, 4))))
    assert measures(storey)["unsupported-length"] == mm([4, 4, 6, 6])


def test_a_thin_outer_wall_that_carries_the_roof_bears_whatever_its_flag():
    assert roles_of(room().with_wall("South", thickness=0.12, load_bearing=False))["South"] == "bearing"


def test_the_project_file_includes_and_excludes_walls():
    house = room().plus_walls(partition("İç duvar", (2, 0), (2, 4)), Wall("Cross", (4, 0), (4, 4)))
    roles = roles_of(house, walls={"include": ["ic d*"], "exclude": ["CROSS"]})
    assert (roles["İç duvar"], roles["Cross"]) == ("bearing", "partition")


def test_a_full_height_gap_in_an_inner_wall_ends_the_line():
    house = room().plus_walls(Wall("Inner", (0, 2), (2, 2)), Wall("Rest", (3, 2), (6, 2)))
    (storey,) = storeys_of(house)
    assert [span.length for span in storey.spans if span.has_free_end] == mm([2, 3])
    assert storey.gross_area == pytest.approx(6.3 * 4.3, abs=0.05)


@pytest.mark.parametrize("material", ["Metal stud", "Ahşap", "Glass"])
def test_light_walls_leave_no_bearing_line(material):
    assert not storeys_of(room().with_wall(material=material))[0].lines


def test_infill_marked_as_not_bearing_between_columns_does_not_bear():
    columns = tuple(Column(at, (0.4, 0.4)) for at in [(0, 0), (6, 0), (6, 4), (0, 4)])
    house = room(columns=columns).with_wall(load_bearing=False).plus_walls(Wall("Core", (3, 0), (3, 4)))
    assert [name for name, role in roles_of(house).items() if role == "bearing"] == ["Core"]


def test_an_open_storey_on_columns_is_kept():
    columns = tuple(Column(at, material=CONCRETE) for at in [(0, 0), (6, 0), (6, 4), (0, 4)])
    house = stack("Open", "First").with_storey("Open", walls=shifted(ring(6, 4), 0, 0, "Gone "), columns=columns)
    storeys = storeys_of(redrawn(house, without=[wall.name for wall in house.storeys[0].walls]))
    assert [len(storey.lines) for storey in storeys] == [0, 4]


def test_a_file_without_walls_has_no_building():
    assert plan_of(ifc_text(room()).replace("=IFCWALL(", "=IFCBUILDINGELEMENTPROXY(")).buildings == ()


def test_the_gable_of_a_lower_wing_is_no_wall_of_the_storey_beside_it():
    wing = replace(room(slab=None).with_wall("East", gable=2.6), roof=PitchedRoof(2.6))
    (building,) = plan_of(together(stack("Ground", "First"), moved(wing, 6, 0).without_wall("Other West"))).buildings
    assert [storey.gross_area for storey in building.storeys] == pytest.approx([12.3 * 4.3, 6.3 * 4.3], abs=0.01)
    assert measures(building.storeys[1])["unsupported-length"] == mm([4, 4, 6, 6])
    assert [piece.height for piece in building.gables] == mm([2.6])


def test_a_set_back_storey_has_its_own_outline_and_the_terrace_a_parapet():
    terrace = (Wall("Parapet", (6, 0), (12, 0), height=1.0), Wall("Parapet", (12, 0), (12, 4), height=1.0))
    over_the_room = Slab(outline=((-0.15, -0.15), (6.15, -0.15), (6.15, 4.15), (-0.15, 4.15)))
    house = stack("Ground", "First").with_storey("Ground", walls=ring(12, 4)).plus_walls(*terrace, storey="First")
    house = house.with_storey("First", slab=over_the_room)
    assert [storey.gross_area for storey in storeys_of(house)] == pytest.approx([12.3 * 4.3, 6.3 * 4.3], abs=0.01)
    assert roles_of(house)["Parapet"] == "parapet"


def test_a_walled_yard_is_no_part_of_the_house():
    over_the_room = Slab(outline=((-0.15, -0.15), (6.15, -0.15), (6.15, 4.15), (-0.15, 4.15)))
    corners = [(6, 0), (14, 0), (14, 4), (6, 4)]
    yard = [Wall("Yard", start, end, height=2.4) for start, end in pairwise(corners)]
    (storey,) = storeys_of(replace(room(slab=over_the_room).plus_walls(*yard), ground_slab=over_the_room))
    assert storey.gross_area == pytest.approx(6.3 * 4.3, abs=0.01)
    assert len(storey.lines) == 4


def test_walls_drawn_a_little_askew_and_out_of_line_are_still_one_line():
    house = room().with_wall("South", end=(3.0, 0.02)).plus_walls(Wall("Rest", (3.0, -0.01), (6, 0.015)))
    assert measures(storeys_of(house)[0])["unsupported-length"] == pytest.approx([4, 4, 6, 6], abs=0.03)


def test_a_line_that_changes_thickness_flush_on_one_face_is_one_line():
    house = (
        room()
        .with_wall("South", end=(3, 0), thickness=0.5)
        .plus_walls(Wall("Rest", (3, -0.15), (6, -0.15), thickness=0.2))
    )
    (storey,) = storeys_of(house)
    assert [part.thickness for part in line_of(storey, "Rest").placed] == mm([0.5, 0.2])
    assert not any(span.has_free_end for span in storey.spans)
    assert storey.gross_area == pytest.approx(6.3 * 4.4, abs=0.01)


def test_a_wall_under_a_stair_does_not_bear():
    wedge = Sideways(((0.15, 0.0), (3.85, 0.0), (3.85, 2.4), (0.15, 0.2)), -0.15, 0.15)
    stair = product_of(room().plus_walls(Wall("Stair", (3, 0), (3, 4))), "Stair")._replace(shapes=(wedge,))
    assert roles_of(redrawn(room(), stair))["Stair"] == "partition"


def test_a_pilaster_is_no_cross_wall():
    house = room().plus_walls(Wall("Pilaster", (3, 0), (3, 0.5)))
    assert measures(storeys_of(house)[0])["unsupported-length"][-2:] == mm([6, 6])
