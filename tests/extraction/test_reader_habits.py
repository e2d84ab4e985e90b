"""Habits of exporters that the reader must see through."""

import ifcopenshell
import ifcopenshell.guid
import pytest
import shapely
from checked import checked, model_of
from forms import LEVEL, block, face, ring, slab, text, values, wall
from measuring import mm, roles_of, storeys_of

from ifc_checker.geometry import solids
from sample_models import BRICK, Habits, Layer
from sample_models.drawing import WORLD, Product
from sample_models.joints import End
from sample_models.shapes import Block, Upright

PLAN = (0, 0, 6, 5)
SLABS = slab("Floor", PLAN, 0.0), slab("Roof", PLAN, 2.8)
SOUTH, *OTHERS = ring("Box", PLAN, 0.0, 2.65)


def on_grid(schema, offsets=(0.0, 0.0), same_sense=True, towards=None):
    """The plan of a 0.6 by 0.2 m column, in millimetres, at the crossing of x = 2 and y = 3 of a grid at (10, 0)."""
    post = block("IfcColumn", "Post", (0, 0, 0.6, 0.2), 0.0, 2.65)
    file = ifcopenshell.file.from_string(text(post, habits=Habits(schema=schema, unit="mm")))
    point = file.createIfcCartesianPoint

    def axis(*ends, sense=True):
        return file.createIfcGridAxis(None, file.createIfcPolyline([point(end) for end in ends]), sense)

    north, east = axis((2e3, 0.0), (2e3, 1e3), sense=same_sense), axis((0.0, 3e3), (9e3, 3e3))
    place = file.createIfcLocalPlacement(None, file.createIfcAxis2Placement3D(point((1e4, 0.0, 0.0))))
    file.createIfcGrid(ifcopenshell.guid.new(), ObjectPlacement=place, UAxes=[north], VAxes=[east])
    file.by_type("IfcColumn")[0].ObjectPlacement = file.createIfcGridPlacement(
        PlacementLocation=file.createIfcVirtualGridIntersection([north, east], offsets),
        PlacementRefDirection=towards and file.createIfcDirection(towards),
    )
    return solids.footprint(model_of(file.to_string()).columns[0].solids).bounds


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_a_column_on_a_grid_stands_at_the_crossing_and_heads_along_the_first_axis(schema):
    assert on_grid(schema) == mm((11.8, 3.0, 12.0, 3.6))


def test_grid_offsets_lie_to_the_left_of_each_axis_and_a_direction_turns_the_column():
    assert on_grid("IFC4", (500.0, 100.0), towards=(1.0, 0.0)) == mm((11.5, 3.1, 12.1, 3.3))
    assert on_grid("IFC4", (500.0, 100.0), same_sense=False, towards=(1.0, 0.0)) == mm((12.5, 3.1, 13.1, 3.3))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"Dolu tu\S\pla", "Dolu tuğla"),
        (r"Kire\X\E7ta\X\FE\X\FD", "Kireçtaşı"),
        (r"Mimar\X\27\X\FDn tu\X\F0las\X\FD", "Mimar'ın tuğlası"),
        (r"P\X\E1len\X\FD blok", "Pálený blok"),
    ],
)
def test_one_byte_letters_are_turkish_unless_other_letters_show_another_language(written, meant):
    house = text(wall("South", "x", 0.15, face(0, 6, 0.0, 2.65), material="NAME")).replace("NAME'", f"{written}'")
    assert model_of(house).walls[0].materials == (meant,)


@pytest.mark.parametrize(("fractions", "thickness"), [((0.1, 0.8, 0.1), [0.24] * 4), ((0.1, 0.5, 0.1), [])])
def test_fractions_of_constituents_are_layers_if_they_make_the_whole(fractions, thickness):
    file = ifcopenshell.file.from_string(text(*SLABS, SOUTH, *OTHERS))
    parts = [
        file.createIfcMaterialConstituent(Material=file.createIfcMaterial(name), Fraction=fraction)
        for name, fraction in zip(("Sıva", BRICK, "Sıva"), fractions, strict=True)
    ]
    for one in file.by_type("IfcWall"):
        one.HasAssociations[0].RelatingMaterial = file.createIfcMaterialConstituentSet(MaterialConstituents=parts)
    report = checked(file.to_string(), declared={"bond_beams": {"depth": 0.3, "width": 0.25}})
    assert values(report, "wall-thickness") == mm(thickness)
    assert not [one for one in report.results if (one.rule, one.verdict) == ("bond-beam-width", "fail")]


@pytest.mark.parametrize(
    ("layers", "thickness"), [((0.15, 0.15), 0.3), ((0.1, 0.2), 0.3), ((0.11, 0.08, 0.11), 0.11), ((0.02, 0.28), 0.28)]
)
def test_layers_of_one_unknown_name_are_one_unless_they_look_like_a_cavity_wall_or_a_coat(layers, thickness):
    walls = [one._replace(materials=tuple(Layer("Malzeme", size) for size in layers)) for one in (SOUTH, *OTHERS)]
    (storey,) = storeys_of(text(*SLABS, *walls))
    assert [line.thickness for line in storey.lines] == mm([thickness] * 4)


