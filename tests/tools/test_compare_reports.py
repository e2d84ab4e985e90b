"""The tool that shows what a change does to the reports."""

import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from tools.compare_reports.__main__ import main
from tools.compare_reports.differences import ABSENT, differences

SAMPLES = Path(__file__).parents[2] / "sample_models"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_a_result_that_goes_does_not_shift_the_others():
    first, second, third = ({"id": name, "measured": 1.0} for name in "abc")
    before, after = {"results": [first, second, third]}, {"results": [second, third | {"measured": 1.1}]}
    assert list(differences(before, after)) == [("results", "a", first, ABSENT), ("results.measured", "c", 1.0, 1.1)]


@pytest.mark.parametrize(
    ("before", "after", "field"),
    [
        ({"results": [{"id": "a"}, {"id": "b"}]}, {"results": [{"id": "b"}, {"id": "a"}]}, "results.(order)"),
        ({"trace": [{"value": 1}]}, {"trace": [{"value": 2}]}, "trace.value"),
        ({"trace": [{"value": 1}]}, {"trace": []}, "trace"),
        ({"verdict": "pass"}, {}, "verdict"),
    ],
)
def test_no_kind_of_difference_is_missed(before, after, field):
    assert [difference.field for difference in differences(before, after)] == [field]


def test_recordings_differ_only_where_the_reports_do(tmp_path):
    models = tmp_path / "models"
    models.mkdir()
    shutil.copy(SAMPLES / "house.ifc", models)
    (models / "empty.ifc").touch()
    for name, zone in (("before", 1), ("again", 1), ("after", 4)):
        (models / "project.toml").write_text(f"[site]\nzone = {zone}\n")
        assert run("record", tmp_path / name, models, "--rules", "abyyhy-1998", "--jobs", 1).exit_code == 0

    same = run("compare", tmp_path / "before", tmp_path / "again")
    assert (same.exit_code, same.output) == (0, "0 of 2 reports differ.\n")
    changed = run("compare", tmp_path / "before", tmp_path / "after", "--ignore", "project.*")
    assert changed.exit_code == 1
    assert "Differs: results.limit" in changed.output
    assert "Ignored: project.sha256, 1 times\n1 of 2 reports differ." in changed.output


def test_a_report_that_is_missing_is_a_difference(tmp_path):
    run("record", tmp_path / "before", SAMPLES, "--only", "*/house.ifc", "--rules", "advisory", "--jobs", 1)
    (tmp_path / "after").mkdir()
    assert run("compare", tmp_path / "before", tmp_path / "after").exit_code == 1


def test_a_recording_is_never_written_over_another(tmp_path):
    assert "exists" in run("record", tmp_path, SAMPLES).output
