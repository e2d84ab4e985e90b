"""The result of checking one model."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ifc_checker.base.options import BcfVersion
from ifc_checker.base.text import Language
from ifc_checker.model.elements import Source
from ifc_checker.plan.result import Building
from ifc_checker.report.findings import Assumed, Calculation, Overall, PackRow, ProjectRow, Result, WallRow


def overall(results: Iterable[Result]) -> Overall:
    """Advice and manual items do not count. Where nothing was checked there is no pass."""
    verdicts = {result.verdict for result in results if result.severity == "error"}
    if "fail" in verdicts:
        return "fail"
    return "pass" if verdicts & {"pass", "waived"} and "undetermined" not in verdicts else "undetermined"


@dataclass(frozen=True, eq=False)
class Report:
    """Public are `verdict`, `results` and `write`."""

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

    def write(
        self, path: str | PathLike[str], *, bcf_version: BcfVersion = "2.1", previous: str | PathLike[str] | None = None
    ) -> None:
        """Write the report in the format that the extension names: .bcf, .bcfzip, .xml, .json or .html."""
        from ifc_checker.report.formats import write_reports

        write_reports(self, [Path(path)], bcf_version, None if previous is None else Path(previous))
