"""Random houses in random drawing habits: each ends in a pass, and stays the architect's."""

import pytest

import ifc_checker
from benchmarks.design import failing_houses, opening_areas


def lines_of(report):
    return [line for storey in report.buildings[0].storeys for line in storey.lines]


# The last has walls that are parallel but for the rounding of its map coordinates.
@pytest.mark.parametrize("seed", [1, 3, 16, 313, 1036, 1025])
def test_a_random_house_ends_in_a_pass(tmp_path, seed):
    model, _ = next(failing_houses(tmp_path, seed))

    proposal = ifc_checker.design(model, tmp_path / "out")

    before, after = proposal.before, ifc_checker.check(tmp_path / "out" / "proposal.ifc")
    old, new = opening_areas(before), opening_areas(after)
    assert after.verdict == "pass"
    assert len(new) >= 0.8 * len(old) and sum(new) >= 0.75 * sum(old)
    assert {wall.global_id for wall in before.walls} <= {wall.global_id for wall in after.walls}
    for drawn, revised in zip(before.buildings[0].storeys, after.buildings[0].storeys, strict=True):
        assert drawn.outline.symmetric_difference(revised.outline).area < 0.01
    widths = {round(opening.width, 3) for line in lines_of(before) for opening in line.openings}
    for opening in (opening for line in lines_of(after) for opening in line.openings):
        assert round(opening.width, 3) in widths or opening.width >= (0.7995 if opening.kind == "door" else 0.5995)
