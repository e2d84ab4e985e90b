"""End to end in real FreeCAD. The cottage's window starts 0.45 m along a wall whose outer corner is at -0.15 m."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from running import run

SCRIPTS = Path(__file__).with_name("in_freecad")
# At this site a corner needs 1.0 m of solid wall.
PROJECT = """
site = { sds = 0.2, sd1 = 0.06 }
materials.types.perforated-brick = { unit_weight = 15.0, fb = 15.0, fm = 10.0, voids = 0.3 }

[declared]
lintels = { depth = 0.2, bearing = 0.25 }
bond_beams = { depth = 0.3, width = 0.3 }
"""
# The start page is a web browser, which refuses to run as root.
NO_START_PAGE = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def in_freecad(folder, *command):
    *programs, script = command
    for program in ("freecadcmd", *programs):
        if not program.startswith("-") and not shutil.which(program):
            pytest.skip(f"{program} is not installed")
    home = folder / "home"
    home.mkdir()
    (home / "user.cfg").write_text(NO_START_PAGE)
    environment = {**os.environ, "FREECAD_USER_HOME": str(home), "HOME": str(home), "LC_ALL": "C.UTF-8"}
    assert run("plugin", "install", "freecad", env=environment).returncode == 0
    (folder / "cottage.toml").write_text(PROJECT)
    # FreeCAD finds its Python's library by the first python3 on the PATH, which must not be ours.
    environment |= {"PYTHONPATH": str(SCRIPTS), "PATH": os.pathsep.join(["/usr/bin", os.environ["PATH"]])}
    command = ["timeout", "240", *programs, SCRIPTS / script]
    done = subprocess.run(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True)
    said = (done.stderr + b"".join(path.read_bytes() for path in folder.glob("error.txt"))).decode(errors="replace")
    if "cannot export IFC without IfcOpenShell" in said:
        pytest.skip(f"FreeCAD has no IfcOpenShell, and its Python is not {sys.version_info[:2]}")
    assert (folder / "seen.json").exists(), said
    return json.loads((folder / "seen.json").read_text())


@pytest.fixture(scope="module")
def headless(tmp_path_factory):
    return in_freecad(tmp_path_factory.mktemp("headless"), "freecadcmd", "headless.py")


def test_the_export_type_finds_the_short_pier_on_its_wall(headless):
    assert headless["short pier"] == {
        "verdict": "fail",
        "findings": [{"kind": "fail", "rule": "corner-pier", "objects": [headless["walls"][0]]}],
        "shortest_corner_pier": pytest.approx(0.45 + 0.15),
    }


def test_with_the_window_moved_the_house_passes(headless):
    assert headless["moved"] == {"verdict": "pass", "findings": [], "shortest_corner_pier": pytest.approx(1.9 + 0.15)}


def test_an_export_of_part_of_the_walls_is_no_pass(headless):
    assert headless["part"]["verdict"] == "undetermined"
    assert [finding["objects"] for finding in headless["part"]["findings"]] == [[headless["elsewhere"]]]


def test_an_export_without_a_slab_is_no_pass(headless):
    assert headless["without a slab"] == ["undetermined", ["Roof garden"]]


def test_a_multi_material_wall_is_as_thick_as_its_brick(headless):
    # 300 mm less 20 mm of plaster and 90 mm of EPS.
    assert headless["layered"] == [["fail", pytest.approx(0.19)]] * 4


def test_a_drawn_house_with_an_ifc_file_inserted_is_refused(headless):
    assert "holds an IFC file (Earlier) beside another model" in headless["mixed"]


def test_a_wall_joined_to_another_is_checked_with_its_window(headless):
    assert headless["joined"]["findings"] == [
        {"kind": "fail", "rule": "corner-pier", "objects": [headless["walls"][2]]}
    ]
    assert headless["joined"]["shortest_corner_pier"] == pytest.approx(0.6)


def test_a_joined_wall_does_not_pass_under_the_other_walls_material(headless):
    assert headless["of another material"] == ["Güney <b>duvarı</b>"]


def test_the_toolbar_command_lists_the_findings_and_selects_their_walls(tmp_path):
    seen = in_freecad(tmp_path, "xvfb-run", "--auto-servernum", "freecad", "with_gui.py")
    assert "Save the document" in seen["unsaved"]["headline"]

    assert seen["short pier"]["visible"]
    assert "FAIL: 1 failed" in seen["short pier"]["headline"]
    first = seen["short pier"]["rows"][0]
    assert first["text"].startswith("[failed] Ground floor")
    assert "0.60 m" in first["text"]
    assert first["selected"] == [seen["south"]]

    assert "PASS: 0 failed, 0 undetermined" in seen["moved"]["headline"]
    assert not any(row["text"].startswith("[failed]") for row in seen["moved"]["rows"])
    assert (tmp_path / "cottage.masonry-check.ifc.html").exists()
