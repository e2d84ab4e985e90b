"""Puts the plan of a building into the plain terms that the cross-check takes."""

from collections.abc import Iterable, Iterator, Sequence

from ifc_checker.analysis.floors import Cover
from ifc_checker.analysis.piers import Pier
from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.crosscheck.claims import Block, BuildingClaim, SlabClaim, StoreyClaim, WallClaim
from ifc_checker.geometry.intervals import Interval, length_of, lies_mostly_in, middle_of, uncovered
from ifc_checker.geometry.shapes import box, union
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.model.elements import Element, Level
from ifc_checker.model.glossary import hints_at
from ifc_checker.model.names import short_name
from ifc_checker.model.sizes import DEEPEST_BAND
from ifc_checker.plan.result import Building, InWall, Line, Piece, Placed, Role, Storey

_FLOOR_FINISHES: Metres = 0.15
"""Exporters cut the floor's finishes out of a wall's foot, so it is only claimed to be solid from this height."""

_DEEPEST_BUILD_UP: Metres = 0.3
"""A wall that begins up to this far above its floor is drawn from the top of the finishes."""


def claim_of(
    building: Building, piers: Sequence[Sequence[Pier]], covers: Sequence[Cover], levels: Iterable[Level]
) -> BuildingClaim:
    storeys = zip(building.storeys, piers, covers, strict=True)
    return BuildingClaim(
        ground=_lowest_ground(building, levels),
        storeys=tuple(_storey(building, storey, own, cover) for storey, own, cover in storeys),
    )


def _lowest_ground(building: Building, levels: Iterable[Level]) -> float:
    """The ground, or an empty storey of the file below the building that is named as the ground floor."""
    homes = {run.wall.level.building for run in building.structure.runs if run.wall.level}
    named = [level.placed_at for level in levels if level.building in homes and hints_at("ground", level.name)]
    is_named_itself = any(hints_at("ground", storey.name) for storey in building.storeys)
    return min([building.ground_level, *([] if is_named_itself else named)])


def _storey(building: Building, storey: Storey, piers: Sequence[Pier], cover: Cover) -> StoreyClaim:
    by_line: dict[Line, list[Pier]] = {}
    for pier in piers:
        by_line.setdefault(pier.line, []).append(pier)
    names = {line: line.main.title(label) for line, label in building.line_names(storey).items()}
    slabs = (slab for slab in cover.slabs if not slab.is_floor_finish)
    return StoreyClaim(
        floor=storey.elevation,
        top=storey.top,
        outline=storey.outline,
        walls=tuple(_wall(line, name, by_line.get(line, [])) for line, name in names.items()),
        beams=tuple(_beam(line, beam) for line in storey.lines for beam in _ties_of(line)),
        slabs=tuple(
            SlabClaim(
                key=slab,
                element=slab.element,
                shape=slab.net_shape,
                thickness=slab.thickness,
                bottom=slab.bottom,
                is_heavy=slab.material.kind == "concrete",
                is_measured=slab.may_be_concrete,
            )
            for slab in slabs
        ),
        unmodelled=union(gap.shape for gap in cover.gaps),
        gables=tuple(
            _standing_high(piece, role)
            for piece, role in (storey.roles | storey.on_top).items()
            if role.hangs or (piece in storey.on_top and _starts_on_the_storey(piece, role))
        ),
    )


def _wall(line: Line, name: Text, piers: Sequence[Pier]) -> WallClaim:
    whole = Block(
        key=line,
        name=name,
        axis=line.axis.shifted(line.main.offset),
        start=line.start,
        end=line.end,
        thickness=line.thickness,
        bottom=line.floor,
        top=line.wall_top,
        elements=_walls_of(line.placed),
    )
    # A junction's block may have been drawn with either wall, or with neither.
    blocks = [(crossing.before - GAP, crossing.after + GAP) for crossing in line.crossings]
    return WallClaim(
        whole=whole,
        piers=tuple(_pier(pier, name, clear) for pier in piers for clear in uncovered(pier.stretch.interval, blocks)),
        openings=union(box(one.start, one.sill, one.end, one.head) for one in line.openings),
    )


def _pier(pier: Pier, name: Text, stretch: Interval) -> Block:
    """A stretch of a pier, from over the floor's finishes to its bond beam, or to where one may lie unmodelled."""
    line, placed = pier.line, pier.line.pieces_on(*stretch)
    high = [part.piece for part in placed if part.reaches_up] or [pier.part.piece]
    beams = [beam.bottom for beam in line.bond_beams if beam.start < middle_of(stretch) < beam.end]
    eaves = min(piece.eaves for piece in _top_lifts(placed) or high)
    is_under_its_beam = beams and min(beams) < eaves + DEEPEST_BAND
    return Block(
        key=pier.stretch,
        name=name,
        axis=line.axis.shifted(pier.part.offset),
        start=stretch[0],
        end=stretch[1],
        thickness=pier.thickness,
        bottom=max(map(_foot, high)),
        top=min(beams) - GAP if is_under_its_beam else eaves - DEEPEST_BAND,
        elements=_walls_of(placed),
        finishes=length_of(pier.part.piece.faces) - pier.thickness,
    )


def _top_lifts(placed: Sequence[Placed]) -> list[Piece]:
    """The pieces that rise to the ceiling and have no other on them."""
    high = [part for part in placed if part.reaches_up]

    def stands_on(upper: Placed, lower: Placed) -> bool:
        return upper.piece.bottom > lower.piece.top - GAP and lies_mostly_in(lower.stretch, upper.stretch)

    return [part.piece for part in high if not any(stands_on(other, part) for other in high if other is not part)]


def _foot(piece: Piece) -> float:
    return min(max(piece.bottom, piece.floor + _FLOOR_FINISHES), piece.floor + _DEEPEST_BUILD_UP)


def _walls_of(placed: Iterable[Placed]) -> tuple[Element, ...]:
    return tuple({id(part.wall): part.wall for part in placed}.values())


def _ties_of(line: Line) -> Iterator[InWall]:
    """The beams of a line that serve as its lintels and bond beams. A steel section is never solid."""
    ties = {opening.lintel.member for opening in line.openings if opening.lintel}
    ties |= {member for bond in line.bond_beams for member in bond.members}
    return (beam for beam in line.beams if beam.member in ties and beam.member.material.type != "steel")


def _beam(line: Line, beam: InWall) -> Block:
    element = beam.member.element
    return Block(
        key=beam.member,
        name=Text("beam '{name}'", "kiriş '{name}'")(name=short_name(element)),
        axis=line.axis.shifted(middle_of(beam.across)),
        start=beam.start,
        end=beam.end,
        thickness=beam.width,
        bottom=beam.member.bottom,
        top=beam.member.top,
        elements=(element,),
    )


def _starts_on_the_storey(piece: Piece, role: Role) -> bool:
    return (role.is_gable or role.is_knee_wall) and piece.bottom < piece.run.bottom + GAP


def _standing_high(piece: Piece, role: Role) -> Block:
    kind = Text("gable", "kalkan duvarı") if role.is_gable else Text("wall", "duvar")
    name = Text("{kind} '{name}'", "{kind} '{name}'")(kind=kind, name=short_name(piece.wall))
    return Block(piece, name, piece.axis, *piece.stretch, piece.thickness, *piece.heights, elements=(piece.wall,))
