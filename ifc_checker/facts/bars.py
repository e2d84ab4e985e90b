"""The bars in a wall, a pier or a tie-column, and in the model as a whole."""

from collections.abc import Sequence

from ifc_checker.analysis.wall_bars import least_bars
from ifc_checker.base.values import Reading
from ifc_checker.facts.subject import number
from ifc_checker.model.project import Project
from ifc_checker.plan.result import Stretch

_GIVEN = (
    "It is the least that reinforcement.{key} or reinforcement.walls gives for the walls concerned, and is not known "
    "where one of them has none."
)


class BarFacts:
    project: Project

    @property
    def _with_bars(self) -> Sequence[Stretch]:
        """The stretches of wall that the facts are about."""
        raise NotImplementedError

    def _bars(self, key: str) -> Reading:
        return least_bars(self.project, key, self._with_bars).sourced

    @number("mm²", "The section of the longitudinal bars in one tie-column. " + _GIVEN.format(key="tie_column_bars"))
    def tie_column_bars(self) -> Reading:
        return self._bars("tie_column_bars")

    @number(
        "mm²/m",
        "The section of the continuous horizontal bars in each metre of a wall's height. "
        + _GIVEN.format(key="horizontal_bars"),
    )
    def horizontal_bars(self) -> Reading:
        return self._bars("horizontal_bars")

    @number(
        "mm²/m",
        "The section of the distributed vertical bars in each metre of a wall's length. "
        + _GIVEN.format(key="vertical_bars"),
    )
    def vertical_bars(self) -> Reading:
        return self._bars("vertical_bars")

    @number("mm²", "The section of the vertical bars at each end of a pier. " + _GIVEN.format(key="end_bars"))
    def end_bars(self) -> Reading:
        return self._bars("end_bars")

    @number("mm²", "The section of the bars in one groove between panels. " + _GIVEN.format(key="groove_bars"))
    def groove_bars(self) -> Reading:
        return self._bars("groove_bars")
