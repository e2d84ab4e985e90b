"""The time and memory of whole processes, and the tables that show them."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import click
import psutil

_SAMPLE_SECONDS = 0.01


class Command(NamedTuple):
    arguments: tuple[str, ...]
    exit_codes: tuple[int, ...]
    """These codes mean that it did its work. A run that gave up early must not count as a quick one."""


def checker(*arguments: object) -> Command:
    return Command(arguments=(sys.executable, "-m", "ifc_checker", *map(str, arguments)), exit_codes=(0, 1, 3))


def peer(script: str, model: Path) -> Command:
    path = Path(__file__).with_name("peers") / script
    return Command(arguments=(sys.executable, str(path), str(model)), exit_codes=(0,))


def seconds(command: Command) -> float | None:
    start = time.perf_counter()
    done = subprocess.run(command.arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return time.perf_counter() - start if done.returncode in command.exit_codes else None


def side_by_side(commands: Sequence[Command], repeats: int) -> list[float | None]:
    """The median time of each command. They take turns, so that a change in the machine's load falls on all alike."""
    rounds = [[seconds(command) for command in commands] for _ in range(repeats)]
    return [None if None in times else statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(command: Command) -> float | None:
    """The largest sum of resident memory over the process and its children. Sampling disturbs, so it is not timed."""
    peak = 0
    with psutil.Popen(command.arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = process, *process.children(recursive=True)
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(_SAMPLE_SECONDS)
        return peak / 1e6 if process.returncode in command.exit_codes else None


def ratio(value: float | None, base: float | None) -> float | None:
    return None if value is None or base is None else value / base


def shown(value: float | None, decimals: int = 2) -> str:
    return "–" if value is None else f"{value:.{decimals}f}"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def announce(text: str) -> None:
    click.echo(f"measuring {text}", err=True)
