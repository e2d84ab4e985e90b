"""One check, from the options to the report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ifc_checker.base.options import Options
from ifc_checker.base.text import Text
from ifc_checker.checking.applying import apply_rules
from ifc_checker.checking.calculations import calculation_of
from ifc_checker.checking.packs import figures_of, load_packs, scope_pack, site_figures_of
from ifc_checker.checking.results import Results
from ifc_checker.facts import assumptions
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.model import Case, ModelFacts
from ifc_checker.facts.stress import Loading
from ifc_checker.model.elements import Model
from ifc_checker.model.project_file import load_project
from ifc_checker.plan.buildings import build_plan
from ifc_checker.report.findings import Assumed, Calculation, PackRow, ProjectRow, Result, WallRow
from ifc_checker.report.report import Report, overall


def run_check(
    path: Path, options: Options, read: Callable[[], Model], progress: Callable[[str], None] | None = None
) -> Report:
    def tell(stage: Text) -> None:
        if progress:
            progress(stage.say(language))

    language, packs, scope = options.language, load_packs(options.rules), scope_pack().rules
    project_file = load_project(path, options.project, options.overrides)
    project, model = project_file.project, read()
    plan = build_plan(model, project)
    loadings = {building: Loading(building, plan, project) for building in plan.buildings}
    waivers = {waiver.id: waiver.reason for waiver in project.waivers}

    results: list[Result] = []
    pack_rows: list[PackRow] = []
    calculations: list[Calculation] = []
    assumed = list(assumptions.of_plan(plan, project))
    for pack in packs:
        site_figures = partial(site_figures_of, pack)
        facts = ModelFacts(Case(plan, project, loadings, figures_of(pack), site_figures, options.method, tell))
        applied = apply_rules([*scope, *pack.rules], facts)
        in_scope, own = ([one for one in applied if (one.rule in scope) is wanted] for wanted in (True, False))
        found = Results(pack, facts, language, waivers).of(in_scope, own, scope[0])
        results += found
        notice = pack.file.notice.text.say(language) if pack.file.notice else None
        pack_rows.append(
            PackRow(pack.id, pack.file.version, pack.sha256, pack.title.say(language), notice, overall(found))
        )
        for building in facts.parts(BuildingFacts):
            # There is none where no rule needed the stress check, or it could not be made.
            if task := building.stress.task:
                calculations.append(calculation_of(pack.id, building, task.method, language))
                assumed += assumptions.of_analysis(task)

    waived = {result.id for result in results if result.verdict == "waived"}
    roles = ((wall, plan.roles[wall.global_id]) for wall in model.walls)
    _, file, sha256, beside_model, overrides = project_file
    return Report(
        verdict=overall(results),
        results=tuple(results),
        language=language,
        source=model.source,
        project=ProjectRow(file.name if file else None, sha256, beside_model, overrides),
        packs=tuple(pack_rows),
        assumptions=tuple(Assumed(key, value, text.say(language)) for key, value, text in dict.fromkeys(assumed)),
        walls=tuple(WallRow(w.global_id, w.tag, w.name, role.name, role.reason.say(language)) for w, role in roles),
        buildings=plan.buildings,
        analyses=tuple(calculations),
        unmatched_waivers=tuple(name for name in waivers if name not in waived),
    )
