"""One model's line in the summary."""

from typing import Literal, NamedTuple

from ifc_checker.report import digest
from ifc_checker.report.report import Report
from ifc_checker.report.wording import Wording, shown_totals

Status = Literal["fail", "error", "pending", "undetermined", "pass"]
WORST_FIRST: tuple[Status, ...] = ("fail", "error", "pending", "undetermined", "pass")


class Row(NamedTuple):
    model: str
    status: Status
    note: str = ""
    """The worst failure, else the cause that leaves most undetermined; for an error, its cause."""
    totals: dict[str, int] | None = None
    pack_verdicts: dict[str, Status] | None = None
    failed_rules: str = ""
    worst_demand: float = 0.0
    shear_utilisation: float | None = None
    score: float | None = None
    """The first-stage score of the lowest-scoring building."""
    project: str = ""


def row_of(model: str, report: Report, project: str) -> Row:
    words = Wording(report)
    failures = sorted(digest.having(report.results, "fail", "error"), key=digest.worst_first)
    if failures:
        note = f"{words.storey(failures[0].building, failures[0].storey)}: {failures[0].message}"
    else:
        note = next((cause.text for cause in digest.causes(report.results) if cause.is_binding), "")
    piers = (pier for analysis in report.analyses for storey in analysis.storeys for pier in storey.piers)
    shears = [float(pier.shear_utilisation) for pier in piers if pier.shear_utilisation is not None]
    scores = [one.measured for one in report.results if one.rule == "first-stage-score" and one.measured is not None]
    return Row(
        model,
        report.verdict,
        note,
        shown_totals(digest.totals(report.results)),
        {pack.id: pack.verdict for pack in report.packs},
        ", ".join(dict.fromkeys(failure.rule for failure in failures)),
        float(max(map(digest.demand, failures), default=0.0)),
        max(shears, default=None),
        float(min(scores)) if scores else None,
        project,
    )


def rank(row: Row) -> tuple[int, int, float, int, str]:
    """The most failures first; among equals, the one furthest beyond a limit."""
    totals = row.totals or {}
    order = WORST_FIRST.index(row.status)
    return order, -totals.get("fail", 0), -row.worst_demand, -totals.get("undetermined", 0), row.model
