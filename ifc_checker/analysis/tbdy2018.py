"""The formulas of TBDY 2018. 1000 turns MPa·m² into kN, and MPa·mm² too."""

from ifc_checker.analysis.formula import (
    Acceleration,
    Area,
    BarArea,
    Force,
    Length,
    Moment,
    Period,
    Ratio,
    SecondMoment,
    Stiffness,
    Stress,
    formula,
    greatest,
    least,
    sqrt,
    where,
)


@formula("S_DS", "TBDY Eq. 2.1")
def short_period_acceleration(S_S: Acceleration, F_S: Ratio) -> Acceleration:
    return S_S * F_S


@formula("S_D1", "TBDY Eq. 2.1")
def one_second_acceleration(S_1: Acceleration, F_1: Ratio) -> Acceleration:
    return S_1 * F_1


@formula("T_B", "TBDY Eq. 2.3")
def plateau_end(S_DS: Acceleration, S_D1: Acceleration) -> Period:
    return S_D1 / S_DS


@formula("T_A", "TBDY Eq. 2.3")
def plateau_start(T_B: Period) -> Period:
    return 0.2 * T_B


@formula("S_ae", "TBDY Eq. 2.2")
def elastic_acceleration(T: Period, S_DS: Acceleration, S_D1: Acceleration, T_A: Period, T_L: Period) -> Acceleration:
    return least((0.4 + 0.6 * T / T_A) * S_DS, S_DS, S_D1 / T, S_D1 * T_L / T**2)


@formula("R_a", "TBDY Eq. 4.1")
def load_reduction(T: Period, T_B: Period, R: Ratio, D: Ratio, I: Ratio) -> Ratio:
    return D + (R / I - D) * least(T / T_B, 1)


@formula("T_pA", "TBDY 4.7.3.4")
def empirical_period(C_t: Ratio, H_N: Length) -> Period:
    return C_t * H_N**0.75


@formula("T_p", "TBDY 4.7.3.2")
def capped_period(T_Rayleigh: Period, cap: Ratio, T_pA: Period) -> Period:
    return least(T_Rayleigh, cap * T_pA)


@formula("T_p", "timber floors lengthen the period, so the rising branch is not used")
def flexible_floor_period(T_p: Period, T_A: Period) -> Period:
    return greatest(T_p, T_A)


@formula("V_tE", "TBDY Eq. 4.8, 4.19")
def base_shear(W: Force, S_ae: Acceleration, R_a: Ratio, floor: Ratio, I: Ratio, S_DS: Acceleration) -> Force:
    return W * greatest(S_ae / R_a, floor * I * S_DS)


@formula("F_basement", "TBDY 4.3.2.3, Eq. 2.2 at T = 0")
def basement_force(w: Force, S_DS: Acceleration, D: Ratio) -> Force:
    return w * 0.4 * S_DS / D


@formula("e/B", "TBDY 4.5.10.2, Eq. 4.29")
def amplified_eccentricity(share: Ratio, eta_bi: Ratio, limit: Ratio) -> Ratio:
    return share * greatest(eta_bi / limit, 1) ** 2


@formula("k", "TBDY 11.3.4, Eq. 11.2 as printed")
def printed_pier_stiffness(E: Stress, G: Stress, A: Area, I: SecondMoment, H: Length) -> Stiffness:
    return 1000 / (H**3 / (12 * E * I) + H / (1.2 * G * A))


@formula("k_eff", "TBDY 11.3.5")
def cracked_stiffness(k: Stiffness, share: Ratio) -> Stiffness:
    return share * k


@formula("drift", "TBDY 11.3.5")
def drift_ratio(R: Ratio, I: Ratio, delta: Length, h: Length) -> Ratio:
    return R / I * delta / h


@formula("N_Ed", "TS 500")
def gravity_load(G: Force, Q: Force, S: Force, gamma_G: Ratio, gamma_Q: Ratio) -> Force:
    return gamma_G * G + gamma_Q * (Q + S)


@formula("E_Z", "TBDY Eq. 4.10")
def vertical_earthquake(S_DS: Acceleration, G: Force) -> Force:
    return 2 / 3 * S_DS * G


@formula("N_Ed", "TBDY Eq. 4.11")
def heavy_combination(G: Force, Q: Force, S: Force, psi_S: Ratio, N_E: Force, psi_Z: Ratio, E_Z: Force) -> Force:
    return G + Q + psi_S * S + N_E + psi_Z * E_Z


@formula("N_Ed", "TBDY Eq. 4.12")
def light_combination(G: Force, gamma_G: Ratio, N_E: Force, psi_Z: Ratio, E_Z: Force) -> Force:
    return gamma_G * G + N_E - psi_Z * E_Z


@formula("V_Ed", "TBDY 11.4.7")
def design_shear(V_E: Force, D: Ratio, V_G: Force) -> Force:
    return abs(D * V_E + V_G)


@formula("E", "TBDY 11.2.13")
def elastic_modulus(factor: Ratio, f_k: Stress) -> Stress:
    return factor * f_k


