"""CSV as Turkish Excel opens it on a double click: a byte-order mark, semicolons and decimal commas."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from ifc_checker.base.text import printable

Cell = str | int | float | None

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER_OR_DATE = re.compile(r"[\d\s.,:/%()eE+-]*\d[\d\s.,:/%()eE+-]*")


def render_csv(lines: Iterable[Sequence[Cell]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows([_written(cell) for cell in line] for line in lines)
    return text.getvalue().encode("utf-8-sig")


def _written(cell: Cell) -> str:
    """A cell's text. An apostrophe stops Excel from taking a text for a formula, a number or a date."""
    if isinstance(cell, float):
        return f"{cell:.2f}".replace(".", ",")
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    # An English Excel splits at commas instead, where the next word would begin a cell.
    text = re.sub(r',(?=["=+\-@])', ", ", printable(cell))
    return f"'{text}" if _FORMULA.match(text) or _NUMBER_OR_DATE.fullmatch(text) else text
