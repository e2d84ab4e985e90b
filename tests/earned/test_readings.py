"""Where the verdict rests on a guess, both readings are tried. At this site a wall needs 0.24 m of masonry."""

from dataclasses import replace

import ifcopenshell
import pytest
from checked import BOX, PROJECT, checked, found, open_rules
from edits import FIRST, causes, drawn, measured

from ifc_checker.checking import run
from ifc_checker.model.glossary import recognise
from sample_models import BRICK, HOUSE, Layer, PitchedRoof, Slab
from sample_models.furnishing import box

TYPES = PROJECT["materials"]["types"]
WITH_DEFAULT = {"default": "perforated-brick", "types": TYPES}
SMALL = BOX.with_storey(bond_beam=HOUSE.storeys[0].bond_beam)


def is_open_for(report, words):
    return report.verdict == "undetermined" and all(words in cause for cause in causes(report))


def layered(*categories):
    house = SMALL.with_wall(material="M1", thickness=0.19, right=(Layer("M2", 0.25),))
    file = ifcopenshell.file.from_string(drawn(house))
    for layer in file.by_type("IfcMaterialLayer"):
        layer.Category = dict(zip(("M1", "M2"), categories, strict=True))[layer.Material.Name]
    return file.to_string()


def test_of_two_unnamed_layers_either_may_be_the_masonry():
    assert "materials.names" in " ".join(causes(checked(layered(None, None), materials=WITH_DEFAULT)))
    report = checked(layered(None, None), materials=WITH_DEFAULT | {"names": {"M2": "insulation"}})
    assert measured(report, "wall-thickness") == [0.19]


@pytest.mark.parametrize("categories", [("LoadBearing", "Insulation"), ("LoadBearing", None), (None, "Insulation")])
def test_a_layers_category_tells(categories):
    assert measured(checked(layered(*categories), materials=WITH_DEFAULT), "wall-thickness") == [0.19]


def test_a_doubt_that_changes_no_verdict_leaves_the_pass():
    house = SMALL.with_wall(material="M1", thickness=0.35, right=(Layer("M2", 0.02),), left=(Layer("M3", 0.02),))
    assert checked(house, materials=WITH_DEFAULT).verdict == "pass"
    assert checked(SMALL.with_wall(material=f"Sıvalı {BRICK}", thickness=0.36)).verdict == "pass"


def test_what_fails_under_both_readings_fails():
    assert checked(SMALL.with_wall(material=f"Sıvalı {BRICK}", thickness=0.2)).verdict == "fail"


def test_a_waiver_must_hold_under_both_readings():
    # Less 50 mm of plaster, South has 0.17 m of masonry.
    house = SMALL.with_wall("South", material=f"Sıvalı {BRICK}", thickness=0.22)
    (failure,) = found(checked(house), "wall-thickness", "fail")

    def waived_for(thickness):
        return checked(house, waivers=[{"id": failure.id, "reason": "A jacket", "measured": thickness}])

    report = waived_for(0.22)
    assert is_open_for(report, "materials.names")
    assert "0.17 m" in found(report, "wall-thickness", "undetermined")[0].message
    assert waived_for(0.17).verdict == "pass"


def test_a_doubt_can_be_waived():
    house = SMALL.with_wall("South", material=f"Sıvalı {BRICK}", thickness=0.25)
    doubted = [one for one in checked(house).results if one.verdict == "undetermined"]
    waivers = [{"id": one.id, "reason": "Measured on site", "measured": one.measured} for one in doubted]
    assert (checked(house).verdict, checked(house, waivers=waivers).verdict) == ("undetermined", "pass")


@pytest.mark.parametrize("name", [f"Sıvalı {BRICK}", f"19 cm {BRICK} + sıva", "Plastered perforated brick"])
def test_a_body_whose_name_mentions_plaster_may_include_it(name):
    house = SMALL.with_wall(material=name, thickness=0.25)
    assert is_open_for(checked(house), "materials.names")
    assert checked(house, materials={"names": {name: "perforated-brick"}, "types": TYPES}).verdict == "pass"


@pytest.mark.parametrize(
    ("material_type", "names"),
    [
        ("infill-brick", ["Tuğla (yatay delikli)", "Delikli tuğla, yatay", "Brick - horizontally perforated"]),
        ("perforated-brick", ["Tuğla - düşey delikli", "Brick, vertically perforated"]),
        ("aac", ["Concrete, aerated", "Beton (gaz)"]),
        ("adobe", ["Brick, mud"]),
    ],
)
def test_names_are_read_in_any_word_order(material_type, names):
    assert [recognise(name) for name in names] == [material_type] * len(names)


