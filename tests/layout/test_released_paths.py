"""A program that was written against a release keeps working."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from measuring import mm, plan_of, room

from ifc_checker.plan import released
from sample_models import BondBeam, Column, window

ROWS = Path(__file__).with_name("released_paths.txt").read_text(encoding="utf-8").splitlines()
RELEASED = {module: names for module, *names in (row.split() for row in ROWS if not row.startswith("#"))}


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_module_still_has_its_names(module):
    assert [name for name in RELEASED[module] if not hasattr(import_module(module), name)] == []


@pytest.mark.parametrize("module", released.MOVED)
def test_every_forwarded_name_has_a_home(module):
    names = [entry.partition("=")[0] for entries in released.MOVED[module].values() for entry in entries.split()]
    assert all(hasattr(import_module(f"ifc_checker.plan.{module}"), name) for name in names)
    assert not hasattr(import_module(f"ifc_checker.plan.{module}"), "no_such_name")


def test_a_moved_module_can_be_the_first_import_of_a_program():
    program = "import ifc_checker.plan.geometry; print(ifc_checker.plan.geometry.overlap((0, 2), (1, 5)))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "1\n"


def test_the_plans_released_functions_are_called_as_before():
    from ifc_checker.plan.chains import piece_at
    from ifc_checker.plan.junctions import is_free
    from ifc_checker.plan.outer import is_outer
    from ifc_checker.plan.places import direction_of, line_names, opening_name, wall_name, walls_of
    from ifc_checker.plan.ties import depth_with, is_tied_at, without_bond_beam

    from ifc_checker.plan import graph

    house = room(window("P1", 2.0), bond_beam=BondBeam(0.35), columns=(Column((5.0, 0.0)),))
    (building,) = plan_of(house).buildings
    (storey,) = building.storeys
    south, *_ = storey.lines
    (beam,), (opening,) = south.bond_beams, south.openings

    # The line starts at the outer face, 0.15 m before the axis from which the house is drawn.
    assert mm(2.15) in [pier.stretch.length for pier in graph.corner_piers(south)]
    assert [is_tied_at(position, south.tie_columns) for position in (5.15, 4.0)] == [True, False]
    assert depth_with(south.slabs, beam.members[0], beam.bottom, beam.top) == mm(0.35)
    assert without_bond_beam(south, storey.lines) == []
    assert [is_free(south.start, end, south.crossings, 1) for end in (south.end, south.end + 1)] == [False, True]
    assert is_outer(south, storey.outline)
    assert (direction_of(south, building), line_names(storey, building)[south]) == ("x", "X1")
    assert wall_name("X1", piece_at(south.placed, 1.0)).en == "wall X1 (South)"
    assert opening_name(opening).en == "window P1"
    assert walls_of([south]) == (south.main.piece.run.wall.global_id,)
