"""A revision comes out the same however the house was drawn, and the files are valid."""

import pytest
from checked import GROUND
from designed import designed, extent, file_of, named, opened, openings, parsed, schema_faults, site, volume, written
from disciplines import BEAMS, COLUMNS, SLABS, WALLS, at
from disciplines import file_of as discipline

import ifc_checker
from sample_models import Habits, House, Layer, Storey, door, ring, window

PLASTER = (Layer("Sıva", 0.02),)
STOREY = Storey(GROUND, ring(6, 5, left=PLASTER, right=PLASTER))
HOUSE = (
    House((STOREY,))
    # P1 must move by 0.35 m, into the place of P2, which must be narrowed to leave 2.4 m of openings.
    .with_wall("South", openings=(window("P1", 0.5, 0.6), window("P2", 1.3, 2.0, sill=0.6)))
    .with_wall("North", openings=(door("K1", 2.5, lintel=None),))
    .with_wall("West", thickness=0.2)
)
HABITS = [
    Habits(),
    Habits(schema="IFC2X3", unit="mm", joint="mitred", openings="baked"),
    Habits(schema="IFC4X3_ADD2", unit="ft", joint="gaps", openings="pieces"),
    Habits(parts=True, openings="baked", joint="overlap"),
    Habits(mapped=True, reversed=True, joint="to-axis", schema="IFC2X3"),
]


@pytest.mark.parametrize("habits", HABITS, ids=str)
def test_every_habit_gets_the_same_revision(tmp_path, habits):
    house = at(512_345.678, 4_412_345.678, 912.0, angle=27.0, house=HOUSE) if habits.openings == "baked" else HOUSE

    proposal = designed(tmp_path, house, habits=habits, site=site(0.1))

    first, second = openings(proposal.after, "South")
    assert proposal.verdict == "pass"
    assert (first, second[0]) == ((1.0, 1.6), 2.4)
    # The west wall has grown by 0.04 m inwards, so its axis has moved by 0.02 m.
    assert second[1] - second[0] == pytest.approx(0.4 * 5.98 - 0.6, abs=0.01)
    drawn, revised = parsed(tmp_path / "house.ifc"), opened(proposal)
    assert revised.schema_identifier == drawn.schema_identifier
    assert {wall.GlobalId for wall in revised.by_type("IfcWall")} == {
        wall.GlobalId for wall in drawn.by_type("IfcWall")
    }
    for name in ("proposal.ifc", "structure.ifc"):
        assert schema_faults(file_of(proposal, name)) == []


@pytest.mark.parametrize("drawn_as", ["elements", "baked", "pieces"])
def test_another_program_sees_the_same_masonry(tmp_path, drawn_as):
    """The openings are 0.3 m too wide. The lower one is narrowed, so the wall gains 0.3·1.2·0.3 m³."""
    walls = ring(6, 5)
    house = House((Storey(GROUND, walls),)).with_wall("South", openings=(window("P1", 0.5), door("K1", 3.5, 1.5)))

    proposal = designed(tmp_path, house, habits=Habits(openings=drawn_as), site=site(0.1))

    before, after = (file.by_type("IfcWall") for file in (parsed(tmp_path / "house.ifc"), opened(proposal)))
    assert volume(after) - volume(before) == pytest.approx(0.3 * 1.2 * 0.3, abs=1e-4)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_the_files_meet_the_rules_of_their_schema(tmp_path, schema):
    house = HOUSE.with_wall(
        "East",
        openings=(window("P3", 0.3, 0.6), window("P4", 1.0, 0.6), window("P5", 2.0, 0.6), window("P6", 3.0, 0.6)),
    )

    proposal = designed(tmp_path, house, habits=Habits(schema=schema), site=site(0.1))

    had = schema_faults(tmp_path / "house.ifc", express_rules=True)
    # Three windows in the east wall would need 3·0.6 + 2·0.8 + 2·1.0 m of its 5.3 m, so two are closed.
    assert len(opened(proposal).by_type("IfcWindow")) == 4
    for name in ("proposal.ifc", "structure.ifc"):
        assert len(schema_faults(file_of(proposal, name), express_rules=True)) <= len(had)


def test_a_thickened_wall_keeps_its_plaster_and_says_so_in_its_layers(tmp_path):
    proposal = designed(tmp_path, HOUSE, site=site(0.1))

    (wall,) = named(file := opened(proposal), "IfcWall", "West")
    layers = wall.HasAssociations[0].RelatingMaterial.ForLayerSet.MaterialLayers
    assert [round(layer.LayerThickness, 3) for layer in layers] == [0.02, 0.24, 0.02]
    assert extent(wall)[:2] == [-0.12, 0.16]
    assert len(file.by_type("IfcWall")) == 4


def test_a_wall_through_two_storeys_is_changed_in_one_and_thickened_once(tmp_path):
    house = House((STOREY, Storey("First floor", STOREY.walls))).with_wall("West", thickness=0.2)
    house = house.with_wall("South", openings=(window("P1", 2.0),)).with_opening("P1", storey="First floor", start=0.5)

    proposal = designed(tmp_path, house, habits=Habits(tall=True, openings="baked"), site=site(0.09))

    assert proposal.verdict == "pass"
    assert [openings(proposal.after, "South", storey) for storey in (0, 1)] == [[(2.1, 3.3)], [(1.0, 2.2)]]
    assert extent(*named(opened(proposal), "IfcWall", "West"))[:2] == [-0.12, 0.16]


def test_each_file_of_a_project_is_revised_in_its_own_schema(tmp_path):
    """The engineer's file has the walls once more, and the lintels."""
    first = written(tmp_path, discipline(HOUSE, WALLS, SLABS), site=site(0.1))
    second = written(
        tmp_path, discipline(HOUSE, WALLS, BEAMS, COLUMNS, own="S/", schema="IFC2X3", unit="mm"), name="other"
    )

    proposal = ifc_checker.design([first, second], tmp_path / "out")

    assert proposal.verdict == "pass", proposal.obstacles
    assert ifc_checker.check(tmp_path / "out" / "proposal.ifc").verdict == "pass"
    other = opened(proposal, "proposal-2.ifc")
    assert other.schema == "IFC2X3"
    assert extent(*named(other, "IfcBeam", "Lintel P1"))[:2] == [0.65, 1.75]
