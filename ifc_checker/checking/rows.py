"""The rows of a report that record what was checked: the packs, the project file, the assumptions and the walls."""

from collections.abc import Iterable

from ifc_checker.base.text import Language
from ifc_checker.base.values import Assumption
from ifc_checker.engine.pack import Pack
from ifc_checker.model.elements import Model
from ifc_checker.model.project_file import ProjectFile
from ifc_checker.plan.result import Plan
from ifc_checker.report.findings import Assumed, Overall, PackRow, ProjectRow, WallRow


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


def wall_rows(model: Model, plan: Plan, language: Language) -> tuple[WallRow, ...]:
    """Every wall of the file, with the role that it was given and the reason."""
    roles = ((wall, plan.roles[wall.global_id]) for wall in model.walls)
    return tuple(
        WallRow(
            global_id=wall.global_id, tag=wall.tag, name=wall.name, role=role.name, reason=role.reason.say(language)
        )
        for wall, role in roles
    )
