"""Walls that are not one straight block of one material."""

import math
import re
from dataclasses import replace

import pytest
from measuring import line_of, measures, mm, plan_of, product_of, redrawn, roles_of, room, shifted, storeys_of

from sample_models import BRICK, Habits, Layer, PitchedRoof, Wall, ifc_text, ring, window
from sample_models.drawing import WORLD, Product
from sample_models.joints import End
from sample_models.shapes import Block, Upright

RING = ["South", "East", "North", "West"]


def element(name, *shapes, voids=()):
    return Product("IfcWall", name, name, "Ground", WORLD, shapes, (Layer(BRICK, 0.3),), True, voids)


def void(west, east, south, north):
    block = Block(End(west), End(east), south, north, 0.9, 2.1)
    return Product("IfcOpeningElement", f"void {west} {south}", "Void", "Ground", WORLD, (block,))


def with_lines(text, lines):
    return text.replace("ENDSEC;\nEND-ISO", f"{lines}\nENDSEC;\nEND-ISO")


def body_item(text, name):
    """The number and the text of the one solid of the wall of that name."""

    def line(number):
        return re.search(rf"(?m)^#{number}=(.*);", text)[1]

    number = re.search(rf"IFCWALL\([^;]*'{name}',[^#]*#\d+,#(\d+)", text)[1]
    for _ in range(2):
        number = re.findall(r"#(\d+)", line(number))[-1]
    return number, line(number)


def with_body(text, name, item, lines):
    """Give a wall another solid. Its former one is #9000."""
    number, former = body_item(text, name)
    return with_lines(text.replace(f"#{number}={former};", f"#{number}={item};"), f"#9000={former};{lines}")


def test_an_l_shaped_element_is_two_lines_with_their_own_openings():
    plan = ((-0.15, -0.15), (6.15, -0.15), (6.15, 4.15), (5.85, 4.15), (5.85, 0.15), (-0.15, 0.15))
    bent = element("Bent", Upright(plan, 0.0, 2.65), voids=(void(1.0, 2.0, -0.2, 0.2), void(5.8, 6.2, 1.2, 2.4)))
    (storey,) = storeys_of(redrawn(room(), bent, without=["South", "East"]))
    assert measures(storey)["unsupported-length"] == mm([4, 4, 6, 6])
    assert measures(storey)["corner-pier"] == mm([1.15, 1.35, 1.75, 4.15])


def test_a_ring_shaped_element_is_four_lines():
    outer = Upright(((-0.15, -0.15), (6.15, -0.15), (6.15, 4.15), (-0.15, 4.15)), 0.0, 2.65)
    voids = void(1.0, 2.0, -0.2, 0.2), void(3.0, 4.5, 3.8, 4.2)
    text = redrawn(room(), element("Ring", outer, voids=voids), without=RING)
    profile = re.search(r"#(\d+)", body_item(text, "Ring")[1])[1]
    text = re.sub(
        rf"#{profile}=\w+\(\.AREA\.,\$,(#\d+)\)",
        rf"#{profile}=IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,\1,(#9001))",
        text,
    )
    hole = "((0.15,0.15),(5.85,0.15),(5.85,3.85),(0.15,3.85),(0.15,0.15))"
    (storey,) = storeys_of(
        with_lines(text, f"#9001=IFCINDEXEDPOLYCURVE(#9002,$,$);#9002=IFCCARTESIANPOINTLIST2D({hole});")
    )
    assert measures(storey)["pier-length"] == mm([1.15, 1.65, 3.15, 4.15, 4.3, 4.3])
    assert storey.gross_area == pytest.approx(6.3 * 4.3, abs=0.01)


# A half circle of 2 m radius about (6, 2), in the east wall's own axes: x runs north, y west.
ARC_BY_POINTS = """
    #9002=IFCINDEXEDPOLYCURVE(#9003,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4)),IFCARCINDEX((4,5,6)),IFCLINEINDEX((6,1))),$);
    #9003=IFCCARTESIANPOINTLIST2D(((-0.15,0.),(2.,-2.15),(4.15,0.),(3.85,0.),(2.,-1.85),(0.15,0.)));"""
