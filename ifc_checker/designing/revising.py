"""Makes changes to a model, however its walls and openings were drawn.

No wall is redrawn for an opening. What is missing in the old place is added as one more solid, and the new place is cut
by an opening element. So mitres, layers and meshes stay as the architect's program wrote them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from ifc_checker.base.text import Language, Text
from ifc_checker.base.units import Metres
from ifc_checker.designing.changes import Change, MemberChange, NewDoorway, NewWall, OpeningChange, Slot, Thickening
from ifc_checker.designing.shaping import deformed, prism_of, squeeze, swept, transformed
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, middle_of
from ifc_checker.geometry.shapes import EMPTY, Shape, areal, polygons, union, without_fins
from ifc_checker.geometry.tolerances import EXPORT_ERROR, GAP, LEAST_OVERLAP, MILLIMETRE, THINNEST_COAT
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
_WIDEST_LEG: Metres = 1.5
"""A solid that reaches farther across a wall has other legs too, as an L or a ring has."""


class Naming(NamedTuple):
    """What the names and ids of new elements are made from."""

    seed: str
    language: Language
    fck: float


class Revised(NamedTuple):
    model: Model
    revision: Revision
    elements: dict[Change, tuple[str, ...]]
    """The GlobalIds of the members and walls that each change adds."""


def revise(model: Model, changes: Sequence[Change], naming: Naming, adds: bool = True) -> Revised:
    """Of the files of a project, only one `adds` the new elements."""
    draft, elements = _Draft(model, naming), {}
    for change in changes:
        if isinstance(change, Thickening):
            draft.thicken(change)
        elif isinstance(change, OpeningChange):
            draft.move_opening(change)
        elif isinstance(change, NewDoorway):
            draft.cut_doorway(change)
        elif isinstance(change, MemberChange) and change.member:
            draft.change_member(change)
        elif adds:
            elements[change] = (draft.add_wall(change) if isinstance(change, NewWall) else draft.add_member(change),)
    return Revised(draft.model(), draft.revision(), elements)


class _Draft:
    def __init__(self, model: Model, naming: Naming) -> None:
        self._source, self._naming, self._loose = model, naming, list(model.loose_fillings)
        self._elements: dict[tuple[Pile, int], Element] = {
            (pile, number): element for pile in PILES for number, element in enumerate(getattr(model, pile))
        }
        self._drawn = dict(self._elements)
        self._places: dict[str, list[tuple[Pile, int]]] = {}
        for place, element in self._elements.items():
            self._places.setdefault(plain_id(element.global_id), []).append(place)
        self._moved: dict[str, Array] = {}
        self._beside: dict[tuple[Pile, int], str] = {}

    def model(self) -> Model:
        piles = {pile: tuple(one for (own, _), one in self._elements.items() if own == pile) for pile in PILES}
        return self._source._replace(loose_fillings=tuple(self._loose), **piles)  # type: ignore[arg-type]

    def revision(self) -> Revision:
        now, drawn = self._elements, self._drawn
        pairs = [(drawn[place], now[place]) for place in drawn if place in now and now[place] is not drawn[place]]
        reshaped = [
            (old, new) for old, new in pairs if new.bodies is not old.bodies and new.global_id not in self._moved
        ]
        had, has = ({void.global_id: void for one in side.values() for void in one.voids} for side in (drawn, now))
        hollows = {
            void.global_id: Hollow(void, one.global_id)
            for one in now.values()
            for void in one.voids
            if void.global_id not in had or (void.solids is not had[void.global_id].solids)
        }
        return Revision(
            reshaped=[new for _, new in reshaped],
            relayered=frozenset(new.global_id for old, new in reshaped if new.layers != old.layers),
            hollows=list(hollows.values()),
            moved=self._moved,
            removed=[*(one.global_id for place, one in drawn.items() if place not in now), *(had.keys() - has.keys())],
            added=[Addition(now[place], beside) for place, beside in self._beside.items()],
        )

    def _with_ids(self, ids: Sequence[str]) -> list[tuple[Pile, int]]:
        return [place for one in ids for place in self._places.get(one, ()) if place in self._elements]

    def _id(self, *keys: object) -> str:
        return derived_id(self._naming.seed, *keys)

    def move_opening(self, change: OpeningChange) -> None:
        old, new = change.old, change.new
        matrix, walls = None if new is None else squeeze(old, new), self._with_ids(change.walls)
        self._move_what_stands_in(old, matrix)
        carried = self._move_voids(walls, old, matrix)
        hole = self._fill(walls, old, keep_open=new.face if new else EMPTY)
        if new is None:
            return
        # A hole that was drawn into the masonry keeps its outline, as an arch does.
        outline = hole if hole.area > old.face.area / 2 else old.face
        (shape,) = transformed(
            (swept(max(polygons(outline), key=lambda part: part.area), old.axis, (old.right - GAP, old.left + GAP)),),
            squeeze(old, new),
        )
        for place in (place for place in walls if place not in carried):
            wall = self._elements[place]
            offset = middle_of(solids.offsets(wall.solids, new.axis)) if wall.solids else 0.0
            inside = min(max(offset, new.right + THINNEST_COAT), new.left - THINNEST_COAT)
            cuts = (solids.section(wall.solids, new.axis.shifted(at)) for at in {inside, middle_of(new.across)})
            if any(cut.intersection(new.face).area > LEAST_OVERLAP for cut in cuts):
                void = Void("", None, (shape,), global_id=self._id(wall.global_id, _rounded(old)))
                self._elements[place] = wall._replace(voids=(*wall.voids, void))

    def _move_what_stands_in(self, slot: Slot, matrix: Array | None) -> None:
        """Doors, windows, sills and shutters go with their opening."""
        for place, element in list(self._drawn.items()):
            is_free = place[0] in ("fillings", "others") and self._elements.get(place) is element
            if is_free and slot.holds(tuple(element.solids)):
                if matrix is None:
                    del self._elements[place]
                else:
                    bodies = tuple(body._replace(solids=transformed(body.solids, matrix)) for body in element.bodies)
                    self._elements[place], self._moved[element.global_id] = element._replace(bodies=bodies), matrix
        drawn = {id(void) for void in self._source.loose_fillings}
        own = {id(void) for void in self._loose if id(void) in drawn and slot.holds(void.solids)}
        moved = [
            void._replace(solids=transformed(void.solids, matrix))
            for void in self._loose
            if id(void) in own and matrix is not None
        ]
        self._loose = [void for void in self._loose if id(void) not in own] + moved

    def _move_voids(self, walls: Sequence[tuple[Pile, int]], slot: Slot, matrix: Array | None) -> set[tuple[Pile, int]]:
        """Moves or removes the opening elements in a slot, and gives the walls that had any."""
        carried = set()
        for place in walls:
            wall, as_drawn = self._elements[place], self._drawn.get(place, self._elements[place]).voids
            own = {void.global_id for void in as_drawn if slot.holds(void.solids)}
            own -= {void.global_id for void in wall.voids if matrix is None and void.global_id in self._moved}
            if own:
                carried.add(place)
                voids = [void for void in wall.voids if void.global_id not in own]
                if matrix is not None:
                    voids += [
                        void._replace(solids=transformed(void.solids, matrix))
                        for void in wall.voids
                        if void.global_id in own
                    ]
                    self._moved |= dict.fromkeys(sorted(own), matrix)
                self._elements[place] = wall._replace(voids=tuple(voids))
        return carried

    def _fill(self, walls: Sequence[tuple[Pile, int]], slot: Slot, keep_open: Shape) -> Shape:
        """Adds what each layer lacks in a slot. Gives the hole that the layers had in common."""
        near = [place for place in walls if any(_touches(solid, slot) for solid in self._elements[place].solids)]
        # A sill or a spandrel that is a wall of its own grows, rather than the pier beside it.
        near.sort(key=lambda place: not slot.takes_in(_along(self._elements[place].solids, slot), slot.heights))
        as_drawn = [solid for place in near for solid in self._elements[place].solids]
        standing, holes = list(as_drawn), []
        for place in near:
            bodies = []
            for body in self._elements[place].bodies:
                plugs: list[Solid] = []
                for across in _bands(body, slot):
                    middle = slot.axis.shifted(middle_of(across))
                    if (hole := _lacking(slot.face, solids.section(as_drawn, middle))).is_empty:
                        continue
                    holes.append(hole)
                    lacking = _lacking(slot.face, union([solids.section(standing, middle), keep_open]))
                    plugs += (added := [swept(part, slot.axis, across) for part in polygons(lacking)])
                    standing += added
                bodies.append(body._replace(solids=(*body.solids, *plugs)) if plugs else body)
            if any(new is not old for new, old in zip(bodies, self._elements[place].bodies, strict=True)):
                self._elements[place] = self._elements[place]._replace(bodies=tuple(bodies))
        return min(holes, key=lambda hole: hole.area, default=EMPTY)

    def change_member(self, change: MemberChange) -> None:
        old, new = change.old, change.new
        assert old is not None
        for place in self._with_ids([change.member, *change.copies]):
            member = self._elements[place]
            if new is None:
                del self._elements[place]
            elif change.keeps_plan:
                foot = min(solid.bottom for solid in member.solids)
                bodies = (
                    body._replace(
                        solids=tuple(
                            one._replace(bottom=new.bottom) if one.bottom < foot + MILLIMETRE else one
                            for one in body.solids
                        )
                    )
                    for body in member.bodies
                )
                self._elements[place] = member._replace(bodies=tuple(bodies))
            else:
                self._elements[place] = member._replace(bodies=(Body((prism_of(new),)),), voids=())
        if new is None or new.start > old.start + MILLIMETRE or new.end < old.end - MILLIMETRE:
            self._close_pocket(change, old)

    def _close_pocket(self, change: MemberChange, old: Slot) -> None:
        """The masonry may have been cut for the member, and must not keep that hole."""
        if change.role == "bond-beam":
            return
        walls, pocket = self._with_ids(change.walls), old._replace(right=old.right - GAP, left=old.left + GAP)
        for place in walls:
            wall = self._elements[place]
            empty = {
                id(void)
                for void in wall.voids
                if not void.kind and _fills_no_more(void, old) and void.global_id not in self._moved
            }
            if empty:
                self._elements[place] = wall._replace(voids=tuple(void for void in wall.voids if id(void) not in empty))
        self._fill(walls, pocket, keep_open=EMPTY)

    def add_member(self, change: MemberChange) -> str:
        slot, naming, is_column = change.slot, self._naming, change.role == "tie-column"
        solid = swept(Polygon(change.profile), slot.axis, slot.across) if change.profile else prism_of(slot)
        member = Element(
            global_id=self._id(change.role, _rounded(slot)),
            name=MEMBER_NAMES[change.role].say(naming.language),
            tag="",
            description="",
            bodies=(Body((solid,)),),
            materials=(_MATERIAL_NAMES[change.material](fck=naming.fck).say(naming.language),),
            ifc_class="IfcColumn" if is_column else "IfcBeam",
        )
        return self._add("columns" if is_column else "beams", member, change.walls[0])

    def add_wall(self, change: NewWall) -> str:
        like = next((self._elements[place] for place in self._with_ids(change.walls)), None)
        wall = Element(
            global_id=self._id("wall", _rounded(change.slot)),
            name=_NEW_WALL.say(self._naming.language),
            tag="",
            description="",
            bodies=(Body((prism_of(change.slot),)),),
            materials=(change.material,) if change.material else (),
            voids=(self._doorway(change.door),),
            load_bearing=change.load_bearing,
            level=like and like.level,
            ifc_class="IfcWall",
        )
        return self._add("walls", wall, change.walls[0])

    def cut_doorway(self, change: NewDoorway) -> None:
        for place in self._with_ids(change.walls):
            wall = self._elements[place]
            self._elements[place] = wall._replace(voids=(*wall.voids, self._doorway(change.slot)))

    def _doorway(self, slot: Slot) -> Void:
        through = prism_of(slot._replace(right=slot.right - GAP, left=slot.left + GAP))
        return Void(
            _NEW_DOORWAY.say(self._naming.language), None, (through,), global_id=self._id("door", _rounded(slot))
        )

    def _add(self, pile: Pile, element: Element, beside: str) -> str:
        place = pile, len(self._drawn) + len(self._beside)
        self._elements[place], self._beside[place], self._places[element.global_id] = element, beside, [place]
        return element.global_id

    def thicken(self, change: Thickening) -> None:
        core, axis = change.core, change.core.axis

        def widened(solid: Solid) -> Solid:
            right, left = solids.offsets([solid], axis)

            def spread(points: Array) -> Array:
                positions, offsets = axis.local(points).T
                is_near = (
                    (abs(offsets - middle_of(core.across)) < _WIDEST_LEG / 2)
                    & (positions > core.start - _WIDEST_LEG / 2)
                    & (positions < core.end + _WIDEST_LEG / 2)
                )
                shifts = np.where(offsets > middle_of(core.across), change.left, -change.right) * (
                    is_near | (left - right < _WIDEST_LEG)
                )
                spread_points: Array = points + shifts[:, None] * (-axis.uy, axis.ux, 0.0)
                return spread_points

            return deformed(solid, spread)

        for place in self._with_ids(change.walls):
            element = self._elements[place]
            layers = list(element.layers)
            if named := [layer for layer in layers if layer.material == change.material]:
                thickest = max(named, key=lambda layer: layer.thickness)
                layers[layers.index(thickest)] = thickest._replace(thickness=thickest.thickness + change.added)
            self._elements[place] = element._replace(
                bodies=tuple(body._replace(solids=tuple(map(widened, body.solids))) for body in element.bodies),
                voids=tuple(void._replace(solids=tuple(map(widened, void.solids))) for void in element.voids),
                layers=tuple(layers),
                known_widths=(),
            )


def _rounded(slot: Slot) -> tuple[float, ...]:
    return tuple(round(value, 3) + 0.0 for value in (*slot.middle, slot.length, slot.height))


def _along(shape: Sequence[Solid], slot: Slot) -> Interval:
    positions = np.concatenate([slot.axis.positions(solids.plan_points(solid)) for solid in shape])
    return float(positions.min()), float(positions.max())


def _touches(solid: Solid, slot: Slot) -> bool:
    start, end = _along([solid], slot)
    return (
        start < slot.end + GAP
        and end > slot.start - GAP
        and solid.bottom < slot.top + GAP
        and solid.top > slot.bottom - GAP
    )


def _fills_no_more(void: Void, member: Slot) -> bool:
    """Whether an opening element lies within a member, and so is only its pocket."""
    if not member.holds(void.solids):
        return False
    (start, end), (bottom, top) = _along(void.solids, member), solids.heights_of(void.solids)
    return (
        start > member.start - GAP
        and end < member.end + GAP
        and bottom > member.bottom - GAP
        and top < member.top + GAP
    )


def _bands(body: Body, slot: Slot) -> Iterator[Interval]:
    """Where the solids of a body lie across the wall, as they stand round a slot."""
    around = slot.axis.strip(slot.start - GAP, slot.end + GAP, slot.right - THINNEST_COAT, slot.left + THINNEST_COAT)
    heights = middle_of(slot.heights), slot.top + GAP / 2, slot.bottom - GAP / 2
    for solid in (solid for solid in body.solids if _touches(solid, slot)):
        cuts = (solids.plan_section([solid], height).intersection(around) for height in heights)
        reaches = [extent(slot.axis, cut) for cut in cuts if cut.area > 0]
        if reaches:
            yield max(reaches, key=lambda reach: round(reach.width, 3)).across


def _lacking(face: Shape, present: Shape) -> Shape:
    rest = face.difference(present)
    return EMPTY if rest.area < LEAST_OVERLAP else areal(without_fins(rest, EXPORT_ERROR))
