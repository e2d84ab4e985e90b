"""Adds the export type. FreeCAD runs this file at every start."""

import FreeCAD

FreeCAD.addExportType("IFC with masonry check (*.ifc)", "masonry_check_export")
