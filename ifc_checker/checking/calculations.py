"""A stress check as reports show it, in the file's coordinates."""

from ifc_checker.analysis.results import PierCheck, StoreyCheck
from ifc_checker.base.text import Language
from ifc_checker.checking.turkish import worded_trace
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.geometry.axes import Axis
from ifc_checker.report.findings import Calculation, Pair, PierRow, StoreyRow, StressField


def calculation_of(pack: str, building_facts: BuildingFacts, language: Language) -> Calculation:
    """Show a building's stress check. Where all zones were tried, that is the check of the first."""
    building, stress = building_facts.building, building_facts.stress
    check, by_piers = stress.checks[0], stress.by_piers_method()
    compared = {other.pier: other for storey in by_piers.storeys for other in storey.piers} if by_piers else {}

    def storey_row(name: str, storey: StoreyCheck) -> StoreyRow:
        return StoreyRow(
            name=name,
            weight=storey.weight,
            diaphragm="rigid" if storey.is_rigid else "flexible",
            shear=Pair(*storey.shear),
            mass_centre=building.frame.point(*storey.mass_centre),
            stiffness_centre=building.frame.point(*storey.stiffness_centre),
            piers=tuple(_pier_row(checked, compared.get(checked.pier), building.frame) for checked in storey.piers),
        )

    names = [storey.name for storey in building.storeys]
    return Calculation(
        pack=pack,
        building=building.name,
        method=stress.task.method,
        weight=check.weight,
        support_reaction=check.reaction,
        period=Pair(*check.period) if check.period else None,
        base_shear=Pair(*check.base_shear),
        modes=check.modes,
        storeys=tuple(storey_row(name, storey) for name, storey in zip(names, check.storeys, strict=True)),
        trace=worded_trace(check.trace, language),
        stress_fields=tuple(
            StressField(line=wall.line, cells=wall.cells, compression=wall.compression, shear=wall.shear)
            for wall in check.stresses
        ),
    )


def _pier_row(check: PierCheck, by_piers: PierCheck | None, frame: Axis) -> PierRow:
    pier = check.pier
    return PierRow(
        name=pier.name,
        elements=tuple(dict.fromkeys(wall for stretch in pier.stretches for wall in stretch.walls)),
        direction=pier.direction,
        centre=frame.point(*pier.centre),
        length=pier.length,
        thickness=pier.thickness,
        height=check.height,
        stiffness=check.stiffness,
        axial=check.axial,
        shear=check.shear,
        moment=check.moment,
        axial_utilisation=check.axial_utilisation,
        shear_utilisation=check.shear_utilisation,
        piers_method_axial=by_piers.axial if by_piers else None,
        piers_method_shear=by_piers.shear if by_piers else None,
        stretches=pier.stretches,
    )
