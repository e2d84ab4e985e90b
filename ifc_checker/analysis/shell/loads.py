"""The loads on the elements: dead, live and snow, then a unit force in x, in y and a unit torque at each level."""

from typing import NamedTuple

import numpy as np

from ifc_checker.analysis.layout import DEAD, FREEDOMS, LOAD_KINDS
from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.tributary import TributaryLines
from ifc_checker.base.units import Metres
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import DIRECTIONS

_PUSH_SPACING: Metres = 0.05
"""A line's push is spread over its piers at points about this far apart, as fine as the finest mesh."""


class ShellLoads(NamedTuple):
    on_unknowns: Array
    """The loads, with a row for each unknown and a column for each load."""
    self_weight: Array
    """Each element's weight on each of its nodes. It is part of the dead load."""


Loads = ShellLoads  # The name in release 1.0.


def loads_of(task: Task, elements: Elements) -> ShellLoads:
    rise, unit_loads = elements.node_count, FREEDOMS * len(task.levels)
    loads, self_weight = np.zeros((2 * rise + unit_loads, LOAD_KINDS + unit_loads)), np.zeros(elements.nodes.shape)
    for number, panel in enumerate(elements.panels):
        storey, own = task.levels[panel.level].loads, elements.in_panel[number]
        volumes = elements.node_areas[own] * elements.thickness[own, None]
        self_weight[own] = volumes * storey.masonry[panel.line].weights.sum() / volumes.sum()
        carried = storey.carried[panel.line]
        nodes, shares = elements.between(elements.top_nodes(number), carried.positions)
        np.subtract.at(loads[:, :LOAD_KINDS], nodes + rise, shares[..., None] * carried.loads[:, None])
    np.subtract.at(loads[:, DEAD], elements.nodes + rise, self_weight)
    for number, level in enumerate(task.levels):
        columns = loads[:, LOAD_KINDS + FREEDOMS * number :]
        if level.loads.is_rigid:
            columns[elements.floor_unknowns(number), range(FREEDOMS)] = 1.0
        else:
            _push_by_tributary_mass(task, elements, number, columns)
    return ShellLoads(on_unknowns=loads, self_weight=self_weight)


def _push_by_tributary_mass(task: Task, elements: Elements, number: int, columns: Array) -> None:
    """Adds a level's unit forces to their columns where it has no diaphragm. Each mass pushes the nearest line."""
    level, panels = task.levels[number], {panel.line: index for index, panel in enumerate(elements.panels)}
    for axis, direction in enumerate(DIRECTIONS):
        piers = [pier for pier in task.counted if pier.level == number and pier.direction == direction]
        walls = TributaryLines(piers, task.building.frame)
        hits = walls.nearest(level.loads.masses.points)
        forces = np.bincount(hits.lines, hits.shares * level.weights[hits.points] / level.weight, len(walls.lines))
        for force, line in zip(forces, walls.lines, strict=True):
            positions = np.concatenate(
                [
                    np.linspace(*pier.stretch.interval, int(pier.length / _PUSH_SPACING) + 2)
                    for pier in walls.piers_in(line)
                ]
            )
            nodes, shares = elements.between(elements.top_nodes(panels[line]), positions)
            np.add.at(columns[:, axis], nodes, shares * force / len(positions) / walls.heading_of(line)[axis])
