"""What the ledger makes of each kind of element. The sample house has 9.9 by 8.7 m, and its roof lies at 5.6 m."""

import json
import re
import zipfile
from collections import Counter
from dataclasses import replace

import ifcopenshell
import pytest
from checked import checked, found, open_rules
from edits import FIRST, GROUND, SHORT_CORNER, SOUTH, as_class, causes, drawn, measured, product_of, uses, with_property
from lxml import etree, html
from pytest import approx

from ifc_checker.base.errors import InputError
from sample_models import BRICK, CONCRETE, EARTH, HOUSE, Habits, Wall, global_id
from sample_models.furnishing import PROXY, ball, box, furnished
from sample_models.ifc_file import text_of

ROOF = (-0.15, 9.75), (-0.15, 8.55)
CRATE = box(PROXY, "Model 12", (1, 4), (1, 3), (5.6, 7.1))
CLASSES = [PROXY, "IfcPlate", "IfcMember", "IfcCovering", "IfcCurtainWall", "IfcColumn", "IfcSlab", "IfcBeam"]


def weight(house, **tables):
    return sum(storey.weight for storey in checked(house, **tables).analyses[0].storeys)


@pytest.mark.parametrize("habits", [Habits(), Habits(schema="IFC2X3", unit="mm")], ids=["IFC4", "IFC2X3"])
@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007"])
def test_a_sound_furnished_house_passes(habits, pack):
    site = {"zone": 3, "sds": 0.15, "sd1": 0.045}
    report = checked(text_of(furnished(habits), HOUSE, habits), pack, site=site)
    assert (report.verdict, open_rules(report)) == ("pass", set())
    expected = {"Stair": "weight", "Chimney": "weight", "Ceiling": "weight", "Porch roof": "structure"}
    expected |= dict.fromkeys(("Wardrobe", "Tree", "Lawn", "Garden wall", "Car", "Stair railing"), "ignored")
    assert {name: uses(report, name) for name in expected} == {name: {use} for name, use in expected.items()}


def test_each_element_with_a_body_is_listed_once_or_counted():
    text = text_of(furnished(), HOUSE)
    report, file = checked(text), ifcopenshell.file.from_string(text)
    bodied = [one for one in file.by_type("IfcElement") if one.Representation and not one.is_a("IfcOpeningElement")]
    counted = ("IfcFurnishingElement", "IfcFlowTerminal")
    listed = Counter(one.GlobalId for one in bodied if one.is_a() not in counted)
    assert Counter(row.global_id for row in report.ledger) == listed
    assert {row.ifc_class: row.number for row in report.counted} == dict.fromkeys(counted, 2)
    assert all(row.reason for row in report.ledger)


@pytest.mark.parametrize("ifc_class", CLASSES)
def test_a_wall_of_masonry_is_a_wall_in_any_class(ifc_class):
    assert measured(checked(drawn(SHORT_CORNER, change={SOUTH: as_class(ifc_class)})), "corner-pier") == [0.6]
    assert checked(drawn(HOUSE, change={SOUTH: as_class(ifc_class)})).verdict == "pass"


@pytest.mark.parametrize("ifc_class", CLASSES)
def test_a_wall_of_no_material_and_another_class_is_no_pass_until_it_is_listed(ifc_class):
    text = drawn(HOUSE.with_wall("South", openings=()), change={SOUTH: as_class(ifc_class, "", "Model 3")})
    assert checked(text).verdict != "pass"
    materials = {"default": "perforated-brick", "types": {"perforated-brick": {"fb": 10.0, "fm": 10.0}}}
    assert checked(text, elements={"walls": ["model 3"]}, materials=materials).verdict == "pass"


@pytest.mark.parametrize("ifc_class", ["IfcCovering", PROXY, "IfcGeographicElement", "IfcSlab", "IfcFooting"])
def test_soil_on_the_roof_is_weighed(ifc_class):
    soil = box(ifc_class, "Garden", *ROOF, (5.6, 6.4), EARTH)
    assert weight(drawn(HOUSE, soil)) - weight(HOUSE) == approx(9.9 * 8.7 * 0.8 * 20, rel=0.01)


