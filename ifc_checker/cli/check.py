"""`ifc-checker check`."""

import sys
from pathlib import Path

import click

from ifc_checker.base.options import EXIT_CODES, BcfVersion, Options
from ifc_checker.cli.options import PATH, bcf_version_option, check_options


@click.command()
@click.argument("models", type=PATH, nargs=-1, required=True, metavar="MODEL [MODEL]...")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="A report: .bcf, .bcfzip, .xml, .json or .html. May be repeated.",
)
@check_options
@bcf_version_option
@click.option("--previous", type=PATH, metavar="FILE.bcf", help="Carry on an earlier BCF file's issues and comments.")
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
    report = check_guarded(models[0], options, _show_progress, models[1:])
    write_reports(report, outputs, bcf_version, previous)

    from ifc_checker.report.terminal import print_summary

    print_summary(report, outputs)
    return EXIT_CODES[report.verdict]


def _show_progress(stage: str) -> None:
    print(stage, file=sys.stderr, flush=True)
