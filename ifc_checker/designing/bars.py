"""Gives each wall the lightest bars that serve."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, cast

import networkx as nx

from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.wall_bars import least_bars
from ifc_checker.base.values import UndeterminedError
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.judging import PackView, Stressed
from ifc_checker.designing.stock import BarKey
from ifc_checker.facts.piers import PierFacts
from ifc_checker.facts.vocabulary import SUBJECTS
from ifc_checker.facts.walls import WallFacts
from ifc_checker.model.names import plain_id
from ifc_checker.model.project import Reinforcement, WallBars
from ifc_checker.plan.result import Line, Stretch
from ifc_checker.remedies.upgrades import BARS_OF

_AGAINST_SHEAR: tuple[BarKey, ...] = ("horizontal_bars", "groove_bars")
_AGAINST_BENDING: tuple[BarKey, ...] = ("end_bars", "tie_column_bars", "groove_bars")

Walls = tuple[str, ...]
"""The GlobalIds of the elements of one wall line, or of several lines that share an element."""


class BarPlace(NamedTuple):
    walls: Walls
    key: BarKey


Picks = Mapping[BarPlace, int]
"""Which of its options each place has."""


class Bars:
    """Each place has options, lightest first, that all meet the rules on detailing."""

    def __init__(self, views: Sequence[PackView], brief: Brief) -> None:
        self._brief, self._project = brief, views[0].facts.project
        buildings = (building for view in views for building in view.facts.inputs.plan.buildings)
        self._lines = [line for building in buildings for storey in building.storeys for line in storey.masonry_lines]
        graph: nx.Graph[str] = nx.Graph()
        for line in self._lines:
            nx.add_path(graph, map(plain_id, line.walls))
        self._group = {wall: tuple(sorted(group)) for group in nx.connected_components(graph) for wall in group}
        self._options: dict[BarPlace, list[float]] = {}
        self._given: dict[BarPlace, float | None] = {}
        is_calculated = any(isinstance(view.facts.inputs.figures, LimitStateFigures) for view in views)
        for key in (cast(BarKey, upgrade.key) for upgrade in BARS_OF[self._project.building.system]):
            if brief.may("bars") and (is_calculated or any(key in rule.facts_used for rule in brief.limits.rules)):
                self._offer(key, views)
        self.first: Picks = {
            place: own.index(given) if (given := self._given[place]) in own else 0
            for place, own in self._options.items()
        }
        """The user's bars where they meet those rules, and else the lightest."""

    def _walls_of(self, line: Line) -> Walls:
        """There are none for a line of concrete."""
        return self._group.get(plain_id(line.first_wall), ())

    def _offer(self, key: BarKey, views: Sequence[PackView]) -> None:
        stocked = sorted(bars.area for bars in self._brief.stock.bars.get(key, ()))
        options: dict[Walls, list[float]] = {}
        for walls in dict.fromkeys(self._group.values()):
            self._given[BarPlace(walls, key)] = given = self._as_given(key, walls)
            options[walls] = sorted({*stocked, *filter(None, [given])})
        kinds = dict.fromkeys(rule.entry.subject for rule in self._brief.limits.rules if key in rule.facts_used)
        for subject in (subject for view in views for kind in kinds for subject in view.facts.parts(SUBJECTS[kind])):
            line = (
                subject.line
                if isinstance(subject, WallFacts)
                else subject.pier.line
                if isinstance(subject, PierFacts)
                else None
            )
            asked, lightest = self._brief.limits.ask(subject, key), 0.0
            for walls in [self._walls_of(line)] if line else list(options):
                if (own := options.get(walls)) and own[0] != lightest:
                    lightest = asked.first(key, own) or own[0]
                    options[walls] = [area for area in own if area >= lightest]
        self._options |= {BarPlace(walls, key): own for walls, own in options.items() if own}

    def _as_given(self, key: BarKey, walls: Walls) -> float | None:
        stretches = [Stretch(line, *line.stretch) for line in self._lines if self._walls_of(line) == walls]
        try:
            return least_bars(self._project, key, stretches).number
        except UndeterminedError:
            return None

    def changed(self, picks: Picks) -> dict[BarPlace, float]:
        """The areas that differ from the user's."""
        areas = {place: self._options[place][pick] for place, pick in picks.items()}
        return {place: area for place, area in areas.items() if area != self._given[place]}

    def table(self, picks: Picks) -> Reinforcement:
        """The project file's table. A key that changes in any wall is written out for all."""
        table, keys = self._project.reinforcement, list(dict.fromkeys(place.key for place in self.changed(picks)))
        if not keys:
            return table
        by_wall: dict[Walls, dict[str, float]] = {}
        for place, pick in picks.items():
            if place.key in keys:
                by_wall.setdefault(place.walls, {})[place.key] = self._options[place][pick]
        alike: dict[tuple[tuple[str, float], ...], list[str]] = {}
        for walls, areas in by_wall.items():
            alike.setdefault(tuple(areas.items()), []).extend(walls)
        kept = [entry.model_dump(exclude_none=True, exclude=set[str](keys)) for entry in table.walls]
        entries = [
            *(entry for entry in kept if len(entry) > 1),
            *({"match": walls, **dict(areas)} for areas, walls in sorted(alike.items())),
        ]
        lightest: dict[str, float] = {
            key: min(areas[key] for areas in by_wall.values()) for key in keys if getattr(table, key) is None
        }
        return table.model_copy(update={**lightest, "walls": [WallBars.model_validate(entry) for entry in entries]})

    def raised(self, stressed: Callable[[Reinforcement], Stressed]) -> Picks:
        """Steps up the bars of each wall that has an overloaded pier, for as long as heavier ones help."""
        picks, ceilings = dict(self.first), {place: len(own) - 1 for place, own in self._options.items()}
        while picks:
            steps: dict[BarPlace, int] = {}
            for place, step in self._steps(stressed(self.table(picks))):
                steps[place] = min(step, steps.get(place, step))
            ceilings |= {place: max(picks[place] - 1, 0) for place, step in steps.items() if step < 0}
            stepped = {place: max(min(pick + steps.get(place, 0), ceilings[place]), 0) for place, pick in picks.items()}
            if stepped == picks:
                break
            picks = stepped
        return picks

    def _steps(self, stressed: Stressed) -> Iterator[tuple[BarPlace, int]]:
        """Bars that are too heavy to yield before the masonry crushes step down."""
        for pier, usage in stressed.overloaded.items():
            walls = self._walls_of(pier.line)
            wishes = [
                ("shear_force", _AGAINST_SHEAR, 1),
                ("bending_moment", _AGAINST_BENDING, 1),
                ("compression_depth", _AGAINST_BENDING, -1),
            ]
            for demand, keys, step in wishes:
                places = (BarPlace(walls, key) for key in keys if usage.get(demand, 0.0) >= 1)
                yield from ((place, step) for place in places if place in self._options)

    def trimmed(self, picks: Picks, serves: Callable[[Reinforcement], bool]) -> Picks:
        """Takes back every step that is not needed, since shear may be redistributed."""
        if picks != self.first and serves(self.table(self.first)):
            return self.first
        for place in self._options:
            while picks[place] > self.first[place] and serves(
                self.table(lighter := {**picks, place: picks[place] - 1})
            ):
                picks = lighter
        return picks
