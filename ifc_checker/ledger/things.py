"""The use of all that is neither wall, member nor filling: stairs, finishes, soil, tanks, chimneys, furniture."""

from typing import NamedTuple

from ifc_checker.base.units import CubicMetres, Metres, Ratio, Share, SquareMetres
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import Shape, box
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.ledger import accounts
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.ledger.entries import Account
from ifc_checker.ledger.places import SUNK_INTO_THE_FLOOR, Premises
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.sizes import HEAD_HEIGHT, THICKEST_PARTITION

_SMALLEST_LOAD: CubicMetres = 0.2
"""A smaller thing weighs under 5 kN even if it is of concrete, which is less than a metre of wall."""

_LARGEST_FITTING: CubicMetres = 0.5
"""A canopy, a flue or a duct is no larger. Weighing it as concrete costs the house little, and asks nothing."""

_SLENDER: Metres = 0.45
"""What is no higher, or no longer in plan, is neither wall nor parapet."""

_LARGEST_FURNITURE: CubicMetres = 6.0
"""The box round a double bed, a corner sofa or a wall of cupboards holds no more."""

_THICKEST_FINISH: Metres = 0.15
"""A sheet up to this thick on a floor or roof is a screed, a tiling or a roofing."""

_THICKEST_RAILING: Metres = 0.08
"""A railing that is drawn as a panel no thicker is not of masonry."""

_UNDER_THE_CEILING: Metres = 0.5
"""A wall ends up to this far under the top of its storey, at a bond beam. A wardrobe ends lower."""

_ON_THE_OPEN_SIDE: Metres = 0.5
"""A screen whose middle is this near to the open side of a room stands in place of its wall."""

_DEEPEST_FRAME: Metres = 0.5
"""A door or window with its sill is no deeper in plan. A deeper thing only stands at an opening."""

_NARROWEST_SHEET: Metres = 0.5
"""A narrower strip is a ledge or a moulding, and no finish of a floor or roof."""

_LARGEST_FIXTURE: SquareMetres = 0.25
"""A thing that takes less of a bearing wall's face, such as a meter box or an anchor, does not weaken it."""

_THROUGH_THE_CORE: Share = 0.5
"""A thing that has this much of its plan in a wall's core stands in that wall, and does not hang on it."""

_TERRAIN: Ratio = 2
"""What rises from the ground, and covers this many times the building's plan, is the site."""

_BOXED_STAIR: Share = 0.25
"""A stair of which only the extent is known fills at most this much of it."""

_FAR_LIGHTER: Share = 0.5
"""Masonry, concrete or earth cannot weigh less than this much of what its volume gives, even with voids."""


class Weighed(NamedTuple):
    account: Account
    weight: float = 0.0


def weighed(thing: Bulk, premises: Premises, catalogue: Catalogue, given: float | None, open_sides: Shape) -> Weighed:
    """The first answer that fits: where it stands, what the project file says, what it is made of, how large it is.

    `given` is its weight from the project file, and `open_sides` where the cross-check found no bearing wall.
    """
    if given is not None:
        own = thing.weight if thing.is_heavy and not thing.element.is_sketched else 0.0
        return (
            Weighed(accounts.HEAVIER_THAN_GIVEN, own)
            if given < _FAR_LIGHTER * own
            else Weighed(accounts.AS_GIVEN, given)
        )
    if _closes(thing, open_sides):
        return Weighed(accounts.FOR_A_WALL, thing.weight if thing.is_known else 0.0)
    if account := _by_place(thing, premises):
        return Weighed(account)
    if thing.is_a("IfcTank", "IfcFlowStorageDevice") or (thing.hints_at("tank") and not thing.is_heavy):
        return Weighed(accounts.AS_WATER, thing.shape.convex_hull.area * thing.height * catalogue.unit_weight("water"))
    if _is_finish(thing, premises):
        return Weighed(
            accounts.FINISH,
            thing.weight if thing.is_known and not thing.element.is_sketched else 0.0,
        )
    is_built = thing.is_a("IfcStair", "IfcRamp", "IfcChimney", "IfcCurtainWall", "IfcCovering") or thing.hints_at(
        "chimney"
    )
    if not (thing.is_heavy or is_built) and (account := _by_size(thing, premises)):
        return Weighed(account)
    if thing.element.is_sketched and thing.is_a("IfcStair"):
        return Weighed(accounts.BY_MATERIAL, _BOXED_STAIR * thing.weight)
    if thing.is_known and (not thing.element.is_sketched or thing.volume <= _LARGEST_FURNITURE):
        return Weighed(accounts.BY_MATERIAL, thing.weight)
    is_thick = min(thing.width, thing.depth) > THICKEST_PARTITION
    if is_built and not (is_thick and thing.is_a("IfcCovering", "IfcCurtainWall") and thing.volume > _SMALLEST_LOAD):
        return Weighed(accounts.AS_CONCRETE, thing.weight)
    if thing.volume <= _LARGEST_FITTING and min(thing.height, thing.length) <= _SLENDER:
        return Weighed(accounts.AS_CONCRETE, thing.weight)
    return Weighed(accounts.MAY_BE_A_WALL if _reaches_the_ceiling(thing, premises) else accounts.OF_UNKNOWN_WEIGHT)


