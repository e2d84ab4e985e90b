"""The last line of our topics' descriptions, from which a later run knows the topic and how it was left."""

import hashlib
import re
from typing import NamedTuple

from ifc_checker.base.units import Count
from ifc_checker.report.bcf.topics import TOOL, Topic
from ifc_checker.report.xml_text import xml_text

FORMAT = 1
_STAMP = re.compile(
    rf"\[{TOOL} {FORMAT};\s*(?P<state>\w+);\s*(?P<checksum>\w+);"
    r"\s*(?P<packs>[^;\s]*);\s*(?P<rule>[^;\s]*);\s*(?P<owner>\w+)\]"
)
_HEX_DIGITS: Count = 8
"""A stamp holds so many digits of the checksum and of its topic's GUID. Stored files rely on the number."""


class Stamp(NamedTuple):
    state: str
    """It is the issue's kind at first. Later it is "closed", or "unconfirmed" while its rule cannot be determined."""
    checksum: str
    """The checksum of the title and description as we wrote them, which tells whether someone has edited them."""
    packs: str
    """The ids of the packs that raised it, joined by commas."""
    rule: str
    """The id of its rule. It is empty for a topic that is not about a single result."""


def checksum(title: str, description: str) -> str:
    # Programs change white space and line ends as they save.
    return hashlib.sha256("".join(xml_text(title + description).split()).encode()).hexdigest()[:_HEX_DIGITS]


def body_of(topic: Topic) -> str:
    """A topic's description without the stamp."""
    return _STAMP.sub("", topic.texts.get("Description", "")).strip()


def read_stamp(topic: Topic) -> Stamp | None:
    """A topic's last stamp. It is None for a topic that is not ours, even if its text was copied from one that is."""
    for match in reversed(list(_STAMP.finditer(topic.texts.get("Description", "")))):
        if match["owner"] == _owner(topic):
            return Stamp(state=match["state"], checksum=match["checksum"], packs=match["packs"], rule=match["rule"])
    return None


def write_stamp(topic: Topic, body: str, stamp: Stamp) -> None:
    """Sets a topic's description to the body, with the stamp as its last line."""
    fields = (f"{TOOL} {FORMAT}", stamp.state, stamp.checksum, stamp.packs, stamp.rule, _owner(topic))
    topic.texts["Description"] = f"{body}\n\n[{'; '.join(fields)}]"


def _owner(topic: Topic) -> str:
    return topic.guid[:_HEX_DIGITS].lower()
