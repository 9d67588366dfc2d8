"""The sentences of a CoNLL-U treebank."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from asrkit.base.errors import UserError
from asrkit.formats.transcript import TextSegment

CONLLU_WORD = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?\t([^\t]*)(?:\t[^\t]*){8}$")


def parse_conllu(lines: Iterable[str], name: str) -> Iterator[TextSegment]:
    """The forms as they are written: a multiword token whole, and without its parts."""
    forms: list[str] = []
    covered = 0  # the last part of the latest multiword token
    for number, line in enumerate(map(str.strip, chain(lines, [""])), 1):
        if word := CONLLU_WORD.match(line):
            first, mark, last, form = word.groups()
            is_empty_node = mark == "."
            if not is_empty_node and int(first) > covered:
                forms.append(form)
                covered = int(last) if mark == "-" else 0
        elif line and not line.startswith("#"):
            remedy = "Give each word 10 columns with tabs between them, its number first"
            raise UserError("not a line of CoNLL-U", remedy, name, number)
        elif forms and not line:
            yield TextSegment(number - len(forms), " ".join(forms))
            forms = []
            covered = 0
