"""Redistribution keeps both forces and the torque, and stays within the bounds of TBDY 11.3.6."""

import numpy as np
import pytest
from checked import BOX, checked, found, stress_of
from pytest import approx

from ifc_checker.analysis.redistribution import redistributed
from sample_models import HOUSE, Wall, window

LEAST, MOST = 0.75, 1.33
# Three walls run in x, at y = 0, 1 and 4, and two in y, at x = 0 and 6.
THREE_WALLS = BOX.plus_walls(Wall("Inner", (0, 1), (6, 1)))


def piers_of(house):
    _, task = stress_of(house)
    return [pier for pier in task.piers if pier.level == 0]


def centre_of(pier):
    x, y, *_ = pier.line.axis.point(sum(pier.stretch.interval) / 2)
    return np.array([x, y])


def resultant(piers, shears):
    """F_x, F_y and the torque about the origin, from the piers' places alone."""
    total = np.zeros(3)
    for pier, shear in zip(piers, shears, strict=True):
        x, y = centre_of(pier)
        total += shear * np.array([1, 0, -y] if pier.direction == "x" else [0, 1, x])
    return total


def shares_of(piers, shears, most, is_rigid=True):
    columns = (np.array(numbers, dtype=float)[:, None] for numbers in (shears, most))
    return redistributed(piers, is_rigid, next(columns), LEAST, next(columns))[:, 0]


def by_place(piers, in_x, in_y):
    """A value for each pier: for those in x by their y, and one for all those in y."""
    return [in_x[round(centre_of(pier)[1])] if pier.direction == "x" else in_y for pier in piers]


def test_what_a_wall_sheds_goes_to_its_neighbours_by_the_lever_rule():
    piers = piers_of(THREE_WALLS)
    shears = by_place(piers, {0: 100, 1: 100, 4: 100}, 0)
    shares = shares_of(piers, shears, by_place(piers, {0: MOST, 1: 0.8, 4: MOST}, MOST))
    assert shares == approx(by_place(piers, {0: 1.15, 1: 0.8, 4: 1.05}, 1))


def test_nothing_moves_where_the_torque_cannot_be_kept():
    """The far wall could shed to the two others, but the walls in y have no shear with which to hold the twist."""
    piers = piers_of(THREE_WALLS)
    shears = by_place(piers, {0: 100, 1: 100, 4: 100}, 0)
    assert shares_of(piers, shears, by_place(piers, {0: MOST, 1: MOST, 4: 0.8}, MOST)) == approx([1] * 5)


def test_without_a_diaphragm_shear_stays_in_its_line():
    piers = piers_of(BOX.with_wall("South", openings=(window("P", 2.0),)))
    first, second = (number for number, pier in enumerate(piers) if pier.direction == "x" and centre_of(pier)[1] < 1)
    most = np.full(len(piers), MOST)
    most[first] = 0.8
    shares = shares_of(piers, [100] * len(piers), most, is_rigid=False)
    assert (shares[first], shares[second], shares.sum()) == approx((0.8, 1.2, len(piers)))
    most[second] = 1.19
    assert shares_of(piers, [100] * len(piers), most, is_rigid=False) == approx([1] * len(piers))


@pytest.mark.parametrize("seed", range(5))
def test_any_redistribution_keeps_the_forces_the_torque_and_the_bounds(seed):
    piers, random = piers_of(HOUSE), np.random.default_rng(seed)
    shears = random.uniform(-80, 80, (len(piers), 20))
    most = random.uniform(0.85, MOST, shears.shape)
    shares = redistributed(piers, True, shears, LEAST, most)
    cured = np.flatnonzero((shares != 1).any(0))
    assert len(cured) > 10
    assert (shares[:, cured] >= LEAST).all()
    assert (shares[:, cured] <= most[:, cured]).all()
    for case in cured:
        before, after = (resultant(piers, shears[:, case] * share) for share in (1, shares[:, case]))
        assert after == approx(before, abs=1e-3)


def test_a_trace_shows_the_share_that_a_pier_keeps():
    site = {"sds": 0.2, "sd1": 0.07}
    assert found(checked(HOUSE, site=site, analysis={"redistribution": False}), "shear-stress", "fail")
    report = checked(HOUSE, site=site)
    steps = [step for result in found(report, "shear-stress") for step in result.trace if "11.3.6" in step.clause]
    assert (report.verdict, bool(steps)) == ("pass", True)
    assert all(LEAST <= step.inputs[0].value <= MOST for step in steps)
