"""The files of a project are brought together, or are refused with the distance between them."""

import math
from dataclasses import replace
from functools import cache

import pytest
from checked import FIRST, GROUND, found
from disciplines import (
    BEAMS,
    SLABS,
    WALLS,
    architecture,
    at,
    everything,
    file_of,
    on_the_map,
    outcomes,
    structure,
    together,
    unexplained,
    verdicts,
    weight,
    with_world_at,
)

import ifc_checker
from ifc_checker.base.errors import InputError
from sample_models import HOUSE, Layer
from sample_models.furnishing import box

EAST, NORTH = 500_000.0, 4_400_000.0
TURNED = math.cos(math.radians(30)), math.sin(math.radians(30))
DECLARED = {"lintels": {"depth": 0.2, "bearing": 0.25}, "bond_beams": {"depth": 0.3}}
ON_SITE = {"east": EAST, "north": NORTH, "height": 900.0}
# Seen from a point 100 m west and 3 m below the house's origin.
FROM_THE_WEST = at(100, 0, 3)


@cache
def whole():
    return together(everything())


PLACINGS = {
    "the same coordinates": lambda: (architecture(), structure()),
    "other schema and unit": lambda: (architecture(unit="ft"), structure(schema="IFC2X3", unit="mm")),
    "the same GlobalIds": lambda: (architecture(), structure(own="")),
    "only the first on a map": lambda: (on_the_map(architecture(), **ON_SITE, x_axis=TURNED), structure()),
    "only the second on a map": lambda: (architecture(), on_the_map(structure(), **ON_SITE)),
    "a conversion that moves nothing": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(), 0.0, 0.0),
    ),
    "other maps": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(), 7e5, NORTH, crs="EPSG:32636"),
    ),
    "baked into the site": lambda: (
        on_the_map(architecture(), **ON_SITE, x_axis=TURNED),
        structure(at(EAST, NORTH, 900, angle=30)),
    ),
    "turned": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(at(angle=-30)), **ON_SITE, x_axis=TURNED),
    ),
    "millimetres on a map in metres": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(FROM_THE_WEST, unit="mm"), EAST - 100, NORTH, 897.0, Scale=0.001),
    ),
    "the scale left out": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(FROM_THE_WEST, unit="mm"), EAST - 100, NORTH, 897.0),
    ),
    "a map in millimetres": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(FROM_THE_WEST, unit="mm"), (EAST - 100) * 1e3, NORTH * 1e3, 897e3, in_metres=False),
    ),
    "IFC2X3": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(structure(FROM_THE_WEST, schema="IFC2X3", unit="mm"), EAST - 100, NORTH, 897.0),
    ),
    # The house's middle is 2000 m east of the origin, which is 1999.2 m on the map.
    "a grid factor": lambda: (
        on_the_map(architecture(), EAST + 1999.2 - 4.8, NORTH),
        on_the_map(structure(at(1995.2), schema="IFC4X3_ADD2"), EAST, NORTH, FactorX=0.9996, FactorY=1.0, FactorZ=1.0),
    ),
    "a world coordinate system": lambda: (architecture(), with_world_at(structure(at(-40, -7)), 40.0, 7.0, 0.0)),
    "both": lambda: (
        on_the_map(architecture(), **ON_SITE),
        on_the_map(with_world_at(structure(at(40, 7)), 40.0, 7.0, 0.0), **ON_SITE),
    ),
    "three files": lambda: (file_of(HOUSE, WALLS), structure(HOUSE, SLABS), structure(HOUSE, BEAMS, own="B/")),
}


@pytest.mark.parametrize("placing", PLACINGS)
def test_the_split_sample_house_gives_the_same_results_and_weight_in_either_order(placing):
    files = PLACINGS[placing]()
    report, reversed_report = together(*files), together(*files[::-1])
    assert report.verdict == "pass"
    assert outcomes(report) == outcomes(whole())
    assert [one.location for one in report.results] == [
        pytest.approx(one.location, abs=1e-3) for one in whole().results
    ]
    assert verdicts(reversed_report) == verdicts(whole())
    assert [weight(report), weight(reversed_report)] == pytest.approx([weight(whole())] * 2, rel=0.001)


def test_layers_openings_storeys_and_furniture_move_with_their_file():
    house = HOUSE.with_wall("South", right=(Layer("EPS", 0.1),)).with_opening("P1", storey=GROUND, start=0.45)
    safe = box("IfcFurnishingElement", "Safe", (1, 2), (1, 2), (2.8, 4))._replace(level=FIRST)
    walls = on_the_map(architecture(house, added=[safe]), **ON_SITE, x_axis=(-1.0, 0.0))
    members = structure(at(EAST, NORTH, 900, 180, house))
    report = together(members, walls, elements={"weights": {"Safe": 20.0}})
    (corner,) = found(report, "corner-pier", "fail")
    # The pier runs from x = -0.15 to 0.45 on the masonry's axis, y = 0. The insulation would shift that axis.
    assert (corner.storey, round(corner.measured, 3)) == (GROUND, 0.6)
    assert corner.location[:2] == pytest.approx((EAST - 0.15, NORTH), abs=1e-3)
    assert [storey.elevation for storey in report.buildings[0].storeys] == pytest.approx([900, 902.8])
    assert weight(report) - weight(together(members, walls)) == pytest.approx(20.0)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        # The house is 9.9 m long and 5.75 m high.
        (lambda: (architecture(), structure(at(50))), "40.10 m apart in plan, and their middles 50.00 m"),
        (lambda: (architecture(), structure(at(z=20))), "14.25 m apart in height"),
        (lambda: (on_the_map(architecture(), EAST, NORTH), on_the_map(structure(), EAST + 50, NORTH)), "40.10 m"),
        (
            lambda: (
                on_the_map(architecture(), EAST, NORTH),
                on_the_map(structure(at(50)), 7e5, NORTH, crs="EPSG:32636"),
            ),
            "different maps, EPSG:5254 and EPSG:32636",
        ),
    ],
)
def test_files_that_do_not_meet_are_refused_with_the_distance(files, words):
    with pytest.raises(InputError, match=rf"architecture.ifc and structure.ifc do not meet.*{words}"):
        together(*files())


