"""Brings an archive's topics up to date with a report. What people added to them stays."""

from datetime import UTC, datetime

from ifc_checker.base.text import fold, printable
from ifc_checker.model.names import plain_id
from ifc_checker.report import digest
from ifc_checker.report.bcf.issues import Issue
from ifc_checker.report.bcf.scenes import Scene
from ifc_checker.report.bcf.stamp import Stamp, body_of, checksum, read_stamp, write_stamp
from ifc_checker.report.bcf.topics import (
    SNAPSHOT_FILE,
    TOOL,
    VIEWPOINT_FILE,
    Archive,
    Comment,
    ModelFile,
    Topic,
    Viewpoint,
    guid_of,
)
from ifc_checker.report.bcf.viewpoint import own_viewpoint, selected
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Result
from ifc_checker.report.wording import Phrases

_TYPES = {"fail": "Error", "waived": "Error", "advice": "Warning", "undetermined": "Request", "manual": "Request"}
_PRIORITIES = {"fail": "High", "waived": "High", "undetermined": "Normal", "manual": "Normal"}
_DONE = {
    "closed", "resolved", "done", "fixed", "solved", "completed", "approved", "accepted", "rejected", "ignored",
    "kapali", "kapandi", "kapatildi", "cozuldu", "tamamlandi", "onaylandi", "reddedildi",
    "geschlossen", "gelost", "erledigt", "behoben", "gesloten", "opgelost", "ferme", "resolu", "cerrado", "resuelto",
}  # fmt: skip
"""Statuses by which programs and people say that nothing is left to do."""


def _stamp_word(name: str) -> str:
    """The id of a pack or rule as a stamp holds it, without the signs that separate the stamp's fields."""
    return "_".join(name.replace(";", " ").replace(",", " ").split())


_ABOUT_THE_READING = ("ledger", "cross-check")
"""These rules say that an element was not read as it is drawn, so no failure in it is known to be gone."""


