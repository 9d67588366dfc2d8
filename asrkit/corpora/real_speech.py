"""Recordings of people beside a synthetic corpus: their language, and their text in the recipe's letters."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from asrkit.base.errors import UserError
from asrkit.corpora import respelling
from asrkit.corpora.corpus import Corpus
from asrkit.corpora.settings import RealSpeechSettings

_log = logging.getLogger(__name__)


def _how_to_set(settings: RealSpeechSettings, keys: str) -> str:
    return f"Instead of --corpus, give --set 'synthetic.real_speech=[{{source: {settings.source}, {keys}}}]'"


def _all_text(corpus: Corpus) -> str:
    return " ".join(segment.text for segment in corpus.segments)


def language_of(corpus: Corpus, settings: RealSpeechSettings, own_language: str | None) -> str:
    if settings.language is not None:
        return settings.language
    likely = respelling.likely_languages(_all_text(corpus))
    # Between two other languages with the same letters, a wrong guess costs only some number words.
    if not likely or (len(likely) > 1 and own_language in likely):
        cause = f"its letters fit {' and '.join(likely) or 'no language that is known here'}, so name its language"
        raise UserError(cause, _how_to_set(settings, "language: CODE"), settings.source)
    use = "so its dev and test sets are used as such" if likely[0] == own_language else "so all of it is trained on"
    _log.info("%s: by its letters this is taken to be '%s', %s", settings.source, likely[0], use)
    return likely[0]


def respell(corpus: Corpus, settings: RealSpeechSettings, languages: tuple[str, str | None], own_text: str) -> None:
    """`languages` are the corpus's and the recipe's. A segment with a letter that `own_text` lacks is skipped."""
    respelled = cache(_respeller(corpus, settings, languages, own_text))
    own_letters = set(own_text) | {" "}
    kept = []
    for segment in corpus.segments:
        text = " ".join(filter(None, map(respelled, segment.text.split())))
        if text and own_letters.issuperset(text):
            kept.append(replace(segment, text=text, set="train"))
        else:
            corpus.skip(segment, "letters that could not be respelled")
    if not kept:
        cause = f"read as '{languages[0]}', none of its transcripts can be written in the letters of the recipe's text"
        raise UserError(cause, _how_to_set(settings, "language: CODE"), settings.source)
    corpus.segments = kept


def _respeller(
    corpus: Corpus, settings: RealSpeechSettings, languages: tuple[str, str | None], own_text: str
) -> Callable[[str], str]:
    if settings.respell is not None:
        return respelling.rewriter(respelling.parse_rules(settings.respell))
    language, own_language = languages
    source = respelling.orthography_of(language, _all_text(corpus))
    target = respelling.orthography_of(own_language, own_text)
    if source is None or target is None:
        cause = f"there are no rules to respell '{language}' as '{own_language}'"
        raise UserError(cause, _how_to_set(settings, f"language: {language}, respell: w=v ch=h"), settings.source)
    return respelling.respeller(source, target)
