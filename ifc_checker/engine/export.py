"""Writes a loaded pack out as one file."""

import tomli_w

from ifc_checker.engine.pack import Pack


def stand_alone_toml(pack: Pack) -> str:
    """The text of a pack that names no other file, and loads to the same rules, tables and provisions."""
    keys = pack.file.model_dump(exclude={"draws_on", "borrows", "extends"}, exclude_unset=True, exclude_none=True)
    # The id is always written, since without one the pack would take the name of the file that it is saved in.
    heading = {"format": pack.file.format, "id": pack.id}
    return tomli_w.dumps(heading | {key: value for key, value in keys.items() if value not in ({}, [])})
