"""The last line of our topics' descriptions, from which a later run knows the topic and how it was left."""

import hashlib
import re
from typing import NamedTuple

from ifc_checker.report.bcf.topics import TOOL, Topic
from ifc_checker.report.xml_text import xml_text

FORMAT = 1
_STAMP = re.compile(rf"\[{TOOL} {FORMAT};\s*(\w+);\s*(\w+);\s*([^;\s]*);\s*([^;\s]*);\s*(\w+)\]")


class Stamp(NamedTuple):
    state: str
    """The issue's kind; later "closed", or "unconfirmed" while its rule cannot be determined."""
    checksum: str
    """Of the title and description as written, to tell whether someone has edited them."""
    packs: str
    """Joined by commas."""
    rule: str


def checksum(title: str, description: str) -> str:
    # Programs change white space and line ends as they save.
    return hashlib.sha256("".join(xml_text(title + description).split()).encode()).hexdigest()[:8]


def body_of(topic: Topic) -> str:
    return _STAMP.sub("", topic.texts.get("Description", "")).strip()


def read_stamp(topic: Topic) -> Stamp | None:
    """None for a topic that is not ours, even if its text was copied from one that is."""
    found = _STAMP.findall(topic.texts.get("Description", ""))
    return next((Stamp(*fields) for *fields, owner in reversed(found) if owner == _owner(topic)), None)


def write_stamp(topic: Topic, body: str, stamp: Stamp) -> None:
    topic.texts["Description"] = f"{body}\n\n[{TOOL} {FORMAT}; {'; '.join(stamp)}; {_owner(topic)}]"


def _owner(topic: Topic) -> str:
    return topic.guid[:8].lower()
