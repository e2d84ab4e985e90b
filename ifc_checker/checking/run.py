"""The whole check, from the options to the report."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ifc_checker.base.options import Options
from ifc_checker.base.text import Text
from ifc_checker.checking import rows, waivers
from ifc_checker.checking.applying import apply_rules
from ifc_checker.checking.calculations import calculation_of
from ifc_checker.checking.inspecting import Inspection, inspect, require_possible_ground
from ifc_checker.checking.packs import figures_of, load_packs, scope_pack, site_figures_of
from ifc_checker.checking.reading import read_here
from ifc_checker.checking.results import PackResults
from ifc_checker.combining.run import combine
from ifc_checker.engine.pack import Pack
from ifc_checker.facts import assumptions
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.model import ModelFacts, ModelInputs
from ifc_checker.ledger.sorting import Sorted, sort_elements
from ifc_checker.model.elements import Model
from ifc_checker.model.project import Project
from ifc_checker.model.project_file import load_project
from ifc_checker.readings.doubt import Inputs, with_all_together
from ifc_checker.readings.doubts import doubts_about
from ifc_checker.readings.merging import Tried, merged, with_waivers
from ifc_checker.readings.unusual import unusual_values
from ifc_checker.report.findings import Calculation, PackRow, Result
from ifc_checker.report.report import Report, overall


class _UnderOnePack(NamedTuple):
    results: list[Result]
    analysed: list[BuildingFacts]


def run_check(
    path: Path,
    options: Options,
    read: Callable[[], Model],
    progress: Callable[[str], None] | None = None,
    others: Sequence[Path] = (),
    read_other: Callable[[Path], Model] = read_here,
) -> Report:
    """Check the model that `read` gives, with the other files of its project. `path` finds the project file."""
    language = options.language

    def tell(stage: Text) -> None:
        if progress:
            progress(stage.say(language))

    # What the user wrote is loaded first, so that a fault in it is told without waiting for the model.
    packs = load_packs(options.rules)
    project_file = load_project(path, options.project, options.overrides)
    project = project_file.project

    # The plan, its cross-check, the ledger and the gravity loads are the same under every pack.
    paths = project_file.files_with(path, others)
    models = [read(), *map(read_other, paths[1:])]
    if len(models) > 1:
        sorting, sources, holders, assumed = combine(models, paths, project)
    else:
        sorting, sources, holders, assumed = sort_elements(models[0], project), (models[0].source,), {}, []
    inspection = inspect(sorting, project)
    plan = inspection.plan
    require_possible_ground(plan, project)
    tried = _other_readings(packs, sorting, inspection, project, options)

    waive = partial(waivers.waived, waivers=project.waivers, language=language)
    assumed += assumptions.of_plan(plan, project)
    results: list[Result] = []
    pack_rows: list[PackRow] = []
    calculations: list[Calculation] = []
    for pack in packs:
        first, analysed = _apply(pack, inspection, project, options, tell)
        under_all = merged(first, tried[pack.id], plan.buildings, language)
        pack_results = with_waivers(under_all, tried[pack.id], waive, plan.buildings, language)
        results += pack_results
        pack_rows.append(rows.pack_row(pack, overall(pack_results), language))
        for building_facts in analysed:
            calculations.append(calculation_of(pack.id, building_facts, language))
            assumed += assumptions.of_analysis(building_facts.stress.task)

    waived = {result.id for result in results if result.verdict == "waived"}
    return Report(
        verdict=overall(results),
        results=tuple(map(rows.with_plain_ids, results) if holders else results),
        language=language,
        source=sources[0],
        project=rows.project_row(project_file),
        packs=tuple(pack_rows),
        assumptions=rows.assumption_rows(assumed, language),
        walls=rows.wall_rows(sorting, plan, language),
        buildings=plan.buildings,
        analyses=tuple(calculations),
        unmatched_waivers=tuple(dict.fromkeys(waiver.id for waiver in project.waivers if waiver.id not in waived)),
        ledger=rows.ledger_rows(inspection.ledger, language),
        counted=rows.counted_rows(sorting.model),
        unpinned_waivers=waivers.lines_to_add(results, project.waivers),
        other_sources=sources[1:],
        holders=holders,
    )


def _other_readings(
    packs: Sequence[Pack], sorting: Sorted, first: Inspection, project: Project, options: Options
) -> dict[str, list[Tried]]:
    """Checks the house once more for each doubt. Gives the results by the id of their pack."""
    tried: dict[str, list[Tried]] = {pack.id: [] for pack in packs}
    for doubt in with_all_together([*unusual_values(project), *doubts_about(first.plan, project)]):
        model, other_project = doubt.other_reading(Inputs(sorting.model, project))
        inspection = inspect(sorting._replace(model=model), other_project, first)
        for pack in packs:
            tried[pack.id].append(Tried(doubt, _apply(pack, inspection, other_project, options).results))
    return tried


def _apply(
    pack: Pack, inspection: Inspection, project: Project, options: Options, tell: Callable[[Text], None] | None = None
) -> _UnderOnePack:
    """Applies one pack under one reading. Only the reading that the report shows has `tell`, and gets remedies."""
    inputs = ModelInputs(
        plan=inspection.plan,
        project=project,
        loadings=inspection.loadings,
        figures=figures_of(pack),
        site_figures=partial(site_figures_of, pack),
        method=options.method,
        progress=tell or (lambda stage: None),
        ledger=inspection.ledger.entries,
    )
    model_facts, scope_rules = ModelFacts(inputs), scope_pack().rules
    outcomes = apply_rules([*scope_rules, *pack.rules], model_facts)
    maker = PackResults(pack, scope_rules, model_facts, options.language, with_remedies=tell is not None)
    return _UnderOnePack(maker.of(outcomes.applied), outcomes.analysed)
