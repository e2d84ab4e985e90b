"""The equivalent static load over the height, and what both codes make of its effects."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis import bars, mechanics
from ifc_checker.analysis.formula import Value, step
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import Level
from ifc_checker.analysis.results import Finding, PierCheck, StoreyCheck
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.model.elements import Array, Mask


def renamed(value: Value, symbol: str) -> Value:
    return Value(value, value.origin, (*value.steps[:-1], value.steps[-1]._replace(symbol=symbol)))


def load_parts(loads: Array) -> tuple[Value, Value, Value]:
    """Dead, live and snow load, as inputs of a formula."""
    return Value(loads[0]), Value(loads[1]), Value(loads[2])


def total_weight(task: Task, base: int = 0) -> Value:
    """Of the storeys from the base up."""
    loads = sum((level.loads.masses.loads.sum(0) for level in task.levels[base:]), np.zeros(3))
    given = task.project.loads

    def load(key: str) -> tuple[Value, str]:
        return Value(getattr(given, key), "project" if key in given.model_fields_set else "default"), "kN/m²"

    sums = (
        ("G", "self-weight + finishes·area", ("finishes", "roof_finishes")),
        ("Q", "live load·area", ("live", "roof_live")),
        ("S", "snow·area", ("snow",)),
    )
    dead, live, snow = (
        step(symbol, text, "", total, "kN", **{key: load(key) for key in keys})
        for (symbol, text, keys), total in zip(sums, loads.tolist(), strict=True)
    )
    weight: Value = mechanics.seismic_weight(dead, live, snow, task.load_shares[1], task.load_shares[2])
    return weight


def storey_forces(task: Task, base_shear: Value, base: int = 0, suffix: str = "") -> list[Value]:
    """For the levels from the base up."""
    levels, shear = task.levels[base:], base_shear.alone
    heights = [level.top - levels[0].foot for level in levels]
    total = Value(sum(level.weight * height for level, height in zip(levels, heights, strict=True)))
    extra = renamed(mechanics.top_force(task.figures.top_force_share, len(levels), shear), f"dF_N{suffix}")
    forces = [
        renamed(mechanics.storey_force(shear, extra, Value(level.weight), height, total), f"F_{number}{suffix}")
        for number, (level, height) in enumerate(zip(levels, heights, strict=True), base + 1)
    ]
    top = step(f"F_top{suffix}", "F + dF_N", "", forces[-1] + extra, "kN", F=(forces[-1], "kN"), dF_N=(extra, "kN"))
    return [*forces[:-1], top]


def storey_shears(forces: Sequence[float]) -> list[float]:
    return [sum(forces[number:]) for number in range(len(forces))]


def load_case(levels: Sequence[Level], forces: Sequence[float], axis: int, eccentricity: float | Array) -> Array:
    """The forces at the centres of mass, with the torques that shifting them by a share of the plan's size gives."""
    loads = np.zeros((len(levels), 3))
    loads[:, axis] = forces
    loads[:, 2] = loads[:, axis] * eccentricity * [level.high[1 - axis] - level.low[1 - axis] for level in levels]
    return loads.ravel()


def failing_walls(
    piers: Sequence[Pier], axis: int, shears: Array, fails: Mask, storey_shear: float, clause: str
) -> dict[str, Finding]:
    """For one storey and direction. The arrays have a row for each pier and a column for each load case."""
    along = np.abs([pier.heading[axis] for pier in piers]) @ (np.abs(shears) * fails)
    failing = float(along.max())
    inputs = {"V_failing": (Value(failing), "kN"), "V_storey": (Value(storey_shear), "kN")}
    share = step("share", "min(V_failing / V_storey, 1)", clause, min(failing / storey_shear, 1.0), "", **inputs)
    return {"failing_share": share, "failing_piers": Value(int(fails.any(1).sum()))}


def unknown_failing_walls(checks: Sequence[PierCheck], key: str) -> dict[str, Finding]:
    """Empty where every pier's resistance is known."""
    cause = next((found for check in checks if isinstance(found := check.findings.get(key), Text)), None)
    return dict.fromkeys(("failing_share", "failing_piers"), cause) if cause else {}


def storey_check(
    level: Level, shear: tuple[float, float], checks: Sequence[PierCheck], findings: Sequence[dict[str, Finding]]
) -> StoreyCheck:
    arms = bars.arms_of([check.pier for check in checks])
    centre = bars.stiffness_centre(arms, np.array([check.stiffness for check in checks]))
    return StoreyCheck(level.weight, level.loads.is_rigid, shear, level.centre, centre, tuple(checks), tuple(findings))
