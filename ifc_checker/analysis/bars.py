"""Piers as bars fixed at both ends, joined at each floor by a rigid diaphragm or by none."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis.layout import AXES, FREEDOMS, LOAD_KINDS, SECTIONS, TURN, X, Y
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import Forces, MassLevel, Response
from ifc_checker.analysis.takedown import Takedown
from ifc_checker.analysis.tributary import TributaryLines
from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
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

_LEAST_LEVER_ARM: Metres = 0.05
"""If some unit movement of the floor strains the piers by less, their lines all but meet in a point or run one way."""


def lever_arms(centres: Array, headings: Array) -> Array:
    """Each pier's movement along itself when the floor moves in x, in y, and turns about the origin."""
    return np.column_stack([headings, centres[:, X] * headings[:, Y] - centres[:, Y] * headings[:, X]])


def arms_of(piers: Sequence[Pier]) -> Array:
    centres = np.array([pier.centre for pier in piers]).reshape(-1, 2)
    headings = np.array([pier.heading for pier in piers]).reshape(-1, 2)
    return lever_arms(centres, headings)


def require_stable(piers: Sequence[Pier], storey: str) -> None:
    """Refuses a storey whose piers cannot hold its floor in x, in y and against turning."""
    has_both_ways = len(piers) >= FREEDOMS and len({pier.direction for pier in piers}) == len(DIRECTIONS)
    if not has_both_ways or np.linalg.svd(arms_of(piers), compute_uv=False).min() < _LEAST_LEVER_ARM:
        raise UndeterminedError(UNSTABLE(storey=storey))


def diaphragm_shears(arms: Array, stiffness: Array, mass_centre: Point) -> Array:
    """The piers' shears under a unit force in x, in y, and a unit torque at the centre of mass."""
    x, y = mass_centre
    about_the_origin = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-y, x, 1.0]])
    weighted = stiffness[:, None] * arms
    shears: Array = weighted @ np.linalg.solve(arms.T @ weighted, about_the_origin)
    return shears


def stiffness_centre(arms: Array, stiffness: Array) -> Point:
    """The point where a force in any direction does not turn the floor."""
    matrix = arms.T @ (stiffness[:, None] * arms)
    (minus_y, x), *_ = np.linalg.lstsq(matrix[:TURN, :TURN], matrix[:TURN, TURN])
    return float(x), float(-minus_y)


def pier_response(
    building: Building,
    piers: Sequence[Pier],
    stiffness: Array,
    moduli: Array,
    levels: Sequence[MassLevel],
    takedown: Takedown,
) -> Response:
    """The response of the method `piers`. Each storey is solved by itself, from the top down."""
    count, storey_of = len(levels), np.array([pier.level for pier in piers])
    shear, axial = np.zeros((2, len(piers), FREEDOMS * count))
    gravity = np.zeros((SECTIONS, len(piers), LOAD_KINDS))
    half_heights = np.array([pier.tier.free_height / 2 for pier in piers])
    for number in reversed(range(count)):
        rows = np.flatnonzero(storey_of == number)
        own, loads = [piers[row] for row in rows.tolist()], levels[number].loads
        require_stable(own, building.storeys[number].name)
        arms = arms_of(own)
        if loads.is_rigid:
            shares = [diaphragm_shears(arms, stiffness[rows], level.centre) for level in levels[number:]]
            shear[rows, FREEDOMS * number :] = np.hstack(shares)
        else:
            above = [(piers[row], shear[row]) for row in np.flatnonzero(storey_of == number + 1).tolist()]
            shear[rows] = _tributary_shears(building, own, stiffness[rows], levels, above)
        # What the piers' end moments do not take of the overturning moment becomes axial force.
        bending = arms[:, :TURN].T @ (half_heights[rows, None] * shear[rows])
        axial[rows] = _overturning(own, moduli[rows], _storey_moments(levels, number) - bending)
        numbers = {pier: row for row, pier in enumerate(loads.walls.piers)}
        gravity[:, rows] = np.stack([loads.at_foot, loads.at_top])[:, [numbers[pier] for pier in own]]
    moment, drift = half_heights[:, None] * shear, shear / stiffness[:, None]
    return Response(
        piers=piers,
        how=_RIGID if all(level.loads.is_rigid for level in levels) else _FLEXIBLE,
        gravity=_axial_only(gravity),
        lateral=Forces(
            axial=np.stack([axial, axial]), shear=np.stack([shear, shear]), moment=np.stack([moment, -moment])
        ),
        drift=drift,
        flexibility=shear.T @ drift,
        reaction=takedown.reaction,
    )


