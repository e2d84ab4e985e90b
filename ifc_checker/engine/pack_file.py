"""The form of a rule pack's file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ifc_checker.base.text import Text
from ifc_checker.base.validation import Table

SourceStatus = Literal["primary", "secondary", "unconfirmed"]
Severity = Literal["error", "advice"]
Slug = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$", max_length=80)]
Formula = str | float | bool


class Wording(Table):
    """A text in English and Turkish. Where only one is given, it serves for both."""

    en: str = Field(pattern=r"\S")
    tr: str | None = None

    @property
    def text(self) -> Text:
        return Text(en=self.en, tr=self.tr or self.en)


def _with_english(value: Any) -> Any:
    """Let a plain string, or a Turkish text given alone, stand for the English one."""
    if isinstance(value, dict) and "tr" in value:
        return {"en": value["tr"], **value}
    return {"en": value} if isinstance(value, str) else value


Words = Annotated[Wording, BeforeValidator(_with_english, json_schema_input_type=Wording | str)]


class Label(Wording):
    """Words that are added to a result's message where `when` holds."""

    when: Formula = True


class RuleEntry(Table):
    """A rule as it is written. One taken from an extended pack or a shared file needs only the keys that differ."""

    id: Slug
    part: Slug | None = Field(None, description="Tells apart entries that are reported under one id.")
    clause: str = ""
    source: SourceStatus = Field("unconfirmed", description="How well the provision's text is confirmed.")
    severity: Severity = Field("error", description="Advice leaves the verdict and the exit code alone.")
    advice_when: Formula | None = Field(None, description="Where this is known to be true, the result is advice.")
    subject: str = Field("building", description="What the rule is applied to, one at a time.")
    title: Words | None = None
    remedy: Words | None = Field(None, description="May hold {measured}, {limit} and {difference}.")
    alternative: Words | None = Field(None, description="Another way out that the code offers. It ends each remedy.")
    assumes: Words | None = Field(None, description="Listed among the assumptions wherever the rule applies.")
    when: Formula = Field(True, description="The rule applies where this is true.")
    measure: str | None = None
    unit: str | None = Field(None, description="Needed only where `measure` is no plain fact.")
    min: Formula | None = None
    max: Formula | None = None
    below: Formula | None = Field(None, description="A maximum that the limit itself does not meet.")
    require: Formula | None = Field(None, description="A condition that must be true.")
    manual: bool = Field(False, description="A checklist item: no model can show it.")
    on_miss: Literal["fail", "undetermined"] = "fail"
    disqualifies: bool = Field(
        False, description="A wall or pier that fails is left out of the resistance; a building, out of the check."
    )
    list_passes: bool = True
    enabled: bool = True
    labels: list[Label] = Field([], description="The first whose `when` holds is added to the message.")
    cases: list[dict[str, str | float | bool]] = Field(
        [], description="Facts, the verdict to `expect`, and optionally `expect_measured`."
    )


class Provision(Table):
    """A provision of the code that is no rule of its own, with how the pack covers it or why it does not."""

    clause: str
    status: Literal["calculation", "definition", "omitted"]
    note: str


class PackFile(Table):
    """A rule pack as it is written in TOML."""

    format: Literal[1] = 1
    id: Slug | None = Field(None, description="Defaults to the file's name.")
    version: str = "1"
    title: Words | None = None
    notice: Words | None = Field(None, description="Shown in every report that uses the pack.")
    extends: str | None = Field(None, description="A shipped id or a path. Its rules and tables are taken over.")
    borrows: str | None = Field(None, description="A shipped id or a path. Only its analysis table is taken over.")
    draws_on: str | None = Field(
        None, description="A shipped name or a path. That file completes the rules that this pack lists."
    )
    analysis: dict[str, Any] = Field({}, description="The code's figures for the stress check.")
    tables: dict[str, Any] = {}
    let: dict[str, Formula] = Field({}, description="Named expressions that rules can use like facts.")
    case_defaults: dict[str, str | float | bool] = Field({}, description="Facts that cases need not repeat.")
    rule: list[RuleEntry] = []
    provision: list[Provision] = []
