"""Makes changes to a model, however its walls and openings were drawn.

No wall is redrawn for an opening. What is missing in the old place is added as one more solid, and the new place is cut
by an opening element. So mitres, layers and meshes stay as the architect's program wrote them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from shapely import Polygon

from ifc_checker.base.text import Language, Text
from ifc_checker.designing.changes import Change, MemberChange, NewDoorway, NewWall, OpeningChange, Slot, Thickening
from ifc_checker.designing.plugs import Plugs
from ifc_checker.designing.shaping import prism_of, squeeze, swept, thickened, transformed, with_lower_foot
from ifc_checker.geometry import solids
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.tolerances import GAP, MILLIMETRE, THINNEST_COAT
from ifc_checker.ledger.sorting import PILES, Pile
from ifc_checker.model.elements import Array, Body, Element, Model, Solid, Void
from ifc_checker.model.names import derived_id, plain_id
from ifc_checker.model.revision import Addition, Hollow, Revision

MEMBER_NAMES = {
    "lintel": Text("Lintel", "Lento"),
    "bond-beam": Text("Bond beam", "Yatay hatıl"),
    "tie-column": Text("Tie-column", "Düşey hatıl"),
    "raking-beam": Text("Raking beam", "Eğik hatıl"),
}
_MATERIAL_NAMES = {"concrete": Text("Concrete C{fck:g}", "Beton C{fck:g}"), "timber": Text("Timber", "Ahşap")}
_NEW_WALL, _NEW_DOORWAY = Text("New wall", "Yeni duvar"), Text("New doorway", "Yeni kapı boşluğu")

_Key = tuple[Pile, int]
"""An element's pile and its number there. GlobalIds need not be unique."""


class Naming(NamedTuple):
    """What the names and ids of new elements are made from."""

    seed: str
    language: Language
    fck: float


