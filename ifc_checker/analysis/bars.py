"""Piers as bars fixed at both ends, joined at each floor by a rigid diaphragm or by none."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import Forces, Level, Response
from ifc_checker.analysis.takedown import Takedown
from ifc_checker.analysis.tributary import Walls
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.shapes import Point
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import DIRECTIONS, Building

UNSTABLE = Text(
    "The counted walls of '{storey}' cannot hold its floor in both directions and against turning. "
    "Add bearing walls, or mend those that the code does not count.",
    "'{storey}' katında hesaba katılan duvarlar döşemeyi iki doğrultuda ve dönmeye karşı tutamıyor. "
    "Taşıyıcı duvar ekleyin veya yönetmeliğin saymadığı duvarları düzeltin.",
)
_RIGID = "k·a'·K⁻¹·F on a rigid diaphragm, torsion included"
_FLEXIBLE = "by tributary mass to each wall line where the floor is no diaphragm, else k·a'·K⁻¹·F"


def lever_arms(centres: Array, headings: Array) -> Array:
    """Each pier's movement along itself when the floor moves in x, in y, and turns about the origin."""
    return np.column_stack([headings, centres[:, 0] * headings[:, 1] - centres[:, 1] * headings[:, 0]])


def require_stable(piers: Sequence[Pier], storey: str) -> None:
    has_both_ways = len(piers) > 2 and len({pier.direction for pier in piers}) == 2
    if not has_both_ways or np.linalg.svd(arms_of(piers), compute_uv=False)[-1] < 0.05:
        raise UndeterminedError(UNSTABLE(storey=storey))


def diaphragm_shears(arms: Array, stiffness: Array, mass_centre: Point) -> Array:
    """The piers' shears under a unit force in x, in y, and a unit torque at the centre of mass."""
    loads = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-mass_centre[1], mass_centre[0], 1.0]])
    weighted = stiffness[:, None] * arms
    shears: Array = weighted @ np.linalg.solve(arms.T @ weighted, loads)
    return shears


def stiffness_centre(arms: Array, stiffness: Array) -> Point:
    """Where a force in any direction does not turn the floor."""
    matrix = arms.T @ (stiffness[:, None] * arms)
    minus_y, x = np.linalg.lstsq(matrix[:2, :2], matrix[:2, 2])[0]
    return float(x), float(-minus_y)


def arms_of(piers: Sequence[Pier]) -> Array:
    return lever_arms(
        *(np.array(pairs).reshape(-1, 2) for pairs in ([one.centre for one in piers], [one.heading for one in piers]))
    )


def pier_response(
    building: Building,
    piers: Sequence[Pier],
    stiffness: Array,
    moduli: Array,
    levels: Sequence[Level],
    takedown: Takedown,
) -> Response:
    count, storey_of = len(levels), np.array([pier.level for pier in piers])
    shear, axial = np.zeros((2, len(piers), 3 * count))
    gravity = np.zeros((2, len(piers), 3))
    half_heights = np.array([pier.line.free_height / 2 for pier in piers])
    for number in reversed(range(count)):
        rows = np.flatnonzero(storey_of == number)
        own, loads = [piers[row] for row in rows.tolist()], levels[number].loads
        require_stable(own, building.storeys[number].name)
        arms = arms_of(own)
        if loads.is_rigid:
            shares = [diaphragm_shears(arms, stiffness[rows], level.centre) for level in levels[number:]]
            shear[rows, 3 * number :] = np.hstack(shares)
        else:
            above = [(piers[row], shear[row]) for row in np.flatnonzero(storey_of == number + 1).tolist()]
            shear[rows] = _tributary_shears(building, own, stiffness[rows], levels, above)
        bending = arms[:, :2].T @ (half_heights[rows, None] * shear[rows])
        axial[rows] = _overturning(own, moduli[rows], _storey_moments(levels, number) - bending)
        numbers = {pier: row for row, pier in enumerate(loads.walls.piers)}
        gravity[:, rows] = np.stack([loads.at_foot, loads.at_top])[:, [numbers[pier] for pier in own]]
    moment, drift = half_heights[:, None] * shear, shear / stiffness[:, None]
    return Response(
        piers,
        _RIGID if all(level.loads.is_rigid for level in levels) else _FLEXIBLE,
        Forces(gravity, np.zeros_like(gravity), np.zeros_like(gravity)),
        Forces(np.stack([axial, axial]), np.stack([shear, shear]), np.stack([moment, -moment])),
        drift,
        shear.T @ drift,
        takedown.reaction,
    )


