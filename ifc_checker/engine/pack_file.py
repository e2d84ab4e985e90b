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
    en: str = Field(pattern=r"\S")
    tr: str | None = None

    @property
    def text(self) -> Text:
        return Text(self.en, self.tr or self.en)


def _in_one_language(value: Any) -> Any:
    if isinstance(value, dict) and "tr" in value:
        return {"en": value["tr"], **value}
    return {"en": value} if isinstance(value, str) else value


Words = Annotated[Wording, BeforeValidator(_in_one_language, json_schema_input_type=Wording | str)]


class Label(Wording):
    when: Formula = True


class RuleEntry(Table):
    """In a pack that extends another, an entry with a known id holds only the keys that change."""

    id: Slug
    part: Slug | None = Field(None, description="Tells apart entries that are reported under one id.")
    clause: str = ""
    source: SourceStatus = Field("unconfirmed", description="How well the provision's text is confirmed.")
    severity: Severity = Field("error", description="Advice leaves the verdict and the exit code alone.")
    subject: str = Field("building", description="What the rule is applied to, one at a time.")
    title: Words | None = None
    remedy: Words | None = Field(None, description="May hold {measured}, {limit} and {difference}.")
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
    """A provision that is no rule of its own."""

    clause: str
    status: Literal["calculation", "definition", "omitted"]
    note: str


class PackFile(Table):
    format: Literal[1] = 1
    id: Slug | None = Field(None, description="Defaults to the file's name.")
    version: str = "1"
    title: Words | None = None
    notice: Words | None = Field(None, description="Shown in every report that uses the pack.")
    extends: str | None = Field(None, description="A shipped id or a path. Its rules and tables are taken over.")
    borrows: str | None = Field(None, description="A shipped id or a path. Only its analysis table is taken over.")
    analysis: dict[str, Any] = Field({}, description="The code's figures for the stress check.")
    tables: dict[str, Any] = {}
    let: dict[str, Formula] = Field({}, description="Named expressions that rules can use like facts.")
    case_defaults: dict[str, str | float | bool] = Field({}, description="Facts that cases need not repeat.")
    rule: list[RuleEntry] = []
    provision: list[Provision] = []
