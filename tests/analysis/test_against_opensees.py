import numpy as np
from checked import stress_of
from opensees_models import bar_shears, shell_house
from pytest import approx

from ifc_checker.analysis.methods import respond
from sample_models import HOUSE, House, Storey, Wall, door, window

LOADS = np.array([40.0, -25.0, 60.0, 100.0, 70.0, -90.0])


def test_the_diaphragm_on_an_unsymmetric_plan_with_a_skew_wall():
    walls = (
        Wall("South", (0, 0), (11, 0), (window("P1", 1.5), door("K1", 7.0))),
        Wall("Skew", (11, 0), (9, 4), (window("P2", 1.5),)),
        Wall("Step", (9, 4), (4, 4)),
        Wall("Wing", (4, 0), (4, 9), (door("K2", 1.0), window("P3", 6.0))),
        Wall("North", (4, 9), (0, 9)),
        Wall("West", (0, 9), (0, 0), (window("P4", 2.0, 2.0),)),
    )
    house = House((Storey("Ground", walls), Storey("Upper", walls))).with_wall(
        "North", "Upper", openings=(window("P5", 1.4),)
    )
    check, task = stress_of(house)
    stiffness = [pier.stiffness for storey in check.storeys for pier in storey.piers]
    ours = respond(task, stiffness, [1.0] * len(stiffness), 1.0).lateral.shear[0] @ LOADS
    assert ours == approx(bar_shears(task.piers, task.levels, 2.5, 4125e3, 1650e3, LOADS), abs=1e-3)


def test_the_shell_model_of_the_sample_house():
    types = {"perforated-brick": {"e": 2000.0, "g": 1000.0}, "concrete": {"e": 30000.0, "g": 15000.0}}
    check, task = stress_of(HOUSE, "dbybhy-2007", "shell", materials={"types": types})
    periods, shears = shell_house(HOUSE, task.building.frame[:2], task.levels, 2e6, 3e7, LOADS)
    forces = respond(task, [], [], 1.0).lateral.shear[0] @ LOADS
    ours = {
        (pier.part.wall.name, int(pier.name[-1]) - 1): force
        for pier, force in zip(task.piers, forces, strict=True)
        if pier.level == 0
    }
    print("periods", check.modes, periods, "worst shear", max(abs(ours[name] / shears[name] - 1) for name in ours))
    assert check.modes == approx(periods, rel=0.05)
    assert ours == approx(shears, rel=0.05)
