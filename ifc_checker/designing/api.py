"""The public `design`."""

from collections.abc import Sequence
from pathlib import Path

from ifc_checker.base.options import DEFAULT_PACK, Method
from ifc_checker.base.text import Language
from ifc_checker.checking.api import FilePath, arguments_of
from ifc_checker.designing.proposal import Proposal
from ifc_checker.designing.run import run_design


def design(
    model: FilePath | Sequence[FilePath],
    out: FilePath,
    rules: Sequence[FilePath] = (DEFAULT_PACK,),
    project: FilePath | None = None,
    *,
    overrides: Sequence[str] = (),
    method: Method = "piers",
    lang: Language = "en",
) -> Proposal:
    """Propose the least change that makes a new house pass, and write the proposal into the folder `out`.

    The other arguments are those of `check`. Input that cannot be used raises a ValueError that names the cause.
    """
    paths, options = arguments_of(model, rules, project, overrides, method, lang)
    return run_design(paths, Path(out), options)
