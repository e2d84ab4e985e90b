"""The summary on the terminal. It is plain text with a little colour, and stays short whatever the model's size."""

import os
import shutil
import textwrap
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from ifc_checker.base.text import printable
from ifc_checker.base.units import Count
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Result
from ifc_checker.report.lead import lead
from ifc_checker.report.wording import NO_APPROVAL, PIN_THE_WAIVERS, Phrases

_COLOURS = {"pass": "green", "fail": "red", "undetermined": "yellow", "waived": "cyan", "advice": "cyan"}
_MOST_RULES: Count = 10
"""So many failing rules are shown in full, counted storey by storey. The others are only named."""
_MOST_UNDER_RULE: Count = 3
"""A rule with more failures than these shows only its worst."""
_FEW_FAILURES: Count = 14
"""With more failures than these in all, each rule shows only its worst."""
_MOST_LISTED: Count = 5
"""Any other list is cut after so many entries."""
_MOST_SCOPE_CAUSES: Count = 2
"""So many reasons why the packs may not fit the building stand under the verdict, ahead of the failures."""
_MOST_LEADING: Count = 8
"""So many sentences on the stress checks stand under the verdict. That is all there is to say on two of them."""
_LONGEST_TEXT: Count = 800
"""A text is cut after so many letters, since names and reasons from the input may have any length."""
_SCREEN_LINES: Count = 24
"""A small terminal shows so many lines."""
_NARROWEST, _USUAL_WIDTH, _WIDEST = 60, 120, 140
"""Text is wrapped to the terminal's columns within these bounds, or to the usual width where there is no terminal."""


class _Cell(NamedTuple):
    """An entry of the table that compares the packs."""

    text: str
    kind: str = ""
    """The kind of result, which gives the colour."""


def print_summary(report: ReportContent, outputs: Sequence[Path]) -> None:
    width = min(max(shutil.get_terminal_size((_USUAL_WIDTH, _SCREEN_LINES)).columns, _NARROWEST), _WIDEST)
    # Click drops the colours where the output is no terminal.
    click.echo(_Summary(report, width).text(outputs), color=False if os.environ.get("NO_COLOR") else None)


