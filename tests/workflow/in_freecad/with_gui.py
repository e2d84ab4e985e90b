"""Run by FreeCAD's window in a folder of its own. Presses the add-on's buttons and writes what it saw to seen.json."""

import json
import os
import traceback

import cottage
import FreeCADGui
from PySide import QtCore, QtGui


def read_panel(main):
    panel = main.findChild(QtGui.QDockWidget, "MasonryCheckPanel")
    findings = panel.findChild(QtGui.QListWidget)
    rows = []
    for row in range(findings.count()):
        findings.setCurrentRow(row, QtCore.QItemSelectionModel.ClearAndSelect)
        selected = [wall.Name for wall in FreeCADGui.Selection.getSelection()]
        rows.append({"text": findings.item(row).text(), "selected": selected})
    headline = panel.findChild(QtGui.QLabel, "headline").text()
    return {"visible": panel.isVisible(), "headline": headline, "rows": rows}


def work():
    main = FreeCADGui.getMainWindow()
    document, walls, window = cottage.model(window_at=450)
    FreeCADGui.activateWorkbench("MasonryCheckWorkbench")
    (button,) = main.findChild(QtGui.QToolBar, "Masonry check").actions()
    seen = {"south": walls[0].Name}

    def press():
        # FreeCAD enables a command only at its next idle moment.
        while not button.isEnabled():
            FreeCADGui.updateGui()
        button.trigger()
        FreeCADGui.updateGui()
        return read_panel(main)

    seen["unsaved"] = press()
    document.saveAs(os.path.abspath("cottage.FCStd"))
    seen["short pier"] = press()
    main.grab().save("panel.png")
    cottage.move(window, to=1900)
    seen["moved"] = press()
    with open("seen.json", "w") as file:
        json.dump(seen, file)


def work_and_leave():
    try:
        work()
    except Exception:
        with open("error.txt", "w") as file:
            traceback.print_exc(file=file)
    os._exit(0)


QtCore.QTimer.singleShot(0, work_and_leave)
