"""`ifc-checker init`."""

from pathlib import Path

import click

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import write_all
from ifc_checker.base.options import DEFAULT_TIMEOUT
from ifc_checker.base.text import Language, Text, printable
from ifc_checker.cli.options import PATH, language_option

_WRITTEN = Text(
    'Written: {path}\nFill in the site and the lines marked "needed", then run the check.',
    'Yazıldı: {path}\nSaha bilgilerini ve "gerekli" yazan satırları doldurup kontrolü çalıştırın.',
)


@click.command()
@click.argument("models", type=PATH, nargs=-1, required=True, metavar="MODEL [MODEL]...")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Default: MODEL.toml. With -, it is printed.")
@language_option
def init(models: tuple[Path, ...], output: Path | None, language: Language) -> int:
    """Write a project file to fill in: the materials found, and the inputs still needed."""
    from ifc_checker.base.worker import Worker
    from ifc_checker.checking.api import start_reading

    model, *others = dict.fromkeys(models)
    with Worker() as worker:
        read = start_reading(worker, model, DEFAULT_TIMEOUT)
        from ifc_checker.checking.starter import starter_of_several, starter_project

        first, more = read(), [start_reading(worker, path, DEFAULT_TIMEOUT)() for path in others]
    target = output or model.with_suffix(".toml")
    folder = (model if str(target) == "-" else target).parent
    text = (
        starter_of_several([first, *more], [model, *others], folder, language)
        if more
        else starter_project(first, language)
    )
    if str(target) == "-":
        click.echo(text, nl=False)
    elif target.exists():
        raise InputError(f"{target}: it exists already, and is left as it is. Name another file with -o.")
    else:
        write_all({target: text.encode()})
        click.echo(_WRITTEN(path=printable(str(target))).say(language))
    return 0
