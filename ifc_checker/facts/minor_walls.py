"""Facts about walls outside the wall lines: partitions and foundation walls."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import ClassVar, Self

import networkx as nx

from ifc_checker.analysis.strengths import unknown_material
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Unknown
from ifc_checker.facts.materials import MadeOf
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.subject import Subject, number, truth
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval
from ifc_checker.model.materials import Material
from ifc_checker.plan.result import Piece, Place


def in_a_row(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Pieces that continue one another are one wall, however many elements it was drawn as."""
    graph: nx.Graph[int] = nx.empty_graph(len(pieces))
    for first, second in Index(range(len(pieces)), [piece.core for piece in pieces]).pairs():
        one, other = pieces[first], pieces[second]
        apart = abs(one.axis.offset(other.axis.point(other.start)))
        gap = max(one.bottom, other.bottom) - min(one.top, other.top)
        if one.axis.is_parallel_to(other.axis) and apart < 0.05 and gap < 0.45:
            graph.add_edge(first, second)
    return [[pieces[number] for number in sorted(group)] for group in nx.connected_components(graph)]


class PieceFacts(Subject, MadeOf):
    part_of = StoreyFacts
    _name: ClassVar[Text]

    def __init__(self, storey: StoreyFacts, pieces: Sequence[Piece]) -> None:
        super().__init__(storey)
        self.storey, self.pieces = storey, sorted(pieces, key=lambda piece: -piece.elevation.area)

    @cached_property
    def stretch(self) -> Interval:
        axis = self.pieces[0].axis
        tips = [tip for piece in self.pieces for tip in axis.interval(piece.axis, *piece.stretch)]
        return min(tips), max(tips)

    @cached_property
    def place(self) -> Place:
        main = self.pieces[0]
        name = Text("{kind} '{name}'", "{kind} '{name}'")(kind=self._name, name=main.wall.name[:60])
        walls = tuple(dict.fromkeys(piece.wall.global_id for piece in self.pieces))
        at = (*main.axis.point(sum(self.stretch) / 2), sum(main.heights) / 2)
        return self.storey.place._replace(name=name, elements=walls, location=at)

    @property
    def key(self) -> tuple[object, ...]:
        return (min(self.place.elements),)

    @property
    def _material(self) -> Material:
        return self.pieces[0].material

    @truth("It is of masonry, not of concrete, boards or studs.")
    def masonry(self) -> Reading:
        material = self._material
        if material.kind is None and self.pieces[0].could_bear:
            return Unknown(unknown_material(material), (True, False), "masonry")
        return material.kind == "masonry" and self.pieces[0].could_bear

    @number("m", "Of its core.")
    def thickness(self) -> Reading:
        return min(piece.thickness for piece in self.pieces)

    @number("m", "In plan.")
    def length(self) -> Reading:
        return self.stretch[1] - self.stretch[0]


class PartitionFacts(PieceFacts):
    """A wall that bears no load."""

    kind = "partition"
    _name = Text("partition", "bölme duvarı")

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        found: dict[str, list[Piece]] = {}
        for piece, role in parent.storey.roles.items():
            if role.name == "partition" and not piece.is_sliver:
                found.setdefault(piece.wall.global_id, []).append(piece)
        return [cls(parent, pieces) for pieces in found.values()]


class FoundationFacts(PieceFacts):
    """A wall below the lowest floor."""

    kind = "foundation"
    _name = Text("foundation wall", "temel duvarı")

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        below = [piece for piece in parent.building.building.below if not piece.is_sliver and piece.could_bear]
        return [cls(parent, row) for row in in_a_row(below)] if parent.index == 0 else []

    @number("m", "From the ground down to its underside.")
    def depth(self) -> Reading:
        return self.storey.building.building.ground_level - min(piece.bottom for piece in self.pieces)
