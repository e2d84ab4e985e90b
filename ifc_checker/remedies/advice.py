"""What to change for a failure: worked out on the plan where that is possible, else the rule's own words."""

import math

from ifc_checker.base.text import Text, quantity
from ifc_checker.base.values import Sourced
from ifc_checker.engine.evaluate import Outcome
from ifc_checker.engine.pack import PLACEHOLDER, Rule
from ifc_checker.facts.direction import DirectionFacts
from ifc_checker.facts.openings import ClearanceFacts, OpeningFacts
from ifc_checker.facts.piers import LoadedPierFacts
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.subject import Subject
from ifc_checker.geometry.intervals import uncovered
from ifc_checker.remedies import openings
from ifc_checker.remedies.compass import towards
from ifc_checker.remedies.edits import Edit
from ifc_checker.remedies.trial import Trial

_TO_THE_LIMIT = Text("Change it by {difference}, to {limit}.", "{difference} değiştirerek {limit} yapın.")
_MEET_THE_RULE = Text("Change the design so that: {rule}.", "Tasarımı şu koşul sağlanacak şekilde değiştirin: {rule}.")
_CROSS_WALL = Text(
    "Add a bearing cross wall between {first} and {last} from the span's {side} end.",
    "Açıklığın {side} ucundan {first} ile {last} arasına dik taşıyıcı duvar ekleyin.",
)
_IN_THE_WAY = Text(" Move the opening there out of its way.", " Oradaki boşluğu kaydırın.")
_CROSS_WALLS = Text(
    "Add {count} bearing cross walls, {spacing} apart and at most {limit}.",
    "{spacing} (en çok {limit}) aralıkla {count} dik taşıyıcı duvar ekleyin.",
)
_NARROW_ALL = Text("Narrow the span's openings by {width} in all.", "Açıklıktaki boşlukları toplam {width} daraltın.")
_MORE_WALL = Text(
    "Add {length} of bearing wall in direction {direction}, or narrow its openings by as much.",
    "{direction} doğrultusunda {length} taşıyıcı duvar ekleyin veya boşlukları o kadar daraltın.",
)
_RESISTS = Text(
    "The pier resists {percent} % of the earthquake load{rocks}, so its share must fall by {rest} %. {how}",
    "Duvar parçası deprem yükünün %{percent} kadarını karşılıyor{rocks}; payı %{rest} azalmalı. {how}",
)
_ROCKS = Text(" before it rocks and loses its resistance", ", sonra dönerek dayanımını yitiriyor")


def own_words(rule: Rule, outcome: Outcome) -> Text | None:
    if rule.entry.remedy is None:
        return None
    numbers = {"measured": outcome.measured, "limit": outcome.limit, "difference": abs(outcome.shortfall)}
    shown = {name: "?" if value is None else quantity(value, rule.unit) for name, value in numbers.items()}
    return Text(*(PLACEHOLDER.sub(lambda found: shown[found[1]], words) for words in rule.entry.remedy.text))


def for_failure(trial: Trial, rule: Rule, subject: Subject, outcome: Outcome) -> tuple[Text, Edit | None]:
    shortfall, limit = outcome.shortfall, outcome.limit
    if limit is None or (shortfall <= 0 and outcome.relation != "below"):
        return own_words(rule, outcome) or _MEET_THE_RULE(rule=rule.require.source if rule.require else ""), None
    missed = rule.entry.measure, outcome.relation
    curable = {ClearanceFacts: ("length", "min"), OpeningFacts: ("width", "max"), SpanFacts: ("opening_ratio", "max")}
    if isinstance(subject, ClearanceFacts | OpeningFacts | SpanFacts):
        is_curable = any(isinstance(subject, kind) and missed == how for kind, how in curable.items())
        if is_curable and (found := openings.remedy(trial, rule, subject, shortfall)):
            return found
    if isinstance(subject, SpanFacts) and missed == ("opening_ratio", "max"):
        return _NARROW_ALL(width=_at_least(shortfall * subject.span.length)), None
    if isinstance(subject, SpanFacts) and missed == ("length", "max") and limit > 0:
        return _cross_walls(subject, limit, trial.least_junction_pier(subject)), None
    if isinstance(subject, DirectionFacts) and missed == ("wall_ratio", "min") and (storey := subject.place.storey):
        return _MORE_WALL(length=_at_least(shortfall * storey.gross_area), direction=subject.place.direction), None
    is_shear = isinstance(subject, LoadedPierFacts) and rule.entry.measure in ("shear_force", "shear_stress")
    if is_shear and isinstance(share := subject.read("resisted_share"), Sourced) and float(share.value) < 1:
        percent = math.floor(100 * float(share.value) + 1e-6)
        rocks = _ROCKS if limit < 0.8 * float(share.value) * (limit + shortfall) else ""
        return _RESISTS(percent=percent, rest=100 - percent, rocks=rocks, how=own_words(rule, outcome) or ""), None
    plain = _TO_THE_LIMIT(difference=quantity(shortfall, rule.unit), limit=quantity(limit, rule.unit))
    return own_words(rule, outcome) or plain, None


def _at_least(length: float) -> str:
    return quantity(math.ceil(100 * length - 1e-4) / 100, "m")


def _cross_walls(span: SpanFacts, limit: float, least_pier: float) -> Text:
    length, (line, start, _) = span.span.length, span.span.stretches[0]
    count = math.ceil(length / limit - 1e-9) - 1
    if count > 1 or len(span.span.stretches) > 1:
        count = max(count, 2)
        return _CROSS_WALLS(count=count, spacing=quantity(length / (count + 1), "m"), limit=quantity(limit, "m"))
    # Near an end, a cross wall would meet the limit and hold nothing.
    allowed = max(length - limit, length / 4), min(limit, 3 * length / 4)
    margin = least_pier + line.thickness / 2
    free = uncovered(allowed, [(low - start - margin, high - start + margin) for low, high in line.gaps], 0.01)
    first, last = max(free, key=lambda part: part[1] - part[0], default=allowed)
    ends = _at_least(first), quantity(max(math.floor(100 * last + 1e-4) / 100, first), "m")
    text = _CROSS_WALL(first=ends[0], last=ends[1], side=towards(line.axis, -1))
    is_clear = free or allowed[1] - allowed[0] <= 0.01
    return text if is_clear else Text(text.en + _IN_THE_WAY.en, text.tr + _IN_THE_WAY.tr)