@pytest.mark.parametrize(("lean", "is_in_doubt"), [(0.1, False), (0.25, True)])
def test_a_leaning_wall_keeps_its_thickness_and_is_in_doubt_once_its_top_is_off_its_foot(lean, is_in_doubt):
    section = shapely.Polygon([(0, 0), (0.3, 0), (0.3 + lean, 2.65), (lean, 2.65)])
    report = checked(text(*SLABS, wall("South", "y", 3.0, section, thickness=6.0), *OTHERS))
    assert values(report, "wall-thickness") == mm([0.3] * 4)
    assert any("leans" in (one.cause or "") for one in report.results) == is_in_doubt


@pytest.mark.parametrize(("plan", "role"), [((2, -0.15, 2.4, 0), "bearing"), ((2, 0.3, 2.3, 3), "unreadable")])
def test_a_nested_pilaster_leaves_its_wall_readable_and_a_nested_wall_does_not(plan, role):
    proxy = block("IfcBuildingElementProxy", "Nested", plan, 0.0, 2.65, BRICK)
    assert roles_of(text(*SLABS, SOUTH._replace(children=(proxy,)), *OTHERS))["Box S"] == role


@pytest.mark.parametrize(("length", "verdict"), [(0.3, "pass"), (3.0, "undetermined")])
def test_a_wall_of_no_length_is_a_leftover_and_one_of_no_thickness_is_not(length, verdict):
    flat = block("IfcWall", "Flat", (3.0, 1.0, 3.00001, 1.0 + length), 0.0, 2.65, BRICK)
    assert checked(text(*SLABS, SOUTH, *OTHERS, flat), declared={"bond_beams": {"depth": 0.3}}).verdict == verdict


def test_a_jog_that_is_mitred_at_both_ends_runs_square_to_its_walls():
    def mitred(name, *corners):
        return Product("IfcWall", name, name, LEVEL, WORLD, (Upright(corners, 0.0, 2.65),), (Layer(BRICK, 0.0),))

    first = mitred("First", (0, 0), (3.3, 0), (3, 0.3), (0, 0.3))
    jog = mitred("Jog", (3.3, 0), (3.3, 0.3), (3, 0.6), (3, 0.3))
    second = mitred("Second", (3.3, 0.3), (6, 0.3), (6, 0.6), (3, 0.6))
    (storey,) = storeys_of(text(first, jog, second, *OTHERS))
    assert {round(line.thickness, 3) for line in storey.lines} == {0.3}


@pytest.mark.parametrize("angle", [0.0, 17.0, 90.0, 133.0])
def test_eaves_project_as_far_at_a_corner_on_the_origin_as_anywhere(angle):
    eaves = slab("Roof", (-1.2, -1.2, 6.2, 5.7), 2.85)
    house = text(*ring("Box", (0, 0, 5, 4.5), 0.0, 2.7), eaves, angle=angle)
    assert values(checked(house, "dbybhy-2007"), "cantilever") == mm([1.2])


def test_a_pattern_that_was_written_with_the_wrong_letters_still_fits():
    house = text(*SLABS, SOUTH._replace(name="NAME"), *OTHERS).replace("NAME'", r"D\S\}\S\~ duvar'")
    assert roles_of(house, walls={"exclude": ["Dýþ*"]})["Dış duvar"] == "partition"


@pytest.mark.parametrize(("layers", "verdict"), [((0.15, 0.15), "pass"), ((0.12, 0.18), "undetermined")])
def test_unequal_layers_of_one_unknown_name_are_also_read_apart(layers, verdict):
    walls = [one._replace(materials=tuple(Layer("Malzeme", size) for size in layers)) for one in (SOUTH, *OTHERS)]
    report = checked(text(*SLABS, *walls), materials={"default": "perforated-brick"})
    assert {one.verdict for one in report.results if one.rule == "wall-thickness"} == {verdict}


def test_a_window_with_a_wide_surround_is_as_wide_as_its_opening():
    void = wall("", "x", 0.15, face(2.5, 3.4, 0.9, 2.1), 0.4, material="", ifc_class="IfcOpeningElement")
    frame, surround = Block(End(2.5), End(3.4), -0.05, 0.05, 0.9, 2.1), Block(End(2.1), End(3.8), -0.2, -0.15, 0.7, 2.6)
    window = void._replace(ifc_class="IfcWindow", key="window", shapes=(frame, surround))
    report = checked(text(*SLABS, SOUTH._replace(children=(void._replace(children=(window,)),)), *OTHERS))
    assert values(report, "opening-width") == mm([0.9])
    assert not [one.cause for one in report.results if one.rule in ("cross-check", "ledger")]
