"""Brings an archive that was read to the version that is written."""

import posixpath
import re

from ifc_checker.report.bcf.topics import SNAPSHOT_FILE, VIEWPOINT_FILE, Archive, Document, Topic, guid_of
from ifc_checker.report.bcf.viewpoint import Camera, converted

_VERSIONED_FILES = ("project.bcfp", "extensions.xml", "documents.xml")


def convert(archive: Archive, version: str, overview: Camera) -> None:
    """Converts an archive in place. `overview` is the camera for viewpoints that need one and have none."""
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
        topic.attachments = [
            attachment._replace(path=new_paths.get(attachment.path, attachment.path))
            for attachment in topic.attachments
        ]


def _give_fixed_names(topic: Topic) -> None:
    """Gives the files of a topic's first viewpoint the names that readers of 2.1 look for, unless these are taken."""
    if not topic.viewpoints or {VIEWPOINT_FILE, SNAPSHOT_FILE} & topic.files.keys():
        return
    first, *_ = topic.viewpoints
    names = {first.file: VIEWPOINT_FILE} if first.file in topic.files else {}
    if first.snapshot in topic.files and first.snapshot.lower().endswith(".png"):
        names[first.snapshot] = SNAPSHOT_FILE
    topic.files = {names.get(name, name): data for name, data in topic.files.items()}
    topic.viewpoints = [
        view._replace(file=names.get(view.file, view.file), snapshot=names.get(view.snapshot, view.snapshot))
        for view in topic.viewpoints
    ]


def _store_by_guid(archive: Archive) -> dict[str, str]:
    """Moves the attached files to where BCF 3.0 keeps them. Returns their new paths, by the old ones."""
    new_paths: dict[str, str] = {}
    stored = (attachment for topic in archive.topics.values() for attachment in topic.attachments if attachment.path)
    for attachment in stored:
        folder, _, name = attachment.path.partition("/")
        owner = archive.topics.get(folder.lower())
        # A file in a topic's folder is copied, since a viewpoint may use it too.
        data = owner.files.get(name) if owner else archive.files.pop(attachment.path, None)
        if data is not None:
            guid = guid_of("document", attachment.path)
            new_paths[attachment.path] = path = f"documents/{guid}"
            archive.files[path] = data
            file_name = posixpath.basename(attachment.path)
            archive.documents[path] = Document(guid=guid, name=file_name, description=attachment.description)
    return new_paths


def _store_by_name(archive: Archive) -> dict[str, str]:
    """Gives the documents of BCF 3.0 their own file names back. Returns their new paths, by the old ones."""
    new_paths = {}
    for path, document in archive.documents.items():
        *_, file_name = re.split(r"[/\\]", document.name)
        name = file_name.strip(". ") or "document"
        new_paths[path] = f"documents/{document.guid}/{name}"
        archive.files[new_paths[path]] = archive.files.pop(path)
    archive.documents = {}
    return new_paths
