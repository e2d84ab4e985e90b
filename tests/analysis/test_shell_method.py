from dataclasses import replace

import numpy as np
import pytest
from checked import BOX, GROUND, SAMPLES, checked, facts_of, found, stress_of
from pytest import approx
from scipy.sparse.linalg import spsolve

from ifc_checker.analysis.demands import EACH_PIER, Demands
from ifc_checker.analysis.methods import respond
from ifc_checker.analysis.shell import solution
from ifc_checker.analysis.shell.elements import Elements
from ifc_checker.analysis.shell.panels import Panel
from ifc_checker.base.options import Options
from ifc_checker.checking.api import check_guarded
from ifc_checker.checking.applying import counted_under
from ifc_checker.checking.packs import load_packs
from ifc_checker.facts.building import BuildingFacts
from sample_models import CONCRETE, HOUSE, TIMBER, Slab, Storey, Wall, ring

ELASTIC, SHEAR, THICKNESS, HEIGHT = 2e6, 8e5, 0.3, 3.0


def closed_form(length, bending, height=HEIGHT):
    return height**3 / (bending * ELASTIC * THICKNESS * length**3 / 12) + 1.2 * height / (SHEAR * THICKNESS * length)


@pytest.mark.parametrize("length", [1.0, 2.0, 3.0])
@pytest.mark.parametrize(("top_is_fixed", "bending"), [(False, 3), (True, 12)])
def test_a_wall_against_its_closed_form(length, top_is_fixed, bending):
    columns, rows = np.arange(0, length + 0.1, 0.5), np.arange(0, HEIGHT + 0.1, 0.5)
    ones = np.ones((len(columns) - 1, len(rows) - 1))
    sizes = THICKNESS * ones, THICKNESS * ELASTIC * ones, THICKNESS * SHEAR * ones
    elements = Elements([Panel(0, None, [], columns, rows, 0.0, ones > 0, *sizes)])
    foot, top, count = elements.row_of_nodes(0, 0.0), elements.top_nodes(0), elements.node_count
    moves = np.zeros(2 * count)
    moves[top] = 1.0
    free = np.setdiff1d(np.arange(2 * count), [*foot, *foot + count, *top, *(top + count if top_is_fixed else ())])
    stiffness = elements.stiffness()
    moves[free] = spsolve(stiffness[free][:, free].tocsc(), -(stiffness @ moves)[free])
    print(length, bending, 1 / (moves @ stiffness @ moves) / closed_form(length, bending) - 1)
    assert 1 / (moves @ stiffness @ moves) == approx(closed_form(length, bending), rel=0.03)


def test_walls_that_stand_apart_under_a_slab_are_cantilevers():
    # They stop so far from their corners that the gaps are no corner windows.
    walls = Wall("S", (4, 0), (6, 0)), Wall("N", (4, 4), (6, 4)), Wall("W", (0, 1), (0, 3))
    walls += (Wall("E", (10, 1), (10, 3)),)
    house = BOX.with_storey(
        walls=walls, slab=Slab(outline=((-0.15, -0.15), (10.15, -0.15), (10.15, 4.15), (-0.15, 4.15)))
    )
    moduli = {"e": ELASTIC / 1000, "g": SHEAR / 1000}
    _, task = stress_of(
        house, "dbybhy-2007", "shell", materials={"types": {"perforated-brick": moduli, "concrete": moduli}}
    )
    response = respond(task, [], [], 1.0)
    assert response.flexibility[0, 0] == approx(closed_form(2.0, 3, 2.8) / 2, rel=0.03)
    # Half of a unit force in x, at the foot of the first wall; and a quarter of the weight, near enough.
    assert [force[0, 0, 0] for force in response.lateral] == approx([0, 0.5, 0.5 * 2.8], abs=1e-6)
    assert response.gravity.axial[0].sum(0) == approx(task.takedown.reaction)


def test_the_mesh_converges():
    results = []
    for size in (1.0, 0.5, 0.25):
        check, _ = stress_of(HOUSE, "dbybhy-2007", "shell", analysis={"mesh_size": size})
        results.append(np.array([check.modes[0], *(pier.shear for pier in check.storeys[0].piers)]))
    coarse, default = (np.abs(numbers / results[-1] - 1) for numbers in results[:2])
    print([numbers[0] for numbers in results], coarse[1:].max(), default[1:].max())
    assert default[0] < coarse[0] < 0.02
    assert default.max() < 0.02


