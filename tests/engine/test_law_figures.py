"""Holds the figures that bound a stress in the packs' `[analysis]` tables to those that the codes print.

They reach a rule only as a worked-out resistance, so they are compared as they stand. The calculation, and Tables 11.2
and 11.3 of TBDY 2018, are tested in tests/analysis.
"""

import pytest

from ifc_checker.checking.packs import load_packs


def figure(edition, name):
    (pack,) = load_packs([edition])
    return pack.file.analysis[name]


@pytest.mark.parametrize(
    ("material", "voids", "f_em", "tau_0"),
    [
        ("perforated-brick", 0.349, 1.0, 0.25),
        ("perforated-brick", 0.35, 0.8, 0.12),
        ("perforated-brick", 0.45, 0.8, 0.12),
        ("perforated-brick", 0.451, 0.5, 0.12),
        ("solid-brick", 0, 0.8, 0.15),
        ("stone", 0, 0.3, 0.10),
        ("rubble", 0, 0.3, 0.10),
        ("aac", 0, 0.6, 0.15),
        ("concrete-block", 0, 0.8, 0.20),
    ],
)
def test_tables_5_3_and_5_5_of_2007(material, voids, f_em, tau_0):
    for table, printed in (("allowable_compression", f_em), ("cracking_stress", tau_0)):
        steps = figure("dbybhy-2007", table)[material]
        assert next(stress for most_voids, stress in steps if voids <= most_voids) == printed, table


def test_table_5_4_of_2007():
    printed = {6: 1.00, 8: 0.95, 10: 0.89, 12: 0.84, 14: 0.78, 16: 0.73, 18: 0.67, 20: 0.62, 22: 0.56, 24: 0.51}
    assert dict(figure("dbybhy-2007", "slenderness_factor")) == printed


@pytest.mark.parametrize(
    ("edition", "clause", "name", "printed"),
    [
        ("tbdy-2018", "Table 3.2", "design_class_from", [0.33, 0.50, 0.75]),
        ("tbdy-2018", "Eq. 4.19", "least_base_shear", 0.04),
        ("tbdy-2018", "4.7.3.2", "period_cap", 1.4),
        ("tbdy-2018", "4.7.4", "torsion_limit", 1.2),
        ("tbdy-2018", "Table 11.1", "group_voids", [0.35, 0.50]),
        ("tbdy-2018", "Eq. 11.1", "friction", 0.4),
        ("tbdy-2018", "Eq. 11.1", "shear_strength_cap", 0.10),
        ("tbdy-2018", "11.2.11", "material_factor", {"aac": 1.75, "other": 2.0}),
        ("tbdy-2018", "11.2.11", "steel_factor", 1.15),
        ("tbdy-2018", "11.4.2", "slenderness_factor", [[6, 1.0], [10, 0.8], [15, 0.7]]),
        ("tbdy-2018", "11.4.3", "largest_unit_strength", 25),
        ("tbdy-2018", "11.4.4", "crushing_strain", {"group-1": 0.0035, "other": 0.002}),
        ("tbdy-2018", "Eq. 11.8", "reinforced_shear_cap", 2.0),
        ("tbdy-2018", "Table 15.1", "knowledge_factor", {"comprehensive": 1.00, "other": 0.75}),
        ("dbybhy-2007", "5.3.2.1", "tested_wall_share", 0.25),
        ("dbybhy-2007", "5.3.2.1", "tested_unit_share", 0.50),
        ("dbybhy-2007", "5.3.3.4", "friction", 0.5),
        ("dbybhy-2007", "Table 7.1", "knowledge_factor", {"comprehensive": 1.00, "moderate": 0.90, "other": 0.75}),
        ("ryteie-2013", "3.3", "knowledge_factor", {"comprehensive": 0.90, "moderate": 0.90, "other": 0.90}),
    ],
)
def test_a_cap_or_factor_is_the_printed_one(edition, clause, name, printed):
    assert figure(edition, name) == printed, clause
