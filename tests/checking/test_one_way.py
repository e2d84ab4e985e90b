"""Data flows one way: rules write nothing into facts, so it does not matter when a fact is read."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest
from checked import BOX, checked, facts_of, found, inline
from pytest import approx

from ifc_checker.checking import run
from ifc_checker.checking.applying import apply_rules
from ifc_checker.checking.packs import load_packs
from ifc_checker.facts import stress
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.vocabulary import STRESS_FACTS, SUBJECTS
from sample_models import ADOBE, HOUSE_WITH_FAULTS, Wall, window

# Thin is too thin, and the windows leave a pier of 0.4 m between them. Without those two, x has 6.3 + 2 · 1.95 = 10.2 m
# of wall, and y has 2 · 4.3 = 8.6 m, in five piers. With them there are 10.6 m and 12.9 m, in seven.
FLAWED = BOX.with_wall("South", openings=(window("A", 1.8, 1.0), window("B", 3.2, 1.0))).plus_walls(
    Wall("Thin", (1, 0), (1, 4), thickness=0.2)
)
THIN = {"id": "thin", "subject": "wall", "measure": "thickness", "min": 0.24, "disqualifies": True}
SHORT = {"id": "short", "subject": "pier", "measure": "length", "min": 0.6, "disqualifies": True}
LENGTH = {"id": "length", "subject": "direction", "measure": "wall_length", "min": 1.0}
FAILING = {"id": "failing", "subject": "building", "measure": "failing_piers", "max": 99}


@pytest.fixture
def pack_of(tmp_path_factory):
    def write(*rules):
        lines = ['borrows = "tbdy-2018"']
        for rule in rules:
            lines += ["[[rule]]", *(f"{key} = {inline(value)}" for key, value in rule.items())]
        (path := tmp_path_factory.mktemp("pack") / "town.toml").write_text("\n".join(lines))
        return path

    return write


@pytest.fixture
def stress_runs(monkeypatch):
    """The tasks of the stress checks that are run."""
    tasks, solve = [], stress.LimitStateCheck
    monkeypatch.setattr(stress, "LimitStateCheck", lambda task, figures: tasks.append(task) or solve(task, figures))
    return tasks


def wall_lengths(report):
    return {result.direction: result.measured for result in found(report, "length")}


def piers_analysed(report):
    return [len(analysis.storeys[0].piers) for analysis in report.analyses]


@pytest.mark.parametrize("rules", list(permutations([THIN, SHORT, LENGTH, FAILING])))
def test_what_is_disqualified_is_left_out_wherever_its_rule_stands(pack_of, stress_runs, rules):
    report = checked(FLAWED, pack_of(*rules))
    assert wall_lengths(report) == approx({"x": 10.2, "y": 8.6})
    assert (piers_analysed(report), len(stress_runs)) == ([5], 1)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["tbdy-2018", "en1998-1-2004"])
def test_the_order_of_a_shipped_pack_changes_no_result(monkeypatch, name, seed):
    def by_id(report):
        return {result.id: (result.verdict, result.measured, result.limit, result.edit) for result in report.results}

    house, (pack,) = HOUSE_WITH_FAULTS.with_wall("West", thickness=0.15), load_packs([name])
    in_order = checked(house, name)
    shuffled = replace(pack, rules=tuple(Random(seed).sample(pack.rules, len(pack.rules))))
    monkeypatch.setattr(run, "load_packs", lambda names: [shuffled])
    assert found(in_order, "wall-thickness", "fail")
    assert by_id(checked(house, name)) == by_id(in_order)


def test_a_fact_that_is_read_before_the_rules_keeps_its_value_and_misleads_no_rule(pack_of):
    model, (pack,) = facts_of(FLAWED), load_packs([pack_of(THIN, SHORT, LENGTH)])
    directions = model.parts(SUBJECTS["direction"])
    assert [direction.read("wall_length") for direction in directions] == approx([10.6, 12.9])
    model.parts(BuildingFacts)[0].read("failing_piers")

    outcomes = apply_rules(pack.rules, model)
    lengths = [applied.outcome.measured for applied in outcomes.applied if applied.rule.entry.id == "length"]
    assert (lengths, outcomes.analysed) == (approx([10.2, 8.6]), [])
    assert [direction.read("wall_length") for direction in directions] == approx([10.6, 12.9])
    assert [direction.read("counted_piers") for direction in directions] == [4, 3]


def test_a_disqualifying_rule_that_reads_the_stress_check_leaves_no_stale_one_behind(pack_of):
    early = FAILING | {"id": "early", "disqualifies": True}
    assert piers_analysed(checked(FLAWED, pack_of(early, THIN, SHORT, FAILING))) == [5]


def test_a_building_that_the_stress_check_puts_out_is_shown_with_that_calculation(pack_of):
    report = checked(FLAWED, pack_of(THIN, LENGTH, FAILING | {"max": -1, "disqualifies": True}))
    verdicts = {result.rule: result.verdict for result in report.results if result.rule != "scope"}
    assert verdicts == {"failing": "fail", "thin": "not-applicable", "length": "not-applicable"}
    assert piers_analysed(report) == [7]


def test_an_undecided_disqualifying_rule_withholds_what_is_counted(pack_of):
    report = checked(FLAWED, pack_of(LENGTH, FAILING, THIN | {"min": "ag_s"}), site={"sds": 0.15, "sd1": 0.045})
    assert all("site.ag_s" in result.cause for rule in ("length", "failing") for result in found(report, rule))
    assert report.analyses == ()


def test_a_rule_that_names_the_stress_check_and_does_not_apply_does_not_run_it(pack_of, stress_runs):
    pack = pack_of(FAILING | {"when": "not adobe"})
    assert (checked(BOX.with_wall(material=ADOBE), pack).analyses, stress_runs) == ((), [])


@pytest.mark.parametrize("kind", ["building", "storey", "direction", "line", "wall", "span", "pier", "loaded_pier"])
def test_exactly_the_facts_that_run_the_stress_check_are_marked(stress_runs, kind):
    """The report shows a calculation by these marks."""
    for fact in SUBJECTS[kind].own_terms:
        stress_runs.clear()
        facts_of(BOX).parts(SUBJECTS[kind])[0].read(fact)
        assert bool(stress_runs) == (fact in STRESS_FACTS), fact
