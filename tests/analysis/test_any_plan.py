"""What holds for every plan."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from checked import stress_of
from pytest import approx
from random_plans import random_house

from ifc_checker.analysis import bars
from ifc_checker.analysis.methods import respond
from ifc_checker.facts.stress import run

TABLES = {
    "materials": {"default": "perforated-brick", "types": {"perforated-brick": {"fb": 10.0, "fm": 10.0}}},
    "declared": {"floors": {"thickness": 0.15}, "roof": {"thickness": 0.15}},
    "analysis": {"mesh_size": 1.5},
}


def unit_response(task):
    stiffness = [pier.stiffness for storey in run(replace(task, method="piers"))[0].storeys for pier in storey.piers]
    return respond(task, stiffness, [1.0] * len(stiffness), 1.0)


@pytest.mark.parametrize(
    ("seed", "method"), [*((seed, "piers") for seed in range(12)), *((seed, "shell") for seed in range(4))]
)
def test_loads_balance_and_pier_shears_add_up_to_the_storey_shear_and_its_torque(seed, method):
    check, task = stress_of(random_house(Random(seed))[0], method=method, **TABLES)
    assert check.reaction == approx(check.weight, rel=1e-6)
    response = unit_response(task)
    for number in range(len(task.levels)):
        rows = [row for row, pier in enumerate(task.piers) if pier.level == number]
        piers = [task.piers[row] for row in rows]
        resisted = bars.arms_of(piers).T @ response.lateral.shear[0, rows]
        applied = [
            np.array([[1, 0, 0], [0, 1, 0], [-level.centre[1], level.centre[0], 1]]) * (other >= number)
            for other, level in enumerate(task.levels)
        ]
        for axis in (0, 1):
            assert resisted[axis, axis::3] == approx(np.hstack(applied)[axis, axis::3], abs=1e-4)
        if not all(level.loads.is_rigid for level in task.levels[number:]):
            continue
        assert resisted == approx(np.hstack(applied), abs=1e-4)
        if method == "piers":
            axial, moments = response.lateral.axial[0, rows], response.lateral.moment[0, rows]
            turning = (
                np.array([pier.centre for pier in piers]).T @ axial
                + np.array([pier.heading for pier in piers]).T @ moments
            )
            heights = [(level.top - task.levels[number].foot) * (n >= number) for n, level in enumerate(task.levels)]
            assert turning == approx(np.kron(heights, np.eye(2, 3)), abs=1e-6)
            assert axial.sum(0) == approx(0, abs=1e-9)


def summary(house, pack):
    check, _ = stress_of(house, pack, **TABLES)
    rows = [row for storey in check.storeys for row in storey.piers]
    numbers = [
        (row.pier.length, row.stiffness, row.axial_utilisation, row.findings.get("shear_stress", 0)) for row in rows
    ]
    shares = sorted(row.findings["resisted_share"] for row in rows)
    return [check.weight, *sorted(check.base_shear), *np.sort(numbers, axis=0).ravel()], shares


@pytest.mark.parametrize("pack", ["tbdy-2018", "dbybhy-2007"])
@pytest.mark.parametrize("seed", range(6))
def test_moving_turning_or_mirroring_changes_nothing(seed, pack):
    random = Random(seed)
    house = replace(random_house(random)[0], angle=0.0, origin=(0.0, 0.0, 0.0), mirrored=False)
    moved = replace(house, angle=random.uniform(0, 360), origin=(41266.0, 308208.0, 0.0), mirrored=seed % 2 == 0)
    (numbers, shares), (moved_numbers, moved_shares) = summary(house, pack), summary(moved, pack)
    assert moved_numbers == approx(numbers, rel=1e-3)
    assert moved_shares == approx(shares, abs=0.011)
