"""Turns the things that a building carries into loads on its storeys."""

from collections.abc import Iterator, Sequence

from ifc_checker.analysis.takedown import ExtraLoad
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import EMPTY, Shape, union
from ifc_checker.geometry.tolerances import FAR
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.ledger.places import SUNK_INTO_THE_FLOOR, Premises
from ifc_checker.model.project import Loads
from ifc_checker.model.sizes import HEAD_HEIGHT


def carrying_level(bottom: float, premises: Premises) -> int:
    """The storey whose walls carry a low thing: its own if it lies overhead, else the one below. The ground is -1."""
    level = premises.level_of(bottom)
    storey = premises.storeys[level]
    is_overhead = bottom > min(storey.elevation + HEAD_HEIGHT, storey.top - SUNK_INTO_THE_FLOOR)
    return level if is_overhead else level - 1


def loads_of(thing: Bulk, weight: float, premises: Premises) -> Iterator[ExtraLoad]:
    """A low thing is one load. A high one, such as a stair or a chimney, has a share in each storey that it passes."""
    if thing.height <= HEAD_HEIGHT or thing.earth:
        yield from low_load(thing.shape, thing.bottom, weight, premises, thing.earth)
        return
    storeys = premises.storeys
    for level, storey in enumerate(storeys):
        if (shared := overlap(thing.heights, (storey.elevation, storey.top))) > 0:
            yield ExtraLoad(level, thing.shape, weight * shared / thing.height, is_standing=True)
    if (above := overlap(thing.heights, (storeys[-1].top, FAR))) > 0:
        yield ExtraLoad(len(storeys) - 1, thing.shape, weight * above / thing.height)


def low_load(shape: Shape, bottom: float, weight: float, premises: Premises, earth: float = 0.0) -> Iterator[ExtraLoad]:
    level = carrying_level(bottom, premises)
    yield ExtraLoad(max(level, 0), shape, weight, is_standing=level < 0, earth=earth)


def excess_of_finishes(finishes: Sequence[tuple[Bulk, float]], premises: Premises, given: Loads) -> Iterator[ExtraLoad]:
    """What the finishes of each floor and roof weigh beyond the load that the project file gives for them."""
    storeys = premises.storeys
    for level in range(len(storeys)):
        own = [(one, weight) for one, weight in finishes if weight and carrying_level(one.bottom, premises) == level]
        covered, total = union(one.shape for one, _ in own), sum(weight for _, weight in own)
        floor = covered.intersection(storeys[level + 1].outline if level + 1 < len(storeys) else EMPTY).area
        if (excess := total - floor * given.finishes - (covered.area - floor) * given.roof_finishes) > 0:
            yield from (ExtraLoad(level, one.shape, weight * excess / total) for one, weight in own)