@pytest.mark.parametrize(("ifc_class", "name"), [("IfcTank", "T1"), ("IfcFlowTerminal", "Su deposu")])
def test_a_tank_is_weighed_full(ifc_class, name):
    tank = box(ifc_class, name, (1, 3), (1, 3), (5.6, 7.1), "Steel")
    assert weight(drawn(HOUSE, tank)) - weight(HOUSE) == approx(2 * 2 * 1.5 * 10, rel=0.02)


def test_finishes_that_the_loads_stand_for_are_not_weighed_twice():
    def screed(depth):
        return drawn(HOUSE, box("IfcCovering", "Screed", (0.15, 4.65), (0.15, 4.05), (2.8, 2.8 + depth), "Şap"))

    # At 22 kN/m³, 50 mm weigh 1.1 kN/m², and 150 mm weigh 1.8 more than the 1.5 of loads.finishes.
    assert weight(screed(0.05)) == approx(weight(HOUSE))
    assert weight(screed(0.15)) - weight(HOUSE) == approx(4.5 * 3.9 * 1.8, rel=0.01)


def test_a_thing_of_unknown_weight_bars_a_pass_once_and_names_its_keys():
    report = checked(drawn(HOUSE, CRATE))
    (result,) = found(report, "ledger")
    assert (report.verdict, open_rules(report)) == ("undetermined", {("ledger", "undetermined")})
    assert (result.elements, result.storey) == ((global_id(CRATE.key),), FIRST)
    assert result.location == approx((2.5, 2.0, 6.35))
    assert all(f"elements.{key}" in result.cause for key in ("walls", "weights", "ignore"))


@pytest.mark.parametrize("pattern", ["model 1*", global_id(CRATE.key)])
def test_a_weight_or_a_word_settles_it(pattern):
    text = drawn(HOUSE, CRATE)
    assert checked(text, elements={"ignore": [pattern]}).verdict == "pass"
    assert checked(text, elements={"weights": {pattern: 40}}).verdict == "pass"
    assert weight(text, elements={"weights": {pattern: 40}}) - weight(HOUSE) == approx(40)


def test_a_given_weight_cannot_make_concrete_light():
    block = box(PROXY, "Plinth", (1, 4), (1, 3), (5.6, 7.1), CONCRETE)
    assert weight(drawn(HOUSE, block), elements={"weights": {"Plinth": 1}}) - weight(HOUSE) == approx(9 * 25)


@pytest.mark.parametrize(
    "thing",
    [
        box(PROXY, "Model 1", (0, 9.6), (-3.15, -0.15), (2.65, 2.8)),
        box(PROXY, "Model 1", (0, 9.6), (-0.15, 0.05), (5.6, 7.2)),
        box("IfcCovering", "Ceiling", *ROOF, (5.6, 6.4)),
        box(PROXY, "Cupboard", *ROOF, (5.6, 6.6)),
        box(PROXY, "Model 1", (7.9, 9.0), (-0.03, 0.03), (0.9, 2.1)),
    ],
    ids=["balcony", "parapet", "soil called a ceiling", "soil called furniture", "window in uncut wall"],
)
def test_what_may_be_structure_or_heavy_is_unexplained(thing):
    report = checked(drawn(HOUSE, thing))
    assert (report.verdict, uses(report, thing.name)) == ("undetermined", {"unexplained"})


@pytest.mark.parametrize(
    "thing",
    [
        box(PROXY, "Model 1", (5.0, 7.4), (0.15, 0.75), (2.8, 5.4)),
        box("IfcRailing", "Model 1", (0, 9.6), (8.4, 8.46), (5.6, 6.6)),
        box(PROXY, "Model 1", (1, 2), (1, 2.7), (5.7, 5.74)),
        box(PROXY, "Model 1", (9.75, 20), (0, 0.2), (0, 2.2)),
        ball(PROXY, "Ağaç", (11, 4, 6), 3, 16),
    ],
    ids=["fitted cupboard", "railing panel", "solar panel", "fence", "crown over the roof"],
)
def test_what_cannot_matter_needs_no_material(thing):
    report = checked(drawn(HOUSE, thing))
    assert (report.verdict, uses(report, thing.name)) == ("pass", {"ignored"})