def _storey_moments(levels: Sequence[Level], number: int) -> Array:
    """At a storey's foot, from the unit loads: a row for forces in x, and one for y."""
    heights = [(level.top - levels[number].foot) * (other >= number) for other, level in enumerate(levels)]
    return np.kron(heights, np.eye(2, 3)).astype(float)


def _overturning(piers: Sequence[Pier], moduli: Array, moments: Array) -> Array:
    """The axial forces that balance the moments, with the storey's section staying plane."""
    rigidity = moduli * [pier.area for pier in piers]
    centres = np.array([pier.centre for pier in piers])
    offsets = centres - rigidity @ centres / rigidity.sum()
    weighted = rigidity[:, None] * offsets
    forces: Array = weighted @ np.linalg.lstsq(offsets.T @ weighted, moments)[0]
    return forces


def _tributary_shears(
    building: Building,
    piers: Sequence[Pier],
    stiffness: Array,
    levels: Sequence[Level],
    above: Sequence[tuple[Pier, Array]],
) -> Array:
    """Each mass, and each pier above, pushes the nearest line that runs its way. A line's piers move together."""
    number = piers[0].level
    level, shear = levels[number], np.zeros((len(piers), 3 * len(levels)))
    for axis, direction in enumerate(DIRECTIONS):
        rows = np.array([row for row, pier in enumerate(piers) if pier.direction == direction])
        walls = Walls([piers[row] for row in rows], building.frame)
        on_lines = np.zeros((len(walls.lines), shear.shape[1]))
        hits = walls.nearest(level.loads.masses.points)
        np.add.at(on_lines[:, 3 * number + axis], hits.lines, hits.shares * level.weights[hits.points] / level.weight)
        if above:
            hits = walls.nearest(np.array([pier.centre for pier, _ in above]))
            pushes = np.array([forces * pier.heading[axis] for pier, forces in above])
            np.add.at(on_lines, hits.lines, hits.shares[:, None] * pushes[hits.points])
        for force, numbers in zip(on_lines, walls.numbers.values(), strict=True):
            own = rows[numbers]
            shear[own] = np.outer(stiffness[own] / stiffness[own].sum() / piers[own[0]].heading[axis], force)
    return shear


def equivalent_wall_response(
    building: Building, walls: Sequence[Pier], piers: Sequence[Pier], stiffness: Array, takedown: Takedown
) -> Response:
    """Each wall takes its direction's whole storey shear, and its piers' gravity load. Nothing turns or overturns."""
    count = len(takedown.storeys)
    for number, storey in enumerate(building.storeys):
        if sum(wall.level == number for wall in walls) < 2:
            raise UndeterminedError(UNSTABLE(storey=storey.name))
    shear = np.array([np.kron(np.arange(count) >= wall.level, (*wall.heading, 0.0)) for wall in walls])
    gravity, counted = np.zeros((2, len(walls), 3)), set(piers)
    for row, wall in enumerate(walls):
        loads = takedown.storeys[wall.level]
        shares = np.array([np.dot(pier.heading, wall.heading) ** 2 * (pier in counted) for pier in loads.walls.piers])
        gravity[:, row] = shares @ loads.at_foot
    none, drift = np.zeros((2, *shear.shape)), shear / stiffness[:, None]
    return Response(
        walls,
        "the whole storey shear",
        Forces(gravity, np.zeros_like(gravity), np.zeros_like(gravity)),
        Forces(none, np.stack([shear, shear]), none),
        drift,
        shear.T @ drift,
        takedown.reaction,
    )
