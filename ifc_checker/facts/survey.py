"""Facts for the first-stage score: site observations, and what a model shows of them."""

from typing import get_args

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError
from ifc_checker.facts.subject import number, truth, word
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import grow
from ifc_checker.model.project import Grade, Project
from ifc_checker.plan.result import DIRECTIONS, Building

NOT_GIVEN = "not-given"
_ONLY_ON_SITE = ("material_quality", "workmanship", "damage", "soft_storey", "out_of_plane_weaknesses", "adjacency")
_YES_NO = ("yes", "no", NOT_GIVEN)
_NOT_SURVEYED = Text(
    "The first-stage score needs site observations. Set {keys} under survey.",
    "Birinci aşama puanı saha gözlemi gerektirir. survey altında {keys} değerlerini girin.",
)


class Surveyed:
    project: Project
    building: Building

    def _observed(self, key: str) -> Reading:
        if (value := getattr(self.project.survey, key)) is None:
            missing = [name for name in _ONLY_ON_SITE if getattr(self.project.survey, name) is None]
            raise UndeterminedError(_NOT_SURVEYED(keys=", ".join(missing)))
        return Sourced(value, "project")

    def _optional(self, key: str) -> Reading:
        value = getattr(self.project.survey, key)
        if value is None:
            return Sourced(NOT_GIVEN, "default")
        return Sourced(_YES_NO[not value] if isinstance(value, bool) else value, "project")

    @word(get_args(Grade), "survey.material_quality")
    def survey_material_quality(self) -> Reading:
        return self._observed("material_quality")

    @word(get_args(Grade), "survey.workmanship")
    def survey_workmanship(self) -> Reading:
        return self._observed("workmanship")

    @truth("survey.damage")
    def survey_damage(self) -> Reading:
        return self._observed("damage")

    @truth("survey.soft_storey")
    def survey_soft_storey(self) -> Reading:
        return self._observed("soft_storey")

    @number("", "survey.out_of_plane_weaknesses")
    def survey_out_of_plane_weaknesses(self) -> Reading:
        return self._observed("out_of_plane_weaknesses")

    @word(("detached", "middle-level", "end-level", "middle-offset", "end-offset"), "survey.adjacency")
    def survey_adjacency(self) -> Reading:
        return self._observed("adjacency")

    @word(("regular", "irregular", "very-irregular", NOT_GIVEN), "survey.plan")
    def survey_plan(self) -> Reading:
        return self._optional("plan")

    @word(("much", "medium", "little", NOT_GIVEN), "survey.wall_amount")
    def survey_wall_amount(self) -> Reading:
        return self._optional("wall_amount")

    @word(_YES_NO, "survey.bond_beams")
    def survey_bond_beams(self) -> Reading:
        return self._optional("bond_beams")

    @word(("regular", "partly-regular", "irregular", NOT_GIVEN), "survey.opening_pattern")
    def survey_opening_pattern(self) -> Reading:
        return self._optional("opening_pattern")

    @word(_YES_NO, "survey.storeys_differ")
    def survey_storeys_differ(self) -> Reading:
        return self._optional("storeys_differ")

    @word(_YES_NO, "survey.earth_roof")
    def survey_earth_roof(self) -> Reading:
        return self._optional("earth_roof")

    @number("", "Opening widths over length in the ground storey's most open outer wall.")
    def facade_opening_ratio(self) -> Reading:
        building = self.building
        ground = next(storey for storey in building.storeys if not storey.is_basement)
        # A facade is all the outer wall that faces one way.
        facades: dict[tuple[str, bool], list[tuple[float, float]]] = {}
        for line in (line for line in ground.lines if line.is_outer(ground.outline)):
            direction, middle = line.direction_in(building.frame), line.axis.point((line.start + line.end) / 2)
            side = (building.frame.offset(middle), building.frame.along(middle))[DIRECTIONS.index(direction)] > 0
            widths = sum(end - start for start, end in line.gaps)
            facades.setdefault((direction, side), []).append((widths, line.end - line.start))
        return max((sum(w for w, _ in one) / sum(length for _, length in one) for one in facades.values()), default=0.0)

    @number("", "The share of the upper storeys' outer openings that stand over one below; 1 if there is none.")
    def aligned_opening_share(self) -> Reading:
        aligned = []
        for below, storey in zip(self.building.storeys, self.building.storeys[1:], strict=False):
            for line in (line for line in storey.lines if not below.is_basement and line.is_outer(storey.outline)):
                under = [one for one in below.line_index.near(line.shape) if one.axis.is_parallel_to(line.axis)]
                gaps = [line.axis.interval(one.axis, *gap) for one in under for gap in one.gaps]
                aligned += [any(overlap(own, gap) >= (own[1] - own[0]) / 2 for gap in gaps) for own in line.gaps]
        return sum(aligned) / len(aligned) if aligned else 1.0

    @number("", "The share of the ground storey's outline that the top storey stands back from.")
    def setback_share(self) -> Reading:
        storeys = [storey for storey in self.building.storeys if not storey.is_basement]
        edge = storeys[0].outline.boundary
        return edge.difference(grow(storeys[-1].outline, 0.3)).length / edge.length if edge and edge.length else 0.0
