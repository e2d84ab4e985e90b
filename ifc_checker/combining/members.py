"""Counts once the slabs, beams, columns and footings that stand in several files. They are compared slice by slice.

The slenderest copy is kept, with the openings of all. Of another there stays only what no kept element stands for.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Metres, Share, SquareMetres
from ifc_checker.combining.copies import IN_EXTENT, IN_MATERIAL, IN_THICKNESS, Copies
from ifc_checker.crosscheck.raw import Drawn, Heap
from ifc_checker.geometry import solids
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, length_of, middle_of, overlap
from ifc_checker.geometry.shapes import Shape, areal, grow, holes_of, polygons, rings_of, union, without_fins
from ifc_checker.geometry.tolerances import EXPORT_ERROR, FLUSH, GAP, SPECK, THINNEST_COAT
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.model.elements import Body, Element, Model, Prism, Void
from ifc_checker.model.materials import coat
from ifc_checker.model.sizes import DEEPEST_BAND, HEAD_HEIGHT
from ifc_checker.plan.result import Member
from ifc_checker.plan.walls.members import members_of

MemberPile = Literal["slabs", "beams", "columns", "footings"]

_SLICES: Count = 8
"""A sloping body is compared in so many slices at least."""
_SAME_BODY: Share = 0.8
"""What has this much of itself in another is that. The rest is an overhang, or comes of slicing."""
_THICKEST_CASING: Metres = 0.06
"""A beam or column that is larger than its copy by no more, on any side, is drawn with its plaster."""
_LARGEST_NOTCH: SquareMetres = 12.0
"""A stair takes no more of a floor. A larger notch is a room whose slab only the other file has."""


class Slice(NamedTuple):
    plan: Shape
    heights: Interval

    @property
    def volume(self) -> float:
        return self.plan.area * length_of(self.heights)

    @property
    def prisms(self) -> tuple[Prism, ...]:
        return tuple(Prism([ring[:-1] for ring in rings_of(part)], *self.heights) for part in polygons(self.plan))


def slices_outside(element: Element, others: Sequence[Element], thinnest: float = THINNEST_COAT) -> list[Slice]:
    """What of an element's solids lies outside those of the others, leaving out what is thinner than a limit."""
    bottom, top = solids.heights_of(element.solids)
    covers = [solid for other in others for solid in other.solids]
    levels = {height for solid in (*element.solids, *covers) for height in (solid.bottom, solid.top)}
    levels = {level for level in levels if bottom <= level <= top}
    if not all(isinstance(solid, Prism) for solid in (*element.solids, *covers)):
        levels = (levels if len(levels) <= _SLICES else {top}) | {
            bottom + (top - bottom) * step / _SLICES for step in range(_SLICES)
        }
    slices: list[Slice] = []
    for low, high in pairwise(sorted(levels)):
        if high - low > EXPORT_ERROR:
            own, covered = (solids.plan_section(one, middle_of((low, high))) for one in (element.solids, covers))
            plan = without_fins(own.difference(covered), thinnest)
            if slices and slices[-1].plan.symmetric_difference(plan).area < SPECK:
                low, _ = slices.pop().heights
            slices.append(Slice(plan, (low, high)))
    return [one for one in slices if one.plan.area > SPECK and length_of(one.heights) > thinnest]


def share_inside(element: Element, others: Sequence[Element]) -> float:
    """How much of an element's volume lies in the others."""
    bottom, top = solids.heights_of(element.solids)
    covers, whole, inside = [solid for other in others for solid in other.solids], 0.0, 0.0
    for height in (bottom + (top - bottom) * (step + 1 / 2) / _SLICES for step in range(_SLICES)):
        own = solids.plan_section(element.solids, height)
        whole, inside = whole + own.area, inside + own.intersection(solids.plan_section(covers, height)).area
    return inside / whole if whole else 0.0


