"""Chooses what the synthetic voices say, and writes the text that language models may learn from."""

from __future__ import annotations

import itertools
import logging
import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_text
from asrkit.corpora.layout import set_role
from asrkit.corpora.settings import Draw
from asrkit.corpora.transcripts import speech_normalizer
from asrkit.grammar import load_grammar
from asrkit.numbers import numeral
from asrkit.synthesis.documents import Texts, assign_documents, gather, held_out_first, speakable
from asrkit.synthesis.settings import SentenceSettings
from asrkit.synthesis.template_file import find_templates
from asrkit.synthesis.templates import TaggedWord, Templates
from asrkit.text.normalizer import TextSettings

_MOST_FRUITLESS_DRAWS = 1000
_log = logging.getLogger(__name__)


def sentence_files(settings: SentenceSettings, encoding: str | None = None) -> list[Path]:
    """The files that `write_sentences` reads, besides its `texts`."""
    if settings.kind == "templates":
        return [find_templates(settings.templates)]
    if settings.kind == "text":
        return [settings.second_text] if settings.second_text else []
    names = {name for grammars in settings.grammars.values() for name in grammars}
    return sorted({file for name in names for file in load_grammar(name, encoding).files})


def write_sentences(
    settings: SentenceSettings,
    out: Path,
    text: TextSettings,
    *,
    texts: Sequence[Path] = (),
    encoding: str | None = None,
    text_format: str | None = "lines",
    seed: int = 0,
    draw: Draw = "hash",
) -> None:
    """Writes sets/<set>.txt, and by kind lm.txt with tagged.tsv (templates) or with held_out.txt (text)."""
    if settings.kind == "templates":
        sets = _from_templates(settings, out, encoding, seed)
    elif settings.kind == "text":
        sets = _from_text(settings, out, text, Texts(texts, encoding, text_format, draw), seed)
    else:
        sets = _from_grammars(settings, encoding, seed)
    for name, sentences in sets.items():
        _write_lines(out / "sets" / f"{name}.txt", sentences)


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    with atomic_text(path) as file:
        file.writelines(f"{line}\n" for line in lines)


def _take(sentences: Iterator[str], words: int, name: str, source: object) -> list[str]:
    """The next sentences, until they hold this many words."""
    taken = []
    count = 0
    for sentence in filter(None, sentences):
        taken.append(sentence)
        count += len(sentence.split())
        if count >= words:
            return taken
    cause = f"set '{name}' needs {words:,} words, but only {count:,} could be drawn for it from {source}"
    raise UserError(cause, f"Give more text, in more documents, or lower sentences.words.{name}")


def _from_templates(settings: SentenceSettings, out: Path, encoding: str | None, seed: int) -> dict[str, list[str]]:
    """Draws distinct sentences and only then deals them out.

    Rejecting test sentences that are in the language-model text would leave the test set with the rarer numbers.
    """
    path = find_templates(settings.templates)
    rng = random.Random(f"templates {seed}")
    drawn = _draw_distinct(Templates(path, encoding), settings, rng)

    deck = iter(rng.sample(list(drawn), len(drawn)))
    sets = {name: _take(deck, settings.words[name], name, path) for name in held_out_first(settings.words)}
    lm_text = list(deck)
    _write_lines(out / "lm.txt", lm_text)
    _write_lines(out / "tagged.tsv", (_tagged_rows(drawn[sentence]) for sentence in lm_text))
    return sets


def _draw_distinct(templates: Templates, settings: SentenceSettings, rng: random.Random) -> dict[str, list[TaggedWord]]:
    """Enough sentences for all sets and the language-model text, each with its words."""
    drawn: dict[str, list[TaggedWord]] = {}
    missing_words = sum(settings.words.values()) + settings.lm_words
    longest = 0
    fruitless_draws = 0
    # Each set overshoots its size by up to a sentence.
    while missing_words + longest * len(settings.words) > 0:
        words = templates.sentence(rng)
        sentence = " ".join(word.form for word in words)
        if words and sentence not in drawn:
            drawn[sentence] = words
            missing_words -= len(words)
            longest = max(longest, len(words))
            fruitless_draws = 0
            continue
        fruitless_draws += 1
        if fruitless_draws > _MOST_FRUITLESS_DRAWS:
            cause = f"the templates give only about {len(drawn):,} different sentences"
            raise UserError(cause, "Add templates, or lower sentences.words and sentences.lm_words", templates.path)
    return drawn


