"""Tells whether two files that meet are in register, by whether a shift or a turn would put their parts in place.

A part is in place on its twin, a beam also over an opening or on a wall of its length, and a slab on a storey's walls.
All are compared as boxes along the building's main directions.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ifc_checker.base.units import Count, Degrees, Metres, Share
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.shapes import coordinates
from ifc_checker.geometry.tolerances import FLUSH, GAP
from ifc_checker.model.elements import Array, Element, Indices, Model, Solid
from ifc_checker.model.sizes import DEEPEST_BAND, HEAD_HEIGHT

_ALIKE_IN_SIZE: Metres = 0.65
"""Twins differ by no more: by their finishes, or by the thickness of the walls that they join at both ends."""
_LONGEST_SEATS: Metres = 1.4
"""A lintel is longer than its opening by no more."""
_LONGEST_LINTEL: Metres = 2.5
"""A longer beam is taken to run from joint to joint."""
_OFF_THE_HEAD: Metres = 0.1
"""A lintel's underside is this near to the head of its opening."""
_DEEPEST_FINISHES: Metres = 0.15
"""Walls that are drawn from the finished floor stand up to this far above the slab."""
_NEARLY_ALL: Share = 0.9
"""A file is in register if this many of its parts are in place. A true correction keeps as many of those in place."""
_PUT_IN_PLACE: Share = 0.6
"""A true correction puts at least this many of the parts in place. One that suits fewer is chance."""
_LEAST_GAIN: Share = 0.25
"""Of the parts that a true correction puts in place, at least this many were not in place before."""
_FEWEST_WITNESSES: Count = 3
"""Fewer walls or beams may well be repeated elsewhere in a house. A slab is witness enough."""
_MOST_TRIED: Count = 12
"""The commonest offsets between like parts are tried. The true one is shared by nearly all."""
_SAME_TURN: Degrees = 0.1
"""Files whose main directions differ by no more drift apart by under 2 cm along a house."""
_QUARTER_TURN: Degrees = 90.0
"""Main directions repeat after this angle."""
_QUARTERS: Count = 4
"""A file may be turned by any of so many right angles."""
_Z = 2


class Correction(NamedTuple):
    """What would bring a file into register with another."""

    in_plan: float
    in_height: float
    turn: Degrees


class _Boxes(NamedTuple):
    """A row for each box."""

    kinds: list[str]
    middles: Array
    sizes: Array


class _Pairs(NamedTuple):
    """A row for each part of one file with each place that it may have in the other."""

    parts: Indices
    offsets: Array
    """The shift that centres the part in the place."""
    play: Array

    def in_place(self, shift: Array | float = 0.0) -> set[int]:
        return set(self.parts[(np.abs(self.offsets - shift) <= self.play).all(1)].tolist())


def structure_of(model: Model) -> list[Element]:
    return [element for _, element in _parts(model)]


def count_in_place(model: Model, other: Model) -> int:
    heading = _heading(other)
    return sum(len(_pairs(one, heading, host, heading).in_place()) for one, host in ((model, other), (other, model)))


def correction(model: Model, other: Model) -> Correction | None:
    """How far off the two are, or None if nothing shows that they are."""
    if not (structure_of(model) and structure_of(other)):
        return None
    ways = [(one, host, _heading(host)) for one, host in ((model, other), (other, model))]
    as_given = [_pairs(one, heading, host, heading) for one, host, heading in ways]
    # One odd slab may be like another storey's. That proves nothing against a file that is nearly all in place.
    for (one, _, _), pairs in zip(ways, as_given, strict=True):
        if len(pairs.in_place()) >= max(_NEARLY_ALL * len(set(pairs.parts.tolist())), len(structure_of(one)) / 2):
            return None
    return next((found for way, pairs in zip(ways, as_given, strict=True) if (found := _better(*way, pairs))), None)


