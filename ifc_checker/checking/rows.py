"""The rows of a report that record what was checked: the packs, the project file, the assumptions and the ledger."""

from collections.abc import Iterable
from dataclasses import replace

from ifc_checker.base.text import Language, Text
from ifc_checker.base.values import Assumption
from ifc_checker.engine.pack import Pack
from ifc_checker.ledger.entries import Ledger
from ifc_checker.ledger.sorting import Sorted
from ifc_checker.model.elements import Element, Model
from ifc_checker.model.names import plain_id
from ifc_checker.model.project_file import ProjectFile
from ifc_checker.plan.result import Plan
from ifc_checker.report.findings import Assumed, CountedRow, LedgerRow, Overall, PackRow, ProjectRow, Result, WallRow


def pack_row(pack: Pack, verdict: Overall, language: Language) -> PackRow:
    return PackRow(
        id=pack.id,
        version=pack.file.version,
        sha256=pack.sha256,
        title=pack.title.say(language),
        notice=pack.file.notice.text.say(language) if pack.file.notice else None,
        verdict=verdict,
    )


def project_row(project_file: ProjectFile) -> ProjectRow:
    return ProjectRow(
        file=project_file.path.name if project_file.path else None,
        sha256=project_file.sha256,
        found_beside_model=project_file.found_beside_model,
        overrides=project_file.overrides,
    )


def assumption_rows(assumptions: Iterable[Assumption], language: Language) -> tuple[Assumed, ...]:
    """One row for each assumption, however many packs or buildings made it."""
    return tuple(
        Assumed(key=assumption.key, value=assumption.value, message=assumption.message.say(language))
        for assumption in dict.fromkeys(assumptions)
    )


def wall_rows(sorting: Sorted, plan: Plan, language: Language) -> tuple[WallRow, ...]:
    """Every wall of the file, and whatever was read as one, with the role that it was given and the reason."""
    roles: list[tuple[Element, str, Text]] = [
        (wall, *plan.roles[wall.global_id][:2]) for wall in sorting.model.walls if not wall.is_further_rest
    ]
    roles += [
        (wall, "ignored" if account.use == "ignored" else "unreadable", account.reason)
        for wall, account, _ in sorting.set_aside
        if isinstance(wall, Element) and wall.ifc_class.startswith("IfcWall")
    ]
    return tuple(
        WallRow(global_id=wall.global_id, tag=wall.tag, name=wall.name, role=role, reason=reason.say(language))
        for wall, role, reason in roles
    )


def ledger_rows(ledger: Ledger, language: Language) -> tuple[LedgerRow, ...]:
    return tuple(
        LedgerRow(
            global_id=element.global_id,
            ifc_class=element.ifc_class,
            name=element.name,
            tag=element.tag if isinstance(element, Element) else "",
            use=account.use,
            reason=account.reason.say(language),
        )
        for element, account, _ in ledger.entries
    )


def with_plain_ids(result: Result) -> Result:
    """A result that names its elements as their files do. Its place still tells apart those that share a GlobalId."""
    return replace(result, elements=tuple(dict.fromkeys(map(plain_id, result.elements))))


def counted_rows(model: Model) -> tuple[CountedRow, ...]:
    return tuple(CountedRow(ifc_class=ifc_class, number=number) for ifc_class, number in model.counted)