@pytest.mark.parametrize("west", [9.75, 20.0], ids=["annex", "further building"])
def test_walls_of_no_material_under_a_roof_are_not_outside(west):
    walls = [box(PROXY, "Model 1", (west, west + 4), (y, y + 0.3), (0, 2.7)) for y in (0, 4)]
    report = checked(drawn(HOUSE, *walls, box("IfcSlab", "Roof", (west, west + 4), (0, 4.3), (2.7, 2.85), CONCRETE)))
    assert (report.verdict, uses(report, "Model 1")) == ("undetermined", {"unexplained"})


def test_a_small_canopy_of_no_material_is_weighed_as_concrete():
    canopy = box(PROXY, "Model 1", (6, 8.5), (-1.15, -0.15), (2.3, 2.4))
    assert weight(drawn(HOUSE, canopy)) - weight(HOUSE) == approx(2.5 * 0.1 * 25)


def test_many_small_things_add_up_and_are_one_finding():
    corners = [(x * 0.55, y * 0.55) for x in range(12) for y in range(12)]
    sacks = [box(PROXY, f"Sack {x:.0f}", (x, x + 0.5), (y, y + 0.5), (5.6, 6.1)) for x, y in corners]
    assert checked(drawn(HOUSE, sacks[0])).verdict == "pass"
    (result,) = found(checked(drawn(HOUSE, *sacks)), "ledger")
    assert len(result.elements) == 144


def test_a_thing_with_many_faces_keeps_its_extent():
    habits, dome = Habits(schema="IFC2X3"), ball(PROXY, "Dome", (4.0, 4.0, 7.1), 1.5, 24)
    drawing = furnished(habits)
    report = checked(text_of(drawing._replace(products=[*drawing.products, dome]), HOUSE, habits))
    assert found(report, "ledger")[0].place.shape.bounds == approx((2.5, 2.5, 5.5, 5.5), abs=0.05)


@pytest.mark.parametrize(
    ("name", "value"),
    [("Status", "DEMOLISH"), ("Status", "TEMPORARY"), ("Renovation Status", "To Be Demolished"),
     ("Phase Demolished", "New Construction"), ("Durum", "Yıkılacak")],
)  # fmt: skip
def test_what_is_demolished_is_neither_support_nor_subject(name, value):
    # Without Cross, South runs 9.6 m between supports.
    without_cross = with_property(drawn(), f"{FIRST}/Cross", name, value)
    assert measured(checked(without_cross), "unsupported-length") == [9.6]
    thin = HOUSE.plus_walls(Wall("Old", (1.2, 0), (1.2, 4.2), thickness=0.19, has_bond_beam=False), storey=GROUND)
    assert checked(thin).verdict == "fail"
    report = checked(with_property(drawn(thin), f"{GROUND}/Old", name, value))
    assert (report.verdict, uses(report, "Old")) == ("pass", {"ignored"})


@pytest.mark.parametrize(("name", "value"), [("Status", "EXISTING"), ("Phase Demolished", "None")])
def test_what_stays_is_checked(name, value):
    assert measured(checked(with_property(drawn(SHORT_CORNER), SOUTH, name, value)), "corner-pier") == [0.6]


@pytest.mark.parametrize("damaged", ["SINGLEVALUE('Status',$,5,$)", "ENUMERATEDVALUE('Status',$,(5),$)"])
def test_one_damaged_status_does_not_bring_back_what_is_demolished(damaged):
    text = with_property(drawn(), f"{FIRST}/Cross", "Status", "DEMOLISH")
    text = text.replace("ENDSEC;\nEND-ISO", f"#99001=IFCPROPERTY{damaged};\nENDSEC;\nEND-ISO")
    assert measured(checked(text), "unsupported-length") == [9.6]


def test_a_lintel_past_the_end_of_its_wall_is_shown_to_be_outside():
    assert uses(checked(HOUSE.with_opening("K5", start=5.0)), "Lintel K5") == {"ignored"}
    assert uses(checked(HOUSE), "Lintel K5") == {"weight"}


