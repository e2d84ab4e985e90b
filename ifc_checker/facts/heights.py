"""Facts about a building's height, and about what its base may be."""

from functools import cached_property

from ifc_checker.analysis.base_level import Plinth, height_above_base, plinth_of, rigid_basements
from ifc_checker.base.values import Reading
from ifc_checker.facts.subject import number
from ifc_checker.plan.result import Building


class HeightFacts:
    """The facts of a building that a limit on its height uses."""

    building: Building

    @cached_property
    def rigid_basements(self) -> int:
        return rigid_basements(self.building)

    @cached_property
    def _plinth(self) -> Plinth:
        return plinth_of(self.building)

    @cached_property
    def _height(self) -> float:
        return height_above_base(self.building) + self._plinth.sure

    @number(
        "m",
        "The height H_N to the top of the top storey. It starts at the slab over a basement with concrete walls on "
        "three sides, or else at the modelled footings under the foundation walls, or else at the lowest floor.",
    )
    def building_height(self) -> Reading:
        return self._height

    @number("m", "The height from where `building_height` starts to the highest point of any wall or roof.")
    def ridge_height(self) -> Reading:
        structure, top = self.building.structure, self.building.storeys[-1].highest_top
        highest = max([top, *(run.top for run in structure.runs), *(slab.top for slab in structure.slabs)])
        return self._height + highest - top

    @number(
        "m",
        "The height by which the foundation's top may lie lower than `building_height` has it: at the foot of "
        "foundation walls that stand on no modelled footing, or with no footing at all, at ground level.",
    )
    def plinth_height(self) -> Reading:
        return self._plinth.possible - self._plinth.sure

    @number("m", "The part of `building_height` that lies below the ground floor, where that is a basement; else 0.")
    def basement_height(self) -> Reading:
        storeys = self.building.storeys
        base, ground = storeys[self.rigid_basements], next(one for one in storeys if not one.is_basement)
        return ground.elevation - base.elevation + self._plinth.sure if base.is_basement else 0.0

    @number("m", "The height of the basements with concrete walls on three sides, which `building_height` leaves out.")
    def rigid_basement_height(self) -> Reading:
        storeys = self.building.storeys
        return storeys[self.rigid_basements].elevation - storeys[0].elevation
