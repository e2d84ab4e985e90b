"""Finishes a wall line: its elevation, openings, lintels, bond beams and tie-columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.model.elements import Void
from ifc_checker.plan import ties
from ifc_checker.plan.chains import Chain, beams_in, columns_in
from ifc_checker.plan.geometry import GAP, Index, filled, grow
from ifc_checker.plan.junctions import Kink
from ifc_checker.plan.members import Member
from ifc_checker.plan.openings import InPlane, read_elevation
from ifc_checker.plan.parts import Crossing, Line, Opening


class Surroundings(NamedTuple):
    """The members and loose doors and windows at the height of one storey."""

    slabs: Index[Member]
    beams: Index[Member]
    columns: Index[Member]
    fillings: Index[Void]


def finish(number: int, chain: Chain, crossings: Sequence[Crossing], around: Surroundings) -> tuple[Line, Counter[str]]:
    axis, stretch = chain.axis, (chain.start, chain.end)
    main = max(chain.placed, key=lambda part: part.piece.elevation.area)
    thickness, floor = main.thickness, min(part.piece.floor for part in chain.placed)
    ceiling = max(part.piece.ceiling for part in chain.placed)
    wall_top = max(part.piece.eaves for part in chain.placed)
    core = axis.strip(*stretch, -thickness / 2, thickness / 2)

    beams = [one for one in beams_in(axis, stretch, thickness, around.beams) if one.member.top > floor + 0.3]
    columns = columns_in(axis, stretch, thickness, around.columns)
    touching = around.slabs.near(core)
    masonry, openings, notes = read_elevation(chain, crossings, InPlane(beams, columns, touching), around.fillings)

    margin = grow(core, GAP)
    slabs = [
        slab
        for slab in touching
        if slab.top > max(floor + 1.5, wall_top - 0.6)
        and slab.bottom < max(wall_top + 0.7, ceiling)
        and slab.shape.intersection(margin).length > 0.8 * (chain.end - chain.start)
    ]
    underside = min((slab.bottom for slab in slabs), default=wall_top)
    bonds = ties.bond_beams(beams, stretch, (wall_top, underside), thickness, openings, slabs)
    posts = ties.tie_columns(columns, floor, min(wall_top, underside), main.piece.run.material.type == "adobe")
    openings = [
        replace(
            opening,
            lintel=ties.lintel_over(opening, beams, bonds),
            jambs_tied=all(ties.is_tied_at(jamb, posts) for jamb in opening.stretch),
        )
        for opening in openings
    ]
    if slabs:
        clear_height = underside - floor
    else:
        pieces = [part.piece for part in chain.placed]
        # A sloping top counts at its mean height.
        tops = [piece.bounds[1] + filled(piece.elevation).area / piece.length for piece in pieces]
        clear_height = max(wall_top, *tops, *(bond.top for bond in bonds)) - floor
    line = Line(
        number, axis, chain.start, chain.end, tuple(chain.placed), tuple(crossings), floor, wall_top, clear_height,
        masonry, tuple(openings), tuple(beams), tuple(posts), tuple(bonds), tuple(slabs),
    )  # fmt: skip
    return line, notes


def join_openings_at_bends(lines: list[Line], kinks: Sequence[Kink]) -> list[Line]:
    """Give an opening that goes on round a bend, as in a curved wall, its whole width."""

    def at_end(end: tuple[int, int]) -> Opening | None:
        line, side = lines[end[0]], end[1]
        tip = (line.start, line.end)[side]
        return next((one for one in line.openings if abs(one.stretch[side] - tip) < 2 * GAP), None)

    groups: dict[Opening, list[Opening]] = {}
    for kink in kinks:
        if (one := at_end(kink.first)) and (other := at_end(kink.second)):
            group = list(dict.fromkeys(groups.get(one, [one]) + groups.get(other, [other])))
            groups.update(dict.fromkeys(group, group))

    def whole(opening: Opening) -> Opening:
        return replace(opening, width=sum(part.width for part in groups[opening])) if opening in groups else opening

    return [replace(line, openings=tuple(map(whole, line.openings))) for line in lines] if groups else lines
