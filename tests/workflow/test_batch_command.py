import json
import signal
import subprocess
import zipfile
from types import SimpleNamespace
from urllib.parse import unquote

import pytest
from lxml import html
from running import COMMAND, FAULTY_KERNEL, SAMPLES, eventually, has_ended, hung, place, run, started, summary, verdicts

from ifc_checker.base.errors import InputError
from ifc_checker.cli import main

TURKISH = "Çarşı Mahallesi/<b>şğİı #1 & 50%.IFC"


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    folder, out = tmp_path_factory.mktemp("city"), tmp_path_factory.mktemp("audit")
    whole = place("house", folder / "house.ifc").read_bytes()
    with zipfile.ZipFile(folder / "house.ifczip", "w") as archive:
        archive.write(SAMPLES / "house-with-faults.ifc", "house.ifc")
    place("house", folder / TURKISH).with_suffix(".toml").rename((folder / TURKISH).with_name("ifc-checker.toml"))
    place("house", folder / "no site/house.ifc").with_suffix(".toml").unlink()
    place("house", folder / "bad project.ifc").with_suffix(".toml").write_text("[site]\nzon = 1\n")
    place("house", folder / "crashes.ifc")
    place("house", folder / "hangs.ifc")
    (folder / "=1+1.ifc").write_bytes(b"")
    (folder / "cut.ifc").write_bytes(whole[: len(whole) // 2])
    (folder / "notes.txt").write_text("no model")
    done = run("batch", folder, "--out", out, "--jobs", 2, "--timeout", 10, "--format", "xml", env=FAULTY_KERNEL)
    return SimpleNamespace(folder=folder, out=out, done=done)


def test_every_model_has_a_row_and_the_worst_come_first(city):
    assert list(verdicts(city.out).items()) == [
        ("house.ifczip", "FAIL"),
        ("'=1+1.ifc", "ERROR"),
        ("bad project.ifc", "ERROR"),
        ("crashes.ifc", "ERROR"),
        ("cut.ifc", "ERROR"),
        ("hangs.ifc", "ERROR"),
        ("no site/house.ifc", "UNDETERMINED"),
        ("house.ifc", "PASS"),
        (TURKISH, "PASS"),
    ]
    assert city.done.returncode == 1
    assert "9/9" in city.done.stderr
    assert "1 FAIL, 5 ERROR, 1 UNDETERMINED, 2 PASS" in city.done.stdout


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("'=1+1.ifc", "empty"),
        ("bad project.ifc", "Did you mean 'zone'"),
        ("crashes.ifc", "crashed (SIGSEGV)"),
        ("cut.ifc", "truncated"),
        ("hangs.ifc", "did not finish within 10 s"),
    ],
)
def test_an_error_row_names_its_cause(city, model, cause):
    row = summary(city.out)[model]
    assert cause in row["worst finding or cause"]
    assert row["report"] == row["failed"] == ""


def test_each_model_has_its_own_project_file(city):
    project_files = {model: row["project file"] for model, row in summary(city.out).items() if row["report"]}
    assert project_files == {
        "house.ifc": "house.toml",
        "house.ifczip": "house.toml",
        TURKISH: "ifc-checker.toml",
        "no site/house.ifc": "",
    }


def test_a_report_is_the_one_that_check_writes(city, tmp_path):
    run("check", city.folder / "house.ifczip", "-o", tmp_path / "alone.json")
    row = summary(city.out)["house.ifczip"]
    report = json.loads((city.out / row["report"]).read_bytes())
    assert report == json.loads((tmp_path / "alone.json").read_bytes())
    assert (int(row["failed"]), int(row["passed"])) == (report["totals"]["fail"], report["totals"]["pass"])
    assert "corner-pier" in row["failed rules"]


def test_the_page_links_to_every_report_and_names_stay_text(city):
    page = html.fromstring((city.out / "summary.html").read_bytes())
    assert page.xpath("//tbody/tr[1]/td[2]/text()")[-1] == TURKISH
    assert not page.xpath("//b")
    links = {city.out / unquote(link) for link in page.xpath("//a/@href")}
    assert links == {path for path in (city.out / "reports").rglob("*") if path.is_file()}
    assert len(links) == 4 * 2


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_resumes(tmp_path, stop):
    folder, out = tmp_path / "models", tmp_path / "out"
    place("house", folder / "a.ifc")
    stuck = place("house", folder / "hangs once.ifc")
    arguments = ["batch", folder, "--out", out, "--jobs", 1]
    with started([*COMMAND, *arguments], env=FAULTY_KERNEL, stderr=subprocess.DEVNULL) as batch:
        child, _ = hung(stuck)
        eventually((out / "journal.jsonl").read_bytes)
        batch.send_signal(stop)
        assert batch.wait(60) in (130, -signal.SIGKILL)
    eventually(lambda: has_ended(child))
    assert verdicts(out)["hangs once.ifc"] == "NOT CHECKED YET"

    done = run(*arguments)
    assert "1 checked, 1 unchanged: 2 PASS" in done.stdout
    assert done.returncode == 0


def test_a_model_that_could_not_be_checked_is_no_pass(tmp_path):
    (tmp_path / "house.ifcxml").write_text("<ifcXML/>")
    arguments = ["batch", str(tmp_path), "--out", str(tmp_path / "out"), "--lang", "tr"]
    assert main(arguments, standalone_mode=False) == 3
    assert ";house.ifcxml;HATA;" in (tmp_path / "out/summary.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing"], "cannot be read as a folder"),
        (["empty"], "no .ifc or .ifczip file"),
        (["models", "--rules", "tbdy-2081"], "Did you mean 'tbdy-2018'"),
        (["models", "--set", "site.zone=9"], "out of range"),
        (["models", "--project", "missing.toml"], "missing.toml: cannot be read"),
        (["models", "--previous", "empty"], "add --format bcf"),
    ],
)
def test_a_mistake_common_to_all_models_stops_the_run_before_it_writes(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    place("house", tmp_path / "models/house.ifc")
    with pytest.raises(InputError, match=cause):
        main(["batch", *arguments, "--out", "out"], standalone_mode=False)
    assert not (tmp_path / "out").exists()
