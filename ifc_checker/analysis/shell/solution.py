"""Solves the shell model, and integrates its stresses over the piers' sections."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from ifc_checker.analysis import bars
from ifc_checker.analysis.layout import DEAD, FREEDOMS, LOAD_KINDS
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.quantities import GRAVITY
from ifc_checker.analysis.response import Forces, MassLevel, Response, WallStresses
from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.shell.loads import ShellLoads, loads_of
from ifc_checker.analysis.shell.panels import Panel, panels_of
from ifc_checker.analysis.shell.ties import Constraints, constraints_of
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, KilonewtonsPerMetre, Metres, Share, SquareSeconds
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.intervals import middle_of
from ifc_checker.geometry.tolerances import NOISE
from ifc_checker.model.elements import Array, Indices
from ifc_checker.plan.result import Storey

MOST_ELEMENTS: Count = 60_000
"""A larger model is refused, to bound the time and memory that the solver takes."""
_MODES: Count = 3
"""This many periods are reported, as a floor has three ways to move."""
_LOOSE_MOVE: Metres = 0.05
"""A wall that moves more under its weight or 1 kN is held by nothing. Sound masonry moves a hundredth of that."""
_TRACE_OF_STIFFNESS: Share = 1e-13
"""Each unknown gets a spring of this share of its stiffness. A loose part then moves far, and shows where it is."""
_LEAST_SPRING: KilonewtonsPerMetre = 1e-9
"""The spring is this much stiffer, so that an unknown with no stiffness at all does not make the matrix singular."""
_NO_MODE: SquareSeconds = 1e-12
"""A smaller eigenvalue is a rounding error. It belongs to the turning of a floor that is no diaphragm."""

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
    """The response of the method `shell`. All loads are solved with one factorisation."""
    for number, storey in enumerate(task.building.storeys):
        bars.require_stable([pier for pier in task.counted if pier.level == number], storey.name)
    task.progress(_MESHING(building=task.building.name))
    panels = list(panels_of(task, cracked_share))
    if (count := sum(int(panel.solid.sum()) for panel in panels)) > MOST_ELEMENTS:
        raise UndeterminedError(_TOO_MANY(building=task.building.name, count=count, limit=MOST_ELEMENTS))
    elements = Elements(panels)
    loads, constraints = loads_of(task, elements), constraints_of(task, elements)
    task.progress(_SOLVING(elements=count))
    # The diaphragms' unknowns get their stiffness only through the nodes that are tied to them.
    diaphragms = sparse.csr_array((FREEDOMS * len(task.levels),) * 2)
    stiffness = sparse.block_diag([elements.stiffness(), diaphragms], format="csr")
    moves = _solve(sparse.csr_array(stiffness), constraints, loads.on_unknowns)
    _require_no_loose_wall(task, elements, moves)

    numbers = {panel.line: number for number, panel in enumerate(panels)}
    by_pier = [_section_forces(elements, numbers[pier.line], pier, moves, loads) for pier in task.counted]
    axial, shear, moment = np.array(by_pier).transpose(2, 1, 0, 3)
    forces = Forces(axial=axial, shear=shear, moment=moment)
    drift = np.array([_drift(elements, numbers[pier.line], pier, moves) for pier in task.counted])
    flexibility = (loads.on_unknowns.T @ moves)[LOAD_KINDS:, LOAD_KINDS:]
    reactions = (stiffness @ moves[:, :LOAD_KINDS] - loads.on_unknowns[:, :LOAD_KINDS])[constraints.on_ground]
    return Response(
        piers=task.counted,
        how="the integral of the shear stress over the pier's section in the shell model",
        gravity=forces.each(lambda force: force[..., :LOAD_KINDS]),
        lateral=forces.each(lambda force: force[..., LOAD_KINDS:]),
        drift=drift[:, LOAD_KINDS:],
        flexibility=flexibility,
        reaction=reactions.sum(0) + task.takedown.beside_walls,
        periods=_periods(task.levels, flexibility),
        stresses=partial(_wall_stresses, task.building.storeys, elements, moves),
    )


def _solve(stiffness: sparse.csr_array, constraints: Constraints, loads: Array) -> Array:
    """The movements of all unknowns, with a column for each load."""
    reduced = constraints.matrix.T @ stiffness @ constraints.matrix
    reduced = sparse.csc_matrix(reduced + sparse.diags_array(_TRACE_OF_STIFFNESS * reduced.diagonal() + _LEAST_SPRING))
    factors = splu(reduced, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    moves: Array = constraints.matrix @ factors.solve(constraints.matrix.T @ loads)
    return moves


def _require_no_loose_wall(task: Task, elements: Elements, moves: Array) -> None:
    largest = np.nan_to_num(np.abs(moves), nan=np.inf).max(1)[elements.unknowns].max(1)
    if largest.max() > _LOOSE_MOVE:
        # What stands on a loose wall moves with it, so the lowest one is the cause.
        worst = int(np.flatnonzero(largest >= largest.max() / 2)[0])
        panel = next(panel for panel, own in zip(elements.panels, elements.in_panel, strict=True) if worst <= own[-1])
        x, y = panel.line.axis.point(float(elements.starts[worst]))
        storey = task.building.storeys[panel.level]
        wall = panel.line.main.title(task.building.line_names(storey)[panel.line])
        raise UndeterminedError(_LOOSE(storey=storey.name, wall=wall, x=x, y=y))


def _section_forces(elements: Elements, panel: int, pier: Pier, moves: Array, loads: ShellLoads) -> Array:
    """A pier's axial force, shear and moment at both ends of its clear zone, over (section, force, load).

    They are summed from the nodal forces of the elements beside each cut, which balance the loads exactly.
    """
    start, end = pier.stretch.interval
    own = elements.in_panel[panel]
    middles = (elements.starts[own] + elements.ends[own]) / 2
    own = own[(start < middles) & (middles < end)]
    sections = []
    foot, top = elements.panels[panel].clear_zone(pier)
    for height, edges, sign in ((foot, elements.bottoms, 1), (top, elements.tops, -1)):
        beside = own[np.abs(edges[own] - height) < NOISE]
        pushes, lifts = np.split(elements.matrices[beside] @ moves[elements.unknowns[beside]], 2, axis=1)
        lifts[..., DEAD] += loads.self_weight[beside]
        nodes = elements.nodes[beside]
        on_cut = np.abs(elements.height[nodes] - height) < NOISE
        arms = elements.along[nodes][on_cut] - (start + end) / 2
        sections.append(sign * np.array([lifts[on_cut].sum(0), -pushes[on_cut].sum(0), arms @ lifts[on_cut]]))
    return np.array(sections)


def _drift(elements: Elements, panel: int, pier: Pier, moves: Array) -> Array:
    """How far the top of a pier's middle moves along the wall against its foot, under each load."""
    nodes = elements.column_of_nodes(panel, middle_of(pier.stretch.interval))
    drift: Array = moves[nodes[elements.height[nodes].argmax()]] - moves[nodes[elements.height[nodes].argmin()]]
    return drift


