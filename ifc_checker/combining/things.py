"""Counts once the doors, windows, stairs and other things that stand in several files. One copy is kept whole."""

from collections.abc import Sequence
from functools import cache

from ifc_checker.base.units import Share
from ifc_checker.combining.copies import Copies
from ifc_checker.combining.members import Slice, share_inside
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import union
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.model.elements import Body, Element

_MOSTLY_INSIDE: Share = 0.7
"""Two drawings of one stair or door share this much, however their steps and frames differ."""


def things_once(things: Sequence[Element], structure: Sequence[Element], copies: Copies) -> list[Element]:
    """A thing gives way to others that fill its place and little else: to structure, or to a heavier thing."""
    own, built = ([Bulk(one, copies.catalogue) for one in pile if one.bodies] for pile in (things, structure))
    index, is_built = Index([*own, *built], [one.shape for one in (*own, *built)]), set(built)

    def rank(thing: Bulk) -> tuple[object, ...]:
        is_tank = thing.is_a("IfcTank", "IfcFlowStorageDevice") or thing.hints_at("tank")
        density = round(thing.unit_weight) if thing.is_known else 0
        make = not is_tank, not thing.is_known, -density, thing.is_a("IfcBuildingElementProxy")
        return *make, -round(thing.volume, 2), *copies.precedence(thing.element)

    def near(thing: Bulk) -> list[Bulk]:
        return [one for one in index.near(thing.shape, 0.0) if overlap(one.heights, thing.heights) > 0]

    @cache
    def is_repeated_in(file: int, thing: Bulk) -> bool:
        there = [one for one in near(thing) if copies.file_of(one.element) == file and one not in is_built]
        return _is_inside(thing, there)

    gone: set[int] = set()
    for thing in sorted(own, key=rank, reverse=True):
        better = [
            other
            for other in near(thing)
            if copies.may_be_copies(thing.element, other.element) and id(other.element) not in gone
            if (_may_be(thing, other) if other in is_built else rank(other) < rank(thing))
        ]
        doubles = [other for other in better if copies.are_doubles(thing.element, other.element)]
        originals = doubles or [other for other in better if is_repeated_in(copies.file_of(thing.element), other)]
        if doubles or _is_inside(thing, originals):
            gone.add(id(thing.element))
            copies.note(thing.element, [(one.element, one.shape.area) for one in originals], has_a_rest=False)
    return [thing for thing in things if id(thing) not in gone]


def _may_be(thing: Bulk, part: Bulk) -> bool:
    return not thing.is_known or {one.type for one in thing.materials} == {one.type for one in part.materials}


def _is_inside(thing: Bulk, others: Sequence[Bulk]) -> bool:
    in_plan = thing.shape.intersection(union(one.shape for one in others)).area > thing.shape.area / 2
    return in_plan and share_inside(_solid(thing), list(map(_solid, others))) > _MOSTLY_INSIDE


def _solid(thing: Bulk) -> Element:
    """The element, or the prism round it where only its corners are known."""
    if not thing.element.is_sketched:
        return thing.element
    return thing.element._replace(bodies=(Body(Slice(thing.shape, thing.heights).prisms),))
