"""What a report raises in BCF: its failures, what is missing, the checklists and a summary."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from ifc_checker.base.version import __version__
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import PackRow, Result
from ifc_checker.report.wording import DECLARED, NO_APPROVAL, Wording

Kind = Literal["fail", "advice", "waived", "undetermined", "manual", "summary"]
_LONGEST_TITLE = 200
_MOST_LISTED = 12


class Issue(NamedTuple):
    key: str
    """What its topic's GUID is derived from."""
    kind: Kind
    results: Sequence[Result]
    title: str
    description: str
    comment: str
    labels: list[str]
    is_settled: bool = False


def issues_of(report: ReportContent) -> list[Issue]:
    words = Wording(report)
    manual = digest.grouped(digest.having(report.results, "manual"), lambda result: result.pack)
    return [
        *(_finding(result, words) for result in digest.findings(report)),
        *(_cause(cause, words) for cause in digest.causes(report.results)),
        *(_checklist(pack, manual[pack.id], words) for pack in report.packs if pack.id in manual),
        _summary(report, words),
    ]


def _lines(*lines: str | None) -> str:
    return "\n".join(filter(None, lines))


def _title(text: str) -> str:
    return text if len(text) <= _LONGEST_TITLE else text[: _LONGEST_TITLE - 1] + "…"


def _labels(results: Iterable[Result]) -> list[str]:
    return list(dict.fromkeys(result.pack for result in results))


def _finding(result: Result, words: Wording) -> Issue:
    kind = digest.kind_of(result)
    waiver = result.waiver and f"{words('Waived', 'Muaf tutuldu')}: {result.waiver}"
    value = words.inequality(result)
    heading = f"{words('Advice', 'Öneri')}: {result.title}" if kind == "advice" else result.title
    return Issue(
        key=result.id,
        kind="waived" if kind == "waived" else "advice" if kind == "advice" else "fail",
        results=[result],
        title=_title(f"{heading}{': ' if value else ''}{value} ({words.place(result)})"),
        description=_lines(
            result.message,
            waiver,
            result.remedy and f"{words('Remedy', 'Çözüm')}: {result.remedy}",
            f"{words('Where', 'Yer')}: {words.place(result)}",
            f"{words('Clause', 'Madde')}: {words.clause(result)} ({words.source(result)})",
            words.say(DECLARED) if result.declared else None,
            f"{words('Result id', 'Sonuç kimliği')}: {result.id}",
        ),
        comment=_lines(result.message, waiver or result.remedy),
        labels=[result.pack, result.rule],
        is_settled=kind == "waived",
    )


def _cause(cause: digest.Cause, words: Wording) -> Issue:
    by_rule = digest.grouped(cause.results, lambda result: (result.title, words.clause(result)))
    waiting = (f"- {title} [{clause}]: {words.places(group, 3)}" for (title, clause), group in by_rule.items())
    count = words.results(len(cause.results))
    return Issue(
        key=cause.id,
        kind="undetermined",
        results=cause.results,
        title=_title(f"{words('Undetermined', 'Belirsiz')}: {cause.text.partition('. ')[0].removesuffix('.')}"),
        description=_lines(
            cause.text,
            *cause.to_supply[:_MOST_LISTED],
            words("Waiting for it: {count}.", "Bunu bekleyen: {count}.", count=count),
            *waiting,
        ),
        comment=_lines(cause.text, *cause.to_supply[:1]),
        labels=_labels(cause.results),
    )


def _checklist(pack: PackRow, results: list[Result], words: Wording) -> Issue:
    lead = words("The model cannot show these. Check them by hand.", "Bunlar modelde görülemez. Elle kontrol edin.")
    items = (f"[ ] {words.checklist_item(group[0])} ({group[0].clause})" for group in digest.checklist(results))
    title = f"{words('Manual checklist', 'Elle kontrol listesi')}: {pack.title}"
    return Issue(f"checklist/{pack.id}", "manual", results, _title(title), _lines(lead, *items), lead, [pack.id])


def _summary(report: ReportContent, words: Wording) -> Issue:
    verdict = f"{words.overall(report.verdict)}: {words.totals()}"
    packs = (
        f"{pack.title} ({pack.id} {pack.version}): {words.overall(pack.verdict)}. {pack.notice or ''}".strip()
        for pack in report.packs
    )
    unmatched = words("Waiver that matches nothing", "Hiçbir sonuçla eşleşmeyen muafiyet")
    description = _lines(
        verdict,
        *packs,
        f"Model: {report.source.file} (SHA-256 {report.source.sha256})",
        f"{words('Project file', 'Proje dosyası')}: {words.project()}",
        *(f"{unmatched}: {waiver}" for waiver in report.unmatched_waivers),
        words("Assumptions:", "Varsayımlar:") if report.assumptions else None,
        *(f"- {assumption.message}" for assumption in report.assumptions),
        f"ifc-checker {__version__}. {words.say(NO_APPROVAL)}",
    )
    failures = digest.having(report.results, "fail", "error")
    title = f"{words('Summary', 'Özet')}: {verdict}"
    packs_run = [pack.id for pack in report.packs]
    # One summary for each set of packs, so that a run of one pack cannot close the summary of another.
    key = f"summary/{'+'.join(sorted(packs_run))}"
    return Issue(key, "summary", failures, title, description, verdict, packs_run, report.verdict == "pass")
