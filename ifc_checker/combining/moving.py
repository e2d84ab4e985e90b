"""Turns and shifts a whole model. It is never scaled or tilted: a wall keeps the size that it was drawn with."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ifc_checker.geometry.axes import Axis
from ifc_checker.ledger.sorting import PILES
from ifc_checker.model.elements import Array, Element, Level, Mention, Model, Prism, Solid, Void


def elements_of(model: Model) -> list[Element]:
    return [element for pile in PILES for element in getattr(model, pile)]


def edited(model: Model, edit: Callable[[Element], Element]) -> Model:
    return model._replace(**{pile: tuple(map(edit, getattr(model, pile))) for pile in PILES})  # type: ignore[arg-type]


def with_points(solid: Solid, in_plan: Callable[[Array], Array], rise: float = 0.0) -> Solid:
    """A solid with its points mapped in plan, and raised."""
    bottom, top = solid.bottom + rise, solid.top + rise
    if isinstance(solid, Prism):
        return Prism([in_plan(ring) for ring in solid.rings], bottom, top)
    points = np.column_stack([in_plan(solid.points[:, :2]), solid.points[:, 2] + rise])
    return solid._replace(points=points, bottom=bottom, top=top)


def in_world(axis: Axis, local: Array) -> Array:
    """Points that are given as (position, offset) on an axis, in plan."""
    points: Array = (axis.x, axis.y) + local @ np.array([[axis.ux, axis.uy], [-axis.uy, axis.ux]])
    return points


def moved(model: Model, matrix: Array, pivot: Array) -> Model:
    """The model turned as the matrix turns it, with the pivot exactly where the matrix puts that."""
    if np.array_equal(matrix, np.eye(4)):
        return model
    turn = math.atan2(matrix[1, 0], matrix[0, 0])
    x, y, z, _ = (matrix @ [*pivot, 1.0]).tolist()
    axis, rise = Axis(x, y, math.cos(turn), math.sin(turn)), z - float(pivot[2])
    # A door and its loose void share their solids, by which the one is set aside with the other.
    known: dict[int, Solid] = {}

    def solids(own: tuple[Solid, ...]) -> tuple[Solid, ...]:
        known.update({id(one): with_points(one, in_plan, rise) for one in own if id(one) not in known})
        return tuple(known[id(one)] for one in own)

    def in_plan(points: Array) -> Array:
        return in_world(axis, points - pivot[:2])

    def voids(own: tuple[Void, ...]) -> tuple[Void, ...]:
        return tuple(void._replace(solids=solids(void.solids)) for void in own)

    @cache
    def level(own: Level) -> Level:
        elevation = own.placed_at if own.elevation is None else own.elevation
        return own._replace(placed_at=own.placed_at + rise, elevation=elevation)

    def element(own: Element) -> Element:
        return own._replace(
            bodies=tuple(body._replace(solids=solids(body.solids)) for body in own.bodies),
            voids=voids(own.voids),
            layer_direction=own.layer_direction and axis._replace(x=0.0, y=0.0).point(*own.layer_direction),
            level=own.level and level(own.level),
        )

    def furnishing(own: Mention) -> Mention:
        if own.origin is None:
            return own
        east, north = in_plan(np.array(own.origin[:2])).tolist()
        return own._replace(origin=(east, north, own.origin[2] + rise))

    return edited(model, element)._replace(
        levels=tuple(map(level, model.levels)),
        loose_fillings=voids(model.loose_fillings),
        furnishings=tuple(map(furnishing, model.furnishings)),
    )