def _periods(levels: Sequence[MassLevel], flexibility: Array) -> tuple[float, ...]:
    """The longest periods of vibration, with each storey's mass at its top."""
    inertias = (level.weights @ ((level.loads.masses.points - level.centre) ** 2).sum(1) for level in levels)
    weights = [(level.weight, level.weight, inertia) for level, inertia in zip(levels, inertias, strict=True)]
    roots = np.sqrt(np.ravel(weights) / GRAVITY)
    squares = np.linalg.eigvalsh(roots[:, None] * flexibility * roots)[::-1][:_MODES]
    return tuple(math.tau * math.sqrt(square) for square in squares.tolist() if square > _NO_MODE)


def _wall_stresses(
    storeys: Sequence[Storey], elements: Elements, moves: Array, shares: Sequence[float], cases: Array
) -> list[WallStresses]:
    """Each panel's compression under those shares of the gravity loads, and its largest shear in the lateral cases."""
    compression, shear = elements.stresses(moves)
    weight, earthquake = compression[:, :LOAD_KINDS] @ shares, np.abs(shear[:, LOAD_KINDS:] @ cases).max(1)

    def of_panel(panel: Panel, own: Indices) -> WallStresses:
        cells, storey = elements.boxes[own] + (0, panel.lift, 0, panel.lift), storeys[panel.level]
        # An attic's walls are meshed to its mean height; only what is masonry is shown.
        starts, bottoms, ends, tops = cells.T
        along, up = (starts + ends) / 2, (bottoms + tops) / 2
        shown = (up < storey.top + panel.lift) | shapely.contains_xy(panel.line.elevation, along, up)
        return WallStresses(
            line=panel.line, cells=cells[shown], compression=weight[own[shown]], shear=earthquake[own[shown]]
        )

    return [of_panel(panel, own) for panel, own in zip(elements.panels, elements.in_panel, strict=True)]