def _tagged_rows(words: Iterable[TaggedWord]) -> str:
    return "".join(f"{word.form}\t{word.lemma}\t{word.tag}\n" for word in words)


def _from_text(
    settings: SentenceSettings, out: Path, text: TextSettings, texts: Texts, seed: int
) -> dict[str, list[str]]:
    paths = texts.paths
    if not paths:
        raise UserError("this recipe speaks sentences from your text, and none was given", "Pass --text FILE")
    second = {name: words for name, words in settings.words.items() if _is_from_second_text(name)}
    first = {name: words for name, words in settings.words.items() if name not in second}
    # The shuffle deals both texts from one generator.
    drawing = f"documents {seed}", random.Random(f"documents {seed}") if texts.draw == "shuffle" else None

    assigned = assign_documents(texts.sizes(), first, *drawing)
    with atomic_text(out / "lm.txt") if settings.hold_out else nullcontext() as remainder:
        pools = gather(texts, assigned, remainder)
    held_out = [document.name for document, name in assigned.items() if set_role(name) != "train"]
    _write_lines(out / "held_out.txt", sorted(held_out))
    sources = dict.fromkeys(first, some(paths))
    if second and settings.second_text:
        texts = replace(texts, paths=[settings.second_text])
        sizes = texts.sizes()
        if any(settings.second_text.samefile(path) for path in paths):
            raise UserError("the second text is also language-model text", "Give another one", settings.second_text)
        pools |= gather(texts, assign_documents(sizes, second, *drawing), None)
        sources |= dict.fromkeys(second, str(settings.second_text))
    elif second:
        _log.info("no sentences.second_text is given, so there is no %s", " or ".join(second))

    normalizer = speech_normalizer(text)
    sets: dict[str, list[str]] = {}
    for name in held_out_first(sources):
        used = _sentences_of_other_roles(sets, name)
        own_seed = f"sentences {name} {seed}"
        pool = pools.get(name, ())
        sentences = speakable(pool, settings.sentence_words, normalizer, text.language, own_seed, texts.draw)
        unused = (sentence for sentence in sentences if sentence and sentence not in used)
        sets[name] = _take(unused, settings.words[name], name, sources[name])
        if name == "test" and settings.test_cardinals:
            _take_cardinals(unused, sets[name], settings.test_cardinals, text.language)
    return sets


def _is_from_second_text(name: str) -> bool:
    """Sets such as dev_news and test_news."""
    return set_role(name) != "train" and name not in ("dev", "test")


def _sentences_of_other_roles(sets: dict[str, list[str]], name: str) -> set[str]:
    used: set[str] = set()
    for other, sentences in sets.items():
        if set_role(other) != set_role(name):
            used.update(sentences)
    return used


def _take_cardinals(sentences: Iterator[str], taken: list[str], cardinals: int, language: str | None) -> None:
    """Lengthens the sample. Sentences without numerals are taken too, so that their share stays as it is."""
    if language is None:
        raise UserError("sentences.test_cardinals needs the language of the text", "Set text.language")

    def count(sentence: str) -> int:
        numerals = [numeral(language, word) for word in sentence.split()]
        return sum(1 for found in numerals if found and found.kind == "cardinal")

    found = sum(map(count, taken))
    while found < cardinals:
        sentence = next(sentences, None)
        if sentence is None:
            cause = f"the test documents hold only {found:,} of the {cardinals:,} cardinal numerals asked for"
            raise UserError(cause, "Give more text, or lower sentences.test_cardinals")
        taken.append(sentence)
        found += count(sentence)


def _from_grammars(settings: SentenceSettings, encoding: str | None, seed: int) -> dict[str, list[str]]:
    sets = {}
    for name, grammars in settings.grammars.items():
        rng = random.Random(f"grammars {name} {seed}")
        streams = [load_grammar(grammar, encoding).samples(rng.getrandbits(63)) for grammar in grammars]
        strings = (" ".join(next(stream)) for stream in itertools.cycle(streams))
        # A grammar may give nothing but empty strings.
        bounded = itertools.islice(strings, 10 * settings.words[name] + _MOST_FRUITLESS_DRAWS)
        sets[name] = _take(bounded, settings.words[name], name, some(grammars))
    return sets
