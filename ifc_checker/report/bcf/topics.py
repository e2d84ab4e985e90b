"""What a BCF file holds, whatever its version."""

import uuid
from dataclasses import dataclass, field
from typing import NamedTuple

from lxml import etree

from ifc_checker.base.text import printable

TOOL = "ifc-checker"
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, TOOL)

TEXT_FIELDS = (
    "Title", "Priority", "Index", "CreationDate", "CreationAuthor", "ModifiedDate", "ModifiedAuthor",
    "DueDate", "AssignedTo", "Stage", "Description",
)  # fmt: skip
"""The topic's elements that hold one text, in the schemas' order."""


def guid_of(*keys: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, "/".join(map(printable, keys))))


class ModelFile(NamedTuple):
    project: str = ""
    name: str = ""
    date: str = ""
    reference: str = ""
    structure_element: str = ""
    is_external: bool = True


class Comment(NamedTuple):
    guid: str
    date: str
    author: str
    text: str
    viewpoint: str = ""
    modified_date: str = ""
    modified_author: str = ""


class Viewpoint(NamedTuple):
    guid: str
    file: str
    snapshot: str
    order: str = ""


class Snippet(NamedTuple):
    type: str
    reference: str
    schema: str
    is_external: bool


class Attachment(NamedTuple):
    guid: str
    description: str
    url: str = ""
    path: str = ""
    """Of a file in the archive, from the archive's root."""


class Document(NamedTuple):
    """A file that BCF 3.0 stores under its GUID."""

    guid: str
    name: str
    description: str


@dataclass
class Topic:
    guid: str
    type: str
    status: str
    texts: dict[str, str]
    """By the names in TEXT_FIELDS."""
    server_id: str = ""
    models: list[ModelFile] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    snippet: Snippet | None = None
    attachments: list[Attachment] = field(default_factory=list)
    related: list[str] = field(default_factory=list)
    comments: list[Comment] = field(default_factory=list)
    viewpoints: list[Viewpoint] = field(default_factory=list)
    foreign: list[etree._Element] = field(default_factory=list)
    """Children that no schema knows."""
    files: dict[str, bytes] = field(default_factory=dict)
    """All else in its folder."""
    markup: bytes | None = None
    """As it was read; None once the topic has changed."""


@dataclass
class Archive:
    version: str
    topics: dict[str, Topic] = field(default_factory=dict)
    """By GUID, in lower case."""
    project: tuple[str, str] | None = None
    """Its id and name."""
    allowed: dict[str, list[str]] = field(default_factory=dict)
    """The values that the project offers, by the names in EXTENSIONS."""
    documents: dict[str, Document] = field(default_factory=dict)
    """By their paths in `files`."""
    files: dict[str, bytes] = field(default_factory=dict)
    """Whatever belongs to no topic."""


EXTENSIONS = {
    "TopicType": "TopicTypes",
    "TopicStatus": "TopicStatuses",
    "Priority": "Priorities",
    "TopicLabel": "TopicLabels",
    "User": "Users",
    "SnippetType": "SnippetTypes",
    "Stage": "Stages",
}
