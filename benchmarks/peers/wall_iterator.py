"""Mesh the walls with ifcopenshell's default settings, as a script does before it can measure anything."""

import sys

import ifcopenshell
import ifcopenshell.geom

model = ifcopenshell.open(sys.argv[1])
walls = model.by_type("IfcWall")
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, include=walls) if walls else ()
print(sum(len(shape.geometry.verts) for shape in shapes))
