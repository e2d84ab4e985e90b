"""Parallel means within 1 in 20 (2.87°), one heading within 1°, and crossing 30° or more, in every step alike."""

import math
from dataclasses import replace

import pytest
from measuring import line_of, product_of, redrawn, roles_of, room, storeys_of

from sample_models import CONCRETE, Habits, Wall, ring, window


def towards(start, degrees, length):
    x, y = start
    return x + length * math.cos(math.radians(degrees)), y + length * math.sin(math.radians(degrees))


def turned(product, degrees):
    """The product, turned about the origin, where the south wall starts."""
    ux, uy = towards((0, 0), degrees, 1)
    return product._replace(frame=product.frame._replace(ux=ux, uy=uy))


@pytest.mark.parametrize(("degrees", "runs_along"), [(2.8, True), (2.9, False)])
def test_a_lintel_runs_along_its_wall_within_one_in_twenty(degrees, runs_along):
    house = room(window("P1", 0.6))
    skew = turned(product_of(house, "Lintel P1"), degrees)
    (opening,) = line_of(storeys_of(redrawn(house, skew, without=["Lintel P1"]))[0], "South").openings
    assert (opening.lintel is not None) == runs_along


@pytest.mark.parametrize(("degrees", "role"), [(2.8, "finish"), (2.9, "partition")])
def test_a_leaf_faces_a_wall_within_one_in_twenty(degrees, role):
    leaf = Wall("Leaf", (1.0, -0.23), towards((1.0, -0.23), -degrees, 1.5), thickness=0.1, load_bearing=False)
    house = room().plus_walls(leaf)
    assert roles_of(house, walls={"bearing": "flag"})["Leaf"] == role


@pytest.mark.parametrize(("degrees", "role"), [(2.8, "bearing"), (2.9, "parapet")])
def test_a_concrete_band_lies_along_a_wall_within_one_in_twenty(degrees, role):
    band = Wall("Band", (1.0, 0.0), towards((1.0, 0.0), degrees, 2.0), material=CONCRETE, height=0.3)
    assert roles_of(replace(room(slab=None), roof_walls=(band,)))["Band"] == role


@pytest.mark.parametrize(("degrees", "lines"), [(0.9, 1), (1.1, 2)])
def test_pieces_are_one_line_within_one_degree(degrees, lines):
    # The ends are a millimetre apart, so that both are drawn square.
    kinked = Wall("Fin 1", (6, 2), (8.999, 2)), Wall("Fin 2", (9, 2), towards((9, 2), degrees, 3))
    (storey,) = storeys_of(room(walls=(*ring(6, 4), *kinked), slab=None), walls={"include": ["Fin*"]})
    assert len({line_of(storey, "Fin 1"), line_of(storey, "Fin 2")}) == lines
    # Either way the span goes on to the free end.
    assert max(span.length for span in storey.spans if span.has_free_end) == pytest.approx(6, abs=0.01)


@pytest.mark.parametrize(("degrees", "spans"), [(29.5, [6]), (30, [3, 3])])
def test_a_turn_of_thirty_degrees_is_a_junction_and_a_gentler_one_a_bend(degrees, spans):
    turning = Wall("Fin 1", (6, 2), (9, 2)), Wall("Fin 2", (9, 2), towards((9, 2), degrees, 3))
    house = room(walls=(*ring(6, 4), *turning), slab=None)
    (storey,) = storeys_of(house, Habits(joint="mitred"), walls={"include": ["Fin*"]})
    fins = line_of(storey, "Fin 1"), line_of(storey, "Fin 2")
    lengths = [span.length for span in storey.spans if span.stretches[0].line in fins]
    assert lengths == pytest.approx(spans, abs=0.01)
