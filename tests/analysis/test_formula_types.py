"""Strict mypy checks the bodies of formulas and their calls."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

# mypy must reject exactly the lines that end in "# wrong".
SNIPPET = """
import math
from typing import assert_type

from ifc_checker.analysis.formula import formula
from ifc_checker.analysis.mechanics import axial_stress
from ifc_checker.analysis.quantities import Force, Length, Moment, least
from ifc_checker.analysis.trace import Value
from ifc_checker.model.elements import Array

@formula("M", "")
def sound(N: Force, e: Length) -> Moment:
    return N * least(e, 1)

@formula("M", "")
def adds_text(N: Force, e: Length) -> Moment:
    return N * e + "kNm"  # wrong

@formula("M", "")
def bounds_by_nothing(N: Force, e: Length) -> Moment:
    return N * least(e, None)  # wrong

@formula("M", "")
def unpacks_a_number(N: Force, e: Length) -> Moment:
    return N * math.hypot(*e)  # wrong

@formula("M", "")
def returns_a_pair(N: Force, e: Length) -> Moment:
    return N, e  # wrong

def calls(value: Value, forces: Array) -> None:
    assert_type(sound(1.0, value), Value)
    assert_type(axial_stress(value, 2.0, 0.3), Value)
    assert_type(axial_stress(forces, value, 0.3), Array)
    assert_type(2 * value, Value)
    axial_stress("100", 2.0, 0.3)  # wrong
    axial_stress(forces, None, 0.3)  # wrong
    axial_stress(100.0, 2.0)  # wrong
    axial_stress(forces, 2.0, 0.3, 1.0)  # wrong
    axial_stress(forces, 2.0, 0.3).steps  # wrong
    math.sqrt(value)  # wrong
    bare: float = value  # wrong
"""


def test_mypy_rejects_each_faulty_formula_and_call_and_nothing_else(tmp_path):
    pytest.importorskip("mypy")
    snippet = tmp_path / "faulty.py"
    snippet.write_text(SNIPPET, encoding="utf-8")
    # From the project's root, mypy takes the project's settings and reuses its cache.
    command = [sys.executable, "-m", "mypy", "--strict", str(snippet)]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    rejected = {int(number) for number in re.findall(r"faulty\.py:(\d+): error", output)}
    wrong = {number for number, line in enumerate(SNIPPET.splitlines(), 1) if line.endswith("# wrong")}
    assert rejected == wrong, output
