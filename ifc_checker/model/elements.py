"""Building elements as plain geometry: world coordinates, metres."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Face = list[list[int]]
"""Rings of point numbers: the outline, then its holes."""
OpeningKind = Literal["door", "window"]


class Prism(NamedTuple):
    """A plan shape extruded straight up: most walls, slabs, beams and openings."""

    rings: list[Array]
    bottom: float
    top: float


class Mesh(NamedTuple):
    """Any other solid, as planar faces."""

    points: Array
    faces: list[Face]
    bottom: float
    top: float


Solid = Prism | Mesh


class Body(NamedTuple):
    """The solids of an element that share one material, where the file says which."""

    solids: tuple[Solid, ...]
    material: str = ""


class Layer(NamedTuple):
    material: str
    thickness: float


class Void(NamedTuple):
    """An opening element, or the box round a door or window that fills none."""

    name: str
    kind: OpeningKind | None
    solids: tuple[Solid, ...]


class Level(NamedTuple):
    """An IfcBuildingStorey. Only a hint: storeys are found from slabs and walls."""

    name: str
    placed_at: float
    elevation: float | None
    building: str


class Element(NamedTuple):
    global_id: str
    name: str
    tag: str
    description: str
    """The type's name and the predefined type, for hints such as "footing" or "purlin"."""
    bodies: tuple[Body, ...] = ()
    materials: tuple[str, ...] = ()
    layers: tuple[Layer, ...] = ()
    layer_direction: tuple[float, float] | None = None
    """In plan, from the first layer to the last."""
    known_widths: tuple[Layer, ...] = ()
    """Widths that the file gives its materials anywhere, to check the bodies' labels against."""
    voids: tuple[Void, ...] = ()
    load_bearing: bool | None = None
    level: Level | None = None
    is_container: bool = False
    problem: str = ""
    """Why the geometry could not be read; empty if it could."""

    @property
    def solids(self) -> list[Solid]:
        return [solid for body in self.bodies for solid in body.solids]


class Source(NamedTuple):
    file: str
    sha256: str
    schema: str
    exporter: str
    project_id: str
    header_name: str
    header_date: str


class Model(NamedTuple):
    source: Source
    levels: tuple[Level, ...]
    walls: tuple[Element, ...]
    slabs: tuple[Element, ...]
    """Slabs and roofs."""
    beams: tuple[Element, ...]
    """Beams and members."""
    columns: tuple[Element, ...]
    footings: tuple[Element, ...]
    loose_fillings: tuple[Void, ...]
    lost_elements: tuple[str, ...]
    """Instance numbers that the file lists as parts of the building but does not hold."""
