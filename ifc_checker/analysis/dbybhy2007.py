"""The formulas of DBYBHY 2007, chapter 5."""

from ifc_checker.analysis.formula import Acceleration, Area, Force, Length, Ratio, Stress, formula, least


@formula("V_t", "DBYBHY 5.2.1")
def base_shear(A_0: Acceleration, I: Ratio, S: Ratio, W: Force, R_a: Ratio) -> Force:
    return A_0 * I * S * W / R_a


@formula("k", "DBYBHY 5.3.3.1")
def relative_stiffness(shape_factor: Ratio, A: Area, h: Length) -> Length:
    return shape_factor * A / h


@formula("h/t", "DBYBHY 5.3.2.2")
def slenderness(h: Length, t: Length) -> Ratio:
    return h / t


@formula("f_em", "DBYBHY 5.3.2.1 (a)")
def allowable_from_test(share: Ratio, f_k: Stress) -> Stress:
    return share * f_k


@formula("f_em", "DBYBHY 5.3.2.1 (c), (d): the lower")
def allowable_from_unit(share: Ratio, unit_share: Ratio, f_b: Stress, f_em_table: Stress) -> Stress:
    return least(share * unit_share * f_b, f_em_table)


@formula("E", "DBYBHY 5.3.4")
def elastic_modulus(factor: Ratio, f_em: Stress, share: Ratio) -> Stress:
    return factor * f_em / share


@formula("f_em,d", "DBYBHY 5.3.2")
def allowable_compression(f_em: Stress, slenderness_factor: Ratio, knowledge: Ratio) -> Stress:
    return f_em * slenderness_factor * knowledge


@formula("tau_em", "DBYBHY 5.3.3.4")
def allowable_shear(tau_0: Stress, mu: Ratio, sigma: Stress, knowledge: Ratio) -> Stress:
    return (tau_0 + mu * sigma) * knowledge