def test_a_unit_whose_name_holds_a_finish_word_still_bears():
    house = HOUSE.with_wall("South", material="Isı yalıtım tuğlası").with_opening("P1", start=0.45)
    assert measured(checked(house), "corner-pier") == [0.6]


def test_plain_brick_may_be_infill_until_the_project_says_which():
    house, both = SMALL.with_wall(material="Tuğla"), TYPES | {"solid-brick": TYPES["perforated-brick"]}
    report = checked(house, materials={"types": both})
    assert is_open_for(report, "materials.default")
    assert len(causes(report)) == 1
    assert checked(house, materials=WITH_DEFAULT).verdict == "pass"
    assert ("wall-material", "fail") in open_rules(checked(house, materials={"default": "infill-brick"}))


def flagged(text):
    """Cross, upstairs, has this text for its flag. As a partition it leaves South 9.6 m between supports."""
    house = HOUSE.with_wall("Cross", FIRST, load_bearing=False).without_wall("Partition")
    return drawn(house).replace("IFCBOOLEAN(.F.)", f"IFCLABEL('{text}')")


@pytest.mark.parametrize("text", ["False", "no", "0", "Hay\\X2\\0131\\X0\\r"])
def test_a_flag_written_as_text_is_read(text):
    assert measured(checked(flagged(text)), "unsupported-length") == [9.6]
    assert checked(flagged("Evet")).verdict == "pass"


def test_a_flag_that_is_neither_true_nor_false_is_tried_both_ways():
    assert is_open_for(checked(flagged("ask the engineer")), "walls.include")
    assert checked(flagged("ask the engineer"), walls={"include": ["Cross"]}).verdict == "pass"


def test_a_slab_with_no_material_may_be_timber():
    house = SMALL.with_storey(slab=Slab(material="Generic"))
    report = checked(house)
    assert report.verdict == "undetermined"
    assert all("materials.names" in cause for cause in causes(report))
    assert checked(house, materials={"names": {"Generic": "concrete"}, "types": TYPES}).verdict == "pass"


def test_levelling_concrete_is_no_part_of_the_slab():
    def in_two(slab):
        return slab._replace(materials=(Layer("Beton C25", 0.08), Layer("Tesviye betonu", 0.07)))

    assert measured(checked(drawn(SMALL, change={"Roof/Slab": in_two})), "slab-thickness") == [0.08]


def test_a_storey_with_doors_to_the_outside_may_not_be_a_basement():
    lowest = replace(HOUSE.storeys[0], name="Level 0")
    house = replace(
        HOUSE, storeys=(lowest, replace(lowest, name="Level 1"), replace(lowest, name="Level 2")), basements=1
    )
    # In zone 1, the 2007 code allows two storeys over a basement.
    (result,) = found(checked(house, "dbybhy-2007"), "storey-count", "undetermined")
    assert "site.ground_level" in result.cause
    assert not found(checked(house, "dbybhy-2007", site={"zone": 1, "ground_level": 0}), "storey-count", "undetermined")
    assert measured(checked(house, "dbybhy-2007", site={"zone": 1, "ground_level": -2.8}), "storey-count") == [3]


def test_a_loft_with_windows_in_its_roof_may_be_a_storey():
    house = replace(HOUSE, roof=PitchedRoof(rise=3.0))
    skylights = [box("IfcWindow", "Skylight", (x, x + 0.8), (2.0, 3.0), (7.1, 7.9)) for x in (2, 6)]
    assert not found(checked(house, "dbybhy-2007"), "storey-count", "undetermined")
    (result,) = found(checked(drawn(house, *skylights), "dbybhy-2007"), "storey-count", "undetermined")
    assert "building.attic_area" in result.cause
    settled = checked(drawn(house, *skylights), "dbybhy-2007", building={"attic_area": 0})
    assert not found(settled, "storey-count", "undetermined")


@pytest.mark.parametrize("count", [0, 1, 3, 5])
def test_each_doubt_costs_one_more_reading(count, monkeypatch):
    inspections, inspect = [], run.inspect
    monkeypatch.setattr(run, "inspect", lambda *given: inspections.append(given) or inspect(*given))
    keys = ("finishes", "live", "roof_finishes", "roof_live", "snow")
    checked(SMALL, loads=dict.fromkeys(keys[:count], 0.01))
    # The first, one for each doubt, and one for all of several together.
    assert len(inspections) == 1 + count + (count > 1)
