"""Lintels, bond beams and tie-columns."""

from dataclasses import replace

import pytest
from measuring import line_of, measures, mm, product_of, redrawn, room, storeys_of

from ifc_checker.facts.bond_beams import without_bond_beam
from sample_models import BRICK, CONCRETE, TIMBER, BondBeam, Column, Layer, Lintel, PitchedRoof, Storey, Wall, window
from sample_models.drawing import WORLD, Product
from sample_models.joints import End
from sample_models.shapes import Block


def south(*openings, **changes):
    return line_of(storeys_of(room(*openings, **changes))[0], "South")


def test_lintel_bearing_is_the_shorter_of_the_two_ends():
    house = room(window("P1", 2.0, lintel=Lintel(0.18, 0.3)))
    lintel = product_of(house, "Lintel P1")
    shifted = lintel._replace(frame=lintel.frame._replace(x=0.14))
    (opening,) = line_of(storeys_of(redrawn(house, shifted, without=["Lintel P1"]))[0], "South").openings
    assert [opening.lintel.bearing, opening.lintel.depth] == mm([0.16, 0.18])


@pytest.mark.parametrize(("head", "serves"), [(2.5, True), (2.4, True), (2.3, False)])
def test_a_bond_beam_within_100_mm_of_the_head_serves_as_a_lintel(head, serves):
    (opening,) = south(window("P1", 2.0, head=head, lintel=None), bond_beam=BondBeam()).openings
    assert (opening.lintel is not None) == serves


def test_a_lintel_right_under_the_bond_beam_keeps_its_own_bearing():
    line = south(window("P1", 2.0, head=2.3, lintel=Lintel(0.2, 0.12)), bond_beam=BondBeam())
    assert line.openings[0].lintel.bearing == mm(0.12)
    assert [beam.depth for beam in line.bond_beams] == mm([0.3])


def test_a_lintel_under_the_slab_is_no_bond_beam():
    assert not south(window("P1", 2.0, head=2.45)).bond_beams


def test_bond_beam_depth_includes_the_slab_only_if_cast_with_it():
    assert [beam.depth for beam in south(bond_beam=BondBeam(0.35)).bond_beams] == mm([0.35])
    assert [beam.depth for beam in south(bond_beam=BondBeam(0.35, material=TIMBER)).bond_beams] == mm([0.2])


def test_a_narrow_bond_beam_has_its_own_width():
    assert [beam.width for beam in south(bond_beam=BondBeam(width=0.2)).bond_beams] == mm([0.2])


def test_a_wall_without_its_bond_beam_is_uncovered_between_the_beams_that_cross_it():
    (storey,) = storeys_of(room(bond_beam=BondBeam()).with_wall("South", has_bond_beam=False))
    bare = [end - start for line in storey.lines for start, end in without_bond_beam(line, storey.lines)]
    assert bare == mm([5.7])


def test_tie_columns_count_as_solid_wall_and_tie_the_jambs():
    (storey,) = storeys_of(room(window("P1", 2.0, tied=True), window("P2", 4.2)))
    assert [opening.jambs_tied for opening in line_of(storey, "South").openings] == [True, False]
    assert measures(storey)["pier-between-openings"] == mm([1.0])


@pytest.mark.parametrize(
    ("column", "count"), [(Column((3, 0)), 1), (Column((3, 0.31)), 0), (Column((3, 0), material=TIMBER), 0)]
)
def test_only_a_concrete_column_inside_a_brick_wall_is_a_tie_column(column, count):
    assert len(south(columns=(column,)).tie_columns) == count


def block(name, ifc_class, west, east, south, north, bottom=0.0, top=2.65, material=BRICK, voids=()):
    shape = Block(End(west), End(east), south, north, bottom, top)
    return Product(
        ifc_class,
        f"{name} {west} {south} {bottom}",
        name,
        "Ground",
        WORLD,
        (shape,),
        (Layer(material, 0.3),),
        True,
        voids,
    )


def void(west, east, bottom, top):
    return block("Void", "IfcOpeningElement", west, east, -0.2, 0.2, bottom, top)._replace(
        materials=(), load_bearing=None
    )


@pytest.mark.parametrize("size", [(0.3, 0.3), (0.45, 0.45), (0.7, 0.3), (0.3, 1.0)], ids=str)
def test_walls_drawn_between_tie_columns_meet_in_them(size):
    x, y = size[0] / 2, size[1] / 2
    columns = tuple(Column((at, north), size) for at in (0, 3.5, 6) for north in (0, 4))
    walls = [block("Cross", "IfcWall", at - 0.15, at + 0.15, y, 4 - y) for at in (0, 3.5, 6)]
    walls += [
        block(
            "Long",
            "IfcWall",
            west + x,
            east - x,
            at - 0.15,
            at + 0.15,
            voids=(void(1.2, 2.2, 0.9, 2.1),) * (west == at),
        )
        for west, east in ((0, 3.5), (3.5, 6))
        for at in (0, 4)
    ]
    (storey,) = storeys_of(redrawn(room(columns=columns), *walls, without=["South", "East", "North", "West"]))
    measured = measures(storey)
    assert measured["unsupported-length"] == mm([2.5, 2.5, 3.5, 3.5, 4, 4, 4])
    assert measured["corner-pier"] == mm([1.35, 3.95])
    assert measured["opening-width"] == mm([1.0])
    assert storey.gross_area == pytest.approx(6.3 * 4.3, abs=0.01)
    assert [len(line.tie_columns) for line in storey.lines] == [3, 3, 2, 2, 2]


