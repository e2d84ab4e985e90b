"""The allowable-stress check of DBYBHY 2007, which RYTEİE 2013 uses too."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis import dbybhy2007, lateral, mechanics
from ifc_checker.analysis.figures import AllowableStressFigures
from ifc_checker.analysis.layout import AXES, FOOT
from ifc_checker.analysis.methods import respond
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.quantities import KPA_PER_MPA
from ifc_checker.analysis.response import Response
from ifc_checker.analysis.results import Finding, PierCheck, StoreyCheck, StressCheck, utilisation
from ifc_checker.analysis.strengths import allowable_stresses
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value, numbers_of, step, steps_of
from ifc_checker.base.tables import interpolate
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Array

_TOO_SLENDER = Text(
    "Some walls are more slender than h/t = {limit:g}, where the code's table ends. Make them thicker.",
    "Bazı duvarlar yönetmelik tablosunun bittiği h/t = {limit:g} değerinden narin. Duvarları kalınlaştırın.",
)


def check_zones(task: Task, figures: AllowableStressFigures, zones: Sequence[int]) -> list[StressCheck]:
    """One check for each seismic zone. The structure and its gravity stresses are worked out once for all."""
    stiffness = [_stiffness(task, figures, pier) for pier in task.piers]
    # This code checks no force from overturning, so the moduli do not matter. Nor does it crack the walls.
    response = respond(task, numbers_of(stiffness), moduli=[1.0] * len(stiffness), cracked_share=1.0)
    gravity = [
        _under_gravity(task, figures, pier, its_stiffness, loads)
        for pier, its_stiffness, loads in zip(task.piers, stiffness, response.gravity.axial[FOOT], strict=True)
    ]
    return [_in_zone(task, figures, zone, response, stiffness, gravity) for zone in zones]


def _stiffness(task: Task, figures: AllowableStressFigures, pier: Pier) -> Value:
    # Where the section itself takes the returns in, the factor for them would count them twice.
    has_flange = pier.has_return and task.method != "equivalent-wall" and not task.project.analysis.flanges
    factor = figures.flange_factor if has_flange else Value(1.0, "code")
    return dbybhy2007.relative_stiffness(factor, task.section_of(pier).area, _height(pier))


def _height(pier: Pier) -> float:
    """The height of the lower opening beside a pier, or else that of its storey."""
    return min(pier.opening_heights, default=pier.storey_height)


def _under_gravity(
    task: Task, figures: AllowableStressFigures, pier: Pier, stiffness: Value, loads: Array
) -> PierCheck:
    """A pier's check in compression, which is the same in every zone. Its shear and moment are still zero."""
    dead, live, snow = lateral.load_parts(loads)
    axial = mechanics.seismic_weight(dead, live, snow, task.load_shares.live, task.load_shares.snow).renamed("N")
    stress = mechanics.axial_stress(axial, pier.length, pier.thickness)
    findings: dict[str, Finding] = {"axial_stress": stress}
    if not pier.is_concrete:
        findings |= _allowable(task, figures, pier, stress)
    return PierCheck(
        pier=pier,
        height=_height(pier),
        stiffness=stiffness.number,
        axial=axial.number,
        shear=0.0,
        moment=0.0,
        findings=findings,
        axial_utilisation=utilisation(stress, findings.get("allowable_axial_stress")),
    )


def _allowable(task: Task, figures: AllowableStressFigures, pier: Pier, stress: Value) -> dict[str, Finding]:
    """The compression and the shear stress that a pier is allowed, given the compression in it."""
    try:
        allowed = allowable_stresses(pier.material, task.project, figures)
    except UndeterminedError as error:
        return dict.fromkeys(("allowable_axial_stress", "allowable_shear_stress"), error.cause)
    slenderness, table = dbybhy2007.slenderness(pier.storey_height, pier.thickness), figures.slenderness_factor
    most_slender, _ = table[-1]
    axial: Finding = _TOO_SLENDER(limit=most_slender)
    if round(slenderness.number, 3) <= most_slender:
        tabulated, inputs = interpolate(table, slenderness.number), {"slenderness": (slenderness, "")}
        factor = step("slenderness_factor", "table", "DBYBHY Table 5.4", tabulated, "", inputs)
        axial = dbybhy2007.allowable_compression(allowed.compression, factor, task.knowledge)
    shear = dbybhy2007.allowable_shear(allowed.cracking, figures.friction, stress, task.knowledge)
    return {"allowable_axial_stress": axial, "allowable_shear_stress": shear}


