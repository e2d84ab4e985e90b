"""Counts once the walls that stand in several files. They are compared run by run, in elevation.

The thinnest core is kept, with the openings of every copy, and with what a thicker copy has round it as its finishes.
Of a copy there stays only what no kept element stands for.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.combining.copies import IN_EXTENT, IN_MATERIAL, IN_THICKNESS, Copies
from ifc_checker.combining.moving import in_world, with_points
from ifc_checker.crosscheck.raw import Drawn, Heap, section_of
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import Axis, extent
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, length_of, overlap
from ifc_checker.geometry.shapes import (
    EMPTY,
    Shape,
    box,
    box_round,
    grow,
    holes_and_doorways,
    polygons,
    rings_of,
    union,
    without_fins,
    without_gaps,
)
from ifc_checker.geometry.tolerances import EXPORT_ERROR, FLUSH, GAP, THINNEST_COAT
from ifc_checker.model.elements import Array, Body, Element, Layer, Mesh, Model, Void
from ifc_checker.model.materials import coat
from ifc_checker.model.sizes import (
    DEEPEST_BAND,
    DEEPEST_BOND_BEAM,
    HEAD_HEIGHT,
    SMALLEST_OPENING,
    WIDEST_CHIMNEY,
)
from ifc_checker.plan.result import Piece
from ifc_checker.plan.walls.runs import runs_of

_THICKEST_LINING: Metres = 0.055
"""A wall that is no thicker is a plaster or a tiling. It is neither the core of a thicker wall nor its copy."""
_LEAST_CORE: Share = 0.4
"""No wall has so much finish that its core is less of its thickness."""
_LEAST_SHARED_FACE: SquareMetres = 0.01
"""Walls that share less of their faces only touch."""


class _Sheet:
    """A straight stretch of a wall with all its layers. A cavity wall has two runs in one sheet."""

    def __init__(self, runs: list[Piece]) -> None:
        self.runs, self.run = runs, max(runs, key=lambda run: run.thickness)
        self.wall, self.axis, self.faces = self.run.wall, self.run.axis, self.run.faces
        self.width = length_of(self.faces)
        self.plan = self.axis.strip(*self.run.stretch, *self.faces)

    @cached_property
    def face(self) -> Shape:
        """Its elevation, with the holes that its body has closed."""
        return union([self.run.elevation, _holes(self.run.elevation)])

    def seen_on(self, other: "_Sheet", shape: Shape) -> Shape:
        """A shape in its own elevation, redrawn in another's."""
        return other.axis.elevation(self.axis, shape)

    def across(self, plan: Shape) -> Interval:
        """How far a parallel wall's plan reaches to its right and left."""
        beside = plan.intersection(self.axis.band(*self.run.stretch, 2 * (self.width + WIDEST_CHIMNEY)))
        return extent(self.axis, plan if beside.is_empty else beside).across

    def core_at(self, other: "_Sheet") -> Piece:
        """The one of its runs that lies where another's core does."""
        return max(self.runs, key=lambda run: run.core.intersection(other.run.core).area)


