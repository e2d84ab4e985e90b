"""Writes SVG. Every text and attribute passes through `tag`, which escapes it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from ifc_checker.base.text import printable
from ifc_checker.geometry.shapes import Point


def tag(name: str, content: str | Iterable[Markup] = "", /, **attributes: str | float | None) -> Markup:
    """`kind` is the class; an underscore in any other name is a hyphen."""
    written = "".join(
        f' {"class" if key == "kind" else key.replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
        if value is not None and value != ""
    )
    if isinstance(content, str):
        inner = content if isinstance(content, Markup) else escape(printable(content))
    else:
        inner = Markup("".join(content))
    return Markup(f"<{name}{written}>{inner}</{name}>")


def _value(value: str | float) -> str:
    return escape(printable(value)) if isinstance(value, str) else f"{value:.1f}"


def text(content: str, at: Point, kind: str = "", angle: float = 0.0) -> Markup:
    turn = f"rotate({angle:.0f} {at[0]:.1f} {at[1]:.1f})" if round(angle) else None
    return tag("text", content, x=at[0], y=at[1], kind=kind, transform=turn)


class Paper(NamedTuple):
    """From metres with y up to the drawing's units with y down."""

    left: float
    top: float
    scale: float

    def at(self, point: Sequence[float]) -> Point:
        return (point[0] - self.left) * self.scale, (self.top - point[1]) * self.scale

    def path(self, parts: Iterable[Iterable[Sequence[float]]], closed: bool = True) -> str:
        left, top, scale = self
        return "".join(
            f"M{' '.join([f'{(x - left) * scale:.1f},{(top - y) * scale:.1f}' for x, y in part])}{'Z' * closed}"
            for part in parts
        )

    def draw(self, parts: Iterable[Iterable[Sequence[float]]], kind: str, closed: bool = True) -> Markup:
        return tag("path", d=path, kind=kind) if (path := self.path(parts, closed)) else Markup()


def figure(parts: Iterable[Markup], width: float, height: float, name: str, kind: str) -> Markup:
    return tag("svg", parts, viewBox=f"0 0 {width:.0f} {height:.0f}", kind=kind, role="img", aria_label=name)
