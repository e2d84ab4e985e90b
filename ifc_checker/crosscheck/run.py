"""Makes the five checks on one building."""

from collections.abc import Hashable, Iterable

from ifc_checker.crosscheck import closed, filled, once, solid, supported
from ifc_checker.crosscheck.claims import BuildingClaim, Mismatch, Verification
from ifc_checker.crosscheck.raw import RawModel
from ifc_checker.geometry.shapes import union


def cross_check(building: BuildingClaim, raw: RawModel) -> Verification:
    mismatches = list(supported.walls_on_nothing(building, raw))
    thinnest: dict[Hashable, float] = {}
    for level, (storey, above) in enumerate(zip(building.storeys, (*building.storeys[1:], None), strict=True)):
        for pier in (pier for wall in storey.walls for pier in wall.piers):
            if found := solid.thinnest_section(pier, raw):
                left, where = found
                if mismatch := solid.open_pier(pier, left, where, level):
                    mismatches.append(mismatch)
                else:
                    thinnest[pier.key] = min(left, thinnest.get(pier.key, left))
        for slab in (slab for slab in storey.slabs if slab.is_measured):
            if patch := solid.thinnest_patch(slab, storey.outline, raw):
                thinnest[slab.key] = patch
        mismatches += solid.cut_beams(storey.beams, level, raw)
        mismatches += filled.fillings_in_masonry(storey, level, raw)
        mismatches += closed.open_sides(storey, level, raw)
        mismatches += supported.open_rooms(storey, above, level, raw)
        mismatches += supported.loose_slabs(building, level, raw)
        mismatches += supported.floating_slabs(storey, level, raw)
        mismatches += supported.leaning_walls(storey, level, raw)
        mismatches += once.doubled_walls(storey, level, raw)
    return Verification(_one_for_each_cause(mismatches), thinnest)


def _one_for_each_cause(mismatches: Iterable[Mismatch]) -> list[Mismatch]:
    """Joins the places on one wall, or of one name, that have the same cause."""
    groups: dict[Hashable, list[Mismatch]] = {}
    for mismatch in mismatches:
        groups.setdefault((mismatch.level, mismatch.name, mismatch.cause), []).append(mismatch)
    return [
        group[0]._replace(
            shape=union(one.shape for one in group),
            elements=tuple(dict.fromkeys(element for one in group for element in one.elements)),
        )
        for group in groups.values()
    ]
