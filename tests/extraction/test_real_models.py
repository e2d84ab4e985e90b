import csv
from collections import Counter

import pytest
from measuring import measures, mm, plan_of

from ifc_checker.base.errors import InputError


@pytest.fixture(scope="module")
def plans(reference):
    paths = sorted((reference / "real-models").glob("*.ifc*"))
    return {path.stem: plan_of(path) for path in paths if path.suffix != ".ifcxml"}


def test_every_wall_of_every_model_has_a_role_and_a_reason(reference, plans):
    with (reference / "real-models" / "manifest.tsv").open(encoding="utf-8") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if row["walls"].isdigit()]
    counts = {row["file"].rpartition(".")[0]: int(row["walls"]) for row in rows}
    assert {name: len(plans[name].roles) for name in counts} == counts

    roles = [role for plan in plans.values() for role in plan.roles.values()]
    assert all(role.reason.en and role.reason.tr for role in roles)


def test_the_only_unreadable_wall_is_a_cornice_that_the_kernel_cannot_mesh(plans):
    unreadable = [
        (name, wall) for name, plan in plans.items() for wall, role in plan.roles.items() if role.name == "unreadable"
    ]
    assert unreadable == [("blenderbim-homemaker-small", "34NVzrh5jAM8RBktlh_PA$")]


def test_ifcxml_is_refused(reference):
    with pytest.raises(InputError, match="ifcXML"):
        plan_of(reference / "real-models" / "revit2014-4walls.ifcxml")


def test_the_fzk_house_gives_the_values_of_a_section_through_its_walls(plans):
    ground, attic = plans["archicad20-fzk-haus"].buildings[0].storeys
    measured = measures(ground)
    assert measured["corner-pier"][:6] == pytest.approx([1.05, 1.205, 1.205, 1.205, 1.498, 1.505], abs=0.001)
    assert [length for length in measured["pier-between-openings"] if round(length, 3) < 1.0] == mm([0.99])
    assert [length for length in measured["unsupported-length"] if length > 5.5] == mm([5.72, 11.70])
    assert ground.gross_area == pytest.approx(12 * 10)
    assert attic.is_pitched
    # Its only beams on the walls are purlins.
    assert not any(line.bond_beams for storey in (ground, attic) for line in storey.lines)


def test_both_exports_of_the_duplex_agree(plans):
    (old,), (new,) = plans["revit2011-duplex"].buildings, plans["revit2020-duplex-ifc4"].buildings
    assert len(old.storeys) == len(new.storeys) == 2
    for storey, other in zip(old.storeys, new.storeys, strict=True):
        assert [storey.height, storey.gross_area] == mm([other.height, other.gross_area])
        for name in ("wall-thickness", "opening-width", "corner-pier", "pier-between-openings"):
            assert measures(storey)[name] == mm(measures(other)[name]), name
        # The older export trims the finishes off one face of the party wall, and does not say off which.
        for name in ("unsupported-length", "pier-length"):
            assert measures(storey)[name] == pytest.approx(measures(other)[name], abs=0.06), name


def test_both_exports_of_lantern_hollow_agree_but_for_the_layers_that_one_lacks(plans):
    revit, freecad = plans["revit2014-lantern-hollow-feet"], plans["freecad-lantern-hollow"]
    assert [len(building.storeys) for building in revit.buildings] == [2, 1]
    for first, second in zip(revit.buildings, freecad.buildings, strict=True):
        for storey, other in zip(first.storeys, second.storeys, strict=True):
            assert (storey.is_basement, len(storey.lines)) == (other.is_basement, len(other.lines))
            assert [storey.elevation, storey.height] == mm([other.elevation, other.height])
            assert measures(storey)["opening-width"] == mm(measures(other)["opening-width"])
            assert measures(storey)["unsupported-length"] == pytest.approx(
                measures(other)["unsupported-length"], abs=0.06
            )


@pytest.mark.parametrize(
    ("name", "storeys"),
    [
        ("ifcopenshell-czech-house", [2]),
        ("archicad11-smiley-west", [4]),
        ("revit2021-block-far", [1]),
        ("archicad18-schependomlaan-lintels", []),
    ],
)
def test_buildings_and_storeys_come_from_the_walls(plans, name, storeys):
    assert [len(building.storeys) for building in plans[name].buildings] == storeys


def test_foundations_containers_and_stud_walls_do_not_bear(plans):
    def count(name):
        return Counter(role.name for role in plans[name].roles.values())

    assert count("revit2011-duplex")["foundation"] == 7
    assert count("revit2015-bimcollab-structure")["foundation"] == 49
    assert count("blenderbim-homemaker-small")["container"] == 4
    assert count("revit2011-office-a")["bearing"] == 0


def test_a_455_mm_cavity_wall_is_measured_on_its_240_mm_block(plans):
    ground = plans["archicad13-anwenderhandbuch"].buildings[0].storeys[1]
    outer = [line for line in ground.lines if any(crossing.is_corner for crossing in line.crossings)]
    assert [line.thickness for line in outer] == mm([0.24] * 4)


def test_a_house_with_open_sides_is_not_given_the_area_of_its_closed_rooms(plans):
    (storey,) = plans["tekla2021-model"].buildings[0].storeys
    assert not storey.is_enclosed
    assert all(storey.outline.distance(line.shape) == 0 for line in storey.lines)
