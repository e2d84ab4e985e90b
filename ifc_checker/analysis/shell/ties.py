"""Ties the panels to one another, to the diaphragms and to the ground."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ifc_checker.analysis.bars import lever_arms
from ifc_checker.analysis.layout import FREEDOMS
from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.shell.panels import Panel
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.tolerances import OVER_THE_BASEMENT
from ifc_checker.base.units import Metres, Ratio
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import grow
from ifc_checker.geometry.tolerances import GAP, NOISE
from ifc_checker.model.elements import Array, Indices, Mask
from ifc_checker.plan.result import Line

_AT_A_JUNCTION: Metres = 0.5
"""A line's end this near to the axis of a cross wall lies in that junction, which already ties it."""
_AT_A_BEND: Metres = 0.2
"""Two lines whose ends are this near meet in a bend. Each runs on past the point where their axes cross."""
_SAME_WAY_COSINE: Ratio = 0.7
"""A wall within about 45° of another runs more along it than across it, and can take its shear."""


class Constraints(NamedTuple):
    matrix: sparse.csr_array
    """It gives all unknowns from the free ones. The diaphragms' unknowns follow those of the nodes."""
    on_ground: Indices
    """The rises that the ground holds."""


Ties = Constraints  # The name in release 1.0.


class _Spot(NamedTuple):
    line: Line
    position: float


class _Blend(NamedTuple):
    """A tied unknown as a weighted sum of others. An empty sum holds it still."""

    masters: Sequence[int] = ()
    weights: Sequence[float] = ()


