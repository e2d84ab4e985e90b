"""The whole check on models with known answers."""

import json

import pytest
from checked import SAMPLES, found, open_rules
from pytest import approx

from ifc_checker.base.options import Options
from ifc_checker.checking.api import check_here
from ifc_checker.engine.loader import shipped_packs

STYLES = (
    "plain ifc2x3-mm feet rotated-far split overlap to-axis mitred gaps baked layers mapped parts pieces reversed tall"
)


def run(model, *packs, project=None, method="piers"):
    return check_here(model, Options(packs, project, (), method, "en"))


def values(report, rule, verdict, storey):
    return sorted(result.measured for result in found(report, rule, verdict, storey))


@pytest.mark.parametrize("style", STYLES.split())
def test_one_house_drawn_sixteen_ways(reference, style):
    folder = reference / "same-house"
    expected = json.loads((folder / "expected.json").read_text())
    report = run(folder / f"{style}.ifc", "dbybhy-2007", project=folder / "project.toml")
    (building,), (analysis,) = report.buildings, report.analyses
    for storey in building.storeys:
        for verdict, rules in (("fail", expected["failing"]), (None, expected["all"])):
            for rule, numbers in rules.items():
                assert values(report, rule, verdict, storey.name) == approx(numbers, abs=0.002), rule
    assert open_rules(report) - {("shear-stress", "fail")} == {
        (rule, "fail") for rule in (*expected["failing"], "opening-ratio")
    }
    assert analysis.support_reaction == approx(analysis.weight, rel=1e-3)
    if style in ("layers", "parts"):
        assert analysis.weight > expected["weight"]
    else:
        assert (analysis.weight, *analysis.base_shear) == approx(
            [expected["weight"], *[expected["base_shear"]] * 2], rel=0.02
        )


def test_the_fzk_house(reference):
    model, project = reference / "real-models" / "archicad20-fzk-haus.ifc", reference / "same-house" / "project.toml"
    report = run(model, "dbybhy-2007", project=project)
    assert values(report, "corner-pier", "fail", "Erdgeschoss") == [1.05, 1.205, 1.205, 1.205, 1.498]
    assert values(report, "pier-between-openings", "fail", "Erdgeschoss") == [0.99]
    assert values(report, "unsupported-length", "fail", "Erdgeschoss") == [5.72, 11.7]
    shear = found(report, "shear-stress", storey="Erdgeschoss")
    assert len(shear) == sum(len(line.piers) for line in report.buildings[0].storeys[0].lines)
    assert all(result.measured > 0 and result.limit > 0 for result in shear)


def test_no_real_model_passes_or_stops_any_pack_and_all_loads_balance(reference):
    models = [path for path in (reference / "real-models").glob("*.ifc") if path.stat().st_size < 3e6]
    assert len(models) > 10
    for model in models:
        report = run(model, *shipped_packs(), project=reference / "same-house" / "project.toml")
        assert report.verdict != "pass", model.name
        assert len({result.id for result in report.results}) == len(report.results)
        assert all(result.remedy for result in report.results if result.verdict in ("fail", "undetermined"))
        assert [analysis.support_reaction for analysis in report.analyses] == approx(
            [analysis.weight for analysis in report.analyses], rel=1e-3
        )


@pytest.mark.parametrize("name", ["archicad20-fzk-haus", "archicad13-anwenderhandbuch", "ifcopenshell-czech-house"])
def test_real_houses_solve_as_shells(reference, name):
    project = reference / "same-house" / "project.toml"
    (analysis,) = run(
        reference / "real-models" / f"{name}.ifc", "dbybhy-2007", project=project, method="shell"
    ).analyses
    assert analysis.support_reaction == approx(analysis.weight, rel=1e-3)
    assert 0.02 < analysis.modes[0] < 0.6


@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007"])
def test_the_sample_house_passes(pack):
    assert run(SAMPLES / "house.ifc", pack).verdict == "pass"


def test_the_planted_faults_are_found():
    report = run(SAMPLES / "house-with-faults.ifc", "tbdy-2018")
    failures = {
        result.rule: result.measured
        for result in report.results
        if result.verdict == "fail" and result.rule != "shear-stress"
    }
    assert failures == {
        "corner-pier": 0.75,
        "pier-between-openings": 0.6,
        "junction-pier": 0.25,
        "opening-ratio": approx(1.9 / 4.2),
        "opening-width": 3.2,
        "unsupported-length": 9.6,
        "lintel": None,
        "lintel-bearing": 0.1,
    }
