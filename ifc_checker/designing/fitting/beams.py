"""The bond beams that the rules demand of a storey."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import chain
from typing import get_args

from ifc_checker.base.units import Metres
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import (
    MemberChange,
    MemberMaterial,
    Slot,
    core_slot,
    member_slot,
    of_member,
    wall_ids,
)
from ifc_checker.facts import bond_beams
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.geometry.intervals import Interval, length_of, overlap, uncovered
from ifc_checker.geometry.tolerances import FLUSH, GAP, MILLIMETRE, THINNEST_COAT
from ifc_checker.model.elements import OpeningKind, Prism
from ifc_checker.model.sizes import DEEPEST_BOND_BEAM
from ifc_checker.plan.result import BondBeam, InWall, Line, Member, Opening

MATERIALS: tuple[MemberMaterial, ...] = get_args(MemberMaterial)
AMPLE: Metres = 1.0
"""While one property of a beam is asked about, its other sizes are given as this, which meets any rule."""
_OF_BOND_BEAMS = ("bond_beam_gap", "bond_beam_material", "bond_beam_depth", "bond_beam_width")
_SHALLOWEST_DOWNSTAND: Metres = 0.1
"""Under a slab that is deep enough by itself, a bond beam still shows this much."""
_LOWEST: dict[OpeningKind, Metres] = {"door": 1.9, "window": 0.3}
"""A head drops under a new beam only while the opening stays this high."""
_INTO_THE_SLAB: Metres = 0.35
"""An opening that goes on higher past a beam lights the gable or the storey above, and keeps its head."""


class BondBeams:
    """A beam that is too shallow is deepened. One that is too narrow, or of the wrong material, is replaced."""

    def __init__(self, facts: StoreyFacts, fixed: Collection[Opening], brief: Brief) -> None:
        self._brief, self._storey, self._fixed = brief, facts.storey, fixed
        lines = [one for one in facts.parts(LineFacts) if brief.may("bond-beams")]
        self._gone = {member for one in lines for beam in self._unfit(one) for member in beam.members}
        self.changes = {one.line: [*self._of_old(one), *self._new(one)] for one in lines}
        self._join_at_junctions()
        for one in lines:
            self.changes[one.line] += self._intermediate(one)

    def slots(self, line: Line) -> list[Slot]:
        """The bond beams that a line will have."""
        kept = (member_slot(line, beam) for beam in self._drawn(line) if beam.member not in self._gone)
        return [*kept, *(change.new for change in self.changes.get(line, ()) if change.new)]

    def cuts(self, opening: Opening, beam: Slot) -> bool:
        """Whether an opening stands in a beam's way, and no lower head would make room."""
        if (
            overlap(opening.stretch, beam.stretch) <= MILLIMETRE
            or overlap((opening.sill, opening.head), beam.heights) <= THINNEST_COAT
        ):
            return False
        return not (self.can_lower(opening, beam.bottom) and opening.head < beam.top + _INTO_THE_SLAB)

    def can_lower(self, opening: Opening, head: float) -> bool:
        is_free = opening not in self._fixed and self._brief.may("narrow")
        return is_free and head >= opening.sill + _LOWEST[opening.kind]

    def _drawn(self, line: Line) -> list[InWall]:
        return [beam for beam in line.beams if any(beam.member in bond.members for bond in line.bond_beams)]

    def _unfit(self, facts: LineFacts) -> Iterator[BondBeam]:
        ask = self._brief.limits.ask
        for beam in facts.line.bond_beams:
            kind, thickness = beam.members[0].material.type, core_slot(facts.line, beam.stretch, beam.heights).width
            material = {"bond_beam_material": kind if kind in MATERIALS else "other"} if kind else {}
            width = ask(facts, "bond_beam_width", bond_beam_width=beam.width, thickness_under_bond_beam=thickness)
            is_fit = ask(facts, *material, bond_beam_depth=AMPLE, bond_beam_width=AMPLE).allows(**material)
            is_plain = all(isinstance(solid, Prism) for member in beam.members for solid in member.element.solids)
            is_sound = is_fit and (width.allows(**material) or ask(facts, "bond_beam_width").allows())
            if not (is_sound and (is_plain or not self._lacking(facts, beam))) and not self._is_locked(beam):
                yield beam

    def _is_locked(self, beam: BondBeam) -> bool:
        return self._brief.is_locked(member.element for member in beam.members)

    def _lacking(self, facts: LineFacts, beam: BondBeam) -> float:
        material = beam.members[0].material.type
        asked = self._brief.limits.ask(facts, "bond_beam_depth", intermediate_beam_depth=0.0)
        given = {"bond_beam_material": material} if material in MATERIALS else {}
        depths = self._brief.stock.sizes(beam.depth, beam.depth + DEEPEST_BOND_BEAM)
        needed = next((depth for depth in depths if asked.allows(bond_beam_depth=depth, **given)), beam.depth)
        return needed - beam.depth if needed > beam.depth + MILLIMETRE else 0.0

    def _of_old(self, facts: LineFacts) -> Iterator[MemberChange]:
        line = facts.line
        for bond in line.bond_beams:
            lacking = 0.0 if self._is_locked(bond) else self._lacking(facts, bond)
            for beam in (beam for beam in self._drawn(line) if beam.member in bond.members):
                old, change = member_slot(line, beam), of_member("bond-beam", line, beam)
                if beam.member in self._gone:
                    yield change
                elif lacking and old.bottom < bond.bottom + FLUSH:
                    deeper = old._replace(bottom=old.bottom - lacking)
                    if not any(self.cuts(opening, deeper) for opening in line.openings):
                        yield replace(change, new=deeper, keeps_plan=True)

    def _new(self, facts: LineFacts) -> Iterator[MemberChange]:
        line, limits = facts.line, self._brief.limits
        kept = [beam for beam in line.bond_beams if self._gone.isdisjoint(beam.members)]
        if len(kept) == len(line.bond_beams):
            is_whole = not bond_beams.gaps(line, self._storey)
            is_declared = facts.project.declared.bond_beams and limits.ask(facts, *_OF_BOND_BEAMS).allows()
            if is_whole or is_declared or limits.ask(facts, "bond_beam_gap").allows(bond_beam_gap=line.length):
                return
        large = {"bond_beam_known": True, "bond_beam_depth": AMPLE, "bond_beam_width": AMPLE}
        material = limits.ask(facts, "bond_beam_material", **large).first("bond_beam_material", MATERIALS) or "concrete"
        asked = limits.ask(facts, "bond_beam_depth", bond_beam_known=True, bond_beam_material=material)
        depths = self._brief.stock.sizes(self._brief.stock.bond_beam_depth, DEEPEST_BOND_BEAM)
        depth = next((one for one in depths if asked.allows(bond_beam_depth=one, intermediate_beam_depth=0)), depths[0])
        for tier in chain.from_iterable(one.levels for one in line.all_tiers):
            heights = bottom, _ = _heights_on(tier, depth, material)
            if bottom < tier.floor - FLUSH:
                continue
            for stretch in uncovered(tier.stretch, [beam.stretch for beam in kept]):
                slot = core_slot(line, stretch, heights)
                for start, end in uncovered(stretch, [one.stretch for one in line.openings if self.cuts(one, slot)]):
                    yield MemberChange(
                        "bond-beam", wall_ids(line.placed), slot._replace(start=start, end=end), material
                    )

    def _join_at_junctions(self) -> None:
        """Deepens a new beam until it meets a lower one that it would otherwise pass."""
        for line, changes in self.changes.items():
            met = [slot for other in bond_beams.lines_met(line, self._storey) for slot in self.slots(other)]
            for number, change in enumerate(changes):
                if (slot := change.new) and not change.member:
                    touching = (one for one in (*met, *self.slots(line)) if one.plan.dwithin(slot.plan, GAP))
                    lower = [one.top for one in touching if slot.bottom - DEEPEST_BOND_BEAM < one.top < slot.bottom]
                    deeper = slot._replace(bottom=min(lower, default=slot.bottom + GAP) - GAP)
                    if (
                        lower
                        and deeper.bottom > line.floor + _SHALLOWEST_DOWNSTAND
                        and not any(self.cuts(opening, deeper) for opening in line.openings)
                    ):
                        changes[number] = replace(change, new=deeper)

    def _intermediate(self, facts: LineFacts) -> Iterator[MemberChange]:
        """A second beam, over the openings, in a wall that is too high for one."""
        line, limits = facts.line, self._brief.limits
        rings = self.slots(line)
        most = limits.ask(facts, "bond_beam_spacing", bond_beam_known=True).most("bond_beam_spacing")
        top = max([*(ring.top for ring in rings), *(slab.top for slab in line.slabs)], default=line.floor)
        if rings and most and top - line.floor > most + MILLIMETRE and not bond_beams.intermediate_beams(line):
            asked = limits.ask(facts, "intermediate_beam_depth", bond_beam_known=True, bond_beam_depth=most)
            depths = self._brief.stock.sizes(self._brief.stock.bond_beam_depth, DEEPEST_BOND_BEAM)
            depth = asked.first("intermediate_beam_depth", depths) or depths[0]
            bottom = max([(line.floor + top - depth) / 2, *(opening.head for opening in line.openings)])
            if bottom + depth < min(ring.bottom for ring in rings) - 2 * GAP:
                slot = core_slot(line, line.stretch, (bottom, bottom + depth))
                yield MemberChange("bond-beam", wall_ids(line.placed), slot)


def _heights_on(tier: Line, depth: float, material: MemberMaterial) -> Interval:
    """A beam lies under the slab, and takes a concrete one into its depth. With no slab it is the wall's top."""
    under = (slab.bottom for slab in tier.slabs if slab.bottom < tier.wall_top + DEEPEST_BOND_BEAM)
    top = min(under, default=tier.wall_top)
    cast_on = [
        slab for slab in tier.slabs if slab.material.kind == "concrete" == material and slab.bottom < top + FLUSH
    ]
    in_the_slab = min((_core_depth(slab) for slab in cast_on), default=0.0)
    return min(top - max(depth - in_the_slab, _SHALLOWEST_DOWNSTAND), tier.wall_top), top


def _core_depth(slab: Member) -> float:
    return slab.thickness * slab.core_share if slab.core_share < 1 else length_of(slab.heights)
