"""Recognises materials and hints by name, from `glossary.toml`."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from ifc_checker.base.text import fold

Kind = Literal["masonry", "concrete", "frame", "finish"]


class MaterialType(NamedTuple):
    name: str
    kind: Kind
    unit_weight: float
    words: tuple[str, ...]


def _spaced(text: str) -> str:
    """Folds the text and turns punctuation into spaces, so that a space in a glossary word matches a word's end."""
    return re.sub(r"[\W_]+", " ", fold(text))


_GLOSSARY = tomllib.loads(Path(__file__).with_name("glossary.toml").read_text(encoding="utf-8"))
TYPES = {
    entry["type"]: MaterialType(
        name=entry["type"],
        kind=entry["kind"],
        unit_weight=entry["unit_weight"],
        words=tuple(map(_spaced, entry["words"])),
    )
    for entry in _GLOSSARY["material"]
}
VAGUE_TYPES = ("brick", "masonry")
"""These types say that a material is masonry, but not of which unit."""
MASONRY_TYPES = tuple(name for name, entry in TYPES.items() if entry.kind == "masonry" and name not in VAGUE_TYPES)
_HINTS = {hint: tuple(map(_spaced, words)) for hint, words in _GLOSSARY["words"].items()}


@cache
def recognise(name: str) -> str | None:
    """The first material type in the glossary that has one of its words in the name, if any has."""
    spaced = " ".join(word for word in _spaced(f" {name} ").split(" ") if word not in _HINTS["ignored"])
    return next((entry.name for entry in TYPES.values() if any(word in spaced for word in entry.words)), None)


@cache
def hints_at(hint: str, name: str) -> bool:
    """Whether the name holds one of the words that the glossary lists for the hint."""
    spaced = _spaced(f" {name} ")
    return any(word in spaced for word in _HINTS[hint])
