"""Confined brickwork as it is modelled: its beams end at the faces of its tie-columns."""

import pytest
from checked import checked, found
from forms import beam, column, face, ring, slab, text, values, wall
from measuring import mm

PLAN = (0, 0, 6, 5)
SLABS = slab("Floor", PLAN, 0.0), slab("Roof", PLAN, 2.8)
CORNERS = [(x, y) for x in (0.15, 5.85) for y in (0.15, 4.85)]


@pytest.mark.parametrize(
    ("top", "material", "gaps"), [(2.8, "Beton", []), (2.65, "Beton", []), (2.5, "Beton", [0.3]), (2.8, "Ahşap", [0.3])]
)
def test_a_bond_beam_runs_on_through_a_concrete_column_that_reaches_it(top, material, gaps):
    beams = [beam("y", x, 0, 5, 2.5, 2.65) for x in (0.15, 5.85)] + [beam("x", 4.85, 0.3, 5.7, 2.5, 2.65)]
    beams += [beam("x", 0.15, *stretch, 2.5, 2.65) for stretch in ((0.3, 2.85), (3.15, 5.7))]
    house = text(*SLABS, *ring("Box", PLAN, 0.0, 2.5), *beams, column(3.0, 0.15, 0.0, top, material=material))
    assert [one.measured for one in found(checked(house), "bond-beam", "fail")] == mm(gaps)


@pytest.mark.parametrize(("ties", "bearing"), [((1.9, 4.1), 2.0), ((1.9,), 0.0), ((), 0.0)])
def test_a_lintel_between_two_tie_columns_has_the_whole_wall_to_bear_on(ties, bearing):
    south = wall("South", "x", 0.15, face(0, 6, 0.0, 2.65), voids=[face(2.0, 4.0, 0.9, 2.1)])
    columns = [column(x, 0.15, 0.0, 2.65, size=0.2) for x in ties]
    house = text(*SLABS, south, *ring("Box", PLAN, 0.0, 2.65)[1:], beam("x", 0.15, 2.0, 4.0, 2.1, 2.3), *columns)
    assert values(checked(house), "lintel-bearing") == mm([bearing])


@pytest.mark.parametrize(
    ("system", "size", "is_frame"), [("confined", 0.3, False), ("unreinforced", 0.3, True), ("confined", 0.5, True)]
)
def test_ties_in_thin_brickwork_are_no_frame_in_confined_masonry(system, size, is_frame):
    columns = [column(x, y, 0.0, 2.65, size) for x, y in CORNERS]
    report = checked(text(*SLABS, *ring("Box", PLAN, 0.0, 2.65, 0.135), *columns), building={"system": system})
    assert any("frame" in one.cause for one in found(report, "scope", "undetermined")) == is_frame


def test_an_inner_beam_that_meets_the_ring_lower_down_under_the_same_slab_is_a_break():
    beams = [
        beam(way, at, 0, end, 2.5, 2.65)
        for way, at, end in (("x", 0.15, 6), ("x", 4.85, 6), ("y", 0.15, 5), ("y", 5.85, 5))
    ]
    inner = wall("Inner", "y", 3.0, face(0.3, 4.7, 0.0, 2.2)), beam("y", 3.0, 0.3, 4.7, 2.2, 2.4)
    report = checked(text(*SLABS, *ring("Box", PLAN, 0.0, 2.5), *beams, *inner), "dbybhy-2007")
    assert any("Breaks" in one.message for one in found(report, "bond-beam", "fail"))
