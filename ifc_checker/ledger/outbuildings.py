"""Takes a second look at what stands outside the building: with a roof on it, it may be an annex of masonry."""

from collections.abc import Iterable, Iterator, Sequence

from ifc_checker.geometry.index import Index
from ifc_checker.ledger import accounts
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.ledger.entries import Posting
from ifc_checker.ledger.places import Estate
from ifc_checker.model.elements import Model
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.sizes import DEEPEST_BOND_BEAM, HEAD_HEIGHT, THICKEST_PARTITION, WIDEST_CHIMNEY


def with_outbuildings(
    entries: Iterable[Posting], things: Sequence[Bulk], model: Model, estate: Estate, catalogue: Catalogue
) -> Iterator[Posting]:
    """The entries, with those that may be the walls of an annex or of a further building made unexplained."""
    by_identity = {id(thing.element): thing for thing in things}
    slabs = [Bulk(slab, catalogue) for slab in model.slabs if slab.bodies]
    index: Index[Bulk] | None = None
    for entry in entries:
        thing = by_identity.get(id(entry.element)) if entry.account is accounts.OUTSIDE else None
        if thing and _may_be_masonry(thing):
            index = index or Index(slabs, [slab.shape for slab in slabs])
            if any(_lies_on(slab, thing) for slab in index.near(thing.shape, 0.0)):
                spot = estate.nearest(thing.shape).spot(thing) if estate.all else None
                entry = Posting(entry.element, accounts.UNDER_A_SLAB, spot)
        yield entry


def _may_be_masonry(thing: Bulk) -> bool:
    if thing.is_known or thing.element.is_sketched or thing.height <= HEAD_HEIGHT:
        return False
    return thing.width > THICKEST_PARTITION and thing.length > max(WIDEST_CHIMNEY, 2 * thing.width)


def _lies_on(slab: Bulk, wall: Bulk) -> bool:
    is_at_its_top = slab.bottom < wall.top + DEEPEST_BOND_BEAM and slab.top > wall.top - DEEPEST_BOND_BEAM
    return is_at_its_top and slab.shape.intersection(wall.shape).area > wall.shape.area / 2
