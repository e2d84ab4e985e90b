"""What the project file says is doubted if unusual, refused if impossible, and never overrules the model."""

from dataclasses import replace

import pytest
from checked import PROJECT, checked, found
from edits import GROUND, SHORT_CORNER, causes, measured

from ifc_checker.base.errors import InputError
from ifc_checker.model.project import Project
from ifc_checker.readings.unusual import unusual_values
from ifc_checker.report.terminal import print_summary
from sample_models import HOUSE

BRICK_DATA = PROJECT["materials"]["types"]["perforated-brick"]


def brick(**data):
    return {"materials": {"types": {"perforated-brick": BRICK_DATA | data}}}


@pytest.mark.parametrize(
    ("key", "tables"),
    [
        ("site.sd1", {"site": {"sds": 0.15, "sd1": 0.0045}}),
        ("site.sds", {"site": {"sds": 0.06, "sd1": 0.03}}),
        ("site.s1", {"site": {"ss": 0.2, "s1": 0.007, "soil": "ZA"}}),
        ("loads.live", {"loads": {"live": 0.2}}),
        ("materials.types.perforated-brick.fb", brick(fb=100.0)),
        ("materials.types.perforated-brick.fvk0", brick(fvk0=2.0)),
        ("materials.types.perforated-brick.unit_weight", brick(unit_weight=1.5)),
    ],
)
def test_an_unusual_value_is_undetermined_until_it_is_confirmed(key, tables):
    doubted, confirmed = checked(HOUSE, **tables), checked(HOUSE, confirmed=[key], **tables)
    assert (doubted.verdict, confirmed.verdict) == ("undetermined", "pass")
    (cause,) = causes(doubted)
    assert f'confirmed = ["{key}"]' in cause
    assert {one.id: one.measured for one in doubted.results} == {one.id: one.measured for one in confirmed.results}
    assert not found(doubted, "opening-width", "undetermined")


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (brick(fk=12.0), "no wall is stronger than its units"),
        (brick(e=500.0, g=900.0), "shear modulus"),
        ({"site": PROJECT["site"] | {"ground_level": 850.0}}, "not above the sea"),
        ({"confirmed": ["site.sdss"]}, "Did you mean 'site.sds'"),
        (brick(unit_weight=0.0) | {"confirmed": ["materials.types.perforated-brick.unit_weight"]}, "has a weight"),
    ],
)
def test_an_impossible_value_is_refused(tables, cause):
    with pytest.raises(InputError, match=cause):
        checked(HOUSE, **tables)


def test_every_choice_is_read_in_any_letter_case():
    project = Project.model_validate(
        {
            "site": {"soil": "za"},
            "building": {"system": "CONFINED", "use": "Residential"},
            "materials": {"default": "AAC", "types": {"Adobe": {"mortar": "General"}}},
            "declared": {"tie_columns": {"at": ["CORNERS"]}, "roof": {"material": "TİMBER"}},
        }
    )
    assert (project.site.soil, project.building.system, project.building.use) == ("ZA", "confined", "residential")
    assert (project.materials.default, list(project.materials.types)) == ("aac", ["adobe"])
    assert (project.declared.tie_columns.at, project.declared.roof.material) == (["corners"], "timber")


def test_a_declared_lintel_and_bond_beam_must_fit_over_the_window():
    declared = {"lintels": {"depth": 0.2, "bearing": 0.25}, "bond_beams": {"depth": 0.3, "width": 0.3}}
    bare = HOUSE.with_storey(bond_beam=None).with_opening(lintel=None)
    assert checked(bare, declared=declared).verdict == "pass"
    # The window now reaches the slab, which is 0.15 m thick.
    report = checked(bare.with_opening("P1", GROUND, head=2.65), declared=declared)
    assert measured(report, "bond-beam") == [1.2]


def test_a_declaration_does_not_replace_what_is_modelled():
    lintel = replace(HOUSE.storeys[0].walls[0].openings[0].lintel, bearing=0.05)
    report = checked(HOUSE.with_opening("P1", lintel=lintel), declared={"lintels": {"depth": 0.2, "bearing": 0.3}})
    assert measured(report, "lintel-bearing") == [0.05]


@pytest.fixture(scope="module")
def waiver():
    (result,) = found(checked(SHORT_CORNER), "corner-pier", "fail")
    return {"id": result.id, "reason": "A steel frame", "measured": 0.6, "at": list(result.location)}


@pytest.mark.parametrize(("start", "verdict"), [(0.45, "pass"), (0.55, "pass"), (0.35, "fail")])
def test_a_waiver_holds_for_its_value_and_any_better_one(waiver, start, verdict):
    report = checked(HOUSE.with_opening("P1", GROUND, start=start), waivers=[waiver])
    assert report.verdict == verdict
    assert all("granted for 0.60 m" in result.message for result in found(report, "corner-pier", "fail"))


def test_a_waiver_does_not_hold_in_another_place(waiver):
    (result,) = found(checked(SHORT_CORNER, waivers=[waiver | {"at": [9.3, 0.0]}]), "corner-pier", "fail")
    assert "another place" in result.message


def test_a_waiver_without_value_and_place_applies_and_the_report_gives_its_lines(waiver, capsys):
    report = checked(SHORT_CORNER, waivers={waiver["id"]: "A steel frame"})
    assert report.verdict == "pass"
    (row,) = report.unpinned_waivers
    assert (row.id, row.measured, list(row.at)) == (waiver["id"], pytest.approx(0.6), waiver["at"])
    print_summary(report, ())
    assert "measured = 0.6" in capsys.readouterr().out
    assert not checked(SHORT_CORNER, waivers=[waiver]).unpinned_waivers


@pytest.mark.parametrize(
    "site",
    [{"ss": 0.134, "s1": 0.0465}, {"ss": 2.005, "s1": 0.536}, {"sds": 0.11, "sd1": 0.113}, {"sds": 2.4, "sd1": 0.408}],
)
def test_the_extremes_of_the_national_grid_are_usual(site):
    assert not list(unusual_values(Project.model_validate({"site": site})))
