"""IFC files as people save them, and files that cannot be used."""

import re
import zipfile
from random import Random

import pytest
from measuring import measures, mm, plan_of, room

from ifc_checker.base.errors import InputError
from ifc_checker.base.worker import Worker
from ifc_checker.checking.api import start_reading
from ifc_checker.ifc import source
from ifc_checker.ifc.reader import read_model
from sample_models import BRICK, Habits, door, ifc_text, window

HOUSE = room(window("P1", 1.0), door("K1", 4.0))
PIERS = [1.15, 1.25, 1.8, 4.3, 4.3, 6.3]
TEXT = ifc_text(HOUSE)
OLD = ifc_text(HOUSE, Habits(schema="IFC2X3"))
RAW = re.sub(r"\\X2\\(\w+)\\X0\\", lambda match: bytes.fromhex(match[1]).decode("utf-16-be"), TEXT)


def saved(folder, data, name="model.ifc"):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return path


def zipped(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return path


def assert_is_the_house(path):
    (storey,) = plan_of(path).buildings[0].storeys
    assert measures(storey)["pier-length"] == mm(PIERS)
    assert {line.main.material.name for line in storey.lines} == {BRICK}


FORMS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "one line": TEXT.replace("\n", ""),
    "raw UTF-8": RAW.encode(),
    "raw UTF-8 with a mark": RAW.encode("utf-8-sig"),
    "raw Windows-1254": RAW.encode("cp1254"),
    "UTF-16": RAW.encode("utf-16"),
    "comments": "/* exported */\n" + TEXT.replace("DATA;", "DATA;\n/* the architect's note */") + "/* end */",
    "blank lines and Ctrl-Z": "\n\n" + TEXT + "\n\n\x1a",
    "lower-case schema": TEXT.replace("'IFC4'", "'ifc4'"),
    "lower-case entities": re.sub(r"=IFC\w+", lambda match: match[0].lower(), TEXT),
    "IFC2X_FINAL": OLD.replace("'IFC2X3'", "'IFC2X_FINAL'"),
    "IFC2X2_FINAL": OLD.replace("'IFC2X3'", "'IFC2X2_FINAL'"),
    "IFC4X3": ifc_text(HOUSE, Habits(schema="IFC4X3_ADD2")).replace("IFC4X3_ADD2", "IFC4X3"),
    "stars for absent values": OLD.replace(",$", ",*").replace("($", "(*"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_the_file_gives_the_same_house(tmp_path, form):
    assert_is_the_house(saved(tmp_path, FORMS[form]))


@pytest.mark.parametrize("name", ["EV.IFC", "Şişli Köy Evi/ığdır çatı planı.Ifc", "no extension"])
def test_any_file_name_is_read(tmp_path, name):
    assert_is_the_house(saved(tmp_path, TEXT, name))


@pytest.mark.parametrize("name", ["ev.ifczip", "EV.IFCZIP", "ev.zip"])
def test_a_zipped_model_is_read(tmp_path, name):
    members = {"Klasör/KÖY EVİ.IFC": RAW, "__MACOSX/._ev.ifc": "fork", "notes.txt": "notes"}
    assert_is_the_house(zipped(tmp_path / name, **members))


REFUSED = {
    "empty": ("", "empty"),
    "blank": (" \r\n", "empty"),
    "PDF": (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "not an IFC file"),
    "binary": (Random(1).randbytes(5000), "not an IFC file"),
    "ifcXML": ('<?xml version="1.0"?><ifcXML xmlns="urn:ifc"/>', "ifcXML"),
    "STEP part": (TEXT.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"), "AUTOMOTIVE_DESIGN"),
    "cut in a line": (TEXT[: len(TEXT) // 2], "truncated"),
    "cut after a line": (TEXT[: TEXT.rindex("#")].rpartition("\n")[0], "truncated"),
    "zeroed": (TEXT[:3000] + "\0" * 512 + TEXT[3512:], "corrupt"),
    "two files in one": (TEXT + TEXT, "corrupt"),
    "no project": (re.sub(r".*=IFCPROJECT\(.*\n", "", TEXT), "no IfcProject"),
    "no unit": (re.sub(r".*=IFCSIUNIT\(.*\n", "", TEXT), "no length unit"),
    "millimetres called metres": (ifc_text(HOUSE, Habits(unit="mm")).replace(".MILLI.", "$"), "2650 m high"),
    "metres called millimetres": (TEXT.replace("$,.METRE.", ".MILLI.,.METRE."), "0.00265 m high"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_an_unusable_file_is_refused_with_its_name_and_the_cause(tmp_path, case):
    data, cause = REFUSED[case]
    with pytest.raises(InputError, match=rf"model\.ifc: .*{cause}"):
        plan_of(saved(tmp_path, data))


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_model(tmp_path / "missing.ifc")
    with pytest.raises(InputError, match="folder"):
        read_model(tmp_path)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"notes.txt": "notes"}, "holds 0 IFC files"),
        ({"a.ifc": TEXT, "b.ifc": TEXT}, "holds 2 IFC files"),
        ({"a.ifc": TEXT[:-40]}, "truncated"),
        ({"a.ifcxml": "<ifcXML/>"}, "ifcXML"),
    ],
    ids=["none", "two", "truncated", "ifcXML"],
)
def test_an_unusable_archive_is_refused(tmp_path, members, cause):
    with pytest.raises(InputError, match=cause):
        read_model(zipped(tmp_path / "model.ifczip", **members))


@pytest.mark.parametrize("damage", [lambda data: data[:-200], lambda data: data[:300] + bytes(40) + data[340:]])
def test_a_damaged_archive_is_refused(tmp_path, damage):
    whole = zipped(tmp_path / "whole.ifczip", **{"a.ifc": TEXT}).read_bytes()
    with pytest.raises(InputError, match="truncated, corrupt or encrypted"):
        read_model(saved(tmp_path, damage(whole)))


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "model.ifc").open("wb") as sparse:
        sparse.truncate(source.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="the limit is 1000 MB"):
        read_model(path)
    path.unlink()


def test_an_archive_that_unzips_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_UNZIPPED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unzipped it has 2 MB; the limit is 1 MB"):
        read_model(zipped(tmp_path / "model.ifczip", **{"a.ifc": TEXT + " " * 2_000_000}))


@pytest.mark.parametrize(
    ("kernel", "timeout", "cause"),
    [("import os; os.abort()", 60, "crashed"), ("import time; time.sleep(600)", 1, "did not finish within 1 s")],
    ids=["crash", "hang"],
)
def test_a_kernel_that_crashes_or_hangs_ends_in_one_message(tmp_path, monkeypatch, kernel, timeout, cause):
    (tmp_path / "ifcopenshell.py").write_text(kernel)
    monkeypatch.syspath_prepend(tmp_path)
    with Worker() as worker, pytest.raises(InputError, match=rf"model\.ifc: reading its geometry {cause}"):
        start_reading(worker, saved(tmp_path, TEXT), timeout)()


def damaged(random):
    lines = TEXT.split("\n")
    first = random.randrange(7, len(lines) - 3)
    match random.choice(["line lost", "lines lost", "line cut", "bytes lost"]):
        case "line lost":
            del lines[first]
        case "lines lost":
            del lines[first : min(first + random.randint(2, 25), len(lines) - 3)]
        case "line cut":
            lines[first] = lines[first][: random.randrange(1, len(lines[first]))]
        case _:
            start = TEXT.index(lines[first]) + random.randrange(len(lines[first]))
            return TEXT[:start] + TEXT[start + random.randint(80, 600) :]
    return "\n".join(lines)


def outcome(text):
    try:
        plan = plan_of(text)
    except InputError:
        return "refused"
    if plan.lost_elements or any(role.name == "unreadable" for role in plan.roles.values()):
        return "damage named"
    piers = [measures(storey)["pier-length"] for building in plan.buildings for storey in building.storeys]
    return "measured right" if piers == [mm(PIERS)] else "measured wrong"


def test_a_file_with_a_hole_in_it_is_never_measured_as_if_whole():
    texts = {seed: damaged(Random(seed)) for seed in range(150)}
    # A hole that takes a wall and every mention of it leaves a valid file.
    outcomes = {seed: outcome(text) for seed, text in texts.items() if text.count("IFCRELCONTAINED") == 2}
    assert [seed for seed, result in outcomes.items() if result == "measured wrong"] == []
    assert {"refused", "damage named"} <= set(outcomes.values())
