"""JSON Schemas of the files that users write."""

import json

from ifc_checker.engine.pack_file import PackFile
from ifc_checker.facts.vocabulary import SUBJECTS
from ifc_checker.model.project import Project


def schema_text(kind: str) -> str:
    schema = (Project if kind == "project" else PackFile).model_json_schema()
    if kind == "pack":
        schema["$defs"]["RuleEntry"]["properties"]["subject"]["enum"] = list(SUBJECTS)
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | schema, ensure_ascii=False, indent=1) + "\n"