class _Summary:
    def __init__(self, report: ReportContent, width: int) -> None:
        self.report, self.width, self.words = report, width, Phrases(report)
        self.lines: list[str] = []

    def text(self, outputs: Sequence[Path]) -> str:
        report = self.report
        packs = ", ".join(pack.id for pack in report.packs)
        headline = f"{self.words.overall(report.verdict)}  {report.file_names}  ({packs})"
        self.add(headline, kind=report.verdict, bold=True)
        sentences = lead(report)
        for sentence in sentences[:_MOST_LEADING]:
            self.add(sentence)
        self.add(self.words.totals())
        # That the rules may not fit the building at all matters more than any of their results.
        scope_causes = digest.causes(result for result in report.results if result.rule == "scope")
        for cause in scope_causes[:_MOST_SCOPE_CAUSES] if report.verdict == "fail" else ():
            self.add(cause.text, kind="undetermined")
        for grade in digest.gradings(report)[:_MOST_LISTED]:
            self.add(f"{self.words.grade(grade)}  [{self.words.clause(grade)}]")
        self.failures()
        self.undetermined()
        self.waivers()
        if len(report.packs) > 1:
            self.editions()
        self.closing(outputs)
        if len(self.lines) > _SCREEN_LINES:
            # The first lines have scrolled away.
            self.heading(self.words.summary(), report.verdict)
        return "\n".join(self.lines)

    def add(self, text: str, indent: int = 0, kind: str = "", bold: bool = False) -> None:
        text = printable(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "...")
        wrapped = textwrap.wrap(
            text, self.width - indent, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
        self.lines += [" " * indent + _styled(line, kind, bold) for line in wrapped]

    def heading(self, text: str, kind: str = "") -> None:
        self.lines.append("")
        self.add(text, kind=kind, bold=True)

    def rest(self, count: int, indent: int) -> None:
        """Says how many of a list's `count` entries were left out, if any were."""
        if count > _MOST_LISTED:
            self.add(self.words.more(count - _MOST_LISTED), indent)

    def failures(self) -> None:
        words, room = self.words, _MOST_RULES
        left_out: list[Result] = []
        failures = digest.having(self.report.results, "fail", "error")
        most = _MOST_UNDER_RULE if len(failures) <= _FEW_FAILURES else 1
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
            for (building, storey), results in list(storeys.items())[:_MOST_LISTED]:
                titles = (f"{title} ({len(group)})" for title, group in digest.by_title(results))
                self.add(f"{words.storey(building, storey)}: {words.some(titles, most=4)}", indent=2)
            self.rest(len(storeys), indent=2)

    def rule(self, failures: list[Result], most: int) -> None:
        """Adds one rule's failures in a storey under all packs. They are given worst first."""
        words, (worst, *_) = self.words, failures
        clauses = dict.fromkeys(
            words.clause(failure) + ("" if failure.source == "primary" else f", {words.source(failure)}")
            for failure in failures
        )
        # Packs that find the same at the same spot share a line.
        distinct = dict.fromkeys((words.line(failure), failure.location) for failure in failures)
        worst_line, *other_lines = (line for line, _ in distinct)
        is_cut = len(distinct) > most
        count = words(" (worst of {n})", " ({n} sonucun en elverişsizi)", n=len(failures)) if is_cut else ""
        self.add(f"{worst.title}{count}  [{'; '.join(clauses)}]", indent=2, bold=True)
        self.add(worst_line, indent=4)
        if worst.remedy:
            self.add(f"> {words.own_remedy(worst)}", indent=6)
        for line in [] if is_cut else other_lines:
            self.add(line, indent=4)

    def undetermined(self) -> None:
        words = self.words
        causes = digest.causes(digest.having(self.report.results, "undetermined", "error"))
        if causes:
            self.heading(words("Undetermined: what to supply", "Belirsiz: tamamlanması gerekenler"), "undetermined")
        for cause in causes[:_MOST_LISTED]:
            self.add(" ".join([cause.text, *cause.to_supply[:1]]), indent=2)
            self.add(f"{words.results(len(cause.results))}: {words.some(cause.titles, most=3)}", indent=4)
        self.rest(len(causes), indent=2)

    def waivers(self) -> None:
        words, unmatched = self.words, self.report.unmatched_waivers
        if waived := digest.having(self.report.results, "waived"):
            self.heading(words("Waived", "Muaf tutulanlar"), "waived")
            for result in waived[:_MOST_LISTED]:
                self.add(f"{result.title} ({words.place(result)}): {result.waiver}", indent=2)
            self.rest(len(waived), indent=2)
        if unpinned := self.report.unpinned_waivers:
            self.heading(words.say(PIN_THE_WAIVERS), "waived")
            for row in unpinned[:_MOST_LISTED]:
                self.add(row.id, indent=2)
                self.lines += [f"    {line}" for line in row.lines]
            self.rest(len(unpinned), indent=2)
        if unmatched:
            self.heading(words("Waivers that match nothing", "Hiçbir sonuçla eşleşmeyen muafiyetler"), "undetermined")
            for waiver in unmatched[:_MOST_LISTED]:
                self.add(waiver, indent=2)
            self.rest(len(unmatched), indent=2)

    def editions(self) -> None:
        """Adds a table with a column for each pack. The rules that fail in no pack are only counted."""
        words, packs = self.words, self.report.packs
        rules = digest.rules_across_packs(self.report)
        failing = [rule for rule in rules if digest.having(rule.results, "fail")]
        verdicts = (_Cell(words.overall(pack.verdict, pack.id), kind=pack.verdict) for pack in packs)
        rows = [
            [_Cell(""), *(_Cell(pack.id) for pack in packs)],
            [_Cell(words("Verdict", "Sonuç")), *verdicts],
            *([_Cell(rule.rule), *map(self.cell, rule.by_pack)] for rule in failing),
        ]
        widths = [max(len(cell.text) for cell in column) for column in zip(*rows, strict=True)]
        self.heading(words("Editions side by side", "Yönetmelikler yan yana"))
        for row in rows:
            padded = (
                _styled(printable(cell.text), cell.kind) + " " * (width - len(cell.text))
                for cell, width in zip(row, widths, strict=True)
            )
            self.lines.append(("  " + "  ".join(padded)).rstrip())
        others = Counter(digest.governing(rule.results).verdict for rule in rules if rule not in failing)
        if others:
            counts = ", ".join(f"{count} {words.verdict(verdict)}" for verdict, count in others.items())
            self.add(f"{words('Other rules', 'Diğer kurallar')}: {counts}", indent=2)

    def cell(self, results: list[Result]) -> _Cell:
        if not results:
            return _Cell("-")
        kind = digest.kind_of(worst := digest.governing(results))
        return _Cell(f"{digest.count_like(worst, results)} {self.words.verdict(kind)}", kind=kind)

    def closing(self, outputs: Sequence[Path]) -> None:
        report, words = self.report, self.words
        self.lines.append("")
        if advice := digest.having(report.results, "fail", "advice"):
            self.add(f"{words('Advice', 'Öneriler')}: {words.some((result.title for result in advice), most=3)}")
        self.add(f"{words('Elements', 'Elemanlar')}: {words.ledger_totals()}")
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
        # These lines are not wrapped, so that a path can be copied.
        self.lines += [printable(f"{words('Written', 'Yazıldı')}: {path}") for path in outputs]
        self.add(words.say(NO_APPROVAL))


def _styled(text: str, kind: str, bold: bool = False) -> str:
    return click.style(text, fg=_COLOURS.get(kind), bold=bold or None) if kind or bold else text
