"""The guesses in the reading of a model: layers, coats, bricks, flags, slabs and the ground."""

import re
from collections.abc import Callable, Iterable, Iterator

from ifc_checker.analysis.floors import level_of
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Metres, Share
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.model.elements import Element, Layer
from ifc_checker.model.glossary import coats_in
from ifc_checker.model.materials import Catalogue, is_listed, is_marked_bearing
from ifc_checker.model.project import Project
from ifc_checker.plan.result import Piece, Plan
from ifc_checker.readings.doubt import Doubt, Inputs

_THINNEST_UNIT: Metres = 0.085
"""No brick or block is thinner, so a thinner layer of no known name is a finish under any reading."""

_LEAST_OF_THE_THICKEST: Share = 0.4
"""A layer with less of the thickest one's thickness is not taken for the masonry: no finish is so much thicker."""

_PLASTER: Metres = 0.05
"""Plaster on both faces of a wall is up to this thick together."""

_INSULATION: Metres = 0.1
"""Insulation, a cavity or a cladding takes up to this much of a wall that has no layers to tell."""

_MOST_QUOTED: Count = 3
"""A question quotes so many names."""

_METRES_IN: dict[str, Metres] = {"cm": 0.01, "mm": 0.001}
"""The units in which a name may state a thickness."""

_WHICH_LAYER = Text(
    "It is not known which layer of a wall is the masonry: {names}. Give each its type under materials.names.",
    "Duvarın hangi katmanının yığma olduğu bilinmiyor: {names}. Her birinin türünü materials.names altında verin.",
)
_WITH_COATS = Text(
    "A wall of {names} may include its plaster or insulation in its thickness. Model it with layers or, if it is "
    "masonry throughout, give its type under materials.names.",
    "{names} duvarının kalınlığına sıva veya yalıtım dahil olabilir. Katmanlarıyla modelleyin; tamamı yığma ise türünü "
    "materials.names altında verin.",
)
_WHICH_BRICK = Text(
    "{names} does not say which brick, and one made for infill must not bear. Give its type under materials.names; "
    "for a plain name, materials.default does too.",
    "{names} tuğlanın türünü belirtmiyor; dolgu tuğlası taşıyıcı olamaz. Türünü materials.names altında verin; yalın "
    "bir ad için materials.default da yeterlidir.",
)
_WHICH_FLAG = Text(
    "LoadBearing is neither true nor false for {names}, or the files disagree on it. Correct it, or list the wall in "
    "walls.include or walls.exclude.",
    "{names} için LoadBearing ne doğru ne yanlış ya da dosyalar uyuşmuyor. Düzeltin veya duvarı walls.include ya da "
    "walls.exclude listesine yazın.",
)
_WHICH_SLAB = Text(
    "The slab {names} has no recognised material, and may be concrete or timber. Give its type under materials.names, "
    "or the material of declared.floors and declared.roof.",
    "{names} döşemesinin malzemesi tanınmadı; betonarme de ahşap da olabilir. Türünü materials.names altında, ya da "
    "declared.floors ve declared.roof malzemesini verin.",
)
_WHICH_GROUND = Text(
    "It is not clear that {names} lies below the ground. Set site.ground_level to the ground's height in the model.",
    "{names} katının zemin altında olduğu belli değil. site.ground_level değerine zeminin modeldeki kotunu girin.",
)

_FIRST_READINGS = {
    _WHICH_LAYER: Text("the thickest likely layer is the masonry", "en kalın olası katman yığmadır"),
    _WITH_COATS: Text("the walls are masonry throughout", "duvarların tüm kalınlığı yığmadır"),
    _WHICH_BRICK: Text("the brick is one that is made to bear", "tuğla taşıyıcı türdendir"),
    _WHICH_FLAG: Text("the walls with an unclear flag bear", "özelliği belirsiz duvarlar taşıyıcıdır"),
    _WHICH_SLAB: Text("the slabs of no known material are concrete", "malzemesi bilinmeyen döşemeler betonarmedir"),
    _WHICH_GROUND: Text("the lowest storey is a basement", "en alt kat bodrumdur"),
}

