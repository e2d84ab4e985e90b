import subprocess
import sys

from ifc_checker.cli import main

_PROBE = """
import sys
before = set(sys.modules)
from ifc_checker.cli import main
for command in [[], ["plugin", "install"], *([name] for name in main.commands)]:
    main([*command, "--help"], standalone_mode=False)
loaded = {name.partition(".")[0] for name in set(sys.modules) - before}
print(*sorted(loaded - sys.stdlib_module_names - {"colorama"}))
"""


def test_help_imports_no_package_but_click():
    lines = subprocess.check_output([sys.executable, "-c", _PROBE], text=True).splitlines()
    assert sum(line.startswith("Usage:") for line in lines) == len(main.commands) + 2
    assert lines[-1] == "click ifc_checker"
