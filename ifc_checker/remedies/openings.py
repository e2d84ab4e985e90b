"""Finds the change of an opening that cures a failure."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from ifc_checker.base.text import Text, quantity
from ifc_checker.engine.pack import Rule
from ifc_checker.facts.openings import ClearanceFacts, OpeningFacts
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.geometry.intervals import overlap
from ifc_checker.plan.result import Line, Opening
from ifc_checker.remedies.compass import towards
from ifc_checker.remedies.edits import Edit
from ifc_checker.remedies.trial import Affected, Changes, Trial

_NARROWEST = {"window": 0.4, "door": 0.7}
_PHRASES = {
    "move": Text("move {opening} {distance} {way}", "{opening} {way} yönünde {distance} kaydırın"),
    "narrow": Text(
        "narrow {opening} by {distance} on its {side} side", "{opening} {side} kenarından {distance} daraltın"
    ),
    "close": Text("close {opening}, {distance} wide", "{opening} kapatın (genişliği {distance})"),
}
_OBJECT = Text("{name}", "{name} boşluğunu")
_PLACED = Text("{name} ({at} from the wall's {side} end)", "duvarın {side} ucundan {at} uzaktaki {name}")
_IT = Text("it", "bu boşluğu")
_EITHER = Text("{first}, or {second}", "{first} veya {second}")
_BREAKS = Text(" That causes another failure: {rules}.", " Bu değişiklik başka bir uygunsuzluk doğurur: {rules}.")


class _Change(NamedTuple):
    action: Literal["move", "narrow", "close"]
    line: Line
    openings: Sequence[Opening]
    """Those that share the jamb."""
    shift: float
    """Of the jamb, along the line. A positive one moves the opening's start, a negative one its end."""

    @property
    def result(self) -> Changes:
        return {one: self._changed(one) for one in self.openings}

    def _changed(self, one: Opening) -> Opening | None:
        if self.action == "close":
            return None
        if self.action == "move":
            return replace(one, start=one.start + self.shift, end=one.end + self.shift)
        start, end = one.start + max(self.shift, 0), one.end + min(self.shift, 0)
        return replace(one, start=start, end=end, width=one.width - abs(self.shift))

    @property
    def distance(self) -> float:
        return round(self.openings[0].width if self.action == "close" else abs(self.shift), 3)

    @property
    def is_possible(self) -> bool:
        line, changed = self.line, [one for one in self.result.values() if one]
        if self.action != "move":
            return all(one.end - one.start >= _NARROWEST[one.kind] - 1e-6 for one in changed)
        taken = [one.stretch for one in line.openings if one not in self.openings]
        taken += [(one.before, one.after) for one in line.crossings] + [one[1:3] for one in line.tie_columns]
        swept = (
            min(one.start for one in changed) - max(self.shift, 0),
            max(one.end for one in changed) - min(self.shift, 0),
        )
        ahead = (swept[1] - self.shift, swept[1]) if self.shift > 0 else (swept[0], swept[0] - self.shift)
        return (
            line.start < swept[0] + 1e-3
            and swept[1] < line.end + 1e-3
            and all(overlap(ahead, one) < 1e-3 for one in taken)
        )

    @property
    def _name(self) -> Text:
        own, line = self.openings[0], self.line
        if sum((one.name, one.kind) == (own.name, own.kind) for one in line.openings) == 1:
            return own.title()
        return _PLACED(name=own.title(), at=quantity(own.start - line.start, "m"), side=towards(line.axis, -1))

    def phrase(self, opening: Text | None = None) -> Text:
        way, side = towards(self.line.axis, self.shift or 1), towards(self.line.axis, -self.shift or 1)
        opening = opening or _OBJECT(name=self._name)
        return _PHRASES[self.action](opening=opening, distance=quantity(self.distance, "m"), way=way, side=side)

    def edit(self, breaks: tuple[str, ...]) -> Edit:
        old, point = self.openings[0], self.line.axis.point
        new = self.result[old]
        jambs = (point(new.start), point(new.end)) if new else None
        return Edit(self.action, old.name, self.distance, (point(old.start), point(old.end)), jambs, breaks)


def _changes(subject: Affected, shortfall: float) -> Iterator[_Change]:
    """In the order of preference."""
    sides: list[tuple[Line, Sequence[Opening], int]]
    if isinstance(subject, ClearanceFacts):
        line, clearance = subject.stretch.line, subject.clearance
        sides = [(line, some, sense) for some, sense in ((clearance.after, 1), (clearance.before, -1)) if some]
        if clearance.crossing and clearance.stretch.length < 1e-3 and sides:
            # The opening reaches past the face that the pier is measured from.
            _, (opening, *_), sense = sides[0]
            shortfall += max(
                clearance.stretch.start - opening.start if sense > 0 else opening.end - clearance.stretch.end, 0
            )
    elif isinstance(subject, OpeningFacts):
        sides = [(subject.stretch.line, [subject.opening], sense) for sense in (1, -1)]
    else:
        shortfall *= subject.span.length
        widest_first = sorted(subject.openings, key=lambda pair: -pair[1].width)
        sides = [(stretch.line, [opening], sense) for stretch, opening in widest_first for sense in (1, -1)]
    distance = math.ceil(100 * shortfall - 1e-4) / 100
    if isinstance(subject, ClearanceFacts):
        yield from (_Change("move", line, some, sense * distance) for line, some, sense in sides)
    yield from (_Change("narrow", line, some, sense * distance) for line, some, sense in sides)
    yield from (_Change("close", line, some, 0.0) for line, some, _ in sides if some[0].kind == "window")


def remedy(trial: Trial, rule: Rule, subject: Affected, shortfall: float) -> tuple[Text, Edit] | None:
    storey = subject.storey if isinstance(subject, SpanFacts) else subject.line.storey
    harmless: list[_Change] = []
    fallback: tuple[_Change, tuple[str, ...]] | None = None
    for change in _changes(subject, shortfall):
        if (harmless and change.action == "close") or len(harmless) == 2:
            break
        if change.is_possible and all(change.action != one.action for one in harmless):
            cures, breaks = trial.effect(rule, subject, storey, change.line, change.result)
            harmless += [change] if cures and not breaks else []
            fallback = fallback or ((change, breaks) if cures else None)
    if harmless:
        text = harmless[0].phrase()
        for other in harmless[1:]:
            text = _EITHER(first=text, second=other.phrase(_IT if other.openings == harmless[0].openings else None))
        return _sentence(text), harmless[0].edit(())
    if fallback:
        change, breaks = fallback
        warning = _BREAKS(rules=Text(*map("; ".join, zip(*map(trial.title_of, breaks), strict=True))))
        return Text(*(a + b for a, b in zip(_sentence(change.phrase()), warning, strict=True))), change.edit(breaks)
    return None


def _sentence(text: Text) -> Text:
    return Text(*(f"{words[0].upper()}{words[1:]}." for words in text))
