"""Exports the model and checks it."""

from masonry_check_revit import export_and_check
from pyrevit import revit

export_and_check(revit.doc)