Edit = Callable[[Element], Element]


def doubts_about(plan: Plan, project: Project) -> Iterator[Doubt]:
    storeys = [storey for building in plan.buildings for storey in building.storeys]
    bearing = [part.piece for storey in storeys for line in storey.lines for part in line.placed]
    catalogue, listed = plan.catalogue, [*project.walls.include, *project.walls.exclude]

    other_cores = {piece.wall.layers: core for piece in bearing if (core := _other_core(piece, catalogue))}
    if other_cores:
        names = (layer.material for layers in other_cores for layer in layers if layer.thickness >= _THINNEST_UNIT / 2)
        yield _of_walls(_WHICH_LAYER, names, lambda wall: _with_core(wall, other_cores.get(wall.layers)))

    if joined := {piece.wall.layers: piece.material.name for piece in bearing if _joins_unlike_layers(piece)}:
        yield _of_walls(_WHICH_LAYER, joined.values(), lambda wall: _with_one_layer(wall, joined.get(wall.layers)))
    coated = {piece.wall.global_id: piece for piece in bearing if _may_include_coats(piece, catalogue)}
    if coated:
        names = (piece.material.name for piece in coated.values())
        yield _of_walls(_WITH_COATS, names, lambda wall: _with_coats(wall, coated.get(wall.global_id)))

    if bricks := {
        piece.material.name: "infill-brick" for piece in bearing if catalogue.is_vague_brick(piece.material.name)
    }:
        yield _doubt(_WHICH_BRICK, bricks, lambda inputs: _with_types(inputs, bricks))

    walls = (piece.wall for storey in storeys for piece in storey.roles if piece.could_bear)
    if unclear := {
        wall.global_id: wall.name for wall in walls if wall.has_unclear_flag and not is_listed(wall, listed)
    }:
        yield _of_walls(
            _WHICH_FLAG,
            unclear.values(),
            lambda wall: wall._replace(load_bearing=False) if wall.global_id in unclear else wall,
        )

    yield from _of_slabs(plan, project)
    yield from _of_the_ground(plan)


def _quoted(names: Iterable[str]) -> str:
    distinct = sorted(set(names))
    return ", ".join(f"'{name}'" for name in distinct[:_MOST_QUOTED]) + (
        ", ..." if len(distinct) > _MOST_QUOTED else ""
    )


def _doubt(cause: Text, names: Iterable[str], other_reading: Callable[[Inputs], Inputs]) -> Doubt:
    return Doubt(cause(names=_quoted(names)), other_reading, first_reading=_FIRST_READINGS[cause])


def _of_walls(cause: Text, names: Iterable[str], edit: Edit) -> Doubt:
    def other_reading(inputs: Inputs) -> Inputs:
        return inputs._replace(model=inputs.model._replace(walls=tuple(map(edit, inputs.model.walls))))

    return _doubt(cause, names, other_reading)


def _other_core(piece: Piece, catalogue: Catalogue) -> Layer | None:
    """The layer that may be the masonry instead of an unnamed one: a named one, or else the thinnest likely one."""
    layers = piece.wall.layers
    if piece.material.recognised or any(is_marked_bearing(layer.category) for layer in layers):
        return None
    others = {
        layer: catalogue.of_wall(layer.material, layer.category)
        for layer in layers
        if layer.material != piece.material.name
    }
    named = [
        layer for layer, material in others.items() if material.recognised and material.kind in ("masonry", "concrete")
    ]
    least = max(_THINNEST_UNIT, _LEAST_OF_THE_THICKEST * piece.thickness)
    unnamed = [layer for layer, material in others.items() if not material.recognised and layer.thickness >= least]
    return (
        max(named, key=lambda one: one.thickness)
        if named
        else min(unnamed, key=lambda one: one.thickness, default=None)
    )


def _with_core(wall: Element, core: Layer | None) -> Element:
    if core is None:
        return wall
    return wall._replace(
        layers=tuple(one._replace(category="LoadBearing") if one == core else one for one in wall.layers)
    )


