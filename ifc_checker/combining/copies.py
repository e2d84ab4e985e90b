"""The record of which elements are copies of which, and what the copies of every kind share."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from ifc_checker.base.text import Text
from ifc_checker.combining.moving import elements_of
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.shapes import Shape
from ifc_checker.geometry.solids import heights_of, outline_of, plan_points
from ifc_checker.ledger import accounts
from ifc_checker.ledger.entries import Account, Posting
from ifc_checker.ledger.sorting import Sorted
from ifc_checker.model.elements import Copy, Element, Mention
from ifc_checker.model.glossary import VAGUE_TYPES
from ifc_checker.model.materials import BRICKS, Catalogue, Material, is_listed
from ifc_checker.model.names import short_name
from ifc_checker.model.project import Project
from ifc_checker.model.sizes import HEAD_HEIGHT

IN_MATERIAL = Text("in material", "malzemesi")
IN_THICKNESS = Text("in thickness", "kalınlığı")
IN_EXTENT = Text("in size or place", "boyutu veya yeri")
IN_PHASE = Text("in being demolished", "yıkılma durumu")
_IN_FILE = Text("'{name}' ({id}) in {file}", "{file} içindeki '{name}' ({id})")


def aside_as(why: Account, sorting: Sorted) -> list[Element]:
    return [one for one, account, _ in sorting.set_aside if account is why and isinstance(one, Element)]


def _mark(element: Element) -> Hashable:
    """Some figures of its shape, to the millimetre."""
    points = np.concatenate([plan_points(solid) for solid in element.solids])
    figures = np.concatenate([points.min(0), points.max(0), points.mean(0), points.std(0), heights_of(element.solids)])
    return len(points), *figures.round(3).tolist()


class Copies:
    def __init__(
        self,
        project: Project,
        holders: Mapping[str, int],
        names: Sequence[str],
        order: list[int],
        sorting: Sorted,
    ) -> None:
        """`names` are those of the files, and `order` has their numbers from the one that wins a tie on."""
        self.catalogue = Catalogue(project.materials)
        self._holders, self._names, self._order = holders, names, order
        self._patterns = [*project.walls.include, *project.walls.exclude]
        self._ignored = [one for one in aside_as(accounts.LISTED, sorting) if one.bodies]
        elements = elements_of(sorting.model)
        self.cores: set[str] = set()
        """The ids of the walls and slabs that are taken for the cores of thicker ones."""
        self._marks = {id(one): _mark(one) for one in elements if one.bodies}
        self._files_with: dict[Hashable, set[int]] = {}
        for element in (one for one in elements if one.bodies):
            self._files_with.setdefault(self._marks[id(element)], set()).add(self.file_of(element))
        self.set_aside: list[Posting] = []
        self.disputes: list[Posting] = []
        self._by_original: dict[str, list[Copy]] = {}
        self._has_shown_a_rest: dict[str, bool] = {}

    def file_of(self, element: Element | Mention) -> int:
        return self._holders[element.global_id]

    def may_be_copies(self, first: Element, second: Element) -> bool:
        """Whether two elements are of different files. Those that each have a double there overlap within one file."""
        files = self.file_of(first), self.file_of(second)
        have_doubles = all(self._files_with[self._marks[id(one)]].issuperset(files) for one in (first, second))
        return files[0] != files[1] and (self.are_doubles(first, second) or not have_doubles)

    def are_doubles(self, first: Element, second: Element) -> bool:
        """Whether two elements have the same extent, and corners that are spread alike, as two exports of one have."""
        return self._marks[id(first)] == self._marks[id(second)]

    def precedence(self, element: Element) -> tuple[bool, int]:
        """Of equal copies, the lowest is kept: one that is given a role, so that the role reaches no farther."""
        return not is_listed(element, self._patterns), self._order.index(self.file_of(element))

    def note(self, copy: Element, originals: Sequence[tuple[Element, float]], has_a_rest: bool) -> None:
        """Records that an element gives way to others. Each comes with how much of the element it holds."""
        mention, whole = Mention(copy.global_id, copy.name, copy.ifc_class), sum(size for _, size in originals)
        for original, size in originals:
            share = 0.0 if has_a_rest else size / whole
            self._by_original.setdefault(original.global_id, []).append(Copy(mention, share))
        if has_a_rest:
            self._has_shown_a_rest[copy.global_id] = False
        else:
            original, _ = max(originals, key=lambda pair: pair[1])
            self.set_aside.append(Posting(copy, accounts.copy_of(self._called(original))))

    def dispute(self, element: Element, other: Element, how: Text) -> None:
        self.disputes.append(Posting(element, accounts.differs_from(self._called(other), how)))

    def miss(self, wall: Element, file: int) -> None:
        self.disputes.append(Posting(wall, accounts.missing_from(self._names[file])))

    def is_settled(self, wall: Element, plan: Shape, heights: Interval) -> bool:
        """Whether the project file gives a wall its role, or has another file's wall in its place left out."""
        ignored = (one.solids for one in self._ignored if overlap(heights_of(one.solids), heights) > HEAD_HEIGHT)
        return is_listed(wall, self._patterns) or any(outline_of(one).intersects(plan) for one in ignored)

    def finished(self, element: Element) -> Element:
        """A kept element, answering to the ids and names of its copies too. It is called once for each."""
        own_id, is_further = element.global_id, self._has_shown_a_rest.get(element.global_id, False)
        if own_id in self._has_shown_a_rest:
            self._has_shown_a_rest[own_id] = True
        copies, parts = tuple(self._by_original.get(own_id, ())), () if is_further else element.parts
        return element._replace(copies=copies, parts=parts, is_further_rest=is_further)

    def vagueness(self, material: Material) -> int:
        """0 for a name that tells the type, 1 for one that tells only the kind, and 2 for any other."""
        if not material.recognised:
            return 2
        return int(self.catalogue.named_type(material.name) in VAGUE_TYPES)

    def is_clearer(self, first: Material, second: Material) -> bool:
        return self.vagueness(first) < self.vagueness(second)

    def clearest(self, element: Element, own: Material, others: Sequence[tuple[Element, Material]]) -> str:
        """The name that tells most of an element's material. Copies that tell more than its own must agree."""
        clearer = [(other, material) for other, material in others if self.is_clearer(material, own)]
        best = min((material for _, material in clearer), key=self.vagueness, default=own)
        for other, material in clearer:
            if self.differ(material, best):
                self.dispute(other, element, IN_MATERIAL)
        return best.name

    def differ(self, first: Material, second: Material) -> bool:
        """Whether two materials cannot be one. A vague name agrees with any type that it may stand for."""
        if not (first.recognised and second.recognised):
            return False
        clear, vague = sorted((first, second), key=self.vagueness)
        if self.vagueness(vague):
            is_brick = self.catalogue.named_type(vague.name) != "masonry" and not self.vagueness(clear)
            return clear.kind != vague.kind or (is_brick and clear.type not in BRICKS)
        return clear.type != vague.type

    def _called(self, element: Element) -> Text:
        return _IN_FILE(name=short_name(element), id=element.global_id, file=self._names[self.file_of(element)])
