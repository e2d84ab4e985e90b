"""Digests of all that a model's report depends on."""

import hashlib
import os
import re
import stat
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from ifc_checker.base.files import shipped
from ifc_checker.base.options import Options
from ifc_checker.batch.projects import companions_of
from ifc_checker.model.project_file import find_project

_LARGEST_HASHED = 1_000_000_000
"""A file of more bytes than this is refused by the reader, so hashing it would only cost time."""


def digest_of(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def file_digest(path: Path) -> str:
    """The SHA-256 of a file. One that is unreadable or huge gets a description that changes when it does."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            return "no file"
        if status.st_size > _LARGEST_HASHED:
            return f"{status.st_size} bytes at {status.st_mtime_ns}"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        return f"error {error.errno}"


def project_of(model: Path, options: Options) -> Path | None:
    try:
        return options.project or find_project(model)
    except OSError:  # The check meets the same error, and names it.
        return None


def files_digest(model: Path, options: Options) -> str:
    """One digest of a model, its project file and the files that this lists, which changes when any of them does."""
    project = project_of(model, options)
    others = map(file_digest, companions_of(model, options).paths)
    return digest_of(file_digest(model), project and (project.name, file_digest(project)), *others)


def packs_digest(options: Options) -> str:
    from ifc_checker.checking.packs import load_packs

    return digest_of(*((pack.id, pack.sha256) for pack in load_packs(options.rules)))


@cache
def program_digest() -> str:
    """One digest of the code and the shipped packs, since the version number stays the same between releases."""
    return digest_of(folder_digest(Path(__file__).parents[1]), folder_digest(shipped("rules")))


def folder_digest(folder: Path) -> str:
    files = []
    for parent, folders, names in os.walk(folder):
        # Without `_shipped`, a checkout and the wheel built from it have the same digest.
        folders[:] = (name for name in folders if name not in ("__pycache__", "_shipped"))
        files += [Path(parent, name) for name in names if not name.startswith(".")]
    return digest_of(*sorted((path.relative_to(folder).as_posix(), file_digest(path)) for path in files))


def library_versions() -> list[tuple[str, str]]:
    """The name and installed version of each library that the program requires, leaving out its extras."""
    versions = []
    with suppress(metadata.PackageNotFoundError):
        for requirement in metadata.requires("ifc-checker") or ():
            if "extra ==" not in requirement:
                name, *_ = re.split(r"[^\w.-]", requirement)
                with suppress(metadata.PackageNotFoundError):
                    versions.append((name, metadata.version(name)))
    return versions
