"""Reads a model and lists what the plan measured, in the words of the rules."""

import tempfile
from dataclasses import replace
from pathlib import Path

from pytest import approx

from ifc_checker.facts import clearances
from ifc_checker.geometry.intervals import overlap
from ifc_checker.ifc.reader import read_model
from ifc_checker.model.project import Project
from ifc_checker.plan.buildings import build_plan
from sample_models import Habits, House, Storey, Wall, ifc_text, ring
from sample_models.drawing import Product, draw
from sample_models.ifc_file import text_of

PLAIN = Habits()


def model_of(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.ifc")
        path.write_bytes(text.encode())
        return read_model(path)


def plan_of(house, habits=PLAIN, **project):
    """`house` is a House, the text of an IFC file, or a path."""
    if isinstance(house, Path):
        model = read_model(house)
    else:
        model = model_of(house if isinstance(house, str) else ifc_text(house, habits))
    return build_plan(model, Project.model_validate(project))


def storeys_of(house, habits=PLAIN, **project):
    (building,) = plan_of(house, habits, **project).buildings
    return building.storeys


def room(*south, **changes):
    """One room, 6 by 4 m between the axes of 0.3 m walls, with the given openings in its south wall."""
    changes = {"walls": ring(6, 4), "bond_beam": None, **changes}
    house = House((Storey("Ground", **changes),))
    return house.with_wall("South", openings=south) if south else house


def redrawn(house, *added: Product, without=(), habits=PLAIN):
    """The house as IFC text, less the products with the given names and with others added."""
    drawing = draw(house, habits)
    products = [product for product in drawing.products if product.name not in without]
    return text_of(drawing._replace(products=[*products, *added]), house, habits)


def product_of(house, name, habits=PLAIN):
    return next(product for product in draw(house, habits).products if product.name == name)


def line_of(storey, name):
    (line,) = [line for line in storey.lines if any(part.wall.name == name for part in line.placed)]
    return line


def roles_of(house: House | str, habits=PLAIN, **project):
    """The roles that the walls of each name were given."""
    model = model_of(house if isinstance(house, str) else ifc_text(house, habits))
    roles = build_plan(model, Project.model_validate(project)).roles
    by_name = {}
    for wall in model.walls:
        by_name.setdefault(wall.name, set()).add(roles[wall.global_id].name)
    return {name: "+".join(sorted(names)) for name, names in by_name.items()}


def shifted(walls: tuple[Wall, ...], dx, dy, prefix=""):
    def moved(point):
        return point[0] + dx, point[1] + dy

    return tuple(replace(w, name=prefix + w.name, start=moved(w.start), end=moved(w.end)) for w in walls)


def measures(storey, frame=None):
    lines = storey.lines
    openings = [opening for line in lines for opening in line.openings]
    measured = {
        "corner-pier": [pier.stretch.length for line in lines for pier in clearances.corner_piers(line)],
        "junction-pier": [pier.stretch.length for line in lines for pier in clearances.junction_piers(line)],
        "pier-between-openings": [
            pier.stretch.length for line in lines for pier in clearances.piers_between_openings(line)
        ],
        "unsupported-length": [span.length for span in storey.spans],
        "opening-width": [opening.width for opening in openings],
        "opening-height": [opening.head - opening.sill for opening in openings],
        "opening-ratio": [_open_length(span) / span.length for span in storey.spans],
        "lintel-bearing": [opening.lintel.bearing for opening in openings if opening.lintel],
        "wall-thickness": [line.thickness for line in lines],
        "pier-length": [end - start for line in lines for start, end in line.piers],
    }
    if frame:
        solid = [(sum(end - start for start, end in line.piers), line.axis.cos(frame) ** 2) for line in lines]
        along_x = sum(length * share for length, share in solid)
        along_y = sum(length for length, _ in solid) - along_x
        measured["wall-ratio"] = [along_x / storey.gross_area, along_y / storey.gross_area]
    return {name: sorted(values) for name, values in measured.items()}


def _open_length(span):
    return sum(max(overlap(gap, (part.start, part.end)), 0) for part in span.stretches for gap in part.line.gaps)


def mm(expected):
    """Equal within 2 mm."""
    return approx(expected, abs=0.002)
