"""A calculation's lines: each formula, the same with its numbers, and where the numbers came from."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ifc_checker.base.text import Text
from ifc_checker.base.values import Scalar, Step
from ifc_checker.report.wording import Wording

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


class Steps:
    """Numbers the steps, so that the page holds each once however many results share it."""

    def __init__(self, words: Wording) -> None:
        self._words = words
        self._origins = {origin: words.say(name) for origin, name in _ORIGINS.items()}
        self._numbers: dict[Step, str] = {}
        self.lines: list[list[str]] = []

    def numbers(self, steps: Iterable[Step]) -> str:
        return " ".join([self._numbers.get(step) or self._add(step) for step in steps])

    def _add(self, step: Step) -> str:
        number = self._numbers[step] = str(len(self.lines))
        self.lines.append(self.line(step))
        return number

    def line(self, step: Step) -> list[str]:
        """Symbol, formula, the formula with numbers, its value, its inputs and its clause."""
        values = {one.symbol: self._value(one.value) for one in step.inputs}
        result = self._value(bool(step.value) if step.symbol == "required" else step.value)
        filled = "".join([_operand(values[part]) if part in values else part for part in _parts(step.formula)])
        inputs = "; ".join(
            [
                f"{name} = {values[name]}{unit and ' '}{unit} ({self._origins[origin]})"
                for name, _, unit, origin in step.inputs
            ]
        )
        return [
            self._words.say(_SYMBOLS[step.symbol]) if step.symbol in _SYMBOLS else step.symbol,
            step.formula,
            "" if filled in (step.formula, _operand(result)) else filled,
            f"{result} {step.unit}".rstrip(),
            inputs,
            step.clause,
        ]

    def _value(self, value: Scalar) -> str:
        if isinstance(value, bool):
            return self._words("yes", "evet") if value else self._words("no", "hayır")
        if isinstance(value, str):
            return f"'{value}'"
        return f"{value:.5g}" if abs(value) < 1e5 else f"{value:.0f}"


def _operand(value: str) -> str:
    return f"({value})" if value.startswith("-") else value


@lru_cache(maxsize=1024)
def _parts(formula: str) -> list[str]:
    """A step that is told in words, such as a table's name, takes no numbers."""
    return [formula] if _TWO_WORDS.search(_KEYWORDS.sub("·", formula)) else _NAME.split(formula)
