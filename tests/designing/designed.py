"""Designs a house that is given as plain data, and reads the proposal back without the product's own reader."""

import tomllib
from functools import cache

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import tomli_w
from checked import PROJECT

import ifc_checker
from sample_models import Habits, ifc_text


def written(folder, house, habits=None, name="house", **tables):
    """`house` is a House, or the text of an IFC file. The given tables replace those of PROJECT."""
    model = folder / f"{name}.ifc"
    model.write_text(house if isinstance(house, str) else ifc_text(house, habits or Habits()), encoding="utf-8")
    model.with_suffix(".toml").write_text(tomli_w.dumps(PROJECT | tables), encoding="utf-8")
    return model


def designed(folder, house, *rules, habits=None, lang="en", **tables):
    model = written(folder, house, habits, **tables)
    return ifc_checker.design(model, folder / "out", rules or ("tbdy-2018",), lang=lang)


def site(sds, **more):
    return {"sds": sds, "sd1": round(0.3 * sds, 3), "zone": 1, **more}


def masonry(name="perforated-brick", **data):
    return {"types": {name: {"unit_weight": 15.0, "fb": 10.0, "fm": 10.0, "voids": 0.3} | data}}


def project_of(proposal):
    return tomllib.loads(file_of(proposal, "proposal.toml").read_text("utf-8"))


def file_of(proposal, name):
    return next(path for path in proposal.files if path.name == name)


def opened(proposal, name="proposal.ifc"):
    return parsed(file_of(proposal, name))


@cache
def parsed(path):
    """The file is kept, since its instances are of no use without it."""
    return ifcopenshell.open(path)


def titles(proposal, kind=None):
    return [change.title for change in proposal.changes if kind in (None, change.kind)]


def extent(product):
    """The least and the greatest x, y and z of a product, as IfcOpenShell's kernel meshes it."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    points = np.reshape(shape.geometry.verts, (-1, 3))
    return [round(value, 3) + 0.0 for pair in zip(points.min(0), points.max(0), strict=True) for value in pair]


def volume(products):
    """That of the products' meshes, with their openings cut."""
    total = 0.0
    for product in products:
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), product)
        corners = np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]
        total += np.linalg.det(corners).sum() / 6
    return total


def named(file, ifc_class, name):
    return [product for product in file.by_type(ifc_class) if product.Name == name]


def openings(report, wall, storey=0):
    """The jambs of a wall's openings, as distances from the outer face at its start."""
    (line,) = (one for one in report.buildings[0].storeys[storey].lines if one.main.wall.name == wall)
    return [(round(one.start - line.start, 3), round(one.end - line.start, 3)) for one in line.openings]


def schema_faults(path, express_rules=False):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), logger, express_rules=express_rules)
    return [f"{fault.get('attribute')}: {fault['message']}" for fault in logger.statements]