class Draft:
    """A model with changes made to it. Of the files of a project, only one `adds` the new elements."""

    def __init__(
        self, model: Model, changes: Sequence[Change], naming: Naming, plugs: Plugs | None = None, adds: bool = True
    ) -> None:
        self._source, self._naming, self._plugs, self._loose = model, naming, plugs or Plugs(), model.loose_fillings
        self._drawn = {(pile, number): one for pile in PILES for number, one in enumerate(getattr(model, pile))}
        self._elements: dict[_Key, Element] = dict(self._drawn)
        self._keys: dict[str, list[_Key]] = {}
        for key, element in self._drawn.items():
            self._keys.setdefault(plain_id(element.global_id), []).append(key)
        self._moved: dict[str, Array] = {}
        self._beside: dict[_Key, str] = {}

        for change in changes:
            if isinstance(change, Thickening):
                self._elements |= {key: thickened(self._elements[key], change) for key in self._with_ids(change.walls)}
            elif isinstance(change, NewWall) and adds:
                self._add_wall(change)
            elif isinstance(change, NewDoorway):
                self._cut(self._with_ids(change.walls), change.slot, self._doorway(change.slot))
        # An opening may move to where another was. So all are found where they stood, and cut once all are filled.
        self._unopened = dict(self._elements)
        outlines = {change: self._vacate(change) for change in changes if isinstance(change, OpeningChange)}
        for change in changes:
            if isinstance(change, MemberChange) and change.old:
                self._change_member(change, change.old)
            elif isinstance(change, MemberChange) and adds:
                self._add_member(change)
        for change, outline in outlines.items():
            self._reopen(change, outline)

    def model(self) -> Model:
        piles = {pile: tuple(one for (own, _), one in self._elements.items() if own == pile) for pile in PILES}
        return self._source._replace(loose_fillings=self._loose, **piles)  # type: ignore[arg-type]

    def revision(self) -> Revision:
        now, drawn = self._elements, self._drawn
        kept = [(old, now[key]) for key, old in drawn.items() if key in now and old.global_id not in self._moved]
        reshaped = [(old, new) for old, new in kept if new.bodies is not old.bodies]
        had, has = ({void.global_id: void for one in side.values() for void in one.voids} for side in (drawn, now))
        untouched = {id(void) for one in drawn.values() for void in one.voids}
        hollows = {
            void.global_id: Hollow(void, one.global_id)
            for one in now.values()
            for void in one.voids
            if id(void) not in untouched
        }
        return Revision(
            reshaped=[new for _, new in reshaped],
            relayered=frozenset(new.global_id for old, new in reshaped if new.layers != old.layers),
            hollows=list(hollows.values()),
            moved={one: matrix for one, matrix in self._moved.items() if one in had or one not in has},
            removed=[*(one.global_id for key, one in drawn.items() if key not in now), *(had.keys() - has.keys())],
            added=[Addition(now[key], beside) for key, beside in self._beside.items()],
        )

    def _with_ids(self, ids: Sequence[str]) -> list[_Key]:
        return [key for one in ids for key in self._keys.get(one, ()) if key in self._elements]

    def _id(self, kind: str, slot: Slot) -> str:
        sizes = (round(value, 3) + 0.0 for value in (*slot.middle, slot.length, slot.height))
        return derived_id(self._naming.seed, kind, *sizes)

    def _vacate(self, change: OpeningChange) -> Polygon:
        """Takes an opening out of its place, with its door or window, its sill and its shutters. Gives its outline."""
        old, matrix = change.old, change.new and squeeze(change.old, change.new)
        for key, element in self._drawn.items():
            is_free = key[0] in ("fillings", "others") and self._elements.get(key) is element
            if is_free and old.holds(element.solids) and matrix is None:
                del self._elements[key]
            elif is_free and old.holds(element.solids) and matrix is not None:
                bodies = tuple(body._replace(solids=transformed(body.solids, matrix)) for body in element.bodies)
                self._elements[key], self._moved[element.global_id] = element._replace(bodies=bodies), matrix
        self._loose = _carried(
            self._loose, [one for one in self._source.loose_fillings if old.holds(one.solids)], matrix
        )
        for key in self._with_ids(change.walls):
            wall, own = self._elements[key], [void for void in self._unopened[key].voids if old.holds(void.solids)]
            if own:
                self._elements[key] = wall._replace(voids=_carried(wall.voids, own, matrix))
                self._moved |= {void.global_id: matrix for void in own if matrix is not None}
        # A hole that was drawn into the masonry keeps its outline, as an arch does.
        holes = (face for face in self._fill(change.walls, old) if face.area > old.face.area / 2)
        return min(holes, key=lambda face: face.area, default=old.face)

    def _fill(self, ids: Sequence[str], slot: Slot) -> list[Polygon]:
        keys = self._with_ids(ids)
        plugs = self._plugs.of([self._unopened[key] for key in keys], slot)
        for plug in plugs:
            wall = self._elements[keys[plug.wall]]
            bodies = list(wall.bodies)
            bodies[plug.body] = bodies[plug.body]._replace(solids=(*bodies[plug.body].solids, plug.solid))
            self._elements[keys[plug.wall]] = wall._replace(bodies=tuple(bodies))
        return [plug.face for plug in plugs]

    def _reopen(self, change: OpeningChange, outline: Polygon) -> None:
        """Cuts the walls in its new place that have no opening element of its own."""
        if (new := change.new) is not None:
            old, keys = change.old, self._with_ids(change.walls)
            shape = transformed((swept(outline, old.axis, (old.right - GAP, old.left + GAP)),), squeeze(old, new))
            uncut = [key for key in keys if not any(old.holds(void.solids) for void in self._unopened[key].voids)]
            self._cut(uncut, new, Void("", None, shape, global_id=self._id("opening", old)))

    def _cut(self, keys: Sequence[_Key], slot: Slot, void: Void) -> None:
        """An opening element belongs to one wall, so each that reaches into the slot gets its own."""

        def reaches_in(solid: Solid) -> bool:
            along, up = overlap(slot.along([solid]), slot.stretch), overlap((solid.bottom, solid.top), slot.heights)
            return min(along, up, overlap(solids.offsets([solid], slot.axis), slot.across)) > THINNEST_COAT / 2

        for key in keys:
            if any(map(reaches_in, (wall := self._elements[key]).solids)):
                own = void._replace(global_id=derived_id(void.global_id, wall.global_id))
                self._elements[key] = wall._replace(voids=(*wall.voids, own))

    def _change_member(self, change: MemberChange, old: Slot) -> None:
        new = change.new
        for key in self._with_ids([change.member, *change.copies]):
            if new is None:
                del self._elements[key]
            elif change.keeps_plan:
                self._elements[key] = with_lower_foot(self._elements[key], new.bottom)
            else:
                self._elements[key] = self._elements[key]._replace(bodies=(Body((prism_of(new),)),), voids=())
        has_left = new is None or new.start > old.start + MILLIMETRE or new.end < old.end - MILLIMETRE
        if has_left and change.role != "bond-beam":
            # The masonry may have been cut for the member, and must not keep that hole.
            for key in self._with_ids(change.walls):
                wall, pockets = self._elements[key], [one for one in self._unopened[key].voids if _is_pocket(one, old)]
                self._elements[key] = wall._replace(voids=_carried(wall.voids, pockets, None)) if pockets else wall
            self._fill(change.walls, self._within_the_walls(old, change.walls))

    def _within_the_walls(self, member: Slot, ids: Sequence[str]) -> Slot:
        """A member's place through all layers, without what sticks out past the ends or the top of its walls."""
        masonry = [solid for key in self._with_ids(ids) for solid in self._unopened[key].solids]
        (start, end), (_, top) = (
            (member.along(masonry), solids.heights_of(masonry)) if masonry else (member.stretch, member.heights)
        )
        through = member._replace(right=member.right - GAP, left=member.left + GAP)
        return through._replace(
            start=max(member.start, start), end=min(member.end, end), top=max(min(member.top, top), member.bottom)
        )

    def _add_member(self, change: MemberChange) -> None:
        slot, naming, is_column = change.slot, self._naming, change.role == "tie-column"
        solid = swept(Polygon(change.profile), slot.axis, slot.across) if change.profile else prism_of(slot)
        member = Element(
            global_id=self._id(change.role, slot),
            name=MEMBER_NAMES[change.role].say(naming.language),
            tag="",
            description="",
            bodies=(Body((solid,)),),
            materials=(_MATERIAL_NAMES[change.material](fck=naming.fck).say(naming.language),),
            ifc_class="IfcColumn" if is_column else "IfcBeam",
        )
        self._add("columns" if is_column else "beams", member, change.walls[0])

    def _add_wall(self, change: NewWall) -> None:
        wall = Element(
            global_id=self._id("wall", change.slot),
            name=_NEW_WALL.say(self._naming.language),
            tag="",
            description="",
            bodies=(Body((prism_of(change.slot),)),),
            materials=(change.material,) if change.material else (),
            voids=(self._doorway(change.door),),
            load_bearing=change.load_bearing,
            level=next((self._elements[key].level for key in self._with_ids(change.walls)), None),
            ifc_class="IfcWall",
        )
        self._add("walls", wall, change.walls[0])

    def _doorway(self, slot: Slot) -> Void:
        through = prism_of(slot._replace(right=slot.right - GAP, left=slot.left + GAP))
        return Void(_NEW_DOORWAY.say(self._naming.language), None, (through,), global_id=self._id("doorway", slot))

    def _add(self, pile: Pile, element: Element, beside: str) -> None:
        """Two lines that meet may ask for the same member."""
        if element.global_id not in self._keys:
            key = pile, len(self._drawn) + len(self._beside)
            self._elements[key], self._beside[key], self._keys[element.global_id] = element, beside, [key]


def _carried(voids: Sequence[Void], own: Sequence[Void], matrix: Array | None) -> tuple[Void, ...]:
    """The voids, with some of them moved or, without a matrix, left out."""
    chosen = set(map(id, own))
    moved = [
        void._replace(solids=transformed(void.solids, matrix))
        for void in voids
        if id(void) in chosen and matrix is not None
    ]
    return *(void for void in voids if id(void) not in chosen), *moved


def _is_pocket(void: Void, member: Slot) -> bool:
    if void.kind or not member.holds(void.solids):
        return False
    return member.takes_in(member.along(void.solids), solids.heights_of(void.solids), GAP)
