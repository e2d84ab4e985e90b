"""Checks a house that is given as plain data, through an IFC file."""

import json
import tempfile
from functools import cache, partial
from pathlib import Path

from ifc_checker.base.options import Options
from ifc_checker.checking.inspecting import inspect
from ifc_checker.checking.packs import figures_of, load_packs, site_figures_of
from ifc_checker.checking.run import run_check
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.model import ModelFacts, ModelInputs
from ifc_checker.ifc.reader import read_model
from ifc_checker.ledger.sorting import sort_elements
from ifc_checker.model.project import Project
from sample_models import House, Storey, ifc_text, ring

SAMPLES = Path(__file__).parents[1] / "sample_models"
GROUND, FIRST = "Ground floor", "First floor"
BOX = House((Storey(GROUND, ring(6, 4), bond_beam=None),))
"""One room of 6 by 4 m between axes: blind 0.3 m walls, 2.65 m high, under a 0.15 m slab."""
PROJECT = {
    "site": {"zone": 1, "sds": 0.15, "sd1": 0.045, "ag_s": 0.1},
    "materials": {"types": {"perforated-brick": {"unit_weight": 15.0, "fb": 10.0, "fm": 10.0, "voids": 0.3}}},
    "loads": {"finishes": 1.5, "live": 2.0, "roof_finishes": 1.0, "roof_live": 2.0, "snow": 0.0},
}


@cache
def model_of(house):
    """`house` is a House, or the text of an IFC file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.ifc")
        path.write_bytes((house if isinstance(house, str) else ifc_text(house)).encode())
        return read_model(path)


def inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {inline(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(inline, value))}]" if isinstance(value, list) else json.dumps(value)


def checked(house, *rules, method="piers", lang="en", **tables):
    """The given tables replace those of PROJECT."""
    overrides = tuple(f"{key}={inline(table)}" for key, table in (PROJECT | tables).items())
    options = Options(rules or ("tbdy-2018",), None, overrides, method, lang)
    return run_check(Path(), options, lambda: model_of(house))


def facts_of(house, pack="tbdy-2018", method="piers", **tables):
    project, (loaded,) = Project.model_validate(PROJECT | tables), load_packs([pack])
    plan, ledger, loadings, _ = inspect(sort_elements(model_of(house), project), project)
    inputs = ModelInputs(
        plan=plan,
        project=project,
        loadings=loadings,
        figures=figures_of(loaded),
        site_figures=partial(site_figures_of, loaded),
        method=method,
        progress=lambda stage: None,
        ledger=ledger.entries,
    )
    return ModelFacts(inputs)


def stress_of(house, pack="tbdy-2018", method="piers", **tables):
    """The stress check of the house's one building, with every pier counted; and its task."""
    (building,) = facts_of(house, pack, method, **tables).parts(BuildingFacts)
    return building.stress.checks[0], building.stress.task


def found(report, rule, verdict=None, storey=None):
    """The results of a rule; of those, only the ones with a verdict or in a storey, if that is given."""
    return [
        result
        for result in report.results
        if result.rule == rule and verdict in (None, result.verdict) and storey in (None, result.storey)
    ]


def open_rules(report):
    """The binding rules that fail or are undetermined."""
    results = [result for result in report.results if result.severity == "error"]
    return {(result.rule, result.verdict) for result in results if result.verdict in ("fail", "undetermined")}
