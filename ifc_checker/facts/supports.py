"""Takes away the support that a wall gives where the code does not count it."""

from collections.abc import Container, Mapping, Sequence

import networkx as nx

from ifc_checker.analysis.piers import Pier
from ifc_checker.geometry.intervals import merge, overlap
from ifc_checker.geometry.tolerances import MILLIMETRE
from ifc_checker.plan.result import Line, Span, Stretch


def supported_spans(
    spans: Sequence[Span], piers: Mapping[Line, Sequence[Pier]], uncounted: Container[Pier]
) -> list[Span]:
    """The spans, joined across each junction at which a counted wall meets only piers that do not count.

    A wall that does not count keeps its own spans, which it would have once it is mended.
    """
    counts_at: dict[int, dict[tuple[Line, float], bool]] = {}
    for line, own in piers.items():
        for crossing in line.crossings:
            nearest = max(own, key=lambda pier: overlap(pier.stretch.interval, crossing.stretch))
            counts_at.setdefault(crossing.node, {})[line, crossing.position] = nearest not in uncounted
    alone = {
        place
        for places in counts_at.values()
        if sum(places.values()) == 1 < len(places)
        for place in places
        if places[place]
    }
    graph: nx.Graph[int | tuple[Line, float]] = nx.empty_graph(len(spans))
    for number, span in enumerate(spans):
        tips = ((stretch.line, tip) for stretch in span.stretches for tip in stretch.interval)
        graph.add_edges_from((number, tip) for tip in tips if tip in alone)
    joined = []
    for group in nx.connected_components(graph):
        parts = [spans[node] for node in sorted(node for node in group if isinstance(node, int))]
        ends_there = any(len(graph[node]) == 1 for node in group if not isinstance(node, int))
        joined.append(Span(_stretches_of(parts), has_free_end=ends_there or any(part.has_free_end for part in parts)))
    return joined


def _stretches_of(spans: Sequence[Span]) -> tuple[Stretch, ...]:
    stretches = [stretch for span in spans for stretch in span.stretches]
    return tuple(
        Stretch(line, *interval)
        for line in dict.fromkeys(stretch.line for stretch in stretches)
        for interval in merge((stretch.interval for stretch in stretches if stretch.line is line), MILLIMETRE)
    )