def test_a_window_in_a_gable_is_a_filling():
    gable = replace(HOUSE.storeys[0].walls[2], height=0.0, gable=2.5, openings=())
    gable = replace(gable, openings=(replace(HOUSE.storeys[0].walls[2].openings[0], name="Eye", start=3.8, head=1.5),))
    assert uses(checked(replace(HOUSE, roof_walls=(gable,))), "Eye") == {"filling"}


def test_an_element_a_thousand_times_too_large_is_set_aside():
    huge = box("IfcSlab", "Huge", (0, 9900), (0, 8700), (5.45, 5.6), CONCRETE)
    report = checked(drawn(HOUSE, huge))
    assert (report.verdict, uses(report, "Huge")) == ("undetermined", {"unexplained"})
    assert "over 300 m" in causes(report).pop()


def test_two_projects_with_different_units_are_refused():
    second = (
        "#9001=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#9002=IFCUNITASSIGNMENT((#9001));"
        f"#9003=IFCPROJECT('{global_id('second')}',$,'B',$,$,$,$,$,#9002);\nENDSEC;\nEND-ISO"
    )
    with pytest.raises(InputError, match="2 IfcProjects with different length units"):
        checked(drawn().replace("ENDSEC;\nEND-ISO", second))


def test_the_windows_of_an_unreadable_wall_are_no_further_findings():
    text = drawn(change={SOUTH: lambda wall: wall._replace(shapes=())})
    report = checked(text)
    assert report.verdict == "undetermined"
    assert not found(report, "ledger") + found(report, "cross-check")


def test_a_chimney_is_weighed_and_is_no_parapet():
    stack = box("IfcWall", "W9", (4.5, 5.1), (6.0, 6.5), (5.6, 7.1), BRICK)
    report = checked(drawn(HOUSE, stack))
    assert (report.verdict, uses(report, "W9")) == ("pass", {"weight"})


def test_every_report_has_the_ledger_and_shows_what_is_unexplained(tmp_path):
    name = '<b>&"Depot'
    report = checked(drawn(HOUSE, CRATE._replace(name=name)))
    for suffix in ("json", "xml", "html", "bcf"):
        report.write(tmp_path / f"r.{suffix}")
    rows = json.loads((tmp_path / "r.json").read_bytes())["ledger"]
    (row,) = [row for row in rows if row["use"] == "unexplained"]
    assert row == {
        "global_id": global_id(CRATE.key), "class": PROXY, "name": name, "use": "unexplained", "reason": row["reason"],
    }  # fmt: skip
    assert len(etree.parse(tmp_path / "r.xml").xpath("//*[local-name()='ledger']/*")) == len(rows)
    page = html.parse(tmp_path / "r.html")
    assert name in page.xpath("string(//section[@id='ledger'])")
    assert page.xpath("//*[local-name()='svg']//*[contains(@class, 'doubt')]")
    with zipfile.ZipFile(tmp_path / "r.bcf") as topics:
        views = [topics.read(path).decode() for path in topics.namelist() if path.endswith(".bcfv")]
    assert any(global_id(CRATE.key) in view for view in views)


def test_the_plan_takes_in_what_is_unexplained_beside_the_house(tmp_path):
    checked(drawn(HOUSE, box(PROXY, "Model 1", (0, 9.6), (-5.15, -0.15), (2.65, 2.8)))).write(tmp_path / "r.html")
    (doubt,) = html.parse(tmp_path / "r.html").xpath("//path[contains(@class, 'doubt')]")
    *_, height = map(float, doubt.xpath("string(ancestor::svg/@viewbox)").split())
    assert max(map(float, re.findall(r"-?[\d.]+", doubt.get("d"))[1::2])) < height


def test_a_copy_of_a_wall_with_the_same_id_still_opens_it():
    copy = product_of(SHORT_CORNER, SOUTH)
    assert measured(checked(drawn(HOUSE.with_wall("South", GROUND, openings=()), copy)), "corner-pier") == [0.6]
