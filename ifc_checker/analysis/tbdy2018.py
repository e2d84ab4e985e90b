"""The formulas of TBDY 2018.

1000 is never a figure of the code. It converts units: MPa·m² times 1000 is kN, and so is MPa·mm² over 1000.
The knowledge factor lowers the strengths of an existing building that is little known. It is 1 for a new one.
"""

from ifc_checker.analysis.formula import formula
from ifc_checker.analysis.quantities import (
    Acceleration,
    Area,
    BarArea,
    Force,
    Length,
    Moment,
    Period,
    SecondMoment,
    Stiffness,
    Stress,
    Unitless,
    absolute,
    greatest,
    least,
    sqrt,
    where,
)


@formula("S_DS", "TBDY Eq. 2.1")
def short_period_acceleration(S_S: Acceleration, F_S: Unitless) -> Acceleration:
    """The design acceleration at short periods: the hazard map's S_S times the soil's factor F_S."""
    return S_S * F_S


@formula("S_D1", "TBDY Eq. 2.1")
def one_second_acceleration(S_1: Acceleration, F_1: Unitless) -> Acceleration:
    """The design acceleration at a period of 1 s: the hazard map's S_1 times the soil's factor F_1."""
    return S_1 * F_1


@formula("T_B", "TBDY Eq. 2.3")
def plateau_end(S_DS: Acceleration, S_D1: Acceleration) -> Period:
    """The period at which the spectrum's plateau S_DS ends, and it starts to fall to S_D1 at 1 s."""
    return S_D1 / S_DS


@formula("T_A", "TBDY Eq. 2.3")
def plateau_start(T_B: Period) -> Period:
    """The period at which the spectrum's plateau starts, from the period T_B at which it ends."""
    return 0.2 * T_B


@formula("S_ae", "TBDY Eq. 2.2")
def elastic_acceleration(T: Period, S_DS: Acceleration, S_D1: Acceleration, T_A: Period, T_L: Period) -> Acceleration:
    """The elastic spectrum at the period T, as the least of its four branches.

    It rises until T_A, stays at S_DS, falls as S_D1/T, and beyond the long period T_L falls with the square of T.
    """
    return least((0.4 + 0.6 * T / T_A) * S_DS, S_DS, S_D1 / T, S_D1 * T_L / T**2)


@formula("R_a", "TBDY Eq. 4.1")
def load_reduction(T: Period, T_B: Period, R: Unitless, D: Unitless, I: Unitless) -> Unitless:
    """What the elastic load is divided by at the period T. It rises from D to R/I, which it reaches at T_B.

    R is the system's behaviour factor, D its overstrength factor and I the importance factor.
    """
    return D + (R / I - D) * least(T / T_B, 1)


@formula("T_pA", "TBDY 4.7.3.4")
def empirical_period(C_t: Unitless, H_N: Length) -> Period:
    """The code's estimate of the period, from the system's factor C_t and the height H_N above the base."""
    return C_t * H_N**0.75


@formula("T_p", "TBDY 4.7.3.2")
def capped_period(T_Rayleigh: Period, cap: Unitless, T_pA: Period) -> Period:
    """The calculated period T_Rayleigh, but no more than `cap` times the empirical period T_pA."""
    return least(T_Rayleigh, cap * T_pA)


@formula("T_p", "soil and floors lengthen the period, so the rising branch is not used")
def lengthened_period(T_p: Period, T_A: Period) -> Period:
    """The period T_p of a model on a rigid base, but no less than T_A, where the plateau starts."""
    return greatest(T_p, T_A)


@formula("V_tE", "TBDY Eq. 4.8, 4.19")
def base_shear(W: Force, S_ae: Acceleration, R_a: Unitless, floor: Unitless, I: Unitless, S_DS: Acceleration) -> Force:
    """The earthquake's whole horizontal force on the weight W: the spectrum S_ae over the load reduction R_a.

    `floor` is the code's lower bound on it, as a share of W times the importance factor I and the plateau S_DS.
    """
    return W * greatest(S_ae / R_a, floor * I * S_DS)


@formula("F_basement", "TBDY 4.3.2.3, Eq. 2.2 at T = 0")
def basement_force(w: Force, S_DS: Acceleration, D: Unitless) -> Force:
    """The horizontal force on a rigid basement storey of weight w, which moves with the ground.

    0.4·S_DS is the spectrum at a period of zero, where the load reduction is the basement's overstrength factor D.
    """
    return w * 0.4 * S_DS / D


