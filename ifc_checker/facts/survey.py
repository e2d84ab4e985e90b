"""Facts for the first-stage score: site observations, and what a model shows of them."""

from typing import get_args

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading, Sourced, UndeterminedError
from ifc_checker.facts.subject import number, truth, word
from ifc_checker.geometry.intervals import length_of, middle_of, overlap
from ifc_checker.geometry.shapes import grow
from ifc_checker.model.project import Grade, Project
from ifc_checker.plan.result import Building, Direction, Line

_LEAST_SETBACK: Metres = 0.3
"""A top storey that stands back by no more than this only has thinner walls, and is no setback."""

NOT_GIVEN = "not-given"
_ONLY_ON_SITE = ("material_quality", "workmanship", "damage", "soft_storey", "out_of_plane_weaknesses", "adjacency")
_YES_NO = ("yes", "no", NOT_GIVEN)
_NOT_SURVEYED = Text(
    "The first-stage score needs site observations. Set {keys} under survey.",
    "Birinci aşama puanı saha gözlemi gerektirir. survey altında {keys} değerlerini girin.",
)


class SurveyFacts:
    """The facts of a building that the first-stage score uses."""

    project: Project
    building: Building

    def _observed(self, key: str) -> Reading:
        """An observation that only a visit gives. If it is missing, the cause names all such that are."""
        if (value := getattr(self.project.survey, key)) is None:
            missing = [name for name in _ONLY_ON_SITE if getattr(self.project.survey, name) is None]
            raise UndeterminedError(_NOT_SURVEYED(keys=", ".join(missing)))
        return Sourced(value, "project")

    def _optional(self, key: str) -> Reading:
        """An observation, as a word, for which a pack can fall back on the model."""
        value = getattr(self.project.survey, key)
        if value is None:
            return Sourced(NOT_GIVEN, "default")
        if isinstance(value, bool):
            return Sourced("yes" if value else "no", "project")
        return Sourced(value, "project")

    @word(
        get_args(Grade),
        "The quality of the masonry's materials as seen on site, which survey.material_quality gives. Without that "
        "key it is not known.",
    )
    def survey_material_quality(self) -> Reading:
        return self._observed("material_quality")

    @word(
        get_args(Grade),
        "The quality of the masons' work as seen on site, which survey.workmanship gives. Without that key it is not "
        "known.",
    )
    def survey_workmanship(self) -> Reading:
        return self._observed("workmanship")

    @truth("True if the building was seen to be damaged, as survey.damage says. Without that key it is not known.")
    def survey_damage(self) -> Reading:
        return self._observed("damage")

    @truth(
        "True if the building was seen to have a soft storey, as survey.soft_storey says. Without that key it is not "
        "known."
    )
    def survey_soft_storey(self) -> Reading:
        return self._observed("soft_storey")

    @number(
        "",
        "The number of weaknesses across the walls' plane that were seen on site, from 0 to 5, as "
        "survey.out_of_plane_weaknesses gives it. Without that key it is not known.",
    )
    def survey_out_of_plane_weaknesses(self) -> Reading:
        return self._observed("out_of_plane_weaknesses")

    @word(
        ("detached", "middle-level", "end-level", "middle-offset", "end-offset"),
        "The building's place in a row, and whether its floors are level with its neighbours', as survey.adjacency "
        "gives it. Without that key it is not known.",
    )
    def survey_adjacency(self) -> Reading:
        return self._observed("adjacency")

    @word(
        ("regular", "irregular", "very-irregular", NOT_GIVEN),
        "The regularity of the building's plan, as survey.plan gives it. Without that key it is not-given.",
    )
    def survey_plan(self) -> Reading:
        return self._optional("plan")

    @word(
        ("much", "medium", "little", NOT_GIVEN),
        "The amount of solid wall in the ground storey's facade, as survey.wall_amount gives it. Without that key it "
        "is not-given.",
    )
    def survey_wall_amount(self) -> Reading:
        return self._optional("wall_amount")

    @word(
        _YES_NO,
        "The answer to whether the building has bond beams, as survey.bond_beams gives it. Without that key it is "
        "not-given.",
    )
    def survey_bond_beams(self) -> Reading:
        return self._optional("bond_beams")

    @word(
        ("regular", "partly-regular", "irregular", NOT_GIVEN),
        "The regularity with which openings stand over one another, as survey.opening_pattern gives it. Without that "
        "key it is not-given.",
    )
    def survey_opening_pattern(self) -> Reading:
        return self._optional("opening_pattern")

    @word(
        _YES_NO,
        "The answer to whether the number of storeys differs between parts of the building, as survey.storeys_differ "
        "gives it. Without that key it is not-given.",
    )
    def survey_storeys_differ(self) -> Reading:
        return self._optional("storeys_differ")

    @word(
        _YES_NO,
        "The answer to whether the roof is covered with earth, as survey.earth_roof gives it. Without that key it is "
        "not-given.",
    )
    def survey_earth_roof(self) -> Reading:
        return self._optional("earth_roof")

    @number(
        "",
        "The share of its length that openings take in the ground storey's most open facade. A facade is all the "
        "outer wall lines of one direction on one side of the plan's middle.",
    )
    def facade_opening_ratio(self) -> Reading:
        building = self.building
        ground = next(storey for storey in building.storeys if not storey.is_basement)
        # A facade is all the outer wall that faces one way.
        facades: dict[tuple[Direction, bool], list[Line]] = {}
        for line in (line for line in ground.lines if line.is_outer(ground.outline)):
            direction, middle = line.direction_in(building.frame), line.axis.point(middle_of(line.stretch))
            from_the_centre = building.frame.offset(middle) if direction == "x" else building.frame.along(middle)
            facades.setdefault((direction, from_the_centre > 0), []).append(line)
        return max(map(_opening_ratio, facades.values()), default=0.0)

    @number(
        "",
        "The share of the upper storeys' outer openings that stand over an opening of the storey below, with at "
        "least half their width. It is 1 where the upper storeys have none.",
    )
    def aligned_opening_share(self) -> Reading:
        aligned = []
        for below, storey in zip(self.building.storeys, self.building.storeys[1:], strict=False):
            for line in (line for line in storey.lines if not below.is_basement and line.is_outer(storey.outline)):
                under = [other for other in below.line_index.near(line.shape) if other.axis.is_parallel_to(line.axis)]
                gaps_below = [line.axis.interval(other.axis, *gap) for other in under for gap in other.gaps]
                aligned += [any(overlap(gap, lower) >= length_of(gap) / 2 for lower in gaps_below) for gap in line.gaps]
        return sum(aligned) / len(aligned) if aligned else 1.0

    @number(
        "",
        f"The share of the ground storey's perimeter that lies more than {_LEAST_SETBACK:g} m outside the top "
        "storey's outline.",
    )
    def setback_share(self) -> Reading:
        storeys = [storey for storey in self.building.storeys if not storey.is_basement]
        edge = storeys[0].outline.boundary
        if not edge or not edge.length:
            return 0.0
        return edge.difference(grow(storeys[-1].outline, _LEAST_SETBACK)).length / edge.length


def _opening_ratio(lines: list[Line]) -> float:
    return sum(sum(map(length_of, line.gaps)) for line in lines) / sum(line.length for line in lines)
