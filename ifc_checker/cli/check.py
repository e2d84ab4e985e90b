"""`ifc-checker check`."""

from pathlib import Path

import click

from ifc_checker.base.options import EXIT_CODES, BcfVersion, Options
from ifc_checker.cli.options import (
    bcf_version_option,
    check_options,
    models_argument,
    outputs_option,
    previous_option,
    show_progress,
)


@click.command()
@models_argument
@outputs_option
@check_options
@bcf_version_option
@previous_option
def check(
    models: tuple[Path, ...],
    outputs: tuple[Path, ...],
    options: Options,
    bcf_version: BcfVersion,
    previous: Path | None,
) -> int:
    """Check one model, or several files as one project. The first names the project file.

    Exits 0 if it passes, 1 if a rule fails, 2 if it could not run, 3 if some rules could not be determined.
    """
    from ifc_checker.checking.api import check_guarded
    from ifc_checker.report.formats import require_writable, write_reports

    require_writable(outputs, previous)
    report = check_guarded(models[0], options, show_progress, models[1:])
    write_reports(report, outputs, bcf_version, previous)

    from ifc_checker.report.terminal import print_summary

    print_summary(report, outputs)
    return EXIT_CODES[report.verdict]
