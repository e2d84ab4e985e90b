"""Ties the panels to one another, to the diaphragms and to the ground."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ifc_checker.analysis.bars import lever_arms
from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.task import Task
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import grow
from ifc_checker.model.elements import Array, Indices, Mask
from ifc_checker.plan.result import Line

_OFF_THE_WALL = 0.05


class Ties(NamedTuple):
    matrix: sparse.csr_array
    """Gives all unknowns from the free ones. Three for each level follow the nodes': x, y and turning."""
    on_ground: Indices
    """The rises that the ground holds."""


class _Tying:
    def __init__(self, task: Task, elements: Elements) -> None:
        self.task, self.elements, self.rise = task, elements, elements.node_count
        self.count = 2 * self.rise + 3 * len(task.levels)
        self.numbers = {panel.line: number for number, panel in enumerate(elements.panels)}
        self.leader = self._junction_leaders()
        self.follows: dict[int, tuple[Sequence[int], Sequence[float]]] = {}
        """Each tied unknown as a sum of free ones; an empty sum holds it still."""

    def _meetings(self) -> Iterator[list[tuple[Line, float]]]:
        for storey in self.task.building.storeys:
            lines = [line for line in storey.lines if line in self.numbers]
            by_node: dict[int, list[tuple[Line, float]]] = {}
            for line in lines:
                for crossing in line.crossings:
                    by_node.setdefault(crossing.node, []).append((line, crossing.position))
            yield from by_node.values()
            # A bend that is too gentle for a junction joins its two lines all the same.
            tips = [(line, tip) for line in lines for tip in (line.start, line.end)]
            ends = [(line, tip) for line, tip in tips if all(abs(one.position - tip) > 0.5 for one in line.crossings)]
            near = Index(ends, [shapely.Point(line.axis.point(tip)) for line, tip in ends]).pairs(0.2)
            yield from (list(pair) for pair in near if pair[0][0] is not pair[1][0])

    def _junction_leaders(self) -> Indices:
        """Walls that meet rise together at every height. One unknown leads each such group."""
        firsts, seconds, height = [np.empty(0, np.intp)], [np.empty(0, np.intp)], self.elements.height
        for meeting in self._meetings():
            nodes = np.concatenate([self.elements.column_of_nodes(self.numbers[line], at) for line, at in meeting])
            nodes = nodes[np.argsort(height[nodes], kind="stable")]
            level_with_next = np.flatnonzero(np.diff(height[nodes]) < 1e-6)
            firsts.append(nodes[level_with_next] + self.rise)
            seconds.append(nodes[level_with_next + 1] + self.rise)
        pairs = np.concatenate(firsts), np.concatenate(seconds)
        graph = sparse.coo_array((np.ones(len(pairs[0])), pairs), shape=(self.count,) * 2)
        groups = connected_components(graph, directed=False)[1]
        leaders: Indices = np.unique(groups, return_index=True)[1][groups]
        return leaders

    def hold(self, unknowns: Indices) -> None:
        self.follows |= dict.fromkeys(self.leader[unknowns].tolist(), ((), ()))

    def to_diaphragm(self, nodes: Indices, panel: int, level: int) -> None:
        pier, centre = self.elements.panels[panel].piers[0], self.task.levels[level].centre
        arms = lever_arms(np.subtract([pier.centre], centre), np.array([pier.heading]))[0].tolist()
        first = 2 * self.rise + 3 * level
        self.follows |= dict.fromkeys(nodes.tolist(), (range(first, first + 3), arms))

    def to_wall(self, nodes: Indices, points: Array, line: Line, offset: int, factor: float = 1.0) -> None:
        """Makes the nodes' slides (offset 0) or rises follow the top of a wall below."""
        top = self.elements.top_nodes(self.numbers[line])
        beside, shares = self.elements.between(top, line.axis.local(points)[:, 0])
        for unknown, masters, weights in zip(nodes + offset, beside + offset, factor * shares, strict=True):
            self.follows.setdefault(int(self.leader[unknown]), (self.leader[masters].tolist(), weights.tolist()))

    def stand(self, panel: int, foot: Indices) -> None:
        level, line = self.elements.panels[panel][:2]
        below, storey = self.task.levels[level - 1].loads, self.task.building.storeys[level - 1]
        points = np.array([line.axis.point(position) for position in self.elements.along[foot]]).reshape(-1, 2)
        under = [one for one in storey.line_index.near(line.shape) if one in self.numbers]
        under.sort(key=lambda one: abs(one.axis.sin(line.axis)))
        for other in under:
            on_it = _within(grow(other.shape, _OFF_THE_WALL + max(line.thickness - other.thickness, 0) / 2), points)
            self.to_wall(foot[on_it], points[on_it], other, self.rise)
        if storey.is_basement:
            self.hold(foot[~_within(grow(storey.outline, 0.3), points)] + self.rise)
        if below.is_rigid:
            self.to_diaphragm(foot, panel, level - 1)
            return
        # With no diaphragm, the nearest wall that runs the same way takes the shear.
        alike = [one for one in below.walls.lines if abs(one.axis.cos(line.axis)) > 0.7]
        if alike:
            apart = shapely.distance(
                np.asarray(shapely.points(points))[:, None], np.array([one.shape for one in alike])
            )
            for number in np.unique(nearest := apart.argmin(1)):
                own, other = nearest == number, alike[number]
                self.to_wall(foot[own], points[own], other, 0, 1 / other.axis.cos(line.axis))


def _within(shape: shapely.Geometry, points: Array) -> Mask:
    return np.asarray(shapely.contains_xy(shape, points))


def ties_of(task: Task, elements: Elements) -> Ties:
    tying = _Tying(task, elements)
    for number, panel in enumerate(elements.panels):
        foot = elements.row_of_nodes(number, panel.rows[0])
        if panel.level == 0:
            tying.hold(np.concatenate([foot, foot + tying.rise]))
        elif len(foot):
            tying.stand(number, foot)
        if task.levels[panel.level].loads.is_rigid:
            tying.to_diaphragm(elements.top_nodes(number), number, panel.level)
    for level, (first, last) in zip(task.levels, pairwise(range(2 * tying.rise, tying.count + 1, 3)), strict=True):
        if not level.loads.is_rigid:
            tying.hold(np.arange(first, last))

    free = np.setdiff1d(tying.leader, list(tying.follows))
    rows = [*free.tolist(), *(unknown for unknown, (masters, _) in tying.follows.items() for _ in masters)]
    columns = [*free.tolist(), *(master for masters, _ in tying.follows.values() for master in masters)]
    values = [*[1.0] * len(free), *(weight for _, weights in tying.follows.values() for weight in weights)]
    matrix = sparse.csr_array((values, (rows, columns)), shape=(tying.count,) * 2)[tying.leader][:, free]
    held = np.flatnonzero(
        np.isin(tying.leader, [unknown for unknown, (masters, _) in tying.follows.items() if not masters])
    )
    return Ties(matrix, held[(held >= tying.rise) & (held < 2 * tying.rise)])
