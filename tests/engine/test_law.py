"""Holds the shipped packs to the limits that the codes print.

The cases in a pack stand beside its limits, and change with them. The tables in `law/`, one for each pack, are written
from the codes' provisions instead, and use no name, table or case default of a pack. A row is no better confirmed than
its provision: see the rule's `source`. Its columns are:

    rule | clause | fact | bound | limit | situation | verdicts

- The fact is tried just inside the limit, on it, and just outside it.
- The limit is in the code's own figures and units. It may name facts, and use ×, ÷ and −, from left to right.
- The situation gives facts that differ from ORDINARY. `zone=1,2` runs the row for each value. The engine tries every
  value of a zone or design class that is left out.
- The verdicts, inside and outside, are given only where they are not `pass, fail`.

The limits inside the stress check are in test_law_figures.py, since no rule holds them.
"""

import ast
import itertools
import operator
import re
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from ifc_checker.base.files import shipped
from ifc_checker.base.text import Text
from ifc_checker.base.values import Unknown
from ifc_checker.checking.packs import load_packs
from ifc_checker.engine.cases import run_cases
from ifc_checker.engine.describe import shared_names
from ifc_checker.engine.evaluate import Evaluator
from ifc_checker.engine.loader import shipped_packs

# The ground storey of a new brick house, with no attic, basement or tie-columns.
ORDINARY = {
    "material": "perforated-brick",
    "masonry": True,
    "outer": True,
    "use": "residential",
    "system": "unreinforced",
    "existing": False,
    "level": 0,
    "basements": 0,
    "top_storey_share": 1,
    "roof_room_share": 0,
    "jambs_tied": False,
    "ends_tied": False,
    "held_by_concrete": False,
    "lintel_known": True,
    "bond_beam_known": True,
    "unit_strength_given": True,
    "mortar_strength_given": True,
    "concrete_strength_given": True,
    "long_pier_share": 0,
    "basement_height": 0,
    "plinth_height": 0,
    "cross_wall_thickness": 0,
    "substandard_piers": 0,
}
COUNTS = {"storeys", "basements", "doors", "long_walls", "bond_beam_breaks"}
# What a printed unit is in the units of the facts.
UNITS = {"mm": 0.001, "cm": 0.01, "%": 0.01} | dict.fromkeys(["", "m", "m²", "mm²", "m/m²", "MPa", "g"], 1)
OPERATORS = {"×": operator.mul, "÷": operator.truediv, "−": operator.sub}
MILLIMETRE = 0.001
# How far "just" inside and outside is for what is neither a length nor a count, as a share of the limit.
RELATIVE_STEP = 0.001

NO_FIGURE = "The provision has no figure; the number is the pack's reading of its words."
SOME_WALL = "The provision has no figure: one wall is the least that can resist."
BY_USE = "The number is an importance factor, which only picks a class of uses."
BY_LEVEL = "The number only tells a basement or the ground storey from the storeys above."
OWN_SOURCE = "The figure is in a thesis or paper, and in none of the provisions from which the tables are written."
# Every rule that holds a number and has no row, with the reason.
WITHOUT_A_ROW = {
    "tbdy-2018": {
        "structural-system": BY_USE,
        "knowledge-level": BY_USE,
        "wall-material (concrete)": BY_LEVEL,
        "shear-stress (no-wall)": SOME_WALL,
    },
    "dbybhy-2007": {
        "partial-basement": NO_FIGURE,
        "cantilever (adobe)": NO_FIGURE,
        "mortar-strength": NO_FIGURE,
        "wall-material (storey)": BY_LEVEL,
        "shear-stress (no-wall)": SOME_WALL,
    },
    "abyyhy-1998": {
        "partial-basement": NO_FIGURE,
        "partial-basement (adobe)": NO_FIGURE,
        "plan-shape (adobe)": NO_FIGURE,
        "building-use (adobe)": BY_USE,
        "wall-material (storey)": BY_LEVEL,
    },
    "en1998-1-2004": {"wall-material": BY_LEVEL, "shear-stress (no-wall)": SOME_WALL},
    "ryteie-2013": {
        "first-stage-score": "The score ranks buildings, and has no pass mark.",
        "mortar-strength": NO_FIGURE,
        "wall-material (concrete)": BY_LEVEL,
        "shear-stress (no-wall)": SOME_WALL,
    },
    "adobe-proposal-2021": {
        "partial-basement": NO_FIGURE,
        "plan-shape": NO_FIGURE,
        "building-use": BY_USE,
        "wall-material": BY_LEVEL,
        "shear-stress (no-wall)": SOME_WALL,
        "storey-count": OWN_SOURCE,
        "storey-count (basements)": OWN_SOURCE,
        "storey-height": OWN_SOURCE,
        "slab-thickness": OWN_SOURCE,
        "wall-thickness": OWN_SOURCE,
        "unsupported-length": OWN_SOURCE,
        "opening-width": OWN_SOURCE,
        "opening-height": OWN_SOURCE,
        "bond-beam": OWN_SOURCE,
        "bond-beam (ring)": OWN_SOURCE,
        "bond-beam-depth": OWN_SOURCE,
        "bond-beam-width": OWN_SOURCE,
        "cantilever": OWN_SOURCE,
        "eaves": OWN_SOURCE,
        "earth-roof": OWN_SOURCE,
        "unit-strength": OWN_SOURCE,
        "wall-thickness (ts-2515)": OWN_SOURCE,
    },
    "advisory": {
        "out-of-plane": OWN_SOURCE,
        "out-of-plane (gable)": OWN_SOURCE,
        "plaster": OWN_SOURCE,
        "cross-walls": OWN_SOURCE,
        "fins": OWN_SOURCE,
        "wall-ratio": OWN_SOURCE,
        "plan-symmetry": NO_FIGURE,
    },
}


