"""Mends Turkish letters that an exporter wrote in its own code page, without saying so."""

import re

from ifc_checker.base.text import WESTERN_AS_TURKISH

_UPPER_HALF = 128
"""The escape \\S\\ adds this to the code of the character after it."""
_ONE_BYTE = re.compile(r"\\S\\(?P<shifted>[ -&(-~])|\\X\\(?P<code>[0-9A-F]{2})")
_NAMED_PAGE = re.compile(r"\\P[B-I]\\")
_NEVER_TURKISH = frozenset("áéíóúæÁÉÍÓÚÆ")
"""The languages that do use ð, þ or ý, such as Icelandic and Czech, cannot be written without these."""


def with_turkish_letters(text: str) -> str:
    """The text of a file, with its one-byte escapes made letters where they can only have been meant as Turkish."""
    if "\\S\\" not in text and "\\X\\" not in text:
        return text
    letters = set(map(_letter, _ONE_BYTE.finditer(text)))
    if letters & _NEVER_TURKISH or _NAMED_PAGE.search(text):
        return text
    return _ONE_BYTE.sub(_as_turkish, text)


def _as_turkish(escape: re.Match[str]) -> str:
    """Any other escape stays as it is, since it may stand for a quote or a backslash."""
    letter = _letter(escape)
    return letter.translate(WESTERN_AS_TURKISH) if ord(letter) in WESTERN_AS_TURKISH else escape[0]


def _letter(escape: re.Match[str]) -> str:
    return chr(int(escape["code"], 16) if escape["code"] else ord(escape["shifted"]) + _UPPER_HALF)