def members_once(model: Model, pile: MemberPile, copies: Copies) -> list[Element]:
    elements: Sequence[Element] = getattr(model, pile)
    members, is_slab = members_of(elements, copies.catalogue), pile == "slabs"
    twins: dict[Member, list[Member]] = {member: [] for member in members}
    for first, second in Index(members, [member.shape for member in members]).pairs(0.0):
        if not copies.may_be_copies(first.element, second.element):
            continue
        if copies.are_doubles(first.element, second.element) or _are_twins(first, second, is_slab):
            twins[first].append(second)
            twins[second].append(first)
        elif is_slab and _is_one_floor_twice(first, second):
            copies.dispute(second.element, first.element, IN_EXTENT)

    def rank(member: Member) -> tuple[object, ...]:
        sizes = (max(member.thickness, THINNEST_COAT),) if is_slab else _section(member, pile, copies)
        steps = sum(round((size + EXPORT_ERROR) / FLUSH) for size in sizes)
        reach = round(member.volume / sizes[0] / sizes[-1] / GAP)
        return (
            steps,
            round(member.core_share, 2),
            copies.vagueness(member.material),
            -reach,
            *copies.precedence(member.element),
        )

    around = Heap([Drawn(one) for one in (*model.slabs, *model.beams, *model.columns) if one.bodies])
    walls = Heap([Drawn(wall) for wall in model.walls if wall.bodies and is_slab])
    instead: dict[int, list[Element]] = {}
    for member, own in ((member, own) for member, own in twins.items() if own):
        winners = [twin for twin in own if rank(twin) < rank(member)]
        element = member.element._replace(voids=(*member.element.voids, *_openings(member, own, is_slab)))
        is_doubled = any(copies.are_doubles(member.element, twin.element) for twin in own)
        if not (is_slab or is_doubled) and _is_larger(
            member, own, around, _THICKEST_CASING if _encases(member, winners, pile, copies) else FLUSH
        ):
            copies.dispute(member.element, own[0].element, IN_EXTENT)
        for winner in winners:
            if how := _difference(winner, member, is_slab, copies):
                copies.dispute(member.element, winner.element, how)
        name = copies.clearest(element, member.material, [(twin.element, twin.material) for twin in own])
        is_renamed = name != member.material.name and member.core_share == 1
        named = element._replace(bodies=(Body(tuple(element.solids)),), materials=(name,), layers=())
        instead[id(member.element)] = [named if is_renamed else element]
        if winners:
            rest = _rest(element, member, winners, walls if is_slab else None, copies)
            instead[id(member.element)] = rest
            shared = [(winner.element, winner.shape.intersection(member.shape).area) for winner in winners]
            copies.note(member.element, shared, has_a_rest=bool(rest))
    return [one for element in elements for one in instead.get(id(element), [element])]


def _encases(member: Member, cores: Sequence[Member], pile: MemberPile, copies: Copies) -> bool:
    return any(sum(_section(member, pile, copies)) - sum(_section(core, pile, copies)) > FLUSH for core in cores)


def _section(member: Member, pile: MemberPile, copies: Copies) -> tuple[float, float]:
    bulk = Bulk(member.element, copies.catalogue)
    return max(bulk.width, THINNEST_COAT), bulk.length if pile == "columns" else max(member.thickness, THINNEST_COAT)


def _are_twins(first: Member, second: Member, is_slab: bool) -> bool:
    """Members that cross or lap are none, nor is a screed that is sunk into a slab: the denser keeps that volume."""
    if overlap(first.heights, second.heights) <= THINNEST_COAT or (first.material.kind == "finish") != (
        second.material.kind == "finish"
    ):
        return False
    small, large = sorted((first, second), key=lambda member: member.volume)
    shared = areal(first.shape.intersection(second.shape))
    if shared.area > small.shape.area / 2 and share_inside(small.element, [large.element]) > 1 / 2:
        # A short beam may lie within a deeper one, as a lintel does in a bond beam.
        is_part = small.shape.area < large.shape.area / 2 and large.thickness - small.thickness > 2 * _THICKEST_CASING
        return is_slab or not is_part or small.top > large.top - DEEPEST_BAND / 2
    is_wide = not without_fins(shared, DEEPEST_BAND).is_empty if is_slab else shared.length > 2 * 2 * DEEPEST_BAND
    return is_wide and first.is_prism and second.is_prism and overlap(first.heights, second.heights) > GAP


