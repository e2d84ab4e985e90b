"""The plugins' files are loose modules outside the package, so import-linter does not see them."""

import ast
from graphlib import CycleError, TopologicalSorter

from running import ROOT


def imported_names(path):
    """Imports inside functions count too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def import_circle(folder):
    """The modules of one circle among the folder's files, or none."""
    imports = TopologicalSorter()
    for path in folder.rglob("*.py"):
        imports.add(path.stem, *imported_names(path))
    try:
        imports.prepare()
    except CycleError as error:
        _, circle = error.args
        return set(circle)
    return set()


def test_the_plugins_have_no_import_circle():
    assert list((ROOT / "integrations").rglob("*.py"))
    assert import_circle(ROOT / "integrations") == set()


def test_a_circle_is_found_across_folders_and_through_a_function(tmp_path):
    (tmp_path / "shared").mkdir()
    (tmp_path / "start.py").write_text("import workbench")
    (tmp_path / "workbench.py").write_text("import os, export")
    (tmp_path / "export.py").write_text("def run():\n    from panel import Panel")
    (tmp_path / "shared/panel.py").write_text("from workbench import COMMAND")
    assert import_circle(tmp_path) == {"workbench", "export", "panel"}
