"""Supported: walls stand on walls or the ground, and rooms have a floor or roof that has walls under it."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.crosscheck.claims import Block, BuildingClaim, Mismatch, SlabClaim, StoreyClaim, ids_of
from ifc_checker.crosscheck.closed import EYE_LEVEL
from ifc_checker.crosscheck.raw import Drawn, RawModel
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import EMPTY, Shape, grow, polygons, union
from ifc_checker.geometry.tolerances import FAR, GAP
from ifc_checker.model.names import short_name

_LONGEST_LOOSE_END: Metres = 0.35
"""A wall may overrun the one below by this much, as at a corner over thinner walls."""

_HIGHEST_PLINTH: Metres = 1.8
"""A floor up to this far above the ground may stand on an unmodelled plinth. A higher one has a storey under it."""

_LONGEST_CANTILEVER: Metres = 2.0
"""Balconies and eaves reach no farther past their supports."""

_UNDER_THE_SLAB: Metres = 1.5
"""What ends up to this far under a slab may carry it, through beams that are not modelled."""

_SMALLEST_LOOSE_SLAB: SquareMetres = 0.25
"""Less of a slab than this, beyond the longest cantilever, is the tip of a corner."""

_LARGEST_STAIRWELL: SquareMetres = 12.0
"""A room up to this large with no floor over it is taken for a stairwell, although no stair is modelled."""

_LARGEST_LIGHTWELL: SquareMetres = 4.0
"""A room up to this large with no roof over it is a shaft."""

_COVERED: Share = 0.25
"""A room with a floor over this much of it has a gallery. One with less has no floor."""
_MOST_LEAN: Share = 0.5
"""A wall whose top is off its foot by more of its thickness takes the floor's load outside that foot."""

_ROOM = Text("room of {area:.1f} m²", "{area:.1f} m² oda")
_ON_NOTHING = Text(
    "A bearing wall stands on neither a bearing wall nor the ground. Model the wall under it, or list that in "
    "walls.include. If it stands on the ground, set site.ground_level; if it does not bear, list it in walls.exclude.",
    "Bir taşıyıcı duvar ne taşıyıcı duvara ne de zemine oturuyor. Altındaki duvarı modelleyin veya walls.include "
    "listesine yazın. Zemine oturuyorsa site.ground_level değerini girin; taşıyıcı değilse walls.exclude listesine "
    "yazın.",
)
_LEANS = Text(
    "A bearing wall leans by more than half its thickness, which the check does not cover. Model it upright, or have "
    "an engineer check it and waive this result.",
    "Bir taşıyıcı duvar kalınlığının yarısından fazla eğik; kontrol bunu kapsamaz. Duvarı düşey modelleyin ya da bir "
    "mühendise hesaplatıp bu sonucu muaf tutun.",
)
_STOREY_MISSING = Text(
    "The lowest walls stand high above the ground, on nothing. Export the whole building, or set site.ground_level.",
    "En alttaki duvarlar zeminden yüksekte, boşlukta duruyor. Binanın tamamını dışa aktarın veya site.ground_level "
    "değerini girin.",
)
_NO_COVER = Text(
    "A room has no floor or roof over it, so its walls are not held at the top. Model the slab, or the stair that "
    "takes its place.",
    "Bir odanın üstünde döşeme veya çatı yok; duvarları üstten tutulmuyor. Döşemeyi veya onun yerini alan merdiveni "
    "modelleyin.",
)
_NO_SUPPORT = Text(
    "A floor or roof reaches more than {reach:g} m past the walls and columns under it. Model what carries it, or list "
    "those walls in walls.include.",
    "Bir döşeme veya çatı, altındaki duvar ve kolonlardan {reach:g} m'den fazla taşıyor. Onu taşıyan elemanları "
    "modelleyin veya o duvarları walls.include listesine yazın.",
)(reach=_LONGEST_CANTILEVER)

_FLOATS = Text(
    "A floor or roof lies more than {gap:g} m above all that could carry it. Draw the walls up to it.",
    "Bir döşeme veya çatı, onu taşıyabilecek elemanların {gap:g} m'den fazla üstünde. Duvarları ona kadar çizin.",
)(gap=_UNDER_THE_SLAB)


