"""`ifc-checker rules`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from ifc_checker.base.errors import InputError, suggest
from ifc_checker.base.text import Language, printable
from ifc_checker.cli.options import language_option

if TYPE_CHECKING:
    from ifc_checker.engine.pack import Pack

_PACKS = click.argument("names", nargs=-1, metavar="[PACK]...")
_RULES = click.option("--rules", "more", multiple=True, metavar="PACK", help="The same as naming the pack.")


@click.group()
def rules() -> None:
    """List, explain and test rule packs. With no PACK, all shipped ones."""


def _load(names: Sequence[str]) -> list["Pack"]:
    from ifc_checker.checking.packs import load_packs
    from ifc_checker.engine.loader import shipped_packs

    return load_packs(names or list(shipped_packs()))


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo(printable("  " + "  ".join(map(str.ljust, row, widths))).rstrip())


@rules.command("list")
@_PACKS
@_RULES
@language_option
def list_rules(names: tuple[str, ...], more: tuple[str, ...], language: Language) -> int:
    """List the rules, with their clauses and how well each is confirmed."""
    for pack in _load(names + more):
        click.secho(printable(f"{pack.id}: {pack.title.say(language)}"), bold=True)
        if pack.file.notice:
            click.echo(printable(pack.file.notice.text.say(language)))
        _print_table(
            [
                (
                    rule.name,
                    entry.clause,
                    entry.source,
                    "manual" if entry.manual else entry.severity,
                    rule.title.say(language),
                )
                for rule in pack.rules
                for entry in [rule.entry]
            ]
        )
        click.echo()
    return 0


@rules.command()
@click.argument("rule")
@_PACKS
@_RULES
@language_option
def show(rule: str, names: tuple[str, ...], more: tuple[str, ...], language: Language) -> int:
    """Explain a rule in each pack that has it. RULE is its id, PACK/RULE, or a result's id."""
    from ifc_checker.checking.packs import scope_pack
    from ifc_checker.engine.describe import explanation

    pack_id, rule_id = rule.split("/")[:2] if "/" in rule else ("", rule)
    packs = [pack for pack in _load(names + more) if pack_id in ("", pack.id)] + [scope_pack()]
    found = [(pack, one) for pack in packs for one in pack.rules if one.entry.id == rule_id]
    if not found:
        raise InputError(
            f"{rule}: no such rule. {suggest(rule_id, {one.entry.id for pack in packs for one in pack.rules})}"
        )
    for pack, one in found:
        click.secho(printable(f"{pack.id}: {one.name}"), bold=True)
        _print_table(list(explanation(one, language)))
        click.echo()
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
@_PACKS
@_RULES
def test(names: tuple[str, ...], more: tuple[str, ...]) -> int:
    """Run the cases that the rules carry. Exits 1 if one does not hold."""
    from ifc_checker.engine.cases import run_cases
    from ifc_checker.engine.describe import mismatch

    failed = 0
    for pack in _load(names + more):
        cases = [case for rule in pack.rules for case in run_cases(rule)]
        wrong = [case for case in cases if not case.holds]
        click.echo(f"{pack.id}: {len(cases) - len(wrong)} of {len(cases)} cases hold")
        for case in wrong:
            click.echo(printable(f"  {case.rule.file}: rule '{case.rule.name}', case {case.number}: {mismatch(case)}"))
        if bare := [rule.name for rule in pack.rules if not rule.entry.cases]:
            click.echo(f"  With no case: {', '.join(bare)}")
        failed += len(wrong)
    return 1 if failed else 0
