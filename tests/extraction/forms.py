"""Products for houses that are no box of one height, each drawn from plain figures."""

import math
from itertools import count

import shapely

from sample_models import BRICK, CONCRETE, TIMBER, Habits, House, Layer
from sample_models.drawing import WORLD, Drawing, Product
from sample_models.ifc_file import text_of
from sample_models.joints import Frame
from sample_models.shapes import Sideways, Upright

LEVEL = "Ground floor"
_NUMBERS = count()


def _product(ifc_class, name, frame, shape, material, children=()):
    materials = (Layer(material, 0.0),) * bool(material)
    return Product(ifc_class, f"{name}/{next(_NUMBERS)}", name, LEVEL, frame, (shape,), materials, children=children)


def _corners(shape):
    return tuple(shape.simplify(1e-9).exterior.coords[:-1])


def block(ifc_class, name, plan, bottom, top, material=CONCRETE):
    """`plan` is (west, south, east, north)."""
    return _product(ifc_class, name, WORLD, Upright(_corners(shapely.box(*plan)), bottom, top), material)


def slab(name, plan, top, thickness=0.15, material=CONCRETE):
    return block("IfcSlab", name, plan, top - thickness, top, material)


def face(start, end, bottom, top, rise=0.0):
    """An elevation between two positions, whose top rises to the middle."""
    corners = [(start, bottom), (end, bottom), (end, top), ((start + end) / 2, top + rise), (start, top)]
    return shapely.Polygon(dict.fromkeys(corners)).simplify(0)


def wall(name, way, at, elevation, thickness=0.3, voids=(), material=BRICK, ifc_class="IfcWall"):
    """It runs along `way`, x or y, with its centre line `at` the other coordinate. Its voids are elevations too."""
    frame = Frame(0.0, at, 1.0, 0.0) if way == "x" else Frame(at, 0.0, 0.0, 1.0)
    half = thickness / 2
    children = tuple(
        _product("IfcOpeningElement", "", frame, Sideways(_corners(void), -half - 0.05, half + 0.05), "")
        for void in voids
    )
    return _product(ifc_class, name, frame, Sideways(_corners(elevation), -half, half), material, children)


def beam(way, at, start, end, bottom, top, width=0.3):
    return wall("Beam", way, at, face(start, end, bottom, top), width, material=CONCRETE, ifc_class="IfcBeam")


def column(x, y, bottom, top, size=0.3, material=CONCRETE):
    half = size / 2
    return block("IfcColumn", "Column", (x - half, y - half, x + half, y + half), bottom, top, material)


def ring(name, plan, bottom, top, thickness=0.3, sides="SNWE", **more):
    """Walls inside a rectangle. Those along x run through the corners."""
    west, south, east, north = plan
    half = thickness / 2
    along_x = face(west, east, bottom, top)
    along_y = face(south + thickness * ("S" in sides), north - thickness * ("N" in sides), bottom, top)
    places = {"S": ("x", south + half), "N": ("x", north - half), "W": ("y", west + half), "E": ("y", east - half)}
    return [
        wall(f"{name} {side}", *places[side], along_x if side in "SN" else along_y, thickness, **more) for side in sides
    ]


def pitched_roof(plan, eaves, rise):
    """Two timber planes, 0.1 m thick, on the top edges of gables that run along x."""
    west, south, east, north = plan
    ridge, planes = (west + east) / 2, []
    for edge in (west, east):
        section = shapely.Polygon(
            [(edge, eaves), (ridge, eaves + rise), (ridge, eaves + rise + 0.1), (edge, eaves + 0.1)]
        )
        planes.append(
            wall("Roof", "x", (south + north) / 2, section, north - south, material=TIMBER, ifc_class="IfcSlab")
        )
    return planes


def text(*products, habits=None, **placed):
    """`placed` has the `origin` and the `angle` of the house."""
    return text_of(Drawing({LEVEL: 0.0}, list(products)), House((), **placed), habits or Habits())


def values(report, rule, pack=None):
    """What a rule measured, whatever the verdict, in order."""
    results = (one for one in report.results if one.rule == rule and pack in (None, one.pack))
    return sorted(one.measured for one in results if one.measured is not None and math.isfinite(one.measured))
