"""Building elements as plain geometry: world coordinates, metres."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Face = list[list[int]]
"""A face is a list of rings of point numbers: first its outline, then its holes."""
OpeningKind = Literal["door", "window"]


class Prism(NamedTuple):
    """A plan shape extruded straight up, as most walls, slabs, beams and openings are."""

    rings: list[Array]
    """The first ring is the outline in plan, and any others are holes."""
    bottom: float
    top: float


class Mesh(NamedTuple):
    """A solid that is no prism, given by its planar faces."""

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
    """An IfcBuildingStorey as the file has it. It need not be a storey: those are found from slabs and walls."""

    name: str
    placed_at: float
    """The storey's placement puts it at this height."""
    elevation: float | None
    """The storey states this height, which some exporters measure from another datum."""
    building: str


class Element(NamedTuple):
    global_id: str
    name: str
    tag: str
    description: str
    """It joins the type's name and the predefined type, which may hold hints such as "footing" or "purlin"."""
    bodies: tuple[Body, ...] = ()
    materials: tuple[str, ...] = ()
    layers: tuple[Layer, ...] = ()
    layer_direction: tuple[float, float] | None = None
    """This direction in plan leads from the first layer to the last."""
    known_widths: tuple[Layer, ...] = ()
    """The file gives these widths to the element's materials somewhere. The bodies' labels are checked against them."""
    voids: tuple[Void, ...] = ()
    load_bearing: bool | None = None
    level: Level | None = None
    is_container: bool = False
    """It is true for a wall that has no body and only groups other walls."""
    problem: str = ""
    """It says why the geometry could not be read, and is empty if it could."""

    @property
    def solids(self) -> list[Solid]:
        return [solid for body in self.bodies for solid in body.solids]


class Source(NamedTuple):
    """Identifies the file that was read, for the reports."""

    file: str
    sha256: str
    schema: str
    exporter: str
    project_id: str
    header_date: str


class Model(NamedTuple):
    source: Source
    levels: tuple[Level, ...]
    walls: tuple[Element, ...]
    slabs: tuple[Element, ...]
    """Roofs count as slabs."""
    beams: tuple[Element, ...]
    """An IfcMember counts as a beam."""
    columns: tuple[Element, ...]
    footings: tuple[Element, ...]
    loose_fillings: tuple[Void, ...]
    """These doors, windows and openings are tied to no wall, so their walls must be found from their places."""
    lost_elements: tuple[str, ...]
    """The file lists these instance numbers as parts of the building, but does not hold them."""
