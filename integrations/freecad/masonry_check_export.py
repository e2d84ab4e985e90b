"""Exports, checks and shows the findings. `export` is what FreeCAD calls for the export type."""

from __future__ import annotations

from contextlib import nullcontext
from typing import Any

import FreeCAD
import masonry_check
import masonry_check_document
from masonry_check import CheckError, Outcome, say


def export(objects: list[Any], filename: str) -> Outcome | None:
    """Exports the objects to the file and checks it. Returns None if the check could not run."""
    return _run(objects[0].Document if objects else FreeCAD.ActiveDocument, objects, filename)


def check_document(document: Any) -> Outcome | None:
    """Checks the whole document, hidden objects included. Returns None if the check could not run."""
    return _run(document, document.Objects, None)


def _run(document: Any, objects: list[Any], model: str | None) -> Outcome | None:
    """Checks the objects, and shows the findings in the panel or, without a window, on the console."""
    if FreeCAD.GuiUp:
        # The panel needs Qt, which freecadcmd does not load.
        from masonry_check_panel import Panel

    panel = Panel.open() if FreeCAD.GuiUp else None
    try:
        with panel.busy() if panel else nullcontext():
            outcome = _checked(document, objects, model or masonry_check.own_export(document.FileName))
    except CheckError as error:
        message = say("The masonry check did not run. ", "Yığma yapı kontrolü çalışmadı. ") + error.args[0]
        FreeCAD.Console.PrintError(message + "\n")
        if panel:
            panel.show_message(message)
        return None
    FreeCAD.Console.PrintMessage(masonry_check.headline(outcome) + "\n")
    if panel:
        panel.show_outcome(document, outcome)
    else:
        for finding in outcome.findings:
            labels = ", ".join(wall.Label for wall in masonry_check_document.objects_of(document, finding))
            FreeCAD.Console.PrintMessage(" | ".join(filter(None, [*masonry_check.columns(finding), labels])) + "\n")
    return outcome


def _checked(document: Any, objects: list[Any], model: str) -> Outcome:
    """Exports and checks. If the export lacks parts of the document, a finding says so and the house cannot pass."""
    masonry_check.forget(model)
    masonry_check_document.write_ifc(document, objects, model)
    outcome = masonry_check.check(model, document.FileName)
    return masonry_check.without_a_pass(outcome, masonry_check_document.walls_left_out(document, outcome.report))
