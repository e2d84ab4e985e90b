"""Rules that are written once for several packs, and the packs that users build on the two editions."""

import hashlib
import shutil
import tomllib

import pytest
from click.testing import CliRunner

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import shipped
from ifc_checker.base.options import Options
from ifc_checker.batch.fingerprint import packs_digest
from ifc_checker.checking.packs import figures_of, load_packs
from ifc_checker.cli import main
from ifc_checker.engine import loader
from ifc_checker.engine.cases import run_cases
from ifc_checker.engine.loader import shipped_packs

EDITIONS = ("abyyhy-1998", "dbybhy-2007")
COMMON = shipped("rules") / "shared" / "common-1998-2007.toml"
# What names a rule, and what each edition says for itself even where the two happen to agree.
EDITION_KEYS = {"id", "part", "clause", "source"}
SHARED_FILE = """
[tables]
widest = { door = 1.0, window = 2.0 }
[let]
allowed = "lookup(widest, opening_type)"
[case_defaults]
opening_type = "door"

[[rule]]
id = "wide"
subject = "opening"
measure = "width"
max = "allowed"
cases = [{ width = 1.0, expect = "pass" }]

[[rule]]
id = "high"
subject = "opening"
measure = "height"

[[rule]]
id = "unlisted"
require = "false"
"""


@pytest.fixture
def load(tmp_path):
    def write_and_load(text):
        (tmp_path / "town.toml").write_text(text, encoding="utf-8")
        return loaded(tmp_path / "town.toml")

    return write_and_load


def loaded(name):
    (pack,) = load_packs([name])
    return pack


def exported(name):
    result = CliRunner().invoke(main, ["rules", "export", str(name)], catch_exceptions=False)
    return result.stdout_bytes.decode("utf-8")


def entries(pack):
    return [rule.entry.model_dump() for rule in pack.rules]


def written_rules(path):
    """The rules as the file has them, by id and part."""
    return {(rule["id"], rule.get("part")): rule for rule in tomllib.loads(path.read_text(encoding="utf-8"))["rule"]}


def test_what_both_editions_say_of_a_rule_is_written_only_in_the_shared_file():
    older, newer = (written_rules(shipped_packs()[edition]) for edition in EDITIONS)
    shared = written_rules(COMMON)
    assert shared.keys() == older.keys() & newer.keys()
    for name, common_keys in shared.items():
        assert not common_keys.keys() & {"clause", "source"}, name
        for rule, other_copies in ((older[name], (newer[name], common_keys)), (newer[name], (common_keys,))):
            assert rule.keys() >= {"clause", "source"}, name
            repeated = [
                key for copy in other_copies for key in rule.keys() - EDITION_KEYS if copy.get(key) == rule[key]
            ]
            assert not repeated, f"{name}: keep {repeated} in {COMMON.name} alone"


def test_neither_edition_builds_on_the_other():
    assert {(pack.file.extends, pack.file.borrows) for pack in load_packs(EDITIONS)} == {(None, None)}


def test_the_shared_file_is_no_pack():
    assert COMMON.stem not in shipped_packs()
    with pytest.raises(InputError, match="no such rule pack"):
        load_packs([COMMON.stem])
    with pytest.raises(InputError, match="checks nothing"):
        load_packs([COMMON])


def test_a_pack_takes_the_shared_rules_that_it_lists_in_its_own_order(load, tmp_path):
    (tmp_path / "region.toml").write_text(SHARED_FILE)
    pack = load(
        'draws_on = "region.toml"\n[tables]\nwidest = { window = 1.5 }\n'
        '[[rule]]\nid = "high"\nmax = 2.1\nsource = "primary"\n'
        '[[rule]]\nid = "own"\nrequire = "true"\n'
        '[[rule]]\nid = "wide"\nclause = "4.2"\n'
    )
    high, own, wide = pack.rules
    assert (high.name, high.entry.measure, high.entry.max, high.entry.source) == ("high", "height", 2.1, "primary")
    assert (own.name, own.entry.subject) == ("own", "building")
    assert (wide.entry.clause, [case.holds for case in run_cases(wide)]) == ("4.2", [True])
    assert pack.file.tables == {"widest": {"door": 1.0, "window": 1.5}}