@formula("e/B", "TBDY 4.5.10.2, Eq. 4.29")
def amplified_eccentricity(share: Unitless, eta_bi: Unitless, limit: Unitless) -> Unitless:
    """The accidental eccentricity over the plan's size, raised for a storey that twists.

    `share` is the plain eccentricity. eta_bi is the storey's largest drift over its mean, which counts beyond `limit`.
    """
    return share * greatest(eta_bi / limit, 1) ** 2


@formula("k", "TBDY 11.3.4, Eq. 11.2 as printed")
def printed_pier_stiffness(E: Stress, G: Stress, A: Area, I: SecondMoment, H: Length) -> Stiffness:
    """`mechanics.fixed_pier_stiffness` as the code misprints it, with the shape factor 1.2 under the line.

    E and G are the elastic and shear moduli, A and I the section's area and second moment, and H the free height.
    """
    return 1000 / (H**3 / (12 * E * I) + H / (1.2 * G * A))


@formula("k_eff", "TBDY 11.3.5")
def cracked_stiffness(k: Stiffness, share: Unitless) -> Stiffness:
    """The `share` of the gross stiffness k that a cracked pier keeps."""
    return share * k


@formula("drift", "TBDY 11.3.5")
def drift_ratio(R: Unitless, I: Unitless, delta: Length, h: Length) -> Unitless:
    """A storey's drift over its height h, with the load reduction undone.

    delta is the drift under the reduced load, R the behaviour factor and I the importance factor.
    """
    return R / I * delta / h


@formula("N_Ed", "TS 500")
def gravity_load(G: Force, Q: Force, S: Force, gamma_G: Unitless, gamma_Q: Unitless) -> Force:
    """The axial force without an earthquake, from dead load G, live load Q and snow S.

    gamma_G and gamma_Q are the load factors.
    """
    return gamma_G * G + gamma_Q * (Q + S)


@formula("E_Z", "TBDY Eq. 4.10")
def vertical_earthquake(S_DS: Acceleration, G: Force) -> Force:
    """The vertical earthquake's effect on the dead load G, where the spectrum's plateau is S_DS."""
    return 2 / 3 * S_DS * G


@formula("N_Ed", "TBDY Eq. 4.11")
def heavy_combination(G: Force, Q: Force, S: Force, psi_S: Unitless, N_E: Force, psi_Z: Unitless, E_Z: Force) -> Force:
    """The axial force with all gravity load, and the vertical earthquake E_Z pressing down.

    G, Q and S are dead load, live load and snow, and N_E comes from the horizontal earthquake. psi_S and psi_Z are the
    shares of the snow and of E_Z that act with it.
    """
    return G + Q + psi_S * S + N_E + psi_Z * E_Z


@formula("N_Ed", "TBDY Eq. 4.12")
def light_combination(G: Force, gamma_G: Unitless, N_E: Force, psi_Z: Unitless, E_Z: Force) -> Force:
    """The axial force with only gamma_G of the dead load G, and psi_Z of the vertical earthquake E_Z lifting.

    N_E comes from the horizontal earthquake.
    """
    return gamma_G * G + N_E - psi_Z * E_Z


@formula("V_E,r", "TBDY 11.3.6")
def redistributed_shear(r: Unitless, V_E: Force) -> Force:
    """The part r of its elastic shear V_E that a pier keeps, or takes, when the storey's shear is redistributed."""
    return r * V_E


@formula("V_Ed", "TBDY 11.4.7")
def design_shear(V_E: Force, D: Unitless, V_G: Force) -> Force:
    """The shear to be resisted: the earthquake's V_E times the overstrength factor D, plus V_G from gravity."""
    return absolute(D * V_E + V_G)


@formula("f_k", "TBDY 11.2.8")
def double_leaf_strength(factor: Unitless, f_k: Stress) -> Stress:
    """The table's strength f_k, times the code's `factor` for a wall with a joint along its middle."""
    return factor * f_k


@formula("E", "TBDY 11.2.13")
def elastic_modulus(factor: Unitless, f_k: Stress) -> Stress:
    """The elastic modulus of untested masonry, as `factor` times its characteristic strength f_k."""
    return factor * f_k


@formula("E", "TS 500")
def concrete_modulus(f_ck: Stress) -> Stress:
    """The elastic modulus of concrete with the characteristic strength f_ck."""
    return 3250 * sqrt(f_ck) + 14000


@formula("G", "TBDY 11.2.13")
def shear_modulus(share: Unitless, E: Stress) -> Stress:
    """The shear modulus, as a `share` of the elastic modulus E."""
    return share * E


