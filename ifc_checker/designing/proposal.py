"""What `design` found."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ifc_checker.designing.changes import Change
from ifc_checker.designing.effects import EntryKind
from ifc_checker.report.findings import Overall, Result
from ifc_checker.report.report import Report


@dataclass(frozen=True)
class ChangeEntry:
    """One change, in words. Text is in the proposal's language."""

    number: int
    kind: EntryKind
    title: str
    """What is done."""
    place: str
    reason: str
    """The findings that it cures in short, or else why it is needed."""
    cures: tuple[Result, ...] = field(repr=False)
    """They are results of the check before the change."""
    marker: Result = field(repr=False)
    """The change as a result on the original plan, which the drawings can show."""
    change: Change | None = field(repr=False)
    """It is None for a change of the project file."""


class ScheduleTable(NamedTuple):
    title: str
    heads: list[str]
    rows: list[list[str]]
    note: str = ""


@dataclass(frozen=True, eq=False)
class Proposal:
    """Its public members are `verdict`, `changes`, `obstacles`, `before`, `after` and `files`."""

    verdict: Overall
    """That of the ordinary check of the files that were written."""
    changes: tuple[ChangeEntry, ...] = field(repr=False)
    obstacles: tuple[str, ...] = field(repr=False)
    """What stands in the way of a pass, in sentences."""
    before: Report = field(repr=False)
    after: Report = field(repr=False)
    files: tuple[Path, ...] = field(repr=False)
    schedules: tuple[ScheduleTable, ...] = field(repr=False)