@pytest.mark.parametrize(
    ("name", "shared_text", "cause"),
    [
        ("common-1998", "", "no such shared file. Did you mean 'common-1998-2007'"),
        ("missing.toml", "", "missing.toml: cannot be read"),
        ("region.toml", 'extends = "tbdy-2018"', "region.toml: a shared file holds only .*; not extends"),
        ("region.toml", '[[rule]]\nid = "a"\n[[rule]]\nid = "a"', "region.toml: rule 'a': it is defined twice"),
        ("town.toml", "", "not draws_on"),
    ],
)
def test_a_faulty_shared_file_is_refused(load, tmp_path, name, shared_text, cause):
    (tmp_path / "region.toml").write_text(shared_text)
    with pytest.raises(InputError, match=rf"town\.toml: draws on .*{cause}"):
        load(f'draws_on = "{name}"')


def test_a_change_in_the_shared_file_changes_the_hash_of_the_packs_that_rest_on_it(tmp_path, monkeypatch):
    rules = shutil.copytree(shipped("rules"), tmp_path / "rules")
    monkeypatch.setattr(loader, "shipped", lambda folder: tmp_path / folder)

    def digests():
        return {name: packs_digest(Options(rules=(name,))) for name in shipped_packs()}

    before = digests()
    with (rules / "shared" / COMMON.name).open("a") as file:
        file.write("# An edit.\n")
    # The pack of 2013 borrows the figures of 2007.
    assert {name for name, digest in digests().items() if digest != before[name]} == {*EDITIONS, "ryteie-2013"}


def test_the_hash_of_a_pack_that_stands_alone_is_that_of_its_file():
    pack = loaded("tbdy-2018")
    assert pack.sha256 == hashlib.sha256(pack.path.read_bytes()).hexdigest()


@pytest.mark.parametrize("edition", EDITIONS)
def test_a_pack_that_extends_an_edition_gets_its_shared_rules_whole(load, edition):
    pack = load(f'extends = "{edition}"\n[[rule]]\nid = "gable"\nmax = 1.5')
    changes = {"max": 1.5, "cases": [], "source": "unconfirmed"}
    assert entries(pack) == [entry | changes if entry["id"] == "gable" else entry for entry in entries(loaded(edition))]
    assert pack.file.provision == loaded(edition).file.provision


@pytest.mark.parametrize("edition", EDITIONS)
def test_a_pack_that_extends_an_edition_can_change_a_shared_name(load, edition):
    pack = load(f'extends = "{edition}"\n[let]\nrelief = "1.0"')
    assert [rule.name for rule in pack.rules if not rule.entry.cases] == ["corner-pier", "pier-between-openings"]
    assert pack.file.let["relief"] == "1.0"


@pytest.mark.parametrize("edition", EDITIONS)
def test_a_pack_that_borrows_from_an_edition_gets_its_figures_and_nothing_else(load, edition):
    pack = load(f'borrows = "{edition}"\n[[rule]]\nid = "gable"\nrequire = "true"')
    assert figures_of(pack) == figures_of(loaded(edition))
    assert [(rule.name, rule.entry.measure) for rule in pack.rules] == [("gable", None)]
    assert (pack.file.let, pack.file.tables) == ({}, {})


@pytest.mark.parametrize("edition", EDITIONS)
def test_a_copy_of_an_edition_loads_in_any_folder(edition, tmp_path):
    copy = shutil.copy(shipped_packs()[edition], tmp_path)
    assert entries(loaded(copy)) == entries(loaded(edition))


@pytest.mark.parametrize("edition", EDITIONS)
def test_a_full_copy_of_an_edition_takes_nothing_from_the_shared_file(load, edition):
    pack = load(exported(edition).replace('when = "not concrete and not tied"\n', ""))
    assert entries(pack) == [
        entry | {"when": True} if entry["id"] == "gable" else entry for entry in entries(loaded(edition))
    ]


@pytest.mark.parametrize("name", shipped_packs())
def test_an_exported_pack_stands_alone_and_loads_to_the_same(load, name):
    links = {"draws_on", "borrows", "extends"}
    text = exported(name)
    assert not tomllib.loads(text).keys() & links
    assert load(text).file.model_dump(exclude=links) == loaded(name).file.model_dump(exclude=links)


def test_an_export_keeps_the_id_and_the_changes_of_an_extending_pack(tmp_path):
    town, copy = tmp_path / "town.toml", tmp_path / "copy.toml"
    town.write_text(
        'extends = "abyyhy-1998"\n[[rule]]\nid = "gable"\nenabled = false\n[[rule]]\nid = "parapet"\nmax = 0.5'
    )
    copy.write_text(exported(town), encoding="utf-8")
    assert (loaded(copy).id, entries(loaded(copy))) == ("town", entries(loaded(town)))
