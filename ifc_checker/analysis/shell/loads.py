"""The loads on the elements: dead, live and snow, then a unit force in x, in y and a unit torque at each level."""

from typing import NamedTuple

import numpy as np

from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.tributary import Walls
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import DIRECTIONS

GRAVITY_LOADS = 3


class Loads(NamedTuple):
    on_unknowns: Array
    self_weight: Array
    """On each element's nodes; part of the dead load."""


def loads_of(task: Task, elements: Elements) -> Loads:
    rise, count = elements.node_count, len(task.levels)
    loads, self_weight = np.zeros((2 * rise + 3 * count, GRAVITY_LOADS + 3 * count)), np.zeros(elements.nodes.shape)
    for number, panel in enumerate(elements.panels):
        storey, own = task.levels[panel.level].loads, elements.in_panel[number]
        volumes = elements.node_areas[own] * elements.thickness[own, None]
        self_weight[own] = volumes * storey.masonry[panel.line].weights.sum() / volumes.sum()
        positions, carried = storey.carried[panel.line]
        nodes, shares = elements.between(elements.top_nodes(number), positions)
        np.subtract.at(loads[:, :GRAVITY_LOADS], nodes + rise, shares[..., None] * carried[:, None])
    np.subtract.at(loads[:, 0], elements.nodes + rise, self_weight)
    for number, level in enumerate(task.levels):
        columns = loads[:, GRAVITY_LOADS + 3 * number :]
        if level.loads.is_rigid:
            columns[2 * rise + 3 * number + np.arange(3), np.arange(3)] = 1.0
        else:
            _push_by_tributary_mass(task, elements, number, columns)
    return Loads(loads, self_weight)


def _push_by_tributary_mass(task: Task, elements: Elements, number: int, columns: Array) -> None:
    level, panels = task.levels[number], {panel.line: index for index, panel in enumerate(elements.panels)}
    for axis, direction in enumerate(DIRECTIONS):
        piers = [pier for pier in task.counted if pier.level == number and pier.direction == direction]
        walls = Walls(piers, task.building.frame)
        hits = walls.nearest(level.loads.masses.points)
        forces = np.bincount(hits.lines, hits.shares * level.weights[hits.points] / level.weight, len(walls.lines))
        for force, (line, numbers) in zip(forces, walls.numbers.items(), strict=True):
            own = [piers[one] for one in numbers]
            positions = np.concatenate(
                [np.linspace(*pier.stretches[0][1:], int(pier.length / 0.05) + 2) for pier in own]
            )
            nodes, shares = elements.between(elements.top_nodes(panels[line]), positions)
            np.add.at(columns[:, axis], nodes, shares * force / len(positions) / own[0].heading[axis])
