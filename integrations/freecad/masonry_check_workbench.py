"""The workbench and its toolbar command."""

from __future__ import annotations

import os

import FreeCAD
import FreeCADGui
import masonry_check_export
from masonry_check import say
from masonry_check_command import COMMAND

_NAME = say("Masonry check", "Yığma yapı kontrolü")
_TIP = say(
    "Export the document to IFC and check its masonry against the Turkish seismic codes",
    "Belgeyi IFC olarak dışa aktar ve yığma duvarlarını deprem yönetmeliğine göre kontrol et",
)
_ICON = os.path.join(os.path.dirname(__file__), "masonry_check.svg")


class CheckCommand:
    def GetResources(self) -> dict[str, str]:
        return {"MenuText": _NAME, "ToolTip": _TIP, "Pixmap": _ICON}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        masonry_check_export.check_document(FreeCAD.ActiveDocument)


class MasonryCheckWorkbench(FreeCADGui.Workbench):
    MenuText, ToolTip, Icon = _NAME, _TIP, _ICON

    def Initialize(self) -> None:
        self.appendToolbar(_NAME, [COMMAND])
        self.appendMenu(_NAME, [COMMAND])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addCommand(COMMAND, CheckCommand())
    FreeCADGui.addWorkbench(MasonryCheckWorkbench())