@formula("f_d", "TBDY Eq. 11.4")
def design_strength(f_k: Stress, gamma_m: Unitless, knowledge: Unitless) -> Stress:
    """The masonry's characteristic strength f_k over its material factor gamma_m, times the knowledge factor."""
    return knowledge * f_k / gamma_m


@formula("f_yd", "TBDY 11.2.11")
def design_yield_strength(f_yk: Stress, gamma_s: Unitless, knowledge: Unitless) -> Stress:
    """The bars' characteristic yield strength f_yk over their material factor gamma_s, times the knowledge factor."""
    return knowledge * f_yk / gamma_s


@formula("h_ef/t_ef", "TBDY 11.1.5; EN 1996-1-1 5.5.1.2")
def slenderness(rho: Unitless, h: Length, t: Length) -> Unitless:
    """A wall's effective height over its thickness t. rho is the part of the clear height h that is effective."""
    return rho * h / t


@formula("N_Rd", "TBDY Eq. 11.3")
def axial_resistance(lambda_: Unitless, l: Length, t: Length, f_d: Stress) -> Force:
    """The compression that a pier of length l, thickness t and design strength f_d resists.

    lambda_ is the reduction for its slenderness.
    """
    return 1000 * lambda_ * l * t * f_d


@formula("f_vk", "TBDY Eq. 11.1")
def shear_strength(f_vk0: Stress, mu: Unitless, sigma: Stress, cap: Unitless, f_b: Stress, f_b_max: Stress) -> Stress:
    """The shear strength of a bed joint: its initial strength f_vk0, plus the friction mu under the compression sigma.

    It is at most `cap` times the units' strength f_b, which counts up to f_b_max.
    """
    return least(f_vk0 + mu * greatest(sigma, 0), cap * least(f_b, f_b_max))


@formula("l_c,m", "TBDY 11.4.9")
def compressed_masonry(l_c: Length, l_ties: Length, l_m: Length) -> Length:
    """The masonry in a confined pier's compressed length l_c, less l_ties of tie-columns. It has l_m in all."""
    return least(greatest(l_c - l_ties, 0), l_m)


@formula("V_Rd,a", "TBDY Eq. 11.5a")
def sliding_resistance(f_vk: Stress, gamma_m: Unitless, t: Length, l_c: Length) -> Force:
    """The shear at which a pier of thickness t slides on its compressed length l_c.

    f_vk is the shear strength, and gamma_m the material factor.
    """
    return 1000 * f_vk / gamma_m * t * l_c


@formula("b", "TBDY 11.4.3")
def aspect_ratio(H: Length, l: Length) -> Unitless:
    """A pier's free height H over its length l, within the code's bounds."""
    return least(greatest(H / l, 1.0), 1.5)


@formula("f_vd0", "TBDY 11.4.3")
def design_initial_shear_strength(f_vk0: Stress, gamma_m: Unitless) -> Stress:
    """The shear strength under no compression, f_vk0, over the material factor gamma_m."""
    return f_vk0 / gamma_m


@formula("V_Rd,b", "TBDY Eq. 11.5b")
def diagonal_resistance(l: Length, t: Length, f_vd0: Stress, b: Unitless, N_Ed: Force) -> Force:
    """The shear at which a pier of length l and thickness t cracks diagonally under the axial force N_Ed.

    f_vd0 is the design initial shear strength, and b the aspect ratio.
    """
    return 1000 * l * t * 1.5 * f_vd0 / b * sqrt(greatest(1 + N_Ed / (1000 * 1.5 * l * t * f_vd0), 0))


@formula("V_Rd", "TBDY 11.4.3")
def masonry_shear_resistance(V_Rd_a: Force, V_Rd_b: Force, knowledge: Unitless) -> Force:
    """The lower of the resistances to sliding, V_Rd_a, and to diagonal cracking, V_Rd_b, times the knowledge factor."""
    return knowledge * least(V_Rd_a, V_Rd_b)


@formula("A_sw", "bars that a 45° crack crosses")
def shear_bars(per_metre: BarArea, H: Length, l: Length) -> BarArea:
    """The area of the horizontal bars that cross a diagonal crack in a pier of free height H and length l.

    `per_metre` is their area in each metre of height.
    """
    return per_metre * least(H, l)


@formula("V_Rd", "TBDY Eq. 11.6-11.8")
def reinforced_shear_resistance(V_Rd1: Force, A_sw: BarArea, f_yd: Stress, cap: Stress, l: Length, t: Length) -> Force:
    """The masonry's resistance V_Rd1, plus that of horizontal bars with the area A_sw and design strength f_yd.

    `cap` is the highest mean shear stress allowed on the section, of length l and thickness t.
    """
    return least(V_Rd1 + 0.9 * A_sw * f_yd / 1000, 1000 * cap * l * t)


