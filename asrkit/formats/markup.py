"""The one cleaning of mark-up: what stands in a text and is no word of it."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence

# These are words in no text. jiwer's RemoveKaldiNonWords would remove everything from a lone "<" to the next "]".
_TAG = re.compile(
    r"""
      <[^\s<>]{1,80}> | <\w+\ [\w:-]+=[^<>\n]{1,400}>           # <unk>, <s>, <b> and <doc id="1">
    | \[(?<!\w.)[^\s\[\]]{1,80}\](?!\w) | \{(?<!\w.)[^\s{}]{1,80}\}(?!\w)   # [noise] and {BREATH}
    | \+\+[^+\s]{1,80}\+\+ | !(?<!\S.)SIL(?!\S)                 # Sphinx's ++um++ and Kaldi's !SIL
    | \((?<=[^\W\d].)\d\d?\)(?!\S)                              # the number of a pronunciation, as in the(2)
    | \x1b\[[\d;]*m                                             # a terminal's colours
    """,
    re.VERBOSE,
)
_ENTITY = re.compile(r"&#?\w{1,10};")
# In running text these hold words of the sentence, but in a transcript they describe: [loud laughter], %hesitation.
_DESCRIPTION = re.compile(
    r"\[[^\[\]]{0,200}\]|<[^\W\d][^<>]{0,200}(?<!\s)>|\{[^{}]{1,200}\}|%(?<!\S.)(?<!\d\s.)[^\W\d]\S*"
)
# Round brackets and stars also hold words that are read aloud, so in them only a known sound is a description.
_IN_ROUND_BRACKETS = re.compile(r"\([^()]{1,200}\)|\*[^*]{1,200}\*")
_SOUND = re.compile(
    r"\b(laugh(s|ing|ter)?|applause|cough(s|ing)?|sighs?|noise|music|pause|silence|"
    r"smeh|smijeh|smích|smiech|śmiech|aplavz|aplauz|ploskanje|pljesak|potlesk|oklaski|kašelj|kašalj|kašel|"
    r"glasba|hudba|muzyka|hrup|šum|premor|pavza|pauza|tišina|vzdih|"
    r"смех|сміх|смях|аплодисменты|аплодисменти|оплески|кашель|музыка|музика|шум|пауза)\b",
    re.IGNORECASE,
)
_MOST_WORDS_OF_A_SOUND = 3
# Mark-up that stands for words which were spoken.
UNWRITTEN_SPEECH = re.compile(
    r"unintell|inaudib|crosstalk|nerazum|nesrozum|nezrozum|niezrozum|неразб|нерозб|неразум|"
    r"\b(name|ime|priimek|unk|spoken_noise)\b",
    re.IGNORECASE,
)
# What opens a line and may or may not be words: "Ana Novak:", a time, or a sign such as ">>".
_LABEL = re.compile(r"\s*(?:\S{1,40}(?: [^\sa-zčšžа-я]\S{0,40}){0,2}:(?=\s)|\S{0,9}\d:\d\d[:.,]\d\S*|[>|*#]+(?=\s))")
_SIGN_OF_MARKUP = re.compile(r"[<\[{+!(&%*]")


def without_tags(text: str) -> str:
    """For running text."""
    return with_entities_resolved(_TAG.sub(" ", text))


def with_entities_resolved(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def split_markup(transcript: str) -> tuple[str, list[str], list[str]]:
    """What was spoken, the tags, and the descriptions."""
    if not _SIGN_OF_MARKUP.search(transcript):
        return transcript, [], []
    text = without_tags(transcript)
    descriptions = _DESCRIPTION.findall(text)

    def without_sound(bracketed: re.Match[str]) -> str:
        words = bracketed[0][1:-1]
        if len(words.split()) > _MOST_WORDS_OF_A_SOUND or not (_SOUND.search(words) or UNWRITTEN_SPEECH.match(words)):
            return bracketed[0]
        descriptions.append(bracketed[0])
        return " "

    return _IN_ROUND_BRACKETS.sub(without_sound, _DESCRIPTION.sub(" ", text)), _TAG.findall(transcript), descriptions


def without_markup(transcript: str) -> str:
    return split_markup(transcript)[0]


def common_label(lines: Sequence[str]) -> str | None:
    """An example, if a quarter of the lines open with a label. No rule could safely remove it, so the user is told."""
    labels = [found[0].strip() for line in lines if (found := _LABEL.match(line))]
    return labels[0] if len(labels) >= max(2, sum(map(bool, lines)) / 4) else None


def label_notes(lines: Sequence[str]) -> list[str]:
    label = common_label([without_tags(line[:200]) for line in lines])
    return [f"Many lines open with a label, such as {label!r}. Remove it, or it is read as words"] if label else []
