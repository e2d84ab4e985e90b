"""Finds a scheme that passes, by the cheapest moves first, and then takes back what the pass does not need."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ifc_checker.analysis.readings import QUESTIONS
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Share
from ifc_checker.designing.attempts import Attempt, Workshop
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import NewWall, Thickening
from ifc_checker.designing.judging import Judge, score_of
from ifc_checker.designing.moves import Choices, Moves
from ifc_checker.designing.scheme import Choice, Closing, Kept, Margin, Nudge, Scheme, Stronger, TiedEnd, TiedSpan
from ifc_checker.model.project import System
from ifc_checker.model.terms import term

_MOST_ATTEMPTS: Count = 40
"""The search stops after so many, and not after some time, so that the same input gives the same proposal."""
_MOST_IN_VAIN: Count = 4
"""After so many tries in a row that do not help, the search goes on to the next kind of move."""
_MOST_OF_A_KIND: Count = 8
"""One kind of move gets so many tries in a round, so that the dearer ones have their turn."""
_ROUNDS: Count = 2
"""A dear move may make a cheap one useful, so all kinds are tried once more."""
_DEMANDS_IN_TURN: Count = 4
"""A thicker wall may need more bars or ties, and those a stronger mortar. Such chains are no longer."""
_LEAST_GAIN: Share = 0.03
"""A move that takes less off the overload is not worth its change."""

_SYSTEMS: tuple[System, ...] = ("unreinforced", "confined", "reinforced")
_DEAREST_FIRST = (NewWall, Closing, Thickening, Stronger, Nudge, Margin, TiedSpan, TiedEnd)
_KINDS: tuple[tuple[Callable[[Moves], Iterator[Choices]], Text], ...] = (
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
_TAKING_BACK = Text("Taking back what is not needed…", "Gerekmeyen değişiklikler geri alınıyor…")


class Tested(NamedTuple):
    scheme: Scheme
    attempt: Attempt


class Search:
    def __init__(self, judge: Judge, brief: Brief, tell: Callable[[Text], None]) -> None:
        self._judge, self._brief, self._tell, self._workshop = judge, brief, tell, Workshop(judge, brief)
        self._minds_overload = True

    def run(self) -> Tested:
        best = self._best_system()
        budget = self._workshop.tried + _MOST_ATTEMPTS
        for _ in range(_ROUNDS):
            before = best
            for kind, name in _KINDS:
                best = self._improved(best, kind, budget, name)
            if best is before:
                break
        self._tell(_TAKING_BACK)
        return self._taken_back(self._under_one_reading(best))

    @property
    def answers(self) -> Mapping[str, str]:
        """The values of open keys under which alone the scheme that was found passes, if it needs any."""
        return self._workshop.answers

    def _tested(self, scheme: Scheme) -> Tested:
        return Tested(scheme, self._workshop.attempt(scheme))

    def _with_demands_met(self, scheme: Scheme) -> Tested:
        tested = self._tested(scheme)
        for _ in range(_DEMANDS_IN_TURN):
            if (scheme := tested.scheme.plus(Moves(*tested, self._brief).demanded())) == tested.scheme:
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
            tried.append(tested := self._improved(tested, Moves.more_ties, self._workshop.tried + 2))
            if not tested.attempt.score and not tested.scheme.walls:
                break
        return min(tried, key=lambda one: (one.attempt.score, len(one.scheme.walls)))

    def _improved(
        self, best: Tested, kind: Callable[[Moves], Iterator[Choices]], budget: int, name: Text | None = None
    ) -> Tested:
        last, seen = min(budget, self._workshop.tried + _MOST_OF_A_KIND), set()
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
                if tested.attempt.score < attempt.score - _LEAST_GAIN * min(attempt.stressed.score, 1 / _LEAST_GAIN):
                    # A rule that is missed in many places may take a move for each.
                    last += score_of(tested.attempt.misses) < score_of(attempt.misses)
                    best = tested
                    break
            else:
                break
        return best

    def _under_one_reading(self, best: Tested) -> Tested:
        """Where it passes under one reading only, that is what the changes are needed for."""
        if not best.attempt.score:
            return best
        open_questions = [one for one in QUESTIONS if getattr(self._brief.project.analysis, one.key) is None]
        liberal = [{one.key: one.values[-1]} for one in open_questions if one.key != "existing_loads"]
        for with_doubts, answers in product((True, False), ({}, *liberal)):
            workshop = self._workshop.under(answers, with_doubts)
            attempt = workshop.attempt(best.scheme)
            is_relieved = best.attempt.stressed.score and not attempt.stressed.score
            if is_relieved or not attempt.score:
                self._workshop = workshop
                return Tested(best.scheme, attempt)
        return best

    def _taken_back(self, best: Tested) -> Tested:
        """The dearest choices go first, and of one kind the latest."""
        for kind in _DEAREST_FIRST:
            # Where the stress check fails whatever is done, the house is not cut about to fail it by less.
            self._minds_overload = kind is Stronger or not best.attempt.stressed.score
            own: list[Choice] = [
                one for one in best.scheme.of(kind) if not (isinstance(one, Thickening) and one.is_demanded)
            ]
            best = self._without_some(best, own[::-1])
        for change in best.attempt.opening_changes() if self._brief.project.waivers else ():
            best = self._if_no_worse(best, best.scheme.plus([Kept(change.old)]))
        return best

    def _without_some(self, best: Tested, choices: Sequence[Choice]) -> Tested:
        """Tries without them all, and failing that without each half, and so on."""
        lighter = self._if_no_worse(best, best.scheme.without(*choices))
        if lighter is not best or len(choices) < 2:
            return lighter
        half = len(choices) // 2
        return self._without_some(self._without_some(best, choices[:half]), choices[half:])

    def _if_no_worse(self, best: Tested, scheme: Scheme) -> Tested:
        if scheme == best.scheme:
            return best
        tested = self._tested(scheme)
        return tested if tested.attempt.is_no_worse_than(best.attempt, self._minds_overload) else best
