"""Finds where wall lines meet, and runs each line to the far face of the wall it ends in."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from ifc_checker.plan.chains import Chain, piece_at
from ifc_checker.plan.geometry import GAP, Index, Point, clip
from ifc_checker.plan.parts import Crossing

_JUNCTION = math.sin(math.radians(29.9))
_SHORTEST_SUPPORT = 0.45
"""A stub that projects less than this from the wall it stands on is a pilaster, and braces nothing."""


class Kink(NamedTuple):
    """Two line ends that meet at less than 30°. An end is a line's number and 0 for its start, 1 for its end."""

    first: tuple[int, int]
    second: tuple[int, int]


class Joints(NamedTuple):
    crossings: list[list[Crossing]]
    """For each line, in order along it."""
    nodes: dict[int, Point]
    kinks: list[Kink]


class _Meeting(NamedTuple):
    line: int
    crossing: Crossing
    point: Point
    overrun: tuple[float, float]
    """How far before and after the cross wall's core the line may run and still end in it."""


def join(chains: Sequence[Chain]) -> Joints:
    """Find the joints, and move the ends of the chains."""
    reaches = [
        chain.axis.strip(
            chain.start, chain.end, min(p.faces[0] for p in chain.placed), max(p.faces[1] for p in chain.placed)
        )
        for chain in chains
    ]
    near = Index(range(len(chains)), reaches).pairs(1.5 * GAP)
    pairs = [
        (one, other)
        for first, second in near
        if abs(chains[first].axis.sin(chains[second].axis)) >= _JUNCTION
        and not _same_curve(chains[first], chains[second])
        and (one := _meeting(first, chains[first], chains[second]))
        and (other := _meeting(second, chains[second], chains[first]))
    ]
    pairs = _without_pilasters(pairs, chains)

    together: nx.Graph[int] = nx.Graph()
    together.add_nodes_from(range(len(pairs)))
    by_line: list[list[_Meeting]] = [[] for _ in chains]
    for number, pair in enumerate(pairs):
        for meeting in pair:
            by_line[meeting.line].append(meeting._replace(crossing=meeting.crossing._replace(node=number)))
    for meetings in by_line:
        meetings.sort(key=lambda meeting: meeting.crossing.position)
        for before, after in pairwise(meetings):
            if after.crossing.position - before.crossing.position < GAP:
                together.add_edge(before.crossing.node, after.crossing.node)
    node_of = {number: min(group) for group in nx.connected_components(together) for number in group}

    for chain, meetings in zip(chains, by_line, strict=True):
        _move_ends(chain, meetings)
    crossings = [_distinct(meetings, node_of) for meetings in by_line]
    nodes = {node: pairs[node][0].point for node in sorted(set(node_of.values()))}
    return Joints(crossings, nodes, _kinks(near, chains, crossings))


def is_free(start: float, end: float, crossings: Sequence[Crossing], side: int) -> bool:
    """Whether a line's start (side 0) or end (side 1) lies in no cross wall."""
    if not crossings:
        return True
    return end > crossings[-1].after + 1e-3 if side else start < crossings[0].before - 1e-3


def _same_curve(one: Chain, other: Chain) -> bool:
    first, second = one.placed[0].piece.run, other.placed[0].piece.run
    return (
        first.wall is second.wall
        and (first.curved or second.curved)
        and min(first.length, second.length) < 3 * first.thickness
    )


def _meeting(number: int, line: Chain, cross: Chain) -> _Meeting | None:
    part = piece_at(cross.placed, cross.axis.meets(line.axis))
    own = piece_at(line.placed, line.axis.meets(cross.axis))
    axis = line.axis.shifted(own.offset)
    before, after = sorted(axis.meets(cross.axis, part.offset + side * part.thickness / 2) for side in (-1, 1))
    first, last = sorted(axis.meets(cross.axis, face) for face in part.faces)
    sine = abs(axis.sin(cross.axis))
    # A square end touches a skew wall with its corner first.
    slack = (GAP + (own.faces[1] - own.faces[0]) / 2 * abs(axis.cos(cross.axis))) / sine
    if line.end < first - slack or line.start > last + slack:
        return None
    position = (before + after) / 2
    crossing = Crossing(
        0, position, before, after, part.piece.run.wall.global_id, _top_near(cross, axis.point(position))
    )
    return _Meeting(number, crossing, axis.point(position), (before - first + slack, last - after + slack))


