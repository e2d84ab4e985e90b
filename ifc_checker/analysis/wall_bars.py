"""The bars that the project file gives for each wall."""

from collections.abc import Iterable

from ifc_checker.analysis.trace import Value
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Element
from ifc_checker.model.materials import is_listed
from ifc_checker.model.project import Project, origin_of
from ifc_checker.model.terms import term
from ifc_checker.plan.result import Stretch

_NO_BARS = Text(
    "The bars of a {system} building are not given. Set reinforcement.{key}, in mm².",
    "Taşıyıcı sistemin ({system}) donatısı verilmemiş. reinforcement.{key} değerini mm² cinsinden girin.",
)


def reinforcement(project: Project, key: str) -> Value:
    """An entry of the project file's table `reinforcement`. Without it, the calculation is undetermined."""
    if (value := getattr(project.reinforcement, key)) is None:
        raise UndeterminedError(_NO_BARS(system=term(project.building.system), key=key))
    return Value(value, origin_of(project.reinforcement, key))


def bars_in(project: Project, key: str, stretches: Iterable[Stretch]) -> list[Value]:
    """Every value that is given for the walls of some stretches, the least first.

    There are several where those walls differ, or where two entries of `reinforcement.walls` match one of them.
    """
    entries = [entry for entry in project.reinforcement.walls if getattr(entry, key) is not None]

    def of_wall(wall: Element) -> list[float]:
        own = [getattr(entry, key) for entry in entries if is_listed(wall, entry.match)]
        return own or [reinforcement(project, key).number]

    parts = (part for stretch in stretches for part in stretch.line.pieces_on(*stretch.interval))
    areas = {area for part in parts for area in of_wall(part.wall)} if entries else ()
    return [Value(area, "project") for area in sorted(areas)] or [reinforcement(project, key)]


def least_bars(project: Project, key: str, stretches: Iterable[Stretch]) -> Value:
    """The bars that can be counted on all along some stretches."""
    return bars_in(project, key, stretches)[0]
