"""Inputs that have tripped other IFC tools. The room is 6.3 by 4.3 m outside, so its south wall is 6.3 m long."""

import re
from dataclasses import replace

import pytest
from measuring import line_of, measures, mm, plan_of, product_of, redrawn, roles_of, room, storeys_of

from sample_models import BRICK, HOUSE, Habits, Layer, Wall, door, global_id, ifc_text, window
from sample_models.drawing import WORLD, Product
from sample_models.joints import End
from sample_models.shapes import Block, Upright

WINDOW = window("P1", 2.0, lintel=None)


def void(start, end, right=-0.2, left=0.2, sill=0.9, head=2.1, filled=False):
    key, block = f"void {start} {right} {sill}", Block(End(start), End(end), right, left, sill, head)
    pane = Product("IfcWindow", f"{key} pane", "Pane", "Ground", WORLD, (block,))
    return Product("IfcOpeningElement", key, "Void", "Ground", WORLD, (block,), children=(pane,) * filled)


def south_with(*voids, added=()):
    south = product_of(room(), "South")._replace(children=voids)
    (storey,) = storeys_of(redrawn(room(), south, *added, without=["South"]))
    return storey


def south_piers(storey):
    return [end - start for start, end in line_of(storey, "South").piers]


def test_a_hole_in_a_mesh_is_an_opening_and_the_slope_of_a_gable_is_none():
    house = room(WINDOW, slab=None).with_wall("East", gable=1.5).with_wall("West", gable=1.5)
    (storey,) = storeys_of(house, Habits(openings="baked"))
    assert measures(storey)["opening-width"] == mm([1.2])
    assert south_piers(storey) == mm([2.15, 2.95])


def test_a_wall_along_its_own_y_axis_is_measured_by_its_shape():
    shape = Upright(((2.87, 0.15), (3.13, 0.15), (3.13, 3.85), (2.87, 3.85)), 0.0, 2.65)
    cross = Product("IfcWall", "cross", "Cross", "Ground", WORLD, (shape,), (Layer(BRICK, 0.26),), True)
    (storey,) = storeys_of(redrawn(room(), cross))
    line = line_of(storey, "Cross")
    assert [line.thickness, line.end - line.start] == mm([0.26, 4.3])


def leaf(*voids, end=2.6):
    block = Block(End(0.0), End(end), -0.3, -0.2, 0.0, 2.65)
    voids = tuple(void._replace(key=f"leaf {void.key}") for void in voids)
    return Product("IfcWall", "leaf", "Leaf", "Ground", WORLD, (block,), (Layer(BRICK, 0.1),), True, voids)


def test_openings_given_to_both_a_wall_and_its_short_leaf_count_once():
    voids = void(1.0, 2.0, right=-0.4), void(4.0, 5.1, right=-0.4)
    assert measures(south_with(*voids, added=[leaf(*voids)]))["opening-width"] == mm([1.0, 1.1])


def test_a_window_that_cuts_only_the_facing_leaf_also_opens_the_wall_behind_it():
    storey = south_with(added=[leaf(void(2.0, 3.2, -0.35, -0.19, filled=True), end=6.0)])
    assert south_piers(storey) == mm([2.15, 2.95])
    assert storey.notes["uncut"] == 1


def test_a_void_4_mm_short_of_the_face_is_an_opening_and_a_niche_is_not():
    storey = south_with(void(1.0, 2.0, -0.15, 0.146), void(4.0, 5.0, 0.05, 0.15))
    assert south_piers(storey) == mm([1.15, 4.15])
    assert line_of(storey, "South").main.piece.recesses == 1


def test_two_voids_that_each_take_half_the_thickness_are_one_opening():
    assert south_piers(south_with(void(1.9, 3.3, -0.2, 0.0), void(2.0, 3.2, 0.0, 0.2))) == mm([2.15, 2.95])


def test_a_shallow_void_with_a_window_in_it_is_an_opening():
    assert south_piers(south_with(void(2.0, 3.2, -0.15, 0.05, filled=True))) == mm([2.15, 2.95])


def test_three_touching_voids_are_one_opening():
    storey = south_with(void(1.0, 2.0), void(2.0, 2.9, sill=0.0), void(2.9, 4.1))
    assert measures(storey)["opening-width"] == mm([3.1])


def test_a_service_hole_is_noted_but_is_no_opening():
    storey = south_with(void(2.0, 2.3, sill=1.8))
    assert south_piers(storey) == mm([6.3])
    assert storey.notes["small"] == 1


@pytest.mark.parametrize("gap", [-0.005, 0.005, 0.05])
def test_joints_with_a_small_gap_or_overlap_give_the_same_graph(gap):
    def upright(name, x):
        block = Block(End(x - 0.15), End(x + 0.15), 0.15 + gap, 3.85 - gap, 0.0, 2.65)
        return Product("IfcWall", name, name, "Ground", WORLD, (block,), (Layer(BRICK, 0.3),), True)

    walls = upright("West", 0.0), upright("Cross", 2.5), upright("East", 6.0)
    (storey,) = storeys_of(redrawn(room(), *walls, without=["West", "East"], habits=Habits(joint="overlap")))
    assert sorted(spans for _, spans in storey.graph.degree) == [2, 2, 2, 2, 3, 3]
    assert measures(storey)["unsupported-length"] == mm([2.5, 2.5, 3.5, 3.5, 4, 4, 4])


