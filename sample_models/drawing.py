"""Draws a house as products with plain shapes, in any mix of the habits that architects and exporters have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

import shapely

from sample_models import joints
from sample_models.house import CONCRETE, Column, House, Layer, Opening, PitchedRoof, Point, Slab, Storey, Wall
from sample_models.joints import End, Frame, Joint
from sample_models.shapes import Block, Shape, Sideways, Upright

WORLD = Frame(0.0, 0.0, 1.0, 0.0)
_JAMB_COLUMN = 0.3


@dataclass(frozen=True)
class Habits:
    """How a house is drawn. None of this changes the house."""

    schema: Literal["IFC2X3", "IFC4", "IFC4X3_ADD2"] = "IFC4"
    unit: Literal["m", "mm", "ft"] = "m"
    joint: Joint = "butt"
    openings: Literal["elements", "baked", "pieces"] = "elements"
    """As opening elements, as holes in a mesh, or as the gaps between piers, sills and spandrels."""
    split: bool = False
    """One element for each span."""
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
    """What its GlobalId is made from."""
    name: str
    level: str
    frame: Frame
    shapes: tuple[Shape, ...]
    materials: tuple[Layer, ...] = ()
    """A wall's are listed from right to left."""
    load_bearing: bool | None = None
    children: tuple["Product", ...] = ()
    """Its openings and parts; an opening's door or window."""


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
        under = [Wall(f"Under {wall.name}", wall.start, wall.end, (), 0.5, CONCRETE) for wall in first.walls]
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
        return -at[0], at[1]

    def walls(given: Sequence[Wall]) -> tuple[Wall, ...]:
        return tuple(replace(w, start=point(w.start), end=point(w.end), right=w.left, left=w.right) for w in given)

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
    number = house.storeys.index(storey)
    bare = replace(wall, openings=())
    stack = [next((w for w in one.walls if replace(w, openings=()) == bare), None) for one in house.storeys]
    if not (habits.tall and all(stack)):
        top = floors[number] + _wall_height(wall, storey)
        yield from _walls(wall, storey.walls, storey.name, floors[number], top, habits)
    elif number == 0:
        openings = tuple(
            replace(one, sill=one.sill + floor - floors[0], head=one.head + floor - floors[0])
            for upper, floor in zip(stack, floors, strict=False)
            for one in upper.openings
        )
        tall = replace(wall, openings=openings)
        walls = [tall if other is wall else other for other in storey.walls]
        yield from _walls(
            tall, walls, storey.name, floors[0], floors[-2] + _wall_height(wall, house.storeys[-1]), habits
        )


def _walls(
    wall: Wall, walls: Sequence[Wall], level: str, floor: float, top: float, habits: Habits
) -> Iterator[Product]:
    holes = {one: (one.start, floor + one.sill, one.end, floor + one.head) for one in wall.openings}
    start, end = joints.ends(wall, walls, habits.joint)
    cuts = joints.crossings(wall, walls) if habits.split and not wall.gable else []
    cuts = [at for at in cuts if not any(one.start - 0.01 < at < one.end + 0.01 for one in wall.openings)]
    in_pieces = habits.openings == "pieces" and not wall.gable
    if in_pieces:
        cuts += [jamb for one in wall.openings for jamb in (one.start, one.end)]
    stops = [start, *(End(at) for at in sorted(set(cuts)) if start.position + 1e-6 < at < end.position - 1e-6), end]

    blocks: list[tuple[Block, list[Opening]]] = []
    for first, last in pairwise(stops):
        inside = [one for one in wall.openings if first.position - 1e-6 < one.end and one.start < last.position - 1e-6]
        inside = [one for one in inside if one.end > first.position + 1e-6]
        block = Block(first, last, *joints.faces(wall), floor, top, wall.gable)
        if in_pieces:
            heights = [floor, *sorted(height for one in inside for height in holes[one][1::2]), top]
            solid = [(low, high) for low, high in zip(heights[::2], heights[1::2], strict=True) if high > low + 1e-6]
            blocks += [(block._replace(bottom=low, top=high), []) for low, high in solid]
        elif habits.openings == "baked":
            blocks.append((block._replace(holes=tuple(holes[one] for one in inside)), []))
        else:
            blocks.append((block, inside))

    for number, (block, openings) in enumerate(blocks):
        key = f"{level}/{wall.name}" + (f"/{number}" if number else "")
        product = _wall(wall, key, level, block, habits)
        voids = [_void(one, key, product, block, holes[one]) for one in openings]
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


def _void(opening: Opening, key: str, wall: Product, block: Block, hole: tuple[float, ...]) -> Product:
    start, sill, end, head = hole
    key = f"{key}/{opening.name}/{sill:.0f}"
    box = Block(End(start), End(end), block.right - 0.05, block.left + 0.05, sill, head)
    kind = "IfcWindow" if opening.sill else "IfcDoor"
    filling = Product(
        kind, f"{key}/filling", opening.name, wall.level, wall.frame, (box._replace(right=-0.03, left=0.03),)
    )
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
    """The wall's lintels, the columns at its jambs and its bond beam."""
    own, half, key = joints.frame(wall), wall.thickness / 2, f"{storey.name}/{wall.name}"

    def beam(name: str, block: Block, material: str) -> Product:
        return Product("IfcBeam", f"{key}/{name}", name, storey.name, own, (block,), (Layer(material, 0.0),))

    for one in wall.openings:
        if lintel := one.lintel:
            ends = End(one.start - lintel.bearing), End(one.end + lintel.bearing)
            block = Block(*ends, -half, half, floor + one.head, floor + one.head + lintel.depth)
            yield beam(f"Lintel {one.name}", block, lintel.material)
        for at in (one.start - _JAMB_COLUMN / 2, one.end + _JAMB_COLUMN / 2) if one.tied else ():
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
    """Of the masonry's outer faces; round all of it, where the walls enclose nothing."""
    bare = [replace(wall, right=(), left=()) for wall in walls]
    blocks = [(joints.frame(w), Block(*joints.ends(w, bare, "overlap"), *joints.faces(w), 0.0, 0.0)) for w in bare]
    plans = [shapely.Polygon([frame.point(*corner) for corner in block.plan]) for frame, block in blocks]
    whole = shapely.union_all(plans, grid_size=1e-6)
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
    for name, edge in (("Roof south", south - roof.overhang), ("Roof north", north + roof.overhang)):
        section = ((edge, low), (ridge, high), (ridge, high + roof.thickness), (edge, low + roof.thickness))
        shape = Sideways(section, -east - roof.overhang, -west + roof.overhang)
        material = (Layer(roof.material, roof.thickness),)
        yield Product("IfcSlab", name, name, "Roof", Frame(0.0, 0.0, 0.0, 1.0), (shape,), material)
