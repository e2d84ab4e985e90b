"""Hands loads at points to the nearest wall line, and from a line to its piers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis.piers import Pier
from ifc_checker.geometry.axes import Axis
from ifc_checker.model.elements import Array, Indices
from ifc_checker.plan.result import Line

_TILE = 8.0
_AT_THE_JAMB = 1e-4
_ALMOST_AS_NEAR = 0.1
"""A point stands for a patch of floor, which may lie on both sides of the divide between two walls."""
_ACROSS = 0.4
"""A wall's load stays on the wall under it, rather than go to a cross wall that is a little nearer."""


class PointLoads(NamedTuple):
    points: Array
    """In the building's frame."""
    loads: Array
    """A row for each point: dead, live and snow load."""


def joined(parts: Sequence[PointLoads]) -> PointLoads:
    points = np.concatenate([np.empty((0, 2)), *(part.points for part in parts)])
    return PointLoads(points, np.concatenate([np.empty((0, 3)), *(part.loads for part in parts)]))


def along(first: Array, last: Array, load: Sequence[float] | Array) -> PointLoads:
    """A load spread evenly between two points."""
    run = np.subtract(last, first)
    count = int(np.hypot(*run) / 0.2507) + 1
    shares = (np.arange(count)[:, None] + 0.5) / count
    return PointLoads(first + shares * run, np.tile(np.divide(load, count), (count, 1)))


class Hits(NamedTuple):
    """Where points land. One that is about equally near to several lines is shared among them."""

    points: Indices
    lines: Indices
    positions: Array
    shares: Array


class Walls:
    """The lines that a storey's piers stand in."""

    def __init__(self, piers: Sequence[Pier], frame: Axis) -> None:
        self.piers = piers
        self.numbers: dict[Line, list[int]] = {}
        for number, pier in enumerate(piers):
            self.numbers.setdefault(pier.line, []).append(number)
        self.lines = list(self.numbers)
        self._origins = frame.local(np.array([line.axis.point(0.0) for line in self.lines]))
        self._headings = np.array([piers[numbers[0]].heading for numbers in self.numbers.values()])
        self._starts, self._ends = np.array([(line.start, line.end) for line in self.lines]).T

    def nearest(self, points: Array, headings: Array | None = None) -> Hits:
        everything = np.arange(len(self.lines))
        # Tile by tile, with only the lines that can be nearest, so that the cost grows with the area alone.
        tiles = np.floor(points / _TILE).astype(np.int64) @ (1 << 20, 1)
        order = np.argsort(tiles, kind="stable")
        found = [Hits(order[:0], order[:0], np.empty(0), np.empty(0))]
        for inside in np.split(order, np.flatnonzero(np.diff(tiles[order])) + 1) if len(points) else ():
            from_one = self._measure(points[inside[:1]], everything)[1][0]
            near = everything[from_one < from_one.min() + 3 * _TILE]
            positions, distances = self._measure(points[inside], near)
            if headings is not None:
                distances += _ACROSS * (np.abs(headings[inside] @ self._headings[near].T) < 0.95)
            weights = np.maximum(1 - (distances - distances.min(1, keepdims=True)) / _ALMOST_AS_NEAR, 0)
            rows, columns = np.nonzero(weights)
            shares = weights[rows, columns] / weights.sum(1)[rows]
            found.append(Hits(inside[rows], near[columns], positions[rows, columns], shares))
        return Hits(*(np.concatenate(column) for column in zip(*found, strict=True)))

    def _measure(self, points: Array, lines: Indices) -> tuple[Array, Array]:
        dx, dy = points[:, :1] - self._origins[lines, 0], points[:, 1:] - self._origins[lines, 1]
        ux, uy = self._headings[lines].T
        projected = dx * ux + dy * uy
        positions = projected.clip(self._starts[lines], self._ends[lines])
        return positions, np.hypot(projected - positions, dy * ux - dx * uy)

    def on_lines(self, loads: PointLoads, headings: Array | None = None) -> dict[Line, tuple[Array, Array]]:
        """For each line, the positions and the loads that it receives."""
        hits = self.nearest(loads.points, headings)
        order = np.argsort(hits.lines, kind="stable")
        shared = loads.loads[hits.points] * hits.shares[:, None]
        groups = np.split(order, np.searchsorted(hits.lines[order], np.arange(1, len(self.lines))))
        return {line: (hits.positions[group], shared[group]) for line, group in zip(self.lines, groups, strict=True)}

    def on_piers(self, by_line: dict[Line, tuple[Array, Array]]) -> Array:
        """Load over an opening goes half to each side."""
        totals = np.zeros((len(self.piers), 3))
        for line, (positions, loads) in by_line.items():
            numbers = np.array(self.numbers[line])
            starts, ends = np.array([self.piers[number].stretches[0][1:] for number in numbers]).T
            before = np.searchsorted(starts, positions + _AT_THE_JAMB, "right") - 1
            after = np.searchsorted(ends, positions - _AT_THE_JAMB)
            for side in (before, after):
                np.add.at(totals, numbers[side.clip(0, len(numbers) - 1)], loads / 2)
        return totals
