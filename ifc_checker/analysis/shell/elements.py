"""The panels as nine-node plane-stress elements. Each node moves along its wall and upwards."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementQuad2, LinearForm, MeshQuad

from ifc_checker.analysis.layout import FREEDOMS
from ifc_checker.analysis.quantities import KPA_PER_MPA
from ifc_checker.analysis.shell.panels import Panel
from ifc_checker.base.units import Count
from ifc_checker.geometry.tolerances import NOISE
from ifc_checker.model.elements import Array, Indices

_INTEGRATION_ORDER: Count = 4
"""The product of two quadratic shape functions has this degree, so a rectangle's matrix is exact."""
_ALONG, _UP = range(2)
"""The axes of a panel's elevation."""


class Elements:
    """The mesh of all panels, each in its own elevation.

    Unknown n is node n's movement along its wall, and unknown `node_count + n` its rise.
    """

    def __init__(self, panels: Sequence[Panel]) -> None:
        self.panels = panels
        points, cells, boxes, offset = [], [], [], 0
        for panel in panels:
            column, row = np.nonzero(panel.solid)
            corner = offset + column * len(panel.rows) + row
            cells.append(np.stack([corner, corner + len(panel.rows), corner + len(panel.rows) + 1, corner + 1]))
            boxes.append(
                np.column_stack(
                    [panel.columns[column], panel.rows[row], panel.columns[column + 1], panel.rows[row + 1]]
                )
            )
            points.append(np.stack(np.meshgrid(panel.columns, panel.rows, indexing="ij")).reshape(2, -1))
            offset += len(panel.columns) * len(panel.rows)
        used, connectivity = np.unique(np.hstack(cells), return_inverse=True)
        self._mesh = MeshQuad(np.ascontiguousarray(np.hstack(points)[:, used]), connectivity.reshape(4, -1))
        self._basis = Basis(self._mesh, ElementQuad2(), intorder=_INTEGRATION_ORDER)

        self.boxes: Array = np.vstack(boxes)
        """Each element's start, bottom, end and top."""
        self.starts, self.bottoms, self.ends, self.tops = self.boxes.T
        self.nodes: Indices = self._basis.element_dofs.T.astype(np.intp)
        self.along, self.height = np.asarray(self._basis.doflocs, dtype=float)
        self.node_count = len(self.along)
        self.unknowns = np.hstack([self.nodes, self.nodes + self.node_count])
        firsts = accumulate(map(len, boxes), initial=0)
        self.in_panel = [np.arange(first, next_first) for first, next_first in pairwise(firsts)]
        """The numbers of each panel's elements."""
        self._nodes_in_panel = [np.unique(self.nodes[numbers]) for numbers in self.in_panel]
        self.thickness = np.concatenate([panel.thickness[panel.solid] for panel in panels])
        self._elastic = np.concatenate([panel.elastic[panel.solid] for panel in panels])
        self._shear = np.concatenate([panel.shear[panel.solid] for panel in panels])

    def floor_unknowns(self, level: int) -> range:
        """The unknowns of a level's diaphragm, which follow all those of the nodes."""
        first = 2 * self.node_count + FREEDOMS * level
        return range(first, first + FREEDOMS)

    def row_of_nodes(self, panel: int, height: float) -> Indices:
        """A panel's nodes at one height, in order along the wall."""
        nodes = self._nodes_in_panel[panel]
        row = nodes[np.abs(self.height[nodes] - height) < NOISE]
        ordered: Indices = row[np.argsort(self.along[row])]
        return ordered

    def top_nodes(self, panel: int) -> Indices:
        return self.row_of_nodes(panel, self.height[self._nodes_in_panel[panel]].max())

    def column_of_nodes(self, panel: int, position: float) -> Indices:
        """A panel's nodes on the upright cell edge that is nearest to a position."""
        nodes, columns = self._nodes_in_panel[panel], self.panels[panel].columns
        edge = columns[np.abs(columns - position).argmin()]
        on_edge: Indices = nodes[np.abs(self.along[nodes] - edge) < NOISE]
        return on_edge

    def between(self, row: Indices, positions: Array) -> tuple[Indices, Array]:
        """For each position, the two nodes of a row beside it, and their shares."""
        place = np.interp(positions, self.along[row], np.arange(len(row)))
        before = np.minimum(place.astype(np.intp), len(row) - 2)
        return row[np.column_stack([before, before + 1])], np.column_stack([before + 1 - place, place - before])

    @cached_property
    def matrices(self) -> Array:
        """Each element's stiffness. Poisson's ratio is zero, so that E and G are independent, as in the codes."""

        def products(first: int, second: int) -> Array:
            form = BilinearForm(lambda u, v, _: u.grad[first] * v.grad[second])
            local: Array = form.elemental(self._basis).tolocal()
            return local

        along, up, mixed = products(_ALONG, _ALONG), products(_UP, _UP), products(_UP, _ALONG)
        elastic, shear = self._elastic[:, None, None], self._shear[:, None, None]
        coupling = shear * mixed
        return np.block(
            [[elastic * along + shear * up, coupling], [coupling.transpose(0, 2, 1), elastic * up + shear * along]]
        )

    @cached_property
    def node_areas(self) -> Array:
        """Each element's area, shared among its nodes as an even load would be."""
        areas: Array = LinearForm(lambda v, _: v).elemental(self._basis).tolocal()
        return areas

    def stiffness(self) -> sparse.csr_array:
        """The matrix of all unknowns, before any is tied or held."""
        _, per_element = self.unknowns.shape
        rows, columns = (
            np.repeat(self.unknowns, per_element, axis=1).ravel(),
            np.tile(self.unknowns, per_element).ravel(),
        )
        return sparse.csr_array((self.matrices.ravel(), (rows, columns)), shape=(2 * self.node_count,) * 2)

    def stresses(self, moves: Array) -> tuple[Array, Array]:
        """Vertical compression and shear at each element's centre, in MPa, with a column for each load."""
        centre = Basis(self._mesh, ElementQuad2(), quadrature=(np.full((2, 1), 1 / 2), np.ones(1)))
        by_along, by_height = np.array([shape.grad[..., 0] for (shape,) in centre.basis]).transpose(1, 2, 0)
        slides, rises = moves[self.nodes], moves[self.nodes + self.node_count]
        strain = np.einsum("en,enl->el", by_height, rises)
        distortion = np.einsum("en,enl->el", by_height, slides) + np.einsum("en,enl->el", by_along, rises)
        scale = 1 / (KPA_PER_MPA * self.thickness[:, None])
        return -scale * self._elastic[:, None] * strain, scale * self._shear[:, None] * distortion
