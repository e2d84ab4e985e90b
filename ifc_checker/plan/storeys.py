"""Builds the plan of one storey."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ifc_checker.model.elements import Void
from ifc_checker.model.project import Walls
from ifc_checker.plan import roles
from ifc_checker.plan.chains import Chain, Chainer
from ifc_checker.plan.geometry import Index, Shape, overlap, union
from ifc_checker.plan.graph import WallGraph, spans_of, wall_graph
from ifc_checker.plan.grouping import Structure
from ifc_checker.plan.junctions import join
from ifc_checker.plan.levels import Floor
from ifc_checker.plan.lines import Surroundings, finish, join_openings_at_bends
from ifc_checker.plan.members import Member, indexed
from ifc_checker.plan.outline import corner_nodes, outline_of
from ifc_checker.plan.parts import Line, Span
from ifc_checker.plan.pieces import Piece
from ifc_checker.plan.roles import Judge, Role
from ifc_checker.plan.yards import yard_walls


@dataclass(frozen=True, eq=False)
class Storey:
    name: str
    elevation: float
    height: float
    is_basement: bool
    is_pitched: bool
    lines: tuple[Line, ...]
    graph: WallGraph
    outline: Shape
    is_enclosed: bool
    roles: dict[Piece, Role]
    """Of every piece of wall in the storey, bearing or not."""
    floor_slabs: tuple[Member, ...]
    columns: tuple[Member, ...]
    notes: Counter[str]

    @property
    def top(self) -> float:
        return self.elevation + self.height

    @property
    def gross_area(self) -> float:
        return self.outline.area

    @cached_property
    def spans(self) -> list[Span]:
        return spans_of(self.graph)

    @cached_property
    def line_index(self) -> Index[Line]:
        return Index(self.lines, [line.shape for line in self.lines])


class Setting(NamedTuple):
    """What every storey of a building is read with."""

    structure: Structure
    fillings: Sequence[tuple[Void, Shape]]
    walls: Walls
    follow_flags: bool
    angle: float
    ground_level: float


def build_storey(floor: Floor, top: float, is_top: bool, pieces: list[Piece], setting: Setting) -> Storey:
    structure, base = setting.structure, floor.height
    highest = max([top, *(piece.bounds[3] for piece in pieces)])
    overhead = [
        slab for slab in structure.slabs if slab.top > base + 1.5 or (not slab.is_level and slab.top > base + 0.5)
    ]
    slabs = [slab for slab in overhead if slab.is_level and not slab.is_finish and slab.bottom < highest + 0.7]
    beams = [beam for beam in structure.beams if beam.top > base + 0.1 and beam.bottom < highest + 0.15]
    columns = [
        one for one in structure.columns if overlap((one.bottom, one.top), (base, top)) > 0.5 * min(top - base, 2.0)
    ]
    fillings = [entry for entry in setting.fillings if base - 1.5 < entry[0].solids[0].bottom < highest]
    around = Surroundings(
        indexed(slabs),
        indexed(beams),
        indexed(columns),
        Index([void for void, _ in fillings], [shape for _, shape in fillings]),
    )

    judge = Judge(pieces, setting.walls, setting.follow_flags, [*floor.slabs, *overhead], columns)
    role_of = {piece: judge.role(piece) for piece in judge.pieces}
    inferred = [piece for piece, role in role_of.items() if role.name == "bearing" and role is not roles.INCLUDED]
    under = [slab for slab in structure.slabs if slab.top <= base + 1.5]
    role_of |= dict.fromkeys(yard_walls(inferred, overhead, under, judge.stands_free), roles.YARD)
    if not floor.is_pitched and base > setting.ground_level + 1:
        role_of |= dict.fromkeys(filter(judge.is_wing_gable, inferred), roles.GABLE)
    candidates = [piece for piece, role in role_of.items() if role.name == "bearing" and role is not roles.GABLE]
    chainer = Chainer(candidates, judge.leaves, around.beams, around.columns, setting.angle)
    chains = chainer.chains(lambda piece: judge.reaches_up(piece, floor.is_pitched, around.beams))
    chains.sort(key=lambda chain: _reading_order(chain, setting.angle))
    joints = join(chains)
    finished = [finish(number, chain, joints.crossings[number], around) for number, chain in enumerate(chains)]
    lines = join_openings_at_bends([line for line, _ in finished], joints.kinks)

    light = [
        piece.body
        for piece, role in role_of.items()
        if role.name == "partition" and role is not roles.YARD and piece.height > 1.5
    ]
    outline = outline_of(lines, light, union(slab.net_shape for slab in overhead or floor.slabs))
    corners = corner_nodes(outline.shape, joints.nodes, max((line.thickness for line in lines), default=0.0))
    lines = [
        replace(line, crossings=tuple(one._replace(is_corner=one.node in corners) for one in line.crossings))
        for line in lines
    ]
    if is_top:
        rings = [beam.bottom + beam.depth for line in lines for beam in line.bond_beams if beam.bottom < top + 0.11]
        top = max([top, *rings])

    in_lines = {part.piece for line in lines for part in line.placed}
    for piece in pieces:
        if piece not in in_lines:
            role_of[piece] = _role_outside_lines(
                piece, role_of.get(piece), outline.shape, base > setting.ground_level + 1
            )
    return Storey(
        name=floor.name,
        elevation=base,
        height=top - base,
        is_basement=not is_top and (base + top) / 2 <= setting.ground_level + 1e-6,
        is_pitched=floor.is_pitched,
        lines=tuple(lines),
        graph=wall_graph(lines, joints),
        outline=outline.shape,
        is_enclosed=outline.is_closed,
        roles=role_of,
        floor_slabs=floor.slabs,
        columns=tuple(columns),
        notes=sum((notes for _, notes in finished), Counter()),
    )


def _reading_order(chain: Chain, angle: float) -> tuple[float, ...]:
    """The x walls from south to north, then the y walls from west to east."""
    axis = chain.axis
    heading = (math.atan2(axis.uy, axis.ux) - angle + math.pi) % math.tau - math.pi
    across = -axis.offset((0.0, 0.0))
    return round(heading, 2), round(across if heading < 0.8 else -across, 1), -axis.along((0.0, 0.0))


def _role_outside_lines(piece: Piece, role: Role | None, outline: Shape, is_upstairs: bool) -> Role:
    if role is None:
        return roles.COAT
    if role is roles.GABLE:
        return role
    is_low = piece.bounds[3] < piece.storey_high and piece.bounds[1] < piece.floor + 0.45
    is_outside = piece.core.difference(outline).area > 0.5 * piece.core.area
    if role.name != "finish" and role is not roles.EXCLUDED and is_low and is_outside and is_upstairs:
        return roles.GABLE if piece.run.could_bear and piece.is_wedge else roles.PARAPET
    return roles.LOW if role.name == "bearing" else role
