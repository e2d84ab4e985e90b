"""Tells the structural leaves of a wall from its plaster, insulation and cavity."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.model.elements import Body, Element
from ifc_checker.model.materials import Catalogue, Material
from ifc_checker.plan.solids import footprint
from ifc_checker.plan.strips import strips_of

_VENEER = 0.125
_STUDS = 0.06
_COAT = 0.06
_TOLERANCE = 0.02
_UNNAMED_FINISH_WEIGHT = 18.0


class Ply(NamedTuple):
    material: Material
    thickness: float


def structural(plies: Sequence[Ply]) -> list[bool]:
    """Which plies could bear. None does in a stud wall, even behind a brick veneer."""
    heavy = [ply.material.recognised and ply.material.kind in ("masonry", "concrete") for ply in plies]
    thickest_heavy = max((ply.thickness for ply, is_heavy in zip(plies, heavy, strict=True) if is_heavy), default=0.0)
    thickest_unnamed = max((ply.thickness for ply in plies if not ply.material.recognised), default=0.0)
    has_studs = any(ply.material.kind == "frame" and ply.thickness >= _STUDS for ply in plies)
    if has_studs and max(thickest_heavy, thickest_unnamed) <= _VENEER:
        return [False] * len(plies)
    return [
        is_heavy
        or (
            not ply.material.recognised
            and ply.material.kind in ("masonry", "concrete", None)
            and ply.thickness > thickest_heavy
            and ply.thickness >= 0.9 * thickest_unnamed
        )
        for ply, is_heavy in zip(plies, heavy, strict=True)
    ]


def weight_per_area(plies: Sequence[Ply]) -> float:
    """In kN/m² of wall face."""
    return sum(
        ply.thickness * (ply.material.unit_weight if ply.material.recognised else _UNNAMED_FINISH_WEIGHT)
        for ply in plies
    )


def main_material(plies: Sequence[Ply]) -> Material:
    """What a wall with no structural leaf is called."""
    return max(
        plies, key=lambda ply: (ply.material.kind == "frame", ply.material.type == "board", ply.thickness)
    ).material


def joined(plies: Sequence[Ply]) -> list[Ply]:
    """Neighbouring plies of one recognised material are one, but a mud plaster is no part of an adobe wall."""
    merged: list[Ply] = []
    for ply in plies:
        if merged and _is_same(merged[-1], ply):
            merged[-1] = Ply(merged[-1].material, merged[-1].thickness + ply.thickness)
        else:
            merged.append(ply)
    return merged


def _is_same(one: Ply, other: Ply) -> bool:
    is_coat = min(one.thickness, other.thickness) < _COAT and one.material.name != other.material.name
    return one.material.recognised and one.material[1:] == other.material[1:] and not is_coat


def fitted(plies: list[Ply], thickness: float) -> list[Ply]:
    """The layers; where they do not add up to the body, the structural ones that fit in it."""
    if not plies or abs(sum(ply.thickness for ply in plies) - thickness) <= _TOLERANCE:
        return plies
    cores = [number for number, bears in enumerate(structural(plies)) if bears]
    if not cores:
        return [Ply(main_material(plies), min(thickness, max(ply.thickness for ply in plies)))]
    # At a joint, an exporter may trim the finishes off the body.
    inner = plies[cores[0] : cores[-1] + 1]
    if sum(ply.thickness for ply in inner) <= thickness + 0.002:
        return inner
    main = max((plies[core] for core in cores), key=lambda ply: ply.thickness)
    return [Ply(main.material, min(thickness, main.thickness))]


def relabelled(wall: Element) -> Sequence[Body]:
    """The wall's bodies, each named by its measured width. Some exporters shuffle the names of the layers."""
    widths = wall.layers or wall.known_widths
    if len(wall.bodies) < 2 or not widths:
        return wall.bodies
    sizes = [max((strip.thickness for strip in strips_of(footprint(body.solids))), default=0.0) for body in wall.bodies]
    fits = [list(dict.fromkeys(name for name, width in widths if abs(width - size) < 0.002)) for size in sizes]
    if all(body.material in names or not names for body, names in zip(wall.bodies, fits, strict=True)):
        return wall.bodies
    taken = {names[0] for names in fits if len(names) == 1}
    return [
        body._replace(
            material=min(names, key=lambda name: (name in taken, name != body.material), default=body.material)
        )
        for body, names in zip(wall.bodies, fits, strict=True)
    ]


def single_material(names: Sequence[str], label: str, catalogue: Catalogue) -> tuple[Material, bool]:
    """The material of a body without layers, and whether the body is of that material throughout."""
    materials = [catalogue.of_wall(name) for name in names]
    if not materials:
        # With no material at all, the wall's own name is the only clue. "Plastered wall" is none.
        by_label = catalogue.of_wall(label)
        is_clue = by_label.recognised and by_label.type not in ("plaster", "cladding", "air", "insulation", "earth")
        return (by_label if is_clue else catalogue.of_wall("")), True
    studs = [material for material in materials if material.type == "framing"]
    heavy = [material for material in materials if material.kind in ("masonry", "concrete", None)]
    main = (studs or sorted(heavy, key=lambda material: not material.recognised) or materials)[0]
    return main, len({material.type for material in materials}) == 1
