"""Writes the reference pages and the schemas from the packs and the code: `python docs/generate.py`."""

import re
from pathlib import Path

from ifc_checker.checking.packs import load_packs, scope_pack
from ifc_checker.checking.schemas import schema_text
from ifc_checker.engine.describe import condition, shared_names
from ifc_checker.engine.loader import shipped_packs
from ifc_checker.facts.vocabulary import SUBJECTS

FOLDER = Path(__file__).parent
GENERATED = "<!-- Written by docs/generate.py; change the packs or the code instead. -->"


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def page(title, introduction, sections):
    return "\n".join([f"{GENERATED}\n# {title}\n", f"{introduction}\n", *sections])


def rule_row(rule):
    entry = rule.entry
    notes = [entry.severity] * (entry.severity != "error") + ["disqualifies"] * entry.disqualifies
    notes += ["otherwise undetermined"] * (entry.on_miss != "fail")
    title = rule.title.en + (f" ({', '.join(notes)})" if notes else "")
    when = "" if entry.when is True else f"`{rule.when.source}`"
    return f"`{rule.name}`", title, entry.clause, entry.source, entry.subject, when, f"`{condition(rule)}`"


def pack_section(pack):
    parts = [f"## {pack.id}\n", f"{pack.title.en}. {pack.file.notice.en if pack.file.notice else ''}".strip() + "\n"]
    head = ("Rule", "Title", "Clause", "Source", "Subject", "When", "Holds if")
    parts.append(table(head, [rule_row(rule) for rule in pack.rules if not rule.entry.manual]))
    lets = pack.rules[0].definitions.lets
    if used := [name for name in lets if any(name in shared_names(rule) for rule in pack.rules)]:
        parts.append(table(("Name", "Stands for"), [(f"`{name}`", f"`{lets[name].source}`") for name in used]))
    if manual := [rule for rule in pack.rules if rule.entry.manual]:
        rows = [(f"`{rule.name}`", rule.entry.clause, rule.entry.source, rule.entry.remedy.en) for rule in manual]
        parts.append(table(("Manual item", "Clause", "Source", "What to check"), rows))
    return "\n".join(parts)


def rules_page(packs):
    introduction = (
        "Source says how well a provision is confirmed: `primary` was read in its own text, `secondary` in a work that "
        "quotes it, and `unconfirmed` in neither. The names are explained in [the facts](facts.md); the tables stand "
        "in the packs, which `ifc-checker rules export PACK` prints whole. The rules under `scope` run with every pack."
    )
    return page("Rule reference", introduction, map(pack_section, [*packs, scope_pack()]))


def facts_section(name, kind):
    inherited = f" It also has the facts of its [{kind.part_of.kind}](#{kind.part_of.kind})." if kind.part_of else ""
    rows = []
    for fact, term in kind.own_terms.items():
        values = f" ({', '.join(map(str, term.values))})" if term.values else ""
        rows.append((f"`{fact}`", term.unit or term.type, term.meaning + values))
    return f"## {name}\n\n{kind.__doc__}{inherited}\n\n{table(('Fact', 'Unit or type', 'Meaning'), rows)}"


def facts_page():
    introduction = "A rule names one subject, and may use its facts. [Writing rules](writing-rules.md) shows how."
    return page("Fact reference", introduction, [facts_section(name, kind) for name, kind in SUBJECTS.items()])


def clause_order(row):
    """A sort key that puts clause 5.10 after 5.9."""
    clause, *_ = row
    return [f"{int(part):04}" if part.isdigit() else part for part in re.split(r"(\d+)", clause)]


def coverage_section(pack):
    names = {}
    for rule in pack.rules:
        names.setdefault((rule.entry.clause, "manual" if rule.entry.manual else "rule"), []).append(f"`{rule.name}`")
    rows = [(*key, ", ".join(listed)) for key, listed in names.items()]
    rows += [(provision.clause, provision.status, provision.note) for provision in pack.file.provision]
    return f"## {pack.id}\n\n{table(('Clause', 'Covered as', 'By what, or why not'), sorted(rows, key=clause_order))}"


def coverage_page(packs):
    introduction = (
        "Each provision is a rule, a manual item, part of the stress calculation, a definition that rules rest on, or "
        "omitted for the reason given."
    )
    return page("Clause coverage", introduction, map(coverage_section, packs))


def pages():
    packs = load_packs(list(shipped_packs()))
    return {
        FOLDER / "rules.md": rules_page(packs),
        FOLDER / "facts.md": facts_page(),
        FOLDER / "coverage.md": coverage_page(packs),
        FOLDER / "schemas" / "project.schema.json": schema_text("project"),
        FOLDER / "schemas" / "pack.schema.json": schema_text("pack"),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_bytes(text.encode())