def walls_once(model: Model, copies: Copies) -> list[Element]:
    by_wall = _sheets(model.walls, copies)
    sheets = [sheet for own in by_wall.values() for sheet in own]
    twins: dict[_Sheet, list[_Sheet]] = {sheet: [] for sheet in sheets}
    for first, second in Index(sheets, [sheet.plan for sheet in sheets]).pairs(0.0):
        if copies.may_be_copies(first.wall, second.wall) and _are_twins(first, second, copies):
            twins[first].append(second)
            twins[second].append(first)

    def rank(sheet: _Sheet) -> tuple[object, ...]:
        run = sheet.run
        # Of walls that cannot bear, the heavier is the safer.
        make = (
            round(((run.thickness if run.could_bear else -run.weight) + EXPORT_ERROR) / FLUSH),
            copies.vagueness(run.material),
        )
        return not run.could_bear, *make, -round((sheet.width + EXPORT_ERROR) / FLUSH), *copies.precedence(run.wall)

    winners = {sheet: [twin for twin in own if rank(twin) < rank(sheet)] for sheet, own in twins.items()}
    members = [one for one in (*model.slabs, *model.beams, *model.columns, *model.footings) if one.bodies]
    drawn = [Drawn(one) for one in (*(own[0].wall for own in by_wall.values()), *members)]
    everything, flags = Heap(drawn), _flags(model.walls, twins, copies)
    giving_way = {id(sheet.wall) for sheet in sheets if winners[sheet]}
    _dispute_lone_walls(twins, model, copies)
    kept: list[Element] = []
    for wall in model.walls:
        own, flagged = by_wall.get(id(wall), []), flags[id(wall)]
        for sheet in own:
            _compare(sheet, twins[sheet], winners[sheet], everything, copies)
        if id(wall) not in giving_way:
            kept.append(_completed(flagged, own, twins, everything, copies))
            continue
        rests = {sheet: _rest(sheet, winners[sheet], everything, giving_way) for sheet in own}
        left = [sheet for sheet in own if not rests[sheet].is_empty]
        for sheet in left:
            kept.append(_completed(_cut_to(flagged, sheet, rests[sheet]), [sheet], twins, everything, copies))
        shared = [(winner.wall, _shared(sheet, winner).area) for sheet in own for winner in winners[sheet]]
        copies.note(wall, shared, has_a_rest=bool(left))
    return kept


def _sheets(walls: Sequence[Element], copies: Copies) -> dict[int, list[_Sheet]]:
    """The sheets of each wall that can be measured, by the wall's identity."""
    groups: dict[int, list[list[Piece]]] = {}
    for run in runs_of(walls, copies.catalogue):
        own = groups.setdefault(id(run.wall), [])
        if beside := [one for one in own if one[0].body.intersection(run.core).area > run.core.area / 2]:
            beside[0].append(run)
        else:
            own.append([run])
    return {wall: list(map(_Sheet, own)) for wall, own in groups.items()}


def _shared(sheet: _Sheet, other: _Sheet) -> Shape:
    return sheet.face.intersection(other.seen_on(sheet, other.face))


def _are_twins(first: _Sheet, second: _Sheet, copies: Copies) -> bool:
    if copies.are_doubles(first.wall, second.wall) and first.plan.hausdorff_distance(second.plan) > GAP:
        # These are two legs of one bent wall.
        return False
    thin, thick = sorted((first, second), key=lambda sheet: sheet.width)
    if not first.axis.is_parallel_to(second.axis) or overlap(thick.faces, thick.across(thin.plan)) < GAP / 2:
        return False
    is_in_the_finishes = (
        not thin.run.could_bear and thick.core_at(thin).core.intersection(thin.plan).area < thin.plan.area / 2
    )
    if thick.width - thin.width > FLUSH and (thin.width < _THICKEST_LINING or is_in_the_finishes):
        return False
    # A concrete beam or column that is drawn with the wall tool is a tie, and no core.
    for tie, host in ((first.run, second.run), (second.run, first.run)):
        is_slight = tie.height < DEEPEST_BOND_BEAM or tie.length < min(WIDEST_CHIMNEY, host.length / 2)
        if is_slight and tie.material.kind == "concrete" != host.material.kind:
            return False
    shared = _shared(first, second)
    is_most_of_one = shared.area > max(min(first.face.area, second.face.area) / 2, _LEAST_SHARED_FACE)
    return is_most_of_one or not without_fins(shared, DEEPEST_BAND).is_empty


