"""Joins a pack's file with one that it names under `draws_on`, `borrows` or `extends`."""

import re
from collections.abc import Mapping
from typing import Any

from ifc_checker.engine.pack import RELATIONS, name_of
from ifc_checker.engine.pack_file import Formula, PackFile, RuleEntry

# The keys that can change a rule's verdict, as opposed to its wording or how it is reported.
_DECIDING_KEYS = {*RELATIONS, "when", "measure", "require", "subject", "manual", "on_miss"}


def drawing_on(shared: PackFile, own: PackFile) -> PackFile:
    """The pack as if the keys that it leaves to the shared file were written out in it.

    The pack alone says which rules it has, and in which order: a shared rule that it does not list is not taken.
    """
    shared_entries = {name_of(entry): entry for entry in shared.rule}
    entries = [shared_entries.get(name_of(entry), entry).model_copy(update=_written_keys(entry)) for entry in own.rule]
    return own.model_copy(
        update={
            "tables": _merged(shared.tables, own.tables),
            "let": shared.let | own.let,
            "case_defaults": shared.case_defaults | own.case_defaults,
            "rule": entries,
        }
    )


def borrowing(lender: PackFile, own: PackFile) -> PackFile:
    """The pack with the lender's figures for the stress check, except where it gives its own."""
    return own.model_copy(update={"analysis": _merged(lender.analysis, own.analysis)})


def extending(base: PackFile, own: PackFile) -> PackFile:
    """All of the base pack, with the changes of the pack's own file. New rules follow the inherited ones."""
    lets = base.let | own.let
    changed_names = _with_dependents({*own.let, *own.tables, *own.analysis}, lets)
    entries = {name_of(entry): _without_stale_cases(entry, changed_names) for entry in base.rule}
    for entry in own.rule:
        inherited = entries.get(name_of(entry))
        entries[name_of(entry)] = _overridden(inherited, entry) if inherited else entry
    return own.model_copy(
        update={
            "notice": own.notice or base.notice,
            "analysis": _merged(base.analysis, own.analysis),
            "tables": _merged(base.tables, own.tables),
            "let": lets,
            "case_defaults": base.case_defaults | own.case_defaults,
            "rule": list(entries.values()),
            "provision": base.provision + own.provision,
        }
    )


def _with_dependents(names: set[str], lets: Mapping[str, Formula]) -> set[str]:
    """The names, and every named expression that uses one of them, directly or through another."""
    while dependents := {name for name, formula in lets.items() if name not in names and names & _words(formula)}:
        names = names | dependents
    return names


def _without_stale_cases(entry: RuleEntry, changed_names: set[str]) -> RuleEntry:
    """Drop the cases of a rule that uses a changed name: they were worked out for the inherited numbers."""
    is_affected = any(changed_names & _words(getattr(entry, key)) for key in _DECIDING_KEYS)
    return entry.model_copy(update={"cases": []}) if is_affected else entry


def _overridden(inherited: RuleEntry, own: RuleEntry) -> RuleEntry:
    changes = _written_keys(own)
    # A changed limit is no longer the one whose text was confirmed, nor the one that the cases test.
    reset = {"cases": [], "source": "unconfirmed"} if changes.keys() & _DECIDING_KEYS else {}
    # Whoever states a severity means it to hold throughout.
    binding = {"advice_when": None} if "severity" in changes else {}
    return inherited.model_copy(update=reset | binding | changes)


def _written_keys(entry: RuleEntry) -> dict[str, Any]:
    """The keys that the file gives, with their values. Those left at their defaults are not among them."""
    return {key: getattr(entry, key) for key in entry.model_fields_set}


def _words(formula: object) -> set[str]:
    return set(re.findall(r"\w+", str(formula)))


def _merged(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Both tables in one, nested tables included. Where both give a value, `own` decides."""
    return base | {
        key: _merged(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
        for key, value in own.items()
    }
