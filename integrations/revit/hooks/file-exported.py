"""Checks each IFC file that Revit exports."""

from masonry_check_revit import after_export
from pyrevit import EXEC_PARAMS

after_export(EXEC_PARAMS.event_args)
