"""Check the walls' data, and no geometry, with IfcTester."""

import sys
from pathlib import Path

import ifcopenshell
from ifctester import ids, reporter

specifications = ids.open(str(Path(__file__).with_name("walls.ids")))
model = ifcopenshell.open(sys.argv[1])
specifications.validate(model)
report = reporter.Json(specifications)
report.report()
print(report.to_string())
