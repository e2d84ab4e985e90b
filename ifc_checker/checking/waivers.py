"""A waiver holds for the result, the value and the place that it was granted for."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ifc_checker.base.text import Language, Text, quantity
from ifc_checker.base.units import Metres, Share
from ifc_checker.model.project import Waiver
from ifc_checker.report.findings import Result, WaiverRow

_SAME_SPOT: Metres = 0.25
"""A result that lies no farther from the point of its waiver is at the same place."""

_SAME_VALUE: Share = 5e-4
"""Reports print four digits, so a value that is copied from one may differ by this much of itself."""

_OTHER_VALUE = Text(
    "Its waiver was granted for {granted}, and does not hold for this.",
    "Muafiyet {granted} için verilmişti; bunu kapsamaz.",
)
_OTHER_PLACE = Text(
    "Its waiver was granted for another place, and does not hold here.",
    "Muafiyet başka bir yer için verilmişti; burayı kapsamaz.",
)


def waived(result: Result, waivers: Sequence[Waiver], language: Language) -> Result:
    """The result, waived if one of the waivers holds for it. Where one has lapsed, its message says so."""
    own = [waiver for waiver in waivers if waiver.id == result.id]
    if not own or result.verdict not in ("fail", "undetermined"):
        return result
    lapses = [_why_lapsed(waiver, result) for waiver in own]
    if holding := [waiver for waiver, lapse in zip(own, lapses, strict=True) if lapse is None]:
        return replace(result, verdict="waived", waiver=holding[-1].reason)
    return replace(result, message=" ".join([result.message, *(lapse.say(language) for lapse in lapses[-1:] if lapse)]))


def lines_to_add(results: Sequence[Result], waivers: Sequence[Waiver]) -> tuple[WaiverRow, ...]:
    """For each waiver that holds whatever its result becomes, the value and the point that would pin it."""
    by_id = {result.id: result for result in results if result.verdict == "waived"}
    rows = (
        WaiverRow(id=waiver.id, measured=result.measured, at=result.location)
        for waiver in waivers
        if (result := by_id.get(waiver.id))
        and (waiver.at is None or (waiver.measured is None and result.measured is not None))
    )
    return tuple(dict.fromkeys(rows))


def _why_lapsed(waiver: Waiver, result: Result) -> Text | None:
    if waiver.measured is not None and not _is_no_worse(result, waiver.measured):
        return _OTHER_VALUE(granted=quantity(waiver.measured, result.unit))
    if waiver.at is not None and math.dist(waiver.at, result.location[: len(waiver.at)]) > _SAME_SPOT:
        return _OTHER_PLACE
    return None


def _is_no_worse(result: Result, granted: float) -> bool:
    if result.measured is None:
        return False
    if math.isclose(result.measured, granted, rel_tol=0.0 if result.unit == "m" else _SAME_VALUE):
        return True
    return result.relation is not None and (result.measured > granted) == (result.relation == "min")