class FollowUp:
    def __init__(self, archive: Archive, report: ReportContent) -> None:
        self.archive, self.report, self.words = archive, report, Phrases(report)
        self.now = datetime.now(UTC).isoformat(timespec="seconds")
        self.models = {
            source: ModelFile(project=source.project_id, name=printable(source.file), date=_date(source.header_date))
            for source in report.sources
        }
        self._raised: set[str] = set()

    def raise_issue(self, issue: Issue, number: int, scene: Scene) -> None:
        """Adds a topic for an issue, or updates the topic that an earlier run made for it."""
        guid = guid_of(issue.key)
        self._raised.add(guid)
        if is_new := guid not in self.archive.topics:
            texts = {"Priority": _PRIORITIES.get(issue.kind, "Low"), "CreationDate": self.now, "CreationAuthor": TOOL}
            status = "Closed" if issue.is_closed else "Open"
            self.archive.topics[guid] = Topic(
                guid=guid, type=_TYPES.get(issue.kind, "Remark"), status=status, texts=texts
            )
        topic = self.archive.topics[guid]
        view = self._show(topic, scene)
        new_checksum = checksum(issue.title, issue.description)
        if is_new:
            self._comment(topic, issue.comment, view, is_change=False)
        else:
            self._continue(topic, issue, new_checksum, view)
        topic.markup = None
        topic.texts |= {"Title": issue.title, "Index": str(number)}
        topic.labels = list(dict.fromkeys([*topic.labels, *issue.labels]))
        topic.models = [*self._models_of(issue), *(model for model in topic.models if not self._is_this_model(model))]
        packs, rule = ",".join(map(_stamp_word, issue.packs)), _stamp_word(issue.finding.rule) if issue.finding else ""
        stamp = Stamp(state=issue.kind, checksum=new_checksum, packs=packs, rule=rule)
        write_stamp(topic, issue.description, stamp)

    def _models_of(self, issue: Issue) -> list[ModelFile]:
        """The files that hold an issue's elements. The summary, and an issue without elements, are about them all."""
        holders = {self.report.source_of(element) for element in self.report.elements_of(issue.results)}
        is_about_all = not holders or issue.kind == "summary"
        return [model for source, model in self.models.items() if is_about_all or source in holders]

    def _continue(self, topic: Topic, issue: Issue, new_checksum: str, view: str) -> None:
        """Sets an earlier topic's status, and comments on what has changed. Text that someone edited is kept."""
        words, old = self.words, read_stamp(topic)
        title, body = topic.texts.get("Title", ""), body_of(topic)
        if checksum(title, body) not in (new_checksum, old and old.checksum):
            self._comment(topic, f"{words('The text as it was edited', 'Metnin düzenlenmiş hâli')}:\n{title}\n{body}")
        is_news = old is None or (old.state, old.checksum) != (issue.kind, new_checksum)
        is_done = _is_done(topic)
        if issue.is_closed:
            if is_news:
                topic.status = "Closed"
                self._comment(topic, issue.comment, view)
        # Whoever has gone through a checklist or weighed advice may close it; a failure closes only by passing.
        elif is_done and (is_news or issue.kind not in ("manual", "advice")):
            topic.status = "Open"
            self._comment(topic, f"{words('Reopened.', 'Yeniden açıldı.')} {issue.comment}", view)
        elif is_news and not any(comment.text == issue.comment for comment in topic.comments[-1:]):
            self._comment(topic, issue.comment, view)

    def review_earlier_topics(self) -> None:
        """Closes our topics that were not raised again, unless this check cannot show that they are over."""
        report = self.report
        if self._raised == self.archive.topics.keys():
            return
        packs = {_stamp_word(pack.id) for pack in report.packs}
        results = {guid_of(result.id): result for result in report.results}
        by_pack = digest.grouped(report.results, lambda result: _stamp_word(result.pack))
        roles = {
            plain_id(wall.global_id): wall.role
            for wall in sorted(report.walls, key=lambda one: one.role == "unreadable")
        }
        for guid, topic in self.archive.topics.items():
            if guid in self._raised:
                continue
            result, stamp = results.get(guid), read_stamp(topic)
            if result and not stamp:
                # Someone has rewritten the description, but the GUID is ours.
                stamp = Stamp(
                    state="fail", checksum="edited", packs=_stamp_word(result.pack), rule=_stamp_word(result.rule)
                )
            if stamp is None or stamp.state == "closed" or not packs.issuperset(stamp.packs.split(",")):
                continue
            files = [topic.files[view.file] for view in topic.viewpoints if view.file in topic.files]
            walls = {wall for data in files for wall in selected(data)}
            # A topic that names only other models, and selects no wall of this one, is not ours to close.
            if topic.models and not any(map(self._is_this_model, topic.models)) and not walls & roles.keys():
                continue
            of_pack = by_pack.get(stamp.packs, [])
            reason = self._why_unconfirmed(stamp, result, of_pack, walls, roles) if stamp.rule else None
            if reason is None:
                self._restate(topic, stamp, "closed", self._closing_comment(result))
                topic.status = "Closed"
            elif stamp.state != "unconfirmed" or _is_done(topic):
                lead = self.words("It cannot be confirmed that this is fixed.", "Giderildiği doğrulanamıyor.")
                self._restate(topic, stamp, "unconfirmed", f"{lead} {reason}")
                topic.status = "Open" if _is_done(topic) else topic.status

    def _why_unconfirmed(
        self, stamp: Stamp, result: Result | None, of_pack: list[Result], walls: set[str], roles: dict[str, str]
    ) -> str | None:
        """Why a failure that is no longer reported may still be there, or None if it is gone.

        `result` is the result that has the topic's id in this run, if any has. `walls` are those that it selects.
        """
        if result is not None:
            return result.cause or result.message if result.verdict in ("undetermined", "manual") else None
        if any(roles.get(wall) == "unreadable" for wall in walls):
            return self.words("Its wall cannot be read.", "Duvarı okunamıyor.")
        of_rule = [other for other in of_pack if _stamp_word(other.rule) == stamp.rule]
        suspects = [other for other in of_rule if not other.subject or walls & set(other.elements)]
        if all(other.verdict == "undetermined" for other in of_rule):
            # Where the rule decided nothing, whatever holds up a whole storey or building may hide the failure.
            suspects += of_rule or [other for other in of_pack if not other.subject]
        suspects += [other for other in of_pack if other.building is None]
        suspects += [other for other in of_pack if other.rule in _ABOUT_THE_READING and walls & set(other.elements)]
        return next((suspect.cause or suspect.message for suspect in digest.having(suspects, "undetermined")), None)

    def _closing_comment(self, result: Result | None) -> str:
        words, file = self.words, self.report.file_names
        if result is not None and result.verdict == "pass":
            return f"{words('Fixed in {file}.', '{file} dosyasında giderildi.', file=file)} {result.message}"
        return words("No longer reported for {file}.", "{file} için artık bildirilmiyor.", file=file)

    def _restate(self, topic: Topic, stamp: Stamp, state: str, comment: str) -> None:
        """Records a new state in a topic's stamp, with a comment that says why."""
        write_stamp(topic, body_of(topic), stamp._replace(state=state))
        self._comment(topic, comment)
        topic.markup = None

    def _is_this_model(self, model: ModelFile) -> bool:
        return any(
            model.name == own.name or (model.project and model.project == own.project) for own in self.models.values()
        )

    def _comment(self, topic: Topic, text: str, view: str = "", is_change: bool = True) -> None:
        guid = guid_of(topic.guid.lower(), *(comment.guid.lower() for comment in topic.comments), "comment")
        topic.comments.append(Comment(guid=guid, date=self.now, author=TOOL, text=text, viewpoint=view))
        if is_change:
            topic.texts |= {"ModifiedDate": self.now, "ModifiedAuthor": TOOL}

    def _show(self, topic: Topic, scene: Scene) -> str:
        """Replaces our viewpoint, and returns its GUID."""
        guid = guid_of(topic.guid.lower(), "viewpoint")
        old = next((view for view in topic.viewpoints if view.guid.lower() == guid), None)
        others = [view for view in topic.viewpoints if view is not old]
        used = {name for view in others for name in (view.file, view.snapshot)}
        for name in {old.file, old.snapshot} - used if old else ():
            topic.files.pop(name, None)
        names = (VIEWPOINT_FILE, SNAPSHOT_FILE)
        file, picture = (f"{guid}.bcfv", f"{guid}.png") if topic.files.keys() & set(names) else names
        topic.files[file] = own_viewpoint(guid, scene.camera, scene.selection, scene.lines, self.archive.version)
        topic.files[picture] = scene.picture
        topic.viewpoints = [Viewpoint(guid=guid, file=file, snapshot=picture), *others]
        return guid


def _is_done(topic: Topic) -> bool:
    return fold(topic.status).strip() in _DONE


def _date(written: str) -> str:
    """The date of an IFC header in the one form that BCF takes, or nothing if it is no ISO date."""
    try:
        return datetime.fromisoformat(written).isoformat(timespec="seconds")
    except ValueError:
        return ""
