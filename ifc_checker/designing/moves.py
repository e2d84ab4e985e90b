"""The choices that might help an attempt. Each function yields sets of them, the most promising first."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from ifc_checker.analysis.piers import Pier, ties_of
from ifc_checker.base.units import Count, Metres, Share
from ifc_checker.designing import walls
from ifc_checker.designing.attempts import Attempt
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import NewDoorway, Slot, Thickening, core_slot, opening_slot, wall_ids
from ifc_checker.designing.demanded import STRENGTHS, Demanded
from ifc_checker.designing.fitting.rooms import Rooms
from ifc_checker.designing.scheme import Choice, Closing, Nudge, Scheme, Stronger, TiedEnd
from ifc_checker.facts.direction import DirectionFacts
from ifc_checker.facts.openings import ClearanceFacts
from ifc_checker.facts.piers import PierFacts
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.walls import WallFacts
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.intervals import evenly, middle_of
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.model.project import MoveKind
from ifc_checker.plan.result import Direction, Line, LineEnd, Opening, Stretch

_WORST_PIERS: Count = 3
"""So many of the most overloaded piers are helped one by one."""
_LENGTHENINGS: tuple[Metres, ...] = (0.3, 0.7)
"""A short pier is tried so much longer at each jamb."""
_SHORTER_THAN_NEEDED: Share = 0.85
"""A shorter pier gives up shear more slowly than length, so it is shortened by more than its overload."""
_NARROWINGS: tuple[Share, ...] = (0.1, 0.25, 0.5)
"""Where a direction has too little wall, its openings are tried narrower by these shares."""
_PLACES_FOR_A_WALL: Count = 2
"""A new wall is tried at so many places of one span."""

Choices = Sequence[Choice]


class Moves:
    def __init__(self, scheme: Scheme, attempt: Attempt, brief: Brief) -> None:
        self._scheme, self._attempt, self._brief = scheme, attempt, brief
        self._demanded = Demanded(scheme, attempt, brief)
        self._misses = self._demanded.misses

    def _uncounted(self) -> Iterator[Nudge]:
        """Lengthens the piers that are too short to count, in the storeys that need more wall."""
        homes = self._attempt.stressed.buildings
        weak = {(homes[pier], pier.level): None for pier in self._worst}
        weak |= {
            (one.subject.building_facts, one.subject.storey_facts.index): None
            for one in self._misses
            if isinstance(one.subject, SpanFacts | DirectionFacts)
        }
        for facts, level in weak:
            for pier in (pier for pier in facts.loading.piers[level] if pier in facts.disqualified.piers):
                least = self._brief.limits.to_count(PierFacts(StoreyFacts(facts, level), pier)).least("length")
                yield from self._nudges(pier, least - pier.length + FLUSH, may_narrow=False) if least else ()

    @property
    def _worst(self) -> list[Pier]:
        overloaded = self._attempt.stressed.overloaded
        return sorted(overloaded, key=lambda pier: -round(max(overloaded[pier].values()), 4))

    def _short_of_wall(self) -> list[tuple[StoreyFacts, Direction]]:
        """The storeys and directions that miss a rule on their amount of wall."""
        subjects = (one.subject for one in self._misses if isinstance(one.subject, DirectionFacts))
        return list(
            dict.fromkeys((one.storey_facts, direction) for one in subjects if (direction := one.place.direction))
        )

    def _lines_short_of_wall(self) -> list[tuple[StoreyFacts, Line]]:
        return [
            (facts, line)
            for facts, way in self._short_of_wall()
            for line in facts.storey.lines
            if line.direction_in(facts.building.frame) == way
        ]

    def _allowed(self, *kinds: MoveKind) -> bool:
        return all(map(self._brief.may, kinds))

    def other_doorways(self) -> Iterator[Choices]:
        """A door that fits nowhere in its wall can be closed once another wall has a way into its room."""
        for rule, subject, _ in self._misses if self._allowed("close", "shift") else ():
            if isinstance(subject, ClearanceFacts):
                near = [*subject.clearance.before, *subject.clearance.after]
            elif isinstance(subject, SpanFacts):
                near = [hole.opening for hole in subject.openings if "opening_ratio" in rule.facts_used]
            else:
                continue
            rooms = Rooms(subject.storey)
            for door in (one for one in near if one.kind == "door" and not rooms.can_spare([one])):
                half = min(door.width, walls.DOOR_WIDTH) / 2
                for way in rooms.other_ways(door):
                    parts = way.line.pieces_on(*way.interval)
                    middle = middle_of(way.interval)
                    slot = Slot(way.line.axis, middle - half, middle + half, *way.line.faces, door.sill, door.head)
                    if way.length > 2 * slot.length and not self._brief.is_locked(part.wall for part in parts):
                        yield [NewDoorway(slot, wall_ids(way.line.placed))]

    def more_ties(self) -> Iterator[Choices]:
        if self._scheme.system == "confined" and self._allowed("tie-columns"):
            loose = [
                pier for pier in self._worst if not ties_of(pier, self._brief.project.declared.tie_columns).at_both_ends
            ]
            ends = ((pier, tip) for pier in loose for tip in pier.stretch.interval if not pier.line.is_tied_at(tip))
            yield [
                TiedEnd(core_slot(pier.line, (tip, tip), (pier.tier.floor, pier.tier.wall_top))) for pier, tip in ends
            ]

    def stronger_steel(self) -> Iterator[Choices]:
        given = self._attempt.views[0].facts.project.reinforcement.fyk
        if self._attempt.picks and self._worst and self._allowed("bars"):
            yield from (
                [Stronger("reinforcement.fyk", steel)] for steel in sorted(self._brief.stock.steels) if steel > given
            )

    def shifts(self) -> Iterator[Choices]:
        """A pier that is longer than it is high gains nothing from its bars by more length, and only draws shear."""
        if not self._allowed("shift"):
            return
        overloaded = self._attempt.stressed.overloaded

        def for_pier(pier: Pier, longer: float) -> list[Nudge]:
            shear = overloaded[pier]["shear_force"]
            is_long = shear >= 1 and pier.length > pier.tier.free_height and self._scheme.system == "reinforced"
            shorter = pier.length - max(_SHORTER_THAN_NEEDED * pier.length / shear, pier.tier.free_height)
            return self._nudges(pier, -shorter if is_long else longer, may_narrow=False)

        yield [nudge for pier in self._worst for nudge in for_pier(pier, _LENGTHENINGS[0])]
        yield list(dict.fromkeys(self._uncounted()))
        for pier in self._worst[:_WORST_PIERS]:
            yield from (for_pier(pier, longer) for longer in _LENGTHENINGS)

    def narrowings(self) -> Iterator[Choices]:
        if not self._allowed("narrow"):
            return
        lines = self._lines_short_of_wall()
        for share in _NARROWINGS:
            drawn = [
                (self._as_drawn(line, opening), opening_slot(line, opening))
                for _, line in lines
                for opening in line.openings
            ]
            yield [
                Nudge(old, jamb, way * (share * now.length + old.length - now.length) / 2, way > 0, may_narrow=True)
                for old, now in drawn
                for jamb, way in ((LineEnd.START, 1), (LineEnd.END, -1))
            ]
        for pier in self._worst[:_WORST_PIERS]:
            yield self._nudges(pier, _LENGTHENINGS[0], may_narrow=True)

    def _nudges(self, pier: Pier, longer: float, may_narrow: bool) -> list[Nudge]:
        """Moves the jambs at a pier's ends away from it, or for a negative length towards it."""
        nudges, line = [], pier.line
        for tip, jamb, way in ((pier.stretch.start, LineEnd.END, -1), (pier.stretch.end, LineEnd.START, 1)):
            for opening in line.openings_at(tip)[:1]:
                old = self._as_drawn(line, opening)
                target = old.axis.along(line.axis.point(tip + way * longer))
                nudges.append(Nudge(old, jamb, round(target - jamb.of(old.stretch), 2), way * longer > 0, may_narrow))
        return nudges

    def _as_drawn(self, line: Line, opening: Opening) -> Slot:
        """Where an opening of the attempt was before it changed."""
        now = opening_slot(line, opening)
        x, y, z = now.middle
        for change in self._attempt.opening_changes():
            if (
                (new := change.new)
                and new.lies_on(line)
                and new.start < new.axis.along((x, y)) < new.end
                and new.bottom < z < new.top
            ):
                return change.old
        return now

    def stronger_masonry(self) -> Iterator[Choices]:
        """Every step up to the strongest is chosen at once. Those that are not needed are taken back later."""
        project = self._brief.project
        names = sorted({pier.material.type or "" for pier in self._worst if self._allowed("masonry")})
        # Tested strengths hold for the masonry that was tested, and for no other.
        untested = [
            name for name in names if not (project.materials.data(name).fk or project.materials.data(name).fvk0)
        ]
        keys = [(name, key) for key in STRENGTHS.values() for name in untested]
        yield [
            Stronger(f"materials.types.{name}.{key}", step)
            for name, key in keys
            for step in self._demanded.stronger(name, key)
        ]

    def thicker_walls(self) -> Iterator[Choices]:
        step, homes = self._brief.stock.size_step, self._attempt.stressed.buildings

        def thicker(parts: Sequence[Pier]) -> list[Thickening]:
            own = (
                walls.thickening(homes[pier].building.storeys[pier.level], pier.line, pier.part, step, self._brief)
                for pier in parts
            )
            return walls.once_for_each_wall(map(self._demanded.room_to_grow, own))

        short = (
            walls.thickening(facts.storey, line, line.main, step, self._brief)
            for facts, line in self._lines_short_of_wall()
        )
        yield walls.once_for_each_wall(map(self._demanded.room_to_grow, short))
        yield thicker(self._worst)
        for pier in self._worst[:1]:
            piers = homes[pier].loading.piers[pier.level]
            homes = homes | dict.fromkeys(piers, homes[pier])
            # Stiffer neighbours draw shear away from a pier.
            yield thicker(
                [other for other in piers if other.direction == pier.direction and other.line is not pier.line]
            )
            yield thicker([other for other in piers if other.direction == pier.direction])

    def closings(self) -> Iterator[Choices]:
        beside = [
            (pier.line, one)
            for pier in self._worst[:_WORST_PIERS]
            for tip in pier.stretch.interval
            for one in pier.line.openings_at(tip)
        ]
        short = [(line, opening) for _, line in self._lines_short_of_wall() for opening in line.openings]
        for line, opening in (*beside, *sorted(short, key=lambda one: (one[1].kind == "door", -one[1].width))):
            yield [Closing(self._as_drawn(line, opening))] if self._allowed("close") else []

    def new_walls(self) -> Iterator[Choices]:
        for rule, subject, outcome in self._misses:
            if isinstance(subject, SpanFacts) and "length" in rule.facts_used and outcome.limit:
                line, start, end = max(subject.span.stretches, key=lambda stretch: stretch.length)
                positions = evenly((start, end), outcome.limit) or [(start + end) / 2]
                reach = (end - start) / (len(positions) + 1)
                ways = (
                    walls.cross_walls(subject.storey_facts, Stretch(line, at - reach, at + reach), self._brief)
                    for at in positions
                )
                yield from islice(([*chain(*each)] for each in zip(*ways, strict=False)), _PLACES_FOR_A_WALL)
            elif isinstance(subject, WallFacts) and "length_off_wall_below" in rule.facts_used:
                below, line = StoreyFacts(subject.building_facts, subject.storey_facts.index - 1), subject.line
                points = (line.axis.point(middle_of(pier.stretch.interval), pier.part.offset) for pier in subject.piers)
                yield from (
                    walls.down_to_the_ground(below, Axis(*at, line.axis.ux, line.axis.uy), line, self._brief)
                    for at in points
                )
        homes = self._attempt.stressed.buildings
        weak = [(StoreyFacts(homes[pier], pier.level), pier.direction) for pier in self._worst[:1]]
        for facts, direction in (*self._short_of_wall(), *weak):
            stretches = (stretch for span in facts.storey.spans for stretch in span.stretches)
            across = [one for one in stretches if one.line.direction_in(facts.building.frame) != direction]
            for stretch in sorted(across, key=lambda one: -round(one.length, 3)):
                yield from islice(walls.cross_walls(facts, stretch, self._brief), 1)