ARC_BY_ANGLES = f"""
    #9002=IFCCOMPOSITECURVE((#9011,#9012,#9013,#9014),.F.);
    #9011=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#9021);#9012=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#9022);
    #9013=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,#9023);#9014=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#9024);
    #9021=IFCTRIMMEDCURVE(#9031,(IFCPARAMETERVALUE({math.pi})),(IFCPARAMETERVALUE(0.)),.T.,.PARAMETER.);
    #9023=IFCTRIMMEDCURVE(#9032,(#9043),(#9042),.T.,.CARTESIAN.);
    #9022=IFCPOLYLINE((#9041,#9042));#9024=IFCPOLYLINE((#9043,#9044));
    #9031=IFCCIRCLE(#9033,2.15);#9032=IFCCIRCLE(#9033,1.85);#9033=IFCAXIS2PLACEMENT2D(#9040,$);
    #9040=IFCCARTESIANPOINT((2.,0.));#9041=IFCCARTESIANPOINT((4.15,0.));#9042=IFCCARTESIANPOINT((3.85,0.));
    #9043=IFCCARTESIANPOINT((0.15,0.));#9044=IFCCARTESIANPOINT((-0.15,0.));"""


@pytest.mark.parametrize("curve", [ARC_BY_POINTS, ARC_BY_ANGLES], ids=["points", "angles"])
def test_a_curved_wall_is_cut_into_chords_that_do_not_brace_one_another(curve):
    lines = f"#9001=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#9002);#9004=IFCDIRECTION((0.,0.,1.));{curve}"
    text = ifc_text(room(), Habits(joint="to-axis"))
    (storey,) = storeys_of(with_body(text, "East", "IFCEXTRUDEDAREASOLID(#9001,$,#9004,2.65)", lines))
    assert measures(storey)["unsupported-length"] == pytest.approx([4, 12 + 2 * math.pi], abs=0.05)
    assert storey.gross_area == pytest.approx(6.15 * 4.3 + math.pi * 2.15**2 / 2, rel=0.01)
    assert {round(line.thickness, 2) for line in storey.lines} == {0.3}
    assert any(line.main.piece.curved for line in storey.lines)


def half_space(first, point, normal, agreement, boundary=None):
    """Lines numbered from `first`, which is the half-space itself."""
    plane = f"""#{first + 1}=IFCPLANE(#{first + 2});#{first + 2}=IFCAXIS2PLACEMENT3D(#{first + 3},#{first + 4},$);
        #{first + 3}=IFCCARTESIANPOINT({point});#{first + 4}=IFCDIRECTION({normal});"""
    if boundary is None:
        return f"#{first}=IFCHALFSPACESOLID(#{first + 1},{agreement});{plane}"
    return f"""#{first}=IFCPOLYGONALBOUNDEDHALFSPACE(#{first + 1},{agreement},#{first + 5},#{first + 7});{plane}
        #{first + 5}=IFCAXIS2PLACEMENT3D(#{first + 6},$,$);#{first + 6}=IFCCARTESIANPOINT((0.,0.,0.));
        #{first + 7}=IFCINDEXEDPOLYCURVE(#{first + 8},$,$);#{first + 8}=IFCCARTESIANPOINTLIST2D({boundary});"""


@pytest.mark.parametrize(
    "boundaries",
    [
        (None, None),
        (
            ((-1.0, -0.15), (3.0, -0.15), (3.0, 0.15), (-1.0, 0.15)),
            ((3.0005, 1.0), (7.0, 1.0), (7.0, -1.0), (3.0005, -1.0)),
        ),
        (((-1.0, -1.0), (3.0, -1.0), (3.0, 1.0), (1.0, 0.5), (-1.0, 1.0)), None),
    ],
    ids=["unbounded", "bounded", "concave"],
)
def test_a_gable_cut_by_half_spaces_has_the_area_of_its_outline(boundaries):
    # The south wall, 6.3 m long and drawn 9 m high, is cut to 2.8 m at its ends and 4.375 m at x = 3.
    lines = half_space(9010, (3.0, 0.0, 4.375), (-0.5, 0.0, 1.0), ".F.", boundaries[0])
    lines += half_space(9020, (3.0, 0.0, 4.375), (-0.5, 0.0, -1.0), ".T.", boundaries[1])
    lines += "#9001=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#9000,#9010);"
    text = ifc_text(room(slab=None).with_wall("South", height=9.0))
    (building,) = plan_of(
        with_body(text, "South", "IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#9001,#9020)", lines)
    ).buildings
    (run,) = [run for run in building.structure.runs if run.wall.name == "South"]
    assert [run.eaves, run.top, run.thickness] == mm([2.8, 4.375, 0.3])
    assert run.elevation.area == pytest.approx(6.3 * (2.8 + 4.375) / 2, abs=0.01)
    assert not line_of(building.storeys[0], "South").openings


