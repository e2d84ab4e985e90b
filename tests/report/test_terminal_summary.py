import pytest
from made_reports import HOSTILE, made

from ifc_checker.report.terminal import print_summary


@pytest.fixture
def summary(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")

    def lines(*arguments, **changes):
        print_summary(made().report(*arguments, **changes), [])
        return capsys.readouterr().out.splitlines()

    return lines


def test_it_starts_with_the_verdict_and_lists_failures_by_storey_and_rule(summary):
    lines = summary()
    assert lines[:7] == [
        "FAIL  house.ifc  (code)",
        "3 failed, 2 undetermined, 1 waived, 4 passed, 1 manual, 1 advice",
        "",
        "Ground floor",
        "  Solid wall at a corner  [code 5.4.6.1]",
        "    1.05 m, required at least 1.50 m: wall X1, beside window P1",
        "      > Move window P1 0.45 m east.",
    ]
    assert lines.index("First floor") < lines.index("Undetermined: what to supply")
    assert sum("seismic zone" in line for line in lines) == 1


def test_it_stays_short_and_says_what_it_leaves_out(summary):
    house = made()
    lines = summary([house.result(f"{n}-{k}", rule=f"rule-{n}", subject=f"P{k}") for n in range(40) for k in range(25)])
    assert len(lines) < 50
    assert lines[-1].startswith("FAIL: 1000 failed")
    shown = sum("(worst of 25)" in line for line in lines)
    assert f"{1000 - 25 * shown} more failed" in lines


def test_a_near_miss_does_not_read_as_equal_to_its_limit(summary):
    lines = summary([made().result(measured=0.2504, limit=0.25, relation="max", unit="MPa")])
    assert "0.2504 MPa, required at most 0.25 MPa" in lines[5]


def test_packs_stand_side_by_side(summary):
    lines = summary([made().result(), made().passing("other", pack="other")])
    table = lines[lines.index("Editions side by side") + 1 :][:3]
    assert [line.split() for line in table] == [
        ["code", "other"], ["Verdict", "FAIL", "PASS"], ["corner-pier", "1", "failed", "1", "passed"]
    ]  # fmt: skip


def test_a_rule_that_fails_in_two_packs_is_listed_once_with_both_clauses(summary):
    lines = summary([made().result(), made().result("again", pack="old", clause="10.3", source="unconfirmed")])
    assert lines[4] == "  Solid wall at a corner  [code 5.4.6.1; old 10.3, text unconfirmed]"
    assert sum("1.05 m" in line for line in lines) == 1


def test_a_grade_is_shown_even_where_it_passes(summary):
    message = "Performance level: 0.1, required below 0.4. Controlled Damage (KH)."
    lines = summary([made().passing(whole="building", rule="performance-level", message=message)])
    assert lines[2] == f"{message}  [code 5.4.6.1]"


def test_a_note_after_the_figures_is_kept(summary):
    lines = summary([made().result(message="Pier, X1: 1.05 m, required at least 1.50 m. The zone is assumed.")])
    assert lines[5].endswith("wall X1, beside window P1. The zone is assumed.")


def test_turkish(summary):
    text = "\n".join(summary(language="tr"))
    assert text.startswith("UYGUN DEĞİL")
    assert "1.05 m, gereken en az 1.50 m" in text
    assert not any(word in text for word in ("failed", "required", "Undetermined", "Project file", "approval"))


def test_a_name_cannot_steer_the_terminal(summary):
    text = "\n".join(summary([made().result(subject=HOSTILE)]))
    assert "\x1b" not in text
    assert "{0} {{x}}" in text