def _closes(thing: Bulk, open_sides: Shape) -> bool:
    """Whether it is a screen along the edge of a room that lacks a bearing wall."""
    is_screen = thing.height > HEAD_HEIGHT and thing.width < THICKEST_PARTITION * 2 and not open_sides.is_empty
    return is_screen and open_sides.boundary.distance(thing.shape.centroid) < _ON_THE_OPEN_SIDE


def _by_place(thing: Bulk, premises: Premises) -> Account | None:
    """The account of a thing that loads no wall, or that stands in one."""
    lowest = premises.storeys[0]
    if thing.top < lowest.elevation + SUNK_INTO_THE_FLOOR:
        return accounts.ON_THE_GROUND
    if thing.bottom < premises.ground + SUNK_INTO_THE_FLOOR:
        is_mostly_inside = premises.inside.intersection(thing.shape).area > thing.shape.area / 2
        if not is_mostly_inside and not thing.is_a("IfcStair"):
            is_site = thing.shape.area > _TERRAIN * premises.inside.area
            return accounts.ON_THE_GROUND if is_site else accounts.OUTSIDE
    if thing.width < _DEEPEST_FRAME and not thing.has("masonry") and premises.is_in_an_opening(thing):
        return accounts.IN_AN_OPENING
    if not thing.is_heavy and _stands_in_masonry(thing, premises):
        return accounts.IN_THE_MASONRY
    level = premises.level_of(thing.bottom)
    over_a_room = level > 0 and premises.storeys[level - 1].outline.intersects(thing.shape)
    stands_on_the_ground = thing.bottom < premises.ground + SUNK_INTO_THE_FLOOR and not over_a_room
    is_cladding = thing.is_a("IfcCovering") and thing.height > HEAD_HEIGHT
    if stands_on_the_ground and not (is_cladding or _reaches_the_ceiling(thing, premises)):
        return accounts.ON_THE_GROUND
    return None


def _stands_in_masonry(thing: Bulk, premises: Premises) -> bool:
    for line in premises.lines_at(thing):
        in_the_core = thing.shape.intersection(line.shape)
        if in_the_core.area > _THROUGH_THE_CORE * thing.shape.area:
            reach = extent(line.axis, in_the_core)
            face = box(reach.start, thing.bottom, reach.end, thing.top).intersection(line.elevation)
            if reach.width > GAP and face.area > _LARGEST_FIXTURE:
                return True
    return False


def _reaches_the_ceiling(thing: Bulk, premises: Premises) -> bool:
    storey = premises.storeys[premises.level_of(thing.bottom)]
    is_high = overlap(thing.heights, (storey.elevation, storey.top)) > HEAD_HEIGHT
    return is_high and thing.top > storey.ceiling_at(thing.shape) - _UNDER_THE_CEILING


def _is_finish(thing: Bulk, premises: Premises) -> bool:
    """Whether it is a sheet on a floor or roof, or a ceiling under one, such as the project's loads stand for."""
    if thing.earth or thing.width < max(thing.depth, _NARROWEST_SHEET) or thing.has("concrete"):
        return False
    if thing.is_known:
        is_water = any(material.type == "water" for material in thing.materials)
        return not is_water and (thing.is_a("IfcCovering") or not (thing.is_heavy or thing.has("frame")))
    # A ceiling may be drawn with the void over it.
    if thing.hints_at("ceiling") and thing.bottom < premises.storeys[-1].top - GAP:
        return True
    return (thing.is_a("IfcCovering") or thing.hints_at("ceiling")) and thing.depth <= _THICKEST_FINISH


def _by_size(thing: Bulk, premises: Premises) -> Account | None:
    """The account of a thing that is too slight to weigh, unless there are many like it."""
    is_slight = thing.volume <= _SMALLEST_LOAD or thing.depth < thing.height / 2 or thing.width <= _THICKEST_RAILING
    if thing.is_a("IfcRailing") and (thing.is_known or is_slight):
        return accounts.RAILING
    is_within = premises.reach.intersection(thing.shape).area > thing.shape.area / 2
    if thing.hints_at("planting") and not is_within:
        return accounts.OUTSIDE
    is_indoors = is_within and thing.bottom < premises.storeys[-1].top - SUNK_INTO_THE_FLOOR
    may_be_a_wall = _reaches_the_ceiling(thing, premises) and not premises.stands_along_a_wall(thing)
    is_loose = is_indoors and thing.volume <= _LARGEST_FURNITURE and not may_be_a_wall
    if thing.hints_at("furniture") or thing.is_a("IfcFurni") or (is_loose and not thing.is_a("IfcMember", "IfcPlate")):
        return accounts.FURNITURE
    return accounts.SMALL if thing.volume <= _SMALLEST_LOAD and not thing.is_known else None
