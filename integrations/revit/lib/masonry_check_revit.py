# -*- coding: utf-8 -*-
"""All that touches Revit: the export, and the list of findings with links to their walls."""

from __future__ import unicode_literals

import os

import masonry_check
from masonry_check import CheckError, say
from pyrevit import DB, script

# ElementId.InvalidElementId, as text.
_NO_ELEMENT = "-1"


def export_and_check(document):
    # type: (DB.Document) -> None
    try:
        model = masonry_check.own_export(document.PathName)
        masonry_check.forget(model)
        _export(document, model)
    except CheckError as error:
        _show_error(error.args[0])
    else:
        _check(document, model)


def after_export(event):
    # type: (DB.Events.FileExportedEventArgs) -> None
    """Check a finished IFC export, unless the button made it and so checks it itself."""
    if event.Format != DB.ImportExportFileFormat.IFC or event.Status != DB.Events.RevitAPIEventStatus.Succeeded:
        return
    if masonry_check.OWN_EXPORT not in os.path.basename(event.Path):
        lacks_extension = not os.path.isfile(event.Path) and os.path.isfile(event.Path + ".ifc")
        _check(event.Document, event.Path + ".ifc" if lacks_extension else event.Path)


def _export(document, model):
    # type: (DB.Document, str) -> None
    options = DB.IFCExportOptions()
    options.FileVersion = DB.IFCVersion.IFC2x3CV2
    options.AddOption("ExportIFCCommonPropertySets", "true")
    # The exporter demands a transaction. Rolled back, it leaves the document as it was.
    transaction = DB.Transaction(document, "Masonry check")
    transaction.Start()
    try:
        exported = document.Export(os.path.dirname(model), os.path.basename(model), options)
    finally:
        transaction.RollBack()
    if not exported:
        raise CheckError(say("Revit could not export ", "Revit dışa aktaramadı: ") + model)


def _check(document, model):
    # type: (DB.Document, str) -> None
    try:
        outcome = masonry_check.check(model, document.PathName)
    except CheckError as error:
        _show_error(error.args[0])
        return
    output = script.get_output()
    walls = _walls(document)
    by_global_id, by_tag = _wall_ids(document, walls)
    outcome = masonry_check.without_a_pass(outcome, _left_out(walls, by_global_id, outcome.report))
    rows = [_row("th", masonry_check.column_titles(), "")]
    for finding in outcome.findings:
        ids = masonry_check.matching(finding.walls, by_global_id, "tag", by_tag)
        link = output.linkify(ids, title=say("Select", "Seç")) if ids else ""
        rows.append(_row("td", masonry_check.columns(finding), link))
    output.print_html("<h3>%s</h3>" % _escaped(masonry_check.headline(outcome)))
    if outcome.findings:
        output.print_html("<table>%s</table>" % "".join(rows))
    output.print_html("<p>%s</p>" % _escaped(say("Full report: ", "Tam rapor: ") + outcome.page))


def _walls(document):
    # type: (DB.Document) -> list
    walls = DB.FilteredElementCollector(document).OfCategory(DB.BuiltInCategory.OST_Walls)
    return list(walls.WhereElementIsNotElementType())


def _left_out(walls, by_global_id, report):
    # type: (list, dict, dict) -> list
    """List the walls of the finished building that the report has by neither GlobalId, tag nor name."""
    exported = set()
    for element in masonry_check.elements_in(report):
        # Revit names an element, and each of its parts, "Family:Type:Id".
        exported.update([element.tag] + element.name.split(":")[2:])
        if element.global_id in by_global_id:
            exported.add(by_global_id[element.global_id].ToString())
    ids = [wall.Id.ToString() for wall in walls if _must_be_exported(wall)]
    return [masonry_check.Wall(global_id="", tag=one, name=one) for one in ids if one not in exported]


def _must_be_exported(wall):
    # type: (DB.Element) -> bool
    """Revit leaves out what is demolished or in a secondary design option, and gives curtain walls only as parts."""
    # The category also holds families that are modelled in place, which lack some members of a wall.
    demolished, option = getattr(wall, "DemolishedPhaseId", None), getattr(wall, "DesignOption", None)
    if demolished is not None and demolished.ToString() != _NO_ELEMENT:
        return False
    return getattr(wall, "CurtainGrid", None) is None and (option is None or option.IsPrimary)


def _wall_ids(document, walls):
    # type: (DB.Document, list) -> tuple
    """Map both the GlobalIds and the tags that the walls get on export to Revit's element ids."""
    by_global_id, by_tag = {}, {}
    for wall in walls:
        by_global_id[masonry_check.global_id(DB.ExportUtils.GetExportId(document, wall.Id).ToString())] = wall.Id
        stored = wall.get_Parameter(DB.BuiltInParameter.IFC_GUID)
        if stored and stored.AsString():
            by_global_id[stored.AsString()] = wall.Id
        by_tag[wall.Id.ToString()] = wall.Id
    return by_global_id, by_tag


def _row(tag, texts, link):
    # type: (str, list, str) -> str
    cells = [_escaped(text) for text in texts] + [link]
    return "<tr>%s</tr>" % "".join("<%s>%s</%s>" % (tag, cell, tag) for cell in cells)


def _show_error(message):
    # type: (str) -> None
    title = say("The masonry check did not run", "Yığma yapı kontrolü çalışmadı")
    script.get_output().print_html("<h3>%s</h3><p>%s</p>" % (title, _escaped(message)))


def _escaped(text):
    # type: (str) -> str
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