def _better(model: Model, host: Model, heading: float, as_given: _Pairs) -> Correction | None:
    before, kinds = as_given.in_place(), [kind for kind, _ in _parts(model)]
    turn = math.remainder(_heading(model) - heading, _QUARTER_TURN)
    middle = _boxes(_parts_as_solids(model), heading).middles.mean(0)
    found: list[tuple[int, float, int, Correction]] = []
    for own_turn in dict.fromkeys([0.0, *(turn + quarter * _QUARTER_TURN for quarter in range(_QUARTERS))]):
        if 0 < abs(own_turn) <= _SAME_TURN:
            continue
        pairs = _pairs(model, heading + own_turn, host, heading)
        least = _PUT_IN_PLACE * len({*pairs.parts.tolist(), *as_given.parts.tolist()})
        for shift, votes in Counter(map(tuple, pairs.offsets.round(2).tolist())).most_common(_MOST_TRIED):
            after = pairs.in_place(np.array(shift))
            gained = after - before
            has_witnesses = len(gained) >= _FEWEST_WITNESSES or any(kinds[part] == "slab" for part in gained)
            is_better = len(gained) >= _LEAST_GAIN * len(after) and len(after & before) >= _NEARLY_ALL * len(before)
            # A lone ground slab may lie between walls that start below it.
            is_one_level = (
                len(gained) == 1 < len(after) and math.hypot(*shift[:_Z]) < GAP and abs(shift[_Z]) < HEAD_HEIGHT
            )
            if (
                len(after) >= least
                and has_witnesses
                and is_better
                and not is_one_level
                and not _adjoin(model, host, shift[_Z])
            ):
                east, north, up = _boxes(_parts_as_solids(model), heading + own_turn).middles.mean(0) + shift - middle
                degrees = abs(math.remainder(own_turn, _QUARTERS * _QUARTER_TURN))
                found.append(
                    (
                        -len(after),
                        abs(own_turn - turn),
                        -votes,
                        Correction(math.hypot(east, north), abs(float(up)), degrees),
                    )
                )
    return min(found)[-1] if found else None


def _adjoin(model: Model, host: Model, rise: float) -> bool:
    """Whether the files are different storeys or wings, which may well be alike. Their storeys' names may deny it."""
    walls = [[("", part) for kind, part in _parts_as_solids(one) if kind == "wall"] for one in (model, host)]
    heights = {level.name: level.placed_at for level in host.levels}
    rises = [heights[level.name] - level.placed_at for level in model.levels if level.name in heights]
    if not all(walls) or (abs(rise) > HEAD_HEIGHT and rises and np.allclose(rises, rise, atol=DEEPEST_BAND)):
        return False
    whole = _boxes([("", [solid for _, part in own for solid in part]) for own in walls], _heading(host))
    shared = whole.sizes.mean(0) - np.ptp(whole.middles, axis=0)
    return bool(shared.min() < _ALIKE_IN_SIZE and whole.sizes.min() > _ALIKE_IN_SIZE)


def _parts(model: Model) -> Iterator[tuple[str, Element]]:
    piles = {"wall": model.walls, "slab": model.slabs, "beam": model.beams, "column": model.columns}
    for kind, pile in (piles | {"footing": model.footings}).items():
        yield from ((kind, element) for element in pile if element.bodies)


def _parts_as_solids(model: Model) -> list[tuple[str, list[Solid]]]:
    return [(kind, element.solids) for kind, element in _parts(model)]


def _heading(model: Model) -> Degrees:
    """The direction, within a quarter turn, that most of its edges have."""
    lengths: dict[float, float] = {}
    for element in structure_of(model):
        edges = np.diff(coordinates(solids.outline_of(element.solids).convex_hull), axis=0)
        for east, north in edges.tolist():
            angle = round(math.degrees(math.atan2(north, east)) % _QUARTER_TURN, 2) % _QUARTER_TURN
            lengths[angle] = lengths.get(angle, 0.0) + math.hypot(east, north)
    return max(lengths, key=lengths.__getitem__, default=0.0)


