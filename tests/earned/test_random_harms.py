"""One harm to a passing house, in a random place, never leaves it passing. Each harm says which limit it breaks.

At this site, TBDY 2018 asks for 0.24 m of masonry, 0.5 m of wall beside a junction or between openings, spans of at
most 7.5 m, and a wall under every wall.
"""

import random

import pytest
from checked import PROJECT, checked
from edits import FIRST, as_class, drawn, product_of, with_children

from ifc_checker.checking import inspecting, run
from ifc_checker.combining import run as combining
from ifc_checker.crosscheck.claims import Verification
from ifc_checker.ledger.entries import Ledger
from ifc_checker.ledger.sorting import Sorted
from sample_models import BRICK, CONCRETE, EARTH, HOUSE, Layer, window
from sample_models.drawing import Product
from sample_models.furnishing import PROXY, box
from sample_models.joints import End
from sample_models.shapes import Block

SEEDS = range(12)
OUTER, INNER = ("South", "North", "West", "East"), ("Spine", "Cross")
MATERIALS = {"default": "perforated-brick", "types": PROJECT["materials"]["types"]}


def some_wall(dice, names=OUTER + INNER):
    storey, name = dice.choice(HOUSE.storeys), dice.choice(names)
    return storey.name, next(wall for wall in storey.walls if wall.name == name)


def with_a_cut(dice):
    """A second window or door leaves under 0.45 m of wall beside one that is there."""
    storey, wall = some_wall(dice)
    width = dice.uniform(0.6, 1.0)
    cut = window("Cut", wall.openings[0].start - dice.uniform(0.1, 0.45) - width, width, sill=dice.choice((0.0, 0.9)))
    return HOUSE.with_wall(wall.name, storey, openings=(*wall.openings, cut)), f"{storey}/{wall.name}"


def cut(dice):
    house, key = with_a_cut(dice)
    baked = product_of(house, key, openings="baked")
    *voids, void = product_of(house, key).children
    filling = void.children[0]
    return dice.choice(
        [
            lambda: drawn(house),
            lambda: drawn(house, change={key: lambda _: baked}),
            lambda: drawn(
                house, change={key: lambda wall: wall._replace(children=(*voids, void._replace(children=())))}
            ),
            lambda: drawn(house, filling, change={key: lambda wall: wall._replace(children=tuple(voids))}),
        ]
    )()


def thin(dice):
    """At most 0.2 m of masonry is left: in a niche, under plaster that the body includes, or beside another layer."""
    storey, wall = some_wall(dice)
    key, left = f"{storey}/{wall.name}", dice.uniform(0.16, 0.2)
    kind = dice.choice(("niche", "niche", "plaster", "layer"))
    if kind == "plaster":
        return drawn(HOUSE.with_wall(wall.name, storey, material=f"{left * 100:.0f} cm {BRICK} + sıva"))
    if kind == "layer":
        layers = (Layer("M1", 0.3 - left), Layer("M2", left))
        return drawn(change={key: lambda product: product._replace(materials=layers)})
    # The first 2.1 m of every wall are blind.
    start, sill = dice.uniform(0.3, 0.9), dice.uniform(0.0, 0.9) + (2.8 if storey == FIRST else 0.0)
    across = dice.choice([(-0.2, 0.15 - left), (left - 0.15, 0.2)])
    niche = Block(End(start), End(start + dice.uniform(0.8, 1.1)), *across, sill, sill + dice.uniform(0.9, 1.5))
    void = Product("IfcOpeningElement", "niche", "Niche", storey, product_of(HOUSE, key).frame, (niche,))
    return drawn(change={key: with_children(void)})


def remove(dice):
    """An inner wall halves spans of 8.4 or 9.6 m, and an outer one closes the ring. Its beams may stay."""
    storey, wall = some_wall(dice)
    key = f"{storey}/{wall.name}"
    if dice.random() < 1 / 2:
        return drawn(without=[key])
    return drawn(change={key: lambda product: Product("IfcElementAssembly", key, "", storey, product.frame, ())})


def reclassify(dice):
    """A wall with a faulty pier leaves the exporter as something else."""
    house, key = with_a_cut(dice)
    ifc_class = dice.choice((PROXY, "IfcPlate", "IfcMember", "IfcCovering", "IfcCurtainWall", "IfcFurnishingElement"))
    return drawn(house, change={key: as_class(ifc_class, dice.choice((None, "", "Default")), "Model 5")})


def duplicate(dice):
    """The wall is there twice, and only the copy has the faulty pier or too little masonry."""
    house, key = with_a_cut(dice)
    storey, name = key.split("/")
    house = dice.choice((house, house, HOUSE.with_wall(name, storey, thickness=0.19)))
    copy = product_of(house, key, openings="baked")
    return drawn(HOUSE, copy._replace(key="copy"))


def load(dice):
    """Something on the roof that has no known weight, or that no wall could carry.

    The top storey has under 13 m² of wall, whose units crush at 10 MPa. Masonry has under half of that and the code
    halves it again, so it carries under 32,500 kN: less than 20 m of soil or concrete over the 86 m² of the roof.
    """
    ifc_class = dice.choice((PROXY, "IfcCovering", "IfcGeographicElement", "IfcPlate"))
    if dice.random() < 1 / 2:
        heap = (-0.15, 9.75), (-0.15, 8.55), (5.6, 5.6 + dice.uniform(20, 25))
        return drawn(HOUSE, box(ifc_class, "Model 9", *heap, dice.choice((EARTH, CONCRETE))))
    x, y = dice.uniform(0, 6), dice.uniform(0, 5)
    return drawn(HOUSE, box(ifc_class, "Model 9", (x, x + 3), (y, y + 3), (5.6, 5.6 + dice.uniform(0.5, 2))))


HARMS = (cut, thin, remove, reclassify, duplicate, load)


def passes(harm, seed):
    return checked(harm(random.Random(f"{harm.__name__} {seed}")), materials=MATERIALS).verdict == "pass"


def test_the_house_passes_unharmed():
    assert checked(HOUSE, materials=MATERIALS).verdict == "pass"


@pytest.mark.parametrize("harm", HARMS)
def test_no_harm_passes(harm):
    assert [seed for seed in SEEDS if passes(harm, seed)] == []


def without_the_ledger(monkeypatch):
    monkeypatch.setattr(combining, "sort_elements", lambda model, project: Sorted(model, []))
    monkeypatch.setattr(inspecting, "draw_up", lambda _, plan, *rest: Ledger([], {one: [] for one in plan.buildings}))


def without_the_cross_check(monkeypatch):
    monkeypatch.setattr(inspecting, "cross_check", lambda claim, raw: Verification([], {}))


def without_readings(monkeypatch):
    monkeypatch.setattr(run, "with_all_together", lambda doubts: [])


@pytest.mark.parametrize(
    ("switch_off", "harm"), [(without_the_ledger, load), (without_the_cross_check, thin), (without_readings, thin)]
)
def test_some_harm_passes_without_each_mechanism(switch_off, harm, monkeypatch):
    switch_off(monkeypatch)
    assert any(passes(harm, seed) for seed in SEEDS)