def test_a_tank_that_misses_the_house_is_not_dropped_as_outside_it():
    tank = box("IfcTank", "Tank", (1, 4), (1, 4), (5.6, 7.0))
    with pytest.raises(InputError, match="do not meet"):
        together(everything(), file_of(at(50), added=[tank]))


def test_a_marker_at_the_origin_of_both_files_is_no_meeting():
    marker = box("IfcBuildingElementProxy", "Origin", (-1, 0), (-1, 0), (0, 1))
    at_the_same_place = box("IfcBuildingElementProxy", "Origin", (-51, -50), (-1, 0), (0, 1))
    with pytest.raises(InputError, match="do not meet"):
        together(architecture(added=[marker]), structure(at(50), added=[at_the_same_place]))


@pytest.mark.parametrize("classes", [(SLABS,), (BEAMS,), (SLABS, BEAMS), (WALLS,)])
@pytest.mark.parametrize(
    ("shift", "words"),
    [
        ((0.3, 0, 0), "0.30 m in plan"),
        ((3, 4, 0), "5.00 m in plan"),
        ((0, 0, 0.3), "0.30 m in height"),
        ((0, 0, 2.8), "2.80 m in height"),
        ((0, 0, -2.8), "2.80 m in height"),
    ],
)
def test_a_file_that_overlaps_but_is_out_of_register_never_passes(classes, shift, words):
    report = together(architecture(), structure(at(*shift), *classes), declared=DECLARED)
    assert report.verdict != "pass"
    assert [reason for reason in unexplained(report) if words in reason and "structure.ifc" in reason]


def test_a_file_that_is_turned_by_a_degree_is_noticed():
    (reason,) = unexplained(together(architecture(), structure(at(angle=1))))
    assert "a turn of 1.0°" in reason


@pytest.mark.parametrize(
    "is_second",
    [
        lambda one: one.level != GROUND,
        lambda one: one.name in ("Spine", "Cross"),
        lambda one: one.ifc_class == SLABS and one.level != GROUND,
        lambda one: one.ifc_class == BEAMS and one.level == FIRST,
    ],
    ids=["the upper storey", "the inner walls", "the upper slabs", "the upper beams"],
)
def test_files_that_hold_like_parts_of_one_house_are_in_register(is_second):
    first = everything(edit=lambda one: None if is_second(one) else one)
    second = everything(own="S/", edit=lambda one: one if is_second(one) else None)
    assert verdicts(together(first, second)) == verdicts(whole())


@pytest.mark.parametrize("order", [1, -1])
def test_a_file_of_services_changes_nothing(order):
    pipes = file_of(at(700), added=[box("IfcFlowSegment", "Pipe", (1, 5), (1, 1.1), (2, 2.1))], own="M/")
    report = together(*(everything(), pipes)[::order])
    assert outcomes(report) == outcomes(whole())
    assert [tuple(row) for row in report.counted] == [("IfcFlowSegment", 1)]


@pytest.mark.parametrize(
    ("unit", "written", "declared"), [("m", "$,.METRE.", ".MILLI.,.METRE."), ("mm", ".MILLI.", "$")]
)
def test_a_wrong_unit_in_a_file_without_walls_is_named(unit, written, declared):
    with pytest.raises(InputError, match=r"structure\.ifc: its typical element .* length unit"):
        together(architecture(), structure(unit=unit).replace(written, declared))


@pytest.mark.parametrize("order", [1, -1])
def test_storeys_are_named_by_the_architect_unless_only_the_engineer_tells_the_ground(order):
    def named(*names):
        storeys = (replace(storey, name=name) for storey, name in zip(HOUSE.storeys, names, strict=True))
        return replace(HOUSE, storeys=tuple(storeys), name=names[0])

    files = architecture(named("A", "B")), everything(named("Zemin kat", "+2.80"), own="S/", blind=True)
    (building,) = together(*files[::order]).buildings
    assert (building.name, [storey.name for storey in building.storeys]) == ("A", ["Zemin kat", "B"])


def test_the_lintels_of_schependomlaan_meet_its_masonry(reference):
    files = [
        reference / f"real-models/archicad18-schependomlaan-{part}.ifczip" for part in ("kalkzandsteen", "lintels")
    ]
    report = ifc_checker.check(files)
    assert verdicts(report) == verdicts(ifc_checker.check(files[::-1]))
    assert sum(row.name.startswith("staallatei") for row in report.ledger) == 35
    assert not [reason for reason in unexplained(report) if "out of place" in reason]
