"""Draws a house as products with plain shapes, in any mix of the habits that architects and exporters have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

import shapely

from sample_models import joints
from sample_models.house import CONCRETE, Column, House, Layer, Opening, PitchedRoof, Point, Slab, Storey, Wall
from sample_models.joints import End, Frame, Joint
from sample_models.shapes import Block, Hole, Shape, Sideways, Upright

WORLD = Frame(x=0.0, y=0.0, ux=1.0, uy=0.0)
_JAMB_COLUMN = 0.3
"""A tie-column beside a jamb takes up so many metres of the wall's length."""
_FOUNDATION_WIDTH = 0.5
"""A foundation wall is so many metres thick."""
_ROUNDING = 1e-6
"""Positions within so many metres are the same."""
_CLEAR_OF_JAMB = 0.01
"""A wall is not split within so many metres of an opening."""
_VOID_OVERSHOOT = 0.05
"""An opening element sticks out of each face by so many metres, as exporters draw it."""
_HALF_LEAF = 0.03
"""A door or window reaches so many metres to each side of the wall's axis."""


@dataclass(frozen=True)
class Habits:
    """How a house is drawn. None of this changes the house."""

    schema: Literal["IFC2X3", "IFC4", "IFC4X3_ADD2"] = "IFC4"
    unit: Literal["m", "mm", "ft"] = "m"
    joint: Joint = "butt"
    openings: Literal["elements", "baked", "pieces"] = "elements"
    """Openings are drawn as opening elements, as holes in a mesh, or as the gaps between piers, sills and spandrels."""
    split: bool = False
    """Whether a wall is drawn as one element for each span."""
    tall: bool = False
    """Walls that are alike in all storeys run through them."""
    parts: bool = False
    """Each layer is a part, and the wall has no body of its own."""
    mapped: bool = False
    reversed: bool = False
    """Walls run from end to start, with their origin on a face."""


class Product(NamedTuple):
    ifc_class: str
    key: str
    """Its GlobalId is made from this text."""
    name: str
    level: str
    frame: Frame
    shapes: tuple[Shape, ...]
    materials: tuple[Layer, ...] = ()
    """A wall's layers are listed from right to left."""
    load_bearing: bool | None = None
    children: tuple["Product", ...] = ()
    """A wall's children are its openings and parts; an opening's child is its door or window."""


class Drawing(NamedTuple):
    levels: dict[str, float]
    products: list[Product]


def draw(house: House, habits: Habits) -> Drawing:
    house = _mirror(house) if house.mirrored else house
    lowest = -sum(storey.height for storey in house.storeys[: house.basements])
    floors = list(accumulate((storey.height for storey in house.storeys), initial=lowest))
    names = [*(storey.name for storey in house.storeys), "Roof"]
    first, last = house.storeys[0], house.storeys[-1]

    products = list(_slabs(house.ground_slab, first.walls, first.name, lowest))
    if house.foundation_depth:
        top = lowest - (house.ground_slab.thickness if house.ground_slab else 0.0)
        under = [
            Wall(f"Under {wall.name}", wall.start, wall.end, thickness=_FOUNDATION_WIDTH, material=CONCRETE)
            for wall in first.walls
        ]
        for wall in under:
            products += _walls(wall, under, first.name, top - house.foundation_depth, top, habits)
    for storey, floor, level_above in zip(house.storeys, floors, names[1:], strict=False):
        for wall in storey.walls:
            products += _storey_wall(wall, storey, house, floors, habits)
            products += _ties(wall, storey, floor)
        products += [_column(column, WORLD, str(column.at), storey, floor) for column in storey.columns]
        products += _slabs(storey.slab, storey.walls, level_above, floor + storey.height)
    for wall in house.roof_walls:
        products += _walls(wall, house.roof_walls, "Roof", floors[-1], floors[-1] + (wall.height or 0.0), habits)
    if house.roof:
        products += _roof(house.roof, last.walls, floors[-1])
    return Drawing(dict(zip(names, floors, strict=True)), products)


def _mirror(house: House) -> House:
    def point(at: Point) -> Point:
        x, y = at
        return -x, y

    def walls(given: Sequence[Wall]) -> tuple[Wall, ...]:
        return tuple(
            replace(wall, start=point(wall.start), end=point(wall.end), right=wall.left, left=wall.right)
            for wall in given
        )

    def slab(given: Slab | None) -> Slab | None:
        return given and replace(given, outline=tuple(map(point, given.outline)))

    def storey(given: Storey) -> Storey:
        columns = tuple(replace(column, at=point(column.at)) for column in given.columns)
        return replace(given, walls=walls(given.walls), slab=slab(given.slab), columns=columns)

    storeys = tuple(map(storey, house.storeys))
    return replace(house, storeys=storeys, ground_slab=slab(house.ground_slab), roof_walls=walls(house.roof_walls))


def _underside(storey: Storey) -> float:
    return storey.height - (storey.slab.thickness if storey.slab else 0.0)


def _wall_height(wall: Wall, storey: Storey) -> float:
    if wall.height is not None:
        return wall.height
    return storey.height - storey.bond_beam.depth if storey.bond_beam and wall.has_bond_beam else _underside(storey)