def _is_one_floor_twice(first: Member, second: Member) -> bool:
    """Whether two slabs of one material lie close over one another, and the upper is no topping on the lower."""
    gap = -overlap(first.heights, second.heights)
    is_alike = first.is_structural_floor and second.is_structural_floor and first.material.kind == second.material.kind
    is_over = first.shape.intersection(second.shape).area > max(first.shape.area, second.shape.area) / 2
    is_topping = gap < GAP and abs(first.thickness - second.thickness) > FLUSH
    return is_alike and is_over and gap < DEEPEST_BAND and not is_topping


def _difference(core: Member, copy: Member, is_slab: bool, copies: Copies) -> Text | None:
    """How a copy contradicts the member that is kept for it in make, or a slab in level."""
    if copies.differ(core.material, copy.material):
        return IN_MATERIAL
    if not is_slab:
        return None
    if core.is_prism and copy.is_prism and overlap(core.heights, copy.heights) < length_of(core.heights) - GAP / 2:
        return IN_EXTENT
    stated, kept = (one.thickness * one.core_share for one in (copy, core))
    return IN_THICKNESS if copy.core_share < 1 and copy.material.recognised and abs(stated - kept) > FLUSH else None


def _is_larger(bar: Member, twins: Sequence[Member], around: Heap, tolerance: float) -> bool:
    """Whether a beam or column is deeper or longer than its copies. It may go on where they end at another member."""
    own = {id(one.element) for one in (bar, *twins)}
    others = [one for one in around.near(bar.shape, (bar.bottom - GAP, bar.top + GAP)) if id(one.element) not in own]
    plans = union(twin.shape for twin in twins)
    stops = grow(
        union(
            one.plan
            for one in others
            if overlap(one.heights, bar.heights) > FLUSH and not one.plan.contains(bar.shape.centroid)
        ),
        GAP,
    )
    for left in slices_outside(
        bar.element, [*(twin.element for twin in twins), *(one.element for one in others)], tolerance
    ):
        is_another_storey = (
            length_of(left.heights) > HEAD_HEIGHT and length_of(left.heights) < length_of(bar.heights) - HEAD_HEIGHT
        )
        for part in polygons(left.plan) if not is_another_storey else ():
            is_deeper = part.intersection(plans).area > part.area / 2
            if is_deeper or (
                part.distance(plans) < FLUSH and not part.intersection(grow(plans, GAP)).intersects(stops)
            ):
                return True
    return False


def _openings(member: Member, twins: Sequence[Member], is_slab: bool) -> Iterator[Void]:
    """The opening elements of its copies, and a stairwell that is a hole or a notch in the copies of a slab."""
    yield from (void for twin in twins for void in twin.element.voids)
    if is_slab and twins and member.is_prism:
        for well in polygons(_wells(member.shape, twins)):
            yield Void(name="", kind=None, solids=Slice(well, (member.bottom - GAP, member.top + GAP)).prisms)


def _wells(shape: Shape, slabs: Sequence[Member]) -> Shape:
    """The parts of a plan that some slabs leave open: their holes, and the notches that a stair may go through."""
    covered = union(slab.shape for slab in slabs)
    holes, bounds = holes_of(covered), covered.oriented_envelope
    return union(
        part
        for part in polygons(without_fins(shape.difference(covered), DEEPEST_BAND))
        if part.intersection(bounds if part.area < _LARGEST_NOTCH else holes).area > _SAME_BODY * part.area
    )


def _with(element: Element, left: Sequence[Slice]) -> Element:
    return element._replace(bodies=(Body(tuple(prism for one in left for prism in one.prisms)),))


def _rest(
    element: Element, member: Member, winners: Sequence[Member], walls: Heap | None, copies: Copies
) -> list[Element]:
    """What stays of a copy. `walls` are given for a slab."""
    if any(copies.are_doubles(member.element, winner.element) for winner in winners):
        return []
    return _slab_rest(element, member, winners, walls, copies) if walls else _bar_rest(element, winners)


