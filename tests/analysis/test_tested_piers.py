"""TBDY's Eq. 11.5 against 24 clay piers that were tested to failure, with measured strengths and no material factor.

The values are quoted from EPFL's database of modern masonry walls. The tests are by Anthoine and others 1995 (ISP),
Magenes and Calvi 1992 (MI), Petry and Beyer 2014 (PUP), Magenes and others 2008 (CL), Salmanpour and others 2015 (T),
and Morandi and others 2013 and 2014 (MA, MB).
"""

from statistics import mean, stdev

import numpy as np
import pytest
from checked import BOX, stress_of
from pytest import approx

from ifc_checker.analysis.capacity import Loaded
from ifc_checker.analysis.demands import PierForces
from ifc_checker.analysis.resistance import Resistance
from ifc_checker.analysis.sections import PierSection
from ifc_checker.analysis.trace import Value

# H, l and t in m; the height of zero moment over H; the axial stress and the cohesion in MPa; the measured peak in kN;
# and Eq. 11.5 in kN, from a separate calculation.
PIERS = {
    "ISP1": (1.35, 1, 0.25, 0.5, 0.6, 0.23, 83, 68),
    "ISP3": (2, 1, 0.25, 0.5, 0.8, 0.23, 72, 67),
    "MI1": (2, 1.5, 0.38, 0.5, 1.2, 0.21, 265, 274),
    "MI2": (2, 1.5, 0.38, 0.5, 0.4, 0.21, 234, 111),
    "MI3": (3, 1.5, 0.38, 0.5, 1.2, 0.21, 177, 216),
    "MI4": (3, 1.5, 0.38, 0.5, 0.4, 0.21, 161, 84),
    "PUP1": (2.25, 2.01, 0.2, 0.5, 1.05, 0.27, 177, 198),
    "PUP2": (2.25, 2.01, 0.2, 0.75, 1.05, 0.27, 171, 157),
    "PUP3": (2.25, 2.01, 0.2, 1.5, 1.05, 0.27, 118, 97),
    "PUP4": (2.25, 2.01, 0.2, 1.5, 1.54, 0.27, 144, 137),
    "PUP5": (2.25, 2.01, 0.2, 0.75, 0.55, 0.27, 128, 91),
    "CL04": (2.6, 2.5, 0.3, 0.5, 0.68, 0.51, 316, 315),
    "CL05": (2.6, 2.5, 0.3, 0.5, 0.68, 0.51, 347, 315),
    "CL06": (2.6, 1.25, 0.3, 0.5, 0.5, 0.51, 85, 74),
    "T1": (2.6, 2.7, 0.15, 0.5, 0.58, 0.26, 143, 134),
    "T2": (2.6, 2.7, 0.15, 0.5, 0.29, 0.26, 86, 80),
    "T3": (2.6, 2.7, 0.15, 0.5, 1.16, 0.26, 189, 231),
    "T5": (2.6, 1.8, 0.15, 0.5, 0.58, 0.26, 80, 70),
    "T6": (2.6, 3.6, 0.15, 0.5, 0.58, 0.26, 221, 208),
    "MA1": (2, 1.25, 0.35, 0.5, 0.5, 0.69, 137, 111),
    "MA3": (2, 1.25, 0.35, 0.5, 1.0, 0.69, 204, 198),
    "MA4": (2, 2.5, 0.35, 0.5, 0.5, 0.69, 409, 372),
    "MA6": (2, 1.25, 0.35, 1, 0.2, 0.69, 28, 26),
    "MB1": (2.14, 1.38, 0.35, 0.5, 0.15, 0.49, 48, 42),
}


def calculated(name, with_moment=True):
    """The shear in kN at which the product has the pier give way. Without a moment, its whole length resists."""
    height, length, thickness, lever, stress, cohesion, *_ = PIERS[name]
    _, task = stress_of(BOX)
    given = {"length": length, "masonry_length": length, "thickness": thickness, "height": height}
    # The units' strength is not reported, so it caps nothing.
    given |= {"initial_shear": cohesion, "unit_strength": 25.0, "material_factor": 1.0}
    section = PierSection(**{key: np.array([given.get(key, 0.0)]) for key in PierSection.__dataclass_fields__})
    one, axial = np.ones(1), 1000 * stress * length * thickness
    forces = PierForces(axial * one, one, with_moment * lever * height * one, 0 * one, 0 * one, Value(1.0))
    return Loaded(np.arange(1), forces, Resistance(task, task.figures, section)).capacity(1.0).item()


def ratios(**options):
    return [calculated(name, **options) / peak for name, (*_, peak, _) in PIERS.items()]


@pytest.mark.parametrize("name", PIERS)
def test_a_pier_resists_what_a_separate_calculation_gives(name):
    assert calculated(name) == approx(PIERS[name][-1], abs=1)


def test_the_formula_is_a_tenth_below_the_tests_on_average():
    found = ratios()
    assert (len(found), mean(found), stdev(found) / mean(found)) == approx((24, 0.90, 0.19), abs=0.006)
    assert (min(found), max(found)) == approx((0.47, 1.22), abs=0.006)


def test_the_whole_length_would_overstate_them_more_than_twofold():
    found = ratios(with_moment=False)
    assert (mean(found), max(found)) == approx((2.26, 330 / 28), rel=0.01)
