"""The wall-connectivity graph: junctions and free ends are its nodes, spans its edges."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

import networkx as nx

from ifc_checker.plan.junctions import Joints, is_free
from ifc_checker.plan.parts import Clearance, Crossing, Line, Opening, Span, Stretch

if TYPE_CHECKING:
    WallGraph: TypeAlias = nx.MultiGraph[Hashable]
else:
    WallGraph = nx.MultiGraph

_SHAPES = {2: "L", 3: "T"}


def wall_graph(lines: Sequence[Line], joints: Joints) -> WallGraph:
    """Nodes have `kind` (L, T, X or free), `point` and `is_corner`; edges have `span`."""
    graph: WallGraph = nx.MultiGraph()
    bends = {end: ("bend", number) for number, kink in enumerate(joints.kinks) for end in kink}
    for line in lines:
        stops: list[tuple[Hashable, float]] = [(crossing.node, crossing.position) for crossing in line.crossings]
        for crossing in line.crossings:
            graph.add_node(crossing.node, kind="X", point=joints.nodes[crossing.node], is_corner=crossing.is_corner)
        for side, position in enumerate((line.start, line.end)):
            if is_free(line.start, line.end, line.crossings, side):
                node = bends.get((line.number, side), ("free", line.number, side))
                graph.add_node(node, kind=node[0], point=line.axis.point(position), is_corner=False)
                stops.insert(side * len(stops), (node, position))
        for (first, start), (last, end) in pairwise(stops):
            graph.add_edge(first, last, stretches=(Stretch(line, start, end),))

    for bend in dict.fromkeys(bends.values()):
        edges = [(end, data["stretches"]) for _, end, data in graph.edges(bend, data=True)]
        # A bend with one edge closes a ring that has no junction.
        if len(edges) == 2:
            graph.remove_node(bend)
            graph.add_edge(edges[0][0], edges[1][0], stretches=edges[0][1] + edges[1][1])
    for name, data in graph.nodes(data=True):
        if data["kind"] == "X":
            data["kind"] = _SHAPES.get(graph.degree(name), "X")
    for first, last, data in graph.edges(data=True):
        data["span"] = Span(data.pop("stretches"), "free" in (graph.nodes[first]["kind"], graph.nodes[last]["kind"]))
    return graph


def spans_of(graph: WallGraph) -> list[Span]:
    spans: list[Span] = [data["span"] for _, _, data in graph.edges(data=True)]
    return sorted(spans, key=lambda span: (span.stretches[0].line.number, span.stretches[0].start))


def piers_between_openings(line: Line) -> list[Clearance]:
    return [
        Clearance(Stretch(line, start, end), tuple(line.openings_at(start)), tuple(line.openings_at(end)), None)
        for (_, start), (end, _) in pairwise(line.gaps)
    ]


def corner_piers(line: Line) -> Iterator[Clearance]:
    for crossing in line.crossings:
        if crossing.is_corner:
            # Where the wall runs on past the corner, as a fin, the building lies on the side with more junctions.
            beyond = sum(
                (other.position > crossing.position) - (other.position < crossing.position) for other in line.crossings
            )
            forwards = (beyond or line.end + line.start - 2 * crossing.position) > 0
            limit = line.end if forwards else line.start
            if pier := _to_nearest_opening(line, crossing, crossing.before if forwards else crossing.after, limit):
                yield pier


def junction_piers(line: Line) -> Iterator[Clearance]:
    stops = [line.start, *(crossing.position for crossing in line.crossings), line.end]
    for previous, crossing, following in zip(stops, line.crossings, stops[2:], strict=False):
        if not crossing.is_corner:
            for face, limit in ((crossing.before, previous), (crossing.after, following)):
                is_span = (limit - face) * (face - crossing.position) > 1e-4
                if is_span and (pier := _to_nearest_opening(line, crossing, face, limit)):
                    yield pier


def _to_nearest_opening(line: Line, crossing: Crossing, face: float, limit: float) -> Clearance | None:
    low, high = sorted((face, limit))
    inside: list[Opening] = [one for one in line.openings if one.end > low + 1e-3 and one.start < high - 1e-3]
    if not inside:
        return None
    if limit > face:
        jamb = min(one.start for one in inside)
        return Clearance(Stretch(line, face, max(jamb, face)), (), tuple(line.openings_at(jamb)), crossing)
    jamb = max(one.end for one in inside)
    return Clearance(Stretch(line, min(jamb, face), face), tuple(line.openings_at(jamb)), (), crossing)
