"""Edits the drawing of a house, product by product, as an architect or an exporter might."""

import ifcopenshell
import ifcopenshell.api.pset

from sample_models import HOUSE, Habits, Layer, global_id
from sample_models.drawing import draw
from sample_models.ifc_file import text_of

GROUND, FIRST = "Ground floor", "First floor"
SOUTH = f"{GROUND}/South"
# The jamb is 0.45 m from the axis of West, so 0.60 m from the outer corner. A corner needs 1.0 m.
SHORT_CORNER = HOUSE.with_opening("P1", storey=GROUND, start=0.45)


def drawn(house=HOUSE, *added, without=(), change=None):
    """The house as IFC text. `without` has the beginnings of keys; `change` maps keys to edits of products."""
    drawing = draw(house, Habits())
    kept = (product for product in drawing.products if not product.key.startswith(tuple(without)))
    products = [(change or {}).get(product.key, lambda same: same)(product) for product in kept]
    return text_of(drawing._replace(products=[*products, *added]), house)


def product_of(house, key, **habits):
    return next(product for product in draw(house, Habits(**habits)).products if product.key == key)


def with_children(*children):
    return lambda product: product._replace(children=(*product.children, *children))


def as_class(ifc_class, material=None, name=None):
    """Without a flag, as an exporter writes anything that it does not take for a wall."""

    def edit(product):
        materials = product.materials if material is None else (Layer(material, 0.0),) * bool(material)
        return product._replace(ifc_class=ifc_class, materials=materials, load_bearing=None, name=name or product.name)

    return edit


def with_property(text, key, name, value):
    file = ifcopenshell.file.from_string(text)
    properties = ifcopenshell.api.pset.add_pset(file, file.by_guid(global_id(key)), "Exported")
    ifcopenshell.api.pset.edit_pset(file, properties, properties={name: value})
    return file.to_string()


def uses(report, name):
    return {row.use for row in report.ledger if row.name == name}


def measured(report, rule, verdict="fail"):
    return sorted({round(one.measured, 3) for one in report.results if (one.rule, one.verdict) == (rule, verdict)})


def causes(report):
    """What the binding results that are undetermined ask for, each once."""
    return {one.cause for one in report.results if one.verdict == "undetermined" and one.severity == "error"}
