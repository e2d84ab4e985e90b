from random import Random

import pytest
from measuring import measures, mm, plan_of
from random_plans import random_habits, random_house

from ifc_checker.facts.bond_beams import without_bond_beam


@pytest.mark.parametrize("seed", range(40))
def test_any_plan_in_any_mix_of_habits_gives_the_answers_of_its_grid(seed):
    random = Random(seed)
    house, gross_area, answers = random_house(random)
    (building,) = plan_of(house, random_habits(random)).buildings

    assert [storey.name for storey in building.storeys] == [storey.name for storey in house.storeys]
    for storey, drawn, expected in zip(building.storeys, house.storeys, answers, strict=True):
        for name, values in measures(storey, building.frame).items():
            assert values == mm(expected[name]), name
        assert storey.gross_area == pytest.approx(gross_area, abs=0.05)
        assert storey.height == mm(drawn.height)
        assert storey.is_enclosed
        assert not storey.is_basement
        if drawn.bond_beam:
            assert not any(without_bond_beam(line, storey.lines) for line in storey.lines)
            depths = [beam.depth for line in storey.lines for beam in line.bond_beams]
            assert depths == mm([drawn.bond_beam.depth] * len(depths))
        else:
            assert not any(line.bond_beams for line in storey.lines)
