"""Builds the wall graph: junctions and free ends are its nodes, and spans its edges."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

import networkx as nx

from ifc_checker.plan.lines.bends import Bend
from ifc_checker.plan.result import Line, LineEnd, Span, Stretch, Tip, WallGraph


def wall_graph(lines: Sequence[Line], bends: Sequence[Bend]) -> WallGraph:
    graph: WallGraph = nx.MultiGraph()
    bend_at = {tip: bend for bend in bends for tip in bend}
    for line in lines:
        stops: dict[Hashable, float] = {crossing.node: crossing.position for crossing in line.crossings}
        graph.add_nodes_from(stops)
        ordered = [*_open_end(line, LineEnd.START, bend_at), *stops.items(), *_open_end(line, LineEnd.END, bend_at)]
        for (first, start), (last, end) in pairwise(ordered):
            graph.add_edge(first, last, stretches=(Stretch(line, start, end),))

    # A span goes on round a bend, so the two edges that meet there become one.
    for bend in bends:
        edges = [(far_end, data["stretches"]) for _, far_end, data in graph.edges(bend, data=True)]
        # A bend with one edge closes a ring that has no junction.
        if len(edges) == 2:
            (first, first_stretches), (last, last_stretches) = edges
            graph.remove_node(bend)
            graph.add_edge(first, last, stretches=first_stretches + last_stretches)
    for first, last, data in graph.edges(data=True):
        data["span"] = Span(data.pop("stretches"), has_free_end=isinstance(first, Tip) or isinstance(last, Tip))
    return graph


def _open_end(line: Line, end: LineEnd, bend_at: dict[Tip, Bend]) -> list[tuple[Hashable, float]]:
    """The node and position of an end that lies in no junction: its bend, or else its own tip."""
    if line.crossing_at(end):
        return []
    tip = Tip(line.number, end)
    return [(bend_at.get(tip, tip), end.of(line.stretch))]