def walls_on_nothing(building: BuildingClaim, raw: RawModel) -> Iterator[Mismatch]:
    storeys = building.storeys
    yield from _missing_storey(building, raw)
    standing = [[pier for wall in storey.walls for pier in wall.piers] for storey in storeys[1:]]
    for level, (below, piers) in enumerate(zip(storeys, [*standing, []], strict=True)):
        shapes = [grow(wall.whole.shape, GAP) for wall in below.walls]
        shapes += [grow(pier.shape, GAP) for wall in below.walls for pier in wall.piers]
        supports = Index(shapes, shapes)
        for block in (*piers, *below.gables):
            centre_line = shapely.LineString([block.axis.point(block.start), block.axis.point(block.end)])
            loose = centre_line.difference(union(supports.near(centre_line, 0.0)))
            if block.bottom < building.ground + _HIGHEST_PLINTH:
                loose = loose.intersection(below.outline)
            if parts := [part for part in shapely.get_parts(loose) if part.length > _LONGEST_LOOSE_END]:
                shape = union(parts).buffer(block.thickness / 2, cap_style="flat")
                own_level = min(level + 1, len(storeys) - 1)
                yield Mismatch("supported", own_level, shape, block.bottom, block.name, block.ids, _ON_NOTHING)


def leaning_walls(storey: StoreyClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    """The piers whose top does not stand over their foot. The stress check takes every wall to be upright."""
    for pier in (pier for wall in storey.walls for pier in wall.piers):
        reach = pier.thickness + pier.finishes
        for drawn in (one for one in raw.drawn(pier.elements) if not one.is_one_prism):
            if np.ptp(pier.axis.offsets(drawn.points)) > reach + _MOST_LEAN * pier.thickness and _leans(drawn, pier):
                yield Mismatch("supported", level, pier.shape, pier.top, pier.name, pier.ids, _LEANS)


def _leans(drawn: Drawn, pier: Block) -> bool:
    """Whether both faces move the same way. Those of a battered wall close in."""
    beside = pier.axis.band(pier.start, pier.end, pier.top - pier.bottom)
    heights = (max(pier.bottom, drawn.bottom + GAP), min(pier.top, drawn.top - GAP))
    foot, top = (drawn.plan_section(height).intersection(beside) for height in heights)
    if foot.is_empty or top.is_empty:
        return False
    shifts = np.subtract(extent(pier.axis, top).across, extent(pier.axis, foot).across)
    return bool(max(shifts.min(), -shifts.max()) > _MOST_LEAN * pier.thickness)


def _missing_storey(building: BuildingClaim, raw: RawModel) -> Iterator[Mismatch]:
    lowest = building.storeys[0]
    outline, crawl_space = lowest.outline, lowest.floor - _HIGHEST_PLINTH
    floors_below = (slab for slab in raw.slabs.near(outline, (-FAR, crawl_space)) if slab.top < crawl_space)
    is_raised = building.ground < crawl_space or any(
        slab.plan.intersection(outline).area > outline.area / 2 for slab in floors_below
    )
    under = (crawl_space, lowest.floor - _UNDER_THE_SLAB / 2)
    if is_raised and lowest.walls and not (raw.walls.near(outline, under) or raw.frames.near(outline, under)):
        ids = ids_of(wall.whole for wall in lowest.walls)
        yield Mismatch(
            "supported", 0, outline, lowest.floor, Text("the lowest walls", "en alttaki duvarlar"), ids, _STOREY_MISSING
        )


def open_rooms(storey: StoreyClaim, above: StoreyClaim | None, level: int, raw: RawModel) -> Iterator[Mismatch]:
    """The rooms with nothing over them. Under another storey, only a floor at that storey's foot counts."""
    if storey.outline.is_empty:
        return
    eye_level, upper = storey.floor + EYE_LEVEL, above.outline if above else EMPTY
    covers = [storey.unmodelled]
    for slab in raw.slabs.near(storey.outline, (eye_level, FAR)):
        if slab.bottom < storey.top + EYE_LEVEL:
            covers.append(_without_holes(slab) if above else slab.plan)
        else:
            covers.append(slab.plan.difference(upper))
    covered = union(covers)
    shapely.prepare(covered)
    walls = [wall.whole for wall in storey.walls]
    for room in polygons(storey.outline.difference(union(grow(wall.shape, GAP) for wall in walls))):
        largest = _LARGEST_STAIRWELL if room.intersection(upper).area > room.area / 2 else _LARGEST_LIGHTWELL
        if room.area <= largest or covered.contains(room) or room.intersection(covered).area >= _COVERED * room.area:
            continue
        things = raw.others.near(room, (eye_level, storey.top))
        if not any(_is_stair(thing) and room.intersects(thing.plan) for thing in things):
            round_it = ids_of(wall for wall in walls if wall.shape.distance(room) < 2 * GAP)
            yield Mismatch("supported", level, room, storey.top, _ROOM(area=room.area), round_it, _NO_COVER)


def loose_slabs(building: BuildingClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    """The parts of floors and roofs that lie far outside all that could carry them."""
    walls = [wall.whole for storey in building.storeys[: level + 1] for wall in storey.walls]
    storey = building.storeys[level]
    if not storey.walls:
        return
    within_reach = grow(
        shapely.MultiPolygon([wall.whole.shape for wall in storey.walls]).convex_hull, _LONGEST_CANTILEVER
    )
    for slab in storey.slabs:
        if within_reach.contains(slab.shape) or slab.bottom < building.ground + EYE_LEVEL:
            continue
        under = (slab.bottom - _UNDER_THE_SLAB, slab.bottom + GAP)
        heaps = (raw.frames, raw.others) if slab.is_heavy else (raw.frames, raw.others, raw.walls)
        posts = [one.plan for heap in heaps for one in heap.near(slab.shape, under) if _is_upright(one, slab.bottom)]
        supports = union([*posts, *(wall.shape for wall in walls if wall.top > under[0])])
        loose = slab.shape.difference(union([within_reach, grow(supports.convex_hull, _LONGEST_CANTILEVER)]))
        if loose.area > _SMALLEST_LOOSE_SLAB:
            yield _unsupported(slab, level, loose, _NO_SUPPORT)


def floating_slabs(storey: StoreyClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    """The heavy floors and roofs that nothing comes up to. The storey is then higher than its walls show."""
    for slab in (slab for slab in storey.slabs if slab.is_heavy and slab.shape.area > _LARGEST_LIGHTWELL):
        under = (slab.bottom - _UNDER_THE_SLAB, slab.bottom + GAP)
        if under[0] > storey.floor + EYE_LEVEL:
            edge = grow(slab.shape, _LONGEST_LOOSE_END)
            near = (one for heap in (raw.walls, raw.frames, raw.slabs) for one in heap.near(edge, under))
            if not any(one.bottom < slab.bottom - GAP for one in near):
                yield _unsupported(slab, level, slab.shape, _FLOATS)


def _unsupported(slab: SlabClaim, level: int, part: Shape, cause: Text) -> Mismatch:
    name = Text("'{name}'", "'{name}'")(name=short_name(slab.element))
    return Mismatch("supported", level, part, slab.bottom, name, (slab.element.global_id,), cause)


def _is_upright(post: Drawn, under: float) -> bool:
    """Whether a thing comes up from well below a height, and is higher than it is thick."""
    return post.bottom < under - EYE_LEVEL and post.plan.area < post.plan.length * EYE_LEVEL / 2


def _is_stair(thing: Drawn) -> bool:
    return any(
        name.startswith(("IfcStair", "IfcRamp")) for name in (thing.element.ifc_class, thing.element.whole_class)
    )


def _without_holes(slab: Drawn) -> Shape:
    through = [void for void in slab.voids if void.bottom < slab.bottom + GAP and void.top > slab.top - GAP]
    return slab.plan.difference(solids.footprint(through))
