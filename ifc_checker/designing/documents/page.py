"""The proposal as one page."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from ifc_checker.designing.changes import OpeningChange, Slot
from ifc_checker.designing.documents import summary
from ifc_checker.designing.proposal import ChangeEntry, Proposal
from ifc_checker.geometry.intervals import middle_of
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.drawing.marks import Mark, mark_of
from ifc_checker.report.drawing.plans import Bar, PlanDrawing
from ifc_checker.report.html.page import environment, style_sheet
from ifc_checker.report.html.plan_svg import Flag, PlanSvg
from ifc_checker.report.wording import Phrases
from ifc_checker.report.xml_text import xml_text

_TEMPLATE = Path(__file__).with_name("proposal.html")


class PlanPair(NamedTuple):
    name: str
    before: Markup
    after: Markup


def render_page(proposal: Proposal) -> bytes:
    numbers = {result.id: number for number, result in enumerate(digest.holding_up(proposal.before.results), 1)}
    page = (
        environment()
        .from_string(_TEMPLATE.read_text("utf-8"))
        .render(
            proposal=proposal,
            t=Phrases(proposal.after),
            summary=summary,
            numbers=numbers,
            plans=list(_plans(proposal, numbers)),
            today=date.today().isoformat(),
            style=Markup(style_sheet()),
        )
    )
    return xml_text(page).encode()


def _plans(proposal: Proposal, numbers: dict[str, int]) -> Iterator[PlanPair]:
    before, after = proposal.before, proposal.after
    revised = {
        (building.name, storey.name): (building, storey) for building in after.buildings for storey in building.storeys
    }
    for building in before.buildings:
        for storey in building.storeys:
            plan, name = PlanDrawing(building, storey), Phrases(before).storey(building.name, storey.name)
            own = (one for one in digest.having(before.results, "fail", "error") if one.place.storey is storey)
            # The colours of the piers show their overloads, which would crowd out all else.
            findings = [
                Flag("", numbers[one.id], one, mark_of(one, plan))
                for one in own
                if one.unit not in ("kN", "kNm", "MPa")
            ]
            new_building, new_storey = revised.get((building.name, storey.name), (building, storey))
            new_plan = PlanDrawing(new_building, new_storey)
            entries = (one for one in proposal.changes if one.change and one.marker.place.storey is storey)
            changes = [Flag("", one.number, one.marker, _mark(one, new_plan)) for one in entries]
            yield PlanPair(name, _drawn(before, plan, findings, name), _drawn(after, new_plan, changes, name))


def _drawn(report: ReportContent, plan: PlanDrawing, flags: Sequence[Flag], name: str) -> Markup:
    calculations = (one for one in report.analyses if one.building == plan.building.name)
    loads = [row for one in calculations for row in one.storeys if row.name == plan.storey.name]
    return PlanSvg(plan, Phrases(report)).render(name, flags, loads, dict.fromkeys(plan.storey.lines, ""))


def _mark(entry: ChangeEntry, plan: PlanDrawing) -> Mark:
    """The change where it ends up. An opening also shows where it was."""
    change = entry.change
    assert change is not None

    def bar(slot: Slot) -> Bar:
        return plan.bar_on(slot.axis, slot.stretch, middle_of(slot.across), slot.width)

    now, was = (change.new or change.old, bar(change.old)) if isinstance(change, OpeningChange) else (change.slot, None)
    return Mark(bars=[bar(now)], spot=bar(now).middle(), is_measure=False, proposal=was)