def _in_zone(
    task: Task,
    figures: AllowableStressFigures,
    zone: int,
    response: Response,
    stiffness: Sequence[Value],
    gravity: Sequence[PierCheck],
) -> StressCheck:
    """Completes the checks under gravity with one zone's earthquake, in both directions and at both eccentricities."""
    given = {"zone": (Value(zone, "project" if task.project.site.zone else "default"), "")}
    ground = step("A_0", "table", "DBYBHY Table 2.2", figures.ground_acceleration[zone - 1], "g", given)
    weight, factors = lateral.total_weight(task), task.load_shares.factors
    shear = dbybhy2007.base_shear(ground, task.importance, figures.spectrum_factor, weight, figures.load_reduction)
    forces = lateral.storey_forces(task, shear)
    storey_shears = lateral.storey_shears(forces)
    shifts = task.eccentricity.number, -task.eccentricity.number
    cases = np.column_stack([lateral.load_case(task.levels, forces, axis, shift) for axis in AXES for shift in shifts])
    earthquake = response.lateral.under(cases)
    # The earthquake acts in both senses, so in one of them it adds to the shear that gravity leaves in a shell.
    shears = np.abs(earthquake.shear[FOOT]) + np.abs(response.gravity.shear[FOOT] @ factors)[:, None]

    checks = []
    for row, check in enumerate(gravity):
        pier, worst = check.pier, int(shears[row].argmax())
        inputs = {
            "V_storey": (Value(storey_shears[pier.level]), "kN"),
            "k": (stiffness[row], "m"),
            "eccentricity": (task.eccentricity, ""),
        }
        force = step("V", response.how, "DBYBHY 5.3.3.2", shears[row, worst], "kN", inputs)
        stress = mechanics.shear_stress(force, pier.length, pier.thickness)
        used = utilisation(stress, check.findings.get("allowable_shear_stress"))
        resisted = {} if used is None else {"resisted_share": Value(1 / max(used, 1))}
        checks.append(
            check._replace(
                shear=force.number,
                moment=float(np.abs(earthquake.moment[:, row, worst]).max()),
                findings=check.findings | {"shear_stress": stress} | resisted,
                shear_utilisation=used,
                shear_mode=None if used is None else "cracking",
            )
        )
    return StressCheck(
        weight=weight.number,
        reaction=float(response.reaction @ factors),
        period=None,
        base_shear=(shear.number, shear.number),
        modes=response.periods,
        storeys=tuple(_storey(task, number, checks, shears, total) for number, total in enumerate(storey_shears)),
        trace=steps_of([shear, *forces]),
        stresses=response.stresses(factors, cases) if response.stresses else [],
    )


def _storey(task: Task, number: int, checks: Sequence[PierCheck], shears: Array, storey_shear: float) -> StoreyCheck:
    """One storey's results. `shears` has a row for each of the checks, and the load cases in x before those in y."""
    rows = [row for row, check in enumerate(checks) if check.pier.level == number]
    own = [checks[row] for row in rows]
    piers, resistance = [check.pier for check in own], np.array([[_shear_resistance(check)] for check in own])
    findings = [
        lateral.unknown_failing_walls(own, "allowable_shear_stress")
        or lateral.failing_walls(piers, axis, forces, forces > resistance, storey_shear, "DBYBHY 7.7.6; RYTEİE 3.7")
        for axis, forces in enumerate(np.hsplit(shears[rows], len(AXES)))
    ]
    return lateral.storey_check(task.levels[number], (storey_shear, storey_shear), own, findings)


def _shear_resistance(check: PierCheck) -> float:
    """The shear force that a pier is allowed. One that is not checked, such as a concrete wall, never fails."""
    allowed = check.findings.get("allowable_shear_stress")
    return KPA_PER_MPA * check.pier.area * allowed.number if isinstance(allowed, Value) else np.inf
