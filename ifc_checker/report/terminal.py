"""The summary on the terminal. It is plain text with a little colour, and stays short whatever the model's size."""

import os
import shutil
import textwrap
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

import click

from ifc_checker.base.text import printable
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Result
from ifc_checker.report.wording import NO_APPROVAL, Wording

_COLOURS = {"pass": "green", "fail": "red", "undetermined": "yellow", "waived": "cyan", "advice": "cyan"}
_MOST_GROUPS = 10
_MOST_IN_GROUP = 3
_FEW_FAILURES = 14
"""With more than these, each rule shows only its worst result."""
_MOST_LISTED = 5
_SCREEN = 24
_LONGEST_TEXT = 600


def print_summary(report: ReportContent, outputs: Sequence[Path]) -> None:
    width = min(max(shutil.get_terminal_size((120, 24)).columns, 60), 140)
    # Click drops the colours where the output is no terminal.
    click.echo(_Summary(report, width).text(outputs), color=False if os.environ.get("NO_COLOR") else None)


class _Summary:
    def __init__(self, report: ReportContent, width: int) -> None:
        self.report, self.width, self.words = report, width, Wording(report)
        self.lines: list[str] = []

    def text(self, outputs: Sequence[Path]) -> str:
        report = self.report
        packs = ", ".join(pack.id for pack in report.packs)
        self.add(f"{self.words.overall(report.verdict)}  {report.source.file}  ({packs})", 0, report.verdict, True)
        self.add(self.words.totals())
        # That the rules may not fit the building at all matters more than any of their results.
        doubts = digest.causes(result for result in report.results if result.rule == "scope")
        for cause in doubts[:2] if report.verdict == "fail" else ():
            self.add(cause.text, 0, "undetermined")
        for grade in digest.gradings(report)[:_MOST_LISTED]:
            self.add(f"{self.words.grade(grade)}  [{self.words.clause(grade)}]")
        self.failures()
        self.undetermined()
        self.waivers()
        if len(report.packs) > 1:
            self.editions()
        self.closing(outputs)
        if len(self.lines) > _SCREEN:
            # The first lines have scrolled away.
            self.heading(f"{self.words.overall(report.verdict)}: {self.words.totals()}", report.verdict)
        return "\n".join(self.lines)

    def add(self, text: str, indent: int = 0, kind: str = "", bold: bool = False) -> None:
        text = printable(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "...")
        wrapped = textwrap.wrap(
            text, self.width - indent, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
        self.lines += [" " * indent + _styled(line, kind, bold) for line in wrapped]

    def heading(self, text: str, kind: str = "") -> None:
        self.lines.append("")
        self.add(text, 0, kind, True)

    def rest(self, count: int, indent: int) -> None:
        if count > _MOST_LISTED:
            self.add(self.words.more(count - _MOST_LISTED), indent)

    def failures(self) -> None:
        words, room = self.words, _MOST_GROUPS
        left_out: list[Result] = []
        failures = digest.having(self.report.results, "fail", "error")
        most = _MOST_IN_GROUP if len(failures) <= _FEW_FAILURES else 1
        for (building, storey), results in digest.by_storey(self.report, failures).items():
            groups = list(digest.grouped(results, lambda result: (result.rule, result.title)).values())
            if room:
                self.heading(words.storey(building, storey), "fail")
            for group in groups[:room]:
                self.rule(sorted(group, key=digest.worst_first), most)
            left_out += [result for group in groups[room:] for result in group]
            room = max(room - len(groups), 0)
        if left_out:
            self.heading(words("{n} more failed", "{n} sonuç daha sağlanmadı", n=len(left_out)), "fail")
            storeys = digest.by_storey(self.report, left_out)
            for place, results in list(storeys.items())[:_MOST_LISTED]:
                titles = (f"{title} ({len(group)})" for title, group in digest.by_title(results))
                self.add(f"{words.storey(*place)}: {words.some(titles, 4)}", 2)
            self.rest(len(storeys), 2)

    def rule(self, failures: list[Result], most: int) -> None:
        """One rule, in all the packs under which it fails."""
        words, worst = self.words, failures[0]
        clauses = (
            words.clause(one) if one.source == "primary" else f"{words.clause(one)}, {words.source(one)}"
            for one in failures
        )
        lines = [line for line, _ in dict.fromkeys((words.line(one), one.location) for one in failures)]
        is_cut = len(lines) > most
        count = words(" (worst of {n})", " ({n} sonucun en elverişsizi)", n=len(failures)) if is_cut else ""
        self.add(f"{worst.title}{count}  [{'; '.join(dict.fromkeys(clauses))}]", 2, bold=True)
        self.add(lines[0], 4)
        if worst.remedy:
            self.add(f"> {worst.remedy}", 6)
        for line in [] if is_cut else lines[1:]:
            self.add(line, 4)

    def undetermined(self) -> None:
        words = self.words
        causes = digest.causes(digest.having(self.report.results, "undetermined", "error"))
        if causes:
            self.heading(words("Undetermined: what to supply", "Belirsiz: tamamlanması gerekenler"), "undetermined")
        for cause in causes[:_MOST_LISTED]:
            self.add(" ".join([cause.text, *cause.to_supply[:1]]), 2)
            self.add(f"{words.results(len(cause.results))}: {words.some(cause.titles, 3)}", 4)
        self.rest(len(causes), 2)

    def waivers(self) -> None:
        words, unmatched = self.words, self.report.unmatched_waivers
        if waived := digest.having(self.report.results, "waived"):
            self.heading(words("Waived", "Muaf tutulanlar"), "waived")
            for result in waived[:_MOST_LISTED]:
                self.add(f"{result.title} ({words.place(result)}): {result.waiver}", 2)
            self.rest(len(waived), 2)
        if unmatched:
            self.heading(words("Waivers that match nothing", "Hiçbir sonuçla eşleşmeyen muafiyetler"), "undetermined")
            for waiver in unmatched[:_MOST_LISTED]:
                self.add(waiver, 2)
            self.rest(len(unmatched), 2)

    def editions(self) -> None:
        """A rule that fails in no pack needs no row."""
        words, packs = self.words, self.report.packs
        rows = [
            [("", ""), *((pack.id, "") for pack in packs)],
            [(words("Verdict", "Sonuç"), ""), *((words.overall(pack.verdict), pack.verdict) for pack in packs)],
        ]
        provisions = digest.provisions(self.report)
        notable = [one for one in provisions if any(r.verdict == "fail" for results in one.by_pack for r in results)]
        rows += [[(one.rule, ""), *map(self.cell, one.by_pack)] for one in notable]
        widths = [max(len(text) for text, _ in column) for column in zip(*rows, strict=True)]
        self.heading(words("Editions side by side", "Yönetmelikler yan yana"))
        for row in rows:
            cells = (
                _styled(printable(text), kind) + " " * (width - len(text))
                for (text, kind), width in zip(row, widths, strict=True)
            )
            self.lines.append(("  " + "  ".join(cells)).rstrip())
        others = Counter(digest.governing([*chain(*one.by_pack)]).verdict for one in provisions if one not in notable)
        if others:
            counts = ", ".join(f"{count} {words.verdict(verdict)}" for verdict, count in others.items())
            self.add(f"{words('Other rules', 'Diğer kurallar')}: {counts}", 2)

    def cell(self, results: list[Result]) -> tuple[str, str]:
        if not results:
            return "-", ""
        kind = digest.kind_of(worst := digest.governing(results))
        return f"{digest.count_like(worst, results)} {self.words.verdict(kind)}", kind

    def closing(self, outputs: Sequence[Path]) -> None:
        report, words = self.report, self.words
        self.lines.append("")
        if advice := digest.having(report.results, "fail", "advice"):
            self.add(f"{words('Advice', 'Öneriler')}: {words.some((result.title for result in advice), 3)}")
        items, assumptions = len(digest.checklist(report.results)), len(report.assumptions)
        if items or assumptions:
            self.add(
                words(
                    "Items to check by hand: {items}. Assumptions: {assumptions}. The HTML report lists everything.",
                    "Elle kontrol edilecek madde: {items}. Varsayım: {assumptions}. Tümü HTML raporundadır.",
                    items=items,
                    assumptions=assumptions,
                )
            )
        for pack in report.packs:
            if pack.notice:
                self.add(f"{pack.id}: {pack.notice}")
        self.add(f"{words('Project file', 'Proje dosyası')}: {words.project()}")
        # Not wrapped, so that a path can be copied.
        self.lines += [printable(f"{words('Written', 'Yazıldı')}: {path}") for path in outputs]
        self.add(words.say(NO_APPROVAL))


def _styled(text: str, kind: str, bold: bool = False) -> str:
    return click.style(text, fg=_COLOURS.get(kind), bold=bold or None) if kind or bold else text
