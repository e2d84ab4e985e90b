"""Materials as facts."""

from collections import Counter
from collections.abc import Iterable

from ifc_checker.analysis.strengths import unknown_material
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts.subject import truth, word
from ifc_checker.model.glossary import MASONRY_TYPES
from ifc_checker.model.materials import Material
from ifc_checker.plan.result import Line

WALL_MATERIALS = (*MASONRY_TYPES, "concrete", "other")
MEMBER_MATERIALS = ("concrete", "timber", "other")
_UNKNOWN_MEMBER = Text(
    "The material '{name}' of a slab, beam or lintel is not recognised. Give its type under materials.names, or "
    "the material of all such members under declared.",
    "Döşeme, hatıl veya lentonun '{name}' malzemesi tanınmadı. Türünü materials.names altında, ya da bu "
    "elemanların tümünün malzemesini declared altında verin.",
)


def wall_material(material: Material) -> Reading:
    if material.type is None:
        return Unknown(unknown_material(material), WALL_MATERIALS[:-1], "material")
    name = material.type if material.type in WALL_MATERIALS else "other"
    return name if material.recognised else Sourced(name, "project")


def unknown_member(material: Material) -> Text:
    return _UNKNOWN_MEMBER(name=material.name.strip())


def member_material(material: Material) -> Reading:
    if material.type is None:
        return Unknown(unknown_member(material), MEMBER_MATERIALS, "member")
    return material.type if material.type in MEMBER_MATERIALS else "other"


def governing_material(lines: Iterable[Line]) -> Material | None:
    """Adobe if any wall is, or else one that might be; otherwise the masonry with the most wall."""
    areas: Counter[Material] = Counter()
    for part in (part for line in lines for part in line.placed):
        areas[part.material] += round(100 * part.piece.elevation.area)
    return max(
        areas, key=lambda one: (one.type == "adobe", one.type is None, one.kind != "concrete", areas[one]), default=None
    )


class MadeOf:
    """The facts of anything that is built of masonry."""

    @property
    def _material(self) -> Material | None:
        raise NotImplementedError

    @word(WALL_MATERIALS, "Its masonry. Of several walls: adobe if any is, else the most common.")
    def material(self) -> Reading:
        return wall_material(self._material) if self._material else "other"

    @truth("It is known to be adobe. False for a material that is not recognised.")
    def adobe(self) -> Reading:
        return self._material is not None and self._material.type == "adobe"

    @truth("It is known to be concrete.")
    def concrete(self) -> Reading:
        return self._material is not None and self._material.kind == "concrete"
