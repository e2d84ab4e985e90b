"""A rule pack, checked and ready to evaluate."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ifc_checker.base.errors import suggest
from ifc_checker.base.text import Text
from ifc_checker.engine.expression import Expression, ExpressionError
from ifc_checker.engine.pack_file import Formula, PackFile, RuleEntry
from ifc_checker.engine.vocabulary import Term, ValueType, Vocabulary

Relation = Literal["min", "max", "below"]
RELATIONS: tuple[Relation, ...] = ("min", "max", "below")
PLACEHOLDER = re.compile(r"\{(\w*)\}")
_VERDICTS = ("pass", "fail", "undetermined", "not-applicable", "manual")
_MOST_NESTED_NAMES = 12


class RuleError(ValueError):
    pass


class Definitions(NamedTuple):
    """What a pack's rules share."""

    tables: dict[str, Any]
    lets: dict[str, Expression]
    case_defaults: Mapping[str, Formula]


@dataclass(frozen=True, eq=False)
class Rule:
    entry: RuleEntry
    file: Path
    title: Text
    unit: str
    when: Expression
    measure: Expression | None
    limits: dict[Relation, Expression]
    require: Expression | None
    labels: list[tuple[Expression, Text]]
    definitions: Definitions
    terms: Mapping[str, Term]
    """The facts of its subject."""
    facts_used: frozenset[str]

    @property
    def name(self) -> str:
        return name_of(self.entry)


@dataclass(frozen=True, eq=False)
class Pack:
    id: str
    title: Text
    path: Path
    sha256: str
    """Of its file; where it builds on others, of theirs too."""
    file: PackFile
    """With what it takes over from other packs."""
    rules: tuple[Rule, ...]


def name_of(entry: RuleEntry) -> str:
    return f"{entry.id} ({entry.part})" if entry.part else entry.id


def compile_rule(entry: RuleEntry, file: Path, definitions: Definitions, vocabulary: Vocabulary) -> Rule:
    if entry.subject not in vocabulary:
        raise RuleError(f"subject: '{entry.subject}' is not known. {suggest(entry.subject, vocabulary)}")
    _require_complete(entry)
    names = _Names(vocabulary[entry.subject], definitions, entry.subject)

    def compiled(key: str, written: Formula, expected: ValueType) -> Expression:
        try:
            expression = Expression(written)
            expression.check(names.term, expected)
        except ExpressionError as error:
            raise RuleError(f"{key}: {error}{'' if str(error)[-1] in '.?' else '.'}") from None
        return expression

    measure = compiled("measure", entry.measure, "number") if entry.measure is not None else None
    limits = {key: compiled(key, limit, "number") for key in RELATIONS if (limit := getattr(entry, key)) is not None}
    when = compiled("when", entry.when, "truth")
    require = compiled("require", entry.require, "truth") if entry.require is not None else None
    labels = [(compiled("labels", label.when, "truth"), label.text) for label in entry.labels]
    for number, case in enumerate(entry.cases, 1):
        _check_case(number, case, names)
    unit = measure.check(names.term).unit if measure and entry.unit is None else entry.unit or ""
    title = entry.title.text if entry.title else Text(entry.id, entry.id)
    used = frozenset(names.facts_used)
    return Rule(entry, file, title, unit, when, measure, limits, require, labels, definitions, names.facts, used)


def _require_complete(entry: RuleEntry) -> None:
    has_limit = any(getattr(entry, key) is not None for key in RELATIONS)
    if entry.manual:
        if has_limit or entry.measure or entry.require is not None:
            raise RuleError("a manual item takes no measure, limit or require.")
    elif has_limit and entry.measure is None:
        raise RuleError("it has a limit but no measure.")
    elif not has_limit and entry.require is None and not (entry.measure and entry.severity == "advice"):
        raise RuleError("it checks nothing: give measure with min, max or below; or require; or manual = true.")
    if entry.disqualifies and entry.subject not in ("building", "wall", "pier"):
        raise RuleError("only a rule on a building, a wall or a pier can disqualify it.")
    for name in PLACEHOLDER.findall(" ".join(entry.remedy.text) if entry.remedy else ""):
        if name not in ("measured", "limit", "difference"):
            raise RuleError(f"remedy: {{{name}}} is not known. Use {{measured}}, {{limit}} or {{difference}}.")


def _check_case(number: int, case: Mapping[str, Formula], names: "_Names") -> None:
    if case.get("expect") not in _VERDICTS:
        raise RuleError(f"case {number}: expect must be one of {', '.join(_VERDICTS)}.")
    for name in case.keys() - {"expect", "expect_measured"}:
        if name not in names.facts and name not in names.definitions.lets:
            raise RuleError(f"case {number}: '{name}' is no fact of its subject. {suggest(name, names.facts)}")


class _Names:
    def __init__(self, facts: Mapping[str, Term], definitions: Definitions, subject: str) -> None:
        self.facts, self.definitions, self._subject = facts, definitions, subject
        self.facts_used: set[str] = set()
        self._lets: dict[str, Term] = {}
        self._open: list[str] = []

    def term(self, name: str) -> Term:
        # A pack's own names come first, so that a fact added in a later release cannot change its meaning.
        if name in self.definitions.lets:
            return self._let(name)
        if name in self.definitions.tables:
            value = self.definitions.tables[name]
            return Term("table" if isinstance(value, dict | list) else "any")
        if name not in self.facts:
            known = [*self.facts, *self.definitions.lets, *self.definitions.tables]
            raise ExpressionError(f"'{name}' is no fact of a {self._subject}. {suggest(name, known)}")
        self.facts_used.add(name)
        return self.facts[name]

    def _let(self, name: str) -> Term:
        if name in self._open or len(self._open) > _MOST_NESTED_NAMES:
            raise ExpressionError(f"let.{name} is defined by itself, or through too many other names")
        if name not in self._lets:
            self._open.append(name)
            self._lets[name] = self.definitions.lets[name].check(self.term)
            self._open.pop()
        return self._lets[name]
