"""Reads a BCF file of any version, and keeps all that is in it."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import read_bytes
from ifc_checker.report.bcf.topics import (
    EXTENSIONS,
    SNAPSHOT_FILE,
    TEXT_FIELDS,
    VIEWPOINT_FILE,
    Archive,
    Attachment,
    BcfProject,
    Comment,
    Document,
    ModelFile,
    Snippet,
    Topic,
    Viewpoint,
    guid_of,
)
from ifc_checker.report.bcf.xml_parts import Element, is_true, parse, text_of

MAX_BYTES = 1_000_000_000
"""Neither the file nor its unzipped content may be larger, since both are held in memory."""
_MARKUP = "markup.bcf"
_GUID = re.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_KNOWN_CHILDREN = {
    *TEXT_FIELDS, "Labels", "ReferenceLink", "ReferenceLinks", "BimSnippet", "DocumentReference", "DocumentReferences",
    "RelatedTopic", "RelatedTopics", "Comments", "Viewpoints",
}  # fmt: skip


def read_archive(path: Path) -> Archive:
    """All that a BCF file holds. A file with any part that cannot be read raises an InputError that names the part."""
    files = _unzipped(path)
    folders = [posixpath.dirname(name) for name in files if posixpath.basename(name).lower() == _MARKUP]
    if not folders and "bcf.version" not in files:
        raise InputError(f"{path}: not a BCF file: it holds no bcf.version and no topic.")
    archive = Archive(version="1.0")
    by_folder: dict[str, dict[str, bytes]] = {folder: {} for folder in folders}
    for name, data in files.items():
        folder, _, rest = name.partition("/")
        if rest and folder in by_folder:
            by_folder[folder][_MARKUP if rest.lower() == _MARKUP else rest] = data
        else:
            archive.files[name] = data
    for name, read in _PROJECT_FILES.items():
        if name in archive.files:
            with _reading(path, name):
                read(parse(archive.files[name]), archive)
    for folder, topic_files in by_folder.items():
        with _reading(path, posixpath.join(folder, _MARKUP)):
            topic = _topic(folder, topic_files, archive)
            if archive.topics.setdefault(topic.guid.lower(), topic) is not topic:
                raise ValueError(f"another topic has the same GUID, {topic.guid}")
        for name in (viewpoint.file for viewpoint in topic.viewpoints if viewpoint.file in topic_files):
            with _reading(path, f"{folder}/{name}"):
                parse(topic_files[name])
    return archive


@contextmanager
def _reading(path: Path, name: str) -> Iterator[None]:
    try:
        yield
    except (etree.XMLSyntaxError, ValueError) as error:
        raise InputError(f"{path}: {name} cannot be read: {error}.") from None


def _unzipped(path: Path) -> dict[str, bytes]:
    """The files of a zip archive, by their paths from the folder that holds the topics' folders."""
    data = read_bytes(path, MAX_BYTES)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            if (size := sum(entry.file_size for entry in zipped.infolist())) > MAX_BYTES:
                raise InputError(f"{path}: unzipped it has {size / 1e6:.0f} MB; the limit is {MAX_BYTES / 1e6:.0f} MB.")
            named = {entry.filename.replace("\\", "/"): entry for entry in zipped.infolist()}
            files = {
                posixpath.normpath(name): zipped.read(entry) for name, entry in named.items() if not name.endswith("/")
            }
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{path}: not a BCF file, or a damaged one: {error}.") from None
    if outside := next((name for name in files if name.startswith(("/", "../"))), None):
        raise InputError(f"{path}: the entry {outside} points outside the archive.")
    # People unzip a file to look at it, and zip the folder again.
    roots = {"/".join(name.split("/")[:-2]) for name in files if name.lower().endswith("/" + _MARKUP)}
    roots = roots or {posixpath.dirname(name) for name in files if name.endswith("/bcf.version")}
    if len(roots) > 1:
        raise InputError(f"{path}: it holds topics in several places; give one BCF file.")
    prefix = f"{root}/" if (root := next(iter(roots), "")) else ""
    return {name.removeprefix(prefix): content for name, content in files.items()}


def _read_version(root: Element, archive: Archive) -> None:
    given = root.get("VersionId", "").strip()
    archive.version = given if "." in given else f"{given or 2}.0"
    if not archive.version.startswith(("1.", "2.", "3.")):
        raise ValueError(f"BCF {given} is not known; versions 1.0 to 3.0 are")


def _read_project(root: Element, archive: Archive) -> None:
    if (project := root.find("Project")) is not None and project.get("ProjectId", "").strip():
        archive.project = BcfProject(id=project.get("ProjectId", ""), name=text_of(project, "Name"))


def _read_extensions(root: Element, archive: Archive) -> None:
    for name in EXTENSIONS:
        archive.allowed.setdefault(name, []).extend(value.text for value in root.iter(name) if value.text)


def _read_extension_schema(root: Element, archive: Archive) -> None:
    for kind in root.iter("simpleType"):
        name = kind.get("name", "").replace("UserIdType", "User")
        archive.allowed.setdefault(name, []).extend(value.get("value", "") for value in kind.iter("enumeration"))


def _read_documents(root: Element, archive: Archive) -> None:
    paths = {name.lower(): name for name in archive.files}
    for entry in root.iter("Document"):
        guid = entry.get("Guid", "").lower()
        if path := paths.get(f"documents/{guid}"):
            name, description = text_of(entry, "Filename"), text_of(entry, "Description")
            archive.documents[path] = Document(guid=guid, name=name, description=description)


