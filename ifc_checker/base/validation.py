"""Strict tables for project and rule files, and their errors in plain words."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from ifc_checker.base.errors import InputError, suggest
from ifc_checker.base.text import fold

Word = TypeVar("Word")

_LONGEST_QUOTE = 60
"""A message quotes at most so many characters of a faulty value."""


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggest(key, cls.model_fields)}")
        return data


class AnyCaseTable(Table):
    """A table whose choices are read in any letter case."""

    @model_validator(mode="before")
    @classmethod
    def _spell_choices(cls, data: Any) -> Any:
        def spelt(key: str, value: Any) -> Any:
            choices = _choices(cls.model_fields[key].annotation) if key in cls.model_fields else []
            if isinstance(value, list):
                return [as_chosen(item, choices) for item in value]
            return as_chosen(value, choices)

        return {key: spelt(key, value) for key, value in data.items()} if isinstance(data, dict) else data


def as_chosen(word: Word, choices: Iterable[str]) -> Word | str:
    """The choice that a word is, whatever its case and accents; or else the word as it is."""
    return next((choice for choice in choices if isinstance(word, str) and fold(choice) == fold(word).strip()), word)


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


def require_known_format(tables: Mapping[str, Any], source: str) -> None:
    if isinstance(version := tables.get("format"), int) and version > 1:
        raise InputError(f"{source}: format {version} needs a newer ifc-checker; this one reads format 1.")


def explain(error: ValidationError) -> str:
    """Describes the first fault in a sentence, with the key's full name and the value found."""
    fault = error.errors()[0]
    # For a union, pydantic adds the names of the types it tried to the path; they are no keys.
    key = ".".join(str(part) for part in fault["loc"] if not re.search(r"\[|^(str|float|bool|int)$", str(part)))
    cause = _cause(fault)
    return f"{key}: {cause}" if key else cause


def _cause(fault: Mapping[str, Any]) -> str:
    value, kind = fault["input"], fault["type"]
    if kind == "value_error":
        return str(fault["ctx"]["error"])
    if kind == "missing":
        return "this key is required."
    if isinstance(value, str) and re.fullmatch(r"\s*-?\d+,\d+\s*", value):
        return f"'{value}' has a decimal comma; write {value.replace(',', '.')}, without quotes."
    if isinstance(value, str) and re.fullmatch(r"-?[\d.]+|true|false", value):
        return f"'{value}' is text here; write it without quotes."
    if (
        kind == "literal_error"
        and isinstance(value, str)
        and (known := re.findall(r"'([^']+)'", fault["ctx"]["expected"]))
    ):
        return f"'{value}' is not allowed. {suggest(value, known)}"
    demand = fault["msg"].replace("Input should", "it should")
    if kind.startswith(("greater_than", "less_than")):
        return f"{value} is out of range: {demand}. Check the unit: metres, kN and MPa are used throughout."
    return f"{str(value)[:_LONGEST_QUOTE]!r} is not allowed: {demand}."