@formula("E", "TS 500")
def concrete_modulus(f_ck: Stress) -> Stress:
    return 3250 * sqrt(f_ck) + 14000


@formula("G", "TBDY 11.2.13")
def shear_modulus(share: Ratio, E: Stress) -> Stress:
    return share * E


@formula("f_d", "TBDY 11.4.1")
def design_strength(f_k: Stress, gamma_m: Ratio, knowledge: Ratio) -> Stress:
    return knowledge * f_k / gamma_m


@formula("f_yd", "TBDY 11.2.11")
def design_yield_strength(f_yk: Stress, gamma_s: Ratio, knowledge: Ratio) -> Stress:
    return knowledge * f_yk / gamma_s


@formula("h_ef/t_ef", "TBDY 11.1.5; EN 1996-1-1 5.5.1.2")
def slenderness(rho: Ratio, h: Length, t: Length) -> Ratio:
    return rho * h / t


@formula("N_Rd", "TBDY Eq. 11.4")
def axial_resistance(lambda_: Ratio, l: Length, t: Length, f_d: Stress) -> Force:
    return 1000 * lambda_ * l * t * f_d


@formula("f_vk", "TBDY Eq. 11.1")
def shear_strength(f_vk0: Stress, mu: Ratio, sigma: Stress, cap: Ratio, f_b: Stress, f_b_max: Stress) -> Stress:
    return least(f_vk0 + mu * greatest(sigma, 0), cap * least(f_b, f_b_max))


@formula("V_Rd,a", "TBDY Eq. 11.5a")
def sliding_resistance(f_vk: Stress, gamma_m: Ratio, t: Length, l_c: Length) -> Force:
    return 1000 * f_vk / gamma_m * t * l_c


@formula("b", "TBDY 11.4.3")
def aspect_ratio(H: Length, l: Length) -> Ratio:
    return least(greatest(H / l, 1.0), 1.5)


@formula("f_vd0", "TBDY 11.4.3")
def design_initial_shear_strength(f_vk0: Stress, gamma_m: Ratio) -> Stress:
    return f_vk0 / gamma_m


@formula("V_Rd,b", "TBDY Eq. 11.5b")
def diagonal_resistance(l: Length, t: Length, f_vd0: Stress, b: Ratio, N_Ed: Force) -> Force:
    return 1000 * l * t * 1.5 * f_vd0 / b * sqrt(greatest(1 + N_Ed / (1000 * 1.5 * l * t * f_vd0), 0))


@formula("V_Rd", "TBDY 11.4.3")
def masonry_shear_resistance(V_Rd_a: Force, V_Rd_b: Force, knowledge: Ratio) -> Force:
    return knowledge * least(V_Rd_a, V_Rd_b)


@formula("A_sw", "bars that a 45° crack crosses")
def shear_bars(per_metre: BarArea, H: Length, l: Length) -> BarArea:
    return per_metre * least(H, l)


@formula("V_Rd", "TBDY Eq. 11.6-11.8")
def reinforced_shear_resistance(V_Rd1: Force, A_sw: BarArea, f_yd: Stress, cap: Stress, l: Length, t: Length) -> Force:
    return least(V_Rd1 + 0.9 * A_sw * f_yd / 1000, 1000 * cap * l * t)


@formula("V_c", "TS 500 8.1.4, with d = 0.9 of the depth")
def tie_column_shear(A_c: Area, f_ck: Stress, gamma_c: Ratio, knowledge: Ratio) -> Force:
    return 1000 * knowledge * 0.8 * 0.65 * (0.35 * sqrt(f_ck) / gamma_c) * 0.9 * A_c


@formula("V_Rd", "TBDY 11.4.9")
def confined_shear_resistance(V_Rd1: Force, V_c: Force) -> Force:
    return V_Rd1 + V_c


@formula("V_Rd", "TBDY Eq. 11.9-11.11")
def panel_shear_resistance(f_d: Stress, l: Length, t: Length, N_Ed: Force, A_si: BarArea, f_yd: Stress) -> Force:
    return greatest(
        least(1000 * 0.15 * sqrt(f_d) * l * t, N_Ed + 0.5 * A_si * f_yd / 1000, 1000 * 0.2 * f_d * l * t), 0
    )


@formula("a", "TBDY 11.4.4, with a block of 0.85·f_d")
def compression_depth(N_Ed: Force, A_s: BarArea, f_yd: Stress, f_d: Stress, t: Length, parts: Ratio) -> Length:
    return greatest(N_Ed + A_s * f_yd / 1000, 0) / (1000 * 0.85 * f_d * t * parts)


@formula("a_b", "TBDY 11.4.4")
def balanced_depth(d: Length, epsilon_mu: Ratio, f_yd: Stress) -> Length:
    return 0.8 * d * epsilon_mu / (epsilon_mu + f_yd / 200000)


@formula("M_Rd", "TBDY 11.4.4")
def bending_resistance(N_Ed: Force, A_s: BarArea, f_yd: Stress, l: Length, d: Length, a: Length) -> Moment:
    return where(a > 0, greatest(A_s * f_yd / 1000 * (d - a / 2) + N_Ed * (l - a) / 2, 0), 0)
