"""SlovParl 2.0 from its TEI files, one for each sitting: what was said, without the minutes' headings and notes."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.storage import atomic_text
from asrkit.base.textio import open_bytes
from asrkit.corpora.public.sources import REMEDY, find_files

SLOVPARL = "CLARIN.SI"

_TEI = "{http://www.tei-c.org/ns/1.0}"
_SITTINGS = "????-??-??-*.xml"


def _speeches(sitting: Path) -> Iterator[Element]:
    """Each `<u>`, which is emptied as soon as the next is asked for."""
    with open_bytes(sitting) as stream:
        try:
            for _, element in iterparse(stream):
                if element.tag == f"{_TEI}u":
                    yield element
                    element.clear()
        except (ParseError, DefusedXmlException, LookupError, ValueError) as error:
            raise UserError(f"cannot be read as plain XML ({error})", REMEDY, sitting) from None


def _plain_text(speech: Element) -> str:
    words = "".join(speech.itertext()).split()
    return " ".join(words) + "\n" if words else ""


def _tagged_text(speech: Element) -> str:
    """Form, lemma and tag, with a blank line after each sentence. Punctuation is its own lemma."""
    lines = []
    for sentence in speech.iter(f"{_TEI}s"):
        for token in sentence.iter():
            if token.tag in (f"{_TEI}w", f"{_TEI}pc"):
                form = token.text or ""
                lemma = token.get("lemma", form)
                tag = token.get("ana", "").removeprefix("msd:")
                lines.append(f"{form}\t{lemma}\t{tag}\n")
        lines.append("\n")
    return "".join(lines)


def _convert(sittings: list[Path], text_of: Callable[[Element], str], target: Path) -> None:
    with atomic_text(target) as file:
        for sitting in track(sittings, target.name):
            text = "".join(map(text_of, _speeches(sitting)))
            if not text:
                raise UserError("no speeches in SlovParl's TEI here", REMEDY, sitting)
            file.write(f"# newdoc id = {sitting.stem}\n")
            file.write(unicodedata.normalize("NFC", text))


def make(sources: Path, out: Path) -> None:
    plain = find_files(sources / SLOVPARL / "SlovParl/Sk-11", _SITTINGS)
    tagged = find_files(sources / SLOVPARL / "SlovParl/Sk-11-ana", _SITTINGS)
    _convert(plain, _plain_text, out / "slovparl.txt.xz")
    _convert(tagged, _tagged_text, out / "slovparl.tagged.tsv.xz")
