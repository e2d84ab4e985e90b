"""One model's line in the summary."""

from typing import Literal, NamedTuple

from ifc_checker.remedies.rounding import rounded_down
from ifc_checker.report import digest
from ifc_checker.report.report import Report
from ifc_checker.report.wording import Phrases, shown_totals

Status = Literal["fail", "error", "pending", "undetermined", "pass"]
WORST_FIRST: tuple[Status, ...] = ("fail", "error", "pending", "undetermined", "pass")


class SummaryRow(NamedTuple):
    """Journals store a row under these field names, so they must not change."""

    model: str
    status: Status
    note: str = ""
    """It names the worst failure, or else the cause that leaves most undetermined. For an error it gives the cause."""
    totals: dict[str, int] | None = None
    pack_verdicts: dict[str, Status] | None = None
    failed_rules: str = ""
    worst_demand: float = 0.0
    """It says how far the worst failure is beyond its limit, and ranks models with equally many failures."""
    shear_utilisation: float | None = None
    score: float | None = None
    """This is the lowest first-stage score of any building in the model."""
    project: str = ""
    sds_resisted: float | None = None
    """This is the least that any building in the model resists, rounded down to the two decimals that are shown."""
    sds: float | None = None


def row_of(model: str, report: Report, project: str) -> SummaryRow:
    words = Phrases(report)
    failures = sorted(digest.having(report.results, "fail", "error"), key=digest.worst_first)
    if failures:
        worst, *_ = failures
        note = f"{words.storey(worst.building, worst.storey)}: {worst.message}"
    else:
        note = next((cause.text for cause in digest.causes(report.results) if cause.is_binding), "")
    piers = (pier for analysis in report.analyses for storey in analysis.storeys for pier in storey.piers)
    shears = [float(pier.shear_utilisation) for pier in piers if pier.shear_utilisation is not None]
    scored = (result for result in report.results if result.rule == "first-stage-score")
    scores = [result.measured for result in scored if result.measured is not None]
    weakest = min((one for one in report.analyses if one.resisted), key=lambda one: one.resisted[0].sds, default=None)
    return SummaryRow(
        model=model,
        status=report.verdict,
        note=note,
        totals=shown_totals(digest.totals(report.results)),
        pack_verdicts={pack.id: pack.verdict for pack in report.packs},
        failed_rules=", ".join(dict.fromkeys(failure.rule for failure in failures)),
        worst_demand=float(max(map(digest.demand, failures), default=0.0)),
        shear_utilisation=max(shears, default=None),
        score=float(min(scores)) if scores else None,
        project=project,
        sds_resisted=rounded_down(weakest.resisted[0].sds) if weakest else None,
        sds=weakest.sds if weakest else None,
    )


def rank(row: SummaryRow) -> tuple[int, int, float, int, str]:
    """The key that sorts rows worst first: by status, then by the number of failures, then by the worst of them."""
    totals = row.totals or {}
    order = WORST_FIRST.index(row.status)
    return order, -totals.get("fail", 0), -row.worst_demand, -totals.get("undetermined", 0), row.model


Row = SummaryRow  # The name in release 1.0.
