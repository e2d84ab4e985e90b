"""What stands in several files counts once, a core keeps its finishes, and no conflict is settled in silence."""

from dataclasses import replace
from functools import cache

import pytest
from checked import FIRST, GROUND, found, open_rules
from disciplines import (
    BEAMS,
    SLABS,
    WALLS,
    architecture,
    at,
    everything,
    file_of,
    outcomes,
    structure,
    together,
    unexplained,
    verdicts,
    weight,
)
from earned.edits import SHORT_CORNER, SOUTH, as_class, measured, with_property

from sample_models import (
    ADOBE,
    CONCRETE,
    EARTH,
    HOUSE,
    TIMBER,
    BondBeam,
    Column,
    House,
    Layer,
    Lintel,
    PitchedRoof,
    Slab,
    Storey,
    Wall,
    global_id,
    ring,
)
from sample_models.furnishing import box, furnished
from sample_models.ifc_file import text_of

PLASTER = Layer("Sıva", 0.02)
PLASTERED = HOUSE.with_wall(right=(PLASTER,), left=(PLASTER,))
ROOM = House((Storey(GROUND, ring(6, 4), bond_beam=None),))
"""Blind walls of 0.3 m, 2.65 m high, round 6 by 4 m between axes. Its slab is 6.3 by 4.3 by 0.15 m."""


@cache
def alone(house=HOUSE):
    return together(everything(house))


def engineers(house=HOUSE, **more):
    """All but the partitions."""
    return everything(house, **{"own": "S/", "edit": lambda one: None if one.load_bearing is False else one} | more)


def both_ways(*files, **tables):
    report, other = together(*files, **tables), together(*files[::-1], **tables)
    assert verdicts(report) == verdicts(other)
    return report


def slabs_with(over, *layers):
    def edit(one):
        if one.ifc_class != SLABS:
            return one
        shapes = tuple(shape._replace(top=shape.top + over) for shape in one.shapes)
        return one._replace(shapes=shapes, materials=layers or one.materials)

    return edit


def room_slabs(inset):
    spans = [[(start + inset, start + size - inset) for start in (0, size)] for size in (4.8, 4.2)]
    return [
        box(SLABS, "Room", x, y, (z - 0.15, z), CONCRETE) for x in spans[0] for y in spans[1] for z in (0, 2.8, 5.6)
    ]


HABITS = [{}, {"joint": "mitre"}, {"split": True}, {"tall": True}, {"openings": "baked"}, {"openings": "pieces"}]


@pytest.mark.parametrize("habits", HABITS, ids=str)
def test_walls_and_beams_in_both_files_count_once_however_they_are_cut(habits):
    for files in ((everything(**habits), engineers(blind=True)), (everything(), engineers(blind=True, **habits))):
        report = both_ways(*files)
        assert verdicts(report) == verdicts(alone())
        assert weight(report) == pytest.approx(weight(alone()), rel=0.001)


def test_a_mitred_wall_is_a_copy_of_one_that_runs_through_its_corners():
    report = both_ways(architecture(ROOM, joint="overlap"), everything(ROOM, own="S/", joint="mitre"))
    assert sorted(wall.role for wall in report.walls) == ["bearing"] * 4 + ["ignored"] * 4


@pytest.mark.parametrize("inset", [0.0, 0.15])
def test_a_slab_for_each_room_is_the_one_slab_of_the_other_file(inset):
    report = both_ways(file_of(HOUSE, WALLS, added=room_slabs(inset)), structure())
    assert outcomes(report) == outcomes(alone())
    assert weight(report) == pytest.approx(weight(alone()))


def test_a_furnished_house_given_twice_is_one_house_with_every_element_in_the_ledger():
    text = text_of(furnished(), HOUSE)
    once, twice = together(text), together(text, text)
    assert outcomes(twice) == outcomes(once)
    assert weight(twice) == pytest.approx(weight(once))
    copies = [row for row in twice.ledger if row.reason.startswith("a copy of")]
    assert len(twice.ledger) == 2 * len(copies) == 2 * len(once.ledger)


