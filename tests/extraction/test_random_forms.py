from random import Random

import pytest
from checked import checked, found
from forms import values
from measuring import mm
from random_forms import RandomForm

DECLARED = {"lintels": {"depth": 0.2, "bearing": 0.25}, "gable_ties": False}


@pytest.mark.parametrize("seed", range(40))
def test_a_house_with_a_wing_has_the_heights_that_it_was_drawn_with(seed):
    form = RandomForm(Random(seed))
    report = checked(form.text(), "dbybhy-2007", declared=DECLARED)
    (building,) = report.buildings

    assert [storey.height for storey in building.storeys] == mm(form.expected["storey-height"])
    assert [storey.gross_area for storey in building.storeys] == pytest.approx(form.areas, abs=0.05)
    for rule in ("gable", "parapet", "opening-width", "cantilever"):
        assert values(report, rule) == mm(sorted(form.expected[rule])), rule
    tiers = [tier for line in building.storeys[0].lines for tier in line.tiers or (line,)]
    for name, height in form.clear_heights.items():
        assert mm(height) in [tier.clear_height for tier in tiers], name
    assert not [one.message for one in report.results if one.rule in ("cross-check", "ledger")]
    assert not [one.message for rule in ("scope", "shear-stress") for one in found(report, rule, "undetermined")]
    if form.has_beams:
        assert not [one.message for one in found(report, "bond-beam") if one.verdict != "pass"]