_PROJECT_FILES = {
    "bcf.version": _read_version,
    "project.bcfp": _read_project,
    "extensions.xml": _read_extensions,
    "extensions.xsd": _read_extension_schema,
    "documents.xml": _read_documents,
}


def _guid(element: Element | None, *fallback: str) -> str:
    """An element's GUID. Some programs write it in braces, write something else in its place, or write none.

    A GUID is then derived from what was written, or else from the fallback keys. Without either it is empty.
    """
    given = "" if element is None else element.get("Guid", "").strip("{} ")
    if _GUID.fullmatch(given.lower()):
        return given
    keys = (given,) if given else fallback
    return guid_of(*keys) if keys else ""


def _topic(folder: str, files: dict[str, bytes], archive: Archive) -> Topic:
    if _MARKUP not in files:
        raise ValueError("it lies in no topic's folder")
    markup = files.pop(_MARKUP)
    root = parse(markup)
    if (element := root.find("Topic")) is None:
        raise ValueError("it holds no Topic")
    guid = _guid(element) or (folder if _GUID.fullmatch(folder.lower()) else guid_of(folder))
    comments = [*root.iterfind("Comment"), *element.iterfind("Comments/Comment")]
    # Before 2.0 a topic's type and status were those of its latest comment.
    latest = max(comments, key=lambda comment: text_of(comment, "Date"), default=element)
    return Topic(
        guid=guid,
        type=element.get("TopicType", "").strip() or text_of(latest, "Status"),
        status=element.get("TopicStatus", "").strip() or text_of(latest, "VerbalStatus"),
        texts={name: text_of(element, name) for name in TEXT_FIELDS},
        server_id=element.get("ServerAssignedId", "").strip(),
        models=[_model(file) for file in root.iterfind("Header//File")],
        links=[text for link in element.iter("ReferenceLink") if (text := (link.text or "").strip())],
        labels=[text for label in element.iter("Labels", "Label") if (text := (label.text or "").strip())],
        snippet=next(map(_snippet, element.iter("BimSnippet")), None),
        attachments=list(_attachments(element, folder, guid, archive)),
        related=list(filter(None, map(_guid, element.iter("RelatedTopic", "RelatedTopics")))),
        comments=[_comment(comment, _guid(comment, guid, str(number))) for number, comment in enumerate(comments)],
        viewpoints=_viewpoints(root, guid, files),
        foreign=[child for child in element if child.tag not in _KNOWN_CHILDREN],
        files=files,
        markup=markup if folder == guid else None,
    )


def _is_external(element: Element, default: bool) -> bool:
    return is_true(element.get("isExternal", element.get("IsExternal")), default)


def _model(file: Element) -> ModelFile:
    return ModelFile(
        project=file.get("IfcProject", ""),
        name=text_of(file, "Filename"),
        date=text_of(file, "Date"),
        reference=text_of(file, "Reference"),
        structure_element=file.get("IfcSpatialStructureElement", ""),
        is_external=_is_external(file, default=True),
    )


def _snippet(element: Element) -> Snippet:
    return Snippet(
        type=element.get("SnippetType", ""),
        reference=text_of(element, "Reference"),
        schema=text_of(element, "ReferenceSchema"),
        is_external=_is_external(element, default=False),
    )


def _attachments(topic: Element, folder: str, topic_guid: str, archive: Archive) -> Iterator[Attachment]:
    stored = {document.guid: path for path, document in archive.documents.items()}
    for number, entry in enumerate(topic.iter("DocumentReference", "DocumentReferences")):
        if entry.tag == "DocumentReferences" and entry.find("ReferencedDocument") is None:
            continue
        guid, description = _guid(entry, topic_guid, "document", str(number)), text_of(entry, "Description")
        named, document = text_of(entry, "ReferencedDocument"), text_of(entry, "DocumentGuid").lower()
        if document:
            yield Attachment(guid=guid, description=description, path=stored.get(document, f"documents/{document}"))
        elif not named or _is_external(entry, "://" in named):
            yield Attachment(guid=guid, description=description, url=named or text_of(entry, "Url"))
        else:
            path = posixpath.normpath(posixpath.join(topic_guid, named.replace("\\", "/"))).lstrip("/")
            yield Attachment(guid=guid, description=description, path=path.replace(f"{folder}/", f"{topic_guid}/", 1))


def _comment(element: Element, guid: str) -> Comment:
    return Comment(
        guid=guid,
        date=text_of(element, "Date"),
        author=text_of(element, "Author"),
        text=element.findtext("Comment") or "",
        viewpoint=_guid(element.find("Viewpoint")),
        modified_date=text_of(element, "ModifiedDate"),
        modified_author=text_of(element, "ModifiedAuthor"),
    )


def _viewpoints(root: Element, topic_guid: str, files: dict[str, bytes]) -> list[Viewpoint]:
    listed = [
        Viewpoint(
            guid=_guid(entry, topic_guid, "view", str(number)),
            file=text_of(entry, "Viewpoint"),
            snapshot=text_of(entry, "Snapshot"),
            order=text_of(entry, "Index"),
        )
        for number, entry in enumerate([*root.iterfind("Viewpoints"), *root.iterfind("Topic/Viewpoints/ViewPoint")])
    ]
    # BCF 1.0 lists none, and has these two files.
    file, snapshot = (name if name in files else "" for name in (VIEWPOINT_FILE, SNAPSHOT_FILE))
    if listed or not (file or snapshot):
        return listed
    return [Viewpoint(guid=guid_of(topic_guid, "view"), file=file, snapshot=snapshot)]
