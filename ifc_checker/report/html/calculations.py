"""What the page shows of a stress check, beyond its tables."""

from typing import NamedTuple

from ifc_checker.base.values import Step
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Calculation, Result
from ifc_checker.report.html.contours import Contour, band_step, contour, in_masonry

_STRESS_UNITS = ("kN", "MPa", "kN/m²", "kNm")


class Example(NamedTuple):
    """A result whose calculation the page works through."""

    result: Result
    steps: list[Step]


class WallContours(NamedTuple):
    """The two drawings of one wall's stresses."""

    name: str
    compression: Contour
    shear: Contour


class Stresses(NamedTuple):
    compression_step: float
    shear_step: float
    """These two are the widths of a band in MPa. All walls share them, so that their colours can be compared."""
    walls: list[WallContours]


def examples(report: ReportContent, calculation: Calculation) -> list[Example]:
    """The governing result of each rule that rests on forces, without the steps that all results share."""
    shared = set(calculation.trace)
    results = (
        result
        for result in report.results
        if (result.pack, result.building) == (calculation.pack, calculation.building)
        and result.verdict in ("fail", "pass", "waived")
    )
    governing = map(digest.governing, digest.grouped(results, lambda result: (result.rule, result.title)).values())
    return [
        Example(result=result, steps=[step for step in result.trace if step not in shared])
        for result in governing
        if any(step.unit in _STRESS_UNITS and step.symbol not in ("measured", "limit") for step in result.trace)
    ]


def stresses(report: ReportContent, calculation: Calculation) -> Stresses | None:
    """The drawings of the walls' stresses, or None where the method gives no stress fields."""
    fields = [field for field in calculation.stress_fields if len(field.cells)]
    if not fields:
        return None
    names = {
        line: f"{storey.name}, {name}"
        for building in report.buildings
        if building.name == calculation.building
        for storey in building.storeys
        for line, name in building.line_names(storey).items()
    }
    compression_step = band_step([field.compression[in_masonry(field)] for field in fields])
    shear_step = band_step([field.shear[in_masonry(field)] for field in fields])
    longest = max(field.line.length for field in fields)
    walls = []
    for field in fields:
        name = names.get(field.line, "")
        compression = contour(field, field.compression, compression_step, name, longest)
        shear = contour(field, field.shear, shear_step, name, longest)
        walls.append(WallContours(name=name, compression=compression, shear=shear))
    return Stresses(compression_step=compression_step, shear_step=shear_step, walls=walls)
