"""Every expected value is printed in a publication that docs/validation.md names, or corrects one by hand."""

import math

import numpy as np
import pytest
from checked import BOX, FIRST, GROUND, SAMPLES, checked, facts_of, found, stress_of
from pytest import approx

import ifc_checker
from ifc_checker.analysis import bars, dbybhy2007, mechanics, out_of_plane, site, strengths, tbdy2018
from ifc_checker.analysis.piers import flanged_section
from ifc_checker.base.tables import interpolate
from ifc_checker.checking.packs import figures_of, load_packs
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.model.project import MaterialData, Site
from sample_models import Wall

TBDY, RYTEIE = (figures_of(pack) for pack in load_packs(["tbdy-2018", "ryteie-2013"]))

# Length, height, axis coordinate, printed shear, printed compression. Piers 1 to 10 run in y, 11 to 22 in x.
MINISTRY = [
    (1.695, 0.9, 0.0, 128.864, 0.245), (3.3, 0.9, 0.0, 250.885, 0.260), (1.695, 0.9, 0.0, 128.864, 0.279),
    (2.8, 2.0, 4.5, 94.971, 0.296), (3.7, 2.0, 4.5, 125.498, 0.377), (2.8, 2.0, 7.5, 94.424, 0.296),
    (3.7, 2.0, 7.5, 124.774, 0.373), (1.695, 0.9, 11.5, 126.041, 0.245), (3.3, 0.9, 11.5, 245.389, 0.257),
    (1.695, 0.9, 11.5, 126.041, 0.274), (1.605, 0.9, 0.0, 115.214, 0.259), (2.7, 0.9, 0.0, 193.819, 0.262),
    (2.3, 0.9, 0.0, 165.105, 0.272), (1.605, 0.9, 0.0, 115.214, 0.246), (4.5, 2.9, 3.8, 99.736, 0.271),
    (4.0, 2.9, 3.8, 88.654, 0.265), (1.0, 2.0, 5.3, 32.072, 0.432), (1.0, 2.0, 5.3, 32.072, 0.432),
    (1.605, 0.9, 8.5, 113.890, 0.264), (2.9, 0.9, 8.5, 205.782, 0.258), (2.4, 0.9, 8.5, 170.303, 0.271),
    (1.605, 0.9, 8.5, 113.890, 0.246),
]  # fmt: skip
# Length and axis coordinate; twelve in y, then twelve in x.
THESIS = [
    *((length, x) for x in (0.2, 10.0) for length in (2.0, 2.3, 1.7)),
    *((length, x) for x in (3.6, 6.6) for length in (3.1, 1.5, 1.7)),
    *[(2.0, 7.8), (1.7, 7.8), (3.8, 3.9), (2.0, 0.2), (1.5, 0.2), (1.2, 5.5)] * 2,
]


def arms(coordinates, in_y):
    centres = [(at, 0.0) if number < in_y else (0.0, at) for number, at in enumerate(coordinates)]
    headings = [(0.0, 1.0) if number < in_y else (1.0, 0.0) for number in range(len(coordinates))]
    return bars.lever_arms(np.array(centres), np.array(headings))


def torsional_stiffness(lever_arms, stiffness):
    x, y = bars.stiffness_centre(lever_arms, stiffness)
    return stiffness @ (lever_arms @ (y, -x, 1.0)) ** 2


