"""Facts about a building."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

import shapely

from ifc_checker.analysis import site
from ifc_checker.analysis.earthquake import height_above_base
from ifc_checker.analysis.floors import Cover
from ifc_checker.analysis.formula import Value
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import Level, levels_of
from ifc_checker.analysis.results import Finding, StressCheck
from ifc_checker.analysis.task import Task, load_shares
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts import bond_beams
from ifc_checker.facts.materials import WALL_MATERIALS, MadeOf, governing_material, unknown_member
from ifc_checker.facts.model import ModelFacts
from ifc_checker.facts.stress import Stress, reading_of
from ifc_checker.facts.subject import Subject, number, truth, walls_of, word
from ifc_checker.facts.survey import Surveyed
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.shapes import Shape, union
from ifc_checker.model.materials import Material
from ifc_checker.plan.result import NAMELESS, Building, Line, Member, Place, Storey

_NO_FIGURES = Text(
    'The rule pack has no figures for a stress check. Give it borrows = "tbdy-2018" or "dbybhy-2007".',
    'Kural paketinde gerilme hesabı için değer yok. borrows = "tbdy-2018" veya "dbybhy-2007" ekleyin.',
)
_ROOF_ROOM = Text(
    "There may be a room under the roof. Set building.attic_area, in m²; 0 if there is none.",
    "Çatı altında oda olabilir. building.attic_area değerini m² cinsinden girin; yoksa 0 yazın.",
)
_OPEN = Text(
    "The bearing walls of '{storey}' do not close round an area. Check the outer walls' roles, and list those that "
    "bear in walls.include.",
    "'{storey}' katının taşıyıcı duvarları bir alanı çevrelemiyor. Dış duvarların rollerini denetleyin ve taşıyıcı "
    "olanları walls.include listesine yazın.",
)


class BuildingFacts(Subject, MadeOf, Surveyed):
    """Walls that stand together."""

    kind, part_of = "building", ModelFacts

    def __init__(self, model: ModelFacts, building: Building) -> None:
        super().__init__(model)
        self.model, self.building, self.project = model, building, model.project
        self.loading, self.stress = model.case.loadings[building], Stress(self._task)
        self.disqualified: set[Pier] = set()
        self.doubt: Text | None = None
        """Why it is not known which walls count."""

    @classmethod
    def within(cls, parent: ModelFacts) -> Iterable[Self]:
        return [cls(parent, building) for building in parent.case.plan.buildings]

    @cached_property
    def place(self) -> Place:
        building = self.building
        walls = walls_of(self.lines) or tuple(dict.fromkeys(run.wall.global_id for run in building.structure.runs))
        return Place(building, None, NAMELESS, walls, (*building.frame.point(0.0), self.above_ground[0].elevation))

    @cached_property
    def lines(self) -> list[Line]:
        return [line for storey in self.building.storeys for line in storey.lines]

    @cached_property
    def above_ground(self) -> list[Storey]:
        return [storey for storey in self.building.storeys if not storey.is_basement]

    @cached_property
    def _material(self) -> Material | None:
        return governing_material(self.lines)

    @cached_property
    def models_lintels(self) -> bool:
        return any(one.lintel and not one.lintel.is_bond_beam for line in self.lines for one in line.openings)

    @cached_property
    def models_bond_beams(self) -> bool:
        return any(line.bond_beams for line in self.lines)

    @cached_property
    def models_tie_columns(self) -> bool:
        return any(line.tie_columns for line in self.lines)

    @cached_property
    def levels(self) -> list[Level]:
        shares = load_shares(self.project, self.model.case.figures or self.model.case.site_figures())
        return levels_of(self.building, self.loading.takedown, shares)

    def counted(self, level: int) -> list[Pier]:
        if self.doubt:
            raise UndeterminedError(self.doubt)
        return [pier for pier in self.loading.piers[level] if pier not in self.disqualified]

    def outline(self, storey: Storey) -> Shape:
        if cause := self.loading.missing_wall(storey):
            raise UndeterminedError(cause)
        if not storey.is_enclosed or storey.gross_area < 1:
            raise UndeterminedError(_OPEN(storey=storey.name))
        return storey.outline

    def size(self, storey: Storey) -> tuple[float, float]:
        """Of the box round a storey's outline, along x and y."""
        west, east, south, north = extent(self.building.frame, self.outline(storey))
        return east - west, north - south

    def _task(self) -> Task:
        case = self.model.case
        if case.figures is None:
            raise UndeterminedError(_NO_FIGURES)
        takedown = self.loading.takedown
        counted = [pier for level in range(len(self.building.storeys)) for pier in self.counted(level)]
        settings = case.method, self.model.is_existing, case.progress
        return Task(self.building, self.project, case.figures, takedown, counted, *settings)

    def _worst(self, name: str) -> Reading:
        def worst(check: StressCheck) -> Finding:
            found = [findings[name] for storey in check.storeys for findings in storey.findings]
            return max(found, key=lambda one: one if isinstance(one, Value) else float("inf"))

        return reading_of([worst(check) for check in self.stress.checks])

    @number("", "Storeys above ground, an attic with walls of its own included.")
    def storeys(self) -> Reading:
        return len(self.above_ground)

    @number("", "Storeys that lie at least half below ground.")
    def basements(self) -> Reading:
        return len(self.building.storeys) - len(self.above_ground)

    @number("", "The top storey's gross area over the ground storey's; 1 where either is not known.")
    def top_storey_share(self) -> Reading:
        ground, top = self.above_ground[0], self.above_ground[-1]
        return top.gross_area / ground.gross_area if top.is_enclosed and ground.is_enclosed else 1.0

    @number("m", "Of the top storey.")
    def top_storey_height(self) -> Reading:
        return self.above_ground[-1].height

    @word(WALL_MATERIALS, "The building's `material`, for rules on its parts.")
    def building_material(self) -> Reading:
        return self.material()

    @number("", "The area of a room under the roof, with no walls of its own, over the ground storey's.")
    def roof_room_share(self) -> Reading:
        if area := self.project.building.attic_area:
            return Sourced(area / self.outline(self.above_ground[0]).area, "project")
        return Unknown(_ROOF_ROOM, (0.0, 1.0), "attic") if area is None and self.building.has_roof_room else 0.0

    @number("", "The basement's gross area over the ground storey's; 0 without one.")
    def basement_share(self) -> Reading:
        below = [storey for storey in self.building.storeys if storey.is_basement]
        return self.outline(below[-1]).area / self.outline(self.above_ground[0]).area if below else 0.0

    @number("m", "H_N: from the lowest floor, or the slab over a concrete basement, to the top storey's top.")
    def building_height(self) -> Reading:
        return height_above_base(self.building)

    @number("m", "The same, up to the highest point of a wall or roof.")
    def ridge_height(self) -> Reading:
        structure, top = self.building.structure, self.building.storeys[-1].top
        highest = max([top, *(run.top for run in structure.runs), *(slab.top for slab in structure.slabs)])
        return height_above_base(self.building) + highest - top

    @truth("The top storey lies in a pitched roof, over another storey.")
    def has_attic(self) -> Reading:
        return len(self.above_ground) > 1 and self.above_ground[-1].is_pitched

    @number("", "The height class BYS of TBDY 2018.")
    def bys(self) -> Reading:
        def for_class(dts: float) -> Sourced:
            return site.height_class(height_above_base(self.building), int(dts), self.model.case.site_figures()).sourced

        dts = self.read("dts")
        if isinstance(dts, Unknown):
            return dts._replace(options=tuple(for_class(number) for number in range(1, len(dts.options) + 1)))
        assert isinstance(dts, Sourced)
        return for_class(float(dts.value))

    @number("", "The ground storey's gross area over that of the smallest rectangle round it.")
    def plan_fill(self) -> Reading:
        outline = self.outline(self.above_ground[0])
        return outline.area / shapely.oriented_envelope(shapely.transform(outline, self.building.frame.local)).area

    @number("", "The ground storey's short side over its long side.")
    def plan_aspect(self) -> Reading:
        size = self.size(self.above_ground[0])
        return min(size) / max(size)

    @truth("Every floor that carries a storey is of concrete.")
    def concrete_floors(self) -> Reading:
        covers = self.loading.covers[:-1]
        if gap := next(
            (gap for cover in covers for gap in cover.gaps if gap.key == "floors" and not gap.declared), None
        ):
            return Unknown(gap.cause, (True, False), "floors")
        are_concrete = all(cover.floor_is_concrete for cover in covers)
        if are_concrete and not self.project.declared.floors:
            for cover, storey in zip(covers, self.building.storeys[1:], strict=True):
                # The stress check takes a level slab with no material for concrete; a rule must not.
                named = union(slab.net_shape for slab in cover.slabs if slab.material.kind == "concrete")
                bare = storey.outline.difference(named).area > storey.gross_area / 2
                if bare and (unnamed := _unnamed_slab(cover)):
                    return Unknown(unknown_member(unnamed.material), (True, False), "floors")
        return are_concrete

    @truth("Every storey has a rigid diaphragm over it.")
    def rigid_diaphragms(self) -> Reading:
        return all(storey.is_rigid for storey in self.loading.takedown.storeys)

    @number("m", "The length of bearing masonry that no bond beam covers.")
    def total_bond_beam_gap(self) -> Reading:
        masonry = [(storey, line) for storey in self.building.storeys for line in storey.lines]
        gaps = (bond_beams.gaps(line, storey) for storey, line in masonry if line.material.kind != "concrete")
        return bond_beams.gap_reading([gap for some in gaps for gap in some], self.models_bond_beams, self.project)

    @number("m", "The thickness of the earth on the roof; 0 if there is none.")
    def roof_earth(self) -> Reading:
        roof = self.loading.covers[-1]
        if gap := next((gap for gap in roof.gaps if not gap.declared), None):
            raise UndeterminedError(gap.cause)
        if (unnamed := _unnamed_slab(roof)) and not self.project.declared.roof:
            raise UndeterminedError(unknown_member(unnamed.material))
        catalogue, found = self.model.case.plan.catalogue, [0.0]
        for slab in (slab for cover in self.loading.covers for slab in cover.slabs):
            layers = [depth for name, depth in slab.element.layers if catalogue.of_member(name).type == "earth"]
            found.append(sum(layers) or (slab.thickness if slab.material.type == "earth" else 0.0))
        return Sourced(max(found), "declared" if roof.gaps or unnamed else "model")

    @number("m", "The length of bearing wall above ground that is not known to be concrete.")
    def masonry_length(self) -> Reading:
        lines = [line for storey in self.above_ground for line in storey.lines]
        return sum(line.end - line.start for line in lines if line.material.kind in ("masonry", None))

    @number("", "The share of the bearing walls above ground, by length, that is concrete.")
    def concrete_share(self) -> Reading:
        lines = [line for storey in self.above_ground for line in storey.lines]
        concrete = sum(line.end - line.start for line in lines if line.material.kind == "concrete")
        return concrete and concrete / sum(line.end - line.start for line in lines)

    @number("", "The most columns in one storey that stand inside the plan and are no tie-columns.")
    def frame_columns(self) -> Reading:
        return max(map(_frame_columns, self.above_ground))

    @number("", "The most such columns for each 100 m² of a storey.")
    def frame_column_density(self) -> Reading:
        return max(100 * _frame_columns(one) / max(self.building.structure.hull.area, 1.0) for one in self.above_ground)

    @number("", "Over all storeys and directions, the largest share of the storey shear in piers that fail.")
    def failing_share(self) -> Reading:
        return self._worst("failing_share")

    @number("", "Over all storeys and directions, the most piers that fail in shear.")
    def failing_piers(self) -> Reading:
        return self._worst("failing_piers")


def _unnamed_slab(cover: Cover) -> Member | None:
    return next((slab for slab in cover.slabs if slab.material.kind is None), None)


def _frame_columns(storey: Storey) -> int:
    # A column that stands proud of its wall is a frame's, and the wall its infill.
    ties = {
        column.member
        for line in storey.lines
        for column in line.tie_columns
        if column.left - column.right < line.thickness + 0.11
    }
    inside = storey.outline if storey.is_enclosed else None
    return sum(column not in ties and (inside is None or inside.intersects(column.shape)) for column in storey.columns)
