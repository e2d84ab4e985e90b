"""The keys of the stress check that have several readings. Where one matters and is not set, each value is tried."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.sections import ties_in
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text


class Question(NamedTuple):
    key: str
    """Its name in the project file's table `analysis`."""
    values: tuple[str, ...]
    """The calculation of the first is the one that a report shows."""
    matters: Callable[[Task], bool]
    cause: Text


def _has_anchored_piers(task: Task) -> bool:
    return task.project.building.system == "reinforced" or any(ties_in(task, pier).at_both_ends for pier in task.piers)


QUESTIONS = (
    Question(
        "compressed_length",
        ("eccentric", "whole"),
        _has_anchored_piers,
        Text(
            "TBDY 11.4 can be read two ways for a pier with bars at both ends. Have an engineer set "
            'analysis.compressed_length: "eccentric", where only the compressed part resists sliding, or "whole".',
            "TBDY 11.4, iki ucu donatılı duvar parçası için iki türlü yorumlanabilir. analysis.compressed_length "
            'değerini bir mühendis seçmelidir: kaymayı yalnızca basınç bölgesi karşılarsa "eccentric", '
            'tüm boy karşılarsa "whole".',
        ),
    ),
    Question(
        "existing_loads",
        ("as-new", "unreduced"),
        lambda task: task.is_existing,
        Text(
            "TBDY chapter 15 can be read two ways. Have an engineer set analysis.existing_loads: "
            '"as-new", with R_a, D and the material factors (15.8.8), or "unreduced", without them '
            "(15.5.1.1, 15.2.12).",
            "TBDY Bölüm 15 iki türlü yorumlanabilir. analysis.existing_loads değerini bir mühendis seçmelidir: R_a, D "
            've malzeme katsayılarıyla "as-new" (15.8.8), bunlar olmadan "unreduced" (15.5.1.1, 15.2.12).',
        ),
    ),
)


def open_questions(task: Task) -> list[Question]:
    # The equivalent wall passes nothing, so its readings would only repeat that.
    if not isinstance(task.figures, LimitStateFigures) or task.method == "equivalent-wall":
        return []
    return [one for one in QUESTIONS if getattr(task.project.analysis, one.key) is None and one.matters(task)]


def answered(task: Task) -> list[tuple[dict[str, str], Task]]:
    """Each way to answer the open questions, with the task under it."""
    questions, project, tasks = open_questions(task), task.project, []
    for values in product(*(question.values for question in questions)):
        answers = {question.key: value for question, value in zip(questions, values, strict=True)}
        settled = project.with_value("analysis", project.analysis.model_copy(update=answers))
        tasks.append((answers, replace(task, project=settled) if answers else task))
    return tasks
