"""A stress check as reports show it, in the file's coordinates."""

from collections import Counter
from collections.abc import Sequence
from operator import itemgetter

from ifc_checker.analysis.results import Mode, PierCheck, StoreyCheck
from ifc_checker.base.text import Language, Text
from ifc_checker.checking.turkish import worded_trace
from ifc_checker.engine.pack import Pack
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.geometry.axes import Axis
from ifc_checker.remedies.resisted import Resisted, StressRules
from ifc_checker.report.findings import Calculation, Pair, PierRow, StoreyRow, StressField


def calculation_of(
    pack: Pack,
    building_facts: BuildingFacts,
    otherwise: Sequence[BuildingFacts],
    tried: Text | None,
    language: Language,
) -> Calculation:
    """Show a building's stress check. Where several zones or readings were tried, that is the check of the first.

    `otherwise` are the buildings under the other readings of the model, and `tried` is what would make it pass.
    """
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
        pack=pack.id,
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
        sds=stress.readings[0][1].sds if stress.readings else None,
        resisted=_resisted(StressRules(pack.rules), building_facts, otherwise),
        failures=_failures(building_facts),
        remedy=tried.say(language) if tried else None,
    )


def _resisted(rules: StressRules, facts: BuildingFacts, otherwise: Sequence[BuildingFacts]) -> tuple[Resisted, ...]:
    """What the building resists under every reading; and if that is too little, under the best of the code's."""
    if (own := rules.least_resisted(facts)) is None:
        return ()
    least = own
    for other in (other for other in otherwise if other.building.name == facts.building.name):
        least = rules.least_resisted(other, at_most=least) or least
    _, solved = facts.stress.readings[0]
    most = rules.most_resisted(facts, own) if least.sds < solved.sds else own
    return (least,) if most is own else (least, most)


def _failures(facts: BuildingFacts) -> Counter[Mode]:
    """How many piers fail in each mode, of those that fail in every zone and under every reading that was tried."""
    piers = (check.pier for storey in facts.stress.checks[0].storeys for check in storey.piers)
    mildest = (min((check.governing for check in facts.stress.checks_of(pier)), key=itemgetter(0)) for pier in piers)
    return Counter(mode for usage, mode in mildest if mode and usage > 1)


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
        bending_utilisation=check.bending_utilisation,
        mode=check.governing[1],
    )
