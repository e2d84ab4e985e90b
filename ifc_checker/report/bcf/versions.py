"""Brings an archive that was read to the version that is written."""

import posixpath
import re

from ifc_checker.report.bcf.topics import Archive, Document, Topic, guid_of
from ifc_checker.report.bcf.viewpoint import Camera, converted

_VERSIONED_FILES = ("project.bcfp", "extensions.xml", "documents.xml")


def convert(archive: Archive, version: str, overview: Camera) -> None:
    if archive.version == version:
        return
    archive.version = version
    for name in _VERSIONED_FILES:
        archive.files.pop(name, None)
    for topic in archive.topics.values():
        topic.markup = None
        for viewpoint in topic.viewpoints:
            if data := topic.files.get(viewpoint.file):
                topic.files[viewpoint.file] = converted(data, viewpoint.guid.lower(), version, overview)
        if version == "2.1":
            _give_fixed_names(topic)
    new_paths = _store_by_guid(archive) if version == "3.0" else _store_by_name(archive)
    for topic in archive.topics.values():
        topic.attachments = [one._replace(path=new_paths.get(one.path, one.path)) for one in topic.attachments]


def _give_fixed_names(topic: Topic) -> None:
    """Readers of 2.1 look for these two names."""
    if not topic.viewpoints or {"viewpoint.bcfv", "snapshot.png"} & topic.files.keys():
        return
    first = topic.viewpoints[0]
    names = {first.file: "viewpoint.bcfv"} if first.file in topic.files else {}
    if first.snapshot in topic.files and first.snapshot.lower().endswith(".png"):
        names[first.snapshot] = "snapshot.png"
    topic.files = {names.get(name, name): data for name, data in topic.files.items()}
    topic.viewpoints = [
        one._replace(file=names.get(one.file, one.file), snapshot=names.get(one.snapshot, one.snapshot))
        for one in topic.viewpoints
    ]


def _store_by_guid(archive: Archive) -> dict[str, str]:
    new_paths: dict[str, str] = {}
    for attachment in (one for topic in archive.topics.values() for one in topic.attachments if one.path):
        folder, _, name = attachment.path.partition("/")
        owner = archive.topics.get(folder.lower())
        # A file in a topic's folder is copied, since a viewpoint may use it too.
        data = owner.files.get(name) if owner else archive.files.pop(attachment.path, None)
        if data is not None:
            guid = guid_of("document", attachment.path)
            new_paths[attachment.path] = path = f"documents/{guid}"
            archive.files[path] = data
            archive.documents[path] = Document(guid, posixpath.basename(attachment.path), attachment.description)
    return new_paths


def _store_by_name(archive: Archive) -> dict[str, str]:
    new_paths = {}
    for path, document in archive.documents.items():
        name = re.split(r"[/\\]", document.name)[-1].strip(". ") or "document"
        new_paths[path] = f"documents/{document.guid}/{name}"
        archive.files[new_paths[path]] = archive.files.pop(path)
    archive.documents = {}
    return new_paths
