"""The content of the JSON and XML reports, as plain lists and dictionaries."""

import math
from collections.abc import Iterable
from typing import Any

from pydantic_core import to_json

from ifc_checker.base.text import printable
from ifc_checker.base.units import Decimals
from ifc_checker.base.values import Step
from ifc_checker.base.version import __version__
from ifc_checker.model.names import plain_id
from ifc_checker.remedies.edits import Edit
from ifc_checker.report.content import ReportContent
from ifc_checker.report.digest import totals
from ifc_checker.report.findings import Calculation, Pair, PierRow, Result, StoreyRow
from ifc_checker.report.lead import lead

FORMAT = 1
Record = dict[str, Any]

_VALUE_DECIMALS: Decimals = 6
"""More digits would show floating-point noise."""
_POINT_DECIMALS: Decimals = 4
"""Points are given to a tenth of a millimetre."""
_PIER_NUMBERS = (
    "length", "thickness", "height", "stiffness", "axial", "shear", "moment",
    "axial_utilisation", "shear_utilisation", "piers_method_axial", "piers_method_shear", "bending_utilisation",
)  # fmt: skip


def render_json(report: ReportContent) -> bytes:
    return to_json(document(report)) + b"\n"


def document(report: ReportContent) -> Record:
    project, counts, traces = report.project, totals(report.results), _Traces()
    inputs = [
        {"file": source.file, "sha256": source.sha256, "schema": source.schema, "exporter": source.exporter}
        for source in report.sources
    ]
    return {
        "format": FORMAT,
        "tool": {"name": "ifc-checker", "version": __version__},
        "language": report.language,
        "lead": lead(report),
        "input": inputs[0],
        "project": {
            # Names and arguments come from the operating system, and may hold bytes that are no text.
            "file": project.file and printable(project.file),
            "sha256": project.sha256,
            "found_beside_model": project.found_beside_model,
            "overrides": [printable(override) for override in project.overrides],
        },
        "packs": [pack._asdict() for pack in report.packs],
        "verdict": report.verdict,
        "totals": {**counts.binding, "advice": counts.advice},
        "unmatched_waivers": list(report.unmatched_waivers),
        "assumptions": [{**assumed._asdict(), "value": _value(assumed.value)} for assumed in report.assumptions],
        "walls": [{**wall._asdict(), "global_id": plain_id(wall.global_id)} for wall in report.walls],
        "storeys": [
            {
                "building": building.name,
                "name": storey.name,
                "elevation": _value(storey.elevation),
                "height": _value(storey.height),
                "gross_area": _value(storey.gross_area),
            }
            for building in report.buildings
            for storey in building.storeys
        ],
        "results": [_result(result, traces) for result in report.results],
        "analyses": [_analysis(calculation, traces) for calculation in report.analyses],
        "ledger": [
            {
                "global_id": plain_id(row.global_id),
                "class": row.ifc_class,
                "name": row.name,
                "use": row.use,
                "reason": row.reason,
            }
            for row in report.ledger
        ],
        "counted": [{"class": row.ifc_class, "count": row.number} for row in report.counted],
        "unpinned_waivers": [
            {"id": row.id, "measured": _value(row.measured), "at": _point(row.at)} for row in report.unpinned_waivers
        ],
        "inputs": inputs,
    }


def _value(value: Any) -> Any:
    """The value as it is written. A number is rounded, and is None if it is not finite, which JSON cannot hold."""
    if isinstance(value, float):
        # Adding zero turns -0.0 into 0.0.
        return round(float(value), _VALUE_DECIMALS) + 0.0 if math.isfinite(value) else None
    return value


def _point(point: Iterable[float]) -> list[float]:
    return [round(float(coordinate), _POINT_DECIMALS) + 0.0 for coordinate in point]


def _pair(pair: Pair) -> Record:
    return {"x": _value(pair.x), "y": _value(pair.y)}


class _Traces:
    """Converts traces to records. Results share most of their steps, so each step is converted once."""

    def __init__(self) -> None:
        self._known: dict[int, Record] = {}

    def __call__(self, steps: Iterable[Step]) -> list[Record]:
        return [self._known.get(id(step)) or self._convert(step) for step in steps]

    def _convert(self, step: Step) -> Record:
        record = self._known[id(step)] = {
            "symbol": step.symbol,
            "formula": step.formula,
            "clause": step.clause,
            "value": _value(step.value),
            "unit": step.unit,
            "inputs": [
                {"symbol": given.symbol, "value": _value(given.value), "unit": given.unit, "origin": given.origin}
                for given in step.inputs
            ],
        }
        return record


def _result(result: Result, traces: _Traces) -> Record:
    return {
        "id": result.id,
        "pack": result.pack,
        "rule": result.rule,
        "title": result.title,
        "clause": result.clause,
        "source": result.source,
        "severity": result.severity,
        "verdict": result.verdict,
        "building": result.building,
        "storey": result.storey,
        "direction": result.direction,
        "subject": result.subject,
        "elements": list(result.elements),
        "location": _point(result.location),
        "measured": _value(result.measured),
        "relation": result.relation,
        "limit": _value(result.limit),
        "unit": result.unit,
        "message": result.message,
        "remedy": result.remedy,
        "edit": result.edit and _edit(result.edit),
        "cause": result.cause,
        "cause_id": result.cause_id,
        "waiver": result.waiver,
        "declared": result.declared,
        "trace": traces(result.trace),
    }


def _edit(edit: Edit) -> Record:
    return {
        "action": edit.action,
        "opening": edit.opening,
        "distance": _value(edit.distance),
        "jambs": [_point(jamb) for jamb in edit.jambs],
        "new_jambs": edit.new_jambs and [_point(jamb) for jamb in edit.new_jambs],
        "breaks": list(edit.breaks),
    }


def _analysis(calculation: Calculation, traces: _Traces) -> Record:
    return {
        "pack": calculation.pack,
        "building": calculation.building,
        "method": calculation.method,
        "sds_resisted": _value(calculation.sds_resisted),
        "sds": _value(calculation.sds),
        "weight": _value(calculation.weight),
        "support_reaction": _value(calculation.support_reaction),
        "period": calculation.period and _pair(calculation.period),
        "base_shear": _pair(calculation.base_shear),
        "modes": [_value(period) for period in calculation.modes],
        "storeys": [_storey(storey) for storey in calculation.storeys],
        "trace": traces(calculation.trace),
    }


def _storey(storey: StoreyRow) -> Record:
    return {
        "name": storey.name,
        "weight": _value(storey.weight),
        "diaphragm": storey.diaphragm,
        "shear": _pair(storey.shear),
        "mass_centre": _point(storey.mass_centre),
        "stiffness_centre": _point(storey.stiffness_centre),
        "piers": [_pier(pier) for pier in storey.piers],
    }


def _pier(pier: PierRow) -> Record:
    return {
        "name": pier.name,
        "elements": list(map(plain_id, pier.elements)),
        "direction": pier.direction,
        "centre": _point(pier.centre),
        **{name: _value(getattr(pier, name)) for name in _PIER_NUMBERS},
        "mode": pier.mode,
    }
