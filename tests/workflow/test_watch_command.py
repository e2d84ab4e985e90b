import io
import json
import signal
import subprocess
import zipfile

import pytest
from running import COMMAND, SAMPLES, eventually, place, started

from ifc_checker.base.options import Options
from ifc_checker.batch.arrivals import Arrivals

TEXT = "ISO-10303-21;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"


def zipped(text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("house.ifc", text)
    return data.getvalue()


@pytest.mark.parametrize("whole", [TEXT.encode(), TEXT.encode("utf-16"), zipped(TEXT)], ids=["text", "utf-16", "zip"])
def test_an_export_that_pauses_is_not_due_until_it_is_whole_and_quiet(tmp_path, whole):
    arrivals, model = Arrivals(tmp_path, Options()), tmp_path / "house.ifc"
    model.write_bytes(whole[:-10])
    assert [arrivals.next_due(now) for now in (0, 5, 20)] == [None, None, None]
    model.write_bytes(whole)
    assert [arrivals.next_due(now) for now in (21, 21.5, 22, 100)] == [None, None, "house.ifc", None]


def test_a_file_that_stays_cut_short_is_due_in_the_end(tmp_path):
    arrivals = Arrivals(tmp_path, Options())
    (tmp_path / "house.ifc").write_text(TEXT[:20])
    assert [arrivals.next_due(now) for now in (0, 29, 30, 100)] == [None, None, "house.ifc", None]


def test_a_new_project_file_makes_its_model_due_again(tmp_path):
    arrivals = Arrivals(tmp_path, Options())
    for name in ("a.ifc", "b.ifc"):
        (tmp_path / name).write_text(TEXT)
    assert {arrivals.next_due(now) for now in range(4)} == {None, "a.ifc", "b.ifc"}
    (tmp_path / "a.toml").write_text("format = 1")
    (tmp_path / "b.ifc.json").write_text("{}")
    assert [arrivals.next_due(now) for now in range(4, 7)] == [None, "a.ifc", None]


def test_watch_follows_a_house_through_its_exports(tmp_path):
    log, model = tmp_path / "log", tmp_path / "exports/ev 1/house.ifc"
    report = model.with_name("house.ifc.json")
    (tmp_path / "exports").mkdir()

    def has_said(words):
        return lambda: words in log.read_text("utf-8")

    command = [*COMMAND, "watch", tmp_path / "exports"]
    with log.open("wb") as output, started(command, stdout=output, stderr=subprocess.STDOUT) as watch:
        eventually(has_said("Watching"))
        place("house-with-faults", model)
        eventually(has_said("FAIL"))
        assert json.loads(report.read_bytes())["verdict"] == "fail"

        model.write_text("END-ISO-10303-21;")
        eventually(has_said("not an IFC file"))
        assert [path.name for path in model.parent.glob("house.ifc.*")] == ["house.ifc.bcf"]

        model.write_bytes((SAMPLES / "house.ifc").read_bytes())
        eventually(has_said("PASS"))
        assert json.loads(report.read_bytes())["verdict"] == "pass"
        with zipfile.ZipFile(model.with_name("house.ifc.bcf")) as archive:
            markups = [archive.read(name) for name in archive.namelist() if name.endswith("markup.bcf")]
        assert any(b'TopicStatus="Closed"' in markup for markup in markups)
        watch.send_signal(signal.SIGINT)
        assert watch.wait(60) == 0
