"""Solves the shell model, and integrates its stresses over the piers' sections."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from ifc_checker.analysis import bars
from ifc_checker.analysis.formula import GRAVITY
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import Forces, Level, Response, WallStresses
from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.shell.loads import GRAVITY_LOADS, Loads, loads_of
from ifc_checker.analysis.shell.panels import Panel, panels_of
from ifc_checker.analysis.shell.ties import Ties, ties_of
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Array, Indices
from ifc_checker.plan.result import Storey

MOST_ELEMENTS = 60_000
_MODES = 3
_LOOSE_MOVE = 0.05
"""In m, under the building's own weight or 1 kN. Sound masonry moves a hundredth of that."""

_MESHING = Text("Meshing {building}...", "{building}: ağ oluşturuluyor...")
_SOLVING = Text("Solving {elements} elements...", "{elements} eleman çözülüyor...")
_TOO_MANY = Text(
    "The shell model of {building} would have {count} elements; the limit is {limit}. Raise analysis.mesh_size.",
    "{building} kabuk modeli {count} eleman içeriyor; sınır {limit}. analysis.mesh_size değerini büyütün.",
)
_LOOSE = Text(
    "The shell model is unstable in '{storey}' at {wall}, near ({x:.2f}, {y:.2f}): no wall under or beside it holds "
    "it. Support it, or use the method piers.",
    "Kabuk modeli '{storey}' katında, ({x:.2f}, {y:.2f}) yakınında kararsız: {wall} altındaki veya yanındaki hiçbir "
    "duvara oturmuyor. Duvarı mesnetlendirin veya piers yöntemini kullanın.",
)


def shell_response(task: Task, cracked_share: float) -> Response:
    for number, storey in enumerate(task.building.storeys):
        bars.require_stable([pier for pier in task.counted if pier.level == number], storey.name)
    task.progress(_MESHING(building=task.building.name))
    panels = list(panels_of(task, cracked_share))
    if (count := sum(int(panel.solid.sum()) for panel in panels)) > MOST_ELEMENTS:
        raise UndeterminedError(_TOO_MANY(building=task.building.name, count=count, limit=MOST_ELEMENTS))
    elements = Elements(panels)
    loads, ties = loads_of(task, elements), ties_of(task, elements)
    task.progress(_SOLVING(elements=count))
    stiffness = sparse.block_diag([elements.stiffness(), sparse.csr_array((3 * len(task.levels),) * 2)], format="csr")
    moves = _solve(sparse.csr_array(stiffness), ties, loads.on_unknowns)
    _require_no_loose_wall(task, elements, moves)

    numbers = {panel.line: number for number, panel in enumerate(panels)}
    found = [_section_forces(elements, numbers[pier.line], pier, moves, loads) for pier in task.counted]
    forces = np.array(found).transpose(2, 1, 0, 3)
    drift = np.array([_drift(elements, numbers[pier.line], pier, moves) for pier in task.counted])
    flexibility = (loads.on_unknowns.T @ moves)[GRAVITY_LOADS:, GRAVITY_LOADS:]
    reactions = (stiffness @ moves[:, :GRAVITY_LOADS] - loads.on_unknowns[:, :GRAVITY_LOADS])[ties.on_ground]
    return Response(
        task.counted,
        "the integral of the shear stress over the pier's section in the shell model",
        Forces(*forces[..., :GRAVITY_LOADS]),
        Forces(*forces[..., GRAVITY_LOADS:]),
        drift[:, GRAVITY_LOADS:],
        flexibility,
        reactions.sum(0) + task.takedown.beside_walls,
        _periods(task.levels, flexibility),
        partial(_wall_stresses, task.building.storeys, elements, moves),
    )


