import json
import tomllib

import pytest
from measuring import measures, mm, plan_of

from ifc_checker.facts.bond_beams import without_bond_beam

STYLES = [
    "plain", "ifc2x3-mm", "feet", "rotated-far", "split", "overlap", "to-axis", "mitred", "gaps", "baked", "pieces",
    "tall", "layers", "parts", "mapped", "reversed",
]  # fmt: skip
# The least values of the 2007 code in zone 1.
LIMITS = {"corner-pier": 1.5, "junction-pier": 0.5}


@pytest.mark.parametrize("style", STYLES)
def test_each_way_of_drawing_the_house_gives_the_values_of_its_plan(reference, style):
    folder = reference / "same-house"
    expected = json.loads((folder / "expected.json").read_text())
    plan = plan_of(folder / f"{style}.ifc", **tomllib.loads((folder / "project.toml").read_text()))

    (building,) = plan.buildings
    assert len(building.storeys) == expected["storeys"]
    assert {role.name for role in plan.roles.values()} == {"bearing", "partition"}
    for storey in building.storeys:
        measured = measures(storey, building.frame)
        assert storey.height == mm(expected["storey_height"])
        assert storey.gross_area == pytest.approx(expected["gross_area"], abs=0.01)
        for name, values in expected["all"].items():
            assert measured[name] == mm(values), name
        for name, limit in LIMITS.items():
            assert [value for value in measured[name] if round(value, 3) < limit] == mm(expected["failing"][name]), name
        openings = [opening for line in storey.lines for opening in line.openings]
        short = [
            opening.lintel.bearing
            for opening in openings
            if round(opening.lintel.bearing, 3) < max(0.2, 0.15 * opening.width)
        ]
        assert sorted(short) == mm(expected["failing"]["lintel-bearing"])
        assert not any(without_bond_beam(line, storey.lines) for line in storey.lines)