def _boxes(parts: Sequence[tuple[str, Sequence[Solid]]], heading: Degrees) -> _Boxes:
    axis = Axis(0.0, 0.0, math.cos(math.radians(heading)), math.sin(math.radians(heading)))
    corners = []
    for _, own in parts:
        plan = axis.local(np.concatenate([solids.plan_points(solid) for solid in own]))
        corners.append(np.column_stack([[plan.min(0), plan.max(0)], solids.heights_of(own)]))
    low, high = np.array(corners).reshape(-1, 2, 3).transpose(1, 0, 2)
    return _Boxes([kind for kind, _ in parts], (low + high) / 2, high - low)


def _places(host: Model) -> list[tuple[str, Sequence[Solid]]]:
    """Its parts, its openings, and the walls of each storey together."""
    walls = [wall for wall in host.walls if wall.bodies]
    storeys: dict[int, list[Solid]] = {}
    for wall in walls:
        storeys.setdefault(round(solids.heights_of(wall.solids)[0]), []).extend(wall.solids)
    openings = [("opening", void.solids) for wall in walls for void in wall.voids if void.solids]
    return [*_parts_as_solids(host), *openings, *(("storey", own) for own in storeys.values())]


def _pairs(model: Model, own_heading: Degrees, host: Model, heading: Degrees) -> _Pairs:
    parts, places = _boxes(_parts_as_solids(model), own_heading), _boxes(_places(host), heading)
    kinds, rows = np.array(places.kinds), []
    for number, (kind, middle, size) in enumerate(zip(*parts, strict=True)):
        excess = np.abs(places.sizes - size)
        is_alike = (excess[:, :_Z] < _ALIKE_IN_SIZE).all(1)
        # Each way names the places that suit, how far above their middles the part's is, and its play in height.
        on_top, zero = (places.sizes[:, _Z] + size[_Z]) / 2, np.zeros(len(kinds))
        ways = [(is_alike & (kinds == kind) & (excess[:, _Z] < _ALIKE_IN_SIZE), zero, excess[:, _Z] / 2 + FLUSH)]
        if kind == "beam":
            along = int(size[:_Z].argmax())
            seats = size[along] - places.sizes[:, along]
            spans = (kinds == "opening") & (seats > -GAP) & (seats < _LONGEST_SEATS)
            ways.append((spans & (excess[:, 1 - along] < _ALIKE_IN_SIZE), on_top, zero + _OFF_THE_HEAD))
            ways.append((is_alike & (kinds == "wall"), on_top - size[_Z] / 2, zero + size[_Z] / 2 + DEEPEST_BAND / 2))
        elif kind == "slab":
            # Walls stand on a slab, on its finishes, or in it. Only those of a top storey tell where its roof is.
            storeys, floor_play = is_alike & (kinds == "storey"), zero + (size[_Z] + _DEEPEST_FINISHES) / 2 + GAP
            ways.append((storeys, -(places.sizes[:, _Z] + _DEEPEST_FINISHES) / 2, floor_play))
            is_top = places.middles[:, _Z] >= places.middles[storeys, _Z].max(initial=-np.inf)
            ways.append((storeys & is_top, on_top, zero + DEEPEST_BAND))
        # A wall or a bond beam may run through the joint at one end, and its twin through that at the other.
        at_joints = (size[:_Z] > _LONGEST_LINTEL) * (kind != "slab") * _ALIKE_IN_SIZE / 2
        for suits, lift, play in ways:
            offsets = places.middles - middle + np.column_stack([zero, zero, lift])
            rows.append(
                np.column_stack([zero + number, offsets, np.maximum(excess[:, :_Z] / 2 + GAP, at_joints), play])[suits]
            )
    table = np.concatenate([np.empty(0).reshape(-1, 7), *rows])
    offsets, play = np.hsplit(table[:, 1:], 2)
    return _Pairs(table[:, 0].astype(np.intp), offsets, play)
