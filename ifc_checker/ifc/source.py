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
from ifc_checker.base.memory import reraise_if_out_of_memory
from ifc_checker.ifc.code_pages import with_turkish_letters

MAX_FILE_BYTES = 1_000_000_000
MAX_UNZIPPED_BYTES = 1_000_000_000

_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'(?P<name>[^']*)", re.IGNORECASE)
_ESCAPE = "ifc-checker-step-escape"
"""Under this name `_escape` is registered as a handler of encoding errors."""
_SCHEMAS = (("IFC4X3", "IFC4X3_ADD2"), ("IFC4X", "IFC4X3_ADD2"), ("IFC4", "IFC4"), ("IFC2X", "IFC2X3"))
"""A declared schema is read as the one paired with the first of these beginnings that it has."""
_START_LENGTH, _HEADER_LENGTH, _END_LENGTH = 4096, 100_000, 8192
"""The opening mark, the schema and the end mark are sought in so many characters, which leaves room for comments."""
_LONGEST_QUOTE = 160
"""A message quotes at most so many characters of the parser's log."""


class Parsed(NamedTuple):
    file: Any
    sha256: str
    schema: str
    dangling: dict[int, list[int]]
    """Maps each damaged instance to the missing instances it refers to. One that is cut short may refer to none."""


def parse(path: Path) -> Parsed:
    """Has ifcopenshell parse a temporary copy of a file, which is unzipped, decoded and mended."""
    ifcopenshell.get_log()  # Reading the log empties it of what an earlier file left there.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "model.ifc")
        sha256, schema = _write_readable(path, copy)
        try:
            file = ifcopenshell.open(copy)
        except (ifcopenshell.Error, OSError, RuntimeError) as error:
            reraise_if_out_of_memory(error)
            first_line, *_ = ifcopenshell.get_log().strip().split("\n")
            detail = re.sub(r"\[[^\]]*\] ", "", first_line) or error
            raise InputError(f"{path}: the file is corrupt: {detail}. Export it again.") from None
    return Parsed(file=file, sha256=sha256, schema=schema, dangling=_damage(ifcopenshell.get_log(), path))


def plain_bytes(path: Path) -> bytes:
    """The model in a file, unzipped but otherwise as it is."""
    data = read_bytes(path, MAX_FILE_BYTES)
    return _unzip(data, path) if data.startswith(b"PK") else data


def _write_readable(path: Path, copy: Path) -> tuple[str, str]:
    """Gives the file's digest and its declared schema. Its text is freed before the parser needs the memory."""
    data = read_bytes(path, MAX_FILE_BYTES)
    sha256, text = hashlib.sha256(data).hexdigest(), decode(_unzip(data, path) if data.startswith(b"PK") else data)
    del data
    _require_whole_step_file(text, path)
    declared = _SCHEMA.search(text, 0, _HEADER_LENGTH)
    schema = declared["name"].upper() if declared else ""
    readable_as = next((known for start, known in _SCHEMAS if schema.startswith(start)), None)
    if declared is None or readable_as is None:
        raise InputError(f"{path}: the schema '{schema}' is not supported. Export as IFC2X3, IFC4 or IFC4X3.")
    if schema != readable_as:
        text = text[: declared.start("name")] + readable_as + text[declared.end("name") :]
    copy.write_bytes(_repaired(text))
    return sha256, schema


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
            (model,) = members
            if (size := model.file_size) > MAX_UNZIPPED_BYTES:
                limit = MAX_UNZIPPED_BYTES / 1e6
                raise InputError(f"{path}: unzipped it has {size / 1e6:.0f} MB; the limit is {limit:.0f} MB.")
            with archive.open(model) as file:
                return file.read(size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"{path}: the zip archive is truncated, corrupt or encrypted: {error}.") from None


def _require_whole_step_file(text: str, path: Path) -> None:
    start = text[:_START_LENGTH].lstrip()
    if not start:
        raise InputError(f"{path}: the file is empty.")
    if start.startswith("<") and re.search("ifc|iso_10303", start, re.IGNORECASE):
        raise InputError(f"{path}: ifcXML is not supported. Export as .ifc or .ifczip.")
    if not re.match(r"(/\*.*?\*/\s*)*ISO-10303-21", start, re.IGNORECASE | re.DOTALL):
        raise InputError(f"{path}: this is not an IFC file: it does not begin with ISO-10303-21.")
    end = text[-_END_LENGTH:]
    if not re.search(r"ENDSEC\s*;\s*(/\*.*?\*/\s*)*END-ISO-10303-21", end, re.IGNORECASE | re.DOTALL):
        raise InputError(f"{path}: the file is truncated: it does not end with END-ISO-10303-21. Export it again.")
    if text.count("END-ISO-10303-21") > 1:
        raise InputError(f"{path}: the file is corrupt: it holds several files in a row. Export it again.")
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path}: the file is corrupt: it holds zero bytes. Export it again.")


def _repaired(text: str) -> bytes:
    """Encodes the file as ASCII, without the exporters' habits that the parser would misread."""
    if text.count("*") > text.count("$"):
        # Some exporters write the sign for a derived value where they mean an absent one.
        # Every second part lies between quotes, and stays as it is.
        parts = text.split("'")
        parts[::2] = "'".join(parts[::2]).replace(",*", ",$").replace("(*", "($").split("'")
        text = "'".join(parts)
    return with_turkish_letters(text).rstrip("\0\x1a").encode("ascii", errors=_ESCAPE)


def _escape(error: UnicodeError) -> tuple[str, int]:
    """Writes characters beyond ASCII as STEP does: UTF-16 in hexadecimal, between two marks."""
    failed = cast(UnicodeEncodeError, error)
    return f"\\X2\\{failed.object[failed.start : failed.end].encode('utf-16-be').hex().upper()}\\X0\\", failed.end


codecs.register_error(_ESCAPE, _escape)


def _damage(log: str, path: Path) -> dict[int, list[int]]:
    """Finds the damaged instances in the parser's log, and refuses a file whose damage cannot be placed."""
    dangling: dict[int, list[int]] = {}
    for line in log.splitlines():
        if reference := re.search(r"reference #(?P<missing>\d+) used by instance #(?P<instance>\d+)", line):
            dangling.setdefault(int(reference["instance"]), []).append(int(reference["missing"]))
        elif short := re.search(r"Expected \d+ attribute values, found \d+ for instance #(?P<instance>\d+)", line):
            dangling.setdefault(int(short["instance"]), [])
        elif re.search(r"Entity with name '(?!IFC[A-Z0-9]+')|Overwriting instance", line, re.IGNORECASE):
            *_, detail = line.rsplit("] ", 1)
            raise InputError(f"{path}: the file is corrupt: {detail[:_LONGEST_QUOTE]}. Export it again.")
    return dangling
