"""Which rules each kind of change can bear on."""

from typing import Literal

from ifc_checker.engine.pack import Rule
from ifc_checker.model.project import BarAreas

EntryKind = Literal[
    "system",
    "bars",
    "strength",
    "new-wall",
    "thickening",
    "opening",
    "lintel",
    "bond-beam",
    "raking-beam",
    "tie-column",
]


_OF_WALL_AMOUNT = frozenset({"wall_ratio", "wall_area_ratio", "long_walls", "long_wall_spacing", "wall_area_change"})
LINTEL_FACTS = ("has_lintel", "lintel_material", "lintel_bearing", "lintel_depth", "lintel_width")
_FACTS: dict[EntryKind, frozenset[str]] = {
    "opening": _OF_WALL_AMOUNT | {"opening_ratio", "doors"},
    "lintel": frozenset(LINTEL_FACTS),
    "bond-beam": frozenset({"has_lintel", "tie_beam_spacing", "bond_beam_gap", "bond_beam_known"}),
    "raking-beam": frozenset({"tied"}),
    "tie-column": frozenset({"tied", "jambs_tied", "tie_column_spacing", "ends_tied"}),
    "thickening": _OF_WALL_AMOUNT | {"thickness"},
    "new-wall": _OF_WALL_AMOUNT | {"length_off_wall_below"},
    "system": frozenset({"system"}),
    "bars": frozenset(BarAreas.model_fields),
    "strength": frozenset({"unit_strength", "mortar_strength", "bar_strength"}),
}
_MEASURES: dict[EntryKind, tuple[tuple[str, str], ...]] = {
    "opening": (
        ("corner_pier", "length"),
        ("junction_pier", "length"),
        ("pier_between_openings", "length"),
        ("opening", "width"),
    ),
    "tie-column": (("tie_column", "depth"), ("tie_column", "width")),
    "new-wall": (("span", "length"),),
}
"""Facts that several kinds of subject have, each with the kind for which a change alters it."""


def is_altered_by(kind: EntryKind, rule: Rule) -> bool:
    own = (fact for subject, fact in _MEASURES.get(kind, ()) if subject == rule.entry.subject)
    return not rule.facts_used.isdisjoint({*_FACTS[kind], *own})


def is_about_the_material(rule: Rule) -> bool:
    """Whether a rule says what walls or slabs may be made of. No change makes them of something else."""
    return (
        rule.measure is None
        and rule.entry.subject in ("wall", "storey")
        and not rule.facts_used.isdisjoint({"material", "slab_material"})
    )
