"""Check the walls' data, and no geometry, with IfcTester."""

import sys
import urllib.request
from pathlib import Path

import ifcopenshell
from ifctester import ids, reporter

# IfcTester would download three W3C schemas of which it has copies. The network is not what is timed.
files_only = urllib.request.OpenerDirector()
files_only.add_handler(urllib.request.FileHandler())
files_only.add_handler(urllib.request.UnknownHandler())
urllib.request.install_opener(files_only)

specifications = ids.open(str(Path(__file__).with_name("walls.ids")))
model = ifcopenshell.open(sys.argv[1])
specifications.validate(model)
report = reporter.Json(specifications)
report.report()
print(report.to_string())
