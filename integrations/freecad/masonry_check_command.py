"""The name under which FreeCAD knows the check. The workbench registers it, and the panel's button runs it."""

COMMAND = "MasonryCheck_Run"
