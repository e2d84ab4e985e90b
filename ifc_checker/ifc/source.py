"""From the bytes of a file to a parsed IFC model, refusing what is not whole."""

import codecs
import hashlib
import io
import re
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple, cast

import ifcopenshell

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import decode, read_bytes

MAX_FILE_BYTES = 1_000_000_000
MAX_UNZIPPED_BYTES = 1_000_000_000

_SCHEMA = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)", re.IGNORECASE)
_ESCAPE = "ifc-checker-step-escape"
_SCHEMAS = (("IFC4X3", "IFC4X3_ADD2"), ("IFC4X", "IFC4X3_ADD2"), ("IFC4", "IFC4"), ("IFC2X", "IFC2X3"))


class Parsed(NamedTuple):
    file: Any
    sha256: str
    schema: str
    dangling: dict[int, list[int]]
    """For each damaged instance, the missing instances it refers to."""


def parse(path: Path) -> Parsed:
    data = read_bytes(path, MAX_FILE_BYTES)
    text = decode(_unzip(data, path) if data.startswith(b"PK") else data)
    _require_whole_step_file(text, path)
    declared = _SCHEMA.search(text, 0, 100_000)
    schema = declared[2].upper() if declared else ""
    readable_as = next((known for start, known in _SCHEMAS if schema.startswith(start)), None)
    if declared is None or readable_as is None:
        raise InputError(f"{path}: the schema '{schema}' is not supported. Export as IFC2X3, IFC4 or IFC4X3.")
    if schema != readable_as:
        text = text[: declared.start(2)] + readable_as + text[declared.end(2) :]

    ifcopenshell.get_log()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "model.ifc")
        copy.write_bytes(_repaired(text))
        try:
            file = ifcopenshell.open(copy)
        except (ifcopenshell.Error, OSError, RuntimeError) as error:
            detail = re.sub(r"\[[^\]]*\] ", "", ifcopenshell.get_log().strip().split("\n")[0]) or error
            raise InputError(f"{path}: the file is corrupt: {detail}. Export it again.") from None
    return Parsed(file, hashlib.sha256(data).hexdigest(), schema, _damage(ifcopenshell.get_log(), path))


def _unzip(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith((".ifc", ".ifcxml")) and "__MACOSX" not in member.filename
            ]
            if len(members) != 1:
                raise InputError(f"{path}: the archive holds {len(members)} IFC files; it must hold exactly one.")
            if (size := members[0].file_size) > MAX_UNZIPPED_BYTES:
                limit = MAX_UNZIPPED_BYTES / 1e6
                raise InputError(f"{path}: unzipped it has {size / 1e6:.0f} MB; the limit is {limit:.0f} MB.")
            with archive.open(members[0]) as member:
                return member.read(size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"{path}: the zip archive is truncated, corrupt or encrypted: {error}.") from None


def _require_whole_step_file(text: str, path: Path) -> None:
    start = text[:4096].lstrip()
    if not start:
        raise InputError(f"{path}: the file is empty.")
    if start.startswith("<") and re.search("ifc|iso_10303", start, re.IGNORECASE):
        raise InputError(f"{path}: ifcXML is not supported. Export as .ifc or .ifczip.")
    if not re.match(r"(/\*.*?\*/\s*)*ISO-10303-21", start, re.IGNORECASE | re.DOTALL):
        raise InputError(f"{path}: this is not an IFC file: it does not begin with ISO-10303-21.")
    if not re.search(r"ENDSEC\s*;\s*(/\*.*?\*/\s*)*END-ISO-10303-21", text[-8192:], re.IGNORECASE | re.DOTALL):
        raise InputError(f"{path}: the file is truncated: it does not end with END-ISO-10303-21. Export it again.")
    if text.count("END-ISO-10303-21") > 1:
        raise InputError(f"{path}: the file is corrupt: it holds several files in a row. Export it again.")
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path}: the file is corrupt: it holds zero bytes. Export it again.")


def _repaired(text: str) -> bytes:
    """The file without the habits that the parser would misread."""
    if text.count("*") > text.count("$"):
        # Some exporters write the sign for a derived value where they mean an absent one.
        parts = text.split("'")
        parts[::2] = "'".join(parts[::2]).replace(",*", ",$").replace("(*", "($").split("'")
        text = "'".join(parts)
    return text.rstrip("\0\x1a").encode("ascii", errors=_ESCAPE)


def _escape(error: UnicodeError) -> tuple[str, int]:
    failed = cast(UnicodeEncodeError, error)
    return f"\\X2\\{failed.object[failed.start : failed.end].encode('utf-16-be').hex().upper()}\\X0\\", failed.end


codecs.register_error(_ESCAPE, _escape)


def _damage(log: str, path: Path) -> dict[int, list[int]]:
    dangling: dict[int, list[int]] = {}
    for line in log.splitlines():
        if missing := re.search(r"reference #(\d+) used by instance #(\d+)", line):
            dangling.setdefault(int(missing[2]), []).append(int(missing[1]))
        elif short := re.search(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)", line):
            dangling.setdefault(int(short[3]), [])
        elif re.search(r"Entity with name '(?!IFC[A-Z0-9]+')|Overwriting instance", line, re.IGNORECASE):
            raise InputError(f"{path}: the file is corrupt: {line.rsplit('] ', 1)[-1][:160]}. Export it again.")
    return dangling