def _solve(stiffness: sparse.csr_array, ties: Ties, loads: Array) -> Array:
    reduced = ties.matrix.T @ stiffness @ ties.matrix
    # A trace of stiffness lets a loose part show where it is, instead of making the matrix singular.
    reduced = sparse.csc_matrix(reduced + sparse.diags_array(1e-13 * reduced.diagonal() + 1e-9))
    factors = splu(reduced, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    moves: Array = ties.matrix @ factors.solve(ties.matrix.T @ loads)
    return moves


def _require_no_loose_wall(task: Task, elements: Elements, moves: Array) -> None:
    largest = np.nan_to_num(np.abs(moves), nan=np.inf).max(1)[elements.unknowns].max(1)
    if largest.max() > _LOOSE_MOVE:
        # What stands on a loose wall moves with it, so the lowest one is the cause.
        worst = int(np.flatnonzero(largest >= largest.max() / 2)[0])
        panel = next(one for one, own in zip(elements.panels, elements.in_panel, strict=True) if worst <= own[-1])
        x, y = panel.line.axis.point(float(elements.boxes[worst, 0]))
        wall = panel.line.main.title(panel.piers[0].name.partition(".")[0])
        raise UndeterminedError(_LOOSE(storey=task.building.storeys[panel.level].name, wall=wall, x=x, y=y))


def _section_forces(elements: Elements, panel: int, pier: Pier, moves: Array, loads: Loads) -> Array:
    """Over (section, force, load). Nodal forces are used, which balance the loads exactly."""
    _, start, end = pier.stretches[0]
    own = elements.in_panel[panel]
    middles = elements.boxes[own][:, ::2].mean(1)
    own = own[(start < middles) & (middles < end)]
    sections = []
    for edge, height, sign in zip((1, 3), elements.panels[panel].clear_zone(pier), (1, -1), strict=True):
        beside = own[np.abs(elements.boxes[own, edge] - height) < 1e-6]
        pushes, lifts = np.split(elements.matrices[beside] @ moves[elements.unknowns[beside]], 2, axis=1)
        lifts[..., 0] += loads.self_weight[beside]
        nodes = elements.nodes[beside]
        on_cut = np.abs(elements.height[nodes] - height) < 1e-6
        arms = elements.along[nodes][on_cut] - (start + end) / 2
        sections.append(sign * np.array([lifts[on_cut].sum(0), -pushes[on_cut].sum(0), arms @ lifts[on_cut]]))
    return np.array(sections)


def _drift(elements: Elements, panel: int, pier: Pier, moves: Array) -> Array:
    nodes = elements.column_of_nodes(panel, sum(pier.stretches[0][1:]) / 2)
    drift: Array = moves[nodes[elements.height[nodes].argmax()]] - moves[nodes[elements.height[nodes].argmin()]]
    return drift


def _periods(levels: Sequence[Level], flexibility: Array) -> tuple[float, ...]:
    """With each storey's mass at its top."""
    inertias = (level.weights @ ((level.loads.masses.points - level.centre) ** 2).sum(1) for level in levels)
    weights = [(level.weight, level.weight, inertia) for level, inertia in zip(levels, inertias, strict=True)]
    roots = np.sqrt(np.ravel(weights) / GRAVITY)
    squares = np.linalg.eigvalsh(roots[:, None] * flexibility * roots)[::-1][:_MODES]
    return tuple(math.tau * math.sqrt(square) for square in squares.tolist() if square > 1e-12)


def _wall_stresses(
    storeys: Sequence[Storey], elements: Elements, moves: Array, shares: Sequence[float], cases: Array
) -> list[WallStresses]:
    compression, shear = elements.stresses(moves)
    weight, earthquake = compression[:, :GRAVITY_LOADS] @ shares, np.abs(shear[:, GRAVITY_LOADS:] @ cases).max(1)

    def of_panel(panel: Panel, own: Indices) -> WallStresses:
        cells, storey = elements.boxes[own] + (0, panel.lift, 0, panel.lift), storeys[panel.level]
        # An attic's walls are meshed to its mean height; only what is masonry is shown.
        centres = (cells[:, :2] + cells[:, 2:]) / 2
        shown = (centres[:, 1] < storey.top + panel.lift) | shapely.contains_xy(panel.line.elevation, centres)
        return WallStresses(panel.line, cells[shown], weight[own[shown]], earthquake[own[shown]])

    return [of_panel(panel, own) for panel, own in zip(elements.panels, elements.in_panel, strict=True)]
