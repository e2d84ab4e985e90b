"""Checks a revised model in memory, by the check's own steps but without the words and traces of a report."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import takewhile
from typing import NamedTuple

from ifc_checker.analysis.limit_state import LimitStateCheck
from ifc_checker.analysis.piers import Pier
from ifc_checker.base.options import Options
from ifc_checker.base.units import Count, Ratio
from ifc_checker.base.values import UndeterminedError
from ifc_checker.checking.applying import Applied, apply_rules, counted_under
from ifc_checker.checking.inspecting import Inspection, inspect
from ifc_checker.checking.one_pack import facts_under, set_aside_under
from ifc_checker.checking.packs import scope_pack
from ifc_checker.checking.results import PackResults
from ifc_checker.designing.changes import Change, WallChange
from ifc_checker.designing.effects import is_about_the_material
from ifc_checker.designing.limits import falls_short, is_binding
from ifc_checker.designing.plugs import Plugs
from ifc_checker.designing.revising import Draft, Naming
from ifc_checker.engine.pack import Pack
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.model import ModelFacts
from ifc_checker.ledger.sorting import Sorted
from ifc_checker.model.project import Project, Reinforcement
from ifc_checker.plan.result import SetAside
from ifc_checker.readings.doubt import Doubt, Inputs, with_all_together
from ifc_checker.readings.doubts import doubts_about
from ifc_checker.remedies.resisted import StressRules

_REMEMBERED_PLANS: Count = 12
"""A search goes back only a few steps, and each plan takes megabytes."""
_WEIGHT_OF_A_MISS: Ratio = 10
"""A missed rule counts as so much, and up to twice that by how far it is missed. An overloaded pier counts about 1."""
_WEIGHT_OF_NO_CALCULATION: Ratio = 500
"""A stress check that cannot be made counts as more than one that every pier fails."""
_WEIGHT_OF_A_PIER: Ratio = 0.1
"""An overloaded pier counts as this, plus the logarithm of its overload."""

Usages = dict[Pier, dict[str, float]]
"""For each pier, the share that it uses of each resistance, under the name of the demand's fact."""


class Stressed(NamedTuple):
    """What the stress checks of a model came to."""

    overloaded: Usages
    buildings: dict[Pier, BuildingFacts]
    score: float


class PackView(NamedTuple):
    """One reading of a revised model, under one pack."""

    pack: Pack
    facts: ModelFacts
    set_aside: list[Applied]
    """The misses of the walls that the pack reads as partitions. They are only advice."""

    def with_bars(self, bars: Reinforcement) -> ModelFacts:
        inputs = self.facts.inputs
        return ModelFacts(inputs._replace(project=inputs.project.with_value("reinforcement", bars)))