@pytest.mark.parametrize(("joint", "order"), [("butt", 1), ("butt", -1), ("mitred", 1)])
def test_either_butt_joint_and_a_mitre_give_equal_piers_and_wall_area(joint, order):
    house = room(WINDOW)
    house = house.with_storey(walls=house.storeys[0].walls[::order])
    (storey,) = storeys_of(house, Habits(joint=joint))
    assert measures(storey)["pier-length"] == mm([2.15, 2.95, 4.3, 4.3, 6.3])
    assert line_of(storey, "South").elevation.area == pytest.approx(6.3 * 2.65 - 1.2 * 1.2, abs=0.01)


def test_a_window_in_uncut_wall_is_an_opening_and_is_noted():
    storey = south_with(added=void(2.0, 3.2, -0.03, 0.03, filled=True).children)
    assert south_piers(storey) == mm([2.15, 2.95])
    assert storey.notes["uncut"] == 1


def test_an_opening_element_that_voids_nothing_still_opens_the_wall_it_stands_in():
    assert south_piers(south_with(added=[void(2.0, 3.2)])) == mm([2.15, 2.95])


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_flag_and_material_are_inherited_from_the_type(schema):
    cross = Wall("Cross", (3, 0), (3, 4), material="", load_bearing=None)
    text = ifc_text(room().plus_walls(cross), Habits(schema=schema))
    number = re.search(r"#(\d+)=IFCWALL\([^;]*'Cross'", text)[1]
    typed = f"""
        #9001=IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.F.),$);
        #9002=IFCPROPERTYSET('{global_id("set")}',$,'Pset_WallCommon',$,(#9001));
        #9003=IFCWALLTYPE('{global_id("type")}',$,'Type',$,$,(#9002),$,$,$,.SHEAR.);
        #9004=IFCRELDEFINESBYTYPE('{global_id("typed")}',$,$,$,(#{number}),#9003);
        #9005=IFCMATERIAL('Gazbeton'{",$,$" * (schema == "IFC4")});
        #9006=IFCRELASSOCIATESMATERIAL('{global_id("made")}',$,$,$,(#9003),#9005);
        ENDSEC;END-ISO"""
    (storey,) = storeys_of(text.replace("ENDSEC;\nEND-ISO", typed))
    ((piece, role),) = [entry for entry in storey.roles.items() if entry[0].wall.name == "Cross"]
    assert (role.name, piece.material.type) == ("partition", "aac")
    assert "SHEAR" in piece.wall.description


def test_standard_case_walls_are_measured_like_any_other():
    (storey,) = storeys_of(ifc_text(room(WINDOW)).replace("=IFCWALL(", "=IFCWALLSTANDARDCASE(", 2))
    assert measures(storey)["pier-length"] == mm([2.15, 2.95, 4.3, 4.3, 6.3])


@pytest.mark.parametrize("attribute", [0, 1], ids=["placement", "shape"])
def test_a_wall_that_points_to_missing_lines_is_named_and_its_storey_is_marked(attribute):
    text, wall = ifc_text(HOUSE), global_id("First floor", "Spine")
    number = re.search(rf"IFCWALL\('{re.escape(wall)}',[^#]*#(\d+),#(\d+)", text)[1 + attribute]
    plan = plan_of(re.sub(rf"(?m)^#{number}=.*\n", "", text))
    assert plan.roles[wall].name == "unreadable"
    assert f"#{number}" in plan.roles[wall].reason.en
    marked = {
        storey.name: [wall.global_id for wall in walls] for storey, walls in plan.buildings[0].unreadable_walls.items()
    }
    assert marked == {"First floor": [wall]}


def test_walls_that_are_all_marked_as_not_bearing_are_judged_by_thickness():
    house = room(door("K1", 2.0)).with_wall(load_bearing=False)
    assert set(roles_of(house).values()) == {"bearing"}
    assert not storeys_of(house, walls={"bearing": "flag"})[0].lines


@pytest.mark.parametrize("pier", [1.498, 1.5, 1.502])
@pytest.mark.parametrize(("unit", "angle"), [("m", 0), ("mm", 27), ("ft", -63.3)])
def test_a_pier_on_its_limit_rounds_to_the_millimetre_it_was_drawn_at(pier, unit, angle):
    house = replace(room(window("P1", pier - 0.15)), angle=angle, origin=(41266, 308208, 123))
    (storey,) = storeys_of(house, Habits(unit=unit))
    assert round(measures(storey)["corner-pier"][0], 3) == pier


def test_a_house_at_map_coordinates_keeps_them():
    (storey,) = storeys_of(replace(room(WINDOW), origin=(41266, 308208, 123)))
    south = line_of(storey, "South")
    assert [*south.axis.point(south.openings[0].start), storey.elevation] == mm([41268, 308208, 123])
