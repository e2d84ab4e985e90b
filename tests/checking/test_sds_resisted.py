"""The S_DS that a house resists, the cause of its failure, and the remedies that were tried on it."""

import json
import re
import tomllib
import zipfile

import pytest
from checked import BOX, SAMPLES, checked, found, open_rules
from pytest import approx

import ifc_checker
from ifc_checker.base.files import shipped
from ifc_checker.report.lead import lead
from sample_models import CONFINED_HOUSE, HOUSE, TIMBER, Slab

SAMPLE, CONFINED = (
    {key: table for key, table in tomllib.loads((SAMPLES / name).read_text("utf-8")).items() if key != "format"}
    for name in ("house.toml", "confined-house.toml")
)
REINFORCED = {
    "building": {"system": "reinforced"},
    "reinforcement": {"end_bars": 452.0, "horizontal_bars": 168.0, "vertical_bars": 283.0},
}
RESISTS = r"resists S_DS 0\.2\d; this site has 0\.75"
EXISTING = {"building": {"existing": True}}


def at(sds, house=HOUSE, base=SAMPLE, **more):
    site = {"site": {"sds": sds, "sd1": 0.35 * sds}, "confirmed": ["site.sds", "site.sd1"]}
    return checked(house, **base | site | more)


def resisted(report):
    return report.analyses[0].sds_resisted


def as_told(remedy, base=SAMPLE):
    """The tables of the project file with the keys that a remedy names."""
    tables = json.loads(json.dumps(base))
    for path, value in re.findall(r'([a-z_]+\.[a-z_.-]+) = ("[^"]*"|[\d.]*\d)', remedy):
        *outer, key = path.split(".")
        table = tables
        for name in outer:
            table = table.setdefault(name, {})
        table[key] = json.loads(value)
    return tables


@pytest.mark.parametrize(
    ("analysis", "expected"), [({"redistribution": False}, 0.18), ({}, 0.22), ({"period": "empirical"}, 0.29)]
)
def test_the_sample_resists_what_a_separate_calculation_gives(analysis, expected):
    assert resisted(at(0.75, analysis=analysis)) == approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("house", "base", "more"),
    [
        (HOUSE, SAMPLE, {}),
        (HOUSE, SAMPLE, {"analysis": {"redistribution": False}}),
        (HOUSE, SAMPLE, {"method": "shell"}),
        (HOUSE, SAMPLE, REINFORCED),
        (HOUSE, SAMPLE, EXISTING),
        (HOUSE.with_storey(slab=Slab(0.2, TIMBER)), SAMPLE, EXISTING),
        (CONFINED_HOUSE, CONFINED, {}),
    ],
    ids=["plain", "not redistributed", "shell", "reinforced", "existing", "timber floors", "confined"],
)
def test_just_under_it_the_house_passes_and_just_over_it_does_not(house, base, more):
    limit = resisted(at(0.5, house, base, **more))
    under, over = (at(sds, house, base, **more) for sds in (limit, limit + 0.001))
    assert (under.verdict, resisted(under), resisted(over)) == ("pass", limit, limit)
    assert {rule for rule, _ in open_rules(over)} & {"shear-stress", "bending", "performance-level"}


def test_no_figure_is_given_where_a_resistance_is_not_known_or_the_method_passes_nothing():
    assert not any(one.sds_resisted for one in at(0.1, materials={"types": {"perforated-brick": {"fk": 5.0}}}).analyses)
    report = at(0.1, method="equivalent-wall")
    assert (resisted(report), report.verdict, found(report, "shear-stress", "pass")) == (None, "undetermined", [])


def test_between_two_readings_the_house_is_undetermined_until_one_is_chosen():
    strict, liberal = ({"existing_loads": reading} for reading in ("unreduced", "as-new"))
    report = at(0.24, **EXISTING)
    (level,) = [result for result in found(report, "performance-level", "undetermined") if "Collapse" in result.message]
    assert "analysis.existing_loads" in level.cause
    assert 'The stricter reading is analysis.existing_loads = "unreduced"' in " ".join(lead(report))
    assert [at(0.24, **EXISTING, analysis=one).verdict for one in (strict, liberal)] == ["fail", "pass"]


def test_both_readings_of_the_compressed_length_are_tried():
    strict, liberal = (
        resisted(at(0.5, **REINFORCED, analysis={"compressed_length": reading})) for reading in ("eccentric", "whole")
    )
    report = at((strict + liberal) / 2, **REINFORCED)
    assert (report.verdict, resisted(report)) == ("undetermined", strict)
    assert "analysis.compressed_length" in found(report, "shear-stress", "undetermined")[0].cause


@pytest.mark.parametrize("suffix", ["html", "json", "xml"])
def test_every_format_leads_with_it(tmp_path, suffix):
    at(0.75).write(path := tmp_path / f"report.{suffix}")
    text = path.read_text("utf-8")
    assert re.search(RESISTS, text).start() < text.index("Shear in a pier")


