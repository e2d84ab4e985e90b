"""What a newcomer may rely on in the source, as far as ruff and import-linter do not hold it."""

import ast
from collections import Counter
from pathlib import Path

import pytest

import ifc_checker

PACKAGE = Path(ifc_checker.__file__).parent
TREES = {path: ast.parse(path.read_bytes()) for path in sorted(PACKAGE.rglob("*.py"))}
MEASURING_PACKAGES = (
    "geometry",
    "plan",
    "facts",
    "analysis",
    "ledger",
    "crosscheck",
    "readings",
    "combining",
    "designing",
)
MEASURING = [path for path in TREES if path.relative_to(PACKAGE).parts[0] in MEASURING_PACKAGES]
MEASURING.append(PACKAGE / "model" / "sizes.py")
# Nothing, a whole, a half and a square need no name.
PLAIN_NUMBERS = (0, 1, 2)
# The numbers in these calls are decimal places, or the shapes and axes of arrays.
COUNTING_CALLS = ("round", "reshape", "transpose", "zeros", "ones", "empty", "eye")


def is_number(node):
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def called_name(node):
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "id", None) or getattr(function, "attr", None)


def bare_numbers(node):
    """The numbers under a node that have no name. A formula keeps its figures, as the code prints them."""
    if isinstance(node, ast.FunctionDef) and "formula" in map(called_name, node.decorator_list):
        return
    if is_number(node) and node.value not in PLAIN_NUMBERS:
        yield f"{node.value} in line {node.lineno}"
    for child in ast.iter_child_nodes(node):
        counts = called_name(node) in COUNTING_CALLS and is_number(child) and type(child.value) is int
        if not counts:
            yield from bare_numbers(child)


def unnamed_thresholds(tree):
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.Lambda)]
    return sorted({number for function in functions for number in bare_numbers(function)})


def unexplained_thresholds(tree):
    """The constants that hold a number, and lack an annotation for their unit or a docstring for their reason."""
    faulty = []
    for node, following in zip(tree.body, [*tree.body[1:], None], strict=True):
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value and list(bare_numbers(node.value)):
            has_reason = isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant)
            if not (isinstance(node, ast.AnnAssign) and has_reason):
                faulty.append(ast.unparse(node))
    return faulty


@pytest.mark.parametrize("path", MEASURING, ids=lambda path: path.relative_to(PACKAGE).as_posix())
def test_every_threshold_has_a_name_a_unit_and_a_reason(path):
    assert unnamed_thresholds(TREES[path]) == []
    assert unexplained_thresholds(TREES[path]) == []


def test_a_threshold_that_lacks_any_of_them_is_noticed():
    tree = ast.parse(
        'NO_UNIT = 0.3\n"""A reason."""\nNO_REASON: Metres = 0.4\nWHOLE: Metres = 0.5\n"""A reason."""\n'
        "def is_high(wall):\n    return round(wall.top / 2, 3) > 1.5"
    )
    assert unnamed_thresholds(tree) == ["1.5 in line 7"]
    assert unexplained_thresholds(tree) == ["NO_UNIT = 0.3", "NO_REASON: Metres = 0.4"]


def test_no_two_thresholds_have_one_name():
    constants = (node for path in MEASURING for node in TREES[path].body if isinstance(node, ast.AnnAssign))
    names = Counter(node.target.id.lstrip("_") for node in constants if node.value and is_number(node.value))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_class_is_defined_twice():
    names = Counter(node.name for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_only_the_list_of_reasons_makes_a_role():
    makers = [path for path, tree in TREES.items() if "Role" in map(called_name, ast.walk(tree))]
    assert makers == [PACKAGE / "plan" / "roles" / "reasons.py"]


def test_the_plan_has_at_most_eight_loose_files():
    assert len(list((PACKAGE / "plan").glob("*.py"))) <= 8
