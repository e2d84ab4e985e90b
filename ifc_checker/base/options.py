"""How a check is run and written. This module must stay light, because `--help` imports it."""

from pathlib import Path
from typing import Literal, NamedTuple

from ifc_checker.base.text import Language

Method = Literal["piers", "equivalent-wall", "shell"]
BcfVersion = Literal["2.1", "3.0"]

DEFAULT_PACK = "tbdy-2018"
DEFAULT_TIMEOUT = 300.0
EXIT_CODES = {"pass": 0, "fail": 1, "undetermined": 3}
EXIT_COULD_NOT_RUN = 2


class Options(NamedTuple):
    rules: tuple[str | Path, ...] = (DEFAULT_PACK,)
    project: Path | None = None
    overrides: tuple[str, ...] = ()
    method: Method = "piers"
    language: Language = "en"
    timeout: float = DEFAULT_TIMEOUT
    """So many seconds are allowed for reading a model or, in a batch, for its whole check."""