def _compare(
    sheet: _Sheet, twins: Sequence[_Sheet], winners: Sequence[_Sheet], everything: Heap, copies: Copies
) -> None:
    """Disputes a sheet that contradicts a wall that is kept for it, or that goes on where its copies end."""
    for winner in winners:
        if how := _difference(winner, sheet, copies):
            copies.dispute(sheet.wall, winner.wall, how)
    rest = without_fins(_rest(sheet, twins, everything, set()), GAP) if twins else EMPTY
    for part in (part for part in polygons(rest) if box_round(part).height > DEEPEST_BAND):
        # Past a cross wall or a floor, it is a wall that only one file has.
        near = (
            one
            for one in everything.near(sheet.plan, sheet.run.heights)
            if all(one.element is not twin.wall for twin in (sheet, *twins))
        )
        across = (one for one in near if not _runs_along(one, sheet))
        met = [(one, plan) for one in across if not (plan := one.plan.intersection(grow(sheet.plan, GAP))).is_empty]
        stops = union(
            box(reach.start, one.bottom, reach.end, one.top)
            for one, plan in met
            for reach in [extent(sheet.axis, plan)]
        )
        for twin in twins:
            seam = part.intersection(grow(twin.seen_on(sheet, twin.face), GAP))
            if seam.difference(grow(stops, DEEPEST_BAND)).area > seam.area / 2:
                copies.dispute(sheet.wall, twin.wall, IN_EXTENT)


def _dispute_lone_walls(twins: dict[_Sheet, list[_Sheet]], model: Model, copies: Copies) -> None:
    """Disputes the masonry that was moved or removed in one of two files that otherwise have the same walls.

    The architect's file, which has more doors and windows, may well have walls that the engineer's lacks.
    """
    masonry = [
        sheet
        for sheet in twins
        if sheet.run.is_heavy and sheet.run.material.kind != "concrete"
        if min(sheet.run.height, sheet.run.length) > HEAD_HEIGHT
    ]
    lone, fillings = [sheet for sheet in masonry if not twins[sheet]], Counter(map(copies.file_of, model.fillings))
    for sheet in (sheet for sheet in lone if not copies.is_settled(sheet.wall, sheet.plan, sheet.run.heights)):
        file, level = (
            copies.file_of(sheet.wall),
            [one for one in masonry if overlap(one.run.heights, sheet.run.heights) > HEAD_HEIGHT],
        )
        own = [one for one in level if copies.file_of(one.wall) == file]
        shared = Counter(other for one in own for other in {copies.file_of(twin.wall) for twin in twins[one]})
        for other in (other for other, count in shared.items() if count > len(own) / 2):
            has_its_own = any(copies.file_of(one.wall) == other and not twins[one] for one in level)
            if fillings[other] > fillings[file] or (has_its_own and fillings[other] == fillings[file]):
                copies.miss(sheet.wall, other)


def _difference(core: _Sheet, copy: _Sheet, copies: Copies) -> Text | None:
    """How a copy contradicts the wall that is kept for it, if it does."""
    kept, other = core.run, copy.core_at(core)
    if kept.could_bear != other.could_bear or (kept.could_bear and copies.differ(kept.material, other.material)):
        return IN_MATERIAL
    if not kept.could_bear:
        return None
    is_thinner = other.thickness - kept.thickness > FLUSH
    states_its_core = copy.width - other.thickness > THINNEST_COAT and other.material.recognised
    if is_thinner and (states_its_core or kept.thickness < _LEAST_CORE * other.thickness):
        return IN_THICKNESS
    if overlap(copy.across(other.core), copy.across(kept.core)) < kept.thickness - GAP / 2:
        return IN_EXTENT
    return None


def _runs_along(drawn: Drawn, sheet: _Sheet) -> bool:
    reach = extent(sheet.axis, drawn.plan)
    return drawn.top - drawn.bottom > HEAD_HEIGHT and reach.width < min(reach.length, WIDEST_CHIMNEY)


def _slack(core: _Sheet, copy: _Sheet) -> float:
    """A copy's finishes wrap round the ends of the core."""
    (right, left), (core_right, core_left) = copy.faces, copy.across(core.run.core)
    return max(core_right - right, left - core_left, 0.0) + FLUSH


def _rest(sheet: _Sheet, winners: Sequence[_Sheet], everything: Heap, giving_way: set[int]) -> Shape:
    """What of a copy's elevation lies neither in the walls that are kept for it, nor in what is kept beside those."""
    if not winners:
        return sheet.run.elevation
    faces = union(winner.seen_on(sheet, union([winner.face, _gaps(winner, winners)])) for winner in winners)
    slack = max(_slack(winner, sheet) for winner in winners)
    near = everything.near(sheet.plan, sheet.run.heights)
    beside = section_of(
        (one for one in near if id(one.element) not in giving_way and not _runs_along(one, sheet)), sheet.axis
    )
    voids = union(cut.outline for cut in sheet.run.cuts)
    rest = sheet.run.elevation.difference(union([faces, _holes(without_gaps(faces, GAP)), beside]))
    return union(
        part for part in polygons(without_fins(rest, FLUSH)) if not without_fins(part.difference(voids), slack).is_empty
    )


