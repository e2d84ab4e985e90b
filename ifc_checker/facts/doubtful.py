"""Facts about what the ledger could not explain, and what the cross-check did not bear out."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Self

from ifc_checker.base.text import Text
from ifc_checker.base.units import Count
from ifc_checker.base.values import Reading, Unknown
from ifc_checker.crosscheck.claims import Mismatch
from ifc_checker.facts.model import ModelFacts
from ifc_checker.facts.storey import InStorey, StoreyFacts
from ifc_checker.facts.subject import Subject, truth, word
from ifc_checker.geometry.shapes import union
from ifc_checker.ledger import accounts
from ifc_checker.ledger.entries import Posting
from ifc_checker.model.names import short_name
from ifc_checker.plan.result import Place

_MOST_KINDS: Count = 8
"""Where elements of more names than this are in doubt for one reason, one result stands for those of a storey."""

_ONE = Text("'{name}' ({ifc_class})", "'{name}' ({ifc_class})")
_SEVERAL = Text("{first} and {count} more", "{first} ve {count} eleman daha")
_UNEXPLAINED = Text("{what}, {id}: {reason}. {remedy}", "{what}, {id}: {reason}. {remedy}")


class UnexplainedFacts(Subject):
    """This is an element that the ledger cannot explain. Like ones, and the parts of one whole, are one subject."""

    kind, part_of = "unexplained", ModelFacts

    def __init__(self, model_facts: ModelFacts, entries: Sequence[Posting]) -> None:
        super().__init__(model_facts)
        self._model_facts, self._entries = model_facts, sorted(entries, key=lambda entry: entry.element.global_id)

    @classmethod
    def within(cls, parent: ModelFacts) -> Iterable[Self]:
        by_reason: dict[Hashable, dict[str, list[Posting]]] = {}
        for entry in (entry for entry in parent.inputs.ledger if entry.account.remedy):
            storey = entry.spot and (entry.spot.building, entry.spot.level)
            by_reason.setdefault((entry.account, storey), {}).setdefault(_kind_of(entry), []).append(entry)
        groups: list[list[Posting]] = []
        for kinds in by_reason.values():
            groups += (
                kinds.values() if len(kinds) <= _MOST_KINDS else [[one for kind in kinds.values() for one in kind]]
            )
        return [cls(parent, group) for group in groups]

    @property
    def _name(self) -> Text:
        first, *others = (entry.element for entry in self._entries)
        name = _ONE(name=short_name(first), ifc_class=first.ifc_class)
        return _SEVERAL(first=name, count=len(others)) if others else name

    @property
    def place(self) -> Place:
        elements = tuple(entry.element.global_id for entry in self._entries)
        place = self._model_facts.place._replace(name=self._name, elements=elements)
        if not (spots := [entry.spot for entry in self._entries if entry.spot]):
            return place
        building, level, shape, height = spots[0]
        x, y = shape.representative_point().coords[0]
        outline = union(spot.shape for spot in spots)
        return place._replace(building=building, storey=building.storeys[level], location=(x, y, height), shape=outline)

    @property
    def key(self) -> tuple[object, ...]:
        # A waiver for these elements must not cover one that is added later.
        return tuple(entry.element.global_id for entry in self._entries)

    @truth("True if the element has a use in the ledger. For this subject that is never known.")
    def explained(self) -> Reading:
        element, account, _ = self._entries[0]
        return Unknown(
            _UNEXPLAINED(what=self._name, id=element.global_id, reason=account.reason, remedy=account.remedy)
        )


def _kind_of(entry: Posting) -> str:
    """What like elements share: the whole that they are parts of, or their name without its numbers."""
    whole = getattr(entry.element, "whole", None)
    return whole.global_id if whole else re.sub(r"\d+", "", entry.element.name)


class MismatchFacts(InStorey):
    """A mismatch is a place where the cross-check finds that the solids of the file do not bear the plan out."""

    kind = "mismatch"

    def __init__(self, storey_facts: StoreyFacts, mismatch: Mismatch) -> None:
        super().__init__(storey_facts)
        self.mismatch = mismatch

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        loading = parent.building_facts.loading
        # A wall that could not be read leaves gaps, and has been reported already.
        lacks_a_wall = any(map(loading.missing_wall, parent.building.storeys[: parent.index + 1]))
        own = (mismatch for mismatch in loading.mismatches if mismatch.level == parent.index)
        return [cls(parent, one) for one in own if not (lacks_a_wall and one.check in ("closed", "supported"))]

    @property
    def place(self) -> Place:
        check, level, shape, height, name, elements, _ = self.mismatch
        if check == "closed":
            ledger = self.building_facts.inputs.ledger
            screens = (entry for entry in ledger if entry.account is accounts.FOR_A_WALL and entry.spot)
            here = (
                one for one in screens if one.spot and (one.spot.building, one.spot.level) == (self.building, level)
            )
            elements += tuple(entry.element.global_id for entry in here)
        x, y = shape.representative_point().coords[0]
        return self.storey_facts.place._replace(name=name, elements=elements, location=(x, y, height), shape=shape)

    @property
    def key(self) -> tuple[object, ...]:
        return self.mismatch.check, *sorted(self.mismatch.elements)

    @word(("solid", "filled", "closed", "supported", "once"), "The check that the place does not meet.")
    def missed_check(self) -> Reading:
        return self.mismatch.check

    @truth("True if the solids bear the plan out at the place. For this subject that is never known.")
    def borne_out(self) -> Reading:
        return Unknown(self.mismatch.cause)