class TestMinistry:
    lengths, heights, coordinates, printed, compression = np.array(MINISTRY).T
    arms = arms(coordinates, 10)
    stiffness = dbybhy2007.relative_stiffness(RYTEIE.flange_factor, 0.19 * lengths, heights)

    def shears(self):
        unit = bars.diaphragm_shears(self.arms, self.stiffness, (5.75, 4.25))
        return 1445.75 * np.concatenate([unit[:10, 1], unit[10:, 0]])

    def test_wall_lengths(self):
        x, y = self.lengths[10:].sum(), self.lengths[:10].sum()
        assert (x, y) == approx((27.22, 26.38), abs=0.005)
        assert (x / (11.5 * 8.5), y / (11.5 * 8.5)) == approx((0.28, 0.27), abs=0.005)

    def test_allowable_compression_holds_all_piers(self):
        slenderness = dbybhy2007.slenderness(2.9, 0.19)
        allowed = dbybhy2007.allowable_compression(1.0, interpolate(RYTEIE.slenderness_factor, 15.3), 0.9)
        assert (slenderness, allowed) == (approx(15.3, abs=0.05), approx(0.673, abs=0.0005))
        assert self.compression.max() < allowed

    def test_base_shear(self):
        figures = RYTEIE.ground_acceleration[0], 1.0, RYTEIE.spectrum_factor, 2891.49, RYTEIE.load_reduction
        assert dbybhy2007.base_shear(*figures) == approx(1445.75, abs=0.0051)

    def test_stiffness(self):
        assert (self.stiffness[10:].sum(), self.stiffness[:10].sum()) == approx((4.277, 4.060), abs=0.0005)
        assert bars.stiffness_centre(self.arms, self.stiffness) == approx((5.826, 4.301), abs=0.0005)
        assert torsional_stiffness(self.arms, self.stiffness) == approx(160.3, abs=0.05)

    def test_all_22_shears(self):
        assert self.shears() == approx(self.printed, abs=0.005)

    def test_failing_piers_and_their_share(self):
        shears = self.shears()
        allowed = dbybhy2007.allowable_shear(0.25, RYTEIE.friction, self.compression, 0.9)
        fails = mechanics.shear_stress(shears, self.lengths, 0.19) > allowed
        assert (np.flatnonzero(fails) + 1).tolist() == [1, 2, 3, 8, 9, 10, 11, 12, 13, 14, 19, 20, 21, 22]
        failing = shears * fails / 1445.75
        assert (failing[:10].sum(), failing[10:].sum()) == approx((0.696, 0.825), abs=0.0005)

    def test_its_model_is_risky_and_scores_80(self):
        report = ifc_checker.check(SAMPLES / "ministry-2013.ifc", ["ryteie-2013"])
        shares = {result.direction: result.measured for result in found(report, "storey-risk", "fail", GROUND)}
        assert shares == approx({"y": 0.696, "x": 0.825}, rel=0.03)
        assert len(found(report, "shear-stress", "fail", GROUND)) == 14
        assert [result.measured for result in found(report, "first-stage-score")] == [80]
        assert report.verdict == "fail"


def tbdy_base_shear(weight, period, sds, sd1):
    end = tbdy2018.plateau_end(sds, sd1)
    elastic = tbdy2018.elastic_acceleration(period, sds, sd1, tbdy2018.plateau_start(end), TBDY.long_period)
    reduction = tbdy2018.load_reduction(period, end, TBDY.systems["other"].r, TBDY.systems["other"].d, 1.0)
    return tbdy2018.base_shear(weight, elastic, reduction, TBDY.least_base_shear, 1.0, sds), reduction


class TestAdobeThesis:
    lengths, coordinates = np.array(THESIS).T

    @staticmethod
    def stiffness(formula, lengths):
        return formula(880, 180, 0.4 * lengths, 0.4 * lengths**3 / 12, 2.8)

    @staticmethod
    def resistances(axial):
        strength = tbdy2018.shear_strength(0.2, TBDY.friction, mechanics.axial_stress(axial, 36.7, 0.4), 1.0, 1.5, 25)
        return tbdy2018.sliding_resistance(strength, 2.0, 0.4, 20.4), tbdy2018.diagonal_resistance(
            20.4, 0.4, 0.1, 1.0, axial
        )

    def test_pier_stiffness(self):
        lengths = np.array([1.2, 2.0, 3.8])
        assert self.stiffness(tbdy2018.printed_pier_stiffness, lengths) == approx([15849, 41668, 103468], abs=0.5)
        assert self.stiffness(mechanics.fixed_pier_stiffness, lengths) == approx([13337, 32125, 74531], abs=0.5)

    def test_stiffness_centre_and_torsional_stiffness(self):
        lever_arms, stiffness = (
            arms(self.coordinates, 12),
            self.stiffness(tbdy2018.printed_pier_stiffness, self.lengths),
        )
        assert bars.stiffness_centre(lever_arms, stiffness) == approx((5.10, 4.148), abs=0.0005)
        assert torsional_stiffness(lever_arms, stiffness) == approx(10723358, rel=1e-4)

    def test_axial_force_and_resistance(self):
        # 50.8 m of wall less six doors and nine windows; a slab, 0.15 m of earth and a finish on 81.6 m².
        walls, roof = 20 * 0.4 * (50.8 * 2.8 - 6 * 1.0 * 2.1 - 9 * 0.9 * 1.2), 81.6 * (0.12 * 25 + 0.15 * 20 + 1.0)
        assert (walls, roof) == approx((959.4, 571.2), abs=0.05)
        factors = TBDY.dead_load_factor, TBDY.live_load_factor
        forces = [
            tbdy2018.gravity_load(n * 959.4 + 571.2 + (n - 1) * 367.2, (n - 1) * 204.0, 0, *factors) for n in (1, 2, 3)
        ]
        assert forces == approx([2142.8, 4326.5, 6510.1], abs=0.05)
        design = tbdy2018.design_strength(1.5, TBDY.material_factor["other"], 1.0)
        assert [tbdy2018.axial_resistance(0.8, length, 0.4, design) for length in (36.7, 49.0)] == approx([8808, 11760])

    def test_shear_resistance(self):
        assert self.resistances(2142.8) == approx((1054.2, 2030.0), abs=0.05)
        assert self.resistances(4326.5) == approx((1296.9, 2606.5), abs=0.1)

    def test_its_base_shears_corrected_fail_the_two_storey_house(self):
        one_storey, two_storeys = (
            tbdy_base_shear(weight, math.tau * math.sqrt(weight / 9.81 / 12_852_000), 1.071, 0.225)[0]
            for weight in (1530.6, 2918.4)
        )
        assert (one_storey, two_storeys) == (approx(728, abs=0.5), approx(1580, abs=5))
        assert two_storeys > min(self.resistances(4326.5))

    @pytest.mark.parametrize("method", ["piers", "equivalent-wall", "shell"])
    @pytest.mark.parametrize("pack", ["tbdy-2018", "adobe-proposal-2021"])
    def test_its_two_storey_model_fails_in_shear(self, pack, method):
        report = ifc_checker.check(SAMPLES / "adobe-thesis.ifc", [pack], method=method)
        assert {result.direction for result in found(report, "shear-stress", "fail", GROUND)} == {"x", "y"}

    def test_its_model_has_its_piers_and_fails_the_adobe_rules(self):
        report = ifc_checker.check(
            SAMPLES / "adobe-thesis.ifc", ["adobe-proposal-2021"], overrides=["analysis.stiffness=as-printed"]
        )
        storey = report.analyses[0].storeys[0]
        lengths = [sum(pier.length for pier in storey.piers if pier.direction == way) for way in "xy"]
        assert lengths == approx([24.4, 24.6])
        assert storey.stiffness_centre == approx((5.10, 4.148), abs=0.005)
        assert max(result.measured for result in found(report, "opening-width", "fail")) == 1.1
        assert [result.measured for result in found(report, "storey-height", "fail", FIRST)] == [2.8]