def _gaps(sheet: _Sheet, row: Sequence[_Sheet]) -> Shape:
    """The air between a sheet and the next one at its height, in its own elevation."""
    boxes = (box_round(other.seen_on(sheet, other.face)) for other in row)
    level = sorted(one for one in boxes if overlap(one.heights, sheet.run.heights) > HEAD_HEIGHT)
    own = sheet.run
    return union(
        box(first.end, max(first.bottom, second.bottom), second.start, min(first.top, second.top))
        for first, second in pairwise(level)
        if first.end < second.start and min(abs(first.end - own.end), abs(second.start - own.start)) < FLUSH
    )


def _holes(elevation: Shape) -> Shape:
    return union(holes_and_doorways(part, FLUSH) for part in polygons(elevation))


def _completed(
    wall: Element, own: Sequence[_Sheet], twins: dict[_Sheet, list[_Sheet]], everything: Heap, copies: Copies
) -> Element:
    """A kept wall, with the openings and the finishes of its copies, and the clearest name for its material."""
    voids = [void for sheet in own for void in _openings(sheet, twins[sheet], everything, copies)]
    wall = (
        wall._replace(voids=tuple(sorted((*wall.voids, *voids), key=lambda void: void.kind is None))) if voids else wall
    )
    hosts = [
        (sheet, twin)
        for sheet in own
        for twin in twins[sheet]
        if sheet.run.could_bear
        and (
            twin.width - sheet.width > THINNEST_COAT
            or copies.is_clearer(twin.core_at(sheet).material, sheet.run.material)
        )
    ]
    if not hosts:
        return wall
    sheet, host = max(hosts, key=lambda pair: _finish_weight(*pair))
    if len(own) > 1 or len(sheet.runs) > 1:
        # Layers are given for one straight core.
        copies.dispute(host.wall, wall, IN_THICKNESS)
        return wall
    if host.core_at(sheet).thickness - sheet.run.thickness > FLUSH:
        copies.cores.add(wall.global_id)
    name = copies.clearest(
        wall,
        sheet.run.material,
        [(twin.wall, twin.core_at(sheet).material) for _, twin in hosts if twin.run.could_bear],
    )
    return _dressed(wall, sheet, host, name)


def _openings(sheet: _Sheet, twins: Sequence[_Sheet], everything: Heap, copies: Copies) -> Iterator[Void]:
    """The opening elements of its copies; and the holes in and between these, where their file has nothing else."""
    for twin in twins:
        yield from (void for void in twin.wall.voids if void.solids and _is_new(void, sheet))
    for file in {copies.file_of(twin.wall) for twin in twins}:
        row = [twin for twin in twins if copies.file_of(twin.wall) == file]
        solid = without_gaps(union(twin.seen_on(sheet, twin.run.elevation) for twin in row), GAP)
        air = union([_holes(solid), *(twin.seen_on(sheet, _gaps(twin, row)) for twin in row)]).difference(solid)
        near = (one for one in everything.near(sheet.plan, sheet.run.heights) if copies.file_of(one.element) == file)
        air = without_fins(air.difference(section_of(near, sheet.axis)), GAP)
        for hole in polygons(air):
            if hole.intersection(sheet.run.elevation).area > SMALLEST_OPENING / 2:
                right, left = sheet.faces
                yield Void(name="", kind=None, solids=(_extruded(hole, sheet.axis, (right - GAP, left + GAP)),))


def _is_new(void: Void, sheet: _Sheet) -> bool:
    """Whether an opening element lies at a sheet, and is not one that the sheet has already."""
    outline = solids.section(void.solids, sheet.axis)
    known = union(cut.outline for cut in sheet.run.cuts if cut.void.kind or not void.kind)
    is_near = overlap(solids.heights_of(void.solids), sheet.run.heights) > 0
    is_known = not outline.is_empty and grow(known, EXPORT_ERROR).contains(outline)
    return is_near and not is_known and solids.outline_of(void.solids).intersects(sheet.plan)


