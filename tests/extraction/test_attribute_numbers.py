"""The reader takes attributes by number. A wrong number would read another attribute without any error."""

import pytest
from ifcopenshell import schema_by_name

from ifc_checker.ifc import attributes

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")


@pytest.mark.parametrize("ifc_class", [name for name in vars(attributes) if name.startswith("Ifc")])
def test_the_numbers_are_those_of_every_schema_that_has_the_class(ifc_class):
    numbers = {name: number for name, number in vars(getattr(attributes, ifc_class)).items() if name.isalpha()}
    entities = [entity for name in SCHEMAS for entity in schema_by_name(name).entities() if entity.name() == ifc_class]
    assert entities
    for entity in entities:
        assert {name: entity.attribute_index(name) for name in numbers} == numbers
