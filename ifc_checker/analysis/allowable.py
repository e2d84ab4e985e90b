"""The allowable-stress check of DBYBHY 2007, which RYTEİE 2013 uses too."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis import dbybhy2007, lateral, mechanics
from ifc_checker.analysis.figures import AllowableStressFigures
from ifc_checker.analysis.formula import Value, step
from ifc_checker.analysis.methods import respond
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import Response
from ifc_checker.analysis.results import Finding, PierCheck, StoreyCheck, StressCheck, steps_of, utilisation
from ifc_checker.analysis.strengths import allowable_stresses
from ifc_checker.analysis.task import Task
from ifc_checker.base.tables import interpolate
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Array

_TOO_SLENDER = Text(
    "Some walls are more slender than h/t = {limit:g}, where the code's table ends. Make them thicker.",
    "Bazı duvarlar yönetmelik tablosunun bittiği h/t = {limit:g} değerinden narin. Duvarları kalınlaştırın.",
)


def check_zones(task: Task, figures: AllowableStressFigures, zones: Sequence[int]) -> list[StressCheck]:
    stiffness = [_stiffness(task, figures, pier) for pier in task.piers]
    response = respond(task, stiffness, [1.0] * len(stiffness), 1.0)
    gravity = [
        _under_gravity(task, figures, pier, k, loads)
        for pier, k, loads in zip(task.piers, stiffness, response.gravity.axial[0], strict=True)
    ]
    return [_in_zone(task, figures, zone, response, stiffness, gravity) for zone in zones]


def _stiffness(task: Task, figures: AllowableStressFigures, pier: Pier) -> Value:
    has_flange = pier.has_return and task.method != "equivalent-wall" and not task.project.analysis.flanges
    factor = Value(figures.flange_factor if has_flange else 1.0, "code")
    found: Value = dbybhy2007.relative_stiffness(factor, task.section_of(pier).area, _height(pier))
    return found


def _height(pier: Pier) -> float:
    return min(pier.opening_heights, default=pier.storey_height)


def _under_gravity(task: Task, figures: AllowableStressFigures, pier: Pier, k: float, loads: Array) -> PierCheck:
    axial = lateral.renamed(mechanics.seismic_weight(*lateral.load_parts(loads), *task.load_shares[1:]), "N")
    stress = mechanics.axial_stress(axial, pier.length, pier.thickness)
    findings: dict[str, Finding] = {"axial_stress": stress}
    if not pier.is_concrete:
        findings |= _allowable(task, figures, pier, stress)
    used = utilisation(stress, findings.get("allowable_axial_stress"))
    return PierCheck(pier, _height(pier), float(k), float(axial), 0.0, 0.0, findings, used)


def _allowable(task: Task, figures: AllowableStressFigures, pier: Pier, stress: Value) -> dict[str, Finding]:
    try:
        compression, cracking = allowable_stresses(pier.material, task.project, figures)
    except UndeterminedError as error:
        return dict.fromkeys(("allowable_axial_stress", "allowable_shear_stress"), error.cause)
    slenderness, table = dbybhy2007.slenderness(pier.storey_height, pier.thickness), figures.slenderness_factor
    axial: Finding = _TOO_SLENDER(limit=table[-1][0])
    if round(slenderness, 3) <= table[-1][0]:
        value = interpolate(table, slenderness)
        factor = step("slenderness_factor", "table", "DBYBHY Table 5.4", value, "", slenderness=(slenderness, ""))
        axial = dbybhy2007.allowable_compression(compression, factor, task.knowledge)
    shear = dbybhy2007.allowable_shear(cracking, figures.friction, stress, task.knowledge)
    return {"allowable_axial_stress": axial, "allowable_shear_stress": shear}


def _in_zone(
    task: Task,
    figures: AllowableStressFigures,
    zone: int,
    response: Response,
    stiffness: Sequence[Value],
    gravity: Sequence[PierCheck],
) -> StressCheck:
    given = Value(zone, "project" if task.project.site.zone else "default")
    ground = step("A_0", "table", "DBYBHY Table 2.2", figures.ground_acceleration[zone - 1], "g", zone=(given, ""))
    weight = lateral.total_weight(task)
    shear = dbybhy2007.base_shear(ground, task.importance, figures.spectrum_factor, weight, figures.load_reduction)
    forces = lateral.storey_forces(task, shear)
    storey_shears = lateral.storey_shears(forces)
    cases = np.column_stack(
        [lateral.load_case(task.levels, forces, axis, sign * task.eccentricity) for axis in (0, 1) for sign in (1, -1)]
    )
    earthquake = response.lateral.under(cases)
    # The earthquake acts in both senses, so in one of them it adds to the shear that gravity leaves in a shell.
    shears = np.abs(earthquake.shear[0]) + np.abs(response.gravity.shear[0] @ task.load_shares)[:, None]

    checks = []
    for row, check in enumerate(gravity):
        pier, worst = check.pier, int(shears[row].argmax())
        inputs = {
            "V_storey": (Value(storey_shears[pier.level]), "kN"),
            "k": (stiffness[row], "m"),
            "eccentricity": (Value(task.eccentricity, "code"), ""),
        }
        force = step("V", response.how, "DBYBHY 5.3.3.2", shears[row, worst], "kN", **inputs)
        stress = mechanics.shear_stress(force, pier.length, pier.thickness)
        used = utilisation(stress, check.findings.get("allowable_shear_stress"))
        resisted = {} if used is None else {"resisted_share": Value(1 / max(used, 1))}
        checks.append(
            check._replace(
                shear=float(force),
                moment=float(np.abs(earthquake.moment[:, row, worst]).max()),
                findings=check.findings | {"shear_stress": stress} | resisted,
                shear_utilisation=used,
            )
        )
    storeys = tuple(_storey(task, number, checks, shears, total) for number, total in enumerate(storey_shears))
    stresses = response.stresses(task.load_shares, cases) if response.stresses else []
    reaction, both = float(response.reaction @ task.load_shares), (float(shear), float(shear))
    trace = steps_of([shear, *forces])
    return StressCheck(float(weight), reaction, None, both, response.periods, storeys, trace, stresses)


def _storey(task: Task, number: int, checks: Sequence[PierCheck], shears: Array, total: float) -> StoreyCheck:
    rows = [row for row, check in enumerate(checks) if check.pier.level == number]
    own = [checks[row] for row in rows]
    allowed = [check.findings.get("allowable_shear_stress") for check in own]
    resistance = np.array(
        [
            1000 * one.pier.area * tau if isinstance(tau, Value) else np.inf
            for one, tau in zip(own, allowed, strict=True)
        ]
    )
    findings = [
        lateral.unknown_failing_walls(own, "allowable_shear_stress")
        or lateral.failing_walls(
            [check.pier for check in own], axis, forces, forces > resistance[:, None], total, "DBYBHY 7.7.6; RYTEİE 3.7"
        )
        for axis, forces in enumerate(np.hsplit(shears[rows], 2))
    ]
    return lateral.storey_check(task.levels[number], (total, total), own, findings)