def _joins_unlike_layers(piece: Piece) -> bool:
    """Whether a core is two unequal layers of one unknown name, which may stand for masonry and its insulation."""
    sizes = [layer.thickness for layer in piece.wall.layers if layer.material == piece.material.name]
    is_joined = len(sizes) > 1 and piece.thickness > max(sizes) + FLUSH
    return is_joined and not piece.material.recognised and max(sizes) - min(sizes) > FLUSH


def _with_one_layer(wall: Element, name: str | None) -> Element:
    """The wall with only the thickest of its layers of a name as masonry."""
    if name is None:
        return wall
    core = max((layer for layer in wall.layers if layer.material == name), key=lambda layer: layer.thickness)
    layers = (Layer("plaster", one.thickness) if one.material == name and one != core else one for one in wall.layers)
    return wall._replace(layers=tuple(layers))


def _may_include_coats(piece: Piece, catalogue: Catalogue) -> bool:
    """Whether the name of a wall's only material mentions a coat that no layer stands for."""
    name, wall = piece.material.name, piece.wall
    is_one_body = len(wall.layers) < 2 and len(wall.bodies) == 1
    return is_one_body and piece.material.kind == "masonry" and bool(coats_in(name)) and not catalogue.mapped(name)


def _with_coats(wall: Element, piece: Piece | None) -> Element:
    """The wall as layers: its coats on both faces, round the thickness that its name states or what they leave."""
    if piece is None:
        return wall
    name, whole = piece.material.name, piece.thickness
    figures = re.findall(r"(\d+(?:[.,]\d+)?)\s*([cm]m)", name.lower())
    stated = (float(number.replace(",", ".")) * _METRES_IN[unit] for number, unit in figures)
    coats = sum(_PLASTER if coat == "plaster" else _INSULATION for coat in coats_in(name))
    core = max((one for one in stated if whole / 2 < one < whole), default=max(whole - coats, whole / 2))
    coat = Layer("plaster", (whole - core) / 2, category="Finish")
    return wall._replace(layers=(coat, Layer(name, core, category="LoadBearing"), coat))


def _with_types(inputs: Inputs, types: dict[str, str]) -> Inputs:
    materials = inputs.project.materials
    materials = materials.model_copy(update={"names": materials.names | types})
    return inputs._replace(project=inputs.project.model_copy(update={"materials": materials}))


def _of_slabs(plan: Plan, project: Project) -> Iterator[Doubt]:
    """A level slab of no known material is read as concrete, which holds the walls together. Timber would not."""
    unnamed: dict[str, str] = {}
    for building in plan.buildings:
        for slab in building.structure.slabs:
            if slab.material.kind is None and slab.is_structural_floor:
                level = level_of(slab, building.storeys)
                declared = project.declared.roof if level == len(building.storeys) - 1 else project.declared.floors
                if level is not None and not declared:
                    unnamed[slab.element.global_id] = slab.material.name

    def of_timber(slab: Element) -> Element:
        bodies = tuple(body._replace(material="timber") for body in slab.bodies)
        return slab._replace(materials=("timber",), layers=(), bodies=bodies) if slab.global_id in unnamed else slab

    def other_reading(inputs: Inputs) -> Inputs:
        return inputs._replace(model=inputs.model._replace(slabs=tuple(map(of_timber, inputs.model.slabs))))

    if unnamed:
        yield _doubt(_WHICH_SLAB, unnamed.values(), other_reading)


def _of_the_ground(plan: Plan) -> Iterator[Doubt]:
    lowest = [building.storeys[0] for building in plan.buildings if building.is_ground_in_doubt]

    def other_reading(inputs: Inputs) -> Inputs:
        site = inputs.project.site.model_copy(update={"ground_level": min(storey.elevation for storey in lowest)})
        return inputs._replace(project=inputs.project.model_copy(update={"site": site}))

    if lowest:
        yield _doubt(_WHICH_GROUND, (storey.name for storey in lowest), other_reading)
