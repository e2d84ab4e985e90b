"""The command `ifc-checker rules`, which shows and tests rule packs without a model."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from ifc_checker.base.errors import InputError, suggest
from ifc_checker.base.text import Language, printable
from ifc_checker.cli.options import language_option

if TYPE_CHECKING:
    from ifc_checker.engine.pack import Pack, Rule

_PACK_ARGUMENTS = click.argument("names", nargs=-1, metavar="[PACK]...")
_RULES_OPTION = click.option(
    "--rules", "more_names", multiple=True, metavar="PACK", help="The same as naming the pack."
)


@click.group()
def rules() -> None:
    """List, explain, export and test rule packs. With no PACK, all shipped ones."""


def _load(names: Sequence[str]) -> list["Pack"]:
    """Load the named packs, or all shipped ones if none is named."""
    from ifc_checker.checking.packs import load_packs
    from ifc_checker.engine.loader import shipped_packs

    return load_packs(names or list(shipped_packs()))


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo(printable("  " + "  ".join(map(str.ljust, row, widths))).rstrip())


def _summary_row(rule: "Rule", language: Language) -> tuple[str, ...]:
    entry = rule.entry
    return rule.name, entry.clause, entry.source, "manual" if entry.manual else entry.severity, rule.title.say(language)


@rules.command("list")
@_PACK_ARGUMENTS
@_RULES_OPTION
@language_option
def list_rules(names: tuple[str, ...], more_names: tuple[str, ...], language: Language) -> int:
    """List the rules, with their clauses and how well each is confirmed."""
    for pack in _load(names + more_names):
        click.secho(printable(f"{pack.id}: {pack.title.say(language)}"), bold=True)
        if pack.file.notice:
            click.echo(printable(pack.file.notice.text.say(language)))
        _print_table([_summary_row(rule, language) for rule in pack.rules])
        click.echo()
    return 0


@rules.command()
@click.argument("reference", metavar="RULE")
@_PACK_ARGUMENTS
@_RULES_OPTION
@language_option
def show(reference: str, names: tuple[str, ...], more_names: tuple[str, ...], language: Language) -> int:
    """Explain a rule in each pack that has it. RULE is its id, PACK/RULE, or a result's id."""
    from ifc_checker.checking.packs import scope_pack
    from ifc_checker.engine.describe import explanation

    # A result's id is PACK/RULE followed by a digest.
    pack_id, rule_id, *_ = reference.split("/") if "/" in reference else ("", reference)
    packs = [pack for pack in _load(names + more_names) if pack_id in ("", pack.id)] + [scope_pack()]
    matches = [(pack, rule) for pack in packs for rule in pack.rules if rule.entry.id == rule_id]
    if not matches:
        known_ids = {rule.entry.id for pack in packs for rule in pack.rules}
        raise InputError(f"{reference}: no such rule. {suggest(rule_id, known_ids)}")
    for pack, rule in matches:
        click.secho(printable(f"{pack.id}: {rule.name}"), bold=True)
        _print_table(list(explanation(rule, language)))
        click.echo()
    return 0


@rules.command()
@click.argument("name", metavar="PACK")
def export(name: str) -> int:
    """Print a pack whole, as one TOML file that needs no other."""
    from ifc_checker.engine.export import stand_alone_toml

    (pack,) = _load([name])
    # As bytes, so that the file is UTF-8 even where the console's code page lacks some of its letters.
    click.echo(stand_alone_toml(pack).encode(), nl=False)
    return 0


@rules.command()
@click.argument("subject", required=False)
def facts(subject: str | None) -> int:
    """List the subjects of rules, or the facts that a rule on one of them may use."""
    from ifc_checker.facts.vocabulary import SUBJECTS, VOCABULARY

    if subject is None:
        _print_table([(name, kind.__doc__ or "") for name, kind in SUBJECTS.items()])
    elif subject in VOCABULARY:
        terms = reversed(list(VOCABULARY[subject].items()))
        _print_table([(name, term.unit or term.type, term.meaning) for name, term in terms])
    else:
        raise InputError(f"{subject}: no such subject. {suggest(subject, SUBJECTS)}")
    return 0


@rules.command()
@_PACK_ARGUMENTS
@_RULES_OPTION
def test(names: tuple[str, ...], more_names: tuple[str, ...]) -> int:
    """Run the cases that the rules carry. Exits 1 if one does not hold."""
    from ifc_checker.engine.cases import run_cases
    from ifc_checker.engine.describe import mismatch

    failed = 0
    for pack in _load(names + more_names):
        cases = [case for rule in pack.rules for case in run_cases(rule)]
        wrong = [case for case in cases if not case.holds]
        click.echo(f"{pack.id}: {len(cases) - len(wrong)} of {len(cases)} cases hold")
        for case in wrong:
            click.echo(printable(f"  {case.rule.file}: rule '{case.rule.name}', case {case.number}: {mismatch(case)}"))
        if without_cases := [rule.name for rule in pack.rules if not rule.entry.cases]:
            click.echo(f"  With no case: {', '.join(without_cases)}")
        failed += len(wrong)
    return 1 if failed else 0