def _bar_rest(element: Element, winners: Sequence[Member]) -> list[Element]:
    """The lengths of a beam, or the storeys of a column, that no copy has. Each is an element."""
    originals = [winner.element for winner in winners]
    if not all(isinstance(solid, Prism) for solid in element.solids):
        return [] if share_inside(element, originals) > _SAME_BODY else [element]
    plans, left = union(winner.shape for winner in winners), slices_outside(element, originals, _THICKEST_CASING)
    heights = solids.heights_of(element.solids)
    lengths = polygons(without_fins(solids.footprint(element.solids).difference(plans), _THICKEST_CASING))
    storeys = [
        one
        for one in left
        if length_of(one.heights) > DEEPEST_BAND and one.plan.intersection(plans).area > one.plan.area / 2
    ]
    return [_with(element, [one]) for one in (*(Slice(part, heights) for part in lengths), *storeys)]


def _slab_rest(element: Element, slab: Member, cores: Sequence[Member], walls: Heap, copies: Copies) -> list[Element]:
    """The parts of a slab that reach past its cores, and its finishes over and under them."""
    core = min(cores, key=lambda one: one.thickness)
    earth = [one for one in element.layers if copies.catalogue.of_member(one.material).type == "earth"]
    covered = areal(union(one.shape for one in cores).intersection(slab.shape))
    in_cores = sum(one.thickness * one.shape.intersection(slab.shape).area for one in cores)
    around_cores = slab.thickness * covered.area - in_cores
    core_weight = slab.material.unit_weight if slab.thickness - core.thickness > THINNEST_COAT else slab.unit_weight
    weight = max(slab.unit_weight * slab.thickness * covered.area - core_weight * in_cores, 0.0)

    def finish(part: Element, volume: float) -> Element:
        layer = coat(1.0, weight / volume)
        bodies = (Body(tuple(part.solids)),)
        return part._replace(bodies=bodies, materials=(layer.material,), layers=(), category="")

    if not (slab.is_prism and all(one.is_prism for one in cores)):
        if covered.area < _SAME_BODY * slab.shape.area or earth:
            return [element]
        weight += slab.unit_weight * slab.thickness * (slab.shape.area - covered.area)
        return [finish(element, slab.volume)] if weight > FLUSH * slab.unit_weight * slab.shape.area / 2 else []
    beyond = without_fins(slab.shape.difference(covered).difference(_wells(slab.shape, cores)), THINNEST_COAT)
    # A strip along or between the cores lies in a wall, and is no deeper than they are. What is wider is a slab itself.
    wide = without_fins(beyond, DEEPEST_BAND).intersection(beyond)
    strips = without_fins(beyond.difference(wide), GAP)
    rest = [_with(element, [Slice(part, slab.heights)]) for part in polygons(wide)]
    if not strips.is_empty:
        rest.append(_with(element, [Slice(strips, core.heights)])._replace(layers=(), materials=(slab.material.name,)))
    if around_cores > THINNEST_COAT * covered.area:
        if slab.thickness * slab.core_share - core.thickness > FLUSH:
            copies.cores.update(one.element.global_id for one in cores)
        dressed = _with(element, [Slice(slab.shape.difference(union([wide, _wells(slab.shape, cores)])), slab.heights)])
        # A finish stops at the walls that stand in it.
        skins = [
            _with(element, [Slice(plan, heights)])
            for skin, heights in slices_outside(dressed, [*rest, *(one.element for one in cores)])
            if (
                plan := skin.difference(
                    union(wall.plan_section(middle_of(heights)) for wall in walls.near(skin, heights))
                )
            ).area
            > SPECK
        ]
        rest += [finish(skin, around_cores) for skin in skins]
        if earth and skins:
            # The rules ask how thick the earth on a roof is, so the top skin keeps the slab's own layers.
            outer = [one for one in element.layers if one.material != slab.material.name]
            rest[-1] = skins[-1]._replace(layers=tuple(outer), materials=tuple(one.material for one in outer))
    return rest