class _Tying:
    """Collects the ties of one model."""

    def __init__(self, task: Task, elements: Elements) -> None:
        self.task, self.elements = task, elements
        self.rise = elements.node_count
        """What is added to a node's number to give the unknown of its rise."""
        self.count = 2 * self.rise + FREEDOMS * len(task.levels)
        self.numbers = {panel.line: number for number, panel in enumerate(elements.panels)}
        self.leader = self._junction_leaders()
        self.follows: dict[int, _Blend] = {}

    def _meetings(self) -> Iterator[Sequence[_Spot]]:
        """The places where lines of a storey meet, each as a spot on every one of them."""
        for storey in self.task.building.storeys:
            lines = [line for line in storey.lines if line in self.numbers]
            by_node: dict[int, list[_Spot]] = {}
            for line in lines:
                for crossing in line.crossings:
                    by_node.setdefault(crossing.node, []).append(_Spot(line, crossing.position))
            yield from by_node.values()
            # A bend that is too gentle for a junction joins its two lines all the same.
            ends = [
                _Spot(line, tip)
                for line in lines
                for tip in line.stretch
                if all(abs(crossing.position - tip) > _AT_A_JUNCTION for crossing in line.crossings)
            ]
            near = Index(ends, [shapely.Point(end.line.axis.point(end.position)) for end in ends]).pairs(_AT_A_BEND)
            yield from ((first, second) for first, second in near if first.line is not second.line)

    def _junction_leaders(self) -> Indices:
        """The unknown that stands for each. Walls that meet rise together at every height, so one leads the group."""
        firsts, seconds, height = [np.empty(0, np.intp)], [np.empty(0, np.intp)], self.elements.height
        for meeting in self._meetings():
            columns = [self.elements.column_of_nodes(self.numbers[spot.line], spot.position) for spot in meeting]
            nodes = np.concatenate(columns)
            nodes = nodes[np.argsort(height[nodes], kind="stable")]
            level_with_next = np.flatnonzero(np.diff(height[nodes]) < NOISE)
            firsts.append(nodes[level_with_next] + self.rise)
            seconds.append(nodes[level_with_next + 1] + self.rise)
        first, second = np.concatenate(firsts), np.concatenate(seconds)
        graph = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(self.count,) * 2)
        _, groups = connected_components(graph, directed=False)
        _, first_of_group = np.unique(groups, return_index=True)
        leaders: Indices = first_of_group[groups]
        return leaders

    def hold(self, unknowns: Indices) -> None:
        self.follows |= dict.fromkeys(self.leader[unknowns].tolist(), _Blend())

    def to_diaphragm(self, nodes: Indices, panel: Panel, level: int) -> None:
        """Makes some nodes of a panel slide with a level's diaphragm."""
        pier, centre = panel.piers[0], self.task.levels[level].centre
        (arms,) = lever_arms(np.subtract([pier.centre], centre), np.array([pier.heading])).tolist()
        self.follows |= dict.fromkeys(nodes.tolist(), _Blend(masters=self.elements.floor_unknowns(level), weights=arms))

    def to_wall(self, nodes: Indices, points: Array, line: Line, offset: int, factor: float = 1.0) -> None:
        """Makes the nodes' slides (offset 0) or rises follow the top of a wall below, unless they are tied already."""
        top = self.elements.top_nodes(self.numbers[line])
        beside, shares = self.elements.between(top, line.axis.positions(points))
        for unknown, masters, weights in zip(nodes + offset, beside + offset, factor * shares, strict=True):
            blend = _Blend(masters=self.leader[masters].tolist(), weights=weights.tolist())
            self.follows.setdefault(int(self.leader[unknown]), blend)

    def stand(self, panel: Panel, foot: Indices) -> None:
        """Ties the nodes at the foot of an upper panel to the storey below, or to the soil beside a basement."""
        line, level_below = panel.line, panel.level - 1
        below, storey = self.task.levels[level_below].loads, self.task.building.storeys[level_below]
        points = np.array([line.axis.point(position) for position in self.elements.along[foot]]).reshape(-1, 2)
        under = [other for other in storey.line_index.near(line.shape) if other in self.numbers]
        # A node over two walls follows the one that is more nearly parallel.
        under.sort(key=lambda other: abs(other.axis.sin(line.axis)))
        for other in under:
            on_it = _within(grow(other.shape, GAP + max(line.thickness - other.thickness, 0) / 2), points)
            self.to_wall(foot[on_it], points[on_it], other, offset=self.rise)
        if storey.is_basement:
            self.hold(foot[~_within(grow(storey.outline, OVER_THE_BASEMENT), points)] + self.rise)
        if below.is_rigid:
            self.to_diaphragm(foot, panel, level_below)
            return
        # With no diaphragm, the nearest wall that runs the same way takes the shear.
        alike = [other for other in below.walls.lines if abs(other.axis.cos(line.axis)) > _SAME_WAY_COSINE]
        if alike:
            shapes = np.array([other.shape for other in alike])
            apart = shapely.distance(np.asarray(shapely.points(points))[:, None], shapes)
            for number in np.unique(nearest := apart.argmin(1)):
                own, other = nearest == number, alike[number]
                self.to_wall(foot[own], points[own], other, offset=0, factor=1 / other.axis.cos(line.axis))

    def constraints(self) -> Constraints:
        """The ties collected so far, as a matrix."""
        free, blends = np.setdiff1d(self.leader, list(self.follows)), self.follows.values()
        rows = [*free.tolist(), *(unknown for unknown, blend in self.follows.items() for _ in blend.masters)]
        columns = [*free.tolist(), *(master for blend in blends for master in blend.masters)]
        values = [*[1.0] * len(free), *(weight for blend in blends for weight in blend.weights)]
        matrix = sparse.csr_array((values, (rows, columns)), shape=(self.count,) * 2)[self.leader][:, free]
        still = [unknown for unknown, blend in self.follows.items() if not blend.masters]
        held = np.flatnonzero(np.isin(self.leader, still))
        return Constraints(matrix=matrix, on_ground=held[(held >= self.rise) & (held < 2 * self.rise)])


def _within(shape: shapely.Geometry, points: Array) -> Mask:
    return np.asarray(shapely.contains_xy(shape, points))


def constraints_of(task: Task, elements: Elements) -> Constraints:
    """Fixes the lowest panels to the ground, stands each other on the storey below, and ties tops to diaphragms."""
    tying = _Tying(task, elements)
    for number, panel in enumerate(elements.panels):
        foot = elements.row_of_nodes(number, panel.rows[0])
        if panel.level == 0:
            tying.hold(np.concatenate([foot, foot + tying.rise]))
        elif len(foot):
            tying.stand(panel, foot)
        if task.levels[panel.level].loads.is_rigid:
            tying.to_diaphragm(elements.top_nodes(number), panel, panel.level)
    for number, level in enumerate(task.levels):
        if not level.loads.is_rigid:
            tying.hold(np.array(elements.floor_unknowns(number)))
    return tying.constraints()
