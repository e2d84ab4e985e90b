"""BCF files that other programs wrote, given as `--previous`."""

import pytest
from bcf import bcfxml
from bcf_files import entries, save, schema_errors, topics
from lxml import etree
from made_reports import made

from ifc_checker.base.errors import InputError
from ifc_checker.report.bcf import reader

REAL = {
    "bimcollab-example-issues.bcf": "2.1",
    "bimcollab-wall-colour.bcf": "2.1",
    "bimsight-schependomlaan-xella.bcfzip": "1.0",
    "solibri-clipping-box.bcf": "3.0",
    "unknown-hhs-issues.bcfzip": "1.0",
    "unknown-schependomlaan-quality.bcfzip": "2.0",
}
GUID = "11111111-2222-4333-8444-555555555555"
MARKUP = f'<Markup><Topic Guid="{GUID}"><Title>Stairs</Title></Topic></Markup>'


def carried(previous, tmp_path, version):
    made().report([made().result()]).write(path := tmp_path / f"{version}.bcf", bcf_version=version, previous=previous)
    return path


def texts(root, but=()):
    return {(element.text or "").strip() for element in root.iter() if element.tag not in but} - {""}


@pytest.mark.parametrize("version", ["2.1", "3.0"])
@pytest.mark.parametrize("name", REAL)
def test_real_files_are_carried_whole(tmp_path, reference, name, version):
    previous = reference / "real-bcf" / name
    path = carried(previous, tmp_path, version)
    after = {topic.guid: topic for topic in topics(path)}
    assert len(after) == len(topics(previous)) + 2
    for old in topics(previous):
        new = after[old.guid]
        assert new.comments == old.comments
        assert texts(old.root, but=("Status", "VerbalStatus", "Viewpoint", "Snapshot")) <= texts(new.root)
        assert new.status == (old.status or old.root.findtext("Comment/VerbalStatus"))
        own = {key.rpartition("/")[2]: data for key, data in old.files.items() if key.startswith(f"{old.folder}/")}
        assert {data for key, data in own.items() if key.endswith(".png")} <= set(new.files.values())
        view = etree.fromstring(next(data for key, data in own.items() if key.endswith(".bcfv")))
        assert texts(view, but=("FieldOfView", "AspectRatio")) <= texts(new.view)
        assert sorted(view.xpath("//@IfcGuid")) == sorted(new.view.xpath("//@IfcGuid"))
        if REAL[name] == version:
            assert all(new.files[f"{new.folder}/{key}"] == data for key, data in own.items())
    if REAL[name] != version:
        assert schema_errors(path, reference, version) == []
    with bcfxml.load(path) as loaded:
        assert all(topic.topic.title and topic.viewpoints for topic in loaded.topics.values())


def test_the_projects_name_and_own_values_cross_versions(tmp_path, reference):
    path = carried(reference / "real-bcf" / "bimcollab-example-issues.bcf", tmp_path, "3.0")
    with bcfxml.load(path) as loaded:
        assert loaded.project.name == "BIMcollab Example project"
        assert "01. Design phase" in loaded.extensions.stages.stage


def test_flags_of_old_components_become_lists(tmp_path, reference):
    hidden, chosen = "1" * 22, "2" * 22
    view = (
        f'<VisualizationInfo><Components><Component IfcGuid="{hidden}" Visible="false"/>'
        f'<Component IfcGuid="{chosen}" Selected="true" Color="ff0000"/></Components></VisualizationInfo>'
    )
    previous = save(tmp_path / "old.bcf", {f"{GUID}/markup.bcf": MARKUP, f"{GUID}/viewpoint.bcfv": view})
    path = carried(previous, tmp_path, "3.0")
    new = topics(path)[0]
    assert schema_errors(path, reference, "3.0") == []
    assert new.selection == new.view.xpath("//Color[@Color='FF0000']//@IfcGuid") == [chosen]
    assert new.view.xpath("//Visibility[@DefaultVisibility='true']/Exceptions//@IfcGuid") == [hidden]


def test_files_and_elements_that_no_schema_knows_are_kept(tmp_path):
    markup = MARKUP.replace("</Title>", "</Title><Approver>Site office</Approver>")
    files = {f"{GUID}\\markup.bcf": markup, f"{GUID}\\notes\\a.txt": b"note", "vendor.json": b"{}"}
    path = carried(save(tmp_path / "old.bcf", files), tmp_path, "2.1")
    assert topics(path)[0].topic.findtext("Approver") == "Site office"
    assert (entries(path)[f"{GUID}/notes/a.txt"], entries(path)["vendor.json"]) == (b"note", b"{}")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read"),
        (b"", "not a BCF file"),
        (b"ISO-10303-21;", "not a BCF file"),
        ({"house.ifc": "ISO"}, "no bcf.version and no topic"),
        ({f"{GUID}/markup.bcf": MARKUP[:-9]}, "markup.bcf cannot be read"),
        ({f"{GUID}/markup.bcf": "<Markup/>"}, "holds no Topic"),
        ({"markup.bcf": MARKUP}, "no topic's folder"),
        ({f"{GUID}/markup.bcf": MARKUP, f"{GUID}/viewpoint.bcfv": "<"}, "viewpoint.bcfv cannot be read"),
        ({f"{GUID}/markup.bcf": MARKUP, "copy/markup.bcf": MARKUP}, "same GUID"),
        ({f"a/{GUID}/markup.bcf": MARKUP, f"b/{GUID}/markup.bcf": MARKUP}, "several places"),
        ({f"{GUID}/markup.bcf": '<!DOCTYPE Markup [<!ENTITY a "b">]>' + MARKUP}, "document type"),
        ({f"{GUID}/markup.bcf": MARKUP, "../a.txt": ""}, "outside the archive"),
        ({"bcf.version": '<Version VersionId="4.0"/>'}, "BCF 4.0 is not known"),
    ],
)
def test_a_bad_previous_file_is_refused_and_no_output_is_touched(tmp_path, content, cause):
    previous, output = tmp_path / "old.bcf", tmp_path / "new.bcf"
    if content is not None:
        save(previous, content) if isinstance(content, dict) else previous.write_bytes(content)
    output.write_bytes(b"kept")
    with pytest.raises(InputError, match=rf"old\.bcf: .*{cause}"):
        made().report([made().result()]).write(output, previous=previous)
    assert output.read_bytes() == b"kept"


def test_a_truncated_or_oversized_file_is_refused(tmp_path, monkeypatch):
    path = carried(None, tmp_path, "2.1")
    (cut := tmp_path / "cut.bcf").write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="damaged"):
        reader.read_archive(cut)
    report = made().report([made().result(message="x" * 500_000)])
    report.write(path)
    monkeypatch.setattr(reader, "MAX_BYTES", 400_000)
    with pytest.raises(InputError, match="unzipped it has 1 MB"):
        reader.read_archive(path)
