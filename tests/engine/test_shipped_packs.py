"""What every shipped pack must have, and the pages that are generated from the packs."""

import json
import tomllib

import jsonschema
import pytest
from checked import SAMPLES

from docs.generate import pages
from ifc_checker.checking.packs import load_packs, scope_pack
from ifc_checker.checking.schemas import schema_text
from ifc_checker.engine.cases import run_cases
from ifc_checker.engine.loader import shipped_packs

PACKS = {pack.id: pack for pack in [*load_packs(list(shipped_packs())), scope_pack()]}
PROMISED_IDS = """
    corner-pier pier-between-openings junction-pier opening-width opening-height opening-ratio unsupported-length
    wall-ratio wall-thickness wall-slenderness wall-material wall-continuity storey-count storey-height building-height
    lintel lintel-bearing lintel-depth bond-beam bond-beam-depth bond-beam-width tie-column slab-thickness cantilever
    gable parapet axial-stress shear-stress storey-drift storey-risk performance-level first-stage-score out-of-plane
"""


@pytest.mark.parametrize("name", PACKS)
def test_every_case_holds(name):
    cases = [case for rule in PACKS[name].rules for case in run_cases(rule)]
    assert cases
    assert not [(case.rule.name, case.number) for case in cases if not case.holds]


@pytest.mark.parametrize("name", PACKS)
def test_every_rule_has_each_kind_of_case_and_both_languages(name):
    for rule in PACKS[name].rules:
        entry, outcomes = rule.entry, [case.outcome for case in run_cases(rule)]
        needed = {"manual"} if entry.manual else {"pass", entry.on_miss} if rule.limits or rule.require else {"pass"}
        if entry.when is not True:
            needed.add("not-applicable")
        assert {outcome.verdict for outcome in outcomes} >= needed, rule.name
        on_the_limit = any(outcome.limit is not None and outcome.measured == outcome.limit for outcome in outcomes)
        assert on_the_limit or not rule.limits, rule.name
        assert entry.title.tr not in (None, entry.title.en), rule.name
        assert entry.remedy.tr not in (None, entry.remedy.en), rule.name


def test_the_promised_rule_ids_exist():
    assert set(PROMISED_IDS.split()) <= {rule.entry.id for pack in PACKS.values() for rule in pack.rules}


def test_packs_and_project_files_meet_their_schemas():
    files = {"pack": [pack.path for pack in PACKS.values()], "project": SAMPLES.glob("*.toml")}
    for kind, paths in files.items():
        validator = jsonschema.Draft202012Validator(json.loads(schema_text(kind)))
        for path in paths:
            validator.validate(tomllib.loads(path.read_text(encoding="utf-8")))
        assert not validator.is_valid({"sight": {}})


def test_the_generated_pages_are_current():
    stale = [path.name for path, text in pages().items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run python docs/generate.py"