@formula("V_c", "TS 500 8.1.4, with d = 0.9 of the depth")
def tie_column_shear(A_c: Area, f_ck: Stress, gamma_c: Unitless, knowledge: Unitless) -> Force:
    """The shear that the concrete of tie-columns resists, with no stirrups or axial force, times the knowledge factor.

    A_c is their area, f_ck the concrete's strength and gamma_c its material factor. The bracket is the design tensile
    strength. 0.65 of it gives the shear at cracking, of which 0.8 counts, on 0.9 of the depth.
    """
    return 1000 * knowledge * 0.8 * 0.65 * (0.35 * sqrt(f_ck) / gamma_c) * 0.9 * A_c


@formula("V_Rd", "TBDY 11.4.9")
def confined_shear_resistance(V_Rd1: Force, V_c: Force) -> Force:
    """The masonry's resistance V_Rd1, plus V_c of the tie-columns."""
    return V_Rd1 + V_c


@formula("V_Rd", "TBDY Eq. 11.9-11.11")
def panel_shear_resistance(f_d: Stress, l: Length, t: Length, N_Ed: Force, A_si: BarArea, f_yd: Stress) -> Force:
    """The shear that a panel wall of length l, thickness t and design strength f_d resists: the least of three limits.

    The second is for sliding, under the axial force N_Ed and with vertical bars of area A_si and design strength f_yd.
    """
    return greatest(
        least(1000 * 0.15 * sqrt(f_d) * l * t, N_Ed + 0.5 * A_si * f_yd / 1000, 1000 * 0.2 * f_d * l * t), 0
    )


@formula("a", "TBDY 11.4.4, with a block of 0.85·f_d")
def compression_depth(N_Ed: Force, A_s: BarArea, f_yd: Stress, f_d: Stress, t: Length, parts: Unitless) -> Length:
    """The length of the stress block that balances the axial force N_Ed and the yielding bars.

    A_s and f_yd are the bars' area and design strength, f_d and t the masonry's design strength and thickness. `parts`
    is how many parts bend by themselves and share the force: the panels of a panel wall, or else 1.
    """
    return greatest(N_Ed + A_s * f_yd / 1000, 0) / (1000 * 0.85 * f_d * t * parts)


@formula("a_b", "TBDY 11.4.4")
def balanced_depth(d: Length, epsilon_mu: Unitless, f_yd: Stress) -> Length:
    """The length of the stress block at which the masonry crushes just as the bars yield.

    d is the distance from the compressed end to the bars, epsilon_mu the crushing strain and f_yd the bars' design
    strength. 200000 is their elastic modulus in MPa. The block is 0.8 of the depth of the neutral axis.
    """
    return 0.8 * d * epsilon_mu / (epsilon_mu + f_yd / 200000)


@formula("M_Rd", "TBDY 11.4.4")
def bending_resistance(N_Ed: Force, A_s: BarArea, f_yd: Stress, l: Length, d: Length, a: Length) -> Moment:
    """The moment that a pier of length l resists in its plane, with the axial force N_Ed at its middle.

    Bars of area A_s and design strength f_yd yield at the distance d from the compressed end. a is the length of the
    stress block; without one, the pier resists nothing.
    """
    return where(a > 0, greatest(A_s * f_yd / 1000 * (d - a / 2) + N_Ed * (l - a) / 2, 0), 0)


@formula("M_0", "TBDY 11.4.4")
def rocking_moment(N_Ed: Force, l: Length, a: Length) -> Moment:
    """The moment that the axial force N_Ed alone holds in a pier of length l, on a stress block of length a."""
    return N_Ed * greatest(l - a, 0) / 2


@formula("M_Rd,2", "TBDY 11.4.8")
def other_end_resistance(M_Rd: Moment, M_0: Moment, a: Length, a_b: Length) -> Moment:
    """The moment resisted in the other sense: M_Rd if bars yield there, the block a being within a_b, or else M_0."""
    return where(a <= a_b, greatest(M_Rd, M_0), M_0)


@formula("M_Rd,m", "TBDY 11.4.8")
def mean_bending_resistance(M_Rd: Moment, M_Rd_2: Moment) -> Moment:
    """The mean of the moments that a pier's foot and top resist, M_Rd in one sense and M_Rd_2 in the other."""
    return greatest((M_Rd + M_Rd_2) / 2, 0)