def test_the_pocket_cut_for_a_lintel_is_no_part_of_the_opening():
    house = room(window("P1", 2.0))
    wall = product_of(house, "South")
    wall = wall._replace(children=(*wall.children, void(1.75, 3.45, 2.1, 2.3)))
    (opening,) = line_of(storeys_of(redrawn(house, wall, without=["South"]))[0], "South").openings
    assert [opening.width, opening.head, opening.lintel.bearing] == mm([1.2, 2.1, 0.25])


def test_the_chase_cut_for_a_slab_is_no_part_of_a_door_under_it():
    voids = void(2.0, 3.0, 0.0, 2.65), void(-0.2, 6.2, 2.65, 2.8)
    wall = block("Wall", "IfcWall", -0.15, 6.15, -0.15, 0.15, top=3.6, voids=voids)
    assert measures(storeys_of(redrawn(room(), wall, without=["South"]))[0])["opening-width"] == mm([1.0])


def test_an_adobe_wall_drawn_in_lifts_between_timber_bands_is_one_wall():
    lifts = [(-0.15, 6.15, 0.0, 0.8), (-0.15, 2.0, 0.9, 2.0), (3.0, 6.15, 0.9, 2.0), (-0.15, 6.15, 2.1, 2.65)]
    walls = [block("Lift", "IfcWall", west, east, -0.15, 0.15, low, high) for west, east, low, high in lifts]
    bands = [
        block("Band", "IfcBeam", -0.15, 6.15, south, south + 0.1, low, low + 0.1, TIMBER)
        for low in (0.8, 2.0)
        for south in (-0.15, 0.05)
    ]
    line = line_of(storeys_of(redrawn(room(), *walls, *bands, without=["South"]))[0], "Lift")
    (opening,) = line.openings
    assert [opening.width, opening.sill, opening.head, opening.lintel.width] == mm([1.0, 0.9, 2.0, 0.2])
    assert not line.bond_beams


def test_a_bond_beam_drawn_with_the_wall_tool_is_a_bond_beam():
    house = room().with_wall("South", height=2.4)
    band = block("Band", "IfcWall", -0.15, 6.15, -0.15, 0.15, 2.4, 2.65, CONCRETE)
    assert [beam.depth for beam in line_of(storeys_of(redrawn(house, band))[0], "South").bond_beams] == mm([0.4])


def test_a_bond_beam_that_overlaps_wall_and_slab_is_measured_once():
    beam = block("Beam", "IfcBeam", -0.15, 6.15, -0.15, 0.15, 2.45, 2.8, CONCRETE)
    (storey,) = storeys_of(redrawn(room().with_wall(height=2.8), beam))
    assert [beam.depth for beam in line_of(storey, "South").bond_beams] == mm([0.35])


def test_a_gap_under_a_bond_beam_is_an_opening():
    walls = [block("Part", "IfcWall", west, east, -0.15, 0.15, top=2.5) for west, east in ((-0.15, 2.0), (4.5, 6.15))]
    (storey,) = storeys_of(redrawn(room(bond_beam=BondBeam()), *walls, without=["South"]))
    (opening,) = line_of(storey, "Part").openings
    assert [opening.width, opening.head] == mm([2.5, 2.5])
    assert opening.lintel.is_bond_beam


def test_a_window_round_a_corner_leaves_no_corner_pier():
    house = room(window("P1", 4.8, 1.35, lintel=None)).with_wall(
        "East", openings=(window("P2", -0.15, 1.0, lintel=None),)
    )
    assert measures(storeys_of(house)[0])["corner-pier"] == mm([0.0, 0.0, 3.3, 4.95])


def test_the_end_of_a_floor_beam_is_no_bond_beam_where_one_runs():
    house = room(bond_beam=BondBeam())
    ring = line_of(storeys_of(house)[0], "South").bond_beams
    narrow = Block(End(-4.0), End(0.3), right=-0.1, left=0.1, bottom=2.4, top=2.65)
    beam = Product(
        "IfcBeam", "Floor beam", "Floor beam", house.storeys[0].name, WORLD, (narrow,), (Layer(CONCRETE, 0.0),)
    )

    line = line_of(storeys_of(redrawn(house, beam))[0], "South")

    assert len(line.beams) == 2
    assert [one.width for one in line.bond_beams] == mm([one.width for one in ring])


def test_a_beam_at_the_eaves_ties_the_wall_beside_a_dormer_and_not_the_dormer():
    below = room(bond_beam=BondBeam())
    front = (Wall("Left", (0, 0), (2, 0)), Wall("Dormer", (2, 0), (4, 0), height=2.2), Wall("Right", (4, 0), (6, 0)))
    others = tuple(wall for wall in below.storeys[0].walls if wall.name != "South")
    attic = Storey("Attic", front + others, 1.8, slab=None, bond_beam=None)
    house = replace(below, storeys=(*below.storeys, attic), roof=PitchedRoof())
    whole = Block(End(-0.15), End(6.15), right=-0.15, left=0.15, bottom=4.3, top=4.6)
    beam = Product("IfcBeam", "Ring", "Ring", "Attic", WORLD, (whole,), (Layer(CONCRETE, 0.0),))

    line = line_of(storeys_of(redrawn(house, beam))[1], "Dormer")

    assert [bond.stretch for bond in line.bond_beams] == [mm((0.0, 2.15)), mm((4.15, 6.3))]