def test_a_stair_a_footing_and_a_column_that_are_drawn_otherwise_count_once():
    def parts(top):
        return [
            box("IfcStairFlight", "Stair", (1, 3), (1, 2), (0, top), CONCRETE),
            box("IfcFooting", "Footing", (-0.3, 6.3), (-0.3, 0.3), (-0.6, -0.15), CONCRETE),
        ]

    house = ROOM.with_storey(columns=(Column((3, 0)),))
    report = both_ways(everything(house, added=parts(2.8)), engineers(house, added=parts(2.7)))
    assert weight(report) == pytest.approx(weight(together(everything(house, added=parts(2.8)))))
    assert {row.name for row in report.ledger if row.reason.startswith("a copy")} >= {"Stair", "Footing", "Column"}


@pytest.mark.parametrize("openings", ["elements", "baked", "pieces"])
@pytest.mark.parametrize("house", [SHORT_CORNER, SHORT_CORNER.with_wall(right=(PLASTER,))], ids=["bare", "plastered"])
def test_an_opening_in_either_copy_counts(house, openings):
    in_the_first = architecture(house, openings=openings), engineers(SHORT_CORNER, blind=True)
    in_the_second = architecture(house, blind=True), engineers(SHORT_CORNER, openings=openings)
    for files in (in_the_first, in_the_second):
        assert measured(both_ways(*files), "corner-pier") == [0.6]


def test_a_gap_between_the_copies_of_one_wall_is_an_opening():
    with_a_gap = HOUSE.with_wall("Cross", end=(4.8, 5.0)).plus_walls(Wall("Cross north", (4.8, 7.9), (4.8, 8.4)))
    # It is 2.9 m of a span of 4.2 m.
    assert measured(both_ways(architecture(with_a_gap), engineers()), "opening-ratio") == [0.69]


@pytest.mark.parametrize("over", [0.0, 0.05])
def test_a_stairwell_in_either_slab_counts(over):
    well = box("IfcOpeningElement", "Well", (1, 3), (1, 2), (2.6, 2.9))

    def with_well(one):
        return one._replace(children=(well,)) if one.key == f"{FIRST}/Slab" else one

    plain, thick = structure(), architecture(edit=slabs_with(over))
    # 2 m² less of slab at 25 kN/m³, of finishes at 1.5 kN/m², and of 0.3 times the live load of 2 kN/m².
    expected = weight(together(thick, plain)) - 2 * ((0.15 + over) * 25 + 1.5 + 0.6)
    for files in (
        (architecture(edit=lambda one: with_well(slabs_with(over)(one))), plain),
        (thick, structure(edit=with_well)),
    ):
        assert weight(both_ways(*files)) == pytest.approx(expected, abs=0.01)


def test_a_thinner_wall_is_the_core_and_the_rest_keeps_its_weight():
    # The architect's wall has 0.06 m more outside, and is of a plain brick, which weighs 18 kN/m³.
    thick = ROOM.with_wall("South", material="Tuğla", thickness=0.36, start=(0, -0.03), end=(6, -0.03))
    report = both_ways(file_of(thick, WALLS), engineers(ROOM))
    (storey,) = report.buildings[0].storeys
    assert [round(line.thickness, 3) for line in storey.lines] == [0.3] * 4
    assert storey.gross_area == pytest.approx(6.3 * 4.3)
    assert {line.material.type for line in storey.lines} == {"perforated-brick"}
    (first,), (second,) = report.analyses, alone(ROOM).analyses
    assert first.support_reaction - second.support_reaction == pytest.approx(0.06 * 18 * 6.0 * 2.65, rel=0.01)
    assert "models" in {assumed.key for assumed in report.assumptions}


def test_a_core_inside_a_layered_wall_gives_what_one_file_gives():
    report = both_ways(architecture(PLASTERED), engineers(blind=True))
    assert outcomes(report) == outcomes(alone(PLASTERED))
    assert weight(report) == pytest.approx(weight(alone(PLASTERED)), rel=0.001)


