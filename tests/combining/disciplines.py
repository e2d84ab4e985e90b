"""Splits a house into the files of an architect and an engineer, and checks them together."""

import tempfile
from dataclasses import replace
from pathlib import Path

import ifcopenshell
from checked import PROJECT, inline

from ifc_checker.base.options import Options
from ifc_checker.checking.reading import read_here
from ifc_checker.checking.run import run_check
from sample_models import HOUSE, Habits
from sample_models.drawing import draw
from sample_models.ifc_file import text_of

WALLS, SLABS, BEAMS, COLUMNS = "IfcWall", "IfcSlab", "IfcBeam", "IfcColumn"
NAMES = ("architecture.ifc", "structure.ifc", "third.ifc")


def file_of(house, *classes, own="", blind=False, edit=None, added=(), **habits):
    """The elements of some classes, as IFC text. `own` gives them other ids; `edit` drops one by returning None."""

    def renamed(product):
        children = (child for child in product.children if not (blind and child.ifc_class == "IfcOpeningElement"))
        return product._replace(key=own + product.key, children=tuple(map(renamed, children)))

    drawing = draw(house, Habits(**habits))
    products = filter(
        None, map(edit or (lambda same: same), (one for one in drawing.products if one.ifc_class in classes))
    )
    text = text_of(drawing._replace(products=[*map(renamed, (*products, *added))]), house, Habits(**habits))
    return text.replace(_project_id(text), ENGINEERS_PROJECT) if own else text


ENGINEERS_PROJECT = "2" * 22


def _project_id(text):
    return text.partition("IFCPROJECT('")[2][:22]


def architecture(house=HOUSE, **more):
    return file_of(house, WALLS, SLABS, **more)


def structure(house=HOUSE, *classes, **more):
    return file_of(house, *(classes or (SLABS, BEAMS, COLUMNS)), **{"own": "S/"} | more)


def everything(house=HOUSE, **more):
    return file_of(house, WALLS, SLABS, BEAMS, COLUMNS, **more)


def at(x=0.0, y=0.0, z=0.0, angle=0.0, house=HOUSE):
    return replace(house, origin=(x, y, z), angle=angle)


def on_the_map(text, east, north, height=0.0, x_axis=(1.0, 0.0), crs="EPSG:5254", in_metres=True, **more):
    """Gives a file a map conversion, as its schema has it."""
    file = ifcopenshell.file.from_string(text)
    values = {"Eastings": east, "Northings": north, "OrthogonalHeight": height, **more}
    values |= dict(zip(("XAxisAbscissa", "XAxisOrdinate"), x_axis, strict=True))
    if file.schema == "IFC2X3":
        entries = [file.createIfcPropertySingleValue(key, None, file.createIfcReal(one)) for key, one in values.items()]
        found = file.createIfcPropertySet("3" * 22, None, "ePSet_MapConversion", None, entries)
        file.createIfcRelDefinesByProperties("0" * 22, None, None, None, file.by_type("IfcProject"), found)
    else:
        unit = file.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE") if in_metres else None
        context, target = (
            file.by_type("IfcGeometricRepresentationContext")[0],
            file.createIfcProjectedCRS(crs, MapUnit=unit),
        )
        kind = "IfcMapConversionScaled" if "FactorX" in more else "IfcMapConversion"
        file.create_entity(kind, SourceCRS=context, TargetCRS=target, **values)
    return file.to_string()


def with_world_at(text, *point):
    file = ifcopenshell.file.from_string(text)
    world = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint(point))
    file.by_type("IfcGeometricRepresentationContext")[0].WorldCoordinateSystem = world
    return file.to_string()


def saved(folder, *texts):
    paths = [Path(folder, name) for name in NAMES[: len(texts)]]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="ascii")
    return paths


def together(*texts, rules=("tbdy-2018",), lang="en", **tables):
    """The given tables replace those of PROJECT."""
    overrides = tuple(f"{key}={inline(table)}" for key, table in (PROJECT | tables).items())
    with tempfile.TemporaryDirectory() as folder:
        first, *others = saved(folder, *texts)
        return run_check(first, Options(rules, None, overrides, "piers", lang), lambda: read_here(first), None, others)


def outcomes(report):
    """Each result's id with its verdict and its value."""
    return {one.id: (one.verdict, one.measured and round(one.measured, 3)) for one in report.results}


def verdicts(report):
    return sorted((one.rule, one.storey or "", one.verdict) for one in report.results)


def weight(report):
    (analysis,) = report.analyses
    return analysis.weight


def unexplained(report):
    return [row.reason for row in report.ledger if row.use == "unexplained"]
