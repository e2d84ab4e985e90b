"""Sorts the elements of a file into buildings: walls that stand together."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import networkx as nx
from shapely import MultiPolygon

from ifc_checker.plan.geometry import Index, Shape, filled, grow, polygons, union
from ifc_checker.plan.members import Member
from ifc_checker.plan.runs import Run

_TOGETHER = 0.25
_DOORWAY = 2.0
_OPEN_BAY = 8.0
_SMALLEST_PLAN = 2.0


class Structure(NamedTuple):
    runs: list[Run]
    slabs: list[Member]
    beams: list[Member]
    columns: list[Member]
    footings: list[Member]
    hull: Shape


def structures(everything: Structure) -> tuple[list[Structure], list[Run]]:
    """The buildings, largest first, and the walls that belong to none."""
    runs = everything.runs
    index = Index(runs, [run.body for run in runs])
    graph: nx.Graph[Run] = nx.Graph()
    graph.add_nodes_from(runs)
    graph.add_edges_from(index.pairs(_TOGETHER))
    loaded: set[Run] = set()
    for carried in (*everything.slabs, *everything.beams):
        under = [run for run in index.near(carried.shape) if _carries(run, carried)]
        nx.add_path(graph, under)
        loaded.update(under)
    for column in everything.columns:
        nx.add_path(graph, index.near(column.shape))

    order = {run: number for number, run in enumerate(runs)}
    groups = [sorted(group, key=order.__getitem__) for group in nx.connected_components(graph)]
    if len(groups) > 1:
        groups, hulls = _absorb_enclosed(groups, loaded)
    else:
        hulls = list(map(_hull, groups))
    is_building = [
        hull.area > _SMALLEST_PLAN + sum(run.body.area for run in group)
        and _height(group) >= 1.8
        and not (loaded and _is_fence(group, hull, loaded))
        for group, hull in zip(groups, hulls, strict=True)
    ]
    # Where nothing encloses a room, the walls are checked as they are.
    kept = [number for number, flag in enumerate(is_building) if flag or not any(is_building)]
    found = [Structure(groups[number], [], [], [], [], hulls[number]) for number in kept]
    places = Index(found, [structure.hull for structure in found])
    _share(everything.slabs, places, lambda structure: structure.slabs)
    _share(everything.beams, places, lambda structure: structure.beams)
    _share(everything.columns, places, lambda structure: structure.columns)
    _share(everything.footings, places, lambda structure: structure.footings)
    return found, [run for number, group in enumerate(groups) if number not in kept for run in group]


def _height(runs: Sequence[Run]) -> float:
    return max(run.top for run in runs) - min(run.bottom for run in runs)


def _is_fence(group: list[Run], hull: Shape, loaded: set[Run]) -> bool:
    """Whether walls carry nothing, have no window and enclose no room."""
    has_window = any(cut.void.kind == "window" for run in group for cut in run.cuts)
    has_hole = any(part.interiors for run in group for part in polygons(run.elevation))
    return loaded.isdisjoint(group) and not (has_window or has_hole or _is_closed(group, hull))


def _carries(run: Run, carried: Member) -> bool:
    return run.bottom + 1.5 < carried.top and carried.bottom < run.top + 0.6


def _hull(runs: Iterable[Run]) -> Shape:
    return MultiPolygon([run.body for run in runs]).convex_hull


def _absorb_enclosed(groups: list[list[Run]], loaded: set[Run]) -> tuple[list[list[Run]], list[Shape]]:
    """Join each group to a larger one that it stands inside of, or that it continues across an open bay."""
    kept: list[list[Run]] = []
    hulls: list[Shape] = []
    for group, hull in sorted(((group, _hull(group)) for group in groups), key=lambda pair: -round(pair[1].area, 3)):
        for number, other in enumerate(hulls):
            if _belongs(group, hull, kept[number], other, not loaded.isdisjoint(group)):
                kept[number] += group
                hulls[number] = union([other, hull]).convex_hull
                break
        else:
            kept.append(list(group))
            hulls.append(hull)
    return (kept, hulls) if len(kept) == len(groups) else _absorb_enclosed(kept, loaded)


def _is_closed(group: list[Run], hull: Shape) -> bool:
    if sum(run.length for run in group) < 0.9 * hull.length:
        return False
    rooms = filled(walls := _walls(group))
    return rooms.area > max(0.5 * hull.area, walls.area + 0.5)


def _walls(group: list[Run]) -> Shape:
    return union(grow(run.body, _TOGETHER) for run in group)


def _belongs(group: list[Run], hull: Shape, host: list[Run], host_hull: Shape, is_roofed: bool) -> bool:
    if hull.distance(host_hull) > _OPEN_BAY:
        return False
    if not _is_closed(group, hull):
        return hull.distance(host_hull) <= (0.0 if is_roofed else _DOORWAY) or not _is_closed(host, host_hull)
    # A closed group in the crook of an L-shaped house is a building of its own.
    return host_hull.intersects(hull) and filled(_walls(host)).intersection(hull).area > 0.5 * hull.area


def _share(members: list[Member], places: Index[Structure], pile: Callable[[Structure], list[Member]]) -> None:
    for member in members:
        near = places.near(member.shape, 1.0)
        if len(near) > 1:
            inside = [place for place in near if place.hull.intersection(member.shape).area > 0.3 * place.hull.area]
            near = inside or [min(near, key=lambda place: min(run.body.distance(member.shape) for run in place.runs))]
        for place in near:
            pile(place).append(member)