def _storey_wall(wall: Wall, storey: Storey, house: House, floors: list[float], habits: Habits) -> Iterator[Product]:
    """Draw a storey's wall. One that runs through all storeys is drawn once, from the lowest."""
    number = house.storeys.index(storey)
    bare = replace(wall, openings=())
    stack = [
        next((twin for twin in level.walls if replace(twin, openings=()) == bare), None) for level in house.storeys
    ]
    if not (habits.tall and all(stack)):
        top = floors[number] + _wall_height(wall, storey)
        yield from _walls(wall, storey.walls, storey.name, floors[number], top, habits)
    elif number == 0:
        openings = tuple(
            replace(opening, sill=opening.sill + floor - floors[0], head=opening.head + floor - floors[0])
            for upper, floor in zip(stack, floors, strict=False)
            for opening in upper.openings
        )
        tall = replace(wall, openings=openings)
        walls = [tall if other is wall else other for other in storey.walls]
        yield from _walls(
            tall, walls, storey.name, floors[0], floors[-2] + _wall_height(wall, house.storeys[-1]), habits
        )


def _walls(
    wall: Wall, walls: Sequence[Wall], level: str, floor: float, top: float, habits: Habits
) -> Iterator[Product]:
    """Draw one wall as the habits ask: whole, span by span, or as piers, sills and spandrels."""
    holes = {
        opening: Hole(start=opening.start, sill=floor + opening.sill, end=opening.end, head=floor + opening.head)
        for opening in wall.openings
    }
    start, end = joints.ends(wall, walls, habits.joint)
    cuts = joints.crossings(wall, walls) if habits.split and not wall.gable else []
    cuts = [
        at
        for at in cuts
        if not any(opening.start - _CLEAR_OF_JAMB < at < opening.end + _CLEAR_OF_JAMB for opening in wall.openings)
    ]
    in_pieces = habits.openings == "pieces" and not wall.gable
    if in_pieces:
        cuts += [jamb for opening in wall.openings for jamb in (opening.start, opening.end)]
    stops = [
        start,
        *(End(at) for at in sorted(set(cuts)) if start.position + _ROUNDING < at < end.position - _ROUNDING),
        end,
    ]

    blocks: list[tuple[Block, list[Opening]]] = []
    for first, last in pairwise(stops):
        inside = [
            opening
            for opening in wall.openings
            if opening.end > first.position + _ROUNDING and opening.start < last.position - _ROUNDING
        ]
        block = Block(first, last, *joints.faces(wall), bottom=floor, top=top, gable=wall.gable)
        if in_pieces:
            edges = (height for opening in inside for height in (holes[opening].sill, holes[opening].head))
            # From the floor up, wall and opening alternate.
            heights = [floor, *sorted(edges), top]
            solid = [
                (low, high) for low, high in zip(heights[::2], heights[1::2], strict=True) if high > low + _ROUNDING
            ]
            blocks += [(block._replace(bottom=low, top=high), []) for low, high in solid]
        elif habits.openings == "baked":
            blocks.append((block._replace(holes=tuple(holes[opening] for opening in inside)), []))
        else:
            blocks.append((block, inside))

    for number, (block, openings) in enumerate(blocks):
        key = f"{level}/{wall.name}" + (f"/{number}" if number else "")
        product = _wall(wall, key, level, block, habits)
        voids = [_void(opening, key, product, block, holes[opening]) for opening in openings]
        product = product._replace(children=(*product.children, *voids))
        yield _reverse(product, joints.length(wall), block.left) if habits.reversed else product


def _wall(wall: Wall, key: str, level: str, block: Block, habits: Habits) -> Product:
    layers = (*wall.right[::-1], Layer(wall.material, wall.thickness), *wall.left) if wall.material else ()
    product = Product("IfcWall", key, wall.name, level, joints.frame(wall), (block,), layers, wall.load_bearing)
    if not (habits.parts and layers):
        return product
    offsets = pairwise(accumulate((layer.thickness for layer in layers), initial=block.right))
    parts = [
        Product("IfcBuildingElementPart", f"{key}/layer {number}", layer.material, level, product.frame,
                (block._replace(right=right, left=left),), (layer,))
        for number, (layer, (right, left)) in enumerate(zip(layers, offsets, strict=True))
    ]  # fmt: skip
    return product._replace(shapes=(), materials=(), children=tuple(parts))


def _void(opening: Opening, key: str, wall: Product, block: Block, hole: Hole) -> Product:
    key = f"{key}/{opening.name}/{hole.sill:.0f}"
    box = Block(
        start=End(hole.start),
        end=End(hole.end),
        right=block.right - _VOID_OVERSHOOT,
        left=block.left + _VOID_OVERSHOOT,
        bottom=hole.sill,
        top=hole.head,
    )
    kind = "IfcWindow" if opening.sill else "IfcDoor"
    leaf = box._replace(right=-_HALF_LEAF, left=_HALF_LEAF)
    filling = Product(kind, f"{key}/filling", opening.name, wall.level, wall.frame, shapes=(leaf,))
    return Product("IfcOpeningElement", key, opening.name, wall.level, wall.frame, (box,), children=(filling,))


