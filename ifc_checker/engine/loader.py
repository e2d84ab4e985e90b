"""Finds and reads rule packs, and applies what one takes over from another."""

import hashlib
import re
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from ifc_checker.base.errors import InputError, suggest
from ifc_checker.base.files import MAX_TOML_BYTES, parse_toml, read_bytes, shipped
from ifc_checker.base.text import Text, fold
from ifc_checker.base.validation import explain, require_known_format
from ifc_checker.engine.expression import Expression, ExpressionError
from ifc_checker.engine.pack import RELATIONS, Definitions, Pack, RuleError, compile_rule, name_of
from ifc_checker.engine.pack_file import PackFile, RuleEntry
from ifc_checker.engine.vocabulary import Vocabulary

_DECIDING_KEYS = {*RELATIONS, "when", "measure", "require", "subject", "manual", "on_miss"}
_COMPILED: dict[tuple[Path, str, int], Pack] = {}


class _Read(NamedTuple):
    file: PackFile
    homes: dict[str, Path]
    """For each rule, the file that last changed it."""
    sha256: str


def shipped_packs() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("rules").glob("*.toml"))}


def find_pack(name: str | Path, folder: Path = Path()) -> Path:
    known = shipped_packs()
    if isinstance(name, str) and name in known:
        return known[name]
    path = folder / name
    if not path.exists() and not path.suffix and len(Path(name).parts) == 1:
        raise InputError(f"{name}: no such rule pack. {suggest(str(name), known)}")
    return path


def load_pack(name: str | Path, vocabulary: Vocabulary) -> Pack:
    path = find_pack(name)
    read = _read(path, ())
    # A batch loads the same packs for every model.
    key = path, read.sha256, id(vocabulary)
    if key not in _COMPILED:
        _COMPILED[key] = _compile(path, read, vocabulary)
    return _COMPILED[key]


def _compile(path: Path, read: _Read, vocabulary: Vocabulary) -> Pack:
    file, homes, sha256 = read
    lets = {}
    for key, written in file.let.items():
        try:
            lets[key] = Expression(written)
        except ExpressionError as error:
            raise InputError(f"{path}: let.{key}: {error}.") from None
    definitions = Definitions(_as_floats(file.analysis | file.tables), lets, file.case_defaults)
    rules = []
    for entry in (entry for entry in file.rule if entry.enabled):
        home = homes[name_of(entry)]
        try:
            rules.append(compile_rule(entry, home, definitions, vocabulary))
        except RuleError as error:
            raise InputError(f"{home}: rule '{name_of(entry)}': {error}") from None
    if not rules:
        raise InputError(f"{path}: the pack holds no rule. Add a [[rule]], or extend another pack.")
    pack_id = file.id or re.sub(r"[^a-z0-9._]+", "-", fold(path.stem)).strip("-") or "pack"
    return Pack(pack_id, file.title.text if file.title else Text(pack_id, pack_id), path, sha256, file, tuple(rules))


def _read(path: Path, children: tuple[Path, ...]) -> _Read:
    if path.resolve() in children or len(children) > 10:
        raise InputError(f"{path}: the pack builds on itself.")
    data = read_bytes(path, MAX_TOML_BYTES)
    file = _parse(data, path)
    names = [name_of(entry) for entry in file.rule]
    if repeated := next((name for number, name in enumerate(names) if name in names[:number]), None):
        raise InputError(f"{path}: rule '{repeated}': it is defined twice.")
    homes, digest = dict.fromkeys(names, path), hashlib.sha256(data)

    def parent(name: str) -> _Read:
        try:
            found = _read(find_pack(name, path.parent), (*children, path.resolve()))
        except InputError as error:
            raise InputError(f"{path}: builds on {error}") from None
        digest.update(found.sha256.encode())
        return found

    if file.borrows:
        file = file.model_copy(update={"analysis": _merged(parent(file.borrows).file.analysis, file.analysis)})
    if file.extends:
        base = parent(file.extends)
        file, homes = _extended(base.file, file), base.homes | homes
    return _Read(file, homes, digest.hexdigest())


@lru_cache(maxsize=32)
def _parse(data: bytes, path: Path) -> PackFile:
    tables = parse_toml(data, path)
    require_known_format(tables, str(path))
    entries = tables.get("rule")
    for number, entry in enumerate(entries if isinstance(entries, list) else (), 1):
        try:
            entries[number - 1] = RuleEntry.model_validate(entry)  # type: ignore[index]
        except ValidationError as error:
            name = f"'{entry['id']}'" if isinstance(entry, dict) and "id" in entry else f"number {number}"
            raise InputError(f"{path}: rule {name}: {explain(error)}") from None
    try:
        return PackFile.model_validate(tables)
    except ValidationError as error:
        raise InputError(f"{path}: {explain(error)}") from None


def _extended(base: PackFile, own: PackFile) -> PackFile:
    # Inherited cases were worked out for the inherited numbers.
    changed = {*own.let, *own.tables, *own.analysis}
    lets = base.let | own.let
    while more := {name for name, text in lets.items() if name not in changed and changed & _words(text)}:
        changed |= more
    rules = {
        name_of(entry): entry.model_copy(update={"cases": []})
        if any(changed & _words(getattr(entry, key)) for key in _DECIDING_KEYS)
        else entry
        for entry in base.rule
    }
    for entry in own.rule:
        changes = {key: getattr(entry, key) for key in entry.model_fields_set}
        if inherited := rules.get(name_of(entry)):
            # A changed limit is no longer the one whose text was confirmed.
            reset = {"cases": [], "source": "unconfirmed"} if changes.keys() & _DECIDING_KEYS else {}
            entry = inherited.model_copy(update=reset | changes)
        rules[name_of(entry)] = entry
    tables = {key: _merged(getattr(base, key), getattr(own, key)) for key in ("analysis", "tables", "case_defaults")}
    taken = {"let": lets, "notice": own.notice or base.notice, "provision": base.provision + own.provision}
    return own.model_copy(update={**tables, **taken, "rule": list(rules.values())})


def _words(formula: object) -> set[str]:
    return set(re.findall(r"\w+", str(formula)))


def _merged(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    return base | {
        key: _merged(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
        for key, value in own.items()
    }


def _as_floats(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_floats(item) for item in value]
    return float(value) if type(value) is int else value