def test_a_thick_wall_does_not_hide_a_thin_core():
    report = both_ways(architecture(), engineers(HOUSE.with_wall("South", thickness=0.18)))
    assert measured(report, "wall-thickness") == [0.18]


def test_a_core_of_a_vague_material_is_what_the_wall_round_it_says():
    infill = ROOM.with_wall(material="Yatay delikli tuğla", thickness=0.34)
    files = architecture(infill), engineers(ROOM.with_wall(material="Tuğla"))
    assert ("wall-material", "fail") in open_rules(both_ways(*files, materials={"default": "perforated-brick"}))


def test_a_thinner_slab_is_the_core_and_the_rest_keeps_its_weight():
    screed = slabs_with(0.05, Layer("Şap", 0.05), Layer(CONCRETE, 0.15))
    report = both_ways(
        architecture(ROOM, edit=screed),
        structure(ROOM),
        materials={
            "names": {"Şap": "earth"},
            "types": {"earth": {"unit_weight": 20.0}, "perforated-brick": {"fb": 10.0, "fm": 10.0}},
        },
    )
    assert measured(report, "slab-thickness", "pass") == [0.15]
    assert weight(report) - weight(alone(ROOM)) == pytest.approx(6.3 * 4.3 * 0.05 * 20)


def test_a_thick_slab_does_not_hide_a_thin_core():
    report = both_ways(architecture(), structure(HOUSE.with_storey(slab=Slab(0.08)), SLABS))
    assert measured(report, "slab-thickness") == [0.08]


def test_the_earth_on_a_roof_outlasts_the_core_under_it():
    house, rules = ROOM.with_wall(material=ADOBE, thickness=0.5), ("dbybhy-2007",)
    earthen = architecture(house, edit=slabs_with(0.2, Layer(EARTH, 0.2), Layer(CONCRETE, 0.15)))
    expected = {one for one in open_rules(together(earthen, rules=rules)) if "earth" in one[0]}
    assert expected
    assert open_rules(both_ways(earthen, structure(house), rules=rules)) >= expected


def test_a_pitched_slab_inside_a_thicker_one_counts_once():
    thick, thin = (replace(HOUSE, roof=PitchedRoof(material=CONCRETE, thickness=size)) for size in (0.25, 0.15))
    assert weight(both_ways(architecture(thick), structure(thin))) == pytest.approx(weight(alone(thick)), rel=0.001)


@pytest.mark.parametrize("ifc_class", ["IfcColumn", "IfcWall"])
def test_concrete_in_a_wall_is_no_core(ifc_class):
    ties = [
        box(ifc_class, "Tie", (2.85, 3.15), (-0.125, 0.125), (0, 2.65), CONCRETE),
        box(BEAMS if ifc_class == "IfcColumn" else WALLS, "Band", (0, 6), (3.875, 4.125), (2.35, 2.65), CONCRETE),
    ]
    report = both_ways(architecture(ROOM), structure(ROOM, added=ties))
    assert verdicts(report) == verdicts(together(everything(ROOM, added=ties)))


@pytest.mark.parametrize(
    ("house", "words"),
    [
        (HOUSE.with_wall("South", material=CONCRETE), "differs in material"),
        (HOUSE.with_wall("South", material="Gazbeton"), "differs in material"),
        (HOUSE.with_storey(slab=Slab(0.15, TIMBER)), "differs in material"),
        (HOUSE.with_wall("Spine", thickness=0.26), "differs in thickness"),
        (HOUSE.with_wall("Cross", start=(4.9, 0), end=(4.9, 8.4)), "differs in size or place"),
        (HOUSE.with_wall("Cross", end=(4.8, 7.0)), "differs in size or place"),
        (HOUSE.with_wall("Cross", height=1.0), "differs in size or place"),
        (HOUSE.with_wall("Cross", start=(5.4, 0), end=(5.4, 8.4)), "not in"),
        (HOUSE.plus_walls(Wall("Removed", (1.2, 4.2), (1.2, 8.4))), "not in"),
        (HOUSE.with_opening("P1", lintel=Lintel(bearing=0.1)), "differs in size or place"),
        (HOUSE.with_opening("P1", lintel=Lintel(bearing=0.4)), "differs in size or place"),
        (HOUSE.with_opening("P1", lintel=Lintel(material=TIMBER)), "differs in material"),
        (HOUSE.with_storey(bond_beam=BondBeam(0.45)), "differs in size or place"),
    ],
)
def test_copies_that_contradict_each_other_never_pass(house, words):
    report = both_ways(everything(PLASTERED), engineers(house, blind=True))
    assert ("ledger", "undetermined") in open_rules(report)
    assert [reason for reason in unexplained(report) if words in reason]


