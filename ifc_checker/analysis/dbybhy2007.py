"""The formulas of DBYBHY 2007, chapter 5."""

from ifc_checker.analysis.formula import formula
from ifc_checker.analysis.quantities import Acceleration, Area, Force, Length, Stress, Unitless, least


@formula("V_t", "DBYBHY 5.2.1")
def base_shear(A_0: Acceleration, I: Unitless, S: Unitless, W: Force, R_a: Unitless) -> Force:
    """The earthquake's whole horizontal force on a building of weight W.

    A_0 is the zone's ground acceleration, I the importance factor, S the spectrum factor and R_a the load reduction.
    """
    return A_0 * I * S * W / R_a


@formula("k", "DBYBHY 5.3.3.1")
def relative_stiffness(shape_factor: Unitless, A: Area, h: Length) -> Length:
    """The measure by which piers share a storey's shear.

    A is the pier's area in plan and h its height. `shape_factor` is greater than 1 for a pier with a return.
    """
    return shape_factor * A / h


@formula("h/t", "DBYBHY 5.3.2.2")
def slenderness(h: Length, t: Length) -> Unitless:
    """A wall's height h over its thickness t."""
    return h / t


@formula("f_em", "DBYBHY 5.3.2.1 (a)")
def allowable_from_test(share: Unitless, f_k: Stress) -> Stress:
    """The allowable compression, as the code's `share` of the strength f_k of tested walls."""
    return share * f_k


@formula("f_em", "DBYBHY 5.3.2.1 (c), (d): the lower")
def allowable_from_unit(share: Unitless, unit_share: Unitless, f_b: Stress, f_em_table: Stress) -> Stress:
    """The allowable compression from the strength f_b of tested units, but no more than the table's f_em_table.

    `unit_share` is the wall's strength over the unit's, and `share` the part of a wall's strength that is allowed.
    """
    return least(share * unit_share * f_b, f_em_table)


@formula("E", "DBYBHY 5.3.4")
def elastic_modulus(factor: Unitless, f_em: Stress, share: Unitless) -> Stress:
    """The elastic modulus, as `factor` times the wall's strength, of which the allowable f_em is the `share`."""
    return factor * f_em / share


@formula("f_em,d", "DBYBHY 5.3.2")
def allowable_compression(f_em: Stress, slenderness_factor: Unitless, knowledge: Unitless) -> Stress:
    """The allowable compression f_em, reduced by the factors for slenderness and for the level of knowledge."""
    return f_em * slenderness_factor * knowledge


@formula("tau_em", "DBYBHY 5.3.3.4")
def allowable_shear(tau_0: Stress, mu: Unitless, sigma: Stress, knowledge: Unitless) -> Stress:
    """The allowable shear stress: the cracking stress tau_0, plus the friction mu under the compression sigma.

    `knowledge` is the factor for the level of knowledge of an existing building.
    """
    return (tau_0 + mu * sigma) * knowledge
