"""The lintels that the rules demand of a line."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ifc_checker.base.units import Metres
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import (
    MemberChange,
    MemberMaterial,
    Slot,
    core_slot,
    of_member,
    wall_ids,
)
from ifc_checker.designing.effects import LINTEL_FACTS
from ifc_checker.designing.fitting.beams import AMPLE, MATERIALS
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.openings import OpeningFacts
from ifc_checker.geometry.intervals import overlap, uncovered
from ifc_checker.geometry.tolerances import MILLIMETRE, THINNEST_COAT
from ifc_checker.plan.result import InWall, Line, Opening

_SERVES_AS_LINTEL: Metres = 0.1
"""A bond beam that lies no higher over an opening is its lintel."""
_LONGEST_BEARING: Metres = 1.0
"""No lintel is made to bear on more wall."""


def lintel_changes(
    facts: LineFacts, placed: Mapping[Opening, Opening | None], rings: list[Slot], brief: Brief
) -> Iterator[MemberChange]:
    """`placed` holds what each opening becomes. A lintel of its own goes with it."""
    line, walls = facts.line, wall_ids(facts.line.placed)
    for old, new in placed.items():
        own = _own_lintel(line, old, brief)
        change = of_member("lintel", line, own) if own else MemberChange("lintel", walls, None)
        if new is None or (own and new is not old and _under_a_ring(new, rings)):
            yield from [change] if own else []
            continue
        follows = _following(change.old, old, new, line) if change.old and new is not old else None
        subject = OpeningFacts(facts, _with_lintel(new, old, follows, line))
        if not brief.may("lintels") or _under_a_ring(new, rings) or _is_covered(subject, brief):
            yield from [replace(change, new=follows)] if follows else []
            continue
        slot, material = _sized(subject, follows or change.old, brief)
        above = (one for one in placed.values() if one and overlap(one.stretch, slot.stretch) > MILLIMETRE)
        if any(overlap((one.sill, one.head), slot.heights) > THINNEST_COAT for one in above):
            yield from [replace(change, new=follows)] if follows else []
        elif own and own.member.material.type in (material, None):
            yield replace(change, new=slot)
        else:
            yield from [change] if own else []
            yield MemberChange("lintel", walls, slot, material)


def head_for_a_lintel(facts: LineFacts, opening: Opening, brief: Brief) -> float:
    """How high an opening may reach, if it needs a new lintel and another opening lies close above."""
    others = (one for one in facts.line.openings if overlap(one.stretch, opening.stretch) > 0)
    sills, subject = [one.sill for one in others if one.sill > opening.sill], OpeningFacts(facts, opening)
    if not sills or not brief.may("lintels") or _is_covered(subject, brief):
        return opening.head
    slot, _ = _sized(subject, None, brief)
    return min(opening.head, min(sills) - slot.height)


def _own_lintel(line: Line, opening: Opening, brief: Brief) -> InWall | None:
    """The beam that serves this opening alone, unless it is locked."""
    if not (lintel := opening.lintel) or lintel.is_bond_beam or brief.is_locked([lintel.member.element]):
        return None
    beam = next(beam for beam in line.beams if beam.member is lintel.member)
    is_shared = any(
        other.lintel and other.lintel.member is lintel.member for other in line.openings if other is not opening
    )
    is_on_the_line = (
        beam.member.shape.area < 2 * beam.length * beam.width and beam.length < opening.width + 2 * _LONGEST_BEARING
    )
    return beam if is_on_the_line and not is_shared else None


def _following(lintel: Slot, old: Opening, new: Opening, line: Line) -> Slot:
    drop = old.head - new.head
    return lintel._replace(
        start=max(lintel.start + new.start - old.start, line.start),
        end=min(lintel.end + new.end - old.end, line.end),
        bottom=lintel.bottom - drop,
        top=lintel.top - drop,
    )


def _with_lintel(new: Opening, old: Opening, follows: Slot | None, line: Line) -> Opening:
    """The opening with the lintel that it has in its new place, before any is added."""
    if new is old or old.lintel is None:
        return new
    beam = follows or next(beam for beam in line.beams if beam.member is old.lintel.member)
    bearing = min(new.start - beam.start, beam.end - new.end)
    return replace(new, lintel=old.lintel._replace(bearing=bearing) if bearing >= 0 else None)


def _under_a_ring(opening: Opening, rings: list[Slot]) -> bool:
    over = [ring.stretch for ring in rings if abs(ring.bottom - opening.head) <= _SERVES_AS_LINTEL]
    return not uncovered(opening.stretch, over)


def _is_covered(subject: OpeningFacts, brief: Brief) -> bool:
    """Whether the rules on lintels are met as it is. An unknown material is for the user to name."""
    lintel, asked = subject.opening.lintel, brief.limits.ask(subject, *LINTEL_FACTS)
    if lintel is None and not subject.project.declared.lintels:
        return asked.allows(has_lintel=False)
    if lintel and lintel.member.material.type is None:
        return asked.first("lintel_material", MATERIALS) is not None
    return asked.allows()


def _sized(subject: OpeningFacts, present: Slot | None, brief: Brief) -> tuple[Slot, MemberMaterial]:
    """The least lintel that the rules allow, and no smaller than the one that is there."""
    opening, line, stock = subject.opening, subject.line, brief.stock
    large = {"lintel_depth": AMPLE, "lintel_width": AMPLE, "lintel_bearing": _LONGEST_BEARING}
    given = {"has_lintel": True, "lintel_known": True, "lintel_is_bond_beam": False, **large}
    material = brief.limits.ask(subject, "lintel_material", **given).first("lintel_material", MATERIALS) or "concrete"

    def least(fact: str, smallest: float) -> float:
        asked = brief.limits.ask(subject, fact, **given, lintel_material=material)
        return asked.first(fact, stock.sizes(smallest, _LONGEST_BEARING)) or smallest

    depth, bearing = least("lintel_depth", stock.lintel_depth), least("lintel_bearing", stock.lintel_bearing)
    start, end = max(opening.start - bearing, line.start), min(opening.end + bearing, line.end)
    if present:
        start, end, depth = min(start, present.start), max(end, present.end), max(depth, present.height)
    return core_slot(line, (start, end), (opening.head, opening.head + depth)), material
