"""What walls and members are made of, as facts that several kinds of subject share."""

from collections import Counter
from collections.abc import Iterable

from ifc_checker.analysis.strengths import no_strength, unknown_material
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts.loading import unknown_thickness
from ifc_checker.facts.subject import number, truth, word
from ifc_checker.model.glossary import MASONRY_TYPES
from ifc_checker.model.materials import Material
from ifc_checker.model.project import Project
from ifc_checker.plan.result import Line, Placed

_STEPS_PER_SQUARE_METRE: Count = 100
"""Areas of wall are added in whole hundredths of a m², so that noise does not decide between two materials."""

_NAMED_WALL_MATERIALS = (*MASONRY_TYPES, "concrete")
WALL_MATERIALS = (*_NAMED_WALL_MATERIALS, "other")
MEMBER_MATERIALS = ("concrete", "timber", "other")
_UNKNOWN_MEMBER = Text(
    "The material '{name}' of a slab, beam or lintel is not recognised. Give its type under materials.names, or "
    "the material of all such members under declared.",
    "Döşeme, hatıl veya lentonun '{name}' malzemesi tanınmadı. Türünü materials.names altında, ya da bu "
    "elemanların tümünün malzemesini declared altında verin.",
)


def wall_material(material: Material) -> Reading:
    if material.type is None:
        return Unknown(unknown_material(material), options=_NAMED_WALL_MATERIALS, choice="material")
    name = material.type if material.type in WALL_MATERIALS else "other"
    return name if material.recognised else Sourced(name, "project")


def unknown_member(material: Material) -> Text:
    """The cause to give where the material of a slab, beam or lintel is not recognised."""
    return _UNKNOWN_MEMBER(name=material.name.strip())


def member_material(material: Material) -> Reading:
    if material.type is None:
        return Unknown(unknown_member(material), options=MEMBER_MATERIALS, choice="member")
    return material.type if material.type in MEMBER_MATERIALS else "other"


def declared_material(type_name: str) -> Sourced:
    """The material that the project file declares for a kind of member, as one of MEMBER_MATERIALS."""
    return Sourced(type_name if type_name in MEMBER_MATERIALS else "other", "declared")


def governing_material(lines: Iterable[Line]) -> Material | None:
    """Choose adobe if any wall is of it, or else a material that might be, or else the masonry with the most wall."""
    areas: Counter[Material] = Counter()
    for part in (part for line in lines for part in line.placed):
        areas[part.material] += round(_STEPS_PER_SQUARE_METRE * part.piece.elevation.area)

    def precedence(material: Material) -> tuple[bool, bool, bool, int]:
        return material.type == "adobe", material.type is None, material.kind != "concrete", areas[material]

    return max(areas, key=precedence, default=None)


class MaterialFacts:
    """The facts of anything that is built of masonry."""

    @property
    def _material(self) -> Material | None:
        raise NotImplementedError

    @word(
        WALL_MATERIALS,
        "The material of the wall's core, in its main piece. For a storey or a building it is adobe if any bearing "
        "wall is, and otherwise the masonry with the most wall face. Where a name is not recognised, each material "
        "is tried.",
    )
    def material(self) -> Reading:
        return wall_material(self._material) if self._material else "other"

    @truth("True if `material` is known to be adobe. It is false where the material is not recognised.")
    def adobe(self) -> Reading:
        return self._material is not None and self._material.type == "adobe"

    @truth("True if `material` is known to be concrete. For a storey or a building, all its bearing walls must be.")
    def concrete(self) -> Reading:
        return self._material is not None and self._material.kind == "concrete"


class BearingWallFacts(MaterialFacts):
    """The facts of any stretch of bearing wall, which are those of its main piece."""

    @property
    def _main_piece(self) -> Placed:
        raise NotImplementedError

    @property
    def _material(self) -> Material:
        return self._main_piece.material

    @property
    def _thickness(self) -> float:
        return self._main_piece.thickness

    @number(
        "m",
        "The thickness of the wall's structural core in its main piece, without plaster, insulation or facing "
        "leaves. For a wall or a pier it is that of the thinnest section. It is not known where a body holds several "
        "materials and the file does not say how thick each is.",
    )
    def thickness(self) -> Reading:
        run = self._main_piece.piece.run
        return self._thickness if run.thickness_known else Unknown(unknown_thickness(run))


class MortarFacts(BearingWallFacts):
    """The facts of a stretch of bearing wall that the project file gives for its type of material."""

    project: Project

    def _given(self, key: str) -> Reading:
        """The value of a key in the project file's table for the wall's type of material."""
        if (name := self._material.type) is None:
            return Unknown(unknown_material(self._material))
        value = getattr(self.project.materials.data(name), key)
        return Unknown(no_strength(name), once=True) if value is None else Sourced(value, "project")

    @truth("True if the project file gives fm, the strength of the mortar, for the wall's type of material.")
    def mortar_strength_given(self) -> Reading:
        return isinstance(self._given("fm"), Sourced)

    @number(
        "MPa",
        "The compressive strength f_m of the wall's mortar. It is not known unless the material is recognised, and "
        "the project file gives fm for its type.",
    )
    def mortar_strength(self) -> Reading:
        return self._given("fm")