class TestBaran:
    place = Site(ss=0.207, s1=0.068, soil="ZA")
    sds, sd1 = site.short_period(place, TBDY), site.one_second(place, TBDY)

    def test_2007(self):
        figures = RYTEIE.ground_acceleration[2], 1.0, RYTEIE.spectrum_factor, 2856.38, RYTEIE.load_reduction
        assert dbybhy2007.base_shear(*figures) == approx(714.1, abs=0.05)

    def test_spectrum_and_classes(self):
        assert (self.sds, self.sd1, tbdy2018.plateau_end(self.sds, self.sd1)) == approx(
            (0.166, 0.054, 0.329), abs=0.0005
        )
        assert (site.design_class(self.sds, TBDY), site.height_class(5.6, 4, TBDY)) == (4, 8)

    def test_2018(self):
        period = tbdy2018.empirical_period(TBDY.period_factor, 5.6)
        shear, reduction = tbdy_base_shear(2856.38, period, self.sds, self.sd1)
        assert (period, reduction) == approx((0.255, 2.275), abs=0.001)
        assert shear == approx(208.5, rel=0.005)
        assert tbdy_base_shear(2856.38, 0.11, self.sds, self.sd1)[0] == approx(258.5, rel=0.005)

    def test_its_walls_meet_the_2007_code_and_miss_the_2018_one(self):
        report = checked(BOX.with_wall(thickness=0.2), "dbybhy-2007", "tbdy-2018")
        assert {(result.pack, result.verdict) for result in found(report, "wall-thickness")} == {
            ("dbybhy-2007", "pass"),
            ("tbdy-2018", "fail"),
        }


def test_kanit_out_of_plane_demand():
    height = out_of_plane.effective_height(3**2 + 6**2, 3 + 6)
    floors = [out_of_plane.floor_amplification(level, height) for level in (3, 6)]
    wall = out_of_plane.wall_amplification(*floors)
    assert (height, 0.4 * floors[0], 0.4 * floors[1], 0.4 * wall) == approx((5, 0.76, 1.2, 1.96))
    assert (0.4 * wall * 0.25 * 20, 0.4 * wall * 0.25 * 20 * 2.7 * 2.1) == approx((9.8, 55.6), abs=0.05)
    assert 65 / (wall * 0.25 * 20 * 2.7 * 2.1) == approx(0.468, abs=0.0005)


@pytest.mark.parametrize("load", [0.0, 20.0])
def test_rocking_mechanisms_against_virtual_work(load):
    thickness, height, weight = 0.25, 3.0, 15.0
    # Each half turns by one radian about its outer edge. The halves' centres rise t/2 and 3t/2, the load 3t/2.
    held = (weight / 2 * (thickness / 2 + 3 * thickness / 2) + load * 1.5 * thickness) / (weight * height / 4)
    free = (weight + load) * thickness / 2 / (weight * height / 2 + load * height)
    assert out_of_plane.held_wall_resistance(thickness, height, load, weight) == approx(held)
    assert out_of_plane.free_wall_resistance(thickness, height, load, weight) == approx(free)


