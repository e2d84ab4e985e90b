"""Gives each material name its type and weight, from the project file and the glossary."""

from fnmatch import fnmatchcase
from typing import NamedTuple

from ifc_checker.base.text import fold
from ifc_checker.model.glossary import MASONRY_TYPES, TYPES, Kind, recognise
from ifc_checker.model.project import MaterialData, Materials


class Material(NamedTuple):
    name: str
    type: str | None
    """It is None where the name does not say which type it is, and the project file gives no default that fits."""
    kind: Kind | None
    unit_weight: float
    recognised: bool
    """Whether the name itself says what kind of material it is."""


def matches(pattern: str, name: str) -> bool:
    """Whether a name fits a pattern of the project file: whole, with * and ?, whatever the case and accents."""
    return fnmatchcase(fold(name).strip(), fold(pattern).strip().replace("[", "[[]"))


class Catalogue:
    def __init__(self, settings: Materials) -> None:
        self.settings = settings
        self._known: dict[tuple[str, str | None], Material] = {}

    def data(self, type_name: str | None) -> MaterialData:
        return self.settings.types.get(type_name or "") or MaterialData()

    def unit_weight(self, type_name: str) -> float:
        given = self.data(type_name).unit_weight
        return TYPES[type_name].unit_weight if given is None else given

    def of_wall(self, name: str) -> Material:
        """The material of a wall or of one of its layers. The project's default fills in what the name leaves open."""
        return self._material(name, self.settings.default)

    def of_member(self, name: str) -> Material:
        """The material of a slab, beam or column, to which the project's default does not apply."""
        return self._material(name, None)

    def _material(self, name: str, default: str | None) -> Material:
        if (name, default) not in self._known:
            self._known[name, default] = self._classify(name, default)
        return self._known[name, default]

    def _classify(self, name: str, default: str | None) -> Material:
        """Looks in the project's patterns, then the glossary. A vague or unknown name gets the default, if it fits."""
        mapped = next((type_name for pattern, type_name in self.settings.names.items() if matches(pattern, name)), None)
        named_type = mapped or recognise(name)
        if named_type == "masonry" and default not in MASONRY_TYPES:
            return Material(
                name=name, type=None, kind="masonry", unit_weight=self.unit_weight("masonry"), recognised=True
            )
        if named_type == "brick" and default not in ("perforated-brick", "solid-brick", "infill-brick"):
            # Of the bricks that the codes allow, solid ones have the lower strengths and the higher weight.
            type_name: str | None = "solid-brick"
        else:
            type_name = default if named_type in (None, "brick", "masonry") else named_type
        if type_name is None:
            return Material(name=name, type=None, kind=None, unit_weight=self.unit_weight("concrete"), recognised=False)
        return Material(
            name=name,
            type=type_name,
            kind=TYPES[type_name].kind,
            unit_weight=self.unit_weight(type_name),
            recognised=named_type is not None,
        )