def _finish_weight(core: _Sheet, host: _Sheet) -> float:
    """What the host weighs besides the core's place in it, in kN/m² of face."""
    run = host.core_at(core)
    whole = sum(one.weight + one.finish_weight for one in host.runs)
    return max(whole - run.weight * min(core.run.thickness / run.thickness, 1.0), core.run.finish_weight)


def _dressed(wall: Element, core: _Sheet, host: _Sheet, name: str) -> Element:
    """The core's wall, widened to the host's faces, with the difference as layers of finish."""
    axis, half = core.axis, core.run.thickness / 2
    right, left = core.across(host.plan)
    right, left = min(right, core.faces[0]), max(left, core.faces[1])

    def widened(points: Array) -> Array:
        along, offsets = axis.local(points).T
        return in_world(axis, np.column_stack([along, np.interp(offsets, core.faces, (right, left))]))

    unit_weight = _finish_weight(core, host) / max(left - right - 2 * half, THINNEST_COAT)
    layers = coat(-half - right, unit_weight), Layer(name, 2 * half, "LoadBearing"), coat(left - half, unit_weight)
    return wall._replace(
        bodies=(Body(tuple(with_points(solid, widened) for solid in wall.solids)),),
        materials=(name,),
        layers=layers,
        layer_direction=(-axis.uy, axis.ux),
        known_widths=(),
    )


def _cut_to(wall: Element, sheet: _Sheet, elevation: Shape) -> Element:
    """A wall of the same make that has only a part of one sheet's elevation."""

    def part_of(body: Body) -> Body:
        across = sheet.faces if len(wall.bodies) == 1 else sheet.across(solids.outline_of(body.solids))
        return body._replace(solids=tuple(_extruded(part, sheet.axis, across) for part in polygons(elevation)))

    return wall._replace(bodies=tuple(map(part_of, wall.bodies)))


def _extruded(elevation: Shape, axis: Axis, across: Interval) -> Mesh:
    """The solid that has one polygon as its elevation."""
    rings = [ring[:-1] for ring in rings_of(elevation.normalize())]
    along, heights = np.concatenate(rings).T
    sides = (in_world(axis, np.column_stack([along, np.full_like(along, offset)])) for offset in across)
    points, count = np.concatenate([np.column_stack([side, heights]) for side in sides]), len(along)
    loops = [list(range(*ends)) for ends in pairwise(np.cumsum([0, *map(len, rings)]).tolist())]
    rim = [[[b, a, a + count, b + count]] for loop in loops for a, b in pairwise(loop + loop[:1])]
    back = [[number + count for number in reversed(loop)] for loop in loops]
    return Mesh(points, [loops, back, *rim], float(heights.min()), float(heights.max()))


def _flags(walls: Sequence[Element], twins: dict[_Sheet, list[_Sheet]], copies: Copies) -> dict[int, Element]:
    """Each wall by its identity, with the LoadBearing that all its copies give it. What stays open is tried both ways.

    A file that marks no wall as bearing, not even those that another file marks so, has said nothing by its flags.
    """
    others: dict[int, list[Element]] = {}
    for sheet, own in twins.items():
        others.setdefault(id(sheet.wall), []).extend(twin.wall for twin in own)
    overruled = {copies.file_of(wall) for wall in walls if any(one.load_bearing for one in others.get(id(wall), ()))}
    silent = overruled - {copies.file_of(wall) for wall in walls if wall.load_bearing}
    flagged = {}
    for wall in walls:
        alike = [wall, *others.get(id(wall), ())]
        said = {one.load_bearing for one in alike if copies.file_of(one) not in silent}
        is_open = not said or said >= {True, False} or any(one.has_unclear_flag for one in alike)
        flag = True if True in said else False if False in said else None
        flagged[id(wall)] = wall._replace(load_bearing=flag, has_unclear_flag=is_open)
    return flagged