WEB, LEFT, RIGHT, LEFT_FIN, RIGHT_FIN = (0, 2.8, 0.2), (0, 0.2, 1.0), (2.6, 2.8, 1.0), (-0.5, 0, 0.2), (2.8, 3.3, 0.2)


@pytest.mark.parametrize(
    ("parts", "area", "second_moment"),
    [
        ([], 0.56, 0.366),
        ([LEFT], 0.76, 0.615),
        ([LEFT, LEFT_FIN], 0.86, 0.768),
        ([LEFT, RIGHT], 0.96, 1.042),
        ([LEFT, RIGHT, LEFT_FIN], 1.06, 1.291),
        ([LEFT, RIGHT, LEFT_FIN, RIGHT_FIN], 1.16, 1.592),
    ],
)
def test_lomlu_sections(parts, area, second_moment):
    assert mechanics.section_of([WEB, *parts]) == (approx(area), approx(second_moment, abs=0.002))


@pytest.mark.parametrize(("fin", "section"), [(0.0, (0.96, 1.042)), (0.6, (1.16, 1.592))])
def test_lomlu_sections_from_a_model(fin, section):
    house = BOX.with_storey(walls=()).plus_walls(
        Wall("South", (0, 0), (6, 0)), Wall("East", (6, 0), (6, 2.6)), Wall("North", (6, 2.6), (0, 2.6)),
        Wall("West", (0, 2.6), (0, 0)), Wall("Web", (3, -fin), (3, 2.6 + fin)),
    )  # fmt: skip
    (building,) = facts_of(house.with_wall(thickness=0.2)).parts(BuildingFacts)
    (web,) = [pier for pier in building.loading.piers[0] if pier.name == "Y2.1"]
    assert flanged_section(web, building.building.storeys[0], 1.0) == approx(section, abs=0.002)


def test_flanges_are_no_wider_than_three_tenths_of_the_height_plus_the_wall():
    check, _ = stress_of(BOX, "dbybhy-2007", analysis={"flanges": True})
    assert check.storeys[0].piers[0].stiffness == approx((6.3 * 0.3 + 2 * 0.3 * 0.3 * 2.8) / 2.8)


@pytest.mark.parametrize(("voids", "factor"), [(0.35, 0.55), (0.36, 0.45)])
@pytest.mark.parametrize("mortar", [1, 2, 2.5, 9, 10, 20])
def test_table_of_wall_strengths_follows_its_formula(voids, factor, mortar):
    for unit in (5, 10, 15, 20, 25, 30):
        data = MaterialData(fb=unit, fm=mortar, voids=voids)
        assert strengths.wall_strength("solid-brick", data, TBDY) == approx(factor * unit**0.7 * mortar**0.3, abs=0.051)


@pytest.mark.parametrize(
    ("name", "voids", "factor", "power"),
    [
        ("solid-brick", 0, 0.75, 0.85),
        ("solid-brick", 0.4, 0.7, 0.7),
        ("aac", 0, 0.8, 0.85),
        ("concrete-block", 0.4, 0.65, 0.85),
    ],
)
def test_table_of_thin_layer_strengths_follows_its_formula(name, voids, factor, power):
    for unit in (5, 10, 15, 20, 25, 30):
        data = MaterialData(fb=unit, voids=voids, mortar="thin-layer")
        assert strengths.wall_strength(name, data, TBDY) == approx(factor * unit**power, abs=0.051)


@pytest.mark.parametrize(
    ("name", "mortar", "expected"),
    [
        ("solid-brick", 10, 0.3),
        ("solid-brick", 9, 0.2),
        ("solid-brick", 2, 0.1),
        ("concrete-block", 10, 0.2),
        ("aac", 10, 0.15),
        ("stone", 10, 0.1),
    ],
)
def test_table_of_initial_shear_strengths(name, mortar, expected):
    assert strengths.initial_shear_strength(name, MaterialData(fm=mortar), TBDY) == expected


@pytest.mark.parametrize(
    ("soil", "ss", "s1", "sds", "sd1", "dts"),
    [
        ("ZD", 0.625, 0.25, 0.625 * 1.3, 0.25 * 2.1, 1),
        ("ZE", 0.1, 0.7, 0.24, 1.4, 4),
        ("ZC", 0.5, 0.55, 0.65, 0.55 * 1.45, 2),
        ("ZB", 0.4, 0.1, 0.36, 0.08, 3),
    ],
)
def test_site_factors_are_interpolated(soil, ss, s1, sds, sd1, dts):
    place = Site(ss=ss, s1=s1, soil=soil)
    short = site.short_period(place, TBDY)
    assert (short, site.one_second(place, TBDY), site.design_class(short, TBDY)) == approx((sds, sd1, dts))
