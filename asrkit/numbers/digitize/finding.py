"""Which number words in a text are numbers. When in doubt, they stay words.

A number alone on its line always counts. In a sentence, these need more:

- "One" counts before a unit or a known noun that agrees, after "only" or a label, and among digits. Not: eden od.
  Nor where it may be an article: en policist.
- "First" and homographs count before a noun that agrees. Not: prvo bi rad, boli me peta, любит семью.
- "Second", where it also means "other", counts before a month, or a noun such as "article" in the singular.
- The Slovene nič counts before a unit and among digits. Not: nič novega.
- A scale word counts when it is exact. Not: тысячи людей, več tisoč.
- A word in an idiom never counts: v prvi vrsti, с одной стороны. Nor does "zeroth", which is mostly "zero-rated".
- A year in two halves (dva devetnajst) counts beside a month or a word for "year". Elsewhere it stays in words.

Where two numbers share a scale, as in "two or three thousand", the scale stays a word.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from asrkit.numbers.digitize.number_spans import NumberSpan, span_reader, word_at
from asrkit.numbers.forms.inflection import CASES, GENDERS, SLOTS, Slot
from asrkit.numbers.forms.morphology import morphology
from asrkit.numbers.forms.numerals import MOST_VARIANTS
from asrkit.numbers.forms.parsing import parser
from asrkit.numbers.forms.speller import speller

# "First" and "third" are in many idioms, and "second" is often "other".
_LAST_IDIOMATIC_ORDINAL = 3
_LONGEST_IDIOM = 3
_MOST_ADJECTIVES = 2
_CONTRAST_REACH = 8
_AGREES = 0.5
_LONGEST_COUNT = 5  # words, with the link after it
_WIDEST_RANGE = 5  # the end of a range over its start
_LIKELY_SHORT_YEARS = range(2010, 2040)
_ANIMATE = np.array([slot.gender == "a" for slot in SLOTS])
_SINGULAR = np.array([slot.number == "sg" for slot in SLOTS])


class Margins(NamedTuple):
    """What stands around a run of words."""

    whole_line: bool = True
    after_digits: bool = False
    later_words: Sequence[str] = ()
    earlier_words: Sequence[str] = ()  # those before a comma or a hyphen


def _idiom_pattern(idiom: str) -> str:
    return r"\b" + idiom.replace("_", " ").replace("-", r"\w{0,3}") + r"\b"


class Finder:
    """Its methods take folded words."""

    def __init__(self, code: str) -> None:
        self._parser = parser(code)
        self._reader = span_reader(code)
        self._spell = speller(code)
        self._morphology = morphology(code)
        self.language = language = self._parser.language
        data = language.data
        words = language.folded_set
        self._doubt = data.doubt
        self._homographs = words(data.doubt.homographs)
        self._scale_homographs = tuple(word for word in self._homographs if self._value(word) >= 1000)
        self._verbs = words(data.doubt.verbs)
        self._before_verbs = words(data.doubt.before_verbs)
        self._vague = words(data.doubt.vague)
        self._counting_words = words(data.doubt.counting_words)
        self._idioms = re.compile("|".join(map(_idiom_pattern, sorted(words(data.doubt.idioms)))))
        self._before_other = tuple(words(data.doubt.before_other))
        self._labels = words(data.context.labels)
        self._partitives = words(data.context.partitives)
        self._tallies = words(data.doubt.tallies)
        self._links = words(data.context.alternatives)
        self._and = language.fold(data.words.conjunction)
        self._thousand = language.fold(language.scales[1000].stem or language.scales[1000].form(Slot()))
        self._score_joiner = language.fold(data.score.joiner)
        context = data.context
        closed_classes = (context.function_words, context.transparent, context.clitics, *context.governors.values())
        self._function_words = self._links.union(*map(words, closed_classes))
        self._months = language.folded_forms(*language.months)
        self._units = language.folded_forms(*(phrase[0] for phrase in language.units.values()))
        self._measures = self._units | language.folded_forms(language.year) | words(context.adverbials)
        self._in = language.fold(data.year.prepositions.get("loc", "").partition(" ")[0])
        self._years = language.folded_forms(language.year)
        self._one_year = frozenset(language.fold(language.year.form(Slot(case))) for case in CASES)
        self._year_prepositions = words(" ".join(data.year.prepositions.values()))
        self._ranked_nouns = self._morphology.noun_forms(context.ranked_nouns)
        # Also a plural, "thousands": тысячи, milijarde.
        self._maybe_plural = {
            language.fold(form)
            for scale in language.scales.values()
            for case in ("nom", "acc")
            for form in scale.variants(Slot(case, "m", "pl"))
            if form != scale.form(Slot())
        }
        self._noun_slots = lru_cache(1 << 12)(self._slots_of_noun_after)

    def spans(self, words: Sequence[str], margins: Margins, pronouns: bool = False) -> Iterator[NumberSpan]:
        """With `pronouns`, every "one" counts."""
        parser = self._parser
        reader = self._reader
        done = 0
        for position in compress(range(len(words)), map(reader.may_start, words)):
            if position < done:
                continue
            word = words[position]
            span = reader.number(words, position)
            before = word_at(words, position - 1)
            # A scale after digits stays a word (2,5 milijona), and in "pet minus tri", minus is no sign.
            follows_digits = before[-1:].isdecimal() if position else margins.after_digits
            is_operator = word == reader.minus and bool(parser.atoms(before))
            if span is None or is_operator or (follows_digits and parser.multiplied(word)):
                continue
            done = span.end
            if word in reader.halves and self._adds_to_digits(words, position, margins.after_digits):
                continue
            if year := reader.year(words, span):
                is_year = self._is_year(words, year, margins)
                if is_year:
                    yield year
                if is_year or (span.digits == "2" and self._may_be_short_year(words, year)):
                    done = year.end
                    continue
            if margins.whole_line and span.end - span.start == len(words):
                if len(words) > 1 or not (word in parser.plural_scales or self._is_interjection(span, word)):
                    yield span
                continue
            span = self._in_its_sentence(words, span)
            done = span.end + (span.kind == "decimal" and word_at(words, span.end) in parser.scales)
            if (pronouns and span.digits == "1") or self._is_number(words, span, margins.later_words):
                yield self._without_shared_scale(words, span, margins)

    def _is_interjection(self, span: NumberSpan, word: str) -> bool:
        return span.digits == "0" and word in self._homographs

    def _is_year(self, words: Sequence[str], year: NumberSpan, margins: Margins) -> bool:
        """And not two numbers, as in "dva dvajset" for a price or "ten thirty" for a time."""
        before = word_at(words, year.start - 1)
        following = word_at(words, year.end)
        if following in self._units or following in self._parser.scales:
            return False
        if before in self._years or before in self._months or following in self._one_year:
            return True
        value = int(year.digits)
        is_usual = value in _LIKELY_SHORT_YEARS or (1900 < value < 2010 and year.end - year.start > 1)
        if self.language.data.year.bare:
            return is_usual or (value >= 1300 and before in self._year_prepositions)
        # A second year goes on from the first: dva petnajst-dva šestnajst.
        beside = (*margins.earlier_words[-2:-1], *margins.later_words[:1])
        return value in _LIKELY_SHORT_YEARS and (before in self._year_prepositions or words[year.start] in beside)

    def _may_be_short_year(self, words: Sequence[str], year: NumberSpan) -> bool:
        """Unlike "dva tri dni", or two figures in a longer string."""
        following = word_at(words, year.end)
        is_in_string = any(map(self._parser.atoms, (word_at(words, year.start - 1), following)))
        ends_phrase = not following or following in self._function_words
        return not is_in_string and (ends_phrase or int(year.digits) in _LIKELY_SHORT_YEARS)

    def _in_its_sentence(self, words: Sequence[str], span: NumberSpan) -> NumberSpan:
        """The same words, or fewer, as the words after them show them to be meant."""
        last = words[span.end - 1]
        if span.kind == "fraction" and last in self._homographs and word_at(words, span.end) not in self._partitives:
            # The last three quarters.
            return self._without_last_word(words, span)
        ordinal = self._parser.integer(words, span.start, "ordinal") if span.kind == "cardinal" else None
        if ordinal and ordinal.end == span.end and str(ordinal.value) != span.digits:
            # The Croatian šesto is 600, but šesto mjesto is sixth place.
            other = NumberSpan(span.start, span.end, str(ordinal.value), "ordinal")
            return other if self._noun_after(words, other, listed_only=True, singular_only=True) else span
        return self._without_adjective(words, span)

    def _without_shared_scale(self, words: Sequence[str], span: NumberSpan, margins: Margins) -> NumberSpan:
        """Only the count of "three thousand" after "two or", since "2 or 3000" would say something else."""
        if span.kind != "cardinal" or not self._parser.multiplied(words[span.end - 1]):
            return span
        count = self._parser.integer(words[span.start : span.end - 1], 0)
        if count is None or count.value >= 1000 or span.start + count.end != span.end - 1:
            return span
        before = words[max(span.start - _LONGEST_COUNT, 0) : span.start] or margins.earlier_words
        before = before[:-1] if word_at(before, len(before) - 1) in self._links else before
        numbers = (self._parser.integer(before, start) for start in range(len(before)))
        first = next((found for found in numbers if found and found.end == len(before)), None)
        if first and first.kind == "cardinal" and 0 < first.value < count.value <= _WIDEST_RANGE * first.value:
            return span._replace(end=span.end - 1, digits=str(count.value))
        return span

    def _adds_to_digits(self, words: Sequence[str], position: int, after_digits: bool) -> bool:
        """In "2 in pol milijarde", the half is no number of its own."""
        if word_at(words, position - 1) != self._and:
            return False
        return word_at(words, position - 2)[-1:].isdecimal() if position > 1 else after_digits

    def _value(self, word: str) -> int:
        """Of one word; -1 if it is no number."""
        found = self._parser.integer([word], 0)
        return found.value if found else -1

    def _without_adjective(self, words: Sequence[str], span: NumberSpan) -> NumberSpan:
        """In "sto drugih", a hundred others, the last word is what is counted."""
        if span.kind != "ordinal" or span.end - span.start < 2:
            return span
        last = words[span.end - 1]
        value = self._value(last)
        if not 0 < value <= _LAST_IDIOMATIC_ORDINAL or self.language.data.agreement.many != "gen.pl":
            return span
        if last != self.language.fold(self._spell.ordinal(value, Slot("gen", "m", "pl"))):
            return span
        return self._without_last_word(words, span)

    def _without_last_word(self, words: Sequence[str], span: NumberSpan) -> NumberSpan:
        shorter = self._reader.number(words[span.start : span.end - 1], 0)
        return shorter._replace(start=span.start, end=span.start + shorter.end) if shorter else span

    def _is_number(self, words: Sequence[str], span: NumberSpan, later_words: Sequence[str]) -> bool:
        first = words[span.start]
        if self._is_vague(words, span) or self._is_in_idiom(words, span):
            return False
        if words[span.end - 1].endswith(self._scale_homographs) and span.kind == "ordinal":
            return self._noun_after(words, span, listed_only=True) is not None
        if span.end - span.start > 1:
            # In "the point three of us made", the mark is a noun.
            return span.kind != "decimal" or bool(self._parser.atoms(first)) or self._is_decimal(words, span)
        if first in self._parser.plural_scales or first in self._maybe_plural:
            return False
        if self._is_hour_or_decade(words, span):
            return False
        if self._is_figure(words, span.start):
            return True
        is_verb = first in self._verbs and word_at(words, span.start - 1) in self._before_verbs
        if span.kind == "ordinal":
            return not is_verb and (self._starts_list(words, span, later_words) or self._is_ordinal(words, span))
        if span.digits == "0" and (self._doubt.zero_means_nothing or first in self._homographs):
            return word_at(words, span.end) in self._units
        if span.digits == "1":
            return self._is_counted_one(words, span, later_words)
        if is_verb or first in self._homographs or first in self._parser.collectives:
            is_in_list = self._past_list(words, span) > span.end
            return is_in_list or self._noun_after(words, span, listed_only=False) is not None
        return True

    def _is_hour_or_decade(self, words: Sequence[str], span: NumberSpan) -> bool:
        """Digits would mislead in pol osmih (7:30) and in v sedemdesetih letih (the seventies, or seventy years)."""
        value = int(span.digits)
        following = word_at(words, span.end)
        if word_at(words, span.start - 1) in self._reader.halves and value <= 12:
            return following not in self._measures
        may_be_ordinal = span.kind == "cardinal" and bool(self._parser.integer([words[span.start]], 0, "ordinal"))
        if not may_be_ordinal or value not in range(20, 100, 10):
            return False
        is_bare = word_at(words, span.start - 1) == self._in and not self._noun_after(words, span, listed_only=False)
        return following in self._years or is_bare

    def _is_decimal(self, words: Sequence[str], span: NumberSpan) -> bool:
        following = word_at(words, span.end)
        is_signed = words[span.start] == self._reader.minus
        return is_signed or span.end - span.start > 2 or following in self._units or following in self._parser.scales

    def _is_vague(self, words: Sequence[str], span: NumberSpan) -> bool:
        """Several hundred, tens of thousands."""
        # A plural of "thousand" that no exact number has: deset tisočev.
        before_plural = span.digits in ("10", "100") and word_at(words, span.end).startswith(self._thousand)
        if word_at(words, span.start - 1) not in self._vague and not before_plural:
            return False
        atoms = self._parser.atoms(words[span.start])
        return bool(atoms) and (atoms[0].value in (10, 100) or atoms[0].value >= 1000)

    def _is_in_idiom(self, words: Sequence[str], span: NumberSpan) -> bool:
        if span.end - span.start > 1:
            return False
        before = " ".join(words[max(span.start - _LONGEST_IDIOM + 1, 0) : span.start])
        text = " ".join((before, *words[span.start : span.start + _LONGEST_IDIOM]))
        word_start = len(before) + 1
        return any(found.start() <= word_start < found.end() for found in self._idioms.finditer(text))

    def _is_counting_form(self, word: str) -> bool:
        value = self._value(word)
        if value == 0 and word in self._homographs:
            return True
        return value >= 0 and word == self.language.fold(self._spell.cardinal(value))

    def _is_figure(self, words: Sequence[str], position: int) -> bool:
        """A zero or a one after a label, among digits or in a score: točka ena, nič nič sedem, tri proti ena."""
        if self._value(words[position]) > 1 or not self._is_counting_form(words[position]):
            return False
        if word_at(words, position - 1) in self._labels and word_at(words, position + 1) not in self._partitives:
            return True
        for step in (-1, 1):
            neighbour = position + step
            if word_at(words, neighbour) == self._score_joiner:
                neighbour += step
            other = word_at(words, neighbour)
            if other and self._is_counting_form(other) and self._value(other) < 1000:
                return True
        return False

    def _starts_list(self, words: Sequence[str], span: NumberSpan, later_words: Sequence[str]) -> bool:
        """Whether a comma and a higher ordinal in the same form follow: k prvemu, tretjemu in petemu členu."""
        following = self._parser.integer(later_words[:1], 0) if span.end == len(words) else None
        if following is None or following.kind != "ordinal" or following.value <= max(int(span.digits), 2):
            return False
        return later_words[0][-1] == words[span.start][-1]

    def _is_ordinal(self, words: Sequence[str], span: NumberSpan) -> bool:
        value = int(span.digits)
        word = words[span.start]
        if value == 0:
            return False
        # The neuter is also an adverb or a noun: thirdly, something else.
        is_neuter = self.language.declines and word == self.language.fold(self._spell.ordinal(3, Slot("nom", "n")))
        if value >= _LAST_IDIOMATIC_ORDINAL and not is_neuter and word not in self._homographs:
            return True
        if word_at(words, self._past_list(words, span)) in self._months or self._is_day(words, span):
            return True
        if value == 2 and self._doubt.second_means_other:
            if word_at(words, span.start - 1).startswith(self._before_other):
                return False
            noun = self._noun_after(words, span, listed_only=True, singular_only=True)
            return noun in self._ranked_nouns
        return self._noun_after(words, span, listed_only=False) is not None

    def _is_day(self, words: Sequence[str], span: NumberSpan) -> bool:
        """May first, and the first of May."""
        rule = self.language.data.date
        if rule.before_month and word_at(words, span.end) == rule.before_month:
            return word_at(words, span.end + 1) in self._months
        return rule.month_first and word_at(words, span.start - 1) in self._months

    def _is_counted_one(self, words: Sequence[str], span: NumberSpan, later_words: Sequence[str]) -> bool:
        """Not "one of them", "one ... the other", "alone", "some", or the article in "one such big question"."""
        end = self._past_list(words, span)
        if end > span.end:
            return self._value(words[end - 1]) > 1 and self._parser.atoms(words[end - 1])[-1].kind == "cardinal"
        following = word_at(words, end)
        if following in self._tallies and word_at(words, end + 1) in ("", self._and):
            return True
        if following in self._units:
            return True
        is_stressed = word_at(words, span.start - 1) in self._counting_words
        is_contrasted = not self.language.others.isdisjoint(
            [*words[end : end + _CONTRAST_REACH], *later_words][:_CONTRAST_REACH]
        )
        if is_contrasted and not is_stressed:
            return False
        noun = self._noun_after(words, span, listed_only=not is_stressed, singular_only=True)
        if noun is None or is_stressed:
            return noun is not None
        may_be_article = noun not in self._measures if self._doubt.one_is_article else self._is_person(noun)
        return noun == following and not may_be_article

    def _is_person(self, noun: str) -> bool:
        """Before one, "one" is mostly "a certain"."""
        fit = self._morphology.analyse(noun).noun
        return bool(fit[_ANIMATE].max() > _AGREES > fit[~_ANIMATE].max())

    def _past_list(self, words: Sequence[str], span: NumberSpan) -> int:
        """Past a second number that shares the noun: prvi in tretji odstavek, en do dva dni."""
        if word_at(words, span.end) in self._links and (second := self._parser.integer(words, span.end + 1)):
            return second.end
        return span.end

    def _noun_after(
        self, words: Sequence[str], span: NumberSpan, listed_only: bool, singular_only: bool = False
    ) -> str | None:
        """The noun that agrees with the number, perhaps after adjectives."""
        slots = self._noun_slots(" ".join(words[span.start : span.end]), span.digits, span.kind)
        if singular_only:
            slots = slots & _SINGULAR
        start = self._past_list(words, span) if span.kind == "ordinal" else span.end
        for word in words[start : start + _MOST_ADJECTIVES + 1]:
            if word in self._function_words or not slots.any() or self._value(word) in range(1000):
                break
            analysis = self._morphology.analyse(word)
            if analysis.kind == "noun":
                agrees = analysis.noun[slots].max() > _AGREES
                return word if agrees and (analysis.listed or not listed_only) else None
            if analysis.kind == "verb" or analysis.adjective[slots].max() < _AGREES:
                break
        return None

    def _slots_of_noun_after(self, text: str, digits: str, kind: str) -> np.ndarray:
        """The slots in which a noun can stand after these number words."""
        if text in self._parser.collectives:
            return np.ones(len(SLOTS), bool)
        value = int(digits)
        fold = self.language.fold
        variants = range(MOST_VARIANTS)
        if kind == "ordinal":
            spellings = [{fold(self._spell.ordinal(value, slot, variant)) for variant in variants} for slot in SLOTS]
            return np.array([text in forms for forms in spellings])
        slots = set()
        for case in CASES:
            for gender in GENDERS:
                if any(fold(self._spell.cardinal(value, case, gender, variant)) == text for variant in variants):
                    slots.add(self._spell.noun_slot(value, case, gender))
        return np.array([slot in slots for slot in SLOTS])


@cache
def finder(code: str) -> Finder:
    return Finder(code)


def find_numbers(language: str, words: Sequence[str]) -> list[NumberSpan]:
    """The numbers among the words, with positions in words."""
    reader = finder(language)
    return list(reader.spans([reader.language.fold(word) for word in words], Margins()))
