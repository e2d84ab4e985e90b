"""The words that the terminal, BCF and HTML reports share."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ifc_checker.base.text import Language, Text, quantity, with_unit
from ifc_checker.report.content import ReportContent
from ifc_checker.report.digest import Totals, having, totals
from ifc_checker.report.findings import Result
from ifc_checker.report.lead import resists

OVERALL = {
    "pass": Text("PASS", "UYGUN"),
    "fail": Text("FAIL", "UYGUN DEĞİL"),
    "undetermined": Text("UNDETERMINED", "BELİRSİZ"),
}
_RISKY = Text("FAIL", "RİSKLİ")
"""The rules on risky buildings have a word of their own for their decision."""
VERDICTS = {
    "fail": Text("failed", "sağlanmadı"),
    "undetermined": Text("undetermined", "belirsiz"),
    "waived": Text("waived", "muaf"),
    "pass": Text("passed", "sağlandı"),
    "manual": Text("manual", "elle kontrol"),
    "not-applicable": Text("not applicable", "uygulanmaz"),
    "advice": Text("advice", "öneri"),
}
SOURCES = {
    "primary": Text("confirmed in the source text", "asıl metinden doğrulandı"),
    "secondary": Text("confirmed second-hand", "ikincil kaynaktan doğrulandı"),
    "unconfirmed": Text("text unconfirmed", "metni doğrulanmadı"),
}
RELATIONS = {
    "min": Text("at least {limit}", "en az {limit}"),
    "max": Text("at most {limit}", "en çok {limit}"),
    "below": Text("below {limit}", "{limit} değerinden az"),
}
ROLES = {
    "bearing": Text("bearing", "taşıyıcı duvar"),
    "partition": Text("partition", "bölme duvarı"),
    "foundation": Text("foundation", "temel duvarı"),
    "parapet": Text("parapet", "korkuluk duvarı"),
    "finish": Text("finish", "kaplama"),
    "container": Text("container", "parçalarından okunan"),
    "unreadable": Text("unreadable", "okunamayan"),
    "ignored": Text("ignored", "dikkate alınmayan"),
}
USES = {
    "unexplained": Text("unexplained", "açıklanamayan"),
    "structure": Text("structure", "taşıyıcı sistem"),
    "filling": Text("filling", "doğrama"),
    "weight": Text("weight", "yük"),
    "ignored": Text("ignored", "dikkate alınmayan"),
}
PIN_THE_WAIVERS = Text(
    "Add these lines to the waivers, so that they lapse if the design gets worse",
    "Tasarım kötüleşirse geçersiz kalmaları için muafiyetlere şu satırları ekleyin",
)
METHODS = {
    "piers": Text("each pier a bar", "her dolu duvar parçası bir eşdeğer çubuk"),
    "equivalent-wall": Text("each wall one equivalent bar", "her duvar tek bir eşdeğer çubuk"),
    "shell": Text("finite elements", "sonlu elemanlar"),
}
DECLARED = Text(
    "Rests on what the project file declares; the model does not show it.",
    "Proje dosyasındaki beyana dayanır; modelde görülmez.",
)
NO_APPROVAL = Text(
    "This check supports an engineer's review. It is not an approval.",
    "Bu kontrol mühendisin incelemesine yardımcı olur. Onay yerine geçmez.",
)


def shown_totals(counts: Totals) -> dict[str, int]:
    """The six totals that every format shows, in their order."""
    shown: dict[str, int] = {
        verdict: counts.binding[verdict] for verdict in ("fail", "undetermined", "waived", "pass", "manual")
    }
    return {**shown, "advice": counts.advice["fail"]}


class Phrases:
    """Phrases about one report, in its language. Called with an English and a Turkish text, it picks one."""

    def __init__(self, report: ReportContent) -> None:
        self.report = report
        self.language: Language = report.language

    def __call__(self, english: str, turkish: str, **values: object) -> str:
        text = turkish if self.language == "tr" else english
        return text.format(**values) if values else text

    def say(self, text: Text) -> str:
        return text.say(self.language)

    def overall(self, verdict: str, pack: str | None = None) -> str:
        """The word for the verdict of the report, or of one of its packs."""
        failures = [one for one in having(self.report.results, "fail", "error") if pack in (None, one.pack)]
        risky = {one.pack for one in failures if one.rule == "storey-risk"}
        is_risk_decision = verdict == "fail" and risky and risky == {one.pack for one in failures}
        return self.say(_RISKY if is_risk_decision else OVERALL[verdict])

    def summary(self) -> str:
        """The verdict, what the first building resists, and the totals, in one line."""
        return f"{self.overall(self.report.verdict)}: {'; '.join([*resists(self.report)[:1], self.totals()])}"

    def own_remedy(self, result: Result) -> str:
        """A result's remedy without what was tried on its whole building, for where that stands at the top."""
        remedy = result.remedy or ""
        for calculation in self.report.analyses:
            remedy = remedy.removesuffix(f" {calculation.remedy}")
        return remedy

    def verdict(self, kind: str) -> str:
        return self.say(VERDICTS[kind])

    def role(self, role: str) -> str:
        return self.say(ROLES[role])

    def method(self, method: str) -> str:
        return self.say(METHODS[method])

    def totals(self) -> str:
        counts = shown_totals(totals(self.report.results))
        return ", ".join(f"{count} {self.verdict(kind)}" for kind, count in counts.items())

    def use(self, use: str) -> str:
        return self.say(USES[use])

    def ledger_totals(self) -> str:
        counts = Counter[str](row.use for row in self.report.ledger)
        counted = sum(row.number for row in self.report.counted)
        uses = ", ".join(f"{counts[use]} {self.use(use)}" for use in USES)
        return uses + (self("; {count} only counted", "; {count} yalnızca sayıldı", count=counted) if counted else "")

    def results(self, count: int) -> str:
        return f"{count} {self('result' if count == 1 else 'results', 'sonuç')}"

    def more(self, count: int) -> str:
        return self("and {count} more", "ve {count} tane daha", count=count)

    def some(self, names: Iterable[str], most: int) -> str:
        """The first few distinct names, and how many more there are."""
        listed = list(dict.fromkeys(names))
        return "; ".join(listed[:most]) + (f" {self.more(len(listed) - most)}" if len(listed) > most else "")

    def measured(self, result: Result) -> str:
        return "" if result.measured is None else _distinct(result.measured, result.limit, result.unit, self.language)

    def comparison(self, result: Result) -> str:
        return comparison(result.measured, result.relation, result.limit, result.unit, self.language)

    def inequality(self, result: Result) -> str:
        """The value against its limit, as in "1.20 m < 1.50 m", for where there is no room for words."""
        if result.measured is None or result.limit is None:
            return self.measured(result)
        sign = "<" if result.measured < result.limit else ">" if result.measured > result.limit else "="
        return f"{self.measured(result)} {sign} {_distinct(result.limit, result.measured, result.unit, self.language)}"

    def statement(self, result: Result) -> tuple[str, str]:
        """The message without its rule's title, for a list under that title. It is split into figures and rest."""
        figures, message = self.comparison(result), result.message.removesuffix(f" {result.cause}")
        if not figures:
            return "", message.removeprefix(f"{result.title}, ").removeprefix(f"{result.title}: ")
        # What follows the figures is a grade, or a note on how they were found.
        _, _, remark = message.partition(f": {figures}.")
        return figures, ". ".join(filter(None, (self.subject(result), remark.strip())))

    def line(self, result: Result) -> str:
        return ": ".join(filter(None, self.statement(result)))

    def grade(self, result: Result) -> str:
        """A grading's message, led by its place unless it concerns the only building as a whole."""
        is_plain = result.storey is None and len(self.report.buildings) == 1
        return result.message if is_plain else f"{self.storey(result.building, result.storey)}: {result.message}"

    def checklist_item(self, result: Result) -> str:
        return ". ".join(filter(None, (result.title.rstrip("."), result.remedy)))

    def clause(self, result: Result) -> str:
        return f"{result.pack} {result.clause}".rstrip()

    def source(self, result: Result) -> str:
        return self.say(SOURCES[result.source])

    def citation(self, result: Result) -> str:
        return f"{self.clause(result)} · {self.source(result)}"

    def storey(self, building: str | None, storey: str | None) -> str:
        """What to call a storey, or the whole building or model. The building is named where there are several."""
        name = storey or (self("Whole building", "Bina geneli") if building else self("Whole model", "Model geneli"))
        return f"{building}, {name}" if building and len(self.report.buildings) > 1 else name

    def subject(self, result: Result) -> str:
        if result.subject or not result.direction:
            return result.subject
        return self("direction {name}", "{name} doğrultusu", name=result.direction)

    def place(self, result: Result) -> str:
        return ", ".join(filter(None, (self.storey(result.building, result.storey), self.subject(result))))

    def places(self, results: Sequence[Result], most: int) -> str:
        return self.some(map(self.place, results), most)

    def project(self) -> str:
        """The project file's name, with the overrides as they were given on the command line."""
        project = self.report.project
        text = project.file or self("none", "yok")
        if project.file and project.found_beside_model:
            text += self(" (found beside the model)", " (modelin yanında bulundu)")
        return text + "".join(f" --set {override}" for override in project.overrides)


def comparison(measured: float | None, relation: str | None, limit: float | None, unit: str, language: Language) -> str:
    """The value against its limit, as in "1.20 m, required at least 1.50 m". It is empty if nothing was measured."""
    if measured is None or limit is None or relation is None:
        return "" if measured is None else quantity(measured, unit, language)
    required = RELATIONS[relation](limit=_distinct(limit, measured, unit, language))
    text = Text("{measured}, required {required}", "{measured}, gereken {required}")
    return text(measured=_distinct(measured, limit, unit, language), required=required).say(language)


def _distinct(value: float, other: float | None, unit: str, language: Language) -> str:
    """A value as text, with more digits where rounding would make it look equal to the one it is compared with."""
    text = quantity(value, unit, language)
    if other is not None and other != value and quantity(other, unit, language) == text:
        return with_unit(f"{value:.6f}".rstrip("0").rstrip("."), unit, language)
    return text


Wording = Phrases  # The name in release 1.0.
