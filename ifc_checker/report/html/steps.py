"""A calculation's lines: each formula, the same with its numbers, and where the numbers came from."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.values import Scalar, Step
from ifc_checker.report.wording import Phrases

_NAME = re.compile(r"""('[^']*'|"[^"]*"|[^\W\d]\w*)""")
_TWO_WORDS = re.compile(r"[^\W\d]{2,} [^\W\d]{2,}")
_KEYWORDS = re.compile(r"""\b(if|else|and|or|not|in)\b|'[^']*'|"[^"]*\"""")
_ORIGINS = {
    "model": Text("model", "model"),
    "project": Text("project file", "proje dosyası"),
    "declared": Text("declared", "beyan"),
    "default": Text("default", "varsayılan"),
    "code": Text("code", "yönetmelik"),
    "calculated": Text("calculated", "hesaplanan"),
}
_SYMBOLS = {
    "measured": Text("measured", "ölçülen"),
    "limit": Text("limit", "sınır"),
    "required": Text("condition", "koşul"),
}
_LEAST_WITHOUT_DECIMALS = 1e5
"""From this size on a number is written out whole, since five significant digits would need an exponent."""


class StepText(NamedTuple):
    """A step as the page shows it. The page's script gets it as an array, and relies on the order of the fields."""

    symbol: str
    formula: str
    filled: str
    """The formula with its numbers. It is empty where it would only repeat the formula or the value."""
    value: str
    inputs: str
    clause: str


class Steps:
    """Numbers the steps, so that the page holds each once however many results share it."""

    def __init__(self, words: Phrases) -> None:
        self._words = words
        self._origins = {origin: words.say(name) for origin, name in _ORIGINS.items()}
        self._numbers: dict[Step, str] = {}
        self.lines: list[StepText] = []

    def numbers(self, steps: Iterable[Step]) -> str:
        """The steps' places in `lines`, joined by spaces. A step that is new is added there."""
        return " ".join([self._numbers.get(step) or self._add(step) for step in steps])

    def _add(self, step: Step) -> str:
        number = self._numbers[step] = str(len(self.lines))
        self.lines.append(self.line(step))
        return number

    def line(self, step: Step) -> StepText:
        values = {given.symbol: self._value(given.value) for given in step.inputs}
        result = self._value(bool(step.value) if step.symbol == "required" else step.value)
        filled = "".join([_operand(values[part]) if part in values else part for part in _parts(step.formula)])
        inputs = [
            f"{given.symbol} = {values[given.symbol]}{given.unit and ' '}{given.unit} ({self._origins[given.origin]})"
            for given in step.inputs
        ]
        return StepText(
            symbol=self._words.say(_SYMBOLS[step.symbol]) if step.symbol in _SYMBOLS else step.symbol,
            formula=step.formula,
            filled="" if filled in (step.formula, _operand(result)) else filled,
            value=f"{result} {step.unit}".rstrip(),
            inputs="; ".join(inputs),
            clause=step.clause,
        )

    def _value(self, value: Scalar) -> str:
        if isinstance(value, bool):
            return self._words("yes", "evet") if value else self._words("no", "hayır")
        if isinstance(value, str):
            return f"'{value}'"
        return f"{value:.5g}" if abs(value) < _LEAST_WITHOUT_DECIMALS else f"{value:.0f}"


def _operand(value: str) -> str:
    return f"({value})" if value.startswith("-") else value


@lru_cache(maxsize=1024)
def _parts(formula: str) -> list[str]:
    """A formula split at its names. One that is told in words, such as a table's name, stays whole."""
    return [formula] if _TWO_WORDS.search(_KEYWORDS.sub("·", formula)) else _NAME.split(formula)