def _reverse(product: Product, length: float, face: float) -> Product:
    old = product.frame
    return product._replace(
        frame=Frame(*old.point(length, face), -old.ux, -old.uy),
        shapes=tuple(block.turned(length, face) for block in product.shapes),
        materials=product.materials[::-1],
        children=tuple(_reverse(child, length, face) for child in product.children),
    )


def _ties(wall: Wall, storey: Storey, floor: float) -> Iterator[Product]:
    """Draw the wall's lintels, the columns at its jambs and its bond beam."""
    own, half, key = joints.frame(wall), wall.thickness / 2, f"{storey.name}/{wall.name}"

    def beam(name: str, block: Block, material: str) -> Product:
        return Product("IfcBeam", f"{key}/{name}", name, storey.name, own, (block,), (Layer(material, 0.0),))

    for opening in wall.openings:
        if lintel := opening.lintel:
            ends = End(opening.start - lintel.bearing), End(opening.end + lintel.bearing)
            head = floor + opening.head
            block = Block(*ends, right=-half, left=half, bottom=head, top=head + lintel.depth)
            yield beam(f"Lintel {opening.name}", block, lintel.material)
        for at in (opening.start - _JAMB_COLUMN / 2, opening.end + _JAMB_COLUMN / 2) if opening.tied else ():
            column = Column((at, 0.0), (_JAMB_COLUMN, wall.thickness))
            yield _column(column, own, f"{wall.name}/{at:.3f}", storey, floor)
    if (bond := storey.bond_beam) and wall.has_bond_beam and storey.height - bond.depth < _underside(storey):
        walls = [other for other in storey.walls if other.has_bond_beam]
        beams = [replace(other, thickness=bond.width or other.thickness, right=(), left=()) for other in walls]
        over = beams[walls.index(wall)]
        heights = floor + storey.height - bond.depth, floor + _underside(storey)
        yield beam("Bond beam", Block(*joints.ends(over, beams, "butt"), *joints.faces(over), *heights), bond.material)


def _column(column: Column, frame: Frame, key: str, storey: Storey, floor: float) -> Product:
    (x, y), (width, depth) = column.at, column.size
    top = floor + (storey.height - storey.bond_beam.depth if storey.bond_beam else _underside(storey))
    block = Block(End(x - width / 2), End(x + width / 2), y - depth / 2, y + depth / 2, floor, top)
    material = (Layer(column.material, 0.0),)
    return Product("IfcColumn", f"{storey.name}/column/{key}", "Column", storey.name, frame, (block,), material)


def _outline(walls: Sequence[Wall]) -> shapely.Polygon:
    """The outline of the masonry's outer faces or, where the walls enclose nothing, their convex hull."""
    bare = [replace(wall, right=(), left=()) for wall in walls]
    blocks = [
        (joints.frame(wall), Block(*joints.ends(wall, bare, "overlap"), *joints.faces(wall), bottom=0.0, top=0.0))
        for wall in bare
    ]
    plans = [shapely.Polygon([frame.point(*corner) for corner in block.plan]) for frame, block in blocks]
    whole = shapely.union_all(plans, grid_size=_ROUNDING)
    filled = shapely.Polygon(max(shapely.get_parts(whole), key=lambda part: part.area).exterior)
    return (filled if filled.area > 1.5 * whole.area else whole.convex_hull).simplify(1e-4).normalize()


def _slabs(slab: Slab | None, walls: Sequence[Wall], level: str, top: float) -> Iterator[Product]:
    if slab is None:
        return
    plan = shapely.Polygon(slab.outline) if slab.outline else _outline(walls)
    corners = tuple(plan.buffer(slab.overhang, join_style="mitre").normalize().exterior.coords[:-1])
    layers = {"Slab": (Layer(slab.material, slab.thickness), top - slab.thickness)}
    if slab.covering:
        layers["Covering"] = (slab.covering, top)
    for name, (layer, bottom) in layers.items():
        shape = Upright(corners, bottom, bottom + layer.thickness)
        yield Product("IfcSlab", f"{level}/{name}", name, level, WORLD, (shape,), (layer,))


def _roof(roof: PitchedRoof, walls: Sequence[Wall], eaves: float) -> Iterator[Product]:
    west, south, east, north = _outline(walls).bounds
    ridge, half = (south + north) / 2, (north - south) / 2
    low, high = eaves - roof.rise * roof.overhang / half, eaves + roof.rise
    northwards = Frame(x=0.0, y=0.0, ux=0.0, uy=1.0)
    for name, edge in (("Roof south", south - roof.overhang), ("Roof north", north + roof.overhang)):
        section = ((edge, low), (ridge, high), (ridge, high + roof.thickness), (edge, low + roof.thickness))
        shape = Sideways(section, -east - roof.overhang, -west + roof.overhang)
        material = (Layer(roof.material, roof.thickness),)
        yield Product(
            "IfcSlab", key=name, name=name, level="Roof", frame=northwards, shapes=(shape,), materials=material
        )
