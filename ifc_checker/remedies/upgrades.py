"""The stronger bars, units and mortars that a remedy may ask for, each in steps that can be bought and built."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.model.project import Project

_SHEAR = frozenset({"shear_force", "shear_stress", "failing_share", "substandard_share"})
_COMPRESSION = frozenset({"axial_force", "axial_stress", "compression_depth", "substandard_share"})


class Upgrade(NamedTuple):
    key: str
    """Its key in the project file, under `reinforcement` or under a type of material."""
    helps: frozenset[str]
    """It is tried for a rule that reads one of these facts."""
    steps: Mapping[float, str]
    """Its values from the weakest up, each as a drawing gives it."""
    words: Text

    def after(self, value: float | None) -> float | None:
        """The next stronger step, if there is one."""
        return next((step for step in self.steps if value is None or step > value), None)

    def nearest(self, value: float) -> float:
        return min(self.steps, key=lambda step: abs(step - value))

    def phrase(self, value: float) -> Text:
        return self.words(size=self.steps[value])


_END_BARS = Upgrade(
    "end_bars",
    frozenset({"end_bars", "bending_moment"}),
    {452: "4φ12", 616: "4φ14", 804: "4φ16", 1206: "6φ16"},
    Text("{size} at each end of a pier", "her duvar parçası ucunda {size}"),
)
_HORIZONTAL_BARS = Upgrade(
    "horizontal_bars",
    _SHEAR | {"horizontal_bars"},
    {168: "2φ8/600", 251: "2φ8/400", 503: "2φ8/200", 785: "2φ10/200", 1131: "2φ12/200"},
    Text("horizontal bars {size} mm", "{size} mm yatay donatı"),
)
_VERTICAL_BARS = Upgrade(
    "vertical_bars",
    frozenset({"vertical_bars"}),
    {188: "φ12/600", 283: "φ12/400", 385: "φ14/400", 565: "φ12/200", 770: "φ14/200"},
    Text("vertical bars {size} mm", "{size} mm düşey donatı"),
)
_TIE_COLUMN_BARS = Upgrade(
    "tie_column_bars",
    frozenset({"tie_column_bars", "bending_moment"}),
    {679: "6φ12", 924: "6φ14", 1206: "6φ16"},
    Text("{size} in each tie-column", "her düşey hatılda {size}"),
)
_GROOVE_BARS = Upgrade(
    "groove_bars",
    _SHEAR | {"groove_bars", "bending_moment"},
    {113: "φ12", 154: "φ14", 201: "φ16"},
    Text("{size} in each groove", "her yivde {size}"),
)
BARS_OF = {
    "unreinforced": (),
    "confined": (_TIE_COLUMN_BARS,),
    "reinforced": (_END_BARS, _HORIZONTAL_BARS, _VERTICAL_BARS),
    "aac-panel": (_GROOVE_BARS,),
}
OF_MASONRY = (
    Upgrade(
        "fm", _SHEAR | _COMPRESSION | {"mortar_strength"}, {10: "M10", 15: "M15"}, Text("{size} mortar", "{size} harç")
    ),
    Upgrade(
        "fb",
        _SHEAR | _COMPRESSION | {"unit_strength"},
        {5: "5", 10: "10", 15: "15"},
        Text("units of {size} MPa", "{size} MPa dayanımlı kargir birim"),
    ),
)
_SOLD_NO_STRONGER = ("aac", "adobe")


def with_next_step(project: Project, facts: frozenset[str], types: set[str]) -> Project | None:
    """The project with one thing made stronger for a rule that reads these facts: bars, then mortar, then units."""
    for upgrade in (one for one in BARS_OF[project.building.system] if one.helps & facts):
        if step := upgrade.after(getattr(project.reinforcement, upgrade.key)):
            return project.with_value(f"reinforcement.{upgrade.key}", step)
    for upgrade in (one for one in OF_MASONRY if one.helps & facts):
        for name in sorted(types):
            data = project.materials.data(name)
            can_rise = upgrade.key == "fm" or name not in _SOLD_NO_STRONGER
            if can_rise and (value := getattr(data, upgrade.key)) and (step := upgrade.after(value)):
                return project.with_value(f"materials.types.{name}.{upgrade.key}", step)
    return None


def changes(before: Project, after: Project) -> Iterator[tuple[str, float, Text]]:
    """The upgrades between two projects: each key with its value, and in words."""
    for upgrade in BARS_OF[after.building.system]:
        if (value := getattr(after.reinforcement, upgrade.key)) != getattr(before.reinforcement, upgrade.key):
            yield f"reinforcement.{upgrade.key}", value, upgrade.phrase(value)
    for name, data in after.materials.types.items():
        for upgrade in OF_MASONRY:
            if (value := getattr(data, upgrade.key)) != getattr(before.materials.types[name], upgrade.key):
                yield f"materials.types.{name}.{upgrade.key}", value, upgrade.phrase(value)