@pytest.mark.parametrize(
    "house",
    [
        HOUSE,
        HOUSE.with_storey(slab=Slab(0.15, TIMBER)),
        replace(HOUSE, storeys=(Storey("Basement", ring(4.8, 8.4, material=CONCRETE)), *HOUSE.storeys), basements=1),
        HOUSE.without_wall("Cross", GROUND),
    ],
    ids=["concrete floors", "timber floors", "partial basement", "a wall that does not stack"],
)
def test_reactions_balance_the_loads(house):
    check, task = stress_of(house, "dbybhy-2007", "shell", analysis={"mesh_size": 1.0})
    assert check.reaction == approx(check.weight, rel=1e-3)
    shears = respond(task, [], [], 1.0).lateral.shear[0, :, -3]
    assert sum(
        shear * pier.heading[0] for shear, pier in zip(shears, task.piers, strict=True) if pier.level == 0
    ) == approx(1)


def test_stresses_at_the_foot_of_a_blind_box_carry_its_weight():
    check, _ = stress_of(BOX, "dbybhy-2007", "shell")
    total = 0.0
    for _, cells, compression, _ in check.stresses:
        lowest = cells[:, 1] == 0
        total += 1000 * 0.3 * compression[lowest] @ (cells[lowest, 2] - cells[lowest, 0])
    # The cells' centres are 0.22 m up, of 2.8 m, and the walls weigh 238.5 kN.
    assert total == approx(check.weight - 238.5 * 0.22 / 2.8, rel=0.005)


def test_a_pier_that_the_code_does_not_count_takes_no_shear():
    house = BOX.plus_walls(Wall("Thin", (3, 0), (3, 4), thickness=0.2))
    (storey,) = checked(house, method="shell", building={"existing": False}).analyses[0].storeys
    with_it = checked(house, method="shell", building={"existing": True}).analyses[0]
    assert (len(storey.piers), len(with_it.storeys[0].piers)) == (4, 5)
    # A report shows the case that uses a pier most, which need not have its largest shear.
    (facts,) = facts_of(house, method="shell").parts(BuildingFacts)
    task = counted_under(load_packs(["tbdy-2018"])[0].rules, facts).stress.task
    shears = zip(task.piers, Demands(task, task.figures).forces().shear(1.0).max(EACH_PIER), strict=True)
    assert sum(shear for pier, shear in shears if pier.direction == "y") > 1.5 * storey.shear.y


def test_the_same_rules_get_the_shell_forces_beside_those_of_the_piers_method():
    stages = []
    report = check_guarded(SAMPLES / "house.ifc", Options(("tbdy-2018",), None, (), "shell", "en"), stages.append)
    (analysis,) = report.analyses
    assert (report.verdict, analysis.method, len(stages)) == ("pass", "shell", 2)
    piers = [pier for storey in analysis.storeys for pier in storey.piers]
    assert [result.measured for result in found(report, "shear-stress")] == approx([pier.shear for pier in piers])
    assert all(pier.piers_method_shear > 0 for pier in piers)
    assert any("own plane only" in assumption.message for assumption in report.assumptions)


def test_a_wall_on_nothing_is_undetermined_with_its_place():
    house = replace(BOX, storeys=(BOX.storeys[0], replace(BOX.storeys[0], name="Upper")))
    report = checked(house.plus_walls(Wall("Island", (2, 2), (4, 2)), storey="Upper"), method="shell")
    (result,) = found(report, "shear-stress")
    assert result.verdict == "undetermined"
    assert "unstable in 'Upper' at wall X2 (Island), near (2.00, 2.00)" in result.remedy


def test_too_fine_a_mesh_is_refused_with_what_to_change(monkeypatch):
    monkeypatch.setattr(solution, "MOST_ELEMENTS", 100)
    (result,) = found(checked(BOX, method="shell"), "shear-stress", "undetermined")
    assert "Raise analysis.mesh_size" in result.remedy
