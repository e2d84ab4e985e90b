"""What an architect draws in the sample house besides its structure: stair, ceilings, furniture, porch and garden."""

import math
from collections.abc import Iterator

from sample_models.drawing import WORLD, Drawing, Habits, Product, draw
from sample_models.house import BRICK, CONCRETE, EARTH, TIMBER, Layer
from sample_models.houses import FIRST, GROUND, HOUSE
from sample_models.shapes import Sideways, Triangles, Upright

Span = tuple[float, float]
PROXY = "IfcBuildingElementProxy"
_PLAIN = Habits()


def box(ifc_class: str, name: str, x: Span, y: Span, z: Span, material: str = "", **more) -> Product:
    """An upright box, in the coordinates of the house. It is filed under the ground floor, wherever it stands."""
    (west, east), (south, north) = x, y
    shape = Upright(((west, south), (east, south), (east, north), (west, north)), *z)
    materials = (Layer(material, 0.0),) if material else ()
    return Product(ifc_class, f"{name} {x} {y} {z}", name, GROUND, WORLD, (shape,), materials, **more)


def ball(ifc_class: str, name: str, centre: tuple[float, float, float], radius: float, rings: int) -> Product:
    """A sphere of 2 × rings² triangles, which stands for the detail of a manufacturer's furniture or of a tree."""
    x, y, z = centre
    points = [
        (x + across * math.cos(turn), y + across * math.sin(turn), z + radius * math.cos(tilt))
        for tilt in (math.pi * (row + 1 / 2) / (rings + 1) for row in range(rings + 1))
        for across in [radius * math.sin(tilt)]
        for turn in (2 * math.pi * column / rings for column in range(rings))
    ]
    edges = [(row * rings + one, row * rings + (one + 1) % rings) for row in range(rings) for one in range(rings)]
    faces = [face for a, b in edges for face in ((a, a + rings, b), (b, a + rings, b + rings))]
    return Product(ifc_class, f"{name} {centre}", name, GROUND, WORLD, (Triangles(points, faces),))


def furnished(habits: Habits = _PLAIN) -> Drawing:
    drawing = draw(HOUSE, habits)
    well = box("IfcOpeningElement", "Stairwell", (0.6, 4.3), (4.5, 5.5), (2.6, 2.9))
    products = [
        product._replace(children=(well,)) if product.key == f"{FIRST}/Slab" else product
        for product in drawing.products
    ]
    return drawing._replace(products=[*products, *_stair(), *_rooms(), *_outdoors()])


def _stair() -> Iterator[Product]:
    steps = [
        (0.6 + 0.23 * (step + corner // 2), 0.175 * (step + (corner + 1) // 2))
        for step in range(16)
        for corner in (0, 1)
    ]
    flight = Sideways((*steps, (4.28, 2.8), (4.28, 2.6), (0.85, 0.0)), 4.5, 5.5)
    yield Product("IfcStairFlight", "flight", "Stair", GROUND, WORLD, (flight,), (Layer(CONCRETE, 0.0),))
    yield box("IfcRailing", "Stair railing", (0.6, 4.3), (5.5, 5.54), (2.8, 3.7), "Steel")


def _rooms() -> Iterator[Product]:
    for floor in (0.0, 2.8):
        for x in ((0.15, 4.65), (4.95, 9.45)):
            yield box("IfcCovering", "Ceiling", x, (0.15, 4.05), (floor + 2.45, floor + 2.4625), "Gypsum board")
            yield box("IfcCovering", "Floor tiles", x, (0.15, 4.05), (floor, floor + 0.02), "Seramik")
        yield box("IfcFurnishingElement", "Table", (2.0, 3.6), (1.5, 2.4), (floor, floor + 0.75), TIMBER)
        yield box(PROXY, "Wardrobe", (5.0, 7.0), (0.2, 0.8), (floor, floor + 2.3))
        yield box(PROXY, "Family 17", (7.2, 9.2), (2.0, 3.6), (floor, floor + 0.5))
        yield box("IfcFlowTerminal", "Bath", (8.0, 9.4), (7.4, 8.2), (floor, floor + 0.55))
    yield box(PROXY, "Chimney", (4.15, 4.65), (7.2, 7.8), (0.0, 6.6), BRICK)


def _outdoors() -> Iterator[Product]:
    yield box("IfcSlab", "Porch floor", (5.5, 8.5), (-2.15, -0.15), (-0.15, 0.0), CONCRETE)
    yield box("IfcSlab", "Porch roof", (5.3, 8.7), (-2.35, -0.15), (2.5, 2.58), TIMBER)
    for x in (5.5, 8.35):
        yield box("IfcColumn", "Porch post", (x, x + 0.15), (-2.15, -2.0), (0.0, 2.5), TIMBER)
    yield box("IfcRailing", "Porch railing", (5.5, 5.55), (-2.0, -0.15), (0.0, 0.9), TIMBER)
    yield box(PROXY, "Lawn", (-10.0, 20.0), (-10.0, 18.0), (-0.6, -0.15), EARTH)
    yield box("IfcWall", "Garden wall", (-10.0, 20.0), (-10.0, -9.8), (-0.15, 1.0), BRICK)
    yield box(PROXY, "Car", (11.0, 12.8), (0.0, 4.4), (-0.15, 1.35))
    yield ball(PROXY, "Tree", (-2.5, 4.0, 2.85), 3.0, 16)
