"""The guide for developers names files that exist, and its example prints what it says."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
GUIDE = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")


def test_every_path_that_it_names_exists():
    paths = re.findall(r"`([\w.-]+(?:/[\w.-]*)+)`", GUIDE)
    assert "plan/roles/rule.py" in paths
    assert [path for path in paths if not ((ROOT / path).exists() or (ROOT / "ifc_checker" / path).exists())] == []


def test_its_example_prints_the_piers_of_the_south_wall(monkeypatch, capsys):
    (example,) = re.findall(r"^```python\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL)
    monkeypatch.chdir(ROOT)
    exec(example, {})
    # The wall runs from -0.15 to 9.75, and is open from 0.9 to 2.1, from 5.5 to 6.4 and from 7.0 to 7.8.
    assert capsys.readouterr().out.strip() == example.split("# ")[-1].strip() == "[1.05, 3.4, 0.6, 1.95]"
