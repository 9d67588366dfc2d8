"""Cases for `asrkit verbalize`: a treebank sentence with one numeral turned into digits, and the word that it was."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.storage import atomic_text
from asrkit.base.textio import read_lines
from asrkit.corpora.public import suk
from asrkit.corpora.public.sources import REMEDY, require, split_fields
from asrkit.numbers.forms.number_words import vocabulary

# The dev part of each treebank, or the test part where there is no other.
TREEBANKS = {
    "be": ["UD_Belarusian-HSE/be_hse-ud-dev.conllu"],
    "cs": ["UD_Czech-CAC/cs_cac-ud-dev.conllu", "UD_Czech-PUD/cs_pud-ud-test.conllu"],
    "hr": ["UD_Croatian-SET/hr_set-ud-dev.conllu"],
    "mk": ["UD_Macedonian-MTB/mk_mtb-ud-test.conllu"],
    "pl": ["UD_Polish-PUD/pl_pud-ud-test.conllu"],
    "ru": ["UD_Russian-GSD/ru_gsd-ud-dev.conllu", "UD_Russian-Taiga/ru_taiga-ud-dev.conllu"],
    "sk": ["UD_Slovak-SNK/sk_snk-ud-dev.conllu"],
    "sr": ["UD_Serbian-SET/sr_set-ud-dev.conllu"],
    "uk": ["UD_Ukrainian-ParlaMint/uk_parlamint-ud-dev.conllu"],
}
REPOSITORIES = [suk.SUK] + [Path(name).parent.name for names in TREEBANKS.values() for name in names]

_VALUES = {*range(1, 21), 30, 40, 50}
_MOST_TOKENS = 40
_CONLLU_COLUMNS = 10


class Token(NamedTuple):
    form: str
    lemma: str
    pos: str
    space_after: str


class Case(NamedTuple):
    written: str
    word: str


def _sentences(path: Path) -> Iterator[list[Token]]:
    sentence: list[Token] = []
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip():
            if sentence:
                yield sentence
            sentence = []
        elif not line.startswith("#"):
            index, form, lemma, pos, *_, remarks = split_fields(line, _CONLLU_COLUMNS, path, number)
            if index.isdigit():  # neither a contraction (1-2), whose parts follow, nor an elided word (1.1)
                sentence.append(Token(form, lemma, pos, "" if "SpaceAfter=No" in remarks else " "))
    if sentence:
        yield sentence


def _value(token: Token, language: str) -> int | None:
    """From the treebank's lemma, so that a form which asrkit does not know still becomes a case."""
    words = vocabulary(language)
    atoms = words.atoms(words.language.fold(token.lemma))
    if len(atoms) == 1 and atoms[0].kind == "cardinal":
        return atoms[0].value
    return None


def _is_lone_numeral(sentence: list[Token], place: int) -> bool:
    """It is no part of a longer number or a range, and a space follows: digits with a full stop are an ordinal."""
    token = sentence[place]
    if token.pos != "NUM" or not token.space_after or place + 1 == len(sentence):
        return False
    if place > 0 and sentence[place - 1].pos == "NUM":
        return False
    following = sentence[place + 1]
    return following.pos != "NUM" and following.form not in ("-", "–")


def _cases(sentence: list[Token], language: str) -> Iterator[Case]:
    pieces = [token.form + token.space_after for token in sentence]
    if len(sentence) > _MOST_TOKENS or any(map(str.isdigit, "".join(pieces))):
        return
    for place, token in enumerate(sentence):
        if _is_lone_numeral(sentence, place) and (value := _value(token, language)) in _VALUES:
            before = "".join(pieces[:place])
            after = "".join(pieces[place + 1 :]).rstrip()
            yield Case(f"{before}{value} {after}", token.form.lower())


def _write_cases(treebanks: list[Path], language: str, target: Path) -> None:
    with atomic_text(target) as file:
        print(*Case._fields, sep="\t", file=file)
        for path in treebanks:
            sentences = list(_sentences(path))
            if not sentences:
                raise UserError("no sentences here", REMEDY, path)
            for sentence in sentences:
                file.writelines(f"{case.written}\t{case.word}\n" for case in _cases(sentence, language))


def make(sources: Path, out: Path) -> None:
    treebanks = {"sl": suk.files_for_training(sources)}
    for language, names in TREEBANKS.items():
        treebanks[language] = [require(sources / name) for name in names]
    for language in track(treebanks, "languages"):
        _write_cases(treebanks[language], language, out / f"{language}.tsv")