def test_a_hole_cut_by_a_solid_is_read_through_the_kernel():
    lines = """#9001=IFCBLOCK(#9002,1.2,1.,1.2);#9002=IFCAXIS2PLACEMENT3D(#9003,$,$);
        #9003=IFCCARTESIANPOINT((2.,-0.5,0.9));"""
    (storey,) = storeys_of(with_body(ifc_text(room()), "South", "IFCBOOLEANRESULT(.DIFFERENCE.,#9000,#9001)", lines))
    assert measures(storey)["corner-pier"] == mm([2.15, 2.95])


@pytest.mark.parametrize("apart", [False, True], ids=["one element", "own element"])
def test_a_gable_is_no_storey_and_does_not_raise_the_one_below(apart):
    house = replace(room(slab=None), roof=PitchedRoof())
    if apart:
        house = replace(house, roof_walls=tuple(replace(wall, gable=2.0) for wall in ring(6, 4)[1::2]))
    else:
        house = house.with_wall("East", gable=2.0).with_wall("West", gable=2.0)
    (building,) = plan_of(house).buildings
    assert [storey.height for storey in building.storeys] == mm([2.8])
    assert [piece.height for piece in building.above] == mm([2.0, 2.0])
    assert {role.name for role in building.above.values()} == {"bearing"}


@pytest.mark.parametrize("habits", [Habits(), Habits(parts=True), Habits(reversed=True, joint="mitred")], ids=str)
def test_a_cavity_wall_is_measured_on_its_inner_leaf(habits):
    outside = Layer("Dämmung", 0.06), Layer("Luftschicht", 0.04), Layer("Ziegel", 0.115)
    house = room(window("P1", 2.0)).with_wall(thickness=0.24, right=outside, left=(Layer("Putz", 0.015),))
    (storey,) = storeys_of(house, habits)
    assert measures(storey)["wall-thickness"] == mm([0.24] * 4)
    assert measures(storey)["corner-pier"] == mm([2.12, 2.92])
    assert storey.gross_area == pytest.approx(6.24 * 4.24, abs=0.01)


@pytest.mark.parametrize(("inner", "outer"), [(0.2, 0.1), (0.1, 0.1), (0.2, 0.2)])
def test_of_two_leaves_drawn_as_separate_walls_the_inner_one_bears(inner, outer):
    out = inner / 2 + 0.06 + outer / 2
    facing = shifted(ring(6 + 2 * out, 4 + 2 * out, thickness=outer), -out, -out, "Outer ")
    house = room().with_wall(thickness=inner).plus_walls(*facing)
    assert roles_of(house) == dict.fromkeys(RING, "bearing") | {f"Outer {name}": "finish" for name in RING}
    assert storeys_of(house)[0].gross_area == pytest.approx((6 + inner) * (4 + inner), abs=0.01)


def test_plaster_drawn_as_a_wall_adds_no_thickness():
    house = room().plus_walls(Wall("Coat", (0.15, 0.16), (5.85, 0.16), thickness=0.02, material="Sıva"))
    assert roles_of(house)["Coat"] == "finish"
    assert measures(storeys_of(house)[0])["wall-thickness"] == mm([0.3] * 4)


def test_a_wall_drawn_twice_counts_once():
    copy = product_of(room(), "South")._replace(key="copy")
    assert measures(storeys_of(redrawn(room(), copy))[0])["pier-length"] == mm([4.3, 4.3, 6.3, 6.3])


def test_a_wall_that_only_groups_others_is_a_container():
    south = product_of(room(), "South")
    group = south._replace(key="group", name="Group", shapes=(), children=(south,))
    assert roles_of(redrawn(room(), group, without=["South"])) == {"Group": "container"} | dict.fromkeys(
        RING, "bearing"
    )


def test_a_wall_300_m_thick_is_named_with_its_size():
    block = Upright(((0.0, 10.0), (300.0, 10.0), (300.0, 16.0), (0.0, 16.0)), 0.0, 2.65)
    (role,) = [
        role for role in plan_of(redrawn(room(), element("Huge", block))).roles.values() if role.name != "bearing"
    ]
    assert role.name == "unreadable"
    assert "300.00" in role.reason.en
