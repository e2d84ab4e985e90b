"""Running out of memory says so, and does not read as a crash or as a fault in the file."""

import resource
import subprocess
import sys

import pytest
from running import FAULTY_KERNEL, place, run, summary

from ifc_checker import cli
from ifc_checker.base.memory import died_of_memory
from ifc_checker.checking import api


@pytest.mark.parametrize("name", ["exhausts python", "exhausts native code", "is killed"])
def test_while_reading(tmp_path, name):
    done = run("check", place("house", tmp_path / f"{name}.ifc"), env=FAULTY_KERNEL)
    assert done.returncode == 2
    assert "ran out of memory" in done.stderr
    assert "crash" not in done.stderr


def test_in_a_batch(tmp_path):
    place("house", tmp_path / "models" / "exhausts.ifc")
    run("batch", tmp_path / "models", "--out", tmp_path / "out", env=FAULTY_KERNEL)
    assert "ran out of memory" in summary(tmp_path / "out")["exhausts.ifc"]["worst finding or cause"]


def test_while_checking(tmp_path, monkeypatch, capsys):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(api, "check_guarded", exhaust)
    monkeypatch.setattr(sys, "argv", ["ifc-checker", "check", "house.ifc"])
    monkeypatch.setattr(cli.os, "_exit", sys.exit)
    with pytest.raises(SystemExit, match="2"):
        cli.run()
    assert "check house.ifc ran out of memory" in capsys.readouterr().err


@pytest.mark.parametrize(("limit", "is_memory"), [(resource.RLIM_INFINITY, False), (10**13, False), (10**6, True)])
def test_a_crash_is_put_down_to_memory_only_near_a_limit(monkeypatch, limit, is_memory):
    subprocess.run([sys.executable, "-c", "pass"], check=True)
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (limit, limit))
    assert died_of_memory(-11) is is_memory
