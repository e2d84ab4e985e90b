"""The command line and the Python interface, as users call them."""

import json
import re
import shutil
import subprocess
import sys

import pytest
from checked import BOX, SAMPLES
from click.testing import CliRunner

import ifc_checker
from ifc_checker.base.errors import InputError
from ifc_checker.cli import main
from ifc_checker.model.project_file import load_project
from sample_models import Habits, ifc_text, write


def command(*arguments):
    line = [sys.executable, "-X", "utf8", "-m", "ifc_checker", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", check=False, cwd=SAMPLES.parent)


def in_process(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)), standalone_mode=False, catch_exceptions=False)
    return result.return_value, result.output


@pytest.fixture
def model(tmp_path):
    """With no project file beside it."""
    return shutil.copy(SAMPLES / "house.ifc", tmp_path / "Çiftlik evi.IFC")


def test_exit_codes(model):
    assert command("check", SAMPLES / "house.ifc").returncode == 0
    assert command("check", SAMPLES / "house-with-faults.ifc").returncode == 1
    assert command("check", model).returncode == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--set", "site.zon=1"], "unknown key 'zon'. Did you mean 'zone'?"),
        (["--rules", "tbdy2018"], "Did you mean 'tbdy-2018'?"),
        (["--project", "nowhere.toml"], "nowhere.toml: cannot be read"),
    ],
)
def test_what_cannot_run_gives_one_message_and_touches_no_output(model, tmp_path, arguments, cause):
    (output := tmp_path / "r.json").write_text("earlier")
    run = command("check", model, "-o", output, *arguments)
    assert (run.returncode, run.stdout, output.read_text()) == (2, "", "earlier")
    assert cause in run.stderr
    assert len(run.stderr.splitlines()) == 1


def test_the_python_interface(tmp_path):
    report = ifc_checker.check(
        SAMPLES / "house.ifc", rules=["tbdy-2018", "dbybhy-2007"], project=SAMPLES / "house.toml"
    )
    report.write(tmp_path / "r.json")
    written = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))
    assert (report.verdict, written["verdict"], written["format"]) == ("pass", "pass", 1)
    assert [result["id"] for result in written["results"]] == [result.id for result in report.results]
    assert [pack["id"] for pack in written["packs"]] == ["tbdy-2018", "dbybhy-2007"]
    assert sorted(ifc_checker.__all__) == ["Proposal", "Report", "check", "design"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1254"])
def test_project_files_from_notepad(model, encoding):
    text = '[materials.names]\r\n"Düşey delikli tuğla" = "aac"\r\n'
    model.with_suffix(".toml").write_bytes(("\ufeff" * (encoding == "utf-16-be") + text).encode(encoding))
    found = load_project(model, None)
    assert (found.project.materials.names, found.found_beside_model) == ({"Düşey delikli tuğla": "aac"}, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[site]\nsds = 1,2", "decimal comma; write 1.2"),
        ('[site]\nsds = "1,2"', "decimal comma; write 1.2"),
        ("[walls]\nmin_thickness = 190", "walls.min_thickness: 190 is out of range"),
        ('[site]\nsds = "1.2"', "write it without quotes"),
        ('[site]\nsoil = "zcc"', "Did you mean 'ZC'"),
        ("[site]\nsds =\xa01.2", "non-breaking space"),
        ("[loads]\nlive = 200", "Check the unit"),
        ("[site]\nsds = nan", "site.sds"),
        ('[building]\nsystem = "confind"', "Did you mean 'confined'"),
        ('[materials]\ndefault = "brik"', "is no material type"),
        ("[site]\nsds = 1.0\nss = 1.0", "not both"),
        ('[[waivers]]\nid = "a"\nreason = " "', "reason"),
        ("format = 2", "needs a newer ifc-checker"),
    ],
)
def test_a_faulty_project_file_is_refused_with_key_and_cause(model, text, cause):
    (path := model.with_name("ifc-checker.toml")).write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as refused:
        load_project(model, None)
    assert str(refused.value).startswith(str(path))
    assert cause in str(refused.value)


@pytest.mark.parametrize("language", ["en", "tr"])
def test_init_writes_a_file_that_only_needs_filling_in(tmp_path, language):
    write(BOX.with_wall(material='Ürün "7"').with_storey(slab=None), model := tmp_path / "ev.ifc")
    assert in_process("init", model, "--lang", language)[0] == 0
    project = model.with_suffix(".toml")
    assert ifc_checker.check(model).verdict != "pass"
    filled = re.sub(r'^# (?=[a-z0-9_]+ = |")', "", project.read_text(encoding="utf-8"), flags=re.MULTILINE)
    project.write_text(filled, encoding="utf-8")
    assert load_project(model, None).project.materials.names == {'Ürün "7"': "perforated-brick"}
    assert not [result.cause for result in ifc_checker.check(model).results if result.verdict == "undetermined"]
    with pytest.raises(InputError, match="exists already"):
        in_process("init", model)
    assert project.read_text(encoding="utf-8") == filled


@pytest.mark.parametrize("name", ["init", "check"])
def test_a_wrong_length_unit_is_named_before_any_wall_is_set_aside(tmp_path, name):
    model = tmp_path / "ev.ifc"
    model.write_text(ifc_text(BOX, Habits(unit="mm")).replace(".MILLI.", "$"), encoding="utf-8")
    with pytest.raises(InputError, match="length unit does not match"):
        in_process(name, model)
    assert not model.with_suffix(".toml").exists()


def test_rules_list_show_and_facts():
    assert re.search(r"corner-pier +5\.4\.6\.1 +unconfirmed", in_process("rules", "list")[1])
    shown = in_process("rules", "show", "tbdy-2018/corner-pier/0123456789", "--lang", "tr")[1]
    assert all(part in shown for part in ("Bina köşesinde", "length >= (1.5 if dts <= 2 else 1.0)", "11.5.3"))
    assert "dbybhy-2007" not in shown
    assert re.search(r"lintel_bearing +m +The shorter", in_process("rules", "facts", "opening")[1])
    with pytest.raises(InputError, match="Did you mean 'corner-pier'"):
        in_process("rules", "show", "corner_pier")


def test_rules_test_names_the_case_that_does_not_hold(tmp_path):
    assert in_process("rules", "test")[0] == 0
    rule = '[[rule]]\nid = "wide"\nsubject = "opening"\nmeasure = "width"\nmax = 2\n'
    rule += 'cases = [{ width = 2.1, expect = "pass" }]'
    (pack := tmp_path / "town.toml").write_text(rule)
    code, output = in_process("rules", "test", pack)
    assert code == 1
    assert "rule 'wide', case 1: expected pass, got fail (measured 2.1; limit 2)" in output


def test_the_examples_in_the_guide_to_writing_rules_hold(tmp_path):
    guide = (SAMPLES.parent / "docs" / "writing-rules.md").read_text(encoding="utf-8")
    (pack := tmp_path / "town.toml").write_text(
        "\n".join(re.findall(r"```toml\n(.*?)```", guide, re.DOTALL)), encoding="utf-8"
    )
    assert in_process("rules", "test", pack)[0] == 0
    failures = {
        result.rule for result in ifc_checker.check(SAMPLES / "house.ifc", [pack]).results if result.verdict == "fail"
    }
    assert failures == {"door-width"}
