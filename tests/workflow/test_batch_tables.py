import os

import pytest
from running import summary

from ifc_checker.batch.excel_csv import render_csv
from ifc_checker.batch.row import SummaryRow
from ifc_checker.batch.summary import Summary
from ifc_checker.batch.tree import scan


def test_the_csv_is_in_turkish_excels_dialect():
    written = render_csv([["Şişli;1.ifc", 3, 1.256, None, 'a "b"']])
    assert written == b"\xef\xbb\xbf" + '"Şişli;1.ifc";3;1,26;;"a ""b"""\r\n'.encode()


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+90.ifc", "'+90.ifc"),
        ("-1. kat", "'-1. kat"),
        ("@A1", "'@A1"),
        ("\t=1+1", "' =1+1"),
        ("a\r\n=1+1", "a  =1+1"),
        ("a,=1+1", "a, =1+1"),
        ("5.4", "'5.4"),
        ("007", "'007"),
        ("1E5", "'1E5"),
        ("12/3.ifc", "12/3.ifc"),
    ],
)
def test_text_stays_text(text, cell):
    assert render_csv([[text]]).decode("utf-8-sig") == cell + "\r\n"


def test_failures_rank_by_their_number_and_then_by_the_worst(tmp_path):
    rows = [
        SummaryRow("a", "pass", totals={"fail": 0}),
        SummaryRow("b", "undetermined", totals={"undetermined": 1}),
        SummaryRow("c", "undetermined", totals={"undetermined": 5}),
        SummaryRow("d", "fail", totals={"fail": 2}, worst_demand=1.1, pack_verdicts={"old": "pass", "new": "fail"}),
        SummaryRow("e", "fail", totals={"fail": 2}, worst_demand=3.0, score=80.0),
        SummaryRow("f", "fail", totals={"fail": 10}, worst_demand=1.01),
        SummaryRow("g", "error"),
    ]
    Summary(rows, "city", ["json"], "en").write(tmp_path)
    written = summary(tmp_path)
    assert "".join(written) == "fedgcba"
    assert (written["d"]["rank"], written["d"]["old"], written["d"]["new"]) == ("3", "PASS", "FAIL")
    assert written["e"]["first-stage score"] == "80,00"


def test_a_name_that_is_no_unicode_has_a_row_and_a_link(tmp_path):
    name = os.fsdecode("ş.ifc".encode("cp1254"))
    Summary([SummaryRow(name, "pass", totals={})], name, ["json"], "tr").write(tmp_path)
    assert 'href="reports/%FE.ifc.json"' in (tmp_path / "summary.html").read_text("utf-8")


def test_every_model_of_a_tree_is_found_once(tmp_path):
    root = tmp_path / "root"
    for name in ("root/z/A.IFC", "root/z/._A.IFC", "root/b.ifcZIP", "root/b.ifc.json", "root/c.ifc/d.ifc", "far/e.ifc"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    for link, target in {"a": "root/z", "z/loop": "root", "linked": "far", "broken.ifc": "nowhere"}.items():
        (root / link).symlink_to(tmp_path / target)
    assert scan(root).models == ["b.ifcZIP", "broken.ifc", "c.ifc/d.ifc", "linked/e.ifc", "z/A.IFC"]


def test_a_folder_that_cannot_be_listed_is_named(tmp_path, monkeypatch):
    (tmp_path / "locked").mkdir()
    scandir = os.scandir

    def refusing(path):
        if str(path).endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    assert scan(tmp_path).unreadable == {"locked": "locked: the folder cannot be read: Permission denied."}
