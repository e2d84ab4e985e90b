"""The whole check, from the options to the report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ifc_checker.base.options import Options
from ifc_checker.base.text import Text
from ifc_checker.checking import rows
from ifc_checker.checking.applying import apply_rules
from ifc_checker.checking.calculations import calculation_of
from ifc_checker.checking.packs import figures_of, load_packs, scope_pack, site_figures_of
from ifc_checker.checking.results import PackResults
from ifc_checker.facts import assumptions
from ifc_checker.facts.loading import Loading
from ifc_checker.facts.model import ModelFacts, ModelInputs
from ifc_checker.model.elements import Model
from ifc_checker.model.project_file import load_project
from ifc_checker.plan.buildings import build_plan
from ifc_checker.report.findings import Calculation, PackRow, Result
from ifc_checker.report.report import Report, overall


def run_check(
    path: Path, options: Options, read: Callable[[], Model], progress: Callable[[str], None] | None = None
) -> Report:
    """Check the model that `read` gives. `path` serves to find the project file beside it."""
    language = options.language

    def tell(stage: Text) -> None:
        if progress:
            progress(stage.say(language))

    # What the user wrote is loaded first, so that a fault in it is told without waiting for the model.
    packs = load_packs(options.rules)
    scope_rules = scope_pack().rules
    project_file = load_project(path, options.project, options.overrides)
    project = project_file.project
    waivers = {waiver.id: waiver.reason for waiver in project.waivers}

    # The plan and its gravity loads are the same under every pack.
    model = read()
    plan = build_plan(model, project)
    loadings = {building: Loading(building, plan, project) for building in plan.buildings}
    assumed = list(assumptions.of_plan(plan, project))

    results: list[Result] = []
    pack_rows: list[PackRow] = []
    calculations: list[Calculation] = []
    for pack in packs:
        inputs = ModelInputs(
            plan=plan,
            project=project,
            loadings=loadings,
            figures=figures_of(pack),
            site_figures=partial(site_figures_of, pack),
            method=options.method,
            progress=tell,
        )
        model_facts = ModelFacts(inputs)
        outcomes = apply_rules([*scope_rules, *pack.rules], model_facts)
        pack_results = PackResults(pack, scope_rules, model_facts, language, waivers).of(outcomes.applied)
        results += pack_results
        pack_rows.append(rows.pack_row(pack, overall(pack_results), language))
        for building_facts in outcomes.analysed:
            calculations.append(calculation_of(pack.id, building_facts, language))
            assumed += assumptions.of_analysis(building_facts.stress.task)

    waived = {result.id for result in results if result.verdict == "waived"}
    return Report(
        verdict=overall(results),
        results=tuple(results),
        language=language,
        source=model.source,
        project=rows.project_row(project_file),
        packs=tuple(pack_rows),
        assumptions=rows.assumption_rows(assumed, language),
        walls=rows.wall_rows(model, plan, language),
        buildings=plan.buildings,
        analyses=tuple(calculations),
        unmatched_waivers=tuple(result_id for result_id in waivers if result_id not in waived),
    )