def _axial_only(axial: Array) -> Forces:
    return Forces(axial=axial, shear=np.zeros_like(axial), moment=np.zeros_like(axial))


def _storey_moments(levels: Sequence[MassLevel], number: int) -> Array:
    """The overturning moments of the unit loads at a storey's foot: a row for forces in x, and one for y."""
    heights = [(level.top - levels[number].foot) * (other >= number) for other, level in enumerate(levels)]
    return np.kron(heights, np.eye(len(AXES), FREEDOMS)).astype(float)


def _overturning(piers: Sequence[Pier], moduli: Array, moments: Array) -> Array:
    """The axial forces that balance the moments, with the storey's section staying plane."""
    rigidity = moduli * [pier.area for pier in piers]
    centres = np.array([pier.centre for pier in piers])
    offsets = centres - rigidity @ centres / rigidity.sum()
    weighted = rigidity[:, None] * offsets
    tilts, *_ = np.linalg.lstsq(offsets.T @ weighted, moments)
    forces: Array = weighted @ tilts
    return forces


def _tributary_shears(
    building: Building,
    piers: Sequence[Pier],
    stiffness: Array,
    levels: Sequence[MassLevel],
    above: Sequence[tuple[Pier, Array]],
) -> Array:
    """The shears of a storey's piers under a floor that is no diaphragm, given those of the piers above.

    Each mass, and each pier above, pushes the nearest line that runs its way. A line's piers move together.
    """
    number, load_count = piers[0].level, FREEDOMS * len(levels)
    level, shear = levels[number], np.zeros((len(piers), load_count))
    for axis, direction in enumerate(DIRECTIONS):
        rows = np.array([row for row, pier in enumerate(piers) if pier.direction == direction])
        walls = TributaryLines([piers[row] for row in rows], building.frame)
        on_lines = np.zeros((len(walls.lines), load_count))
        hits = walls.nearest(level.loads.masses.points)
        mass_shares = hits.shares * level.weights[hits.points] / level.weight
        np.add.at(on_lines[:, FREEDOMS * number + axis], hits.lines, mass_shares)
        if above:
            hits = walls.nearest(np.array([pier.centre for pier, _ in above]))
            pushes = np.array([forces * pier.heading[axis] for pier, forces in above])
            np.add.at(on_lines, hits.lines, hits.shares[:, None] * pushes[hits.points])
        for force, line in zip(on_lines, walls.lines, strict=True):
            own, heading = rows[walls.numbers[line]], walls.heading_of(line)
            shear[own] = np.outer(stiffness[own] / stiffness[own].sum() / heading[axis], force)
    return shear


def equivalent_wall_response(
    building: Building, walls: Sequence[Pier], piers: Sequence[Pier], stiffness: Array, takedown: Takedown
) -> Response:
    """The response of the method `equivalent-wall`, in which nothing turns or overturns.

    Each wall takes its direction's whole storey shear, and the gravity load of its piers.
    """
    count = len(takedown.storeys)
    for number, storey in enumerate(building.storeys):
        if sum(wall.level == number for wall in walls) < len(DIRECTIONS):
            raise UndeterminedError(UNSTABLE(storey=storey.name))
    shear = np.array([np.kron(np.arange(count) >= wall.level, (*wall.heading, 0.0)) for wall in walls])
    gravity, counted = np.zeros((SECTIONS, len(walls), LOAD_KINDS)), set(piers)
    for row, wall in enumerate(walls):
        loads = takedown.storeys[wall.level]
        shares = np.array([np.dot(pier.heading, wall.heading) ** 2 * (pier in counted) for pier in loads.walls.piers])
        gravity[:, row] = shares @ loads.at_foot
    nothing, drift = np.zeros((SECTIONS, *shear.shape)), shear / stiffness[:, None]
    return Response(
        piers=walls,
        how="the whole storey shear",
        gravity=_axial_only(gravity),
        lateral=Forces(axial=nothing, shear=np.stack([shear, shear]), moment=nothing),
        drift=drift,
        flexibility=shear.T @ drift,
        reaction=takedown.reaction,
    )
