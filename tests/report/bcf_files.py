"""Looks into BCF files, and changes them as another program would, without the project's own reader."""

import io
import zipfile
from functools import cache

from lxml import etree
from PIL import Image

_SCHEMAS = {
    "markup.bcf": "markup", ".bcfv": "visinfo", "bcf.version": "version", "project.bcfp": "project",
    "extensions.xml": "extensions", "documents.xml": "documents",
}  # fmt: skip


def entries(path):
    with zipfile.ZipFile(path) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def save(path, files):
    with zipfile.ZipFile(path, "w") as zipped:
        for name, data in files.items():
            zipped.writestr(name, data)
    return path


@cache
def _schema(path):
    return etree.XMLSchema(etree.parse(path))


def schema_errors(path, reference, version):
    errors = []
    for name, data in entries(path).items():
        if kind := next((kind for ending, kind in _SCHEMAS.items() if name.endswith(ending)), None):
            schema = _schema(reference / "bcf-schemas" / version / f"{kind}.xsd")
            if not schema.validate(etree.fromstring(data)):
                errors += [f"{name}: {error.message}" for error in schema.error_log]
    return errors


class Seen:
    """One topic."""

    def __init__(self, folder, files):
        self.folder, self.files = folder, files
        self.root = etree.fromstring(files[f"{folder}/markup.bcf"])
        self.topic = self.root.find("Topic")
        self.guid, self.status = self.topic.get("Guid"), self.topic.get("TopicStatus")
        self.title, self.description = self.topic.findtext("Title"), self.topic.findtext("Description") or ""
        self.comments = [comment.findtext("Comment") or "" for comment in self.root.xpath("//Comment[@Guid]")]

    @property
    def view(self):
        return etree.fromstring(self.files[f"{self.folder}/{self.root.xpath('//Viewpoint/text()')[0]}"])

    @property
    def selection(self):
        return self.view.xpath("Components/Selection/Component/@IfcGuid")

    @property
    def picture(self):
        return Image.open(io.BytesIO(self.files[f"{self.folder}/{self.root.findtext('.//Snapshot')}"])).convert("RGB")

    def vector(self, path):
        return tuple(float(part.text) for part in self.view.find(f".//{path}"))


def topics(path):
    files = entries(path)
    return [Seen(name.rpartition("/")[0], files) for name in files if name.endswith("/markup.bcf")]


def topic_of(path, result_id):
    (matching,) = [topic for topic in topics(path) if f": {result_id}\n" in topic.description]
    return matching


def edit(path, topic, change, **added):
    """`change` alters the topic's markup; `added` files go in its folder."""
    files = entries(path)
    change(topic.root)
    files[f"{topic.folder}/markup.bcf"] = etree.tostring(topic.root)
    return save(path, files | {f"{topic.folder}/{name}": data for name, data in added.items()})


def set_status(path, topic, status):
    return edit(path, topic, lambda root: root.find("Topic").set("TopicStatus", status))
