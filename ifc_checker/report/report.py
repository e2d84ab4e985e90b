"""The result of checking one model."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ifc_checker.base.options import BcfVersion
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Overall, Result
from ifc_checker.report.formats import write_reports


def overall(results: Iterable[Result]) -> Overall:
    """The verdict on a set of results. Advice and manual items do not count, and no result at all is no pass."""
    verdicts = {result.verdict for result in results if result.severity == "error"}
    if "fail" in verdicts:
        return "fail"
    return "pass" if verdicts & {"pass", "waived"} and "undetermined" not in verdicts else "undetermined"


@dataclass(frozen=True, eq=False)
class Report(ReportContent):
    """The result of checking one model. Its public members are `verdict`, `results` and `write`."""

    def write(
        self, path: str | PathLike[str], *, bcf_version: BcfVersion = "2.1", previous: str | PathLike[str] | None = None
    ) -> None:
        """Write the report in the format that the extension names: .bcf, .bcfzip, .xml, .json or .html."""
        write_reports(self, [Path(path)], bcf_version, None if previous is None else Path(previous))
