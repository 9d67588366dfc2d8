"""Users' XML, read safely and in the encoding that it really has."""

from __future__ import annotations

import codecs
import logging
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from asrkit.base.errors import UserError
from asrkit.base.textio import decode_bytes, detect_encoding, read_bytes
from asrkit.corpora.corpus import Place

MAX_BYTES = 1 << 24
MAX_DEPTH = 32

_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)["']""")
_CENTRAL_EUROPEAN = ("cp1250", "iso-8859-2")
# Real files mix the two, as when the scribe's name comes from Windows.
_WINDOWS_TO_ISO = bytes.maketrans("šžŠŽ".encode("cp1250"), "šžŠŽ".encode("iso-8859-2"))
_log = logging.getLogger(__name__)


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    place: Place
    content: list[Element | str] = field(default_factory=list)

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def find_all(self, tag: str) -> list[Element]:
        """The outermost elements with this tag, at any depth."""
        found = []
        for child in self.content:
            if isinstance(child, str):
                continue
            if child.tag == tag:
                found.append(child)
            else:
                found += child.find_all(tag)
        return found


class _Builder:
    """ElementTree's own builder forgets line numbers."""

    def __init__(self, path: Path) -> None:
        self.expat: Any = None
        self.open = [Element("", {}, Place(path))]

    @property
    def place(self) -> Place:
        return Place(self.open[0].place.path, self.expat.CurrentLineNumber)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.open) > MAX_DEPTH:
            raise self.place.error(f"elements are nested more than {MAX_DEPTH} deep", "Check that it is the right file")
        element = Element(tag, attributes, self.place)
        self.open[-1].content.append(element)
        self.open.append(element)

    def end(self, tag: str) -> None:
        self.open.pop()

    def data(self, text: str) -> None:
        self.open[-1].content.append(text)


def read_xml(path: Path, encoding: str | None) -> Element:
    """The document, whose one child is the root element."""
    builder = _Builder(path)
    parser = DefusedXMLParser(target=builder, encoding="utf-8")
    builder.expat = parser.parser
    # Default attribute values multiply as entities do.
    builder.expat.AttlistDeclHandler = _refuse
    text = _decode(read_bytes(path, MAX_BYTES), encoding, path)
    # Blank lines may not come before the declaration; moved behind it, they keep the line numbers right.
    text = re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", text)
    try:
        parser.feed(text.encode())
        parser.close()
    except DefusedXmlException:
        cause = "the file defines XML entities or default values, which can exhaust memory"
        raise builder.place.error(cause, "Remove the definitions from its DOCTYPE") from None
    except ParseError as error:
        remedy = "Mend the XML, or copy the file again if it is cut short. In text, write & as &amp; and < as &lt;"
        raise UserError(f"not well-formed XML ({ErrorString(error.code)})", remedy, path, error.position[0]) from None
    return builder.open[0]


def _refuse(*_: object) -> None:
    raise DefusedXmlException


def _decode(data: bytes, encoding: str | None, path: Path) -> str:
    """Editors and iconv change a file's bytes but leave its declaration, so that is checked against the text."""
    declaration = _DECLARATION.match(data)
    declared = declaration[1].decode() if declaration else "utf-8"
    if data.isascii() or detect_encoding(data, encoding or "ascii", str(path)).startswith("utf"):
        return decode_bytes(data, None, path)
    stated = [encoding, declared] if encoding else [declared]
    readings = {}
    for name in (*stated, *_CENTRAL_EUROPEAN):
        if text := _attempt(data, name, path):
            readings[name] = text
    fitting = [name for name, text in readings.items() if _reads_as_slovene(text)]
    if not fitting:
        mixed = _attempt(data.translate(_WINDOWS_TO_ISO), "iso-8859-2", path)
        if mixed and _reads_as_slovene(mixed) and _has_several_slovene_letters(mixed):
            _log.warning("%s: read as ISO-8859-2 with stray letters from CP1250", path)
            return mixed
    for name in stated:
        if name in fitting:
            return readings[name]
    if encoding:
        return decode_bytes(data, encoding, path)
    if fitting and (declared not in readings or _has_several_slovene_letters(readings[fitting[0]])):
        _log.warning("%s: declared as %s, but read as %s, which its letters show it to be", path, declared, fitting[0])
        return readings[fitting[0]]
    return decode_bytes(data, "utf-8" if declared.lower().startswith("utf") else declared, path)


def _attempt(data: bytes, encoding: str, path: Path) -> str | None:
    """The text in a legacy encoding, if the bytes allow it."""
    try:
        if codecs.lookup(encoding).name.startswith("utf"):
            return None
        return decode_bytes(data, encoding, path)
    except (LookupError, UserError):
        return None


def _reads_as_slovene(text: str) -> bool:
    """Whether nearly all its accented letters are Slovene or Croatian. A wrong code page turns š and ž into others."""
    accented = re.findall(r"[^\W\x00-\x7f]", text.lower())
    foreign = [letter for letter in accented if letter not in "čšžćđ"]
    return len(foreign) <= 0.2 * len(accented) and not re.search("[ąľ¹¾]", "".join(foreign))


def _has_several_slovene_letters(text: str) -> bool:
    """One letter proves nothing against a declaration that can be true: French è reads as č, and Polish ą as š."""
    return len(set("čšž") & set(text.lower())) > 1
