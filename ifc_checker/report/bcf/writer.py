"""Writes an archive as BCF 2.1 or 3.0."""

import io
import posixpath
import stat
import time
import zipfile
from collections.abc import Iterable
from copy import deepcopy

from lxml import etree

from ifc_checker.report.bcf.topics import EXTENSIONS, TEXT_FIELDS, Archive, Attachment, Comment, Topic
from ifc_checker.report.bcf.xml_parts import IFC_GUID, Element, add, add_texts, serialised

_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_NO_DATE, _NO_NAME, _NO_TYPE, _NO_STATUS = "1970-01-01T00:00:00Z", "-", "Issue", "Open"
"""These stand in for what the schemas require and older files may lack."""
_FILE_ATTRIBUTES = (stat.S_IFREG | 0o644) << 16
_FOLDER_ATTRIBUTES = (stat.S_IFDIR | 0o755) << 16 | stat.FILE_ATTRIBUTE_DIRECTORY
"""A zip entry holds its Unix mode in the upper 16 bits of its attributes, and the flags of Windows in the lower."""


def write_archive(archive: Archive) -> bytes:
    entries = {**archive.files, **_project_files(archive)}
    for topic in archive.topics.values():
        markup = _Markup(topic, archive)
        folder = topic.guid if topic.markup else markup.guid
        entries[f"{folder}/"] = b""
        entries[f"{folder}/markup.bcf"] = topic.markup or markup.render()
        entries |= {f"{folder}/{name}": data for name, data in topic.files.items()}
    now = time.localtime()
    date_time = (now.tm_year, now.tm_mon, now.tm_mday, now.tm_hour, now.tm_min, now.tm_sec)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as zipped:
        for name, data in entries.items():
            entry = zipfile.ZipInfo(name, date_time)
            entry.external_attr = _FOLDER_ATTRIBUTES if entry.is_dir() else _FILE_ATTRIBUTES
            is_packed = entry.is_dir() or name.lower().endswith((".png", ".jpg"))
            zipped.writestr(entry, data, zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _project_files(archive: Archive) -> dict[str, bytes]:
    """The files at the archive's root that are written anew, by name."""
    is_3 = archive.version == "3.0"
    version = etree.Element("Version", VersionId=archive.version, nsmap={"xsi": _XSI})
    version.set(f"{{{_XSI}}}noNamespaceSchemaLocation", "version.xsd")
    add_texts(version, DetailedVersion="" if is_3 else archive.version)
    roots = {"bcf.version": version}
    if archive.project and "project.bcfp" not in archive.files:
        root = roots["project.bcfp"] = etree.Element("ProjectInfo" if is_3 else "ProjectExtension")
        add_texts(add(root, "Project", ProjectId=archive.project.id), Name=archive.project.name)
        if not is_3:
            add(root, "ExtensionSchema", "extensions.xsd" if "extensions.xsd" in archive.files else "")
    if is_3:
        roots["extensions.xml"] = _extensions(archive)
    if archive.documents and "documents.xml" not in archive.files:
        root = roots["documents.xml"] = etree.Element("DocumentInfo")
        listed = add(root, "Documents")
        for document in archive.documents.values():
            entry = add(listed, "Document", Guid=document.guid)
            add_texts(entry, Filename=document.name or document.guid, Description=document.description)
    return {name: serialised(root) for name, root in roots.items()}


def _extensions(archive: Archive) -> Element:
    """The lists of allowed values in BCF 3.0: those that the project offered, and all that the topics use."""
    topics = archive.topics.values()
    used: dict[str, Iterable[str]] = {
        "TopicType": (topic.type or _NO_TYPE for topic in topics),
        "TopicStatus": ("Open", "Closed", *(topic.status for topic in topics)),
        "Priority": (topic.texts.get("Priority", "") for topic in topics),
        "TopicLabel": (label for topic in topics for label in topic.labels),
        "User": (topic.texts.get("AssignedTo", "") for topic in topics),
        "SnippetType": (topic.snippet.type for topic in topics if topic.snippet),
        "Stage": (topic.texts.get("Stage", "") for topic in topics),
    }
    root = etree.Element("Extensions")
    for name, plural in EXTENSIONS.items():
        holder = add(root, plural)
        for value in dict.fromkeys([*archive.allowed.get(name, ()), *used[name]]):
            add_texts(holder, **{name: value})
    return root


class _Markup:
    """Writes the markup.bcf of one topic, in the archive's version."""

    def __init__(self, topic: Topic, archive: Archive) -> None:
        self.topic, self.archive, self.is_3 = topic, archive, archive.version == "3.0"
        self.guid = self.cased(topic.guid)

    def cased(self, guid: str) -> str:
        """A GUID as the version takes it: BCF 3.0 allows lower case only."""
        return guid.lower() if self.is_3 else guid

    def holder(self, parent: Element, name: str, is_needed: object) -> Element:
        """The element that takes a list's items. BCF 3.0 wraps a list in one of its own; in 2.1 it is the parent."""
        return add(parent, name) if self.is_3 and is_needed else parent

    def external(self, is_external: bool, default: bool) -> dict[str, str]:
        """The attribute that says whether a file is external, or none where the schema's default says so."""
        return {} if is_external == default else {"IsExternal" if self.is_3 else "isExternal": str(is_external).lower()}

    def render(self) -> bytes:
        topic, root = self.topic, etree.Element("Markup")
        self.header(root)
        element = self.body(root)
        comments = self.holder(element if self.is_3 else root, "Comments", topic.comments)
        for comment in topic.comments:
            self.comment(comments, comment)
        views = self.holder(element if self.is_3 else root, "Viewpoints", topic.viewpoints)
        for view in topic.viewpoints:
            entry = add(views, "ViewPoint" if self.is_3 else "Viewpoints", Guid=self.cased(view.guid))
            add_texts(entry, Viewpoint=view.file, Snapshot=view.snapshot, Index=view.order)
        element.extend([deepcopy(child) for child in topic.foreign])
        return serialised(root)

    def header(self, root: Element) -> None:
        if not self.topic.models:
            return
        files = self.holder(add(root, "Header"), "Files", is_needed=True)
        for model in self.topic.models:
            ids = {"IfcProject": model.project, "IfcSpatialStructureElement": model.structure_element}
            valid = {name: value for name, value in ids.items() if IFC_GUID.fullmatch(value)}
            file = add(files, "File", **valid, **self.external(model.is_external, default=True))
            add_texts(file, Filename=model.name, Date=model.date, Reference=model.reference)

    def body(self, root: Element) -> Element:
        topic = self.topic
        kind, status = topic.type or _NO_TYPE, topic.status or _NO_STATUS
        server_id = topic.server_id if self.is_3 else ""
        element = add(root, "Topic", Guid=self.guid, ServerAssignedId=server_id, TopicType=kind, TopicStatus=status)
        links = self.holder(element, "ReferenceLinks", topic.links)
        for link in topic.links:
            add(links, "ReferenceLink", link)
        first = min(topic.comments, key=lambda comment: comment.date, default=None)
        required = {
            "Title": _NO_NAME,
            "CreationDate": (first and first.date) or _NO_DATE,
            "CreationAuthor": (first and first.author) or _NO_NAME,
        }
        for name in TEXT_FIELDS:
            if name == "CreationDate":
                labels = self.holder(element, "Labels", topic.labels)
                for label in topic.labels:
                    add_texts(labels, **{"Label" if self.is_3 else "Labels": label})
            add_texts(element, **{name: topic.texts.get(name) or required.get(name, "")})
        if (snippet := topic.snippet) and snippet.reference:
            external = self.external(snippet.is_external, default=False)
            entry = add(element, "BimSnippet", SnippetType=snippet.type or _NO_NAME, **external)
            add_texts(entry, Reference=snippet.reference, ReferenceSchema=snippet.schema or _NO_NAME)
        attachments = self.holder(element, "DocumentReferences", topic.attachments)
        for attachment in topic.attachments:
            self.attachment(attachments, attachment)
        related = self.holder(element, "RelatedTopics", topic.related)
        for guid in topic.related:
            add(related, "RelatedTopic", Guid=self.cased(guid))
        return element

    def attachment(self, parent: Element, attachment: Attachment) -> None:
        element = add(parent, "DocumentReference", Guid=self.cased(attachment.guid))
        where = attachment.url or (attachment.path and posixpath.relpath(f"/{attachment.path}", f"/{self.topic.guid}"))
        if not self.is_3:
            element.set("isExternal", "true" if attachment.url else "false")
            add_texts(element, ReferencedDocument=where)
        elif document := self.archive.documents.get(attachment.path):
            add(element, "DocumentGuid", document.guid)
        else:
            add_texts(element, Url=where)
        add_texts(element, Description=attachment.description)

    def comment(self, parent: Element, comment: Comment) -> None:
        element = add(parent, "Comment", Guid=self.cased(comment.guid))
        add_texts(element, Date=comment.date or _NO_DATE, Author=comment.author or _NO_NAME)
        if comment.text.strip() or not self.is_3:
            add(element, "Comment", comment.text)
        if comment.viewpoint:
            add(element, "Viewpoint", Guid=self.cased(comment.viewpoint))
        add_texts(element, ModifiedDate=comment.modified_date, ModifiedAuthor=comment.modified_author)