class Row(NamedTuple):
    edition: str
    rule: str
    clause: str
    fact: str
    bound: str
    limit: str
    situation: str
    verdicts: str

    def __str__(self):
        return f"{self.edition} {self.clause}: {self.rule}, {self.fact} {self.bound} {self.limit} {self.situation}"


def read_rows():
    for path in sorted(Path(__file__).with_name("law").glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if line and not line.startswith("#"):
                rule, clause, fact, bound, limit, situation, *verdicts = map(str.strip, line.split("|"))
                yield Row(
                    edition=path.stem,
                    rule=rule,
                    clause=clause,
                    fact=fact,
                    bound=bound,
                    limit=limit,
                    situation=situation,
                    verdicts="".join(verdicts) or "pass, fail",
                )


ROWS = list(read_rows())
PACKS = {pack.id: pack for pack in load_packs(list(shipped_packs()))}


def fact_value(word):
    return float(word) if re.fullmatch(r"-?[\d.]+", word) else {"true": True, "false": False}.get(word, word)


def situations(row):
    """The facts for each combination of the values that the row lists."""
    listed = dict(setting.split("=") for setting in row.situation.split())
    for words in itertools.product(*(values.split(",") for values in listed.values())):
        facts = ORDINARY | dict(zip(listed, map(fact_value, words), strict=True))
        material = facts["material"]
        yield {"adobe": material == "adobe", "concrete": material == "concrete", "building_material": material} | facts


def limit_value(printed, facts, fact_unit):
    """The printed limit in the unit of the fact that it bounds."""

    def value(figure):
        if figure in facts:
            return facts[figure]
        number, _, unit = figure.partition(" ")
        return float(number) * (1 if unit == fact_unit else UNITS[unit])

    first, *rest = re.split(r" ([×÷−]) ", printed)
    limit = value(first)
    while rest:
        sign, figure, *rest = rest
        limit = OPERATORS[sign](limit, value(figure))
    return limit


def verdict(rule, facts):
    def read(name):
        return facts.get(name, Unknown(Text(en=name, tr=name), options=rule.terms[name].values))

    return Evaluator().evaluate(rule, read).verdict


def disagreements(row, pack):
    """Each value at the row's limit on which the pack's verdict is not the law's."""
    (rule,) = [rule for rule in pack.rules if rule.name == row.rule]
    unit = rule.terms[row.fact].unit
    inside, outside = row.verdicts.split(", ")
    outwards = {"at most": 1, "below": 1, "at least": -1, "above": -1}[row.bound]
    on_limit = outside if row.bound in ("below", "above") else inside
    for facts in situations(row):
        limit = limit_value(row.limit, facts, unit)
        step = outwards * (1 if row.fact in COUNTS else MILLIMETRE if unit == "m" else RELATIVE_STEP * limit)
        for value, expected in ((limit - step, inside), (limit, on_limit), (limit + step, outside)):
            # Nothing lies inside a maximum of zero.
            if value >= 0 and (actual := verdict(rule, facts | {row.fact: value})) != expected:
                yield f"{row.fact} = {value:g} gives {actual}, not {expected}, with {facts}"


def holds_a_number(rule):
    """Whether the rule has a limit, or a number in its conditions or in a named expression that it uses."""
    lets = rule.definitions.lets
    expressions = [rule.when, rule.require, *(lets[name] for name in shared_names(rule) if name in lets)]
    nodes = [node for expression in expressions if expression for node in ast.walk(expression.tree)]
    return bool(rule.limits) or any(isinstance(node, ast.Constant) and type(node.value) is float for node in nodes)


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_the_verdict_turns_at_the_limit_that_the_code_prints(row):
    assert not list(disagreements(row, PACKS[row.edition]))


@pytest.mark.parametrize("edition", PACKS)
def test_every_rule_that_holds_a_number_has_a_row_or_a_reason(edition):
    with_a_number = {rule.name for rule in PACKS[edition].rules if not rule.entry.manual and holds_a_number(rule)}
    with_a_row = {row.rule for row in ROWS if row.edition == edition}
    assert with_a_number - with_a_row == WITHOUT_A_ROW[edition].keys()


def test_a_limit_that_is_changed_together_with_its_cases_is_noticed(tmp_path):
    path = Path(shutil.copy(shipped("rules") / "tbdy-2018.toml", tmp_path))
    text = path.read_text(encoding="utf-8")
    (written,) = [block for block in text.split("[[rule]]") if block.startswith('\nid = "opening-width"')]
    widened = written.replace("max = 3.", "max = 4.").replace("width = 3.", "width = 4.")
    path.write_text(text.replace(written, widened), encoding="utf-8")
    (pack,) = load_packs([path])
    assert all(case.holds for rule in pack.rules for case in run_cases(rule))
    noticing = [row.rule for row in ROWS if row.edition == pack.id and list(disagreements(row, pack))]
    assert noticing == ["opening-width"]
