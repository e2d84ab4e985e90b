"""`ifc-checker design`."""

from pathlib import Path

import click

from ifc_checker.base.options import EXIT_CODES, BcfVersion, Options
from ifc_checker.cli.options import (
    PATH,
    bcf_version_option,
    check_options,
    models_argument,
    outputs_option,
    previous_option,
    show_progress,
)


@click.command()
@models_argument
@click.option("--out", type=PATH, required=True, metavar="FOLDER", help="Where the proposal's five files go.")
@outputs_option
@check_options
@bcf_version_option
@previous_option
def design(
    models: tuple[Path, ...],
    out: Path,
    outputs: tuple[Path, ...],
    options: Options,
    bcf_version: BcfVersion,
    previous: Path | None,
) -> int:
    """Propose the least change that makes a new house pass. With -o, also write the check of the proposal.

    Exits 0 if the proposal passes, 1 if none was found that does, 2 if it could not run, 3 if an input is missing or
    it passes under one reading only.
    """
    from ifc_checker.designing.documents.summary import print_summary
    from ifc_checker.designing.run import make_folder, run_design
    from ifc_checker.report.formats import require_writable, write_reports

    if outputs:
        make_folder(out)
    require_writable(outputs, previous)
    proposal = run_design(models, out, options, bcf_version, show_progress, also_written=outputs)
    write_reports(proposal.after, outputs, bcf_version, previous)
    print_summary(proposal)
    return EXIT_CODES[proposal.verdict]
