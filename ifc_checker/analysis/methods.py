"""Makes the structure that the chosen method sees."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis import bars
from ifc_checker.analysis.response import Response
from ifc_checker.analysis.task import Task


def respond(task: Task, stiffness: Sequence[float], moduli: Sequence[float], cracked_share: float) -> Response:
    """The structure's response to gravity and to unit loads, by the task's method.

    Bars take each pier's stiffness and elastic modulus as given. The shell method works them out, and keeps
    `cracked_share` of them.
    """
    key = task.method, tuple(task.piers), tuple(stiffness), tuple(moduli), cracked_share, task.load_shares
    if key not in task.responses:
        task.responses[key] = _solved(task, stiffness, moduli, cracked_share)
    return task.responses[key]


def _solved(task: Task, stiffness: Sequence[float], moduli: Sequence[float], cracked_share: float) -> Response:
    if task.method == "shell":
        # scipy takes longer to import than a house takes to check.
        from ifc_checker.analysis.shell.solution import shell_response

        return shell_response(task, cracked_share)
    if task.method == "equivalent-wall":
        return bars.equivalent_wall_response(
            task.building, task.piers, task.counted, np.array(stiffness), task.takedown
        )
    return bars.pier_response(
        task.building, task.piers, np.array(stiffness), np.array(moduli), task.levels, task.takedown
    )