def test_a_wall_that_only_one_file_marks_as_bearing_is_tried_both_ways():
    files = architecture(HOUSE.with_wall("Cross", load_bearing=False)), engineers()
    assert ("unsupported-length", "undetermined") in open_rules(both_ways(*files))
    assert both_ways(*files, walls={"include": ["Cross"]}).verdict == "pass"
    assert both_ways(architecture(HOUSE.with_wall(load_bearing=False)), engineers()).verdict == "pass"


def test_a_waiver_of_a_misfit_does_not_cover_the_copies_that_differ():
    files = architecture(), structure(at(0.3, house=HOUSE.with_wall("South", material="Gazbeton")), WALLS)
    (misfit,) = found(together(*files), "ledger")
    report = together(*files, waivers={misfit.id: "The files are right."})
    assert [one.id for one in found(report, "ledger", "waived")] == [misfit.id]
    assert found(report, "ledger", "undetermined")


def test_an_ignored_copy_leaves_the_other_and_settles_a_conflict():
    files = architecture(), engineers(HOUSE.with_wall("South", storey=GROUND, material=CONCRETE), own="")
    assert together(*files).verdict == "undetermined"
    assert outcomes(together(*files, elements={"ignore": [f"{global_id(SOUTH)}@2"]})) == outcomes(alone())


def test_a_demolished_copy_leaves_the_live_one_which_must_be_confirmed():
    files = with_property(architecture(), SOUTH, "Status", "DEMOLISH"), engineers(blind=True)
    report = both_ways(*files)
    assert {wall.global_id: wall.role for wall in report.walls}[global_id(f"S/{SOUTH}")] == "bearing"
    assert report.verdict == "undetermined"
    assert unexplained(together(*files, walls={"include": [global_id(f"S/{SOUTH}")]})) == []


@pytest.mark.parametrize("house", [HOUSE, HOUSE.with_wall("Cross", thickness=0.34)], ids=["equal", "core"])
@pytest.mark.parametrize("key", [f"{GROUND}/Cross", f"S/{GROUND}/Cross"])
def test_the_project_file_may_name_either_copy(house, key):
    files = architecture(house), engineers()
    # Without Cross, South runs 9.6 m from corner to corner.
    assert measured(together(*files, walls={"exclude": [global_id(key)]}), "unsupported-length") == [9.6]
    loaded = together(*files, elements={"weights": {global_id(key): 30.0}})
    assert weight(loaded) - weight(together(*files)) == pytest.approx(30.0)


def test_a_nameless_proxy_is_the_wall_that_the_other_file_has_there():
    proxy = as_class("IfcBuildingElementProxy", material="", name="Object 7")
    files = architecture(ROOM, edit=lambda one: proxy(one) if one.name == "South" else one), engineers(ROOM)
    assert verdicts(both_ways(*files)) == verdicts(alone(ROOM))
    assert verdicts(both_ways(*files, elements={"walls": ["Object 7"]})) == verdicts(alone(ROOM))


def test_different_elements_with_one_global_id_both_count():
    def under_the_id_of_south(one):
        return one._replace(key=SOUTH) if one.key == f"{GROUND}/North" else None

    first = everything(SHORT_CORNER, edit=lambda one: None if one.key == f"{GROUND}/North" else one)
    report = both_ways(first, file_of(SHORT_CORNER, WALLS, edit=under_the_id_of_south))
    assert verdicts(report) == verdicts(alone(SHORT_CORNER))
    (corner,) = found(report, "corner-pier", "fail")
    assert corner.elements == (global_id(SOUTH),)
