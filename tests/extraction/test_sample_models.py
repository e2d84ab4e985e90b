from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import pytest
from measuring import measures, mm, plan_of

import sample_models
from sample_models import HOUSE, Habits, write
from sample_models.build import build

FOLDER = Path(sample_models.__file__).parent


def test_the_samples_are_what_the_script_builds(tmp_path):
    build(tmp_path)
    stale = [
        path.name for path in tmp_path.iterdir() if path.read_text("utf-8") != (FOLDER / path.name).read_text("utf-8")
    ]
    assert not stale, "run python -m sample_models.build"


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_the_builder_writes_valid_ifc(tmp_path, schema):
    log = ifcopenshell.validate.json_logger()
    for habits in (Habits(schema), Habits(schema, "ft", openings="baked", parts=True, mapped=True)):
        ifcopenshell.validate.validate(ifcopenshell.open(write(HOUSE, tmp_path / "house.ifc", habits)), log)
    assert log.statements == []


def pier_lengths(name):
    (building,) = plan_of(FOLDER / f"{name}.ifc").buildings
    storey = building.storeys[0]
    return [
        sum(end - start for line in storey.lines for start, end in line.piers if round(abs(line.axis.ux)) == along_x)
        for along_x in (1, 0)
    ]


def test_the_ministrys_house_has_its_published_pier_lengths():
    # The slides count each corner block once, so the model is longer by a few per cent.
    assert pier_lengths("ministry-2013") == pytest.approx([27.22, 26.38], rel=0.06)


def test_the_adobe_house_has_its_published_pier_lengths():
    assert pier_lengths("adobe-thesis") == mm([24.4, 24.6])


def test_the_planted_faults_are_measured():
    ground, first = (measures(storey) for storey in plan_of(FOLDER / "house-with-faults.ifc").buildings[0].storeys)
    least = [ground[name][0] for name in ("corner-pier", "pier-between-openings", "junction-pier", "lintel-bearing")]
    assert least == mm([0.75, 0.6, 0.25, 0.1])
    assert [first["unsupported-length"][-1], first["opening-width"][-1]] == mm([9.6, 3.2])
