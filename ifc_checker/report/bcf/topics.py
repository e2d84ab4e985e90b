"""What a BCF file holds, whatever its version."""

import uuid
from dataclasses import dataclass, field
from typing import NamedTuple

from lxml import etree

from ifc_checker.base.text import printable

TOOL = "ifc-checker"
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, TOOL)

VIEWPOINT_FILE, SNAPSHOT_FILE = "viewpoint.bcfv", "snapshot.png"
"""BCF 1.0 knows a topic's viewpoint and picture by these names, and readers of 2.1 still look for them."""

TEXT_FIELDS = (
    "Title", "Priority", "Index", "CreationDate", "CreationAuthor", "ModifiedDate", "ModifiedAuthor",
    "DueDate", "AssignedTo", "Stage", "Description",
)  # fmt: skip
"""The topic's elements that hold one text, in the schemas' order."""


def guid_of(*keys: str) -> str:
    """A GUID that depends on the keys alone, so that every run gives the same thing the same GUID."""
    return str(uuid.uuid5(_NAMESPACE, "/".join(map(printable, keys))))


class BcfProject(NamedTuple):
    id: str
    name: str


class ModelFile(NamedTuple):
    """A model that a topic's header names."""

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
    """The path from the archive's root, if the file is in the archive."""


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
    """Its title, description and other texts, by the names in TEXT_FIELDS."""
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
    """The child elements that no schema knows. They are written back unchanged."""
    files: dict[str, bytes] = field(default_factory=dict)
    """Every file in its folder but the markup, by name."""
    markup: bytes | None = None
    """The markup file as it was read, to be copied byte for byte. It is None once the topic has changed."""


@dataclass
class Archive:
    version: str
    topics: dict[str, Topic] = field(default_factory=dict)
    """The topics by their GUIDs, in lower case."""
    project: BcfProject | None = None
    allowed: dict[str, list[str]] = field(default_factory=dict)
    """The values that the project offers, by the names in EXTENSIONS."""
    documents: dict[str, Document] = field(default_factory=dict)
    """The stored documents, by their paths in `files`."""
    files: dict[str, bytes] = field(default_factory=dict)
    """The files that belong to no topic, by their paths."""


EXTENSIONS = {
    "TopicType": "TopicTypes",
    "TopicStatus": "TopicStatuses",
    "Priority": "Priorities",
    "TopicLabel": "TopicLabels",
    "User": "Users",
    "SnippetType": "SnippetTypes",
    "Stage": "Stages",
}
"""The fields whose values a project lists, each with the name of its list in BCF 3.0."""
