"""A topic's picture: the storey's plan, framed on the spot."""

import io
import math
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import font_roboto
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ifc_checker.base.text import printable, quantity
from ifc_checker.geometry.shapes import Point
from ifc_checker.report.drawing.dimensions import dimension
from ifc_checker.report.drawing.marks import Mark
from ifc_checker.report.drawing.plans import Bar, PlanDrawing, Ring, bounds_of

# Viewers differ on whether a camera's scale is the view's width or its height. In a square they agree.
SIZE = 640
_CAPTION = 66
_NARROWEST_VIEW = 6.4

# One byte per pixel encodes several times faster than three. Each colour is a ramp from white, to smooth the text.
_RAMP = 32
_COLOURS = ((40, 46, 56), (196, 30, 36), (176, 104, 0), (0, 110, 140), (0, 128, 72))
INK, RED, AMBER, BLUE, GREEN = (_RAMP * number + _RAMP - 1 for number in range(len(_COLOURS)))
_PALETTE = [255 - (255 - part) * step // (_RAMP - 1) for rgb in _COLOURS for step in range(_RAMP) for part in rgb]
_WHITE, _FAINT, _GREY, _WALL = 0, 7, 20, 25


class View(NamedTuple):
    """A square of the plan."""

    centre: Point
    size: float


class Caption(NamedTuple):
    title: str
    place: str
    value: str
    """Shown at the spot."""
    colour: int
    legend: str = ""
    """For the dashed outline of a remedy."""


def view_of(plan: PlanDrawing, marks: Sequence[Mark]) -> View:
    """Close on a single spot; else the whole storey."""
    if len(marks) == 1 and (spot := marks[0].spot):
        points = [spot, *(point for bar in marks[0].bars for point in bar.ring)]
        reach = max(max(abs(x - spot[0]), abs(y - spot[1])) for x, y in points)
        return View(spot, max(2.8 * reach + 1.0, _NARROWEST_VIEW))
    return View(plan.bounds.centre, max(1.5 * max(plan.bounds.width, plan.bounds.height), _NARROWEST_VIEW))


class _Layer:
    """Outlines with their fill and stroke, held so that the few in view are found at once."""

    def __init__(self, shapes: Iterable[tuple[Ring, int | None, int | None]]) -> None:
        listed = list(shapes)
        ends = accumulate(len(ring) for ring, _, _ in listed)
        self.shapes = [(end - len(ring), end, fill, line) for end, (ring, fill, line) in zip(ends, listed, strict=True)]
        self.points = np.array([point for ring, _, _ in listed for point in ring]).reshape(-1, 2)
        self._boxes = np.array([bounds_of(ring) for ring, _, _ in listed]).reshape(-1, 2, 2)

    def within(self, view: View) -> list[int]:
        boxes = self._boxes - view.centre
        numbers: list[int] = np.flatnonzero(np.maximum(boxes[:, 0], -boxes[:, 1]).max(1) <= view.size / 2).tolist()
        return numbers


class Sketch:
    """A plan made ready for its many snapshots."""

    def __init__(self, plan: PlanDrawing) -> None:
        self.walls = _Layer(
            [
                *((ring, None, _FAINT) for ring in plan.floor),
                *((bar.ring, _FAINT - 3, _GREY - 6) for bar in plan.partitions),
                *((bar.ring, _WALL, None) for bars in plan.walls.values() for bar in bars),
            ]
        )
        self.openings = _Layer(
            [
                *((bar.ring, _WHITE, _FAINT if one.kind == "door" else _GREY) for one, bar in plan.openings),
                *(([bar.start, bar.end], None, _GREY) for one, bar in plan.openings if one.kind == "window"),
                *((ring, INK, _WHITE) for ring in plan.columns),
            ]
        )
        self.names = [(_fitted(one.name, 13, 110), bar) for one, bar in plan.openings if one.name]
        self.named = _Layer(([bar.middle()], None, None) for _, bar in self.names)


def snapshot(sketch: Sketch | None, view: View, marks: Sequence[Mark], caption: Caption) -> bytes:
    canvas = _Canvas(view)
    if sketch:
        canvas.plan(sketch, [bar for mark in marks for bar in mark.bars], caption.colour)
        canvas.names(sketch)
        canvas.scale_bar()
    is_close = len(marks) == 1 and marks[0].spot is not None
    if is_close:
        canvas.annotate(marks[0], caption)
    canvas.caption(caption if is_close else caption._replace(place=f"{caption.place}   {caption.value}"))
    return canvas.png()


class _Canvas:
    def __init__(self, view: View) -> None:
        self.view, self.scale = view, SIZE / view.size
        self.image = Image.new("L", (SIZE, SIZE), _WHITE)
        self.pen = ImageDraw.Draw(self.image)

    def pixel(self, point: Point) -> Point:
        x, y = self.view.centre
        return round(SIZE / 2 + (point[0] - x) * self.scale), round(SIZE / 2 - (point[1] - y) * self.scale)

    def strokes(self, paths: Iterable[Sequence[Point]], colour: int, width: int = 1) -> None:
        for path in paths:
            self.pen.line([self.pixel(point) for point in path], colour, width)

    def plan(self, sketch: Sketch, marked: Sequence[Bar], colour: int) -> None:
        self.shapes(sketch.walls)
        for bar in marked:
            self.pen.polygon([self.pixel(point) for point in bar.ring], colour - 14)
        self.shapes(sketch.openings)
        self.strokes(([*bar.ring, bar.ring[0]] for bar in marked), colour, 3)

    def shapes(self, layer: _Layer) -> None:
        pixels = ((layer.points - self.view.centre) * (self.scale, -self.scale) + SIZE / 2).round()
        for number in layer.within(self.view):
            first, last, fill, outline = layer.shapes[number]
            self.pen.polygon(pixels[first:last].ravel().tolist(), fill, outline)

    def names(self, sketch: Sketch) -> None:
        for number in sketch.named.within(self.view):
            name, bar = sketch.names[number]
            if min(math.dist(bar.start, bar.end), 1.0) * self.scale > 32:
                self.label(name, bar.middle(-bar.thickness / 2), (-bar.side[0], -bar.side[1]), 13, _GREY, gap=9)

    def annotate(self, mark: Mark, caption: Caption) -> None:
        if mark.proposal:
            self.dashed(mark.proposal)
            width = _lettering(caption.legend, 15).width
            self.text(caption.legend, (SIZE - width - 14, SIZE - 32), 15, GREEN)
        if not mark.bars and mark.spot:
            self.pen.circle(self.pixel(mark.spot), 14, None, caption.colour, 4)
            self.label(caption.value, mark.spot, (0.0, 1.0), 24, caption.colour, gap=20)
        if not mark.bars:
            return
        drawn = dimension(mark.bars, 34 / self.scale, 7 / self.scale)
        if mark.is_measure or len(mark.bars) == 1:
            self.strokes([*drawn.lines, *drawn.strokes], caption.colour if mark.is_measure else _GREY, 2)
        if mark.is_measure or len(mark.bars) > 1:
            self.label(caption.value, drawn.anchor, drawn.side, 24, caption.colour)
        else:
            bar = mark.bars[0]
            self.label(quantity(math.dist(bar.start, bar.end), "m"), drawn.anchor, drawn.side, 18, _GREY)
            inwards = (-bar.side[0], -bar.side[1])
            self.label(caption.value, bar.middle(-bar.thickness / 2), inwards, 24, caption.colour, gap=34)

    def dashed(self, bar: Bar) -> None:
        ring = bar._replace(thickness=bar.thickness + 12 / self.scale).ring
        for (x0, y0), (x1, y1) in zip(ring, [*ring[1:], ring[0]], strict=True):
            count = 2 * min(round(math.dist((x0, y0), (x1, y1)) * self.scale / 14), 100) + 1
            stops = [(x0 + (x1 - x0) * n / count, y0 + (y1 - y0) * n / count) for n in range(count + 1)]
            self.strokes(zip(stops[::2], stops[1::2], strict=True), GREEN, 3)

    def label(self, text: str, anchor: Point, side: Point, size: int, colour: int, gap: int = 10) -> None:
        x, y = self.pixel(anchor)
        if text and 0 <= x <= SIZE and 0 <= y <= SIZE:
            width, height = _lettering(text, size).size
            left = x + side[0] * (width / 2 + gap) - width / 2
            top = y - side[1] * (height / 2 + gap) - height / 2
            self.text(text, (min(max(left, 2), SIZE - width - 2), top), size, colour)

    def text(self, text: str, corner: Point, size: int, colour: int) -> None:
        mask, (left, top) = _lettering(text, size), map(round, corner)
        box = (left, top, left + mask.width, top + mask.height)
        self.image.paste(colour - colour % _RAMP, box)
        self.image.paste(colour, box, mask)

    def scale_bar(self) -> None:
        metres = next((one for one in (1, 2, 5, 10, 20, 50) if one * self.scale >= 50), 100)
        right, low = 20 + round(metres * self.scale), SIZE - 18
        self.pen.rectangle((12, low - 14, right + 6, low + 8), _WHITE)
        self.pen.line([(20, low - 6), (20, low), (right, low), (right, low - 6)], INK, 2)
        self.text(f"{metres} m", (right + 6, low - 14), 15, INK)

    def caption(self, caption: Caption) -> None:
        self.pen.rectangle((0, 0, SIZE, _CAPTION), _WHITE)
        self.pen.rectangle((0, _CAPTION - 2, SIZE, _CAPTION), caption.colour)
        self.text(_fitted(caption.title, 21, SIZE - 28), (12, 6), 21, caption.colour)
        self.text(_fitted(caption.place, 16, SIZE - 28), (12, 37), 16, INK)

    def png(self) -> bytes:
        self.image.putpalette(_PALETTE)
        self.image.save(file := io.BytesIO(), "PNG", compress_level=2)
        return file.getvalue()


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    file = font_roboto.font_files["RobotoMedium" if size > 20 else "Roboto"]
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)


@cache
def _letter(letter: str, size: int) -> tuple[Image.Image, float]:
    font = _font(size)
    mask = Image.new("L", (2 * size, round(1.25 * size)))
    ImageDraw.Draw(mask).text((2, 0), letter, 255, font)
    return mask, font.getlength(letter)


@lru_cache(maxsize=2048)
def _lettering(text: str, size: int) -> Image.Image:
    """Set from cached words and letters: Pillow would draw each one again, which would be most of the time."""
    mask = Image.new("L", (math.ceil(sum(_letter(letter, size)[1] for letter in text)) + 5, round(1.25 * size)))
    left, words = 0.0, text.split(" ")
    for part in words if len(words) > 1 else text:
        mask.paste(255, (round(left), 0), _lettering(part, size) if len(words) > 1 else _letter(part, size)[0])
        left += sum(_letter(letter, size)[1] for letter in (f"{part} " if len(words) > 1 else part))
    return mask


def _fitted(text: str, size: int, room: float) -> str:
    for count, letter in enumerate(text := printable(text)):
        if (room := room - _letter(letter, size)[1]) < 0:
            return text[: count - 2] + "…"
    return text
