"""Finds a rule pack, reads it with the files that it builds on, and compiles its rules."""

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
from ifc_checker.engine.inheritance import borrowing, drawing_on, extending
from ifc_checker.engine.pack import Definitions, Pack, RuleError, compile_rule, name_of
from ifc_checker.engine.pack_file import PackFile, RuleEntry
from ifc_checker.engine.vocabulary import Vocabulary

# How many packs may lie above the one that is run. A longer chain is taken for a circle.
_MOST_ANCESTORS = 10
# All that `drawing_on` takes from a shared file. Any other key would be lost unnoticed, so it is refused.
_SHARED_KEYS = ("format", "tables", "let", "case_defaults", "rule")
# By path, digest and vocabulary, since a batch loads the same packs for every model.
_COMPILED: dict[tuple[Path, str, int], Pack] = {}


class _ResolvedFile(NamedTuple):
    """A pack's file, joined with the files that it builds on."""

    file: PackFile
    rule_paths: dict[str, Path]
    """For each rule's name, the pack that last changed it. Errors name that file."""
    sha256: str


def shipped_packs() -> dict[str, Path]:
    """The files of the packs that come with the program, by id. The files in `rules/shared` are not among them."""
    return _toml_files(shipped("rules"))


def find_pack(name: str | Path, folder: Path = Path()) -> Path:
    """The file of the shipped pack with that id, or else the name as a path from `folder`."""
    return _find(name, folder, shipped_packs(), "rule pack")


def load_pack(name: str | Path, vocabulary: Vocabulary) -> Pack:
    """Read a pack and check its rules against the vocabulary. It is compiled again only if a file of it has changed."""
    path = find_pack(name)
    resolved = _resolve(path, descendants=())
    key = path, resolved.sha256, id(vocabulary)
    if key not in _COMPILED:
        _COMPILED[key] = _compile(path, resolved, vocabulary)
    return _COMPILED[key]


def _toml_files(folder: Path) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def _find(name: str | Path, folder: Path, shipped_files: dict[str, Path], kind: str) -> Path:
    if isinstance(name, str) and name in shipped_files:
        return shipped_files[name]
    path = folder / name
    # A bare word that names no file was meant as a shipped id.
    if not path.exists() and not path.suffix and len(Path(name).parts) == 1:
        raise InputError(f"{name}: no such {kind}. {suggest(str(name), shipped_files)}")
    return path


def _resolve(path: Path, descendants: tuple[Path, ...]) -> _ResolvedFile:
    """Read a pack and those that it builds on. `descendants` are the packs through which it was reached."""
    if path.resolve() in descendants or len(descendants) > _MOST_ANCESTORS:
        raise InputError(f"{path}: the pack builds on itself.")
    data = read_bytes(path, MAX_TOML_BYTES)
    file = _parse(data, path)
    rule_paths = {name_of(entry): path for entry in file.rule}
    digest = hashlib.sha256(data)

    def resolve_parent(name: str) -> _ResolvedFile:
        try:
            parent = _resolve(find_pack(name, path.parent), (*descendants, path.resolve()))
        except InputError as error:
            raise InputError(f"{path}: builds on {error}") from None
        digest.update(parent.sha256.encode())
        return parent

    if file.draws_on:
        try:
            shared, shared_sha256 = _read_shared(file.draws_on, path.parent)
        except InputError as error:
            raise InputError(f"{path}: draws on {error}") from None
        digest.update(shared_sha256.encode())
        file = drawing_on(shared, file)
    if file.borrows:
        file = borrowing(resolve_parent(file.borrows).file, file)
    if file.extends:
        base = resolve_parent(file.extends)
        file, rule_paths = extending(base.file, file), base.rule_paths | rule_paths
    return _ResolvedFile(file=file, rule_paths=rule_paths, sha256=digest.hexdigest())


def _read_shared(name: str, folder: Path) -> tuple[PackFile, str]:
    """The shared file with that shipped name or path, and its SHA-256."""
    path = _find(name, folder, _toml_files(shipped("rules") / "shared"), "shared file")
    data = read_bytes(path, MAX_TOML_BYTES)
    file = _parse(data, path)
    if other_keys := sorted(file.model_fields_set.difference(_SHARED_KEYS)):
        raise InputError(f"{path}: a shared file holds only {', '.join(_SHARED_KEYS)}; not {', '.join(other_keys)}.")
    return file, hashlib.sha256(data).hexdigest()


@lru_cache(maxsize=32)
def _parse(data: bytes, path: Path) -> PackFile:
    """Check the form of one file, without looking at the files that it names."""
    tables = parse_toml(data, path)
    require_known_format(tables, str(path))
    if isinstance(entries := tables.get("rule"), list):
        tables["rule"] = [_parse_rule(entry, number, path) for number, entry in enumerate(entries, 1)]
    try:
        file = PackFile.model_validate(tables)
    except ValidationError as error:
        raise InputError(f"{path}: {explain(error)}") from None
    names = set()
    for name in map(name_of, file.rule):
        if name in names:
            raise InputError(f"{path}: rule '{name}': it is defined twice.")
        names.add(name)
    return file


def _parse_rule(entry: Any, number: int, path: Path) -> RuleEntry:
    """Check a rule apart from its file, so that an error names it by its id."""
    try:
        return RuleEntry.model_validate(entry)
    except ValidationError as error:
        name = f"'{entry['id']}'" if isinstance(entry, dict) and "id" in entry else f"number {number}"
        raise InputError(f"{path}: rule {name}: {explain(error)}") from None


def _compile(path: Path, resolved: _ResolvedFile, vocabulary: Vocabulary) -> Pack:
    file = resolved.file
    lets = {}
    for name, formula in file.let.items():
        try:
            lets[name] = Expression(formula)
        except ExpressionError as error:
            raise InputError(f"{path}: let.{name}: {error}.") from None
    tables = _as_floats(file.analysis | file.tables)
    definitions = Definitions(tables=tables, lets=lets, case_defaults=file.case_defaults)
    rules = []
    for entry in (entry for entry in file.rule if entry.enabled):
        rule_path = resolved.rule_paths[name_of(entry)]
        try:
            rules.append(compile_rule(entry, rule_path, definitions, vocabulary))
        except RuleError as error:
            raise InputError(f"{rule_path}: rule '{name_of(entry)}': {error}") from None
    if not rules:
        raise InputError(f"{path}: the pack holds no rule. Add a [[rule]], or extend another pack.")
    pack_id = file.id or re.sub(r"[^a-z0-9._]+", "-", fold(path.stem)).strip("-") or "pack"
    title = file.title.text if file.title else Text(en=pack_id, tr=pack_id)
    return Pack(id=pack_id, title=title, path=path, sha256=resolved.sha256, file=file, rules=tuple(rules))


def _as_floats(value: Any) -> Any:
    """The value with every whole number in it made a float, as the numbers in expressions are."""
    if isinstance(value, dict):
        return {key: _as_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_floats(item) for item in value]
    return float(value) if type(value) is int else value
