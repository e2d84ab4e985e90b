"""`ifc-checker schema`."""

import click


@click.command()
@click.argument("kind", type=click.Choice(["project", "pack"]))
def schema(kind: str) -> int:
    """Print the JSON Schema of project files or rule packs, for an editor."""
    from ifc_checker.checking.schemas import schema_text

    click.echo(schema_text(kind), nl=False)
    return 0
