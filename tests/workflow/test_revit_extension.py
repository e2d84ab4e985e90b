"""The installed button and hook, with the real checker and a stand-in for Revit. This cannot show that Revit agrees."""

import runpy
import sys
from uuid import UUID

import ifcopenshell
import ifcopenshell.guid
import pytest
from fake_revit import (
    DesignOption,
    Document,
    ElementId,
    FileExportedEventArgs,
    IFCVersion,
    ImportExportFileFormat,
    RevitAPIEventStatus,
    Wall,
    pyrevit,
)
from lxml import html
from running import SAMPLES

from ifc_checker.cli import main


class Revit:
    """Its document is the faulty sample. Each way from an exported wall back to Revit's is the only one for some."""

    def __init__(self, folder, sample="house-with-faults.ifc"):
        self.extension = folder / "pyRevit/Extensions/MasonryCheck.extension"
        self.model = ifcopenshell.open(SAMPLES / sample)
        self.model.by_type("IfcBuildingStorey")[0].Name = "<i>Zemin</i> &clt;"
        self.can_export, self.exports, self.printed = True, [], []
        self.document = Document(
            str(folder / "ev.rvt"), list(map(self._wall, self.model.by_type("IfcWall"))), self._export
        )
        self.module = pyrevit(self.document, self.printed)

    def press(self):
        return self._run("*.tab/*.panel/*.pushbutton/script.py")

    def hook(self, path, **changes):
        self.module.EXEC_PARAMS.event_args = FileExportedEventArgs(Document=self.document, Path=str(path), **changes)
        return self._run("hooks/file-exported.py")

    def linked_walls(self, page, measure):
        links = page.xpath(f"//tr[contains(td[4], '{measure}')]//a/@href")
        return {self.model.by_id(int(link)).Name for link in links}

    @staticmethod
    def _wall(exported):
        element_id, unrelated = ElementId(exported.id()), UUID(int=exported.id())
        # The south wall is split on export, which gives it a new GlobalId; the west wall stores one of its own.
        exported.Tag = element_id.ToString() if exported.Name == "South" else "overridden"
        if exported.Name == "South":
            return Wall(element_id, unrelated)
        if exported.Name == "West":
            return Wall(element_id, unrelated, _stored_global_id=exported.GlobalId)
        return Wall(element_id, UUID(ifcopenshell.guid.expand(exported.GlobalId)))

    def _export(self, path, version, options):
        self.exports.append((version, options))
        if self.can_export:
            self.model.write(path)
        return self.can_export

    def _run(self, pattern):
        self.printed.clear()
        runpy.run_path(str(next(self.extension.glob(pattern))))
        assert not self.document._in_transaction
        return html.fromstring(f"<div>{''.join(self.printed)}</div>")


@pytest.fixture
def revit(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    main(["plugin", "install", "revit"], standalone_mode=False)
    (tmp_path / "ev.rvt").touch()
    (tmp_path / "ev.toml").write_bytes((SAMPLES / "house.toml").read_bytes())
    revit = Revit(tmp_path)
    monkeypatch.setitem(sys.modules, "pyrevit", revit.module)
    monkeypatch.syspath_prepend(revit.extension / "lib")
    yield revit
    for name in ("masonry_check", "masonry_check_revit"):
        sys.modules.pop(name, None)


def test_the_button_links_each_finding_to_its_wall(revit):
    page = revit.press()
    assert revit.exports == [(IFCVersion.IFC2x3CV2, {"ExportIFCCommonPropertySets": "true"})]
    assert page.findtext("h3").startswith("FAIL")
    assert "ev.toml" in page.findtext("h3")
    # In the south wall 0.60 m stand between K1 and P9; the north wall's upper window is 3.2 m wide; the lintel of P5,
    # in the west wall, bears 0.1 m.
    assert "South" in revit.linked_walls(page, "0.60 m")
    assert "North" in revit.linked_walls(page, "3.20 m")
    assert "West" in revit.linked_walls(page, "0.10 m")
    assert "<i>Zemin</i> &clt;" in page.xpath("//td[2]/text()")


def test_the_hook_checks_only_other_peoples_finished_ifc_exports(revit, tmp_path):
    revit.model.write(tmp_path / "export.ifc")
    assert len(revit.hook(tmp_path / "export.ifc", Format=ImportExportFileFormat.DWG)) == 0
    assert len(revit.hook(tmp_path / "export.ifc", Status=RevitAPIEventStatus.Cancelled)) == 0
    assert len(revit.hook(tmp_path / "ev.masonry-check.ifc")) == 0
    assert revit.hook(tmp_path / "export.ifc").findtext("h3").startswith("FAIL")


def test_an_export_of_one_storey_is_no_pass(revit, tmp_path, monkeypatch):
    sound = Revit(tmp_path, "house.ifc")
    monkeypatch.setitem(sys.modules, "pyrevit", sound.module)
    assert sound.press().findtext("h3").startswith("PASS")
    # The document has a further storey, which the view hides.
    sound.document._walls += [Wall(ElementId(number), UUID(int=number)) for number in (90001, 90002)]
    sound.model.write(tmp_path / "export.ifc")
    page = sound.hook(tmp_path / "export.ifc")
    assert page.findtext("h3").startswith("UNDETERMINED: 0 failed, 1 undetermined")
    assert page.xpath("//tr[contains(td[4], 'lacks 2 of')]//a/@href") == ["90001", "90002"]


@pytest.mark.parametrize(
    "state", [{"DemolishedPhaseId": ElementId(7)}, {"DesignOption": DesignOption(False)}, {"CurtainGrid": object()}]
)
def test_a_wall_that_revit_never_exports_is_not_missed(revit, state):
    revit.document._walls.append(Wall(ElementId(90001), UUID(int=90001), **state))
    assert "Left out" not in revit.press().text_content()


def test_a_failed_export_leaves_no_earlier_verdict(revit, tmp_path):
    (tmp_path / "ev.masonry-check.ifc.html").write_text("PASS")
    revit.can_export = False
    assert "Revit could not export" in revit.press().text_content()
    assert not (tmp_path / "ev.masonry-check.ifc.html").exists()


@pytest.mark.parametrize(
    ("member", "misspelt"), [("FileVersion", "Fileversion"), ("IFC2x3CV2", "IFC2X3CV2"), ("Start", "Begin")]
)
def test_the_stand_in_refuses_a_misspelt_member(revit, member, misspelt):
    library = revit.extension / "lib/masonry_check_revit.py"
    library.write_text(library.read_text("utf-8").replace(member, misspelt), "utf-8")
    with pytest.raises(AttributeError, match=misspelt):
        revit.press()
