"""The reports of real checks, where the other tests of this folder choose their results by hand."""

import json
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest
from bcf_files import schema_errors, topic_of, topics
from lxml import etree, html

import ifc_checker
from sample_models import HOUSE, global_id, write

SAMPLES = Path(__file__).parents[2] / "sample_models"


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "ifc_checker", "check", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def test_a_real_house_in_every_format(tmp_path, reference):
    paths = {kind: tmp_path / f"r.{kind}" for kind in ("json", "xml", "html", "bcf")}
    done = command(
        reference / "real-models/archicad20-fzk-haus.ifc",
        *("--rules", "dbybhy-2007", "--project", reference / "same-house/project.toml"),
        *(part for path in paths.values() for part in ("-o", path)),
    )
    assert (done.returncode, done.stderr) == (1, "")
    results = json.loads(paths["json"].read_bytes())["results"]
    failed = {
        result["id"]: result for result in results if (result["verdict"], result["severity"]) == ("fail", "error")
    }
    assert f"\n{len(failed)} failed" in done.stdout

    schema = etree.XMLSchema(etree.fromstring((files("ifc_checker.report") / "report.xsd").read_bytes()))
    schema.assertValid(root := etree.parse(paths["xml"]))
    assert root.xpath("count(//result/trace/step)") == sum(len(result["trace"]) for result in results) > 0

    assert schema_errors(paths["bcf"], reference, "2.1") == []
    rows = html.parse(paths["html"]).xpath("//*[@data-kind='fail']/div")
    numbers = {row.findtext("span"): row.get("data-result") for row in rows}
    assert set(numbers.values()) == failed.keys()
    errors = [topic for topic in topics(paths["bcf"]) if topic.topic.get("TopicType") == "Error"]
    assert len(errors) == len(failed)
    for topic in errors:
        result = failed[numbers[topic.topic.findtext("Index")]]
        assert topic.selection == result["elements"]
        if result["subject"]:
            assert topic.vector("CameraViewPoint")[:2] == pytest.approx(result["location"][:2], abs=1e-3)


def test_an_issue_follows_a_window_that_is_moved_and_moved_back(tmp_path):
    issues, seen = tmp_path / "issues.bcf", []
    shutil.copy(SAMPLES / "house.toml", tmp_path)
    # The corner pier is the window's start plus half the wall's 0.3 m: 0.75, 0.85, 2.25 and 0.75 m.
    for start, version in ((0.6, "2.1"), (0.7, "3.0"), (2.1, "3.0"), (0.6, "2.1")):
        house = HOUSE.with_opening("P1", storey="Ground floor", start=start)
        report = ifc_checker.check(write(house, tmp_path / "house.ifc"))
        report.write(issues, bcf_version=version, previous=issues if seen else None)
        if not seen:
            (corner,) = [
                result for result in report.results if (result.rule, result.verdict) == ("corner-pier", "fail")
            ]
        topic = topic_of(issues, corner.id)
        seen.append((topic.status, topic.title.partition(": ")[2][:6], len(topic.comments)))
    assert seen == [("Open", "0.75 m", 1), ("Open", "0.85 m", 2), ("Closed", "0.85 m", 3), ("Open", "0.75 m", 4)]
    assert topic.selection == [global_id("Ground floor", "South")]


@pytest.mark.parametrize("bad", ["model", "previous"])
def test_no_output_is_touched_when_the_check_cannot_run(tmp_path, bad):
    (junk := tmp_path / "junk").write_text("neither IFC nor BCF")
    outputs = [tmp_path / name for name in ("r.bcf", "r.html")]
    for path in outputs:
        path.write_text("kept")
    inputs = [junk] if bad == "model" else [SAMPLES / "house.ifc", "--previous", junk]
    done = command(*inputs, "-o", outputs[0], "-o", outputs[1], "-o", tmp_path / "new.json")
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1
    assert "junk" in done.stderr
    assert {path.name: path.read_text()[:4] for path in tmp_path.iterdir()} == {
        "junk": "neit", "r.bcf": "kept", "r.html": "kept"
    }  # fmt: skip
