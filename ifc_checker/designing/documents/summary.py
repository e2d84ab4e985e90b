"""What every document says first: whether the proposal passes, and if not, what stands in the way."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import click

from ifc_checker.base.text import Text, digest_of, in_turn, printable
from ifc_checker.base.units import Count
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.effects import EntryKind, is_altered_by
from ifc_checker.designing.fitting.freedom import NARROWEST
from ifc_checker.designing.proposal import Proposal
from ifc_checker.readings.doubt import Doubt
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.lead import by_reading, resists
from ifc_checker.report.wording import Phrases

_COLUMNS: Count = 120
"""The terminal's summary is wrapped to so many columns."""

MUST_BE_SIGNED = Text(
    "An engineer must review and sign this proposal before anything is built. It is no approval.",
    "Uygulamadan önce bu öneriyi bir mühendis inceleyip imzalamalıdır. Onay yerine geçmez.",
)
_HEADLINES = {
    "pass": Text("The proposal passes.", "Öneri yeterli."),
    "fail": Text(
        "No proposal was found that passes. This is the best attempt, and it FAILS: do not build it.",
        "Yeterli bir öneri bulunamadı. Bu en iyi denemedir ve YETERSİZDİR: uygulamayın.",
    ),
    "undetermined": Text("It is not known whether the proposal passes.", "Önerinin yeterli olup olmadığı belirsiz."),
}
_UNCHANGED = Text(
    "The house passes as it is drawn, and is unchanged.", "Bina çizildiği hâliyle yeterli; değiştirilmedi."
)
_ONE_READING = Text("It passes under one reading only: if {reading}.", "Yalnızca bir yoruma göre yeterli: {reading}.")
_RESTRICTED = Text(
    "The project file locks elements or forbids moves, under [design]. With fewer such limits it may pass.",
    "Proje dosyası [design] altında eleman kilitliyor veya değişiklik yasaklıyor. Daha az kısıtla yeterli olabilir.",
)
_NO_ROOM = Text(
    "No move within the limits cures it: a door keeps {door:.2f} m and a window {window:.2f} m, each stays in its "
    "room, and no room loses its only door.",
    "Sınırlar içinde hiçbir değişiklik bunu gidermiyor: kapı {door:.2f} m, pencere {window:.2f} m genişliğini korur, "
    "her biri odasında kalır ve hiçbir oda tek kapısını yitirmez.",
)(door=NARROWEST["door"], window=NARROWEST["window"])
_BEFORE, _AFTER = Text("Before: {phrase}.", "Önce: {phrase}."), Text("After: {phrase}.", "Sonra: {phrase}.")
KINDS: dict[EntryKind, Text] = {
    "system": Text("Structural system", "Taşıyıcı sistem"),
    "bars": Text("Walls with new bars", "Donatı verilen duvarlar"),
    "strength": Text("Stronger materials", "Daha dayanımlı malzeme"),
    "new-wall": Text("New walls", "Yeni duvarlar"),
    "thickening": Text("Thicker walls", "Kalınlaştırılan duvarlar"),
    "opening": Text("Openings", "Boşluklar"),
    "lintel": Text("Lintels", "Lentolar"),
    "bond-beam": Text("Bond beams", "Yatay hatıllar"),
    "raking-beam": Text("Raking beams", "Eğik hatıllar"),
    "tie-column": Text("Tie-columns", "Düşey hatıllar"),
}


def headline(proposal: Proposal) -> str:
    words = _UNCHANGED if proposal.before.verdict == "pass" == proposal.verdict else _HEADLINES[proposal.verdict]
    return words.say(proposal.after.language)


def resisted(proposal: Proposal) -> list[str]:
    """The S_DS that it resists before and after, where that is known."""
    pairs = ((_BEFORE, proposal.before), (_AFTER, proposal.after))
    both = [words(phrase=phrase).say(report.language) for words, report in pairs for phrase in resists(report)]
    return [*both, *by_reading(proposal.after)]


def obstacles_of(
    after: ReportContent, answers: Mapping[str, str], doubts: Sequence[Doubt], brief: Brief
) -> Iterator[str]:
    words = Phrases(after)
    about_openings = {
        rule.entry.id
        for rule in brief.limits.rules
        if is_altered_by("opening", rule) and rule.entry.subject not in ("direction", "storey")
    }
    for _, (first, *others) in digest.by_title(digest.having(after.results, "fail", "error")):
        where = f"{first.storey}: " if first.storey else ""
        more = f" ({words('and {count} more', 've {count} tane daha', count=len(others))})" if others else ""
        remedy = words.say(_NO_ROOM) if first.rule in about_openings else words.own_remedy(first)
        yield f"{where}{first.message.removesuffix('.')}{more} [{words.clause(first)}]. {remedy}".strip()
    causes = digest.causes(digest.having(after.results, "undetermined", "error"))
    deciding = {digest_of(doubt.cause.en): doubt for doubt in doubts}
    readings = [deciding[cause.id].first_reading for cause in causes if cause.id in deciding]
    readings += [
        Text(setting, setting) for setting in (f'analysis.{key} = "{value}"' for key, value in answers.items())
    ]
    if readings and after.verdict == "undetermined":
        yield words.say(_ONE_READING(reading=in_turn(readings, "; ")))
    yield from (" ".join([cause.text, *cause.to_supply[:1]]) for cause in causes)
    if after.verdict == "fail" and (brief.project.design.lock or brief.project.design.forbid):
        yield words.say(_RESTRICTED)


def print_summary(proposal: Proposal) -> None:
    words = Phrases(proposal.after)
    counts = Counter(entry.kind for entry in proposal.changes)
    whole = [entry.title for entry in proposal.changes if entry.kind in ("system", "strength")]
    kinds = [
        f"{words.say(KINDS[kind])}: {count}" for kind, count in counts.items() if kind not in ("system", "strength")
    ]
    lines = [f"{words.overall(proposal.verdict)}: {headline(proposal)}", *resisted(proposal)]
    lines += [f"  {line}" for line in (*whole, *kinds)]
    if proposal.obstacles:
        lines += [words("In the way:", "Engeller:"), *(f"  - {obstacle}" for obstacle in proposal.obstacles)]
    for line in (*lines, words.say(MUST_BE_SIGNED)):
        click.echo(textwrap.fill(printable(line), _COLUMNS, subsequent_indent="    ", break_on_hyphens=False))
    click.echo(printable(f"{words('Written', 'Yazılanlar')}: {', '.join(map(str, proposal.files))}"))
