"""The installed button and hook, with the real checker and a stand-in for Revit. This cannot show that Revit agrees."""

import runpy
import sys
import uuid
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import ifcopenshell
import ifcopenshell.guid
import pytest
from lxml import html
from running import SAMPLES

from ifc_checker.cli import main

SOUTH_TAG = "316001"


class Id:
    def __init__(self, text):
        self.text = text

    def ToString(self):
        return self.text


@pytest.fixture
def revit(tmp_path, monkeypatch):
    """Its document is the faulty sample. The south wall is split on export, so only its tag leads back to it."""
    monkeypatch.setenv("APPDATA", str(tmp_path))
    main(["plugin", "install", "revit"], standalone_mode=False)
    extension = tmp_path / "pyRevit/Extensions/MasonryCheck.extension"
    (tmp_path / "ev.rvt").touch()
    (tmp_path / "ev.toml").write_bytes((SAMPLES / "house.toml").read_bytes())

    model = ifcopenshell.open(SAMPLES / "house-with-faults.ifc")
    model.by_type("IfcBuildingStorey")[0].Name = "<i>Zemin</i> &clt;"
    guids, walls = {}, []
    for wall in model.by_type("IfcWall"):
        is_split = wall.Name == "South"
        wall.Tag = SOUTH_TAG if is_split else "overridden"
        walls.append(SimpleNamespace(Id=Id(SOUTH_TAG if is_split else wall.Name), get_Parameter=lambda _: None))
        guids[walls[-1].Id] = Id(
            str(uuid.UUID(int=1) if is_split else uuid.UUID(ifcopenshell.guid.expand(wall.GlobalId)))
        )

    host, printed = MagicMock(), []
    host.DB.FilteredElementCollector().OfCategory().WhereElementIsNotElementType.return_value = walls
    host.DB.ExportUtils.GetExportId = lambda _, element_id: guids[element_id]
    host.script.get_output().print_html = printed.append
    host.script.get_output().linkify = lambda ids, title: "".join(f'<a href="{one.text}">{title}</a>' for one in ids)
    host.revit.doc.PathName = str(tmp_path / "ev.rvt")
    host.revit.doc.Export.side_effect = lambda folder, name, _: model.write(Path(folder, name)) or True
    monkeypatch.setitem(sys.modules, "pyrevit", host)
    monkeypatch.syspath_prepend(extension / "lib")

    def run_script(pattern):
        printed.clear()
        runpy.run_path(str(next(extension.glob(pattern))))
        return html.fromstring(f"<div>{''.join(printed)}</div>")

    def fire_hook(path, **changes):
        event = {"Format": host.DB.ImportExportFileFormat.IFC, "Status": host.DB.Events.RevitAPIEventStatus.Succeeded}
        host.EXEC_PARAMS.event_args = SimpleNamespace(Document=host.revit.doc, Path=str(path), **event | changes)
        return run_script("hooks/file-exported.py")

    yield SimpleNamespace(
        host=host, model=model, hook=fire_hook, press=lambda: run_script("*.tab/*.panel/*.pushbutton/script.py")
    )
    for name in ("masonry_check", "masonry_check_revit"):
        sys.modules.pop(name, None)


def test_the_button_links_each_finding_to_its_wall(revit, tmp_path):
    page = revit.press()
    assert page.findtext("h3").startswith("FAIL")
    assert "ev.toml" in page.findtext("h3")
    # In the south wall 0.60 m stand between K1 and P9; the north wall's upper window is 3.2 m wide.
    assert SOUTH_TAG in page.xpath("//tr[contains(td[4], '0.60 m')]//a/@href")
    assert "North" in page.xpath("//tr[contains(td[4], '3.20 m')]//a/@href")
    assert "<i>Zemin</i> &clt;" in page.xpath("//td[2]/text()")
    revit.host.DB.Transaction().RollBack.assert_called_once()
    revit.host.DB.Transaction().Commit.assert_not_called()


def test_the_hook_checks_only_other_peoples_finished_ifc_exports(revit, tmp_path):
    revit.model.write(tmp_path / "export.ifc")
    assert len(revit.hook(tmp_path / "export.ifc", Format="DWG")) == 0
    assert len(revit.hook(tmp_path / "export.ifc", Status="Cancelled")) == 0
    assert len(revit.hook(tmp_path / "ev.masonry-check.ifc")) == 0
    assert revit.hook(tmp_path / "export.ifc").findtext("h3").startswith("FAIL")


def test_a_failed_export_leaves_no_earlier_verdict(revit, tmp_path):
    (tmp_path / "ev.masonry-check.ifc.html").write_text("PASS")
    revit.host.revit.doc.Export.side_effect = lambda *_: False
    assert "Revit could not export" in revit.press().text_content()
    assert not (tmp_path / "ev.masonry-check.ifc.html").exists()