class Judge:
    def __init__(
        self, sorting: Sorted, project: Project, packs: Sequence[Pack], options: Options, naming: Naming
    ) -> None:
        self.packs, self._sorting, self._project, self._options, self._naming = packs, sorting, project, options, naming
        self.first, self._plugs = inspect(sorting, project), Plugs()
        self._stress_rules = {pack: StressRules(pack.rules) for pack in packs}
        self._rules = {
            pack: [rule for rule in (*scope_pack().rules, *pack.rules) if is_binding(rule) or rule.entry.disqualifies]
            for pack in packs
        }
        self.sorted, self._inspected = (
            lru_cache(_REMEMBERED_PLANS)(self._sorted),
            lru_cache(_REMEMBERED_PLANS)(self._inspect),
        )

    def _sorted(self, changes: tuple[Change, ...]) -> Sorted:
        """The walls are changed first and by themselves, since many attempts share them."""
        walls = tuple(takewhile(lambda change: isinstance(change, WallChange), changes))
        rest = changes[len(walls) :]
        model = self.sorted(walls).model if rest else self._sorting.model
        return self._sorting._replace(model=Draft(model, rest or walls, self._naming, self._plugs).model())

    def _inspect(self, changes: tuple[Change, ...], doubt: int | None, set_aside: SetAside | None) -> Inspection:
        if not changes and doubt is None and set_aside is None:
            return self.first
        sorting = self.sorted(changes)
        model, project = self._inputs(changes, doubt, self._project)
        return inspect(sorting._replace(model=model), project, self.first, set_aside)

    def _inputs(self, changes: tuple[Change, ...], doubt: int | None, project: Project) -> Inputs:
        inputs = Inputs(self.sorted(changes).model, project)
        return inputs if doubt is None else self._doubts(changes)[doubt].other_reading(inputs)

    def _doubts(self, changes: tuple[Change, ...]) -> list[Doubt]:
        if not self._curable_doubts:
            return []
        found = doubts_about(self._inspected(changes, None, None).plan, self._project)
        return with_all_together([doubt for doubt in found if doubt.cause.en in self._curable_doubts])

    @cached_property
    def _curable_doubts(self) -> set[str]:
        """The questions whose other answer a design can meet too. None can make a brick or a slab another material."""

        def about_materials(inspection: Inspection, project: Project) -> set[str]:
            views = (PackView(pack, facts_under(pack, inspection, project, self._options), []) for pack in self.packs)
            misses = (
                one.rule
                for view in views
                for one in self.misses([view], project.reinforcement)
                if one.outcome.verdict == "fail"
            )
            return {rule.name for rule in misses if is_about_the_material(rule)}

        curable = set()
        for doubt in doubts_about(self.first.plan, self._project):
            model, project = doubt.other_reading(Inputs(self._sorting.model, self._project))
            other = inspect(self._sorting._replace(model=model), project, self.first)
            if about_materials(other, project) <= about_materials(self.first, self._project):
                curable.add(doubt.cause.en)
        return curable

    def first_view(self, changes: tuple[Change, ...], project: Project) -> PackView:
        """The first reading, under the pack that counts most walls."""
        return min(
            (self._view(pack, changes, None, project) for pack in self.packs), key=lambda view: len(view.set_aside)
        )

    def views(self, changes: tuple[Change, ...], project: Project, with_doubts: bool = True) -> list[PackView]:
        doubts = (None, *range(len(self._doubts(changes)) if with_doubts else 0))
        return [self._view(pack, changes, doubt, project) for doubt in doubts for pack in self.packs]

    def _view(self, pack: Pack, changes: tuple[Change, ...], doubt: int | None, project: Project) -> PackView:
        _, project = self._inputs(changes, doubt, project)
        facts = facts_under(pack, self._inspected(changes, doubt, None), project, self._options)
        set_aside, misses = set_aside_under(pack, facts)
        if set_aside.pieces:
            facts = facts_under(pack, self._inspected(changes, doubt, set_aside), project, self._options)
        return PackView(pack, facts, misses)

    def misses(self, views: Sequence[PackView], bars: Reinforcement) -> list[Applied]:
        """What holds up the verdict, apart from the stress check."""
        found = []
        for view in views:
            facts = view.with_bars(bars)
            applied, _ = apply_rules(self._rules[view.pack], facts)
            own = [one for one in applied if one.outcome.verdict != "pass" and not one.outcome.is_advice]
            if self._project.waivers:
                results = PackResults(view.pack, scope_pack().rules, facts, "en")
                own = [one for one in own if not results.is_waived(one)]
            found += own
        return found

    def buildings(self, views: Sequence[PackView], bars: Reinforcement) -> list[tuple[Pack, BuildingFacts]]:
        """Each building that has a stress check to pass, without the piers that its pack leaves out."""
        checked = (view for view in views if self._stress_rules[view.pack].rules)
        buildings = ((view.pack, one) for view in checked for one in view.with_bars(bars).parts(BuildingFacts))
        return [(pack, counted_under(pack.rules, one)) for pack, one in buildings if one.lines]

    def stressed(
        self, buildings: Sequence[tuple[Pack, BuildingFacts]], bars: Reinforcement, quickly: bool = False
    ) -> Stressed:
        """Judged `quickly`, no shear is redistributed, and every overloaded pier counts whatever the rules say."""
        overloaded: Usages = {}
        homes: dict[Pier, BuildingFacts] = {}
        score = 0.0
        for pack, facts in buildings:
            try:
                checks = [solved.with_bars(bars) for _, solved in facts.stress.readings]
                is_missed = (quickly and not facts.stress.unknown_resistance) or self._stress_rules[pack].missed(
                    facts, checks
                )
                own = _overloaded(facts, checks, redistributed=not quickly) if is_missed else {}
            except UndeterminedError:
                score += _WEIGHT_OF_NO_CALCULATION
                continue
            overloaded |= {pier: _greater(usage, overloaded.get(pier, {})) for pier, usage in own.items()}
            homes |= dict.fromkeys(own, facts)
            of_piers = sum(_WEIGHT_OF_A_PIER + math.log(max(usage.values())) for usage in own.values())
            score += of_piers or float(bool(is_missed) and not quickly)
        return Stressed(overloaded, homes, score)


def _greater(first: dict[str, float], second: dict[str, float]) -> dict[str, float]:
    return {name: max(first.get(name, 0.0), second.get(name, 0.0)) for name in first | second}


def _overloaded(facts: BuildingFacts, checks: Sequence[LimitStateCheck], redistributed: bool) -> Usages:
    usages = [pair for solved in checks for pair in solved.usages(redistributed).items()]
    for check in () if checks else facts.stress.checks:
        piers = (one for storey in check.storeys for one in storey.piers)
        usages += [
            (one.pier, {"axial_force": one.axial_utilisation or 0.0, "shear_force": one.shear_utilisation or 0.0})
            for one in piers
        ]
    found: Usages = {}
    for pier, usage in usages:
        if max(usage.values()) >= 1:
            found[pier] = _greater(usage, found.get(pier, {}))
    return found


def is_measured_miss(applied: Applied) -> bool:
    """Whether the house itself falls short, so that a change might help. Otherwise only an input can."""
    outcome = applied.outcome
    return outcome.shortfall > 0 or (falls_short(outcome) and outcome.missing is None)


def score_of(misses: Sequence[Applied]) -> float:
    """How far some misses are from a pass. An input that is missing counts once, however many results wait for it."""
    measured = [one.outcome for one in misses if is_measured_miss(one)]
    causes = {one.outcome.missing.cause for one in misses if one.outcome.missing and not is_measured_miss(one)}
    shares = (one.shortfall / (one.shortfall + (abs(one.limit or 0.0) or 1.0)) for one in measured if one.shortfall > 0)
    return _WEIGHT_OF_A_MISS * (len(measured) + len(causes) + sum(shares))
