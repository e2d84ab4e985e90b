"""What the floors and the roof of a building are made of."""

from collections.abc import Sequence

from ifc_checker.analysis.floors import Cover
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts.materials import unknown_member
from ifc_checker.geometry.shapes import union
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.project import Project
from ifc_checker.plan.result import Building, Member


def floors_are_concrete(covers: Sequence[Cover], building: Building, project: Project) -> Reading:
    """Whether every cover that carries a storey is of concrete. The covers are those of all storeys, in order."""
    floors = covers[:-1]
    for gap in (gap for floor in floors for gap in floor.gaps):
        if gap.key == "floors" and not gap.declared:
            return Unknown(gap.cause, options=(True, False), choice="floors")
    are_concrete = all(floor.floor_is_concrete for floor in floors)
    if are_concrete and not project.declared.floors:
        for floor, storey in zip(floors, building.storeys[1:], strict=True):
            # The stress check takes a level slab with no material for concrete; a rule must not.
            known_concrete = union(slab.net_shape for slab in floor.slabs if slab.material.kind == "concrete")
            is_mostly_unknown = storey.outline.difference(known_concrete).area > storey.gross_area / 2
            if is_mostly_unknown and (unnamed := _unnamed_slab(floor)):
                return Unknown(unknown_member(unnamed.material), options=(True, False), choice="floors")
    return are_concrete


def thickest_earth(covers: Sequence[Cover], catalogue: Catalogue, project: Project) -> Sourced:
    """The thickest earth in any cover, as a slab or as a slab's layers. A roof that is not known may be of earth."""
    roof = covers[-1]
    if gap := next((gap for gap in roof.gaps if not gap.declared), None):
        raise UndeterminedError(gap.cause)
    if (unnamed := _unnamed_slab(roof)) and not project.declared.roof:
        raise UndeterminedError(unknown_member(unnamed.material))
    thicknesses = [0.0]
    for slab in (slab for cover in covers for slab in cover.slabs):
        layers = [
            layer.thickness for layer in slab.element.layers if catalogue.of_member(layer.material).type == "earth"
        ]
        thicknesses.append(sum(layers) or (slab.thickness if slab.material.type == "earth" else 0.0))
    return Sourced(max(thicknesses), "declared" if roof.gaps or unnamed else "model")


def _unnamed_slab(cover: Cover) -> Member | None:
    """The first slab whose material is not recognised."""
    return next((slab for slab in cover.slabs if slab.material.kind is None), None)
