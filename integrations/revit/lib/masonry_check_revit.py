# -*- coding: utf-8 -*-
"""All that touches Revit: the export, and the list of findings with links to their walls."""

from __future__ import unicode_literals

import os

import masonry_check
from masonry_check import CheckError, say
from pyrevit import DB, script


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
    by_global_id, by_tag = _wall_ids(document)
    rows = [_row("th", masonry_check.column_titles(), "")]
    for finding in outcome.findings:
        ids = masonry_check.matching(finding.walls, by_global_id, "tag", by_tag)
        link = output.linkify(ids, title=say("Select", "Seç")) if ids else ""
        rows.append(_row("td", masonry_check.columns(finding), link))
    output.print_html("<h3>%s</h3>" % _escaped(masonry_check.headline(outcome)))
    if outcome.findings:
        output.print_html("<table>%s</table>" % "".join(rows))
    output.print_html("<p>%s</p>" % _escaped(say("Full report: ", "Tam rapor: ") + outcome.page))


def _wall_ids(document):
    # type: (DB.Document) -> tuple
    """Map both the GlobalIds and the tags that the walls get on export to Revit's element ids."""
    by_global_id, by_tag = {}, {}
    walls = DB.FilteredElementCollector(document).OfCategory(DB.BuiltInCategory.OST_Walls)
    for wall in walls.WhereElementIsNotElementType():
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