def _top_near(chain: Chain, point: Point) -> float:
    main = piece_at(chain.placed, position := chain.axis.along(point))
    position = min(max(position, main.start), main.end)
    tops = []
    for piece in (part.piece for part in chain.placed if part.start - 0.1 < position < part.end + 0.1):
        here, (_, bottom, _, top) = piece.axis.along(chain.axis.point(position)), piece.bounds
        near = piece.elevation if piece.eaves >= top else clip(piece.elevation, here - 0.15, bottom, here + 0.15, top)
        tops.append(piece.eaves if near.is_empty else near.bounds[3])
    return max(tops)


def _without_pilasters(
    pairs: list[tuple[_Meeting, _Meeting]], chains: Sequence[Chain]
) -> list[tuple[_Meeting, _Meeting]]:
    count = [0] * len(chains)
    for pair in pairs:
        for meeting in pair:
            count[meeting.line] += 1

    def is_pilaster(stub: _Meeting, host: _Meeting) -> bool:
        chain, crossing = chains[stub.line], stub.crossing
        projection = max(crossing.before - chain.start, 0.0) + max(chain.end - crossing.after, 0.0)
        is_chord = chain.placed[0].piece.run.curved
        return count[stub.line] == 1 and projection < _SHORTEST_SUPPORT and not is_chord and _passes(host, chains)

    return [(one, other) for one, other in pairs if not is_pilaster(one, other) and not is_pilaster(other, one)]


def _passes(meeting: _Meeting, chains: Sequence[Chain]) -> bool:
    chain, crossing = chains[meeting.line], meeting.crossing
    return chain.start < crossing.before - meeting.overrun[0] and chain.end > crossing.after + meeting.overrun[1]


def _move_ends(chain: Chain, meetings: list[_Meeting]) -> None:
    if meetings:
        start, end = chain.drawn
        first = min(meetings, key=lambda meeting: meeting.crossing.before)
        last = max(meetings, key=lambda meeting: meeting.crossing.after)
        chain.start = first.crossing.before if start >= first.crossing.before - first.overrun[0] else chain.start
        chain.end = last.crossing.after if end <= last.crossing.after + last.overrun[1] else chain.end


def _distinct(meetings: list[_Meeting], node_of: dict[int, int]) -> list[Crossing]:
    by_node: dict[int, Crossing] = {}
    for meeting in meetings:
        crossing = meeting.crossing
        seen = by_node.get(node := node_of[crossing.node], crossing)
        faces = {"before": min(seen.before, crossing.before), "after": max(seen.after, crossing.after)}
        by_node[node] = seen._replace(node=node, before=faces["before"], after=faces["after"])
    return list(by_node.values())


def _kinks(near: list[tuple[int, int]], chains: Sequence[Chain], crossings: list[list[Crossing]]) -> list[Kink]:
    options = []
    for first, second in near:
        one, other = chains[first], chains[second]
        if abs(one.axis.sin(other.axis)) >= _JUNCTION:
            continue
        for side in (0, 1):
            other_side = 1 - side if one.axis.cos(other.axis) > 0 else side
            here, there = (one.start, one.end)[side], (other.start, other.end)[other_side]
            reach = (piece_at(one.placed, here).thickness + piece_at(other.placed, there).thickness) / 2 + GAP
            distance = math.dist(one.axis.point(here), other.axis.point(there))
            free = (
                is_free(one.start, one.end, crossings[first], side),
                is_free(other.start, other.end, crossings[second], other_side),
            )
            if distance < reach and all(free):
                options.append((distance, Kink((first, side), (second, other_side))))
    kinks, used = [], set[tuple[int, int]]()
    for _, kink in sorted(options):
        if used.isdisjoint(kink):
            used.update(kink)
            kinks.append(kink)
    return kinks
