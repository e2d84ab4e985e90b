"""Finds a scheme that passes, by the cheapest moves first, and then takes back what the pass does not need."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Share
from ifc_checker.designing.attempts import Attempt, Workshop
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import NewDoorway, NewWall, Thickening
from ifc_checker.designing.demanded import Demanded
from ifc_checker.designing.effects import EntryKind, is_about_the_material, is_altered_by
from ifc_checker.designing.judging import Judge, score_of
from ifc_checker.designing.moves import Choices, Moves
from ifc_checker.designing.scheme import Choice, Closing, Kept, Margin, Nudge, Scheme, Stronger, TiedEnd, TiedSpan
from ifc_checker.engine.pack import Rule
from ifc_checker.model.project import System
from ifc_checker.model.terms import term

_MOST_ATTEMPTS: Count = 40
"""The search stops after so many, and not after some time, so that the same input gives the same proposal."""
_MOST_WITHOUT_HOPE: Count = 12
"""Where something stands in the way that no move can cure, the best attempt is not worth a long wait."""
_MOST_IN_VAIN: Count = 4
"""After so many tries in a row that do not help, the search goes on to the next kind of move."""
_MOST_OF_A_KIND: Count = 8
"""One kind of move gets so many tries in a round, so that the dearer ones have their turn."""
_TRIES_WITH_MORE_TIES: Count = 2
"""Ties at the worst piers may overload others, which then get theirs. Only then are the systems compared."""
_ROUNDS: Count = 2
"""A dear move may make a cheap one useful, so all kinds are tried once more."""
_DEMANDS_IN_TURN: Count = 4
"""A thicker wall may need more bars or ties, and those a stronger mortar. Such chains are no longer."""
_TOLD_EVERY: Count = 8
"""Progress is shown after so many tries, which take a few seconds."""
_WORTH_A_CHANGE: Share = 0.03
"""A move that takes less off the overload is not worth its change."""

_LIBERAL = {"compressed_length": "whole"}
"""Of the keys with two readings, a new house has this one only."""
_SYSTEMS: tuple[System, ...] = ("unreinforced", "confined", "reinforced")
_DEAREST_FIRST = (NewWall, NewDoorway, Closing, Thickening, Stronger, Nudge, Margin, TiedSpan, TiedEnd)
_KINDS: tuple[tuple[Callable[[Moves], Iterator[Choices]], Text], ...] = (
    (Moves.other_doorways, Text("other places for doors", "kapılar için başka yer")),
    (Moves.stronger_steel, Text("stronger steel", "daha dayanımlı çelik")),
    (Moves.shifts, Text("shifted openings", "boşlukların kaydırılması")),
    (Moves.narrowings, Text("narrower openings", "boşlukların daraltılması")),
    (Moves.stronger_masonry, Text("stronger units and mortar", "daha dayanımlı birim ve harç")),
    (Moves.thicker_walls, Text("thicker walls", "duvarların kalınlaştırılması")),
    (Moves.closings, Text("closed openings", "boşlukların kapatılması")),
    (Moves.new_walls, Text("new walls", "yeni duvarlar")),
)
_AS_SYSTEM = Text("Trying it as {system} masonry…", "{system} olarak deneniyor…")
_TRYING = Text(
    "Trying {kind}: {count} piers and rules to go…", "Deneniyor: {kind}; {count} duvar parçası ve kural kaldı…"
)
_UNDER_ONE_READING = Text("Trying it under the more liberal reading…", "Daha elverişli yoruma göre deneniyor…")
_TAKING_BACK = Text(
    "Taking back what is not needed: {count} to try…", "Gerekmeyenler geri alınıyor: {count} deneme kaldı…"
)


class Tested(NamedTuple):
    scheme: Scheme
    attempt: Attempt


class Search:
    def __init__(self, judge: Judge, brief: Brief, tell: Callable[[Text], None]) -> None:
        self._judge, self._brief, self._tell, self._workshop = judge, brief, tell, Workshop(judge, brief)

    def run(self) -> Tested:
        best = self._best_system()
        attempts = _attempts_for(best.attempt)
        best = self._under_one_reading(self._with_dearer_moves(best, attempts), attempts // 2)
        return self._taken_back(best)

    def _with_dearer_moves(self, best: Tested, attempts: int) -> Tested:
        budget = self._workshop.tried + attempts
        for _ in range(_ROUNDS):
            before = best
            for kind, name in _KINDS:
                best = self._improved(best, kind, budget, name)
            if best is before:
                break
        return best

    @property
    def answers(self) -> Mapping[str, str]:
        """The values of open keys under which alone the scheme that was found passes, if it needs any."""
        return self._workshop.answers

    def _tested(self, scheme: Scheme) -> Tested:
        return Tested(scheme, self._workshop.attempt(scheme))

    def _with_demands_met(self, scheme: Scheme) -> Tested:
        tested = self._tested(scheme)
        for _ in range(_DEMANDS_IN_TURN):
            if (scheme := tested.scheme.plus(Demanded(*tested, self._brief).choices())) == tested.scheme:
                break
            tested = self._tested(scheme)
        return tested

    def _best_system(self) -> Tested:
        """The first system that passes with no change to a wall, or else the one that comes nearest."""
        own, rules = self._brief.project.building.system, self._brief.limits.rules
        can_choose = (
            self._brief.may("system") and own in _SYSTEMS and any("system" in rule.facts_used for rule in rules)
        )
        tried = []
        for system in _SYSTEMS[_SYSTEMS.index(own) :] if can_choose else (own,):
            self._tell(_AS_SYSTEM(system=term(system)))
            tested = self._with_demands_met(Scheme(system))
            tried.append(
                tested := self._improved(tested, Moves.more_ties, self._workshop.tried + _TRIES_WITH_MORE_TIES)
            )
            if _has_banned_masonry(tested.attempt) or not (tested.attempt.score or tested.scheme.walls):
                break
        return min(tried, key=lambda one: (one.attempt.score, len(one.scheme.walls)))

    def _improved(
        self, best: Tested, kind: Callable[[Moves], Iterator[Choices]], budget: int, name: Text | None = None
    ) -> Tested:
        last, seen = min(budget, self._workshop.tried + _MOST_OF_A_KIND), set[tuple[Choice, ...]]()
        while best.attempt.score:
            give_up, attempt = min(last, self._workshop.tried + _MOST_IN_VAIN), best.attempt
            for choices in kind(Moves(*best, self._brief)):
                if self._workshop.tried >= give_up:
                    return best
                if (scheme := best.scheme.plus(choices)) == best.scheme or tuple(choices) in seen:
                    continue
                if name and not seen:
                    self._tell(_TRYING(kind=name, count=len(attempt.misses) + len(attempt.stressed.overloaded)))
                seen.add(tuple(choices))
                tested = self._with_demands_met(scheme)
                if tested.attempt.score < attempt.score - min(_WORTH_A_CHANGE * attempt.stressed.score, 1.0):
                    # A rule that is missed in many places may take a move for each.
                    last += score_of(tested.attempt.misses) < score_of(attempt.misses)
                    best = tested
                    break
            else:
                break
        return best

    def _under_one_reading(self, best: Tested, attempts: int) -> Tested:
        """Where it cannot pass under every reading, it may under one. That is then what the changes are needed for."""
        strict, analysis = self._workshop, self._brief.project.analysis
        is_open = (
            best.attempt.stressed.score and analysis.compressed_length is None and best.scheme.system != "unreinforced"
        )
        for answers, with_doubts in product(({}, _LIBERAL) if is_open else ({},), (True, False)):
            is_another = bool(answers) if with_doubts else len(best.attempt.views) > len(self._judge.packs)
            if best.attempt.score and is_another:
                self._workshop = strict.under(answers, with_doubts)
                # A simpler system may serve now.
                tested = min((self._best_system(), self._tested(best.scheme)), key=lambda one: one.attempt.score)
                if answers and with_doubts:
                    self._tell(_UNDER_ONE_READING)
                    tested = self._with_dearer_moves(tested, attempts)
                if not tested.attempt.score or (best.attempt.stressed.score and not tested.attempt.stressed.score):
                    return tested
        self._workshop = strict
        return best

    def _taken_back(self, best: Tested) -> Tested:
        """The dearest choices go first, and of one kind the latest."""
        for kind in _DEAREST_FIRST:
            # Where the stress check fails whatever is done, the house is not cut about to fail it by less.
            minds_overload = kind is Stronger or not best.attempt.stressed.score
            own: list[Choice] = [
                one
                for one in best.scheme.of(kind)
                if not (isinstance(one, Thickening) and one.is_demanded and self._workshop.with_doubts)
            ]
            best = self._without_some(best, own[::-1], minds_overload)
        for change in best.attempt.opening_changes() if self._brief.project.waivers else ():
            best = self._if_no_worse(best, best.scheme.plus([Kept(change.old)]), minds_overload=True)
        return best

    def _without_some(self, best: Tested, choices: Sequence[Choice], minds_overload: bool) -> Tested:
        """Tries without them all, and then without each. After a success it tries twice as many at once."""
        count = len(choices)
        while choices:
            if count == len(choices) or not len(choices) % _TOLD_EVERY:
                self._tell(_TAKING_BACK(count=len(choices)))
            lighter = self._if_no_worse(best, best.scheme.without(*choices[:count]), minds_overload)
            if lighter is not best or count == 1:
                choices = choices[count:]
            best, count = lighter, 1 if lighter is best else 2 * count
            count = min(count, len(choices))
        return best

    def _if_no_worse(self, best: Tested, scheme: Scheme, minds_overload: bool) -> Tested:
        if scheme == best.scheme:
            return best
        tested = self._tested(scheme)
        return tested if tested.attempt.is_no_worse_than(best.attempt, minds_overload) else best


def _failed_rules(attempt: Attempt) -> list[Rule]:
    return [one.rule for one in attempt.misses if one.outcome.verdict == "fail"]


def _has_banned_masonry(attempt: Attempt) -> bool:
    return any(is_about_the_material(rule) and rule.entry.subject == "wall" for rule in _failed_rules(attempt))


def _attempts_for(attempt: Attempt) -> int:
    kinds: tuple[EntryKind, ...] = ("opening", "thickening", "new-wall", "lintel", "bond-beam", "tie-column")
    has_hope = all(any(is_altered_by(kind, rule) for kind in kinds) for rule in _failed_rules(attempt))
    return 0 if _has_banned_masonry(attempt) else _MOST_ATTEMPTS if has_hope else _MOST_WITHOUT_HOPE
