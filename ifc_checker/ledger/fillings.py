"""What the doors and windows stand in."""

from collections.abc import Collection, Iterator, Sequence

from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import overlap
from ifc_checker.ledger import accounts
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.ledger.entries import Account, Posting
from ifc_checker.ledger.places import Estate, Premises
from ifc_checker.model.elements import Model
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.sizes import DEEPEST_BAND, LEAST_FRAME, PAST_THE_FINISHES


def filling_entries(
    model: Model, things: Sequence[Bulk], estate: Estate, catalogue: Catalogue, in_masonry: Collection[str]
) -> Iterator[Posting]:
    """`in_masonry` has the GlobalIds of those that the cross-check found in solid wall."""
    screens = [thing for thing in things if thing.is_a("IfcCurtainWall", "IfcPlate") or thing.hints_at("furniture")]
    index = Index(screens, [screen.shape for screen in screens])
    voids = {void.filling_id for host in (*model.walls, *model.slabs) for void in host.voids}
    for element in model.fillings:
        if not element.bodies:
            # Its opening was measured all the same.
            yield Posting(
                element, accounts.IN_AN_OPENING if element.global_id in voids else accounts.unreadable(element.problem)
            )
            continue
        filling = Bulk(element, catalogue)
        if (premises := estate.premises_at(filling.shape)) is None:
            yield Posting(element, accounts.OUTSIDE)
        else:
            account = accounts.IN_UNCUT_WALL if element.global_id in in_masonry else _account(filling, premises, index)
            if account is accounts.IN_NO_WALL and premises.building.unreadable_walls:
                account = accounts.IN_AN_UNREAD_WALL
            yield premises.posting(filling, account)


def _account(filling: Bulk, premises: Premises, screens: Index[Bulk]) -> Account:
    if premises.is_in_an_opening(filling, LEAST_FRAME):
        return accounts.IN_AN_OPENING
    if premises.is_in_a_minor_wall(filling):
        return accounts.IN_A_PARTITION
    beside = screens.near(filling.shape, PAST_THE_FINISHES)
    if filling.is_a("IfcCurtainWall") or any(overlap(one.heights, filling.heights) > 0 for one in beside):
        return accounts.IN_A_SCREEN
    lies_flat = filling.width > DEEPEST_BAND and filling.element.ifc_class.startswith("IfcWindow")
    for slab in premises.building.structure.slabs if lies_flat or filling.height < DEEPEST_BAND else ():
        if overlap(slab.heights, filling.heights) > -DEEPEST_BAND and slab.shape.distance(filling.shape) < DEEPEST_BAND:
            return accounts.IN_A_SLAB
    return accounts.IN_NO_WALL if premises.inside.contains(filling.shape.centroid) else accounts.OUTSIDE
