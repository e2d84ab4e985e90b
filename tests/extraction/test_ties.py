"""Lintels, bond beams and tie-columns."""

import pytest
from measuring import line_of, measures, mm, product_of, redrawn, room, storeys_of

from ifc_checker.plan.ties import without_bond_beam
from sample_models import TIMBER, BondBeam, Column, Lintel, window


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


@pytest.mark.parametrize(("column", "count"), [(Column((3, 0)), 1), (Column((3, 0.31)), 0), (Column((3, 0), material=TIMBER), 0)])
def test_only_a_concrete_column_inside_a_brick_wall_is_a_tie_column(column, count):
    assert len(south(columns=(column,)).tie_columns) == count
