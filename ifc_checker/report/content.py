"""All that a check found about one model, as the plain data that every writer takes."""

from dataclasses import dataclass, field

from ifc_checker.base.text import Language
from ifc_checker.model.elements import Source
from ifc_checker.plan.result import Building
from ifc_checker.report.findings import (
    Assumed,
    Calculation,
    CountedRow,
    LedgerRow,
    Overall,
    PackRow,
    ProjectRow,
    Result,
    WaiverRow,
    WallRow,
)


@dataclass(frozen=True, eq=False)
class ReportContent:
    verdict: Overall
    results: tuple[Result, ...] = field(repr=False)
    language: Language = field(repr=False)
    source: Source = field(repr=False)
    project: ProjectRow = field(repr=False)
    packs: tuple[PackRow, ...] = field(repr=False)
    assumptions: tuple[Assumed, ...] = field(repr=False)
    walls: tuple[WallRow, ...] = field(repr=False)
    buildings: tuple[Building, ...] = field(repr=False)
    analyses: tuple[Calculation, ...] = field(repr=False)
    unmatched_waivers: tuple[str, ...] = field(repr=False)
    ledger: tuple[LedgerRow, ...] = field(default=(), repr=False)
    counted: tuple[CountedRow, ...] = field(default=(), repr=False)
    unpinned_waivers: tuple[WaiverRow, ...] = field(default=(), repr=False)