def test_the_summary_topic_has_it_in_its_title(tmp_path):
    at(0.75).write(path := tmp_path / "issues.bcf")
    with zipfile.ZipFile(path) as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf"))
    assert re.search(f"<Title>Summary: FAIL: {RESISTS}", text)


def test_the_common_cause_is_said_once_and_each_pier_has_its_mode():
    report = at(0.3)
    assert sum("by rocking" in sentence for sentence in lead(report)) == 1
    piers = [pier for storey in report.analyses[0].storeys for pier in storey.piers]
    rocking = sum(pier.mode == "rocking" and pier.shear_utilisation >= 1 for pier in piers)
    assert all(pier.mode for pier in piers)
    assert f"{rocking} of them by rocking" in lead(report)[1]
    assert sum("Rocking" in result.message for result in found(report, "shear-stress", "fail")) == rocking


@pytest.mark.parametrize(
    ("strengths", "mode"),
    [
        ({"fk": 2.0, "fvk0": 0.3, "fb": 2.0}, "sliding"),
        ({"fk": 9.0, "fvk0": 0.01, "fb": 20.0}, "cracking"),
        ({"fk": 0.6, "fvk0": 0.3, "fb": 20.0}, "crushing"),
    ],
)
def test_a_heavily_loaded_wall_names_its_mode(strengths, mode):
    """Under 0.24 MPa, Eq. 11.5a and 11.5b give 0.10 and 0.32 MPa with the first strengths, and 0.053 and 0.043 next."""
    materials, house = {"types": {"perforated-brick": strengths}}, BOX.with_storey(slab=Slab(1.0), height=3.65)
    report = checked(house, materials=materials, loads={"roof_finishes": 30.0}, site={"sds": 0.3, "sd1": 0.1})
    assert report.analyses[0].storeys[0].piers[0].mode == mode


def test_a_rocking_pier_shows_its_shear_against_its_capacity():
    """By hand, the upper pier Y1.1 has V_E = 19.9 kN and N = 24.2 kN, and its f_vd·t is 47.1 kN/m."""
    report = at(0.2, analysis={"redistribution": False})
    (result,) = [one for one in found(report, "shear-stress", "fail", "First floor") if "Y1.1" in one.message]
    capacity = 47.1 * 3 * 2.25 / 2 / (1.5 + 47.1 * 3 * 2.5 / 2 / 24.2)
    assert (result.measured, result.limit) == approx((1.5 * 19.9, 1.5 * capacity), rel=0.01)


@pytest.mark.parametrize("sds", [0.26, 0.4, 0.75, 1.0])
def test_each_remedy_that_is_said_to_pass_does(sds):
    remedy = at(sds).analyses[0].remedy
    passing = [sentence for sentence in re.split(r"(?=It (?:passes|still fails))", remedy) if "It passes" in sentence]
    assert passing
    assert "thicker" not in remedy
    for sentence in passing:
        tables = as_told(sentence)
        if "tie-columns of" in sentence:
            tables["declared"] = {"tie_columns": {"at": ["corners", "junctions", "free-ends", "jambs"], "depth": 0.3}}
        still_open = {rule for rule, _ in open_rules(at(sds, base=tables))}
        assert not still_open & {"shear-stress", "axial-stress", "bending", "wall-bars", "mortar-strength"}, sentence


def test_where_nothing_passes_nothing_is_offered():
    remedy = at(4.0).analyses[0].remedy
    assert ("It passes" in remedy, "have an engineer redesign" in remedy) == (False, True)


def test_joists_of_unknown_direction_hold_down_no_wall():
    house = BOX.with_storey(slab=Slab(0.2, TIMBER))
    unknown, x, y, both = (
        resisted(at(0.1, house, analysis={"joists": way} if way else {})) for way in (None, "x", "y", "two-way")
    )
    assert unknown == min(x, y) < both
    assert 'analysis.joists = "two-way"' in at(both, house).analyses[0].remedy


def test_the_confined_sample_passes_on_a_median_site():
    report = ifc_checker.check(SAMPLES / "confined-house.ifc")
    assert (report.verdict, report.analyses[0].sds) == ("pass", 0.75)
    assert not any(result.declared for result in report.results)
    assert found(report, "tie-column", "pass")


def test_a_copy_of_the_pack_from_the_first_release_is_calculated_without_redistribution(tmp_path):
    later = "redistribution_|double_leaf_|unknown_voids|other_mortar_|basement_period_limit|empirical_period_"
    text = (shipped("rules") / "tbdy-2018.toml").read_text("utf-8")
    (path := tmp_path / "copy.toml").write_text(re.sub(f"(?m)^(?:{later}).*\n", "", text), "utf-8")
    report = checked(HOUSE, path, **SAMPLE)
    assert (report.verdict, resisted(report)) == ("pass", approx(0.18, abs=0.01))
